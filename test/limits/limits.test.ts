import { describe, expect, test } from "vitest";
import { openPdf } from "../../mod.ts";
import { exportDocument } from "../../src/export/mod.ts";
import { Budget } from "../../src/base/limits.ts";
import { ObjectTable } from "../../src/syntax/object-table.ts";
import { HELVETICA, onePage, stream } from "../support/pdf.ts";
import { BLACK, form, GRAY, image, picture } from "../support/render.ts";
import { call, drain } from "./calls.ts";
import { flate, OVERSIZED, page, times } from "./oversized.ts";

const MIB = 1 << 20;
const SQUARE = "0 0 50 50 re f ";

describe("oversized files", () => {
  // Lower limits keep this quick. `bench/limits.ts` measures the same files under the defaults.
  const limits = { work: 1e7, memoryBytes: 16 * MIB, decodedBytes: 8 * MIB, sceneBytes: 8 * MIB };
  /** These turn out to cost little, or cost only the one item. */
  const CHEAP = [
    "a giant image",
    "a tiny dash step",
    "a fine grid",
    "graph paper with labels",
    "composite glyphs that multiply",
    "subroutines that multiply",
    "one large attachment many times",
  ];

  for (const [name, cases] of Object.entries(OVERSIZED)) {
    test.each(Object.keys(cases))("%s", async (title) => {
      const outcome = await call(name, cases[title](), { limits }).then(() => "done", (error) => error.code);
      expect(outcome).toBe(CHEAP.includes(title) ? "done" : "limit-exceeded");
      expect((await picture(SQUARE)).ink()).toBe(2500);
    });
  }
});

test.each([
  ["inputBytes", 100, onePage("")],
  ["memoryBytes", 6 * MIB, page(`[${"<<>>".repeat(30_000)}] TJ`)],
  ["decodedBytes", 1000, page(" ".repeat(1001))],
  ["objects", 3, onePage("")],
  ["nesting", 5, onePage("[[[[[[]]]]]] TJ")],
  [
    "contentNesting",
    1,
    onePage("/A Do", {
      resources: "/XObject << /A 5 0 R /B 6 0 R >>",
      objects: { 5: form("", "/B Do"), 6: form("", "") },
    }),
  ],
  ["sceneBytes", 1000, onePage(SQUARE.repeat(20))],
  [
    "imagePixels",
    3,
    onePage("/I Do", { resources: "/XObject << /I 5 0 R >>", objects: { 5: image(2, 2, GRAY, [0, 0, 0, 0]) } }),
  ],
  ["outputPixels", 999_999, onePage("")],
  ["pathSegments", 5, onePage(`0 0 m ${"1 1 l ".repeat(9)} f`)],
  ["work", 100_000, onePage(SQUARE)],
])("%s is named when it is passed, and its default lets the file through", async (limit, value, file) => {
  await expect(call("render", file, { limits: { [limit]: value } }))
    .rejects.toMatchObject({ code: "limit-exceeded", limit, message: expect.stringContaining(limit) });
  await expect(call("render", file)).resolves.toMatchObject({ width: 1000 });
});

describe("the allowance of work", () => {
  test("grows with the file, up to 32 times", () => {
    const budget = new Budget({ work: 10 });
    expect([0, MIB / 2, 2 * MIB, 999 * MIB].map((size) => (budget.allowFor(size), budget.allowance))).toEqual([
      10,
      10,
      40,
      320,
    ]);
  });

  test("grows with the pixels", async () => {
    // 36 million pixels are painted, and the limit is a third of that.
    using doc = await openPdf(onePage("0 0 100 100 re f"), { limits: { work: 12e6 } });
    const options = { width: 6000, color: "mono" };
    await expect(drain((await doc.page(1)).toImage(options))).resolves.toBeUndefined();
  });

  test("serves any number of light pages, but not of heavy ones", async () => {
    const exported = (content) => {
      const objects = { 2: `<< /Count 500 /Kids [${"3 0 R ".repeat(500)}] >>` };
      return call("export", onePage(content, { objects }), { limits: { work: 1e6 } });
    };
    await expect(exported("q Q ".repeat(100))).resolves.toBeUndefined();
    await expect(exported("q Q ".repeat(4000))).rejects.toMatchObject({ limit: "work" });
  });
});

test("raising outputPixels raises the memory for the bitmap", () => {
  const { memoryBytes, outputPixels } = new Budget().limits;
  expect(new Budget({ outputPixels: outputPixels + 1000 }).limits.memoryBytes).toBe(memoryBytes + 4000);
});

test.each(["/Fl /Fl", "/Fl /Fl /RL"])(
  "a stream too long to grow into is decoded whole through [%s]",
  async (filters) => {
    const length = 13 * MIB,
      data = filters.endsWith("RL") ? `${"\x81a".repeat(length / 128 - 1)}\x81z` : "z".padStart(length, "a");
    using doc = await openPdf(onePage("", { objects: { 5: flate("", data).replace("/Fl /Fl", filters) } }));
    const bytes = await (await doc.object(5)).decoded();
    expect([bytes.length, bytes[0], bytes.at(-1)]).toEqual([length, 0x61, 0x7a]);
  },
);

describe("the objects that have been read", () => {
  test("stay the same instances when a full table lets go of them", () => {
    const table = new ObjectTable(), held = [];
    table.set(1, held, MIB);
    expect(table.loosen()).toBe(false);
    table.set(2, 7, 99 * MIB);
    expect([table.loosen(), table.bytes, table.get(2)]).toEqual([true, 0, undefined]);
    expect(table.get(1)).toBe(held);
  });

  test("do not add up over a long document, and layers keep their states", async () => {
    const count = 40, ballast = `[${"<<>>".repeat(4000)}]`, objects = { 5: "<< /Type /OCG /Name (Off) >>" };
    objects[2] = `<< /Count ${count} /Kids [${times(count, (i) => `${10 + i} 0 R`)}] >>`;
    for (let i = 0; i < count; i++) {
      objects[10 + i] = `<< /Contents 4 0 R /Resources ${100 + i} 0 R >>`;
      objects[100 + i] = `<< ${HELVETICA} /Properties << /L 5 0 R >> /Ballast ${ballast} >>`;
    }
    const content = "BT /F1 9 Tf 9 9 Td (shown) Tj /OC /L BDC (hidden) Tj EMC ET";
    const file = onePage(content, { objects, catalog: "/OCProperties << /OCGs [5 0 R] /D << /OFF [5 0 R] >> >>" });
    using doc = await openPdf(file, { limits: { memoryBytes: 20 * MIB } });
    expect((await new Response(exportDocument(doc, "text")).text()).match(/\w+/g)).toEqual(Array(count).fill("shown"));
  });
});

test("a page's text does not need all of a huge structure tree that has no parent tree", async () => {
  const objects = Object.fromEntries(Array.from({ length: 12_000 }, (_, i) => [10 + i, "<< /S /P >>"]));
  const catalog = `/StructTreeRoot << /K [${times(12_000, (i) => `${10 + i} 0 R`)}] >>`;
  const content = "/P << /MCID 0 >> BDC BT /F1 9 Tf 9 9 Td (a) Tj ET EMC";
  using doc = await openPdf(onePage(content, { resources: HELVETICA, catalog, objects }));
  expect(await (await doc.page(1)).text()).toBe("a");
  expect(doc.warnings[0].message).toMatch(/too large to search/);
});

describe("cycles", () => {
  const SHADED = "/S sh",
    shading = (formula) =>
      `/Shading << /S << /ShadingType 2 /ColorSpace /DeviceGray /Coords [0 0 9 9] /Function ${formula} >> >>`;

  test.each([
    ["a reference", "/X Do", "/XObject << /X 5 0 R >>", "5 0 R"],
    ["a stream's length", "/X Do", "/XObject << /X 5 0 R >>", "<< /Length 5 0 R >> stream\nendstream"],
    ["a form", "/X Do", "/XObject << /X 5 0 R >>", form("", "/X Do")],
    [
      "a pattern",
      "/Pattern cs /P scn 60 60 9 9 re f",
      "/Pattern << /P 5 0 R >>",
      stream("/BBox [0 0 9 9]", `/Pattern cs /P scn ${SQUARE}`),
    ],
    [
      "a soft mask",
      "/M gs 60 60 9 9 re f",
      "/ExtGState << /M << /SMask << /G 5 0 R >> >> >>",
      form("", "/M gs 60 60 9 9 re f"),
    ],
    ["a function", SHADED, shading("5 0 R"), "<< /FunctionType 3 /Domain [0 1] /Functions [5 0 R] >>"],
    ["a colour space", "/C cs", "/ColorSpace << /C 5 0 R >>", "[/Separation /A 5 0 R null]"],
    [
      "a CMap",
      "BT /F 9 Tf (a) Tj ET",
      "/Font << /F << /Subtype /Type0 /Encoding 5 0 R >> >>",
      stream("/UseCMap 5 0 R", ""),
    ],
  ])("%s that holds itself costs only itself", async (_, content, resources, object) => {
    const { at, warnings } = await picture(`q ${content} Q ${SQUARE}`, { resources, objects: { 5: object } });
    expect(at(25, 25)).toEqual(BLACK);
    expect(warnings).not.toEqual([]);
  });

  test("trees that hold themselves are read once", async () => {
    using doc = await openPdf(onePage("", {
      catalog:
        "/Outlines 5 0 R /Names << /Dests 5 0 R >> /AcroForm << /Fields [5 0 R] >> /StructTreeRoot 5 0 R /PageLabels 5 0 R",
      objects: {
        2: "<< /Type /Pages /Kids [2 0 R 3 0 R] /Count 2 >>",
        5: "<< /First 5 0 R /Next 5 0 R /Kids [5 0 R] /Parent 5 0 R /K 5 0 R /S /P /P 5 0 R /T (a) /Names [(a) [3 0 R /Fit]] >>",
      },
    }));
    expect([doc.pageCount, (await doc.destinations()).length]).toEqual([1, 1]);
    for (const name of ["outline", "fields", "structure", "pageLabels"]) {
      expect((await doc[name]()).length).toBeLessThan(2);
    }
  });
});

describe("one item over a default limit", () => {
  const file = { resources: "/XObject << /I 5 0 R >>", objects: { 5: image(1e5, 1e5, GRAY, [0]) } };

  test.each([
    ["pathSegments", "[0.00001] 0 d 60 0 m 100 100 l S"],
    ["imagePixels", "40 0 0 40 60 60 cm /I Do"],
  ])("costs that item, unless the caller has set %s", async (limit, content) => {
    const { ink, warnings } = await picture(`q ${content} Q ${SQUARE}`, file);
    expect(ink()).toBe(2500);
    expect(warnings.map(({ message }) => message)).toEqual([expect.stringContaining(limit)]);
    await expect(picture(content, { ...file, open: { limits: { [limit]: 1e6 } } })).rejects.toMatchObject({ limit });
  });
});

describe("ordinary files", () => {
  test("a black and white drawing may have eight times the samples", async () => {
    const file = {
      resources: "/XObject << /I 5 0 R >>",
      objects: { 5: image(16, 16, "/ImageMask true", new Array(32).fill(0)) },
      open: { limits: { imagePixels: 32 } },
    };
    expect((await picture("10 0 0 10 0 0 cm /I Do", file)).ink()).toBe(100);
  });

  test("links that show nothing are not held", async () => {
    const numbers = Array.from({ length: 5000 }, (_, i) => i + 5);
    const link = "<< /Subtype /Link /Rect [0 0 1 1] /A << /S /URI /URI (a) >> /BS << /W 0 >> >>";
    const objects = Object.fromEntries(numbers.map((number) => [number, link]));
    objects[9] = "<< /Subtype /Square /Rect [0 0 10 10] /IC [0] /BS << /W 0 >> >>";
    const annots = `/Annots [${numbers.map((number) => `${number} 0 R`).join(" ")}]`;
    expect((await picture("", { objects, page: annots, open: { limits: { memoryBytes: 3 * MIB } } })).ink()).toBe(100);
  });

  test("the layers of a scan are not decoded anew for every band", async () => {
    // Four layers of 7 MB, which the cache cannot hold together.
    const side = 2650,
      layer = flate(`/Subtype /Image /Width ${side} /Height ${side} ${GRAY}`, "\x80".repeat(side * side));
    const bytes = onePage("/A gs 100 0 0 100 0 0 cm /I Do /J Do /K Do /L Do", {
      resources: "/XObject << /I 5 0 R /J 6 0 R /K 7 0 R /L 8 0 R >> /ExtGState << /A << /ca 0.5 >> >>",
      objects: { 5: layer, 6: layer, 7: layer, 8: layer },
    });
    using doc = await openPdf(bytes, { limits: { work: 1.5e8 } });
    expect(await new Response((await doc.page(1)).toImage({ width: side })).arrayBuffer()).toBeInstanceOf(ArrayBuffer);
    expect(doc.warnings).toEqual([]);
  });
});
