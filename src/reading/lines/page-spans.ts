// A page's words, in spans.
import { withoutEchoes } from "../letters/collect.ts";
import { unrollCurves } from "../letters/curves.ts";
import type { PageRuns } from "../letters/page-runs.ts";
import type { TextOptions } from "../options.ts";
import { spansOf } from "../regions/reading-order.ts";
import type { Span } from "./spans.ts";
import { tokenize } from "./words.ts";

const SPAN_WORK = 6000;

/** The spans of each frame. Layout changes them, so each call makes its own. */
export function readSpans({ page: { context }, runs }: PageRuns, options: TextOptions): Span[][] {
  const { removeDuplicates = true } = options, kept = removeDuplicates ? withoutEchoes(runs) : runs;
  unrollCurves(kept);
  const { tokens, letters, characters, unknown } = tokenize(kept, options.expandLigatures ?? true);
  // One letter can stand for a long text.
  context.keep(4 * characters);
  if (unknown) {
    context.warn(
      "no-unicode",
      `${unknown} of ${letters} letters have no Unicode value in their fonts, and read as U+FFFD`,
    );
  }
  const frames = spansOf(tokens, removeDuplicates);
  for (const spans of frames) context.spend(spans.length * SPAN_WORK);
  return frames;
}
