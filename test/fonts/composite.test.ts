import { expect, test } from "vitest";
import { cff, cmapTable, sfnt, triangle, trimmed, trueType, u16, u8 } from "../support/font-files.ts";
import { show } from "../support/font-objects.ts";
import { stream } from "../support/pdf.ts";

const type0 = (encoding, descendant = "") =>
  `/Subtype /Type0 /Encoding ${encoding} /DescendantFonts [<< ${descendant} >>]`;
const EMBEDDED = "/FontDescriptor << /FontFile2 5 0 R >>";
const PROGRAM = stream(
  "",
  trueType(["", triangle(100), triangle(200)], { cmap: cmapTable([3, 1, trimmed(0x3b1, 1, 2)]) }),
);

test("W has lists and ranges, and DW the rest", async () => {
  const { widths } = await show(type0("/Identity-H", "/DW 900 /W [10 20 300 1 [100 200]]"), u16(1, 2, 3, 20));
  expect(widths).toEqual([100, 200, 900, 300]);
});

test("vertical metrics come from W2, DW2 and half the width", async () => {
  const { font, glyphs } = await show(type0("/Identity-V", "/DW 600 /W2 [1 [-500 250 700]]"), u16(1, 2));
  expect(font.vertical).toBe(true);
  expect(glyphs.map((glyph) => [glyph.advance, glyph.originX, glyph.originY])).toEqual([[-0.5, 0.25, 0.7], [
    -1,
    0.3,
    0.88,
  ]]);
});

test("CIDToGIDMap picks glyphs, and the program's cmap gives their text", async () => {
  const objects = { 5: PROGRAM, 6: stream("", u16(0, 2, 1)) };
  const shown = await show(type0("/Identity-H", `${EMBEDDED} /CIDToGIDMap 6 0 R`), u16(1, 2), objects);
  expect(shown).toMatchObject({ sizes: [200, 100], texts: ["β", "α"] });
});

test("a CID-keyed CFF program is addressed by its charset", async () => {
  const file = cff({
    glyphs: ["endchar", "70 70 rlineto endchar"],
    charset: [500],
    fontDicts: [""],
    select: u8(0, 0, 0),
  });
  const { sizes } = await show(type0("/Identity-H", `/Subtype /CIDFontType0 ${EMBEDDED}`), u16(500, 1), {
    5: stream("", file),
  });
  expect(sizes).toEqual([70, undefined]);
});

test("an embedded CMap mixes code lengths and keeps a huge range", async () => {
  const cmap = `3 begincodespacerange <00> <7f> <8000> <8fff> <90000000> <ffffffff> endcodespacerange
    2 begincidrange <20> <7f> 1 <90000000> <ffffffff> 7 endcidrange 1 begincidchar <8001> 500 endcidchar`;
  const { glyphs } = await show(type0("6 0 R"), " \x80\x01\x90\0\0\x02", { 6: stream("", cmap) });
  expect(glyphs.map((glyph) => [glyph.cid, glyph.byteLength, glyph.isWordSpace]))
    .toEqual([[1, 1, true], [500, 2, false], [9, 4, false]]);
});

test("usecmap supplies what a CMap leaves out", async () => {
  const cmap = "/90ms-RKSJ-H usecmap /WMode 1 def 1 begincidchar <41> 843 endcidchar";
  const { texts, font } = await show(type0("6 0 R"), "A\x88\x9f", { 6: stream("", cmap) });
  expect([texts, font.vertical]).toEqual([["あ", "亜"], true]);
});

test("a CMap that uses itself is replaced, with a warning", async () => {
  const shown = await show(type0("6 0 R", EMBEDDED), u16(2), { 5: PROGRAM, 6: stream("/UseCMap 6 0 R", "") });
  expect(shown.sizes).toEqual([200]);
  expect(shown.warnings).toContain("damaged-font");
});

test.each([
  ["90ms-RKSJ-H", "A\x82\xa0\x93\xfa", "Aあ日"],
  ["GBK-EUC-H", "\xd6\xd0\x81\x40", "中丂"],
  ["ETen-B5-V", "\xa4\xa4", "中"],
  ["KSCms-UHC-H", "\xc7\xd1", "한"],
  ["UniJIS-UTF16-H", u16(0x3042), "あ"],
  ["UniGB-UTF8-H", "\xe4\xb8\xad", "中"],
  ["UniKS-UTF32-H", u16(0, 0xd55c), "한"],
])("%s gives text and outlines with no embedded font", async (name, bytes, text) => {
  const { texts, boxes, glyphs } = await show(type0(`/${name}`), bytes);
  expect(texts).toEqual([...text]);
  expect(boxes).not.toContain(undefined);
  expect(glyphs.map((glyph) => glyph.cid)).not.toContain(0);
});

test("in vertical writing a substitute's full stop moves to the top right, and its long vowel mark turns", async () => {
  const { boxes: [stop, mark] } = await show(type0("/UniJIS-UCS2-V"), u16(0x3002, 0x30fc));
  expect(Math.min(stop[0], stop[1])).toBeGreaterThan(400);
  expect(mark[3] - mark[1]).toBeGreaterThan(3 * (mark[2] - mark[0]));
});

test("glyph ids of a missing text font are taken to be in the usual order", async () => {
  expect((await show(type0("/Identity-H", "/BaseFont /ArialMT"), u16(36, 68, 19))).texts).toEqual(["A", "a", "0"]);
});

test("ToUnicode, as it is really written", async () => {
  const cmap = `% beginbfchar <01> <0058>
    9 beginbfchar <0002><d835dc00> <01> <41> <0003> <0066 0069> <0004> <1D401> <0009> /Euro <000a> (\\000Z) endbfchar
    beginbfrange <0005> <0006> [<0061> <00620063>] <0007> <0008> <d835dc02> <0010> <ffff> <0030>
    beginbfchar <0011> <0021> endbfchar`;
  const { texts } = await show(`${type0("/Identity-H")} /ToUnicode 6 0 R`, u16(1, 2, 3, 4, 5, 6, 8, 9, 10, 17, 18), {
    6: stream("", cmap),
  });
  expect(texts).toEqual(["A", "𝐀", "fi", "𝐁", "a", "bc", "𝐃", "€", "Z", "!", "2"]);
});

test("Calibri's ligatures are spelled out where ToUnicode leaves them out or gives their glyph ids", async () => {
  const textsWith = async (entries) =>
    (await show(`${type0("/Identity-H")} /ToUnicode 6 0 R`, u16(415, 425, 332), {
      6: stream("", `beginbfchar <019f> <019f> <01a9> <fffd> <014c> <014c> ${entries} endbfchar`),
    })).texts;
  expect(await textsWith("<011e> <0065>")).toEqual(["ti", "tt", "ft"]);
  // Another font's codes may really be Unicode.
  expect(await textsWith("<011e> <011e>")).toEqual(["Ɵ", expect.not.stringMatching("tt"), "Ō"]);
});

test("ToUnicode may be the name Identity-H", async () => {
  expect((await show(`${type0("/Identity-H")} /ToUnicode /Identity-H`, u16(0x416))).texts).toEqual(["Ж"]);
});

test("SimSun declared as a simple font under its Chinese name shows GBK text", async () => {
  const shown = await show("/Subtype /TrueType /BaseFont /#CB#CE#CC#E5 /Encoding /WinAnsiEncoding", "A \xd6\xd0");
  expect(shown).toMatchObject({ texts: ["A", " ", "中"], widths: [500, 500, 1000] });
});

test("a whole OpenType font is addressed by glyph id before its charset", async () => {
  const glyphs = ["endchar", "70 70 rlineto endchar", "90 90 rlineto endchar"];
  const outlines = cff({ glyphs, charset: [2, 500], fontDicts: [""], select: u8(0, 0, 0, 0) });
  const file = sfnt({ "CFF ": outlines, cmap: cmapTable([3, 1, trimmed(65, 1)]) }, "OTTO");
  const font = type0("/Identity-H", `/Subtype /CIDFontType0 ${EMBEDDED}`);
  expect((await show(font, u16(1, 2, 500), { 5: stream("", file) })).sizes).toEqual([70, 90, 90]);
});
