// White space may run on where columns do not. The order of the content shows where they end, and which of two sides
// is only a box that the other flows around.
import { startsSmall } from "../lines/look.ts";
import { inContentOrder, orderOf, type Span } from "../lines/spans.ts";
import type { Band } from "./gutters.ts";

/** In ems: the least white space under a pair of columns, and the most step between the lines of a paragraph. */
const LEAST_GAP = 0.8;
const MOST_STEP = 1.7;

/** When the text on the two sides of a gutter is written, in some bands. */
interface Writing {
  readonly firstLeft: number;
  readonly lastLeft: number;
  readonly firstRight: number;
  readonly lastRight: number;
  readonly rightBands: number;
}

const NOTHING: Writing = { firstLeft: Infinity, lastLeft: -1, firstRight: Infinity, lastRight: -1, rightBands: 0 };

function including({ spans }: Band, middle: number, writing: Writing): Writing {
  let { firstLeft, lastLeft, firstRight, lastRight, rightBands } = writing;
  for (const span of spans) {
    const order = orderOf(span);
    if (span.u0 < middle) firstLeft = Math.min(firstLeft, order), lastLeft = Math.max(lastLeft, order);
    else firstRight = Math.min(firstRight, order), lastRight = Math.max(lastRight, order);
  }
  if (spans[spans.length - 1].u0 >= middle) rightBands++;
  return { firstLeft, lastLeft, firstRight, lastRight, rightBands };
}

const isByColumns = ({ lastLeft, firstRight, rightBands }: Writing): boolean => rightBands > 1 && lastLeft < firstRight;

/**
 * The band at which the gutter at `middle` has run on into another part of the page, or else `end`. There the content has
 * finished both sides before it goes down, and it writes one of the two parts as columns.
 */
export function cutAcross(bands: readonly Band[], first: number, end: number, middle: number, em: number): number {
  const below = [NOTHING];
  for (let at = end - 1; at > first; at--) below.push(including(bands[at], middle, below[below.length - 1]));
  let above = NOTHING;
  for (let at = first + 1; at < end; at++) {
    above = including(bands[at - 1], middle, above);
    const rest = below[end - at];
    if (above.rightBands < 2 || rest.lastLeft < 0 || rest.firstLeft < above.lastRight) continue;
    if (bands[at].top - bands[at - 1].bottom > LEAST_GAP * em && (isByColumns(above) || isByColumns(rest))) return at;
  }
  return end;
}

/** Whether a line is the next of the same paragraph, both on the page and in the content. */
export const runsOn = (above: Span, line: Span): boolean =>
  orderOf(line) === above.tokens[above.tokens.length - 1].order + 1 && line.size === above.size && line.v > above.v &&
  line.v - above.v < MOST_STEP * line.size;

const latestOf = (spans: readonly Span[]): Span => spans.reduce((a, b) => orderOf(b) > orderOf(a) ? b : a);

/** The parts of a page around two sides, in reading order. A box comes after the paragraph that flows around it. */
export function aroundBox(above: Span[], before: Span[], after: Span[], below: Span[]): Span[][] {
  if (!before.length || !after.length) return [above, before, after, below];
  const opening = above.length ? latestOf(above) : undefined;
  const goesOn = (line: Span) => runsOn(opening!, line) && startsSmall(line);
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
