// Reading order from the structure tree.
import { flatten, groupsOf } from "../../base/lists.ts";
import { sortBy } from "../../base/sort.ts";
import type { TagPlace } from "../letters/tags.ts";
import type { Arranging } from "../lines/page-spans.ts";
import { byFrame, inContentOrder, rowsInOrder, rowsOf, sharesRow, type Span } from "../lines/spans.ts";
import { findColumns } from "./columns.ts";
import type { Region } from "./region.ts";

/** Untagged text counts this many times against tagged text: tags that leave out a third of a page do not say how it is read. */
const UNTAGGED_WEIGHT = 2;

/** `flows` are the page as its look orders it. Untagged text keeps that order, before or after the rest. */
export function inOrderOfTags(
  flows: readonly Span[][],
  tagOf: (span: Span) => TagPlace | undefined,
  arranging: Arranging,
): Region[] | undefined {
  const all = flatten(flows), places = new Map<Span, TagPlace>(), { frame } = all[0] ?? {};
  let balance = 0, top = Infinity;
  for (const span of all) {
    const place = tagOf(span);
    if (place) places.set(span, place);
    if (!span.tokens[0].run.annotation) balance += place ? span.length : -UNTAGGED_WEIGHT * span.length;
    if (place && span.frame === frame) top = Math.min(top, span.top);
  }
  if (balance <= 0) return undefined;
  const labels = [...places.keys()];
  for (const span of all.filter((span) => span.tokens[0].run.annotation && !places.has(span))) {
    arranging.budget.spend(labels.length);
    const label = labelOf(span, labels);
    if (label) places.set(span, places.get(label)!);
  }

  const untagged = (above: boolean) =>
    flows.map((flow) => flow.filter((span) => !places.has(span) && (span.frame === frame && span.v <= top) === above))
      .filter((flow) => flow.length).map((flow): Region => ({ kind: "prose", rows: rowsOf(flow) }));
  const placeOf = (span: Span) => places.get(span)!, tagged = sortBy([...places.keys()], (span) => placeOf(span).rank);
  const blocks = groupsOf(tagged, (span, own) => placeOf(span).block === placeOf(own[0]).block).map((block): Region => {
    const sequences = groupsOf(block, (span, own) => placeOf(span).rank === placeOf(own[0]).rank);
    const spans = flatten(sequences.map((own) => inSequence(own, arranging)));
    return { kind: "prose", rows: rowsInOrder(spans), tag: placeOf(block[0]) };
  });
  return [...untagged(true), ...blocks, ...untagged(false)];
}

/** Inside one sequence the tags say nothing, and it may even hold whole columns. The content says more, unless it jumps about. */
function inSequence(spans: Span[], arranging: Arranging): Span[] {
  if (spans.length < 2) return spans;
  const written = inContentOrder(spans.slice());
  const isOrderly = written.every((span, i) =>
    !i || span.v > written[i - 1].top || span.u0 > written[i - 1].u1 !== arranging.rightToLeft
  );
  if (isOrderly && !spans.some(({ tokens }) => tokens[0].run.annotation)) return written;
  return byFrame(spans).flatMap((own) => findColumns(own, arranging)).flatMap(rowsOf).flat();
}

/** The text that a field's value follows: the nearest on its left, or else above it. */
function labelOf(value: Span, spans: readonly Span[]): Span | undefined {
  const distance = (span: Span) =>
    span.frame !== value.frame || span.u0 > value.u1 || span.v > value.bottom + 0.3 * span.size
      ? Infinity
      : sharesRow(span, value)
      ? Math.abs(value.u0 - span.u1) / 1000
      : 10 * (value.v - span.v) + Math.abs(value.u0 - span.u0);
  const nearest = spans.reduce((a, b) => distance(b) < distance(a) ? b : a);
  return distance(nearest) < Infinity ? nearest : undefined;
}
