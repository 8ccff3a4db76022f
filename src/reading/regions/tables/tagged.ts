// Tables that the structure tree names. Tags say which words make a cell and which cells a row. Columns come from
// the page, since writers leave empty cells out of the tree.
import { flatten, groupsOf } from "../../../base/lists.ts";
import { sortBy } from "../../../base/sort.ts";
import { type Cell, chunksIn, type Grid, Places } from "../../blocks/grid/cells.ts";
import { chunksOf, isFigure } from "../../blocks/grid/chunks.ts";
import { gridOf, place } from "../../blocks/grid/grid.ts";
import { separatorsOf } from "../../blocks/grid/separators.ts";
import type { TaggedCell } from "../../letters/tags.ts";
import { rowsOf, Span } from "../../lines/spans.ts";
import { boxOf, claim, type Evidence, gridRegion, holds } from "../region.ts";
import { endsInColon } from "../side-by-side.ts";
import { judgeTagged } from "./verdict.ts";

/** In ems: how far above a table its repeated head, which writers leave untagged, may stand. */
const HEAD_GAP = 1.6;
const MOST_HEAD_LINES = 4;

interface Filled {
  readonly tag: TaggedCell;
  readonly chunks: Span[];
  /** As wide as all of them. */
  readonly whole: Span;
}

/** Gives the spans with each tagged table's replaced by its stand-ins. */
export function claimTaggedTables(spans: Span[], evidence: Evidence): Span[] {
  const tables = new Map<object, Span[]>(), { tagOf, budget } = evidence;
  for (const span of spans) {
    const table = tagOf(span)?.cell?.table;
    if (table && !tables.get(table)?.push(span)) tables.set(table, [span]);
  }
  for (const tagged of [...tables.values()].flatMap((own) => partsOf(own, evidence))) {
    if (!tagged.length) continue;
    budget.spend(20 * spans.length);
    const box = boxOf(tagged),
      own = new Set(tagged),
      strays = spans.filter((span) => !own.has(span) && holds(box, span));
    // A table that holds headings, or other tables, lays out the page.
    if (strays.some(tagOf) || tagged.some((span) => /^H\d?$/.test(tagOf(span)!.type))) continue;
    const cells = cellsOf(tagged, evidence), hasHeadCells = cells.some(({ tag }) => tag.head);
    const untagged = [...strays, ...hasHeadCells ? [] : repeatedHead(tagged, spans, evidence)],
      all = [...tagged, ...untagged];
    const grid = (untagged.length ? undefined : taggedGrid(cells, evidence)) ??
      gridOf(chunksOf(all, evidence), boxOf(all), false, evidence);
    const kind = grid.cells.length ? judgeTagged(grid, evidence, hasHeadCells) : undefined;
    if (!kind) continue;
    for (const span of untagged) own.add(span);
    spans = [...spans.filter((span) => !own.has(span)), ...claim(gridRegion(kind, grid, all), evidence)];
  }
  return spans;
}

/** A spreadsheet is tagged as one table, whatever it holds. */
function partsOf(spans: readonly Span[], evidence: Evidence): Span[][] {
  const { tagOf } = evidence, cellOf = (span: Span) => tagOf(span)!.cell!;
  const rows = groupsOf(
    sortBy(spans.slice(), (span) => tagOf(span)!.rank),
    (span, [first]) => cellOf(span).row === cellOf(first).row,
  );
  const head = headUnderLabels(rows, cellOf);
  return (head > 0 ? [rows.slice(0, head), rows.slice(head)] : [rows]).map((own) => withoutTitles(own, evidence));
}

/** Titles and notes are in rows of one cell. */
function withoutTitles(rows: readonly Span[][], { tagOf }: Evidence): Span[] {
  const cellOf = (span: Span) => tagOf(span)!.cell!, { x0, width } = boxOf(flatten(rows));
  const isLone = (row: Span[]) =>
    row.every((span) =>
      span.tokens.every((token) => (tagOf(new Span(token))?.cell ?? cellOf(span)) === cellOf(row[0]))
    );
  const isSpanningHead = ([span]: Span[]) =>
    cellOf(span).head && cellOf(span).columnSpan > 1 && span.u0 > x0 + span.size;
  const first = rows.findIndex((row) => !isLone(row) || isSpanningHead(row)),
    last = rows.findLastIndex((row) => !isLone(row) || boxOf(row).width < width / 2);
  return first < 0 ? [] : flatten(rows.slice(first, last + 1));
}

/** In an invoice made in a spreadsheet, the head of the items: a full row of words, under labels and over figures. */
function headUnderLabels(rows: readonly Span[][], cellOf: (span: Span) => TaggedCell): number {
  const counts = rows.map((row) => new Set(row.map(cellOf)).size),
    head = counts.indexOf(counts.reduce((a, b) => Math.max(a, b)));
  const isOverFigures = head + 1 < rows.length && rows[head + 1].filter(isFigure).length > 1;
  return isOverFigures && !rows[head].some(isFigure) && flatten(rows.slice(0, head)).filter(endsInColon).length > 1
    ? head
    : -1;
}

/** In the order of the tree. One span may run through two narrow cells. */
function cellsOf(spans: readonly Span[], { tagOf }: Evidence): Filled[] {
  const pieces = spans.map(({ tokens }) => {
    const tags = new Map(tokens.map((token) => [token, tagOf(new Span(token))?.cell]));
    return groupsOf(tokens, (token, [first]) => (tags.get(token) ?? tags.get(first)) === tags.get(first)).map(Span.of);
  });
  const cells = new Map<TaggedCell, Span[]>();
  let tag: TaggedCell | undefined;
  for (const piece of sortBy(flatten(pieces), (piece) => tagOf(piece)?.rank ?? Infinity)) {
    tag = tagOf(piece)?.cell ?? tag;
    if (tag && !cells.get(tag)?.push(piece)) cells.set(tag, [piece]);
  }
  return [...cells].map(([tag, chunks]) => ({ tag, chunks, whole: Span.joining(chunks) }));
}

function repeatedHead(table: readonly Span[], spans: readonly Span[], { tagOf, claims }: Evidence): Span[] {
  const { x0, x1, y0 } = boxOf(table), head: Span[][] = [];
  const above = rowsOf(spans.filter((span) => span.v < y0 && span.u1 > x0 && span.u0 < x1)).reverse();
  for (const row of above.slice(0, MOST_HEAD_LINES)) {
    const below = head.length ? head[head.length - 1][0].top : y0;
    if (
      row.some((span) => tagOf(span) || claims.has(span)) ||
      below - row[0].bottom > (head.length ? 0.6 : 1) * HEAD_GAP * row[0].size
    ) break;
    head.push(row);
  }
  return head.some((row) => row.length > 1) ? head.flat() : [];
}

/** Undefined if the page contradicts the tags. */
function taggedGrid(filled: readonly Filled[], { budget }: Evidence): Grid | undefined {
  const rows = groupsOf(filled, (cell, [first]) => cell.tag.row === first.tag.row).map((row) =>
    sortBy(row, ({ whole }) => whole.u0)
  );
  const single = rows.map((row) => row.filter(({ tag }) => tag.columnSpan === 1).map(({ whole }) => whole));
  const separators = separatorsOf(single, [], () => 1, budget), box = boxOf(chunksIn(filled));
  const tops = rows.map((row) => boxOf(chunksIn(row)).y0);
  if (tops.some((top, i) => i > 0 && top < tops[i - 1])) return undefined;
  budget.check("objects", (separators.length + 2) * (rows.length + 1), "A table");
  const cells = rows.map((row, top) =>
    row.map(({ chunks, whole }): Cell => {
      const { first, last } = place(whole, separators);
      return { top, bottom: top, first, last, chunks };
    })
  );
  if (cells.some((row) => row.some((cell, i) => i > 0 && cell.first <= row[i - 1].last))) return undefined;
  const body = rows.findIndex((row) =>
    !row.every(({ tag }) => tag.head) && row.some(({ tag }, i) => i > 0 && !tag.head || row.length === 1)
  );
  const grid = {
    xs: [box.x0, ...separators, box.x1],
    ys: [...tops, box.y1],
    cells: flatten(cells),
    headLines: 0,
    taggedHead: Math.max(body, 0) || undefined,
  };
  const places = new Places(grid), tags = flatten(rows).map(({ tag }) => tag);
  grid.cells.forEach((cell, i) =>
    places.heighten(cell, cell.top, Math.min(cell.top + tags[i].rowSpan, rows.length) - 1)
  );
  grid.cells.forEach((cell, i) => {
    // The tree does not say where a cell starts, so it takes the first free place that it fits in.
    const width = Math.min(tags[i].columnSpan, separators.length + 1), { first: own, last } = cell;
    for (let first = Math.max(0, last - width + 1); width > last - own + 1 && first <= own; first++) {
      if (
        (first > 0 || own === 0 || width > separators.length) && first + width <= separators.length + 1 &&
        places.widen(cell, first, first + width - 1)
      ) break;
    }
  });
  return grid;
}
