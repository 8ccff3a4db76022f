import { describe, expect, test } from "vitest";
import { createPdf, editPdf } from "../../src/write/mod.ts";
import { buildPdf, HELVETICA, onePage, stream } from "../support/pdf.ts";
import {
  BLACK,
  box,
  colors,
  edited,
  everythingIn,
  expectRefusal,
  formPdf,
  read,
  RED,
  streamsOf,
  texts,
  WHITE,
} from "./helpers.ts";

async function redacted(bytes, targets, options) {
  let report;
  const file = await edited(bytes, async (pdf) => report = await pdf.redact(targets, options));
  return { file, report };
}

const area = (...sides) => ({ page: 1, bbox: box(...sides) });
const lettersOf = (bytes) =>
  read(
    bytes,
    async (page) =>
      (await page.letters()).map(({ text, bbox }) => `${text} ${bbox.x0.toFixed(2)} ${bbox.y0.toFixed(2)}`),
  );
const form = (content, entries = "") => stream(`/Subtype /Form /BBox [0 0 100 100] ${entries}`, content);
const say = (text) => `BT /F1 8 Tf 5 50 Td (${text}) Tj ET`;

/** The greatest change of a sample outside a box that is widened by a pixel, and the colours inside a narrowed one. */
async function compared(before, after, { x, y, width, height }) {
  const [old, now] = [await colors(before), await colors(after)], inside = new Set();
  let change = 0;
  for (let row = 0; row < 100; row++) {
    for (let column = 0; column < 100; column++) {
      const depth = Math.min(column - x, x + width - 1 - column, row - y, y + height - 1 - row);
      if (depth > 0) inside.add(String(now(column, row)));
      else if (depth < -1) {
        change = Math.max(
          change,
          ...now(column, row).map((level, i) => Math.abs(level - old(column, row)[i])),
        );
      }
    }
  }
  return { change, inside: [...inside] };
}

describe("text", () => {
  test.each([
    ["one string", "(a XYZ b) Tj"],
    ["kerned parts", "[(a X) 30 (Y) -20 (Z b)] TJ"],
    ["several runs", "(a X) Tj (Y) Tj 1 0 0 rg (Z) Tj ( b) Tj"],
    ["spaced and scaled text", "0.5 Tc 3 Tw 80 Tz (a XYZ b) Tj"],
    ["the operators that start a line", "9 TL (a XYZ) ' 2 0.5 (XYZ b) \" ( c) Tj"],
    ["turned text", "0.6 0.8 -0.8 0.6 30 20 Tm (a XYZ b) Tj"],
    ["invisible text", "3 Tr (a XYZ b) Tj"],
    ["a word broken over lines", "(a XY-) Tj 0 -9 Td (z b) Tj"],
  ])("goes from %s, and its neighbours stay in place", async (_, shown) => {
    const before = onePage(`BT /F1 8 Tf 5 50 Td ${shown} ET`, { resources: HELVETICA });
    const { file } = await redacted(before, "xyz", { ignoreCase: true });
    expect(await lettersOf(file)).toEqual((await lettersOf(before)).filter((letter) => !/^[XYZz-]/.test(letter)));
  });

  test("goes from wherever it can be drawn or said", async () => {
    const before = onePage(
      `% Secret\n/A Do /OC /L BDC ${say("Secret")} EMC BT /F1 8 Tf 500 500 Td (Secret) Tj /F1 0 Tf 9 9 Td (Secret) Tj ET
      /Span << /ActualText (Secret) >> BDC BT /F1 8 Tf 5 20 Td (###) Tj ET EMC /P << /Alt (a Secret) >> BDC EMC
      BT /F1 8 Tf 5 80 Td (Sec) Tj ET /B Do q /Pattern cs /T scn 0 0 9 9 re f /M gs 0 0 1 1 re f Q`,
      {
        resources: `${HELVETICA} /XObject << /A 5 0 R /B 6 0 R /Unused 7 0 R >> /Properties << /L 8 0 R >>
          /Pattern << /T 9 0 R >> /ExtGState << /M << /SMask << /S /Alpha /G 10 0 R >> >> >>`,
        page: "/Annots [11 0 R 12 0 R] /Thumb 13 0 R /PieceInfo << /App << /Private 13 0 R >> >>",
        catalog: `/OCProperties << /OCGs [8 0 R] /D << /OFF [8 0 R] >> >> /Metadata 14 0 R /Outlines << /First 15 0 R >>
          /Names << /Dests << /Names [(Secret.1) [3 0 R /Fit] (Secret.2) [3 0 R /FitH 9] (T) [3 0 R /Fit]] >> >>
          /StructTreeRoot << /K << /S /P /Alt (Secret) /T (Secret) >> >>`,
        trailer: "/Info << /Title <feff005300650063007200650074002000780021> /Secret (yes) >>",
        objects: {
          5: form(say("stays Secret")),
          6: form("BT /F1 8 Tf 18.8 80 Td (ret) Tj ET"),
          7: form(say("Secret")),
          8: "<< /Type /OCG /Name (Secret layer) >>",
          9: stream(
            `/PatternType 1 /PaintType 1 /TilingType 1 /BBox [0 0 99 99] /XStep 99 /YStep 99 /Resources << ${HELVETICA} >>`,
            say("Secret"),
          ),
          10: form(say("Secret"), "/Group << /S /Transparency >>"),
          11:
            "<< /Subtype /FreeText /F 2 /Rect [0 0 9 9] /Contents (Secret) /RC (<b>Sec</b>ret) /AP << /N 16 0 R >> >>",
          12: "<< /Subtype /Link /Rect [0 0 9 9] /A << /S /URI /URI (https://example.com/S%65cret) >> >>",
          13: stream("/Width 6 /Height 1", "Secret"),
          14: stream(
            "/Type /Metadata",
            '<rdf:RDF><rdf:Description pdf:Keywords="Secret"><dc:x>S&#101;cret &amp; more</dc:x></rdf:Description></rdf:RDF>',
          ),
          15: "<< /Title (The Secret plan) /Dest (Secret.2) >>",
          16: form(`BT /F1 8 Tf 9 Tc (Secret) Tj ET`, `/Resources << ${HELVETICA} >>`),
          17: "(Secret, and in no use)",
        },
      },
    );
    const { file } = await redacted(before, "Secret");
    expect(await everythingIn(file)).not.toMatch(/Sec|cret|\(ret|###/);
    await read(file, async (page, doc) => {
      expect([(await page.text()).trim(), (await doc.metadata()).title]).toEqual(["stays", " x!"]);
      expect(await doc.outline()).toMatchObject([{ title: "The  plan", destination: { page: 1 } }]);
    });
    expect(await everythingIn(file)).toContain("<dc:x> &amp; more</dc:x>");
  });

  test("goes from a field and its appearance, and from what the draft itself added", async () => {
    const file = await edited(formPdf(), async (pdf) => {
      await pdf.setFields({ name: "Mr 4711", code: "4711" });
      const page = pdf.page(1).text("id 4711", { x: 120, y: 60 });
      pdf.setMetadata({ title: "Case 4711" });
      await pdf.redact(/\d{4}/);
      page.text("later", { x: 120, y: 140 });
    });
    expect(await everythingIn(file)).not.toMatch(/4711|<3[471]> Tj|34373131/);
    expect(await read(file, async (_, doc) => (await doc.fields())[0].value)).toBe("Mr ");
    expect((await texts(file))[0]).toMatch(/id[^]*later/);
  });

  test("is matched by case, accents and whole words as asked", async () => {
    const pdf = () => {
      const draft = createPdf();
      draft.addPage().text("Ann ann Anna Ánn", { x: 9, y: 50 });
      return draft.save();
    };
    const left = async (options) => (await texts((await redacted(pdf(), "Ann", options)).file))[0].split(/\s+/);
    expect(await left()).toEqual(["ann", "a", "Ánn"]);
    expect(await left({ wholeWords: true, ignoreCase: true, ignoreAccents: true })).toEqual(["Anna"]);
  });

  test("spares a watermark that crosses it, and the ground under it", async () => {
    const before = onePage(`1 0 0 rg 0 0 100 100 re f 0 g BT /F1 60 Tf 0 34 Td (o) Tj ET ${say("Secret")}`, {
      resources: HELVETICA,
    });
    const { file, report } = await redacted(before, "Secret");
    expect([await texts(file), (await colors(file))(16, 48), report.removed.glyphs]).toEqual([["o"], RED, 6]);
  });
});

describe("a match that the layout breaks up", () => {
  const line = (x, y, text, size = 8) => `BT /F1 ${size} Tf ${x} ${y} Td (${text}) Tj ET\n`;
  const hidden = (content) => `/OC /L BDC ${content} EMC`;
  const pagesOf = (...contents) =>
    buildPdf({
      1: "<< /Type /Catalog /Pages 2 0 R /OCProperties << /OCGs [3 0 R] /D << /OFF [3 0 R] >> >> >>",
      2: `<< /Type /Pages /Kids [${contents.map((_, i) => `${4 + 2 * i} 0 R`).join(" ")}] /Count ${contents.length}
        /MediaBox [0 0 300 200] /Resources << ${HELVETICA} /Properties << /L 3 0 R >> >> >>`,
      3: "<< /Type /OCG /Name (L) >>",
      ...Object.fromEntries(contents.flatMap((content, i) => [
        [4 + 2 * i, `<< /Type /Page /Parent 2 0 R /Contents ${5 + 2 * i} 0 R >>`],
        [5 + 2 * i, stream("", content)],
      ])),
    });
  /** The letters that the content streams still show. */
  const left = async (file) =>
    [...(await streamsOf(file)).filter((data) => data.includes("BT")).join().matchAll(/\((.*?)\)/g)]
      .map(([, text]) => text).join("").replaceAll(" ", "");
  const spread = (text, dx, dy) => [...text].map((letter, i) => line(9 + i * dx, 190 - i * dy, letter)).join("");
  const NAME = ["Ada Lovelace", /Ada\sLove\w+/];

  test.each([
    ["a page", [line(9, 60, "by Ada"), line(9, 150, "Lovelace too")], "bytoo"],
    ["a page, at a hyphen", [line(9, 60, "by Ada Love-"), line(9, 150, "lace too")], "bytoo"],
    ["a blank page", [line(9, 60, "by Ada"), "", line(9, 150, "Lovelace too")], "bytoo"],
    [
      "a footnote, a page number and a header",
      [
        line(9, 60, "by Ada") + line(9, 30, "note", 6) + line(150, 9, "1"),
        line(9, 190, "head", 6) + line(9, 150, "Lovelace too") + line(150, 9, "2"),
      ],
      "bynote1headtoo2",
    ],
    ["a hyphen in a hidden layer", [hidden(line(9, 60, "by Ada Love-") + line(9, 50, "lace too"))], "bytoo"],
    ["boxes", [spread("Ada Lovelace", 14, 0)], ""],
    ["letters set downward", [spread("Ada Lovelace", 0, 10)], ""],
  ])("goes although it runs over %s", async (_, contents, expected) => {
    for (const query of NAME) {
      const { file, report } = await redacted(pagesOf(...contents), query);
      expect([await left(file), report.unsearched]).toEqual([expected, []]);
      expect(new Set(report.places.map(({ page }) => page))).toEqual(new Set([1, contents.length]));
    }
  });

  test("goes from around a raised mark", async () => {
    const before = pagesOf(line(9, 60, "by Ada") + line(34.5, 63, "1", 5) + line(40, 60, "Lovelace too"));
    expect(await left((await redacted(before, NAME[0])).file)).toBe("by1too");
  });

  test.each([
    ["a line without a hyphen", [line(9, 60, "by Ada Lo") + line(9, 50, "velace too")], "bytoo"],
    ["a page into another size", [line(9, 60, "by Ada"), line(9, 150, "Lovelace too", 12)], "bytoo"],
  ])("over %s goes if it is a text, and is reported if it is a pattern's", async (_, contents, expected) => {
    expect(await left((await redacted(pagesOf(...contents), NAME[0])).file)).toBe(expected);
    const { file, report } = await redacted(pagesOf(...contents), NAME[1]);
    expect(await left(file)).toBe("byAdaLovelacetoo");
    expect(report.unsearched).toMatchObject([{
      kind: "text",
      page: contents.length,
      message: expect.stringContaining("joined"),
    }]);
  });

  test("is not made of figures in a column, a range of years, or parts of words", async () => {
    const lines = ["12", "34", "2019-", "2020", "Ada Lo", "velaces"];
    const before = pagesOf(lines.map((text, i) => line(9, 150 - 10 * i, text)).join(""));
    expect(await left((await redacted(before, ["1234", /\d{8}/, NAME[0]])).file)).toBe(lines.join("").replace(" ", ""));
  });
});

test("a phrase goes from the names and addresses that were made of it", async () => {
  const link = (entries) => `<< /Subtype /Link /Rect [0 0 9 9] ${entries} >>`;
  const names = ["Ada#2520Lovelace", "Ada2520Lovelace", "Ada-Lovelace", "Ada_Lovelace"];
  const { file } = await redacted(
    onePage("", {
      page: `/Annots [${link("/A << /S /URI /URI (https://example.com/?q=Ada+Lovelace) >>")} ${
        link(`/Dest /${names[0]}`)
      }]`,
      catalog: `/Dests << ${names.map((name) => `/${name} [3 0 R /Fit]`).join(" ")} >>`,
    }),
    "Ada Lovelace",
  );
  expect((await streamsOf(file)).join() + await everythingIn(file)).not.toContain("Lovelace");
  await read(file, async (page, doc) => {
    expect(await doc.destinations()).toHaveLength(names.length);
    expect((await page.links()).at(-1)).toMatchObject({ destination: { page: 1 } });
  });
});

test("a name goes from a script that escapes its letters", async () => {
  const script = stream("", String.raw`app.alert("\x22Dear J\u00fcrgen\x22")`);
  const before = onePage("", { catalog: "/OpenAction << /S /JavaScript /JS 5 0 R >>", objects: { 5: script } });
  expect(await everythingIn((await redacted(before, "Jürgen")).file)).toContain(String.raw`"\x22Dear \x22"`);
});

test("a Type 3 glyph that shows a text of its own is reported", async () => {
  const before = onePage("BT /T 9 Tf (A) Tj ET", {
    resources: `/Font << /T << /Type /Font /Subtype /Type3 /FontMatrix [0.01 0 0 0.01 0 0] /FontBBox [0 0 99 99]
      /Encoding << /Differences [65 /A] >> /FirstChar 65 /Widths [99] /CharProcs << /A 5 0 R >>
      /Resources << ${HELVETICA} >> >> >>`,
    objects: { 5: stream("", `99 0 d0 ${say("Secret")}`) },
  });
  expect((await redacted(before, "Secret")).report.unsearched).toMatchObject([{ kind: "text", page: 1 }]);
});

test("text that scrambled content has lost is reported", async () => {
  const before = onePage("5 l3.1m 7 l92.c 4 G67.4l 8 m1.5l BT /F1 9 Tf 6h5f Td (Secret) Tj ET", {
    resources: HELVETICA,
  });
  expect((await redacted(before, "Secret")).report.unsearched).toMatchObject([{ kind: "text", page: 1 }]);
});

test("damage beyond what the warnings list is reported", async () => {
  const before = onePage(Array.from({ length: 600 }, (_, i) => `/Missing${i} Do`).join(" "));
  expect((await redacted(before, "Secret")).report.unsearched)
    .toMatchObject([{ kind: "text", message: expect.stringContaining("not listed") }]);
});

test("a picture in a stamp is reported", async () => {
  const before = onePage("", {
    page: "/Annots [<< /Subtype /Stamp /Rect [0 0 9 9] /AP << /N 5 0 R >> >>]",
    objects: { 5: form("BI /W 1 /H 1 /BPC 8 /CS /G ID a EI") },
  });
  expect((await redacted(before, "Secret")).report.unsearched).toMatchObject([{ kind: "image" }]);
});

describe("areas", () => {
  const AREA = box(40, 40, 20);

  test.each([
    ["a shape that encloses it", "10 10 80 80 re f"],
    ["a shape that covers a corner", "10 10 40 40 re f"],
    ["a thin rule", "0 49 100 2 re f"],
    ["a shape that covers all but a strip", "0 0 100 57 re f"],
    ["a ring by the even-odd rule", "20 20 60 60 re 45 45 30 10 re f*"],
    ["a star that crosses itself", "50 90 m 25 15 l 90 62 l 10 62 l 75 15 l f"],
    ["curves under a turn", "0.8 0.6 -0.6 0.8 40 -20 cm 10 50 m 30 130 70 -30 90 50 c 50 90 l 1 0 0 rg b"],
    ["a dashed line", "[7 4] 2 d 2 w 0 45 m 50 50 l 100 45 l S"],
    ["a clip", "45 30 m 55 30 l 50 55 l W n 0 0 100 100 re f"],
    ["a shading", "/S sh"],
    ["a form", "/A Do"],
  ])("are cut from %s, which stays the same outside", async (_, content) => {
    const before = onePage(content, {
      resources: `/XObject << /A 5 0 R >> /Shading << /S << /ShadingType 2 /ColorSpace /DeviceGray /Coords [0 0 100 0]
        /Function << /FunctionType 2 /N 1 /Domain [0 1] >> >> >>`,
      objects: { 5: form("0 0 25 25 re f", "/Matrix [2 0 0 2 5 5]") },
    });
    const { change, inside } = await compared(before, (await redacted(before, { page: 1, bbox: AREA })).file, AREA);
    // Curves are flattened anew, which moves an edge by a fraction of a pixel.
    expect(change).toBeLessThan(40);
    expect(inside).toEqual([String(WHITE)]);
  });

  test("leave of a rule two rectangles, each filled alone", async () => {
    const { file } = await redacted(onePage("0 49 100 2 re f"), area(40, 40, 20));
    expect((await streamsOf(file)).join()).toMatch(/0 49 40 2 re f\s+60 49 40 2 re f/);
  });

  test("lose the points of a path inside them", async () => {
    const { file } = await redacted(onePage("10 50 m 51.234 52.345 l 10 60 l f 47.777 48 1 1 re S"), area(40, 40, 20));
    expect((await streamsOf(file)).join()).not.toMatch(/51\.234|47\.777/);
  });

  const ROWS = Array.from(
    { length: 10 },
    (_, y) => "abcdefghij".replace(/./g, (letter, x) => x >= 4 && x < 6 && y >= 4 && y < 6 ? "#" : letter),
  ).join("");
  const GRAY = "/Width 10 /Height 10 /BitsPerComponent 8 /ColorSpace /DeviceGray";

  test.each([
    ["an image", "100 0 0 100 0 0 cm /I Do"],
    ["a turned image", "0 100 -100 0 100 0 cm /I Do"],
    ["an inline image", `100 0 0 100 0 0 cm BI /W 10 /H 10 /BPC 8 /CS /G ID ${ROWS} EI`],
    ["a soft mask", "100 0 0 100 0 0 cm /Masked Do"],
    ["an image that is painted as a pattern", "/Pattern cs /T scn 0 0 100 100 re f"],
  ])("are blanked in %s, and the old samples leave the file", async (_, content) => {
    const before = onePage(content, {
      resources: "/XObject << /I 5 0 R /Masked 6 0 R >> /Pattern << /T 7 0 R >>",
      objects: {
        5: stream(`/Subtype /Image ${GRAY}`, ROWS),
        6: stream("/Subtype /Image /Width 1 /Height 1 /BitsPerComponent 8 /ColorSpace /DeviceGray /SMask 5 0 R", "\0"),
        7: stream(
          "/PatternType 1 /PaintType 1 /TilingType 1 /BBox [0 0 100 100] /XStep 100 /YStep 100 /Resources << /XObject << /I 5 0 R >> >>",
          "100 0 0 100 0 0 cm /I Do",
        ),
      },
    });
    const { file, report } = await redacted(before, area(40, 40, 20)), all = (await streamsOf(file)).join();
    expect([
      all.includes("##"),
      /abcd[\0\xff]{2}ghij/.test(all),
      all.includes("abcdefghij".repeat(4)),
      report.removed.images,
    ]).toEqual([false, true, true, 1]);
    expect((await colors(file))(50, 50)).toEqual(WHITE);
  });

  test("change one use of a form only", async () => {
    const before = onePage("/A Do 1 0 0 1 0 -30 cm /A Do", {
      resources: `${HELVETICA} /XObject << /A 5 0 R >>`,
      objects: { 5: form(say("twice")) },
    });
    const { file, report } = await redacted(before, area(0, 40, 100, 15), { fill: "#000" });
    expect([await texts(file), report.places[0].text, (await colors(file))(90, 45)]).toEqual([
      ["twice"],
      "twice",
      BLACK,
    ]);
  });

  test("take along annotations, fields and the descriptions of tags", async () => {
    const { file, report } = await redacted(formPdf(), area(0, 0, 50, 22));
    expect([/\bold\b/.test(await everythingIn(file)), report.removed.annotations]).toEqual([false, 1]);
    const pdf = createPdf(), page = pdf.addPage();
    page.tag("P", { actualText: "Secret" }, () => page.text("S.", { x: 9, y: 20 }));
    page.tag("P", { alt: "Public" }, () => page.text("P.", { x: 9, y: 90 }));
    await pdf.redact(area(0, 0, 50));
    expect(new Set((await everythingIn(pdf.save())).match(/Secret|Public/g))).toEqual(new Set(["Public"]));
  });
});

test("a scan is blanked under its recognised text, and reported with the attachments", async () => {
  const samples = Uint8Array.from({ length: 2500 }, (_, i) => i % 2 ? 0x55 : 0);
  const before = onePage(`q 100 0 0 100 0 0 cm /I Do Q 3 Tr ${say("Secret")}`, {
    resources: `${HELVETICA} /XObject << /I 5 0 R >>`,
    objects: { 5: stream("/Subtype /Image /Width 200 /Height 100 /ImageMask true", samples) },
  });
  using pdf = await editPdf(before);
  pdf.attach(Uint8Array.of(1), { name: "a.bin" });
  const { places: [{ bbox }], unsearched } = await pdf.redact("Secret");
  expect(unsearched).toMatchObject([{ kind: "scan", page: 1 }, {
    kind: "attachment",
    message: expect.stringContaining("a.bin"),
  }]);
  const whole = box(Math.round(bbox.x0), Math.ceil(bbox.y0) + 1, Math.round(bbox.width), Math.floor(bbox.height) - 2);
  expect((await compared(before, await pdf.save(), whole)).inside).toEqual([String(WHITE)]);
});

test("an incremental save and wrong targets are refused", async () => {
  using pdf = await editPdf(formPdf());
  for (const target of [" ", 5, { page: 1 }]) await expectRefusal(() => pdf.redact(target), /`target` must be/);
  await expectRefusal(() => pdf.redact({ page: 2, bbox: box(0, 0, 9) }), /`page`/);
  await pdf.redact("old");
  await expectRefusal(() => pdf.save({ incremental: true }), /earlier revision/);
});
