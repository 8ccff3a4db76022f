// Writes deflate blocks with dynamic Huffman codes (RFC 1951, 3.2.5 and 3.2.7). Literals and matches alternate without
// a pattern, so both take the same path: a literal is a match whose distance has a code of no bits.
import { CODE_LENGTH_ORDER } from "../flate.ts";
import { canonicalCodes, codeLengths } from "./codes.ts";

export const SHORTEST_MATCH = 3, LONGEST_MATCH = 258;
const END_OF_BLOCK = 256;
const DYNAMIC = 2;
const SHORT_ZERO_RUN = 17, LONG_ZERO_RUN = 18;
/** A token's codes and extra bits take at most six bytes, and a header under 600. */
const TOKEN_BYTES = 6, HEADER_BYTES = 600;
const LITERAL_SYMBOLS = 286, DISTANCE_SYMBOLS = 30, NO_DISTANCE = 30;
/** With 13 extra bits, such a code still fits one `#put`. */
const LONGEST_DISTANCE_CODE = 11;
/** A token's low nine bits are its head: a literal byte, or 256 and a length less 3. */
const HEADS = 512;

export const literalToken = (byte: number): number => NO_DISTANCE << 9 | byte;

/** Above the head stand the distance's symbol, in five bits, and the value of its extra bits. */
export function matchToken(length: number, distance: number): number {
  const value = distance - 1, extra = 30 - Math.clz32(value | 2);
  return (value & (1 << extra) - 1) << 14 | extra * 2 + (value >> extra) << 9 | 256 + length - SHORTEST_MATCH;
}

const lengthExtraBits = (value: number): number => value < 8 || value === 255 ? 0 : 29 - Math.clz32(value);
const lengthSymbol = (value: number, extra: number): number => value === 255 ? 285 : 257 + extra * 4 + (value >> extra);

export class BlockWriter {
  /** By head, and by distance symbol: first a count, then the bits << 10 | the code's length << 5 | all their length. */
  readonly #heads = new Int32Array(HEADS);
  readonly #distances = new Int32Array(32);
  #view = new DataView(new ArrayBuffer(0));
  #length = 0;
  #bits = 0;
  #count = 0;

  /** Gives the whole bytes of a block, valid until the next call. Bits left over start the next block. */
  write(tokens: Int32Array, count: number, last: boolean): Uint8Array {
    const most = count * TOKEN_BYTES + HEADER_BYTES;
    if (this.#view.byteLength < most) this.#view = new DataView(new ArrayBuffer(most + 4 * TOKEN_BYTES));
    this.#length = 0;
    countTokens(tokens, count, this.#heads.fill(0), this.#distances.fill(0));
    const literals = codeLengths(symbolCounts(this.#heads), 15), literalCodes = canonicalCodes(literals);
    const distances = codeLengths(this.#distances.subarray(0, DISTANCE_SYMBOLS), LONGEST_DISTANCE_CODE);
    this.#put(DYNAMIC << 1 | +last, 3);
    this.#putLengths(literals, distances);
    this.#fillTables(literalCodes, canonicalCodes(distances));
    this.#putTokens(tokens, count);
    this.#putCode(literalCodes[END_OF_BLOCK]);
    if (last) this.#put(0, 7);
    return new Uint8Array(this.#view.buffer, 0, this.#length);
  }

  /** Up to 24 bits. It stores four bytes every time, and keeps those that are whole. */
  #put(value: number, length: number): void {
    const bits = this.#bits | value << this.#count, count = this.#count + length;
    this.#view.setInt32(this.#length, bits, true);
    this.#length += count >> 3;
    this.#bits = bits >> (count & 24);
    this.#count = count & 7;
  }

  #putCode(code: number): void {
    this.#put(code >> 4, code & 15);
  }

  #putLengths(literals: Uint8Array, distances: Uint8Array): void {
    const lengths = new Uint8Array(LITERAL_SYMBOLS + DISTANCE_SYMBOLS), counts = new Int32Array(19);
    lengths.set(literals);
    lengths.set(distances, LITERAL_SYMBOLS);
    /** Each is a symbol, with the zeros that it stands for << 5. */
    const runs: number[] = [];
    for (let i = 0, zeros = 0; i < lengths.length; i += zeros < 3 ? 1 : zeros) {
      for (zeros = 0; zeros < 138 && i + zeros < lengths.length && lengths[i + zeros] === 0;) zeros++;
      const symbol = zeros < 3 ? lengths[i] : zeros < 11 ? SHORT_ZERO_RUN : LONG_ZERO_RUN;
      counts[symbol]++;
      runs.push(zeros << 5 | symbol);
    }
    const own = codeLengths(counts, 7), codes = canonicalCodes(own);
    this.#put(LITERAL_SYMBOLS - 257 | DISTANCE_SYMBOLS - 1 << 5 | own.length - 4 << 10, 14);
    for (const symbol of CODE_LENGTH_ORDER) this.#put(own[symbol], 3);
    for (const run of runs) {
      const symbol = run & 31, zeros = run >> 5;
      this.#putCode(codes[symbol]);
      if (symbol === SHORT_ZERO_RUN) this.#put(zeros - 3, 3);
      else if (symbol === LONG_ZERO_RUN) this.#put(zeros - 11, 7);
    }
  }

  #fillTables(literals: Int32Array, distances: Int32Array): void {
    const entry = (code: number, extra: number, value: number) =>
      (code >> 4 | value << (code & 15)) << 10 | (code & 15) << 5 | (code & 15) + extra;
    for (let value = 0; value < 256; value++) {
      const extra = lengthExtraBits(value);
      this.#heads[value] = entry(literals[value], 0, 0);
      this.#heads[256 + value] = entry(literals[lengthSymbol(value, extra)], extra, value & (1 << extra) - 1);
    }
    for (let symbol = 0; symbol < DISTANCE_SYMBOLS; symbol++) {
      this.#distances[symbol] = entry(distances[symbol], Math.max(0, (symbol >> 1) - 1), 0);
    }
    this.#distances[NO_DISTANCE] = 0;
  }

  /** `#put` twice for each token, with its state in variables. */
  #putTokens(tokens: Int32Array, total: number): void {
    const heads = this.#heads, distances = this.#distances, view = this.#view;
    let bits = this.#bits, count = this.#count, length = this.#length;
    for (let i = 0; i < total; i++) {
      const token = tokens[i], head = heads[token & HEADS - 1], distance = distances[token >> 9 & 31];
      view.setInt32(length, bits |= head >> 10 << count, true);
      count += head & 31, length = length + (count >> 3) | 0, bits >>= count & 24, count &= 7;
      view.setInt32(length, bits |= (distance >> 10 | token >> 14 << (distance >> 5 & 31)) << count, true);
      count += distance & 31, length = length + (count >> 3) | 0, bits >>= count & 24, count &= 7;
    }
    this.#bits = bits, this.#count = count, this.#length = length;
  }
}

function countTokens(tokens: Int32Array, count: number, heads: Int32Array, distances: Int32Array): void {
  for (let i = 0; i < count; i++) {
    heads[tokens[i] & HEADS - 1]++;
    distances[tokens[i] >> 9 & 31]++;
  }
}

function symbolCounts(heads: Int32Array): Int32Array {
  const counts = heads.slice(0, LITERAL_SYMBOLS).fill(0, END_OF_BLOCK);
  counts[END_OF_BLOCK] = 1;
  for (let value = 0; value < 256; value++) counts[lengthSymbol(value, lengthExtraBits(value))] += heads[256 + value];
  return counts;
}
