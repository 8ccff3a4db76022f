// What someone who has not read the manual would write.
import { afterEach, describe, expect, test, vi } from "vitest";
import { httpSource, openPdf } from "../../mod.ts";
import { nearestName } from "../../src/base/unknown-options.ts";
import { documentCoreOf } from "../../src/document/core/handles.ts";
import { exportDocument } from "../../src/export/mod.ts";
import { readSignatures } from "../../src/signatures/mod.ts";
import { LOCKED, pagesPdf, PASSWORD } from "../support/documents.ts";
import { buildPdf } from "../support/pdf.ts";

const FILE = pagesPdf(3);
const RANGED = { size: FILE.length, read: (at, length) => Promise.resolve(FILE.slice(at, at + length)) };
const CLOSED = { code: "invalid-argument", message: "The document is closed" };
const bytesOf = async (stream) => new Uint8Array(await new Response(stream).arrayBuffer());
const sidesOf = (png) => [16, 20].map((at) => new DataView(png.buffer).getUint32(at));

afterEach(() => void vi.restoreAllMocks());

describe.each([["bytes", FILE], ["ranges", RANGED]])("closing a document read from %s", (_, source) => {
  async function afterClose(start) {
    using doc = await openPdf(source);
    return { started: start(doc, await doc.page(2)), doc };
  }

  test("lets an image's stream go on", async () => {
    const { started } = await afterClose((_, page) => new Response(page.toImage({ width: 80 })));
    expect(sidesOf(await bytesOf(started.body))).toEqual([80, 40]);
  });

  test("lets an export go on, which reads pages that were never opened", async () => {
    const { started } = await afterClose((doc) => exportDocument(doc, "text"));
    expect((await new Response(started).text()).match(/Page \d/g)).toEqual(["Page 1", "Page 2", "Page 3"]);
  });

  test("lets promises and iterators go on", async () => {
    const { started: [text, all, tiles, content] } = await afterClose((doc, page) => [
      page.text(),
      doc.text({ pages: 3 }),
      page.tiles({ tileSize: 100 }),
      doc.content({ pages: 1 }),
    ]);
    expect([await text, (await all).trim()]).toEqual(["Page 2", "Page 3"]);
    expect(await Array.fromAsync(tiles, ({ x }) => x)).toEqual([0, 100]);
    expect((await Array.fromAsync(content, ({ text }) => text)).join()).toContain("Page 1");
  });

  test("refuses what is started later, even while a stream is unread", async () => {
    const { started: { page }, doc } = await afterClose((_, page) => ({ page, unread: page.toImage() }));
    const late = [page.text(), page.render(), page.imageBytes(), doc.page(1), doc.markdown(), readSignatures(doc)];
    const steps = [page.toImage().getReader().read(), exportDocument(doc, "text").getReader().read()];
    const outcomes = await Promise.allSettled([...late, ...steps, page.tiles().next(), doc.content().next()]);
    for (const { reason } of outcomes) expect(reason).toMatchObject(CLOSED);
  });

  test.each([
    ["is read", {}, bytesOf],
    ["is cancelled unread", {}, (stream) => stream.cancel()],
    ["is cancelled half-way", { width: 3000 }, async (stream) => {
      for await (const _ of stream) break;
    }],
    ["fails", { width: -1 }, (stream) => bytesOf(stream).catch(() => {})],
  ])("keeps its cache until the stream %s", async (_, options, end) => {
    const { started, doc } = await afterClose((_, page) => page.toImage(options));
    const { cache } = documentCoreOf(doc).context, caches = () => (cache.set("key", 1, 1), cache.get("key") === 1);
    expect(caches()).toBe(true);
    await end(started);
    expect(caches()).toBe(false);
  });
});

test("imageBytes gives what toImage streams", async () => {
  using doc = await openPdf(FILE);
  const page = await doc.page(1), png = await page.imageBytes({ width: 50 });
  expect([png.constructor, sidesOf(png)]).toEqual([Uint8Array, [50, 25]]);
  expect(await page.imageBytes({ format: "jpeg" })).toEqual(await bytesOf(page.toImage({ format: "jpeg" })));
  await expect(page.imageBytes({ format: "webp" })).rejects.toMatchObject({ code: "invalid-argument" });
});

test("a document iterates over its pages, and warns of one that is missing", async () => {
  using doc = await openPdf(FILE);
  expect(await Array.fromAsync(doc, (page) => page.text())).toEqual(["Page 1", "Page 2", "Page 3"]);
  using damaged = await openPdf(buildPdf({
    1: "<< /Type /Catalog /Pages 2 0 R >>",
    2: "<< /Type /Pages /Kids [3 0 R 9 0 R 4 0 R] /Count 3 /MediaBox [0 0 9 9] >>",
    3: "<< /Type /Page /Parent 2 0 R >>",
    4: "<< /Type /Page /Parent 2 0 R >>",
  }));
  expect(await Array.fromAsync(damaged, ({ number }) => number)).toEqual([1, 3]);
  expect(damaged.warnings.at(-1)).toMatchObject({ code: "damaged-object", page: 2 });
});

describe("an unknown option", () => {
  test.each([
    ["width", (_, page) => page.render({ widht: 10 })],
    ["format", (_, page) => bytesOf(page.toImage({ fromat: "jpeg" }))],
    ["quality", (_, page) => page.imageBytes({ qualty: 9 })],
    ["tileSize", (_, page) => page.tiles({ size: 9 }).next()],
    ["dehyphenate", (_, page) => page.text({ dehyphenated: true })],
    ["ignoreCase", (_, page) => page.search("a", { ignore_case: true })],
    ["layers", (_, page) => page.elements({ layer: {} })],
    ["pages", (doc) => doc.text({ page: 1 })],
    ["maxLength", (doc) => doc.chunks({ maxlength: 99 })],
    ["pages", (doc) => doc.content({ pagse: 1 }).next()],
    ["signal", (doc) => doc.metadata({ singal: 1 })],
    ["signal", async (doc) => (await doc.fonts())[0].program({ singal: 1 })],
    ["dpi", (doc) => bytesOf(exportDocument(doc, "hocr", { DPI: 9 }))],
    ["roots", (doc) => readSignatures(doc, { root: [] })],
  ])("gives one warning that suggests %s", async (meant, call) => {
    const heard = [];
    using doc = await openPdf(FILE, { onWarning: (warning) => heard.push(warning) });
    for (let i = 0; i < 2; i++) await call(doc, await doc.page(1));
    expect(heard).toEqual([{ code: "unknown-option", message: expect.stringContaining(`did you mean \`${meant}\`?`) }]);
    expect(doc.warnings).toEqual(heard);
  });

  test("that is like no other lists them all; one that is undefined asks for nothing", async () => {
    using doc = await openPdf(FILE, { verbosity: 0, worker: undefined });
    expect(doc.warnings.map(({ message }) => message)).toEqual([
      "The option `verbosity` is unknown here, and ignored: this call takes password, limits, fonts, onWarning, signal",
    ]);
  });

  test("is named in the error if no document opens", async () => {
    await expect(openPdf(LOCKED, { pasword: PASSWORD })).rejects.toMatchObject({
      code: "password-required",
      message: expect.stringContaining("did you mean `password`?"),
    });
  });

  test("goes to the console from a call that has no document", async () => {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    await httpSource("http://127.0.0.1/a.pdf", { header: {}, fetch: () => Promise.resolve(new Response(FILE)) });
    expect(warn.mock.calls).toEqual([[expect.stringContaining("did you mean `headers`?")]]);
  });

  test("is not taken for a name that it merely shares a letter with", () => {
    expect(["z", "foo", "colour"].map((name) => nearestName(name, ["x", "fit", "color"])))
      .toEqual([undefined, undefined, "color"]);
  });
});

describe("a source", () => {
  test("may be any async iterable, even one that fills the same buffer again", async () => {
    async function* pieces() {
      const buffer = new Uint8Array(100);
      for (let at = 0; at < FILE.length; at += 100) {
        buffer.set(FILE.subarray(at, at + 100));
        yield buffer.subarray(0, Math.min(100, FILE.length - at));
      }
    }
    // A Node stream has a `read` too.
    using doc = await openPdf(Object.assign(pieces(), { read() {} }));
    expect([await (await doc.page(3)).text(), doc.warnings]).toEqual(["Page 3", []]);
  });

  test("that never ends is stopped at the limit", async () => {
    const { promise: stopped, resolve } = Promise.withResolvers();
    async function* endless() {
      try {
        for (;;) yield new Uint8Array(1000);
      } finally {
        resolve();
      }
    }
    await expect(openPdf(endless(), { limits: { inputBytes: 5000 } })).rejects.toMatchObject({
      code: "limit-exceeded",
    });
    await stopped;
  });

  test.each([
    ["report.pdf", 'await readFile("report.pdf")'],
    [new URL("file:///report.pdf"), "await Deno.readFile(url)"],
    ["http://127.0.0.1/report.pdf", "await httpSource(url)"],
    ["%PDF-1.7\n", "without an encoding"],
    ["JVBERi0xLjcK", "decode it first"],
    [Promise.resolve(FILE), "await it first"],
    [{ read() {}, createReadStream() {} }, "createReadStream()"],
    [{ size: 9, body: {} }, "pass its `body`"],
  ])("that is %s gets advice", async (source, advice) => {
    await expect(openPdf(source)).rejects.toMatchObject({
      code: "invalid-argument",
      message: expect.stringContaining(advice),
    });
  });
});
