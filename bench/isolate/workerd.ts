// An engine as a Worker in a workerd process of its own, with no Wrangler in between. Linux only, for /proc.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { globSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { extname, join, resolve } from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { setTimeout } from "node:timers/promises";
import type { Plugin } from "esbuild";
import { bundle } from "../../scripts/bundle.ts";
import type { TestFile } from "../report.ts";

const WORKERD: string = createRequire(import.meta.url)("workerd").default;
const COMPATIBILITY_DATE = /compatibility_date = "(.*)"/.exec(readFileSync("wrangler.toml", "utf8"))![1];
/** Lets workerd go to sleep, which is when the kernel brings its CPU time up to date. */
const SETTLE_MS = 2;

const MODULE_TYPES: Record<string, string> = { ".js": "esModule", ".txt": "text", ".wasm": "wasm" };

/** What the package's export condition does for a user. */
const forWorkerd: Plugin = {
  name: "for-workerd",
  setup: ({ onResolve }) => onResolve({ filter: /\/dist\/mod\.js$/ }, () => ({ path: resolve("dist/workerd/mod.js") })),
};

/** Bundles as Wrangler does: one script, with text and wasm beside it. Gives the path of workerd's configuration. */
export async function buildWorker(name: string): Promise<string> {
  const outdir = join("build/isolate", name), config = join(outdir, "config.capnp");
  rmSync(outdir, { recursive: true, force: true });
  await bundle({
    entryPoints: { worker: join(import.meta.dirname, `${name}.ts`) },
    outdir,
    splitting: false,
    loader: { ".txt": "copy", ".wasm": "copy" },
    plugins: [forWorkerd],
    logLevel: "error",
  });
  const modules = ["worker.js", ...globSync("*.{txt,wasm}", { cwd: outdir })].map((file) =>
    `(name = "${file}", ${MODULE_TYPES[extname(file)]} = embed "${file}")`
  );
  const worker = `(modules = [${modules.join(", ")}], compatibilityDate = "${COMPATIBILITY_DATE}")`;
  writeFileSync(
    config,
    `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (
      services = [(name = "main", worker = ${worker})],
      sockets = [(name = "http", address = "127.0.0.1:0", service = "main")]
    );`,
  );
  // Compiled now, so that reading the configuration is no part of start-up.
  const compiled = join(outdir, "config.bin");
  writeFileSync(compiled, execFileSync(WORKERD, ["compile", "--config-only", config], { maxBuffer: Infinity }));
  return compiled;
}

export interface Isolate {
  /** Milliseconds of CPU that the process took to start. */
  readonly startMs: number;
  /** Milliseconds of CPU for one request, on the thread that runs the Worker. NaN if it fails. */
  time(task: string, file: TestFile): Promise<number>;
  stop(): Promise<unknown>;
}

export async function startIsolate(config: string): Promise<Isolate> {
  const child = spawn(WORKERD, ["serve", "--binary", config, "--control-fd=3"], {
    stdio: ["ignore", "ignore", "inherit", "pipe"],
  });
  const exited = once(child, "exit"), failed = exited.then(() => Promise.reject(new Error("workerd did not start")));
  const [line] = await Promise.race([once(createInterface(child.stdio[3] as Readable), "line"), failed]);
  const { port } = JSON.parse(line);
  async function cpuMs(): Promise<number> {
    await setTimeout(SETTLE_MS);
    return parseInt(readFileSync(`/proc/${child.pid}/schedstat`, "utf8")) / 1e6;
  }
  return {
    startMs: await cpuMs(),
    async time(task, { path, page }) {
      const url = `http://127.0.0.1:${port}/${task}?width=${page.width}&height=${page.height}`, before = await cpuMs();
      const response = await fetch(url, { method: "POST", body: readFileSync(path) });
      await response.bytes();
      return response.ok ? await cpuMs() - before : NaN;
    },
    stop: () => (child.kill("SIGKILL"), exited),
  };
}
