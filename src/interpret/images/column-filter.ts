// The box filter's pass along a row. Every output pixel takes the same number of taps, some with no weight, since a
// loop whose length changes from pixel to pixel costs more in wrong guesses than those taps do.
import { viewOf } from "../../base/bytes.ts";
import { EVEN_BYTES, HALF_IN_BOTH, OPAQUE } from "../../base/pixels.ts";
import { WRITE_SLACK } from "../../codecs/types.ts";
import { columnEdges, FULL_WEIGHT, meanOfThree, type Reduction } from "./reduction.ts";

/** All that an image needs which shrinks by half or less, as most do after their codec has scaled them. */
const FEW_TAPS = 3;

/** The bytes that a row needs: however short it is it has `FEW_TAPS` samples, and the last is read as a word. */
export const paddedLength = (width: number, channels: number): number => Math.max(width, FEW_TAPS) * channels + 1;

interface Taps {
  /** For each output pixel, where its first sample starts in the row. */
  readonly starts: Int32Array;
  /** `count` for each output pixel. */
  readonly weights: Int32Array;
  readonly count: number;
}

/** Gives a function that averages what `row` holds. With `toPixels`, three channels come out as opaque pixels. */
export function columnFilter(
  row: Uint8Array,
  sourceWidth: number,
  channels: number,
  reduction: Reduction,
  toPixels: boolean,
): () => Uint8Array {
  const { width, window, extent } = reduction, step = toPixels ? 4 : channels, length = window.width * step;
  const unscaled = sourceWidth === width && extent.x0 === 0 && extent.x1 === width;
  if (unscaled && !toPixels) {
    const part = row.subarray(window.x0 * channels, window.x1 * channels);
    return () => part;
  }
  const to = new DataView(new ArrayBuffer(length + WRITE_SLACK)),
    out = new Uint8Array(to.buffer, 0, length),
    from = viewOf(row);
  if (unscaled) return () => (widenTriples(from, window.x0 * 3, to, length), out);
  const taps = tapsOf(sourceWidth, channels, reduction), alpha = toPixels ? OPAQUE : 0, few = taps.count === FEW_TAPS;
  return () => {
    if (channels === 3 || channels === 4) (few ? averageFewWords : averageWords)(from, channels, taps, to, step, alpha);
    else for (let c = 0; c < channels; c++) (few ? averageFewBytes : averageBytes)(row, c, channels, taps, out);
    return out;
  };
}

function tapsOf(sourceWidth: number, channels: number, reduction: Reduction): Taps {
  const { window } = reduction, starts = new Int32Array(window.width);
  const edges = columnEdges(sourceWidth, reduction, sourceWidth + FEW_TAPS);
  let count = FEW_TAPS;
  for (let x = 0, i = 0; x < starts.length; x++) {
    const left = (window.x0 + x) * FULL_WEIGHT | 0;
    while (edges[i + 1] <= left) i++;
    starts[x] = i;
    while (edges[i + 1] < left + FULL_WEIGHT) i++;
    count = Math.max(count, i + 1 - starts[x]);
  }
  const weights = new Int32Array(count * starts.length);
  for (let x = 0, tap = 0; x < starts.length; x++) {
    const left = (window.x0 + x) * FULL_WEIGHT | 0, first = Math.max(0, Math.min(starts[x], sourceWidth - count));
    for (let i = first; i < first + count; i++) {
      weights[tap++] = Math.max(0, Math.min(left + FULL_WEIGHT, edges[i + 1]) - Math.max(left, edges[i]));
    }
    starts[x] = first * channels;
  }
  return { starts, weights, count };
}

function widenTriples(row: DataView, at: number, out: DataView, length: number): void {
  for (let o = 0; o < length; o += 4, at += 3) out.setInt32(o, row.getInt32(at, true) | OPAQUE, true);
}

/** Reads each sample's three or four channels as one word. */
function averageWords(row: DataView, channels: number, taps: Taps, out: DataView, step: number, alpha: number): void {
  const { starts, weights, count } = taps;
  for (let x = 0, tap = 0, o = 0; x < starts.length; x++, o += step) {
    let even = HALF_IN_BOTH, odd = HALF_IN_BOTH;
    for (let at = starts[x], end = tap + count; tap < end; tap++, at += channels) {
      const sample = row.getInt32(at, true), weight = weights[tap];
      even = even + Math.imul(sample & EVEN_BYTES, weight) | 0;
      odd = odd + Math.imul(sample >> 8 & EVEN_BYTES, weight) | 0;
    }
    out.setInt32(o, even >> 8 & EVEN_BYTES | odd & ~EVEN_BYTES | alpha, true);
  }
}

function averageFewWords(row: DataView, channels: number, taps: Taps, out: DataView, step: number, alpha: number) {
  const { starts, weights } = taps;
  for (let x = 0, tap = 0, o = 0; x < starts.length; x++, tap += FEW_TAPS, o += step) {
    const at = starts[x], a = row.getInt32(at, true);
    const b = row.getInt32(at + channels, true), c = row.getInt32(at + 2 * channels, true);
    const mean = (a ^ b | a ^ c) === 0 ? a : meanOfThree(a, b, c, weights[tap], weights[tap + 1], weights[tap + 2]);
    out.setInt32(o, mean | alpha, true);
  }
}

function averageBytes(row: Uint8Array, channel: number, channels: number, taps: Taps, out: Uint8Array): void {
  const { starts, weights, count } = taps;
  for (let x = 0, tap = 0, o = channel; x < starts.length; x++, o += channels) {
    let sum = FULL_WEIGHT >> 1;
    for (let at = starts[x] + channel, end = tap + count; tap < end; tap++, at += channels) {
      sum = sum + Math.imul(row[at], weights[tap]) | 0;
    }
    out[o] = sum >> 8;
  }
}

function averageFewBytes(row: Uint8Array, channel: number, channels: number, taps: Taps, out: Uint8Array): void {
  const { starts, weights } = taps;
  for (let x = 0, tap = 0, o = channel; x < starts.length; x++, tap += FEW_TAPS, o += channels) {
    const at = starts[x] + channel;
    out[o] = Math.imul(row[at], weights[tap]) + Math.imul(row[at + channels], weights[tap + 1]) +
        Math.imul(row[at + 2 * channels], weights[tap + 2]) + (FULL_WEIGHT >> 1) >> 8;
  }
}
