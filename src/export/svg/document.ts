// Pages as one SVG picture, each under the one before.
import { mapTogether } from "../../base/errors.ts";
import { Rect } from "../../base/rect.ts";
import { type PageCore, pageOf } from "../../document/core/page-core.ts";
import { prepare } from "../../raster/survey.ts";
import type { ExportOptions } from "../formats.ts";
import { element, rounded, startTag, XML_DECLARATION } from "../markup.ts";
import type { Exporting, Writer } from "../writer.ts";
import { Definitions } from "./definitions.ts";
import { drawItems } from "./items.ts";
import { matrixOf } from "./notation.ts";

const PAGE_GAP = 10;
/** Pixels for each point, for the shadings that SVG cannot describe. */
const RESOLUTION = 2;

export function writer({ doc, numbers, options }: Exporting): Writer {
  const sizes = mapTogether(
    numbers,
    (number) => doc.context.attempt("damaged-object", "A page", () => pageOf(doc, number).geometry),
  );
  let width = 0, height = -PAGE_GAP;
  const tops = sizes.map((size) => {
    const top = height + PAGE_GAP;
    width = Math.max(width, rounded(size?.width ?? 0));
    height = rounded(top + (size?.height ?? 0));
    return top;
  });
  height = Math.max(0, height);
  const root = {
    xmlns: "http://www.w3.org/2000/svg",
    "xmlns:xlink": "http://www.w3.org/1999/xlink",
    width: `${width}pt`,
    height: `${height}pt`,
    viewBox: `0 0 ${width} ${height}`,
  };
  return {
    head: `${XML_DECLARATION}${startTag("svg", root)}\n`,
    page: (page, index) => drawPage(page, tops[index], options),
    between: "\n",
    tail: "\n</svg>\n",
  };
}

function drawPage(page: PageCore, y: number, options: ExportOptions): string {
  const { width, height, matrix } = page.geometry, { items } = page.scene();
  const annotations = options.annotations === false ? [] : page.annotationScenes().map(({ form }) => form);
  mapTogether([items, annotations], (items) => prepare(items, page.context));
  const definitions = new Definitions(page.context, page.doc.layerStates(options.layers), `p${page.number}`);
  const area = new Rect(0, 0, width, height).transform(matrix.invert());
  const scope = { definitions, area, scale: RESOLUTION * Math.sqrt(Math.abs(matrix.determinant)), draw: drawItems };
  // The paper is no part of the page group, so nothing blends with it.
  const content = element("g", { style: "isolation:isolate" }, drawItems(items, scope));
  const paper = { x: area.x0, y: area.y0, width: area.width, height: area.height, fill: "#fff" };
  const drawn = element("g", { transform: matrixOf(matrix) }, [
    element("rect", paper),
    content,
    ...drawItems(annotations, scope),
  ]);
  const frame = { id: `page-${page.number}`, y, width: rounded(width), height: rounded(height) };
  return element("svg", frame, [element("defs", {}, definitions.markup), drawn]);
}
