// Some writers raise a mark with the font's own small figures, at the size and on the baseline of the text around.
// Only the outline tells, so it is read for the few runs that can be such a mark.
import { glyphBounds } from "../../scene/bounds.ts";
import type { Run } from "./glyph-run.ts";

/** In ems: such a glyph is narrower than this. */
const WIDEST = 0.45;
/** A raised one starts above this height. A lowered one lies under the next two, as no old-style figure of its size does. */
const RAISED_FOOT = 0.22;
const LOWERED_HEAD = 0.42;
const LOWERED_FOOT = -0.07;
const TALLEST = 0.5;
const LONGEST = 8;

export function scriptOfGlyphs(run: Run): Run["script"] {
  const { item, from, to } = run, { glyphs, font, state } = item;
  const rise = state.text.rise / state.text.size, shifted = Math.abs(rise) > RAISED_FOOT;
  if (to - from > LONGEST || !shifted && (glyphs[from].width >= WIDEST || !font.embedded || font.type3)) {
    return undefined;
  }
  let figure = -1;
  for (let i = from; i < to; i++) {
    const code = run.textOf(i).charCodeAt(0);
    if (!shifted && glyphs[i].width >= WIDEST || code > 0x39 && code < 0x2000) return undefined;
    if (code >= 0x30 && code <= 0x39) figure = i;
  }
  if (figure < 0) return undefined;
  // Ts raises text that keeps its size.
  if (shifted) return rise > 0 ? "super" : "sub";
  const box = glyphBounds(item, figure);
  return !box
    ? undefined
    : box.y0 > RAISED_FOOT
    ? "super"
    : box.y1 < LOWERED_HEAD && box.y0 < LOWERED_FOOT && box.height < TALLEST
    ? "sub"
    : undefined;
}
