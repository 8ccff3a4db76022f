// Adler-32 (RFC 1950, 8.2) of pixels, each of which stands for its low bytes.

const MODULUS = 65521;
/** So many pixels keep both sums under 2 ** 31. */
const STRETCH = 896;

export class Adler {
  readonly #pixelBytes: number;
  readonly #mask: number;
  #sum = 1;
  #sumOfSums = 0;

  constructor(pixelBytes: number) {
    this.#pixelBytes = pixelBytes;
    this.#mask = -1 >>> 32 - 8 * pixelBytes | 0;
  }

  get bytes(): Uint8Array {
    return Uint8Array.of(this.#sumOfSums >> 8, this.#sumOfSums, this.#sum >> 8, this.#sum);
  }

  addByte(byte: number): void {
    this.#sum = (this.#sum + byte) % MODULUS;
    this.#sumOfSums = (this.#sumOfSums + this.#sum) % MODULUS;
  }

  add(pixels: Int32Array, at: number, end: number): void {
    const size = this.#pixelBytes, mask = this.#mask;
    let a = this.#sum, b = this.#sumOfSums;
    for (; at < end; a %= MODULUS, b %= MODULUS) {
      for (const stop = Math.min(end, at + STRETCH); at < stop; at++) {
        const pixel = pixels[at] & mask;
        a = a + sumOf(pixel) | 0;
        b = b + Math.imul(a, size) - lateness(pixel) | 0;
      }
    }
    this.#sum = a, this.#sumOfSums = b;
  }

  /** The sums after each pixel of a run are an arithmetic series. */
  addRun(pixel: number, count: number): void {
    const sum = sumOf(pixel & this.#mask), late = lateness(pixel & this.#mask);
    for (; count > 0; count -= STRETCH) {
      const part = Math.min(count, STRETCH),
        series = Math.imul(part, this.#sum) + Math.imul(part * (part + 1) >> 1, sum);
      this.#sumOfSums = (this.#sumOfSums + Math.imul(series, this.#pixelBytes) - Math.imul(part, late) | 0) % MODULUS;
      this.#sum = (this.#sum + Math.imul(part, sum) | 0) % MODULUS;
    }
  }
}

// Two bytes ride in each word, and a product adds them up in its top half, each times its weight.
const sumOf = (pixel: number): number => Math.imul((pixel & 0xff00ff) + (pixel >> 8 & 0xff00ff), 0x10001) >> 16;
/** Each byte times its place in the pixel, which is how many of the pixel's running sums lack it. */
const lateness = (pixel: number): number =>
  Math.imul(pixel & 0xff00ff, 2) + Math.imul(pixel >> 8 & 0xff00ff, 0x10003) >> 16;
