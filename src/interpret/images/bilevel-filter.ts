// Area averaging of 1-bit rows. Only the places where a row changes colour are visited, so blank paper costs nothing.
import type { ByteSink, TargetSize } from "../../codecs/types.ts";
import { distributeRows, FULL_WEIGHT, type Reduction, type RowWriter, sampleEdges } from "./box-filter.ts";

/** Writes, for each output pixel, `levels` at the share of set bits in it, 0 to `FULL_WEIGHT`. */
export function bilevelFilter(
  source: TargetSize,
  reduction: Reduction,
  levels: Uint8Array,
  write: RowWriter,
): ByteSink {
  const { width, window, extent } = reduction;
  const rowBytes = (source.width + 7) >> 3;
  const aligned = new Uint8Array((rowBytes + 3) & ~3);
  const view = new DataView(aligned.buffer);
  /** Where each source column starts, in 256ths of an output pixel. Padding bits fall on the right edge. */
  const edges = new Int32Array(aligned.length * 8);
  const edgeOf = sampleEdges(source.width, extent.x0, extent.x1, width);
  for (let x = 0; x < edges.length; x++) edges[x] = edgeOf(x);
  const steps = new Int32Array(width + 2);
  const out = new Uint8Array(width);
  const wanted = out.subarray(window.x0, window.x1);

  return distributeRows(source.height, reduction, (row, weight) => {
    aligned.set(row.length > rowBytes ? row.subarray(0, rowBytes) : row);
    addChanges(view, edges, weight, steps);
  }, (y) => {
    sumSteps(steps, levels, out);
    steps.fill(0);
    write(wanted, y);
  });
}

function addChanges(row: DataView, edges: Int32Array, weight: number, steps: Int32Array): void {
  let before = 0;
  for (let byte = 0, end = row.byteLength; byte < end; byte += 4) {
    const word = row.getInt32(byte);
    let changes = word ^ (word >>> 1 | before << 31);
    before = word;
    while (changes !== 0) {
      const bit = Math.clz32(changes);
      changes ^= 1 << 31 - bit;
      const edge = edges[byte * 8 + bit];
      const past = weight * (edge & 255);
      steps[edge >> 8] += (weight << 8) - past;
      steps[(edge >> 8) + 1] += past;
      weight = -weight;
    }
  }
}

function sumSteps(steps: Int32Array, levels: Uint8Array, out: Uint8Array): void {
  for (let x = 0, sum = FULL_WEIGHT >> 1; x < out.length; x++) {
    sum += steps[x];
    out[x] = levels[sum >> 8];
  }
}
