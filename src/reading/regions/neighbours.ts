// Compares a page with its neighbours, to find what runs from page to page.
import { type PageCore, pageOf } from "../../document/core/page-core.ts";
import { readRuns } from "../letters/page-runs.ts";
import { readSpans } from "../lines/page-spans.ts";
import type { Span } from "../lines/spans.ts";
import type { BlockRole } from "../types.ts";
import { findFurniture, type MarginText, marginTextsOf } from "./furniture.ts";

/** Left and right pages often have different heads. */
const NEIGHBOURS = [-2, -1, 1, 2];
const KEPT_PAGES = 16;
const TEXT_BYTES = 400;

const keyOf = (number: number) => `margins of page ${number}`;

/** Saves a page's neighbours from reading it again. */
export function rememberMargins(page: PageCore, spans: readonly Span[]): MarginText[] {
  const texts = marginTextsOf(spans, page);
  // A walk through a long document would fill the cache with what it has passed.
  page.context.cache.delete(keyOf(page.number - KEPT_PAGES));
  return page.context.cache.set(keyOf(page.number), texts, TEXT_BYTES * texts.length);
}

export function furnitureOf(page: PageCore, spans: readonly Span[]): Map<number, BlockRole> {
  const { doc, context } = page;
  const numbers = NEIGHBOURS.map((step) => page.number + step).filter((n) => n >= 1 && n <= doc.tree.count);
  const neighbours = numbers.flatMap((number) =>
    context.cache.get<MarginText[]>(keyOf(number)) ??
      context.onPage(number, () =>
        context.attempt("damaged-object", "The page", () => readMargins(pageOf(doc, number)))) ??
      []
  );
  return findFurniture(spans, page, neighbours);
}

function readMargins(page: PageCore): MarginText[] {
  const options = { annotations: false }, { kept } = page.context;
  const texts = rememberMargins(page, readSpans(readRuns(page, options, false), options).frames.flat());
  page.context.kept = kept;
  return texts;
}
