// Runs each oversized file in a new process with a 128 MB heap, and prints its time, memory and cost of a unit of work.
// Usage: node bench/limits.ts [pattern]. It exits with 1 if a file takes over 2 s of CPU or 128 MB.
import { spawnSync } from "node:child_process";
import process from "node:process";
import { buffer } from "node:stream/consumers";
import { buildSync } from "esbuild";

const [pattern = "", name] = process.argv.slice(2);
const MOST_MS = 2000, MOST_MB = 128;

if (pattern === "--one") {
  const { MB, watchMemory } = await import("../scripts/fuzz/memory.ts");
  const { call } = await import("../test/limits/calls.ts");
  const bytes = await buffer(process.stdin), watch = watchMemory(MOST_MB * MB), start = process.threadCpuUsage();
  const outcome = await call(name, bytes).then(() => "done", (error) => error.limit ?? error.code ?? String(error));
  const { user, system } = process.threadCpuUsage(start);
  watch.sample();
  console.log(JSON.stringify({ outcome, ms: (user + system) / 1000, mb: watch.peak / MB, work: watch.work }));
} else {
  const { OVERSIZED } = await import("../test/limits/oversized.ts");
  const outdir = "dist/bench";
  buildSync({
    entryPoints: [import.meta.filename],
    outdir,
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    external: ["esbuild"],
  });
  for (const [call, cases] of Object.entries(OVERSIZED)) {
    for (const [title, build] of Object.entries(cases).filter(([title]) => RegExp(pattern).test(title))) {
      const input = build(), flags = [`--max-old-space-size=${MOST_MB}`, `${outdir}/limits.js`, "--one", call];
      const { stdout, signal } = spawnSync(process.execPath, flags, { input, timeout: 20 * MOST_MS, encoding: "utf8" });
      const stopped = signal === "SIGTERM" ? "TIMED OUT" : "CRASHED";
      const { outcome = stopped, ms = NaN, mb = NaN, work = NaN } = JSON.parse(stdout || "{}");
      const passes = ms <= MOST_MS && mb <= MOST_MB;
      if (!passes) process.exitCode = 1;
      const figures = `${input.length >> 10} KB, ${ms.toFixed()} ms, ${mb.toFixed()} MB, ${
        (ms * 1e6 / work).toFixed(1)
      } ns a unit`;
      console.log(`${passes ? "ok  " : "FAIL"} ${title}: ${outcome}, ${figures}`);
    }
  }
}
