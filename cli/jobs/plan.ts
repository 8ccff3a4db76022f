// How a command's inputs are cut into parts, and whether there is enough to do for several threads.
import { stat } from "node:fs/promises";
import { availableParallelism } from "node:os";
import { openPdf } from "../../mod.ts";
import { selectPages } from "../../src/export/page-selection.ts";
import type { Invocation } from "../arguments.ts";
import { type Input, sourceOf } from "../inputs.ts";
import type { Part } from "./part.ts";

/** Pages in a part. */
const RENDERED_PAGES = 4, READ_PAGES = 64;
/** Work is counted in pages rendered. */
const READING_WORK = 1 / 30, FILE_WORK = 1 / 10;
/** Each thread loads and optimizes the code for itself, which takes about as long as this much work. */
const WORK_PER_THREAD = 100;

export interface PlannedPart {
  readonly part: Part;
  readonly work: number;
  readonly isLast: boolean;
  /** Of the input's selected pages: how many come before it, and how many there are. Undefined for a whole input. */
  readonly progress?: { done: number; total: number };
}

export interface Plan {
  readonly threads: number;
  readonly parts: AsyncIterable<PlannedPart>;
}

/** Undefined if the main thread is to do it all. */
export async function planOf(invocation: Invocation, inputs: Input[]): Promise<Plan | undefined> {
  const { jobs } = invocation.values, most = jobs === undefined ? availableParallelism() : Number(jobs);
  if (most < 2 || !await areFiles(inputs)) return undefined;
  const rest = partsOf(invocation, inputs), first: PlannedPart[] = [];
  let threads = 0;
  for (let next, work = 0; threads < most && !(next = await rest.next()).done;) {
    first.push(next.value);
    work += next.value.work;
    threads = jobs === undefined ? Math.min(most, first.length, Math.floor(work / WORK_PER_THREAD)) : first.length;
  }
  async function* parts() {
    yield* first;
    yield* rest;
  }
  return threads < 2 ? undefined : { threads, parts: parts() };
}

/** Standard input and pipes can be read only once. */
async function areFiles(inputs: Input[]): Promise<boolean> {
  for (const { path } of inputs) {
    const found = path === "-" ? undefined : await stat(path).catch(() => undefined);
    if (path === "-" || found && !found.isFile() && !found.isDirectory()) return false;
  }
  return true;
}

/** Exports other than plain text carry state from page to page, and so does giving each image once. */
async function* partsOf(invocation: Invocation, inputs: Input[]): AsyncGenerator<PlannedPart, void> {
  const { command, values } = invocation;
  const size = command === "render" ? RENDERED_PAGES : command === "text" && values.format === "text" ? READ_PAGES : 0;
  for (const [index, input] of inputs.entries()) {
    const numbers = await pagesOf(invocation, input), total = numbers.length;
    const workOf = (pages: number) => pages * (command === "text" ? READING_WORK : 1);
    if (!size || !total) yield { part: { ...input, index }, work: FILE_WORK + workOf(total), isLast: true };
    for (let done = 0; size && done < total; done += size) {
      const pages = numbers.slice(done, done + size), work = (done ? 0 : FILE_WORK) + workOf(pages.length);
      const part = { ...input, index, pages: pages.join() };
      yield { part, work, isLast: done + size >= total, progress: { done, total } };
    }
  }
}

/** None if that cannot be told. The input is then one part, which meets the same fault and reports it. */
async function pagesOf({ values: { password }, limits }: Invocation, input: Input): Promise<number[]> {
  try {
    const doc = await openPdf(await sourceOf(input), { password, limits }), { pageCount } = doc;
    doc.close();
    return selectPages(input.pages, pageCount);
  } catch {
    return [];
  }
}
