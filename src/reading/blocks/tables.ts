// From a grid to a table's cells, and to the lines in which plain text gives it.
import { countUpTo, flatten } from "../../base/lists.ts";
import { Matrix } from "../../base/matrix.ts";
import { Rect } from "../../base/rect.ts";
import { type Line, linesOf, type Spelling } from "../lines/line.ts";
import { sharesRow, Span, tokenCount, tokensOf } from "../lines/spans.ts";
import type { Token } from "../lines/token.ts";
import { middleOf, type Region } from "../regions/region.ts";
import { type Block, blockOf, type PageCell } from "./block.ts";
import { chunksIn, type Grid, Places } from "./grid/cells.ts";
import { headRowsOf } from "./grid/heads.ts";

export function tableBlock(region: Region, spelling: Spelling): Block {
  const grid = compact(region.grid!), { xs, ys } = grid, toPage = Matrix.identity.rotate(region.rows[0][0].frame);
  const places = new Places(grid), cells: PageCell[] = [], leaders = leadersOf(region, grid), lines: Line[] = [];
  for (let row = 0; row < ys.length - 1; row++) {
    const own: Line[][] = [];
    for (let column = 0; column < xs.length - 1; column++) {
      const { top = row, first = column, bottom = row, last = column, chunks = [] } = places.at(row, column) ?? {};
      if (top !== row || first !== column) continue;
      const bbox = new Rect(xs[first], ys[top], xs[last + 1], ys[bottom + 1]).transform(toPage);
      own.push(linesOf([...chunks], spelling));
      cells.push({
        row,
        column,
        rowSpan: bottom - top + 1,
        columnSpan: last - first + 1,
        bbox,
        lines: own[own.length - 1],
      });
    }
    for (const line of linesOfRow(flatten(spelling.rightToLeft ? own.reverse() : own), leaders.get(row) ?? [])) {
      lines.push(line);
    }
  }
  const block = blockOf(region.kind, lines), bbox = new Rect(xs[0], ys[0], xs.at(-1)!, ys.at(-1)!).transform(toPage);
  block.table = { bbox, rowCount: ys.length - 1, columnCount: xs.length - 1, headRows: headRowsOf(grid), cells };
  return block;
}

/** The lines of a head were rows until they were joined. A border at which no cell starts is none. */
function compact(grid: Grid): Grid {
  const starts = new Set(grid.cells.map(({ top }) => top)).add(0).add(grid.ys.length - 1);
  if (starts.size === grid.ys.length) return grid;
  let count = -1;
  const rowOf = grid.ys.map((_, row) => starts.has(row) ? ++count : count);
  const cells = grid.cells.map((cell) => ({ ...cell, top: rowOf[cell.top], bottom: rowOf[cell.bottom] }));
  return { ...grid, ys: grid.ys.filter((_, row) => starts.has(row)), cells };
}

/** By row, the dots and dashes that lead the eye. They are in no cell, and are still text of the page. */
function leadersOf({ rows }: Region, { cells, ys }: Grid): Map<number, Token[]> {
  const spans = flatten(rows), chunks = chunksIn(cells), leaders = new Map<number, Token[]>();
  if (tokenCount(spans) === tokenCount(chunks)) return leaders;
  const inCells = new Set(tokensOf(chunks));
  for (const span of spans) {
    const row = Math.min(Math.max(countUpTo(ys, middleOf(span)) - 1, 0), ys.length - 2);
    for (const token of span.tokens) {
      if (!inCells.has(token) && !leaders.get(row)?.push(token)) leaders.set(row, [token]);
    }
  }
  return leaders;
}

/** Cell by cell, so that a wrapped cell stays whole. Cells that follow one another on a baseline share a line. */
function linesOfRow(cellLines: readonly Line[], leaders: readonly Token[]): Line[] {
  const rows: Token[][] = [];
  let passed = 0;
  cellLines.forEach((line, i) => {
    if (!i || !sharesRow(cellLines[i - 1], line)) rows.push([]);
    const tokens = rows[rows.length - 1];
    while (tokens.length && passed < leaders.length && leaders[passed].u0 < line.u0) tokens.push(leaders[passed++]);
    for (const token of line.tokens) tokens.push(token);
    tokens[tokens.length - 1].spaceAfter = true;
  });
  if (passed < leaders.length) rows.push(leaders.slice(passed));
  for (const leader of leaders) leader.spaceAfter = true;
  for (const tokens of rows) tokens[tokens.length - 1].spaceAfter = false;
  return rows.map(Span.of);
}
