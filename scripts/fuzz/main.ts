// Mutation fuzzing through the public API. The seed and an index decide each input, so any finding can be run again:
//   npm run fuzz -- [--runs 20000] [--seed 1] [--target jpx,fax] [--files folder] [--only index]
// With --only, the input is also written to dist/fuzz-input.pdf.
import process from "node:process";
import { parseArgs } from "node:util";
import { Worker } from "node:worker_threads";
import { pdfsIn, TARGETS, TURNS_PER_FILE } from "./targets.ts";
import type { Finding, Plan } from "./worker.ts";

/** Of CPU time, so that a busy machine makes no finding. */
const HANG_MS = 20_000;
const HEAP_MB = 128;
const REPORT_EVERY = 10_000;

const option = { type: "string" } as const;
const { runs = "20000", seed = "1", target: names, files, only } =
  parseArgs({ options: { runs: option, seed: option, target: option, files: option, only: option } }).values;
const target = names?.split(",");
if (target?.some((wanted) => !TARGETS.some(({ name }) => name === wanted))) {
  throw new Error(`The targets are ${TARGETS.map(({ name }) => name).join(", ")}`);
}
const first = Number(only ?? 0), to = only ? first + 1 : files ? pdfsIn(files).length * TURNS_PER_FILE : Number(runs);
const progress = new Int32Array(new SharedArrayBuffer(4)), kinds = new Set<string>();
let findings = 0;

const cpuMs = () => process.cpuUsage().user / 1000;

function report({ index, problem }: Finding): void {
  findings++;
  const kind = problem.split("\n")[1] ?? String(index);
  if (!kinds.has(kind)) console.log(`input ${index}: ${problem}`);
  kinds.add(kind);
}

/** Runs until the end, a hang or a crash, and gives the index from which to go on. */
function runFrom(from: number): Promise<number> {
  const workerData: Plan = { seed: Number(seed), from, to, target, files, progress };
  const resourceLimits = { maxOldGenerationSizeMb: HEAP_MB, stackSizeMb: 1 };
  const worker = new Worker(new URL("worker.ts", import.meta.url), { workerData, resourceLimits });
  let seen = -1, since = cpuMs();
  progress[0] = from;
  const watchdog = setInterval(() => {
    if (progress[0] !== seen) since = cpuMs();
    else if (cpuMs() - since > HANG_MS) {
      report({ index: seen, problem: "hangs" });
      worker.terminate();
    }
    const passed = progress[0] - progress[0] % REPORT_EVERY;
    if (passed > Math.max(seen, from)) console.log(`${passed} inputs run`);
    seen = progress[0];
  }, 1000);
  worker.on("message", report).on("error", (error) => report({ index: progress[0], problem: `crashed: ${error}` }));
  return new Promise((resolve) => {
    worker.on("exit", (status) => {
      clearInterval(watchdog);
      // Node's status for a top-level await that nothing will ever settle.
      if (status === 13) report({ index: progress[0], problem: "never settles" });
      resolve(progress[0] + 1);
    });
  });
}

for (let from = first; from < to;) from = await runFrom(from);
console.log(`${to - first} inputs, ${findings} findings of ${kinds.size} kinds`);
process.exitCode = findings ? 1 : 0;
