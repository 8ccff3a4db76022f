// Boxes in scene space that are sure to hold what an item paints. They are for culling, and may be generous.
import { Rect, UNIT_SQUARE } from "../base/rect.ts";
import type { Glyph } from "../fonts/font.ts";
import type { Clip, SceneItem, TextItem } from "./items.ts";
import type { LineStyle } from "./state.ts";
import { glyphX, glyphY, strokesText } from "./text.ts";

const FAR = 1e30;
export const EVERYWHERE: Rect = new Rect(-FAR, -FAR, FAR, FAR);

/** How far a stroke can reach from its path. */
function strokeReach(line: LineStyle): number {
  return line.width / 2 * Math.max(Math.SQRT2, line.join === 0 ? line.miterLimit : 0);
}

/** The box of an item before clipping; undefined if it paints nothing. */
export function itemBounds(item: SceneItem): Rect | undefined {
  const { ctm, line } = item.state;
  switch (item.kind) {
    case "path": {
      const box = item.path.bounds();
      return (item.stroked ? box?.expand(strokeReach(line)) : box)?.transform(ctm);
    }
    case "text":
      return (item.state.text.renderMode & 3) === 3 ? undefined : textBounds(item);
    case "image":
      return UNIT_SQUARE.transform(ctm);
    case "shading":
      return item.shading.bbox?.transform(ctm) ?? EVERYWHERE;
    case "form":
      return item.bbox?.transform(item.matrix.multiply(ctm)) ?? EVERYWHERE;
    case "mark":
      return undefined;
  }
}

/** The box of a clip's own shape, without those before it; undefined if it lets nothing through. */
export function clipBounds(clip: Clip): Rect | undefined {
  return clip.kind === "path" ? clip.path.bounds()?.transform(clip.ctm) : unionOf(clip.runs.map(textBounds));
}

export function unionOf(boxes: readonly (Rect | undefined)[]): Rect | undefined {
  let all: Rect | undefined;
  for (const box of boxes) if (box) all = all?.union(box) ?? box;
  return all;
}

const outlineBounds = new WeakMap<Glyph, Rect | null>();

/** A glyph's box at a font size of 1, from its origin; undefined if it is blank. */
export function glyphBounds(run: TextItem, index: number): Rect | undefined {
  const glyph = run.glyphs[index];
  let box = outlineBounds.get(glyph);
  if (box === undefined) {
    const { type3 } = run.font;
    box = type3 ? run.drawing?.(glyph)?.bounds?.transform(type3.matrix) : run.font.outline(glyph)?.bounds();
    outlineBounds.set(glyph, box ?? null);
  }
  return box ?? undefined;
}

function textBounds(run: TextItem): Rect | undefined {
  const { ctm, line, text } = run.state;
  const width = text.size * text.horizontalScale, height = text.size;
  const { min, max } = Math;
  let x0 = Infinity, y0 = Infinity, x1 = -Infinity, y1 = -Infinity;
  for (let i = 0; i < run.glyphs.length; i++) {
    const own = glyphBounds(run, i);
    if (!own) continue;
    const x = glyphX(run, i), y = glyphY(run, i);
    x0 = min(x0, x + min(own.x0 * width, own.x1 * width));
    x1 = max(x1, x + max(own.x0 * width, own.x1 * width));
    y0 = min(y0, y + min(own.y0 * height, own.y1 * height));
    y1 = max(y1, y + max(own.y0 * height, own.y1 * height));
  }
  if (x0 > x1) return undefined;
  const box = new Rect(x0, y0, x1, y1).transform(run.textMatrix);
  return (strokesText(text.renderMode) ? box.expand(strokeReach(line)) : box).transform(ctm);
}
