// Group 3 and Group 4 fax (ITU-T T.4 and T.6). A row is kept as the places where its colour changes.
import { viewOf } from "../base/bytes.ts";
import { damaged } from "../base/errors.ts";
import { RUN_CODE_BITS, runCodes } from "./ccitt-codes.ts";
import type { ChangeSink, DecodeContext, RowSink } from "./types.ts";

/** The entries of ISO 32000-2, table 11. `rows` is 0 if unknown. */
export interface CcittParameters {
  readonly k: number;
  readonly columns: number;
  readonly rows: number;
  readonly endOfLine: boolean;
  readonly encodedByteAlign: boolean;
  readonly endOfBlock: boolean;
  readonly blackIs1: boolean;
}

/** Group 4's end of block: two end-of-line codes, in 24 bits. */
export const END_OF_BLOCK = 0x001001;
const END_OF_LINE_ZEROS = 11;

/** A mode's code is at most this long. */
const MODE_BITS = 7;
/** By the next `MODE_BITS` bits: a vertical mode's offset << 3 | the length of its code, or 0 (T.4, table 4). */
const VERTICAL_MODES = new Int8Array(1 << MODE_BITS).map((_, code) => {
  if (code >= 0b1000000) return 1;
  if (code >= 0b0100000) return (code & 16 ? 1 : -1) << 3 | 3;
  if (code >= 0b0001000 || code < 0b0000010) return 0;
  return code >= 0b0000100 ? (code & 2 ? 2 : -2) << 3 | 6 : (code & 1 ? 3 : -3) << 3 | 7;
});
const HORIZONTAL_MODE = 0b0010000, PASS_MODE = 0b0001000;

/** At least 25 bits from a position in bits, at the top of a word; zeros past the end. */
function bitsAt(view: DataView, length: number, position: number): number {
  const at = position >> 3;
  return (at + 3 < length ? view.getInt32(at) : lastBytes(view, at)) << (position & 7);
}

function lastBytes(view: DataView, at: number): number {
  let word = 0;
  for (let i = at; i < view.byteLength; i++) word |= view.getUint8(i) << 24 - 8 * (i - at);
  return word;
}

/** Reads rows one after another. JBIG2 uses it for MMR. */
export class FaxReader {
  /** In bits. */
  position = 0;
  readonly #input: Uint8Array;
  readonly #view: DataView;
  readonly #columns: number;
  readonly #codes = runCodes();
  #changes: Int32Array;
  #reference: Int32Array;
  #count = 0;

  constructor(input: Uint8Array, columns: number, context: DecodeContext) {
    context.checkBuffer(columns * 8, "A fax row");
    this.#input = input;
    this.#view = viewOf(input);
    this.#columns = columns;
    this.#changes = new Int32Array(columns + 6).fill(columns, 0, 3);
    this.#reference = new Int32Array(columns + 6);
  }

  get ended(): boolean {
    return this.position >= this.#input.length * 8;
  }

  /** Up to 25 bits; zeros past the end. */
  peek(count: number): number {
    return bitsAt(this.#view, this.#input.length, this.position) >>> 32 - count;
  }

  /** Passes fill bits and an end-of-line code, if they come next. */
  skipEndOfLine(): boolean {
    if (this.peek(END_OF_LINE_ZEROS)) return false;
    while (!this.ended && !this.peek(1)) this.position++;
    this.position++;
    return true;
  }

  /** False on a bad code or length; the row then holds what came before. */
  readRow(twoDimensional: boolean): boolean {
    const reference = this.#changes;
    this.#changes = this.#reference;
    this.#reference = reference;
    this.#count = 0;
    const sound = twoDimensional ? this.#readModes() : this.#readRuns();
    const changes = this.#changes, count = this.#count;
    changes[count] = changes[count + 1] = changes[count + 2] = this.#columns;
    return sound;
  }

  giveChanges(sink: ChangeSink, white: number): boolean | void {
    return sink(this.#changes, this.#count, white);
  }

  /** Flips the bits of the last row's black pixels, in the packed row at `start`. */
  flipBlack(bytes: Uint8Array, start: number): void {
    const changes = this.#changes;
    for (let i = 0; i < this.#count; i += 2) {
      const from = changes[i], to = changes[i + 1] - 1;
      if (to < from) continue;
      let at = start + (from >> 3), mask = 255 >> (from & 7);
      for (const last = start + (to >> 3); at < last; mask = 255) bytes[at++] ^= mask;
      bytes[at] ^= mask & (0xff80 >> (to & 7));
    }
  }

  /** Two changes at one place cancel, so the list always rises and its length tells the colour. */
  #change(x: number): void {
    if (x > this.#columns) x = this.#columns;
    if (this.#count > 0 && this.#changes[this.#count - 1] >= x) this.#count--;
    else this.#changes[this.#count++] = x;
  }

  /** A run of the current colour, or -1. */
  #readRun(): number {
    for (let total = 0; total <= this.#columns + 64;) {
      const entry = this.#codes[(this.#count & 1) << RUN_CODE_BITS | this.peek(RUN_CODE_BITS)];
      if (!entry) break;
      this.position += entry & 15;
      total += entry >> 4;
      if (entry < 64 << 4) return total;
    }
    return -1;
  }

  #fail(x: number): false {
    if (this.#count & 1) this.#change(Math.max(x, 0));
    return false;
  }

  #readRuns(): boolean {
    let x = 0;
    while (x < this.#columns) {
      const run = this.#readRun();
      if (run < 0) return this.#fail(x);
      this.#change(x += run);
    }
    return x === this.#columns;
  }

  #readModes(): boolean {
    const reference = this.#reference, changes = this.#changes, columns = this.#columns;
    const view = this.#view, { length } = this.#input;
    let { position } = this, count = 0, a0 = -1;
    for (let b = 0; a0 < columns;) {
      // b1 is the first change in the row above that is right of a0 and to the other colour.
      while (reference[b] <= a0) b += 2;
      const code = bitsAt(view, length, position) >>> 32 - MODE_BITS, mode = VERTICAL_MODES[code];
      const a1 = reference[b] + (mode >> 3);
      position += mode & 7;
      if (mode !== 0 && a1 > a0 && a1 <= columns) {
        // Nearly every code comes this way. The next b1 is mostly the next change, and seldom the one before.
        changes[count++] = a0 = a1;
        b += b > 0 && reference[b - 1] > a0 ? -1 : 1;
        continue;
      }
      this.position = position;
      this.#count = count;
      if (mode !== 0) {
        if (a1 < a0 || a1 < 0) return this.#fail(a0);
        this.#change(a0 = a1);
      } else if (code >= HORIZONTAL_MODE) {
        this.position += 3;
        if (a0 < 0) a0 = 0;
        for (let i = 0; i < 2; i++) {
          const run = this.#readRun();
          if (run < 0) return this.#fail(a0);
          this.#change(a0 += run);
        }
      } else if (code >= PASS_MODE) {
        this.position += 4;
        a0 = reference[b + 1];
      } else return this.#fail(a0);
      position = this.position;
      count = this.#count;
      if ((b ^ count) & 1) b += b > 0 ? -1 : 1;
    }
    this.position = position;
    this.#count = count;
    return true;
  }
}

/** CCITTFaxDecode. Gives one packed row a call; if the data stops short of `rows`, the rest is white. */
export function decodeCcitt(
  input: Uint8Array,
  { k, columns, rows, endOfLine, encodedByteAlign, blackIs1 }: CcittParameters,
  context: DecodeContext,
  sink: RowSink,
): void {
  if (!Number.isInteger(columns) || columns < 1) throw damaged(`A fax image cannot have ${columns} columns`);
  const reader = new FaxReader(input, columns, context), row = new Uint8Array((columns + 7) >> 3);
  const white = blackIs1 ? 0 : 255, height = rows > 0 ? rows : Infinity, { takeChanges } = sink;
  let y = 0, hasEndsOfLine = endOfLine && k >= 0;
  context.spend(input.length * 8);
  for (; y < height; y++) {
    // With end-of-line codes, the fill comes before the code, so it is the code's end that is aligned.
    if (y === 0 && k >= 0 && reader.peek(END_OF_LINE_ZEROS) === 0) hasEndsOfLine = true;
    if (encodedByteAlign && !(hasEndsOfLine && reader.peek(END_OF_LINE_ZEROS) === 0)) {
      reader.position = (reader.position + 7) & ~7;
    }
    let ends = 0, twoDimensional = k < 0;
    for (let more = true; more && !reader.ended;) {
      if (reader.skipEndOfLine()) ends++;
      if (k > 0) twoDimensional = !reader.peek(1), reader.position++;
      more = reader.peek(END_OF_LINE_ZEROS) === 0;
    }
    if (reader.ended || (ends >= 2 && (y > 0 || k < 0))) break;

    const start = reader.position;
    const sound = reader.readRow(twoDimensional), expectsEnd = ends > 0 && (y > 0 || endOfLine) && y + 1 < height;
    if (!sound || (hasEndsOfLine && expectsEnd && reader.peek(END_OF_LINE_ZEROS))) {
      context.warn("damaged-image", "A fax image has damaged rows");
      // A wrong code may have taken zeros from the end-of-line code, so the search starts with the row.
      if (hasEndsOfLine) { for (reader.position = start; reader.peek(END_OF_LINE_ZEROS);) reader.position++; }
      else if (reader.position === start) reader.position++;
    }
    context.spend(row.length + 16);
    if (!takeChanges) reader.flipBlack(row.fill(white), 0);
    if ((takeChanges ? reader.giveChanges(takeChanges, white & 1) : sink(row)) === false) return;
  }
  if (y < rows) context.warn("damaged-image", "A fax image ends early");
  for (; y < rows; y++) {
    context.spend(row.length + 16);
    if (sink(row.fill(white)) === false) return;
  }
}
