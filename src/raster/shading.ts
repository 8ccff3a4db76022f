// Shadings to pixels. Each pixel is worked out from its own device position, never by stepping from the surface's edge,
// so that a tile equals the same part of the whole.
import { lazy } from "../base/lazy.ts";
import type { Budget } from "../base/limits.ts";
import type { Matrix } from "../base/matrix.ts";
import type { Surface } from "../base/pixels.ts";
import type { Rect } from "../base/rect.ts";
import type { FunctionShading, GradientShading, Shading } from "../scene/shading.ts";
import type { RowSpans } from "./box.ts";

const meshPainter = lazy(() => import("./mesh.ts"));
const FUNCTION_WORK = 32, RADIAL_WORK = 3;

/** Paints device columns `from` to `to` (exclusive) of the row whose centre is `y`; column x is `pixels[row + x]`. */
type SpanPainter = (pixels: Int32Array, row: number, from: number, to: number, y: number) => void;

/** Writes opaque pixels where the shading is defined, and leaves the others. */
export function paintShading(shading: Shading, toDevice: Matrix, surface: Surface, budget: Budget): void {
  if (!toDevice.invertible || shading.space.invisible) return;
  const geometry = shading.geometry();
  const toShading = toDevice.invert();
  const spans = new Int32Array(2 * surface.height);
  for (let i = 0; i < spans.length; i++) spans[i] = surface.x + (i & 1) * surface.width;
  if (shading.bbox) narrow(spans, surface.y, shading.bbox, toShading, 0.499);
  budget.spend(
    surface.width * surface.height *
      (geometry.kind === "function" ? FUNCTION_WORK : geometry.kind === "radial" ? RADIAL_WORK : 1),
  );
  if ("data" in geometry) return meshPainter().paintMesh(geometry, toDevice, surface, spans, budget);

  let paint: SpanPainter | undefined;
  if (geometry.kind !== "function") {
    paint = (geometry.kind === "axial" ? axialPainter : radialPainter)(geometry, toShading);
  } else if (geometry.matrix.invertible) {
    const toDomain = toShading.multiply(geometry.matrix.invert());
    narrow(spans, surface.y, geometry.domain, toDomain, 0);
    paint = functionPainter(geometry, toDomain);
  }
  for (let i = 0; paint && i < surface.height; i++) {
    const from = spans[2 * i], to = spans[2 * i + 1];
    if (from < to) paint(surface.pixels, i * surface.width - surface.x, from, to, surface.y + i + 0.5);
  }
}

/** Keeps the pixels whose centres are within `reach` pixels of `box`. */
function narrow(spans: RowSpans, top: number, box: Rect, toBox: Matrix, reach: number): void {
  const { a, b, c, d, e, f } = toBox;
  for (const [perX, perY, origin, least, most] of [[a, c, e, box.x0, box.x1], [b, d, f, box.y0, box.y1]]) {
    const margin = reach * (Math.abs(perX) + Math.abs(perY));
    for (let i = 0; i < spans.length; i += 2) {
      const start = perY * (top + i / 2 + 0.5) + origin;
      const low = least - margin - start, high = most + margin - start;
      if (perX === 0) {
        if (low > 0 || high < 0) spans[i + 1] = spans[i];
        continue;
      }
      const from = Math.ceil((perX > 0 ? low : high) / perX - 0.5),
        to = Math.floor((perX > 0 ? high : low) / perX + 0.5);
      spans[i] = Math.min(Math.max(spans[i], from), spans[i + 1]);
      spans[i + 1] = Math.max(Math.min(spans[i + 1], to), spans[i]);
    }
  }
}

function functionPainter(shading: FunctionShading, { a, b, c, d, e, f }: Matrix): SpanPainter {
  return (pixels, row, from, to, y) => {
    for (let x = from; x < to; x++) {
      pixels[row + x] = shading.pixelAt(a * (x + 0.5) + c * y + e, b * (x + 0.5) + d * y + f);
    }
  };
}

function axialPainter(shading: GradientShading, { a, b, c, d, e, f }: Matrix): SpanPainter | undefined {
  const { coords: [x0, y0, x1, y1], ramp, extendStart, extendEnd } = shading;
  const dx = x1 - x0, dy = y1 - y0, last = ramp.length - 1;
  const scale = last / (dx * dx + dy * dy);
  if (!Number.isFinite(scale)) return;
  // The position in the ramp is linear in device x and y.
  const perX = (a * dx + b * dy) * scale, perY = (c * dx + d * dy) * scale;
  const origin = ((e - x0) * dx + (f - y0) * dy) * scale + perX / 2;
  const before = extendStart ? ramp[0] : 0, after = extendEnd ? ramp[last] : 0;
  return (pixels, row, from, to, y) => {
    const start = perY * y + origin;
    const end = perX === 0 ? from + 1 : to;
    let pixel = 0;
    for (let x = from; x < end; x++) {
      const position = perX * x + start;
      pixel = position < 0 ? before : position > last ? after : ramp[position + 0.5 | 0];
      if (pixel !== 0) pixels[row + x] = pixel;
    }
    if (end < to && pixel !== 0) pixels.fill(pixel, row + end, row + to);
  };
}

/** A point takes the colour of the greatest s whose circle passes through it and has a radius of at least 0. */
function radialPainter(shading: GradientShading, { a, b, c, d, e, f }: Matrix): SpanPainter | undefined {
  const { coords: [x0, y0, r0, x1, y1, r1], ramp, extendStart, extendEnd } = shading;
  if (r0 <= 0 && r1 <= 0) return;
  const dx = x1 - x0, dy = y1 - y0, dr = r1 - r0, last = ramp.length - 1;
  const least = Math.max(extendStart ? -Number.MAX_VALUE : 0, dr > 0 ? -r0 / dr - 1e-9 : -Infinity);
  const most = Math.min(extendEnd ? Number.MAX_VALUE : 1, dr < 0 ? -r0 / dr + 1e-9 : Infinity);
  // s solves quadratic s² - 2 linear s + constant = 0. When one circle touches the other inside, the first term is 0.
  const quadratic = dx * dx + dy * dy - dr * dr;
  const touching = Math.abs(quadratic) <= 1e-9 * dr * dr;
  const inverse = 1 / quadratic, sign = Math.sign(quadratic);
  return (pixels, row, from, to, y) => {
    const startX = c * y + e - x0 + a / 2, startY = d * y + f - y0 + b / 2;
    for (let x = from; x < to; x++) {
      const px = a * x + startX, py = b * x + startY;
      const linear = px * dx + py * dy + r0 * dr, constant = px * px + py * py - r0 * r0;
      let s: number;
      if (touching) s = constant / (2 * linear);
      else {
        const root = sign * Math.sqrt(linear * linear - quadratic * constant);
        s = (linear + root) * inverse;
        if (s > most) s = (linear - root) * inverse;
      }
      if (s >= least && s <= most) pixels[row + x] = ramp[s <= 0 ? 0 : s >= 1 ? last : s * last + 0.5 | 0];
    }
  };
}
