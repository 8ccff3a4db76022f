// `?url=`, against a function that stands in for `fetch`. No request leaves the test.
import { expect, test } from "vitest";
import { grayOfPage, pagesPdf } from "../support/documents.ts";
import { expectProblem, inPieces, PDF, pixelsOf, service } from "./helpers.ts";

const ORIGIN = "https://files.test";

function remote(answer, options = {}) {
  const asked = [];
  const fetch = (url, init) => (asked.push(url), Promise.resolve(answer(url, init)));
  const { get } = service({ allowedOrigins: [`${ORIGIN}/`], fetch, ...options });
  return {
    asked,
    ask: (route = "render?", url = `${ORIGIN}/a.pdf`) => get(`/v1/${route}&url=${encodeURIComponent(url)}`),
  };
}

const serving = (state) => (_, { headers }) => {
  const { file, etag, ranges } = state, tag = etag ? { ETag: etag } : {};
  if (!ranges) return new Response(file, { headers: tag });
  const [from, to] = headers.get("Range").match(/\d+/g).map(Number), part = file.subarray(from, to + 1);
  state.sent = (state.sent ?? 0) + part.length;
  return new Response(part, {
    status: 206,
    headers: { ...tag, "Content-Range": `bytes ${from}-${from + part.length - 1}/${file.length}` },
  });
};

test("no origin is allowed by default", async () => {
  const { ask, asked } = remote(() => new Response(PDF), { allowedOrigins: undefined });
  await expectProblem(ask(), 403, "origin-not-allowed");
  expect(asked).toEqual([]);
});

test.each([
  ["http://files.test/a.pdf", 403],
  ["https://files.test:8443/a.pdf", 403],
  ["https://files.test.other.test/a.pdf", 403],
  ["https://files.test@other.test/a.pdf", 400],
  ["blob:https://files.test/a", 400],
])("%s is not fetched, directly or through a redirect", async (url, status) => {
  const { ask, asked } = remote((_, { redirect }) =>
    redirect === "manual" && new Response(null, { status: 302, headers: { Location: url } })
  );
  expect([(await ask("render?", url)).status, (await ask("extract?")).status]).toEqual([status, status]);
  expect(asked).toEqual([`${ORIGIN}/a.pdf`]);
});

test("a redirect inside the list is followed, but not for ever", async () => {
  const moved = () => new Response(null, { status: 301, headers: { Location: "/b.pdf" } });
  const { ask } = remote((url) => url.endsWith("b.pdf") ? new Response(PDF) : moved());
  expect(await (await ask("extract?pages=3")).text()).toContain("Page 3");
  await expectProblem(remote(moved).ask(), 502, "io", /redirects/);
});

test.each([
  ["a strong ETag", true, '"1"', '"2"'],
  ["a weak ETag that stays", true, 'W/"1"', 'W/"1"'],
  ["no ETag and no ranges", false],
])("a change is noticed with %s", async (_, ranges, etag, later) => {
  const state = { file: pagesPdf(2, 300), ranges, etag }, { ask } = remote(serving(state));
  const look = async () => {
    const response = await ask();
    return [response.headers.get("X-Cache"), (await pixelsOf(response)).at(175, 75)[0]];
  };
  expect([await look(), await look()]).toEqual([["miss", 1], ["hit", 1]]);
  Object.assign(state, { file: state.file.map((byte) => byte === 1 ? 77 : byte), etag: later });
  expect(await look()).toEqual(["miss", 77]);
});

test("a file with a strong ETag is read by range, and may be larger than a body", async () => {
  const state = { file: pagesPdf(50, 300), ranges: true, etag: '"1"' }, limits = { inputBytes: 1e6 };
  expect((await pixelsOf(remote(serving(state), { limits }).ask("render?page=30"))).at(175, 75)[0]).toBe(
    grayOfPage(30),
  );
  expect(state.sent).toBeLessThan(500_000);
  await expectProblem(
    remote(serving(state), { limits: { documentBytes: 1e6 } }).ask(),
    413,
    "limit-exceeded",
    /documentBytes/,
  );
  await expectProblem(remote(serving({ ...state, etag: "" }), { limits }).ask(), 413, "limit-exceeded", /inputBytes/);
  await expectProblem(remote(() => new Response(inPieces(state.file, 1e5)), { limits }).ask(), 413, "limit-exceeded");
});

test.each([true, false])("a part that is sent with 200, Content-Range %s, is not taken for the file", async (says) => {
  const state = { file: pagesPdf(9, 300), ranges: true, etag: '"1"' };
  const { ask } = remote((url, init) => {
    if (!init.headers.has("Range")) return new Response(state.file, { headers: { ETag: state.etag } });
    const { body, headers } = serving(state)(url, init);
    return new Response(body, { headers: says ? headers : { ETag: state.etag } });
  });
  expect((await pixelsOf(ask("render?page=9"))).at(175, 75)[0]).toBe(grayOfPage(9));
});

test("a redirect to a fresh presigned URL is followed once a request, and hits the cache", async () => {
  const state = { file: pagesPdf(9, 300), ranges: true, etag: '"1"' };
  let signed = 0;
  const { ask, asked } = remote((url, init) =>
    url.includes("?")
      ? serving(state)(url, init)
      : new Response(null, { status: 302, headers: { Location: `/object?signature=${++signed}` } })
  );
  const cacheOf = async () => (await ask("render?page=5")).headers.get("X-Cache");
  expect([await cacheOf(), await cacheOf(), signed]).toEqual(["miss", "hit", 2]);
  expect(asked.filter((url) => url.endsWith("signature=1")).length).toBeGreaterThan(1);
  // Another file, chosen by the query, with the same tag and size.
  state.file = state.file.map((byte) => byte === 1 ? 77 : byte);
  expect(await cacheOf()).toBe("miss");
});

test("a passing 503 neither fails the request nor stands for the file's tag", async () => {
  const state = { file: pagesPdf(9, 300), ranges: true, etag: '"1"' };
  const { ask, asked } = remote(
    (url, init) =>
      asked.length === 1
        ? new Response("", { status: 503, headers: { "Retry-After": "0" } })
        : serving(state)(url, init),
    { limits: { inputBytes: 500_000 } },
  );
  expect((await ask()).status).toBe(200);
});

test("a source that fails or stalls is named", async () => {
  await expectProblem(remote(() => new Response("", { status: 404 })).ask(), 502, "io", /404/);
  await expectProblem(
    remote(() => new Response(new ReadableStream()), { limits: { fetchMs: 50 } }).ask(),
    504,
    "timeout",
  );
});
