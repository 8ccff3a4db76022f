import { inflate } from "pako";
import { expect, test } from "vitest";
import { openPdf, parseFont } from "../../mod.ts";
import { fromLatin1, toLatin1 } from "../../src/base/bytes.ts";
import { cmapTable, contour, triangle, trimmed, trueType } from "../support/font-files.ts";
import { HELVETICA, onePage, stream } from "../support/pdf.ts";

const image = (entries, hex) => stream(`/Subtype /Image /Filter /ASCIIHexDecode ${entries}`, `${hex}>`);
const RGB = "/BitsPerComponent 8 /ColorSpace /DeviceRGB", GRAY = "/BitsPerComponent 8 /ColorSpace /DeviceGray";

async function imagesOf(objects, content = "/I Do", resources = "") {
  const doc = await openPdf(onePage(content, { resources: `/XObject << /I 5 0 R >> ${resources}`, objects }));
  return (await doc.page(1)).images();
}
const rgbaOf = async (...args) => [...(await (await imagesOf(...args))[0].rgba()).data];

test("an image has its place and its dictionary's facts", async () => {
  const [found] = await imagesOf(
    {
      5: image(
        "/Width 2 /Height 1 /BitsPerComponent 4 /ColorSpace /DeviceGray /Decode [1 0] /Intent /Saturation",
        "0F",
      ),
    },
    "36 0 0 9 10 20 cm /I Do",
  );
  expect(found).toMatchObject({
    name: "I",
    object: 5,
    bitsPerComponent: 4,
    colorSpace: { family: "DeviceGray" },
    filters: ["ASCIIHexDecode"],
    decode: [1, 0],
    renderingIntent: "Saturation",
    dpi: { x: 4, y: 8 },
    bbox: { x0: 10, y0: 71, x1: 46, y1: 80 },
  });
  expect(toLatin1(await found.raw())).toBe("0F>");
  expect(await found.samples()).toEqual({
    width: 2,
    height: 1,
    components: 1,
    bitsPerComponent: 4,
    data: Uint8Array.of(15),
  });
  expect([...(await found.rgba()).data]).toEqual([255, 255, 255, 255, 0, 0, 0, 255]);
});

test.each([
  ["a palette", {
    5: image("/Width 2 /Height 1 /BitsPerComponent 1 /ColorSpace [/Indexed /DeviceRGB 1 <010203040506>]", "80"),
  }, [4, 5, 6, 255, 1, 2, 3, 255]],
  ["a colour key", { 5: image(`/Width 2 /Height 1 ${RGB} /Mask [0 1 0 2 0 3]`, "010203040506") }, [
    0,
    0,
    0,
    0,
    4,
    5,
    6,
    255,
  ]],
  ["a finer soft mask", {
    5: image(`/Width 1 /Height 1 ${RGB} /SMask 6 0 R`, "102030"),
    6: image(`/Width 2 /Height 1 ${GRAY}`, "40FF"),
  }, [16, 32, 48, 64, 16, 32, 48, 255]],
  ["a coarser explicit mask", {
    5: image(`/Width 2 /Height 1 ${GRAY} /Mask 6 0 R`, "1020"),
    6: image("/Width 1 /Height 1 /ImageMask true", "80"),
  }, [16, 16, 16, 0, 32, 32, 32, 0]],
  // A fifth of black over white is 204.
  ["a matte", {
    5: image(`/Width 1 /Height 1 ${RGB} /SMask 6 0 R`, "CCFFCC"),
    6: image(`/Width 1 /Height 1 ${GRAY} /Matte [1 1 1]`, "33"),
  }, [0, 255, 0, 51]],
])("RGBA applies %s", async (_, objects, expected) => expect(await rgbaOf(objects)).toEqual(expected));

test("a stencil takes the fill colour", async () => {
  const rgba = await rgbaOf({ 5: image("/Width 2 /Height 1 /ImageMask true", "40") }, "1 0 0 rg /I Do");
  expect(rgba).toEqual([255, 0, 0, 255, 255, 0, 0, 0]);
});

test.each([[GRAY, "07", 0, [7]], [RGB, "010203", 2, [1, 2, 3]], ["/ImageMask true", "00", 6, [0, 0, 0, 255]]])(
  "the PNG of %s has only the channels that it needs",
  async (entries, hex, colorType, pixel) => {
    const png = await (await imagesOf({ 5: image(`/Width 1 /Height 1 ${entries}`, hex) }))[0].png();
    expect(png[25]).toBe(colorType);
    // Between one chunk's data and the next lie a checksum and a length.
    const data = toLatin1(png).split(/IDAT|IEND/).slice(1, -1).map((chunk) => chunk.slice(0, -8)).join("");
    expect([...inflate(fromLatin1(data))].slice(1)).toEqual(pixel);
  },
);

test("a JPEG comes out of its wrapping, and is not decoded for that", async () => {
  const jpeg = stream(`/Subtype /Image /Width 1 /Height 1 ${RGB} /Filter [/ASCIIHexDecode /DCTDecode]`, "0AFFD8FFD9>");
  const [found] = await imagesOf({ 5: jpeg });
  expect([...await found.raw()]).toEqual([0xff, 0xd8, 0xff, 0xd9]);
  await expect(found.png()).rejects.toMatchObject({ code: "damaged" });
});

test("an image in a pattern that paints with itself is listed once", async () => {
  const paint = "/Pattern cs /P scn 0 0 9 9 re f";
  const cell = stream("/PatternType 1 /PaintType 1 /BBox [0 0 1 1] /XStep 1 /YStep 1", `/I Do ${paint}`);
  const images = await imagesOf(
    { 5: image(`/Width 1 /Height 1 ${GRAY}`, "00"), 6: cell },
    paint,
    "/Pattern << /P 6 0 R >>",
  );
  expect(images.map(({ drawnBy }) => drawnBy)).toEqual(["pattern"]);
});

const FONT_FILE = trueType([triangle(100), contour([0, 0], [300, 600, 0], [600, 0])], {
  cmap: cmapTable([3, 1, trimmed(65, 1)]),
});

test("fonts are found in forms too, with their programs and glyphs", async () => {
  const doc = await openPdf(onePage("", {
    resources: `${HELVETICA} /XObject << /X 5 0 R >>`,
    objects: {
      5: stream("/Subtype /Form /Resources << /Font << /T 6 0 R >> /XObject << /X 5 0 R >> >>", ""),
      6: `<< /Subtype /TrueType /BaseFont /ABCDEF+Arch-Bold /Encoding /WinAnsiEncoding /FirstChar 65 /Widths [600]
        /FontDescriptor << /Flags 32 /FontFile2 7 0 R >> >>`,
      7: stream("", FONT_FILE),
    },
  }));
  const [standard, embedded] = await doc.fonts();
  expect(standard).toMatchObject({ name: "Helvetica", type: "Type1", embedded: false, subset: false, pages: [1] });
  expect(await standard.program()).toBeUndefined();
  expect(embedded).toMatchObject({ object: 6, embedded: true, subset: true, bold: true, encoding: "WinAnsiEncoding" });
  expect(toLatin1(await embedded.program())).toBe(FONT_FILE);
  expect(await embedded.glyph(65)).toMatchObject({ text: "A", width: expect.closeTo(0.6) });
  await expect(embedded.glyph(300)).rejects.toMatchObject({ code: "invalid-argument" });
});

test("a TrueType file parses by itself, and its curves become cubic", () => {
  const font = parseFont(fromLatin1(FONT_FILE));
  expect([font.format, font.glyphCount, font.glyphId("A"), font.glyphId("B")]).toEqual(["TrueType", 2, 1, undefined]);
  const { x1, y1, x2, y2 } = font.glyph(1).outline.find(({ kind }) => kind === "curve");
  expect([x1, y1, x2, y2].map((value) => Math.round(value * 1000))).toEqual([200, 400, 400, 400]);
  expect(() => font.glyph(2)).toThrow(/no glyph 2/);
  expect(() => parseFont(new Uint8Array(99))).toThrow(expect.objectContaining({ code: "damaged" }));
});
