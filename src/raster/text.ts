// Text runs. Small glyphs come from the cache of masks; large and stroked ones are paths.
import { Path } from "../base/path.ts";
import { EVEN_BYTES, HALF_IN_BOTH, toWeight } from "../base/pixels.ts";
import type { TextItem } from "../scene/items.ts";
import { fillsText, glyphMatrix, glyphX, glyphY, strokesText } from "../scene/text.ts";
import { LARGEST_SIDE } from "./box.ts";
import type { Brush } from "./brush.ts";
import { fillEdges, FULL, runBuffer } from "./coverage.ts";
import { edges } from "./edges.ts";
import { ANY_PHASE, BLANK, GlyphCache, type GlyphMask, PHASES, UNCACHED } from "./glyph-cache.ts";
import { isLaidOnPlainly, paintIsolated } from "./group.ts";
import type { Painter } from "./painter.ts";
import { paintPath } from "./path.ts";
import { glyphsOverlap } from "./text-knockout.ts";
import { drawType3Mask, paintType3Glyphs } from "./type3.ts";

/** The largest font size, in pixels, that is cached. */
const LARGEST_CACHED = 80;
/** Above this size a snapped baseline gains no sharpness that one could see. */
const LARGEST_SNAPPED = 40;
/** Below this size text is a gray line and not read, and that line must lie where it belongs. */
const SMALLEST_SNAPPED = 6;
/** Up to this size one tall mask costs less than four phases. */
const LARGEST_TALL = 5;
const LARGEST_CACHED_TYPE3 = 1e6;
/** A glyph whose origin is further off than this many pixels is left out. */
const FAR = 4 * LARGEST_SIDE;
const GLYPH_WORK = 100;

export function paintText(painter: Painter, run: TextItem): void {
  const { renderMode } = run.state.text;
  if ((renderMode & 3) === 3) return;
  if (strokesText(renderMode) && !run.font.type3) return strokeText(painter, run);
  if (run.object.knocksOut && !isLaidOnPlainly(run) && glyphsOverlap(run)) {
    // Glyphs of one paint knock each other out if they are first united, and then laid on as one.
    const state = { ...run.state, fillAlpha: 1, blendMode: "Normal", softMask: undefined } as const;
    return paintIsolated(painter, run, (on) => paintText(on, { ...run, state }));
  }
  const left = painter.load(run, false) ? paintMasks(painter, run) : run.font.type3 && [...run.glyphs.keys()];
  if (!left) return;
  if (run.font.type3) return paintType3Glyphs(painter, run, left);
  const { brush, context } = painter, ctm = painter.deviceCtm(run.state);
  for (const index of left) {
    const outline = run.font.outline(run.glyphs[index]);
    if (!outline) continue;
    edges.begin(brush.window, context);
    edges.addPath(outline, glyphMatrix(run, index).multiply(ctm));
    edges.end();
    fillEdges(edges, "nonzero", brush, context);
  }
}

function strokeText(painter: Painter, run: TextItem): void {
  const { state, mark, font, glyphs } = run;
  const fillRule = fillsText(state.text.renderMode) ? "nonzero" : undefined;
  const path = new Path();
  glyphs.forEach((glyph, index) => {
    const outline = font.outline(glyph);
    if (outline) path.append(outline, glyphMatrix(run, index));
    painter.context.check("pathSegments", path.data.length / 7, "Stroked text");
  });
  // Snapping a letter's stems to the grid would deform it, and a hairline round a filled letter would clog it.
  const { zeroWidth, finest } = painter.rendering.hairlines;
  const hairlines = { zeroWidth: fillRule ? Math.max(finest, zeroWidth / 4) : zeroWidth, finest, snaps: false };
  paintPath(painter, { kind: "path", state, mark, path, fillRule, stroked: true }, hairlines);
}

/** Paints the glyphs that have masks, and returns the indices of any others. */
function paintMasks(painter: Painter, run: TextItem): number[] | undefined {
  const { font, glyphs, offsets, state } = run,
    { brush, context } = painter,
    { vertical } = font,
    { rise } = state.text;
  const { a, b, c, d, e, f } = run.textMatrix.multiply(painter.deviceCtm(state));
  const height = state.text.size, width = height * state.text.horizontalScale;
  const size = Math.max(Math.abs(a * width) + Math.abs(b * width), Math.abs(c * height) + Math.abs(d * height));
  if (!(size <= (font.type3 ? LARGEST_CACHED_TYPE3 : LARGEST_CACHED))) return [...glyphs.keys()];
  context.spend(glyphs.length * GLYPH_WORK);
  const cache = GlyphCache.of(context);
  const strike = cache.strike(font, a * width, b * width, c * height, d * height);
  // At reading size a level baseline sits on the pixel grid, which keeps small text sharp. The size of a Type 3 font
  // says little of its glyphs, so there the page's scale decides alone.
  const { snaps } = painter.rendering.hairlines;
  const snapped = snaps && b === 0 && !vertical && size <= LARGEST_SNAPPED &&
    (size >= SMALLEST_SNAPPED || !!font.type3);
  const rounding = snapped ? PHASES : 1, tall = font.type3 ? !snaps : !snapped && size <= LARGEST_TALL;
  let left: number[] | undefined, stamped = 0;
  for (let i = 0; i < glyphs.length; i++) {
    const textX = vertical ? glyphX(run, i) : offsets[i], textY = vertical ? glyphY(run, i) : rise;
    const x = a * textX + c * textY + e, y = b * textX + d * textY + f;
    if (!(x > -FAR && x < FAR && y > -FAR && y < FAR)) continue;
    // Made positive, so that truncating rounds down.
    const column = ((x + FAR) * PHASES + 0.5 | 0) - FAR * PHASES;
    const row = ((y + FAR) * PHASES / rounding + 0.5 | 0) * rounding - FAR * PHASES;
    const phase = tall ? ANY_PHASE : row & PHASES - 1, glyph = glyphs[i];
    const masks = strike.masks[phase] ??= new Map();
    let mask = masks.get(glyph);
    if (!mask) {
      mask = font.type3
        ? drawType3Mask(painter, run, glyph, cache, GlyphCache.matrixOf(strike, phase), tall)
        : cache.drawOutline(font.outline(glyph), strike, phase);
      masks.set(glyph, mask);
    }
    if (mask === UNCACHED) (left ??= []).push(i);
    else if (mask !== BLANK) stamp(brush, mask, column, tall ? row : row >> 2, tall ? 2 : 0);
    stamped += (mask.x1 - mask.x0) * (mask.y1 - mask.y0);
  }
  context.spend(stamped / (tall ? PHASES * PHASES : PHASES) * brush.pixelWork);
  return left;
}

/** Paints a mask whose origin is at `column` quarter pixels and at `row`, of which a pixel has 2 ** `shift`. */
function stamp(brush: Brush, mask: GlyphMask, column: number, row: number, shift: number): void {
  const { window, target, color, alpha } = brush, { levels } = mask, { pixels } = target;
  let left = mask.x0 + column >> 2, right = mask.x1 + column >> 2;
  let top = mask.y0 + row >> shift, bottom = mask.y1 + row >> shift;
  if (left < window.x0) left = window.x0;
  if (right > window.x1) right = window.x1;
  if (top < window.y0) top = window.y0;
  if (bottom > window.y1) bottom = window.y1;
  const columns = mask.x1 - mask.x0, stride = columns << shift;
  let start = mask.offset + ((top + 1 << shift) - 1 - row - mask.y0) * columns + PHASES * left + PHASES - 1 - column -
    mask.x0;
  if (!brush.isPlain || alpha !== FULL) {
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
