// Finds the channels of white space that run down between spans.
import type { Budget } from "../../base/limits.ts";
import { sortBy } from "../../base/sort.ts";
import { fromLeft, type Span } from "../lines/spans.ts";

/** Spans that no horizontal white space parts, from the left. */
export interface Band {
  readonly spans: Span[];
  readonly top: number;
  readonly bottom: number;
}

/** White space from `u0` to `u1`, through the bands from `first` to before `end`. */
export interface Channel {
  readonly u0: number;
  readonly u1: number;
  readonly first: number;
  end: number;
  /** How many characters stand next to it on each side. */
  readonly left: number;
  readonly right: number;
}

/** Only the body of the letters counts, so that lines set tight are still parted. */
const BODY = 0.6;

const topOfBody = ({ v, size }: Span): number => v - BODY * size;

export function bandsOf(spans: Span[]): Band[] {
  const bands: Band[] = [];
  sortBy(spans, topOfBody);
  for (let first = 0, end = 1; first < spans.length; first = end++) {
    let bottom = spans[first].v;
    while (end < spans.length && topOfBody(spans[end]) < bottom) bottom = Math.max(bottom, spans[end++].v);
    const own = end - first === 1 ? [spans[first]] : fromLeft(spans.slice(first, end));
    bands.push({ spans: own, top: topOfBody(spans[first]), bottom });
  }
  return bands;
}

/** Whether no text stands beside another, not even half a line lower. */
export const isOneColumn = (bands: readonly Band[]): boolean =>
  bands.every(({ spans }, i) => spans.length === 1 && (!i || !isStaggered(bands[i - 1].spans[0], spans[0])));

const isStaggered = (above: Span, span: Span): boolean =>
  span.v - above.v < Math.min(span.size, above.size) && (span.u0 > above.u1 || span.u1 < above.u0);

/** The channels at least `width` wide that have text on both sides. */
export function channelsOf(bands: readonly Band[], width: number, budget: Budget): Channel[] {
  const closed: Channel[] = [];
  let open: Channel[] = [];
  for (let at = 0; at <= bands.length; at++) {
    const next = at < bands.length ? narrow(open, bands[at].spans, at, width) : [];
    for (const channel of open) if (channel.end === at && channel.left && channel.right) closed.push(channel);
    budget.spend(10 * open.length);
    open = next;
  }
  return closed;
}

/** Takes the open channels through a band. One that goes on gets a later `end`, and gives way to its narrowed parts. */
function narrow(open: readonly Channel[], spans: readonly Span[], at: number, width: number): Channel[] {
  const next: Channel[] = [];
  let from = -Infinity, left = 0, passed = 0;
  for (let i = 0; i <= spans.length; i++) {
    const to = i < spans.length ? spans[i].u0 : Infinity, right = i < spans.length ? spans[i].length : 0;
    if (to - from >= width) {
      const before = next.length;
      while (passed < open.length && open[passed].u1 <= from) passed++;
      for (let c = passed; c < open.length && open[c].u0 < to; c++) {
        const channel = open[c], u0 = Math.max(from, channel.u0), u1 = Math.min(to, channel.u1);
        if (u1 - u0 < width) continue;
        // A margin that goes on does not keep a gutter open, nor does it have text on its outer side.
        if (u0 > -Infinity && u1 < Infinity || !channel.left || !channel.right) channel.end = at + 1;
        const counts = {
          left: u0 > -Infinity ? channel.left + left : 0,
          right: u1 < Infinity ? channel.right + right : 0,
        };
        next.push({ u0, u1, first: channel.first, end: at + 1, left: counts.left, right: counts.right });
      }
      if (next.length === before) next.push({ u0: from, u1: to, first: at, end: at + 1, left, right });
    }
    if (i < spans.length && spans[i].u1 > from) {
      left = to - from >= width ? right : left + right;
      from = spans[i].u1;
    }
  }
  return next;
}
