// Whether the two sides of a gutter are columns, or the cells of rows.
import { isBold, startsSmall } from "../lines/look.ts";
import { sharesRow, type Span } from "../lines/spans.ts";
import { areRows } from "./side-by-side.ts";

/** Justification and the space after a label stay under this many ems. */
const WIDEST_SPACE = 3;
/** In lines. */
export const TALL_COLUMN = 12;
/** Lines of running text are at least this many ems long on average. */
export const PROSE_EMS = 9;
/** The cells of a column of figures or labels are shorter than this. */
const CELL_EMS = 4;

/** Whether both sides of a gutter are long columns of running text, which no other evidence outweighs. */
export const areProseColumns = ([, left, right]: readonly Span[][]): boolean =>
  [left, right].every((side) =>
    side.length >= TALL_COLUMN && isUnbroken(side) && countProse(side) >= 0.35 * side.length
  );

/** Cards and short sections have many headings. */
const isUnbroken = (side: readonly Span[]): boolean =>
  side.filter(({ size }) => size > 1.1 * side[side.length >> 1].size).length < 0.1 * side.length;

/** Whether the lines on the two sides of a gutter are read one side after the other, and not row by row. */
export function partsColumns(
  left: readonly Span[],
  right: readonly Span[],
  onlyProse: boolean,
  claims: ReadonlyMap<Span, unknown> | undefined,
): boolean {
  const fewer = Math.min(left.length, right.length);
  if (fewer === 0 || left.length + right.length < 3 || right[right.length - 1].bottom < left[0].top) return false;
  if (
    claims?.size && [left, right].some((side) => side.filter((span) => claims.has(span)).length > 0.6 * side.length)
  ) {
    return [left, right].some((side) => {
      const settled = side.filter((span) => claims.has(span));
      return settled.length > 0 && isLevel(side === left ? right : left, settled);
    });
  }
  // Running text above or below a table says nothing about the gaps inside the table.
  const leftLength = meanLength(beside(left, right)), rightLength = meanLength(beside(right, left));
  const leftLong = leftLength >= PROSE_EMS, rightLong = rightLength >= PROSE_EMS;
  const crossings = countCrossings(left, right), aligned = countAligned(left, right) / fewer;
  // Short cells beside long ones have a row of heads, and are written row by row.
  const isHeaded = isBold(right[0]) && !isBold(right[fewer - 1]) &&
    left.some((a) => sharesRow(a, right[0]) && isBold(a));
  if (isHeaded && !rightLong && crossings > Math.max(4, right.length)) return false;
  if (leftLong && fills(left)) return true;
  const wide = Math.min(leftLength, rightLength) >= CELL_EMS;
  if (onlyProse && !wide && !leftLong && !rightLong) return false;
  // A field's value belongs to the label on its left.
  if (2 * right.filter(({ tokens }) => tokens[0].run.annotation).length > right.length) return false;
  // Terms and their meanings are written row by row.
  if (
    !leftLong && crossings > Math.max(3, left.length / 3) && crossings < 3 * left.length && aligned > 0.3 && rightLong
  ) return false;
  // Texts that only alternate down the page are not side by side, and one line beside another is the rest of its row.
  if (!isLevel(left, right) || !isLevel(right, left) || !onlyProse && fewer === 1 && countAligned(left, right) > 0) {
    return false;
  }
  // One line on a side is a label, or the end of a loosely justified line, unless it stands well apart.
  if (fewer === 1 && right.some((b) => left.some((a) => sharesRow(a, b) && b.u0 - a.u1 < WIDEST_SPACE * b.size))) {
    return false;
  }
  // Labels in the left margin belong to the lines beside them, unless the content keeps them apart.
  if (rightLong && crossings <= 2 && isProse(right)) return true;
  // Cards have a title over their text.
  const isCard = ([title, text]: readonly Span[]) => !!text && Math.abs(title.size - text.size) > 0.15 * text.size;
  if (!onlyProse && isCard(left) && isCard(right) && left[0].size === right[0].size && left[1].size === right[1].size) {
    return true;
  }
  if (!onlyProse && areRows(left.map((span) => [span]), right.map((span) => [span]))) return false;
  if (!onlyProse) return leftLong && rightLong && fewer >= 3 || fewer >= 2 && aligned < 0.5 || wide && crossings <= 1;

  if (rightLong && fills(right) && left.length > 0.7 * right.length) return true;
  if (wide && crossings <= 3 && Math.max(countProse(beside(left, right)), countProse(beside(right, left))) >= 5) {
    return true;
  }
  const leftProse = leftLong && isProse(left), rightProse = rightLong && isProse(right);
  return leftProse && rightProse || (leftProse || rightProse) && aligned < 0.6;
}

/** Whether any of `lines` stands between the first and the last of `others`. */
const isLevel = (lines: readonly Span[], others: readonly Span[]): boolean =>
  lines.some((line) => line.bottom > others[0].top && line.top < others[others.length - 1].bottom);

/** The lines that stand between the first and the last of `others`, or all if there are none. */
function beside(lines: readonly Span[], others: readonly Span[]): readonly Span[] {
  const { top } = others[0], { bottom } = others[others.length - 1];
  const level = lines.filter((line) => line.bottom > top && line.top < bottom);
  return level.length ? level : lines;
}

const meanLength = (spans: readonly Span[]): number =>
  spans.reduce((sum, { u0, u1, size }) => sum + (u1 - u0) / size, 0) / spans.length;

/** Whether most lines are long, and most of them carry on a sentence. */
function isProse(lines: readonly Span[]): boolean {
  const carried = lines.filter(({ tokens }) => /^[\p{Ll}\p{Lo}]/u.test(tokens[0].text)).length;
  return lines.length >= 4 && meanLength(lines) >= PROSE_EMS && carried >= 0.35 * lines.length;
}

const countProse = (lines: readonly Span[]): number =>
  lines.filter((line) => line.u1 - line.u0 > 1.5 * PROSE_EMS * line.size && startsSmall(line)).length;

/** Whether these are long lines of running text that nearly all fill their column. */
function fills(lines: readonly Span[]): boolean {
  const widest = lines.reduce((most, { u0, u1 }) => Math.max(most, u1 - u0), 0);
  const full = lines.filter(({ u0, u1 }) => u1 - u0 > 0.85 * widest).length;
  return full >= Math.max(4, 0.6 * lines.length) && meanLength(lines) > 1.5 * PROSE_EMS && isProse(lines);
}

function countAligned(left: readonly Span[], right: readonly Span[]): number {
  let count = 0;
  for (let l = 0, r = 0; l < left.length && r < right.length;) {
    if (sharesRow(left[l], right[r])) count++;
    if (left[l].v < right[r].v) l++;
    else r++;
  }
  return count;
}

/** How often the content goes from one side to the other. */
function countCrossings(left: readonly Span[], right: readonly Span[]): number {
  const steps = new Int32Array(left.length + right.length);
  left.forEach(({ tokens }, i) => steps[i] = 2 * tokens[0].order);
  right.forEach(({ tokens }, i) => steps[left.length + i] = 2 * tokens[0].order + 1);
  return steps.sort().reduce((count, step, i) => count + (i && (step ^ steps[i - 1]) & 1), 0);
}
