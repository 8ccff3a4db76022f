// Forms of boxes. One is read box by box, so that a value stays with the label in its box.
import { flatten } from "../../base/lists.ts";
import type { Rect } from "../../base/rect.ts";
import { isFigure } from "../blocks/grid/chunks.ts";
import { isBold } from "../lines/look.ts";
import { rowsOf, type Span } from "../lines/spans.ts";
import { baysOf, stripsOf, tiersOf } from "./lattices.ts";
import { boxOf, claim, cutsRegion, type Evidence, holds, type Region } from "./region.ts";
import { endsInColon } from "./side-by-side.ts";

const MOST_DEPTH = 6;
const MOST_VALUE_LINES = 2;
/** How much of a frame shows whether it holds fields, and the share of those boxes that must. */
const SAMPLED_TIERS = 3;
const SAMPLED_BAYS = 4;
const LEAST_FIELDS = 0.75;
/** In words. */
const LONGEST_LABEL = 10;
/** A label is smaller than this share of its value. */
const SMALLER = 0.92;

/** The boxes of a frame, in reading order. A part for which `isTable` holds stays whole. */
export function boxesOf(
  frame: Rect,
  spans: readonly Span[],
  isTable: (part: Rect) => boolean,
  evidence: Evidence,
  depth: number = 0,
): Rect[] {
  const { drawing, budget } = evidence;
  budget.spend(10 * (spans.length + drawing.across.length));
  const inside = spans.filter((span) => holds(frame, span));
  if (inside.length < 2 || depth === MOST_DEPTH) return [frame];
  let parts = stripsOf(frame, drawing, budget);
  if (parts.length === 1) {
    const tiers = tiersOf(frame, drawing);
    // Rules that only run across may part the rows of a table, which alignment will show.
    if (tiers.every((tier) => baysOf(tier, drawing).length === 1) && !holdsFields(frame, inside, evidence)) {
      return [frame];
    }
    if (tiers.length > 1 && isTable(frame)) return [frame];
    parts = tiers.length > 1 ? tiers : labelledBays(frame, inside, evidence);
  }
  if (parts.length === 1 && parts[0].equals(frame)) return parts;
  return flatten(parts.map((part) => boxesOf(part, inside, isTable, evidence, depth + 1)));
}

/** Whether nearly all of a frame's first boxes have a label over a value. A table's head alone may look so. */
export function holdsFields(frame: Rect, spans: readonly Span[], evidence: Evidence): boolean {
  const { drawing, budget } = evidence, tiers = tiersOf(frame, drawing).slice(0, SAMPLED_TIERS);
  const boxes = tiers.flatMap((tier) => baysOf(tier, drawing).slice(0, SAMPLED_BAYS));
  budget.spend(boxes.length * spans.length);
  const fields = boxes.filter((box) =>
    tiersOf(box, drawing).length === 1 && isField(spans.filter((span) => holds(box, span)), evidence)
  );
  return fields.length > 1 && fields.length >= LEAST_FIELDS * boxes.length;
}

/** Whether a box has a short value under a label, which is smaller or bolder, or ends in a colon. */
export function isField(spans: readonly Span[], { claims }: Evidence): boolean {
  if (spans.length < 2 || spans.length > MOST_VALUE_LINES + 1 || spans.some((span) => claims.has(span))) return false;
  const rows = rowsOf([...spans]), [label, value] = flatten(rows);
  return rows.length === spans.length && label.tokens.length <= LONGEST_LABEL && !isFigure(label) &&
    (label.size < SMALLER * value.size || endsInColon(label) && !endsInColon(value) ||
      isBold(label) && !isBold(value) && label.size <= value.size);
}

/** One region of boxes of which `isField` holds, with a row for each. */
export function fieldsOfBoxes(boxes: readonly Span[][], { rightToLeft }: Evidence): Region {
  const lines = boxes.map((spans) => flatten(rowsOf([...spans]))), { x0, y0, x1, y1 } = boxOf(flatten(lines));
  const cells = lines.flatMap(([label, ...value], top) =>
    (rightToLeft ? [value, [label]] : [[label], value])
      .map((chunks, first) => ({ top, bottom: top, first, last: first, chunks }))
  );
  // The boxes stand anywhere, so the rows only share out the height.
  const ys = [...boxes.keys(), boxes.length].map((row) => y0 + (y1 - y0) * row / boxes.length);
  return { kind: "fields", rows: lines, grid: { xs: [x0, (x0 + x1) / 2, x1], ys, cells, headLines: 0 } };
}

/** A bay that has only figures, such as a line's number or its amount, is not parted from the words beside it. */
function labelledBays(frame: Rect, spans: Span[], { drawing, rightToLeft, budget }: Evidence): Rect[] {
  if (rowsOf(spans).length < 2) return [frame];
  const all = baysOf(frame, drawing), joined: Rect[] = [];
  budget.spend(all.length * spans.length);
  const bays = all.filter((bay) => spans.some((span) => holds(bay, span)));
  let hasLabel = false;
  for (const bay of rightToLeft ? bays.reverse() : bays) {
    const hasWords = spans.some((span) => holds(bay, span) && !isFigure(span));
    joined.push(joined.length && !(hasWords && hasLabel) ? joined.pop()!.union(bay) : bay);
    hasLabel ||= hasWords;
  }
  return joined;
}

/** Gives the spans with a form's replaced by its stand-ins. Tags know the order of a form better than its rules do. */
export function claimForm(boxes: readonly Rect[], spans: Span[], evidence: Evidence): Span[] {
  evidence.budget.spend(boxes.length * spans.length);
  const parts = boxes.map((box) => spans.filter((span) => holds(box, span))).filter(({ length }) => length);
  const own = new Set(flatten(parts));
  if (parts.length < 2 || [...own].some(evidence.tagOf) || cutsRegion(own, spans, evidence)) return spans;
  const form = { kind: "prose" as const, rows: rowsOf([...own]), parts };
  return [...spans.filter((span) => !own.has(span)), ...claim(form, evidence)];
}
