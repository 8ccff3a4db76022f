import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Matrix, openPdf } from "../../mod.ts";
import { toLatin1 } from "../../src/base/bytes.ts";
import { changeElement, editPdf } from "../../src/write/mod.ts";
import { buildPdf, HELVETICA, onePage, stream } from "../support/pdf.ts";
import { expectColor, form, group } from "../support/render.ts";
import {
  BLACK,
  BLUE,
  box,
  colors,
  drawn,
  expectRefusal,
  read,
  RED,
  richPdf,
  streamsOf,
  texts,
  WHITE,
} from "./helpers.ts";

async function edited(source, change, options) {
  using pdf = await editPdf(source);
  await change(pdf.page(1), pdf);
  return await pdf.save(options);
}

const withElements = (source, change) =>
  edited(source, async (page) => page.setElements(change(await page.elements())));

const SHADING = `<< /ShadingType 2 /ColorSpace /DeviceRGB /Coords [0 0 100 0]
  /Function << /FunctionType 2 /Domain [0 1] /N 1 /C0 [1 0 0] /C1 [0 0 1] >> >>`;
const EVERYTHING = {
  resources:
    `${HELVETICA} /Shading << /S ${SHADING} >> /Pattern << /T 5 0 R /G << /PatternType 2 /Shading ${SHADING} >> >>
    /XObject << /X 6 0 R >> /ColorSpace << /C [/Indexed /DeviceRGB 1 <ff000000ff00>] >>
    /ExtGState << /M << /SMask << /S /Alpha /G 7 0 R >> >> /A << /ca 0.5 /BM /Multiply >> >>`,
  objects: {
    5: stream("/PatternType 1 /PaintType 1 /TilingType 1 /BBox [0 0 4 4] /XStep 8 /YStep 8", "0 0 4 4 re f"),
    6: form("", "0 0 10 10 re f BT /F1 9 Tf 20 0 Td (in) Tj ET"),
    7: group("", "0 0 10 10 re f"),
  },
};
const KINDS = {
  "patterns under a transform": "2 0 0 2 0 0 cm /Pattern cs /T scn 0 0 20 20 re f /G scn 20 20 20 20 re f",
  "a shading in nested clips": "10 10 60 60 re W n 2 0 0 1 0 0 cm 0 0 m 50 0 l 20 90 l W* n /S sh",
  "a soft mask set under another transform": "3 0 0 3 5 5 cm /M gs 0.5 0 0 0.5 0 0 cm 0 0 90 90 re f",
  "a form that inherits state and resources": "/C cs 1 sc /A gs 1 0 0 1 30 30 cm /X Do /X Do",
  "inline images": "40 0 0 40 0 0 cm BI /W 2 /H 1 /BPC 8 /CS /C /F /AHx ID 0001> EI " +
    "1 0 0 1 1 1 cm BI /W 1 /H 1 /BPC 8 /CS [/I /RGB 0 <0000ff>] /F /AHx ID 00> EI",
  "text that clips": "2 0 0 2 0 0 cm BT /F1 30 Tf 5 Tr 2 Tc 80 Tz 5 5 Td [(H) -200 (i)] TJ ET 1 0 0 rg 0 0 50 15 re f",
  "dashes": "[6 3] 2 d 1 J 4 w 0 0 1 RG 10 10 m 50 90 90 10 90 90 c S [] 0 d 10 50 20 20 re B",
};

describe.each(Object.entries(KINDS))("%s", (_, content) => {
  const source = onePage(content, { ...EVERYTHING, page: "/Rotate 90" });

  test("renders the same when written anew, and when appended to another page", async () => {
    const { data } = await colors(source);
    expect(data.some((level) => level < 255)).toBe(true);
    using doc = await openPdf(source);
    const elements = await (await doc.page(1)).elements();
    const appended = drawn((page) => elements.forEach((element) => page.append(element)));
    for (const file of [withElements(source, (all) => all), appended]) {
      const written = (await colors(file)).data;
      expect(data.filter((level, i) => Math.abs(level - written[i]) > 2).length).toBe(0);
    }
  });
});

describe("stamping", () => {
  test.each(["q q 3 0 0 3 0 0 cm 0 0 1 1 re W n", "2 0 0 2 0 0 cm Q 1 0 0 rg 0 0 5 5 re f", "/Span BMC BT"])(
    "is upright and unaffected after %s",
    async (content) => {
      const source = onePage(content, { page: "/Rotate 270 /CropBox [0 0 100 80]" });
      const at = await colors(edited(source, (page) => page.path(box(5, 10, 20, 5), { fill: BLUE })));
      expect([at(5, 10), at(24, 14), at(25, 14), at(24, 15)]).toEqual([BLUE, BLUE, WHITE, WHITE]);
      expect(at(72, 92)).toEqual((await colors(source))(72, 92));
    },
  );

  test("goes behind, and does not take the page's resource names", async () => {
    const source = onePage("0 0 50 100 re f BT /F1 9 Tf 60 50 Td (old) Tj ET", { resources: HELVETICA });
    const file = await edited(
      source,
      (page) => page.back.path(box(0, 0, 100, 9), { fill: RED }).text("new", { x: 60, y: 30, font: "Courier" }),
    );
    const at = await colors(file), elements = await read(file, (page) => page.elements());
    expect([at(25, 5), at(75, 5)]).toEqual([BLACK, RED]);
    expect(elements.flatMap(({ font }) => font?.name ?? [])).toEqual(["Courier", "Helvetica"]);
  });
});

describe("elements", () => {
  const squares = onePage("q 0 80 10 20 re W n 0 80 20 20 re f Q 40 80 20 20 re f");

  test("are removed, cloned, moved, restyled, reshaped, unclipped and inserted", async () => {
    const at = await colors(withElements(squares, ([clipped, plain]) => [
      changeElement(clipped, { transform: Matrix.identity.translate(0, 30), fill: RED }),
      changeElement(clipped, { clips: [], opacity: 0.5 }),
      (content) => content.path(box(70, 70, 20), { fill: BLUE }),
      changeElement(plain, { path: box(70, 70, 20), fill: null, stroke: RED, lineWidth: 4 }),
    ]));
    expect([at(5, 40), at(15, 40), at(50, 10), at(80, 80), at(71, 80)]).toEqual([RED, WHITE, WHITE, BLUE, RED]);
    expectColor(at(15, 10), [0.5, 0.5, 0.5]);
  });

  test("text is replaced in its own font or another, and the old text is gone", async () => {
    const source = onePage("/Span << /ActualText (secret) >> BDC BT /F1 9 Tf 5 50 Td (secret) Tj ET EMC", {
      resources: HELVETICA,
    });
    const replaced = (changes) => withElements(source, ([, run]) => [changeElement(run, changes)]);
    expect(await texts(replaced({ text: "no more" }))).toEqual(["no more"]);
    expect((await streamsOf(replaced({ text: "x" }))).join()).not.toContain("secret");
    expect(await texts(replaced({ text: "αβ", font: "Symbol" }))).toEqual(["αβ"]);
    await expectRefusal(() => replaced({ text: "α" }), /no glyph for "α"/);
    await expectRefusal(() => replaced({ path: [] }), /`path`/);
  });

  test("a form is changed at one use only", async () => {
    const source = onePage("1 0 0 rg /X Do 1 0 0 1 0 50 cm /X Do", EVERYTHING);
    const file = await withElements(
      source,
      ([first, second]) => [first, changeElement(second, { elements: second.elements.slice(0, 1) })],
    );
    const at = await colors(file);
    expect([at(5, 95), at(5, 45), await texts(file)]).toEqual([RED, RED, ["in"]]);
  });

  test("keep their layers and tags, and what is removed leaves the file", async () => {
    const same = await withElements(richPdf(""), (all) => all);
    const seen = (await read(same, (page) => page.elements())).filter(({ kind }) => kind !== "mark");
    expect(seen.map(({ structure, visible }) => [structure?.role, visible])).toEqual([["H1", true], [
      undefined,
      false,
    ]]);
    const file = await edited(richPdf(""), (_, pdf) => pdf.page(2).setElements([]));
    expect((await streamsOf(file)).join()).not.toMatch(/\(two\)|17 17 re|Alt\(private/);
  });
});

describe("pages and annotations", () => {
  test("are copied, moved and turned", async () => {
    const file = await edited(richPdf(""), (_, pdf) => {
      pdf.copyPage(1).rotate(90);
      pdf.movePage(2, 1);
    });
    expect(await texts(file)).toEqual(["two", "one", "one"]);
    await read(file, async (_, doc) => {
      const pages = await doc.pages();
      expect(pages.map((page) => page.rotation)).toEqual([0, 0, 90]);
      expect(await doc.pageLabels()).toEqual(["ii", "i", "i"]);
      expect((await pages[2].links())[0].destination.page).toBe(1);
      expect((await doc.fields()).map((field) => field.name).sort()).toEqual([
        "name",
        "name_2",
        "other",
        "seal",
        "seal_2",
      ]);
    });
  });

  test("a dropped page takes its content, resources, fields, tags and bookmarks with it", async () => {
    expect((await streamsOf(edited(richPdf(""), () => {}))).join()).toMatch(/17 17 re[^]*private/);
    const file = await edited(richPdf(""), (_, pdf) => pdf.removePage(2));
    expect((await streamsOf(file)).join()).not.toMatch(/\(two\)|17 17 re|private|second/);
    expect((await read(file, (page) => page.links()))[0].destination).toBeUndefined();
  });

  test("an annotation goes with its pop-up and replies", async () => {
    const note = (entries) => `<< /Rect [0 0 9 9] ${entries} >>`;
    const source = onePage("", {
      page: "/Annots [5 0 R 6 0 R 7 0 R 8 0 R]",
      objects: {
        5: note("/Subtype /Text /Contents (drop) /Popup 6 0 R"),
        6: note("/Subtype /Popup /Parent 5 0 R"),
        7: note("/Subtype /Text /Contents (reply) /IRT 5 0 R"),
        8: note("/Subtype /Text /Contents (keep)"),
      },
    });
    const file = await edited(source, (page) => page.removeAnnotations(({ contents }) => contents === "drop"));
    expect((await read(file, (page) => page.annotations())).map(({ contents }) => contents)).toEqual(["keep"]);
    expect((await streamsOf(file)).join()).not.toMatch(/drop|reply/);
  });
});

describe("saving", () => {
  const stamp = (page, pdf) => {
    page.text("stamp", { x: 5, y: 60 });
    pdf.setMetadata({ title: "new" });
  };

  test("incrementally appends only what changed, after a table or a stream", async () => {
    for (const source of [richPdf(""), await edited(richPdf(""), () => {})]) {
      expect(await edited(source, () => {}, { incremental: true })).toEqual(source);
      const file = await edited(source, stamp, { incremental: true });
      expect(file.subarray(0, source.length)).toEqual(source);
      expect(toLatin1(file, source.length).match(/\/Type\/(Page|Annot)\b/g)).toEqual(["/Type/Page"]);
      expect((await texts(file)).join()).toMatch(/^one\s+stamp,two$/);
      expect((await read(file, (_, doc) => doc.metadata())).title).toBe("new");
    }
    await expectRefusal(() => drawn(() => {}, { incremental: true }), /is new/);
  });

  test("keeps XMP in step, with its other properties", async () => {
    const xmp = `<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
      <rdf:Description xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:pdf="http://ns.adobe.com/pdf/1.3/" pdf:Keywords="old">
      <dc:title>old</dc:title><dc:format>kept</dc:format></rdf:Description></rdf:RDF></x:xmpmeta>`;
    const source = onePage("", { catalog: "/Metadata 5 0 R", objects: { 5: stream("/Type /Metadata", xmp) } });
    const file = edited(source, (_, pdf) => pdf.setMetadata({ title: "<a> & b", keywords: null }));
    expect((await read(file, (_, doc) => doc.metadata())).xmp.properties).toEqual({
      "dc:title": "<a> & b",
      "dc:format": "kept",
    });
  });

  test("any name and string survives", async () => {
    const bytes = fc.uint8Array({ minLength: 1, min: 1 }),
      hex = (data, mark) => [...data].map((byte) => mark + byte.toString(16).padStart(2, "0")).join("");
    const property = fc.asyncProperty(bytes, bytes, async (name, string) => {
      const source = onePage("", {
        catalog: `/Kept [/${hex(name, "#")} <${hex(string, "")}> 0.00000001 -7 << /__proto__ true >>]`,
      });
      const kept = (file) => read(file, async (_, doc) => JSON.stringify(await doc.catalog()).match(/"Kept".*/)[0]);
      expect(await kept(edited(source, () => {}))).toBe(await kept(source));
    });
    await fc.assert(property, { seed: 9, numRuns: 40 });
  });
});

test("the back and the front of a page each get their own opacity", async () => {
  const at = await colors(drawn((page) => {
    page.back.path(box(0, 0, 10), { opacity: 0.25 });
    page.path(box(20, 0, 10), { opacity: 0.75 });
  }));
  expectColor([at(5, 5)[0], at(25, 5)[0]], [0.75, 0.25]);
});

/** Each page draws form 3, and has the resources that `resourcesOf` gives for its index. */
function pagesOf(count, resourcesOf, objects) {
  const numbers = Array.from({ length: count }, (_, i) => 10 + i);
  return buildPdf({
    1: "<< /Type /Catalog /Pages 2 0 R >>",
    2: `<< /Type /Pages /Count ${count} /MediaBox [0 0 100 100] /Kids [${numbers.map((n) => `${n} 0 R`).join(" ")}] >>`,
    4: stream("", "/X Do"),
    ...objects,
    ...Object.fromEntries(
      numbers.map((n, i) => [n, `<< /Type /Page /Parent 2 0 R /Contents 4 0 R /Resources ${resourcesOf(i)} >>`]),
    ),
  });
}

test("stamped pages go on sharing a large resource dictionary", async () => {
  const names = Array.from({ length: 40 }, (_, i) => `/X${i} 3 0 R`).join(" ");
  const source = pagesOf(3, () => "5 0 R", { 3: form("", ""), 5: `<< /XObject << /X 3 0 R ${names} >> >>` });
  const file = await edited(source, (_, pdf) => {
    for (const n of [1, 2, 3]) pdf.page(n).group({}, (group) => group.text(`page${n}`, { x: 5, y: 50 }));
  });
  expect(await texts(file)).toEqual(["page1", "page2", "page3"]);
  expect((await streamsOf(file)).join().match(/\/X39 /g)).toHaveLength(1);
});

test("a resource that a form borrows from its page is kept on every page", async () => {
  const objects = { 3: form("/Resources << >>", "/Y Do"), 5: form("", "0 0 100 100 re f") };
  const source = pagesOf(3, () => "<< /XObject << /X 3 0 R /Y 5 0 R >> >>", objects);
  const file = await edited(source, (_, pdf) => pdf.removePage(3));
  expect((await colors(file, 2))(5, 5)).toEqual(BLACK);
});

test("a font that the reader corrects is written back as the file states it", async () => {
  const resources = "/Font << /F << /Type /Font /Subtype /TrueType /BaseFont /#cb#ce#cc#e5 >> >>";
  const file = await withElements(onePage("BT /F 9 Tf <d6d0> Tj ET", { resources }), (all) => all);
  expect((await streamsOf(file)).join().match(/\/Subtype\/\w+/g)).toEqual(["/Subtype/TrueType"]);
});

test.each([
  ["a full save of a signed file", "/V << /ByteRange [0 1 2 3] /Contents <00> >>", {}, 1],
  ["an incremental one", "/V << /ByteRange [0 1 2 3] /Contents <00> >>", { incremental: true }, 0],
  ["a full save of a file that is yet to be signed", "", {}, 0],
])("%s warns only if it breaks a signature", async (_, value, options, count) => {
  using pdf = await editPdf(onePage("", {
    catalog: "/AcroForm << /SigFlags 3 /Fields [<< /T (a) /Kids [5 0 R] >>] >>",
    objects: { 5: `<< /FT /Sig /T (b) ${value} >>` },
  }));
  await pdf.save(options);
  expect(pdf.warnings.filter(({ message }) => /signatures no longer hold/.test(message))).toHaveLength(count);
});
