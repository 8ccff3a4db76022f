import { expect, test } from "vitest";
import { openPdf } from "../../mod.ts";
import { createPdf, editPdf, openFont } from "../../src/write/mod.ts";
import { onePage, stream } from "../support/pdf.ts";
import {
  BLUE,
  colors,
  edited,
  everythingIn,
  expectRefusal,
  FORM_VALUES,
  formPdf,
  read,
  RED,
  richPdf,
  testFont,
  WHITE,
} from "./helpers.ts";

const valuesOf = (bytes) =>
  read(bytes, async (_, doc) => Object.fromEntries((await doc.fields()).map(({ name, value }) => [name, value])));
const flattened = (values, options) =>
  edited(formPdf(), async (pdf) => {
    await pdf.setFields(values, options);
    await pdf.flatten(options);
  });
const wordsOf = (bytes) => read(bytes, (page) => page.words({ annotations: false }));

test.each([false, true])("every kind of field takes its value, with incremental %s", async (incremental) => {
  const file = await edited(formPdf(), (pdf) => pdf.setFields(FORM_VALUES), { incremental });
  expect(await valuesOf(file)).toEqual({
    ...FORM_VALUES,
    code: "42",
    agree: "Yes",
    country: ["pl"],
    days: ["Mon", "Wed"],
    kept: "untouched",
  });
  const at = await colors(file);
  expect([at(15, 95), at(35, 95)]).toEqual([WHITE, BLUE]);
  expect(await read(file, async (_, doc) => (await doc.metadata()).form)).toBe("AcroForm");
  if (!incremental) expect(await everythingIn(file)).not.toMatch(/\bold\b|NeedAppearances/);
});

test("null clears a field, and later calls build on earlier ones", async () => {
  const file = edited(formPdf(), async (pdf) => {
    await pdf.setFields(FORM_VALUES);
    await pdf.setFields({ name: null, agree: false, size: null, days: [] });
  });
  expect(await valuesOf(file)).toMatchObject({ name: "", code: "42", agree: undefined, size: undefined });
});

test("a flattened form looks as the filled one, and has no fields", async () => {
  const file = await flattened(FORM_VALUES), filled = await edited(formPdf(), (pdf) => pdf.setFields(FORM_VALUES));
  expect((await colors(file)).data).toEqual((await colors(filled)).data);
  expect(
    await read(
      file,
      async (page, doc) => [await doc.fields(), (await page.annotations()).map(({ subtype }) => subtype)],
    ),
  )
    .toEqual([[], ["Square"]]);
  expect((await wordsOf(file)).map(({ text }) => text)).toEqual(
    expect.arrayContaining(["Łukasz", "untouched", "Poland", "six"]),
  );
  expect(await everythingIn(file)).not.toMatch(/AcroForm/);
});

test("annotations are flattened on request", async () => {
  const file = await edited(formPdf(), (pdf) => pdf.flatten({ annotations: true }));
  expect([await read(file, (page) => page.annotations()), (await colors(file))(160, 180)]).toEqual([[], RED]);
});

test("the ground of a field is flattened with it, since it would hide the value", async () => {
  const before = onePage("", {
    page: "/Annots [<< /Subtype /Square /Rect [0 0 100 100] /IC [1 0 0] >> 5 0 R]",
    catalog: "/AcroForm << /Fields [5 0 R] >>",
    objects: { 5: "<< /Subtype /Widget /FT /Tx /T (a) /Rect [40 40 60 60] /MK << /BG [0 0 1] >> >>" },
  });
  const at = await colors(edited(before, (pdf) => pdf.flatten()));
  expect([at(20, 20), at(50, 50)]).toEqual([RED, BLUE]);
});

test("buttons of one name are one group, and their states are written where Poppler finds them", async () => {
  const button = (states) => `<< /Subtype /Widget /FT /Btn /Ff 32768 /T (a) /Rect [0 0 9 9] /AP << /N ${states} >> >>`;
  const before = onePage("", {
    page: "/Annots [5 0 R 6 0 R]",
    catalog: "/AcroForm << /Fields [5 0 R 6 0 R] >>",
    objects: { 5: button("<< /x 8 0 R >>"), 6: button("7 0 R"), 7: "<< /y 8 0 R >>", 8: stream("/BBox [0 0 1 1]", "") },
  });
  const all = await everythingIn(edited(before, (pdf) => pdf.setFields({ a: "y" })));
  expect(all).toMatch(/AP N x \[object Object\] V y AS Off[^]*AP N y \[object Object\] V y AS y/);
});

test("a comb has a cell for each character, and automatic size keeps lines in their box", async () => {
  const words = await wordsOf(flattened({ code: "1234", notes: "word ".repeat(14) }));
  const middles = ["1", "2", "3", "4"].map((digit) => words.find(({ text }) => text === digit).bbox).map(({ x0, x1 }) =>
    (x0 + x1) / 2
  );
  expect(middles.map(Math.round)).toEqual([20, 40, 60, 80]);
  const notes = words.filter(({ text }) => text === "word");
  expect([notes.length, notes.every(({ bbox }) => bbox.x1 <= 70 && bbox.y0 >= 45 && bbox.y1 <= 80)]).toEqual([
    14,
    true,
  ]);
});

test("a supplied font shows what the form's lacks", async () => {
  const words = await wordsOf(flattened({ name: "A😀" }, { font: await openFont(testFont()) }));
  expect(words.map(({ text }) => text)).toContain("A😀");
});

test.each([
  [{ nmae: "x" }, /no field "nmae": its fields are "name", "code", "notes", "agree", "size", "country"/],
  [{ size: "M" }, /"size" takes one of "S", "L", not "M"/],
  [{ country: "Peru" }, /one of "fr", "pl", not "Peru"/],
  [{ country: ["fr", "pl"] }, /one option/],
  [{ agree: "maybe" }, /true, false or one of "Yes"/],
  [{ code: "12345" }, /at most 4 characters/],
  [{ name: true }, /takes text/],
  [{ name: "猫" }, /no font for "猫"/],
])("%j is refused, and nothing is set", async (values, message) => {
  const file = await edited(
    formPdf(),
    (pdf) => expectRefusal(() => pdf.setFields({ notes: "new", ...values }), message),
  );
  expect(await everythingIn(file)).not.toMatch(/\bnew\b/);
});

test("text that is cut off gives a warning", async () => {
  using pdf = await editPdf(formPdf());
  await pdf.setFields({ name: "W".repeat(9) });
  expect(pdf.warnings.filter(({ code }) => code === "unsupported")).toEqual([]);
  await pdf.setFields({ name: "W".repeat(12) });
  expect(pdf.warnings.at(-1).message).toMatch(/"name" is too small/);
});

test("merged forms are filled by the names that they have in the result", async () => {
  using a = await openPdf(richPdf("a")), b = await openPdf(richPdf("b"));
  const pdf = createPdf();
  for (const doc of [a, b]) await pdf.addPages(doc);
  await pdf.setFields({ name_2: "second" });
  expect(await valuesOf(pdf.save())).toMatchObject({ name: "avalue", name_2: "second" });
});

test("a save does not overtake a call that was not awaited", async () => {
  using pdf = await editPdf(formPdf());
  const filling = pdf.setFields(FORM_VALUES);
  await expectRefusal(() => pdf.save(), /await `setFields` first/);
  await filling;
});
