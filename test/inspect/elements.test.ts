import { expect, test } from "vitest";
import { openPdf } from "../../mod.ts";
import { toLatin1 } from "../../src/base/bytes.ts";
import { HELVETICA, onePage, stream } from "../support/pdf.ts";

const pageOf = async (content, options, limits) => (await openPdf(onePage(content, options), { limits })).page(1);
const elementsOf = async (content, options) => (await pageOf(content, options)).elements();
const boxOf = ({ bbox }) => bbox.toArray().map((side) => Math.round(side * 100) / 100);

test("a path is on the displayed page, with its state in the file's own terms", async () => {
  const [path] = await elementsOf(
    "2 0 0 2 0 0 cm 4 w 1 J [3 1] 2 d 1 0 0 rg 0.5 G 10 10 m 20 10 l 20 20 20 20 10 20 c b*",
  );
  expect(path).toMatchObject({ kind: "path", fillRule: "evenodd", stroked: true, transparent: false });
  expect(path.segments).toEqual([
    { kind: "move", x: 20, y: 80 },
    { kind: "line", x: 40, y: 80 },
    { kind: "curve", x1: 40, y1: 60, x2: 40, y2: 60, x: 20, y: 60 },
    { kind: "close" },
  ]);
  expect(boxOf(path)).toEqual([16, 56, 44, 84]);
  expect(path.state.ctm.toArray()).toEqual([2, 0, 0, 2, 0, 0]);
  expect(path.state).toMatchObject({
    lineWidth: 4,
    lineCap: "round",
    dashArray: [3, 1],
    dashPhase: 2,
    fill: { colorSpace: { family: "DeviceRGB" }, components: [1, 0, 0], rgb: [255, 0, 0] },
    stroke: { components: [0.5], rgb: [128, 128, 128] },
  });
});

test("`changed` names what differs in value, not what was set again", async () => {
  const square = " 0 0 1 1 re f ";
  const elements = await elementsOf(["1 0 0 rg", "1 0 0 rg 1 w", "q 2 w 0 0 5 5 re W n", "Q", ""].join(square));
  expect(elements.map(({ changed }) => changed)).toEqual([["fill"], [], ["clips", "lineWidth"], [
    "clips",
    "lineWidth",
  ]]);
  expect(elements[2].state.clips).toMatchObject([{ kind: "path", fillRule: "nonzero" }]);
});

test("a text run has its bytes, codes, positions and adjustments", async () => {
  const [run, clipped] = await elementsOf("BT /F1 10 Tf 7 Tr 10 50 Td [(AV) -1000 (i)] TJ ET 0 0 9 9 re f", {
    resources: HELVETICA,
  });
  expect(run).toMatchObject({ text: "AVi", font: { name: "Helvetica" }, adjustments: [{ index: 2, amount: -1000 }] });
  expect(toLatin1(run.bytes)).toBe("AVi");
  expect(run.textMatrix.toArray()).toEqual([1, 0, 0, 1, 10, 50]);
  // A and V are 667 wide in Helvetica, and i is 222.
  expect(run.length).toBeCloseTo(25.56);
  expect(run.characters.map(({ code, origin }) => [code, +origin.x.toFixed(2), origin.y]))
    .toEqual([[65, 10, 50], [86, 16.67, 50], [105, 33.34, 50]]);
  expect(boxOf(run)).toEqual([10, 42.82, 35.56, 52.07]);
  expect(clipped.state.clips).toMatchObject([{ kind: "text", runs: [{ text: "AVi" }] }]);
});

test("a form holds its elements, and is transparent if one of them is", async () => {
  const entries = "/Subtype /Form /BBox [0 0 10 10] /Matrix [1 0 0 1 5 0] /Group << /S /Transparency /K true >>";
  const [form] = await elementsOf("/X Do", {
    resources: "/XObject << /X 5 0 R >>",
    objects: { 5: stream(`${entries} /Resources << /ExtGState << /G << /ca 0.5 >> >> >>`, "/G gs 0 0 2 2 re f") },
  });
  expect(form).toMatchObject({ name: "X", object: 5, transparent: true, group: { isolated: false, knockout: true } });
  expect([form, ...form.elements].map(boxOf)).toEqual([[5, 90, 15, 100], [5, 98, 7, 100]]);
  expect((await form.resources()).ExtGState.G.entries).toEqual({ ca: 0.5 });
  expect((await form.operations()).map(({ operator }) => operator)).toEqual(["gs", "re", "f"]);
});

test("a pattern's cell, a Type 3 glyph and a soft mask can be entered", async () => {
  const [path, run] = await elementsOf(
    "/C cs 0 0 1 /P scn 0 0 9 9 re f /G gs 0 1 0 rg BT /T 10 Tf 20 0 Td (aa) Tj ET",
    {
      resources: `/ColorSpace << /C [/Pattern /DeviceRGB] >> /Pattern << /P 5 0 R >> /Font << /T 6 0 R >>
      /ExtGState << /G << /SMask << /S /Alpha /G 8 0 R >> >> >>`,
      objects: {
        5: stream(
          "/PatternType 1 /PaintType 2 /BBox [0 0 4 4] /XStep 5 /YStep 5 /Matrix [2 0 0 2 0 0]",
          "0 0 3 3 re f",
        ),
        6: `<< /Subtype /Type3 /FontMatrix [.1 0 0 .1 0 0] /FirstChar 97 /Widths [10] /CharProcs << /a 7 0 R >>
        /Encoding << /Differences [97 /a] >> >>`,
        7: stream("", "10 0 0 0 5 5 d1 0 0 5 5 re f"),
        8: stream("/Subtype /Form /BBox [0 0 30 30] /Group << /S /Transparency >>", "0 0 1 1 re f"),
      },
    },
  );
  const [cell] = await path.state.fill.pattern.elements(), [glyph] = await run.characters[1].elements();
  expect([boxOf(cell), cell.state.fill.rgb]).toEqual([[0, 94, 6, 100], [0, 0, 255]]);
  expect([boxOf(glyph), glyph.state.fill.rgb]).toEqual([[30, 95, 35, 100], [0, 255, 0]]);
  expect((await run.state.softMask.elements()).map(boxOf)).toEqual([[0, 70, 30, 100]]);
});

test("marked content gives ranges, points, layers and the structure element", async () => {
  const page = await pageOf("/P <</MCID 0>> BDC /Here MP /OC /L BDC 0 0 5 5 re f EMC 9 0 1 1 re f EMC 0 0 50 50 re f", {
    resources: "/Properties << /L 5 0 R >>",
    page: "/StructParents 0",
    catalog: `/OCProperties << /OCGs [5 0 R] /D << /OFF [5 0 R] >> >>
      /StructTreeRoot << /K 6 0 R /RoleMap << /Body /P >> /ParentTree << /Nums [0 [6 0 R]] >> >>`,
    objects: { 5: "<< /Type /OCG /Name (Notes) >>", 6: "<< /S /Body /Pg 3 0 R /K 0 >>" },
  });
  const [range, point, , hidden, shown, outside] = await page.elements();
  expect([range.tag, range.count, boxOf(range)]).toEqual(["P", 4, [0, 95, 10, 100]]);
  expect(point).toMatchObject({ tag: "Here", point: true, count: 0 });
  expect(hidden).toMatchObject({ visible: false, layers: ["5R"], tags: ["P", "OC"], mcid: 0 });
  expect(shown).toMatchObject({ visible: true, structure: { role: "P", type: "Body", object: 6 } });
  expect(outside).toMatchObject({ mcid: undefined, structure: undefined });
  expect((await page.elements({ layers: { Notes: true } }))[3].visible).toBe(true);
});

test("a shading covers its clip", async () => {
  const [shading] = await elementsOf("10 10 20 20 re W n /S sh", {
    resources: "/Shading << /S << /ShadingType 2 /ColorSpace /DeviceGray /Coords [0 0 9 0] >> >>",
  });
  expect([boxOf(shading), shading.shading.type, shading.shading.coords]).toEqual([[10, 70, 30, 90], 2, [0, 0, 9, 0]]);
});

test("operations are as written, unknown and inline ones included", async () => {
  const page = await pageOf("/F1 9 Tf [(a) 2] TJ 7 what BI /W 1 /H 1 /BPC 8 /CS /G ID x EI");
  const [font, show, unknown, image] = await page.operations();
  expect(font).toEqual({ operator: "Tf", operands: [{ kind: "name", name: "F1" }, 9] });
  expect(show.operands).toMatchObject([[{ kind: "string", text: "a" }, 2]]);
  expect(unknown).toEqual({ operator: "what", operands: [7] });
  expect([image.operator, toLatin1(await image.operands[0].decoded())]).toEqual(["BI", "x"]);
});

test("raw objects follow no reference, and share no bytes with the caller's file", async () => {
  const file = onePage("q Q", { objects: { 5: stream("/Filter /ASCIIHexDecode /__proto__ 1", "6869>") } });
  const doc = await openPdf(file);
  const { Root } = (await doc.trailer()).entries;
  expect(Root).toEqual({ kind: "reference", number: 1, generation: 0 });
  expect(await doc.object(Root)).toEqual(await doc.catalog());
  const hex = await doc.object(5);
  expect([await hex.encoded(), await hex.decoded()].map((bytes) => toLatin1(bytes))).toEqual(["6869>", "hi"]);
  expect(Object.keys(hex.entries)).toContain("__proto__");
  expect((await (await doc.object(4)).decoded()).buffer).not.toBe(file.buffer);
  expect(await doc.object(99)).toBe(null);
  await expect(doc.object("5")).rejects.toMatchObject({ code: "invalid-argument" });
});

test("lists that would outgrow the limit are refused", async () => {
  const page = await pageOf(`BT (${"a".repeat(5000)}) Tj ET`, {}, { sceneBytes: 300_000 });
  await expect(page.elements()).rejects.toMatchObject({
    code: "limit-exceeded",
    message: expect.stringMatching(/list of elements/),
  });
});
