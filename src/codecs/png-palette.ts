// A PNG's header says how many channels it has, which only the last row can settle. So rows are held back, as indexes
// into their colours, for as long as they have few colours and take little room.
import { keepShapes } from "../base/shapes.ts";
import { runLength } from "./deflate/deflater.ts";
import { PngEncoder, type PngFormat } from "./png-encoder.ts";

const MOST_COLORS = 256;
const MOST_HELD_BYTES = 3 << 20;
const SLOT_BITS = 12;
/** The index of the image's first pixel, which is most often the paper. A count follows it. */
const PAPER = 0;
const LONGEST_COUNT = 255;

/** Writes opaque pixels without loss as gray if they all are, else with a palette if one holds them, else as RGB. */
export class NarrowPngEncoder {
  readonly #width: number;
  readonly #height: number;
  readonly #colors = new Int32Array(MOST_COLORS);
  /** A hash table of indexes, each plus one. */
  readonly #slots = new Uint16Array(1 << SLOT_BITS);
  #colorCount = 0;
  #held = new Uint8Array(0);
  #heldBytes = 0;
  /** Made once the format is settled. */
  #encoder: PngEncoder | undefined;

  constructor(width: number, height: number) {
    this.#width = width;
    this.#height = height;
  }

  *write(rows: Int32Array): Generator<Uint8Array, void> {
    let at = 0;
    while (!this.#encoder && at < rows.length) {
      if (this.#makeRoom() && this.#hold(rows, at, at + this.#width)) at += this.#width;
      else yield* this.#settle("rgb", this.#colors);
    }
    if (this.#encoder) yield* this.#encoder.write(rows.subarray(at));
  }

  *end(): Generator<Uint8Array, void> {
    if (!this.#encoder) {
      const colors = this.#colors.subarray(0, this.#colorCount);
      if (colors.every((pixel) => ((pixel ^ pixel >> 8) & 0xffff) === 0)) yield* this.#settle("gray", colors);
      else yield* this.#settle("indexed", colors.map((_, index) => index), colors);
    }
    yield* this.#encoder!.end();
  }

  /** False if another row may not fit. */
  #makeRoom(): boolean {
    const needed = this.#heldBytes + 2 * this.#width;
    if (needed > MOST_HELD_BYTES) return false;
    if (needed > this.#held.length) {
      const larger = new Uint8Array(Math.min(MOST_HELD_BYTES, Math.max(1 << 16, 4 * needed)));
      larger.set(this.#held);
      this.#held = larger;
    }
    return true;
  }

  /** False, with none of the row held, if it has a colour too many. */
  #hold(pixels: Int32Array, at: number, end: number): boolean {
    const held = this.#held;
    let length = this.#heldBytes;
    while (at < end) {
      const index = this.#indexOf(pixels[at]);
      if (index < 0) return false;
      held[length++] = index;
      at += index === PAPER ? held[length++] = runLength(pixels, at, Math.min(end, at + LONGEST_COUNT)) : 1;
    }
    this.#heldBytes = length;
    return true;
  }

  /** Adds the colour if it is new. -1 if there is no room for it. */
  #indexOf(pixel: number): number {
    const slots = this.#slots, colors = this.#colors;
    let slot = Math.imul(pixel, 0x1e35a7bd) >>> 32 - SLOT_BITS;
    for (; slots[slot] !== 0; slot = slot + 1 & slots.length - 1) {
      if (colors[slots[slot] - 1] === pixel) return slots[slot] - 1;
    }
    if (this.#colorCount === MOST_COLORS) return -1;
    colors[this.#colorCount] = pixel;
    return (slots[slot] = ++this.#colorCount) - 1;
  }

  /** Starts the file with the rows held, each index replaced by its entry in `samples`. */
  *#settle(format: PngFormat, samples: Int32Array, palette?: Int32Array): Generator<Uint8Array, void> {
    const encoder = this.#encoder = new PngEncoder(this.#width, this.#height, format, palette);
    const row = new Int32Array(this.#width);
    for (let at = 0; at < this.#heldBytes;) {
      at = restoreRow(this.#held, at, samples, row);
      const pieces = encoder.write(row);
      if (pieces.length) yield* pieces;
    }
    this.#held = new Uint8Array(0);
  }
}

keepShapes(() => new NarrowPngEncoder(1, 1));

/** Gives where the next row starts. */
function restoreRow(held: Uint8Array, at: number, samples: Int32Array, row: Int32Array): number {
  row.fill(samples[PAPER]);
  for (let x = 0; x < row.length;) {
    const index = held[at++];
    if (index === PAPER) x += held[at++];
    else row[x++] = samples[index];
  }
  return at;
}
