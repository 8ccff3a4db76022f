// Fills and strokes (ISO 32000-2, 8.5.3).
import type { Matrix } from "../base/matrix.ts";
import type { FillRule, Path } from "../base/path.ts";
import { Rect } from "../base/rect.ts";
import type { GraphicsState, PathItem } from "../scene/items.ts";
import { isUpright } from "./clip.ts";
import { fillEdges, fillRectangle, FULL } from "./coverage.ts";
import { edges, ONE } from "./edges.ts";
import type { Hairlines } from "./hairlines.ts";
import { knockOut } from "./knockout.ts";
import type { Painter } from "./painter.ts";
import { rectangleOf } from "./rectangles.ts";
import { addStroke } from "./stroke.ts";

/** In pixels. A rectangle of no area at all was seldom meant to show, and is only hinted at. */
const EMPTY_RULE = 0.2;
/** In pixels. */
const NARROW_CLIP = 2;

export function paintPath(painter: Painter, item: PathItem, hairlines = painter.rendering.hairlines): void {
  const { state, path, fillRule, stroked } = item, { brush, context } = painter;
  const translucent = state.strokeAlpha < 1 || state.blendMode !== "Normal" || state.softMask;
  if (fillRule && stroked && translucent && !painter.shapeOnly) {
    // They are one object: the fill does not show through the stroke (11.7.4.4).
    return knockOut(painter, painter.boxOf(item), [{ ...item, stroked: false }, { ...item, fillRule: undefined }]);
  }
  const ctm = painter.deviceCtm(state);
  const rect = fillRule && isUpright(ctm) ? rectangleOf(path)?.transform(ctm) : undefined;
  const filled = fillRule && painter.load(item, false);
  if (!filled || !rect) painter.strips.interrupt();
  if (filled && rect) fillUpright(painter, state, rect);
  else if (filled) fillPath(painter, path, fillRule, ctm);
  if (!stroked || !painter.load(item, true)) return;
  edges.begin(brush.window, context);
  addStroke(edges, path, state, ctm, hairlines, painter.rendering);
  edges.end();
  fillEdges(edges, "nonzero", brush, context);
}

function fillUpright(painter: Painter, state: GraphicsState, rect: Rect): void {
  const { brush, strips } = painter;
  const opaque = !brush.source && brush.alpha === FULL && brush.mode === "Normal" && !state.softMask;
  if (!opaque) strips.interrupt();
  const joined = opaque ? strips.next(rect, brush.color, painter.view.clips.resolve(state.clip)) : rect;
  let shown = joined === rect ? visibleRule(rect, painter.rendering.hairlines) : joined;
  // A rule may be a large fill seen through a narrow clip, which its scissor would make a whole pixel wide.
  const inside = painter.clipped(state, shown);
  if (Math.min(inside.width, inside.height) < NARROW_CLIP && !inside.isEmpty) shown = inside;
  fillRectangle(shown, brush.window, brush, painter.context);
}

/** Fills with the brush as it is loaded. */
export function fillPath({ brush, context, rendering }: Painter, path: Path, rule: FillRule, ctm: Matrix): void {
  edges.begin(brush.window, context);
  edges.addPath(path, ctm);
  edges.end();
  const { minX, minY, maxX, maxY } = edges;
  if ((minX === maxX) === (minY === maxY)) return fillEdges(edges, rule, brush, context);
  // A shape with no area still paints the pixels that it touches (10.7.4).
  if (path.subpathCount() > 1) return;
  const line = new Rect(minX / ONE, minY / ONE, maxX / ONE, maxY / ONE);
  fillRectangle(visibleRule(line, rendering.hairlines), brush.window, brush, context);
}

/** Rules are often drawn as filled rectangles, and then stay visible as lines do. */
function visibleRule(rect: Rect, { finest }: Hairlines): Rect {
  const { width, height } = rect;
  if (Math.min(width, height) >= finest || Math.max(width, height) < 1) return rect;
  const least = rect.isEmpty ? Math.max(finest, EMPTY_RULE) : finest;
  return rect.expand(Math.max(0, least - width) / 2, Math.max(0, least - height) / 2);
}
