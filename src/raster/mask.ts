import { areaOf, type Box } from "./box.ts";
import type { RunSink } from "./coverage.ts";

/** A mask that hides nothing of an area, or all of it. Neither needs to be applied. */
export const CLEAR = 255, BLOCKED = 0;
export type MaskValues = Mask | typeof CLEAR | typeof BLOCKED;

/** A byte of coverage for each pixel of a box. As a sink, it gains the shapes painted on it. */
export class Mask implements RunSink {
  readonly pixelWork = 1;
  readonly box: Box;
  readonly levels: Uint8Array;

  /** A blank mask. It takes over the memory of a `spare` one that is large enough. */
  constructor(area: Box, spare?: Mask) {
    const count = areaOf(area), memory = spare?.levels.buffer;
    this.box = area;
    this.levels = memory && memory.byteLength >= count
      ? new Uint8Array(memory, 0, count).fill(0)
      : new Uint8Array(count);
  }

  /** Where column 0 of row `y` would be. */
  rowStart(y: number): number {
    const { x0, y0, x1 } = this.box;
    return (y - y0) * (x1 - x0) - x0;
  }

  paintRuns(y: number, runs: Int32Array, end: number): void {
    const { levels } = this, row = this.rowStart(y);
    for (let i = 0; i < end; i += 3) {
      const from = row + runs[i], to = row + runs[i + 1], weight = runs[i + 2];
      if (weight === 256 && to - from > 16) levels.fill(255, from, to);
      else for (let at = from; at < to; at++) levels[at] += (255 - levels[at]) * weight + 128 >> 8;
    }
  }

  /** Keeps the lesser of each level and that of `other`, whose box holds this one's. A repeated clip changes nothing. */
  intersect(other: Mask): void {
    const { levels, box: { x0, y0, x1, y1 } } = this, theirs = other.levels;
    const ownWords = new DataView(levels.buffer), theirWords = new DataView(theirs.buffer);
    for (let y = y0, at = 0; y < y1; y++) {
      for (let from = other.rowStart(y) + x0, end = from + x1 - x0; from < end;) {
        // Masks are mostly solid or empty, so four levels at a time can often be passed over.
        if (from + 4 <= end && (theirWords.getInt32(from, true) === -1 || ownWords.getInt32(at, true) === 0)) {
          from += 4, at += 4;
          continue;
        }
        for (const stop = Math.min(end, from + 4); from < stop; from++, at++) {
          if (theirs[from] < levels[at]) levels[at] = theirs[from];
        }
      }
    }
  }

  /** Scales each level by that of `other`, whose box holds this one's. */
  multiply(other: Mask): this {
    const { levels, box: { x0, y0, x1, y1 } } = this, theirs = other.levels;
    for (let y = y0, at = 0; y < y1; y++) {
      for (let from = other.rowStart(y) + x0, end = from + x1 - x0; from < end; from++, at++) {
        levels[at] = (levels[at] * theirs[from] + 128) * 257 >> 16;
      }
    }
    return this;
  }

  /** A copy of a part. */
  crop(area: Box): Mask {
    const part = new Mask(area);
    for (let y = area.y0; y < area.y1; y++) {
      const row = this.rowStart(y);
      part.levels.set(this.levels.subarray(row + area.x0, row + area.x1), part.rowStart(y) + area.x0);
    }
    return part;
  }
}
