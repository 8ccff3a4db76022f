import { createExecutionContext, createMessageBatch, getQueueResult } from "cloudflare:test";
import { env, exports } from "cloudflare:workers";
import { expect, test, vi } from "vitest";
import { createConsumer } from "../../edge/mod.ts";
import { LOCKED, pagesPdf } from "../support/documents.ts";
import { altered, expectProblem, failing, jsonOf, service } from "./helpers.ts";

test.each([
  ["kind=thumbnails", ["1/thumbnail", "12/thumbnail"], "1/thumbnail?format=jpeg"],
  ["kind=tiles&format=jpeg", ["1/tiles/0/0/0?format=jpeg", "12/tiles/1/1/0?format=jpeg"], "1/tiles/2/0/0?format=jpeg"],
])("the Worker's own queue renders %s", async (query, rendered, other) => {
  const ask = (path, init) => exports.default.fetch(new URL(path, "http://localhost"), init);
  const doc = (await ask("/v1/documents", { method: "POST", body: pagesPdf(12) })).headers.get("Location");
  const started = await ask(`${doc}/renders?${query}`, { method: "POST" });
  expect([started.status, await started.json()]).toMatchObject([202, { status: "running", total: 12, done: 0 }]);
  await expect.poll(() => jsonOf(ask(started.headers.get("Location"))), { timeout: 40_000, interval: 200 })
    .toMatchObject({ status: "done", done: 12, failed: [] });
  const cacheOf = async (path) => (await ask(`${doc}/pages/${path}`)).headers.get("X-Cache");
  expect(await Promise.all([...rendered, other].map(cacheOf))).toEqual(["hit", "hit", "miss"]);
});

/** A run whose jobs the test delivers itself. */
async function heldRun(pages = 7) {
  const batches = [], app = service({ queue: { sendBatch: (messages) => batches.push(messages) } });
  const doc = await app.store(pagesPdf(pages)), run = (await app.post(`${doc}/renders`)).headers.get("Location");
  async function deliver(body, { attempts = 1, ...options } = {}) {
    const batch = createMessageBatch("jobs", [{ id: "job", timestamp: new Date(), attempts, body }]);
    await createConsumer({ ...app.options, ...options })(batch, env);
    return (await getQueueResult(batch, createExecutionContext())).explicitAcks.length ? "ack" : "retry";
  }
  return {
    ...app,
    doc,
    run,
    batches,
    jobs: batches.flat().map(({ body }) => body),
    deliver,
    progress: () => jsonOf(app.get(run)),
  };
}

test("jobs are small, and sent within the limits of Queues", async () => {
  const { batches, jobs } = await heldRun(1003);
  expect(batches.map(({ length }) => length)).toEqual([100, 100, 1]);
  expect(JSON.stringify(jobs.at(-1)).length).toBeLessThan(300);
});

test("a job that is delivered twice counts once", async () => {
  const { jobs, deliver, progress } = await heldRun();
  expect([await deliver(jobs[1]), await deliver(jobs[1])]).toEqual(["ack", "ack"]);
  expect(await progress()).toMatchObject({ status: "running", total: 7, done: 2 });
});

test("a job whose cache fails is retried, and in the end its pages are reported", async () => {
  const { jobs, deliver, progress } = await heldRun(), cache = altered(env.CACHE, { put: failing });
  expect([await deliver(jobs[1], { cache }), (await progress()).done]).toEqual(["retry", 0]);
  expect([await deliver(jobs[0]), await deliver(jobs[1], { cache, attempts: 4 })]).toEqual(["ack", "ack"]);
  expect(await progress()).toMatchObject({ status: "done", done: 7, failed: [6, 7] });
});

test("a job that is killed at every attempt is given up, and its run ends", async () => {
  const { jobs, deliver, progress } = await heldRun(), put = vi.fn();
  expect([await deliver(jobs[0]), await deliver(jobs[1], { cache: { put }, attempts: 5 })]).toEqual(["ack", "ack"]);
  expect(put).not.toHaveBeenCalled();
  // One that did end, and is merely delivered again, has not failed.
  await deliver(jobs[0], { attempts: 5 });
  expect(await progress()).toMatchObject({ status: "done", done: 7, failed: [6, 7] });
});

test("a run ends even if the queue delivers nothing after a killed last attempt", async () => {
  const { jobs, deliver, progress } = await heldRun(2),
    reached = Promise.withResolvers(),
    end = Promise.withResolvers();
  const delivered = deliver(jobs[0], { attempts: 4, cache: { put: () => (reached.resolve(), end.promise) } });
  await reached.promise;
  expect((await progress()).status).toBe("running");
  vi.setSystemTime(Date.now() + 15 * 60_000);
  expect(await progress().finally(() => vi.useRealTimers())).toMatchObject({ status: "done", failed: [1, 2] });
  end.resolve();
  await delivered;
});

test("a page over a limit is reported and not retried", async () => {
  const { jobs, deliver, progress } = await heldRun(1);
  expect(await deliver(jobs[0], { limits: { renderPixels: 9 } })).toBe("ack");
  expect(await progress()).toMatchObject({ status: "done", failed: [1] });
});

test("a document that is removed during a job, or before it, leaves nothing", async () => {
  const { jobs, deliver, get, doc, run, keys } = await heldRun();
  const cache = altered(env.CACHE, { put: () => get(doc, { method: "DELETE" }) });
  expect([await deliver(jobs[0], { cache }), await deliver(jobs[1]), await keys()]).toEqual(["ack", "ack", []]);
  await expectProblem(get(run), 404, "not-found");
});

test("what cannot be rendered ahead says why", async () => {
  const { post, get, store, doc, deliver, options } = await heldRun(), headers = { "X-PDF-Password": "owner" };
  await expectProblem(
    post(`${await store(LOCKED, headers)}/renders`, undefined, headers),
    400,
    "invalid-argument",
    /password/,
  );
  await expectProblem(service({ ...options, queue: undefined }).post(`${doc}/renders`), 501, "not-available", /queue/);
  await expectProblem(
    service({ ...options, queue: { sendBatch: failing } }).post(`${doc}/renders`),
    502,
    "io",
    /queue/,
  );
  await expectProblem(get(`${doc}/renders/${"0".repeat(32)}`), 404, "not-found", /run/);
  expect(await deliver("no job")).toBe("ack");
});
