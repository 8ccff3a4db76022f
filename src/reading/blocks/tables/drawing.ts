// What a page draws that bears on its tables: rules, and the curves and slopes that give a chart away.
import { firstWhere, groupsOf } from "../../../base/lists.ts";
import type { Matrix } from "../../../base/matrix.ts";
import { CLOSE, LINE, MOVE, OPERAND_COUNT, type Path } from "../../../base/path.ts";
import { WHITE } from "../../../base/pixels.ts";
import { Rect, UNIT_SQUARE } from "../../../base/rect.ts";
import type { LayerStates, PathItem, SceneItem } from "../../../scene/items.ts";
import { visitItems } from "../../letters/collect.ts";

/** A line at `at` on one axis, from `from` to `to` on the other. */
export interface Rule {
  readonly at: number;
  readonly from: number;
  to: number;
}

export interface Rules {
  /** Along the lines of text, from the top. */
  readonly across: Rule[];
  /** Across them, from the left. */
  readonly down: Rule[];
}

export interface Drawing extends Rules {
  /** The boxes of shapes that no table has. */
  readonly figures: Rect[];
}

/** A filled shape up to this many points thick is a line, and lines this close are one. */
export const THIN = 3;
const LEAST_LENGTH = 5;
/** Curves smaller than this are bullets, ticks and rounded corners. */
const LEAST_FIGURE = 14;

/** `matrix` takes scene space to the frame of the text. */
export function readDrawing(items: readonly SceneItem[], layers: LayerStates, matrix: Matrix): Drawing {
  const drawn: Drawing = { across: [], down: [], figures: [] }, shades: { box: Rect; color: string }[] = [];
  visitItems(items, layers, (item) => {
    if (item.kind === "image") addThin(drawn, UNIT_SQUARE.transform(item.state.ctm.multiply(matrix)));
    if (item.kind !== "path") return;
    for (const { box, sides, slanted } of subpathsOf(item.path.transform(item.state.ctm.multiply(matrix)))) {
      if (addThin(drawn, box)) continue;
      if (slanted) drawn.figures.push(box);
      else if (item.stroked) sides.forEach((side) => addThin(drawn, side));
      else if (!isWhite(item)) shades.push({ box, color: item.state.fill.components.join() });
    }
  });
  addOutlines(drawn, shades);
  return { across: mergeRules(drawn.across), down: mergeRules(drawn.down), figures: drawn.figures };
}

function isWhite({ state: { fill } }: PathItem): boolean {
  return !fill.pattern && fill.space.family !== "Pattern" && fill.space.toPixel(fill.components) === WHITE;
}

/** Adds a box that is thin enough to be a line. */
function addThin({ across, down }: Rules, { x0, y0, x1, y1, width, height }: Rect): boolean {
  if (Math.min(width, height) > THIN) return false;
  if (width >= height) across.push({ at: (y0 + y1) / 2, from: x0, to: x1 });
  if (height >= width) down.push({ at: (x0 + x1) / 2, from: y0, to: y1 });
  return true;
}

/** Adds the sides of shaded areas, but not those that lie within one shade: writers shade a cell line by line. */
function addOutlines({ across, down }: Rules, shades: readonly { box: Rect; color: string }[]): void {
  const NEAR = 24;
  shades.forEach(({ box: { x0, y0, x1, y1 }, color }, i) => {
    const near = shades.slice(Math.max(0, i - NEAR), i + NEAR).filter((other) => other.color === color);
    const shaded = (x: number, y: number) =>
      near.some(({ box }) => box.x0 <= x && x <= box.x1 && box.y0 <= y && y <= box.y1);
    const x = (x0 + x1) / 2, y = (y0 + y1) / 2, step = 0.2;
    if (!shaded(x, y0 - step)) across.push({ at: y0, from: x0, to: x1 });
    if (!shaded(x, y1 + step)) across.push({ at: y1, from: x0, to: x1 });
    if (!shaded(x0 - step, y)) down.push({ at: x0, from: y0, to: y1 });
    if (!shaded(x1 + step, y)) down.push({ at: x1, from: y0, to: y1 });
  });
}

interface Subpath {
  box: Rect;
  /** Its upright and level sides. */
  readonly sides: Rect[];
  slanted: boolean;
}

function subpathsOf({ data }: Path): Subpath[] {
  const subpaths: Subpath[] = [];
  let startX = 0, startY = 0, x = 0, y = 0;
  for (let i = 0; i < data.length; i += 1 + OPERAND_COUNT[data[i]]) {
    const verb = data[i], end = i + OPERAND_COUNT[verb];
    const toX = verb === CLOSE ? startX : data[end - 1], toY = verb === CLOSE ? startY : data[end];
    const side = Rect.between(x, y, toX, toY), subpath = subpaths.at(-1);
    [x, y] = [toX, toY];
    if (verb === MOVE || !subpath) {
      [startX, startY] = [x, y];
      subpaths.push({ box: new Rect(x, y, x, y), sides: [], slanted: false });
      continue;
    }
    subpath.box = subpath.box.union(side);
    if (Math.min(side.width, side.height) < 1 && (verb === LINE || verb === CLOSE)) subpath.sides.push(side);
    else subpath.slanted = true;
  }
  for (const subpath of subpaths) {
    const { box: { width, height }, sides } = subpath;
    const straight = sides.reduce((sum, side) => sum + side.width + side.height, 0);
    if (straight > 1.6 * (width + height)) subpath.slanted = false;
  }
  return subpaths.filter(({ box, slanted }) =>
    !slanted || box.width + box.height > 2 * LEAST_FIGURE || Math.min(box.width, box.height) <= THIN
  );
}

/** Makes one rule of the pieces, dashes and doubles that lie along one line. */
function mergeRules(pieces: Rule[]): Rule[] {
  const lines = groupsOf(pieces.sort((a, b) => a.at - b.at), (piece, [first]) => piece.at - first.at <= THIN);
  return lines.flatMap((line) => {
    const at = (line[0].at + line[line.length - 1].at) / 2, merged: Rule[] = [];
    for (const { from, to } of line.sort((a, b) => a.from - b.from)) {
      const last = merged.at(-1);
      if (last && from <= last.to + THIN) last.to = Math.max(last.to, to);
      else merged.push({ at, from, to });
    }
    return merged.filter(({ from, to }) => to - from >= LEAST_LENGTH);
  });
}

/** The rules that lie from `least` to `most` and overlap the stretch from `from` to `to`. */
export function rulesIn(rules: readonly Rule[], least: number, most: number, from: number, to: number): Rule[] {
  const between = rules.slice(firstWhere(rules, ({ at }) => at >= least), firstWhere(rules, ({ at }) => at > most));
  return between.filter((rule) => rule.from <= to && rule.to >= from);
}
