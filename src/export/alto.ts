// ALTO 4. Its table of styles comes before the first page, where a stream cannot yet know it, so words carry their own.
import { Rect } from "../base/rect.ts";
import { readBlocks } from "../reading/results/page-calls.ts";
import type { TextBlock, TextLine, Word } from "../reading/types.ts";
import { element, inPixels, XML_DECLARATION } from "./markup.ts";
import type { Exporting, Writer } from "./writer.ts";

export const writer = ({ options }: Exporting): Writer => ({
  head: `${XML_DECLARATION}<alto xmlns="http://www.loc.gov/standards/alto/ns-v4#">
<Description><MeasurementUnit>pixel</MeasurementUnit></Description>
<Tags>
${["header", "footer", "page-number"].map((role) => element("LayoutTag", { ID: role, LABEL: role })).join("\n")}
</Tags>
<Layout>
`,
  page(page) {
    const { number, geometry } = page;
    let count = 0;
    function place(box: Rect) {
      const [x0, y0, x1, y1] = inPixels(box, geometry, options.dpi);
      return { ID: `p${number}_${++count}`, HPOS: x0, VPOS: y0, WIDTH: x1 - x0, HEIGHT: y1 - y0 };
    }
    function stringOf({ bbox, text, style, spaceAfter }: Word): string {
      const STYLE = [style.bold && "bold", style.italic && "italics"].filter(Boolean).join(" ") || undefined;
      return element("String", { ...place(bbox), CONTENT: text, STYLE }) + (spaceAfter ? "<SP/>" : "");
    }
    const lineOf = (line: TextLine) => element("TextLine", place(line.bbox), line.words.map(stringOf));
    function blockOf({ bbox, angle, role, lines }: TextBlock): string {
      const ROTATION = angle ? Math.round(360 - angle) : undefined;
      return element(
        "TextBlock",
        { ...place(bbox), ROTATION, TAGREFS: role === "body" ? undefined : role },
        lines.map(lineOf),
      );
    }
    const whole = place(new Rect(0, 0, geometry.width, geometry.height));
    const space = element("PrintSpace", whole, readBlocks(page, options).map(blockOf));
    return element("Page", { ID: `p${number}`, PHYSICAL_IMG_NR: number, WIDTH: whole.WIDTH, HEIGHT: whole.HEIGHT }, [
      space,
    ]);
  },
  between: "\n",
  tail: "\n</Layout>\n</alto>\n",
});
