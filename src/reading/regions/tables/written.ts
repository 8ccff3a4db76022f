// Tables whose cells wrap and are written one by one. Their rows come from the content, so they are looked for before
// any gutter can part their columns.
import { flatten, groupsOf } from "../../../base/lists.ts";
import type { Rect } from "../../../base/rect.ts";
import { sortBy } from "../../../base/sort.ts";
import { chunksIn, type WholeCell } from "../../blocks/grid/cells.ts";
import { chunksOf, isFigure, textOf, withSignsJoined } from "../../blocks/grid/chunks.ts";
import { gridOfCells } from "../../blocks/grid/grid.ts";
import { isBold } from "../../lines/look.ts";
import { endOf, inContentOrder, sharesRow, type Span, startOf, tokensOf } from "../../lines/spans.ts";
import { boxOf, type Evidence, holds } from "../region.ts";
import { hasRuleIn } from "../rules.ts";
import { areAligned } from "../side-by-side.ts";
import { growTables } from "./growth.ts";
import { areNear, gapBetween, PROSE_LINE, topOf } from "./rows.ts";
import { settle } from "./settle.ts";
import { hasShapes, judgeWritten } from "./verdict.ts";
import { jumpsUp, writtenRowsOf } from "./written-rows.ts";

const NEAR_SPANS = 20;
const LEAST_ROWS = 3;
const LEAST_COLUMNS = 3;
/** In words. */
const LONGEST_HEAD = 3;
/** The boxes of a form differ more in size than a table's cells. */
const MOST_SCALE = 1.5;

/** Gives the spans with each such table's replaced by its stand-ins. */
export function claimWrittenTables(spans: Span[], evidence: Evidence): Span[] {
  const { drawing, budget, claims, rightToLeft } = evidence;
  const written = inContentOrder(spans.filter((span) => !claims.has(span)));
  if (!mayHoldOne(written, rightToLeft)) return spans;
  const lines = groupsOf(inContentOrder(chunksOf(written, evidence)), (chunk, line) => follows(chunk, line.at(-1)!));
  const rows = writtenRowsOf(flatten(lines.map((line) => withSignsJoined(line, drawing.down))), rightToLeft);
  const hasWrappedCell = (row: readonly WholeCell[]) => jumpsUpIn(rightToLeft ? row.toReversed() : row, rightToLeft);
  if (!rows.some(hasWrappedCell)) return spans;
  growTables(rows, evidence, (first, end) => {
    const own = withHead(rows.slice(first, end), rows, evidence);
    if (
      own.filter((row) => row.length > 1).length < LEAST_ROWS ||
      !own.some(hasWrappedCell) || !hasOneSize(own) ||
      hasNotesBeside(own)
    ) {
      return false;
    }
    budget.spend(10 * (drawing.shapes.length + spans.length * own.length));
    const grid = gridOfCells(own, evidence), box = boxOf(chunksIn(grid.cells));
    const isTable = (grid.xs.length > LEAST_COLUMNS || isHeadedPair(own, evidence)) &&
      grid.cells.length === flatten(own).length &&
      !hasShapes(box, drawing) && isWhole(own, box, spans) && judgeWritten(grid, evidence) === "table";
    if (isTable) spans = settle("table", grid, spans, evidence);
    return isTable;
  });
  return spans;
}

/** Two columns of long texts may as well be a page's, unless they have a short head that is bold or ruled off. */
function isHeadedPair([head, first]: readonly WholeCell[][], { drawing }: Evidence): boolean {
  const isShort = ({ lines, tokens }: WholeCell) => lines.length === 1 && tokens.length <= LONGEST_HEAD;
  return head.length === 2 && head.every(isShort) && !head.some(isFigure) &&
    (head.every(isBold) && !first.every(isBold) ||
      hasRuleIn(drawing.across, head[0].v, topOf(first).top, head[0].u1, head[0].u1));
}

/** A template may write the head with the rest of the page's fixed text, long before or after the rows. */
function withHead(body: WholeCell[][], rows: readonly WholeCell[][], evidence: Evidence): WholeCell[][] {
  const [first] = body;
  evidence.budget.spend(rows.length);
  const head = first.some(isFigure) &&
    rows.find((row) =>
      row.length > 1 && gapBetween(row, first) > 0 && areNear(row, first, evidence) &&
      row.every((cell) => !isFigure(cell) && first.some((under) => areAligned(cell, under)))
    );
  return head && !body.includes(head) && 2 * head.length > first.length ? [head, ...body] : body;
}

/** Whether the content jumps up near where it also goes along a line, as it does from cell to cell. */
function mayHoldOne(written: readonly Span[], rightToLeft: boolean): boolean {
  const movesAlong = (span: Span, i: number, near: Span[]) =>
    i > 0 && startOf(span, rightToLeft) > endOf(near[i - 1], rightToLeft) && span.top < near[i - 1].v;
  return written.some((span, i) =>
    i > 0 && jumpsUp(written[i - 1], span, rightToLeft) &&
    written.slice(Math.max(0, i - NEAR_SPANS), i + NEAR_SPANS).filter(movesAlong).length > LEAST_ROWS
  );
}

const follows = (chunk: Span, before: Span): boolean => chunk.u0 > before.u0 && sharesRow(before, chunk);

function hasOneSize(rows: readonly WholeCell[][]): boolean {
  const sizes = sortBy(flatten(rows), ({ size }) => size);
  return sizes[sizes.length - 1].size <= MOST_SCALE * sizes[sizes.length >> 2].size;
}

/** A label that spans rows is short. A paragraph that does only stands beside them, as notes do beside totals. */
const hasNotesBeside = (rows: readonly WholeCell[][]): boolean =>
  rows.some(([first], i) =>
    (first.lines.length > 2 || first.u1 - first.u0 > PROSE_LINE * first.size) && i + 1 < rows.length &&
    topOf(rows[i + 1]).v < first.lines[first.lines.length - 1].v
  );

const jumpsUpIn = (row: readonly WholeCell[], rightToLeft: boolean): boolean =>
  row.some((cell, i) => i > 0 && jumpsUp(row[i - 1].lines.at(-1)!, cell, rightToLeft));

/** Whether no part of the table is written at another time: text among its cells, or a further column beside them. */
function isWhole(rows: readonly WholeCell[][], box: Rect, spans: readonly Span[]): boolean {
  const own = new Set(tokensOf(flatten(rows)));
  const others = spans.filter((span) =>
    span.v > box.y0 && span.top < box.y1 && !span.tokens.some((token) => own.has(token))
  );
  if (others.some((span) => holds(box, span) && /[\p{L}\p{N}]/u.test(textOf(span)))) return false;
  const goOn = rows.filter((row) => others.some(({ v }) => row.some((cell) => Math.abs(cell.v - v) < 0.1 * cell.size)));
  return 2 * goOn.length <= rows.length;
}
