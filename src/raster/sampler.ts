// Reads decoded samples at device pixels. They are never smaller than a pixel: the decoder has averaged them.
import type { Matrix } from "../base/matrix.ts";
import { mixPixels } from "../base/pixels.ts";
import type { ImageSamples } from "../scene/image.ts";
import type { Box } from "./box.ts";
import type { PixelSource } from "./brush.ts";
import { copyPixels } from "./surfaces.ts";

export interface Sampling {
  readonly samples: ImageSamples;
  /** The pixel for each gray level. */
  readonly palette: Int32Array;
  readonly opaque: boolean;
  /** From the device to the whole decoded image. */
  readonly toSamples: Matrix;
  /** Bilinear, or else the nearest sample. */
  readonly smooth: boolean;
  /** The pixels that will be read. */
  readonly area: Box;
}

/** One of the image's axes, as it runs along one of the device's. */
interface Axis {
  readonly scale: number;
  readonly shift: number;
  /** The decoded window. */
  readonly least: number;
  readonly count: number;
  /** The step between neighbours in the data. */
  readonly stride: number;
}

/** A coordinate in 256ths of a sample from the centre of the window's first, kept inside the window. */
function toPosition(exact: number, least: number, count: number, smooth: boolean): number {
  const position = smooth ? Math.floor(exact * 256 - 127.5) : Math.floor(exact) * 256;
  return Math.max(0, Math.min((count - 1) * 256, position - least * 256)) | 0;
}

function positionOn({ scale, shift, least, count }: Axis, pixel: number, smooth: boolean): number {
  return toPosition(scale * (pixel + 0.5) + shift, least, count, smooth);
}

/** For an image whose edges are upright. Rows of samples are stretched once, and then shared by the pixels between. */
export class UprightSampler implements PixelSource {
  readonly opaque: boolean;
  readonly pixelWork = 2;
  readonly #sampling: Sampling;
  readonly #across: Axis;
  readonly #down: Axis;
  /** For each column of the area, its position; undefined if samples and pixels match one to one. */
  readonly #columns: Int32Array | undefined;
  readonly #first: number;
  readonly #count: number;
  /** The row of samples being stretched, and the latest even and odd stretched rows. */
  #fetched: Int32Array | undefined = undefined;
  readonly #rows: (Int32Array | undefined)[] = [undefined, undefined];
  readonly #held = [-1, -1];

  constructor(sampling: Sampling) {
    const { toSamples: { a, b, c, d, e, f }, samples: { window }, area, smooth } = this.#sampling = sampling;
    const turned = a === 0;
    const u = { scale: turned ? c : a, shift: e, least: window.x0, count: window.width, stride: 1 };
    const v = { scale: turned ? b : d, shift: f, least: window.y0, count: window.height, stride: window.width };
    const across = this.#across = turned ? v : u;
    this.#down = turned ? u : v;
    this.opaque = sampling.opaque;
    const ends = [area.x0, area.x1 - 1].map((x) => positionOn(across, x, smooth));
    this.#first = Math.min(...ends) >> 8;
    this.#count = (Math.max(...ends) + 255 >> 8) - this.#first + 1;
    const aligned = (ends[0] & 255) === 0 && ends[1] - ends[0] === (area.x1 - 1 - area.x0) * 256;
    if (aligned && Math.abs(across.scale - 1) < 1e-9) return;
    const columns = this.#columns = new Int32Array(area.x1 - area.x0);
    for (let i = 0; i < columns.length; i++) columns[i] = positionOn(across, area.x0 + i, smooth) - this.#first * 256;
  }

  read(y: number, from: number, to: number, out: Int32Array, offset: number): void {
    const position = positionOn(this.#down, y, this.#sampling.smooth), row = position >> 8, weight = position & 255;
    const start = from - this.#sampling.area.x0, count = to - from;
    if (!weight && !this.#columns) return this.#fetch(row, this.#first + start, count, out, offset);
    const upper = this.#stretched(row);
    if (!weight) return copyPixels(upper, start, count, out, offset);
    mixRows(upper, this.#stretched(row + 1), weight, start, count, out, offset);
  }

  #stretched(row: number): Int32Array {
    const { area } = this.#sampling, slot = row & 1;
    const out = this.#rows[slot] ??= new Int32Array(area.x1 - area.x0);
    if (this.#held[slot] === row) return out;
    this.#held[slot] = row;
    const fetched = this.#columns ? this.#fetched ??= new Int32Array(this.#count) : out;
    this.#fetch(row, this.#first, this.#count, fetched, 0);
    if (this.#columns) stretch(fetched, this.#columns, out);
    return out;
  }

  #fetch(row: number, first: number, count: number, out: Int32Array, offset: number): void {
    const { samples, palette } = this.#sampling, stride = this.#across.stride | 0;
    const start = row * this.#down.stride + first * stride | 0;
    if (samples.kind === "gray") lookUp(samples.data, start, stride, count, palette, out, offset);
    else if (stride === 1) copyPixels(samples.data, start, count, out, offset);
    else for (let i = 0; i < count; i++) out[offset + i] = samples.data[start + i * stride];
  }
}

function lookUp(
  levels: Uint8Array,
  at: number,
  stride: number,
  count: number,
  palette: Int32Array,
  out: Int32Array,
  offset: number,
): void {
  for (const end = offset + count; offset < end; offset++, at += stride) out[offset] = palette[levels[at]];
}

function stretch(samples: Int32Array, positions: Int32Array, out: Int32Array): void {
  for (let x = 0; x < positions.length; x++) {
    const position = positions[x], left = samples[position >> 8], right = samples[position + 255 >> 8];
    out[x] = left === right ? left : mixPixels(left, right, position & 255);
  }
}

export function mixRows(
  upper: Int32Array,
  lower: Int32Array,
  weight: number,
  at: number,
  count: number,
  out: Int32Array,
  offset: number,
): void {
  for (const end = at + count; at < end; at++) {
    const above = upper[at], below = lower[at];
    out[offset++] = above === below ? above : mixPixels(above, below, weight);
  }
}

/** For an image at any angle. */
export function slantedSampler({ samples, palette, opaque, toSamples, smooth }: Sampling): PixelSource {
  const { a, b, c, d, e, f } = toSamples, { x0, y0, width, height } = samples.window;
  const sampleAt = samples.kind === "gray"
    ? (at: number) => palette[samples.data[at]]
    : (at: number) => samples.data[at];
  return {
    opaque,
    pixelWork: 18,
    read(y, from, to, out, offset) {
      const rowU = c * (y + 0.5) + e + a / 2, rowV = d * (y + 0.5) + f + b / 2, stride = width | 0;
      for (let x = from; x < to; x++) {
        const u = toPosition(a * x + rowU, x0, width, smooth), v = toPosition(b * x + rowV, y0, height, smooth);
        const at = (v >> 8) * stride + (u >> 8), right = u & 255 ? 1 : 0, below = v & 255 ? at + stride : at;
        const first = sampleAt(at),
          second = sampleAt(at + right),
          third = sampleAt(below),
          last = sampleAt(below + right);
        out[offset++] = first === second && first === third && first === last
          ? first
          : mixPixels(mixPixels(first, second, u & 255), mixPixels(third, last, u & 255), v & 255);
      }
    },
  };
}
