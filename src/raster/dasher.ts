// Cuts polylines into dashes (ISO 32000-2, 8.4.3.6).
import type { Budget } from "../base/limits.ts";
import { lengthOf } from "../base/matrix.ts";
import type { Rect } from "../base/rect.ts";
import type { LineStyle } from "../scene/state.ts";
import type { PolylineSink } from "./stroker.ts";

const DASH_WORK = 100;
const LENGTH_WORK = 20;
/** A dash that ends this near a corner, as a share of the pattern, ends on it. */
const ROUNDING = 1e-9;

export function isDashed({ dashArray }: LineStyle): boolean {
  return dashArray.some((length) => length > 0) && dashArray.every((length) => length >= 0);
}

export class Dasher implements PolylineSink {
  readonly #out: PolylineSink;
  readonly #seen: Rect;
  readonly #budget: Budget;
  /** On and off lengths, an even number of them. */
  readonly #lengths: readonly number[];
  readonly #period: number;
  readonly #phase: number;
  /** x, y and smoothness. */
  #points: number[] = [];
  #dashes = 0;

  /** No dash outside `seen`, in user space, can show. */
  constructor(out: PolylineSink, { dashArray, dashPhase }: LineStyle, seen: Rect, budget: Budget) {
    this.#seen = seen;
    this.#out = out;
    this.#budget = budget;
    this.#lengths = dashArray.length & 1 ? [...dashArray, ...dashArray] : dashArray;
    this.#period = this.#lengths.reduce((sum, length) => sum + length);
    this.#phase = (dashPhase % this.#period + this.#period) % this.#period || 0;
    budget.spend(dashArray.length * LENGTH_WORK);
  }

  add(x: number, y: number, smooth: boolean): void {
    this.#points.push(x, y, smooth ? 1 : 0);
  }

  finish(closed: boolean): void {
    const points = this.#points, lengths = this.#lengths, out = this.#out;
    this.#points = [];
    if (!points.length) return;
    if (closed) points.push(points[0], points[1], 0);
    let index = 0, left = lengths[0] - this.#phase;
    while (left < 0 || (left === 0 && lengths[index] > 0)) left += lengths[index = (index + 1) % lengths.length];
    this.#budget.spend(index);

    // On a closed subpath the first dash waits, since the last one may run on into it.
    const first: number[] = [];
    let holding = closed && !(index & 1) && left > 0;
    const put = (x: number, y: number, smooth: number) => holding ? first.push(x, y, smooth) : out.add(x, y, !!smooth);
    const slack = this.#period * ROUNDING;
    let dx = 0, dy = 0, fresh = false;
    if (!(index & 1)) put(points[0], points[1], 0);
    for (let i = 3; i < points.length; i += 3) {
      const x = points[i - 3], y = points[i - 2], length = lengthOf(points[i] - x, points[i + 1] - y);
      if (!(length > 0)) continue;
      dx = (points[i] - x) / length;
      dy = (points[i + 1] - y) / length;
      const { x0, y0, x1, y1 } = this.#seen;
      const enter = Math.min(length, Math.max(0, entryTo(x0, x1, x, dx), entryTo(y0, y1, y, dy)));
      const exit = Math.max(enter, Math.min(length, -entryTo(x0, x1, x, -dx), -entryTo(y0, y1, y, -dy)));
      this.#count(
        (exit - enter) / this.#period * lengths.length / 2 + (exit - enter < length ? 2 * lengths.length : 0),
      );
      // Out of sight, a dash or gap swallows whole periods, which keeps the phase.
      const periodsIn = (distance: number) => Math.max(0, Math.floor(distance / this.#period)) * this.#period;
      left += periodsIn(enter - left);
      let at = 0;
      // A dash that ends on a corner is capped before it.
      while (left <= length - at + slack) {
        at = Math.min(length, at + left);
        put(x + dx * at, y + dy * at, 0);
        if (!(index & 1) && !holding) out.finish(false, dx, dy);
        holding = false;
        left = lengths[index = (index + 1) % lengths.length];
        if (at > exit) left += periodsIn(length - at - left);
        // So far off, a double may be too coarse to move by one dash.
        if (at + this.#period === at) left = length;
      }
      fresh = length - at <= slack;
      left -= length - at;
      if (!(index & 1) && !fresh) put(points[i], points[i + 1], points[i + 2]);
    }
    const on = !(index & 1);
    // A dash that would only begin at the very end is not painted.
    if (on && fresh) out.discard();
    for (let i = 0; i < first.length; i += 3) out.add(first[i], first[i + 1], !!first[i + 2]);
    out.finish(holding, dx, dy);
  }

  discard(): void {
    this.#points = [];
  }

  #count(dashes: number): void {
    this.#budget.check("pathSegments", this.#dashes += dashes, "A dashed line");
    this.#budget.spend(dashes * DASH_WORK);
  }
}

/** How far a point that moves by `step` goes before it lies between `low` and `high`; negative if that is behind it. */
function entryTo(low: number, high: number, from: number, step: number): number {
  if (step === 0) return from >= low && from <= high ? -Infinity : Infinity;
  return ((step > 0 ? low : high) - from) / step;
}
