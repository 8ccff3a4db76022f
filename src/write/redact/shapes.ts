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
  if (item?.fillRule && fill.data.length) lines.push(`${pathText(fill)} f${star(item.fillRule)}`);
  const drawn = strokes.filter(([{ data }]) => data.length).map(([line, phase]) =>
    `${dashed ? `[${numbersText(dashArray)}] ${numbersText([phase])} d ` : ""}${pathText(line)} S`
  );
  // A line is wider than its path.
  if (drawn.length) lines.push("q", clipAround(zones, toPage), drawn.join("\n"), "Q");
  if (clip) lines.push(`${clipping.data.length ? pathText(clipping) : "0 0 0 0 re"} W${star(clip.rule)} n`);
  return lines.join("\n");
}
