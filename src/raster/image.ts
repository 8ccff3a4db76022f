// Images and stencils (ISO 32000-2, 8.9).
import type { Context } from "../base/context.ts";
import { once } from "../base/lazy.ts";
import { lengthOf, type Matrix } from "../base/matrix.ts";
import { Path } from "../base/path.ts";
import { OPAQUE, scalePixel, toWeight, WHITE } from "../base/pixels.ts";
import { Rect, UNIT_SQUARE } from "../base/rect.ts";
import type { SceneImage } from "../scene/image.ts";
import type { ImageItem } from "../scene/items.ts";
import { around, type Box, intersect, isEmpty } from "./box.ts";
import type { PixelSource } from "./brush.ts";
import { isUpright } from "./clip.ts";
import { fillRectangle } from "./coverage.ts";
import { addDifference } from "./knockout.ts";
import type { Painter } from "./painter.ts";
import { fillPath } from "./path.ts";
import { gridOf, outlineOf, place, type SampleGrid } from "./placement.ts";
import { slantedSampler, UprightSampler } from "./sampler.ts";
import { depthOf, samplesOf } from "./samples.ts";
import type { View } from "./view.ts";

/** Enlarged more than this, an image that does not ask for interpolation shows its samples as squares. */
const LARGEST_SMOOTH_SCALE = 3;
const SURVEY_WORK = 100;

const grays = once(() => new Int32Array(256).map((_, level) => OPAQUE | level * 0x010101));
let lastRamp: Int32Array | undefined;

/** A colour at each level of coverage. */
function rampOf(color: number): Int32Array {
  if (lastRamp?.[255] !== color) lastRamp = new Int32Array(256).map((_, level) => scalePixel(color, toWeight(level)));
  return lastRamp;
}

export function paintImage(painter: Painter, item: ImageItem): void {
  const { image, state } = item, { brush, context, view, rendering } = painter;
  if (image.space()?.invisible) return;
  const placing = view.layout.placingOf(image), placed = place(painter.deviceCtm(state), placing);
  if (!placed.invertible) return;
  const bounds = painter.clipped(state, UNIT_SQUARE.transform(placed));
  if (bounds.isEmpty) return;
  const outline = isUpright(placed)
    ? outlineOf(bounds, view.layout.seamsOf(item), view.toDevice, rendering.hairlines.finest)
    : undefined;
  const area = intersect(painter.windowOf(state), around(outline ?? bounds, outline ? 0 : 1));
  if (isEmpty(area)) return;
  const read = (part: SceneImage, palette: Int32Array) =>
    sourceOf(
      part,
      gridOf(part, placed, placing === "repeated"),
      area,
      palette,
      context,
      () => bytesBeside(view, placed),
    );

  if (image.stencil) {
    if (!painter.load(item, false, area)) return;
    brush.source = brush.source ? masked(brush.source, read(image, grays())) : read(image, rampOf(brush.color));
  } else {
    const mask = image.mask();
    // An image's own soft mask overrides that of the graphics state (11.6.5.3).
    const shown = mask && !mask.stencil && state.softMask
      ? { ...item, state: { ...state, softMask: undefined } }
      : item;
    if (!painter.aim(shown, state.fillAlpha, area)) return;
    const coloring = painter.coloring(state.rare, image.space(), image.intent), colors = image.through(coloring.spaces);
    let source = read(colors, grays());
    if (mask && (mask.stencil || !painter.shapeOnly || state.rare.alphaIsShape)) {
      const alpha = context.attempt("damaged-image", "An image's mask is left out", () => read(mask, grays()));
      if (alpha) source = masked(source, alpha, colors.matte());
    }
    painter.useSource(source, coloring);
    painter.overprint(state, false, image.space());
  }
  if (outline) return fillRectangle(outline, area, brush, context);
  // A third of a pixel more hides the seam between slanted neighbours.
  const shape = UNIT_SQUARE.expand(1 / 3 / lengthOf(placed.a, placed.b), 1 / 3 / lengthOf(placed.c, placed.d));
  fillPath(painter, Path.rectangle(shape), "nonzero", placed);
}

/** What the page's images that reach the same rows as one take when they are decoded, with their masks. */
function bytesBeside({ layout, toDevice, rendering }: View, placed: Matrix): number {
  const own = UNIT_SQUARE.transform(placed), sizes = new Map<SceneImage, number>();
  rendering.context.spend(layout.images.length * SURVEY_WORK);
  for (const { image, state } of layout.images) {
    const { y0, y1, width, height } = UNIT_SQUARE.transform(state.ctm.multiply(toDevice));
    if (y1 <= own.y0 || y0 >= own.y1) continue;
    for (const part of [image, image.mask()]) {
      if (part) sizes.set(part, Math.min(part.width * part.height, width * height) * depthOf(part));
    }
  }
  return [...sizes.values()].reduce((sum, size) => sum + size, 0);
}

function sourceOf(
  image: SceneImage,
  grid: SampleGrid,
  area: Box,
  palette: Int32Array,
  context: Context,
  crowd: () => number,
): PixelSource {
  const { width, height, toSamples } = grid;
  const { x0, y0, x1, y1 } = new Rect(area.x0, area.y0, area.x1, area.y1).transform(toSamples);
  const inside = (value: number, most: number) => Math.max(0, Math.min(most, Math.floor(value)));
  const needed = new Rect(
    inside(x0 - 1, width - 1),
    inside(y0 - 1, height - 1),
    inside(x1 + 1, width - 1) + 1,
    inside(y1 + 1, height - 1) + 1,
  );
  const samples = samplesOf(image, grid, needed, context, crowd);
  const smooth = image.interpolate || grid.enlargement <= LARGEST_SMOOTH_SCALE;
  const opaque = samples.kind === "gray" ? palette[0] !== 0 : samples.opaque;
  const sampling = { samples, palette, opaque, toSamples, smooth, area };
  return isUpright(toSamples) ? new UprightSampler(sampling) : slantedSampler(sampling);
}

/** A source with the gray levels of `alpha` as its opacity. `matte` is the colour that it was blended with. */
function masked(source: PixelSource, alpha: PixelSource, matte?: number): PixelSource {
  let levels = new Int32Array(0);
  return {
    opaque: false,
    pixelWork: (source.pixelWork ?? 1) + (alpha.pixelWork ?? 1) + 2,
    read(y, from, to, out, offset) {
      const count = to - from;
      if (levels.length < count) levels = new Int32Array(count * 2);
      source.read(y, from, to, out, offset);
      alpha.read(y, from, to, levels, 0);
      applyLevels(levels, count, matte ?? 0, out, offset);
    },
  };
}

function applyLevels(levels: Int32Array, count: number, matte: number, out: Int32Array, at: number): void {
  for (let i = 0; i < count; i++, at++) {
    if (levels[i] === WHITE) continue;
    const level = levels[i] & 255;
    if (level === 0) out[at] = 0;
    else out[at] = matte ? addDifference(out[at], 0, matte, 255 - level) : scalePixel(out[at], toWeight(level));
  }
}
