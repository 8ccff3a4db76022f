// The benchmark: npm run bench -- FOLDER [PART...]. docs/performance.md explains the parts.
import { execFileSync, execSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import process from "node:process";
import { openPdf } from "../dist/mod.js";
import { compareFlate } from "./flate.ts";
import { compareIsolates } from "./isolate/compare.ts";
import { compareJobs } from "./jobs.ts";
import { reportGrowth, reportMemory } from "./memory.ts";
import type { TestFile } from "./report.ts";
import { compareResults, compareSpeed } from "./speed/compare.ts";
import { TASKS } from "./speed/tasks.ts";

const TIMED = [...Object.keys(TASKS), "cold"];
const PARTS = [...TIMED, "agreement", "sizes", "flate", "isolate", "jobs", "memory", "growth", "workerd"];

async function readFolder(folder: string): Promise<TestFile[]> {
  const files: TestFile[] = [];
  for (const name of readdirSync(folder).filter((name) => /\.pdf$/i.test(name)).sort()) {
    const path = join(folder, name);
    try {
      using doc = await openPdf(readFileSync(path));
      const { width, height } = await doc.page(1);
      files.push({ path, page: { width, height } });
    } catch (error) {
      console.error(`${name} is left out: ${error}`);
    }
  }
  return files;
}

function usage(problem: string): never {
  console.error(`${problem}\nUsage: npm run bench -- FOLDER [${PARTS.join(" | ")}]...`);
  process.exit(2);
}

const [given, ...chosen] = process.argv.slice(2);
// npm runs scripts from the project's root, and says where it was called from.
const folder = resolve(process.env.INIT_CWD ?? ".", given ?? usage("Name a folder of PDFs."));
if (!existsSync(folder)) usage(`There is no folder ${folder}.`);
for (const part of chosen) if (!PARTS.includes(part)) usage(`There is no part "${part}".`);
const wants = (part: string) => !chosen.length || chosen.includes(part);

const files = await readFolder(folder);
if (!files.length) usage(`${folder} holds no PDF that opens.`);
if ([...TIMED, "agreement", "sizes", "isolate"].some(wants) && !existsSync(new URL("node_modules", import.meta.url))) {
  execSync("npm install --no-audit --no-fund --no-package-lock", { cwd: import.meta.dirname, stdio: ["ignore", 2, 2] });
}
if (TIMED.some(wants)) await compareSpeed(files, TIMED.filter(wants));
if (wants("agreement")) await compareResults(files);
// MuPDF is loaded into this process, and may only just have been installed.
if (wants("sizes")) await (await import("./sizes.ts")).compareSizes(files);
if (wants("flate")) await compareFlate(files);
if (wants("isolate")) await compareIsolates(files);
if (wants("jobs")) await compareJobs(files);
if (wants("memory")) reportMemory(files);
if (wants("growth")) reportGrowth();
if (wants("workerd")) execFileSync(process.execPath, ["bench/edge/load.ts", folder], { stdio: "inherit" });
