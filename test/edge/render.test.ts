import { env } from "cloudflare:workers";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { LOCKED, noisePdf, pagesPdf, PASSWORD } from "../support/documents.ts";
import { onePage } from "../support/pdf.ts";
import {
  altered,
  bytesOf,
  expectProblem,
  failing,
  heldBody,
  inPieces,
  PDF,
  pixelsOf,
  RED,
  service,
  WHITE,
} from "./helpers.ts";

test("a posted page comes back as a PNG, and then from KV", async () => {
  const { post, options } = service(), first = await post("/v1/render?page=2&width=400", PDF);
  expect(Object.fromEntries(first.headers)).toMatchObject({
    "content-type": "image/png",
    "x-cache": "miss",
    "cache-control": "private, max-age=3600",
    "server-timing": expect.stringMatching(/render;dur=\d+/),
  });
  const { size, at } = await pixelsOf(first.clone());
  expect([size, at(50, 50), at(200, 50), at(350, 150)]).toEqual([[400, 200], RED, WHITE, [2, 2, 2]]);

  // Another app shares nothing with the first but KV.
  const second = await service(options).post("/v1/render?width=400&page=2", PDF);
  expect([second.headers.get("X-Cache"), second.headers.get("ETag")]).toEqual(["hit", first.headers.get("ETag")]);
  expect(await bytesOf(second)).toEqual(await bytesOf(first));
});

test("another file, page, option or cache version is another image", async () => {
  const { post } = service();
  const queries = [
    "",
    "page=2",
    "dpi=36",
    "width=100",
    "height=100",
    "format=jpeg",
    "format=jpeg&quality=20",
    "rotate=90",
    "color=gray",
  ];
  const answers = [await post("/v1/render", pagesPdf(4)), await service().post("/v1/render", PDF)];
  for (const query of queries) answers.push(await post(`/v1/render?${query}`, PDF));
  expect(answers.map(({ headers }) => headers.get("X-Cache"))).toEqual(answers.map(() => "miss"));
  expect(new Set(answers.map(({ headers }) => headers.get("ETag"))).size).toBe(answers.length);
});

test("a JPEG", async () => {
  const response = await service().post("/v1/render?format=jpeg", PDF);
  expect([response.headers.get("Content-Type"), ...(await bytesOf(response)).subarray(0, 2)]).toEqual([
    "image/jpeg",
    0xff,
    0xd8,
  ]);
});

describe("a form", () => {
  test("gives its field `file`", async () => {
    const form = new FormData();
    form.append("other", new Blob(["x"]), "file");
    form.append("file", new Blob([PDF]), "a.pdf");
    expect((await pixelsOf(service().post("/v1/render", form))).at(5, 5)).toEqual(RED);
  });

  test("gives the same bytes however it is cut into pieces", async () => {
    const { post } = service(), file = onePage("% \r\n--edg\r\n-\r\n\r\n0 0 9 9 re f");
    const head = 'preamble\r\n--edge\r\nContent-Disposition: form-data; name="file"\r\n\r\n';
    const body = await bytesOf(new Response(new Blob([head, file, "\r\n--edge--\r\n"])));
    const etag = (await post("/v1/render", file)).headers.get("ETag");
    const property = fc.asyncProperty(fc.integer({ min: 1, max: 90 }), async (size) => {
      const response = await post("/v1/render", inPieces(body, size), {
        "Content-Type": 'multipart/form-data; boundary="edge"',
      });
      expect(response.headers.get("ETag")).toBe(etag);
    });
    await fc.assert(property, { seed: 1, numRuns: 25 });
  });

  test.each([
    ["; boundary=b", '--b\r\nContent-Disposition: form-data; name="a"; filename="file"\r\n\r\nx\r\n--b--', /no field/],
    ["; boundary=b", '--b\r\nContent-Disposition: form-data; name="file"\r\n\r\n%PDF-', /cut off/],
    ["", "x", /boundary/],
  ])("that is wrong is refused: %s %j", async (parameters, body, detail) => {
    const response = service().post("/v1/render", body, { "Content-Type": `multipart/form-data${parameters}` });
    await expectProblem(response, 400, "invalid-argument", detail);
  });
});

test.each([
  ["no body", "", undefined, 400, "invalid-argument", /empty/],
  ["no PDF", "", "<!DOCTYPE html><html></html>", 415, "not-pdf", /not a PDF/],
  ["only a header", "", "%PDF-1.7\n", 422, "damaged", /./],
  ["no such page", "page=4", PDF, 400, "invalid-argument", /page 4/],
  ["a word for a number", "width=wide", PDF, 400, "invalid-argument", /`width`/],
  ["two sizes", "width=9&dpi=9", PDF, 400, "invalid-argument", /only one/],
  ["an unknown format", "format=gif", PDF, 400, "invalid-argument", /`format`/],
  ["too many pixels", "width=100000", PDF, 422, "limit-exceeded", /renderPixels/],
  ["no password", "", LOCKED, 403, "password-required", /password/],
  ["a password in the URL", "password=owner", LOCKED, 400, "invalid-argument", /X-PDF-Password/],
])("%s", async (_, query, body, ...problem) => {
  await expectProblem(service().post(`/v1/render?${query}`, body), ...problem);
});

test("a limit on the file's size is 413, declared or not, and any other is 422", async () => {
  const { post } = service({ limits: { inputBytes: PDF.length - 1 } });
  await expectProblem(
    post("/v1/render", PDF, { "Content-Length": `${PDF.length}` }),
    413,
    "limit-exceeded",
    /inputBytes/,
  );
  await expectProblem(post("/v1/extract", inPieces(PDF, 100)), 413, "limit-exceeded", /inputBytes/);
  await expectProblem(service({ limits: { work: 1000 } }).post("/v1/render", PDF), 422, "limit-exceeded", /work/);
});

test("what a password unlocks is neither cached nor given to a request without it", async () => {
  const touched = [], note = (real, ...args) => (touched.push(args[0]), real(...args));
  const { post } = service({ cache: altered(env.CACHE, { get: note, put: note }) });
  const response = await post("/v1/render", LOCKED, { "X-PDF-Password": encodeURIComponent(PASSWORD) });
  expect(response.headers.get("Cache-Control")).toBe("private, no-store");
  expect([(await pixelsOf(response)).at(5, 5), touched]).toEqual([[0, 0, 0], []]);
  await expectProblem(post("/v1/render", LOCKED), 403, "password-required");
  await expectProblem(post("/v1/render", LOCKED, { "X-PDF-Password": "100%" }), 403, "wrong-password");
});

/** A value that starts as a PNG, and then does `end`. */
const cutShort = (end) =>
  new ReadableStream({ start: (stream) => stream.enqueue(Uint8Array.of(0x89, 0x50, 0x4e, 0x47)), pull: end });

test("a failed write to KV is logged", async () => {
  const { post, logs } = service({ cache: altered(env.CACHE, { put: failing }) });
  expect((await post("/v1/render", PDF)).status).toBe(200);
  expect(logs.filter(({ late }) => late)).toMatchObject([{
    path: "/v1/render",
    faults: [expect.stringMatching(/429/)],
  }]);
});

test.each([
  ["absent", undefined],
  ["failing", { get: failing, put: failing }],
  ["refusing writes", altered(env.CACHE, { put: failing })],
  ["breaking off", { get: () => Promise.resolve(cutShort((stream) => stream.error(new Error("lost")))), put: failing }],
  ["cut short", { get: () => Promise.resolve(cutShort((stream) => stream.close())), put: failing }],
  ["stalling", { get: () => Promise.resolve(cutShort(() => new Promise(() => {}))), put: failing }],
  ["silent", { get: () => new Promise(() => {}), put: failing }],
])("with KV %s the image is right", async (_, cache) => {
  const response = await service({ cache }).post("/v1/render", PDF);
  expect([response.headers.get("X-Cache"), (await pixelsOf(response)).at(5, 5)]).toEqual(["miss", RED]);
});

test("an image too large to hold is streamed whole to each who asks, and not cached", async () => {
  const file = noisePdf(1700), written = [];
  const { get, store } = service({ cache: altered(env.CACHE, { put: (_, key) => written.push(key) }) });
  const path = `${await store(file)}/pages/1/image?width=1700`;
  for (const png of await Promise.all([bytesOf(get(path)), bytesOf(get(path))])) {
    expect([png.length > 3 * 1700 ** 2, String.fromCharCode(...png.subarray(-8, -4))]).toEqual([true, "IEND"]);
  }
  expect(written).toEqual([]);
});

describe("over the memory cap", () => {
  /** A request whose body's last byte arrives only on `finish`. */
  function slowUpload(post) {
    const { body, controller, taken } = heldBody(PDF.slice(0, -1));
    const response = post("/v1/render", body, { "Content-Length": `${PDF.length}` });
    const finish = () => (controller.enqueue(PDF.slice(-1)), controller.close());
    return { response, taken, finish, abort: () => controller.error(new Error("gone")) };
  }
  const headers = { "Content-Length": `${PDF.length}` }, inFlightBytes = PDF.length + 1;

  test.each(["finish", "abort"])("the answer is 503 until the other upload comes to its %s", async (end) => {
    const { post } = service({ limits: { inFlightBytes, inFlightWaitMs: 20 } }), slow = slowUpload(post);
    await slow.taken;
    const refused = await post("/v1/render", PDF, headers);
    expect(refused.headers.get("Retry-After")).toBe("1");
    await expectProblem(refused, 503, "busy");
    await slow[end]();
    expect((await slow.response).status).toBe(end === "finish" ? 200 : 400);
    expect((await post("/v1/render", PDF, headers)).status).toBe(200);
  });

  test("requests that can wait take turns", async () => {
    const { post } = service({ limits: { inFlightBytes, inFlightWaitMs: 30_000 } });
    const answers = await Promise.all([1, 2, 3].map((page) => post(`/v1/render?page=${page}`, PDF, headers)));
    expect(answers.map(({ status }) => status)).toEqual([200, 200, 200]);
  });
});
