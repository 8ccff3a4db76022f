// Maps and drawings stroke the same line again for each feature that it belongs to. On paper that changes nothing, but
// a line that covers a part of a pixel would grow darker each time. So below reading size, where that blots a
// drawing, only the last of them is painted.
import type { Path } from "../base/path.ts";
import type { Clip, PathItem, SceneItem } from "../scene/items.ts";
import { isOpaque, type LineStyle } from "../scene/state.ts";

const CLIPS_COMPARED = 4;

const known = new WeakMap<readonly SceneItem[], Map<SceneItem, PathItem> | undefined>();

/** For each stroke that a later one covers exactly, that later one; undefined if there is none. */
export function overdrawnStrokes(items: readonly SceneItem[]): ReadonlyMap<SceneItem, PathItem> | undefined {
  if (items.length < 2 || known.has(items)) return known.get(items);
  let covered: Map<SceneItem, PathItem> | undefined, lasts: Map<number, PathItem> | undefined;
  for (let i = items.length - 1; i >= 0; i--) {
    const item = items[i];
    if (item.kind !== "path" || item.fillRule || !hidesWhatIsUnder(item)) continue;
    const hash = hashOf(item), last = (lasts ??= new Map()).get(hash);
    if (last && isSameStroke(item, last)) (covered ??= new Map()).set(item, last);
    else lasts.set(hash, item);
  }
  known.set(items, covered);
  return covered;
}

function hidesWhatIsUnder({ state }: PathItem): boolean {
  const { space } = state.stroke;
  return isOpaque(state) && space.family !== "Pattern" && !space.invisible && !state.rare.strokeOverprint;
}

/** From the first point, the last number and the origin: enough to tell nearly all strokes apart. */
function hashOf({ path: { data }, state: { ctm } }: PathItem): number {
  return (data[1] * 7919 + data[2] * 104729 + data[data.length - 1] * 613 + ctm.e * 1543 + ctm.f * 12289) & 0x3fffffff;
}

const sameNumbers = (a: readonly number[], b: readonly number[]): boolean =>
  a === b || (a.length === b.length && a.every((value, i) => value === b[i]));

const samePath = (a: Path, b: Path): boolean => sameNumbers(a.data, b.data);

const sameLine = (a: LineStyle, b: LineStyle): boolean =>
  a.width === b.width && a.cap === b.cap && a.join === b.join && a.miterLimit === b.miterLimit &&
  a.dashPhase === b.dashPhase && sameNumbers(a.dashArray, b.dashArray);

function sameClip(a: Clip | undefined, b: Clip | undefined, depth: number = CLIPS_COMPARED): boolean {
  return a === b ||
    (depth > 0 && a?.kind === "path" && b?.kind === "path" && a.rule === b.rule && a.ctm.equals(b.ctm) &&
      samePath(a.path, b.path) && sameClip(a.parent, b.parent, depth - 1));
}

function isSameStroke({ path, state }: PathItem, later: PathItem): boolean {
  return samePath(path, later.path) && state.ctm.equals(later.state.ctm) && sameLine(state.line, later.state.line) &&
    (!later.state.clip || sameClip(state.clip, later.state.clip));
}
