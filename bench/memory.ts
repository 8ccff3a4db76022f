// Our peak heap plus array buffers, the input file included, and how time and memory grow with the job.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { layoutPage } from "./layout-page.ts";
import { printTable, type TestFile } from "./report.ts";
import { book, colorScan, drawing, manyObjects } from "./synthetic.ts";

/** The heap of an isolate that is short of memory. By default Node lets tens of megabytes of garbage wait. */
const SMALL_HEAP = ["--expose-gc", "--max-old-space-size=96", "--max-semi-space-size=2"];
const TARGET_MB = 64;
const A0 = [2384, 3370];

interface Measured {
  path: string;
  ms: number;
  mb: number;
  error?: string;
}

function measure(job: string, paths: string[]): Measured[] {
  const child = fileURLToPath(new URL("memory-child.mjs", import.meta.url));
  const options = { input: JSON.stringify([job, ...paths]), encoding: "utf8", maxBuffer: Infinity } as const;
  return JSON.parse(execFileSync(process.execPath, [...SMALL_HEAP, child], options));
}

/** The quickest of a few runs. */
function measureBytes(job: string, bytes: Uint8Array, runs: number = 1): Measured {
  const folder = mkdtempSync(join(tmpdir(), "tessera-bench-")), path = join(folder, "made.pdf");
  try {
    writeFileSync(path, bytes);
    const [best] = measure(job, new Array(runs).fill(path)).sort((a, b) => a.ms - b.ms);
    if (best.error) throw new Error(best.error);
    return best;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function reportMemory(files: TestFile[]): void {
  const rows = [["thumbnail", "thumbnail"], ["png150", "150 dpi PNG"]].map(([job, title]) => {
    const all = measure(job, files.map(({ path }) => path)).sort((a, b) => b.mb - a.mb);
    const notes = all.flatMap(({ path, mb, error }) =>
      error || mb > TARGET_MB ? `${basename(path)}: ${error ?? `${mb.toFixed(0)} MB`}` : []
    );
    return [`${title}, worst of ${all.length} files`, all[0].mb, all[0].ms, notes.join("; ")];
  });
  const made = {
    "600 dpi A4 colour scan, 150 dpi PNG": measureBytes("png150", colorScan()),
    "600 dpi A4 colour scan, 300 dpi PNG": measureBytes("png300", colorScan()),
    "A0 drawing, 300 dpi PNG": measureBytes("png300", drawing(20_000, A0)),
    "text of 5,000 pages": measureBytes("text", book(5000)),
    "Markdown of 5,000 pages": measureBytes("markdown", book(5000)),
  };
  rows.push(...Object.entries(made).map(([title, { mb, ms }]) => [title, mb, ms, ""]));
  printTable("Peak heap plus array buffers", ["job", "MB", "ms", `over ${TARGET_MB} MB, or failed`], rows);
}

export function reportGrowth(): void {
  const series: [string, string, (count: number) => Uint8Array, number][] = [
    ["pages, text", "text", book, 500],
    ["pages, Markdown", "markdown", book, 500],
    ["objects, thumbnail", "thumbnail", manyObjects, 30_000],
    ["paths, 150 dpi PNG", "png150", drawing, 5000],
    ["glyphs, 150 dpi PNG", "png150", layoutPage, 10_000],
    ["glyphs, text", "text", layoutPage, 10_000],
  ];
  const rows = series.map(([title, job, make, count]) => {
    const [small, large] = [count, 10 * count].map((size) => measureBytes(job, make(size), 5));
    return [`${10 * count} ${title}`, large.ms, large.ms / small.ms, large.mb, large.mb / small.mb];
  });
  printTable("Growth, against a tenth of the job", ["job", "ms", "times", "MB", "times"], rows);
}
