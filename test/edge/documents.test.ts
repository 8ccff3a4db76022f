import { env } from "cloudflare:workers";
import { describe, expect, test } from "vitest";
import { grayOfPage, LOCKED, pagesPdf } from "../support/documents.ts";
import {
  altered,
  bytesOf,
  expectProblem,
  failing,
  inPieces,
  jsonOf,
  PDF,
  pixelsOf,
  RED,
  service,
  WHITE,
} from "./helpers.ts";

const LARGE = pagesPdf(3, 2000);

describe("the stored layout, which every later release must read", () => {
  test("is written so", async () => {
    const response = await service({ prefix: undefined }).post("/v1/documents", PDF),
      description = await response.json();
    expect(description).toMatchObject({ pageCount: 3, size: PDF.length, title: "Numbered pages" });
    expect(description.id).toMatch(/^[0-9a-f]{32}$/);
    expect([response.status, response.headers.get("Location")]).toEqual([
      201,
      `http://localhost/v1/documents/${description.id}`,
    ]);
    const { objects } = await env.DOCUMENTS.list({ prefix: `documents/${description.id}` });
    expect(objects.map(({ key }) => key)).toEqual([`documents/${description.id}/source.pdf`]);
    const object = await env.DOCUMENTS.get(objects[0].key);
    expect([object.customMetadata, await bytesOf(object)]).toEqual([{ format: "1" }, PDF]);
  });

  test("is read so, and a later format is named", async () => {
    const { get } = service({ prefix: undefined }), id = "0123456789abcdef0123456789abcdef";
    await env.DOCUMENTS.put(`documents/${id}/source.pdf`, PDF, { customMetadata: { format: "1" } });
    expect(await jsonOf(get(`/v1/documents/${id}`))).toMatchObject({ id, pageCount: 3 });
    await env.DOCUMENTS.put(`documents/${id}/source.pdf`, PDF, { customMetadata: { format: "2" } });
    await expectProblem(get(`/v1/documents/${id}`), 422, "unsupported", /format 1/);
  });
});

describe("an upload", () => {
  test("of several parts and no declared length is stored whole", async () => {
    const { store, keys } = service();
    await store(inPieces(LARGE, 700_001));
    const object = await env.DOCUMENTS.get((await keys())[0]);
    const digest = async (bytes) => new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
    expect([object.customMetadata, await digest(await bytesOf(object))]).toEqual([
      { format: "1" },
      await digest(LARGE),
    ]);
  });

  const cutOff = () =>
    inPieces(LARGE, 6e6).pipeThrough(
      new TransformStream({ flush: (controller) => controller.error(new Error("lost")) }),
    );
  test.each([
    ["is no PDF", {}, () => "hello", 415, "not-pdf", 0],
    ["is empty", {}, () => "", 400, "invalid-argument", 0],
    ["is locked", {}, () => LOCKED, 403, "password-required", 0],
    ["is too large", { documentBytes: 11e6 }, () => inPieces(LARGE, 1e6), 413, "limit-exceeded", 1],
    ["is cut off", {}, cutOff, 400, "invalid-argument", 1],
  ])("that %s leaves nothing", async (_, limits, body, status, code, started) => {
    const uploads = [];
    const bucket = altered(env.DOCUMENTS, {
      createMultipartUpload: async (real, ...args) => uploads[0] = await real(...args),
    });
    const { post, keys } = service({ limits, bucket });
    await expectProblem(post("/v1/documents", body()), status, code);
    expect([await keys(), uploads.length]).toEqual([[], started]);
    for (const upload of uploads) await expect(upload.uploadPart(9, "x")).rejects.toThrow(/does not exist/);
  });

  test("without a bucket, or with a failing one, says so", async () => {
    await expectProblem(service({ bucket: undefined }).post("/v1/documents", PDF), 501, "not-available", /bucket/);
    const { post, logs } = service({ bucket: altered(env.DOCUMENTS, { put: failing }) });
    await expectProblem(post("/v1/documents", PDF), 502, "io", /^The bucket failed$/);
    expect(logs[0].faults).toEqual(["Error: 429 Too Many Requests"]);
  });
});

test("a page as an image, a thumbnail, text and data", async () => {
  const { get, store } = service(), doc = await store(), page = `${doc}/pages/2`;
  expect(await jsonOf(get(page))).toMatchObject({ number: 2, width: 200, height: 100, tileSize: 512 });
  expect((await pixelsOf(get(`${page}/image?dpi=144`))).size).toEqual([400, 200]);
  expect((await pixelsOf(get(`${page}/thumbnail`))).size).toEqual([256, 128]);
  expect((await pixelsOf(get(`${page}/thumbnail?height=300`))).size).toEqual([600, 300]);
  expect((await (await get(`${doc}/extract?pages=2`)).text()).trim()).toBe("Page 2");
  expect((await jsonOf(get(`${page}/elements`))).map(({ kind }) => kind)).toEqual(["text", "path", "image"]);
  expect(await jsonOf(get(`${page}/images`))).toMatchObject([{ width: 2, height: 2 }]);
  const embedded = await pixelsOf(get(`${page}/images/0`));
  expect([embedded.size, embedded.at(0, 0)[0]]).toEqual([[2, 2], grayOfPage(2)]);
  for (
    const path of [
      `${doc}/pages/4/image`,
      `${page}/images/1`,
      `${page}/tiles/1/0/1`,
      `${page}/other`,
      "/v1/documents/x",
    ]
  ) {
    await expectProblem(get(path), 404, "not-found");
  }
});

test("a search goes on from `next`", async () => {
  const { get, store } = service(),
    doc = await store(pagesPdf(60)),
    search = `${doc}/search?q=page%205&ignoreCase=true`;
  const first = await jsonOf(get(search)), rest = await jsonOf(get(`${search}&from=${first.next}`));
  expect([...first.matches, ...rest.matches].map(({ page }) => page)).toEqual([
    5,
    50,
    51,
    52,
    53,
    54,
    55,
    56,
    57,
    58,
    59,
  ]);
  expect([rest.next, rest.matches[0].text, rest.matches[0].line]).toEqual([undefined, "Page 5", "Page 51"]);
});

describe("tiles", () => {
  test("lie where the level's image has them", async () => {
    const { get, store } = service(), page = `${await store()}/pages/1`;
    expect((await pixelsOf(get(`${page}/tiles/0/0/0`))).size).toEqual([512, 256]);
    const whole = await pixelsOf(get(`${page}/image?width=2048`)), tile = await pixelsOf(get(`${page}/tiles/2/0/1`));
    const row = (image, y) => Array.from({ length: 512 }, (_, x) => image.at(x, y));
    expect(row(tile, 380)).toEqual(row(whole, 892));
    expect(row(tile, 380)).toContainEqual([0, 0, 0]);
    // The square's side is a quarter of 1,024 tiles.
    expect((await pixelsOf(get(`${page}/tiles/10/255/255`))).at(511, 511)).toEqual(RED);
    expect((await pixelsOf(get(`${page}/tiles/10/256/255`))).at(0, 511)).toEqual(WHITE);
  });

  test("answer 304 to their ETag", async () => {
    const { get, store } = service(),
      path = `${await store()}/pages/1/tiles/0/0/0`,
      etag = (await get(path)).headers.get("ETag");
    const response = await get(path, { headers: { "If-None-Match": `"other", W/${etag}` } });
    expect([response.status, response.headers.get("ETag"), await response.text()]).toEqual([304, etag, ""]);
    expect((await get(`${path}?format=jpeg`, { headers: { "If-None-Match": etag } })).status).toBe(200);
  });

  test("asked for at once are rendered and written once", async () => {
    const written = [];
    const cache = altered(env.CACHE, { put: (real, ...args) => (written.push(args[0]), real(...args)) });
    const { get, store } = service({ cache }), path = `${await store()}/pages/1/tiles/1/0/0`;
    const answers = await Promise.all(Array.from({ length: 8 }, () => get(path)));
    expect(answers.filter(({ headers }) => headers.get("Server-Timing").includes("render"))).toHaveLength(1);
    expect(written).toHaveLength(1);
    for (const answer of answers) expect((await pixelsOf(answer)).at(5, 5)).toEqual(RED);
  });

  test("side by side open the document once, and read no range twice", async () => {
    const writer = service(), doc = await writer.store(pagesPdf(20, 300)), ranges = [];
    const bucket = altered(env.DOCUMENTS, {
      get: (real, key, options) => (ranges.push(JSON.stringify(options.range)), real(key, options)),
    });
    const { get } = service({ ...writer.options, bucket });
    const answers = await Promise.all([0, 1, 2, 3].map((x) => get(`${doc}/pages/9/tiles/2/${x}/1`)));
    expect(answers.filter(({ headers }) => headers.get("Server-Timing").includes("open"))).toHaveLength(1);
    expect(ranges).toEqual([...new Set(ranges)]);
    expect((await pixelsOf(answers[3])).at(9, 9)[0]).toBe(grayOfPage(9));
  });
});

test("a removal takes cached tiles and open documents with it, in every isolate", async () => {
  const one = service(), other = service(one.options), doc = await one.store(), tile = `${doc}/pages/1/tiles/0/0/0`;
  const headers = { "If-None-Match": (await other.get(tile)).headers.get("ETag") };
  expect((await one.get(doc, { method: "DELETE" })).status).toBe(204);
  expect(await one.keys()).toEqual([]);
  for (const init of [{}, { headers }]) await expectProblem(other.get(tile, init), 404, "not-found");
  await expectProblem(one.get(doc, { method: "DELETE" }), 404, "not-found");
});

test("a locked document needs its password every time", async () => {
  const { get, store } = service(), headers = { "X-PDF-Password": "owner" }, doc = await store(LOCKED, headers);
  for (const path of [`${doc}/pages/1/thumbnail`, `${doc}/extract`, doc]) {
    expect((await get(path, { headers })).status).toBe(200);
    await expectProblem(get(path), 403, "password-required");
  }
});

test.each([
  ["fails", failing, 502, "io"],
  [
    "finds the file changed",
    (real, key, options) => real(key, { ...options, onlyIf: { etagMatches: "0" } }),
    502,
    "io",
  ],
  ["finds the file gone", () => null, 404, "not-found"],
])("a read that %s caches nothing", async (_, broken, status, code) => {
  const changes = {}, { get, store } = service({ bucket: altered(env.DOCUMENTS, changes) });
  const path = `${await store(pagesPdf(20, 300))}/pages/9/thumbnail`;
  changes.get = broken;
  await expectProblem(get(path), status, code);
  delete changes.get;
  expect((await pixelsOf(get(path))).at(250, 120)[0]).toBe(grayOfPage(9));
});

test("a file of under 2 MiB is read once by the request that opens it, and in ranges by later ones", async () => {
  const file = pagesPdf(20, 300), writer = service(), doc = await writer.store(file), lengths = [];
  expect(file.length).toBeGreaterThan(1 << 20);
  const counted = (real, key, options) => (lengths.push(options.range.length), real(key, options));
  const { get } = service({ ...writer.options, bucket: altered(env.DOCUMENTS, { get: counted }) });
  const grayOf = async (page) => (await pixelsOf(get(`${doc}/pages/${page}/thumbnail`))).at(250, 120)[0];
  expect([await grayOf(8), lengths.splice(0)]).toEqual([grayOfPage(8), [file.length]]);
  expect(await grayOf(15)).toBe(grayOfPage(15));
  expect([lengths.length > 0, Math.max(...lengths) < file.length / 4]).toEqual([true, true]);
});

test("the thumbnail of page 500 of 1,000, in 90 MB, reads under 2 MB in at most 4 rounds and calls", async ({ annotate }) => {
  const file = pagesPdf(1000, 300), writer = service(), doc = await writer.store(inPieces(file, 1 << 20));
  expect(file.length).toBeGreaterThan(90e6);
  // A round is the calls that begin while none is under way. The lookup counts as one.
  let active = 0, rounds = 0, calls = 0, bytes = 0;
  async function counted(real, key, options) {
    if (!active++) rounds++;
    calls++;
    bytes += options?.range.length ?? 0;
    const object = await real(key, options), data = await object.arrayBuffer?.();
    active--;
    return data ? { arrayBuffer: () => data } : object;
  }
  const { get } = service({ ...writer.options, bucket: altered(env.DOCUMENTS, { head: counted, get: counted }) });
  expect((await pixelsOf(get(`${doc}/pages/500/thumbnail`))).at(250, 120)[0]).toBe(grayOfPage(500));
  await annotate(`${bytes} bytes in ${calls} calls and ${rounds} rounds`);
  expect(bytes).toBeLessThan(2e6);
  expect(calls).toBeLessThanOrEqual(4);
  await writer.get(doc, { method: "DELETE" });
});
