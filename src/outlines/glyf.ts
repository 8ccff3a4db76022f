import { damaged } from "../base/errors.ts";
import type { Budget } from "../base/limits.ts";
import { lengthOf } from "../base/matrix.ts";
import { CLOSE, LINE, MOVE, type Path, QUAD } from "../base/path.ts";
import { int16, uint16 } from "./binary.ts";
import { outlineBuffer } from "./outline-buffer.ts";

export interface GlyphTable {
  /** The glyph's entry in `glyf`; empty if it is blank. */
  glyphData(id: number): Uint8Array;
  leftSideBearing(id: number): number | undefined;
}

const HEADER_SIZE = 10;

const ON_CURVE = 1;
const X_SHORT = 2;
const Y_SHORT = 4;
const REPEAT = 8;
const X_SAME_OR_POSITIVE = 16;
const Y_SAME_OR_POSITIVE = 32;

const ARGS_ARE_WORDS = 1;
const ARGS_ARE_XY_VALUES = 2;
const HAS_SCALE = 8;
const MORE_COMPONENTS = 32;
const HAS_X_AND_Y_SCALE = 64;
const HAS_TWO_BY_TWO = 128;
const USE_MY_METRICS = 512;
const SCALED_COMPONENT_OFFSET = 2048;
const F2DOT14 = 1 / 16384;

// Far above any real glyph; they end cycles and components that multiply.
const MOST_DEPTH = 12;
const MOST_COMPONENTS = 1024;
const MOST_POINTS = 0xffff;
const WORK_PER_POINT = 16;

/** The points of the glyph being read. One set serves every glyph, and grows to `MOST_POINTS` at most. */
const points = { xs: new Float64Array(0), ys: new Float64Array(0), flags: new Uint8Array(0) };

function reservePoints(count: number): void {
  const { xs, ys, flags } = points, size = Math.min(MOST_POINTS, 4 * count);
  if (count <= flags.length) return;
  (points.xs = new Float64Array(size)).set(xs);
  (points.ys = new Float64Array(size)).set(ys);
  (points.flags = new Uint8Array(size)).set(flags);
}

/** Gathers the points of one glyph and its components, and joins them into a path. */
export class GlyphPoints {
  readonly #table: GlyphTable;
  readonly #budget: Budget;
  #count = 0;
  /** One past the last point of each contour. */
  readonly #ends: number[] = [];
  #components = 0;

  constructor(table: GlyphTable, budget: Budget) {
    this.#table = table;
    this.#budget = budget;
  }

  outline(id: number, scale: number): Path {
    const shift = this.#add(id, 0);
    const { xs, ys } = points;
    for (let i = 0; i < this.#count; i++) {
      xs[i] = (xs[i] + shift) * scale;
      ys[i] *= scale;
    }
    outlineBuffer.begin();
    for (let i = 0, start = 0, ends = this.#ends; i < ends.length; start = ends[i++]) {
      if (ends[i] - start > 1) trace(start, ends[i]);
    }
    return outlineBuffer.take();
  }

  /** Adds a glyph's points. Gives the shift that puts its left edge at its left side bearing. */
  #add(id: number, depth: number): number {
    const data = this.#table.glyphData(id);
    if (data.length <= HEADER_SIZE) return 0;
    const xMin = int16(data, 2);
    const shift = (this.#table.leftSideBearing(id) ?? xMin) - xMin;
    const contours = int16(data, 0);
    if (contours < 0) return this.#addComponents(data, depth) ?? shift;
    if (contours > 0) this.#addContours(data, contours);
    return shift;
  }

  #addContours(data: Uint8Array, contours: number): void {
    const first = this.#count;
    let at = HEADER_SIZE, end = first;
    for (let i = 0; i < contours; i++, at += 2) {
      const next = first + uint16(data, at) + 1;
      if (next < end || next > MOST_POINTS || at >= data.length) throw damaged("A glyph's contours are out of order");
      this.#ends.push(end = next);
    }
    this.#budget.spend((end - first + contours) * WORK_PER_POINT);
    at += 2 + uint16(data, at);
    reservePoints(this.#count = end);
    const { xs, ys, flags } = points;
    for (let i = first; i < end;) {
      const flag = flags[i++] = data[at++] | 0;
      if (flag & REPEAT) { for (let n = data[at++]; n > 0 && i < end; n--) flags[i++] = flag; }
    }
    at = readCoordinates(data, at, first, end, xs, X_SHORT, X_SAME_OR_POSITIVE);
    at = readCoordinates(data, at, first, end, ys, Y_SHORT, Y_SAME_OR_POSITIVE);
    if (at > data.length + 1) throw damaged("A glyph is cut short");
  }

  /** Gives the shift of the component whose metrics the glyph takes, if there is one. */
  #addComponents(data: Uint8Array, depth: number): number | undefined {
    const base = this.#count;
    let shift: number | undefined;
    for (let at = HEADER_SIZE, flags = MORE_COMPONENTS; flags & MORE_COMPONENTS && at + 6 <= data.length;) {
      if (depth > MOST_DEPTH || ++this.#components > MOST_COMPONENTS) throw damaged("A glyph's components never end");
      flags = uint16(data, at);
      const id = uint16(data, at + 2), words = flags & ARGS_ARE_WORDS;
      let dx = words ? int16(data, at + 4) : data[at + 4] << 24 >> 24;
      let dy = words ? int16(data, at + 6) : data[at + 5] << 24 >> 24;
      at += words ? 8 : 6;
      const factors = flags & HAS_SCALE ? 1 : flags & HAS_X_AND_Y_SCALE ? 2 : flags & HAS_TWO_BY_TWO ? 4 : 0;
      const a = factors ? int16(data, at) * F2DOT14 : 1;
      const b = factors === 4 ? int16(data, at + 2) * F2DOT14 : 0;
      const c = factors === 4 ? int16(data, at + 4) * F2DOT14 : 0;
      const d = factors ? int16(data, at + 2 * factors - 2) * F2DOT14 : 1;
      at += 2 * factors;

      const first = this.#count, ownShift = this.#add(id, depth + 1), end = this.#count, { xs, ys } = points;
      if (flags & USE_MY_METRICS) shift = ownShift;
      for (let i = first; factors && i < end; i++) {
        const x = xs[i];
        xs[i] = a * x + c * ys[i];
        ys[i] = b * x + d * ys[i];
      }
      if (!(flags & ARGS_ARE_XY_VALUES)) {
        const mask = words ? 0xffff : 0xff, anchor = base + (dx & mask), own = first + (dy & mask);
        const exist = anchor < end && own < end;
        dx = exist ? xs[anchor] - xs[own] : 0;
        dy = exist ? ys[anchor] - ys[own] : 0;
      } else if (flags & SCALED_COMPONENT_OFFSET) {
        dx *= lengthOf(a, c);
        dy *= lengthOf(b, d);
      }
      for (let i = first; i < end; i++) {
        xs[i] += dx;
        ys[i] += dy;
      }
    }
    return shift;
  }
}

/** Joins the points of a contour. Between two control points lies an implied point on the curve. */
function trace(start: number, end: number): void {
  const { xs, ys, flags } = points, last = end - 1, out = outlineBuffer;
  out.verb(MOVE);
  const opening = flags[last] & ON_CURVE ? last : start, partner = flags[opening] & ON_CURVE ? opening : last;
  out.point((xs[partner] + xs[opening]) / 2, (ys[partner] + ys[opening]) / 2);
  for (let i = start, before = last; i < end; before = i++) {
    const onCurve = flags[i] & ON_CURVE;
    if (onCurve && !(flags[before] & ON_CURVE)) continue;
    out.verb(onCurve ? LINE : QUAD);
    out.point(xs[i], ys[i]);
    if (onCurve) continue;
    const next = i === last ? start : i + 1, other = flags[next] & ON_CURVE ? next : i;
    out.point((xs[other] + xs[next]) / 2, (ys[other] + ys[next]) / 2);
  }
  out.verb(CLOSE);
}

/** Reads one coordinate of the points `first` to `end`, and gives the offset after them. */
function readCoordinates(
  data: Uint8Array,
  at: number,
  first: number,
  end: number,
  out: Float64Array,
  short: number,
  same: number,
): number {
  const { flags } = points;
  for (let i = first, value = 0; i < end; i++) {
    const flag = flags[i];
    if (flag & short) {
      const step = data[at++] | 0;
      value += flag & same ? step : 0 - step;
    } else if (!(flag & same)) {
      value += int16(data, at);
      at += 2;
    }
    out[i] = value;
  }
  return at;
}
