// The command with one job and with all cores, by the clock.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { openPdf } from "../dist/mod.js";
import { printTable, spreadOver, type TestFile } from "./report.ts";

const MOST_FILES = 40;
const ROUNDS = 2;

export async function compareJobs(all: TestFile[]): Promise<void> {
  const paths = spreadOver(all, MOST_FILES).map(({ path }) => path), counts: number[] = [];
  for (const path of paths) {
    using doc = await openPdf(readFileSync(path));
    counts.push(doc.pageCount);
  }
  const pagesUpTo = (most: number) => counts.reduce((sum, count) => sum + Math.min(most, count), 0);
  const runs: [string, number, string[]][] = [
    ["render at 150 dpi", pagesUpTo(10), ["render", "--dpi", "150", "--pages", "1-10"]],
    ["text", pagesUpTo(Infinity), ["text"]],
    ["markdown", pagesUpTo(Infinity), ["text", "--format", "markdown"]],
  ];
  const folder = mkdtempSync(join(tmpdir(), "tessera-")), cores = availableParallelism();
  try {
    const rows = runs.map(([name, pages, args]) => {
      const best = [Infinity, Infinity];
      for (let round = 0; round < ROUNDS; round++) {
        for (const [index, jobs] of [1, cores].entries()) {
          const line = ["dist/cli.js", ...args, "--quiet", "--jobs", `${jobs}`, "--output", folder, ...paths];
          const start = performance.now();
          execFileSync(process.execPath, line, { stdio: "inherit" });
          best[index] = Math.min(best[index], (performance.now() - start) / 1000);
        }
      }
      return [name, `${pages}`, ...best, `${(best[0] / best[1]).toFixed(2)}x`];
    });
    printTable(
      `Seconds for the command on ${paths.length} files`,
      ["", "pages", "1 job", `${cores} jobs`, "gain"],
      rows,
    );
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
