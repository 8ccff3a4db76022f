// PRImA's PAGE XML, 2019-07-15. Its schema has one Page in a file; a longer selection has one after another.
import { Rect } from "../base/rect.ts";
import { readBlocks } from "../reading/results/page-calls.ts";
import type { TextBox, TextLine, Word } from "../reading/types.ts";
import { element, escapeXml, inPixels, XML_DECLARATION } from "./markup.ts";
import type { Exporting, Writer } from "./writer.ts";

/** The schema asks for dates. A fixed one keeps the same document's export the same, for caches. */
const DATE = "1970-01-01T00:00:00Z";

export const writer = ({ options }: Exporting): Writer => ({
  head: `${XML_DECLARATION}<PcGts xmlns="http://schema.primaresearch.org/PAGE/gts/pagecontent/2019-07-15">
<Metadata><Creator>Tessera</Creator><Created>${DATE}</Created><LastChange>${DATE}</LastChange></Metadata>
`,
  page(page) {
    const { number, geometry } = page, blocks = readBlocks(page, options);
    const pixels = (box: Rect) => inPixels(box, geometry, options.dpi);

    function part(name: string, id: string, { quad, text, style }: TextBox, children: string[], type?: string): string {
      const points = quad.map(({ x, y }) => pixels(new Rect(x, y, x, y)).slice(0, 2).join()).join(" ");
      return element(name, { id, type }, [
        element("Coords", { points }),
        ...children,
        `<TextEquiv><Unicode>${escapeXml(text)}</Unicode></TextEquiv>`,
        element("TextStyle", { fontFamily: style.font, fontSize: style.size, bold: style.bold, italic: style.italic }),
      ]);
    }
    const wordsOf = (id: string, words: readonly Word[]) =>
      words.map((word, i) => part("Word", `${id}_w${i + 1}`, word, []));
    const linesOf = (id: string, lines: readonly TextLine[]) =>
      lines.map((line, i) => part("TextLine", `${id}_l${i + 1}`, line, wordsOf(`${id}_l${i + 1}`, line.words)));

    const ids = blocks.map((_, i) => `p${number}_r${i + 1}`);
    const regions = blocks.map((block, i) =>
      part("TextRegion", ids[i], block, linesOf(ids[i], block.lines), block.role === "body" ? "paragraph" : block.role)
    );
    const references = ids.map((regionRef, index) => element("RegionRefIndexed", { index, regionRef }));
    const order = element("ReadingOrder", {}, [element("OrderedGroup", { id: `p${number}_order` }, references)]);
    const [, , imageWidth, imageHeight] = pixels(new Rect(0, 0, geometry.width, geometry.height));
    const attributes = { imageFilename: `page-${number}.png`, imageWidth, imageHeight };
    return element("Page", attributes, blocks.length ? [order, ...regions] : []);
  },
  between: "\n",
  tail: "\n</PcGts>\n",
});
