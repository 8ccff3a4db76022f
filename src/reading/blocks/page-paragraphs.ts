// A page's paragraphs, as the options ask for them.
import { invalidArgument } from "../../base/errors.ts";
import { lazy } from "../../base/lazy.ts";
import type { PageRuns } from "../letters/page-runs.ts";
import { type PageSpans, readSpans } from "../lines/page-spans.ts";
import { byFrame } from "../lines/spans.ts";
import type { TextOptions } from "../options.ts";
import { takeOverlays } from "../regions/overlays.ts";
import { arrangeByColumns, arrangeByContent, arrangeByTags } from "../regions/reading-order.ts";
import type { Paragraph } from "./paragraphs.ts";

const segmenters = lazy(() => import("../regions/segmenters.ts"));
const neighbours = lazy(() => import("../regions/neighbours.ts"));
const wordBreaks = lazy(() => import("../results/word-breaks.ts"));

const CHOICES = { order: ["reading", "content", "layout"], segmenter: ["auto", "columns", "xy-cut", "docstrum"] };

/** The paragraphs in the order asked for. `markRoles` looks at the pages around for headers and footers. */
export function readParagraphs(
  source: PageRuns,
  options: TextOptions,
  markRoles: boolean = false,
  spans: PageSpans = readSpans(source, options),
): Paragraph[] {
  const { order = "reading", segmenter = "auto", expandLigatures = true, removeHeadersAndFooters } = options;
  checkChoice("order", order);
  if (typeof segmenter !== "function") checkChoice("segmenter", segmenter);
  const { page, tags } = source, arranging = spans, frames = [...spans.frames];
  const overlays = takeOverlays(frames, page.context);
  let paragraphs = order === "content"
    ? arrangeByContent(frames, arranging)
    : segmenter === "auto" && tags
    ? arrangeByTags(frames, tags.placeOf, arranging)
    : segmenter === "auto" || segmenter === "columns"
    ? arrangeByColumns(frames, arranging)
    : segmenters().arrangeWith(segmenter, frames, arranging);
  arrangeByColumns(byFrame(overlays), arranging, paragraphs);
  if (markRoles || removeHeadersAndFooters) {
    const roles = neighbours().furnitureOf(page, frames.flat());
    for (const each of paragraphs) {
      const own = each.lines.flatMap(({ tokens }) => tokens).map((token) => roles.get(token));
      if (own.every((role) => role)) each.role = own[0]!;
    }
  }
  if (removeHeadersAndFooters) paragraphs = paragraphs.filter(({ role }) => role === "body");
  if (options.dehyphenate && order !== "layout") paragraphs = wordBreaks().dehyphenate(paragraphs, page.context);
  if (options.breakAtPunctuation) wordBreaks().breakAtPunctuation(paragraphs, expandLigatures);
  return paragraphs;
}

function checkChoice(name: keyof typeof CHOICES, value: string): void {
  if (CHOICES[name].includes(value)) return;
  throw invalidArgument(`\`${name}\` must be one of ${CHOICES[name].join(", ")}, not ${JSON.stringify(value)}`);
}
