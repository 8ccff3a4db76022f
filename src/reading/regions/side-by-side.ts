// The content stream as a witness of columns. A writer finishes one column, card or address, and then jumps up to
// start the next; a table's cells it writes row by row.
import { isFigure } from "../blocks/grid/chunks.ts";
import { isBold } from "../lines/look.ts";
import { inContentOrder, rowsOf, sharesRow, type Span } from "../lines/spans.ts";
import { aroundBox } from "./interruptions.ts";
import { boxOf, type Evidence } from "./region.ts";
import { rulesIn, runsThroughRules, THIN } from "./rules.ts";

/** In ems: the narrowest gutter, and how far away the next row of a table may be. */
const GUTTER = 0.7;
const ROW_REACH = 3;
/** How far under its head a table's first figures may be. */
const HEAD_REACH = 7;
/** Less white space than this only parts the lines of a paragraph. */
const CLEAR_GAP = 0.45;
/** A table's row has at most this many lines. */
const TALLEST_ROW = 12;
/** The share of the text beside a gutter that its two columns must account for. */
const LEAST_SHARE = 0.8;
/** In ems. */
const LONGEST_NOTE = 9;
const PROSE_LINE = 16;
const MOST_JUMPS = 60;

interface Slab {
  readonly top: number;
  readonly bottom: number;
  readonly gutter: number;
}

/** The spans above, left of, right of and below the tallest pair of columns; undefined if the content shows none. */
export function partSideBySide(spans: readonly Span[], evidence: Evidence): Span[][] | undefined {
  const written = inContentOrder(spans.filter(({ tokens }) => !tokens[0].run.annotation));
  let best: Slab | undefined, jumps = 0;
  for (let i = 1; i < written.length && jumps < MOST_JUMPS; i++) {
    const from = written[i - 1], to = written[i];
    if (to.v > from.v - 0.8 * Math.min(from.size, to.size) || to.u0 < from.u1 && to.u1 > from.u0) continue;
    const columns = columnsAt(written, i, evidence);
    if (!columns) continue;
    jumps++;
    evidence.budget.spend(20 * spans.length);
    const slab = slabOf(aboveRule(columns, evidence), spans, evidence);
    if (slab && (!best || slab.bottom - slab.top > best.bottom - best.top)) best = slab;
  }
  if (!best) return undefined;
  const parts: Span[][] = [[], [], [], []], { top, bottom, gutter } = best;
  for (const span of spans) {
    parts[span.v < top ? 0 : span.v > bottom ? 3 : span.u0 < gutter !== evidence.rightToLeft ? 1 : 2].push(span);
  }
  return aroundBox(parts[0], parts[1], parts[2], parts[3]);
}

interface Columns {
  /** What is written just before the jump and stands beside its target; what is written after it. */
  readonly before: Span[];
  readonly after: Span[];
  /** The top of all that is written before the jump on that side. */
  readonly start: number;
  readonly gutter: number;
}

const isUnder = (span: Span, above: Span): boolean => span.v > above.v && areAligned(span, above);

/** Where the column before a jump gets lower than a short one after it; or else the jump. */
function endBeside(written: readonly Span[], jump: number): number {
  const most = Math.min(written.length - 1, jump + TALLEST_ROW), least = Math.max(1, jump - TALLEST_ROW);
  let lowest = jump, end = jump;
  while (lowest < most && isUnder(written[lowest + 1], written[lowest])) lowest++;
  for (; written[end - 1].top > written[lowest].bottom; end--) {
    if (end === least || !isUnder(written[end - 1], written[end - 2])) return jump;
  }
  return end;
}

function columnsAt(written: readonly Span[], jump: number, { budget }: Evidence): Columns | undefined {
  const target = written[jump],
    sense = target.u0 > written[jump - 1].u0 ? 1 : -1,
    gap = GUTTER * written[jump - 1].size;
  const near = (span: Span) => sense > 0 ? span.u0 : -span.u1, far = (span: Span) => sense > 0 ? span.u1 : -span.u0;
  // The first column may go on under the second, and be wider there.
  const level = endBeside(written, jump);
  const last = written.slice(level, jump).some((span) => far(span) + gap >= near(target)) ? level : jump;
  let first = last, end = jump, edge = -Infinity, otherEdge = Infinity;
  while (first > 0 && far(written[first - 1]) + gap < near(target) && written[first - 1].v > target.top - target.size) {
    edge = Math.max(edge, far(written[--first]));
  }
  while (end < written.length && near(written[end]) > edge + gap && written[end].v > target.top - 2 * target.size) {
    otherEdge = Math.min(otherEdge, near(written[end++]));
  }
  budget.spend(10 * (end - first));
  if (last - first < 2 || end - jump < 2) return undefined;
  let start = written[first].top;
  for (let i = first - 1; i >= 0 && far(written[i]) <= edge + gap / 2 && written[i].v <= written[i + 1].bottom; i--) {
    start = written[i].top;
  }
  return {
    before: written.slice(first, last),
    after: written.slice(jump, end),
    start,
    gutter: sense * (edge + gap / 2 + otherEdge) / 2,
  };
}

/** A rule under both columns ends them, although the content go on with what is below it. */
function aboveRule(columns: Columns, { drawing }: Evidence): Columns {
  const { before, after, gutter } = columns, { x0, x1, y1 } = boxOf([...before, ...after]);
  const [rule] = rulesIn(drawing.across, Math.max(before[1].v, after[1].v), y1, gutter, gutter)
    .filter(({ from, to }) => from <= x0 + THIN && to >= x1 - THIN);
  const isAbove = ({ v }: Span) => v <= rule.at;
  return rule ? { ...columns, before: before.filter(isAbove), after: after.filter(isAbove) } : columns;
}

function slabOf(
  { before, after, start, gutter }: Columns,
  spans: readonly Span[],
  evidence: Evidence,
): Slab | undefined {
  const a = boxOf(before), b = boxOf(after), top = Math.min(a.y0, b.y0), bottom = Math.max(a.y1, b.y1);
  if (b.y1 < a.y0) return undefined;
  const beside = spans.filter(({ v }) => v >= top && v <= bottom);
  if (beside.some(({ u0, u1 }) => u0 < gutter && u1 > gutter)) return undefined;
  if (before.length + after.length < LEAST_SHARE * beside.length) return undefined;
  const [left, right] = (a.x0 < b.x0 ? [before, after] : [after, before]).map((side) => rowsOf([...side]));
  if (left.length < 2 || right.length < 2) return undefined;
  if (![before[0], after[0]].some((span) => evidence.claims.has(span))) {
    if (areRows(left, right) || runsThroughRules(gutter, top, bottom, before[0].size, evidence.drawing.across)) {
      return undefined;
    }
    if (
      Math.max(left.length, right.length) <= TALLEST_ROW && isRowOfTable(left, right, { top, bottom, gutter }, spans)
    ) return undefined;
  }
  const clear = !spans.some(({ v, u0, u1 }) => v >= start && v < top && u0 < gutter && u1 > gutter);
  return widened({ top: clear ? Math.min(top, start) : top, bottom, gutter }, spans);
}

/** A column may be written in several parts. It goes on until white space crosses the page, or text its gutter. */
function widened({ top, bottom, gutter }: Slab, spans: readonly Span[]): Slab {
  const joins = (span: Span, gap: number) => gap < CLEAR_GAP * span.size && (span.u0 > gutter || span.u1 < gutter);
  for (const row of rowsOf(spans.filter(({ v }) => v > bottom))) {
    if (
      !row.every((span) => joins(span, span.top - bottom)) || row[0].u0 < gutter !== row[row.length - 1].u0 < gutter
    ) break;
    bottom = Math.max(bottom, ...row.slice(0, 50).map((span) => span.bottom));
  }
  for (const row of rowsOf(spans.filter(({ v }) => v < top)).reverse()) {
    if (!row.every((span) => joins(span, top - span.bottom))) break;
    top = Math.min(top, ...row.slice(0, 50).map((span) => span.top));
  }
  return { top, bottom, gutter };
}

export const endsInColon = ({ tokens }: Span): boolean => /[:：]$/.test(tokens[tokens.length - 1].text);

const isValue = (span: Span): boolean => isFigure(span) && !/^[[(]\d+[\])]$|^\d+[.)]$|^\W$/.test(span.tokens[0].text);

/** Whether two sides are labels and their values, or the columns of a table, although they are written one after the other. */
export function areRows(left: readonly Span[][], right: readonly Span[][]): boolean {
  const pairs: [Span[], Span[]][] = [];
  for (let l = 0, r = 0; l < left.length && r < right.length;) {
    if (sharesRow(left[l][0], right[r][0])) pairs.push([left[l++], right[r++]]);
    else if (left[l][0].v < right[r][0].v) l++;
    else r++;
  }
  if (pairs.length < 2 || pairs.length < 0.6 * Math.min(left.length, right.length)) return false;
  const most = (test: (left: Span[], right: Span[]) => boolean) =>
    pairs.filter(([a, b]) => test(a, b)).length >= 0.6 * pairs.length;
  if (most((a) => endsInColon(a[a.length - 1])) || pairs.length === right.length && areLoneNotes(right)) return true;
  const byColumns = (rows: readonly Span[][]) =>
    rows.some((row, i) =>
      i > 0 && row.length > 1 && row[0].tokens[0].order < rows[0][rows[0].length - 1].tokens[0].order
    );
  if (
    most((a, b) => a.length > 1 && b.length > 1) && !byColumns(left) && !byColumns(right) &&
    !most((_, b) => isValue(b[0]))
  ) return false;
  if (pairs.length >= 0.6 * right.length && most((_, b) => isValue(b[0]))) return true;
  const isField = (row: Span[]) => row.length === 2 && (endsInColon(row[0]) || isBold(row[0]) && !isBold(row[1]));
  // A table that is written column by column still has its cells on the same baselines, down to its end.
  const level = pairs.filter(([[a], [b]]) => Math.abs(a.v - b.v) < 0.05 * a.size).length;
  return level >= Math.max(4, 0.85 * Math.max(left.length, right.length)) &&
    !most((a, b) => isField(a) || isField(b)) &&
    most((a, b) => a.length + b.length > 2 && [...a, ...b].every(({ tokens }) => tokens.length <= 4));
}

/** Short texts, each far from the next, belong to the lines that they stand beside: a date, a mark, a reference. */
const areLoneNotes = (rows: readonly Span[][]): boolean =>
  rows.every(([{ u0, u1, v, size }, other], i) =>
    !other && u1 - u0 < LONGEST_NOTE * size && (!i || v - rows[i - 1][0].v > ROW_REACH * size)
  );

/** Whether the row just above or below has the same columns, so that these are only wrapped cells. */
function isRowOfTable(
  left: readonly Span[][],
  right: readonly Span[][],
  { top, bottom, gutter }: Slab,
  spans: readonly Span[],
): boolean {
  // Notes, or a small table of taxes, beside the totals under a table.
  const isLong = ([{ u0, u1, size }]: Span[]) => u1 - u0 > PROSE_LINE * size;
  const areTotals = right.every((row) => row.length === 2 && !isValue(row[0]) && isValue(row[1]));
  if (areTotals && (left.some(isLong) || left.every((row) => row.length > 1))) return false;
  const heads = right[right.length - 1],
    below = spans.filter(({ v, size }) => v > bottom && v - bottom < HEAD_REACH * size);
  const isOverFigure = ({ u0, u1 }: Span) => below.some((span) => span.u0 < u1 && span.u1 > u0 && isValue(span));
  if (heads.length > 2 && right.length <= 3 && heads.every(isOverFigure)) return true;
  const own = right[0][0], other = left[0][left[0].length - 1], reach = ROW_REACH * own.size;
  // A running head ends at the margin, as every justified line does.
  const isOver = (span: Span, line: Span) =>
    areAligned(span, line) && !(isLong([line]) && span.size < line.size && span.u0 > line.u0 + line.size);
  const near = (span: Span) => span.v < top ? top - span.bottom < reach : span.v > bottom && span.top - bottom < reach;
  return rowsOf(spans.filter(near)).some((row) =>
    !row.some(({ u0, u1 }) => u0 < gutter && u1 > gutter) && row.some((span) =>
      right[0].some((each) =>
        isOver(span, each)
      ) || isValue(span) && span.u0 > own.u0 && span.u1 < own.u1
    ) &&
    row.some((span) => areAligned(span, other) || areAligned(span, left[0][0]))
  );
}

/** Whether two spans start, end or are centred alike. */
export function areAligned(a: Span, b: Span): boolean {
  const slack = 0.35 * Math.min(a.size, b.size);
  return Math.abs(a.u0 - b.u0) < slack || Math.abs(a.u1 - b.u1) < slack ||
    Math.abs(a.u0 + a.u1 - b.u0 - b.u1) < 2 * slack;
}
