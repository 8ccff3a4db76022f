// A zlib compressor for the rows of a PNG. It works on pixels, one in each 32-bit word, and never lays out their bytes:
// matches start and end between pixels, and a run of one colour is read once and is neither hashed nor summed. It tries
// one earlier place for each match, since four make a page only 2% smaller.
import { Adler } from "./adler.ts";
import { BlockWriter, literalToken, LONGEST_MATCH, matchToken, SHORTEST_MATCH } from "./block-writer.ts";

const WINDOW_BYTES = 32768;
/** The pixels that are taken in between two slides of the window. */
const SLIDE_PIXELS = 1 << 15;
/** A hash reads so far past a row's end. */
const OVERRUN = 4;
const HASH_BITS = 14, COLOR_BITS = 11;
const HASH_FACTOR = 0x1e35a7bd;
const BLOCK_TOKENS = 16384;
/** A run of so many pixels is taken without a search. */
const LONG_RUN = 8;
/** Of a match, only so many pixels can start a later one. */
const INDEXED = 3;

export class Deflater {
  readonly #give: (bytes: Uint8Array) => void;
  readonly #width: number;
  readonly #pixelBytes: number;
  /** How many pixels back a match may start. */
  readonly #reach: number;
  /** The window: the pixels within reach, and the row in hand. */
  readonly #recent: Int32Array;
  /** The latest place of each hash, counted from the start of the image. A stale one fails when it is compared. */
  readonly #places = new Int32Array(1 << HASH_BITS);
  /** The same for single colours. */
  readonly #colors = new Int32Array(1 << COLOR_BITS);
  readonly #tokens = new Int32Array(BLOCK_TOKENS + 4);
  readonly #writer = new BlockWriter();
  readonly #adler: Adler;
  #count = 0;
  /** The pixels that have left the window. */
  #passed = 0;
  #rowStart = 0;
  /** Where the checksum stands in the window. */
  #summed = 0;

  /** `give` takes the stream in pieces, each valid during the call. */
  constructor(width: number, height: number, pixelBytes: number, give: (bytes: Uint8Array) => void) {
    this.#give = give;
    this.#width = width;
    this.#pixelBytes = pixelBytes;
    this.#reach = Math.floor((WINDOW_BYTES - 1) / (pixelBytes + 1 / width)) | 0;
    this.#recent = new Int32Array(Math.min(width * height, this.#reach + Math.max(width, SLIDE_PIXELS)) + OVERRUN);
    this.#adler = new Adler(pixelBytes);
    give(Uint8Array.of(0x78, 0x01));
  }

  /** Adds a filter's byte and a row. `areColors` says that a pixel is dear to spell out, unlike a small difference. */
  addRow(filter: number, row: Int32Array, areColors: boolean): void {
    const start = this.#startRow(filter), end = start + this.#width;
    this.#recent.set(row, start);
    for (let at = start; at < end; this.#endFullBlock()) {
      at = this.#findMatches(at, start, end, areColors && this.#pixelBytes >= SHORTEST_MATCH);
      if (at < end && this.#count < BLOCK_TOKENS) at = this.#addRun(at, runLength(this.#recent, at, end));
    }
    this.#adler.add(this.#recent, this.#summed, end);
  }

  /** As `addRow` with zeros, which need not be read. */
  addZeros(filter: number): void {
    if (this.#width <= LONG_RUN) return this.addRow(filter, new Int32Array(this.#width), false);
    const start = this.#startRow(filter);
    this.#recent.fill(0, start, start + this.#width);
    for (let i = 0; i < this.#pixelBytes; i++) this.#addToken(literalToken(0));
    this.#addRun(start + 1, this.#width - 1);
  }

  end(): void {
    this.#give(this.#writer.write(this.#tokens, this.#count, true));
    this.#give(this.#adler.bytes);
  }

  /** Gives the row's place in the window. */
  #startRow(filter: number): number {
    let start = this.#rowStart;
    if (start + this.#width + OVERRUN > this.#recent.length) {
      this.#recent.copyWithin(0, start - this.#reach, start);
      this.#passed = this.#passed + start - this.#reach | 0;
      start = this.#reach;
    }
    this.#addToken(literalToken(filter));
    this.#adler.addByte(filter);
    this.#rowStart = start + this.#width;
    return this.#summed = start;
  }

  /** Goes on to the row's end, a long run or a full block, and gives where it stopped. */
  #findMatches(at: number, start: number, end: number, matchesSingles: boolean): number {
    const recent = this.#recent, places = this.#places, colors = this.#colors, tokens = this.#tokens;
    const size = this.#pixelBytes, width = this.#width, reach = this.#reach, passed = this.#passed;
    const longest = LONGEST_MATCH / size | 0, least = matchesSingles ? 1 : size === 1 ? 4 : 2;
    let count = this.#count;
    while (at < end && count < BLOCK_TOKENS) {
      const pixel = recent[at];
      if (at > start && at + LONG_RUN <= end && isLongRun(recent, at - 1)) break;

      const hash = hashAt(recent, at, size), first = Math.max(0, at - reach);
      let from = places[hash] - passed | 0, length = 0;
      places[hash] = at + passed;
      if (from >= first && from < at) {
        const most = Math.min(longest, end - at);
        while (length < most && recent[from + length] === recent[at + length]) length++;
      }
      if (matchesSingles) {
        const slot = Math.imul(pixel, HASH_FACTOR) >>> 32 - COLOR_BITS, last = colors[slot] - passed | 0;
        colors[slot] = at + passed;
        if (length < 2 && last >= first && last < at && recent[last] === pixel) from = last, length = 1;
      }
      let rowsBack = 0;
      if (length >= least && from < start) {
        // A filter's byte stands between two rows, so a match ends with the row in which it starts.
        rowsBack = ((start - 1 - from) / width | 0) + 1;
        length = Math.min(length, start - (rowsBack - 1) * width - from);
      }

      if (length < least) {
        for (let i = 0; i < size; i++) tokens[count++] = literalToken(pixel >> 8 * i & 255);
        at++;
        continue;
      }
      tokens[count++] = matchToken(length * size, (at - from) * size + rowsBack);
      for (let i = 1; i < Math.min(length, INDEXED); i++) places[hashAt(recent, at + i, size)] = at + i + passed;
      at += length;
    }
    this.#count = count;
    return at;
  }

  /** Repeats the pixel before `at`, and gives the place after the run. */
  #addRun(at: number, count: number): number {
    this.#adler.add(this.#recent, this.#summed, at);
    this.#adler.addRun(this.#recent[at], count);
    for (let bytes = count * this.#pixelBytes, length = 0; bytes > 0; bytes -= length) {
      length = bytes <= LONGEST_MATCH ? bytes : Math.min(LONGEST_MATCH, bytes - SHORTEST_MATCH);
      this.#addToken(matchToken(length, this.#pixelBytes));
    }
    return this.#summed = at + count;
  }

  #addToken(token: number): void {
    this.#tokens[this.#count++] = token;
    this.#endFullBlock();
  }

  #endFullBlock(): void {
    if (this.#count < BLOCK_TOKENS) return;
    this.#give(this.#writer.write(this.#tokens, this.#count, false));
    this.#count = 0;
  }
}

/** Of four pixels of one byte, or two larger ones. */
function hashAt(pixels: Int32Array, at: number, pixelBytes: number): number {
  let mixed = Math.imul(pixels[at], 0x2c1b3c6d) + pixels[at + 1] | 0;
  if (pixelBytes === 1) mixed = mixed + (pixels[at + 2] << 8) + (pixels[at + 3] << 16) | 0;
  return Math.imul(mixed, HASH_FACTOR) >>> 32 - HASH_BITS;
}

/** Zero if four pixels all have the colour. */
const differences = (pixels: Int32Array, at: number, color: number): number =>
  pixels[at] ^ color | pixels[at + 1] ^ color | pixels[at + 2] ^ color | pixels[at + 3] ^ color;

/** Whether the `LONG_RUN` pixels after one repeat it. */
const isLongRun = (pixels: Int32Array, at: number): boolean =>
  differences(pixels, at + 1, pixels[at]) === 0 && differences(pixels, at + 5, pixels[at]) === 0;

/** How many pixels from `start` on are the same. */
export function runLength(pixels: Int32Array, start: number, end: number): number {
  const color = pixels[start];
  let at = start + 1;
  while (at + 4 <= end && differences(pixels, at, color) === 0) at += 4;
  while (at < end && pixels[at] === color) at++;
  return at - start;
}
