// Which rows of a grid are its head.
import { colourOf, isBold } from "../../lines/look.ts";
import { type Cell, cellRows, type Grid } from "./cells.ts";
import { isFigure, textOf } from "./chunks.ts";

const MOST_HEAD_ROWS = 4;

const isYear = ({ chunks }: Cell): boolean => /^(?:FY ?)?(?:19|20)\d\d(?![\d.,])/.test(textOf(chunks[0]));
const isValue = (cell: Cell): boolean =>
  cell.chunks.every(isFigure) && /\d/.test(textOf(cell.chunks[0])) && !isYear(cell);
const isBoldCell = ({ chunks }: Cell): boolean => isBold(chunks[0]);

/** Whether the first row differs from the others as a head does: in weight, in colour, or as words over figures. */
export function hasHead(grid: Grid): boolean {
  const head = cellRows(grid)[0], body = grid.cells.slice(head.length);
  if (grid.taggedHead || head[0].first > 0 || head.some(({ first, last }) => last > first) && head.length > 1) {
    return true;
  }
  const inner = body.filter(({ first }) => first > 0), others = inner.length ? inner : body;
  const few = (test: (cell: Cell) => boolean) => 2 * others.filter(test).length <= others.length;
  if (head.every(isBoldCell) && few(isBoldCell)) return true;
  const paint = ({ chunks }: Cell) => colourOf(chunks[0].tokens[0]);
  if (head.every((cell) => paint(cell) === paint(head[0])) && few((cell) => paint(cell) === paint(head[0]))) {
    return true;
  }
  return !head.slice(1).some(isValue) && head.some(({ first }) => {
    const under = body.filter((cell) => cell.first === first);
    return first > 0 && under.length > 0 && under.filter(isValue).length >= 0.7 * under.length;
  });
}

/** 0 for a table that starts with data, as one that goes on from the page before may. */
export function headRowsOf(grid: Grid): number {
  if (grid.taggedHead) return grid.taggedHead;
  const rows = cellRows(grid);
  if (!hasHead(grid) && rows[0].some(isValue)) return 0;
  let count = 1;
  // A head that spans columns has their own heads under it.
  for (let i = 0; i < count && i < rows.length && count < MOST_HEAD_ROWS; i++) {
    for (const { first, last, top, bottom } of rows[i]) {
      const next = rows.find((row) => row[0].top === bottom + 1);
      const hasParts = last > first && top === bottom && !!next && !next.every(isValue) &&
        (rows[i].length > 1 || first > 0) &&
        (!next.some(isValue) || next.every(isBoldCell) || next[0].first > 0);
      count = Math.max(count, bottom + (hasParts ? 2 : 1));
    }
  }
  return Math.min(count, grid.ys.length - 2);
}
