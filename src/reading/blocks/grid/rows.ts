// Which lines of text make one row of a table.
import { groupsOf } from "../../../base/lists.ts";
import { isBold } from "../../lines/look.ts";
import type { Span } from "../../lines/spans.ts";
import { areAligned } from "../../regions/side-by-side.ts";
import { isFigure, readsOn, textOf } from "./chunks.ts";

/** A chunk, and the columns from `first` to `last` that it lies in. */
export interface Placed {
  readonly chunk: Span;
  first: number;
  last: number;
}

/** The chunks on one baseline. */
export type TextRow = readonly Placed[];

/** In ems: the lines of one cell are no farther apart. */
const MOST_LINE_STEP = 1.75;
/** A longer step than this parts two labelled rows, or two entries with figures; and so does one with padding in it. */
const ROW_STEP = 1.7;
const ENTRY_STEP = 1.55;
const PADDING = 0.2;

const stubOf = (line: TextRow): Span | undefined => line[0].first === 0 ? line[0].chunk : undefined;
const figuresOf = (line: TextRow): Placed[] => line.filter(({ first, chunk }) => first > 0 && isFigure(chunk));
const stepBetween = (above: TextRow, line: TextRow): number =>
  (line[0].chunk.v - above[0].chunk.v) / line[0].chunk.size;

/** Whether a line has a label and is mostly figures. */
export const isData = (line: TextRow): boolean =>
  !!stubOf(line) && line.length > 1 && 2 * figuresOf(line).length >= line.length - 1;

/** Whether a line ends with a label and its one figure, as a total does that stands beside a note. */
function isTotal(line: TextRow): boolean {
  const label = line.at(-2), [figure] = figuresOf(line);
  return !!label?.first && figure === line.at(-1) && figure.first > label.last && !readsOn(label.chunk);
}

/** Whether a line is one bold text under several, that are plain or of which it spans some. */
export const isTitleUnder = (above: TextRow, line: TextRow): boolean =>
  line.length === 1 && above.length > 1 && isBold(line[0].chunk) &&
  (line[0].last > line[0].first || !above.some(({ chunk }) => isBold(chunk)));

/** Whether the lines between two rules are rows of their own, and not the lines of one row's cells. */
export function holdsRows(lines: readonly TextRow[]): boolean {
  const labelled = lines.filter((line) => isData(line) && !readsOn(line[0].chunk)).length;
  // A label that wraps shows how close the lines of one row are.
  const wrapped = lines.findIndex((line, i) => i > 0 && stubOf(line) && readsOn(line[0].chunk));
  const lineStep = wrapped > 0 ? stepBetween(lines[wrapped - 1], lines[wrapped]) : 0;
  const rowStep = lineStep > 1 ? Math.min(lineStep + PADDING, ROW_STEP) : ROW_STEP, hasData = lines.some(isData);
  const apart = lines.filter((line, i) =>
    i > 0 && stubOf(line) && (line.length > 1 || hasData) && stepBetween(lines[i - 1], line) > rowStep
  );
  const arePairs = lines.length > 1 &&
    lines.every((line) =>
      line.length > 1 && !isFigure(line[0].chunk) && !readsOn(line[0].chunk) && figuresOf(line).length > 0
    );
  const labels = lines.filter((line) => stubOf(line) && !readsOn(line[0].chunk)).length;
  return labelled >= 2 || arePairs || hasSpacedEntries(lines) || lines.filter(isTotal).length >= 2 ||
    labels >= 2 && lines.filter((line) => figuresOf(line).length >= 2).length >= 2 ||
    apart.some(([{ chunk }]) => !readsOn(chunk)) ||
    lines.filter((line) => figuresOf(line).length >= 2).length >= 3;
}

/** Whether a wider step parts two entries that each have a figure, as a day's payments under one date. */
function hasSpacedEntries(lines: readonly TextRow[]): boolean {
  const steps = lines.map((line, i) => i ? stepBetween(lines[i - 1], line) : 0);
  const wide = steps.filter((step) => step > 1).reduce((a, b) => Math.min(a, b + PADDING), ENTRY_STEP);
  const withWords = new Set(lines.flat().filter(({ chunk }) => !isFigure(chunk)).map(({ first }) => first));
  const hasFigures = lines.map((line) => figuresOf(line).some(({ first }) => !withWords.has(first)));
  const first = hasFigures.indexOf(true), last = hasFigures.lastIndexOf(true);
  return lines.some(([{ chunk }], i) =>
    i > first && i <= last && steps[i] > wide && !isFigure(chunk) && !readsOn(chunk)
  );
}

/**
 * A writer that finishes each cell before the next shows which lines start a row, and which go on with one. Lines of
 * which the content says nothing are not in the map, nor any if it goes line by line or column by column.
 */
export function writtenRows(lines: readonly TextRow[]): Map<TextRow, "starts" | "goes on"> {
  const orderOf = ({ chunk }: Placed) => chunk.tokens[0].order, said = new Map<TextRow, "starts" | "goes on">();
  let latest: Placed | undefined, interleaved = 0;
  lines.forEach((line, i) => {
    const first = line.reduce((a, b) => orderOf(b) < orderOf(a) ? b : a),
      last = line.reduce((a, b) => orderOf(b) > orderOf(a) ? b : a);
    const goesOn = !!latest && orderOf(first) < orderOf(latest) && first.first !== latest.first;
    if (goesOn) {
      interleaved++;
      if (stepBetween(lines[i - 1], line) < MOST_LINE_STEP) said.set(line, "goes on");
    } else if (
      latest && first.first < latest.first &&
      (line.length > 1 || lines[i + 1]?.some((next) => orderOf(next) < orderOf(first)))
    ) said.set(line, "starts");
    if (!goesOn || orderOf(last) > orderOf(latest!)) latest = last;
  });
  const starts = [...said.values()].filter((word) => word === "starts").length;
  return interleaved && starts && said.size > starts ? said : new Map();
}

/** Groups lines that no rule parts into rows. `stubEnd` is where the first column's text may reach. */
export function groupRows(
  lines: readonly TextRow[],
  stubEnd: number,
  written: ReadonlyMap<TextRow, string>,
): TextRow[][] {
  // Where rows stand farther apart than the lines of a cell, the spacing says it all.
  const steps = lines.slice(1).map((line, i) => stepBetween(lines[i], line));
  const tight = steps.filter((step) => step > 0.9).reduce((a, b) => Math.min(a, b), Infinity) + PADDING;
  const spaced = steps.filter((step) => step > tight).length >= Math.max(2, steps.length / 8);

  return groupsOf(lines, (line, row) => {
    const above = row[row.length - 1], step = stepBetween(above, line), figures = figuresOf(line);
    const clashes = (other: TextRow) => figuresOf(other).some((a) => figures.some((b) => a.first === b.first));
    if (row.length > 40) return false;
    if (written.get(line) === "goes on" && (figures.length < 2 && !isTotal(line) || !row.some(clashes))) return true;
    if (written.get(line) === "starts" || row.some(clashes)) return false;
    if (step < 0.85) return true;
    if (isTitleUnder(above, line) && !readsOn(line[0].chunk)) return false;
    if (step > Math.min(Math.max(tight, 1.3), MOST_LINE_STEP)) return false;
    const stub = stubOf(line), stubAbove = row.map(stubOf).findLast((chunk) => chunk);
    if (!stub) return !figures.length || !row.some((other) => figuresOf(other).length);
    if (!stubAbove) return false;
    const complete = row.some((other) => other.length > 1), both = complete && line.length > 1;
    if (readsOn(stub) && !readsOn(stubOf(row[0]) ?? stub)) return !both || !figures.length;
    if (both) return spaced && !figures.length && line.every(({ first, chunk }) => first === 0 || readsOn(chunk));
    // A label goes on if its next word had no room on the line above.
    if (textOf(stubAbove).endsWith(":") || stub.u0 < stubAbove.u0 && !areAligned(stub, stubAbove)) return false;
    const { u0, u1 } = stub.tokens[0], wraps = stubAbove.length > 8 && stubAbove.u1 + u1 - u0 > stubEnd;
    const sameFont = stubAbove.tokens[0].run.item.font === stub.tokens[0].run.item.font;
    return (wraps || spaced && !complete) && sameFont && above[0].last === 0 &&
      (!complete || spaced || stub.u0 > stubAbove.u0 + 1);
  });
}
