// Tessera beside PDFium inside workerd: a new isolate's first request, its first twenty, and the steady state.
import { geometricMean, printTable, spreadOver, type TestFile } from "../report.ts";
import { buildWorker, type Isolate, startIsolate } from "./workerd.ts";

const ENGINES = ["tessera", "pdfium"];
const TASKS = ["thumbnail", "page", "png", "text"];
const MOST_FILES = 40;
/** New isolates for each task and engine. Each starts at another file. */
const ISOLATES = 5;
const YOUNG = 20;
const STEADY_ROUNDS = 3;

/** For each file, each engine's time. The engines take turns, and a file that one of them fails is left out. */
async function inTurn(isolates: Isolate[], task: string, files: TestFile[]): Promise<number[][]> {
  const all: number[][] = [];
  for (const file of files) {
    const times: number[] = [];
    for (const isolate of isolates) times.push(await isolate.time(task, file));
    if (times.some(Number.isNaN)) console.error(`${file.path} fails at ${task}, and is left out`);
    else all.push(times);
  }
  return all;
}

const byEngine = (rows: number[][], join: (times: number[]) => number): number[] =>
  ENGINES.map((_, engine) => join(rows.map((times) => times[engine])));

export async function compareIsolates(all: TestFile[]): Promise<void> {
  const files = spreadOver(all, MOST_FILES), configs = await Promise.all(ENGINES.map(buildWorker));
  const empty = await buildWorker("empty"), starts: number[][] = [], emptyStarts: number[] = [];
  const rows: (string | number)[][] = [];
  for (const task of TASKS) {
    const first: number[][] = [], young: number[][] = [], rounds: number[][][] = [];
    for (let turn = 0; turn < ISOLATES; turn++) {
      const isolates: Isolate[] = [], offset = Math.floor(turn * files.length / ISOLATES);
      try {
        for (const config of configs) isolates.push(await startIsolate(config));
        const blank = await startIsolate(empty);
        await blank.stop();
        emptyStarts.push(blank.startMs);
        starts.push(isolates.map(({ startMs }) => startMs));
        const asked = Array.from({ length: YOUNG }, (_, i) => files[(offset + i) % files.length]);
        const times = await inTurn(isolates, task, asked);
        first.push(times[0]);
        young.push(byEngine(times, (some) => some.reduce((a, b) => a + b)));
        while (turn === 0 && rounds.length < STEADY_ROUNDS) rounds.push(await inTurn(isolates, task, files));
      } finally {
        for (const isolate of isolates) await isolate.stop();
      }
    }
    const steady = rounds[0].map((_, file) =>
      byEngine(rounds.map((round) => round[file]), (some) => Math.min(...some))
    );
    const stages = [first, young, steady].map((stage) => byEngine(stage, geometricMean));
    rows.push([task, ...stages.flatMap(([ours, theirs]) => [ours, theirs, `${(theirs / ours).toFixed(2)}x`])]);
  }
  const head = ["first", `first ${YOUNG}`, "steady"].flatMap((
    stage,
  ) => [`${stage}: ${ENGINES[0]}`, ENGINES[1], "lead"]);
  printTable(`Milliseconds of CPU in workerd, geometric mean, on ${files.length} files`, ["task", ...head], rows);
  const startUp = byEngine(starts, (times) => geometricMean(times) - geometricMean(emptyStarts));
  printTable("Milliseconds of CPU at start-up, beyond an empty Worker's", ENGINES, [startUp]);
}
