// What the regions stage yields: the areas of a page, each of one kind.
import { flatten } from "../../base/lists.ts";
import { Rect } from "../../base/rect.ts";
import type { Grid } from "../blocks/grid/cells.ts";
import type { TagPlace } from "../letters/tags.ts";
import type { Arranging } from "../lines/page-spans.ts";
import { rowsOf, Span } from "../lines/spans.ts";
import type { Drawing } from "./drawing.ts";

/** `fields` are labels with their values. */
export type RegionKind = "prose" | "table" | "fields" | "figure" | "watermark";

export interface Region {
  readonly kind: RegionKind;
  /** Its text, a row at a time in reading order, each row from the left. */
  readonly rows: Span[][];
  /** For a table or fields. */
  readonly grid?: Grid;
  /** For a figure, in the frame of the page's text. */
  readonly box?: Rect;
  /** For a form, the text of each box. These become regions of their own. */
  readonly parts?: Span[][];
  /** Set on the first region in such a box, which seldom goes on from another. */
  readonly opensBox?: boolean;
  /** For prose that is one element of the structure tree. */
  readonly tag?: TagPlace;
}

/** What is known of one frame of a page while its regions are found. */
export interface Evidence extends Arranging {
  readonly drawing: Drawing;
  /** The size of most of its text. */
  readonly body: number;
  readonly tagOf: (span: Span) => TagPlace | undefined;
  /** The regions that are settled, by the spans that hold their place among the rest. */
  readonly claims: Map<Span, Region>;
}

export function boxOf(spans: readonly Span[]): Rect {
  let x0 = Infinity, y0 = Infinity, x1 = -Infinity, y1 = -Infinity;
  for (const span of spans) {
    x0 = Math.min(x0, span.u0);
    x1 = Math.max(x1, span.u1);
    y0 = Math.min(y0, span.top);
    y1 = Math.max(y1, span.bottom);
  }
  return new Rect(x0, y0, x1, y1);
}

export const middleOf = ({ v, size }: Span): number => v - 0.3 * size;

export function holds({ x0, y0, x1, y1 }: Rect, span: Span): boolean {
  const x = (span.u0 + span.u1) / 2, y = middleOf(span);
  return x > x0 && x < x1 && y > y0 && y < y1;
}

export const gridRegion = (kind: "table" | "fields", grid: Grid, spans: Span[]): Region => ({
  kind,
  rows: rowsOf(spans),
  grid,
});

/** Settles a region, and gives the spans that stand in for it: one for each row, so wide that no gutter passes through. */
export function claim(region: Region, { claims }: Evidence): Span[] {
  const { x0, x1 } = boxOf(flatten(region.rows));
  return region.rows.map((row) => {
    const standIn = Span.joining(row);
    standIn.u0 = x0;
    standIn.u1 = x1;
    claims.set(standIn, region);
    return standIn;
  });
}

/** Whether `own` has some of a settled region's stand-ins and not all. To claim those would give their words twice. */
export function cutsRegion(own: ReadonlySet<Span>, spans: readonly Span[], { claims }: Evidence): boolean {
  if (!claims.size) return false;
  const regions = new Set([...own].map((span) => claims.get(span)));
  return spans.some((span) => claims.has(span) && !own.has(span) && regions.has(claims.get(span)));
}
