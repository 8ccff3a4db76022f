import type { ColorSpace } from "../../color/color-space.ts";
import { underlying } from "../../color/separation.ts";
import { INHERITED_PAINT } from "../../scene/initial-state.ts";
import type { Paint, SceneItem } from "../../scene/items.ts";
import { fillsText, strokesText } from "../../scene/text.ts";

/** The spaces that items paint in, those of forms and patterns too; undefined stands for one that is not known yet. */
export function spacesUsed(items: readonly SceneItem[]): Set<ColorSpace | undefined> {
  const spaces = new Set<ColorSpace | undefined>(), cells = new Set<object>(), lists = [items];
  const note = (space: ColorSpace | undefined) => spaces.add(space && underlying(space));
  const notePaint = (paint: Paint) => {
    const { space, components, pattern } = paint;
    if (pattern?.kind === "shading") note(pattern.shading.space);
    else if (pattern?.colored) {
      if (!cells.has(pattern.source)) lists.push(pattern.cell());
      cells.add(pattern.source);
    } // White is bare paper in any space.
    else if (paint !== INHERITED_PAINT && !(space.direct && components.every((value) => value === 1))) note(space);
  };
  for (const list of lists) {
    for (const item of list) {
      const { fill, stroke, text: { renderMode } } = item.state;
      if (item.kind === "form") lists.push(item.items);
      else if (item.kind === "shading") note(item.shading.space);
      else if (item.kind === "image" && !item.image.stencil) note(item.image.space());
      else if (item.kind !== "mark") {
        if (item.kind === "path" ? item.fillRule : item.kind === "image" || fillsText(renderMode)) notePaint(fill);
        if (item.kind === "path" ? item.stroked : item.kind === "text" && strokesText(renderMode)) notePaint(stroke);
      }
    }
  }
  return spaces;
}
