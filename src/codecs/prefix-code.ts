// The prefix codes of Flate and Brotli, whose bits fill each byte from its low end.

export const LONGEST_CODE = 15;

/** A canonical Huffman code: one lookup for the short codes, and a walk over the lengths for the rare long ones. */
export class Code {
  /** By the next bits: the symbol's meaning << 4 | length, or 0 for a longer code. */
  readonly lookup: Int32Array;
  mask = 0;
  readonly #mostBits: number;
  readonly #counts = new Uint16Array(LONGEST_CODE + 1);
  readonly #offsets = new Uint16Array(LONGEST_CODE + 2);
  /** The meanings, in the order of their codes. */
  readonly #symbols: Int32Array;

  constructor(mostBits: number, symbols: number = 288) {
    this.#symbols = new Int32Array(symbols);
    this.#mostBits = mostBits;
    this.lookup = new Int32Array(1 << mostBits);
  }

  /** False if the lengths name more codes than can exist. Without `meanings`, a symbol means its own number. */
  build(lengths: Uint8Array, start: number, end: number, meanings?: Int32Array): boolean {
    const { lookup } = this, counts = this.#counts.fill(0), offsets = this.#offsets, symbols = this.#symbols;
    for (let i = start; i < end; i++) counts[lengths[i]]++;
    let free = 1, longest = 1;
    for (let length = 1; length <= LONGEST_CODE; length++) {
      if ((free = free * 2 - counts[length]) < 0) return false;
      if (counts[length]) longest = length;
      offsets[length + 1] = offsets[length] + counts[length];
    }
    for (let i = start; i < end; i++) {
      if (lengths[i]) symbols[offsets[lengths[i]]++] = meanings ? meanings[i - start] : i - start;
    }
    offsets[1] = 0;

    // The table doubles with each length, and codes count upward with their bits reversed, as the stream has them.
    const bits = Math.min(longest, this.#mostBits);
    lookup[0] = 0;
    for (let length = 1, size = 1, code = 0, next = 0; length <= bits; length++, size *= 2) {
      if (size > 32) lookup.copyWithin(size, 0, size);
      else for (let i = 0; i < size; i++) lookup[size + i] = lookup[i];
      for (let left = counts[length]; left > 0; left--) {
        lookup[code] = symbols[next++] << 4 | length;
        const bit = 1 << 31 - Math.clz32(~code & 2 * size - 1 | 1);
        code = code & (bit - 1) | bit;
      }
    }
    this.mask = (1 << bits) - 1;
    return true;
  }

  /** As `lookup`, for a code of any length; 0 if there is none. */
  search(bits: number): number {
    for (let length = 1, rank = 0, first = 0; length <= LONGEST_CODE; length++, bits >>= 1) {
      const count = this.#counts[length];
      rank = rank << 1 | bits & 1;
      if (rank < count) return this.#symbols[first + rank] << 4 | length;
      rank -= count;
      first += count;
    }
    return 0;
  }
}
