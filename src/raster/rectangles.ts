// Paths that are rectangles, which need neither edges nor masks.
import { LINE, MOVE, Path } from "../base/path.ts";
import type { Rect } from "../base/rect.ts";

/** The numbers of a closed path of five to seven points. */
const FEWEST = 15, MOST = 22;

/** The area of a path, if it is a rectangle with upright sides. Some producers name a corner twice. */
export function rectangleOf(path: Path): Rect | undefined {
  const { data } = path, plain = path.asRectangle();
  if (plain || data.length < FEWEST || data.length > MOST) return plain;
  const distinct = [MOVE, data[1], data[2]];
  let i = 3;
  for (; i < data.length && data[i] === LINE; i += 3) {
    if (data[i + 1] !== data[i - 2] || data[i + 2] !== data[i - 1]) distinct.push(LINE, data[i + 1], data[i + 2]);
  }
  return i + 1 >= data.length ? new Path(distinct).asRectangle() : undefined;
}
