// White space may run on where columns do not. The order of the content shows where they end, and which of two sides
// is only a box that the other flows around.
import { inContentOrder, type Span } from "../lines/spans.ts";
import type { Band } from "./gutters.ts";

/** In ems: the least white space under a pair of columns, and the most step between the lines of a paragraph. */
const LEAST_GAP = 0.8;
const MOST_STEP = 1.7;

const orderOf = ({ tokens }: Span): number => tokens[0].order;

/** Where the columns beside `middle` end: before a part of the page that is written after both of them. */
export function endOfColumns(bands: readonly Band[], first: number, end: number, middle: number, em: number): number {
  /** For each band, the earliest text on the left from there down. */
  const earliest = new Float64Array(end - first + 1).fill(Infinity);
  for (let at = end - 1; at >= first; at--) {
    const [span] = bands[at].spans;
    earliest[at - first] = Math.min(earliest[at - first + 1], span.u0 < middle ? orderOf(span) : Infinity);
  }
  let lastLeft = -1, firstRight = Infinity, lastRight = -1, rightBands = 0;
  for (let at = first; at + 1 < end; at++) {
    const { spans, bottom } = bands[at];
    for (const span of spans) {
      if (span.u0 < middle) lastLeft = Math.max(lastLeft, orderOf(span));
      else [firstRight, lastRight] = [Math.min(firstRight, orderOf(span)), Math.max(lastRight, orderOf(span))];
    }
    if (lastLeft > firstRight) return end;
    if (spans[spans.length - 1].u0 >= middle) rightBands++;
    const below = earliest[at + 1 - first];
    if (rightBands > 1 && below > lastRight && below < Infinity && bands[at + 1].top - bottom > LEAST_GAP * em) {
      return at + 1;
    }
  }
  return end;
}

/** Whether a line is the next of the same paragraph, both on the page and in the content. */
const runsOn = (above: Span, line: Span): boolean =>
  orderOf(line) === above.tokens[above.tokens.length - 1].order + 1 && line.size === above.size && line.v > above.v &&
  line.v - above.v < MOST_STEP * line.size;

const latestOf = (spans: readonly Span[]): Span => spans.reduce((a, b) => orderOf(b) > orderOf(a) ? b : a);

/** The parts of a page around two sides, in reading order. A box comes after the paragraph that flows around it. */
export function aroundBox(above: Span[], before: Span[], after: Span[], below: Span[]): Span[][] {
  if (!before.length || !after.length) return [above, before, after, below];
  const opening = above.length ? latestOf(above) : undefined;
  const goesOn = (line: Span) => runsOn(opening!, line) && /^\p{Ll}/u.test(line.tokens[0].text);
  const [main, box] = opening && after.some(goesOn) ? [after, before] : [before, after];
  let last = latestOf(main);
  if (!below.some((line) => runsOn(last, line))) return [above, main, box, below];
  const rest: Span[] = [], whole = [...main];
  for (const line of inContentOrder(below)) {
    if (runsOn(last, line)) whole.push(last = line);
    else rest.push(line);
  }
  return [above, whole, box, rest];
}
