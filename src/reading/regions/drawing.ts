// What a page draws beside its text, as evidence for layout: rules, shaded areas, bullets, shapes and pictures.
import type { Matrix } from "../../base/matrix.ts";
import { CLOSE, LINE, MOVE, OPERAND_COUNT } from "../../base/path.ts";
import { Rect, UNIT_SQUARE } from "../../base/rect.ts";
import { sortBy } from "../../base/sort.ts";
import type { LayerStates, Paint, PathItem, SceneItem } from "../../scene/items.ts";
import { visitItems } from "../letters/collect.ts";
import { mergeRules, type Rules, THIN, withoutTicks } from "./rules.ts";

/** A filled rectangle, perhaps with round corners. */
export interface Shade {
  readonly box: Rect;
  readonly paint: Paint;
}

export interface Drawing extends Rules {
  readonly shades: Shade[];
  /** The boxes of curves and slopes, which no table has. */
  readonly shapes: Rect[];
  readonly images: Rect[];
  /** Small marks that may be bullets, from the top. */
  readonly dots: Rect[];
}

/** In points: curves smaller than this are bullets, ticks and rounded corners. */
const LEAST_SHAPE = 14;
const SMALLEST_DOT = 1.5;
/** A drawing with more numbers in its paths than this is a map or a plot, and its first part tells as much as the whole. */
const MOST_NUMBERS = 200_000;
/** How many shades away in the content the other parts of a shaded area are looked for. */
const NEAR_SHADES = 24;

export const noDrawing = (): Drawing => ({ across: [], down: [], shades: [], shapes: [], images: [], dots: [] });

/** `matrix` takes scene space to the frame of the text. */
export function readDrawing(items: readonly SceneItem[], layers: LayerStates, matrix: Matrix): Drawing {
  const drawn = noDrawing();
  let numbers = 0, ctm: Matrix | undefined, toFrame = matrix;
  visitItems(items, layers, (item) => {
    // A shaded ball is a small form.
    const bounds = item.kind === "form" && item.bbox?.transform(item.matrix.multiply(item.state.ctm).multiply(matrix));
    if (bounds && isDot(bounds.width, bounds.height)) drawn.dots.push(bounds);
    if (item.kind !== "image" && (item.kind !== "path" || (numbers += item.path.data.length) > MOST_NUMBERS)) return;
    if (item.state.ctm !== ctm) toFrame = (ctm = item.state.ctm).multiply(matrix);
    if (item.kind === "path") return addPath(drawn, item, toFrame);
    const box = UNIT_SQUARE.transform(toFrame);
    if (isDot(box.width, box.height)) drawn.dots.push(box);
    if (!addThin(drawn, box.x0, box.y0, box.x1, box.y1)) drawn.images.push(box);
  });
  addOutlines(drawn);
  sortBy(drawn.dots, ({ y1 }) => y1);
  return { ...drawn, ...withoutTicks({ across: mergeRules(drawn.across), down: mergeRules(drawn.down) }) };
}

const samePaint = (a: Paint, b: Paint): boolean =>
  a === b || a.components.length === b.components.length && a.components.every((value, i) => value === b.components[i]);

/** By its components, so that no colour profile is loaded for it. */
function isWhite({ pattern, space: { family }, components }: Paint): boolean {
  if (pattern || family === "Pattern" || family === "Indexed" || family === "Lab") return false;
  const inks = components.length === 4 || family === "Separation" || family === "DeviceN";
  return components.every((value) => inks ? value < 0.002 : value > 0.998);
}

const isDot = (width: number, height: number): boolean =>
  width >= SMALLEST_DOT && width < LEAST_SHAPE && width < 1.5 * height && height < 1.5 * width;

/** Adds a box that is thin enough to be a line. */
function addThin({ across, down }: Rules, x0: number, y0: number, x1: number, y1: number): boolean {
  const width = x1 - x0, height = y1 - y0;
  if (width > THIN && height > THIN) return false;
  if (width >= height) across.push({ at: (y0 + y1) / 2, from: x0, to: x1 });
  if (height >= width) down.push({ at: (x0 + x1) / 2, from: y0, to: y1 });
  return true;
}

/** One subpath at a time: its box, and its upright and level sides as four numbers each. */
function addPath(drawn: Drawing, item: PathItem, { a, b, c, d, e, f }: Matrix): void {
  const { data } = item.path, { min, max, abs } = Math;
  for (let i = 0; i < data.length;) {
    const startX = a * data[i + 1] + c * data[i + 2] + e, startY = b * data[i + 1] + d * data[i + 2] + f;
    let x = startX, y = startY, x0 = x, y0 = y, x1 = x, y1 = y, straight = 0, slanted = false;
    const sides: number[] = [];
    for (i += 3; i < data.length && data[i] !== MOVE; i += 1 + OPERAND_COUNT[data[i]]) {
      const verb = data[i], end = i + OPERAND_COUNT[verb];
      const toX = verb === CLOSE ? startX : a * data[end - 1] + c * data[end] + e;
      const toY = verb === CLOSE ? startY : b * data[end - 1] + d * data[end] + f;
      const width = abs(toX - x), height = abs(toY - y);
      if ((width < 1 || height < 1) && (verb === LINE || verb === CLOSE)) {
        straight += width + height;
        if (item.stroked) sides.push(min(x, toX), min(y, toY), max(x, toX), max(y, toY));
      } else slanted = true;
      x0 = min(x0, x = toX);
      x1 = max(x1, x);
      y0 = min(y0, y = toY);
      y1 = max(y1, y);
    }
    const width = x1 - x0, height = y1 - y0;
    if (isDot(width, height)) drawn.dots.push(new Rect(x0, y0, x1, y1));
    if (addThin(drawn, x0, y0, x1, y1)) continue;
    if (slanted && straight <= 1.6 * (width + height)) {
      if (width + height > 2 * LEAST_SHAPE) drawn.shapes.push(new Rect(x0, y0, x1, y1));
      continue;
    }
    for (let s = 0; s < sides.length; s += 4) addThin(drawn, sides[s], sides[s + 1], sides[s + 2], sides[s + 3]);
    if (item.fillRule && !isWhite(item.state.fill)) {
      drawn.shades.push({ box: new Rect(x0, y0, x1, y1), paint: item.state.fill });
    }
  }
}

/** Adds the sides of shaded areas, but not those that lie within one shade: writers shade a cell line by line. */
function addOutlines({ across, down, shades }: Drawing): void {
  const STEP = 0.2;
  function isShaded(around: number, x: number, y: number): boolean {
    for (let i = Math.max(0, around - NEAR_SHADES); i < Math.min(shades.length, around + NEAR_SHADES); i++) {
      const { box, paint } = shades[i];
      if (box.x0 <= x && x <= box.x1 && box.y0 <= y && y <= box.y1 && samePaint(paint, shades[around].paint)) {
        return true;
      }
    }
    return false;
  }
  shades.forEach(({ box: { x0, y0, x1, y1 } }, i) => {
    const x = (x0 + x1) / 2, y = (y0 + y1) / 2;
    if (!isShaded(i, x, y0 - STEP)) across.push({ at: y0, from: x0, to: x1 });
    if (!isShaded(i, x, y1 + STEP)) across.push({ at: y1, from: x0, to: x1 });
    if (!isShaded(i, x0 - STEP, y)) down.push({ at: x0, from: y0, to: y1 });
    if (!isShaded(i, x1 + STEP, y)) down.push({ at: x1, from: y0, to: y1 });
  });
}
