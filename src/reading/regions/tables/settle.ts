// Hands a grid the spans that its cells were made of, so that no word is in a table and also outside it.
import { once } from "../../../base/lazy.ts";
import { Rect } from "../../../base/rect.ts";
import { chunksIn, type Grid } from "../../blocks/grid/cells.ts";
import { chunksOf } from "../../blocks/grid/chunks.ts";
import { gridOf } from "../../blocks/grid/grid.ts";
import { type Span, tokenCount, tokensOf } from "../../lines/spans.ts";
import { boxOf, claim, cutsRegion, type Evidence, gridRegion } from "../region.ts";

/** Gives `spans` with the grid's replaced by its stand-ins. */
export function settle(kind: "table" | "fields", grid: Grid, spans: Span[], evidence: Evidence): Span[] {
  const { xs, ys, cells } = grid, chunks = chunksIn(cells);
  const own = new Set(spans.filter(isAmong(chunks, new Rect(xs[0], ys[0], xs.at(-1)!, ys.at(-1)!), evidence)));
  if (!own.size || cutsRegion(own, spans, evidence)) return spans;
  // A span of which only a part is in the grid goes into it whole, and one that only touches a cell stays out.
  const all = chunksOf([...own], evidence);
  if (tokenCount(all) !== tokenCount(chunks)) grid = gridOf(all, boxOf(all), false, evidence);
  return [...spans.filter((span) => !own.has(span)), ...claim(gridRegion(kind, grid, [...own]), evidence)];
}

/** A span is a table's if it is one of its chunks, if they were cut from it or joined it, or if it is a leader among them. */
function isAmong(chunks: readonly Span[], box: Rect, evidence: Evidence): (span: Span) => boolean {
  const whole = new Set(chunks), tokens = once(() => new Set(tokensOf(chunks)));
  const { x0, y0, x1, y1 } = box.union(boxOf(chunks));
  return (span) =>
    whole.has(span) || span.bottom > y0 && span.top < y1 && span.u1 > x0 && span.u0 < x1 &&
      (span.tokens.some((token) => tokens().has(token)) || !chunksOf([span], evidence).length);
}
