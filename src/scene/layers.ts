import type { LayerStates, SceneItem } from "./items.ts";

/** Whether neither the item's own layer nor that of a sequence around it is hidden. A form's is not its items'. */
export function isVisible(item: SceneItem, states: LayerStates): boolean {
  if ((item.kind === "form" || item.kind === "image") && item.layer && !item.layer.isVisible(states)) return false;
  for (let mark = item.mark; mark; mark = mark.parent) if (mark.layer && !mark.layer.isVisible(states)) return false;
  return true;
}
