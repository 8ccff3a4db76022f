// Where the items of a list lie, so that a tile visits only what touches it and a group's buffer is no larger than its
// content. Neighbours in a content stream are mostly neighbours on the page, so runs of items share a box too.
import { Rect } from "../base/rect.ts";
import { clipBounds, EVERYWHERE, itemBounds, unionOf } from "../scene/bounds.ts";
import type { SceneItem } from "../scene/items.ts";

/** How many pixels an item may paint beyond its box: hairlines are widened, and images and baselines are snapped. */
export const MARGIN = 3;
const BIN_SIZE = 32;
/** The clips that bound a shading, which otherwise has no edge. */
const CLIPS_CONSIDERED = 4;

class Extents {
  /** The box of all the items; undefined if they paint nothing. */
  readonly whole: Rect | undefined;
  readonly #items: readonly SceneItem[];
  /** x0, y0, x1, y1 for each item; NaN for one that paints nothing. */
  readonly #boxes: Float64Array;
  readonly #bins: (Rect | undefined)[] = [];

  constructor(items: readonly SceneItem[]) {
    this.#items = items;
    this.#boxes = new Float64Array(items.length * 4).fill(NaN);
    for (let first = 0; first < items.length; first += BIN_SIZE) {
      const boxes = items.slice(first, first + BIN_SIZE).map(extentOf);
      boxes.forEach((box, i) => box && this.#boxes.set(box.toArray(), (first + i) * 4));
      this.#bins.push(unionOf(boxes));
    }
    this.whole = unionOf(this.#bins);
  }

  /** The items that touch `area`, in order. A path comes with the item before it, which decides if it joins a run. */
  within(area: Rect): SceneItem[] {
    const boxes = this.#boxes, items = this.#items, found: SceneItem[] = [];
    this.#bins.forEach((bin, index) => {
      if (!bin?.intersects(area)) return;
      for (let i = index * BIN_SIZE, end = Math.min(items.length, i + BIN_SIZE), at = i * 4; i < end; i++, at += 4) {
        if (boxes[at] <= area.x1 && boxes[at + 1] <= area.y1 && boxes[at + 2] >= area.x0 && boxes[at + 3] >= area.y0) {
          if (i > 0 && items[i].kind === "path" && found.at(-1) !== items[i - 1]) found.push(items[i - 1]);
          found.push(items[i]);
        }
      }
    });
    return found;
  }
}

/** The items that may touch an area. */
export const itemsWithin = (items: readonly SceneItem[], area: Rect): readonly SceneItem[] =>
  isWrapper(items) ? items : extentsOf(items).within(area);

/** Groups often hold just one path, and thousands of them would each keep boxes that spare nothing. */
const isWrapper = (items: readonly SceneItem[]): boolean => items.length === 1 && items[0].kind === "path";

const known = new WeakMap<readonly SceneItem[], Extents>();

function extentsOf(items: readonly SceneItem[]): Extents {
  let extents = known.get(items);
  if (!extents) known.set(items, extents = new Extents(items));
  return extents;
}

/** An item's box in scene space; undefined if it paints nothing. */
export function extentOf(item: SceneItem): Rect | undefined {
  if (item.kind === "form" && isWrapper(item.items)) return extentOf(item.items[0]);
  let box = item.kind === "form" ? extentsOf(item.items).whole : itemBounds(item);
  if (box && !Number.isFinite(box.width + box.height)) box = EVERYWHERE;
  if (item.kind !== "shading") return box;
  for (let clip = item.state.clip, i = 0; box && clip && i < CLIPS_CONSIDERED; clip = clip.parent, i++) {
    const inside = clipBounds(clip)?.intersect(box);
    // Two clips that miss each other by less than a pixel can still share one.
    if (inside) box = Rect.between(...inside.toArray());
  }
  return box && Number.isFinite(box.width + box.height) ? box : EVERYWHERE;
}
