// Clients that stall while they send or read.
import { afterEach, expect, test, vi } from "vitest";
import { noisePdf } from "../support/documents.ts";
import { bytesOf, expectProblem, heldBody, PDF, service, sleep } from "./helpers.ts";

const MIB = 1 << 20;

afterEach(() => vi.useRealTimers());

/** Declares 24 MiB, sends `sent` bytes, and then one byte every `every` ms or nothing. */
function stalledUpload(post, path, sent, every) {
  const trickle = (own) => sleep(every).then(() => own.enqueue(new Uint8Array(1))).catch(() => {});
  const { body, controller, taken } = heldBody(new Uint8Array(sent), every && trickle);
  const response = post(path, body, { "Content-Length": `${24 * MIB}` });
  return { response, taken, leave: () => (controller.error(new Error("gone")), response) };
}

test.each(["/v1/render", "/v1/documents"])(
  "uploads to %s that declare much and send little hold little",
  async (path) => {
    const { post } = service({ limits: { inFlightWaitMs: 0 } });
    const stalled = Array.from({ length: 12 }, () => stalledUpload(post, path, 49_000));
    await Promise.all(stalled.map(({ taken }) => taken));
    expect((await post("/v1/render", PDF, { "Content-Length": `${PDF.length}` })).status).toBe(200);
    for (const { leave } of stalled) await expectProblem(leave(), 400, "invalid-argument", /cut off/);
  },
);

test.each(["/v1/render", "/v1/documents"])("an idle upload to %s is ended, and leaves nothing", async (path) => {
  const limits = { inFlightBytes: 24 * MIB, inFlightWaitMs: 0 };
  const { post, keys } = service({ limits: { ...limits, idleMs: 100 } });
  await expectProblem(stalledUpload(post, path, 13 * MIB).response, 408, "idle", /idleMs/);
  // Memory is counted for the isolate, and this request is not to be hurried.
  expect([await keys(), (await service({ limits }).post("/v1/render", PDF)).status]).toEqual([[], 200]);
});

test("an upload that trickles keeps its memory until another request needs it", async () => {
  const limits = { inFlightBytes: 24 * MIB, inFlightWaitMs: 30_000 }, { post } = service({ limits });
  const slow = stalledUpload(post, "/v1/render", 13 * MIB, 100);
  await slow.taken;
  expect((await post("/v1/render", PDF)).status).toBe(200);
  await expectProblem(slow.response, 408, "idle", /too slow/);
});

test("a stalled upload's memory is counted for as long as the request lives", async () => {
  const { post } = service({ limits: { idleMs: 600_000, inFlightBytes: 24 * MIB, inFlightWaitMs: 0 } });
  const stalled = stalledUpload(post, "/v1/render", 13 * MIB);
  await stalled.taken;
  vi.setSystemTime(Date.now() + 120_000);
  // Timers fire in order, so the lease has been renewed by the end of this one.
  await sleep(600);
  await expectProblem(post("/v1/render", PDF), 503, "busy");
  await stalled.leave();
});

test("uploads that do not fit together take turns", async () => {
  const { post } = service({ limits: { inFlightBytes: 3 * MIB, inFlightWaitMs: 30_000 } }), file = noisePdf(800);
  const send = (page, at = 0) => {
    const pull = (body) =>
      sleep(1).then(() => at < file.length ? body.enqueue(file.slice(at, at += 100_000)) : body.close());
    return post(`/v1/render?width=${page}`, new ReadableStream({ pull }), { "Content-Length": `${file.length}` });
  };
  expect((await Promise.all([send(10), send(20), send(30)])).map(({ status }) => status)).toEqual([200, 200, 200]);
});

test("three paused downloads keep nobody out, and go on", async () => {
  const { get, post, store } = service({ limits: { inFlightWaitMs: 0 } });
  const path = `${await store(noisePdf(1700))}/pages/1/image?width=1700`, paused = [];
  for (let i = 0; i < 3; i++) paused.push(await get(path));
  expect((await post("/v1/render", PDF)).status).toBe(200);
  for (const response of paused) {
    expect(String.fromCharCode(...(await bytesOf(response)).subarray(-8, -4))).toBe("IEND");
  }
});

test("an image's memory is counted until it is read, and an idle download is broken off", async () => {
  const { get, post, store, logs } = service({ limits: { idleMs: 1500, inFlightBytes: MIB, inFlightWaitMs: 0 } });
  const path = `${await store(noisePdf(700))}/pages/1/image?width=700`;
  for (const cache of ["miss", "hit"]) {
    const paused = await get(path);
    expect(paused.headers.get("X-Cache")).toBe(cache);
    await expectProblem(post("/v1/render", PDF), 503, "busy");
    await expect.poll(() => logs.at(-1), { timeout: 20_000 }).toMatchObject({ late: true, code: "idle" });
    await expect(paused.body.getReader().read()).rejects.toThrow(/idle/);
    expect((await post("/v1/render", PDF)).status).toBe(200);
  }
});
