import { describe, expect, test } from "vitest";
import { HELVETICA, stream } from "../support/pdf.ts";
import { BLACK, expectColor, picture, WHITE } from "../support/render.ts";

const show = (content, resources = HELVETICA) => picture(content, { resources });
/** Helvetica's I is a stem from x = 0.1 to 0.19 and up to 0.718: here columns 40 to 57, and rows 10 and up. */
const STEM = "/F1 200 Tf 20 10 Td (I) Tj";
const RED = [255, 0, 0], BLUE = [0, 0, 255], GREEN = [0, 255, 0];

describe("glyphs", () => {
  test("a cached glyph has the area of its outline at every position", async () => {
    const large = (await show("BT /F1 100 Tf 10 10 Td (R) Tj ET")).ink();
    for (const matrix of ["1 0 0 1 40 40", "1 0 0 1 40.3 40.6", "0 1 -1 0 40.7 40.2", "0.6 0.8 -0.8 0.6 40 40"]) {
      expect((await show(`BT /F1 20 Tf ${matrix} Tm (R) Tj ET`)).ink() * 25 / large).toBeCloseTo(1, 1);
    }
  });

  test("capitals have Helvetica's height, and Helvetica-Oblique leans 12 degrees", async () => {
    const upright = await show("BT /F1 100 Tf 10 10 Td (I) Tj ET");
    expect([upright.at(24, 80), upright.at(24, 83)]).toEqual([BLACK, WHITE]);
    const oblique = await show("BT /F1 100 Tf 10 10 Td (I) Tj ET", HELVETICA.replace("Helvetica", "$&-Oblique"));
    expect([oblique.at(24 + 15, 80), oblique.at(24, 80)]).toEqual([BLACK, WHITE]);
  });

  test.each([
    [0, RED, WHITE, WHITE],
    [1, WHITE, BLUE, WHITE],
    [2, RED, BLUE, WHITE],
    [3, WHITE, WHITE, WHITE],
    [4, RED, WHITE, GREEN],
    [5, WHITE, BLUE, GREEN],
    [6, RED, BLUE, GREEN],
    [7, WHITE, WHITE, GREEN],
  ])("render mode %i", async (mode, inside, edge, clipped) => {
    const after = mode < 4 ? "" : "0 1 0 rg 0 60 100 20 re f";
    const page = await show(`1 0 0 rg 0 0 1 RG 8 w BT ${mode} Tr ${STEM} ET ${after}`);
    expect([page.at(48, 40), page.at(36, 40), page.at(90, 70)]).toEqual([inside, edge, WHITE]);
    if (mode >= 4) expect(page.at(48, 70)).toEqual(clipped);
  });

  test("overlapping substitutes clip to their union", async () => {
    const fonts = HELVETICA.replace("/F1", "/F2 << /Subtype /Type1 /BaseFont /Times-Bold >> /F1");
    const page = await show(`BT 7 Tr ${STEM} /F2 200 Tf -10 0 Td (I) Tj ET 0 0 100 100 re f`, fonts);
    expect(page.at(48, 50)).toEqual(BLACK);
  });
});

test.each([
  ["in one run", "", "[(I) 278 (I)] TJ", 0.5],
  ["in two runs", "", "(I) Tj 0 0 Td (I) Tj", 0.5],
  ["in two text objects", "", "(I) Tj ET BT 20 10 Td (I) Tj", 0.25],
  ["without TK", "/TK false", "[(I) 278 (I)] TJ 0 0 Td (I) Tj", 0.125],
])("translucent glyphs that overlap %s", async (_, state, text, level) => {
  const resources = `${HELVETICA} /ExtGState << /S << /ca 0.5 ${state} >> >>`;
  expectColor((await show(`/S gs BT /F1 200 Tf 20 10 Td ${text} ET`, resources)).at(48, 40), [level, level, level]);
});

describe("Type 3", () => {
  const type3 = (procedure, size = 20, options = {}) =>
    picture(`1 0 0 rg 0 0 1 RG BT /F1 ${size} Tf 10 10 Td (aa) Tj ET`, {
      resources: `/Font << /F1 << /Subtype /Type3 /FontMatrix [0.1 0 0 0.1 0 0] /FirstChar 97 /Widths [20]
        /Encoding << /Differences [97 /a] >> /CharProcs << /a 5 0 R >> >> >>`,
      objects: { 5: stream("", procedure) },
    }, options);

  test("after d1 a glyph takes the text's colours, and after d0 it may set its own", async () => {
    const shape = await type3("20 0 0 0 10 10 d1 0 1 0 rg 0 0 10 10 re f");
    expect([shape.at(20, 20), shape.at(40, 20), shape.at(60, 20)]).toEqual([RED, WHITE, RED]);
    expect(shape.ink()).toBeCloseTo(800, 0);
    expect((await type3("20 0 d0 0 1 0 rg 0 0 10 10 re f")).at(20, 20)).toEqual(GREEN);
    expect((await type3("20 0 0 0 10 10 d1 4 w 0 5 m 10 5 l S")).at(20, 20)).toEqual(BLUE);
  });

  test("a small bitmap glyph keeps its area", async () => {
    const page = await type3("20 0 0 0 10 10 d1 10 0 0 10 0 0 cm BI /IM true /W 8 /H 1 ID \0\nEI", 6.5);
    expect(page.ink() / (2 * 6.5 * 6.5)).toBeCloseTo(1, 1);
  });

  test("a glyph keeps its area in a thumbnail", async () => {
    const page = await type3("20 0 0 0 10 10 d1 0 0 10 10 re f", 9, { scale: 0.3 });
    expect(page.ink() / (2 * 2.7 * 2.7)).toBeCloseTo(1, 1);
  });

  test("a glyph that shows itself ends with a warning", async () => {
    const page = await type3("20 0 d0 0 0 10 10 re f BT /F1 5 Tf (a) Tj ET");
    expect(page.at(25, 25)).toEqual(RED);
    expect(page.warnings[0].message).toMatch(/itself/);
  });
});
