// Tables inside a lattice of rules.
import type { Rect } from "../../../base/rect.ts";
import { type Cell, cellRows, type Grid } from "../../blocks/grid/cells.ts";
import { chunksOf, isCaption, textOf } from "../../blocks/grid/chunks.ts";
import { gridOf, place } from "../../blocks/grid/grid.ts";
import { hasHead, headRowsOf } from "../../blocks/grid/heads.ts";
import { rowsOf, type Span } from "../../lines/spans.ts";
import { boxesOf, claimForm, holdsFields } from "../forms.ts";
import { latticesOf, stripsOf } from "../lattices.ts";
import { boxOf, type Evidence, holds } from "../region.ts";
import { settle } from "./settle.ts";
import { hasShapes, judgeLattice, type Verdict } from "./verdict.ts";

/** A grid of this many columns is no table if more than this share of its cells span some. */
const LEAST_PATCHED_COLUMNS = 5;
const MOST_SPANNING = 0.55;
/** Nor if more than this share start with a label. */
const MOST_LABELLED = 0.4;
/** In ems. */
const HEAD_REACH = 1.3;
const FAR_HEAD_REACH = 4;

/** Gives the spans with each ruled table's or form's replaced by its stand-ins. */
export function claimRuledTables(spans: Span[], evidence: Evidence): Span[] {
  const { drawing, budget, claims } = evidence;
  const claimTable = (box: Rect, divided: boolean = true): Verdict | "form" => {
    const found = tableIn(box, divided, spans, evidence);
    if (found && found.kind !== "form") spans = settle(found.kind, found.grid, spans, evidence);
    return found?.kind;
  };
  for (const { box, divided } of latticesOf(drawing, budget)) {
    budget.spend(spans.length);
    // Graph paper and the grid of a chart hold nothing to cut apart.
    const hasParts = divided && spans.filter((span) => holds(box, span)).length > 1;
    const isMixed = hasParts && stripsOf(box, drawing, budget).length > 1;
    if (!isMixed && claimTable(box, divided) !== "form" || hasShapes(box, drawing)) continue;
    const isTable = (part: Rect) => part !== box && (claimTable(part) ?? "form") !== "form";
    const boxes = boxesOf(box, spans.filter((span) => holds(box, span) && !claims.has(span)), isTable, evidence);
    spans = claimForm(boxes, spans, evidence);
  }
  return spans;
}

/** A lattice is a form if it holds other tables, or if its rows have few borders in common. */
function tableIn(
  box: Rect,
  divided: boolean,
  spans: readonly Span[],
  evidence: Evidence,
): { kind: "table" | "fields"; grid: Grid } | { kind: "form" } | undefined {
  const { drawing, budget, claims } = evidence;
  budget.spend(10 * (spans.length + drawing.shapes.length));
  const inside = spans.filter((span) => holds(box, span));
  if (!divided && rowsOf(inside).length < inside.length || hasShapes(box, drawing)) return undefined;
  const chunks = chunksOf(inside, evidence);
  if (chunks.length < 3) return undefined;
  if (holdsFields(box, inside, evidence)) return { kind: "form" };
  let grid = trim(gridOf(chunks, box, true, evidence));
  if (!grid.cells.length || isBodyOnly(grid, spans, evidence)) return undefined;
  const head = openHead(grid, spans, evidence);
  if (head.length) {
    // A line that was trimmed off may come back as the head.
    const all = [...new Set([...head, ...inside])];
    grid = trim(gridOf(chunksOf(all, evidence), box.union(boxOf(head).expand(0, 1)), true, evidence));
  }
  const kind = grid.cells.length ? judgeLattice(grid, evidence) : undefined;
  // A small table in one cell of a wide one becomes that cell's text.
  const isWide = kind === "table" && grid.xs.length > LEAST_PATCHED_COLUMNS && hasHead(grid);
  const isForm = kind && isPatchwork(grid) || kind === "table" && hasLabelsInCells(grid) ||
    !isWide && inside.some((span) => claims.has(span));
  return isForm ? { kind: "form" } : kind && { kind, grid };
}

/** In a table, a label is a head. In a form, it starts the box that holds its value. */
function hasLabelsInCells({ cells }: Grid): boolean {
  const labelled = cells.filter(({ chunks }) => /[\p{L})）] ?[:：](?![/\d])/u.test(textOf(chunks[0])));
  return labelled.length > MOST_LABELLED * cells.length && cells.some(({ first, last }) => last > first);
}

const isPatchwork = ({ xs, cells }: Grid): boolean =>
  xs.length > LEAST_PATCHED_COLUMNS &&
  cells.filter(({ first, last }) => last > first).length > MOST_SPANNING * cells.length;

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
    if (
      row.length > 1 || first > 0 || grid.cells.some((cell) => cell !== row[0] && cell.top <= top && cell.bottom >= top)
    ) return false;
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
