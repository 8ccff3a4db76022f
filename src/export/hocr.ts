// hOCR 1.2, as XHTML.
import { Rect } from "../base/rect.ts";
import { readBlocks } from "../reading/results/page-calls.ts";
import type { TextBlock, TextBox, TextLine, Word } from "../reading/types.ts";
import { element, escapeXml, inPixels, XML_DECLARATION } from "./markup.ts";
import type { Exporting, Writer } from "./writer.ts";

const AREAS = { body: "ocr_carea", header: "ocr_header", footer: "ocr_footer", "page-number": "ocr_pageno" };
const CAPABILITIES = `ocr_page ${Object.values(AREAS).join(" ")} ocr_par ocr_line ocrx_word ocrp_font`;

export const writer = ({ options, numbers }: Exporting): Writer => ({
  head: `${XML_DECLARATION}<!DOCTYPE html>
<html xmlns="http://www.w3.org/1999/xhtml">
<head>
<title>Text</title>
<meta charset="utf-8"/>
<meta name="ocr-system" content="Tessera"/>
<meta name="ocr-capabilities" content="${CAPABILITIES}"/>
<meta name="ocr-number-of-pages" content="${numbers.length}"/>
</head>
<body>
`,
  page(page) {
    const { number, geometry } = page, { dpi = 72 } = options;
    let count = 0;
    const bbox = (box: Rect) => `bbox ${inPixels(box, geometry, dpi).join(" ")}`;
    const about = (kind: string, box: TextBox, more: string = "") => ({
      class: kind,
      id: `${kind.replace(/.*_/, "")}_${number}_${++count}`,
      title: bbox(box.bbox) + more,
    });

    function wordOf(word: Word): string {
      const { font, size, bold, italic } = word.style;
      const text = escapeXml(word.text), slanted = italic ? `<em>${text}</em>` : text;
      const more = `; x_wconf 100; x_font "${font.replace(/[";]/g, "")}"; x_fsize ${Math.round(size)}`;
      return element("span", about("ocrx_word", word, more), bold ? `<strong>${slanted}</strong>` : slanted);
    }
    // hOCR's angles run anticlockwise.
    const lineOf = (line: TextLine) =>
      element(
        "span",
        about("ocr_line", line, line.angle ? `; textangle ${Math.round(360 - line.angle)}` : ""),
        line.words.map(wordOf),
      );
    const areaOf = (block: TextBlock) =>
      element("div", about(AREAS[block.role], block), [element("p", about("ocr_par", block), block.lines.map(lineOf))]);

    const whole = bbox(new Rect(0, 0, geometry.width, geometry.height)), resolution = Math.round(dpi);
    const title = `${whole}; ppageno ${number - 1}; scan_res ${resolution} ${resolution}`;
    return element("div", { class: "ocr_page", id: `page_${number}`, title }, readBlocks(page, options).map(areaOf));
  },
  between: "\n",
  tail: "\n</body>\n</html>\n",
});
