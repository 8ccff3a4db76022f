// Composites runs of coverage onto a surface. It chooses a loop once a row, so that no pixel pays for what it lacks.
import { mixPixels, pixelOver, scalePixel, type Surface, toWeight, WHITE } from "../base/pixels.ts";
import type { BlendMode } from "../scene/state.ts";
import { blendRow } from "./blend.ts";
import { type Box, boxOf } from "./box.ts";
import { FULL, type RunSink } from "./coverage.ts";
import type { Mask } from "./mask.ts";

/** Paint that differs from pixel to pixel: an image, a pattern, a shading or a group. */
export interface PixelSource {
  readonly opaque: boolean;
  /** What reading one pixel costs, if that is more than a copy. */
  readonly pixelWork?: number;
  /** Writes the premultiplied pixels of device row `y`, columns `from` to `to`, to `out` from `offset`. */
  read(y: number, from: number, to: number, out: Int32Array, offset: number): void;
}

/** Below this length a loop beats a call of `fill`. */
const SHORT_RUN = 24;
/** The numbers of a rectangle's row: an edge, the inside, and an edge. */
const RECTANGLE_RUNS = 9;
const BLEND_WORK = 20;

let scratch = new Int32Array(0);

export function releaseBrush(): void {
  scratch = new Int32Array(0);
}

export class Brush implements RunSink {
  readonly target: Surface;
  /** Nothing outside it may be painted. */
  window: Box;
  /** An opaque pixel, used when there is no source. */
  color = 0;
  source: PixelSource | undefined = undefined;
  /** The constant alpha, as a weight. */
  alpha = FULL;
  mask: Mask | undefined = undefined;
  mode: BlendMode = "Normal";
  /** The bytes of each pixel that stay as they are: the inks that an overprinted colour leaves alone. */
  kept = 0;

  constructor(target: Surface) {
    this.target = target;
    this.window = boxOf(target);
  }

  /** Whether it is one colour, laid straight on. */
  get isPlain(): boolean {
    return !this.source && !this.mask && this.mode === "Normal" && this.kept === 0;
  }

  get pixelWork(): number {
    const { source, mode } = this;
    const compositing = mode === "Normal" ? this.mask ? 2 : 1 : mode === "Multiply" ? 4 : BLEND_WORK;
    return source ? compositing + (source.pixelWork ?? 1) : compositing;
  }

  paintRuns(y: number, runs: Int32Array, end: number): void {
    const { target, source, mask, alpha } = this;
    const { pixels } = target;
    const row = (y - target.y) * target.width - target.x;
    const normal = this.mode === "Normal" && this.kept === 0;
    if (normal && !source) {
      if (mask) mixMaskedRuns(pixels, row, runs, end, this.color, alpha, mask.levels, mask.rowStart(y));
      else mixRuns(pixels, row, runs, end, this.color, alpha);
      return;
    }
    const left = runs[0], right = runs[end - 2];
    if (scratch.length < right - left) scratch = new Int32Array(2 * (right - left));
    if (normal && source!.opaque && !mask && end <= RECTANGLE_RUNS && alpha === FULL) {
      return copyRuns(pixels, row, y, runs, end, source!);
    }
    const paint = scratch;
    if (source) source.read(y, left, right, paint, 0);
    else paint.fill(this.color, 0, right - left);
    for (let i = 0; i < end; i += 3) {
      const x = runs[i], count = runs[i + 1] - x, weight = runs[i + 2] * alpha + 128 >> 8;
      if (mask && normal) {
        overThroughMask(pixels, row + x, paint, x - left, count, weight, mask.levels, mask.rowStart(y) + x);
        continue;
      }
      if (mask) scaleByMask(paint, x - left, count, weight, mask.levels, mask.rowStart(y) + x);
      else if (weight !== FULL) scaleRow(paint, x - left, count, weight);
      if (normal) overRow(pixels, row + x, paint, x - left, count);
      else if (this.mode === "Normal") overprintRow(pixels, row + x, paint, x - left, count, this.kept);
      else {
        if (this.kept) borrowInks(pixels, row + x, paint, x - left, count, this.kept);
        blendRow(this.mode, pixels, row + x, paint, x - left, count);
      }
    }
  }
}

/** An opaque source is read straight onto the target, but for its edges. */
function copyRuns(
  pixels: Int32Array,
  row: number,
  y: number,
  runs: Int32Array,
  end: number,
  source: PixelSource,
): void {
  for (let i = 0; i < end; i += 3) {
    const from = runs[i], to = runs[i + 1], weight = runs[i + 2];
    if (weight === FULL) source.read(y, from, to, pixels, row + from);
    else {
      source.read(y, from, to, scratch, 0);
      scaleRow(scratch, 0, to - from, weight);
      overRow(pixels, row + from, scratch, 0, to - from);
    }
  }
}

function mixRuns(pixels: Int32Array, row: number, runs: Int32Array, end: number, color: number, alpha: number): void {
  for (let i = 0; i < end; i += 3) {
    const from = row + runs[i], to = row + runs[i + 1], weight = runs[i + 2] * alpha + 128 >> 8;
    if (weight === FULL && to - from >= SHORT_RUN) pixels.fill(color, from, to);
    else for (let at = from; at < to; at++) pixels[at] = mixPixels(pixels[at], color, weight);
  }
}

function mixMaskedRuns(
  pixels: Int32Array,
  row: number,
  runs: Int32Array,
  end: number,
  color: number,
  alpha: number,
  levels: Uint8Array,
  maskRow: number,
): void {
  for (let i = 0; i < end; i += 3) {
    const weight = runs[i + 2] * alpha + 128 >> 8;
    for (let x = runs[i], to = runs[i + 1]; x < to; x++) {
      const share = toWeight(levels[maskRow + x]) * weight + 128 >> 8;
      if (share !== 0) pixels[row + x] = share === FULL ? color : mixPixels(pixels[row + x], color, share);
    }
  }
}

function scaleRow(paint: Int32Array, from: number, count: number, weight: number): void {
  for (let at = from, end = from + count; at < end; at++) paint[at] = scalePixel(paint[at], weight);
}

function scaleByMask(paint: Int32Array, from: number, count: number, weight: number, levels: Uint8Array, at: number) {
  for (const end = from + count; from < end; from++, at++) {
    const share = toWeight(levels[at]) * weight + 128 >> 8;
    if (share !== FULL) paint[from] = share === 0 ? 0 : scalePixel(paint[from], share);
  }
}

/** `scaleByMask` and `overRow` in one pass. */
function overThroughMask(
  pixels: Int32Array,
  at: number,
  paint: Int32Array,
  from: number,
  count: number,
  weight: number,
  levels: Uint8Array,
  maskAt: number,
): void {
  for (let i = 0; i < count; i++) {
    const own = paint[from + i | 0];
    if (own === 0) continue;
    const level = levels[maskAt + i | 0], to = at + i | 0;
    if (level === 0) continue;
    const share = Math.imul(toWeight(level), weight) + 128 >> 8;
    const pixel = share === FULL ? own : scalePixel(own, share);
    if (pixel >> 24 === -1) pixels[to] = pixel;
    else if (pixel !== 0) pixels[to] = pixelOver(pixel, pixels[to]);
  }
}

function overRow(pixels: Int32Array, at: number, paint: Int32Array, from: number, count: number): void {
  for (const end = from + count; from < end; from++, at++) {
    const pixel = paint[from];
    if (pixel >> 24 === -1) pixels[at] = pixel;
    else if (pixel !== 0) pixels[at] = pixelOver(pixel, pixels[at]);
  }
}

/** A kept ink is painted with its own value, which where nothing was yet is none at all. */
function overprintRow(pixels: Int32Array, at: number, paint: Int32Array, from: number, count: number, kept: number) {
  for (const end = from + count; from < end; from++, at++) {
    const under = pixels[at], over = pixelOver(paint[from], under);
    const gained = (over >>> 24) - (under >>> 24);
    pixels[at] = over & ~kept | (under & 0xffffff) + gained * 0x010101 & kept;
  }
}

/** Under a blend mode a kept ink is blended with itself (ISO 32000-2, 11.7.4.3), so the paint takes it from the backdrop. */
function borrowInks(pixels: Int32Array, at: number, paint: Int32Array, from: number, count: number, kept: number) {
  for (const end = from + count; from < end; from++, at++) {
    paint[from] = paint[from] & ~kept | scalePixel(pixelOver(pixels[at], WHITE), toWeight(paint[from] >>> 24)) & kept;
  }
}
