// Edges to coverage, by signed area. Cells lie in a dense array, and a bit for each says which were touched: so the
// sweep needs no sorting and skips empty space. All sums are integers, so their order and the window change nothing.
import type { Budget } from "../base/limits.ts";
import type { FillRule } from "../base/path.ts";
import type { Rect } from "../base/rect.ts";
import type { Box } from "./box.ts";
import { type EdgeList, ONE } from "./edges.ts";

/** Takes a shape row by row. */
export interface RunSink {
  /** What painting one pixel costs. */
  readonly pixelWork: number;
  /** `runs` holds, up to `end`, triples of a first column, an end column and a weight of 1 to 256, from the left. */
  paintRuns(y: number, runs: Int32Array, end: number): void;
}

export const FULL = 256;
/** A tall shape is done in strips of at most this many cells, which keeps them in the processor's cache. */
const STRIP_CELLS = 1 << 16;
/** A full cell's doubled area is 256 * 512; this brings it to `FULL`. */
export const AREA_SHIFT = 9;
const ROW_WORK = 12;
/** A strip has at least 16 rows, unless they would have more cells than this. */
const MOST_CELLS = 1 << 19;

/** For each pixel, the height that edges cross in it and twice the area to their left. All 0 between shapes. */
let cells = new Int32Array(0);
let touched = new Int32Array(0);
let runs = new Int32Array(0);

function reserve(width: number, rows: number): void {
  const words = rows * (width + 31 >> 5);
  if (cells.length < 2 * width * rows) cells = new Int32Array(2 * Math.max(width * rows, STRIP_CELLS));
  if (touched.length < words) touched = new Int32Array(words * 2);
}

/** Lets go of the buffers, which a very wide image has made large. */
export function releaseCoverage(): void {
  cells = touched = runs = new Int32Array(0);
}

/** Room for the runs of a row of `width` pixels. It is valid until the next shape. */
export function runBuffer(width: number): Int32Array {
  if (runs.length < 3 * width + 9) runs = new Int32Array(Math.max(4096, 6 * width + 9));
  return runs;
}

export function fillEdges(edges: EdgeList, rule: FillRule, sink: RunSink, budget: Budget): void {
  const { window, data, length } = edges;
  const left = Math.max(window.x0, edges.minX >> 8), right = Math.min(window.x1, edges.maxX + ONE - 1 >> 8);
  const top = Math.max(window.y0, edges.minY >> 8), bottom = Math.min(window.y1, edges.maxY + ONE - 1 >> 8);
  const width = right - left;
  if (width <= 0 || bottom <= top || !length) return;
  const stripRows = Math.min(bottom - top, Math.max(1, Math.min(16, MOST_CELLS / width | 0), STRIP_CELLS / width | 0));
  reserve(width, stripRows);
  runBuffer(width);
  for (let y = top; y < bottom; y += stripRows) {
    const rows = Math.min(stripRows, bottom - y);
    const work = accumulate(data, length, left, y, width, rows);
    budget.spend(sweep(left, y, width, rows, rule === "evenodd", sink) * sink.pixelWork + 2 * work + (length >> 2));
  }
}

/** Adds the edges to the cells of a strip, and returns a measure of the work. */
function accumulate(data: Int32Array, length: number, left: number, top: number, width: number, rows: number): number {
  const sums = cells, bits = touched, words = width + 31 >> 5;
  const originX = left << 8, originY = top << 8, limitX = width << 8, limitY = rows << 8;
  let work = 0;
  for (let i = 0; i < length; i += 4) {
    const down = data[i + 1] < data[i + 3], first = down ? i : i + 2, last = down ? i + 2 : i;
    const y0 = data[first + 1] - originY, y1 = data[last + 1] - originY;
    if (y1 <= 0 || y0 >= limitY) continue;
    const x0 = data[first] - originX, x1 = data[last] - originX;
    const slope = (x1 - x0) / (y1 - y0), endY = y1 < limitY ? y1 : limitY;
    let fromY = y0 > 0 ? y0 : 0, fromX = x0 + ((fromY - y0) * slope | 0);
    while (fromY < endY) {
      const row = fromY >> 8, toY = Math.min(row + 1 << 8, endY);
      const toX = toY === y1 ? x1 : x0 + ((toY - y0) * slope | 0);
      const height = down ? toY - fromY : fromY - toY;
      const low = fromX < toX ? fromX : toX, high = fromX < toX ? toX : fromX;
      const rowCells = row * width, rowBits = row * words;
      fromX = toX;
      fromY = toY;
      work += 4;
      if (high <= 0) {
        sums[2 * rowCells] += height;
        bits[rowBits] |= 1;
      } else if (low >= limitX) continue;
      else if (high - (low & -ONE) <= ONE) {
        const column = low >> 8, cell = 2 * (rowCells + column);
        sums[cell] += height;
        sums[cell + 1] += Math.imul(height, low + high - (column << 9));
        bits[rowBits + (column >> 5)] |= 1 << column;
      } else {
        const perX = height / (high - low), endX = high < limitX ? high : limitX;
        let x = low > 0 ? low : 0, done = (x - low) * perX | 0;
        sums[2 * rowCells] += done;
        work += endX - x >> 7;
        while (x < endX) {
          const column = x >> 8, next = Math.min(column + 1 << 8, high), cell = 2 * (rowCells + column);
          const total = next === high ? height : (next - low) * perX | 0;
          sums[cell] += total - done;
          sums[cell + 1] += Math.imul(total - done, x + next - (column << 9));
          bits[rowBits + (column >> 5)] |= 1 << column;
          done = total;
          x = next;
        }
      }
    }
  }
  return work;
}

function weightOf(area: number, evenOdd: boolean): number {
  const weight = (area < 0 ? -area : area) + (1 << AREA_SHIFT - 1) >> AREA_SHIFT;
  if (!evenOdd) return weight < FULL ? weight : FULL;
  return weight & FULL ? FULL - (weight & FULL - 1) : weight & FULL - 1;
}

/** Gives the sink the strip's rows and clears the cells. Returns the number of pixels covered. */
function sweep(left: number, top: number, width: number, rows: number, evenOdd: boolean, sink: RunSink): number {
  const sums = cells, bits = touched, out = runs, words = width + 31 >> 5;
  let covered = 0, row = 0;
  try {
    for (; row < rows; row++) {
      let end = 0, winding = 0, x = 0;
      for (let word = 0; word <= words; word++) {
        // One turn more, with a cell past the right edge, ends a run whose edge lies outside the window.
        let pending = word < words ? bits[row * words + word] : 1;
        if (pending === 0) continue;
        if (word < words) bits[row * words + word] = 0;
        do {
          const lowest = pending & -pending;
          pending ^= lowest;
          const column = word < words ? (word << 5) + 31 - Math.clz32(lowest) : width;
          if (winding !== 0 && column > x) {
            const weight = weightOf(winding << AREA_SHIFT, evenOdd);
            out[end] = left + x;
            out[end + 1] = left + column;
            out[end + 2] = weight;
            if (weight !== 0) end += 3;
            covered += column - x;
          }
          if (column === width) break;
          const cell = 2 * (row * width + column);
          winding += sums[cell];
          const weight = weightOf((winding << AREA_SHIFT) - sums[cell + 1], evenOdd);
          sums[cell] = sums[cell + 1] = 0;
          x = column + 1;
          out[end] = left + column;
          out[end + 1] = left + x;
          out[end + 2] = weight;
          if (weight !== 0) end += 3;
        } while (pending !== 0);
      }
      if (end) sink.paintRuns(top + row, out, end);
    }
  } finally {
    // A sink that throws must not leave cells behind for the next shape.
    if (row < rows) { for (const array of [sums, bits]) array.fill(0); }
  }
  return covered + rows * words;
}

export function fillBox({ x0, y0, x1, y1 }: Box, sink: RunSink, budget: Budget): void {
  if (x1 <= x0) return;
  budget.spend(((x1 - x0) * sink.pixelWork + ROW_WORK) * Math.max(0, y1 - y0));
  const out = runBuffer(1);
  out[0] = x0;
  out[1] = x1;
  out[2] = FULL;
  for (let y = y0; y < y1; y++) sink.paintRuns(y, out, 3);
}

/** The fast way for an upright rectangle, given in pixels. */
export function fillRectangle(rect: Rect, window: Box, sink: RunSink, budget: Budget): void {
  const within = (value: number, least: number, most: number) =>
    Math.floor(Math.max(least, Math.min(most, value)) * ONE + 0.5) | 0;
  const x0 = within(rect.x0, window.x0, window.x1), x1 = within(rect.x1, window.x0, window.x1);
  const y0 = within(rect.y0, window.y0, window.y1), y1 = within(rect.y1, window.y0, window.y1);
  if (x1 <= x0 || y1 <= y0) return;
  budget.spend(((x1 - x0 >> 8) * sink.pixelWork + ROW_WORK) * ((y1 - y0 >> 8) + 1));
  const out = runBuffer(3);
  for (let y = y0 >> 8, end = 0, lastHeight = 0; y << 8 < y1; y++) {
    const height = Math.min(y1, y + 1 << 8) - Math.max(y0, y << 8);
    if (height !== lastHeight) end = rectangleRuns(x0, x1, lastHeight = height, out);
    if (end) sink.paintRuns(y, out, end);
  }
}

/** A part of a pixel, whole pixels, and a part of a pixel, as far as there are any. */
function rectangleRuns(x0: number, x1: number, height: number, out: Int32Array): number {
  let end = 0;
  for (let x = x0; x < x1;) {
    const next = x & ONE - 1 || x1 - x < ONE ? Math.min(x1, (x | ONE - 1) + 1) : x1 & -ONE;
    out[end] = x >> 8;
    out[end + 1] = next + ONE - 1 >> 8;
    out[end + 2] = Math.min(ONE, next - x) * height + ONE / 2 >> 8;
    if (out[end + 2]) end += 3;
    x = next;
  }
  return end;
}
