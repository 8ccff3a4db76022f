import { deflate } from "pako";
import { describe, expect, test } from "vitest";
import { fromLatin1 } from "../../src/base/bytes.ts";
import { FontLoader } from "../../src/fonts/load.ts";
import { PdfString, Stream } from "../../src/syntax/objects.ts";
import { cmapTable, postTable, sfnt, triangle, trimmed, trueType, type1, u16, u32 } from "../support/font-files.ts";
import { show } from "../support/font-objects.ts";
import { parseObject, stream } from "../support/pdf.ts";

const GLYPHS = ["", triangle(100), triangle(200), triangle(300)];
const embedding = (flags) => `/FontDescriptor << /Flags ${flags} /FontFile2 5 0 R >>`;

test.each([
  ["Helvetica", "Ai", [667, 222], "Ai"],
  ["Arial,Bold", "Ai", [722, 278], "Ai"],
  ["TimesNewRomanPS-ItalicMT", "A'", [611, 333], "A’"],
  ["CourierNew", "Ai", [600, 600], "Ai"],
  ["Symbol", "a\xb7", [631, 460], "α•"],
  ["ZapfDingbats", "4", [846], "✔"],
])("%s has the standard metrics and encoding", async (name, bytes, widths, text) => {
  const shown = await show(`/Subtype /Type1 /BaseFont /${name}`, bytes);
  expect(shown).toMatchObject({ widths, texts: [...text], warnings: [] });
  expect(shown.boxes).not.toContain(undefined);
});

test("glyph names give text", async () => {
  const names = "/uni00410042 /u1D400 /f_f_i /a.sc /afii10017 /summationdisplay /lscript /Asmall /G41";
  const { texts } = await show(
    `/Encoding << /BaseEncoding /MacRomanEncoding /Differences [0 ${names}] >>`,
    "\0\x01\x02\x03\x04\x05\x06\x07\x08\x80",
  );
  expect(texts).toEqual(["AB", "𝐀", "ffi", "a", "А", "∑", "ℓ", "a", "A", "Ä"]);
});

test("a substitute is fitted to the declared width, with a warning", async () => {
  const fitted = (width) => show(`/BaseFont /Unknown /FirstChar 72 /Widths [${width}]`, "H");
  const [natural, narrow] = [await fitted(722), await fitted(361)];
  expect(narrow.sizes[0] / natural.sizes[0]).toBeCloseTo(0.5, 2);
  expect(narrow.warnings).toEqual(["missing-font"]);
});

test("substitutes cover Cyrillic, Greek, Hebrew, Arabic and ligatures", async () => {
  const { boxes } = await show(
    "/BaseFont /Times-Bold /Encoding << /Differences [65 /afii10017 /xi /alef /uni0628 /f_t] >>",
    "ABCDE",
  );
  expect(boxes.filter(Boolean)).toHaveLength(5);
});

test("the hook is asked once for a missing font", async () => {
  const requests = [];
  const provider = (request) => {
    requests.push(request);
    return Promise.resolve(fromLatin1(trueType(GLYPHS, { cmap: cmapTable([3, 1, trimmed(65, 3)]) })));
  };
  expect(await show("/BaseFont /ABCDEF+Mine-Bold /FirstChar 65 /Widths [600]", "A", {}, provider)).toMatchObject({
    sizes: [300],
    warnings: [],
  });
  expect(requests).toMatchObject([{ name: "Mine-Bold", bold: true, italic: false }]);
});

test.each([
  ["a name goes through Unicode", 32, "/Encoding /WinAnsiEncoding", [[1, 0, trimmed(0x80, 1)], [
    3,
    1,
    trimmed(0x20ac, 2),
  ]]],
  ["a name goes through Mac OS Roman", 32, "/Encoding << /Differences [128 /A] >>", [[1, 0, trimmed(65, 2)]]],
  ["a name goes through post", 32, "/Encoding << /Differences [128 /mine] >>", [[3, 1, trimmed(0x80, 1)]]],
  ["a symbolic code is in (3, 0)", 4, "/Encoding /WinAnsiEncoding", [[3, 0, trimmed(0xf080, 2)], [
    3,
    1,
    trimmed(0x20ac, 1),
  ]]],
  ["a symbolic code is in (1, 0)", 4, "", [[1, 0, trimmed(0x80, 2)]]],
  ["wrong flags still find (3, 0)", 32, "/Encoding /WinAnsiEncoding", [[3, 0, trimmed(0xf080, 2)]]],
])("TrueType: %s", async (_, flags, encoding, subtables) => {
  const file = trueType(GLYPHS, { cmap: cmapTable(...subtables), post: postTable("other", "mine") });
  const shown = await show(`/Subtype /TrueType ${encoding} ${embedding(flags)}`, "\x80", { 5: stream("", file) });
  expect(shown).toMatchObject({ sizes: [200], widths: [600] });
});

test("a Type 1 program declared as TrueType keeps its own encoding under Differences", async () => {
  const glyph = (size) => `0 400 hsbw ${size} ${size} rlineto endchar`;
  const file = type1({
    glyphs: { alpha: glyph(10), B: glyph(20) },
    header: "/Encoding 256 array dup 1 /alpha put def",
  });
  const shown = await show(`/Subtype /TrueType /Encoding << /Differences [2 /B] >> ${embedding(4)}`, "\x01\x02", {
    5: stream("", file),
  });
  expect(shown).toMatchObject({ sizes: [10, 20], texts: ["α", "B"], widths: [400, 400] });
});

test("a program that is no font is replaced, with a warning", async () => {
  const shown = await show(`/BaseFont /Broken ${embedding(32)}`, "A", { 5: stream("", "nonsense") });
  expect(shown.sizes[0]).toBeGreaterThan(500);
  expect(shown.warnings).toEqual(["damaged-font"]);
});

test("Type 3 widths go through FontMatrix", async () => {
  const entries = "/Subtype /Type3 /FontMatrix [0.01 0 0 0.01 0 0] /FirstChar 65 /Widths [50] " +
    "/Encoding << /Differences [65 /a] >> /CharProcs << /a 5 0 R >>";
  const { font, glyphs, widths, texts } = await show(entries, "AB", { 5: stream("", "50 0 d0") });
  expect([widths, texts[0]]).toEqual([[500, 0], "a"]);
  expect(glyphs.map((glyph) => font.type3.procedure(glyph) instanceof Stream)).toEqual([true, false]);
});

test("text with a declared encoding does not read the program", () => {
  const entries = `<< /Subtype /TrueType /Encoding /WinAnsiEncoding /FirstChar 65 /Widths [500] ${embedding(32)} >>`;
  const { value, context } = parseObject(entries, { 5: stream("", "") });
  let reads = 0;
  value.dict("FontDescriptor").stream("FontFile2").encoded = () => (reads++, new Uint8Array());
  const loader = new FontLoader(context), font = loader.load(value), glyphs = [];
  font.decode(new PdfString(fromLatin1("A")), glyphs);
  expect([font.unicode(glyphs[0]), reads, loader.load(value) === font]).toEqual(["A", 0, true]);
});

test("a name that the program lacks is looked up by its ToUnicode character", async () => {
  const file = trueType(GLYPHS, { cmap: cmapTable([3, 1, trimmed(0x5f00, 2)]) });
  const objects = { 5: stream("", file), 6: stream("", "1 beginbfchar <41> <5f00> endbfchar") };
  const entries = `/Subtype /TrueType /Encoding << /Differences [65 /g5167] >> /ToUnicode 6 0 R ${embedding(32)}`;
  expect((await show(entries, "A", objects)).sizes).toEqual([200]);
});

test("a code without a glyph shows .notdef, unless it is white space", async () => {
  const file = trueType([triangle(50)], { cmap: cmapTable([3, 1, trimmed(0x5f00, 0)]) });
  const { sizes } = await show(`/Subtype /TrueType ${embedding(32)}`, "\0A\t ", { 5: stream("", file) });
  expect(sizes).toEqual([50, 50, undefined, undefined]);
});

test(".notdef in a standard font is as wide as a space", async () => {
  expect((await show("/BaseFont /Times-Roman /Encoding << /Differences [32 /.notdef] >>", " ")).widths).toEqual([250]);
});

test("a TrueType program whose tables have all slipped is replaced", async () => {
  const file = trueType(GLYPHS, { maxp: "\x01\0\0\0\x04\0" });
  const shown = await show(`/Subtype /TrueType ${embedding(32)}`, "A", { 5: stream("", file) });
  expect(shown.warnings).toEqual(["damaged-font"]);
  expect(shown.sizes[0]).toBeGreaterThan(600);
});

test.each([["Helvetica", [101, 0, 359, 703]], ["Helvetica-Bold", [69, 0, 378, 710]]])(
  "the figure 1 of %s has the box of Adobe's metrics",
  async (name, box) => expect((await show(`/BaseFont /${name}`, "1")).boxes).toEqual([box]),
);

describe("embedded glyphs", () => {
  const FONT = `/Subtype /TrueType /BaseFont /Some /FirstChar 32 /Widths [600] ${embedding(4)}`;

  test.each([["00e4", 100], ["0020", undefined]])("glyph 0 at code 32 that stands for U+%s", async (unit, size) => {
    const file = trueType([triangle(100), triangle(200)], { cmap: cmapTable([3, 0, trimmed(0xf021, 1)]) });
    const objects = { 5: stream("", file), 6: stream("", `1 beginbfchar <20> <${unit}> endbfchar`) };
    expect((await show(`${FONT} /ToUnicode 6 0 R`, " ", objects)).sizes).toEqual([size]);
  });

  // Helvetica's H is 718 units tall.
  test.each([
    ["one damaged glyph", trueType(["", triangle(100).slice(0, -8)])],
    ["a font whose offsets are rubbish", trueType(GLYPHS, { loca: "rubbish!".repeat(3) })],
  ])("%s is drawn by the substitute, with a warning", async (_, file) => {
    const entries = `${FONT} /Encoding << /Differences [1 /H] >>`;
    const { boxes, warnings } = await show(entries, "\x01", { 5: stream("", file) });
    expect([boxes[0][3], warnings]).toEqual([718, ["damaged-font"]]);
  });
});

describe("layout tables in a compressed TrueType font", () => {
  const glyf = triangle(100), GPOS = "x".repeat(40_000);
  const tables = { maxp: u16(1, 0, 2), loca: u32(0, 0, glyf.length), cmap: cmapTable([1, 0, trimmed(65, 1)]) };
  /** Stored blocks keep the font's length, so that a cut lands where it is aimed. */
  const showFrom = (font, cut = 0) => {
    const data = deflate(fromLatin1(font), { level: 0 });
    const file = stream("/Filter /FlateDecode", data.subarray(0, data.length - cut));
    return show(`/Subtype /TrueType /FirstChar 65 /Widths [600] ${embedding(4)}`, "A", { 5: file });
  };

  test("are not decoded if they come last", async () => {
    expect(await showFrom(sfnt({ ...tables, glyf, GPOS }), 10_000)).toMatchObject({ sizes: [100], warnings: [] });
  });

  test("do not hide the tables after them", async () => {
    expect(await showFrom(sfnt({ ...tables, GPOS, glyf, DSIG: "y" }))).toMatchObject({ sizes: [100], warnings: [] });
  });
});
