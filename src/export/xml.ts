// Pages, flows, paragraphs, lines and words, with their boxes and styles.
import { groupsOf } from "../base/lists.ts";
import { readBlocks } from "../reading/results/page-calls.ts";
import type { TextBlock, TextBox, TextLine } from "../reading/types.ts";
import { type Attributes, element, escapeXml, rounded, XML_DECLARATION } from "./markup.ts";
import type { Exporting, Writer } from "./writer.ts";

export const writer = ({ doc, options }: Exporting): Writer => ({
  head: `${XML_DECLARATION}<document pageCount="${doc.tree.count}">\n`,
  page(page) {
    const { width, height, rotation } = page.geometry;
    const flows = groupsOf(readBlocks(page, options), (block, [first]) => block.flow === first.flow).map((blocks) => {
      const bbox = blocks.map((block) => block.bbox).reduce((a, b) => a.union(b)).toArray().map(rounded).join(" ");
      return element("flow", { bbox }, blocks.map(paragraphOf));
    });
    return element("page", { number: page.number, width: rounded(width), height: rounded(height), rotation }, flows);
  },
  between: "\n",
  tail: "\n</document>\n",
});

const paragraphOf = (block: TextBlock): string =>
  element("paragraph", { role: block.role, ...attributesOf(block) }, block.lines.map(lineOf));

const lineOf = (line: TextLine): string =>
  element(
    "line",
    attributesOf(line),
    line.words.map((word) => element("word", attributesOf(word), escapeXml(word.text))),
  );

function attributesOf({ bbox, quad, angle, style: { font, size, color, bold, italic } }: TextBox): Attributes {
  const turned = angle
    ? { angle: rounded(angle), quad: quad.flatMap(({ x, y }) => [x, y]).map(rounded).join(" ") }
    : {};
  const box = bbox.toArray().map(rounded).join(" ");
  return { bbox: box, ...turned, font, size, color, bold: bold || undefined, italic: italic || undefined };
}
