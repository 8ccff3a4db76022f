// Rendering a whole document into the cache, through a queue. A run's progress is the names of empty objects under
// renders/RUN/ in the document's folder: `pages/COUNT`, then `done/FIRST-LAST` for each job and `failed/PAGE`. A job's
// last attempt starts with `last/FIRST-LAST-TIME`, since the platform may end it without a word. A job that is delivered twice writes the same images and the same names again.
import { z } from "@hono/zod-openapi";
import type { Scope } from "../admission/request-scope.ts";
import { randomId } from "../bytes.ts";
import { type Input, pageOf } from "../http/inputs/input.ts";
import { calling, invalid, notFound, Problem, problemOf } from "../http/problem.ts";
import { type AheadProgress, AheadQuery } from "../http/schemas.ts";
import { ID_PATTERN, Store, type StoredDocument } from "../storage/document-store.ts";
import { fillCache } from "./image-cache.ts";
import { type Picture, thumbnailPicture, tilePicture } from "./image-requests.ts";
import { gridOf } from "./tile-grid.ts";

const PAGES_PER_JOB = { thumbnails: 5, tiles: 1 };
/** Queues takes at most this many messages in one call. */
const BATCH = 100;
/** So that sending, listing and deleting stay far inside one request's calls to its bindings. */
const MOST_JOBS = 10_000;
/** No more than the queue's `max_retries` and one. */
const ATTEMPTS = 4;
/** The platform ends a consumer after 15 minutes. */
const LONGEST_JOB_MS = 15 * 60_000;

export const Job = z.object({
  version: z.literal(1),
  id: z.string().regex(ID_PATTERN),
  run: z.string().regex(ID_PATTERN),
  first: z.int().min(1),
  last: z.int().min(1),
  images: AheadQuery,
});
export type Job = z.infer<typeof Job>;

export async function startRun(stored: StoredDocument, images: Job["images"], scope: Scope): Promise<AheadProgress> {
  const { queue, cache } = scope.options, { id } = stored;
  if (!queue || !cache) throw new Problem("not-available", "Rendering ahead needs a queue and a cache");
  if (stored.secret) throw invalid("What a password unlocks is never cached, so it cannot be rendered ahead");
  const { pageCount } = await stored.open(), run = randomId(), step = PAGES_PER_JOB[images.kind];
  if (pageCount > MOST_JOBS * step) {
    throw new Problem(
      "limit-exceeded",
      `At most ${MOST_JOBS * step} pages can have their ${images.kind} rendered ahead`,
    );
  }
  await new Store(scope).note(id, `renders/${run}/pages/${pageCount}`);
  const messages: { body: Job }[] = [];
  for (let first = 1; first <= pageCount; first += step) {
    messages.push({ body: { version: 1, id, run, first, last: Math.min(pageCount, first + step - 1), images } });
  }
  while (messages.length) await calling("queue", () => queue.sendBatch(messages.splice(0, BATCH)));
  return { id: run, status: pageCount ? "running" : "done", total: pageCount, done: 0, failed: [] };
}

export async function progressOf(id: string, run: string, scope: Scope): Promise<AheadProgress> {
  const store = new Store(scope);
  await store.find(id);
  const names = ID_PATTERN.test(run) ? await store.list(id, `renders/${run}/`) : [];
  const numbers = (folder: string) =>
    names.filter((name) => name.startsWith(folder)).map((name) => name.slice(folder.length).split("-").map(Number));
  const total = numbers("pages/")[0]?.[0];
  if (total === undefined) throw notFound("There is no such run");
  const finished = new Set(numbers("done/").flatMap(pagesOf));
  const lost = numbers("last/").filter(([, , time]) => time + LONGEST_JOB_MS <= Date.now()).flatMap(pagesOf)
    .filter((page) => !finished.has(page));
  const done = new Set([...finished, ...lost]).size;
  const failed = [...new Set([...numbers("failed/").flat(), ...lost])].sort((a, b) => a - b);
  return { id: run, status: done < total ? "running" : "done", total, done, failed };
}

const pagesOf = ([first, last]: number[]): number[] => Array.from({ length: last - first + 1 }, (_, i) => first + i);

/** Throws if trying again could help, unless this is the last attempt. `attempt` counts from 1. */
export async function runJob(job: Job, attempt: number, scope: Scope): Promise<void> {
  const { id, run, first, last } = job, store = new Store(scope), stored = await store.find(id);
  if (attempt > ATTEMPTS) {
    // The last attempt never came to its end, and neither would this one. The time 0 says that it is over.
    await store.note(id, `renders/${run}/last/${first}-${last}-0`);
    throw new Problem("limit-exceeded", `The job did not come to its end in ${ATTEMPTS} attempts`);
  }
  const isLastAttempt = attempt === ATTEMPTS;
  if (isLastAttempt) await store.note(id, `renders/${run}/last/${first}-${last}-${Date.now()}`);
  for (let page = first; page <= last; page++) {
    try {
      for (const picture of await picturesOf(stored, page, job.images)) await fillCache(stored, picture, scope);
    } catch (error) {
      const { code } = problemOf(error);
      if (!isLastAttempt && ["io", "busy", "internal"].includes(code)) throw error;
      scope.fail(error);
      await store.note(id, `renders/${run}/failed/${page}`);
    }
  }
  await store.note(id, `renders/${run}/done/${first}-${last}`);
}

async function picturesOf(input: Input, number: number, images: Job["images"]): Promise<Picture[]> {
  if (images.kind === "thumbnails") return [thumbnailPicture(number, images)];
  const page = await pageOf(await input.open(), number), pictures: Picture[] = [];
  for (let z = 0; z <= images.maxZoom; z++) {
    const { columns, rows } = gridOf(page, z);
    for (let i = 0; i < columns * rows; i++) {
      pictures.push(tilePicture(number, z, i % columns, Math.floor(i / columns), images));
    }
  }
  return pictures;
}
