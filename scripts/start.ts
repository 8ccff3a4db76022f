// Runs the service in local workerd: open, on loopback, with local KV, R2 and queue. Arguments go to `wrangler dev`.
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import process from "node:process";
import { createInterface } from "node:readline";
import { stripVTControlCharacters } from "node:util";
import { OFFLINE } from "./offline.ts";

const wrangler = spawn(process.execPath, [
  "node_modules/wrangler/wrangler-dist/cli.js",
  ...["dev", "--local", "--ip", "127.0.0.1", "--show-interactive-dev-session=false"],
  ...process.argv.includes("--inspector-port") ? [] : ["--inspector-port", "0"],
  ...["--var", "PUBLIC:true", "--var", "LOCAL:true"],
  ...process.argv.slice(2),
], { stdio: ["ignore", "pipe", "inherit"], env: { ...process.env, ...OFFLINE } });

/** Wrangler's table of some hundreds of chunks, and its own line for each request, which the service also logs. */
const NOISE = /^([┌│├└]|Attaching additional modules|\[wrangler:info\] [A-Z]+ \/)/;
createInterface(wrangler.stdout).on("line", (line) => NOISE.test(stripVTControlCharacters(line)) || console.log(line));

const stop = (): boolean => wrangler.kill("SIGTERM");
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, stop);
wrangler.on("exit", (code) => process.exit(code ?? 0));

/** This process's parent and, where npm's shell stands between them, that shell's. */
function ancestors(): string {
  try {
    const [, name, , grandparent] = readFileSync(`/proc/${process.ppid}/stat`, "utf8").split(" ");
    if (name === "(sh)") return `${process.ppid} ${grandparent}`;
  } catch {
    // There is no /proc, or the parent has just ended.
  }
  return `${process.ppid}`;
}

// A signal sent to npm alone never arrives here.
const atStart = ancestors();
setInterval(() => ancestors() !== atStart && stop(), 250);
