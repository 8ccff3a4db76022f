// The boxes of letters and of stretches of them, on the displayed page.
import { Matrix, type Point } from "../../base/matrix.ts";
import { Rect } from "../../base/rect.ts";
import type { Quad } from "../types.ts";
import { emOf, type Run } from "./glyph-run.ts";

/** The point `lift` ems above the pen at `offset`. */
export const pointOf = (run: Run, offset: number, lift: number): Point => ({
  x: run.x + offset * run.dx + lift * run.upX,
  y: run.y + offset * run.dy + lift * run.upY,
});

/** A glyph's cell: its advance, from ascent to descent. */
export function cellOf(run: Run, index: number): Quad {
  const { font, offsets } = run.item;
  const em = emOf(font), plausible = font.ascent >= 0.5 * em && font.ascent <= 1.25 * em;
  const ascent = font.vertical ? 0.5 : plausible ? font.ascent / em : 0.8;
  const descent = font.vertical ? -0.5 : plausible ? Math.max(font.descent / em, -0.5) : -0.2;
  const start = offsets[index], end = run.endOf(index);
  return [
    pointOf(run, start, ascent),
    pointOf(run, end, ascent),
    pointOf(run, end, descent),
    pointOf(run, start, descent),
  ];
}

export function boxAround(points: readonly Point[]): Rect {
  let x0 = Infinity, y0 = Infinity, x1 = -Infinity, y1 = -Infinity;
  for (const { x, y } of points) {
    x0 = Math.min(x0, x);
    y0 = Math.min(y0, y);
    x1 = Math.max(x1, x);
    y1 = Math.max(y1, y);
  }
  return new Rect(x0, y0, x1, y1);
}

/** The least box at `angle` that holds the quads. */
export function quadAround(quads: readonly Quad[], angle: number): Quad {
  const turn = angle ? Matrix.identity.rotate(angle) : Matrix.identity, back = angle ? turn.invert() : turn;
  const { x0, y0, x1, y1 } = boxAround(angle ? quads.flat().map(({ x, y }) => back.apply(x, y)) : quads.flat());
  return [turn.apply(x0, y0), turn.apply(x1, y0), turn.apply(x1, y1), turn.apply(x0, y1)];
}
