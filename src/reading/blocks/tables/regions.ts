// Where tables may be: inside a lattice of rules, or where rows of text have gaps in the same places.
import type { Budget } from "../../../base/limits.ts";
import { Rect } from "../../../base/rect.ts";
import type { Span } from "../../lines/spans.ts";
import { findColumns } from "../../regions/columns.ts";
import { chunkRows, isFigure, textOf } from "./chunks.ts";
import { type Rule, type Rules, rulesIn, THIN } from "./drawing.ts";

export const boxOf = (chunks: readonly Span[]): Rect =>
  chunks.map(({ u0, top, u1, bottom }) => new Rect(u0, top, u1, bottom)).reduce((a, b) => a.union(b));

/** The boxes of the sets of rules that meet and have a rule down the inside, smallest first. */
export function latticesOf({ across, down }: Rules, budget: Budget): Rect[] {
  const parents = new Map<Rule, Rule>();
  function rootOf(rule: Rule): Rule {
    let root = rule;
    for (let parent; (parent = parents.get(root));) root = parent;
    if (root !== rule) parents.set(rule, root);
    return root;
  }
  for (const rule of down) {
    budget.spend(across.length);
    for (const met of rulesIn(across, rule.from - THIN, rule.to + THIN, rule.at - THIN, rule.at + THIN)) {
      if (rootOf(met) !== rootOf(rule)) parents.set(rootOf(met), rootOf(rule));
    }
  }
  const boxes = new Map<Rule, Rect>(), divided = new Set<Rule>();
  const add = (rule: Rule, box: Rect) => boxes.set(rootOf(rule), boxes.get(rootOf(rule))?.union(box) ?? box);
  for (const rule of across) add(rule, new Rect(rule.from, rule.at, rule.to, rule.at));
  for (const rule of down) add(rule, new Rect(rule.at, rule.from, rule.at, rule.to));
  for (const rule of down) {
    const root = rootOf(rule), { x0, x1 } = boxes.get(root)!;
    if (parents.size && rule.at > x0 + 3 * THIN && rule.at < x1 - 3 * THIN) divided.add(root);
  }
  return [...divided].map((root) => boxes.get(root)!).sort((a, b) => a.width * a.height - b.width * b.height);
}

const CAPTION =
  /^(?:tab(?:le|elle|leau|la|ela|\.)|fig(?:ure|ura|\.)|exhibit|chart)\s*[\dA-Z][\w.-]*(?!\p{Ll})|^(?:sources?|notes?)\s*:/iu;
/** In ems: the most white space between two rows of one table, and the length of a line that can only be running text. */
const MOST_ROW_GAP = 3.2;
const PROSE_LINE = 16;
const MOST_LONE_ROWS = 6;

export const isCaption = (row: readonly Span[]): boolean => CAPTION.test(textOf(row[0]).slice(0, 30));
const widthOf = ({ u0, u1, size }: Span) => (u1 - u0) / size;

/** Whether a row has gaps that justification does not explain. */
function hasCells(row: readonly Span[]): boolean {
  if (row.length < 2 || isCaption(row)) return false;
  const widest = row.reduce((most, chunk, i) => i ? Math.max(most, (chunk.u0 - row[i - 1].u1) / chunk.size) : 0, 0);
  return widest > 1.3 || row.filter(isFigure).length >= 2 || row.every((chunk) => chunk.tokens.length <= 3);
}

/** Sets of rows that look like the body and head of a table. */
export function alignedRegions(chunks: Span[], rules: Rules, budget: Budget): Span[][] {
  return findColumns(chunks, budget, true).flatMap((flow) => {
    const rows = chunkRows(flow, rules.down), regions: Span[][] = [];
    for (let first = 0, taken = 0; first < rows.length; first++) {
      if (!hasCells(rows[first])) continue;
      const end = endOfBody(rows, first, rules);
      if (end - first < 2) continue;
      regions.push(rows.slice(startOfHead(rows, first, end, taken, rules), end).flat());
      first = (taken = end) - 1;
    }
    return regions;
  });
}

const gapAbove = (rows: readonly Span[][], at: number) => (rows[at][0].top - rows[at - 1][0].bottom) / rows[at][0].size;

/** Whether a chunk lies over a gap of `row` and the chunks on both sides of it. */
const bridges = ({ u0, u1 }: Span, row: readonly Span[]) =>
  row.filter((other) => other.u0 < u1 && other.u1 > u0).length > 1;

function endOfBody(rows: readonly Span[][], first: number, { across }: Rules): number {
  let last = first, fullest = rows[first], end = first + 1;
  for (let at = first + 1; at < rows.length && at - last <= MOST_LONE_ROWS; at++) {
    const row = rows[at], gap = gapAbove(rows, at), [lone] = row;
    if (gap > MOST_ROW_GAP || isCaption(row)) break;
    if (hasCells(row)) {
      if (at > first + 2 && gap > 1.5 && row.filter((chunk) => bridges(chunk, fullest)).length > row.length / 2) break;
      if (row.length >= fullest.length) fullest = row;
      end = (last = at) + 1;
      continue;
    }
    const bridging = row.some((chunk) => bridges(chunk, fullest));
    if (
      bridging && widthOf(lone) > PROSE_LINE && lone.u0 < fullest[0].u1 && lone.u1 > fullest[fullest.length >> 1].u0
    ) break;
    // The last row's cells may run on for some lines, up to a rule.
    const ruled = rulesIn(across, rows[at - 1][0].v, lone.v - 0.5 * lone.size, lone.u0, lone.u1).length > 0;
    const runsOn = lone.u0 > fullest[0].u1 || /^\p{Ll}/u.test(lone.tokens[0].text) && lone.size > 0.9 * fullest[0].size;
    if (end === at && gap < 0.5 && !bridging && !ruled && runsOn) end++;
  }
  return end;
}

/** Takes in the headings above the body, which stand clear of its first column. */
function startOfHead(rows: readonly Span[][], first: number, end: number, least: number, { across }: Rules): number {
  const body = rows.slice(first, end), { x0, x1, width } = boxOf(body.flat());
  const stubEnd = Math.min(...body.slice(0, 200).map(([chunk]) => chunk.u1));
  for (const most = Math.max(least, first - 4); first > most; first--) {
    const row = rows[first - 1], [below] = rows[first], { x0: left, x1: right } = boxOf(row);
    if (gapAbove(rows, first) > 1.5 || isCaption(row) || left < stubEnd || right > x1 + 3 * below.size) break;
    const over = (top: number, bottom: number) =>
      rulesIn(across, top, bottom, x0, x1).some(({ from, to }) => from < stubEnd && to - from > 0.8 * width);
    const underRule = over(row[0].top - 2.5 * below.size, row[0].v - 0.5 * below.size);
    if (!underRule && (over(row[0].v, below.top + 2) || Math.abs(left + right - x0 - x1) < 0.06 * width)) break;
  }
  return first;
}
