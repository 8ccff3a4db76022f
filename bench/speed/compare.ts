// Times the engines in turn on the same files, and says how far their results agree with ours.
import { basename } from "node:path";
import { geometricMean, printTable, type TestFile } from "../report.ts";
import { pixelAgreement, textAgreement } from "./agreement.ts";
import type { Pixels } from "./engine.ts";
import { Runner } from "./runner.ts";
import { TASKS } from "./tasks.ts";

const ENGINES = ["tessera", "pdfium", "mupdf", "pdfjs"];
const ROUNDS = 3;

async function withRunners<T>(use: (runners: Runner[]) => Promise<T>): Promise<T> {
  const runners = ENGINES.map((name) => new Runner(name));
  try {
    return await use(runners);
  } finally {
    for (const runner of runners) runner.stop();
  }
}

/** For each engine, its best time on each file, and its process's peak size. A cold job has a new process. */
function time(task: string, files: TestFile[]): Promise<{ times: number[]; peakMb: number }[]> {
  const cold = task === "cold";
  return withRunners(async (runners) => {
    const results = runners.map(() => ({ times: files.map(() => Infinity), peakMb: 0 }));
    for (let round = 0; round < (cold ? 1 : ROUNDS); round++) {
      for (const [index, file] of files.entries()) {
        for (const [engine, runner] of runners.entries()) {
          const { ms = Infinity, importMs = 0, peakMb = 0 } = await runner.run({
            ...file,
            task: cold ? "thumbnail" : task,
          });
          if (cold) runner.stop();
          const result = results[engine];
          result.times[index] = Math.min(result.times[index], cold ? importMs + ms : ms);
          result.peakMb = Math.max(result.peakMb, peakMb);
        }
      }
    }
    return results;
  });
}

export async function compareSpeed(
  files: TestFile[],
  tasks: string[] = [...Object.keys(TASKS), "cold"],
): Promise<void> {
  const rows: (string | number)[][] = [], peaks: (string | number)[][] = [];
  for (const task of tasks) {
    const results = await time(task, files);
    // Only files that every able engine finished are counted.
    const able = results.filter(({ times }) => times.some(Number.isFinite));
    const counted = [...files.keys()].filter((index) => able.every(({ times }) => times[index] < Infinity));
    const means = results.map(({ times }) => geometricMean(counted.map((index) => times[index])));
    const fastest = means.indexOf(Math.min(...means.slice(1)), 1);
    const ratio = (index: number) => results[0].times[index] / results[fastest].times[index];
    const worst = counted.reduce((a, b) => ratio(b) > ratio(a) ? b : a, counted[0]);
    const slowest = counted.length ? `${ratio(worst).toFixed(1)}x its time on ${basename(files[worst].path)}` : "";
    rows.push([
      task,
      `${counted.length}`,
      ...means,
      `${(means[fastest] / means[0]).toFixed(2)}x ${ENGINES[fastest]}`,
      slowest,
    ]);
    peaks.push([task, ...results.map((result) => able.includes(result) ? result.peakMb : NaN)]);
  }
  printTable("Milliseconds, geometric mean", ["task", "files", ...ENGINES, "our speed", "our worst"], rows);
  printTable("Peak size of the process, MB", ["task", ...ENGINES], peaks);
}

export async function compareResults(files: TestFile[]): Promise<void> {
  const measures = {
    page: (a: unknown, b: unknown) => pixelAgreement(a as Pixels, b as Pixels),
    text: (a: unknown, b: unknown) => textAgreement(a as string, b as string),
  };
  const rows = await withRunners(async ([ours, ...peers]) => {
    const rows = [];
    for (const [task, measure] of Object.entries(measures)) {
      const shares = peers.map((): number[] => []);
      for (const file of files) {
        const job = { ...file, task, wantsResult: true }, { result: own } = await ours.run(job);
        for (const [index, peer] of peers.entries()) {
          const { result } = await peer.run(job);
          if (result) shares[index].push(own ? measure(own, result) : 0);
        }
      }
      rows.push([
        task === "page" ? "pixels" : "words",
        ...shares.map((all) => 100 * all.reduce((a, b) => a + b, 0) / all.length),
      ]);
    }
    return rows;
  });
  printTable("Agreement with us, mean %", ["", ...ENGINES.slice(1)], rows);
}
