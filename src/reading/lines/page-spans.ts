// The stage that makes words and spans of a page's runs.
import type { Budget } from "../../base/limits.ts";
import { withoutEchoes } from "../letters/collect.ts";
import { unrollCurves } from "../letters/curves.ts";
import type { PageRuns } from "../letters/page-runs.ts";
import { findUprightColumns } from "../letters/upright-columns.ts";
import type { TextOptions } from "../options.ts";
import { spell } from "./clusters.ts";
import { chainTokens, joinSpans, settle } from "./joining.ts";
import { hasRightToLeft, type Spelling } from "./line.ts";
import { markScripts } from "./scripts.ts";
import { byFrame, type Span } from "./spans.ts";
import type { Token } from "./token.ts";
import { findTracking } from "./tracking.ts";
import { tokenize } from "./words.ts";

const SPAN_WORK = 6000;
/** For each letter that is spelled out and may be reordered. */
const COMPLEX_WORK = 1500;
/** A page of tables has few spaces, and one whose writer sets none has hardly any. */
const SPACED_SHARE = 0.1;
/** Under a half, since Latin words are more common in Arabic and Hebrew than the other way round. */
const RIGHT_TO_LEFT_SHARE = 0.4;

/** What every later stage needs beside the spans. */
export interface Arranging extends Spelling {
  readonly budget: Budget;
  /** Whether the page's spaces are glyphs, so that a gap without one is something else. */
  readonly writesSpaces: boolean;
}

export interface PageSpans extends Arranging {
  /** The spans of each frame, the frame with most text first. */
  readonly frames: Span[][];
}

/** Layout changes spans, so each call makes its own. */
export function readSpans({ page: { context }, runs }: PageRuns, options: TextOptions): PageSpans {
  const { removeDuplicates = true, expandLigatures = true } = options;
  const kept = removeDuplicates ? withoutEchoes(runs) : runs;
  findUprightColumns(kept);
  unrollCurves(kept);
  findTracking(kept);
  const { tokens, letters, characters, unknown } = tokenize(kept, expandLigatures);
  // One letter can stand for a long text.
  context.keep(4 * characters);
  if (unknown) {
    context.warn(
      "no-unicode",
      `${unknown} of ${letters} letters have no Unicode value in their fonts, and read as U+FFFD`,
    );
  }
  const frames = byFrame(chainTokens(tokens))
    .map((chains) => joinSpans(chains).filter((span) => finish(span, removeDuplicates, expandLigatures)))
    .filter((spans) => spans.length);
  for (const spans of frames) context.spend(spans.length * SPAN_WORK);
  let blanks = 0;
  for (const token of tokens) {
    if (token.blankAfter) blanks++;
    if (token.complex) context.spend(token.count * COMPLEX_WORK);
  }
  return {
    frames,
    writesSpaces: blanks > SPACED_SHARE * tokens.length,
    budget: context,
    expandLigatures,
    rightToLeft: mostlyRightToLeft(tokens),
  };
}

/** Gives a span's tokens their final text, and says whether it has any. */
function finish(span: Span, removeDuplicates: boolean, expandLigatures: boolean): boolean {
  settle(span, removeDuplicates);
  let empty = false, varied = false;
  for (const token of span.tokens) {
    if (token.complex) token.text = spell(token, expandLigatures).map(({ text }) => text).join("");
    empty ||= !token.text;
    varied ||= token.size !== span.size || token.run.script !== undefined;
  }
  if (empty) span.tokens = span.tokens.filter(({ text }) => text);
  if (varied) markScripts(span.tokens);
  return span.tokens.length > 0;
}

function mostlyRightToLeft(tokens: readonly Token[]): boolean {
  let count = 0;
  for (const token of tokens) if (token.complex && hasRightToLeft(token)) count++;
  return count > 0 && count > RIGHT_TO_LEFT_SHARE * tokens.filter(({ text }) => /\p{L}/u.test(text)).length;
}
