// Lets cells span the rows and columns that belong to them. A cell only grows over free places, so none overlap.
import { firstWhere } from "../../../base/lists.ts";
import { isBold } from "../../lines/look.ts";
import { boxOf } from "../../regions/region.ts";
import { hasRuleIn, type Rules, rulesIn, THIN } from "../../regions/rules.ts";
import { type Cell, type Grid, Places } from "./cells.ts";
import { isFigure, readsOn, textOf } from "./chunks.ts";

/** In ems: the most white space between the lines of one head. */
const HEAD_GAP = 0.62;

export function spanCells(grid: Grid, rules: Rules, lattice: boolean): void {
  const { xs, ys, headLines: headRows } = grid, places = new Places(grid), upper = upperHeads(grid, places);
  const middle = (borders: number[], from: number, to: number) => (borders[from] + borders[to + 1]) / 2;
  const ruledLeft = (column: number, { top, bottom }: Cell) =>
    hasRuleIn(
      rules.down,
      xs[column] - 2 * THIN,
      xs[column] + 2 * THIN,
      middle(ys, top, bottom),
      middle(ys, top, bottom),
    );
  const ruledAbove = (row: number, { first, last }: Cell) =>
    hasRuleIn(rules.across, ys[row] - THIN, ys[row] + THIN, middle(xs, first, last), middle(xs, first, last));
  // A first column that no rule ever parts from the next holds the labels, which no head over figures covers.
  const hasOpenStub = !hasRuleIn(rules.down, xs[1] - 2 * THIN, xs[1] + 2 * THIN, -Infinity, Infinity);
  const hasRule = (row: number) => hasRuleIn(rules.across, ys[row] - THIN, ys[row] + THIN, -Infinity, Infinity);

  for (const cell of grid.cells) {
    if (!lattice && isSectionTitle(cell, grid) && places.widen(cell, 0, xs.length - 2)) continue;
    let { first, last } = cell;
    while (lattice && first > 0 && !ruledLeft(first, cell)) first--;
    while (lattice && last < xs.length - 2 && !ruledLeft(last + 1, cell)) last++;
    const takesStub = hasOpenStub && first === 0 && cell.first > 0 && cell.top === 0;
    if (lattice && !takesStub && (cell.last > 0 || xs.length > 2) && places.widen(cell, first, last)) continue;
    if (cell.top < headRows - 1 || cell.last > cell.first) widenHeading(cell, grid, rules, places, upper.has(cell));
  }

  // Where only some cells are shaded, a missing rule says little, and a text that is level with figures is in their row.
  const figureLines = new Map<number, number[]>();
  for (const { top, first, chunks } of lattice ? grid.cells : []) {
    const chunk = chunks[0];
    if (first && top >= headRows && isFigure(chunk) && !figureLines.get(top)?.push(chunk.v)) {
      figureLines.set(top, [chunk.v]);
    }
  }
  const isLevel = ({ top, chunks }: Cell) =>
    chunks.length === 1 && figureLines.has(top) &&
    figureLines.get(top)!.filter((v) => Math.abs(v - chunks[0].v) < 0.1 * chunks[0].size).length > 2;

  const joined = new Set<Cell>();
  for (const cell of grid.cells) {
    if (joined.has(cell)) continue;
    const { top } = cell, level = isLevel(cell);
    const open = (row: number) => !ruledAbove(row, cell) && (row < headRows || lattice && hasRule(row));
    for (let row = cell.bottom + 1; row < ys.length - 1 && open(row); row++) {
      const below = places.at(row, cell.first);
      if (!below && places.heighten(cell, cell.top, row)) continue;
      if (!below || below.first !== cell.first || below.last !== cell.last) break;
      if (
        row >= headRows ? !runsOn(cell, below) : gapBetween(cell, below) > HEAD_GAP && !readsOn(below.chunks[0])
      ) break;
      if ((level || !figureLines.has(top)) && isLevel(below) && !readsOn(below.chunks[0])) break;
      cell.chunks.push(...below.chunks);
      cell.bottom = row;
      places.give(cell);
      joined.add(below);
    }
    const highest = level ? top - (cell.bottom - top) : 0;
    while (cell.top > Math.max(highest, 0) && open(cell.top) && places.heighten(cell, cell.top - 1, cell.bottom));
  }
  grid.cells = grid.cells.filter((cell) => !joined.has(cell));
}

/** Where rows are known, a head that starts with the one under it also covers the next that have nothing over them. */
export function spanFlushHeads(grid: Grid): void {
  const places = new Places(grid), columns = grid.xs.length - 1;
  for (const cell of grid.cells.filter(({ top }) => top < grid.headLines - 1)) {
    const under = places.at(cell.top + 1, cell.first)?.chunks[0];
    if (!under || Math.abs(under.u0 - cell.chunks[0].u0) > 0.1 * under.size) continue;
    while (
      cell.last + 1 < columns && places.at(cell.top + 1, cell.last + 1) && places.widen(cell, cell.first, cell.last + 1)
    );
  }
}

/** A bold line among plain rows that stands over no first cell is centred or flush right over all the columns. */
function isSectionTitle({ top, first, chunks }: Cell, { cells, headLines }: Grid): boolean {
  if (!first || top < Math.max(headLines, 1) || chunks.length > 1 || !isBold(chunks[0]) || isFigure(chunks[0])) {
    return false;
  }
  const next = cells[firstWhere(cells, (cell) => cell.top > top)];
  return next?.first === 0 && !isBold(next.chunks[0]);
}

const gapBetween = (cell: Cell, below: Cell): number =>
  (boxOf(below.chunks).y0 - boxOf(cell.chunks).y1) / below.chunks[0].size;

/** Whether the text of `below` is the next line of that of `cell`. */
function runsOn(cell: Cell, below: Cell): boolean {
  const [next] = below.chunks, gap = gapBetween(cell, below);
  return !(isFigure(next) && cell.chunks.every(isFigure)) && gap < (readsOn(next) ? 1 : 0.4);
}

/** The heads that are not the first line of the head under them, though they stand over one column only. */
function upperHeads({ cells, headLines }: Grid, places: Places): Set<Cell> {
  const heads = cells.filter(({ top }) => top < headLines), orderOf = ({ chunks }: Cell) => chunks[0].tokens[0].order;
  return new Set(heads.filter((cell) => {
    const under = heads.find(({ top, first }) => top > cell.top && first === cell.first);
    if (!under) return false;
    const row = heads.filter(({ top }) => top === under.top);
    // Some head comes twice with nothing over it to tell the two apart; or other cells are written between the two lines.
    const bare = row.filter(({ first }) => !places.at(cell.top, first)).map(({ chunks }) => textOf(chunks[0]));
    const isParted = row.some((other) => orderOf(other) < orderOf(cell)) &&
      heads.some((other) => orderOf(other) > orderOf(cell) && orderOf(other) < orderOf(under));
    return gapBetween(cell, under) > HEAD_GAP || new Set(bare).size < bare.length || isParted;
  }));
}

/** For each column, how far the text of the cells under a row reaches; or else its own sides. */
function extentsUnder(row: number, { xs, cells }: Grid): { x0: number; x1: number }[] {
  const extents = xs.slice(1).map(() => ({ x0: Infinity, x1: -Infinity }));
  for (const { first, last, top, chunks } of cells) {
    const own = extents[first];
    for (let i = 0; first === last && top > row && i < chunks.length; i++) {
      own.x0 = Math.min(own.x0, chunks[i].u0);
      own.x1 = Math.max(own.x1, chunks[i].u1);
    }
  }
  return extents.map((own, column) => own.x0 > own.x1 ? { x0: xs[column], x1: xs[column + 1] } : own);
}

/** A heading covers the columns that the rule under it does, or else the most that it is centred over. */
function widenHeading(
  cell: Cell,
  grid: Grid,
  { across }: Rules,
  places: Places,
  isUpper: boolean,
): void {
  const { xs, ys, cells, headLines } = grid;
  const { x0, x1 } = boxOf(cell.chunks), centre = (x0 + x1) / 2, columns = xs.length - 1, { size } = cell.chunks[0];
  if (cell.first === 0 || cell.top > 40) return;
  const [rule] = rulesIn(across, ys[cell.top + 1] - THIN, ys[cell.top + 1] + THIN, centre, centre);
  if (!rule && cell.first === cell.last && !isUpper) return;
  if (places.at(cell.top, cell.first - 1) && (cell.last === columns - 1 || places.at(cell.top, cell.last + 1))) return;
  const extents = extentsUnder(cell.top, grid);
  if (rule) {
    const ruled = extents.map(({ x0, x1 }) => (x0 + x1) / 2 > rule.from && (x0 + x1) / 2 < rule.to);
    const first = Math.min(ruled.indexOf(true), cell.first), last = Math.max(ruled.lastIndexOf(true), cell.last);
    if (first > 0 && places.widen(cell, first, last)) return;
  }
  // A head that spans both rows is written with the upper row: before this one, or before the heads under it.
  const heads = cells.slice(0, firstWhere(cells, ({ top }) => top >= headLines));
  const orderIn = (column: number) => {
    const isUnder = ({ top, first }: Cell) => top > cell.top && first === column;
    return (heads.findLast(isUnder) ?? cells.find(isUnder))?.chunks[0].tokens[0].order ?? Infinity;
  };
  const own = cell.chunks[0].tokens[0].order;
  const isFree = (column: number) =>
    (places.at(cell.top, column) ?? cell) === cell &&
    (column < cell.first
      ? orderIn(column) > own || orderIn(cell.first) < own
      : column <= cell.last || orderIn(column) > orderIn(cell.last));
  const ranges: { first: number; last: number }[] = [];
  for (let first = cell.first; first > 0 && isFree(first); first--) {
    for (let last = cell.last; last < columns && isFree(last); last++) {
      // Figures are flush right, so their column starts where the one before it ends, or would.
      const pitch = extents[first + 1] ? extents[first + 1].x1 - extents[first].x1 : Infinity;
      const wide = Math.min(extents[first].x0, Math.max(extents[first - 1].x1, extents[first].x1 - pitch) + size),
        end = extents[last].x1;
      if (centre > (wide + end) / 2 - 1.3 * size && centre < (extents[first].x0 + end) / 2 + 1.3 * size) {
        ranges.push({ first, last });
      }
    }
  }
  ranges.sort((a, b) => b.last - b.first - (a.last - a.first)).some(({ first, last }) =>
    places.widen(cell, first, last)
  );
}
