// Where an image's samples lie on the device.
import { lengthOf, Matrix } from "../base/matrix.ts";
import { Rect } from "../base/rect.ts";
import type { SceneImage } from "../scene/image.ts";
import { SNAP_SLACK } from "./box.ts";
import { isUpright } from "./clip.ts";
import { HIGH_X, HIGH_Y, LOW_X, LOW_Y, type Placing } from "./seams.ts";

/** An image whose edges lean by less than this many pixels counts as upright. */
const LEAN = 0.25;
/** An image is decoded for its place among the pixels, to this part of one. */
const PHASES = 8;
/** An image that is drawn again and again is decoded once, this much finer than the pixels, for every place. */
const REPEATED_OVERSAMPLING = 2;

/** From the unit square, with the image's first row at y = 0, to the device. */
export function place(ctm: Matrix, placing: Placing): Matrix {
  const flipped = new Matrix(1, 0, 0, -1, 0, 1).multiply(ctm), { a, b, c, d, e, f } = flipped;
  const turned = Math.abs(a * d) < Math.abs(b * c);
  if (Math.max(Math.abs(turned ? a : b), Math.abs(turned ? d : c)) >= LEAN) return flipped;
  const span = (start: number, length: number) => {
    const from = toGrid(start, true), whole = toGrid(start + length, true) - from;
    return placing === "snapped" && whole ? [from, whole] : [start, length];
  };
  const [x, across] = turned ? span(e + a / 2, c) : span(e + c / 2, a);
  const [y, down] = turned ? span(f + d / 2, b) : span(f + b / 2, d);
  return turned ? new Matrix(0, down, across, 0, x, y) : new Matrix(across, 0, 0, down, x, y);
}

/** What an upright image covers, of which the clips leave `rect`. `seams` are its shared sides in the scene, and `least` is the width of a hairline. */
export function outlineOf(rect: Rect, seams: number, sceneToDevice: Matrix, least: number): Rect {
  const { a, b, c, d } = sceneToDevice;
  const sidesAlong = (perX: number, perY: number) => {
    const [low, high] = Math.abs(perX) >= Math.abs(perY) ? [LOW_X, HIGH_X] : [LOW_Y, HIGH_Y];
    return perX + perY > 0 ? [seams & low, seams & high] : [seams & high, seams & low];
  };
  const ends = (from: number, to: number, [first, second]: number[]) => {
    const widening = first || second ? 0 : Math.max(0, least - (to - from)) / 2;
    return [toGrid(from - widening, first > 0), toGrid(to + widening, second > 0)];
  };
  const [x0, x1] = ends(rect.x0, rect.x1, sidesAlong(a, c)), [y0, y1] = ends(rect.y0, rect.y1, sidesAlong(b, d));
  return new Rect(x0, y0, x1, y1);
}

function toGrid(edge: number, always: boolean): number {
  // The slack keeps two edges together that lie on a pixel's middle but for rounding.
  const nearest = Math.round(edge + SNAP_SLACK);
  return always || Math.abs(edge - nearest) < SNAP_SLACK ? nearest : edge;
}

/** The size at which an image is decoded, and how that lies on the device. */
export interface SampleGrid {
  readonly width: number;
  readonly height: number;
  /** The part of the decoded pixels that the image takes up. */
  readonly extent: Rect;
  /** From the device. */
  readonly toSamples: Matrix;
  /** Pixels for each sample, in the direction in which there are most. */
  readonly enlargement: number;
}

/** One of the image's axes: `size` decoded samples, and the sample coordinates of the image's two ends. */
interface Fit {
  readonly size: number;
  readonly from: number;
  readonly to: number;
  /** The same ends as the decoder gets them, rounded so that near places share their samples. */
  readonly extent: readonly [number, number];
}

const plainFit = (size: number): Fit => ({ size, from: 0, to: size, extent: [0, size] });

/** An image that shrinks is averaged straight into the device's pixels, so that nothing has to move or blur. */
function fitToPixels(samples: number, start: number, length: number): Fit {
  const signed = length < 0 ? -start : start, span = Math.abs(length);
  const from = signed - Math.floor(signed + SNAP_SLACK), to = from + span;
  const size = Math.max(1, Math.ceil(to - SNAP_SLACK));
  if (size > samples) return plainFit(samples);
  if (size === 1) return { size, from, to, extent: [0, 1] };
  return { size, from, to, extent: [Math.round(from * PHASES) / PHASES, Math.round(to * PHASES) / PHASES] };
}

export function gridOf({ width, height }: SceneImage, placed: Matrix, repeated: boolean): SampleGrid {
  const { a, b, c, d, e, f } = placed, shownWidth = lengthOf(a, b), shownHeight = lengthOf(c, d);
  const anywhere = (samples: number, shown: number) =>
    plainFit(Math.min(samples, Math.ceil(shown * (repeated ? REPEATED_OVERSAMPLING : 1))));
  const exact = isUpright(placed) && !repeated;
  const u = exact ? fitToPixels(width, a ? e : f, a + b) : anywhere(width, shownWidth);
  const v = exact ? fitToPixels(height, a ? f : e, c + d) : anywhere(height, shownHeight);
  return {
    width: u.size,
    height: v.size,
    extent: new Rect(u.extent[0], v.extent[0], u.extent[1], v.extent[1]),
    toSamples: placed.invert().scale(u.to - u.from, v.to - v.from).translate(u.from, v.from),
    enlargement: Math.max(shownWidth / u.size, shownHeight / v.size),
  };
}
