import { startJob } from "../../base/context.ts";
import type { DocumentCore } from "./document-core.ts";
import type { JobOptions } from "./options.ts";
import { type PageCore, pageOf } from "./page-core.ts";

/** Runs `work` on every page, each as a step of its own. A page that is missing from the file is skipped. */
export async function eachPage<T>(core: DocumentCore, work: (page: PageCore) => T, options?: JobOptions): Promise<T[]> {
  const { context } = core, total = core.tree.count, results: T[] = [];
  await core.run(() => pageNumbers(core), options);
  let job = startJob(options);
  for (let number = 1; number <= total; number++) {
    job = context.turnPage(job, number);
    const step = () => context.attempt("damaged-object", "A page is skipped", () => [work(pageOf(core, number))]);
    results.push(...await context.run(step, job) ?? []);
    options?.onProgress?.({ done: number, total });
    if (number % PAGES_A_BREATH === 0) await context.breathe(job);
  }
  return results;
}

const PAGES_A_BREATH = 16;
const ENTRY_BYTES = 48;

/** Each page's number, by its object number. */
export function pageNumbers({ context, tree }: DocumentCore): ReadonlyMap<number | undefined, number> {
  const known = context.cache.get<Map<number, number>>(pageNumbers);
  if (known) return known;
  const numbers = new Map([...tree.indices()].map(([object, index]) => [object, index + 1]));
  return context.cache.set(pageNumbers, numbers, numbers.size * ENTRY_BYTES);
}
