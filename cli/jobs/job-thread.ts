// The script of a worker thread. It is only ever imported with `import()`, so that a bundler leaves it a file of its own.
import { parentPort, workerData } from "node:worker_threads";
import { type Part, PartRunner } from "./part.ts";

/** Undefined if a bundler has joined this with a program, which a thread must not start a second time. */
export const SCRIPT: URL | undefined = /\/job-thread[\w-]*\.[jt]s$/.test(import.meta.url)
  ? new URL(import.meta.url)
  : undefined;

if (workerData?.tesseraInvocation) {
  const port = parentPort!, runner = new PartRunner(workerData.tesseraInvocation);
  port.on("message", async (part: Part) => port.postMessage(await runner.run(part)));
}
