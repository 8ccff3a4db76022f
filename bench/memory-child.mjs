// Runs jobs and reports the most memory that each held. Memory only grows between two collections, so the greatest
// figure before any collection is the peak, garbage included. Plain JavaScript, since Node's type
// stripper would itself hold many megabytes.
import { readFileSync } from "node:fs";
import process from "node:process";
import { setTimeout } from "node:timers/promises";
import { GCProfiler, getHeapStatistics } from "node:v8";
import { exportDocument } from "../dist/export.js";
import { openPdf } from "../dist/mod.js";

const discard = (stream) => stream.pipeTo(new WritableStream());

const JOBS = {
  thumbnail: async (doc) => (await doc.page(1)).render({ width: 300, height: 300 }),
  png150: async (doc) => discard((await doc.page(1)).toImage({ dpi: 150 })),
  png300: async (doc) => discard((await doc.page(1)).toImage({ dpi: 300 })),
  markdown: (doc) => discard(exportDocument(doc, "markdown")),
  async text(doc) {
    for (let number = 1; number <= doc.pageCount; number++) await (await doc.page(number)).text();
  },
};

async function measure(path, job) {
  // Array buffers are freed a little after the collection that finds them dead.
  for (let i = 0; i < 2; i++) await setTimeout(0, gc());
  const profiler = new GCProfiler();
  profiler.start();
  const start = performance.now();
  let error;
  try {
    using doc = await openPdf(readFileSync(path));
    await JOBS[job](doc);
  } catch (cause) {
    error = `${cause}`;
  }
  const ms = performance.now() - start, last = getHeapStatistics();
  const peak = profiler.stop().statistics.reduce(
    (most, { beforeGC: { heapStatistics } }) =>
      Math.max(most, heapStatistics.usedHeapSize + heapStatistics.externalMemory),
    last.used_heap_size + last.external_memory,
  );
  return { path, ms, mb: peak / 2 ** 20, error };
}

const [job, ...paths] = JSON.parse(readFileSync(process.stdin.fd, "utf8")), results = [];
for (const path of paths) results.push(await measure(path, job));
console.log(JSON.stringify(results));
