import { expect, test } from "vitest";
import { openPdf } from "../../mod.ts";
import { HELVETICA, onePage, stream } from "../support/pdf.ts";
import { BLACK, form, picture, WHITE } from "../support/render.ts";

test("an operation may be split between streams", async () => {
  const objects = { 3: "<< /Contents [5 0 R 6 0 R] >>", 5: stream("", "0 0 10"), 6: stream("", "10 re f") };
  expect((await picture("", { objects })).ink()).toBe(100);
});

test.each(["bogus", "1 2 rg", "(a) w", "/Nothing Do", "/Nothing gs"])("%s costs only itself", async (bad) => {
  const page = await picture(`0 0 10 10 re f ${bad} 20 20 10 10 re f`);
  expect([page.ink(), page.warnings.length]).toEqual([200, 1]);
});

test("unknown operators are no damage between BX and EX, nor is a spare Q", async () => {
  expect((await picture("Q BX bogus EX")).warnings).toEqual([]);
});

test("a form has its own matrix, box and saved state", async () => {
  const objects = { 5: form("/Matrix [0.2 0 0 0.2 50 50]", "0 0 500 500 re f 1 g Q Q") };
  const page = await picture("/A Do 0 0 10 10 re f", { resources: "/XObject << /A 5 0 R >>", objects });
  expect([page.ink(), page.at(69, 69), page.at(70, 70)]).toEqual([500, BLACK, WHITE]);
});

test("spacing, scaling, rise and leading place each glyph", async () => {
  // Helvetica's I is 0.278 wide and its space too.
  const placed = (content) => picture(`BT /F1 20 Tf ${content} ET`, { resources: HELVETICA });
  const spaced = await placed("50 Tz 4 Tc 6 Tw 3 Ts 30 TL 10 70 Td T* [(I ) -500 (I)] TJ");
  const byHand = await placed(`0.5 0 0 1 10 43 Tm (I) Tj 0.5 0 0 1 ${10 + (2 * (5.56 + 4) + 6 + 10) / 2} 43 Tm (I) Tj`);
  expect(spaced.ink()).toBeGreaterThan(10);
  expect(spaced.data).toEqual(byHand.data);
});

test("scrambled content does not paint over what came before, and sound content after it counts again", async () => {
  const scrambled = "1 g 5 l3.1m 7 l92.c 4 G67.4l 8 m1.5l 2 l0.9S 0 0 9999 9999 re f";
  const page = await picture(`0 0 10 10 re f ${scrambled} ${" ".repeat(5000)} 0 g 20 20 10 10 re f`);
  expect(page.ink()).toBe(200);
  expect(page.warnings.at(-1).message).toMatch(/scrambled/);
});

test("scrambled content keeps the text that has a place, and says that it leaves out the rest", async () => {
  const scrambled = "5 l3.1m 7 l92.c 4 G67.4l 8 m1.5l", lost = "BT /F1 9 Tf 40 6h5f Td (lost) Tj ET";
  const sound = "q 1 0 0 1 9 80 cm BT /F1 9 Tf (before) Tj ET Q", placed = "BT /F1 9 Tf 9 40 Td (after) Tj ET";
  using doc = await openPdf(onePage(`${sound} ${scrambled} ${lost} ${placed}`, { resources: HELVETICA }));
  expect((await (await doc.page(1)).text()).split(/\s+/)).toEqual(["before", "after"]);
  expect(doc.warnings.at(-1).message).toMatch(/Text that has lost its place/);
});
