// Soft masks (ISO 32000-2, 11.5).
import type { Matrix } from "../base/matrix.ts";
import type { Path } from "../base/path.ts";
import { luminosityOf } from "../base/pixels.ts";
import type { SceneItem, SoftMask } from "../scene/items.ts";
import { isVisible } from "../scene/layers.ts";
import { areaOf, type Box, contains } from "./box.ts";
import { isUpright } from "./clip.ts";
import { ONE } from "./edges.ts";
import { BLOCKED, CLEAR, Mask, type MaskValues } from "./mask.ts";
import type { Painter } from "./painter.ts";
import { rectangleOf } from "./rectangles.ts";
import { imageLayoutOf } from "./survey.ts";

/** From this length a call of `fill` beats a loop. */
const LONG_RUN = 32;
const RECTANGLE_WORK = 100;
/** In pixels: an edge is rounded by more than this before it is drawn. */
const UNSEEN = 1 / (4 * ONE);

/** The mask's values over at least `needed`. */
export function softMaskOver(painter: Painter, source: SoftMask, needed: Box): MaskValues {
  const { view, rendering } = painter;
  const last = view.softMask;
  const same = last?.source.source === source.source && last.source.ctm.equals(source.ctm);
  if (same && contains(last.mask.box, needed)) {
    view.passingMasks.length = 0;
    return last.mask;
  }
  const known = solidLevel(painter, source, needed);
  if (known === CLEAR || known === BLOCKED) return known;
  // Most masks serve one small item. One that is asked for again is drawn for the whole tile.
  const area = same ? view.area : needed;
  const form = source.group(), byLuminosity = source.subtype === "Luminosity";
  const { depth } = rendering.surfaces;
  const surface = rendering.surfaces.push(area), { pixels } = surface;
  if (byLuminosity) pixels.fill(source.backdrop(), 0, areaOf(area));
  rendering.nested(
    form.source,
    "A soft mask",
    () => painter.apart(view.toDevice, surface, imageLayoutOf(form.items)).paint([form]),
  );
  const mask = view.passingMasks[depth] = new Mask(area, view.passingMasks[depth]);
  readLevels(pixels, byLuminosity, source.transfer(), mask.levels);
  rendering.surfaces.depth = depth;
  view.softMask = { source, mask };
  return mask;
}

/**
 * The mask's level all over an area, if that is known without painting it. Cairo masks with plain rectangles, in groups
 * that are masked in turn, and most of them hold all that they mask.
 */
function solidLevel(painter: Painter, mask: SoftMask, area: Box): number | undefined {
  if (mask.subtype !== "Alpha") return undefined;
  const form = mask.group();
  if (!painter.rendering.nested(form.source, "A soft mask", () => fills(painter, form, area))) return undefined;
  return mask.transfer()?.[255] ?? 255;
}

/** Whether an item is sure to leave all of an area opaque. */
function fills(painter: Painter, item: SceneItem, area: Box): boolean {
  if (item.kind !== "form" && item.kind !== "path") return false;
  const { fillAlpha, fill, clip, ctm, softMask } = item.state;
  if (fillAlpha !== 1 || !isVisible(item, painter.rendering.layers)) return false;
  if (item.kind === "path") {
    const isColor = fill.space.family !== "Pattern" && !fill.space.invisible;
    if (!item.fillRule || item.stroked || !isColor || !holds(painter, item.path, ctm, area)) return false;
  } else if (item.group?.knockout || !item.items.some((inner) => fills(painter, inner, area))) return false;
  for (let outer = clip; outer; outer = outer.parent) {
    if (outer.kind !== "path" || !holds(painter, outer.path, outer.ctm, area)) return false;
  }
  return !softMask || solidLevel(painter, softMask, area) === CLEAR;
}

function holds({ view, context }: Painter, path: Path, ctm: Matrix, { x0, y0, x1, y1 }: Box): boolean {
  context.spend(RECTANGLE_WORK);
  const toDevice = ctm.multiply(view.toDevice), rect = isUpright(toDevice) && rectangleOf(path)?.transform(toDevice);
  return !!rect && rect.x0 <= x0 + UNSEEN && rect.y0 <= y0 + UNSEEN && rect.x1 >= x1 - UNSEEN && rect.y1 >= y1 - UNSEEN;
}

function readLevels(pixels: Int32Array, byLuminosity: boolean, transfer: Uint8Array | undefined, levels: Uint8Array) {
  // Most of a mask is long runs of one pixel.
  for (let from = 0, to = 0; from < levels.length; from = to) {
    const pixel = pixels[from], own = byLuminosity ? luminosityOf(pixel) : pixel >>> 24;
    const level = transfer ? transfer[own] : own;
    to = runEnd(pixels, from + 1, levels.length, pixel);
    if (to - from >= LONG_RUN) levels.fill(level, from, to);
    else for (let i = from; i < to; i++) levels[i] = level;
  }
}

function runEnd(pixels: Int32Array, at: number, end: number, pixel: number): number {
  while (at < end && pixels[at] === pixel) at++;
  return at;
}
