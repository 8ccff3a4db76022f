// The inverse wavelet transforms (ITU-T T.800, annex F), by lifting. Each level keeps a few rows and pulls more from
// the level below, so memory grows with an image's width and not with its area.
import type { RowSource } from "./band-rows.ts";
import type { Area } from "./header.ts";

/** The 9-7 filter's lifting weights, in the order of synthesis. */
const DELTA = 0.443506852043971, GAMMA = 0.882911075530934, BETA = -0.052980118572961, ALPHA = -1.586134342059924;
const WEIGHTS = [DELTA, GAMMA, BETA, ALPHA];
const K = 1.230174104914001;
/** Four lifting steps touch six rows. */
const RING_ROWS = 6;
/** The samples at either end of a row that mirror it, as far as the steps across read. */
const MARGIN = 5;

export const levelBytes = ({ x0, x1 }: Area): number => (x1 - x0 + 2 * MARGIN) * RING_ROWS * 4;

/** The rows of one resolution. */
export class Synthesis implements RowSource {
  /** A ring of rows, each with its margins. */
  readonly samples: Float32Array;
  readonly #area: Area;
  readonly #bands: readonly RowSource[];
  readonly #reversible: boolean;
  /** The next row to give, and the next even row to load. */
  #y: number;
  #front: number;

  /** `bands` are LL, HL, LH and HH. */
  constructor(area: Area, bands: readonly RowSource[], reversible: boolean) {
    this.samples = new Float32Array(levelBytes(area) / 4);
    this.#area = area;
    this.#bands = bands;
    this.#reversible = reversible;
    this.#y = area.y0;
    this.#front = area.y0 & ~1;
  }

  next(): number {
    const y = this.#y++, steps = this.#reversible ? 2 : 4;
    // With an odd row loaded, each step can run one row further up than the step before.
    for (; this.#front - steps < y; this.#front += 2) {
      this.#load(this.#front);
      this.#load(this.#front + 1);
      const front = this.#front, { x0, y0, x1, y1 } = this.#area;
      if (!this.#reversible && front - 4 >= y0 && front + 1 < y1) {
        liftRows(this.samples, [1, 0, -1, -2, -3, -4].map((row) => this.#start(front + row)), x1 - x0);
      } else for (let step = 0; step < steps; step++) this.#liftDown(step, this.#front - step);
    }
    return this.#start(y);
  }

  #start(y: number): number {
    return y % RING_ROWS * (this.#area.x1 - this.#area.x0 + 2 * MARGIN) + MARGIN;
  }

  /** Interleaves a row of two bands, and transforms it across. */
  #load(y: number): void {
    const { x0, y0, x1, y1 } = this.#area, { samples } = this, odd = y & 1;
    if (y < y0 || y >= y1) return;
    const start = this.#start(y), end = start + x1 - x0, gain = y1 - y0 > 1 ? this.#gain(odd, y1 - y0) : 1;
    for (let high = 0; high < 2; high++) {
      const band = this.#bands[odd * 2 + high], from = band.next();
      spread(band.samples, from, samples, start + (x0 + high & 1), end, gain * this.#gain(high, x1 - x0));
    }
    if (x1 - x0 < 2) return;
    if (!this.#reversible) {
      mirror(samples, start, end);
      return liftAcross(samples, start - 2 - (x0 & 1), end + 3);
    }
    for (let step = 0; step < 2; step++) {
      samples[start - 1] = samples[start + 1];
      samples[end] = samples[end - 2];
      liftIntegers(samples, start + (x0 + step & 1), end, 2, -1, 1, step);
    }
  }

  /** What a low-pass or high-pass coefficient is multiplied by, in a line of `length`. */
  #gain(high: number, length: number): number {
    if (length === 1) return high ? 0.5 : 1;
    return this.#reversible ? 1 : high ? 1 / K : K;
  }

  #liftDown(step: number, y: number): void {
    const { x0, y0, x1, y1 } = this.#area;
    if (y < y0 || y >= y1) return;
    const start = this.#start(y), end = start + x1 - x0;
    if (y1 - y0 === 1) {
      // A lone row is not filtered. If it is odd it is halved, which must follow the rounding of the steps across.
      if (step === 1) { for (let i = start; i < end; i++) this.samples[i] /= 2; }
      return;
    }
    const above = this.#start(y > y0 ? y - 1 : y + 1) - start, below = this.#start(y + 1 < y1 ? y + 1 : y - 1) - start;
    if (this.#reversible) liftIntegers(this.samples, start, end, 1, above, below, step);
    else liftRow(this.samples, start, end, above, below, WEIGHTS[step]);
  }
}

function spread(band: Float32Array, from: number, row: Float32Array, first: number, end: number, gain: number): void {
  for (let i = first; i < end; i += 2) row[i] = band[from++] * gain;
}

/** Fills a row's margins by periodic symmetric extension (F.3.7). */
function mirror(samples: Float32Array, start: number, end: number): void {
  for (let i = 1; i <= MARGIN; i++) {
    samples[start - i] = samples[start + i];
    samples[end - 1 + i] = samples[end - 1 - i];
  }
}

/** All four steps of the 9-7 filter in one pass, each a sample behind the one before. `first` is a low-pass sample. */
function liftAcross(samples: Float32Array, first: number, end: number): void {
  let odd = samples[first - 1], afterDelta = 0, afterGamma = 0, afterBeta = 0;
  for (let i = first; i < end; i += 2) {
    const next = samples[i + 1], delta = samples[i] - DELTA * (odd + next);
    const gamma = odd - GAMMA * (afterDelta + delta), beta = afterDelta - BETA * (afterGamma + gamma);
    if (i > first) samples[i - 2] = beta, samples[i - 3] = afterGamma - ALPHA * (afterBeta + beta);
    odd = next, afterDelta = delta, afterGamma = gamma, afterBeta = beta;
  }
}

/** All four steps down, for six rows from the lowest up that have none of the image's edges among them. */
function liftRows(samples: Float32Array, [a, b, c, d, e, f]: number[], width: number): void {
  for (let x = 0; x < width; x++) {
    const third = samples[c + x], fourth = samples[d + x], fifth = samples[e + x];
    const delta = samples[b + x] - DELTA * (third + samples[a + x]), gamma = third - GAMMA * (fourth + delta);
    const beta = fourth - BETA * (fifth + gamma);
    samples[b + x] = delta, samples[c + x] = gamma, samples[d + x] = beta;
    samples[e + x] = fifth - ALPHA * (samples[f + x] + beta);
  }
}

function liftRow(samples: Float32Array, start: number, end: number, above: number, below: number, weight: number) {
  for (let i = start; i < end; i++) samples[i] -= weight * (samples[i + above] + samples[i + below]);
}

/** A step of the 5-3 filter, from the samples that lie `before` and `after` each one. */
function liftIntegers(
  samples: Float32Array,
  first: number,
  end: number,
  stride: number,
  before: number,
  after: number,
  step: number,
): void {
  if (step) { for (let i = first; i < end; i += stride) samples[i] += samples[i + before] + samples[i + after] >> 1; }
  else for (let i = first; i < end; i += stride) samples[i] -= samples[i + before] + samples[i + after] + 2 >> 2;
}
