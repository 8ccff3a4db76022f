// What the writing benchmarks share: a tally of checks, and the files of a folder.
import { readdirSync } from "node:fs";

/** Two renderings' samples differ if they are more than this many levels apart. */
export const TOLERANCE = 32;

const tally = new Map<string, [number, number]>();

/** Counts one check of one file, and prints its problem if it has one. */
export function record(check: string, file: string, problem: string | false | undefined): void {
  const [passed, all] = tally.get(check) ?? [0, 0];
  tally.set(check, [passed + (problem ? 0 : 1), all + 1]);
  if (problem) console.log(`${check}: ${file}: ${problem}`);
}

export function printTally(): void {
  for (const [check, [passed, all]] of tally) {
    console.log(`${check}: ${passed} of ${all} (${(100 * passed / all).toFixed(1)}%)`);
  }
}

export const pdfsIn = (folder: string, pattern: string): string[] =>
  readdirSync(folder).filter((name) => name.endsWith(".pdf") && new RegExp(pattern).test(name));
