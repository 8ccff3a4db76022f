// Area averaging of rows as they arrive: each output pixel is the mean of the source that it covers. Rows are summed
// first, four bytes to an integer, so the dearer pass along a row runs once for each output row only.
import { EVEN_BYTES, HALF_IN_BOTH } from "../../base/pixels.ts";
import { keepShapes } from "../../base/shapes.ts";
import type { ByteSink, RowLayout } from "../../codecs/types.ts";
import { columnFilter, paddedLength } from "./column-filter.ts";
import { distributeRows, meanOfThree, narrowedTo, type Reduction, type RowWriter, sumOfThree } from "./reduction.ts";

const ROWS_AT_ONCE = 3;

/** Averages rows of `channels` interleaved bytes. With `toPixels`, three channels come out as opaque pixels. */
export function boxFilter(
  source: RowLayout,
  channels: number,
  request: Reduction,
  write: RowWriter,
  toPixels: boolean = false,
): ByteSink {
  const reduction = source.covers ? narrowedTo(source.covers, request) : request;
  const mean = new RowMean(source.width, channels);
  const narrow = columnFilter(mean.row, source.width, channels, reduction, toPixels);
  return distributeRows(source.height, reduction, (row: Uint8Array, weight) => mean.add(row, weight), (y) => {
    mean.finish();
    write(narrow(), y);
  });
}

/** Rows are held back and summed three at a time. An image that shrinks by less than half needs no other pass. */
class RowMean {
  /** The latest mean, padded. */
  readonly row: Uint8Array;
  readonly #length: number;
  /** The words in a row. */
  readonly #count: number;
  readonly #words: Int32Array;
  readonly #bytes: Uint8Array;
  readonly #weights = [0, 0, 0];
  #held = 0;
  #sums: Int32Array | undefined = undefined;
  #summed = false;

  constructor(width: number, channels: number) {
    this.#length = width * channels;
    this.#count = paddedLength(width, channels) + 3 >> 2;
    this.#words = new Int32Array(this.#count * ROWS_AT_ONCE);
    this.#bytes = new Uint8Array(this.#words.buffer);
    this.row = this.#bytes.subarray(0, 4 * this.#count);
  }

  add(row: Uint8Array, weight: number): void {
    if (this.#held === ROWS_AT_ONCE) this.#sum();
    this.#bytes.set(row.length > this.#length ? row.subarray(0, this.#length) : row, 4 * this.#count * this.#held);
    this.#weights[this.#held++] = weight;
  }

  /** Leaves in `row` the mean of the rows since the last call. */
  finish(): void {
    const weights = this.#weights;
    if (this.#summed) {
      this.#sum();
      takeMeans(this.#sums!, this.#words, this.#count);
    } else if (this.#held > 1) mixRows(this.#words, this.#count, weights[0], weights[1], weights[2]);
    this.#held = weights[1] = weights[2] = 0;
    this.#summed = false;
  }

  #sum(): void {
    const weights = this.#weights, sums = this.#sums ??= new Int32Array(2 * this.#count).fill(HALF_IN_BOTH);
    addRows(this.#words, this.#count, weights[0], weights[1], weights[2], sums);
    this.#held = weights[1] = weights[2] = 0;
    this.#summed = true;
  }
}

/** Replaces the first of three rows with their mean. */
function mixRows(words: Int32Array, count: number, first: number, second: number, third: number): void {
  const last = third ? 2 * count : count;
  for (let i = 0; i < count; i++) {
    const a = words[i], b = words[i + count], c = words[i + last];
    if ((a ^ b | a ^ c) !== 0) words[i] = meanOfThree(a, b, c, first, second, third);
  }
}

function addRows(words: Int32Array, count: number, first: number, second: number, third: number, sums: Int32Array) {
  for (let i = 0, j = 0; i < count; i++, j += 2) {
    const a = words[i], b = words[i + count], c = words[i + 2 * count];
    sums[j] = sums[j] + sumOfThree(a, b, c, first, second, third) | 0;
    sums[j + 1] = sums[j + 1] + sumOfThree(a >> 8, b >> 8, c >> 8, first, second, third) | 0;
  }
}

function takeMeans(sums: Int32Array, means: Int32Array, count: number): void {
  for (let i = 0, j = 0; i < count; i++, j += 2) {
    means[i] = sums[j] >> 8 & EVEN_BYTES | sums[j + 1] & ~EVEN_BYTES;
    sums[j] = sums[j + 1] = HALF_IN_BOTH;
  }
}

keepShapes(() => new RowMean(0, 0));
