// Where images meet. Two edges that each cover a part of a pixel would let the paper show between them, so an edge that
// another image shares goes to the nearest pixel boundary, and only a free edge is painted by its coverage.
import { type Rect, UNIT_SQUARE } from "../base/rect.ts";
import type { SceneImage } from "../scene/image.ts";
import type { ImageItem } from "../scene/items.ts";
import { rectangleOf } from "./rectangles.ts";

/** In points. Producers round, so their strips and tiles miss each other or overlap by a little. */
const TOUCHING = 0.25;
/** An edge with more candidates than this lies in a mosaic, and is taken to be shared. */
const MOST_CANDIDATES = 200;
const CLIPS_CONSIDERED = 8;
/** An image that is drawn more often than this is not decoded for each of its places. */
const FEW_PLACES = 3;

/** The sides of an image's box in scene space, as bits. */
export const LOW_X = 1, HIGH_X = 2, LOW_Y = 4, HIGH_Y = 8;
const ALL_SIDES = 15;

/** An image's box along one axis, and across it. */
interface Span {
  readonly item: ImageItem;
  readonly low: number;
  readonly high: number;
  readonly from: number;
  readonly to: number;
}

/** Decoded for its exact place; decoded finer, once for all its places; or stretched to whole pixels. */
export type Placing = "exact" | "repeated" | "snapped";

/** What painting one image has to know of the others. */
export interface ImageLayout {
  readonly images: readonly ImageItem[];
  /** The sides that it shares with another. */
  seamsOf(item: ImageItem): number;
  placingOf(image: SceneImage): Placing;
}

/** In a pattern's cell, where an image may meet its own repeats. */
export const CELL_LAYOUT: ImageLayout = { images: [], seamsOf: () => ALL_SIDES, placingOf: () => "snapped" };
/** In a glyph's mask, or where there is no image. */
export const LONE_LAYOUT: ImageLayout = { images: [], seamsOf: () => 0, placingOf: () => "exact" };
/** In a glyph that is painted wherever it stands. */
export const GLYPH_LAYOUT: ImageLayout = { images: [], seamsOf: () => 0, placingOf: () => "repeated" };

export function layoutOf(images: readonly ImageItem[]): ImageLayout {
  if (!images.length) return LONE_LAYOUT;
  const seams = findSeams(images), places = new Map<SceneImage, number>();
  for (const { image } of images) places.set(image, (places.get(image) ?? 0) + 1);
  return {
    images,
    seamsOf: (item) => seams.get(item) ?? 0,
    placingOf: (image) => (places.get(image) ?? 0) > FEW_PLACES ? "repeated" : "exact",
  };
}

function findSeams(images: readonly ImageItem[]): Map<ImageItem, number> {
  const seams = new Map<ImageItem, number>();
  if (images.length < 2) return seams;
  const boxes = images.map(shownBox);
  const across = ({ x0, y0, x1, y1 }: Rect, i: number) => ({ item: images[i], low: x0, high: x1, from: y0, to: y1 });
  const up = ({ x0, y0, x1, y1 }: Rect, i: number) => ({ item: images[i], low: y0, high: y1, from: x0, to: x1 });
  markSeams(boxes.map(across), LOW_X, HIGH_X, seams);
  markSeams(boxes.map(up), LOW_Y, HIGH_Y, seams);
  return seams;
}

function shownBox({ state }: ImageItem): Rect {
  let box = UNIT_SQUARE.transform(state.ctm);
  for (let clip = state.clip, i = 0; clip && i < CLIPS_CONSIDERED; clip = clip.parent, i++) {
    if (clip.kind === "path") box = rectangleOf(clip.path)?.transform(clip.ctm).intersect(box) ?? box;
  }
  return box;
}

function markSeams(spans: Span[], lowSide: number, highSide: number, seams: Map<ImageItem, number>): void {
  const mark = ({ item }: Span, side: number) => seams.set(item, (seams.get(item) ?? 0) | side);
  const starts = spans.sort((a, b) => a.low - b.low), ends = [...spans].sort((a, b) => a.high - b.high);
  let first = 0;
  for (const before of ends) {
    while (first < starts.length && starts[first].low < before.high - TOUCHING) first++;
    for (let i = first; i < starts.length && starts[i].low <= before.high + TOUCHING; i++) {
      if (i - first > MOST_CANDIDATES) {
        mark(before, lowSide | highSide);
        break;
      }
      if (!adjoin(before, starts[i])) continue;
      mark(before, highSide);
      mark(starts[i], lowSide);
    }
  }
}

/** Whether one goes on where the other ends. A rule that only runs into the side of another does not. */
function adjoin(before: Span, after: Span): boolean {
  const common = Math.min(before.to, after.to) - Math.max(before.from, after.from);
  return after.low > before.low && after.high > before.high &&
    4 * common > Math.max(before.to - before.from, after.to - after.from);
}
