// Tables inside a lattice of rules.
import type { Budget } from "../../../base/limits.ts";
import { Rect } from "../../../base/rect.ts";
import { type Cell, cellRows, type Grid } from "../../blocks/grid/cells.ts";
import { chunksOf, isCaption } from "../../blocks/grid/chunks.ts";
import { gridOf, place } from "../../blocks/grid/grid.ts";
import { hasHead, headRowsOf } from "../../blocks/grid/heads.ts";
import { rowsOf, type Span } from "../../lines/spans.ts";
import { boxOf, type Evidence, holds } from "../region.ts";
import { type Rule, type Rules, rulesIn, THIN } from "../rules.ts";
import { settle } from "./settle.ts";
import { hasShapes, judgeLattice } from "./verdict.ts";

const LEAST_RUNGS = 5;
/** In ems. */
const HEAD_REACH = 1.3;
const FAR_HEAD_REACH = 4;

/** Gives the spans with each ruled table's replaced by its stand-ins. */
export function claimRuledTables(spans: Span[], evidence: Evidence): Span[] {
  const { drawing, budget, claims } = evidence;
  for (let { box, divided } of latticesOf(drawing, budget)) {
    budget.spend(10 * (spans.length + drawing.shapes.length));
    let inside = spans.filter((span) => holds(box, span));
    if (!divided && rowsOf(inside).length < inside.length) continue;
    if (inside.some((span) => claims.has(span)) || hasShapes(box, drawing)) continue;
    const chunks = chunksOf(inside, evidence);
    if (chunks.length < 3) continue;
    let grid = trim(gridOf(chunks, box, true, evidence));
    if (!grid.cells.length || isBodyOnly(grid, spans, evidence)) continue;
    const head = openHead(grid, spans, evidence);
    if (head.length) {
      box = box.union(boxOf(head).expand(0, 1));
      inside = [...head, ...inside];
      grid = trim(gridOf(chunksOf(inside, evidence), box, true, evidence));
    }
    const kind = grid.cells.length ? judgeLattice(grid, evidence) : undefined;
    if (kind) spans = settle(kind, grid, spans, evidence);
  }
  return spans;
}

/** The boxes of the sets of rules that meet and part an area into cells, smallest first. */
function latticesOf({ across, down }: Rules, budget: Budget): { box: Rect; divided: boolean }[] {
  if (!across.length || !down.length) return [];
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
  if (!parents.size) return [];
  const boxes = new Map<Rule, Rect>(), divided = new Set<Rule>();
  const add = (rule: Rule, box: Rect) => boxes.set(rootOf(rule), boxes.get(rootOf(rule))?.union(box) ?? box);
  for (const rule of across) add(rule, new Rect(rule.from, rule.at, rule.to, rule.at));
  for (const rule of down) add(rule, new Rect(rule.at, rule.from, rule.at, rule.to));
  for (const rule of down) {
    const root = rootOf(rule), { x0, x1 } = boxes.get(root)!;
    if (rule.at > x0 + 3 * THIN && rule.at < x1 - 3 * THIN) divided.add(root);
  }
  // A single column of boxes has no rule down its inside.
  const rungs = new Map<Rule, number>();
  for (const rule of across) rungs.set(rootOf(rule), (rungs.get(rootOf(rule)) ?? 0) + 1);
  return [...boxes].filter(([root]) => divided.has(root) || rungs.get(root)! >= LEAST_RUNGS)
    .map(([root, box]) => ({ box, divided: divided.has(root) })).sort((a, b) =>
      a.box.width * a.box.height - b.box.width * b.box.height
    );
}

/** Whether only the body of a table of figures is shaded or boxed. It is left to be found by its alignment, with its heads. */
function isBodyOnly(grid: Grid, spans: readonly Span[], { claims }: Evidence): boolean {
  const { xs, ys: [top] } = grid;
  if (headRowsOf(grid) > 0) return false;
  const above = spans.filter((span) =>
    span.v <= top && top - span.v < FAR_HEAD_REACH * span.size && span.u0 > xs[1] - span.size &&
    span.u1 < xs.at(-1)! + span.size
  );
  return !above.some((span) => claims.has(span)) &&
    rowsOf(above).some((row) => row.length >= Math.max(2, 0.7 * (xs.length - 2)));
}

/** The heads of a table may stand over its top rule, with no box of their own. */
function openHead(grid: Grid, spans: readonly Span[], { claims }: Evidence): Span[] {
  const { xs, ys: [top] } = grid, inner = xs.slice(1, -1);
  const row = rowsOf(
    spans.filter((span) =>
      span.v <= top && top - span.v < HEAD_REACH * span.size && span.u1 > xs[0] && span.u0 < xs.at(-1)!
    ),
  ).at(-1) ?? [];
  const places = row.map((span) => place(span, inner));
  const fits = places.every(({ first, last }, i) => first === last && (!i || first > places[i - 1].first)) &&
    !row.some((span) => claims.has(span));
  return fits && row.length > 1 && row.length >= 0.7 * (xs.length - 1) && !hasHead(grid) ? row : [];
}

/** Leaves out a title or notes that stand inside the table's frame. */
function trim(grid: Grid): Grid {
  const { xs, ys } = grid, rows = cellRows(grid), columns = xs.length - 1;
  const isApart = (row: Cell[], next: Cell[] | undefined) => {
    if (columns === 1) return false;
    const [{ chunks, first, last, top }] = row;
    if (row.length > 1 || first > 0 || grid.cells.some((cell) => cell.top < top && cell.bottom >= top)) return false;
    if (last === columns - 1 && (isCaption(chunks) || boxOf(chunks).width > 0.5 * (xs[columns] - xs[0]))) return true;
    // A spreadsheet's grid lines run on under its title.
    return !!next &&
      (chunks[0].size > 1.15 * rows[rows.length >> 1][0].chunks[0].size ||
        columns > 2 && last < columns - 1 && next.length > 1 && next[0].first === 0 &&
          next[0].chunks[0].v - chunks.at(-1)!.v > 2.2 * chunks[0].size);
  };
  let first = 0, end = rows.length;
  while (first < end && isApart(rows[first], rows[first + 1])) first++;
  while (end > first && isApart(rows[end - 1], undefined)) end--;
  if (first === 0 && end === rows.length) return grid;
  const cells = rows.slice(first, end).flat(), top = cells[0]?.top ?? 0;
  const bottom = cells.reduce((most, cell) => Math.max(most, cell.bottom), 0);
  return {
    ...grid,
    ys: ys.slice(top, bottom + 2),
    cells: cells.map((c) => ({ ...c, top: c.top - top, bottom: c.bottom - top })),
  };
}
