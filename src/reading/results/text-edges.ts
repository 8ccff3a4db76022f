// Vertical lines along which text is aligned.
import { groupsOf } from "../../base/lists.ts";
import type { Span } from "../lines/spans.ts";
import type { TextEdge } from "../types.ts";

const SLACK_POINTS = 0.75;
const LEAST_LINES = 3;
/** An edge ends where this many ems pass without a line on it. */
const MOST_GAP = 3;

export function findEdges(spans: readonly Span[]): TextEdge[] {
  const taken = new Set<Span>();
  const sides = [...edgesOn("left", spans, taken), ...edgesOn("right", spans, taken)];
  // Justified lines share their middle too, but are not centred.
  const centred = edgesOn("center", spans, new Set(), (lines) => lines.some((span) => !taken.has(span)));
  return [...sides, ...centred].sort((a, b) => a.x - b.x || a.y0 - b.y0);
}

function edgesOn(
  side: TextEdge["side"],
  spans: readonly Span[],
  taken: Set<Span>,
  accepts?: (lines: Span[]) => boolean,
): TextEdge[] {
  const xOf = ({ u0, u1 }: Span) => side === "left" ? u0 : side === "right" ? u1 : (u0 + u1) / 2;
  const aligned = groupsOf(
    spans.toSorted((a, b) => xOf(a) - xOf(b)),
    (span, [first]) => xOf(span) - xOf(first) <= SLACK_POINTS,
  );
  const stretches = aligned.flatMap((group) =>
    groupsOf(group.sort((a, b) => a.v - b.v), (span, above) => span.top - above.at(-1)!.bottom <= MOST_GAP * span.size)
  );
  return stretches.filter((lines) => lines.length >= LEAST_LINES && (accepts?.(lines) ?? true)).map((lines) => {
    for (const span of lines) taken.add(span);
    const x = lines.reduce((sum, span) => sum + xOf(span), 0) / lines.length;
    return { side, x, y0: lines[0].top, y1: lines.at(-1)!.bottom, lineCount: lines.length };
  });
}
