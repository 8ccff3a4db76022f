// Pictures, drawings and charts, with the labels that belong to them.
import { Rect } from "../../base/rect.ts";
import { isCaption, isFigure } from "../blocks/grid/chunks.ts";
import { rowsOf, type Span } from "../lines/spans.ts";
import { findColumns } from "./columns.ts";
import type { Shade } from "./drawing.ts";
import { boxOf, type Evidence, holds, type Region } from "./region.ts";
import { rulesIn } from "./rules.ts";

/** In points: the least sides of a figure, and how near its parts are to one another. */
const LEAST_SIDE = 36;
const LEAST_LONG_SIDE = 60;
const NEAR = 8;
/** In ems: how far outside a chart its labels stand. */
const LABEL_REACH = 1.8;
const LONGEST_LABEL = 4;
const LEAST_BARS = 3;
const MOST_PARTS = 400;

export function findFigures(spans: readonly Span[], evidence: Evidence): Region[] {
  const { drawing: { shapes, images, shades, across }, budget, body, claims } = evidence, taken = new Set<Span>();
  if (!shapes.length && !images.length && shades.length < LEAST_BARS) return [];
  budget.spend(spans.length * Math.min(shades.length, MOST_PARTS));
  const isLarge = ({ width, height }: Rect) =>
    Math.min(width, height) >= LEAST_SIDE && Math.max(width, height) >= LEAST_LONG_SIDE;
  // A shape or picture with running text on it is only a background.
  const isBackground = (box: Rect) => {
    budget.spend(spans.length);
    const inside = spans.filter((span) => holds(box, span));
    return inside.some((span) => claims.has(span)) ||
      inside.filter(({ tokens }) => tokens.length > 6).length > (images.includes(box) ? 0 : 1) ||
      inside.length > 0 && (inside.length === spans.length || coverOf(inside) > 0.25 * box.width * box.height);
  };
  const inFront = (boxes: readonly Rect[]) =>
    boxes.slice(0, MOST_PARTS).filter((box) => !isLarge(box) || !isBackground(box));
  const drawn = clustersOf([...inFront(shapes), ...barsOf(shades.slice(0, MOST_PARTS), spans)], NEAR).filter(isLarge)
    .map((box) => {
      // A chart is as large as the grid behind it, which does not go on past a heading or a table.
      const ceiling = spans.reduce(
        (y, span) =>
          span.v < box.y0 && span.u1 > box.x0 - NEAR && span.u0 < box.x1 && (span.size > 1.1 * body || claims.has(span))
            ? Math.max(y, span.v + span.size)
            : y,
        box.y0 - 0.5 * box.height,
      );
      const grid = rulesIn(across, Math.min(ceiling, box.y0), box.y1 + NEAR, box.x0, box.x1)
        .filter(({ from, to }) => from <= box.x0 + NEAR && to >= box.x1 - NEAR && to - from < 1.5 * box.width);
      return grid.reduce((all, { at, from, to }) => all.union(new Rect(from, at, to, at)), box);
    });
  const pictures = clustersOf(inFront(images), 0.5).filter(isLarge);
  return clustersOf([...drawn, ...pictures], -NEAR).flatMap((area) => {
    if (isBackground(area)) return [];
    const free = spans.filter((span) => !taken.has(span) && !claims.has(span));
    const own = free.filter((span) => holds(area, span) && !isCaption([span]));
    if (!pictures.some((picture) => picture.contains(area))) own.push(...labelsOf(area, free, evidence));
    for (const span of own) taken.add(span);
    const box = own.length ? area.union(boxOf(own)) : area;
    return { kind: "figure" as const, box, rows: findColumns(own, evidence).flatMap(rowsOf) };
  });
}

const coverOf = (spans: readonly Span[]): number => spans.reduce((sum, { u0, u1, size }) => sum + (u1 - u0) * size, 0);

function clustersOf(boxes: readonly Rect[], near: number): Rect[] {
  const clusters: Rect[] = [];
  for (let box of boxes) {
    for (let at; (at = clusters.findIndex((other) => other.intersects(box.expand(near)))) >= 0;) {
      box = box.union(clusters.splice(at, 1)[0]);
    }
    clusters.push(box);
  }
  return clusters;
}

/** The boxes of bar charts: shades of one thickness and several lengths that stand apart on one line. */
function barsOf(shades: readonly Shade[], spans: readonly Span[]): Rect[] {
  const families = new Map<string, Rect[]>();
  for (const { box } of shades) {
    for (
      const key of [
        `up ${Math.round(box.y1)} ${Math.round(box.width)}`,
        `on ${Math.round(box.x0)} ${Math.round(box.height)}`,
      ]
    ) {
      if (!families.get(key)?.push(box)) families.set(key, [box]);
    }
  }
  return [...families.values()].filter((bars) =>
    new Set(bars.map(({ width, height }) => Math.round((width + height) / 2))).size >= LEAST_BARS &&
    !spans.some((span) => !isFigure(span) && bars.some((bar) => holds(bar, span)))
  ).map((bars) => bars.reduce((a, b) => a.union(b)));
}

/** Short texts around a drawing: its scales, the titles of its axes and its key. */
function labelsOf(area: Rect, spans: readonly Span[], { body, budget }: Evidence): Span[] {
  const labels: Span[] = [];
  let rest = spans.filter((span) => !holds(area, span)), box = area;
  for (let round = 0; round < 2; round++) {
    const reach = box.expand(LABEL_REACH * body), near = rest.filter((span) => reach.intersects(boxOf([span])));
    budget.spend(5 * spans.length * (near.length + 1));
    const found = near.filter((span) =>
      span.tokens.length <= LONGEST_LABEL && span.size <= 1.05 * body && (isFigure(span) || span.size < 0.95 * body) &&
      !isCaption([span]) && !spans.some((other) => other.tokens.length > LONGEST_LABEL && isNextLine(other, span))
    );
    if (!found.length) break;
    labels.push(...found);
    rest = rest.filter((span) => !found.includes(span));
    box = box.union(boxOf(found));
  }
  return labels;
}

const isNextLine = (a: Span, b: Span): boolean =>
  a.size === b.size && Math.abs(a.v - b.v) < 1.6 * a.size && a.u0 < b.u1 && b.u0 < a.u1 + a.size;
