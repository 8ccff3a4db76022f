// The command with one job and with all cores, by the clock. The files are named over again until they have enough pages.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { openPdf } from "../dist/mod.js";
import { printTable, spreadOver, type TestFile } from "./report.ts";

const MOST_FILES = 40;
const RUNS: [line: string, leastPages: number][] = [["render --dpi 150", 900], ["text", 7000]];

export async function compareJobs(all: TestFile[]): Promise<void> {
  const paths = spreadOver(all, MOST_FILES).map(({ path }) => path), cores = availableParallelism();
  let pages = 0;
  for (const path of paths) {
    using doc = await openPdf(readFileSync(path));
    pages += doc.pageCount;
  }
  const rows = RUNS.map(([line, leastPages]) => {
    const times = Math.ceil(leastPages / pages), inputs = Array(times).fill(paths).flat();
    const [one, many] = [1, cores].map((jobs) => secondsFor([...line.split(" "), "--jobs", `${jobs}`, ...inputs]));
    return [line, `${times * pages}`, one, many, `${(one / many).toFixed(2)}x`];
  });
  printTable(
    `Seconds for the command, on ${paths.length} files`,
    ["", "pages", "1 job", `${cores} jobs`, "gain"],
    rows,
  );
}

function secondsFor(args: string[]): number {
  const folder = mkdtempSync(join(tmpdir(), "tessera-")), start = performance.now();
  try {
    execFileSync(process.execPath, ["dist/cli.js", ...args, "--quiet", "--output", folder], { stdio: "inherit" });
    return (performance.now() - start) / 1000;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
