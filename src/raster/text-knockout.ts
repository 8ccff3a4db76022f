// Text knockout (ISO 32000-2, 9.3.8): the glyphs of one text object do not show through each other.
import { glyphBounds } from "../scene/bounds.ts";
import type { SceneItem, TextItem } from "../scene/items.ts";
import { glyphX, glyphY } from "../scene/text.ts";
import { type Box, isEmpty, join } from "./box.ts";
import { knockOut } from "./knockout.ts";
import type { Painter } from "./painter.ts";

/** Paints the runs of the text object that starts at `first` so that none shows through another. Gives the last's index. */
export function paintTextObject(painter: Painter, items: readonly SceneItem[], first: number): number {
  const { object } = items[first] as TextItem, runs: TextItem[] = [];
  let last = first, area: Box | undefined;
  for (let i = first; i < items.length; i++) {
    const item = items[i];
    if (item.kind === "mark") continue;
    if (item.kind !== "text" || item.object !== object) break;
    runs.push(item);
    last = i;
  }
  if (runs.length === 1) {
    painter.paintItem(runs[0]);
    return last;
  }
  for (const own of runs.map((run) => painter.boxOf(run))) if (!isEmpty(own)) area = area ? join(area, own) : own;
  const { surfaces } = painter.rendering, { depth } = surfaces;
  if (area) knockOut(painter, area, runs);
  surfaces.depth = depth;
  return last;
}

/** Whether a glyph's box reaches back over those before it. */
export function glyphsOverlap(run: TextItem): boolean {
  const { size, horizontalScale } = run.state.text, { vertical } = run.font;
  for (let i = 0, reached = -Infinity; i < run.glyphs.length; i++) {
    const own = glyphBounds(run, i);
    if (!own) continue;
    // Along the writing direction, in ems.
    const origin = vertical ? -glyphY(run, i) / size : glyphX(run, i) / (size * horizontalScale);
    if (origin + (vertical ? -own.y1 : own.x0) < reached) return true;
    reached = origin + (vertical ? -own.y0 : own.x1);
  }
  return false;
}
