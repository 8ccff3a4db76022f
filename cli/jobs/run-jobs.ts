// Runs a plan's parts on several threads, and delivers what they made in the order of a single job.
import type { Invocation } from "../arguments.ts";
import { deliverText } from "../commands.ts";
import type { Input } from "../inputs.ts";
import type { Output } from "../output.ts";
import { Report } from "../report.ts";
import type { Event } from "./part.ts";
import type { Plan, PlannedPart } from "./plan.ts";
import { Pool } from "./pool.ts";

/** For each thread, the parts that may be done or under way before they are delivered. */
const PARTS_AHEAD = 4;
const PAGE_BREAK = "\f";

type Done = PlannedPart & { readonly events: Event[] };

export interface Jobs {
  readonly invocation: Invocation;
  readonly inputs: Input[];
  readonly output: Output;
  /** Does one input on this thread. */
  alone(input: Input, report: Report): Promise<void>;
}

/** Undefined, with nothing done, if no thread can be started. */
export async function runJobs(jobs: Jobs, { threads, parts }: Plan): Promise<Report[] | undefined> {
  const { invocation, inputs } = jobs, { SCRIPT } = await import("./job-thread.ts");
  if (!SCRIPT) return undefined;
  const pool = new Pool(SCRIPT, invocation, threads), total = inputs.length, isText = invocation.command === "text";
  const reports = inputs.map(({ path }, i) => new Report(path, !!invocation.values.quiet, { number: i + 1, total }));
  try {
    const text: Event[] = [];
    for await (const { part: { index }, isLast, progress, events } of inOrder(parts, pool, threads * PARTS_AHEAD)) {
      const report = reports[index];
      report.progress(progress);
      if (isText) text.push(...events);
      else await replay(events, jobs.output, report);
      if (!isLast) continue;
      report.clearProgress();
      if (isText) await joinText(jobs, inputs[index], text.splice(0), report);
    }
    return reports;
  } finally {
    await pool.close();
  }
}

async function* inOrder(parts: Plan["parts"], pool: Pool, ahead: number): AsyncGenerator<Done, void> {
  const started: Promise<Done>[] = [];
  for await (const planned of parts) {
    started.push(pool.run(planned.part).then((events) => ({ ...planned, events })));
    if (started.length >= ahead) yield started.shift()!;
  }
  yield* started;
}

async function replay(events: Event[], output: Output, report: Report): Promise<void> {
  for (const event of events) {
    if (event.kind === "failure") report.fail(event.failure);
    else if (event.kind === "result") {
      const { stem, extension, bytes, page } = event;
      await report.attempt(async () => report.outputs.push(await output.write(stem, extension, bytes)), page);
    } else {
      // Every thread that opens a file meets its damage.
      const { message, page } = event.warning;
      if (!report.warnings.some((told) => told.message === message && told.page === page)) report.warn(event.warning);
    }
  }
}

async function joinText(jobs: Jobs, input: Input, events: Event[], report: Report): Promise<void> {
  const { invocation: { values }, output } = jobs;
  // What an export has given before it fails is kept, and a record has none of that.
  if (events.some(({ kind }) => kind === "failure")) return await jobs.alone(input, report);
  await replay(events.filter(({ kind }) => kind === "warning"), output, report);
  const pieces = events.flatMap((event) => event.kind === "result" ? [PAGE_BREAK, event.bytes as BlobPart] : []).slice(
    1,
  );
  await report.attempt(() => deliverText({ input, values, output, report }, new Blob(pieces).stream()));
}
