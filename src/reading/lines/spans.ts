// Spans: words that stand on one line with no more than a wide space between them. A span never crosses
// a gutter or leaves a table cell, so spans are what columns and tables are found from.
import { flatten, groupsOf, Tally } from "../../base/lists.ts";
import { sortBy } from "../../base/sort.ts";
import { shiftBetween } from "./scripts.ts";
import type { Token } from "./token.ts";
import { onOneLine } from "./words.ts";

/** The widest gap inside a span, in ems. */
export const SPAN_GAP = 0.75;
const ASCENT = 0.75;
const DESCENT = 0.2;

/** Tokens on one line of one frame. */
export class Span {
  declare tokens: Token[];
  declare readonly frame: number;
  declare u0: number;
  declare u1: number;
  /** The baseline and size of its longest token. */
  declare v: number;
  declare size: number;
  /** The number of characters. */
  declare length: number;
  declare longest: number;
  /** Whether its tokens are known to be in order, and apart. */
  declare settled: boolean;
  /** Set on a line that reads from the right. */
  declare rightToLeft: boolean;
  /** What `isBold` and `isFigure` have said, which layout asks many times. */
  declare bold: boolean | undefined;
  declare figure: boolean | undefined;
  /** Set once it is known to be a single chunk. */
  declare isChunk: boolean;

  constructor(token: Token) {
    this.tokens = [token];
    this.frame = token.run.frame;
    this.u0 = token.u0;
    this.u1 = token.u1;
    this.v = token.v;
    this.size = token.size;
    this.length = this.longest = token.text.length;
    this.settled = true;
    this.rightToLeft = false;
    this.bold = undefined;
    this.figure = undefined;
    this.isChunk = false;
  }

  static of(tokens: readonly Token[]): Span {
    const span = new Span(tokens[0]);
    for (let i = 1; i < tokens.length; i++) span.add(tokens[i]);
    return span;
  }

  /** One span of the tokens of several. */
  static joining(spans: readonly Span[]): Span {
    const whole = Span.of(spans[0].tokens);
    for (let i = 1; i < spans.length; i++) for (const token of spans[i].tokens) whole.add(token);
    return whole;
  }

  get top(): number {
    return this.v - ASCENT * this.size;
  }

  get bottom(): number {
    return this.v + DESCENT * this.size;
  }

  add(token: Token): void {
    const { length } = token.text;
    this.tokens.push(token);
    this.length += length;
    if (token.u0 < this.u0) this.u0 = token.u0;
    if (token.u1 > this.u1) this.u1 = token.u1;
    // A mark may be longer than its word, and still does not set the line.
    if (shiftBetween(this.v, this.size, token.v, token.size) ? token.size < this.size : length <= this.longest) return;
    this.longest = length;
    this.v = token.v;
    this.size = token.size;
  }
}

/** Where a span starts and ends, along the direction in which it is read. */
export const startOf = (span: Span, rightToLeft: boolean = span.rightToLeft): number =>
  rightToLeft ? -span.u1 : span.u0;
export const endOf = (span: Span, rightToLeft: boolean): number => rightToLeft ? -span.u0 : span.u1;

/** Where a span starts in the content. */
export const orderOf = ({ tokens }: Span): number => tokens[0].order;

export const fromLeft = (spans: Span[]): Span[] => sortBy(spans, ({ u0 }) => u0);
export const fromTop = (spans: Span[]): Span[] => sortBy(spans, ({ v }) => v);
export const inContentOrder = (spans: Span[]): Span[] => sortBy(spans, orderOf);

/** Sorts spans into rows from the top, and each row from the left. */
export function rowsOf(spans: Span[]): Span[][] {
  const rows: Span[][] = [];
  fromTop(spans);
  for (let first = 0, end = 1; first < spans.length; first = end++) {
    for (let anchor = spans[first]; end < spans.length && sharesRow(anchor, spans[end]); end++) {
      if (spans[end].size > 1.2 * anchor.size) anchor = spans[end];
    }
    rows.push(end - first === 1 ? [spans[first]] : fromLeft(spans.slice(first, end)));
  }
  return rows;
}

export function sharesRow(a: Span, b: Span): boolean {
  const overlap = Math.min(a.u1, b.u1) - Math.max(a.u0, b.u0);
  const size = Math.min(a.size, b.size);
  return onOneLine(a.v, a.size, b.v, b.size) && (overlap < 2 * size || Math.abs(a.v - b.v) < 0.1 * size);
}

export function byFrame(spans: Span[]): Span[][] {
  if (spans.every(({ frame }) => frame === spans[0].frame)) return spans.length ? [spans] : [];
  const frames = new Map<number, Span[]>();
  for (const span of spans) {
    const known = frames.get(span.frame);
    if (known) known.push(span);
    else frames.set(span.frame, [span]);
  }
  const weighed = [...frames.values()].map((own) => ({ own, length: own.reduce((sum, span) => sum + span.length, 0) }));
  return weighed.sort((a, b) => b.length - a.length).map(({ own }) => own);
}

/** The size that most characters have. */
export function usualSize(spans: readonly Span[]): number {
  const sizes = new Tally<number>();
  // Neighbours mostly have one size, and are counted together.
  for (let i = 0, length = 0; i < spans.length; i++) {
    length += spans[i].length;
    if (i + 1 < spans.length && spans[i + 1].size === spans[i].size) continue;
    sizes.add(spans[i].size, length);
    length = 0;
  }
  return sizes.most();
}

/** Makes rows of the spans that follow one another on a baseline, each from the left. */
export const rowsInOrder = (spans: readonly Span[]): Span[][] =>
  groupsOf(spans, (span, row) => span.frame === row[0].frame && sharesRow(row[row.length - 1], span)).map(fromLeft);

export const tokensOf = (spans: readonly Span[]): Token[] => flatten(spans.map(({ tokens }) => tokens));

export const tokenCount = (spans: readonly Span[]): number => spans.reduce((sum, { tokens }) => sum + tokens.length, 0);
