// Lays a glyph's mask on the target.
import { EVEN_BYTES, HALF_IN_BOTH, toWeight } from "../base/pixels.ts";
import type { Brush } from "./brush.ts";
import { runBuffer } from "./coverage.ts";
import { type GlyphMask, PHASES } from "./glyph-cache.ts";

/**
 * Paints a mask whose origin is at `column` quarter pixels and at `row`, of which a pixel has 2 ** `shift`. `plain` says
 * that the brush is one opaque colour, laid straight on.
 */
export function stamp(brush: Brush, mask: GlyphMask, column: number, row: number, shift: number, plain: boolean): void {
  const { window, target, color } = brush, { levels } = mask, { pixels } = target;
  let left = mask.x0 + column >> 2, right = mask.x1 + column >> 2;
  let top = mask.y0 + row >> shift, bottom = mask.y1 + row >> shift;
  if (left < window.x0) left = window.x0;
  if (right > window.x1) right = window.x1;
  if (top < window.y0) top = window.y0;
  if (bottom > window.y1) bottom = window.y1;
  const columns = mask.x1 - mask.x0, stride = columns << shift;
  let start = mask.offset + ((top + 1 << shift) - 1 - row - mask.y0) * columns + PHASES * left + PHASES - 1 - column -
    mask.x0;
  if (!plain) {
    for (let y = top; y < bottom; y++, start += stride) stampRow(brush, levels, start, y, left, right);
    return;
  }
  const { width } = target, even = color & EVEN_BYTES, odd = color >> 8 & EVEN_BYTES;
  let first = (top - target.y) * width + left - target.x;
  for (let y = top; y < bottom; y++, start += stride, first += width) {
    // `mixPixels` on every pixel, blank or not: a test for blank ones costs more in wrong guesses than it saves.
    for (let at = first, end = first + right - left | 0, i = start; at < end; at++, i += PHASES) {
      const level = levels[i], weight = level + (level >> 7), under = pixels[at];
      const underEven = under & EVEN_BYTES, underOdd = under >> 8 & EVEN_BYTES;
      pixels[at] = (underEven << 8) + Math.imul(even - underEven, weight) + HALF_IN_BOTH >> 8 & EVEN_BYTES |
        (underOdd << 8) + Math.imul(odd - underOdd, weight) + HALF_IN_BOTH & ~EVEN_BYTES;
    }
  }
}

function stampRow(brush: Brush, levels: Uint8Array, at: number, y: number, left: number, right: number): void {
  const runs = runBuffer(right - left);
  let end = 0;
  for (let x = left; x < right; x++, at += PHASES) {
    if (levels[at] === 0) continue;
    runs[end++] = x;
    runs[end++] = x + 1;
    runs[end++] = toWeight(levels[at]);
  }
  if (end) brush.paintRuns(y, runs, end);
}
