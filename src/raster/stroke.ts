// A stroked path to edges: chooses the pen, flattens, and passes the points through the dasher and the stroker.
import type { Budget } from "../base/limits.ts";
import { lengthOf, Matrix } from "../base/matrix.ts";
import { CLOSE, CURVE, LINE, MOVE, Path, QUAD } from "../base/path.ts";
import { Rect } from "../base/rect.ts";
import { EVERYWHERE } from "../scene/bounds.ts";
import type { GraphicsState } from "../scene/items.ts";
import type { LineStyle } from "../scene/state.ts";
import { type Box, contains } from "./box.ts";
import { Dasher, isDashed } from "./dasher.ts";
import { chordCount, type EdgeList } from "./edges.ts";
import type { Hairlines } from "./hairlines.ts";
import { type Pen, type PolylineSink, Stroker } from "./stroker.ts";
import type { Rendering } from "./view.ts";

/** A widened line's mitres must stay within the margin that culling allows. */
const WIDENED_MITER_LIMIT = 3;
/** How far along a curve its end tangents are followed, as a share of the way to the control point. */
const TANGENT_STEP = 1e-4;
const POINT_WORK = 30;
/** The stroker holds a whole subpath, in a buffer that doubles. */
const MANY_POINTS = 1 << 16, POINT_BYTES = 150;

/** `ctm` is from user space to the device. */
export function addStroke(
  edges: EdgeList,
  path: Path,
  state: GraphicsState,
  ctm: Matrix,
  hairlines: Hairlines,
  { context: budget, whole }: Rendering,
): void {
  let { line } = state;
  const dashed = isDashed(line);
  const thinnest = line.width === 0 ? hairlines.zeroWidth : hairlines.finest;
  const adjusts = state.rare.strokeAdjustment && hairlines.snaps && !dashed;
  const adjusted = adjusts ? adjust(path, line, ctm, thinnest) : undefined;
  if (adjusted) {
    ({ path, line } = adjusted);
    ctm = Matrix.identity;
  }
  const pen = penOf(line, ctm, thinnest);
  if (!pen) return;
  const stroker = new Stroker(edges, pen);
  const scale = Math.max(lengthOf(ctm.a, ctm.b), lengthOf(ctm.c, ctm.d));
  flatten(
    path,
    scale,
    pen.radius,
    dashed ? new Dasher(stroker, line, sightOf(whole, edges.window, pen, ctm), budget) : stroker,
    budget,
  );
}

/** The part of user space from which a stroke can reach the image, or the pattern's tile that `window` lies in. */
function sightOf(whole: Box, window: Box, { radius, miterLimit }: Pen, ctm: Matrix): Rect {
  if (!ctm.invertible) return EVERYWHERE;
  const { x0, y0, x1, y1 } = contains(whole, window) ? whole : window;
  return new Rect(x0, y0, x1, y1).expand(1 + radius * Math.max(2, miterLimit)).transform(ctm.invert());
}

/** The pen is an ellipse on the device. Its axes are the singular values of the CTM, each widened if need be. */
function penOf({ width, cap, join, miterLimit }: LineStyle, ctm: Matrix, thinnest: number): Pen | undefined {
  const { a, b, c, d } = ctm;
  const xx = a * a + c * c, yy = b * b + d * d, xy = a * b + c * d;
  const mean = (xx + yy) / 2, spread = lengthOf((xx - yy) / 2, xy);
  const long = Math.sqrt(mean + spread) * width / 2, short = Math.sqrt(Math.max(0, mean - spread)) * width / 2;
  const major = Math.max(long, thinnest / 2), minor = Math.max(short, thinnest / 2);
  // The cosine and sine of twice the long axis's angle.
  const cosine = spread ? (xx - yy) / 2 / spread : 0, sine = spread ? xy / spread : 0;
  const round = (major + minor) / 2, extra = (major - minor) / 2;
  const toDevice = new Matrix(round + extra * cosine, extra * sine, extra * sine, round - extra * cosine, 0, 0);
  if (!toDevice.invertible || !(mean > 0)) return undefined;
  if (minor > short) miterLimit = Math.min(miterLimit, WIDENED_MITER_LIMIT);
  return { toPen: ctm.multiply(toDevice.invert()), toDevice, radius: major, cap, join, miterLimit };
}

/** Stroke adjustment (10.7.5): upright lines keep their width and get one edge on the grid, so all look alike. */
function adjust(
  path: Path,
  line: LineStyle,
  ctm: Matrix,
  thinnest: number,
): { path: Path; line: LineStyle } | undefined {
  const scale = lengthOf(ctm.a, ctm.b);
  if (Math.abs(scale - lengthOf(ctm.c, ctm.d)) > scale / 100) return undefined;
  const { data } = path.transform(ctm);
  const width = Math.max(thinnest, line.width * scale);
  const snap = (value: number) => width < 1 ? Math.floor(value) + 0.5 : Math.round(value - width / 2) + width / 2;
  for (let i = 0, x = 0, y = 0; i < data.length;) {
    const verb = data[i++];
    if (verb === CLOSE) continue;
    const across = Math.abs(data[i] - x), down = Math.abs(data[i + 1] - y);
    // A segment under a pixel long could be snapped to nothing.
    if (verb !== MOVE && (verb !== LINE || Math.min(across, down) > 1e-3 || (across + down > 0 && across + down < 1))) {
      return undefined;
    }
    data[i] = snap(x = data[i++]);
    data[i] = snap(y = data[i++]);
  }
  return { path: new Path(data), line: { ...line, width } };
}

function flatten({ data }: Path, scale: number, radius: number, out: PolylineSink, budget: Budget): void {
  let x = 0, y = 0, points = 0, subpathStart = 0, drawn = false;
  for (let i = 0; i < data.length;) {
    const verb = data[i++];
    if (verb === MOVE || verb === CLOSE) {
      if (drawn || verb === CLOSE) out.finish(verb === CLOSE, 0, 0);
      else out.discard();
      drawn = false;
      subpathStart = points;
      if (verb === CLOSE) continue;
    } else drawn = true;
    if (verb === CURVE) {
      points += addCurve([x, y, data[i++], data[i++], data[i++], data[i++], data[i], data[i + 1]], scale, radius, out);
    } else if (verb === QUAD) {
      const pullX = 2 * data[i++], pullY = 2 * data[i++], endX = data[i], endY = data[i + 1];
      const curve = [x, y, (x + pullX) / 3, (y + pullY) / 3, (endX + pullX) / 3, (endY + pullY) / 3, endX, endY];
      points += addCurve(curve, scale, radius, out);
    }
    out.add(x = data[i++], y = data[i++], false);
    budget.check("pathSegments", ++points, "A stroked path");
    if (points > MANY_POINTS) {
      budget.check("memoryBytes", budget.kept + (points - subpathStart) * POINT_BYTES, "A stroked path");
    }
  }
  if (drawn) out.finish(false, 0, 0);
  budget.spend(points * POINT_WORK);
}

/** Adds the points inside a cubic curve, and returns their number. */
function addCurve(curve: number[], scale: number, radius: number, out: PolylineSink): number {
  const x0 = curve[0], y0 = curve[1], x1 = curve[2], y1 = curve[3];
  const x2 = curve[4], y2 = curve[5], x3 = curve[6], y3 = curve[7];
  const bend = Math.max(lengthOf(x0 - 2 * x1 + x2, y0 - 2 * y1 + y2), lengthOf(x1 - 2 * x2 + x3, y1 - 2 * y2 + y3));
  // A wide pen magnifies each chord's error of direction, and shows whether caps and mitres follow the true tangent.
  const wide = radius > 2;
  const chords = Math.max(chordCount(0.75 * bend * scale), wide ? Math.min(64, radius * 2) | 0 : 0);
  if (wide) out.add(x0 + (x1 - x0) * TANGENT_STEP, y0 + (y1 - y0) * TANGENT_STEP, x1 !== x0 || y1 !== y0);
  for (let step = 1; step < chords; step++) {
    const t = step / chords, s = 1 - t;
    const w0 = s * s * s, w1 = 3 * s * s * t, w2 = 3 * s * t * t, w3 = t * t * t;
    out.add(w0 * x0 + w1 * x1 + w2 * x2 + w3 * x3, w0 * y0 + w1 * y1 + w2 * y2 + w3 * y3, true);
  }
  if (wide) out.add(x3 + (x2 - x3) * TANGENT_STEP, y3 + (y2 - y3) * TANGENT_STEP, true);
  return chords;
}
