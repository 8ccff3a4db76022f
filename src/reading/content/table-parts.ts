// Whether a table goes on from the page before, and in which columns.
import { countUpTo } from "../../base/lists.ts";
import { Rect } from "../../base/rect.ts";
import type { PageCell, PageTable } from "../blocks/block.ts";
import { textOfLine } from "../lines/line.ts";
import { boxOf } from "../regions/region.ts";
import type { Part, Passage } from "./passage.ts";

/** A table that waits for its next page has no more cells than this. */
const MOST_CELLS = 12_000;
/** A share of a table's width. */
const SLACK = 0.12;
/** In ems: how far a cell's text may reach over its column's border. */
const OVERHANG = 1;

const rowsOf = ({ cells }: PageTable, count: number): string =>
  cells.filter(({ row }) => row < count).map(({ lines }) => lines.map(textOfLine).join("").replaceAll(" ", ""))
    .join("|");

/** The same head again; or the same columns, and data from the first row. `next` is made to fit. */
export function tableGoesOn({ parts }: Passage, next: Part): boolean {
  const first = parts[0].block.table!, last = parts[parts.length - 1].block.table!, own = next.block.table!;
  if (parts.reduce((sum, { block }) => sum + block.table!.cells.length, 0) > MOST_CELLS) return false;
  if (own.columnCount !== first.columnCount) {
    const fitted = own.headRows === 0 && own.columnCount < first.columnCount && inColumnsOf(first, own);
    if (fitted) next.block.table = fitted;
    return !!fitted;
  }
  const head = Math.max(first.headRows, 1);
  if (own.rowCount > head && rowsOf(own, head) === rowsOf(first, head)) {
    next.repeatedRows = head;
    return true;
  }
  return own.headRows === 0 && Math.abs(own.bbox.width - last.bbox.width) < SLACK * last.bbox.width;
}

/** A page without the head shows no column that is blank on it, and may take debits and credits for one. */
function inColumnsOf({ cells, columnCount, bbox }: PageTable, own: PageTable): PageTable | undefined {
  const xs = [...new Set(cells.map((cell) => cell.bbox.x0))].sort((a, b) => a - b).concat(bbox.x1);
  if (xs.length !== columnCount + 1 || own.cells.some(({ rowSpan }) => rowSpan > 1)) return undefined;
  const placed: PageCell[] = [], inner = xs.slice(1, -1);
  for (const { row, lines, bbox: { y0, y1 } } of own.cells) {
    const cellIn = (column: number, own: PageCell["lines"]): PageCell => ({
      row,
      column,
      rowSpan: 1,
      columnSpan: 1,
      lines: own,
      bbox: new Rect(xs[column], y0, xs[column + 1], y1),
    });
    if (placed.length === row * columnCount) placed.push(...xs.slice(1).map((_, column) => cellIn(column, [])));
    if (!lines.length) continue;
    const { x0, x1 } = boxOf(lines), column = countUpTo(inner, (x0 + x1) / 2), slack = OVERHANG * lines[0].size;
    const isInside = x0 > xs[column] - slack && x1 < xs[column + 1] + slack && lines[0].frame === 0;
    if (!isInside || placed[row * columnCount + column].lines.length) return undefined;
    placed[row * columnCount + column] = cellIn(column, lines);
  }
  return { ...own, columnCount, cells: placed };
}
