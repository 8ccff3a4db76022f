// Type 3 glyphs (ISO 32000-2, 9.6.4). One that is only a shape becomes a cached mask; the others are painted as scenes.
import type { Matrix } from "../base/matrix.ts";
import type { Surface } from "../base/pixels.ts";
import type { Glyph } from "../fonts/font.ts";
import { INHERITED_PAINT } from "../scene/initial-state.ts";
import type { SceneItem, TextItem } from "../scene/items.ts";
import { glyphMatrix } from "../scene/text.ts";
import { areaOf, around, box, intersect, isEmpty } from "./box.ts";
import { MARGIN } from "./extents.ts";
import { BLANK, type GlyphCache, type GlyphMask, LARGEST_MASK, PHASES, UNCACHED } from "./glyph-cache.ts";
import { isLaidOnPlainly, paintIsolated } from "./group.ts";
import { Painter } from "./painter.ts";
import { GLYPH_LAYOUT, LONE_LAYOUT } from "./seams.ts";
import { View } from "./view.ts";

function isShape(item: SceneItem): boolean {
  if (item.kind === "form") return item.items.every(isShape);
  if (item.kind === "shading" || (item.kind === "image" && !item.image.stencil)) return false;
  if (item.kind === "text" && item.font.type3) return false;
  return item.state.fill === INHERITED_PAINT && !(item.kind === "path" && item.stroked);
}

/** `toMask` is from a font size of 1. The rows of a `tall` mask are quarters of a pixel. */
export function drawType3Mask(
  painter: Painter,
  run: TextItem,
  glyph: Glyph,
  cache: GlyphCache,
  toMask: Matrix,
  tall: boolean,
): GlyphMask {
  const drawing = run.drawing?.(glyph);
  if (!drawing?.bounds) return BLANK;
  if (!drawing.items.every(isShape)) return UNCACHED;
  const matrix = run.font.type3!.matrix.multiply(toMask);
  const tight = around(drawing.bounds.transform(matrix), 0.25);
  const area = box(tight.x0 - 1, tight.y0, tight.x1 + PHASES, tight.y1);
  if (isEmpty(area) || areaOf(area) > LARGEST_MASK) return UNCACHED;
  // Drawn four times too tall in any case, so that the strokes of a bitmap glyph lie where they belong.
  const { surfaces } = painter.rendering, lines = tall ? 1 : PHASES;
  const surface = surfaces.push(box(area.x0, area.y0 * lines, area.x1, area.y1 * lines));
  painter.rendering.nested(
    glyph,
    "A Type 3 glyph",
    () => painter.apart(matrix.scale(1, lines), surface, LONE_LAYOUT).paint(drawing.items),
  );
  const mask = cache.makeMask(area, tall, (levels, offset) => averageAlpha(surface, lines, levels, offset));
  surfaces.depth--;
  return mask;
}

function averageAlpha({ pixels, width, height }: Surface, lines: number, levels: Uint8Array, offset: number): void {
  for (let top = 0; top < height; top += lines) {
    for (let x = 0, at = top * width, first = 0, second = 0, third = 0; x < width; x++, at++) {
      let fourth = 0;
      for (let line = 0; line < lines; line++) fourth += pixels[at + line * width] >>> 24;
      levels[offset++] = (first + second + third + fourth + 2 * lines) / (PHASES * lines);
      first = second;
      second = third;
      third = fourth;
    }
  }
}

export function paintType3Glyphs(painter: Painter, run: TextItem, indices: readonly number[]): void {
  const { state } = run, { view, rendering } = painter;
  const paint = (on: Painter) => {
    const clip = view.clips.resolve(state.clip),
      window = on.windowOf(state),
      inherited = { ...on.paintOf(state, false), stroke: on.paintOf(state, true) };
    for (const index of indices) {
      const glyph = run.glyphs[index], drawing = run.drawing?.(glyph);
      const toDevice = run.font.type3!.matrix.multiply(glyphMatrix(run, index)).multiply(on.deviceCtm(state));
      if (!drawing?.bounds || isEmpty(intersect(window, around(drawing.bounds.transform(toDevice), MARGIN)))) continue;
      const inner = new Painter(
        new View(rendering, toDevice, clip, GLYPH_LAYOUT, inherited, view.press),
        on.target,
        on.shapeOnly,
      );
      rendering.nested(glyph, "A Type 3 glyph", () => inner.paint(drawing.items));
    }
  };
  if (isLaidOnPlainly(run)) paint(painter);
  else paintIsolated(painter, run, paint);
}
