// Rules that are typed with dashes and bars, as a line printer's statements have them.
import { isTypedBar, isTypedRule, LEAST_TYPED_RULE } from "../blocks/grid/chunks.ts";
import { isTyped } from "../lines/look.ts";
import type { Span } from "../lines/spans.ts";
import type { Drawing } from "./drawing.ts";
import { middleOf } from "./region.ts";
import { mergeRules, type Rule } from "./rules.ts";

/** In ems: how far a bar reaches toward the lines above and below, and how long bars must be together to be a rule. */
const BAR_REACH = 1.4;
const LEAST_BARS = 4.5;
const MOST_BARS = 20_000;
/** A bar, or a place in a rule where one meets it. */
const UPRIGHT = /[^=\u2500\u2501\u2550-]/g;

/** A drawing with the rules added that `spans` spell out. Their characters stay text. */
export function withTypedRules(drawing: Drawing, spans: readonly Span[]): Drawing {
  const across: Rule[] = [], bars: Rule[] = [];
  let em = 0;
  for (const span of spans) {
    if (!isTyped(span.tokens[0])) continue;
    const y = middleOf(span), reach = BAR_REACH * span.size;
    for (const token of span.tokens) {
      const { u0, u1, size, text } = token, isRule = text.length >= LEAST_TYPED_RULE && isTypedRule(token);
      if (!isRule && !isTypedBar(token) || bars.length + text.length > MOST_BARS) continue;
      if (isRule) across.push({ at: y, from: u0, to: u1 });
      for (const { index } of text.matchAll(UPRIGHT)) {
        bars.push({ at: u0 + (index + 0.5) * (u1 - u0) / text.length, from: y - reach, to: y + reach });
      }
      em = Math.max(em, size);
    }
  }
  if (!across.length) return drawing;
  const down = mergeRules(bars).filter(({ from, to }) => to - from > LEAST_BARS * em);
  return {
    ...drawing,
    across: mergeRules([...drawing.across, ...across]),
    down: mergeRules([...drawing.down, ...down]),
  };
}
