// Our inflate and deflate against pako's, by CPU time: they take turns on each file, and the best sum of three counts.
import { readFileSync } from "node:fs";
import process from "node:process";
import { inflateSync } from "node:zlib";
import { deflate, inflate as pakoInflate } from "pako";
import { openPdf } from "../mod.ts";
import { concatBytes } from "../src/base/bytes.ts";
import { Context } from "../src/base/context.ts";
import { inflate } from "../src/codecs/flate.ts";
import { readPng } from "../src/codecs/png-decoder.ts";
import { NarrowPngEncoder } from "../src/codecs/png-palette.ts";
import { geometricMean, printTable, spreadOver, type TestFile } from "./report.ts";
import { PAGE } from "./speed/tasks.ts";

const ROUNDS = 3;
const MOST_PAGES = 40;
/** A larger stream is a bomb, and no ordinary work. */
const LARGEST_STREAM = 32 << 20;

/** A thread's CPU time moves in ticks of some milliseconds, so only a sum over many files means anything. */
class Stopwatch {
  /** By job and round. */
  readonly #sums: number[][] = [];

  time(jobs: (() => unknown)[]): void {
    for (let round = 0; round < ROUNDS; round++) {
      for (const [index, job] of jobs.entries()) {
        const sums = this.#sums[index] ??= new Array(ROUNDS).fill(0), start = process.threadCpuUsage();
        job();
        const { user, system } = process.threadCpuUsage(start);
        sums[round] += (user + system) / 1000;
      }
    }
  }

  get best(): number[] {
    return this.#sums.map((sums) => Math.min(...sums));
  }
}

/** The streams of a file that zlib itself finds sound, each without the line end that follows it. */
function streamsOf(file: Buffer): Uint8Array[] {
  return [...file.toString("latin1").matchAll(/(?<!end)stream\r?\n/g)].flatMap(({ index, 0: keyword }) => {
    const start = index + keyword.length, data = file.subarray(start, file.indexOf("endstream", start));
    try {
      const result: unknown = inflateSync(data, { info: true, maxOutputLength: LARGEST_STREAM });
      return [new Uint8Array(data.subarray(0, (result as { engine: { bytesWritten: number } }).engine.bytesWritten))];
    } catch {
      return [];
    }
  });
}

function compareInflate(files: TestFile[]): void {
  const watch = new Stopwatch();
  let count = 0;
  for (const { path } of files) {
    const streams = streamsOf(readFileSync(path)), context = new Context({ limits: { work: Infinity } });
    count += streams.length;
    const decoders = [(data: Uint8Array) => inflate(data, context), (data: Uint8Array) => pakoInflate(data)];
    watch.time(decoders.map((decode) => () => streams.forEach((data) => decode(data))));
  }
  const [ours, theirs] = watch.best, row = [ours, theirs, `${(theirs / ours).toFixed(2)}x`];
  printTable(`Inflate: ms for ${count} streams of ${files.length} files`, ["tessera", "pako", "lead"], [row]);
}

/** Ours starts from pixels and writes the whole file, while pako is handed the rows that ours has filtered. */
async function compareDeflate(files: TestFile[]): Promise<void> {
  const watch = new Stopwatch(), sizes: number[][] = [];
  for (const { path } of files) {
    using doc = await openPdf(readFileSync(path));
    const { width, height, data } = await (await doc.page(1)).render({ width: PAGE, height: PAGE });
    const encode = () => {
      const encoder = new NarrowPngEncoder(width, height);
      return concatBytes([...encoder.write(new Int32Array(data.buffer)), ...encoder.end()]);
    };
    const rows = inflateSync(readPng(encode()).data), own: number[] = [];
    const jobs = [encode, () => deflate(rows, { level: 1 }), () => deflate(rows, { level: 6 })];
    watch.time(jobs.map((job, index) => () => own[index] = job().length / 1000));
    sizes.push(own);
  }
  const rows = ["tessera", "pako, level 1", "pako, level 6"].map((name, index) => [
    name,
    watch.best[index],
    geometricMean(sizes.map((own) => own[index])),
  ]);
  printTable(`Deflate: ${files.length} pages of ${PAGE} pixels`, ["", "ms in all", "KB, geometric mean"], rows);
}

export async function compareFlate(files: TestFile[]): Promise<void> {
  compareInflate(files);
  await compareDeflate(spreadOver(files, MOST_PAGES));
}
