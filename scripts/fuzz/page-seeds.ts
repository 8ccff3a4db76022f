// Seeds for what a page draws: content, fonts, colour and images.
import { brotliCompressSync } from "node:zlib";
import { fromLatin1 } from "../../src/base/bytes.ts";
import * as fax from "../../test/codecs/fixtures/fax.ts";
import * as jbig2 from "../../test/codecs/fixtures/jbig2.ts";
import * as jpeg from "../../test/codecs/fixtures/jpeg.ts";
import * as jpx from "../../test/codecs/fixtures/jpx.ts";
import { FAX_HEIGHT, FAX_WIDTH, HEIGHT, picture, WIDTH } from "../../test/codecs/fixtures/pictures.ts";
import { noise } from "../../test/codecs/helpers.ts";
import {
  cff,
  cffMatrix,
  cmapTable,
  contour,
  postTable,
  sfnt,
  triangle,
  trimmed,
  trueType,
  type1,
  u16,
  u32,
  u8,
} from "../../test/support/font-files.ts";
import { GRAY_PROFILE, LUT_PROFILE, MATRIX_PROFILE } from "../../test/support/icc.ts";
import { HELVETICA } from "../../test/support/pdf.ts";
import { hexOf } from "../../test/support/signed-pdf.ts";
import { mutate } from "./mutate.ts";
import { assemble, ofParts, packed, pageParts, type Part, type Parts, type Seed, textOf } from "./seed.ts";

const RAMP = "<< /FunctionType 2 /Domain [0 1] /N 1 /C0 [1 0 0] /C1 [0 1 1] >>";
const drawing = (content: string, resources = "", own: Parts = {}) =>
  ofParts(pageParts("", `${HELVETICA} ${resources}`), { 4: ["", content], ...own });

export const CONTENT: Seed[] = [
  drawing(`q 1 0 0.2 1 3 3 cm 3 w 1 J 1 j 4 M [4 2] 1 d 9 9 m 50 20 l 60 70 20 90 9 50 c 5 5 9 9 v h B* Q
    9 9 60 60 re W n 0 0 m 99 9 l 50 99 l W* n 0.1 0.2 0.3 0.4 k 2 J 20 20 30 30 re b BI /W 2 /H 1 /BPC 8 /CS /G ID ab EI`),
  drawing(`BT /F1 9 Tf 1 Tc 2 Tw 90 Tz 11 TL 1 Ts 1 0 0 1 9 80 Tm [(One) -300 (two-)] TJ (three) ' 1 2 (fo ur) " T*
    0.7 0.7 -0.7 0.7 50 9 Tm 2 Tr <4142> Tj 7 Tr (C) Tj ET /Span << /ActualText (x) >> BDC BT (y) Tj ET EMC`),
  drawing(`9 50 80 40 re 9 70 m 89 70 l 50 50 m 50 90 l S BT /F1 8 Tf 12 75 Td (Name) Tj 42 0 Td (12.5) Tj
    -42 -20 Td (Other) Tj 42 0 Td (7) Tj -42 -20 Td (A line of text) Tj 0 -10 Td (and one more) Tj ET`),
  drawing("/G gs 9 9 50 50 re B /X Do /M gs /X Do", "/XObject << /X 5 0 R >> /ExtGState << /G 6 0 R /M 7 0 R >>", {
    5: [
      "/Subtype /Form /BBox [0 0 80 80] /Matrix [1 0 0 1 5 5] /Group << /S /Transparency /K true /I false /CS /DeviceRGB >>",
      "1 0 0 rg 0 0 40 40 re f /G gs 20 20 40 40 re B",
    ],
    6: `<< /ca 0.5 /CA 0.7 /BM /Hue /LW 2 /D [[3 1] 0] /SA true /OP true /OPM 1 /TR ${RAMP} /HT 8 0 R >>`,
    7: "<< /AIS true /SMask << /S /Luminosity /G 5 0 R /BC [0 0 1] /TR /Identity >> /HT 9 0 R >>",
    8: "<< /HalftoneType 1 /Frequency 20 /Angle 45 /SpotFunction /Round >>",
    9: ["/HalftoneType 10 /Xsquare 2 /Ysquare 1", "\0abcd"],
  }),
  drawing(
    "/Pattern cs /P scn 0 0 99 50 re f /U CS 1 0 0 /Q SCN 9 w 0 0 m 99 99 l S",
    "/Pattern << /P 5 0 R /Q 6 0 R >> /ColorSpace << /U [/Pattern /DeviceRGB] >>",
    {
      5: [
        "/PatternType 1 /PaintType 1 /BBox [0 0 9 9] /XStep 10 /YStep 12 /Matrix [1 0.2 0 1 0 0]",
        "0 0 m 9 1 l 3 9 l f",
      ],
      6: ["/PatternType 1 /PaintType 2 /BBox [0 0 400 400] /XStep 400 /YStep 400", "0 0 50 50 re f"],
    },
  ),
  drawing("BT /T 20 Tf 9 9 Td (abab) Tj ET", "/Font << /T 5 0 R >>", {
    5: "<< /Subtype /Type3 /FontMatrix [0.1 0 0 0.1 0 0] /FontBBox [0 0 9 9] /FirstChar 97 /Widths [9 9] /Encoding << /Differences [97 /a /b] >> /CharProcs << /a 6 0 R /b 7 0 R >> >>",
    6: ["", "9 0 0 0 9 9 d1 9 0 0 9 0 0 cm BI /W 8 /H 2 /IM true /F /AHx ID a55a> EI"],
    7: ["", "9 0 d0 1 0 0 rg 0 0 9 9 re f"],
  }),
];

const SHOW = "BT /F 30 Tf 9 9 Td (AB\\301) Tj <00010002> Tj /F 200 Tf (A) Tj ET";
const font = (dict: string, own: Parts) =>
  ofParts(pageParts(SHOW, "/Font << /F 5 0 R >>"), { 5: `<< /Type /Font /BaseFont /Seed ${dict} >>`, ...own });
const descriptor = (key: string) => `/FontDescriptor << /Flags 4 /Ascent 800 /${key} 6 0 R >>`;
const simple = (subtype: string, key: string) =>
  `/Subtype /${subtype} /FirstChar 65 /Widths [500 600] ${descriptor(key)}`;
const composite = (encoding: string, entries: string) =>
  `/Subtype /Type0 /Encoding ${encoding} /DescendantFonts [<< /W [1 [500 600] 3 9 700] /W2 [1 [-900 250 800]] ${entries} >>]`;

const TRUE_TYPE = trueType([
  triangle(100),
  contour([0, 0], [300, 0, 0], [300, 300, 0], [0, 300]),
  u16(-1, 0, 0, 0, 0, 0x2b, 1, 9, 9, 0x2000, 0x81, 0, 0, 1, 0x4000, 0, 0, 0x4000),
], {
  cmap: cmapTable(
    [1, 0, trimmed(65, 1, 2)],
    [3, 1, u16(4, 32, 0, 4, 0, 0, 0, 66, 0xffff, 0, 65, 0xffff, -64, 1, 0, 0)],
    [3, 10, u16(12, 0) + u32(28, 0, 1, 65, 66, 1)],
  ),
  post: postTable("A", "B"),
  name: u16(0, 1, 18, 1, 0, 0, 6, 4, 0) + "Seed",
});
const GLYPHS = [
  "endchar",
  "9 1 2 hstem hintmask mask 9 9 rmoveto -107 callsubr 1 2 3 4 5 6 rrcurveto -107 callgsubr endchar",
  "0 hmoveto 1 2 3 3 1 roll add mul 9 exch rlineto 1 2 3 4 5 6 7 hflex 90 9 9 90 hvcurveto endchar",
  "9 9 65 66 endchar",
];
const SUBROUTINES = { glyphs: GLYPHS, subrs: ["300 hlineto return"], globalSubrs: ["300 vlineto return"] };
const CFF = cff({ ...SUBROUTINES, charset: [34, 35, 36], encoding: u8(0, 3, 65, 66, 193) });
const CID_CFF = cff({
  ...SUBROUTINES,
  charset: [1, 2, 3],
  fontDicts: ["", cffMatrix(2)],
  select: u8(3) + u16(2, 0) + u8(0) + u16(2) + u8(1) + u16(4),
});
const TYPE_1 = {
  header:
    "/FontMatrix [0.001 0 0 0.001 0 0] def /WeightVector [0.5 0.5] def /Encoding 256 array dup 65 /A put dup 66 /B put def",
  subrs: ["0 1 callothersubr 9 9 rmoveto 0 2 callothersubr return", "300 3 div hlineto return"],
  glyphs: {
    A: "20 600 hsbw 0 hmoveto 1 callsubr 100 vlineto 0 callsubr closepath endchar",
    B: "0 600 hsbw 5 30 200 65 65 seac",
  },
};

export const TRUETYPE_FONTS: Seed[] = [
  font(simple("TrueType", "FontFile2"), { 6: ["", TRUE_TYPE] }),
  font(composite("/Identity-V", `/Subtype /CIDFontType2 /CIDToGIDMap 7 0 R ${descriptor("FontFile2")}`), {
    6: ["", TRUE_TYPE],
    7: ["", u16(0, 2, 1)],
  }),
];
export const CFF_FONTS: Seed[] = [
  font(simple("Type1", "FontFile3"), { 6: ["", CFF] }),
  font(simple("Type1", "FontFile3"), { 6: ["", sfnt({ "CFF ": CFF }, "OTTO")] }),
  font(composite("/Identity-H", `/Subtype /CIDFontType0 ${descriptor("FontFile3")}`), { 6: ["", CID_CFF] }),
];
export const TYPE1_FONTS: Seed[] = [{ form: "plain", lenIV: -1 }, { form: "pfb" }, { form: "hex" }].map((options) =>
  font(`${simple("Type1", "FontFile")} /Encoding << /Differences [193 /B] >>`, {
    6: ["", type1({ ...TYPE_1, ...options })],
  })
);
export const FONT_FILES: Seed[] = [TRUE_TYPE, CFF, CID_CFF, type1({ ...TYPE_1, form: "plain", lenIV: -1 })].map(
  (file) => (random) => fromLatin1(mutate(file, random)),
);

export const CMAPS: Seed[] = ["/WMode 1 def", "/90ms-RKSJ-H usecmap"].map((start) =>
  font(
    `${
      composite("6 0 R", "/Subtype /CIDFontType2 /CIDSystemInfo << /Registry (Adobe) /Ordering (Japan1) >>")
    } /ToUnicode 7 0 R`,
    {
      6: [
        "/Type /CMap",
        `${start} 2 begincodespacerange <00> <80> <8140> <ffff> endcodespacerange 1 begincidrange <00> <7f> 1 endcidrange 1 begincidchar <c100> 9 endcidchar`,
      ],
      7: [
        "/UseCMap /Identity-H",
        "2 beginbfchar <41> <00660069> <01> /A endbfchar 2 beginbfrange <42> <50> <d835dc00> <00> <02> [<05d0> (a) <0301>] endbfrange",
      ],
    },
  )
);

const shaded = (shading: Part, own: Parts = {}) =>
  ofParts(pageParts("/S sh", "/Shading << /S 5 0 R >>"), { 5: shading, ...own });
const overPlane = (formula: Part) =>
  shaded("<< /ShadingType 1 /ColorSpace /DeviceRGB /Domain [0 1 0 1] /Matrix [30 0 0 30 0 0] /Function 6 0 R >>", {
    6: formula,
  });
const PLANE = "/Domain [0 1 0 1] /Range [0 1 0 1 0 1]";

export const FUNCTIONS: Seed[] = [
  overPlane([
    `/FunctionType 4 ${PLANE}`,
    "{ 2 copy gt { exch 360 mul sin } { 9 mul cvi 3 mod 1 bitshift } ifelse 1 index sqrt 3 1 roll dup 2 exp atan 0.5 }",
  ]),
  overPlane([
    `/FunctionType 0 ${PLANE} /Size [2 3] /BitsPerSample 12 /Encode [0 1 2 0] /Decode [0 1 0 1 1 0]`,
    noise(27),
  ]),
  ...["2 /Coords [9 9 90 50]", "3 /Coords [30 30 5 50 50 40]"].map((kind) =>
    shaded(`<< /ShadingType ${kind} /ColorSpace /DeviceRGB /Extend [true true] /BBox [0 0 90 90] /Function 6 0 R >>`, {
      6: `<< /FunctionType 3 /Domain [0 1] /Bounds [0.4] /Encode [0 1 1 0] /Functions [${RAMP} ${RAMP}] >>`,
    })
  ),
  ...[4, 5, 6, 7].map((type) =>
    shaded([
      `/ShadingType ${type} /ColorSpace /DeviceRGB /BitsPerCoordinate 8 /BitsPerComponent 8 /BitsPerFlag 8 /VerticesPerRow 3
      /Decode [0 99 0 99 0 1 0 1 0 1] ${type & 1 ? `/Function ${RAMP}` : ""}`,
      `\0${textOf(noise(80))}`,
    ])
  ),
];

const SIZE = `/Width ${WIDTH} /Height ${HEIGHT} /BitsPerComponent 8`;
const PICTURED = pageParts("q 60 0 0 60 0 0 cm /I Do Q 9 2 -2 9 70 70 cm /I Do", "/XObject << /I 5 0 R >>");
const pictured = (entries: string, data: string | Uint8Array, own: Parts = {}) =>
  ofParts(PICTURED, {
    5: [`/Subtype /Image ${entries}`, data],
    ...own,
  });
const inSpace = (space: string, color: string, own: Parts = {}) =>
  ofParts(
    pageParts(
      `/C cs ${color} scn 0 0 50 50 re f 9 0 0 9 0 0 cm BI /W 2 /H 1 /BPC 8 /CS /C ID abcdefgh EI`,
      "/ColorSpace << /C 5 0 R >>",
    ),
    { 5: space, ...own },
  );

export const COLORS: Seed[] = [
  ...[[GRAY_PROFILE, 1], [MATRIX_PROFILE, 3], [LUT_PROFILE, 4]].map(([profile, count]) =>
    inSpace("[/ICCBased 6 0 R]", "0.5 ".repeat(Number(count)), { 6: [`/N ${count}`, String(profile)] })
  ),
  inSpace("[/Indexed [/Lab << /WhitePoint [0.96 1 0.82] /Range [-99 99 -99 99] >>] 1 <102030405060>]", "1"),
  inSpace(
    `[/DeviceN [/A /None] [/CalRGB << /WhitePoint [0.95 1 1.09] /Gamma [2 2 2] /Matrix [1 0 0 0 1 0 0 0 1] >>] ${RAMP}]`,
    "0.5 0.5",
  ),
];

const SAMPLES = picture(3), RGB = `${SIZE} /ColorSpace /DeviceRGB`;
export const FILTERS: Seed[] = [
  pictured(
    `${RGB} /Filter /FlateDecode /DecodeParms << /Predictor 15 /Colors 3 /Columns ${WIDTH} >>`,
    packed(noise(1800, 5)),
  ),
  pictured(
    `${RGB} /Filter [/AHx /Fl] /DecodeParms [null << /Predictor 2 /BitsPerComponent 4 /Columns 9 >>]`,
    hexOf(fromLatin1(packed(SAMPLES))),
  ),
  pictured(`${RGB} /Filter /LZWDecode /DecodeParms << /EarlyChange 0 >>`, `\x80\0${textOf(noise(400, 16))}`),
  pictured(`${RGB} /Filter [/A85 /RL]`, `${'87cURD]i,"Ebo80z'.repeat(9)}~>`),
  pictured(`${RGB} /Filter /BrotliDecode`, brotliCompressSync(`${textOf(SAMPLES)} the other information`)),
  pictured(`${RGB} /Decode [1 0 0 1 0 1] /SMask 6 0 R /Mask [0 9 0 9 0 9]`, SAMPLES, {
    6: ["/Width 5 /Height 4 /BitsPerComponent 16 /ColorSpace /DeviceGray /Matte [0 0 0]", noise(40)],
  }),
];
export const JPEG: Seed[] = Object.values(jpeg).map((data) => pictured(`${RGB} /Filter /DCTDecode`, data));
export const JPX: Seed[] = Object.values(jpx).map((data) =>
  pictured(`${SIZE} /SMaskInData 1 /Filter /JPXDecode`, data)
);
export const ARITHMETIC_JPEG: Seed[] = [jpeg.arithmetic, jpeg.arithmeticProgressive].map((data) =>
  pictured(`${RGB} /Filter /DCTDecode`, data)
);
const jp2Box = (type: string, body: string) => u32(body.length + 8) + type + body;
/** The profile is mutated before it is put in its box. */
export const JPX_PROFILES: Seed[] =
  ([[jpx.gray, GRAY_PROFILE], [jpx.lossless, MATRIX_PROFILE], [jpx.lossless, LUT_PROFILE]] as const)
    .map(([file, profile]) => (random) => {
      const header = jp2Box("jp2h", jp2Box("colr", u8(2, 0, 0) + mutate(String(profile), random)));
      const codestream = textOf(file).slice(textOf(file).indexOf("\xff\x4f\xff\x51"));
      const data = jp2Box("jP  ", "\r\n\x87\n") + header + jp2Box("jp2c", codestream);
      return assemble({ ...PICTURED, 5: [`/Subtype /Image ${SIZE} /Filter /JPXDecode`, data] });
    });
export const JBIG2: Seed[] = [jbig2.huffmanPage, jbig2.arithmeticPage, jbig2.refinedPage].map((data) =>
  pictured("/Width 64 /Height 56 /ImageMask true /Filter /JBIG2Decode /DecodeParms << /JBIG2Globals 6 0 R >>", data, {
    6: ["", jbig2.globals],
  })
);
export const FAX: Seed[] = ([[fax.group4, "-1"], [fax.oneDimensional, "0"], [fax.mixed, "4"], [
  fax.aligned,
  "0 /EncodedByteAlign true",
]] as const).map(([data, k]) =>
  pictured(
    `/Width ${FAX_WIDTH} /Height ${FAX_HEIGHT} /ImageMask true /Filter /CCF /DecodeParms << /Columns ${FAX_WIDTH} /K ${k} >>`,
    data,
  )
);
