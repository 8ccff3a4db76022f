// The segmentations that can be chosen instead of the default.
import { DisjointSets } from "../../base/disjoint-sets.ts";
import { invalidArgument, messageOf, PdfError } from "../../base/errors.ts";
import { type Block, blockOf } from "../blocks/block.ts";
import { lineOf, linesOf } from "../lines/line.ts";
import type { Arranging } from "../lines/page-spans.ts";
import { byFrame, rowsOf, Span } from "../lines/spans.ts";
import { Describer } from "../results/text-boxes.ts";
import type { Segmenter } from "../types.ts";
import { findColumns, meanSize } from "./columns.ts";

const MOST_DEPTH = 40;
/** How many rows up Docstrum looks for a neighbour. */
const ROWS_BACK = 4;

export function arrangeWith(
  segmenter: "xy-cut" | "docstrum" | Segmenter,
  frames: Span[][],
  arranging: Arranging,
): Block[] {
  const blocks = typeof segmenter === "function"
    ? askCaller(segmenter, frames.flat(), arranging)
    : frames.flatMap((spans) => segmenter === "xy-cut" ? xyCut(spans, meanSize(spans), 0) : docstrum(spans, arranging));
  let flow = -1, above = Infinity;
  return blocks.map((spans) => {
    const lines = linesOf(spans, arranging);
    if (lines[0].v <= above) flow++;
    above = lines[lines.length - 1].v;
    return blockOf("prose", lines, flow);
  });
}

function askCaller(segmenter: Segmenter, spans: Span[], spelling: Arranging): Span[][] {
  const describer = new Describer();
  const tokens = new Map(
    spans.flatMap((span) => lineOf([span], spelling).tokens).map((token) => [describer.word(token), token]),
  );
  let blocks: ReturnType<Segmenter>;
  try {
    blocks = segmenter([...tokens.keys()]);
  } catch (cause) {
    throw new PdfError("invalid-argument", `The segmenter failed: ${messageOf(cause)}`, { cause });
  }
  if (!Array.isArray(blocks) || !blocks.every((words) => Array.isArray(words) && words.every((w) => tokens.has(w)))) {
    throw invalidArgument("A segmenter must return lists of the words that it was given");
  }
  return (blocks as ReturnType<Segmenter>).flatMap((words) =>
    byFrame(words.map((word) => new Span(tokens.get(word)!)))
  );
}

/** Recursive XY-cut: parts a region at its widest white space, across or down, until none is wide enough. */
function xyCut(spans: Span[], em: number, depth: number): Span[][] {
  if (spans.length < 2 || depth === MOST_DEPTH) return [spans];
  const down = gapsIn(spans, (span) => span.u0, (span) => span.u1);
  const across = gapsIn(spans, (span) => span.top, (span) => span.bottom);
  // A gap in one line is a wide space, not a gutter.
  const gutter = across.gaps.some((gap) => gap > 0) || across.height > 2 * em ? down.widest : 0;
  const { sorted, gaps, widest } = gutter >= 0.8 * em && 1.5 * gutter >= across.widest ? down : across;
  if (widest < 0.7 * em) return [spans];
  const parts: Span[][] = [];
  sorted.forEach((span, i) => i && gaps[i] < 0.9 * widest ? parts[parts.length - 1].push(span) : parts.push([span]));
  return parts.flatMap((part) => xyCut(part, em, depth + 1));
}

/** The spans along one axis, with the white space before each. */
function gapsIn(spans: readonly Span[], start: (span: Span) => number, end: (span: Span) => number) {
  const sorted = spans.toSorted((a, b) => start(a) - start(b));
  let reach = start(sorted[0]);
  const gaps = sorted.map((span) => {
    const gap = start(span) - reach;
    reach = Math.max(reach, end(span));
    return gap;
  });
  return { sorted, gaps, widest: gaps.reduce((a, b) => Math.max(a, b)), height: reach - start(sorted[0]) };
}

/** Docstrum: measures the usual distance to the nearest line above, and links lines that are about that close. */
function docstrum(spans: Span[], arranging: Arranging): Span[][] {
  const { budget } = arranging, rows = rowsOf(spans), links: { span: Span; above: Span; distance: number }[] = [];
  rows.forEach((row, r) => {
    const earlier = rows.slice(Math.max(0, r - ROWS_BACK), r).reverse().map((others) => ({ others, passed: 0 }));
    for (const span of row) {
      for (const scan of earlier) {
        const { others } = scan, before = links.length;
        while (scan.passed < others.length && others[scan.passed].u1 <= span.u0) scan.passed++;
        for (let i = scan.passed; i < others.length && others[i].u0 < span.u1; i++) {
          links.push({
            span,
            above: others[i],
            distance: (span.v - others[i].v) / Math.min(span.size, others[i].size),
          });
        }
        budget.spend(100 * (links.length - before));
        if (links.length > before) break;
      }
    }
  });
  const distances = links.map(({ distance }) => distance).sort((a, b) => a - b);
  const farthest = 1.3 * Math.min(distances[distances.length >> 1], 2.5);

  const sets = new DisjointSets<Span>();
  for (const { span, above, distance } of links) {
    if (distance <= farthest) sets.join(span, above);
  }
  // Docstrum gives no order. Blocks come as the default reading first meets them.
  const blocks = new Map<Span, Span[]>();
  for (const span of findColumns(spans, arranging).flatMap(rowsOf).flat()) {
    const root = sets.rootOf(span);
    if (!blocks.get(root)?.push(span)) blocks.set(root, [span]);
  }
  return [...blocks.values()];
}
