// Whether a letter can be seen: painted at all, inside its clip, and not under something opaque.
import type { Budget } from "../../base/limits.ts";
import type { Matrix } from "../../base/matrix.ts";
import { CLOSE, type FillRule, MOVE, OPERAND_COUNT, Path } from "../../base/path.ts";
import { Rect, UNIT_SQUARE } from "../../base/rect.ts";
import { clipBounds, itemBounds } from "../../scene/bounds.ts";
import type { Clip, GraphicsState, LayerStates, SceneItem, TextItem } from "../../scene/items.ts";
import { isVisible } from "../../scene/layers.ts";
import { fillsText, strokesText } from "../../scene/text.ts";

export interface Hiding {
  readonly removeInvisible?: boolean;
  readonly removeClipped?: boolean;
  readonly removeCovered?: boolean;
}

/** Something opaque, and its place in the order of painting. */
interface Cover {
  readonly order: number;
  readonly box: Rect;
  readonly shape: Clip;
}

const STRIPS = 128;
const CURVE_STEPS = 8;

/** The test takes a point of the displayed page, to which `matrix` leads from scene space. */
export function visibilityTest(
  items: readonly SceneItem[],
  matrix: Matrix,
  layers: LayerStates,
  { removeInvisible, removeClipped, removeCovered }: Hiding,
  budget: Budget,
): (item: TextItem, x: number, y: number) => boolean {
  const orders = new Map<TextItem, number>(), transparent = new Set<TextItem>(), covers: Cover[] = [];
  function survey(items: readonly SceneItem[], opaque: boolean, vanished: boolean): void {
    for (const item of items) {
      const { state } = item;
      if (item.kind === "form" && isVisible(item, layers)) {
        survey(item.items, opaque && (!item.group || isOpaque(state)), vanished || !!item.group && !state.fillAlpha);
      } else if (item.kind === "text") {
        orders.set(item, covers.length);
        if (vanished || !paints(state)) transparent.add(item);
      } else if (removeCovered && opaque && isOpaque(state) && isVisible(item, layers)) {
        const shape = shapeOf(item), box = shape && itemBounds(item);
        if (shape && box) covers.push({ order: covers.length, box, shape });
      }
    }
  }
  survey(items, true, false);

  const coversAt = byStrips(covers, budget), toScene = matrix.invert(), outlines = new Map<Clip, Path>();
  function inside(innermost: Clip | undefined, x: number, y: number): boolean {
    for (let clip = innermost; clip; clip = clip.parent) {
      let path = outlines.get(clip);
      path ??= clip.kind === "path"
        ? clip.path.transform(clip.ctm)
        : Path.rectangle(clipBounds(clip) ?? new Rect(0, 0, 0, 0));
      outlines.set(clip, path);
      budget.spend(path.data.length);
      if (!encloses(path, clip.kind === "path" ? clip.rule : "nonzero", x, y)) return false;
    }
    return true;
  }

  return (item, pageX, pageY) => {
    if (removeInvisible && transparent.has(item)) return false;
    const { x, y } = toScene.apply(pageX, pageY);
    if (removeClipped && !inside(item.state.clip, x, y)) return false;
    // An OCR layer is often put under its scan, and is the invisible kind of text, not the covered kind.
    if (transparent.has(item)) return true;
    const near = coversAt(y), order = orders.get(item) ?? 0;
    budget.spend(near.length);
    return !near.some((cover) =>
      cover.order >= order && x >= cover.box.x0 && x <= cover.box.x1 && inside(cover.shape, x, y)
    );
  };
}

const isOpaque = ({ fillAlpha, blendMode, softMask }: GraphicsState): boolean =>
  fillAlpha >= 1 && blendMode === "Normal" && !softMask;

function paints({ text: { renderMode }, fill, stroke, fillAlpha, strokeAlpha }: GraphicsState): boolean {
  return renderMode === 7 || fillsText(renderMode) && fillAlpha > 0 && !fill.space.invisible ||
    strokesText(renderMode) && strokeAlpha > 0 && !stroke.space.invisible;
}

/** The area that an item paints without holes, inside its clip. */
function shapeOf(item: SceneItem): Clip | undefined {
  const { ctm, clip: parent, fill } = item.state;
  if (item.kind === "path" && item.fillRule && !fill.space.invisible && fill.pattern?.kind !== "tiling") {
    return { kind: "path", parent, ctm, path: item.path, rule: item.fillRule };
  }
  if (item.kind !== "image" || item.image.stencil) return undefined;
  if (["Mask", "SMask", "SMaskInData"].some((key) => item.image.source.dict.has(key))) return undefined;
  return { kind: "path", parent, ctm, path: Path.rectangle(UNIT_SQUARE), rule: "nonzero" };
}

/** Sorts covers into horizontal strips, so that a letter meets only those near it. */
function byStrips(covers: readonly Cover[], budget: Budget): (y: number) => readonly Cover[] {
  const tops = covers.map(({ box }) => box.y0).sort((a, b) => a - b), step = Math.ceil(tops.length / STRIPS);
  const borders = tops.filter((_, i) => i % step === 0), strips = borders.map((): Cover[] => []);
  const stripAt = (y: number) => borders.findLastIndex((border) => border <= y);
  for (const cover of covers) {
    budget.spend(STRIPS);
    for (let i = stripAt(cover.box.y0), last = stripAt(cover.box.y1); i >= 0 && i <= last; i++) strips[i].push(cover);
  }
  return (y) => strips[stripAt(y)] ?? [];
}

/** Whether filling a path of lines and cubic curves paints the point. */
function encloses({ data }: Path, rule: FillRule, x: number, y: number): boolean {
  let winding = 0, startX = 0, startY = 0, penX = 0, penY = 0;
  function lineTo(toX: number, toY: number): void {
    if (penY <= y !== toY <= y && penX + (y - penY) / (toY - penY) * (toX - penX) > x) winding += toY > penY ? 1 : -1;
    penX = toX;
    penY = toY;
  }
  for (let i = 0; i < data.length; i += 1 + OPERAND_COUNT[data[i]]) {
    const verb = data[i];
    if (verb === MOVE || verb === CLOSE) lineTo(startX, startY);
    if (verb === MOVE) [startX, startY] = [penX, penY] = [data[i + 1], data[i + 2]];
    else if (OPERAND_COUNT[verb] === 2) lineTo(data[i + 1], data[i + 2]);
    else if (OPERAND_COUNT[verb] === 6) {
      const fromX = penX, fromY = penY;
      for (let step = 1; step <= CURVE_STEPS; step++) {
        const t = step / CURVE_STEPS, s = 1 - t;
        const at = (from: number, k: number) =>
          s ** 3 * from + 3 * s * t * (s * data[k] + t * data[k + 2]) + t ** 3 * data[k + 4];
        lineTo(at(fromX, i + 1), at(fromY, i + 2));
      }
    }
  }
  lineTo(startX, startY);
  return rule === "evenodd" ? (winding & 1) !== 0 : winding !== 0;
}
