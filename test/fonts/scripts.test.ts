import { expect, test } from "vitest";
import { u16 } from "../support/font-files.ts";
import { show } from "../support/font-objects.ts";
import { stream } from "../support/pdf.ts";
import { picture } from "../support/render.ts";

const hex = (text) => [...text].map((one) => one.charCodeAt(0).toString(16).padStart(4, "0")).join("");

/** Shows a glyph for each text, in a font that is not embedded. An empty text has no ToUnicode entry. */
function showGlyphs(texts, width = 600) {
  const entries = texts.map((text, i) => text && `<${hex(String.fromCharCode(i + 40))}> <${hex(text)}>`).join(" ");
  const font =
    `/Subtype /Type0 /Encoding /Identity-H /ToUnicode 5 0 R /DescendantFonts [<< /BaseFont /Some /DW ${width} >>]`;
  return show(font, u16(...texts.map((_, i) => i + 40)), { 5: stream("", `9 beginbfchar ${entries} endbfchar`) });
}

/** The columns of a field that shows `text`, each as its sum of ink. */
async function columnsOf(text) {
  const page = `/Annots [<< /Subtype /Widget /FT /Tx /DA (/Helv 40 Tf 0 g) /Rect [0 0 100 100] /V <feff${
    hex(text)
  }> >>]`;
  const { data } = await picture("", { page }), columns = new Array(100).fill(0);
  for (let i = 0; i < data.length; i += 4) columns[i / 4 % 100] += 1 - data[i] / 255;
  return columns;
}
const widthOf = async (text) => (await columnsOf(text)).findLastIndex((ink) => ink > 0);

test.each(["ก", "क", "ক", "க", "ب", "ے", "א", "\ufb2a"])(
  "%s has a substitute, on the page and in a field",
  async (letter) => {
    const [[x0, y0, x1, y1]] = (await showGlyphs([letter])).boxes;
    expect(Math.min(x1 - x0, y1 - y0)).toBeGreaterThan(250);
    expect(await widthOf(letter)).toBeGreaterThan(12);
  },
);

test("an Arabic glyph takes the form that its neighbours call for", async () => {
  // From the left: the final, medial and initial forms of beh.
  const { boxes } = await showGlyphs(["ب", "ب", "ب"]);
  expect(boxes).toEqual((await showGlyphs(["\ufe90", "\ufe92", "\ufe91"])).boxes);
  expect(new Set(boxes.map(String)).size).toBe(3);
});

test("a glyph of unknown meaning in such a font is not drawn as a Latin letter", async () => {
  expect((await showGlyphs(["ก", ""])).boxes[1]).toBeUndefined();
});

test("a ra and virama of no width are the reph, which stands above the letters", async () => {
  const [[, bottom]] = (await showGlyphs(["र्"], 0)).boxes, [[, , , top]] = (await showGlyphs(["क"])).boxes;
  expect(bottom).toBeGreaterThan(top - 50);
});

test("a field's conjunct is one letter", async () => {
  expect(await widthOf("क्ष")).toBeLessThan(0.7 * await widthOf("कष"));
});

test("a field's Tamil vowel sign e stands before its consonant", async () => {
  const [alone, withSign] = [await columnsOf("க"), await columnsOf("கெ")];
  const lastColumns = (columns) =>
    columns.slice(0, columns.findLastIndex((ink) => ink > 1)).slice(-24).reduce((a, b) => a + b);
  expect(lastColumns(withSign) / lastColumns(alone)).toBeCloseTo(1, 1);
  expect(await widthOf("கெ")).toBeGreaterThan(1.7 * await widthOf("க"));
});
