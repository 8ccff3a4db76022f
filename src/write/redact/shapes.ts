// The operators that paint a path or a shading again, without what lies in the zones.
import type { Matrix } from "../../base/matrix.ts";
import { Path } from "../../base/path.ts";
import { Rect, UNIT_SQUARE } from "../../base/rect.ts";
import type { PathClip, PathItem } from "../../scene/items.ts";
import { pathText } from "../content/operators.ts";
import { numbersText } from "../file/notation.ts";
import { cutFill, cutStroke, type Stroke } from "./paths.ts";
import type { Zone } from "./zone.ts";

/** More than the largest page. */
const ANY_PAGE = new Rect(-15000, -15000, 15000, 15000);

/** Clips to all but the zones. `toPage` leads from user space to the displayed page. */
export function clipAround(zones: readonly Zone[], toPage: Matrix): string {
  const toUser = toPage.invert(), around = pathText(Path.rectangle(ANY_PAGE).transform(toUser));
  return zones.map(({ matrix }) =>
    `${around} ${pathText(Path.rectangle(UNIT_SQUARE).transform(matrix.multiply(toUser)))} W* n`
  ).join("\n");
}

/**
 * What is left of a rectangle that the zones only cut across, such as a rule. Viewers fit a lone rectangle to their
 * pixels, so the parts keep their look only if each is filled alone.
 */
function barsOf(path: Path, matrices: readonly Matrix[]): Path[] | undefined {
  let bars = [path.asRectangle() ?? []].flat();
  if (!bars.length) return undefined;
  for (const toZone of matrices) {
    const { a, b, c, d } = toZone, left: Rect[] = [];
    if (!toZone.invertible || (a || d) && (b || c)) return undefined;
    const hole = UNIT_SQUARE.transform(toZone.invert());
    for (const bar of bars) {
      const { x0, y0, x1, y1 } = bar, cut = bar.intersect(hole);
      if (cut.isEmpty) left.push(bar);
      else if (cut.height === bar.height) left.push(new Rect(x0, y0, cut.x0, y1), new Rect(cut.x1, y0, x1, y1));
      else if (cut.width === bar.width) left.push(new Rect(x0, y0, x1, cut.y0), new Rect(x0, cut.y1, x1, y1));
      else return undefined;
    }
    bars = left.filter((bar) => !bar.isEmpty);
  }
  return bars.map(Path.rectangle);
}

/** For a path that is painted, made a clip, or both. Undefined if the zones change neither. */
export function cutShape(
  item: PathItem | undefined,
  clip: PathClip | undefined,
  toPage: Matrix,
  zones: readonly Zone[],
): string | undefined {
  const { path } = (item ?? clip)!, matrices = zones.flatMap((zone) => zone.from(toPage) ?? []);
  const filled = (edgesOnly: boolean) =>
    matrices.reduce((left, toZone) => cutFill(left, toZone, edgesOnly) ?? left, path);
  const fill = item?.fillRule ? filled(false) : path, clipping = clip ? filled(true) : path;
  const { dashArray = [], dashPhase = 0 } = item?.state.line ?? {}, dashed = dashArray.length > 0;
  const strokes = matrices.reduce<Stroke[]>(
    (left, toZone) => left.flatMap((stroke) => cutStroke(stroke, toZone, dashed) ?? [stroke]),
    item?.stroked ? [[path, dashPhase]] : [],
  );
  if (fill === path && clipping === path && (!item?.stroked || strokes[0]?.[0] === path)) return undefined;
  const lines: string[] = [], star = (rule: string) => rule === "evenodd" ? "*" : "";
  for (const part of item?.fillRule ? barsOf(path, matrices) ?? [fill] : []) {
    if (part.data.length) lines.push(`${pathText(part)} f${star(item!.fillRule!)}`);
  }
  const drawn = strokes.filter(([{ data }]) => data.length).map(([line, phase]) =>
    `${dashed ? `[${numbersText(dashArray)}] ${numbersText([phase])} d ` : ""}${pathText(line)} S`
  );
  // A line is wider than its path.
  if (drawn.length) lines.push("q", clipAround(zones, toPage), drawn.join("\n"), "Q");
  if (clip) lines.push(`${clipping.data.length ? pathText(clipping) : "0 0 0 0 re"} W${star(clip.rule)} n`);
  return lines.join("\n");
}
