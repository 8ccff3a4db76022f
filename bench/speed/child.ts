// One engine's process: a job comes in, and its time goes out.
import { readFileSync } from "node:fs";
import process from "node:process";
import type { Job } from "./runner.ts";
import { TASKS } from "./tasks.ts";

const beforeImport = performance.now();
const { open } = await import(`./engines/${process.argv[2]}.ts`);
const importMs = performance.now() - beforeImport;

process.on("message", async ({ path, page, task, wantsResult }: Job) => {
  try {
    const bytes = new Uint8Array(readFileSync(path)), start = performance.now();
    const doc = await open(bytes), result = await TASKS[task](doc, page);
    await doc.close();
    const ms = result === undefined ? undefined : performance.now() - start;
    process.send!({ ms, importMs, peakMb: process.resourceUsage().maxRSS / 1024, result: wantsResult && result });
  } catch {
    process.send!({});
  }
});
// pdf.js rejects promises that nobody holds when a document is closed.
process.on("unhandledRejection", () => {});
process.send!({});
