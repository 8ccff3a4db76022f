// Lets cells span the rows and columns that belong to them. A cell only grows over free places, so none overlap.
import { boxOf } from "../../regions/region.ts";
import { type Rules, rulesIn, THIN } from "../../regions/rules.ts";
import { type Cell, type Grid, Places } from "./cells.ts";
import { isFigure, startsSmall } from "./chunks.ts";

/** In ems: the most white space between the lines of one head. */
const HEAD_GAP = 0.62;

export function spanCells(grid: Grid, rules: Rules, lattice: boolean): void {
  const { xs, ys, headLines: headRows } = grid, places = new Places(grid);
  const middle = (borders: number[], from: number, to: number) => (borders[from] + borders[to + 1]) / 2;
  const ruledLeft = (column: number, { top, bottom }: Cell) =>
    rulesIn(rules.down, xs[column] - 2 * THIN, xs[column] + 2 * THIN, middle(ys, top, bottom), middle(ys, top, bottom))
      .length > 0;
  const ruledAbove = (row: number, { first, last }: Cell) =>
    rulesIn(rules.across, ys[row] - THIN, ys[row] + THIN, middle(xs, first, last), middle(xs, first, last)).length > 0;
  const hasRule = (row: number) =>
    rulesIn(rules.across, ys[row] - THIN, ys[row] + THIN, -Infinity, Infinity).length > 0;

  for (const cell of grid.cells) {
    let { first, last } = cell;
    while (lattice && first > 0 && !ruledLeft(first, cell)) first--;
    while (lattice && last < xs.length - 2 && !ruledLeft(last + 1, cell)) last++;
    if (lattice && (cell.first > 0 || cell.last > 0 || xs.length > 2) && places.grow(cell, { first, last })) continue;
    if (cell.top < headRows - 1 || cell.last > cell.first) widenHeading(cell, grid, rules, places);
  }

  const joined = new Set<Cell>();
  for (const cell of grid.cells) {
    if (joined.has(cell)) continue;
    const open = (row: number) => !ruledAbove(row, cell) && (row < headRows || lattice && hasRule(row));
    for (let row = cell.bottom + 1; row < ys.length - 1 && open(row); row++) {
      const below = places.at(row, cell.first);
      if (!below && places.grow(cell, { bottom: row })) continue;
      if (!below || below.first !== cell.first || below.last !== cell.last) break;
      if (
        row >= headRows ? !runsOn(cell, below) : gapBetween(cell, below) > HEAD_GAP && !startsSmall(below.chunks[0])
      ) break;
      cell.chunks.push(...below.chunks);
      cell.bottom = row;
      places.give(cell);
      joined.add(below);
    }
    while (cell.top > 0 && open(cell.top) && places.grow(cell, { top: cell.top - 1 }));
  }
  grid.cells = grid.cells.filter((cell) => !joined.has(cell));
}

const gapBetween = (cell: Cell, below: Cell): number =>
  (boxOf(below.chunks).y0 - boxOf(cell.chunks).y1) / below.chunks[0].size;

/** Whether the text of `below` is the next line of that of `cell`. */
function runsOn(cell: Cell, below: Cell): boolean {
  const [next] = below.chunks, gap = gapBetween(cell, below);
  return !(isFigure(next) && cell.chunks.every(isFigure)) && gap < (startsSmall(next) ? 1 : 0.4);
}

/** A heading covers the columns that the rule under it does, or else the most that it is centred over. */
function widenHeading(cell: Cell, { xs, ys, cells }: Grid, { across }: Rules, places: Places): void {
  const { x0, x1 } = boxOf(cell.chunks), centre = (x0 + x1) / 2, columns = xs.length - 1;
  if (cell.first === 0 || cell.top > 40) return;
  const extents = Array.from({ length: columns }, (_, column) => {
    const own = cells.filter(({ first, last, top }) => first === column && last === column && top > cell.top);
    return own.length ? boxOf(own.flatMap(({ chunks }) => chunks)) : { x0: xs[column], x1: xs[column + 1] };
  });
  const [rule] = rulesIn(across, ys[cell.top + 1] - THIN, ys[cell.top + 1] + THIN, centre, centre);
  if (rule) {
    const ruled = extents.map(({ x0, x1 }) => (x0 + x1) / 2 > rule.from && (x0 + x1) / 2 < rule.to);
    const first = Math.min(ruled.indexOf(true), cell.first), last = Math.max(ruled.lastIndexOf(true), cell.last);
    if (first > 0 && places.grow(cell, { first, last })) return;
  }
  // Over one column, it is the first line of that column's head, unless it stands a row apart.
  const under = cells.find(({ top, first }) => top > cell.top && first === cell.first);
  if (!rule && cell.first === cell.last && (!under || gapBetween(cell, under) <= HEAD_GAP)) return;
  const ranges: { first: number; last: number }[] = [];
  for (let first = cell.first; first > 0 && (places.at(cell.top, first) ?? cell) === cell; first--) {
    for (let last = cell.last; last < columns && (places.at(cell.top, last) ?? cell) === cell; last++) {
      if (
        Math.abs((extents[first].x0 + extents[last].x1) / 2 - centre) <
          (cell.first === cell.last ? 2.2 : 1.2) * cell.chunks[0].size
      ) {
        ranges.push({ first, last });
      }
    }
  }
  ranges.sort((a, b) => b.last - b.first - (a.last - a.first)).some((range) => places.grow(cell, range));
}
