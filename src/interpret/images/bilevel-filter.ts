// Area averaging of 1-bit rows. Only the places where a row changes colour are visited, so blank paper costs nothing.
import type { ChangeSink, RowSink, TargetSize } from "../../codecs/types.ts";
import { columnEdges, distributeRows, FULL_WEIGHT, type Reduction, type RowWriter } from "./reduction.ts";

/** Writes, for each output pixel, `levels` at the share of set bits in it, 0 to `FULL_WEIGHT`. */
export function bilevelFilter(
  source: TargetSize,
  reduction: Reduction,
  levels: Uint8Array,
  write: RowWriter,
): RowSink {
  const { width, window } = reduction;
  const rowBytes = (source.width + 7) >> 3;
  const aligned = new Uint8Array((rowBytes + 3) & ~3);
  const view = new DataView(aligned.buffer);
  const edges = columnEdges(source.width, reduction, aligned.length * 8);
  const steps = new Int32Array(width + 2);
  const out = new Uint8Array(width);
  const wanted = out.subarray(window.x0, window.x1);
  let changes: Int32Array, count = 0, firstBit = 0;
  const addBits = (weight: number) => addChangesOfBits(view, edges, weight, steps);
  const addList = (weight: number) => addListedChanges(changes, count, firstBit, edges, weight, steps);
  const next = distributeRows(source.height, reduction, (addRow: typeof addBits, weight) => addRow(weight), (y) => {
    sumSteps(steps, levels, out);
    steps.fill(0);
    write(wanted, y);
  });
  const takeChanges: ChangeSink = (list, length, bit) => {
    changes = list, count = length, firstBit = bit;
    return next(addList);
  };
  return Object.assign((row: Uint8Array) => {
    aligned.set(row.length > rowBytes ? row.subarray(0, rowBytes) : row);
    return next(addBits);
  }, { takeChanges });
}

/** From `edge` on, `weight` more of each output pixel is set. */
function addStep(edge: number, weight: number, steps: Int32Array): void {
  const past = Math.imul(weight, edge & 255), at = edge >> 8;
  steps[at] = steps[at] + (weight << 8) - past | 0;
  steps[at + 1] = steps[at + 1] + past | 0;
}

function addListedChanges(
  changes: Int32Array,
  count: number,
  firstBit: number,
  edges: Int32Array,
  weight: number,
  steps: Int32Array,
): void {
  if (firstBit) addStep(0, weight, steps);
  // A fax may have more columns than its image.
  for (let i = 0, signed = firstBit ? -weight : weight; i < count && changes[i] < edges.length; i++, signed = -signed) {
    addStep(edges[changes[i]], signed, steps);
  }
}

function addChangesOfBits(row: DataView, edges: Int32Array, weight: number, steps: Int32Array): void {
  let before = 0;
  for (let byte = 0, end = row.byteLength; byte < end; byte += 4) {
    const word = row.getInt32(byte);
    let changes = word ^ (word >>> 1 | before << 31);
    before = word;
    while (changes !== 0) {
      const bit = Math.clz32(changes);
      changes ^= 1 << 31 - bit;
      addStep(edges[byte * 8 + bit], weight, steps);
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
