// Where the pages lie in one column. A page that has not been seen yet is taken to be as large as the first.
import type { Size } from "../rendering/tile-grid.ts";

/** CSS pixels around and between the pages, at any zoom. */
export const GAP = 16;

/** A rectangle of the column, in CSS pixels. */
export interface Box extends Size {
  readonly x: number;
  readonly y: number;
}

export class Layout {
  readonly pageCount: number;
  /** CSS pixels for each point. */
  scale = 1;
  readonly #sizes: Size[];
  /** In points: the heights of the pages above each, and of them all. */
  readonly #above: Float64Array;
  #widest = 0;

  constructor(pageCount: number, first: Size) {
    this.pageCount = pageCount;
    this.#sizes = new Array<Size>(pageCount).fill(first);
    this.#above = new Float64Array(pageCount + 1);
    this.#sum(0);
  }

  get width(): number {
    return this.#widest * this.scale + 2 * GAP;
  }

  get height(): number {
    return this.#top(this.pageCount + 1);
  }

  sizeOf(page: number): Size {
    return this.#sizes[page - 1];
  }

  /** Says whether that moved anything. */
  resize(page: number, { width, height }: Size): boolean {
    const before = this.sizeOf(page);
    if (before.width === width && before.height === height) return false;
    this.#sizes[page - 1] = { width, height };
    this.#sum(page - 1);
    return true;
  }

  /** Pages are centred in the column, which is at least as wide as the `room` for it. */
  boxOf(page: number, room: number): Box {
    const size = this.sizeOf(page), width = size.width * this.scale;
    return { x: (Math.max(room, this.width) - width) / 2, y: this.#top(page), width, height: size.height * this.scale };
  }

  /** The gap above a page counts as that page's. */
  pageAt(y: number): number {
    let low = 1, high = this.pageCount;
    while (low < high) {
      const middle = low + high + 1 >> 1;
      if (this.#top(middle) - GAP <= y) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  pagesBetween(top: number, bottom: number): number[] {
    const first = this.pageAt(top);
    return Array.from({ length: this.pageAt(bottom) - first + 1 }, (_, i) => first + i);
  }

  #top(page: number): number {
    return this.#above[page - 1] * this.scale + page * GAP;
  }

  #sum(from: number): void {
    for (let i = from; i < this.pageCount; i++) {
      this.#above[i + 1] = this.#above[i] + this.#sizes[i].height;
      this.#widest = Math.max(this.#widest, this.#sizes[i].width);
    }
  }
}
