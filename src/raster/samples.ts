// Decodes an image once for each size, not once for each tile; only the first tile gets just its own part. An image too
// large to keep is decoded a window at a time.
import type { Context } from "../base/context.ts";
import { Rect } from "../base/rect.ts";
import type { ImageSamples, SceneImage } from "../scene/image.ts";
import type { SampleGrid } from "./placement.ts";

const WHOLE_BYTES = 18 << 20;
const WINDOW_BYTES = 10 << 20;
const SMALL_BYTES = 1 << 20;
/** An area up to this share of an image's width and of its height is taken for a tile. */
const TILE_SHARE = 1 / 3;
const DECODE_WORK = 5000;

const keys = new WeakMap<SceneImage, Map<string, object>>();

/** The image on a grid, for at least the samples in `needed`. `crowd` gives the bytes of all that lie beside it. */
export function samplesOf(
  image: SceneImage,
  grid: SampleGrid,
  needed: Rect,
  context: Context,
  crowd: () => number,
): ImageSamples {
  const { width, height, extent } = grid;
  let sizes = keys.get(image);
  if (!sizes) keys.set(image, sizes = new Map());
  const size = `${width} ${height} ${extent.toArray()}`;
  let key = sizes.get(size);
  const first = !key;
  if (!key) sizes.set(size, key = {});
  const known = context.cache.get<ImageSamples>(key);
  if (known?.window.contains(needed)) return known;
  context.cache.delete(key);
  context.spend(DECODE_WORK);
  const depth = depthOf(image), bytes = width * height * depth, whole = new Rect(0, 0, width, height);
  // Images that each band needs share the room, or each would push the others out and be decoded for every band.
  const share = bytes < SMALL_BYTES ? 1 : WHOLE_BYTES / Math.max(bytes, crowd());
  // A lone tile should not wait for a whole scan. If another follows, that one decodes for all the rest.
  const alone = first && bytes >= SMALL_BYTES && needed.width <= width * TILE_SHARE &&
    needed.height <= height * TILE_SHARE;
  const window = alone
    ? needed
    : share >= 1
    ? whole
    : widen(needed, whole, Math.min(WINDOW_BYTES, bytes * share) / depth);
  const samples = image.decode(width, height, window, extent);
  return context.cache.set(key, samples, samples.data.byteLength);
}

/** The bytes of one decoded pixel. */
export function depthOf(image: SceneImage): number {
  const space = image.space();
  return image.stencil || image.isMask || (space?.components === 1 && space.family !== "Indexed") ? 1 : 4;
}

/** Grows a window to about `count` samples, first across and then down, where the next tiles most likely lie. */
function widen(needed: Rect, whole: Rect, count: number): Rect {
  const span = (from: number, length: number, limit: number) => Math.max(0, Math.min(from, limit - length));
  const tall = needed.height > 2 * needed.width;
  const fit = (other: number, least: number, most: number) =>
    Math.max(least, Math.min(most, Math.floor(count / other)));
  const width = fit(needed.height, needed.width, whole.width), height = fit(width, needed.height, whole.height);
  // A turned or flipped page asks for its columns or rows in falling order as often as in rising order.
  const x = span(needed.x0 - (tall ? width - needed.width >> 1 : 0), width, whole.width);
  const y = span(needed.y0, height, whole.height);
  return new Rect(x, y, x + width, y + height);
}
