// Cuts a zone out of a path. Curves stay curves, so all outside it paints as before. `toZone` leads from the space of
// the path to the one in which the zone is the unit square.
import { lengthOf, type Matrix, type Point } from "../../base/matrix.ts";
import { CLOSE, MOVE, OPERAND_COUNT, Path } from "../../base/path.ts";

/** The two points of a line, or the four of a cubic curve. */
type Segment = readonly Point[];

interface Subpath {
  readonly segments: Segment[];
  closed: boolean;
}

/** A stretch of a subpath outside the zone, and how far along the subpath it starts. */
interface Chain extends Subpath {
  readonly distance: number;
}

const CURVE_STEPS = 32, BISECTIONS = 48;
/** What runs along the zone's edge is outside. */
const EDGE = 1e-9;
/** Anticlockwise. */
const CORNERS = [[0, 0], [1, 0], [1, 1], [0, 1]] as const;

function subpathsOf({ data }: Path, closing: boolean): Subpath[] {
  const subpaths: Subpath[] = [];
  let start = { x: 0, y: 0 }, pen = start;
  const close = () => {
    if (!subpaths.length) return;
    if (pen.x !== start.x || pen.y !== start.y) subpaths.at(-1)!.segments.push([pen, pen = start]);
    subpaths.at(-1)!.closed = true;
  };
  for (let i = 0; i < data.length; i += 1 + OPERAND_COUNT[data[i]]) {
    const points = Array.from(
      { length: OPERAND_COUNT[data[i]] / 2 },
      (_, n) => ({ x: data[i + 1 + 2 * n], y: data[i + 2 + 2 * n] }),
    );
    if (data[i] === CLOSE || data[i] === MOVE && closing) close();
    if (data[i] === MOVE) {
      subpaths.push({ segments: [], closed: false });
      start = points[0];
    } else if (points.length) subpaths.at(-1)?.segments.push([pen, ...points]);
    pen = points.at(-1) ?? pen;
  }
  if (closing) close();
  return subpaths.filter(({ segments }) => segments.length);
}

function pathOf(subpaths: readonly Subpath[]): Path {
  const path = new Path();
  for (const { segments, closed } of subpaths) {
    path.moveTo(segments[0][0].x, segments[0][0].y);
    for (const [, a, b, c] of segments) {
      if (c) path.curveTo(a.x, a.y, b.x, b.y, c.x, c.y);
      else path.lineTo(a.x, a.y);
    }
    if (closed) path.close();
  }
  return path;
}

/** De Casteljau's steps with a parameter for each. Equal ones give a point of the curve. */
function blossom(segment: Segment, parameterOf: (step: number) => number): Point {
  for (let step = 0; segment.length > 1; step++) {
    const t = parameterOf(step), from = segment;
    segment = from.slice(1).map(({ x, y }, i) => ({ x: from[i].x * (1 - t) + x * t, y: from[i].y * (1 - t) + y * t }));
  }
  return segment[0];
}

const pointAt = (segment: Segment, t: number): Point => blossom(segment, () => t);
const partOf = (segment: Segment, from: number, to: number): Segment =>
  segment.map((_, i) => blossom(segment, (step) => step < i ? to : from));
const mapped = (segment: Segment, matrix: Matrix): Segment => segment.map(({ x, y }) => matrix.apply(x, y));

function lengthAlong(segment: Segment): number {
  const steps = segment.length > 2 ? CURVE_STEPS : 1;
  const points = Array.from({ length: steps + 1 }, (_, i) => pointAt(segment, i / steps));
  return points.slice(1).reduce((sum, { x, y }, i) => sum + lengthOf(x - points[i].x, y - points[i].y), 0);
}

/** Where a coordinate passes `level`, and whether it rises there. */
function crossings(segment: Segment, axis: "x" | "y", level: number): [t: number, rises: boolean][] {
  if (segment.every((point) => point[axis] < level) || segment.every((point) => point[axis] >= level)) return [];
  const steps = segment.length > 2 ? CURVE_STEPS : 1, below = (t: number) => pointAt(segment, t)[axis] < level;
  const found: [number, boolean][] = [];
  for (let step = 0; step < steps; step++) {
    let low = step / steps, high = (step + 1) / steps;
    const rises = below(low);
    if (rises === below(high)) continue;
    for (let i = 0; i < BISECTIONS; i++) {
      if (below((low + high) / 2) === rises) low = (low + high) / 2;
      else high = (low + high) / 2;
    }
    found.push([low, rises]);
  }
  return found;
}

/** The parts of a segment, each with whether it lies in the zone. */
function split(segment: Segment, toZone: Matrix): [Segment, boolean][] {
  const own = mapped(segment, toZone);
  const cuts = (["x", "y"] as const).flatMap((axis) => [0, 1].flatMap((level) => crossings(own, axis, level)));
  const stops = [0, ...cuts.map(([t]) => t).filter((t) => t > EDGE && t < 1 - EDGE).sort((a, b) => a - b), 1];
  const inside = stops.slice(1).map((to, i) => {
    const { x, y } = pointAt(own, (stops[i] + to) / 2);
    return Math.min(x, y) > EDGE && Math.max(x, y) < 1 - EDGE;
  });
  const parts: [Segment, boolean][] = [];
  for (let i = 0, from = 0; i < inside.length; i++) {
    if (inside[i] !== inside[i + 1]) parts.push([partOf(segment, from, from = stops[i + 1]), inside[i]]);
  }
  return parts;
}

/** Undefined if none of the subpath is in the zone. */
function chainsOf({ segments, closed }: Subpath, toZone: Matrix, joinEnds: boolean): Chain[] | undefined {
  const parts = segments.flatMap((segment) => split(segment, toZone)), chains: Chain[] = [];
  if (!parts.some(([, inside]) => inside)) return undefined;
  let distance = 0;
  parts.forEach(([segment, inside], i) => {
    if (!inside && (!i || parts[i - 1][1])) chains.push({ segments: [], closed: false, distance });
    if (!inside) chains.at(-1)!.segments.push(segment);
    if (!joinEnds) distance += lengthAlong(segment);
  });
  if (closed && joinEnds && !parts[0][1] && !parts.at(-1)![1]) {
    const first = chains.shift()!;
    for (const segment of first.segments) chains.at(-1)!.segments.push(segment);
  }
  return chains;
}

/** A stroked path, and how far into its dashes it starts beyond the line's own phase. */
export type Stroke = readonly [path: Path, phase: number];

/** Undefined if the line does not enter the zone. */
export function cutStroke([path, phase]: Stroke, toZone: Matrix, dashed: boolean): Stroke[] | undefined {
  const subpaths = subpathsOf(path, false), cut = subpaths.map((subpath) => chainsOf(subpath, toZone, !dashed));
  if (!cut.some(Boolean)) return undefined;
  const left = subpaths.flatMap((subpath, i) => cut[i] ?? { ...subpath, distance: 0 });
  return dashed ? left.map((chain) => [pathOf([chain]), phase + chain.distance]) : [[pathOf(left), phase]];
}

/**
 * A path that winds round each point outside the zone as often as before, and round none inside. Undefined if that is
 * the path itself, or with `edgesOnly` if it merely encloses the zone.
 */
export function cutFill(path: Path, toZone: Matrix, edgesOnly: boolean): Path | undefined {
  const subpaths = subpathsOf(path, true), cut = subpaths.map((subpath) => chainsOf(subpath, toZone, true));
  const whole = subpaths.filter((_, i) => !cut[i]), fromZone = toZone.invert();
  if (whole.length === subpaths.length && (edgesOnly || !windingOf(whole, toZone))) return undefined;
  const ends = cut.flatMap((chains) => chains ?? []).flatMap((chain): End[] => [
    { chain, enters: false, place: placeOf(mapped(chain.segments[0], toZone)[0]) },
    { chain, enters: true, place: placeOf(mapped(chain.segments.at(-1)!, toZone).at(-1)!) },
  ]).sort((a, b) => a.place - b.place);
  // Joining can start anywhere on the edge. Where nothing is painted, it leaves no sliver and nothing inside.
  let winding = windingOf([...whole, ...joined(ends, fromZone)], toZone), least = winding, start = 0;
  ends.forEach(({ enters }, i) => {
    winding -= enters ? 1 : -1;
    if (Math.abs(winding) < Math.abs(least)) [least, start] = [winding, i + 1];
  });
  const turned = [...ends.slice(start), ...ends.slice(0, start).map((end) => ({ ...end, place: end.place + 4 }))];
  const rings = Array.from({ length: Math.abs(least) }, (): Subpath => {
    const corners = [0, 1, 2, 3].map((i) => cornerAt(least > 0 ? 3 - i : i, fromZone));
    return { segments: linesThrough(corners), closed: true };
  });
  return pathOf([...whole, ...joined(turned, fromZone), ...rings]);
}

/** Where a chain meets the zone's edge. */
interface End {
  readonly chain: Chain;
  readonly enters: boolean;
  /** Counted in sides from the first corner. */
  readonly place: number;
}

function placeOf({ x, y }: Point): number {
  const distances = [y, 1 - x, 1 - y, x].map(Math.abs), side = distances.indexOf(Math.min(...distances));
  return side + [x, y, 1 - x, 1 - y][side];
}

const cornerAt = (index: number, fromZone: Matrix): Point =>
  fromZone.apply(CORNERS[index & 3][0], CORNERS[index & 3][1]);
const linesThrough = (points: readonly Point[]): Segment[] => points.slice(1).map((point, i) => [points[i], point]);

/** Closes the chains along the zone's edge. Ends pair up as brackets do. */
function joined(ends: readonly End[], fromZone: Matrix): Subpath[] {
  const open: End[] = [], links = new Map<Chain, readonly [End, End]>(), subpaths: Subpath[] = [];
  for (const end of ends) {
    const other = open.at(-1)?.enters === !end.enters ? open.pop() : undefined;
    if (!other) open.push(end);
    else if (end.enters) links.set(end.chain, [end, other]);
    else links.set(other.chain, [other, end]);
  }
  for (const first of links.keys()) {
    const stretches: Segment[][] = [];
    for (let link = links.get(first); link; link = links.get(link[1].chain)) {
      const [from, to] = link, corners: Point[] = [];
      links.delete(from.chain);
      for (let i = Math.floor(Math.min(from.place, to.place)) + 1; i <= Math.max(from.place, to.place); i++) {
        corners.push(cornerAt(i, fromZone));
      }
      if (from.place > to.place) corners.reverse();
      stretches.push(
        from.chain.segments,
        linesThrough([from.chain.segments.at(-1)!.at(-1)!, ...corners, to.chain.segments[0][0]]),
      );
    }
    subpaths.push({ segments: stretches.flat(), closed: true });
  }
  return subpaths;
}

/** How often closed subpaths wind round the middle of the zone. */
function windingOf(subpaths: readonly Subpath[], toZone: Matrix): number {
  let winding = 0;
  for (const segment of subpaths.flatMap(({ segments }) => segments)) {
    const own = mapped(segment, toZone);
    for (const [t, rises] of crossings(own, "y", 0.5)) if (pointAt(own, t).x > 0.5) winding += rises ? 1 : -1;
  }
  return winding;
}
