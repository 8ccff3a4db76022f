// The default segmentation. It cuts the page along the gutter that parts most text, reads what is above, left, right
// and below in turn, and leaves the rows of tables and forms whole.
import { firstWhere } from "../../base/lists.ts";
import { sortBy } from "../../base/sort.ts";
import type { Arranging } from "../lines/page-spans.ts";
import { fromTop, sharesRow, type Span } from "../lines/spans.ts";
import { partsColumns, PROSE_EMS, TALL_COLUMN } from "./column-verdict.ts";
import { type Band, bandsOf, type Channel, channelsOf, isOneColumn } from "./gutters.ts";
import { aroundBox, cutAcross } from "./interruptions.ts";
import { boxOf } from "./region.ts";
import { type Rules, rulesIn, runsThroughRules } from "./rules.ts";

/** The narrowest gutter, in ems. */
const GUTTER = 0.7;
/** These keep the time at n log n. */
const MOST_DEPTH = 24;
const MOST_CANDIDATES = 12;
/** White space of this many ems across the page parts a heading or a footer from the columns. */
const CLEAR_GAP = 1.6;

/** What the search for gutters needs. `claims` has the stand-ins of tables and figures. */
type Columning = Arranging & { readonly claims?: ReadonlyMap<Span, unknown>; readonly drawing?: Rules };

/** Parts spans at a gutter that is sure: one beside running text, a table or a figure. */
export const partAtGutter = (spans: Span[], bands: readonly Band[], columning: Columning): Span[][] | undefined =>
  partsOf(spans, bands, columning, true);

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
    if (!partsColumns(nearestInRows(left, 1), nearestInRows(right, -1), onlyProse, columning.claims)) continue;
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
