// How an image's samples are shared among the pixels of a smaller one.
import { EVEN_BYTES, HALF_IN_BOTH } from "../../base/pixels.ts";
import { Rect } from "../../base/rect.ts";
import type { TargetSize } from "../../codecs/types.ts";

/** The size to reach, and the part of it that is wanted. */
export interface Reduction extends TargetSize {
  readonly window: Rect;
  /** Where the source lies in the output, to a part of a pixel. */
  readonly extent: Rect;
}

/** The reduction for samples that stand for `part` of an image, whose own sides run from 0 to 1. */
export function narrowedTo(part: Rect, { width, height, window, extent }: Reduction): Reduction {
  const x = (share: number) => extent.x0 + share * extent.width,
    y = (share: number) => extent.y0 + share * extent.height;
  return { width, height, window, extent: new Rect(x(part.x0), y(part.y0), x(part.x1), y(part.y1)) };
}

/** Takes one finished row of the window. `y` counts from the window's top. */
export type RowWriter = (row: Uint8Array, y: number) => void;

/** The weights of one output pixel add up to this, which lets two sums share a 32-bit integer. */
export const FULL_WEIGHT = 256;

/** Gives where each of `count` samples starts, in 256ths of the `size` pixels that they fill from `from` to `to`. */
function sampleEdges(count: number, from: number, to: number, size: number): (index: number) => number {
  const start = from * FULL_WEIGHT, step = (to - from) * FULL_WEIGHT / count, end = size * FULL_WEIGHT;
  return (index) =>
    index === 0 ? 0 : index >= count ? end : Math.max(0, Math.min(end, Math.round(start + index * step)));
}

/** Where the first `length` source columns start. Those past the source's width fall on the right edge. */
export function columnEdges(sourceWidth: number, { width, extent }: Reduction, length: number): Int32Array {
  const edgeOf = sampleEdges(sourceWidth, extent.x0, extent.x1, width), edges = new Int32Array(length);
  for (let i = 0; i < length; i++) edges[i] = edgeOf(i);
  return edges;
}

/**
 * Shares source rows among output rows. For each row `add(weight)` is called for every output row of the window that
 * it reaches, and `finish(y)` when that row is complete.
 */
export function distributeRows<Row>(
  sourceHeight: number,
  { height, window, extent }: Reduction,
  add: (row: Row, weight: number) => void,
  finish: (y: number) => void,
): (row: Row) => boolean {
  const edgeOf = sampleEdges(sourceHeight, extent.y0, extent.y1, height);
  let index = 0;
  let from = 0;
  return (row) => {
    const to = edgeOf(++index);
    while (from < to) {
      const y = Math.floor(from / FULL_WEIGHT);
      if (y >= window.y1) break;
      const end = Math.min(to, (y + 1) * FULL_WEIGHT);
      if (y >= window.y0) {
        add(row, end - from);
        if (end % FULL_WEIGHT === 0) finish(y - window.y0);
      }
      from = end;
    }
    return from < window.y1 * FULL_WEIGHT;
  };
}

/** The weighted sums of bytes 0 and 2 of three words. */
export const sumOfThree = (a: number, b: number, c: number, first: number, second: number, third: number): number =>
  Math.imul(a & EVEN_BYTES, first) + Math.imul(b & EVEN_BYTES, second) + Math.imul(c & EVEN_BYTES, third) | 0;

/** The weighted means of all four bytes. */
export const meanOfThree = (a: number, b: number, c: number, first: number, second: number, third: number): number =>
  sumOfThree(a, b, c, first, second, third) + HALF_IN_BOTH >> 8 & EVEN_BYTES |
  sumOfThree(a >> 8, b >> 8, c >> 8, first, second, third) + HALF_IN_BOTH & ~EVEN_BYTES;
