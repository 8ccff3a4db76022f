// Area averaging of rows as they arrive: each output pixel is the mean of the source that it covers. Rows are summed
// first, four bytes to an integer, so the dearer pass along a row runs once for each output row only.
import { EVEN_BYTES, HALF_IN_BOTH } from "../../base/pixels.ts";
import type { Rect } from "../../base/rect.ts";
import type { ByteSink, TargetSize } from "../../codecs/types.ts";

/** The size to reach, and the part of it that is wanted. */
export interface Reduction extends TargetSize {
  readonly window: Rect;
  /** Where the source lies in the output, to a part of a pixel. */
  readonly extent: Rect;
}

/** Takes one finished row of the window. `y` counts from the window's top. */
export type RowWriter = (row: Uint8Array, y: number) => void;

/** The weights of one output pixel add up to this, which lets two sums share a 32-bit integer. */
export const FULL_WEIGHT = 256;

/** Gives where each of `count` samples starts, in 256ths of the `size` pixels that they fill from `from` to `to`. */
export function sampleEdges(count: number, from: number, to: number, size: number): (index: number) => number {
  const start = from * FULL_WEIGHT, step = (to - from) * FULL_WEIGHT / count, end = size * FULL_WEIGHT;
  return (index) =>
    index === 0 ? 0 : index >= count ? end : Math.max(0, Math.min(end, Math.round(start + index * step)));
}

/**
 * Shares source rows among output rows. For each row `add(weight)` is called for every output row of the window that
 * it reaches, and `finish(y)` when that row is complete.
 */
export function distributeRows(
  sourceHeight: number,
  { height, window, extent }: Reduction,
  add: (row: Uint8Array, weight: number) => void,
  finish: (y: number) => void,
): ByteSink {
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

/** Averages rows of `channels` interleaved bytes. */
export function boxFilter(source: TargetSize, channels: number, reduction: Reduction, write: RowWriter): ByteSink {
  const { window, extent } = reduction;
  const narrow = source.width === reduction.width && source.width === extent.width
    ? (row: Uint8Array) => row.subarray(window.x0 * channels, window.x1 * channels)
    : columnFilter(source.width, channels, reduction);
  if (source.height === reduction.height && source.height === extent.height) {
    let current: Uint8Array;
    return distributeRows(source.height, reduction, (row) => current = row, (y) => write(narrow(current), y));
  }
  const length = source.width * channels;
  const words = new Int32Array((length + 3) >> 2);
  const bytes = new Uint8Array(words.buffer);
  const means = new Int32Array(words.length);
  const meanBytes = new Uint8Array(means.buffer);
  const sums = new Int32Array(words.length * 2).fill(HALF_IN_BOTH);
  return distributeRows(source.height, reduction, (row, weight) => {
    bytes.set(row.length > length ? row.subarray(0, length) : row);
    addWeighted(words, weight, sums);
  }, (y) => {
    takeMeans(sums, means);
    write(narrow(meanBytes), y);
  });
}

function addWeighted(words: Int32Array, weight: number, sums: Int32Array): void {
  for (let i = 0, j = 0; i < words.length; i++, j += 2) {
    const word = words[i];
    sums[j] = sums[j] + Math.imul(word & EVEN_BYTES, weight) | 0;
    sums[j + 1] = sums[j + 1] + Math.imul(word >>> 8 & EVEN_BYTES, weight) | 0;
  }
}

function takeMeans(sums: Int32Array, means: Int32Array): void {
  for (let i = 0, j = 0; i < means.length; i++, j += 2) {
    means[i] = sums[j] >>> 8 & EVEN_BYTES | sums[j + 1] & ~EVEN_BYTES;
    sums[j] = sums[j + 1] = HALF_IN_BOTH;
  }
}

/** For each output pixel, its first source pixel and where its weights end. */
interface Taps {
  readonly firsts: Int32Array;
  readonly ends: Int32Array;
  readonly weights: Int32Array;
}

function columnFilter(
  sourceWidth: number,
  channels: number,
  { width, window, extent }: Reduction,
): (row: Uint8Array) => Uint8Array {
  const edgeOf = sampleEdges(sourceWidth, extent.x0, extent.x1, width);
  const firsts = new Int32Array(window.width);
  const ends = new Int32Array(window.width);
  const weights = new Int32Array(sourceWidth + window.width);
  for (let x = 0, count = 0, i = 0, next = edgeOf(1); x < window.width; x++) {
    let from = (window.x0 + x) * FULL_WEIGHT;
    const right = from + FULL_WEIGHT;
    while (next <= from) next = edgeOf(++i + 1);
    firsts[x] = i;
    for (; next < right; from = next, next = edgeOf(++i + 1)) weights[count++] = next - from;
    weights[count++] = right - from;
    ends[x] = count;
  }
  const taps = { firsts, ends, weights };
  const out = new Uint8Array(window.width * channels);
  return (row) => {
    if (channels === 3) averageTriples(row, taps, out);
    else for (let channel = 0; channel < channels; channel++) averageChannel(row, channel, channels, taps, out);
    return out;
  };
}

function averageChannel(
  row: Uint8Array,
  channel: number,
  channels: number,
  { firsts, ends, weights }: Taps,
  out: Uint8Array,
): void {
  for (let x = 0, tap = 0, o = channel; x < firsts.length; x++, o += channels) {
    let sum = FULL_WEIGHT >> 1;
    for (let i = firsts[x] * channels + channel, end = ends[x]; tap < end; i += channels) {
      sum += row[i] * weights[tap++];
    }
    out[o] = sum >> 8;
  }
}

function averageTriples(row: Uint8Array, { firsts, ends, weights }: Taps, out: Uint8Array): void {
  for (let x = 0, tap = 0, o = 0; x < firsts.length; x++, o += 3) {
    let outer = HALF_IN_BOTH;
    let middle = FULL_WEIGHT >> 1;
    for (let i = firsts[x] * 3, end = ends[x]; tap < end; i += 3) {
      const weight = weights[tap++];
      outer = outer + Math.imul(row[i] | row[i + 2] << 16, weight) | 0;
      middle += row[i + 1] * weight;
    }
    out[o] = outer >> 8;
    out[o + 1] = middle >> 8;
    out[o + 2] = outer >> 24;
  }
}
