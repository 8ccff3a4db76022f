// Soft masks (ISO 32000-2, 11.5).
import { luminosityOf } from "../base/pixels.ts";
import type { SoftMask } from "../scene/items.ts";
import { areaOf, type Box, contains } from "./box.ts";
import { Mask } from "./mask.ts";
import type { Painter } from "./painter.ts";
import { imageLayoutOf } from "./survey.ts";

/** The mask's values over at least `needed`. */
export function softMaskOver(painter: Painter, source: SoftMask, needed: Box): Mask {
  const { view, rendering } = painter;
  const last = view.softMask;
  const same = last?.source.source === source.source && last.source.ctm.equals(source.ctm);
  if (same && contains(last.mask.box, needed)) return last.mask;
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
  const mask = new Mask(area);
  readLevels(pixels, byLuminosity, mask.levels);
  const transfer = source.transfer();
  if (transfer) applyTransfer(transfer, mask.levels);
  rendering.surfaces.depth = depth;
  view.softMask = { source, mask };
  return mask;
}

function readLevels(pixels: Int32Array, byLuminosity: boolean, levels: Uint8Array): void {
  // Most of a mask is runs of one pixel.
  for (let i = 0, last = 0, level = 0; i < levels.length; i++) {
    const pixel = pixels[i];
    if (pixel !== last) level = byLuminosity ? luminosityOf(pixel) : pixel >>> 24;
    last = pixel;
    levels[i] = level;
  }
}

function applyTransfer(transfer: Uint8Array, levels: Uint8Array): void {
  for (let i = 0; i < levels.length; i++) levels[i] = transfer[levels[i]];
}
