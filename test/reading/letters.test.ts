import { describe, expect, it } from "vitest";
import { stream } from "../support/pdf.ts";
import { at, documentOf, letters, meaning, pageOf, shuffled } from "../support/text-pages.ts";

const near = (numbers) => numbers.map((number) => expect.closeTo(number, 2));
const square = {
  fonts: `/T << /Type /Font /Subtype /Type3 /FontMatrix [0.01 0 0 0.01 0 0] /FontBBox [0 -20 100 80] /FirstChar 97
    /LastChar 97 /Widths [80] /Encoding << /Differences [97 /a] >> /CharProcs << /a 5 0 R >> >>`,
  objects: { 5: stream("", "80 0 10 0 60 50 d1 10 0 50 50 re f") },
};
const japanese = (cmap) => ({
  fonts: `/J << /Type /Font /Subtype /Type0 /BaseFont /Mincho /Encoding /${cmap} /DescendantFonts [<< /Type /Font
    /Subtype /CIDFontType0 /BaseFont /Mincho /CIDSystemInfo << /Registry (Adobe) /Ordering (Japan1) >> >>] >>`,
});

describe("letters", () => {
  it("say how each glyph is set", async () => {
    const page = await pageOf("/P << /MCID 3 >> BDC 1 0 0 rg BT /F1 5 Tf 50 Tz 2 0 0 2 100 700 Tm (Hi) Tj ET EMC");
    expect((await page.letters())[1]).toMatchObject({
      text: "i",
      code: 105,
      start: { x: 103, y: 100 },
      end: { x: 106, y: 100 },
      advance: 3,
      angle: 0,
      nominalSize: 5,
      renderMode: 0,
      mcid: 3,
      style: { font: "Courier", size: 10, color: "#ff0000", monospace: true, bold: false },
    });
  });

  it("have the tight box of a Type 3 glyph, also when it is turned", async () => {
    const page = await pageOf("BT /T 20 Tf 100 700 Td (a) Tj 0 1 -1 0 300 700 Tm (a) Tj ET", square);
    const [upright, turned] = await page.letters();
    expect(upright.bbox.toArray()).toEqual(near([102, 90, 112, 100]));
    expect(turned.bbox.toArray()).toEqual(near([290, 88, 300, 98]));
    expect([turned.angle, turned.advance]).toEqual(near([270, 16]));
  });

  it("run down the page in vertical writing, and its lines from the right", async () => {
    const content = "BT /J 10 Tf 85 700 Td <30463048> Tj 15 0 Td <30423044> Tj ET";
    const page = await pageOf(content, japanese("UniJIS-UCS2-V"));
    expect((await page.letters())[3]).toMatchObject({ vertical: true, angle: 90, start: { x: 100, y: 110 } });
    expect(await page.text()).toBe("あい\nうえ");
    expect((await page.words())[0].bbox.toArray()).toEqual(near([95, 100, 105, 120]));
  });
});

describe("words", () => {
  it.each([
    [0, [50, 93.71, 74, 101.57]],
    [90, [598.43, 50, 606.29, 74]],
    [180, [426, 598.43, 450, 606.29]],
    [270, [93.71, 426, 101.57, 450]],
  ])("lie on a cropped page turned by %i", async (rotate, box) => {
    // Courier's ascent is 0.629 and its descent 0.157.
    const page = await pageOf(at(100, 150, "word"), { page: `/CropBox [50 50 550 750] /Rotate ${rotate}` });
    expect((await page.words()).map(({ text, bbox }) => [text, bbox.toArray()])).toEqual([["word", near(box)]]);
  });

  it("part at gaps and not at kerning or letter-spacing", async () => {
    const page = await pageOf(
      "BT /F1 10 Tf 50 700 Td [(ke) 80 (r) -90 (n) -250 (gap)] TJ 0 -12 Td 3 Tc (WIDE SET) Tj ET",
    );
    expect(await page.text()).toBe("kern gap\nWIDE SET");
  });

  it("part at a space that has no width", async () => {
    const fonts = "/Z << /Type /Font /Subtype /Type1 /BaseFont /Times-Roman /FirstChar 32 /Widths [0 300] >>";
    expect(await (await pageOf(at(50, 50, "! !", 10, "Z"), { fonts })).text()).toBe("! !");
  });

  it("keep a zero-width space between letters, and none at their ends", async () => {
    expect(await (await pageOf(at(50, 50, "axaya", 10, "U"), meaning(["\u200b"]))).text()).toBe("x\u200by");
  });

  it("read a substituted TrueType font without Encoding as StandardEncoding, and .notdef as a blank", async () => {
    const fonts = `/T << /Subtype /TrueType /BaseFont /ArialMT /FontDescriptor << /Flags 32 >> >>
      /N << /Subtype /Type1 /BaseFont /Helvetica /Encoding << /Differences [120 /.notdef] >> >>`;
    expect(await (await pageOf([at(50, 50, "\xf1\xf9", 10, "T"), at(50, 62, "axb", 10, "N")], { fonts })).text()).toBe(
      "æø\na b",
    );
  });

  it("read a tab in a substituted font as the blank that it shows", async () => {
    const fonts =
      "/T << /Subtype /TrueType /BaseFont /Cambria /Encoding /WinAnsiEncoding /FirstChar 9 /Widths [250] >>";
    expect(await (await pageOf([at(50, 50, "one\ttwo", 10, "T")], { fonts })).text()).toBe("one two");
  });

  it("are found from shuffled letters at any angle", async () => {
    const page = await pageOf([
      "0.8 0.6 -0.6 0.8 400 -300 cm ",
      shuffled(letters(100, 100, ["set at an", "odd angle"])),
    ]);
    expect(await page.text()).toBe("set at an\nodd angle");
    const [{ angle, quad: [left, right] }] = await page.words();
    expect([angle, right.x - left.x, right.y - left.y]).toEqual(near([323.13, 14.4, -10.8]));
  });

  it("follow a curve", async () => {
    const content = [..."curved text"].flatMap((letter, i) => {
      const cos = Math.cos(i / 10), sin = Math.sin(i / 10);
      const matrix = [cos, -sin, sin, cos, 300 + 60 * sin, 400 + 60 * cos].map((n) => n.toFixed(4)).join(" ");
      return letter === " " ? [] : `BT /F1 10 Tf ${matrix} Tm (${letter}) Tj ET\n`;
    });
    expect(await (await pageOf(shuffled(content))).text()).toBe("curved text");
  });

  it("take in their accents, wherever the content has them", async () => {
    const content = [
      "BT /F1 10 Tf 50 700 Td [(\\264) 600 (ete) 600 (\\264)] TJ ET ",
      at(74, 100, "naive"),
      at(86, 99, "¨"),
    ];
    expect(await (await pageOf([content, at(110, 100, "x^2")])).text()).toBe("été naïve x^2");
  });

  it("have no false spaces in spread Japanese", async () => {
    const page = await pageOf(
      "BT /J 10 Tf 50 700 Td [<65e5> -400 <672c> -300 <8a9e> -250 <0032> -250 <5e74>] TJ ET",
      japanese("UniJIS-UCS2-H"),
    );
    expect(await page.text()).toBe("日本語2年");
  });

  it("are in logical order in Hebrew and Arabic, with numbers and Latin kept", async () => {
    const page = await pageOf(
      [at(50, 100, "XY Z 12 dcba", 10, "U"), at(98, 112, "gfe", 10, "U")],
      meaning(["ש", "ל", "ו", "ם", "\ufeb3", "\ufefc", "\ufee1"]),
    );
    expect(await page.text()).toBe("שלום XY Z 12\nسلام");
  });

  it("stand in for what ActualText replaces", async () => {
    const content = [
      "/Span << /ActualText (c) >> BDC ",
      at(68, 100, "k-"),
      "EMC ",
      at(50, 100, "Dru"),
      at(80, 100, "ker"),
    ];
    expect(await (await pageOf(content)).text()).toBe("Drucker");
  });
});

describe("warnings", () => {
  it("tell of a scan", async () => {
    const doc = await documentOf("600 0 0 800 0 0 cm BI /W 1 /H 1 /CS /G /BPC 8 ID x EI");
    expect(await (await doc.page(1)).text()).toBe("");
    expect(doc.warnings).toMatchObject([{ code: "scanned-page", page: 1 }]);
  });

  it("tell of letters without Unicode, which keep their place", async () => {
    const doc = await documentOf(at(50, 50, "abc", 10, "U"), meaning(["x", "\x01", "y"]));
    expect(await (await doc.page(1)).text()).toBe("x\ufffdy");
    expect(doc.warnings).toMatchObject([{ code: "no-unicode", page: 1 }]);
  });
});
