import { inflate } from "pako";
import { describe, expect, test } from "vitest";
import { openPdf } from "../../mod.ts";
import { concatBytes, toLatin1 } from "../../src/base/bytes.ts";
import { onePage } from "../support/pdf.ts";
import { BLACK, expectColor, form, picture, WHITE } from "../support/render.ts";

const WIDE = { size: [200, 100] };
const CORNER = "0 0 20 10 re f";
const firstPage = async (content, file = WIDE) => await (await openPdf(onePage(content, file))).page(1);
const bytesOf = async (stream) => new Uint8Array(await new Response(stream).arrayBuffer());

test("a region of an image too large for the rasterizer's coordinates is drawn, and its tiles keep their places", async () => {
  using doc = await openPdf(onePage("0 0 50 100 re f"));
  const options = { scale: 100_000, region: { x: 4_999_998, y: 7_000_000, width: 4, height: 1 }, tileSize: 2 };
  const tiles = await Array.fromAsync((await doc.page(1)).tiles(options));
  expect(tiles.map(({ x, y, data }) => [x, y, data[0], data[4]])).toEqual([[4_999_998, 7e6, 0, 0], [
    5e6,
    7e6,
    255,
    255,
  ]]);
});

test.each([
  [{}, 200, 100],
  [{ width: 75 }, 75, 38],
  [{ height: 30 }, 60, 30],
  [{ width: 50, height: 50 }, 50, 25],
  [{ width: 50, height: 70, fit: "fill" }, 50, 70],
  [{ scale: 1.5 }, 300, 150],
  [{ dpi: 144 }, 400, 200],
  [{ width: 50, rotate: -90 }, 50, 100],
  [{ region: { x: 190, y: -5, width: 30, height: 20 } }, 10, 15],
])("the size for %j", async (options, width, height) => {
  const page = await picture("0 0 200 100 re f", WIDE, options);
  expect([page.width, page.height, page.ink()]).toEqual([width, height, width * height]);
});

test.each([
  { width: 0 },
  { scale: NaN },
  { width: 10, dpi: 72 },
  { width: 10, fit: "fill" },
  { rotate: 45 },
  { region: { x: 500, y: 0, width: 1, height: 1 } },
  { region: { x: 0.5, y: 0, width: 1, height: 1 } },
  { background: "mauve" },
  { color: "cmyk" },
  { layers: { a: 1 } },
])("%j is refused by name", async (options) => {
  const named = expect.stringContaining(Object.keys(options)[0]);
  await expect(picture("", WIDE, options)).rejects.toMatchObject({ code: "invalid-argument", message: named });
});

test("Rotate and `rotate` turn clockwise, and add up", async () => {
  expect((await picture(CORNER, { ...WIDE, page: "/Rotate 90" })).at(5, 195)).toEqual(BLACK);
  expect((await picture(CORNER, { ...WIDE, page: "/Rotate 90" }, { rotate: 90 })).at(195, 95)).toEqual(BLACK);
});

test("backgrounds, gray and black and white", async () => {
  expect((await picture("", {}, { background: "#f80" })).rgba(0, 0)).toEqual([255, 136, 0, 255]);
  expectColor((await picture("1 0 0 rg 0 0 9 9 re f", {}, { color: "gray" })).at(1, 1), [0.3, 0.3, 0.3]);
  const mono = await picture("0.75 g 0 0 100 100 re f", {}, { color: "mono" });
  expect(new Set(mono.data)).toEqual(new Set([0, 255]));
  expect(mono.ink() / 10000).toBeCloseTo(0.25, 1);
});

test("layers and annotations can be turned off, and link borders on", async () => {
  const file = {
    catalog: "/OCProperties << /OCGs [5 0 R] /D << >> >>",
    resources: "/Properties << /L 5 0 R >>",
    page: `/Annots [<< /Subtype /Stamp /Rect [50 50 60 60] /AP << /N 6 0 R >> >>
      << /Subtype /Link /Rect [70 70 90 90] /Border [0 0 2] /C [0 0 0] >>]`,
    objects: { 5: "<< /Type /OCG /Name (Notes) >>", 6: form("", "0 0 100 100 re f") },
  };
  const ink = async (options) => (await picture(`/OC /L BDC ${CORNER} EMC`, file, options)).ink();
  expect([await ink({}), await ink({ layers: { Notes: false } }), await ink({ annotations: false })]).toEqual([
    300,
    100,
    200,
  ]);
  expect(await ink({ linkBorders: true })).toBe(300 + 20 * 20 - 16 * 16);
});

describe("toImage", () => {
  /** Reads a PNG by its specification, apart from our own decoder. */
  function readPng(bytes, channels) {
    const view = new DataView(bytes.buffer), parts = [];
    for (let at = 8; at < bytes.length; at += 12 + view.getUint32(at)) {
      if (toLatin1(bytes, at + 4, at + 8) === "IDAT") parts.push(bytes.subarray(at + 8, at + 8 + view.getUint32(at)));
    }
    const data = inflate(concatBytes(parts)), stride = view.getUint32(16) * channels;
    const out = new Uint8Array(stride * view.getUint32(20));
    for (let i = 0; i < out.length; i++) {
      const row = Math.floor(i / stride), filter = data[row * (stride + 1)];
      const predictions = [0, i % stride < channels ? 0 : out[i - channels], out[i - stride] ?? 0];
      out[i] = data[i + row + 1] + predictions[filter];
    }
    return out;
  }

  test("a PNG of several bands holds the pixels of `render`", async () => {
    const page = await firstPage("1 0 0 rg 0 0 m 200 30 l 90 100 l f");
    const options = { width: 1200, background: "transparent" }, done = [];
    const png = await bytesOf(page.toImage({ ...options, onProgress: (step) => done.push(step.done / step.total) }));
    const { data } = await page.render(options);
    expect(readPng(png, 4).every((level, i) => level === data[i])).toBe(true);
    expect([done.length > 1, done.at(-1)]).toEqual([true, 1]);
  });

  test("gray and 1-bit PNGs, and JPEG, say so in their headers", async () => {
    const page = await firstPage(CORNER);
    const depthAndType = async (color) => [...(await bytesOf(page.toImage({ color }))).subarray(24, 26)];
    expect(await Promise.all(["rgb", "gray", "mono"].map(depthAndType))).toEqual([[8, 2], [8, 0], [1, 0]]);
    expect(await depthAndType(undefined)).toEqual([8, 0]);
    expect([...(await bytesOf(page.toImage({ format: "jpeg" }))).subarray(0, 2)]).toEqual([0xff, 0xd8]);
  });

  test("cancelling the stream stops the work", async () => {
    let steps = 0;
    const reader = (await firstPage(CORNER)).toImage({ width: 8000, onProgress: () => steps++ }).getReader();
    await reader.read();
    await reader.cancel();
    expect(steps).toBeLessThan(2);
  });
});

test("an abort rejects with its reason, and the document goes on", async () => {
  const page = await firstPage(CORNER), controller = new AbortController();
  const options = { width: 6000, signal: controller.signal, onProgress: () => controller.abort("enough") };
  await expect(page.render(options)).rejects.toBe("enough");
  expect([...(await page.render()).data.subarray(0, 3)]).toEqual(WHITE);
});

test("a missing page and a closed document are typed errors", async () => {
  const doc = await openPdf(onePage(CORNER)), page = await doc.page(1);
  await expect(doc.page(2)).rejects.toMatchObject({
    code: "invalid-argument",
    message: expect.stringMatching(/1 page/),
  });
  doc.close();
  await expect(page.render()).rejects.toMatchObject({
    code: "invalid-argument",
    message: expect.stringMatching(/closed/),
  });
});

test("an annotation whose appearance dictionary has no normal appearance shows nothing", async () => {
  const ink = async (entries) =>
    (await picture("", { page: `/Annots [<< /Subtype /Square /Rect [0 0 20 20] /IC [0] /C [0] ${entries} >>]` })).ink();
  expect([await ink(""), await ink("/AP << >>")]).toEqual([400, 0]);
});

test.each([
  ["/CropBox [0 0 0 0]", [200, 300]],
  ["/CropBox [10 10 10 50]", [200, 300]],
  ["", [100, 150]],
])("a page with %j under a cropped parent has the size that PDFium and pdf.js give it", async (box, size) => {
  const parent = "<< /Type /Pages /Kids [3 0 R] /Count 1 /MediaBox [0 0 200 300] /CropBox [0 0 100 150] >>";
  using doc = await openPdf(onePage("", { page: box, objects: { 2: parent } }));
  const { width, height } = await doc.page(1);
  expect([width, height]).toEqual(size);
});
