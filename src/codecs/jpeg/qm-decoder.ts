// The QM arithmetic decoder (ITU-T T.81, annex D). A context is one byte: its place in the table of estimates << 1 | its
// more probable symbol.
import { nextMarker, RST0 } from "./header.ts";

// The standard's table of probability estimates: Qe_Value, Next_Index_LPS, Next_Index_MPS and Switch_MPS.
// deno-fmt-ignore
const QE = [
  0x5a1d, 0x2586, 0x1114, 0x080b, 0x03d8, 0x01da, 0x00e5, 0x006f, 0x0036, 0x001a, 0x000d, 0x0006, 0x0003, 0x0001,
  0x5a7f, 0x3f25, 0x2cf2, 0x207c, 0x17b9, 0x1182, 0x0cef, 0x09a1, 0x072f, 0x055c, 0x0406, 0x0303, 0x0240, 0x01b1,
  0x0144, 0x00f5, 0x00b7, 0x008a, 0x0068, 0x004e, 0x003b, 0x002c, 0x5ae1, 0x484c, 0x3a0d, 0x2ef1, 0x261f, 0x1f33,
  0x19a8, 0x1518, 0x1177, 0x0e74, 0x0bfb, 0x09f8, 0x0861, 0x0706, 0x05cd, 0x04de, 0x040f, 0x0363, 0x02d4, 0x025c,
  0x01f8, 0x01a4, 0x0160, 0x0125, 0x00f6, 0x00cb, 0x00ab, 0x008f, 0x5b12, 0x4d04, 0x412c, 0x37d8, 0x2fe8, 0x293c,
  0x2379, 0x1edf, 0x1aa9, 0x174e, 0x1424, 0x119c, 0x0f6b, 0x0d51, 0x0bb6, 0x0a40, 0x5832, 0x4d1c, 0x438e, 0x3bdd,
  0x34ee, 0x2eae, 0x299a, 0x2516, 0x5570, 0x4ca9, 0x44d9, 0x3e22, 0x3824, 0x32b4, 0x2e17, 0x56a8, 0x4f46, 0x47e5,
  0x41cf, 0x3c3d, 0x375e, 0x5231, 0x4c0f, 0x4639, 0x415e, 0x5627, 0x50e7, 0x4b85, 0x5597, 0x504f, 0x5a10, 0x5522,
  0x59eb,
];
// deno-fmt-ignore
const NEXT_LPS = [
  1, 14, 16, 18, 20, 23, 25, 28, 30, 33, 35, 9, 10, 12, 15, 36, 38, 39, 40, 42, 43, 45, 46, 48, 49, 51, 52, 54, 56,
  57, 59, 60, 62, 63, 32, 33, 37, 64, 65, 67, 68, 69, 70, 72, 73, 74, 75, 77, 78, 79, 48, 50, 50, 51, 52, 53, 54, 55,
  56, 57, 58, 59, 61, 61, 65, 80, 81, 82, 83, 84, 86, 87, 87, 72, 72, 74, 74, 75, 77, 77, 80, 88, 89, 90, 91, 92, 93,
  86, 88, 95, 96, 97, 99, 99, 93, 95, 101, 102, 103, 104, 99, 105, 106, 107, 103, 105, 108, 109, 110, 111, 110, 112,
  112,
];
// deno-fmt-ignore
const NEXT_MPS = [
  1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 13, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31,
  32, 33, 34, 35, 9, 37, 38, 39, 40, 41, 42, 43, 44, 45, 46, 47, 48, 49, 50, 51, 52, 53, 54, 55, 56, 57, 58, 59, 60,
  61, 62, 63, 32, 65, 66, 67, 68, 69, 70, 71, 72, 73, 74, 75, 76, 77, 78, 79, 48, 81, 82, 83, 84, 85, 86, 87, 71, 89,
  90, 91, 92, 93, 94, 86, 96, 97, 98, 99, 100, 93, 102, 103, 104, 99, 106, 107, 103, 109, 107, 111, 109, 111,
];
const SWITCHES = [0, 14, 36, 64, 80, 88, 95, 105, 110, 112];

const HALF = 0x8000;

export class QmDecoder {
  /** Whether the data ended without a marker, or a restart marker was missing. */
  damaged = false;
  readonly #input: Uint8Array;
  readonly #fixed = new Uint8Array(1);
  #position = 0;
  /** The interval, and the code's place in it with `#spare` bits more. */
  #interval = 0;
  #code = 0;
  #spare = 0;

  constructor(input: Uint8Array, offset: number) {
    this.#input = input;
    this.#start(offset);
  }

  /** Goes on after the next restart marker. */
  restart(): void {
    const at = nextMarker(this.#input, this.#position), found = this.#input[at + 1] >> 3 === RST0 >> 3;
    this.damaged ||= !found;
    this.#start(found ? at + 2 : at);
  }

  /** One decision, by the context at `at`, which learns from it. */
  decide(contexts: Uint8Array, at: number): number {
    const place = contexts[at] >> 1, likely = contexts[at] & 1, estimate = QE[place];
    const lower = this.#interval - estimate, inLower = this.#code < lower << this.#spare;
    if (inLower && lower >= HALF) {
      this.#interval = lower;
      return likely;
    }
    if (!inLower) this.#code -= lower << this.#spare;
    this.#interval = inLower ? lower : estimate;
    this.#renormalize();
    // The more probable symbol has the lower part, unless that is the smaller one.
    if (inLower === lower >= estimate) {
      contexts[at] = NEXT_MPS[place] << 1 | likely;
      return likely;
    }
    contexts[at] = NEXT_LPS[place] << 1 | likely ^ +SWITCHES.includes(place);
    return likely ^ 1;
  }

  /** One decision whose symbols are equally likely, such as a sign. */
  decideEvenly(): number {
    this.#fixed[0] = 0;
    return this.decide(this.#fixed, 0);
  }

  #start(offset: number): void {
    this.#position = offset;
    this.#code = this.#nextByte() << 8 | this.#nextByte();
    this.#interval = 2 * HALF;
    this.#spare = 0;
  }

  #renormalize(): void {
    for (; this.#interval < HALF; this.#interval <<= 1, this.#spare--) {
      if (this.#spare > 0) continue;
      this.#code = this.#code << 8 | this.#nextByte();
      this.#spare = 8;
    }
  }

  /** From a marker on, the data reads as zeros: the encoder leaves those out. */
  #nextByte(): number {
    const input = this.#input, at = this.#position;
    if (at >= input.length) this.damaged = true;
    if (at >= input.length || (input[at] === 0xff && input[at + 1] !== 0)) return 0;
    this.#position += input[at] === 0xff ? 2 : 1;
    return input[at];
  }
}
