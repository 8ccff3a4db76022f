// Running headers, footers and page numbers.
import type { Mark } from "../../scene/items.ts";
import { type Line, type Paragraph, textOfLine } from "../blocks/paragraphs.ts";
import { boxAround, cellOf } from "../letters/boxes.ts";

/** A line near the top or the bottom of a page. */
export interface MarginLine {
  /** Its text, with every number made the same. */
  readonly pattern: string;
  /** From the top edge, or if negative from the bottom edge. */
  readonly distance: number;
}

interface PageSize {
  readonly height: number;
}

/** The share of the page's height that may be margin. */
const MARGIN = 0.16;
const MOST_LINES = 4;
const SLACK_POINTS = 6;
const PAGE_NUMBER =
  /^[-–—([| ]*(?:(?:page|p\.|seite|página|pagina|стр\.) ?)?(?:(?:[a-z]{1,2}[-–])?\d{1,4}|(?=[ivxl])(?:xl|l?x{0,3})(?:ix|iv|v?i{0,3}))(?: ?(?:\/|of|von|de|sur) ?\d{1,4})?[-–—)\]| ]*$/i;

function marginLineOf(line: Line, { height }: PageSize): MarginLine | undefined {
  const { run, index } = line.tokens[0], { y0, y1 } = boxAround(cellOf(run, index)), y = (y0 + y1) / 2;
  if (y > MARGIN * height && y < (1 - MARGIN) * height) return undefined;
  const pattern = textOfLine(line).replace(/\d+|\b[ivx]+\b/g, "#").replaceAll(" ", "");
  return { pattern, distance: y < height / 2 ? y : y - height };
}

export function marginLinesOf(paragraphs: readonly Paragraph[], page: PageSize): MarginLine[] {
  const short = paragraphs.filter(({ lines }) => lines.length <= MOST_LINES).flatMap(({ lines }) => lines);
  const lines = short.map((line) => marginLineOf(line, page)).filter((line) => line !== undefined);
  return lines.sort((a, b) => Math.abs(a.distance) - Math.abs(b.distance)).slice(0, 8 * MOST_LINES);
}

/** Sets the role of paragraphs that are tagged as pagination, repeat on `neighbours`, or are a bare number. */
export function markRoles(paragraphs: readonly Paragraph[], page: PageSize, neighbours: readonly MarginLine[]): void {
  const repeats = ({ pattern, distance }: MarginLine) =>
    neighbours.some((other) => other.pattern === pattern && Math.abs(other.distance - distance) < SLACK_POINTS);
  const inMargins = paragraphs.flatMap((paragraph) => {
    const lines = paragraph.lines.map((line) => marginLineOf(line, page)).filter((line) => line !== undefined);
    return lines.length ? [{ paragraph, lines, distance: lines[0].distance }] : [];
  });
  // Going inward from each edge, the first body text ends the margin.
  const bodyAt = { header: Infinity, footer: Infinity };
  for (const { paragraph, lines, distance } of inMargins.sort((a, b) => Math.abs(a.distance) - Math.abs(b.distance))) {
    const side = distance < 0 ? "footer" : "header", [first] = paragraph.lines;
    const short = lines.length === paragraph.lines.length && lines.length <= MOST_LINES;
    const outside = short && Math.abs(distance) < bodyAt[side] + SLACK_POINTS;
    if (outside && lines.length === 1 && PAGE_NUMBER.test(textOfLine(first))) paragraph.role = "page-number";
    else if (outside && lines.every(repeats) || isPagination(first.tokens[0].run.item.mark)) paragraph.role = side;
    else if (first.frame === 0) bodyAt[side] = Math.min(bodyAt[side], Math.abs(distance));
  }
}

/** ISO 32000-2, 14.8.2.2. */
function isPagination(mark: Mark | undefined): boolean {
  while (mark && mark.tag !== "Artifact") mark = mark.parent;
  return mark?.properties?.name("Type") === "Pagination" && mark.properties.name("Subtype") !== "Watermark";
}
