// Highlights, underlines and strike-outs (ISO 32000-2, 12.5.6.10).
import { lengthOf, type Point } from "../../base/matrix.ts";
import { quadsOf } from "./geometry.ts";
import { frameAlong } from "./shapes.ts";
import { BLACK, type Sketch } from "./sketch.ts";
import type { Subject } from "./subject.ts";

const YELLOW = [1, 1, 0];
// As shares of the height of the marked text.
const BULGE = 1 / 4;
const THICKNESS = 1 / 13;
const UNDERLINE_LEVEL = 1 / 10;
const STRIKE_LEVEL = 0.46;
const WAVE = 1 / 5.5;
const MOST_WAVES = 2000;

const distance = (a: Point, b: Point) => lengthOf(b.x - a.x, b.y - a.y);

export function drawHighlight(sketch: Sketch, { annotation }: Subject): void {
  sketch.parameter("BM", "Multiply");
  sketch.fillWith(annotation.numbers("C") ?? YELLOW);
  // One path, so that lines which overlap do not darken.
  for (const [start, end, topEnd, top] of quadsOf(annotation)) {
    // The ends bulge like a marker pen's, as Acrobat draws them.
    const reach = distance(start, top) * BULGE / (distance(start, end) || 1);
    const outX = (end.x - start.x) * reach, outY = (end.y - start.y) * reach;
    const bulge = (from: Point, to: Point, sign: number) => {
      const upX = (to.x - from.x) * BULGE, upY = (to.y - from.y) * BULGE, x = sign * outX, y = sign * outY;
      sketch.segment("c", from.x + x + upX, from.y + y + upY, to.x + x - upX, to.y + y - upY, to.x, to.y);
    };
    sketch.polyline([start, end]);
    bulge(end, topEnd, 1);
    sketch.segment("l", top.x, top.y);
    bulge(top, start, -1);
  }
  sketch.fill();
}

export function drawTextLine(sketch: Sketch, { annotation }: Subject): void {
  const subtype = annotation.name("Subtype");
  for (const [start, end, , top] of quadsOf(annotation)) {
    const frame = frameAlong(start, end), length = distance(start, end), height = distance(start, top);
    sketch.strokeWith(annotation.numbers("C") ?? BLACK, Math.max(0.5, height * THICKNESS));
    if (subtype === "Squiggly") {
      const wave = height * WAVE, count = Math.min(MOST_WAVES, Math.ceil(length / wave) || 1);
      const crests = Array.from({ length: count + 1 }, (_, i) => frame.apply(i * length / count, i % 2 * wave));
      sketch.op("j", 1).polyline(crests);
    } else {
      const level = height * (subtype === "StrikeOut" ? STRIKE_LEVEL : UNDERLINE_LEVEL);
      sketch.polyline([frame.apply(0, level), frame.apply(length, level)]);
    }
    sketch.stroke();
  }
}
