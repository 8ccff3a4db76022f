import { deflate } from "pako";
import { expect } from "vitest";
import { openPdf, PdfError } from "../../mod.ts";
import { fromLatin1, toLatin1 } from "../../src/base/bytes.ts";
import { documentCoreOf } from "../../src/document/core/handles.ts";
import { decodeStream } from "../../src/syntax/filters.ts";
import { Dict, PdfString, Ref, Stream } from "../../src/syntax/objects.ts";
import { createPdf, editPdf } from "../../src/write/mod.ts";
import { cmapTable, contour, trueType, u16, u32 } from "../support/font-files.ts";
import { buildPdf, HELVETICA, onePage, stream } from "../support/pdf.ts";

export const RED = [255, 0, 0], BLUE = [0, 0, 255], WHITE = [255, 255, 255], BLACK = [0, 0, 0];
export const box = (x, y, width, height = width) => ({ x, y, width, height });

/** A file with one page of 100 by 100 points. */
export function drawn(draw, options) {
  const pdf = createPdf();
  draw(pdf.addPage({ size: [100, 100] }), pdf);
  return pdf.save(options);
}

export async function read(bytes, work, options) {
  using doc = await openPdf(await bytes, options);
  const result = await work(await doc.page(1), doc);
  expect(doc.warnings).toEqual([]);
  return result;
}

/** The colour at a point of the displayed page. */
export const colors = (bytes, number = 1) =>
  read(bytes, async (_, doc) => {
    const { data, width } = await (await doc.page(number)).render();
    return Object.assign((x, y) => [...data.subarray((y * width + x) * 4).subarray(0, 3)], { data });
  });

export const texts = (bytes, options) =>
  read(
    bytes,
    async (_, doc) => Promise.all((await doc.pages()).map(async (page) => (await page.text()).trim())),
    options,
  );

/** The decoded data of every stream in a file, object streams included. */
export const streamsOf = (bytes) =>
  read(bytes, (_, doc) => {
    const { file } = documentCoreOf(doc);
    return file.objectNumbers().map((number) => file.fetch(new Ref(number, 0)))
      .filter((value) => value instanceof Stream).map((value) => toLatin1(decodeStream(value)));
  });

export async function expectRefusal(work, message, code = "invalid-argument") {
  const error = await Promise.resolve().then(work).then(() => undefined, (error) => error);
  expect(error).toBeInstanceOf(PdfError);
  expect(error.message).toMatch(message);
  expect(error.code).toBe(code);
}

const square = (size) => contour([0, 0], [0, size], [size, size], [size, 0]);

/** Every glyph is 600 wide. "A" and "Å" share a square of 500, "B" is large, and "😀" is a composite of one of 250. */
export function testFont(tables = {}) {
  const composite = u16(-1, 100, 0, 350, 250, 3, 4, 100, 0);
  const groups = [[0x20, 5], [0x41, 1], [0x42, 2], [0xc5, 1], [0x1f600, 3]];
  const map = u16(12, 0) +
    u32(16 + 12 * groups.length, 0, groups.length, ...groups.flatMap(([code, id]) => [code, code, id]));
  const large = contour(...Array.from({ length: 2000 }, (_, i) => [i * 7919 % 601, i * i % 599]));
  const glyphs = ["", square(500), large, composite, square(250), ""].map((glyph) =>
    glyph.padEnd(glyph.length + 3 & ~3, "\0")
  );
  return fromLatin1(trueType(glyphs, {
    head: u16(1, 0, 0, 0, 0, 0, 0x5f0f, 0x3cf5, 0, 1000).padEnd(50, "\0") + u16(1, 0),
    maxp: u16(1, 0, glyphs.length, 2000, 1, 4, 1, 2, 0, 0, 0, 0, 0, 0, 1, 1),
    hmtx: u16(600, 0, 0, 0, 100, 0, 0),
    cmap: cmapTable([3, 10, map]),
    ...tables,
  }));
}

/** Two pixels: opaque red, then blue at half opacity. */
export const alphaPng = () => pngOf(2, 1, 6, [0, 255, 0, 0, 255, 0, 0, 255, 128]);

/** `rows` are the bytes of the rows, each after its filter type. */
export function pngOf(width, height, type, rows, chunks = {}) {
  const chunk = ([name, body]) => u32(body.length) + name + body + u32(0);
  const IHDR = u32(width, height) + String.fromCharCode(8, type, 0, 0, 0);
  const all = { IHDR, ...chunks, IDAT: toLatin1(deflate(Uint8Array.from(rows))), IEND: "" };
  return fromLatin1(`\x89PNG\r\n\x1a\n${Object.entries(all).map(chunk).join("")}`);
}

/** Two pages that share their resources, with a bit of everything that a merge must carry. `mark` is in its texts. */
export function richPdf(mark) {
  const page = (contents, more) => `<< /Type /Page /Parent 2 0 R /Contents ${contents} 0 R /Resources 7 0 R ${more} >>`;
  const say = (text) => `/P << /MCID 0 >> BDC BT /F1 9 Tf 5 80 Td (${mark}${text}) Tj ET EMC`;
  const widget = (entries) => `<< /Type /Annot /Subtype /Widget /F 4 ${entries} >>`;
  return buildPdf({
    1: `<< /Type /Catalog /Pages 2 0 R /Outlines 8 0 R /Names << /Dests << /Names [(end) [4 0 R /Fit]] >> >>
      /AcroForm << /Fields [12 0 R 13 0 R 20 0 R] /DA (/F1 9 Tf) /DR << ${HELVETICA} >> >> /MarkInfo << /Marked true >>
      /OCProperties << /OCGs [14 0 R] /D << /OFF [14 0 R] /Order [14 0 R] >> >> /StructTreeRoot 16 0 R
      /PageLabels << /Nums [0 << /S /r >>] >> >>`,
    2: "<< /Type /Pages /Kids [3 0 R 4 0 R] /Count 2 /MediaBox [0 0 100 100] >>",
    3: page(5, "/Annots [11 0 R 12 0 R 20 0 R] /StructParents 0"),
    4: page(6, "/Annots [13 0 R] /StructParents 1"),
    5: stream("", `${say("one")} /OC /L BDC 0 0 20 20 re f EMC`),
    6: stream("", `${say("two")} /X Do`),
    7: `<< ${HELVETICA} /XObject << /X 15 0 R >> /Properties << /L 14 0 R >> >>`,
    8: "<< /First 9 0 R /Last 10 0 R /Count 2 >>",
    9: `<< /Title (${mark}first) /Parent 8 0 R /Next 10 0 R /Dest [3 0 R /Fit] >>`,
    10: `<< /Title (${mark}second) /Parent 8 0 R /Prev 9 0 R /A << /S /GoTo /D (end) >> >>`,
    11: "<< /Type /Annot /Subtype /Link /Rect [50 50 60 60] /Border [0 0 0] /Dest (end) >>",
    12: widget(`/FT /Tx /T (name) /V (${mark}value) /Rect [0 0 0 0] /P 3 0 R`),
    13: widget("/FT /Tx /T (other) /V (private) /Rect [0 0 0 0] /P 4 0 R"),
    14: `<< /Type /OCG /Name (${mark}layer) >>`,
    15: stream("/Subtype /Form /BBox [0 0 100 100] /Resources 7 0 R", "1 0 0 rg 40 40 17 17 re f"),
    16: "<< /Type /StructTreeRoot /K [17 0 R 18 0 R] /ParentTree << /Nums [0 [17 0 R] 1 [18 0 R]] >> >>",
    17: "<< /S /H1 /P 16 0 R /Pg 3 0 R /K 0 /Alt (about one) >>",
    18: "<< /S /P /P 16 0 R /Pg 4 0 R /K 0 /Alt (private) >>",
    19: stream("/Subtype /Form /BBox [0 0 20 20]", "0 0 1 rg 0 0 20 20 re f"),
    20: widget(
      "/FT /Sig /T (seal) /Rect [80 0 100 20] /AP << /N 19 0 R >> /V << /ByteRange [0 1 2 3] /Contents <00> >>",
    ),
  });
}

/** Every string, name and decoded stream of a file's objects, whether or not anything refers to them. */
export const everythingIn = (bytes, options) =>
  read(bytes, (_, doc) => {
    const { file } = documentCoreOf(doc);
    const textOf = (value) =>
      value instanceof Stream
        ? textOf(value.dict) + toLatin1(decodeStream(value))
        : value instanceof Dict
        ? textOf([...value.entries])
        : Array.isArray(value)
        ? value.map(textOf).join(" ")
        : value instanceof PdfString
        ? value.text
        : String(value);
    return textOf(file.objectNumbers().map((number) => file.fetch(new Ref(number, 0))));
  }, options);

/** One page of 200 by 200 with a field of each kind, XFA, and no appearances but those of the radio buttons. */
export function formPdf() {
  const widget = (entries) => `<< /Type /Annot /Subtype /Widget /F 4 ${entries} >>`;
  const radio = (state, x) =>
    widget(`/Parent 9 0 R /AS /Off /AP << /N << /${state} 20 0 R >> >> /Rect [${x} 100 ${x + 10} 110]`);
  const [fields, kids] = [[5, 6, 7, 8, 9, 12, 13, 14], [5, 6, 7, 8, 10, 11, 12, 13, 14]]
    .map((numbers) => numbers.map((number) => `${number} 0 R`).join(" "));
  return onePage("", {
    size: [200, 200],
    page: `/Annots [${kids} 15 0 R]`,
    catalog:
      `/AcroForm << /Fields [${fields}] /DA (/F1 10 Tf 0 g) /DR << ${HELVETICA} >> /XFA 21 0 R /NeedAppearances true >>`,
    objects: {
      5: widget("/FT /Tx /T (name) /V (old) /RV (<p>old</p>) /Rect [10 180 110 195]"),
      6: widget("/FT /Tx /T (code) /Ff 16777216 /MaxLen 4 /Rect [10 160 90 175]"),
      7: widget("/FT /Tx /T (notes) /Ff 4096 /DA (/F1 0 Tf) /Rect [10 120 70 155]"),
      8: widget("/FT /Btn /T (agree) /Rect [100 100 120 120]"),
      9: "<< /FT /Btn /Ff 32768 /T (size) /Kids [10 0 R 11 0 R] >>",
      10: radio("S", 10),
      11: radio("L", 30),
      12: widget("/FT /Ch /Ff 131072 /T (country) /Opt [[(fr) (France)] [(pl) (Poland)]] /Rect [10 70 110 85]"),
      13: widget("/FT /Ch /Ff 2097152 /T (days) /Opt [(Mon) (Tue) (Wed)] /Rect [10 20 110 60]"),
      14: widget("/FT /Tx /T (kept) /V (untouched) /Rect [120 180 195 195]"),
      15: "<< /Subtype /Square /Rect [150 10 170 30] /IC [1 0 0] /F 4 >>",
      20: stream("/BBox [0 0 1 1]", "0 0 1 rg 0 0 1 1 re f"),
      21: stream("", "<xdp>old</xdp>"),
    },
  });
}

export const FORM_VALUES = {
  name: "Łukasz",
  code: 42,
  notes: "one two three four five six",
  agree: true,
  size: "L",
  country: "Poland",
  days: ["Wed", "Mon"],
};

/** Saves a file after `change`. */
export async function edited(bytes, change, options) {
  using pdf = await editPdf(await bytes);
  await change(pdf);
  return await pdf.save(options);
}
