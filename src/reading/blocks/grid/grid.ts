// From the chunks and rules of a region to its rows, columns and cells.
import { countUpTo, flatten, groupsOf } from "../../../base/lists.ts";
import type { Rect } from "../../../base/rect.ts";
import { sortBy } from "../../../base/sort.ts";
import { isBold } from "../../lines/look.ts";
import type { Span } from "../../lines/spans.ts";
import { boxOf, type Evidence, middleOf } from "../../regions/region.ts";
import { type Rule, type Rules, rulesIn, THIN } from "../../regions/rules.ts";
import { endsInColon } from "../../regions/side-by-side.ts";
import { type Cell, chunksIn, type Grid, linesIn, type WholeCell } from "./cells.ts";
import { chunkRows, isAmount, isFigure, readsOn } from "./chunks.ts";
import { groupRows, holdsRows, isData, isTitleUnder, type Placed, type TextRow, writtenRows } from "./rows.ts";
import { separatorsOf } from "./separators.ts";
import { spanCells, spanFlushHeads } from "./spanning.ts";

const MOST_HEAD_LINES = 8;

/** `box` holds the chunks. With `lattice`, it is that of rules that meet. */
export function gridOf(chunks: Span[], box: Rect, lattice: boolean, evidence: Evidence): Grid {
  const rules = rulesAround(chunks, box, evidence), { budget } = evidence;
  const ruledYs = borders(rules.across, chunks.map(middleOf));
  const ruledXs = borders(rules.down, chunks.map(({ u0, u1 }) => (u0 + u1) / 2));
  const bandOf = (chunk: Span) => countUpTo(ruledYs, middleOf(chunk));
  const bands = groupsOf(sortBy(chunks.slice(), middleOf), (chunk, band) => bandOf(chunk) === bandOf(band[0]))
    .map((band) => chunkRows(band, rules.down));

  const rows = flatten(bands), needs = lattice ? neededInLattice(rows, ruledXs) : neededInOpen(rows);
  const separators = separatorsOf(rows, ruledXs, needs, budget);
  const lines = bands.map((band) => band.map((row) => placeRow(row, separators)));
  const { groups, headRows } = rowsOfBands(lines, lattice);

  const boxes = groups.map((group) => boxOf(flatten(group).map(({ chunk }) => chunk)));
  const ys = groups.map((group, i) => {
    const band = bandOf(group[0][0].chunk);
    if (i === 0) return box.y0;
    return band > bandOf(groups[i - 1][0][0].chunk) ? ruledYs[band - 1] : (boxes[i - 1].y1 + boxes[i].y0) / 2;
  });
  const grid = {
    xs: [box.x0, ...separators, box.x1],
    ys: [...ys, box.y1],
    cells: flatten(groups.map(cellsOfRow)),
    headLines: headRows,
  };
  budget.check("objects", grid.xs.length * grid.ys.length, "A table");
  spanCells(grid, rules, lattice);
  return grid;
}

/** For cells that are known already, in rows. */
export function gridOfCells(rows: readonly WholeCell[][], evidence: Evidence): Grid {
  const chunks = flatten(flatten(rows).map(({ lines }) => lines)), box = boxOf(chunks);
  const separators = separatorsOf(rows, [], neededInOpen(rows), evidence.budget);
  const lines = rows.map((row) => placeRow(row, separators));
  const cells = lines.map((line, row) =>
    cellsOfRow([line], row).map((cell) => ({ ...cell, chunks: flatten(cell.chunks.map(linesIn)) }))
  );
  // A label that is centred beside several rows says nothing of where the first one ends.
  const boxes = cells.map((row) => boxOf(chunksIn(row.length > 1 ? row.slice(1) : row)));
  const grid = {
    xs: [box.x0, ...separators, box.x1],
    ys: [box.y0, ...boxes.slice(1).map(({ y0 }, i) => (boxes[i].y1 + y0) / 2), box.y1],
    cells: flatten(cells),
    headLines: lines[1][0].first > 0 && lines[0].length < separators.length + 1 ? headLines([lines]) : 0,
  };
  evidence.budget.check("objects", grid.xs.length * grid.ys.length, "A table");
  spanFlushHeads(grid);
  spanCells(grid, rulesAround(chunks, box, evidence), false);
  return grid;
}

function rulesAround(chunks: readonly Span[], { x0, y0, x1, y1 }: Rect, { drawing, budget }: Evidence): Rules {
  const across = rulesIn(drawing.across, y0 - THIN, y1 + THIN, x0 + THIN, x1 - THIN);
  const down = rulesIn(drawing.down, x0 - THIN, x1 + THIN, y0 + THIN, y1 - THIN);
  budget.spend(10 * chunks.length * (across.length + down.length));
  return { across: across.filter((rule) => !underlines(rule, chunks)), down };
}

/** Whether a rule is only the underline of some words. */
function underlines({ at, from, to }: Rule, chunks: readonly Span[]): boolean {
  return chunks.some(({ v, size, u0, u1 }) =>
    at > v - 0.4 * size && at < v + 0.25 * size && from > u0 - 1 && to < u1 + 3
  );
}

/** The places of the rules that have text between them, given the middles of the chunks. */
function borders(rules: readonly Rule[], middles: number[]): number[] {
  if (!rules.length) return [];
  sortBy(middles, (middle) => middle);
  const before = ({ at }: Rule) => countUpTo(middles, at);
  const inner = rules.filter((rule) => before(rule) > 0 && before(rule) < middles.length);
  return groupsOf(inner, (rule, group) => before(rule) === before(group[0]))
    .map((group) => group.reduce((a, b) => b.to - b.from > a.to - a.from ? b : a).at);
}

/** Without rules, one gap makes a column only in a very short table. */
const neededInOpen = (rows: readonly Span[][]) => (): number => rows.length > 3 ? 2 : 1;

/** Between two rules, a column is only parted again where most of its lines agree. */
function neededInLattice(rows: readonly Span[][], ruled: readonly number[]): (x: number) => number {
  const columnAt = (x: number) => countUpTo(ruled, x), counts = new Array(ruled.length + 1).fill(0);
  for (const row of rows) {
    for (const column of new Set(row.map(({ u0, u1 }) => columnAt((u0 + u1) / 2)))) counts[column]++;
  }
  return (x) => Math.max(3, 0.45 * counts[columnAt(x)]);
}

export function place(chunk: Span, separators: readonly number[]): Placed {
  const slack = Math.min(0.3 * chunk.size, (chunk.u1 - chunk.u0) / 2);
  const first = countUpTo(separators, chunk.u0 + slack);
  return { chunk, first, last: Math.max(first, countUpTo(separators, chunk.u1 - slack)) };
}

function placeRow(row: readonly Span[], separators: readonly number[]): Placed[] {
  const placed = row.map((chunk) => place(chunk, separators));
  // A spreadsheet's text runs on under the next cell's, where it is clipped.
  for (let i = 1; i < placed.length; i++) {
    const own = placed[i - 1], next = placed[i];
    if (next.first > own.first && next.chunk.u0 < own.chunk.u1) own.last = next.first - 1;
  }
  return placed;
}

function rowsOfBands(bands: TextRow[][], lattice: boolean): { groups: TextRow[][]; headRows: number } {
  const lines = flatten(bands), longest = bands.reduce((most, band) => Math.max(most, band.length), 0);
  const stubEnd = lines.reduce((end, line) => line[0].last ? end : Math.max(end, line[0].chunk.u1), -Infinity);
  // Where many rules have several rows between them, they part groups of rows.
  const isGroup = bands.map(holdsRows), areGroups = isGroup.filter(Boolean).length > Math.max(1, bands.length / 4);
  const rowsRuled =
    !areGroups && (lattice ? bands.length > 3 || longest <= 3 : bands.length > 4 && longest < 0.4 * lines.length) ||
    bands.length > 2 && bands.slice(1).every(hasOneLabel);
  const written = writtenRows(lines);
  let head = headLines(bands);
  // On a page that a table runs on to, what stands above the first figures may be the first line of their row.
  while (head && written.get(lines[head]) === "goes on" && isData(lines[head])) head--;
  if (head > 1 && isTitleUnder(lines.slice(0, head - 1).flat(), lines[head - 1])) head--;
  const groups: TextRow[][] = [];
  let headRows = 0, passed = 0;
  for (const [at, band] of bands.entries()) {
    const inHead = Math.max(0, head - passed);
    passed += band.length;
    if (lattice && inHead >= band.length && !band.some(spansOthers(band))) groups.push(band);
    else if ((rowsRuled || lattice && hasTallCells(band)) && !inHead && !isGroup[at]) groups.push(band);
    else {
      for (const line of band.slice(0, inHead)) headRows = groups.push([line]);
      for (const group of groupRows(band.slice(inHead), stubEnd, written)) groups.push(group);
    }
  }
  return { groups, headRows };
}

/** Whether the lines are those of a few tall cells: half of the columns, and two at least, have only one. */
function hasTallCells(band: readonly TextRow[]): boolean {
  const counts = groupsOf(sortBy(flatten(band), ({ first }) => first), (placed, [{ first }]) => placed.first === first)
    .map(({ length }) => length);
  const single = counts.filter((count) => count === 1).length;
  return single > 1 && 2 * single >= counts.length;
}

/** Whether the first column has one text in these lines, however it wraps. */
function hasOneLabel(band: readonly TextRow[]): boolean {
  const labels = band.filter((line) => !line[0].first).map((line) => line[0].chunk);
  return labels.length > 0 && labels.slice(1).every(readsOn);
}

/** Whether a line has a chunk that stands over two of another line. */
const spansOthers = (lines: readonly TextRow[]) => (line: TextRow): boolean =>
  line.some(({ first, last }) =>
    last > first && lines.some((other) => other.filter((b) => b.first >= first && b.last <= last).length > 1)
  );

/** How many lines come before the body: those above the last rule before the data, or else above the data. */
function headLines(bands: readonly TextRow[][]): number {
  const lines = flatten(bands),
    hasYears = (line: TextRow) => line.slice(1).every(({ chunk }) => /^(?:19|20)\d\d/.test(chunk.tokens[0].text));
  const data = lines.findIndex((line, i) => i > 0 && (isData(line) && !hasYears(line) || isPayment(line)));
  const most = Math.min(data < 0 ? lines.length - 1 : data, MOST_HEAD_LINES);
  let head = 0;
  for (const band of bands) {
    if (
      head + band.length > most || head && (data < 0 || band.every((line) => line.length === 1 && line[0].first === 0))
    ) break;
    head += band.length;
  }
  const filled = (line: TextRow) => line.length > 1 && !line.some(({ chunk }) => isFigure(chunk));
  if (data < 0 || data > MOST_HEAD_LINES || head && lines.slice(0, head).some((line) => line.length > 1)) return head;
  if (areLabelled(lines.slice(0, data)) || isData(lines[0]) && !hasYears(lines[0])) return head;
  while (head < data && (lines[head][0].first > 0 || filled(lines[head]) || lines[head].length > 1)) head++;
  return head;
}

/** A statement's row may have more words than figures, and no date. */
const isPayment = (line: TextRow): boolean =>
  !line.every(({ chunk }) => isFigure(chunk)) &&
  line.some(({ chunk }) => isAmount(chunk));

/** Whether lines of words above the first figure are rows too, each with a label of its own. */
function areLabelled(lines: readonly TextRow[]): boolean {
  const isLabelled = (line: TextRow) => line.length > 1 && line[0].first === 0 && !readsOn(line[0].chunk);
  const standsOut = ([label, value]: TextRow) =>
    endsInColon(label.chunk) || isBold(label.chunk) && !isBold(value.chunk);
  const isPlainPair = (line: TextRow) => line.length === 2 && !isBold(line[1].chunk);
  const own = lines.filter(isLabelled);
  return own.length > 1 && own.slice(1).some((line) => standsOut(line) || isPlainPair(line));
}

/** The chunks of a row's lines that share columns make one cell. */
function cellsOfRow(lines: readonly TextRow[], row: number): Cell[] {
  const cells: Cell[] = [];
  for (const { chunk, first, last } of sortBy(flatten(lines), ({ first }) => first)) {
    const cell = cells.at(-1);
    // A long line may run on under the next column's figure.
    if (cell && first > cell.first && first <= cell.last && isFigure(chunk) && !isFigure(cell.chunks[0])) {
      cell.last = first - 1;
    }
    if (!cell || first > cell.last) cells.push({ top: row, bottom: row, first, last, chunks: [chunk] });
    else {
      cell.chunks.push(chunk);
      cell.last = Math.max(cell.last, last);
    }
  }
  return cells;
}
