// Transparency groups (ISO 32000-2, 11.4). A group gets a buffer only if painting its items in place would differ.
import { lazy } from "../base/lazy.ts";
import { luminosityOf, mixPixels, OPAQUE, type Surface, toWeight } from "../base/pixels.ts";
import type { ColorSpace } from "../color/color-space.ts";
import type { FormItem, GroupAttributes, SceneItem } from "../scene/items.ts";
import { boxOf, isEmpty } from "./box.ts";
import type { Brush } from "./brush.ts";
import { recolored } from "./coloring.ts";
import { fillBox } from "./coverage.ts";
import { addDifference, knockOut } from "./knockout.ts";
import type { Painter } from "./painter.ts";
import { rowStart, surfaceSource } from "./surfaces.ts";
import { surveyOf } from "./survey.ts";

const cmykGroups = lazy(() => import("./press/cmyk-group.ts"));

export function paintForm(painter: Painter, form: FormItem): void {
  const { group, items, state } = form;
  if (isEmpty(painter.windowOf(state))) return;
  if (!group || (painter.shapeOnly && !state.rare.alphaIsShape)) return painter.paint(items);
  const paint = (on: Painter) => paintContent(on, group, items);
  if (paintInOwnSpace(painter, form, paint)) return;
  const survey = surveyOf(items), blends = survey.blends || (survey.overprints && !!painter.view.press?.overprints);
  // Without blending inside, isolation changes nothing.
  const seesBackdrop = blends && !group.isolated;
  if (isLaidOnPlainly(form) && (seesBackdrop || !(blends || group.knockout))) {
    return group.knockout ? knockOut(painter, painter.boxOf(form), painter.touching(items)) : painter.paint(items);
  }
  if (!seesBackdrop) return paintIsolated(painter, form, paint);

  const { brush, target, rendering: { surfaces } } = painter;
  if (!painter.aim(form, state.fillAlpha, painter.boxOf(form), true)) return;
  const result = surfaces.push(brush.window, target);
  paint(painter.on(result));
  if (brush.mode === "Normal") return fadeTo(result, brush);
  const alone = surfaces.push(brush.window);
  paint(painter.on(alone));
  removeBackdrop(result, target, alone.pixels);
  brush.source = surfaceSource(result);
  fillBox(brush.window, brush, painter.context);
}

export function isLaidOnPlainly({ state }: SceneItem): boolean {
  return state.fillAlpha === 1 && state.blendMode === "Normal" && !state.softMask;
}

/** Paints on a transparent surface, and composites that as `item`'s state says. `inRgb` leaves a press's plate. */
export function paintIsolated(painter: Painter, item: SceneItem, paint: (on: Painter) => void, inRgb = false): void {
  const { brush } = painter;
  if (!painter.aim(item, item.state.fillAlpha, painter.boxOf(item), true)) return;
  const surface = painter.rendering.surfaces.push(brush.window);
  const press = inRgb ? painter.view.press : undefined;
  paint(press ? painter.through(undefined, surface) : painter.on(surface));
  brush.source = press ? recolored(surfaceSource(surface), press.separate) : surfaceSource(surface);
  fillBox(brush.window, brush, painter.context);
}

/** Paints a group's items on a surface that holds its initial backdrop. */
export function paintContent(painter: Painter, group: GroupAttributes | undefined, items: readonly SceneItem[]): void {
  if (group?.knockout) knockOut(painter, boxOf(painter.target), painter.touching(items));
  else painter.paint(items);
}

/** Paints a group that blends in another space than its parent, and says whether it is one. */
function paintInOwnSpace(painter: Painter, form: FormItem, paint: (on: Painter) => void): boolean {
  const { group, items } = form, { press } = painter.view;
  // Only an isolated group has a colour space of its own (11.6.6).
  if (!group?.isolated || !group.space || painter.shapeOnly) return false;
  let own: typeof paint | undefined;
  if (group.space.components === 1) own = (on) => (paint(on), toGray(on.target));
  else if (!press) own = inkPainter(group, items, false);
  else if (group.space.components === 3 && surveyOf(items).translucent) own = paint;
  if (own) paintIsolated(painter, form, own, true);
  return own !== undefined;
}

/** The group's space, if it is CMYK and something in the group is mixed with something else. */
export function inkSpaceOf(group: GroupAttributes | undefined, items: readonly SceneItem[]): ColorSpace | undefined {
  return group?.space?.components === 4 && surveyOf(items).translucent ? group.space : undefined;
}

/** What paints a group in CMYK on a transparent surface; undefined if sRGB serves as well. */
export function inkPainter(
  group: GroupAttributes | undefined,
  items: readonly SceneItem[],
  isPage: boolean,
): ((on: Painter) => void) | undefined {
  const space = inkSpaceOf(group, items), region = space && cmykGroups().inkedRegion(items, space, isPage);
  return region && ((on) => cmykGroups().paintInCmyk(on, space, region, (plate) => paintContent(plate, group, items)));
}

export function toGray({ pixels, width, height }: Surface): void {
  for (let i = 0; i < width * height; i++) pixels[i] = pixels[i] & OPAQUE | luminosityOf(pixels[i]) * 0x010101;
}

/** In Normal mode, taking the backdrop out and compositing again comes to a mix of the backdrop and the result. */
function fadeTo(result: Surface, { target, window, mask, alpha }: Brush): void {
  const { pixels } = target;
  for (let y = window.y0, at = 0; y < window.y1; y++) {
    const row = rowStart(target, y), maskRow = mask?.rowStart(y) ?? 0;
    for (let x = window.x0; x < window.x1; x++, at++) {
      const weight = mask ? toWeight(mask.levels[maskRow + x]) * alpha + 128 >> 8 : alpha;
      pixels[row + x] = mixPixels(pixels[row + x], result.pixels[at], weight);
    }
  }
}

/** Leaves the group's own colour: the result less the backdrop that shows through. `alone` has the group's alpha. */
function removeBackdrop(result: Surface, backdrop: Surface, alone: Int32Array): void {
  const { x0, y0, x1, y1 } = boxOf(result), { pixels } = result;
  for (let y = y0, at = 0; y < y1; y++) {
    for (let x = x0, row = rowStart(backdrop, y); x < x1; x++, at++) {
      const alpha = alone[at] >>> 24;
      pixels[at] = alpha && addDifference(pixels[at], 0, backdrop.pixels[row + x], 255 - alpha);
    }
  }
}
