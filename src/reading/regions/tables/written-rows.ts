// The content stream as a witness of cells. Most writers finish one cell before they start the next, and so jump up
// and along after a cell that wraps. That shows cells and rows whatever their lines' baselines are.
import { flatten } from "../../../base/lists.ts";
import { sortBy } from "../../../base/sort.ts";
import { WholeCell } from "../../blocks/grid/cells.ts";
import { readsOn } from "../../blocks/grid/chunks.ts";
import { MOST_COLUMNS } from "../../blocks/grid/separators.ts";
import { areSetAlike } from "../../lines/look.ts";
import { endOf, fromTop, type Span, startOf } from "../../lines/spans.ts";
import { areAligned } from "../side-by-side.ts";

/** In ems: the step between the lines of a cell, and between its paragraphs. */
const LINE_STEP = 1.7;
const PARAGRAPH_STEP = 2.6;
const STEP_SLACK = 0.12;
/** Baselines closer than this many ems are level. */
const LEVEL = 0.3;
/** A taller cell is a column of the page. */
const MOST_CELL_LINES = 16;

interface Spacing {
  readonly lineStep: number;
  /** Whether rows stand farther apart than that. */
  readonly isPadded: boolean;
}

const isBelow = (chunk: Span, other: Span): boolean => chunk.v - other.v > LEVEL * Math.min(chunk.size, other.size);

/** Whether the content goes up to the next cell. */
export const jumpsUp = (from: Span, to: Span, rightToLeft: boolean): boolean =>
  startOf(to, rightToLeft) > endOf(from, rightToLeft) && isBelow(from, to) &&
  from.v - to.v < MOST_CELL_LINES * LINE_STEP * from.size;

/** Rows of cells from the left, for chunks in the order of the content. */
export function writtenRowsOf(chunks: readonly Span[], rightToLeft: boolean): WholeCell[][] {
  const rows: Span[][][] = [];
  let row: Span[][] = [], ceiling = -Infinity, bottom = -Infinity;
  function startRow(cell: Span[]): void {
    // Its first cell may span the rows that follow, and so stand lower than the next.
    ceiling = Math.min(row.at(-1)?.[0].v ?? -Infinity, cell[0].top);
    bottom = cell[cell.length - 1].bottom;
    rows.push(row = [cell]);
  }
  for (const chunk of chunks) {
    const cell = row.at(-1) ?? [];
    if (cell.length && continues(cell, row.at(-2), chunk, rightToLeft)) cell.push(chunk);
    else {
      // Lines that reach over the new cell were not of its row.
      const own = cell.findLastIndex((line) => endOf(line, rightToLeft) > startOf(chunk, rightToLeft)) + 1;
      const isBeside = own < cell.length && chunk.v > (own ? cell[own - 1].v : ceiling) && chunk.top < bottom;
      if (isBeside && own) startRow(cell.splice(own));
      if (isBeside) row.push([chunk]);
      else startRow([chunk]);
    }
    bottom = Math.max(bottom, chunk.bottom);
  }
  const lineStep = lineStepOf(rows, rightToLeft), spacing = { lineStep, isPadded: rowStepOf(rows) > lineStep };
  return flatten(rows.map((row) => withoutStrays(row, spacing))).map((cells) =>
    (rightToLeft ? cells.reverse() : cells).map((lines) => new WholeCell(lines))
  );
}

function continues(
  cell: readonly Span[],
  before: readonly Span[] | undefined,
  chunk: Span,
  rightToLeft: boolean,
): boolean {
  const last = cell[cell.length - 1];
  return cell.length < MOST_CELL_LINES && isBelow(chunk, last) && chunk.v - last.v < PARAGRAPH_STEP * chunk.size &&
    chunk.u0 < last.u1 && chunk.u1 > last.u0 &&
    (!before || before.every((line) => endOf(line, rightToLeft) <= startOf(chunk, rightToLeft)));
}

/** In ems: the most step to a cell's next line, as the lines show it that the content jumps up past. */
function lineStepOf(rows: readonly Span[][][], rightToLeft: boolean): number {
  const steps: number[] = [];
  for (const row of rows) {
    for (let i = 1; i < row.length; i++) {
      const before = row[i - 1], cell = row[i], last = before[before.length - 1];
      if (!jumpsUp(last, cell[0], rightToLeft)) continue;
      if (before.length > 1) steps.push(stepBetween(before[before.length - 2], last));
      else if (cell.length > 1) steps.push(stepBetween(cell[0], cell[1]));
    }
  }
  return Math.min(LINE_STEP, (medianOf(steps) ?? Infinity) + STEP_SLACK);
}

/** In ems: the usual step from the lowest line of a row to the highest of the next. */
function rowStepOf(rows: readonly Span[][][]): number {
  const lines = rows.filter((row) => row.length > 1).map((row) => fromTop(flatten(row)));
  return medianOf(lines.slice(1).map((own, i) => stepBetween(lines[i].at(-1)!, own[0]))) ?? 0;
}

const medianOf = (steps: number[]): number | undefined => sortBy(steps, (step) => step).at(steps.length >> 1);

const stepBetween = (above: Span, line: Span): number => (line.v - above.v) / Math.max(line.size, above.size);

/**
 * A line over or under a cell may belong to another row: a section's title, or the lower half of a head. Only another
 * cell beside it proves that it does not, so the others must be set as a cell's lines are.
 */
function withoutStrays(row: Span[][], spacing: Spacing): Span[][][] {
  const { lineStep, isPadded } = spacing;
  if (row.length === 1) return row[0].map((line) => [[line]]);
  if (row.length > MOST_COLUMNS) return [row];
  const isNextLine = (line: Span, above: Span) => stepBetween(above, line) < lineStep && areAligned(line, above);
  const [first, ...others] = row, highest = others.reduce((a, b) => b[0].v < a[0].v ? b : a)[0];
  const lowest = others.map((cell) => cell[cell.length - 1]).reduce((a, b) => b.v > a.v ? b : a);
  const isCentred = isBelow(first[first.length - 1], lowest);
  const leadsTo = (above: Span, line: Span) =>
    isCentred
      ? stepBetween(above, line) < lineStep
      : isNextLine(line, above) && (readsOn(line) || isPadded && areSetAlike(above, line));
  const start = first.findLastIndex((line, i) =>
    i > 0 && isBelow(highest, first[i - 1]) && !leadsTo(first[i - 1], line)
  );
  if (start > 0) {
    return [
      ...withoutStrays([first.slice(0, start)], spacing),
      ...withoutStrays([first.slice(start), ...others], spacing),
    ];
  }
  for (const [at, cell] of row.entries()) {
    const later = row.slice(at + 1);
    const end = cell.findIndex((line, i) =>
      i > 0 && !isNextLine(line, cell[i - 1]) && !later.some((next) => isBelow(line, next[0]))
    );
    if (end > 0) {
      return [[...row.slice(0, at), cell.slice(0, end)], ...withoutStrays([cell.slice(end), ...later], spacing)];
    }
  }
  return [row];
}
