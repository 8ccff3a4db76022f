// All that redaction takes from the reader: its search, and where a glyph stands.
import type { Matrix, Point } from "../../base/matrix.ts";
import type { PageCore } from "../../document/core/page-core.ts";
import { cellOf } from "../../reading/letters/boxes.ts";
import { Run } from "../../reading/letters/glyph-run.ts";
import { searchPage } from "../../reading/results/page-calls.ts";
import type { TextItem } from "../../scene/items.ts";
import type { Matcher } from "./matcher.ts";
import { Zone } from "./zone.ts";

/** A zone for each line of each match, as the page reads. */
export function zonesAsRead(page: PageCore, { queries, how }: Matcher, annotations: boolean): Zone[] {
  return queries.flatMap((query) => searchPage(page, query, { ...how, annotations }))
    .flatMap(({ quads, text }) => quads.map((quad) => Zone.ofQuad(quad, text)));
}

/** Each glyph's cell on the displayed page, from its top left clockwise. */
export function cellsOf(item: TextItem, toPage: Matrix): (readonly Point[])[] {
  const run = new Run(item, item.state.ctm.multiply(toPage), 0, item.glyphs.length);
  return item.glyphs.map((_, index) => cellOf(run, index));
}
