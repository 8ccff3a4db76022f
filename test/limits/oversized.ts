// Small files that ask for huge work or memory. Each case builds its file, and names the call to make on page 1.
import { deflate } from "pako";
import { fromLatin1, toLatin1 } from "../../src/base/bytes.ts";
import { cff, contour, trueType, u16, u32, u8 } from "../support/font-files.ts";
import { buildPdf, HELVETICA, onePage, stream } from "../support/pdf.ts";

const MIB = 1 << 20;
const pack = (data) => deflate(typeof data === "string" ? fromLatin1(data) : data, { level: 3 });
export const flate = (entries, data) => stream(`${entries} /Filter [/Fl /Fl]`, pack(pack(data)));
export const times = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join(" ");
/** Objects numbered from 10. */
const series = (count, make) => Object.fromEntries(Array.from({ length: count }, (_, i) => [10 + i, make(10 + i, i)]));

export const page = (content, resources = "", objects = {}, more = {}) =>
  onePage("", { size: [600, 800], resources, objects: { 4: flate("", content), ...objects }, ...more });

/** 512 MiB of spaces, behind run-length coding and Flate. */
const bomb = (entries) => stream(`${entries} /Filter [/Fl /Fl /RL]`, pack(pack("\x81 ".repeat(4 * MIB))));
const form = (entries, content) => flate(`/Subtype /Form /BBox [0 0 600 800] ${entries}`, content);
const GROUP = "/Group << /S /Transparency /I true >>";
const TEXT = "BT /F1 9 Tf 9 9 Td (abc) Tj ET ";
const FILL = "0 0 600 800 re f ";
const RAMP = "<< /FunctionType 2 /Domain [0 1] /N 1.5 /C0 [1 0 0] /C1 [0 1 1] >>";

/** Each level draws the next ten times. */
const multiplied = (leaf, entries = "") =>
  page(
    "/X Do",
    `/XObject << /X 10 0 R >> ${HELVETICA}`,
    series(12, (n, i) =>
      form(`${entries} /Resources << /XObject << /X ${n + 1} 0 R >> >>`, i < 11 ? "/X Do ".repeat(10) : leaf)),
  );
const tiling = (step, side, content, resources = "") =>
  flate(
    `/PatternType 1 /PaintType 1 /BBox [0 0 ${side} ${side}] /XStep ${step} /YStep ${step} /Resources << ${resources} >>`,
    content,
  );
const patterned = (objects, count = 1) =>
  page(`/Pattern cs /P scn ${FILL.repeat(count)}`, "/Pattern << /P 10 0 R >>", objects);
const image = (width, height, entries, data) =>
  stream(`/Subtype /Image /Width ${width} /Height ${height} /BitsPerComponent 8 ${entries}`, data);
const pictured = (object, count = 1, place = () => "600 0 0 800 0 0") =>
  page(times(count, (i) => `q ${place(i)} cm /I Do Q`), "/XObject << /I 10 0 R >>", { 10: object });
const blank = (side, space, components) =>
  image(side, side, `/ColorSpace ${space} /Filter [/Fl /Fl]`, pack(pack(new Uint8Array(side * side * components))));
const shrinking = (i) => `${600 - i / 2} 0 0 ${800 - i} 0 0`;
const repeated = (start, content, resources = "", objects = {}) =>
  page(start + content.repeat(Math.min(20_000, 4 * MIB / content.length)), resources, objects);
const shaded = (shading, objects) => repeated("", "/S sh ", `/Shading << /S ${shading} >>`, objects);
const withFont = (font, objects, content = TEXT) => page(content, `/Font << /F1 << ${font} >> >>`, objects);
const embedded = (subtype, key, program, content) =>
  withFont(
    `/Subtype /${subtype} /FontDescriptor << /Flags 4 /${key} 10 0 R >>`,
    { 10: flate("", program) },
    content ?? "BT /F1 9 Tf 9 9 Td (\x01A) Tj ET",
  );
const mapped = (mappings, content) =>
  withFont(
    "/Subtype /Type0 /Encoding /Identity-H /ToUnicode 10 0 R /DescendantFonts [<< /Subtype /CIDFontType2 >>]",
    { 10: flate("", mappings) },
    content,
  );
const hex = (number, digits) => number.toString(16).padStart(digits, "0");
const EVERY_CODE = () => `BT /F1 0.01 Tf 9 9 Td <${times(65_536, (i) => hex(i, 4))}> Tj ET`;
const scatter = (i) => `${i * 7919 % 5999 / 10} ${i * 104729 % 7993 / 10}`;

const jpeg = (marker, side) =>
  u16(0xffd8, 0xffdb, 67) + u8(0) + "\x01".repeat(64) + u16(marker, 17) + u8(8) + u16(side, side) +
  u8(3, 1, 0x11, 0, 2, 0x11, 0, 3, 0x11, 0) +
  [0, 16].map((kind) => u16(0xffc4, 20) + u8(kind, 1) + "\0".repeat(16)).join("") +
  u16(0xffda, 12) + u8(3, 1, 0, 2, 0, 3, 0, 0, marker === 0xffc0 ? 63 : 0, 0) + "\0".repeat(500) + u16(0xffd9);
const jpx = (side, tile) =>
  u16(0xff4f, 0xff51, 41, 0) + u32(side, side, 0, 0, tile, tile, 0, 0) + u16(1) + u8(7, 1, 1) + u16(0xff52, 12) +
  u8(0, 0, 0, 1, 0, 0, 4, 4, 0, 1) + u16(0xff5c, 4) + u8(0x40, 0x40) + u16(0xff90, 10, 0) + u32(15) + u8(0, 1) +
  u16(0xff93) + u8(0) + u16(0xffd9);
const jbig2 = (side) =>
  u32(0) + u8(48, 0, 1) + u32(19, side, side, 0, 0) + u8(0, 0, 0) + u32(1) + u8(38, 0, 1) + u32(30, side, side, 0, 0) +
  u8(0, 0, 3, -1, -3, -1, 2, -2, -2, -2, 0x55, 0xaa, 0x12, 0x34);
const coded = (side, space, filter, data) =>
  pictured(image(side, side, `/ColorSpace /${space} /Filter /${filter}`, data));

/** By the call that they are meant for, then by name. */
export const OVERSIZED = {
  render: {
    "nested compression in content": () => page("", "", { 4: bomb("") }),
    "nested compression in a font": () =>
      withFont("/Subtype /TrueType /FontDescriptor << /FontFile2 10 0 R >>", { 10: bomb("") }),
    "nested compression in an image": () =>
      pictured(bomb("/Subtype /Image /Width 23000 /Height 23000 /BitsPerComponent 8 /ColorSpace /DeviceGray")),
    "Flate in Flate": () => page(new Uint8Array(100 * MIB)),
    "one long stream many times": () =>
      page("/X Do ".repeat(9999), "/XObject << /X 10 0 R >>", { 10: form("", " ".repeat(8 * MIB)) }),
    "long forms inside one another": () => {
      const data = toLatin1(pack(pack("/X Do".padEnd(12 * MIB))));
      const entries = (n) => `/BBox [0 0 9 9] /Filter [/Fl /Fl] /Resources << /XObject << /X ${n + 1} 0 R >> >>`;
      return page("/X Do", "/XObject << /X 10 0 R >>", series(30, (n) => stream(entries(n), data)));
    },
    "forms that multiply": () => multiplied(FILL),
    "groups that multiply": () => multiplied("", GROUP),
    "forms of idle operators": () => multiplied("q 1 0 0 1 0 0 cm 1 g 0 G 2 w Q ".repeat(999)),
    "forms of unknown operators": () => multiplied("x y z ".repeat(999)),
    "forms of failing operators": () => multiplied("/Q cs ".repeat(999)),
    "forms of operands": () => multiplied("1 /a (b) ".repeat(9999)),
    "patterns that multiply": () =>
      patterned(series(20, (n) => tiling(200, 999, `/Pattern cs /P scn ${FILL}`, `/Pattern << /P ${n + 1} 0 R >>`))),
    "Type 3 glyphs that multiply": () =>
      page("BT /F1 99 Tf 9 9 Td (a) Tj ET", "/Font << /F1 10 0 R >>", {
        ...series(20, (n) =>
          `<< /Subtype /Type3 /FontMatrix [1 0 0 1 0 0] /Encoding << /Differences [97 /a] >> /CharProcs << /a ${
            n + 100
          } 0 R >> /Resources << /Font << /F1 ${n + 1} 0 R >> >> >>`),
        ...Object.fromEntries(
          Object.keys(series(20, String)).map((n) => [+n + 100, stream("", "0 0 1 1 re f BT /F1 1 Tf (aaaaa) Tj ET")]),
        ),
      }),
    "soft masks that multiply": () => {
      const mask = (n) => `/ExtGState << /M << /SMask << /S /Luminosity /G ${n} 0 R >> >> >>`;
      const content = `1 0 0 1 0.1 0 cm /M gs ${FILL}`.repeat(5);
      return page(content, mask(10), series(15, (n) => form(`${GROUP} /Resources << ${mask(n + 1)} >>`, content)));
    },
    "a giant image": () => pictured(image(1e5, 1e5, "/ColorSpace /DeviceRGB", "abc")),
    "a giant row": () => pictured(image(5e8, 1, "/ColorSpace /DeviceRGB", "abc")),
    "a long row": () =>
      pictured(image(4e7, 1, "/ColorSpace [/Indexed /DeviceRGB 1 (abcdef)] /BitsPerComponent 1", "a")),
    "a giant JPEG": () => coded(24_000, "DeviceRGB", "DCTDecode", jpeg(0xffc0, 24_000)),
    "a giant progressive JPEG": () => coded(24_000, "DeviceRGB", "DCTDecode", jpeg(0xffc2, 24_000)),
    "a giant JPEG 2000": () => coded(24_000, "DeviceGray", "JPXDecode", jpx(24_000, 24_000)),
    "a JPEG 2000 of many tiles": () => coded(24_000, "DeviceGray", "JPXDecode", jpx(24_000, 100)),
    "a large JBIG2": () => coded(13_000, "DeviceGray", "JBIG2Decode", jbig2(13_000)),
    "a giant JBIG2": () => coded(19_000, "DeviceGray", "JBIG2Decode", jbig2(19_000)),
    "a gray image at many sizes": () => pictured(blank(3000, "/DeviceGray", 1), 700, shrinking),
    "a CMYK image at many sizes": () => pictured(blank(900, "/DeviceCMYK", 4), 700, shrinking),
    "an indexed image at many sizes": () => pictured(blank(2000, "[/Indexed /DeviceRGB 0 (abc)]", 1), 700, shrinking),
    "a slanted image many times": () => pictured(blank(300, "/DeviceRGB", 3), 9999, () => "600 9 9 800 0 0"),
    "an upright image many times": () => pictured(blank(500, "/DeviceRGB", 3), 9999),
    "inline images": () => page("BI /W 1 /H 1 /IM true ID a EI ".repeat(MIB)),
    "a tiny pattern step": () => patterned({ 10: tiling(0.0001, 10, FILL) }),
    "a small pattern step": () => patterned({ 10: tiling(0.02, 10, "0 0 m 9 1 l 3 9 l f") }),
    "a pattern many times": () => patterned({ 10: tiling(9, 9, "0 0 m 9 1 l 3 9 l f") }, 9999),
    "a tiny dash step": () => page("[0.00001] 0 d 0 0 m 600 800 l S"),
    "a small dash step many times": () => repeated("[0.01] 0 d 1 J 9 w ", "0 0 m 600 800 l S "),
    "a long dash array many times": () =>
      repeated("", "/D gs 0 0 m 1 1 l S ", `/ExtGState << /D << /D [[${"1 ".repeat(9999)}] 0] >> >>`),
    "opaque fills": () => repeated("", FILL),
    "translucent fills": () => repeated("/G gs ", FILL, "/ExtGState << /G << /ca 0.5 >> >>"),
    "blended fills": () => repeated("1 0 0 rg /G gs ", FILL, "/ExtGState << /G << /BM /Hue /ca 0.5 >> >>"),
    "clips inside one another": () => repeated("", `0 0 m 600 1 l 600 800 l 1 800 l W n ${FILL}`),
    "long thin strokes": () => repeated("", `0 0 m ${"600 800 l 0 1 l ".repeat(99)} S `),
    "round joins": () => repeated("1 j 9999 w ", `0 0 m ${"9 0 l 0 0.1 l ".repeat(99)} S `),
    "curves off the page": () => repeated("", `0 0 m ${"99999 -9 -99999 -99999 0 0 c ".repeat(99)} f `),
    "one endless path": () => page(`0 0 m ${"1 2 l 3 1 l ".repeat(2 * MIB)} S`),
    "one endless dashed curve": () => page(`[9] 0 d 0 0 m ${"99999 -9 -99999 -99999 0 0 c ".repeat(9999)} S`),
    "many paths": () => page("0 0 1 1 re f ".repeat(2 * MIB)),
    "many states": () => page(times(600_000, (i) => `${i % 9} w .${i} 0 0 rg .${i} G 1 0 0 1 0 0 cm 0 0 m S`)),
    "many clips": () => page("0 0 9 9 re W n ".repeat(MIB) + FILL),
    "many marks": () => page("/A << /B 1 >> BDC ".repeat(MIB) + TEXT, HELVETICA),
    "many runs": () => page(`BT /F1 9 Tf ${"(a) Tj ".repeat(2 * MIB)}`, HELVETICA),
    "many glyphs": () => page(`BT /F1 50 Tf 9 9 Td -28 Tc ${`(${"a".repeat(999)}) Tj `.repeat(1500)}`, HELVETICA),
    "many glyph masks": () =>
      page(`BT /F1 45 Tf 9 9 Td -45.6 Tc ${`(${"@".repeat(999)}) Tj `.repeat(1500)}`, HELVETICA),
    "many saved states": () =>
      page(
        "/X Do",
        "/XObject << /X 10 0 R >>",
        series(30, (n) =>
          form(`/Resources << /XObject << /X ${n + 1} 0 R >> >>`, `${"q 1 0 0 1 .1 0 cm ".repeat(60_000)} /X Do`)),
      ),
    "one long stroke": () => page(`0 0 m ${"1 2 l 3 1 l ".repeat(490_000)} S`),
    "many glyph sizes": () =>
      page(times(60_000, (i) => `BT /F1 ${9 + i / 200 % 30} Tf 1 ${i / 1e5} 0 1 9 9 Tm (a@&) Tj`), HELVETICA),
    "an array of dictionaries": () => page(`[${"<<>>".repeat(4 * MIB)}] TJ`),
    "arrays of strings": () => page(`[${`[${"()".repeat(MIB / 2)}]`.repeat(16)}] TJ`),
    "a long name": () => page(`/${"#41a".repeat(6 * MIB)} Do`),
    "radial shadings": () =>
      shaded(`<< /ShadingType 3 /ColorSpace /DeviceRGB /Coords [9 9 1 300 400 999] /Function ${RAMP} >>`),
    "a long calculator": () =>
      shaded("<< /ShadingType 1 /ColorSpace /DeviceGray /Matrix [600 0 0 800 0 0] /Function 10 0 R >>", {
        10: flate("/FunctionType 4 /Domain [0 1 0 1] /Range [0 1]", `{ add ${"sin 2 exp ".repeat(9999)} }`),
      }),
    "a function of many outputs": () =>
      shaded("<< /ShadingType 1 /ColorSpace /DeviceGray /Matrix [600 0 0 800 0 0] /Function 10 0 R >>", {
        10: `<< /FunctionType 2 /Domain [0 1] /N 1 /C0 [${"0 ".repeat(30_000)}] >>`,
      }),
    "large sampled functions": () => {
      const samples = flate("/FunctionType 0 /Domain [0 1] /Range [0 1] /Size [2]", new Uint8Array(20 * MIB));
      const shadings = times(
        20,
        (i) => `/N${i} << /ShadingType 2 /ColorSpace /DeviceGray /Coords [0 0 9 9] /Function ${10 + i} 0 R >>`,
      );
      return page(times(20, (i) => `/N${i} sh`), `/Shading << ${shadings} >>`, series(20, () => samples));
    },
    "a huge mesh": () =>
      shaded("10 0 R", {
        10: flate(
          "/ShadingType 4 /ColorSpace /DeviceGray /BitsPerCoordinate 8 /BitsPerComponent 8 /BitsPerFlag 8 /Decode [0 600 0 800 0 1]",
          "\0\0\0\0\0\xff\0\x80\0\0\xff\xff".repeat(300_000),
        ),
      }),
    "subroutines that multiply": () =>
      embedded(
        "Type1",
        "FontFile3",
        cff({
          glyphs: ["-107 callsubr endchar", "-107 callsubr endchar"],
          charset: [34],
          encoding: u8(0, 1, 65),
          subrs: Array.from(
            { length: 9 },
            (_, i) => `${i < 8 ? `${i - 106} callsubr ` : "1 1 rlineto "}`.repeat(20) + "return",
          ),
        }),
      ),
    "composite glyphs that multiply": () =>
      embedded(
        "TrueType",
        "FontFile2",
        trueType([
          ...Array.from(
            { length: 7 },
            (_, i) => u16(-1, 0, 0, 0, 0) + u16(0x22, i + 1, 0).repeat(30) + u16(2, i + 1, 0),
          ),
          contour([0, 0], [99, 0], [0, 99]),
        ]),
      ),
    "many fonts": () =>
      page(
        times(9999, (i) => `BT /N${i} 9 Tf (a) Tj ET`),
        `/Font << ${
          times(9999, (i) => `/N${i} << /Subtype /Type0 /Encoding /Identity-H /DescendantFonts [10 0 R] >>`)
        } >>`,
        {
          10: `<< /Subtype /CIDFontType2 /W [0 [${times(9999, (i) => i)}]] >>`,
        },
      ),
    "many annotations": () =>
      page("", "", { 10: "<< /Subtype /Circle /Rect [0 0 600 800] /C [1 0 0] /BE << /S /C /I 1 >> >>" }, {
        page: `/Annots [${"10 0 R ".repeat(50_000)}]`,
      }),
    "a giant page": () => page(FILL, "", {}, { size: [9e4, 9e4], page: "/MediaBox [0 0 600 90000]" }),
  },
  text: {
    "a CMap range of every code": () => mapped("1 beginbfrange <00000000> <ffffffff> <0000> endbfrange", EVERY_CODE()),
    "a CMap of overlapping ranges": () => mapped(`beginbfrange ${"<0000><0001><0041>".repeat(900_000)}`, EVERY_CODE()),
    "a CMap of long strings": () => mapped(`beginbfchar ${"<01><004100420043>".repeat(2 * MIB)}`),
    "text forms that multiply": () => multiplied(TEXT),
    "letters in one place": () => page(TEXT.repeat(60_000), HELVETICA),
    "scattered letters": () => page(times(70_000, (i) => `BT /F1 0.3 Tf ${scatter(i)} Td (a) Tj ET`), HELVETICA),
    "turned letters": () =>
      page(
        times(70_000, (i) => `BT /F1 0.3 Tf 1 ${i % 97 / 9} -${i % 97 / 9} 1 ${scatter(i)} Tm (a) Tj ET`),
        HELVETICA,
      ),
    "one long line": () => page(`BT /F1 0.0001 Tf 9 9 Td (${"a ".repeat(700_000)}) Tj ET`, HELVETICA),
    "text in many marks": () => page(`/A BMC ${TEXT}`.repeat(40_000), HELVETICA),
    "letters of long meaning": () =>
      mapped(`beginbfchar <0001><${"0041".repeat(250)}>`, `BT /F1 0.0001 Tf 9 9 Td <${"0001".repeat(MIB)}> Tj ET`),
  },
  words: {
    "many words": () =>
      page(times(1000, (i) => `BT /F1 0.5 Tf 9 ${i * 0.7} Td (${"ab ".repeat(400)}) Tj ET`), HELVETICA),
  },
  tables: {
    "a fine grid": () =>
      page(
        times(4000, (i) => `0 ${i * 3} m 12000 ${i * 3} l S ${i * 3} 0 m ${i * 3} 12000 l S`) + " " + TEXT,
        HELVETICA,
        {},
        { size: [12000, 12000] },
      ),
    "graph paper with labels": () =>
      page(
        times(700, (i) => `0 ${i * 4} m 2800 ${i * 4} l S ${i * 4} 0 m ${i * 4} 2800 l S`) +
          ` ${TEXT} 1 0 0 1 900 900 cm ${TEXT}`,
        HELVETICA,
        {},
        { size: [2800, 2800] },
      ),
    "scattered rules": () => page(times(60_000, (i) => `${scatter(i)} 9 0.1 re f`) + " " + TEXT, HELVETICA),
  },
  elements: { "many elements": () => page("0 0 1 1 re f ".repeat(120_000)) },
  operations: { "many operations": () => page("[1 2 3 (a) /b] TJ ".repeat(MIB)) },
  annotations: {
    "one long string many times": () =>
      page("", "", { 10: `<< /Subtype /Text /Rect [0 0 9 9] /Contents (${"a".repeat(99_999)}) >>` }, {
        page: `/Annots [${"10 0 R ".repeat(9999)}]`,
      }),
  },
  pages: {
    "one page many times": () =>
      buildPdf({ 1: "<< /Pages 2 0 R >>", 2: `<< /Count 300000 /Kids [${"3 0 R ".repeat(300_000)}] >>`, 3: "<< >>" }),
    "a cross-reference of many objects": () =>
      fromLatin1(
        `%PDF-1.7\n1 0 obj ${
          flate("/Type /XRef /W [0 1 0] /Index [999999999 40000000]", "\x01".repeat(40e6))
        }\nstartxref 9`,
      ),
    "objects that never end": () => fromLatin1(`%PDF-1.7\n${"1 0 obj (".repeat(50_000)}`),
    "object streams of dictionaries": () => {
      const packed = (n) =>
        flate("/Type /ObjStm /N 1 /First 9", `${n + 100} 0`.padEnd(9) + `[${"<<>>".repeat(200_000)}]`);
      return fromLatin1(`%PDF-1.7\n${times(50, (i) => `${i + 1} 0 obj ${packed(i)} endobj`)}`);
    },
  },
  export: {
    "one slow page many times": () =>
      page("q Q ".repeat(MIB), "", { 2: `<< /Count 9999 /Kids [${"3 0 R ".repeat(9999)}] >>` }),
  },
  svg: {
    "a giant image written out": () => coded(24_000, "DeviceRGB", "DCTDecode", jpeg(0xffc0, 24_000)),
    "many paths written out": () => page("0 0 m 1.5 2.5 l 3.5 1.5 l f ".repeat(180_000)),
  },
  attachments: {
    "one large attachment many times": () =>
      page("", "", { 9: flate("", new Uint8Array(20 * MIB)), ...series(99, () => "<< /F (a) /EF << /F 9 0 R >> >>") }, {
        catalog: `/Names << /EmbeddedFiles << /Names [${times(99, (i) => `(${i}) ${10 + i} 0 R`)}] >> >>`,
      }),
  },
  metadata: {
    "a huge XMP packet": () =>
      page("", "", { 9: flate("", `<a>${"<b/>".repeat(2 * MIB)}</a>`) }, { catalog: "/Metadata 9 0 R" }),
  },
};
