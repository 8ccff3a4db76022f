// Rectangles of like colour that follow one another edge to edge: a gradient in strips, or shading line by line. Each
// covers only a part of the pixel where they meet, and painted one over the other they would leave paper showing.
import { Rect } from "../base/rect.ts";
import type { DeviceClip } from "./clip.ts";

/** In pixels. */
const TOUCHING = 0.03;
/** In levels. Colours further apart are two things, such as a cell and its border. */
const LIKE_COLOR = 24;

/** Remembers the latest rectangle, and the run that it ends. */
export class Strips {
  #last: Rect | undefined = undefined;
  #run: Rect | undefined = undefined;
  #color = 0;
  #clip: DeviceClip | undefined = undefined;

  /** Something else has been painted. */
  interrupt(): void {
    this.#last = undefined;
  }

  /** The rectangle to paint in place of an opaque one, so that the run as a whole gets its true coverage. */
  next(rect: Rect, color: number, clip: DeviceClip): Rect {
    const last = this.#last, run = this.#run!;
    let joined: Rect | undefined;
    this.#run = rect;
    if (last && areAlike(color, this.#color) && isSameClip(clip, this.#clip!)) {
      if (near(rect.x0, last.x0) && near(rect.x1, last.x1)) {
        const ends = join(run.y0, run.y1, rect.y0, rect.y1);
        joined = ends && new Rect(rect.x0, ends[0], rect.x1, ends[1]);
        if (ends) this.#run = rect.union(new Rect(rect.x0, run.y0, rect.x1, run.y1));
      } else if (near(rect.y0, last.y0) && near(rect.y1, last.y1)) {
        const ends = join(run.x0, run.x1, rect.x0, rect.x1);
        joined = ends && new Rect(ends[0], rect.y0, ends[1], rect.y1);
        if (ends) this.#run = rect.union(new Rect(run.x0, rect.y0, run.x1, rect.y1));
      }
    }
    this.#last = rect;
    this.#color = color;
    this.#clip = clip;
    return joined ?? rect;
  }
}

const isSameClip = (a: DeviceClip, b: DeviceClip): boolean =>
  a === b || (a.shaped === b.shaped && a.rect.equals(b.rect));

const near = (a: number, b: number): boolean => Math.abs(a - b) <= TOUCHING;

function areAlike(a: number, b: number): boolean {
  for (let shift = 0; shift < 24; shift += 8) {
    if (Math.abs((a >> shift & 255) - (b >> shift & 255)) > LIKE_COLOR) return false;
  }
  return true;
}

/** The ends to paint for a span that goes on from a run in either direction; undefined if it does not. */
function join(runFrom: number, runTo: number, from: number, to: number): number[] | undefined {
  if (from > runFrom && from <= runTo + TOUCHING && to > runTo) return goOn(runFrom, runTo, from, to);
  if (to < runTo && to >= runFrom - TOUCHING && from < runFrom) {
    return goOn(-runTo, -runFrom, -to, -from).map((end) => -end).reverse();
  }
}

/** Where the run has covered f of a pixel, a further g of it is g / (1 - f) of the paper that still shows. */
function goOn(runFrom: number, runTo: number, from: number, to: number): number[] {
  const pixel = Math.floor(runTo), covered = runTo - Math.max(runFrom, pixel);
  // It lies over the run by more than the pixel that they share.
  if (from < pixel) return to >= pixel + 1 ? [from, to] : [from, pixel + (to - runTo) / (1 - covered)];
  const share = (Math.min(to, pixel + 1) - runTo) / (1 - covered);
  return to < pixel + 1 ? [pixel, pixel + share] : [pixel + 1 - share, to];
}
