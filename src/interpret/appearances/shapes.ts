// Annotations that are lines and shapes (ISO 32000-2, 12.5.6.5 to 12.5.6.13, and 12.5.6.23).
import { lengthOf, Matrix, type Point } from "../../base/matrix.ts";
import { Rect } from "../../base/rect.ts";
import { borderOf, cornersOf, innerRect, inset, pointsIn, quadsOf } from "./geometry.ts";
import { BLACK, type DeviceColor, type Sketch } from "./sketch.ts";
import type { Subject } from "./subject.ts";
import { Typesetter } from "./typesetter.ts";

const RED = [1, 0, 0];
const CAPTION_SIZE = 9;

/** Sets the annotation's stroke and interior colour, and gives the line's width. */
function setPen(sketch: Sketch, { annotation }: Subject): number {
  const { width, dash } = borderOf(annotation);
  sketch.strokeWith(annotation.numbers("C") ?? BLACK, width, dash).fillWith(annotation.numbers("IC"));
  return width;
}

export function drawLink(sketch: Sketch, subject: Subject): void {
  const { annotation, rect } = subject;
  // The standard's default is a black frame, but writers that say nothing mean none.
  if (!annotation.has("Border") && !annotation.has("BS")) return;
  const box = inset(rect, setPen(sketch, subject) / 2);
  const [rx = 0, ry = 0] = annotation.array("Border")?.slice(0, 2).map(Number) ?? [];
  if (borderOf(annotation).style === "U") sketch.polyline(cornersOf(box).slice(0, 2));
  else if (rx > 0 && ry > 0) sketch.roundedRectangle(box, rx, ry);
  else sketch.rectangle(box);
  sketch.stroke();
}

export function drawSquareOrCircle(sketch: Sketch, subject: Subject): void {
  const { annotation, rect } = subject;
  const box = inset(innerRect(annotation, rect), setPen(sketch, subject) / 2);
  const round = annotation.name("Subtype") === "Circle";
  const radius = cloudRadius(subject);
  if (radius) {
    const edge = annotation.has("RD") ? box : inset(box, radius);
    traceCloud(sketch, round ? ellipsePoints(edge, radius) : cornersOf(edge), radius);
  } else if (round) sketch.ellipse(box);
  else sketch.rectangle(box);
  sketch.paint();
}

export function drawPolygon(sketch: Sketch, subject: Subject): void {
  const { annotation } = subject;
  const points = pointsIn(annotation, annotation.get("Vertices"));
  const radius = cloudRadius(subject);
  setPen(sketch, subject);
  if (annotation.has("Path")) tracePath(sketch, subject).op("h");
  else if (radius) traceCloud(sketch, points, radius);
  else sketch.polygon(points);
  sketch.paint();
}

export function drawPolyLine(sketch: Sketch, subject: Subject): void {
  const { annotation } = subject;
  const points = pointsIn(annotation, annotation.get("Vertices"));
  const width = setPen(sketch, subject);
  (annotation.has("Path") ? tracePath(sketch, subject) : sketch.polyline(points)).stroke();
  drawEndings(sketch, points, annotation.array("LE") ?? [], width);
}

export function drawInk(sketch: Sketch, subject: Subject): void {
  const { annotation } = subject;
  setPen(sketch, subject);
  sketch.op("J", 1).op("j", 1);
  if (annotation.has("Path")) tracePath(sketch, subject);
  for (const stroke of annotation.array("InkList") ?? []) {
    const points = pointsIn(annotation, stroke);
    sketch.polyline(points.length === 1 ? [points[0], points[0]] : points);
  }
  sketch.stroke();
}

export function drawLine(sketch: Sketch, subject: Subject): void {
  const { annotation } = subject;
  const [start, end] = pointsIn(annotation, annotation.get("L"));
  if (!end) return;
  const width = setPen(sketch, subject);
  const frame = frameAlong(start, end), length = lengthOf(end.x - start.x, end.y - start.y);
  const leader = annotation.number("LL") ?? 0, side = Math.sign(leader);
  for (const x of leader ? [0, length] : []) {
    const from = side * (annotation.number("LLO") ?? 0), to = leader + side * (annotation.number("LLE") ?? 0);
    sketch.polyline([frame.apply(x, from), frame.apply(x, to)]);
  }

  const caption = annotation.boolean("Cap") ? annotation.text("Contents") ?? "" : "";
  const typesetter = new Typesetter(sketch, subject.fonts, undefined);
  const captionWidth = typesetter.measure(caption) * CAPTION_SIZE;
  const inline = caption && annotation.name("CP") !== "Top" && captionWidth + CAPTION_SIZE < length;
  const gap = inline ? captionWidth + CAPTION_SIZE / 2 : 0;
  const at = (x: number) => frame.apply(x, leader);
  if (gap) sketch.polyline([at(0), at((length - gap) / 2)]).polyline([at((length + gap) / 2), at(length)]);
  else sketch.polyline([at(0), at(length)]);
  sketch.stroke();
  drawEndings(sketch, [at(0), at(length)], annotation.array("LE") ?? [], width);
  if (!caption) return;
  const [dx = 0, dy = 0] = annotation.numbers("CO") ?? [];
  sketch.op("cm", ...frame.toArray()).fillWith(annotation.numbers("C") ?? BLACK);
  const baseline = leader + dy + (inline ? -CAPTION_SIZE / 3 : CAPTION_SIZE / 3);
  typesetter.show(caption, CAPTION_SIZE, (length - captionWidth) / 2 + dx, baseline);
}

export function drawCaret(sketch: Sketch, { annotation, rect }: Subject): void {
  const { x0, y0, x1, y1 } = innerRect(annotation, rect);
  const x = (x0 + x1) / 2, y = (y0 + y1) / 2;
  sketch.fillWith(annotation.numbers("C") ?? BLACK);
  sketch.segment("m", x0, y0).segment("c", x, y0, x, y, x, y1).segment("c", x, y, x, y0, x1, y0).fill();
}

/** A redaction that is not applied yet shows as an outline. */
export function drawRedact(sketch: Sketch, { annotation }: Subject): void {
  const color: DeviceColor = annotation.numbers("OC") ?? annotation.numbers("C") ?? RED;
  sketch.strokeWith(color, 1);
  for (const quad of quadsOf(annotation)) sketch.polygon(quad);
  sketch.stroke();
}

/** A space with its origin at `from` and its x axis toward `to`. */
export function frameAlong(from: Point, to: Point): Matrix {
  const angle = Math.atan2(to.y - from.y, to.x - from.x);
  return Matrix.identity.rotate(angle * 180 / Math.PI).translate(from.x, from.y);
}

/** Table 179, in units of the ending's size; the line leaves the origin along x. */
const ENDINGS = new Map<unknown, { readonly closed: boolean; readonly points: readonly number[] }>([
  ["Square", { closed: true, points: [-.5, -.5, .5, -.5, .5, .5, -.5, .5] }],
  ["Diamond", { closed: true, points: [-.5, 0, 0, -.5, .5, 0, 0, .5] }],
  ["OpenArrow", { closed: false, points: [1.3, .75, 0, 0, 1.3, -.75] }],
  ["ClosedArrow", { closed: true, points: [1.3, .75, 0, 0, 1.3, -.75] }],
  ["ROpenArrow", { closed: false, points: [-1.3, .75, 0, 0, -1.3, -.75] }],
  ["RClosedArrow", { closed: true, points: [-1.3, .75, 0, 0, -1.3, -.75] }],
  ["Butt", { closed: false, points: [0, -.5, 0, .5] }],
  ["Slash", { closed: false, points: [-.375, -.65, .375, .65] }],
]);

/** Draws the endings named for the first and the last of `points`. */
export function drawEndings(sketch: Sketch, points: readonly Point[], names: readonly unknown[], width: number): void {
  if (points.length < 2) return;
  const size = 6 * Math.max(1, width);
  sketch.op("d", "[]", 0);
  [points.slice(0, 2), points.slice(-2).reverse()].forEach(([tip, next], i) => {
    if (names[i] === "Circle") sketch.ellipse(new Rect(tip.x, tip.y, tip.x, tip.y).expand(size / 2)).paint();
    const ending = ENDINGS.get(names[i]);
    if (!ending) return;
    const frame = Matrix.identity.scale(size).multiply(frameAlong(tip, next));
    const outline = ending.points.flatMap((x, j) => j % 2 ? [] : frame.apply(x, ending.points[j + 1]));
    if (ending.closed) sketch.polygon(outline).paint();
    else sketch.polyline(outline).stroke();
  });
}

/** PDF 2.0's Path: a start, then lines and curves. */
function tracePath(sketch: Sketch, { annotation }: Subject): Sketch {
  annotation.array("Path")?.forEach((entry, i) => {
    const coordinates = pointsIn(annotation, entry).flatMap(({ x, y }) => [x, y]);
    if (coordinates.length === 2) sketch.segment(i ? "l" : "m", ...coordinates);
    else if (coordinates.length === 6 && i) sketch.segment("c", ...coordinates);
  });
  return sketch;
}

/** The size of the curls that the border effect asks for, or 0. */
function cloudRadius({ annotation }: Subject): number {
  const effect = annotation.dict("BE");
  const intensity = effect?.name("S") === "C" ? effect.number("I") ?? 0 : 0;
  return intensity > 0 ? 4 * Math.max(intensity, 0.5) + borderOf(annotation).width / 2 : 0;
}

const MOST_CURLS_A_SIDE = 500;
const curlCount = (length: number, radius: number) => Math.min(MOST_CURLS_A_SIDE, Math.ceil(length / (2 * radius)));

function ellipsePoints(box: Rect, radius: number): Point[] {
  const count = Math.max(6, curlCount(Math.PI * (box.width + box.height) / 2, radius));
  return Array.from({ length: count }, (_, i) => ({
    x: box.x0 + box.width * (1 + Math.cos(2 * Math.PI * i / count)) / 2,
    y: box.y0 + box.height * (1 + Math.sin(2 * Math.PI * i / count)) / 2,
  }));
}

/** A polygon whose sides are rows of arcs that bulge outward. */
function traceCloud(sketch: Sketch, points: readonly Point[], radius: number): void {
  if (!points.length) return;
  const after = (i: number) => points[(i + 1) % points.length];
  const area = points.reduce((sum, point, i) => sum + point.x * after(i).y - after(i).x * point.y, 0);
  sketch.op("j", 1).segment("m", points[0].x, points[0].y);
  points.forEach((from, i) => {
    const to = after(i), length = lengthOf(to.x - from.x, to.y - from.y), frame = frameAlong(from, to);
    const count = curlCount(length, radius), step = length / count, bulge = (area > 0 ? -0.6 : 0.6) * step;
    for (let curl = 0; curl < count; curl++) {
      const x = curl * step;
      const curve = [frame.apply(x, bulge), frame.apply(x + step, bulge), frame.apply(x + step, 0)];
      sketch.segment("c", ...curve.flatMap(({ x, y }) => [x, y]));
    }
  });
  sketch.op("h");
}
