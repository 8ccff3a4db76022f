import { spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import process from "node:process";
import { createInterface } from "node:readline";
import { buffer } from "node:stream/consumers";
import { chromium } from "playwright-core";
import { afterAll, expect, onTestFinished } from "vitest";
import { OFFLINE } from "../../scripts/offline.ts";

export const ROOT = resolve(".");
export const tool = (name) => join(ROOT, "node_modules/.bin", name);
export const WRANGLER = [process.execPath, join(ROOT, "node_modules/wrangler/wrangler-dist/cli.js")];

/** A user's environment: the machine's own Node, and nothing of the npm script that runs the tests. */
const USER_ENV = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) =>
      !/^(npm_(?!config_(registry|cache))|NODE_(ENV|PATH)|VITEST|INIT_CWD)/.test(name)
    ),
  ),
  ...OFFLINE,
  PATH: process.env.PATH.split(delimiter).filter((folder) => !folder.includes("node_modules")).join(delimiter),
  DENO_NO_UPDATE_CHECK: "1",
  NO_COLOR: "1",
};

const folders = [];
afterAll(() => folders.splice(0).forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** A folder outside the checkout that holds sample.pdf. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "tessera-"));
  copyFileSync("sample.pdf", join(folder, "sample.pdf"));
  folders.push(folder);
  return folder;
}

export async function run(cwd, [command, ...args], { input, env } = {}) {
  const child = spawn(command, args, { cwd, env: { ...USER_ENV, ...env } });
  child.stdin.on("error", () => {}).end(input);
  const [bytes, errors, [status]] = await Promise.all([
    buffer(child.stdout),
    buffer(child.stderr),
    once(child, "close"),
  ]);
  return { status, bytes, stdout: `${bytes}`, stderr: `${errors}` };
}

export async function succeed(cwd, command, options) {
  const result = await run(cwd, command, options);
  expect(result.status, `${command.join(" ")}\n${result.stdout}${result.stderr}`).toBe(0);
  return result;
}

/** Runs `wrangler dev` on loopback, without Node's APIs, until the test ends. Gives its address. */
export function serveWorker(cwd, ...args) {
  const wrangler = spawn(WRANGLER[0], [
    ...[WRANGLER[1], "dev", ...args, "--local", "--ip", "127.0.0.1", "--port", "0", "--inspector-port", "0"],
    ...["--compatibility-date", "2026-12-01"],
    ...["--compatibility-flags", "no_nodejs_compat", "--compatibility-flags", "no_nodejs_compat_v2"],
  ], { cwd, env: { ...process.env, ...OFFLINE }, stdio: ["ignore", "pipe", "inherit"] });
  const exited = once(wrangler, "exit");
  onTestFinished(() => (wrangler.kill(), exited));
  return new Promise((resolve, reject) => {
    createInterface(wrangler.stdout).on("line", (line) => {
      const address = /Ready on .*?(http:\/\/127\.0\.0\.1:\d+)/.exec(line)?.[1];
      if (address) resolve(address);
    });
    exited.then(() => reject(new Error("Wrangler did not start")));
  });
}

/** A blank page, and a static server of the folder. `asked` lists the files that it has served. */
export async function inChromium(folder) {
  const asked = [];
  const server = createServer((request, response) => {
    const path = join(folder, new URL(request.url, "http://127.0.0.1").pathname);
    if (!existsSync(path)) return response.writeHead(404).end();
    asked.push(path);
    response.setHeader("Content-Type", path.endsWith(".js") ? "text/javascript" : "text/html").end(readFileSync(path));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
  onTestFinished(() => browser.close());
  return { page: await browser.newPage(), origin: `http://127.0.0.1:${server.address().port}`, asked };
}
