// Text runs. Small glyphs come from the cache of masks; large and stroked ones are paths.
import { Path } from "../base/path.ts";
import type { TextItem } from "../scene/items.ts";
import { fillsText, glyphMatrix, glyphX, glyphY, strokesText } from "../scene/text.ts";
import { LARGEST_SIDE } from "./box.ts";
import { fillEdges, FULL } from "./coverage.ts";
import { edges } from "./edges.ts";
import { ANY_PHASE, BLANK, GlyphCache, PHASES, SLOTS, UNCACHED } from "./glyph-cache.ts";
import { isLaidOnPlainly, paintIsolated } from "./group.ts";
import type { Painter } from "./painter.ts";
import { paintPath } from "./path.ts";
import { stamp } from "./stamp.ts";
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
  const rowsInPixel = snapped ? 1 : PHASES, rowShift = snapped ? 2 : 0;
  const tall = font.type3 ? !snaps : !snapped && size <= LARGEST_TALL;
  const { masks } = strike, plain = brush.isPlain && brush.alpha === FULL;
  let left: number[] | undefined, stamped = 0;
  for (let i = 0; i < glyphs.length; i++) {
    const textX = vertical ? glyphX(run, i) : offsets[i], textY = vertical ? glyphY(run, i) : rise;
    const x = a * textX + c * textY + e, y = b * textX + d * textY + f;
    if (!(x > -FAR && x < FAR && y > -FAR && y < FAR)) continue;
    // Made positive, so that truncating rounds down.
    const column = ((x + FAR) * PHASES + 0.5 | 0) - FAR * PHASES;
    const row = (((y + FAR) * rowsInPixel + 0.5 | 0) << rowShift) - FAR * PHASES;
    const phase = tall ? ANY_PHASE : row & PHASES - 1, glyph = glyphs[i];
    const slot = glyph.serial * SLOTS + phase;
    let mask = slot < masks.length ? masks[slot] : undefined;
    if (!mask) {
      mask = font.type3
        ? drawType3Mask(painter, run, glyph, cache, GlyphCache.matrixOf(strike, phase), tall)
        : cache.drawOutline(font.outline(glyph), strike, phase);
      cache.keep(strike, slot, mask);
    }
    if (mask === UNCACHED) (left ??= []).push(i);
    else if (mask !== BLANK) stamp(brush, mask, column, tall ? row : row >> 2, tall ? 2 : 0, plain);
    stamped += (mask.x1 - mask.x0) * (mask.y1 - mask.y0);
  }
  context.spend(stamped / (tall ? PHASES * PHASES : PHASES) * brush.pixelWork);
  return left;
}
