// Seeds for the content model: several pages of prose, tables and lists, with and without tags and an outline.
import { HELVETICA } from "../../test/support/pdf.ts";
import { ofParts, type Parts, type Seed } from "./seed.ts";

const at = (x: number, y: number, text: string, font = "/F1 10"): string =>
  `BT ${font} Tf ${x} ${y} Td (${text}) Tj ET`;
const tagged = (mcid: number, content: string): string => `/P << /MCID ${mcid} >> BDC ${content} EMC`;
const furniture = (number: number): string => `${at(40, 385, "Annual report", "/F1 7")} ${at(195, 12, `${number}`)}`;
const prose = (x: number, y: number, lines: number): string =>
  `BT /F1 10 Tf 12 TL ${x} ${y} Td ${"(Words that fill a line, and a hy-) ' ".repeat(lines)} (phen.) ' ET`;

const ROWS = [["Name", "Count", "Price"], ["Apples", "12", "3.50"], ["Pears", "7", "1.25"], ["Total", "19", "4.75"]];
const CELLS = ROWS.flatMap((row, r) => row.map((text, c) => at(45 + 90 * c, 206 - 20 * r, text)));
const RULES = "40 140 270 80 re 40 200 m 310 200 l 40 180 m 310 180 l 40 160 m 310 160 l 130 140 m 130 220 l S";
const HEADING = at(40, 350, "1 Results", "/F2 18");
const LIST = `${at(40, 110, "1. First item")} ${at(55, 98, "\\267 Inner item")} ${at(40, 86, "2. Second item")}`;
const NOTE = `${at(190, 330, "1", "/F1 6")} 40 45 60 0.5 re f ${at(40, 35, "1 A footnote.", "/F1 7")}`;
const FONTS = `${HELVETICA.replace(/>>\s*$/, "")} /F2 << /Type /Font /Subtype /Type1 /BaseFont /Times-Bold >>
  /U << /Type /Font /Subtype /Type1 /BaseFont /Courier /ToUnicode 9 0 R >> >>`;

/** Two pages, whose contents are objects 4 and 6. */
const book = (catalog: string, own: Parts): Seed =>
  ofParts({
    1: `<< /Type /Catalog /Pages 2 0 R ${catalog} >>`,
    2: `<< /Type /Pages /Kids [3 0 R 5 0 R] /Count 2 /MediaBox [0 0 400 400] /Resources << ${FONTS} >> >>`,
    3: `<< /Type /Page /Parent 2 0 R /Contents 4 0 R /StructParents 0
      /Annots [<< /Subtype /Link /Rect [40 310 120 330] /A << /S /URI /URI (a:b) >> >>] >>`,
    5: "<< /Type /Page /Parent 2 0 R /Contents 6 0 R >>",
    6: ["", `${furniture(2)} ${prose(40, 370, 3)} ${CELLS.join(" ")}`],
  }, own);

const cell = (index: number, entries = ""): string => `<< /S /${index < 3 ? "TH" : "TD"} /K ${index} ${entries} >>`;
const row = (first: number): string => `<< /S /TR /K [${cell(first)} ${cell(first + 1)} ${cell(first + 2)}] >>`;

export const READING: Seed[] = [
  book("/Outlines << /First 7 0 R >>", {
    4: ["", [furniture(1), HEADING, prose(40, 338, 6), NOTE, RULES, ...CELLS, LIST].join(" ")],
    7: "<< /Title (1 Results) /Dest [3 0 R /XYZ 40 370 0] /First 8 0 R /Count 1 >>",
    8: "<< /Title (Name) /Dest [5 0 R /FitH 220] /Parent 7 0 R >>",
  }),
  book("", {
    4: ["", `${furniture(1)} ${HEADING} ${prose(40, 338, 9)} ${prose(220, 338, 9)} ${at(40, 99, "  x = 1;", "/U 9")}`],
    6: [
      "",
      `${CELLS.join(" ")} ${
        at(40, 230, "Table 1: Fruit")
      } 0.9 g 40 200 270 20 re f 0 g 40 300 m 90 380 200 310 250 370 c S`,
    ],
  }),
  book("/MarkInfo << /Marked true >> /StructTreeRoot 7 0 R", {
    4: ["", [...CELLS, HEADING, prose(40, 338, 3), LIST].map((content, mcid) => tagged(mcid, content)).join(" ")],
    7: "<< /K << /S /Document /Pg 3 0 R /K [8 0 R 10 0 R 11 0 R] >> /RoleMap << /Title /H1 >> >>",
    8: "<< /S /Sect /Pg 3 0 R /K [<< /S /Title /K 12 >> << /S /P /K 13 /Lang (en) >>] >>",
    10: `<< /S /Table /Pg 3 0 R /K [<< /S /THead /K ${row(0)} >> ${row(3)} ${row(6)} << /S /TR /K [
      ${cell(9, "/A << /O /Table /ColSpan 2 /RowSpan 1 >>")} ${cell(11)}] >>] >>`,
    11: "<< /S /L /Pg 3 0 R /K << /S /LI /K [<< /S /LBody /K 14 >> << /S /Figure /Alt (a) /ActualText (b) >>] >> >>",
  }),
  book("/Lang (he) /ViewerPreferences << /Direction /R2L >>", {
    4: [
      "",
      ["abc \\(12.5\\) DEF cab", "ghi 1-2 hig, jk", "lm XY [a] n"].map((text, i) => at(40, 300 - 12 * i, text, "/U 10"))
        .join(" "),
    ],
    9: [
      "",
      `2 beginbfrange <61> <63> <05d0> <67> <69> <0644> endbfrange
      5 beginbfchar <6a> <fefb> <6b> <064e> <6c> <202e> <6d> <0661> <6e> <0915094d093f> endbfchar`,
    ],
  }),
];
