// Forms of boxes. One is read box by box, so that a value stays with the label in its box.
import { flatten } from "../../base/lists.ts";
import type { Rect } from "../../base/rect.ts";
import { isFigure } from "../blocks/grid/chunks.ts";
import { rowsOf, type Span } from "../lines/spans.ts";
import { baysOf, stripsOf, tiersOf } from "./lattices.ts";
import { claim, cutsRegion, type Evidence, holds } from "./region.ts";

const MOST_DEPTH = 6;
/** More boxes than this in a row may be the columns of a table that has no rules between its rows. */
const MOST_CARDS = 2;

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
    if (tiers.every((tier) => baysOf(tier, drawing).length === 1)) return [frame];
    if ((tiers.length > 1 || baysOf(frame, drawing).length > MOST_CARDS) && isTable(frame)) return [frame];
    parts = tiers.length > 1 ? tiers : labelledBays(frame, inside, evidence);
  }
  if (parts.length === 1 && parts[0].equals(frame)) return parts;
  return flatten(parts.map((part) => boxesOf(part, inside, isTable, evidence, depth + 1)));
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
