// Groups whose colour space is CMYK (ISO 32000-2, 11.6.6): painted as two plates, which are then printed to sRGB.
import { once } from "../../base/lazy.ts";
import { scalePixel, type Surface, toWeight, unpremultiply } from "../../base/pixels.ts";
import type { Rect } from "../../base/rect.ts";
import type { ColorSpace } from "../../color/color-space.ts";
import { EVERYWHERE, unionOf } from "../../scene/bounds.ts";
import type { SceneItem } from "../../scene/items.ts";
import { areaOf, around, boxOf, contains, intersect, isEmpty } from "../box.ts";
import { type Device, type Press, screenColoring } from "../coloring.ts";
import { extentOf, MARGIN } from "../extents.ts";
import type { Painter } from "../painter.ts";
import { rowStart } from "../surfaces.ts";
import { isTranslucent, surveyOf } from "../survey.ts";
import { spacesUsed } from "./colors-used.ts";
import { type Plate, platesFor } from "./plate.ts";

const PRINT_WORK = 20;
const processPlates = once(() => platesFor([]));
const regions = new WeakMap<readonly SceneItem[], Rect | undefined>();

/** Where a group has to be painted as inks; undefined if nowhere. */
export function inkedRegion(items: readonly SceneItem[], space: ColorSpace, isPage: boolean): Rect | undefined {
  if (regions.has(items)) return regions.get(items);
  const isOwn = (used: ColorSpace | undefined): boolean => used === space || !!used?.colorants && isOwn(used.base);
  // Where all colours are the group's own, opaque paint looks the same either way. Others would change at the region's
  // edge, so it is all or nothing: and a page that only fades its RGB pictures is not worth dulling them for.
  const region = [...spacesUsed(items)].every(isOwn)
    ? translucentRegion(items)
    : !isPage || surveyOf(items).blends
    ? EVERYWHERE
    : undefined;
  regions.set(items, region);
  return region;
}

function translucentRegion(items: readonly SceneItem[]): Rect | undefined {
  return unionOf(
    items.map((item) =>
      isTranslucent(item) ? extentOf(item) : item.kind === "form" ? translucentRegion(item.items) : undefined
    ),
  );
}

/** Paints a group on the painter's target, which is transparent: as inks within `region`, and as light around it. */
export function paintInCmyk(painter: Painter, space: ColorSpace, region: Rect, paint: (on: Painter) => void): void {
  const { target, rendering, view } = painter, { surfaces } = rendering, { depth } = surfaces;
  const area = intersect(boxOf(target), around(region.transform(view.toDevice), MARGIN));
  if (!contains(area, boxOf(target))) paint(painter);
  if (isEmpty(area)) return;
  const { culls } = rendering;
  rendering.culls ||= !contains(area, boxOf(target));
  const [colors, blacks] = processPlates().map((plate) => {
    const surface = surfaces.push(area);
    paint(painter.through(pressFor(plate, rendering.device), surface));
    return surface;
  });
  rendering.culls = culls;
  painter.context.spend(areaOf(area) * PRINT_WORK);
  print(colors, blacks.pixels, space, target);
  surfaces.depth = depth;
}

function pressFor(plate: Plate, device: Device): Press {
  return {
    overprints: false,
    coloring(rare, _, intent) {
      const shown = screenColoring(device, rare, intent), { change } = shown;
      // A transfer function is the screen's, so its colours have to go by way of the screen's space.
      if (change) return { ...shown, change: (pixel) => plate.separate(change(pixel)) };
      return { spaces: plate.spaces(intent), change, press: this };
    },
    separate: (pixel) => plate.separate(pixel),
    blendMode: (mode) => mode,
    kept: () => 0,
  };
}

function print(colors: Surface, blacks: Int32Array, space: ColorSpace, target: Surface): void {
  const { x, width, height, pixels } = colors, out = target.pixels;
  const convert = space.rowConverter(), row = new Int32Array(width), inks = new Uint8Array(row.buffer);
  for (let y = 0, at = 0; y < height; y++, at += width) {
    const start = rowStart(target, colors.y + y) + x;
    for (let i = 0; i < width; i++) {
      const color = pixels[at + i], black = blacks[at + i];
      const repeats = i > 0 && color === pixels[at + i - 1] && black === blacks[at + i - 1];
      row[i] = repeats ? row[i - 1] : ~(unpremultiply(color) & 0xffffff | unpremultiply(black) << 24);
    }
    convert(inks, width, out, start);
    for (let i = 0; i < width; i++) {
      const alpha = pixels[at + i] >>> 24;
      if (alpha !== 255) out[start + i] = alpha && scalePixel(out[start + i], toWeight(alpha));
    }
  }
}
