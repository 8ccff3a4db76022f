// Inflate (RFC 1950 and 1951). Unlike the platform's, it is synchronous and gives all that a damaged stream holds.
import { NO_BYTES, viewOf } from "../base/bytes.ts";
import { once } from "../base/lazy.ts";
import { keepShapes } from "../base/shapes.ts";
import { collectCounted, LARGEST_GROWN } from "./collect.ts";
import { Code } from "./prefix-code.ts";
import type { ByteSink, DecodeContext } from "./types.ts";

const WINDOW = 32768;
const LONGEST_MATCH = 258;
/** What one symbol may write: matches are copied by the word, and so run over. */
const ROOM = LONGEST_MATCH + 8;
/** More than the bytes that reading one match can touch. */
const LOOK_AHEAD = 12;
/** From this length on a match is worth a call into the engine. */
const LONG_MATCH = 96;

// A code's entry has its length in four bits, then the number of extra bits in four, then two flags, and from bit 10 on
// a literal, or the least length or distance (RFC 1951, 3.2.5). An entry with neither flag is the end of the block.
const IS_LITERAL = 1 << 8, IS_COPY = 1 << 9, VALUE_SHIFT = 10;
const meaning = (flag: number, value: number, extra: number = 0): number => (value << VALUE_SHIFT | flag) >> 4 | extra;
const meanings = once(() => ({
  literals: new Int32Array(288).map((_, symbol) => {
    const i = symbol - 257, extra = (i >> 2) - 1;
    if (i < 0) return symbol < 256 ? meaning(IS_LITERAL, symbol) : 0;
    if (i < 8 || i >= 28) return meaning(IS_COPY, i < 8 ? i + 3 : LONGEST_MATCH);
    return meaning(IS_COPY, 3 + ((4 | i & 3) << extra), extra);
  }),
  distances: new Int32Array(32).map((_, i) => {
    const extra = (i >> 1) - 1;
    return i > 29 ? 0 : i < 4 ? meaning(IS_COPY, i + 1) : meaning(IS_COPY, 1 + ((2 | i & 1) << extra), extra);
  }),
}));
export const CODE_LENGTH_ORDER: readonly number[] = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
const TRUNCATED = "ends early";

const fixedCodes = once(() => {
  const lengths = new Uint8Array(320).fill(8).fill(9, 144, 256).fill(7, 256, 280).fill(5, 288);
  const literals = new Code(9), distances = new Code(5);
  literals.build(lengths, 0, 288, meanings().literals);
  distances.build(lengths, 288, 320, meanings().distances);
  return { literals, distances };
});

const makeScratch = () => ({
  literals: new Code(11),
  distances: new Code(8),
  lengths: new Uint8Array(320),
  tail: new DataView(new ArrayBuffer(2 * LOOK_AHEAD)),
});
/** The tables of the last finished call. A sink may start another call, which then makes its own. */
let spareScratch: ReturnType<typeof makeScratch> | undefined;

/** Streams that fit here, as most do, cost one allocation of their exact size. Making a view is dear too. */
let shared: { bytes: Uint8Array; view: DataView } | undefined;

function sharedOutput(): Uint8Array {
  if (shared) return shared.bytes;
  const bytes = new Uint8Array(8 * WINDOW);
  shared = { bytes, view: viewOf(bytes) };
  return bytes;
}

/** Decodes into `output` until that is nearly full; the caller then makes room and goes on. */
class Inflater {
  output: Uint8Array;
  written = 0;
  damage = "";
  /** Whether a match reached back before the start. That spoils only its own bytes, so decoding goes on. */
  patched = false;
  readonly scratch = spareScratch ?? makeScratch();
  readonly #input: Uint8Array;
  #inputView: DataView | undefined;
  #position: number;
  #bits = 0;
  #count = 0;
  #lastBlock = false;
  #storedLeft = 0;
  /** The codes of the block being read, if it is a compressed one. */
  #codes: { literals: Code; distances: Code } | undefined;

  constructor(input: Uint8Array, start: number, output: Uint8Array) {
    spareScratch = undefined;
    this.#input = input;
    this.#position = start;
    this.output = output;
  }

  get consumed(): number {
    return this.#position;
  }

  /** True if it stopped for want of room. */
  run(): boolean {
    while (!this.damage) {
      if (this.written + ROOM > this.output.length) return true;
      if (this.#codes) this.#readSymbols(this.#codes.literals, this.#codes.distances);
      else if (this.#storedLeft) this.#copyStored();
      else if (this.#lastBlock) break;
      else this.#readBlockHeader();
    }
    return false;
  }

  #peek(length: number): number {
    for (; this.#count < length; this.#count += 8, this.#position++) {
      if (this.#position < this.#input.length) this.#bits |= this.#input[this.#position] << this.#count;
    }
    return this.#bits & ((1 << length) - 1);
  }

  #take(length: number): number {
    const value = this.#peek(length);
    this.#bits >>= length;
    this.#count -= length;
    return value;
  }

  #readBlockHeader(): void {
    this.#lastBlock = this.#take(1) === 1;
    const type = this.#take(2);
    if (type === 0) {
      this.#take(this.#count & 7);
      this.#storedLeft = this.#take(16);
      if (this.#take(16) !== (this.#storedLeft ^ 0xffff)) this.damage = "has a stored block with a bad length";
      this.#position -= this.#count >> 3;
      this.#bits = this.#count = 0;
    } else if (type === 1) this.#codes = fixedCodes();
    else if (type === 2 && this.#readCodes()) this.#codes = this.scratch;
    else this.damage = "has a bad block header";
    if ((this.#position - this.#input.length) * 8 > this.#count) this.damage = TRUNCATED;
  }

  #readCodes(): boolean {
    const { literals, distances, lengths } = this.scratch;
    const literalCount = this.#take(5) + 257, total = literalCount + this.#take(5) + 1, given = this.#take(4) + 4;
    for (let i = 0; i < 19; i++) lengths[CODE_LENGTH_ORDER[i]] = i < given ? this.#take(3) : 0;
    if (!distances.build(lengths, 0, 19)) return false;
    for (let i = 0; i < total;) {
      const entry = distances.lookup[this.#peek(7) & distances.mask], symbol = entry >> 4;
      if (!entry) return false;
      this.#take(entry & 15);
      if (symbol < 16) {
        lengths[i++] = symbol;
        continue;
      }
      let repeat = symbol === 16 ? 3 + this.#take(2) : symbol === 17 ? 3 + this.#take(3) : 11 + this.#take(7);
      if (i + repeat > total || (symbol === 16 && i === 0)) return false;
      for (const length = symbol === 16 ? lengths[i - 1] : 0; repeat > 0; repeat--) lengths[i++] = length;
    }
    return literals.build(lengths, 0, literalCount, meanings().literals) &&
      distances.build(lengths, literalCount, total, meanings().distances);
  }

  #copyStored(): void {
    const wanted = Math.min(this.#storedLeft, this.output.length - this.written);
    const piece = this.#input.subarray(this.#position, this.#position += wanted);
    this.output.set(piece, this.written);
    this.written += piece.length;
    this.#storedLeft -= wanted;
    if (piece.length < wanted) this.damage = TRUNCATED;
  }

  #padded(start: number): DataView {
    const { tail } = this.scratch, input = this.#input;
    for (let i = 0; i < 2 * LOOK_AHEAD; i++) tail.setUint8(i, start + i < input.length ? input[start + i] : 0);
    return tail;
  }

  /** Reads a word at any byte, so it keeps no store of bits: `used` counts those of the word that are spent. */
  #readSymbols(literals: Code, distances: Code): void {
    const { output } = this, out = output === shared?.bytes ? shared.view : viewOf(output), full = output.length - ROOM;
    const { lookup: literalLookup, mask: literalMask } = literals;
    const { lookup: distanceLookup, mask: distanceMask } = distances;
    const start = this.#position - (this.#count + 7 >> 3), length = this.#input.length;
    // The last bytes are read from a padded copy, so that no read needs a check of its own.
    const nearEnd = start > length - LOOK_AHEAD, base = nearEnd ? start : 0;
    const input = nearEnd ? this.#padded(start) : this.#inputView ??= viewOf(this.#input);
    const end = nearEnd ? length - base : length - LOOK_AHEAD;
    let at = start - base, used = -this.#count & 7, written = this.written, damage = "", ended = false;
    while (written <= full && at <= end) {
      let bits = input.getInt32(at, true) >> used;
      let entry = literalLookup[bits & literalMask] || literals.search(bits);
      used += entry & 15;
      if (entry === 0 || (nearEnd && used > (end - at) * 8)) {
        damage = nearEnd ? TRUNCATED : "has a bad code";
        break;
      }
      bits >>= entry & 15;
      if (entry & IS_LITERAL) {
        output[written++] = entry >> VALUE_SHIFT;
        // The word most often holds a second literal.
        entry = literalLookup[bits & literalMask];
        if (entry & IS_LITERAL && used + (entry & 15) <= 32 && !nearEnd) {
          output[written++] = entry >> VALUE_SHIFT;
          used += entry & 15;
        }
        at = at + (used >> 3) | 0, used &= 7;
        continue;
      }
      if ((entry & IS_COPY) === 0) {
        ended = true;
        break;
      }

      let extra = entry >> 4 & 15;
      const stop = written + (entry >> VALUE_SHIFT) + (bits & (1 << extra) - 1) | 0;
      used += extra, at = at + (used >> 3) | 0, used &= 7;
      bits = input.getInt32(at, true) >> used;
      entry = distanceLookup[bits & distanceMask] || distances.search(bits);
      bits >>= entry & 15, used += entry & 15, extra = entry >> 4 & 15;
      if (used + extra > 32) bits = input.getInt32(at + (used >> 3), true) >> (used & 7);
      const distance = (entry >> VALUE_SHIFT) + (bits & (1 << extra) - 1);
      used += extra, at = at + (used >> 3) | 0, used &= 7;
      if ((entry & IS_COPY) === 0 || written === 0 || (nearEnd && used > (end - at) * 8)) {
        damage = nearEnd ? TRUNCATED : "has a bad distance";
        break;
      }

      let from = written - distance;
      if (from < 0) {
        output.fill(0, written, stop);
        this.patched = true;
      } else if (distance < 4) repeatPattern(output, out, from, written, stop);
      else if (stop - written >= LONG_MATCH && distance >= LONG_MATCH) copyLongMatch(output, from, written, stop);
      else {
        out.setInt32(written, out.getInt32(from, true), true);
        out.setInt32(written + 4, out.getInt32(from + 4, true), true);
        for (written += 8, from += 8; written < stop; written += 4, from += 4) {
          out.setInt32(written, out.getInt32(from, true), true);
        }
      }
      written = stop;
    }
    this.#position = base + at + (used >> 3), this.#bits = this.#count = 0;
    this.#take(used & 7);
    this.written = written, this.damage = damage;
    if (ended) this.#codes = undefined;
  }
}

keepShapes(() => {
  const blank = new Inflater(NO_BYTES, 0, NO_BYTES);
  spareScratch = blank.scratch;
  return blank;
});

/** A match may overlap itself, so each copy takes only what is there already, which doubles every time. */
function copyLongMatch(output: Uint8Array, from: number, to: number, stop: number): void {
  for (; to < stop; to += to - from) output.copyWithin(to, from, Math.min(to, from + stop - to));
}

/** A match at a distance of one to three: a run of one colour, which is written as words and never read back. */
function repeatPattern(output: Uint8Array, out: DataView, from: number, to: number, stop: number): void {
  const distance = to - from, first = output[from];
  if (distance === 1 && stop - to >= LONG_MATCH) return void output.fill(first, to, stop);
  const word = distance === 3
    ? out.getInt32(from, true) & 0xffffff | first << 24
    : Math.imul(first | output[to - 1] << 8, 0x10001);
  for (const step = distance === 3 ? 3 : 4; to < stop; to += step) out.setInt32(to, word, true);
}

/** Where the deflate data may begin: after a sound zlib header if there is one, else the likely places in turn. */
function startsOf(input: Uint8Array): number[] {
  let at = 0;
  while (input[at] === 10 || input[at] === 13 || input[at] === 32 || input[at] === 9) at++;
  if (at >= input.length) return [];
  const sound = (input[at] & 0x8f) === 8 && (input[at] << 8 | input[at + 1]) % 31 === 0;
  return sound ? [at + 2] : (input[at] & 15) === 8 ? [at + 2, 0] : [0, at + 2];
}

/** Runs the decoder, with `makeRoom` called whenever its output is full. Gives it back, unless `makeRoom` said stop. */
function drive(
  input: Uint8Array,
  context: DecodeContext,
  output: Uint8Array,
  makeRoom: (inflater: Inflater) => boolean,
): Inflater | undefined {
  let inflater: Inflater | undefined;
  context.spend(input.length);
  for (const start of startsOf(input)) {
    inflater = new Inflater(input, start, output);
    let wanted = true;
    while (wanted && inflater.run()) wanted = makeRoom(inflater);
    spareScratch = inflater.scratch;
    if (!wanted) return;
    if (inflater.written || !inflater.damage) break;
  }
  if (inflater?.patched) context.warn("damaged-stream", "A Flate stream has a bad distance");
  if (inflater?.damage) context.warn("damaged-stream", `A Flate stream ${inflater.damage}`);
  return inflater;
}

const LEAST_GROWTH = 1.25, GUESS_MARGIN = 1.1;

/** The whole output. `sizeHint` is its likely size. */
export function inflate(input: Uint8Array, context: DecodeContext, sizeHint: number = 0): Uint8Array {
  const what = "A Flate stream",
    most = Math.min(context.limits.decodedBytes, LARGEST_GROWN) + 2 * ROOM,
    small = sharedOutput();
  const guess = Math.floor(Math.min(most, sizeHint > 0 ? Math.min(sizeHint, input.length * 1032) : 0));
  context.checkBuffer(guess - 2 * ROOM, what);
  const first = guess > small.length ? new Uint8Array(guess + ROOM) : small;
  const inflater = drive(input, context, first, (inflater) => {
    // The rest most likely swells as the start has. A good guess leaves few outgrown buffers behind.
    const likely = Math.ceil(
      inflater.written * Math.max(LEAST_GROWTH, GUESS_MARGIN * input.length / inflater.consumed),
    );
    const size = Math.min(most, likely);
    context.check("decodedBytes", inflater.written, what);
    if (size <= inflater.output.length + ROOM || likely > most * LEAST_GROWTH) return false;
    context.checkBuffer(size - 2 * ROOM, what, inflater.output.length);
    const larger = new Uint8Array(size);
    larger.set(inflater.output.subarray(0, inflater.written));
    inflater.output = larger;
    return true;
  });
  if (!inflater) return collectCounted(context, (sink) => inflateTo(input, context, sink));
  const { output, written } = inflater;
  context.spend(written);
  context.checkBuffer(written, what);
  return output === small || written < output.length * 0.75 ? output.slice(0, written) : output.subarray(0, written);
}

/** The first `length` bytes of the output, or all of a shorter one. The rest is not decoded. */
export function inflateStart(input: Uint8Array, context: DecodeContext, length: number): Uint8Array {
  context.checkBuffer(length, "A Flate stream");
  let written = 0;
  const output = new Uint8Array(length + ROOM);
  const ended = drive(input, context, output, (full) => (written = full.written, false));
  context.spend(written ||= ended?.written ?? 0);
  return output.subarray(0, Math.min(length, written));
}

/** The output in pieces, holding no more than the window and one piece. The sink must not change a piece. */
export function inflateTo(input: Uint8Array, context: DecodeContext, sink: ByteSink): void {
  let given = 0;
  const give = ({ output, written }: Inflater) => {
    context.spend(written - given);
    return written === given || sink(output.subarray(given, written)) !== false;
  };
  const size = Math.min(input.length > 8192 ? 8 * WINDOW : 2 * WINDOW, (input.length + 1) * 1032);
  const inflater = drive(input, context, new Uint8Array(size), (inflater) => {
    if (!give(inflater)) return false;
    given = Math.min(WINDOW, inflater.written);
    inflater.output.copyWithin(0, inflater.written - given, inflater.written);
    inflater.written = given;
    return true;
  });
  if (inflater) give(inflater);
}
