// Runs inputs one after another, and reports all that is neither a result nor a PdfError of the library's own making.
import { Budget } from "../../src/base/limits.ts";
import { mkdirSync, writeFileSync } from "node:fs";
import process from "node:process";
import { parentPort, workerData } from "node:worker_threads";
import { PdfError } from "../../mod.ts";
import { MB, watchMemory } from "./memory.ts";
import { Random } from "./mutate.ts";
import { folderTarget, TARGETS } from "./targets.ts";

export interface Plan {
  readonly seed: number;
  readonly from: number;
  readonly to: number;
  readonly target?: readonly string[];
  readonly files?: string;
  /** Shared with the main thread: the index of the input being run. */
  readonly progress: Int32Array;
}

export interface Finding {
  readonly index: number;
  readonly problem: string;
}

/** A larger file is allowed more work. */
const LARGE_FILE = MB / 2;
const MOST_MS = 2000, MOST_BYTES = 128 * MB;
const { seed, from, to, target, files, progress }: Plan = workerData;
const targets = files ? [folderTarget(files)] : TARGETS.filter(({ name }) => !target || target.includes(name));
const watch = watchMemory(MOST_BYTES);
const problems = new Set<string>();

const describe = (error: unknown) => String((error as Error)?.stack ?? error).split("\n").slice(0, 3).join("\n");

// A lenient catch turns our own TypeError into a warning. Each of them first asks whether it has an Error.
const isInstance = Function.prototype[Symbol.hasInstance];
Object.defineProperty(Error, Symbol.hasInstance, {
  value(this: unknown, value: unknown) {
    const ofEngine = [TypeError, RangeError, ReferenceError].some((type) => isInstance.call(type, value));
    // What a dependency throws is its way to refuse.
    if (ofEngine && !describe(value).includes("node_modules")) problems.add(`swallowed ${describe(value)}`);
    return isInstance.call(this, value);
  },
});

// A negative charge would be a way round the limit, and a NaN a refusal without a cause.
for (const name of ["spend", "keep"] as const) {
  const charge = Budget.prototype[name];
  Budget.prototype[name] = function (amount) {
    if (!(amount >= 0)) problems.add(`charged ${amount}\n${new Error().stack!.split("\n").slice(2, 4).join("\n")}`);
    charge.call(this, amount);
  };
}

for (let index = from; index < to; index++) {
  progress[0] = index;
  const random = new Random(seed, index), { make, run } = targets[index % targets.length];
  const bytes = make(random, index), start = process.threadCpuUsage();
  if (to - from === 1) {
    mkdirSync("dist", { recursive: true });
    writeFileSync("dist/fuzz-input.pdf", bytes);
  }
  watch.peak = 0;
  await run(bytes, random).catch((error) =>
    problems.add(`${error instanceof PdfError ? error.code : "threw"} ${describe(error)}`)
  );
  watch.sample();
  const { user, system } = process.threadCpuUsage(start);
  if (user + system > MOST_MS * 1000 * Math.max(1, bytes.length / LARGE_FILE)) {
    problems.add(`took ${Math.round((user + system) / 1000)} ms`);
  }
  if (watch.peak > MOST_BYTES) problems.add(`held ${Math.round(watch.peak / MB)} MB`);
  for (const problem of problems) parentPort!.postMessage({ index, problem } satisfies Finding);
  problems.clear();
}
