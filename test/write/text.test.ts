import { describe, expect, test } from "vitest";
import { checkFont, createPdf, loadFont, openFont } from "../../src/write/mod.ts";
import { cmapTable, u16, u32 } from "../support/font-files.ts";
import { BLACK, colors, drawn, expectRefusal, read, testFont, texts, WHITE } from "./helpers.ts";

/** Courier at this size is 6 points a character. */
const MONO = { x: 10, y: 10, font: "Courier", size: 10, lineHeight: 2 };

/** Each line's text and left side, and what the call gave. */
async function laidOut(text, options) {
  let result;
  const file = drawn((page) => result = page.paragraph(text, { ...MONO, ...options }));
  const lines = Map.groupBy(await read(file, (page) => page.letters()), ({ start }) => Math.round(start.y));
  return {
    ...result,
    lines: [...lines.values()].map((letters) => letters.map(({ text }) => text).join("")),
    sides: [...lines.values()].map((letters) => [letters[0].start.x, letters.at(-1).end.x].map(Math.round)),
  };
}

describe("paragraph", () => {
  test.each([
    ["at spaces", "one two three four", ["one two", "three four"]],
    ["after a hyphen", "a well-meaning one", ["a well-", "meaning", "one"]],
    ["not at a no-break space", "cost 100\u00a0EUR", ["cost", "100\u00a0EUR"]],
    ["not before a closing mark", "aaaa bbbbb !", ["aaaa", "bbbbb !"]],
    ["at a soft hyphen, which then shows", "un\u00adbe\u00adliev\u00adably", ["unbeliev-", "ably"]],
    ["inside a word that is too long", "abcdefghijklm no", ["abcdefghij", "klm no"]],
    ["at every kind of line end", "a\r\nb\nc\u2028d", ["a", "b", "c", "d"]],
  ])("breaks %s", async (_, text, expected) => {
    const { lines, height, rest } = await laidOut(text, { width: 60 });
    const plain = (line) => line.replace("\u00a0", " ");
    expect([lines.map(plain), height, rest]).toEqual([expected.map(plain), 20 * expected.length, ""]);
  });

  test.each([
    ["start", [[10, 52], [10, 34]]],
    ["center", [[19, 61], [28, 52]]],
    ["right", [[28, 70], [46, 70]]],
    ["justify", [[10, 70], [10, 34]]],
  ])("aligns to %s", async (align, sides) => {
    expect((await laidOut("one two four", { width: 60, align })).sides).toEqual(sides);
  });

  test("gives back what does not fit, and loses nothing over several boxes", async () => {
    const text = "one two three\n\nfour five six seven";
    expect(await laidOut(text, { width: 60, height: 59 })).toMatchObject({ height: 40, rest: "\nfour five six seven" });
    expect(await laidOut(text, { width: 60, height: 19 })).toMatchObject({ height: 0, rest: text, lines: [] });
    const pdf = createPdf();
    for (let rest = text; rest;) ({ rest } = pdf.addPage().paragraph(rest, { ...MONO, width: 60, height: 40 }));
    expect((await texts(pdf.save())).join(" ").split(/\s+/)).toEqual(text.split(/\s+/));
    expect(pdf.pageCount).toBe(3);
  });

  test("takes each character from the first font that has it, and draws nothing if one is in none", async () => {
    const font = [loadFont(testFont()), "Symbol", "Courier"];
    const letters = await read(
      drawn((page) => page.paragraph("Aαz", { ...MONO, width: 80, font })),
      (page) => page.letters(),
    );
    expect(letters.map(({ style }) => style.font)).toEqual(["Untitled", "Symbol", "Courier"]);
    const pdf = createPdf(), page = pdf.addPage();
    await expectRefusal(
      () => page.paragraph("A\n猫", { ...MONO, width: 80, font }),
      /Symbol or Courier has no glyph for "猫"/,
    );
    expect(await texts(pdf.save())).toEqual([""]);
  });
});

/** A square for "A" and alef, a small one for bet and "(", a blank for ")" and the space; "AA" is kerned by -200. */
function hebrewFont() {
  const groups = [[0x20, 5], [0x28, 4], [0x29, 5], [0x41, 1], [0x5d0, 1], [0x5d1, 4]];
  const map = u16(12, 0) +
    u32(16 + 12 * groups.length, 0, groups.length, ...groups.flatMap(([code, id]) => [code, code, id]));
  const kern = u16(0, 1, 0, 20, 1, 1, 6, 0, 0, 1, 1, -200);
  return testFont({ cmap: cmapTable([3, 10, map]), kern, hmtx: u16(600, 0, 0, 0, 100, 0, 0) });
}

describe("openFont", () => {
  test("kerns, where loadFont does not", async () => {
    expect((await openFont(hebrewFont())).measure("AA", 10).width).toBeCloseTo(10);
    expect(loadFont(hebrewFont()).measure("AA", 10).width).toBeCloseTo(12);
  });

  test("sets right-to-left text from the right, with mirrored brackets, and it reads back in logical order", async () => {
    const font = await openFont(hebrewFont());
    const file = await drawn((page) => page.text("אב)", { x: 0, y: 50, size: 50, font }));
    // From the left: the glyph of "(", bet, alef, each 30 wide. Only alef's square is 25 high.
    const at = await colors(file);
    expect([at(5, 45), at(5, 30), at(35, 45), at(35, 30), at(65, 30)]).toEqual([BLACK, WHITE, BLACK, WHITE, BLACK]);
    expect(await texts(file)).toEqual(["אב)"]);
  });

  test("mirrors a bracket that comes from a font which does not shape", async () => {
    const font = ["Courier", await openFont(hebrewFont())];
    const file = await drawn((page) => page.text("אב]", { x: 0, y: 50, size: 50, font }));
    const alone = await drawn((page) => page.text("[", { x: 0, y: 50, size: 50, font: "Courier" }));
    const [left, expected] = (await Promise.all([file, alone].map((bytes) => colors(bytes))))
      .map((at) => Array.from({ length: 29 }, (_, x) => at(x, 40)));
    expect([left, await texts(file)]).toEqual([expected, ["אב]"]]);
  });

  test("starts a right-to-left paragraph at the right", async () => {
    const font = await openFont(hebrewFont());
    for (const [text, direction, left] of [["אב", "auto", 58], ["A", "rtl", 64], ["אב", "ltr", 10]]) {
      const file = drawn((page) => page.paragraph(text, { ...MONO, width: 60, font, direction }));
      expect((await read(file, (page) => page.words()))[0].bbox.x0).toBeCloseTo(left);
    }
  });

  test("refuses what it cannot embed", async () => {
    await expectRefusal(() => openFont(new Uint8Array(40)), /damaged or no font file/);
    await expectRefusal(() => openFont(testFont().subarray(0, 200)), /cannot be embedded/);
    await expectRefusal(() => openFont(testFont(), "Other"), /no font named "Other"/);
    const restricted = testFont({ "OS/2": u16(0, 0, 0, 0, 2).padEnd(78, "\0") });
    expect(checkFont(restricted)).toMatch(/licence/);
    await expectRefusal(() => openFont(restricted), /licence forbids embedding/);
  });

  test("loadFont warns of text that needs shaping, and openFont does not", async () => {
    for (const [font, count] of [[loadFont(hebrewFont()), 1], [await openFont(hebrewFont()), 0]]) {
      const pdf = createPdf();
      pdf.addPage().text("A", { x: 0, y: 9, font });
      pdf.addPage().group({}, (group) => group.text("אב", { x: 0, y: 9, font }));
      expect(pdf.warnings).toMatchObject(
        Array(count).fill({ page: 2, message: expect.stringMatching(/needs shaping/) }),
      );
    }
  });
});
