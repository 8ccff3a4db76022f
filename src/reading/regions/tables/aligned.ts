// Tables that only alignment shows.
import { flatten, groupsOf } from "../../../base/lists.ts";
import { chunkRows, chunksOf } from "../../blocks/grid/chunks.ts";
import { gridOf } from "../../blocks/grid/grid.ts";
import { fromLeft, type Span } from "../../lines/spans.ts";
import { boxOf, type Evidence } from "../region.ts";
import { growTables } from "./growth.ts";
import type { Row } from "./rows.ts";
import { settle } from "./settle.ts";
import { hasShapes, judgeAligned } from "./verdict.ts";

const HALF_LINE = 0.8;

/** Gives the spans of one column of the page with each table's replaced by its stand-ins. */
export function claimAlignedTables(spans: Span[], evidence: Evidence): Span[] {
  const { drawing, budget, claims } = evidence;
  const rows = withCentredCells(chunkRows(chunksOf(spans, evidence), drawing.down, claims));
  growTables(rows, evidence, (first, end) => {
    const chunks = flatten(rows.slice(first, end)), box = boxOf(chunks);
    budget.spend(10 * (drawing.shapes.length + spans.length));
    const grid = hasShapes(box, drawing) ? undefined : gridOf(chunks, box, false, evidence);
    const kind = grid && judgeAligned(grid, evidence);
    if (kind) spans = settle(kind, grid, spans, evidence);
    return !!kind;
  });
  return spans;
}

/** A cell of one line that is centred beside one of two lines stands half a line lower, and is in the same row. */
function withCentredCells(rows: readonly Row[]): Row[] {
  const isBeside = (row: Row, above: Row) =>
    row[0].v - above[0].v < HALF_LINE * row[0].size && Math.abs(row[0].size - above[0].size) < 1 &&
    row.length * above.length < 400 &&
    row.every(({ u0, u1 }) => above.every((other) => other.u0 > u1 || other.u1 < u0));
  return groupsOf(rows, (row, own) => own.length === 1 && isBeside(row, own[0])).map((own) =>
    own.length > 1 ? fromLeft(flatten(own)) : own[0]
  );
}
