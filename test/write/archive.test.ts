// Each expected value is that of a rule of ISO 19005, as veraPDF's profiles state it.
import { describe, expect, test } from "vitest";
import { fromLatin1, toLatin1 } from "../../src/base/bytes.ts";
import { editPdf, loadFont } from "../../src/write/mod.ts";
import { u16, u32 } from "../support/font-files.ts";
import { onePage, stream } from "../support/pdf.ts";
import { colors, drawn, edited, everythingIn, expectRefusal, read, testFont, texts } from "./helpers.ts";

const archived = (bytes, pdfa) => edited(bytes, () => {}, { pdfa });
const metadataOf = (bytes) => read(bytes, (_, doc) => doc.metadata());

function withFont(font, shown, flags = 4, file = `/FontFile2 7 0 R`, data = testFont()) {
  return onePage(`BT /F 50 Tf 9 9 Td ${shown} Tj ET`, {
    resources: "/Font << /F 5 0 R >>",
    objects: {
      5: `<< /Type /Font /BaseFont /ABCDEF+Test ${font} >>`,
      6: `<< /Type /FontDescriptor /FontName /ABCDEF+Test /Flags ${flags} /CharSet (/wrong) ${file} >>`,
      7: stream("", data),
      8: stream("", "1 begincidrange <0000> <00ff> 65500 endcidrange"),
    },
  });
}
const composite = (width = 600, encoding = "Identity-H") =>
  `/Subtype /Type0 /Encoding /${encoding} /DescendantFonts [<< /Subtype /CIDFontType2 /DW ${width} /FontDescriptor 6 0 R >>]`;
const simple = (encoding) =>
  `/Subtype /TrueType /FontDescriptor 6 0 R /FirstChar 65 /LastChar 99 /Widths [600 600] ${encoding}`;

describe("repairs", () => {
  test("a CIDFont gets CIDToGIDMap, and in part 1 a CIDSet with a bit for each of its six glyphs", async () => {
    const [first, second] = await Promise.all(
      ["1b", "2b"].map((pdfa) => everythingIn(archived(withFont(composite(), "<0001>"), pdfa))),
    );
    expect([first, second].map((text) => [text.includes("CIDToGIDMap Identity"), text.includes("CIDSet")])).toEqual([[
      true,
      true,
    ], [true, false]]);
    expect(first).toContain("Length 1\xfc");
  });

  test("a CIDFont claims no later supplement than its predefined CMap", async () => {
    const collection = "/CIDSystemInfo << /Registry (Adobe) /Ordering (Japan1) /Supplement 6 >> /DW";
    const file = withFont(composite(600, "90ms-RKSJ-H").replace("/DW", collection), "<>");
    expect(await everythingIn(archived(file, "2b"))).toContain("Ordering Japan1 Supplement 0");
  });

  test("a Type 1 font gets a true CharSet in part 1, and none later", async () => {
    const program =
      "%!PS-AdobeFont-1.0: Test\n/FontMatrix [0.001 0 0 0.001 0 0] def /lenIV -1 def /CharStrings 2 dict dup begin " +
      "/.notdef 5 RD \x8b\xf8\xec\x0d\x0e ND /A 5 RD \x8b\xf8\xec\x0d\x0e ND end";
    const file = withFont(
      simple("/Encoding /WinAnsiEncoding").replace("TrueType", "Type1"),
      "(A)",
      32,
      "/FontFile 7 0 R",
      program,
    );
    expect(await everythingIn(archived(file, "1b"))).toMatch(/CharSet \/A\b/);
    expect(await everythingIn(archived(file, "2b"))).not.toContain("CharSet");
  });

  test.each([
    ["symbolic with an encoding", 4, "/Encoding /WinAnsiEncoding", "A"],
    ["not symbolic with differences", 32, "/Encoding << /Differences [65 /Aring] >>", "Å"],
  ])(
    "a TrueType font that is %s loses its Encoding, and looks and reads as before",
    async (_, flags, encoding, text) => {
      const before = withFont(simple(encoding), "(A)", flags),
        file = await archived(before, "1b"),
        all = await everythingIn(file);
      expect([/\bEncoding\b/.test(all), /Flags 4\b/.test(all), /LastChar 66/.test(all), await texts(file)]).toEqual([
        false,
        true,
        true,
        [text],
      ]);
      expect((await colors(file)).data).toEqual((await colors(before)).data);
    },
  );

  test.each([["1a", true, "es"], ["2a", false, "es-419"]])(
    "%s: later roles are mapped and languages cut, as needed",
    async (pdfa, mapped, language) => {
      const file = await drawn((page, pdf) => {
        pdf.setMetadata({ language: "es-419" });
        page.tag("TBody", { language: "es-419" }, () => page.text("A", { x: 9, y: 50, font: loadFont(testFont()) }));
      }, { pdfa });
      const all = await everythingIn(file);
      expect([all.includes("RoleMap TBody NonStruct"), all.match(/Lang \S+/g)]).toEqual([mapped, [
        `Lang ${language}`,
        `Lang ${language}`,
      ]]);
    },
  );

  test("the title is the same in both places, whatever it holds", async () => {
    const { info, xmp } = await metadataOf(
      drawn((_, pdf) => pdf.setMetadata({ title: " a\x01b\r\nc\ud800" }), { pdfa: "1b" }),
    );
    expect([info.Title, xmp.properties["dc:title"]]).toEqual(["a b  c\ufffd", "a b  c\ufffd"]);
  });

  test("device settings and further metadata go, a large real is rounded, and a form gets the resources that it uses", async () => {
    const before = onePage("/A Do", {
      resources: "/XObject << /A 5 0 R >> /ExtGState << /G << /TR /Identity /RI /Odd /HT /Default /LW 3 >> >>",
      objects: {
        5: stream("/Subtype /Form /BBox [0 0 40000.5 99] /Metadata 6 0 R", "/G gs"),
        6: stream("", "private"),
      },
    });
    const all = await everythingIn(archived(before, "1b"));
    expect(all).not.toMatch(/\b(TR|RI|HT) |private/);
    expect(all).toMatch(/BBox 0 0 40001 99 Resources ExtGState G LW 3/);
  });
});

const ICC_4 = `${"\0".repeat(8)}\x04\0\0\0mntrRGB `.padEnd(36, "\0") + "acsp";
const spot = (ink) => `[/Separation /Gold /DeviceGray << /FunctionType 2 /N 1 /Domain [0 1] /C1 [${ink}] >>]`;

test.each([
  ["2b", /not as wide as its glyph/, withFont(composite(500), "<0001>")],
  ["2b", /\.notdef/, withFont(composite(), "<0000>")],
  ["1b", /has no glyph/, withFont(composite(), "<0009>")],
  ["1b", /CMap UniJIS-UCS2-H unless it is embedded/, withFont(composite(600, "UniJIS-UCS2-H"), "<>")],
  ["2b", /another character collection/, withFont(composite(600, "UniJIS-UCS2-H"), "<>")],
  ["2b", /unknown operator "xy"/, onePage("BX xy EX")],
  ["2b", /28 nested/, onePage("q ".repeat(29))],
  ["2b", /rendering intent Odd/, onePage("/Odd ri")],
  ["1b", /number 40000.5/, onePage("40000.5 w")],
  ["2b", /pairs of digits/, withFont(composite(), "<001>")],
  ["2b", /resources lack/, onePage("/X Do")],
  ["2b", /side under 3/, onePage("", { size: [2, 100] })],
  ["2b", /strings of more/, onePage("", { page: `/Note (${"x".repeat(32768)})` })],
  ["1b", /arrays of more/, onePage("", { page: `/Note [${"0 ".repeat(8192)}]` })],
  [
    "1b",
    /ICC profiles of version 4/,
    onePage("", { resources: "/ColorSpace << /C [/ICCBased 5 0 R] >>", objects: { 5: stream("/N 3", ICC_4) } }),
  ],
  [
    "2b",
    /two definitions of the spot colour Gold/,
    onePage("", { resources: `/ColorSpace << /A ${spot(0)} /B ${spot(1)} >>` }),
  ],
  [
    "2b",
    /spot colour Gold in a DeviceN/,
    onePage("", { resources: "/ColorSpace << /A [/DeviceN [/Gold] /DeviceGray null] >>" }),
  ],
  ["2b", /blend mode Odd/, onePage("/G gs", { resources: "/ExtGState << /G << /BM /Odd >> >>" })],
  ["2b", /too small/, onePage(`0.${"0".repeat(39)}1 w`)],
  ["2b", /without a subtype or a rectangle/, onePage("", { page: "/Annots [<< /Type /Annot /Subtype /Sound >>]" })],
  [
    "2b",
    /appearance is of the wrong kind/,
    onePage("", { page: "/Annots [<< /Subtype /Widget /FT /Btn /F 4 /Rect [0 0 9 9] /AP << /N << >> >> >>]" }),
  ],
  [
    "2b",
    /CIDs above 65535/,
    withFont(composite().replace("/Identity-H", "8 0 R"), "<>"),
  ],
  [
    "2b",
    /no best one/,
    onePage("/I Do", {
      resources: "/XObject << /I 5 0 R >>",
      objects: {
        5: stream(
          "/Subtype /Image /Width 1 /Height 1 /Filter /JPXDecode",
          `ihdr${u32(1, 1) + u16(3)}\x07\x07\0\0${`${u32(15)}colr\x01\0\0${u32(16)}`.repeat(2)}`,
        ),
      },
    }),
  ],
  ["1b", /GoToE actions/, onePage("", { catalog: "/OpenAction << /S /GoToE >>" })],
])("%s refuses %s", (pdfa, message, file) => expectRefusal(() => archived(file, pdfa), message));

test("a claim goes, with a warning, from a file that is changed and not checked", async () => {
  const before = await drawn(() => {}, { pdfa: "2b" }),
    part = async (file) => (await metadataOf(file)).xmp.properties["pdfaid:part"];
  expect(await part(edited(before, (pdf) => pdf.page(1).rotate(90)))).toBe("2");
  using pdf = await editPdf(before);
  pdf.page(1).text("Helvetica is not embedded", { x: 0, y: 9 });
  expect([await part(pdf.save()), pdf.warnings[0].message]).toEqual([
    undefined,
    expect.stringMatching(/no longer claims/),
  ]);
});

describe("attach", () => {
  const invoice = (guideline) =>
    fromLatin1(`<ram:GuidelineSpecifiedDocumentContextParameter>\n<ram:ID>${guideline}</ram:ID>`);
  const OPTIONS = { name: "factur-x.xml", mediaType: "text/xml", relationship: "Alternative" };

  test("embeds a file, in place of one with its name", async () => {
    const modified = new Date("2024-02-03T04:05:06Z");
    const first = drawn((_, pdf) => ["ü.txt", "b.txt"].forEach((name) => pdf.attach(fromLatin1("old"), { name })));
    const file = edited(
      first,
      (pdf) => pdf.attach(fromLatin1("new"), { ...OPTIONS, name: "ü.txt", description: "d", modified }),
    );
    await read(file, async (_, doc) => {
      const files = await doc.attachments();
      expect(files).toMatchObject([{ name: "b.txt", relationship: "Unspecified" }, {
        ...OPTIONS,
        name: "ü.txt",
        description: "d",
        modified,
        size: 3,
      }]);
      expect(await Promise.all(files.map(async (file) => toLatin1(await file.bytes())))).toEqual(["old", "new"]);
    });
  });

  test.each([
    ["urn:factur-x.eu:1p0:minimum", "MINIMUM"],
    ["urn:cen.eu:en16931:2017#compliant#urn:factur-x.eu:1p0:basic", "BASIC"],
    ["urn:cen.eu:en16931:2017", "EN 16931"],
    ["urn:cen.eu:en16931:2017#conformant#urn:factur-x.eu:1p0:extended", "EXTENDED"],
  ])("marks an invoice of %s, also when it is saved again", async (guideline, level) => {
    const { xmp } = await metadataOf(
      archived(drawn((_, pdf) => pdf.attach(invoice(guideline), OPTIONS), { pdfa: "3b" }), "3b"),
    );
    expect(xmp.properties).toMatchObject({
      "fx:ConformanceLevel": level,
      "fx:DocumentFileName": "factur-x.xml",
      "fx:DocumentType": "INVOICE",
      "pdfaExtension:schemas": [{ "pdfaSchema:namespaceURI": "urn:factur-x:pdfa:CrossIndustryDocument:invoice:1p0#" }],
    });
  });

  test.each([
    [{ name: "../a" }, /without folders/],
    [{ mediaType: "xml" }, /such as "text\/xml"/],
    [{ relationship: "Other" }, /one of Source/],
    [{}, /PDF\/A-3 allows them/],
  ])(
    "refuses %j",
    (options, message) =>
      expectRefusal(
        () => drawn((_, pdf) => pdf.attach(invoice(""), { ...OPTIONS, ...options }), { pdfa: "2b" }),
        message,
      ),
  );
});
