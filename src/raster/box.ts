import type { Surface } from "../base/pixels.ts";
import type { Rect } from "../base/rect.ts";

/** Whole device pixels; x1 and y1 are outside. Apart from `Rect`, so that V8 keeps the fields as small integers. */
export interface Box {
  readonly x0: number;
  readonly y0: number;
  readonly x1: number;
  readonly y1: number;
}

/** The longest side of an output. With 8 bits of fraction, twice this still fits a 32-bit integer. */
export const LARGEST_SIDE = 1 << 20;
const FAR = 2 * LARGEST_SIDE;
/** An edge this near a pixel boundary is taken to lie on it. */
export const SNAP_SLACK = 0.01;

export const box = (x0: number, y0: number, x1: number, y1: number): Box => ({ x0, y0, x1, y1 });

export const NOTHING: Box = box(0, 0, 0, 0);

export const isEmpty = ({ x0, y0, x1, y1 }: Box): boolean => x1 <= x0 || y1 <= y0;

export const areaOf = (area: Box): number => isEmpty(area) ? 0 : (area.x1 - area.x0) * (area.y1 - area.y0);

export const boxOf = ({ x, y, width, height }: Omit<Surface, "pixels">): Box => box(x, y, x + width, y + height);

export function intersect(a: Box, b: Box): Box {
  return box(Math.max(a.x0, b.x0), Math.max(a.y0, b.y0), Math.min(a.x1, b.x1), Math.min(a.y1, b.y1));
}

/** The least box that holds both. */
export function join(a: Box, b: Box): Box {
  return box(Math.min(a.x0, b.x0), Math.min(a.y0, b.y0), Math.max(a.x1, b.x1), Math.max(a.y1, b.y1));
}

export function contains(outer: Box, inner: Box): boolean {
  return outer.x0 <= inner.x0 && outer.y0 <= inner.y0 && outer.x1 >= inner.x1 && outer.y1 >= inner.y1;
}

/** The pixels that `rect` touches once it has grown by `margin`. */
export function around(rect: Rect, margin: number): Box {
  return box(
    near(Math.floor(rect.x0 - margin)),
    near(Math.floor(rect.y0 - margin)),
    near(Math.ceil(rect.x1 + margin)),
    near(Math.ceil(rect.y1 + margin)),
  );
}

const near = (value: number): number => Math.max(-FAR, Math.min(FAR, value)) | 0;

/** The columns that may be painted in each row of a surface: pairs of a first and an end, in device space. */
export type RowSpans = Int32Array;
