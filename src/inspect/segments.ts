import type { Matrix } from "../base/matrix.ts";
import { CLOSE, CURVE, MOVE, OPERAND_COUNT, type Path, QUAD } from "../base/path.ts";

/** A step of a path. A curve is a cubic Bézier, through two control points to (x, y). */
export type PathSegment =
  | { readonly kind: "move" | "line"; readonly x: number; readonly y: number }
  | {
    readonly kind: "curve";
    readonly x1: number;
    readonly y1: number;
    readonly x2: number;
    readonly y2: number;
    readonly x: number;
    readonly y: number;
  }
  | { readonly kind: "close" };

export function segmentsOf(path: Path | undefined, matrix?: Matrix): PathSegment[] {
  const data = (matrix ? path?.transform(matrix) : path)?.data ?? [];
  const segments: PathSegment[] = [];
  for (let i = 0; i < data.length; i += 1 + OPERAND_COUNT[data[i]]) {
    const verb = data[i], end = i + OPERAND_COUNT[verb];
    const x = data[end - 1], y = data[end], x1 = data[i + 1], y1 = data[i + 2];
    if (verb === CLOSE) segments.push({ kind: "close" });
    else if (verb === CURVE) segments.push({ kind: "curve", x1, y1, x2: data[i + 3], y2: data[i + 4], x, y });
    else if (verb === QUAD) {
      const fromX = data[i - 2], fromY = data[i - 1];
      const toward = (end: number, control: number) => (end + 2 * control) / 3;
      const controls = { x1: toward(fromX, x1), y1: toward(fromY, y1), x2: toward(x, x1), y2: toward(y, y1) };
      segments.push({ kind: "curve", ...controls, x, y });
    } else segments.push({ kind: verb === MOVE ? "move" : "line", x, y });
  }
  return segments;
}
