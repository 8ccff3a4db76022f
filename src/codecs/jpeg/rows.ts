// From the components' samples to interleaved rows: upsampling, then the colour transform.
import type { Component, Frame } from "./component.ts";

/** A row of one component, at the output's size, from `at` in `samples`. It starts on a word and is padded to one. */
class Line {
  readonly samples: Uint8ClampedArray;
  readonly words: Int32Array;
  at = 0;
  readonly #component: Component;
  /** Output samples for each of the component's. */
  readonly #xRatio: number;
  readonly #yRatio: number;
  readonly #columns: number;
  readonly #rows: number;

  constructor(component: Component, frame: Frame, width: number, height: number) {
    this.#component = component;
    this.#xRatio = frame.h * frame.points / (component.h * component.across);
    this.#yRatio = frame.v * frame.points / (component.v * component.down);
    this.#columns = Math.ceil(width / this.#xRatio);
    this.#rows = Math.ceil(height / this.#yRatio);
    this.samples = this.#xRatio * this.#yRatio === 1 ? component.samples : new Uint8ClampedArray(width + 7 & ~7);
    this.words = new Int32Array(this.samples.buffer);
  }

  moveTo(y: number): void {
    const { samples, words, stride, v, down } = this.#component, ring = 2 * v * down, xRatio = this.#xRatio;
    const row = Math.floor(y / this.#yRatio), near = row % ring * stride, out = this.samples;
    if (out === samples) return void (this.at = near);
    const other = this.#yRatio === 2 ? Math.max(0, Math.min(this.#rows - 1, y & 1 ? row + 1 : row - 1)) : row;
    const far = other % ring * stride;
    if (xRatio === 2) {
      const last = this.#columns - 1;
      doubleRow(words, near >> 2, far >> 2, (last >> 2) + 1, this.words);
      out[2 * last + 1] = (3 * samples[near + last] + samples[far + last] + 2) >> 2;
      return;
    }
    for (let x = 0, end = Math.min(out.length, this.#columns * xRatio); x < end; x++) {
      const column = x / xRatio | 0;
      out[x] = (3 * samples[near + column] + samples[far + column] + 2) >> 2;
    }
  }
}

/** Two of a word's four samples, each with room to grow. */
const LANES = 0x00ff00ff;

/** Each output takes 3/4 of its nearest sample and 1/4 of the next, on both axes. Counts and places are in words. */
function doubleRow(words: Int32Array, near: number, far: number, count: number, out: Int32Array): void {
  let even = 3 * (words[near] & LANES) + (words[far] & LANES) | 0, before = even & 0xffff;
  for (let i = 0; i < count; i++) {
    const word = words[near + i], other = words[far + i], next = i + 1 < count ? i + 1 : i;
    // Paper and gray print have one chroma.
    const unlike = word ^ other | word ^ words[near + next] | word ^ words[far + next] |
      word ^ (word << 8 | word & 255);
    if (unlike === 0 && before === (even & 0xffff)) {
      out[2 * i] = out[2 * i + 1] = word;
      continue;
    }
    const odd = 3 * (word >> 8 & LANES) + (other >> 8 & LANES) | 0;
    const nextEven = 3 * (words[near + next] & LANES) + (words[far + next] & LANES) | 0;
    const fromEven = mixLanes(even, odd << 16 | before, odd),
      fromOdd = mixLanes(odd, even, even >> 16 | nextEven << 16);
    out[2 * i] = fromEven & 0xffff | fromOdd << 16;
    out[2 * i + 1] = fromEven >>> 16 | fromOdd & ~0xffff;
    before = odd >> 16;
    even = nextEven;
  }
}

/** The two outputs of each lane's sample, given its neighbours. */
function mixLanes(own: number, left: number, right: number): number {
  const triple = Math.imul(own, 3);
  return triple + left + 0x80008 >> 4 & LANES | (triple + right + 0x70007 >> 4 & LANES) << 8;
}

/** Gives a function that makes output row `y`. With `transform`, YCbCr becomes RGB and YCCK becomes CMYK. */
export function rowMaker(
  components: readonly Component[],
  frame: Frame,
  width: number,
  height: number,
  transform: boolean,
): (y: number) => Uint8Array {
  const lines = components.map((component) => new Line(component, frame, width, height)), count = lines.length;
  const words = new Int32Array((width + 3 >> 2) * count), row = new Uint8Array(words.buffer, 0, width * count);
  return (y) => {
    for (const line of lines) line.moveTo(y);
    if (count === 1) return new Uint8Array(lines[0].samples.buffer, lines[0].at, width);
    if (transform) convertYcc(lines[0], lines[1], lines[2], words, count);
    for (let i = transform ? 3 : 0; i < count; i++) interleave(lines[i], row, i, count);
    return row;
  };
}

function interleave({ samples, at }: Line, out: Uint8Array, first: number, step: number): void {
  for (let i = first; i < out.length; i += step) out[i] = samples[at++];
}

/** Converts four pixels at a time, which fill `step` words. With four components, RGB is complemented to CMY. */
function convertYcc(luma: Line, blue: Line, red: Line, out: Int32Array, step: number): void {
  const ys = luma.words, cbs = blue.words, crs = red.words, yAt = luma.at >> 2, cbAt = blue.at >> 2, crAt = red.at >> 2;
  let y = 0, cb = 0, cr = 0, p0 = 0, p1 = 0, p2 = 0, p3 = 0;
  for (let x = 0, i = 0; i < out.length; x++, i += step) {
    // Paper repeats.
    if (x === 0 || (y ^ ys[yAt + x] | cb ^ cbs[cbAt + x] | cr ^ crs[crAt + x]) !== 0) {
      y = ys[yAt + x], cb = cbs[cbAt + x], cr = crs[crAt + x];
      p0 = toRgb(y, cb, cr), p1 = toRgb(y >> 8, cb >> 8, cr >> 8);
      p2 = toRgb(y >> 16, cb >> 16, cr >> 16), p3 = toRgb(y >> 24, cb >> 24, cr >> 24);
    }
    if (step === 3) out[i] = p0 | p1 << 24, out[i + 1] = p1 >> 8 | p2 << 16, out[i + 2] = p2 >> 16 | p3 << 8;
    else out[i] = ~p0, out[i + 1] = ~p1, out[i + 2] = ~p2, out[i + 3] = ~p3;
  }
}

/** JFIF's equations, times 65536, on the low bytes. Red is the low byte of the result. */
function toRgb(luma: number, blue: number, red: number): number {
  const y = luma & 255, cb = (blue & 255) - 128, cr = (red & 255) - 128;
  const r = y + (Math.imul(cr, 91881) + 0x8000 >> 16), b = y + (Math.imul(cb, 116130) + 0x8000 >> 16);
  const g = y + (0x8000 - Math.imul(cb, 22554) - Math.imul(cr, 46802) >> 16);
  return (r | g | b) >> 8 === 0 ? r | g << 8 | b << 16 : clamped(r, g, b);
}

function clamped(r: number, g: number, b: number): number {
  return (r & ~(r >> 31) | 255 - r >> 31) & 255 | ((g & ~(g >> 31) | 255 - g >> 31) & 255) << 8 |
    ((b & ~(b >> 31) | 255 - b >> 31) & 255) << 16;
}
