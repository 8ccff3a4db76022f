// Whether a grid is a table, labels with their values, or neither. A wrong structure is worse than none.
import type { Rect } from "../../../base/rect.ts";
import { type Cell, cellRows, chunksIn, type Grid } from "../../blocks/grid/cells.ts";
import { isFigure, textOf } from "../../blocks/grid/chunks.ts";
import { hasHead } from "../../blocks/grid/heads.ts";
import { colourOf, isBold, isTyped } from "../../lines/look.ts";
import { type Span, tokenCount } from "../../lines/spans.ts";
import type { Drawing } from "../drawing.ts";
import { boxOf, type Evidence } from "../region.ts";
import { rulesIn, THIN } from "../rules.ts";
import { endsInColon } from "../side-by-side.ts";

export type Verdict = "table" | "fields" | undefined;

/** A list of pairs with more rows than this and no head is still a table. */
const MOST_FIELDS = 12;
const LONGEST_LABEL = 8;
const LONGEST_HEAD = 4;
const MOST_VALUE_LINES = 4;
/** A table that has more rows than this for each with two cells only holds paragraphs. */
const MOST_ROWS_PER_FULL = 3;
/** A cell with this many chunks holds a part of the page. */
const MOST_CHUNKS = 40;

const shareOf = <T>(items: readonly T[], test: (item: T) => unknown): number =>
  items.filter(test).length / (items.length || 1);

/** Whether curves and slopes take up a good part of the box. A slash through one cell does not. */
export function hasShapes(box: Rect, { shapes }: Drawing): boolean {
  const inside = shapes.filter((shape) => box.expand(10 * THIN).contains(shape) && box.intersects(shape));
  if (!inside.length) return false;
  // Icons down one column, and round badges behind words, are small.
  const { width, height } = inside.reduce((a, b) => a.union(b)),
    large = inside.some((shape) => shape.height > 10 * THIN);
  return width * height > 0.15 * box.width * box.height && (large || inside.length > 12 && width > 0.5 * box.width);
}

/** Whether the first column is the scale of a chart: numbers that fall by even steps, through zero. */
function hasAxis({ cells }: Grid): boolean {
  const labels = chunksIn(cells.filter(({ first, last }) => first === 0 && last === 0)).filter(
    isFigure,
  );
  const values = labels.map(({ tokens }) => parseFloat(tokens[0].text.replace(/[,$]/g, "").replace("−", "-")));
  const zero = values.indexOf(0), step = values[zero - 1];
  return zero >= 3 && step > 0 && [2, 3].every((k) => Math.abs(values[zero - k] - k * step) < 0.01 * step);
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

/** Cards have a title over their text, where a table has one head over a whole column. */
function areCards({ cells }: Grid): boolean {
  const isUnder = (title: Span, chunk: Span) =>
    chunk.v > title.bottom && (Math.abs(chunk.size - title.size) > 0.1 * title.size || isBold(title) && !isBold(chunk));
  const isCard = ({ chunks }: Cell) => chunks.length > 1 && chunks.some((chunk) => isUnder(chunks[0], chunk));
  return shareOf(cells, isCard) >= 0.6;
}

/** Titles with page numbers that rise. */
function isContents(grid: Grid): boolean {
  const columns = grid.xs.length - 1,
    last = grid.cells.filter(({ first }) => first === columns - 1).map(({ chunks }) => textOf(chunks[0]));
  const pages = last.filter((text) => /^\d{1,4}$/.test(text)).map(Number),
    titles = grid.cells.filter(({ last }) => last === columns - 2);
  if (
    columns > 3 || pages.length < 3 || shareOf(last, (text) => /^(?:\d{1,4}|[ivxl]+)$/.test(text)) < 0.9 ||
    !/^[\divxl]+$/.test(last[0])
  ) return false;
  return pages.every((page, i) => !i || page >= pages[i - 1]) &&
    shareOf(titles, ({ chunks }) => !chunks.every(isFigure)) > 0.8;
}

/** Pairs of a label and its value, in one, two or three sets side by side. `marked` asks for colons. */
function areFields(grid: Grid, { rightToLeft, drawing }: Evidence, marked: boolean): boolean {
  const columns = grid.xs.length - 1, rows = cellRows(grid), side = rightToLeft ? 1 : 0;
  if (columns % 2 || columns > 6) return false;
  const labels = grid.cells.filter(({ first }) => first % 2 === side),
    values = grid.cells.filter(({ first }) => first % 2 !== side);
  if (shareOf(rows, (row) => row.length > 1) < 0.7 || values.some(({ chunks }) => chunks.length > MOST_VALUE_LINES)) {
    return false;
  }
  if (shareOf(labels, ({ chunks }) => !isFigure(chunks[0]) && chunks[0].tokens.length <= LONGEST_LABEL) < 0.8) {
    return false;
  }
  if (
    shareOf(labels, ({ chunks }) => endsInColon(chunks[chunks.length - 1])) >= 0.7 &&
    labels.some(({ top, chunks }) => !top && endsInColon(chunks[0]))
  ) return true;
  if (marked || hasHead(grid) || hasRuledHead(grid, drawing) || rows.length > MOST_FIELDS) return false;
  const [{ chunks: [value] }] = values, paint = ({ chunks }: Cell) => colourOf(chunks[0].tokens[0]);
  const differs = (cell: Cell) => isBold(cell.chunks[0]) !== isBold(value) || paint(cell) !== paint(values[0]);
  return columns === 2 || shareOf(labels, differs) > 0.9 && shareOf(values, differs) < 0.3;
}

/** For a grid that the structure tree calls a table. Writers use tables for layout too. */
export function judgeTagged(grid: Grid, evidence: Evidence, hasHeadCells: boolean): Verdict {
  const { rows } = fillOf(grid);
  if (grid.xs.length < 3 || !rows || grid.cells.some(({ chunks }) => chunks.length >= MOST_CHUNKS)) return undefined;
  if (hasHeadCells) return "table";
  if (areCards(grid) || grid.ys.length - 1 > MOST_ROWS_PER_FULL * rows) return undefined;
  if (isContents(grid) || areFields(grid, evidence, isRuled(grid, evidence.drawing))) return "fields";
  return grid.ys.length > 2 ? "table" : undefined;
}

export function judgeLattice(grid: Grid, evidence: Evidence): Verdict {
  const { rows, columns, share } = fillOf(grid);
  if (grid.xs.length === 2) {
    return grid.cells.length > 3 && hasHead(grid) && grid.cells.every(({ chunks }) => chunks.length < 3)
      ? "table"
      : undefined;
  }
  if (!rows || grid.cells.some(({ chunks }) => chunks.length >= MOST_CHUNKS) || hasAxis(grid) || areCards(grid)) {
    return undefined;
  }
  // A table to be filled in has only its head and its first column.
  if (
    (rows < 2 || columns < 2 || share <= 0.3) &&
    !(grid.ys.length > 3 && cellRows(grid)[0].length >= grid.xs.length - 2 && hasHead(grid))
  ) return undefined;
  // Boxes behind single words make a lattice too, whose cells are only a space apart.
  const { cells } = grid, followers = [...cells.keys()].filter((i) => i > 0 && cells[i].top === cells[i - 1].top);
  const gapBefore = (i: number) =>
    (boxOf(cells[i].chunks).x0 - boxOf(cells[i - 1].chunks).x1) / cells[i].chunks[0].size;
  if (shareOf(followers, (i) => gapBefore(i) < 0.4) >= 0.6) return undefined;
  return areFields(grid, evidence, true) ? "fields" : "table";
}

/** Whether two rules or more run along most of the grid. */
function isRuled({ xs, ys, cells }: Grid, { across }: Drawing, least: number = 2): boolean {
  const { size } = cells[0].chunks[0], width = xs.at(-1)! - xs[0];
  const rules = rulesIn(across, ys[0] - 2 * size, ys.at(-1)! + 2 * size, xs[0], xs.at(-1)!);
  return rules.filter(({ from, to }) => to - from > 0.8 * width).length >= least;
}

/** Whether a first row of words has a rule over and under it, and the second has none under it. */
function hasRuledHead(grid: Grid, { across }: Drawing): boolean {
  const [head, ...rows] = cellRows(grid).slice(0, 3).map(chunksIn), { xs } = grid;
  if (rows.length < 2 || head.some(isFigure)) return false;
  const [first, second, third] = [head, ...rows].map(([{ v }]) => v);
  const isRuledIn = (from: number, to: number) =>
    rulesIn(across, from, to, xs[0], xs.at(-1)!).some((rule) => rule.to - rule.from > 0.8 * (xs.at(-1)! - xs[0]));
  return isRuledIn(first - 2 * head[0].size, first) && isRuledIn(first, second) && !isRuledIn(second, third);
}

export function judgeAligned(grid: Grid, evidence: Evidence): Verdict {
  const { cells } = grid, { rows, columns, share } = fillOf(grid), chunks = chunksIn(cells);
  if (!rows || hasAxis(grid) || areCards(grid) || alignedShare(grid) <= 0.7) return undefined;
  const ruled = isRuled(grid, evidence.drawing), headed = hasHead(grid);
  if (rows < 2 || columns < 2) return ruled && headed && grid.ys.length > 3 ? "table" : undefined;
  if (isContents(grid)) return "fields";
  if (shareOf(chunks, ({ tokens }) => /^[.…]{5}/.test(tokens[0].text)) > 0.25) return undefined;
  if (!ruled && (isListing(grid, evidence) || isRunningText(chunks) && !isBold(chunks[0]))) return undefined;
  if (areFields(grid, evidence, false)) return "fields";
  const figures = cells.filter((cell) => cell.first > 0 && cell.chunks.every(isFigure)).length;
  const isSure = headed && (ruled || figures > 0 || isRuled(grid, evidence.drawing, 1)) || ruled && columns > 2;
  if (rows < (isSure ? 2 : 3) || share < (isSure ? 0.3 : 0.5)) return undefined;
  if (ruled || headed && isBold(chunks[0]) && (columns > 2 || rows > 3 && isBold(chunks[1]))) return "table";
  const short = shareOf(chunks, ({ tokens, u0, u1, size }) => tokens.length <= 4 && u1 - u0 < 16 * size);
  if (
    columns === 2
      ? figures < 0.6 * rows && short < 0.8 || !headed && rows < 0.7 * (grid.ys.length - 1)
      : figures < rows && short < 0.5
  ) return undefined;
  // A few loosely justified lines can line up by chance.
  return !figures && rows < 4 && (share < 0.85 || chunks.length > cells.length) ? undefined : "table";
}

/** For cells that the content writes one by one. Full rows of those are a table even if all are long words. */
export function judgeWritten(grid: Grid, evidence: Evidence): Verdict {
  const { xs, ys, cells } = grid, heads = cells.slice(0, xs.length - 1);
  const isFull = cells.length === (xs.length - 1) * (ys.length - 1);
  const isHeaded = heads.every(({ top, chunks }) => top === 0 && tokenCount(chunks) <= LONGEST_HEAD);
  return isFull && isHeaded && !areCards(grid) && !hasAxis(grid) && alignedShare(grid) > 0.7 && !areTitled(grid)
    ? "table"
    : judgeAligned(grid, evidence);
}

/** The first row of cards holds their titles, in larger type. */
const areTitled = ({ cells }: Grid): boolean => cells[0].chunks[0].size > 1.1 * cells[cells.length - 1].chunks[0].size;

/** Lines of prose side by side start in the middle of their sentences. */
const isRunningText = (chunks: readonly Span[]): boolean =>
  shareOf(chunks, ({ tokens }) => /^\p{Ll}{2}/u.test(tokens[0].text)) > 0.55 && shareOf(chunks, isFigure) < 0.2;

/** A program's text, in which line numbers and comments line up. */
function isListing({ cells }: Grid, { budget }: Evidence): boolean {
  const chunks = chunksIn(cells);
  budget.spend(chunks.length);
  const isLineNumber = ({ top, chunks: [{ tokens }] }: Cell) =>
    Number(tokens[0].text) - top === Number(chunks[0].tokens[0].text);
  const isNumbered = cells.every((cell) => cell.first > 0 || isLineNumber(cell));
  const program = isNumbered ? chunksIn(cells.filter(({ first }) => first > 0)) : chunks;
  if (!program.every(({ tokens }) => isTyped(tokens[0]))) return false;
  return isNumbered ||
    shareOf(chunks, (chunk) => /[;{}=]|\w\(|^(?:#|\/\/)/.test(textOf(chunk))) > 0.3;
}

/** The share of cells that start, end or are centred as one of the three above them in their column. */
function alignedShare({ xs, ys, cells }: Grid): number {
  const above = xs.map((): Rect[] => []);
  let aligned = 0, stray = 0;
  // A head may be centred over any column. It counts only where it agrees.
  const isFull = cells.filter(({ top }) => top === 0).length === xs.length - 1 && ys.length > (xs.length > 3 ? 2 : 4);
  for (const { first, last, chunks } of cells) {
    if (first !== last) continue;
    const box = boxOf(chunks), slack = 0.4 * chunks[0].size, near = above[first].slice(-3);
    const matches = ({ x0, x1 }: Rect) =>
      Math.min(Math.abs(x0 - box.x0), Math.abs(x1 - box.x1), Math.abs(x0 + x1 - box.x0 - box.x1) / 2) < slack;
    if (near.some(matches)) aligned++;
    else if (near.length > (isFull ? 1 : 0)) stray++;
    above[first].push(box);
  }
  return aligned / (aligned + stray || 1);
}
