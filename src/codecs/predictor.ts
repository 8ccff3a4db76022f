// The PNG and TIFF predictors of ISO 32000-2, 7.4.4.4.
import { damaged } from "../base/errors.ts";
import { type ByteSink, type DecodeContext, WRITE_SLACK } from "./types.ts";

export interface PredictorParameters {
  readonly predictor: number;
  readonly colors: number;
  readonly bitsPerComponent: number;
  readonly columns: number;
}

/** A sink that undoes the prediction and gives `sink` one row a call. `end` gives a last, partial row. */
export function withPredictor(
  { predictor, colors, bitsPerComponent, columns }: PredictorParameters,
  context: DecodeContext,
  sink: ByteSink,
): { write: ByteSink; end(): void } {
  const png = predictor >= 10;
  if (!png && predictor !== 2) return { write: sink, end() {} };
  if (![colors, bitsPerComponent, columns].every((n) => Number.isInteger(n) && n > 0) || bitsPerComponent > 16) {
    throw damaged(`A predictor cannot have ${columns} columns of ${colors} colours of ${bitsPerComponent} bits`);
  }
  const rowBytes = Math.ceil(columns * colors * bitsPerComponent / 8), step = Math.ceil(colors * bitsPerComponent / 8);
  context.checkBuffer(rowBytes * 3, "A predictor's row");
  // The sink may change `row`, so the row above is kept apart.
  const current = paddedRow(rowBytes), above = paddedRow(png ? rowBytes : 0), row = current.bytes;
  let filled = 0, filter = -1, wanted = true;

  function finishRow(): void {
    if (png) {
      if (!unfilterRow(filter, current, above, step)) context.warn("damaged-stream", "A row has an unknown PNG filter");
      above.bytes.set(row);
    } else if (bitsPerComponent === 8) addLeft(row, step);
    else addTiffDifferences(row, columns * colors, colors, bitsPerComponent);
    context.spend(rowBytes);
    wanted = sink(filled < rowBytes ? row.subarray(0, filled) : row) !== false;
    filled = 0, filter = -1;
  }

  return {
    write(piece) {
      for (let at = 0; wanted && at < piece.length;) {
        if (png && filter < 0) filter = piece[at++];
        const count = Math.min(rowBytes - filled, piece.length - at);
        if (count > 32) row.set(piece.subarray(at, at + count), filled);
        else for (let i = 0; i < count; i++) row[filled + i] = piece[at + i];
        at += count;
        if ((filled += count) === rowBytes) finishRow();
      }
      return wanted;
    },
    end() {
      if (wanted && filled) finishRow();
    },
  };
}

const NONE = 0, SUB = 1, UP = 2, AVERAGE = 3, PAETH = 4;

/** A row that can be read and written as a word from any of its bytes. */
interface Row {
  readonly bytes: Uint8Array;
  readonly words: DataView;
}

function paddedRow(length: number): Row {
  const buffer = new ArrayBuffer(length + WRITE_SLACK);
  return { bytes: new Uint8Array(buffer, 0, length), words: new DataView(buffer) };
}

/** Undoes a PNG filter in place; `step` is the bytes of a pixel. False if there is no such filter. */
function unfilterRow(filter: number, row: Row, above: Row, step: number): boolean {
  const { bytes } = row;
  if (filter === SUB) addLeft(bytes, step);
  else if (filter === UP) addAbove(row.words, above.words, bytes.length);
  else if (filter === AVERAGE) addAverage(bytes, above.bytes, step);
  else if (filter !== PAETH) return filter === NONE;
  else if (step === 3 && bytes.length % step === 0) addPaethToTriples(row.words, above.words, bytes.length);
  else for (let first = 0; first < step; first++) addPaeth(bytes, above.bytes, first, step);
  return true;
}

const LOW_BITS = 0x7f7f7f7f;

/** Four sums of bytes, none of which carries into the next. */
const addBytes = (a: number, b: number): number => (a & LOW_BITS) + (b & LOW_BITS) ^ (a ^ b) & ~LOW_BITS;

function addLeft(row: Uint8Array, step: number): void {
  for (let i = step; i < row.length; i++) row[i] += row[i - step];
}

function addAbove(row: DataView, above: DataView, length: number): void {
  for (let i = 0; i < length; i += 4) row.setInt32(i, addBytes(row.getInt32(i, true), above.getInt32(i, true)), true);
}

function addAverage(row: Uint8Array, above: Uint8Array, step: number): void {
  for (let i = 0; i < step; i++) row[i] += above[i] >> 1;
  for (let i = step; i < row.length; i++) row[i] += (row[i - step] + above[i]) >> 1;
}

/** Paeth's predictor. The choice is made with masks, since a processor cannot guess it. */
function paeth(left: number, up: number, corner: number): number {
  const p = up - corner, q = left - corner, r = p + q;
  const toLeft = (p ^ p >> 31) - (p >> 31), toUp = (q ^ q >> 31) - (q >> 31), toCorner = (r ^ r >> 31) - (r >> 31);
  const other = up ^ (up ^ corner) & (toCorner - toUp) >> 31;
  return left ^ (left ^ other) & ((toUp - toLeft) | (toCorner - toLeft)) >> 31;
}

/** One byte of every pixel. */
function addPaeth(row: Uint8Array, above: Uint8Array, first: number, step: number): void {
  for (let i = first, left = 0, corner = 0; i < row.length; i += step) {
    const up = above[i];
    row[i] = left = row[i] + paeth(left, up, corner) & 255;
    corner = up;
  }
}

/** A pixel at a time. In drawings and screenshots the corner is mostly like a neighbour, and the other one then wins. */
function addPaethToTriples(row: DataView, above: DataView, length: number): void {
  for (let i = 0, left = 0, corner = 0; i < length; i += 3) {
    const up = above.getInt32(i, true) & 0xffffff;
    let guess = up === corner ? left : up;
    if (up !== corner && left !== corner) {
      guess = paeth(left & 255, up & 255, corner & 255) |
        paeth(left >> 8 & 255, up >> 8 & 255, corner >> 8 & 255) << 8 | paeth(left >> 16, up >> 16, corner >> 16) << 16;
    }
    left = addBytes(row.getInt32(i, true), guess) & 0xffffff;
    row.setUint16(i, left, true);
    row.setUint8(i + 2, left >> 16);
    corner = up;
  }
}

function addTiffDifferences(row: Uint8Array, samples: number, colors: number, bits: number): void {
  const mask = (1 << bits) - 1;
  const threeBytes = (at: number) => row[at] << 16 | row[at + 1] << 8 | row[at + 2];
  for (let i = colors; i < samples; i++) {
    const from = (i - colors) * bits, to = i * bits, at = to >> 3, shift = 24 - bits - (to & 7), word = threeBytes(at);
    const sum = ((threeBytes(from >> 3) >> (24 - bits - (from & 7))) + (word >> shift)) & mask;
    const changed = word & ~(mask << shift) | sum << shift;
    row[at] = changed >> 16, row[at + 1] = changed >> 8, row[at + 2] = changed;
  }
}
