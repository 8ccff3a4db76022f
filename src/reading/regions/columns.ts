// The default segmentation. It cuts the page along the gutter that parts most text, reads what is above, left, right
// and below in turn, and leaves the rows of tables and forms whole.
import { firstWhere } from "../../base/lists.ts";
import { sortBy } from "../../base/sort.ts";
import { isBold } from "../lines/look.ts";
import type { Arranging } from "../lines/page-spans.ts";
import { fromTop, sharesRow, type Span } from "../lines/spans.ts";
import { type Band, bandsOf, type Channel, channelsOf, isOneColumn } from "./gutters.ts";
import { aroundBox, cutAcross } from "./interruptions.ts";
import { boxOf } from "./region.ts";
import { type Rules, rulesIn, runsThroughRules } from "./rules.ts";
import { areRows } from "./side-by-side.ts";

/** The narrowest gutter, in ems. */
const GUTTER = 0.7;
/** Justification and the space after a label stay under this many ems. */
const WIDEST_SPACE = 3;
/** These keep the time at n log n. */
const MOST_DEPTH = 24;
const MOST_CANDIDATES = 12;
/** In lines. */
const TALL_COLUMN = 12;
/** Lines of running text are at least this many ems long on average. */
const PROSE_EMS = 9;
/** The cells of a column of figures or labels are shorter than this. */
const CELL_EMS = 4;
/** White space of this many ems across the page parts a heading or a footer from the columns. */
const CLEAR_GAP = 1.6;

/** What the search for gutters needs. `claims` has the stand-ins of tables and figures. */
type Columning = Arranging & { readonly claims?: ReadonlyMap<Span, unknown>; readonly drawing?: Rules };

/** Parts spans at a gutter that is sure: one beside running text, a table or a figure. */
export const partAtGutter = (spans: Span[], bands: readonly Band[], columning: Columning): Span[][] | undefined =>
  partsOf(spans, bands, columning, true);

/** Whether both sides of a gutter are long columns of running text, which no other evidence outweighs. */
export const areProseColumns = ([, left, right]: readonly Span[][]): boolean =>
  [left, right].every((side) =>
    side.length >= TALL_COLUMN && isUnbroken(side) && countProse(side) >= 0.35 * side.length
  );

/** Cards and short sections have many headings. */
const isUnbroken = (side: readonly Span[]): boolean =>
  side.filter(({ size }) => size > 1.1 * side[side.length >> 1].size).length < 0.1 * side.length;

/** Parts the spans of one frame into flows, in reading order. Each flow is read row by row. */
export function findColumns(spans: Span[], columning: Columning): Span[][] {
  const flows: Span[][] = [];

  function divide(region: Span[], depth: number): void {
    const parts = region.length > 2 && depth < MOST_DEPTH
      ? partsOf(region, bandsOf(region), columning, false)
      : undefined;
    if (parts) parts.forEach((part) => divide(part, depth + 1));
    else if (region.length) flows.push(region);
  }
  divide(spans, 0);
  return flows;
}

/** The size that the characters have on average. */
export function meanSize(spans: readonly Span[]): number {
  let sum = 0, count = 0;
  for (const { size, length } of spans) {
    sum += size * (length + 1);
    count += length + 1;
  }
  return sum / count;
}

function spansIn(bands: readonly Band[], first: number, end: number): Span[] {
  const spans: Span[] = [];
  for (let at = first; at < end; at++) for (const span of bands[at].spans) spans.push(span);
  return spans;
}

/** The spans of some bands that are on each side of `middle`, and those that cross it. */
function sidesOf(bands: readonly Band[], first: number, end: number, middle: number) {
  const left: Span[] = [], right: Span[] = [], inset: Span[] = [];
  for (let at = first; at < end; at++) {
    for (const span of bands[at].spans) (crosses(span, middle, 0) ? inset : span.u0 < middle ? left : right).push(span);
  }
  return { left, right, inset };
}

function partsOf(
  region: Span[],
  bands: readonly Band[],
  columning: Columning,
  onlyProse: boolean,
): Span[][] | undefined {
  const { rightToLeft, budget } = columning;
  if (isOneColumn(bands)) return undefined;
  const em = meanSize(region);
  const { x0: least, x1: most } = boxOf(region);
  // Among gutters that are much alike the middle one goes first, so that many columns are halved and not peeled.
  const weight = ({ u0, u1, left, right, first, end }: Channel) =>
    (end - first) * Math.sqrt(Math.min(left, right)) * (1 - 0.1 * Math.abs(u0 + u1 - least - most) / (most - least));
  const channels = sortBy(channelsOf(bands, GUTTER * em, budget), (channel) => -weight(channel));
  for (const channel of channels.slice(0, MOST_CANDIDATES)) {
    const middle = (channel.u0 + channel.u1) / 2;
    const [first, end] = betweenRules(extentOf(channel, bands, em), bands, middle, em, columning);
    const { left, right, inset } = sidesOf(bands, first, end, middle);
    budget.spend(50 * (left.length + right.length));
    if (
      onlyProse && columning.drawing &&
      runsThroughRules(middle, bands[first].top, bands[end - 1].bottom, em, columning.drawing.across)
    ) continue;
    if (!partsColumns(nearestInRows(left, 1), nearestInRows(right, -1), onlyProse, columning)) continue;
    const cut = rightToLeft ? end : cutAcross(bands, first, end, middle, em);
    if (cut < end) return [spansIn(bands, 0, cut), [], [], spansIn(bands, cut, bands.length)];
    const [before, after] = rightToLeft ? [right, left] : [left, right];
    const [above, main, box, below] = aroundBox(
      spansIn(bands, 0, first),
      before,
      after,
      spansIn(bands, end, bands.length),
    );
    return [above, main, box, inset, below];
  }
  return channels.length && !onlyProse ? cutAtClearGaps(bands, em) : undefined;
}

const crosses = ({ u0, u1 }: Span, middle: number, half: number): boolean => u1 >= middle - half && u0 <= middle + half;

/** The last band, going up (-1) or down (1), to which a gutter goes on. It passes a quotation that both columns wrap. */
function reachOf(bands: readonly Band[], from: number, step: number, middle: number, half: number): number {
  const isWrapped = (span: Span) => span.tokens.length > 1 && !crosses(span, middle, half);
  let reach = from;
  for (let at = from + step, inset = false; at >= 0 && at < bands.length; at += step) {
    const { spans } = bands[at], clear = !spans.some((span) => crosses(span, middle, half));
    const flanked = spans[0].u1 < middle && spans[spans.length - 1].u0 > middle && isWrapped(spans[0]) &&
      isWrapped(spans[spans.length - 1]);
    if (!flanked && (inset || !clear)) break;
    inset = !clear;
    if (clear) reach = at;
  }
  return reach;
}

/** The bands that belong to the columns beside a channel: all that it passes, less a running head or foot. */
function extentOf(channel: Channel, bands: readonly Band[], em: number): [number, number] {
  const middle = (channel.u0 + channel.u1) / 2, half = GUTTER * em / 2;
  let first = reachOf(bands, channel.first, -1, middle, half),
    end = reachOf(bands, channel.end - 1, 1, middle, half) + 1;
  const gapAbove = (at: number) => bands[at].top - bands[at - 1].bottom;
  // Headings at the top of two columns start where their columns do; a running head ends at the margin.
  const startsColumn = (band: Band) =>
    band.bottom - band.top > 2 * em ||
    band.spans.some(({ u0 }) => Math.abs(u0 - channel.u1) < em) && bands.length > 2;
  for (let at = Math.min(first + 2, end - 2); at > first; at--) {
    const clear = gapAbove(at) > CLEAR_GAP * em && !bands.slice(first, at).some(startsColumn);
    if (clear) first = at;
  }
  const standsClear = (at: number) =>
    gapAbove(at) > CLEAR_GAP * em && Math.abs(gapAbove(at) - gapAbove(at - 1)) > 0.1 * em;
  if (end - first > 2 && standsClear(end - 1) && !startsColumn(bands[end - 1])) end--;
  // The short last line of a paragraph that runs across the columns stays with its paragraph.
  if (first > 0 && end - first > 2 && gapAbove(first + 1) > 1.3 * gapAbove(first) && gapAbove(first) < em) {
    if (bands[first].spans.every(({ u0 }) => u0 < middle)) first++;
  }
  return [first, end];
}

/** A table above or below columns may have a gap in line with their gutter. Its rules cross that, and end the columns. */
function betweenRules(
  [first, end]: [number, number],
  bands: readonly Band[],
  middle: number,
  em: number,
  { drawing }: Columning,
): [number, number] {
  const crossing = rulesIn(drawing?.across ?? [], bands[first].top, bands[end - 1].bottom, middle, middle)
    .filter(({ from, to }) => from < middle - PROSE_EMS * em && to > middle + PROSE_EMS * em);
  if (crossing.length < 2) return [first, end];
  const cuts = [first, ...crossing.map(({ at }) => Math.max(first, firstWhere(bands, ({ top }) => top > at))), end];
  const heightOf = (i: number) =>
    cuts[i] < Math.min(cuts[i + 1], end) ? bands[Math.min(cuts[i + 1], end) - 1].bottom - bands[cuts[i]].top : 0;
  const tallest = [0, cuts.length - 2].reduce((a, b) => heightOf(b) > heightOf(a) ? b : a);
  return heightOf(tallest) > TALL_COLUMN * em ? [cuts[tallest], Math.min(cuts[tallest + 1], end)] : [first, end];
}

/** Whether the lines on the two sides of a gutter are read one side after the other, and not row by row. */
function partsColumns(
  left: readonly Span[],
  right: readonly Span[],
  onlyProse: boolean,
  { claims }: Columning,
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

/** For each row from the top, the span that lies farthest toward the right (1) or the left (-1). */
function nearestInRows(spans: readonly Span[], toward: number): Span[] {
  const nearest: Span[] = [];
  let last: Span | undefined;
  for (const span of fromTop(spans.slice())) {
    if (!last || !sharesRow(last, span)) nearest.push(last = span);
    else if ((span.u0 - last.u0) * toward > 0) nearest[nearest.length - 1] = last = span;
  }
  return nearest;
}

const meanLength = (spans: readonly Span[]): number =>
  spans.reduce((sum, { u0, u1, size }) => sum + (u1 - u0) / size, 0) / spans.length;

/** Whether most lines are long, and most of them carry on a sentence. */
function isProse(lines: readonly Span[]): boolean {
  const carried = lines.filter(({ tokens }) => /^[\p{Ll}\p{Lo}]/u.test(tokens[0].text)).length;
  return lines.length >= 4 && meanLength(lines) >= PROSE_EMS && carried >= 0.35 * lines.length;
}

const countProse = (lines: readonly Span[]): number =>
  lines.filter(({ u0, u1, size, tokens }) => u1 - u0 > 1.5 * PROSE_EMS * size && /^\p{Ll}/u.test(tokens[0].text))
    .length;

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

/** Cuts where the space between bands is wider than between lines, so that each row of cells is looked at alone. */
function cutAtClearGaps(bands: readonly Band[], em: number): Span[][] | undefined {
  const gaps = bands.map((band, i) => i ? band.top - bands[i - 1].bottom : Infinity);
  const clear = Math.max(gaps.reduce((a, b) => Math.min(a, b)), 0.5 * em) + 0.25 * em;
  const parts: Span[][] = [];
  bands.forEach((band, i) => {
    if (i === 0 || gaps[i] > clear) parts.push([]);
    for (const span of band.spans) parts[parts.length - 1].push(span);
  });
  return parts.length > 1 ? parts : undefined;
}
