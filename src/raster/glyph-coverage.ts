// Coverage of a glyph's mask, by signed area as in coverage.ts. A mask is small and holds its whole outline, so no edge
// is clipped, every cell is swept, and one number for each cell is enough.
import type { Box } from "./box.ts";
import { AREA_SHIFT, FULL } from "./coverage.ts";
import { type EdgeList, ONE } from "./edges.ts";

/** For each cell, its doubled area less that of the cell before it. All 0 between glyphs. */
let shared = new Int32Array(0);

/**
 * Writes a nonzero shape as bytes, each the mean of its own cell and the three before it. With the shape drawn four
 * times too wide, every fourth byte then gives it at one of four sub-pixel positions. `area` must hold the shape and
 * three columns more.
 */
export function fillOversampled(edges: EdgeList, area: Box, out: Uint8Array, offset: number): void {
  const width = area.x1 - area.x0, count = width * (area.y1 - area.y0);
  if (shared.length < count) shared = new Int32Array(2 * count);
  addEdges(edges.data, edges.length, area.x0 << 8, area.y0 << 8, width, shared);
  slideWindow(shared, count, out, offset);
}

function addEdges(data: Int32Array, length: number, left: number, top: number, width: number, steps: Int32Array): void {
  for (let i = 0; i < length; i += 4) {
    // -1 for an edge that goes up, which is turned round without a branch.
    const up = data[i + 3] - data[i + 1] >> 31, first = i + (up & 2), last = first ^ 2;
    const x0 = data[first] - left, y0 = data[first + 1] - top, x1 = data[last] - left, y1 = data[last + 1] - top;
    const slope = (x1 - x0) / (y1 - y0), leftward = x1 - x0 >> 31;
    for (let row = (y0 >> 8) * width, fromX = x0, fromY = y0; fromY < y1; row += width) {
      const nextY = (fromY | ONE - 1) + 1, ends = y1 - 1 - nextY >> 31, toY = nextY ^ (nextY ^ y1) & ends;
      const crossing = x0 + ((toY - y0) * slope | 0), toX = crossing ^ (crossing ^ x1) & ends;
      const height = (toY - fromY ^ up) - up, swap = (fromX ^ toX) & leftward, low = fromX ^ swap, high = toX ^ swap;
      let cell = row + (low >> 8), x = low & ONE - 1, rest = high - (low & -ONE), done = 0, carried = 0;
      if (rest > ONE) {
        const perX = height / (high - low);
        for (let reach = ONE - x; rest > ONE; reach += ONE, rest -= ONE, x = 0) {
          const total = reach * perX | 0, beyond = Math.imul(total - done, x + ONE);
          steps[cell] = steps[cell] + (total - done << AREA_SHIFT) - beyond + carried | 0;
          cell++;
          carried = beyond;
          done = total;
        }
      }
      const beyond = Math.imul(height - done, x + rest);
      steps[cell] = steps[cell] + (height - done << AREA_SHIFT) - beyond + carried | 0;
      steps[cell + 1] = steps[cell + 1] + beyond | 0;
      fromX = toX;
      fromY = toY;
    }
  }
}

/** Outlines are closed and rows end blank, so the sums run on from one row into the next. Clears the steps. */
function slideWindow(steps: Int32Array, count: number, out: Uint8Array, offset: number): void {
  for (let cell = 0, area = 0, first = 0, second = 0, third = 0; cell < count; cell++) {
    area = area + steps[cell] | 0;
    steps[cell] = 0;
    // Without branches, since a glyph's cells follow no pattern that a processor could guess.
    const signed = area >> AREA_SHIFT, excess = (signed ^ signed >> 31) - FULL | 0;
    const fourth = FULL + (excess & excess >> 31) | 0, sum = first + second + third + fourth | 0;
    out[offset + cell | 0] = sum - (sum >> 9) + 1 >> 2;
    first = second;
    second = third;
    third = fourth;
  }
}
