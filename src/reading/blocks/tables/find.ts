// Finds the tables of one frame: first in lattices of rules, then in the text that is left.
import { Matrix } from "../../../base/matrix.ts";
import { Rect } from "../../../base/rect.ts";
import { linesOf, textOfLine } from "../../lines/line.ts";
import type { Arranging } from "../../lines/page-spans.ts";
import { Span } from "../../lines/spans.ts";
import type { Token } from "../../lines/token.ts";
import type { Table, TableCell } from "../../types.ts";
import { type Cell, type Grid, Places } from "./cells.ts";
import { chunksOf, isFigure, middleOf } from "./chunks.ts";
import { type Drawing, rulesIn, THIN } from "./drawing.ts";
import { gridOf } from "./grid.ts";
import { alignedRegions, boxOf, isCaption, latticesOf } from "./regions.ts";

export interface FoundTable {
  readonly table: Table;
  /** The words that it has taken from the page. */
  readonly tokens: readonly Token[];
}

export function findTables(spans: readonly Span[], drawing: Drawing, arranging: Arranging): FoundTable[] {
  const { budget } = arranging, grids: Grid[] = [];
  let free = chunksOf(spans, drawing.down);
  budget.spend(free.length * drawing.down.length);
  for (const box of latticesOf(drawing, budget)) {
    budget.spend(10 * (free.length + drawing.figures.length));
    const inside = new Set(free.filter((chunk) => holds(box, chunk)));
    if (inside.size < 3) continue;
    const chart = hasFigures(box, drawing),
      grid = chart ? undefined : trim(gridOf([...inside], box, drawing, true, budget));
    if (grid && (!isRuledTable(grid) || hasAxis(grid))) continue;
    if (grid) grids.push(grid);
    if (grid || chart) free = free.filter((chunk) => !inside.has(chunk));
  }
  for (const chunks of alignedRegions(free, drawing, budget)) {
    const box = boxOf(chunks);
    budget.spend(10 * drawing.figures.length);
    const grid = hasFigures(box, drawing) ? undefined : gridOf(chunks, box, drawing, false, budget);
    if (grid && isAlignedTable(grid, drawing) && !hasAxis(grid)) grids.push(grid);
  }
  return grids.sort((a, b) => a.ys[0] - b.ys[0]).map((grid) => describe(grid, spans[0].frame, arranging));
}

function holds({ x0, y0, x1, y1 }: Rect, chunk: Span): boolean {
  const x = (chunk.u0 + chunk.u1) / 2, y = middleOf(chunk);
  return x > x0 && x < x1 && y > y0 && y < y1;
}

/** Whether curves and slopes take up a good part of the box. A slash through one cell does not. */
function hasFigures(box: Rect, { figures }: Drawing): boolean {
  const inside = figures.filter((figure) => box.expand(10 * THIN).contains(figure) && box.intersects(figure));
  if (!inside.length) return false;
  const { width, height } = inside.reduce((a, b) => a.union(b));
  return width * height > 0.15 * box.width * box.height;
}

/** Whether the first column is the scale of a chart: numbers that fall by even steps, through zero. */
function hasAxis({ cells }: Grid): boolean {
  const labels = cells.filter(({ first, last }) => first === 0 && last === 0).flatMap(({ chunks }) => chunks).filter(
    isFigure,
  );
  const values = labels.map(({ tokens }) => parseFloat(tokens[0].text.replace(/[,$]/g, "").replace("−", "-")));
  const zero = values.indexOf(0), step = values[zero - 1];
  return zero >= 3 && step > 0 && [2, 3].every((k) => Math.abs(values[zero - k] - k * step) < 0.01 * step);
}

/** Leaves out a title or notes that stand inside the table's frame. */
function trim(grid: Grid): Grid {
  const { xs, ys } = grid, counts = ys.map(() => 0);
  for (const { top, bottom } of grid.cells) for (let row = top; row <= bottom; row++) counts[row]++;
  const isProse = ({ chunks, top, first, last }: Cell) =>
    counts[top] === 1 && first === 0 && last === xs.length - 2 &&
    (isCaption(chunks) || boxOf(chunks).width > 0.5 * (xs.at(-1)! - xs[0]));
  const body = grid.cells.filter((cell) => !isProse(cell));
  const top = body.reduce((least, cell) => Math.min(least, cell.top), ys.length);
  const bottom = body.reduce((most, cell) => Math.max(most, cell.bottom), 0);
  const cells = grid.cells.filter((cell) => cell.top >= top && cell.bottom <= bottom);
  return {
    ...grid,
    ys: ys.slice(top, bottom + 2),
    cells: cells.map((c) => ({ ...c, top: c.top - top, bottom: c.bottom - top })),
  };
}

/** How many rows have two or more cells, how many columns do, and the share of the grid that has text. */
function fillOf({ xs, ys, cells }: Grid): { rows: number; columns: number; share: number } {
  const inRow = ys.map(() => 0), inColumn = xs.map(() => 0);
  let places = 0;
  for (const { top, bottom, first, last } of cells) {
    inRow[top]++;
    inColumn[first]++;
    places += (bottom - top + 1) * (last - first + 1);
  }
  const several = (counts: number[]) => counts.filter((count) => count > 1).length;
  return { rows: several(inRow), columns: several(inColumn), share: places / (xs.length - 1) / (ys.length - 1) };
}

function isRuledTable(grid: Grid): boolean {
  const { rows, columns, share } = fillOf(grid);
  if (rows < 2 || columns < 2 || share <= 0.3 || grid.cells.some(({ chunks }) => chunks.length >= 40)) return false;
  // Boxes behind single words make a lattice too, whose cells are only a space apart.
  const gaps = grid.cells.slice(1).flatMap(({ top, chunks }, i) =>
    top === grid.cells[i].top ? (boxOf(chunks).x0 - boxOf(grid.cells[i].chunks).x1) / chunks[0].size : []
  );
  return gaps.filter((gap) => gap < 0.4).length < 0.6 * gaps.length;
}

function isAlignedTable(grid: Grid, { across }: Drawing): boolean {
  const { xs, ys, cells } = grid, { rows, columns, share } = fillOf(grid), { size } = cells[0].chunks[0];
  const width = xs.at(-1)! - xs[0];
  const rules = rulesIn(across, ys[0] - 2 * size, ys.at(-1)! + 2 * size, xs[0], xs.at(-1)!);
  const ruled = rules.filter(({ from, to }) => to - from > 0.8 * width).length >= 2;
  if (rows < (ruled && columns > 2 ? 2 : 3) || columns < 2 || share < 0.5) return false;
  const chunks = cells.flatMap((cell) => cell.chunks);
  const isLineNumber = ({ top, chunks: [{ tokens }] }: Cell) =>
    Number(tokens[0].text) - top === Number(chunks[0].tokens[0].text);
  const listing = chunks.every(({ tokens }) => tokens[0].run.item.font.style.monospace);
  if (listing && cells.every((cell) => cell.first > 0 || isLineNumber(cell))) return false;
  const figures = cells.filter((cell) => cell.first > 0 && cell.chunks.every(isFigure)).length;
  const short = chunks.filter(({ tokens, u0, u1, size }) => tokens.length <= 4 && u1 - u0 < 16 * size).length /
    chunks.length;
  if (!ruled && (columns === 2 ? figures < 0.6 * rows && short < 0.8 : figures < rows && short < 0.5)) return false;
  // A few loosely justified lines can line up by chance.
  if (!ruled && !figures && rows < 4 && (share < 0.85 || chunks.length > cells.length)) return false;
  return alignedShare(grid) > 0.7;
}

/** The share of cells that start, end or are centred as one of the two above them in their column. */
function alignedShare({ xs, cells }: Grid): number {
  const above = xs.map((): Rect[] => []);
  let aligned = 0, compared = 0;
  for (const { first, last, chunks } of cells) {
    if (first !== last) continue;
    const box = boxOf(chunks), slack = 0.4 * chunks[0].size, near = above[first].slice(-3);
    const matches = ({ x0, x1 }: Rect) =>
      Math.min(Math.abs(x0 - box.x0), Math.abs(x1 - box.x1), Math.abs(x0 + x1 - box.x0 - box.x1) / 2) < slack;
    if (near.length) compared++;
    if (near.some(matches)) aligned++;
    above[first].push(box);
  }
  return aligned / compared;
}

function describe(grid: Grid, frame: number, arranging: Arranging): FoundTable {
  const toPage = Matrix.identity.rotate(frame);
  // The lines of a heading were rows until they were joined. A border at which no cell starts is none.
  const starts = new Set(grid.cells.map(({ top }) => top)).add(0).add(grid.ys.length - 1);
  const ys = grid.ys.filter((_, row) => starts.has(row)), { xs } = grid;
  let count = -1;
  const rowOf = grid.ys.map((_, row) => starts.has(row) ? ++count : count);
  const filled = grid.cells.map((cell) => ({ ...cell, top: rowOf[cell.top], bottom: rowOf[cell.bottom] }));
  const places = new Places({ ...grid, cells: filled }), cells: TableCell[] = [];
  for (let row = 0; row < ys.length - 1; row++) {
    for (let column = 0; column < xs.length - 1; column++) {
      const { top = row, first = column, bottom = row, last = column, chunks = [] } = places.at(row, column) ?? {};
      if (top !== row || first !== column) continue;
      const text = linesOf(chunks.map(({ tokens }) => Span.of(tokens)), arranging).map(textOfLine).join("\n").replace(
        /\.{4,}$/,
        "",
      );
      const bbox = new Rect(xs[first], ys[top], xs[last + 1], ys[bottom + 1]).transform(toPage);
      cells.push({ row, column, rowSpan: bottom - top + 1, columnSpan: last - first + 1, text, bbox });
    }
  }
  const bbox = new Rect(xs[0], ys[0], xs.at(-1)!, ys.at(-1)!).transform(toPage);
  const tokens = filled.flatMap(({ chunks }) => chunks.flatMap((chunk) => chunk.tokens));
  return { table: { bbox, rowCount: ys.length - 1, columnCount: xs.length - 1, cells }, tokens };
}
