// Compares a page with its neighbours, to find what runs from page to page.
import { type PageCore, pageOf } from "../../document/core/page-core.ts";
import type { Paragraph } from "../blocks/paragraphs.ts";
import { readRuns } from "../letters/page-runs.ts";
import { readSpans } from "../lines/page-spans.ts";
import { type MarginLine, marginLinesOf, markRoles } from "./furniture.ts";
import { arrangeByColumns, arrangeByTags } from "./reading-order.ts";

/** Left and right pages often have different heads. */
const NEIGHBOURS = [-2, -1, 1, 2];
const LINE_BYTES = 400;

export function markRunningText(page: PageCore, paragraphs: Paragraph[]): void {
  const { doc, context } = page;
  const numbers = NEIGHBOURS.map((step) => page.number + step).filter((n) => n >= 1 && n <= doc.tree.count);
  const neighbours = numbers.flatMap((number) => {
    const key = `margins of page ${number}`;
    const lines = context.cache.get<MarginLine[]>(key) ?? context.onPage(number, () =>
      context.attempt("damaged-object", "The page", () =>
        readMargins(pageOf(doc, number)))) ??
      [];
    return context.cache.set(key, lines, LINE_BYTES * lines.length);
  });
  markRoles(paragraphs, page.geometry, neighbours);
}

function readMargins(page: PageCore): MarginLine[] {
  const options = { annotations: false };
  const { kept } = page.context;
  const source = readRuns(page, options, false), frames = readSpans(source, options);
  const arranging = { budget: page.context, expandLigatures: true };
  const paragraphs = source.tags
    ? arrangeByTags(frames, source.tags.placeOf, arranging)
    : arrangeByColumns(frames, arranging);
  const lines = marginLinesOf(paragraphs, page.geometry);
  page.context.kept = kept;
  return lines;
}
