// From tokens to spans: first along the content, then by their places on the page.
import { sortBy } from "../../base/sort.ts";
import { isAccent } from "../letters/characters.ts";
import { lettersOf } from "./clusters.ts";
import { shiftBetween } from "./scripts.ts";
import { fromLeft, Span, SPAN_GAP } from "./spans.ts";
import type { Token } from "./token.ts";
import { onOneLine, wordGap } from "./words.ts";

/** The widest space of a justified line. */
const WIDEST_SPACE = 4.5;
/** The dots of a leader are at most this many ems apart. */
const WIDEST_LEADER = 2;
/** Bounds on the neighbours looked at, so that piled-up text costs no more than any other. */
const MOST_OPEN = 8;
const MOST_ROWS_AWAY = 6;
const MOST_COMPARED = 24;

/** Chains tokens that follow one another both in the content and on the page. Most lines are whole after this. */
export function chainTokens(tokens: readonly Token[]): Span[] {
  const spans: Span[] = [];
  let span: Span | undefined;
  for (let i = 0; i < tokens.length; i++) {
    const token = tokens[i];
    if (span && span.frame === token.run.frame) {
      const before = tokens[i - 1], gap = token.u0 - before.u1;
      if (isDropCap(before, token) && span.tokens.length === 1) {
        span.v = before.v = token.v;
        span.size = before.size = token.size;
        span.settled = false;
        if (!token.blankBefore) before.u1 = token.u0;
      }
      const size = Math.min(token.size, Math.max(before.size, span.size));
      const isNear = gap <= SPAN_GAP * size + 2 * token.run.tracking || isStretchedSpace(tokens, i) ||
        isInLeader(tokens, i);
      const isLevel = onOneLine(before.v, before.size, token.v, token.size) || isHighMark(token, before) ||
        isHighMark(before, token) && span.tokens.length > 1;
      if (isNear && gap > -0.3 * size && isLevel) {
        span.add(token);
        continue;
      }
    }
    spans.push(span = new Span(token));
  }
  return spans;
}

/** A footnote's number may be raised twice over, by its font and by its place. */
const isHighMark = (mark: Token, word: Token): boolean =>
  word.v - mark.v > 0 && word.v - mark.v < 0.9 * word.size && /^\d{1,3}$/.test(mark.text) &&
  shiftBetween(mark.v, mark.size, word.v, word.size) && mark.size < word.size;

/** Whether the gap before a token is a space of a justified line: one between words, as wide as the one next to it. */
function isStretchedSpace(tokens: readonly Token[], at: number): boolean {
  const before = tokens[at - 1], token = tokens[at], gap = token.u0 - before.u1;
  if (before.v !== token.v) return false;
  if (gap > (before.blankAfter ? WIDEST_SPACE : WIDEST_SPACE / 3) * token.size || before.text === token.text) {
    return false;
  }
  const isLike = (left: Token, right: Token) =>
    left.v === right.v && Math.abs(right.u0 - left.u1 - gap) < 0.05 * token.size &&
    [left, right, before, token].filter(({ text }) => /^\p{Ll}{2}/u.test(text)).length >= 2;
  return at > 1 && isLike(tokens[at - 2], before) || at + 1 < tokens.length && isLike(token, tokens[at + 1]);
}

/** Whether a token is one of three evenly spaced dots or more, which belong to the label before them. */
function isInLeader(tokens: readonly Token[], at: number): boolean {
  const { text, u0, v, size } = tokens[at];
  if (text !== "." || u0 - tokens[at - 1].u1 > WIDEST_LEADER * size) return false;
  return [at - 2, at - 1, at].some((first) => {
    const dots = tokens.slice(Math.max(first, 0), first + 3).filter((dot) => dot.text === "." && dot.v === v);
    const [a, b, c] = dots;
    return !!c && b.u0 - a.u1 <= WIDEST_LEADER * size && Math.abs(a.u0 + c.u0 - 2 * b.u0) < 0.1 * size;
  });
}

/** Whether `initial` is a large letter that is let into the lines of which `next` starts the first. */
function isDropCap(initial: Token, next: Token): boolean {
  if (initial.size < 2 * next.size || initial.text.length !== 1 || initial.v - next.v < 0.7 * next.size) return false;
  return initial.v - next.v < 0.75 * initial.size && Math.abs(next.u0 - initial.u1) < SPAN_GAP * next.size;
}

/** Joins the spans of one frame that are neighbours on the page, whatever their order in the content. */
export function joinSpans(chains: Span[]): Span[] {
  const rowHeight = chains.reduce((sum, span) => sum + span.size, 0) / chains.length;
  /** By row, the spans that the sweep from the left has not yet passed. */
  const open = new Map<number, Span[]>();
  const spans: Span[] = [];
  for (const chain of fromLeft(chains)) {
    const row = Math.floor(chain.v / rowHeight);
    // A note's number may be in a text box of its own, high beside a much larger word.
    const height = chain.length < 3 ? 2 * chain.size : 0.6 * chain.size;
    const reach = Math.min(MOST_ROWS_AWAY, Math.ceil(height / rowHeight));
    let nearest: Span | undefined;
    for (let away = -reach; away <= reach; away++) {
      const others = open.get(row + away);
      for (let i = 0; others && i < others.length; i++) {
        const other = others[i];
        if (chain.u0 - other.u1 > SPAN_GAP * Math.min(chain.size, other.size) || !mayJoin(other, chain)) continue;
        if (!nearest || Math.abs(other.v - chain.v) < Math.abs(nearest.v - chain.v)) nearest = other;
      }
    }
    if (nearest) {
      for (const token of chain.tokens) nearest.add(token);
      nearest.settled = false;
      continue;
    }
    spans.push(chain);
    const own = open.get(row);
    if (!own) open.set(row, [chain]);
    else if (own.push(chain) > MOST_OPEN) own.shift();
  }
  return spans;
}

function mayJoin(span: Span, chain: Span): boolean {
  if (!onOneLine(span.v, span.size, chain.v, chain.size)) {
    const word = span.tokens[span.tokens.length - 1];
    return chain.length < 3 && Math.abs(chain.u0 - word.u1) < 0.2 * word.size && isHighMark(chain.tokens[0], word);
  }
  if (isOtherText(span, chain) || isOtherText(chain, span)) return false;
  // Lines that are set tight lie over one another; a raised figure or an accent is short.
  const overlap = Math.min(span.u1, chain.u1) - chain.u0, size = Math.min(span.size, chain.size);
  if (overlap >= 2 * size && Math.abs(span.v - chain.v) >= 0.25 * size) return false;
  return overlap < 0.5 * size || !collide(span, chain);
}

/** A large word that is written apart from smaller words, as a watermark is, only happens to be on their baseline. */
const isOtherText = (large: Span, small: Span): boolean =>
  large.size >= 2 * small.size && /\p{L}{3}/u.test(large.tokens[0].text) && /\p{L}/u.test(small.tokens[0].text);

/** Whether two texts are printed over one another. Pieces of one text fall into each other's gaps, or are its copy. */
function collide(span: Span, chain: Span): boolean {
  const near = span.tokens.slice(-MOST_COMPARED);
  return chain.tokens.slice(0, MOST_COMPARED).some((token) =>
    near.some((other) =>
      Math.min(token.u1, other.u1) - Math.max(token.u0, other.u0) > 0.45 * Math.min(token.size, other.size) &&
      !isOverlay(token) && !isOverlay(other) && !shiftBetween(token.v, token.size, other.v, other.size) &&
      !(token.size === other.size && (token.text.includes(other.text) || other.text.includes(token.text)))
    )
  );
}

/** An accent, a slash through a sign, or the line that a form is filled in on. */
const isOverlay = ({ text }: Token): boolean => isAccent(text) || /^[^\p{L}\p{N}]*$|__|\.{4}|……/u.test(text);

/** Orders the tokens of a joined span, drops those that are printed twice, and makes one of those that touch. */
export function settle(span: Span, removeDuplicates: boolean): void {
  if (span.settled) return;
  const sorted = sortBy(sortBy(span.tokens, ({ order }) => order), ({ u0 }) => u0);
  const tokens: Token[] = [];
  for (const token of removeDuplicates ? withoutDuplicates(sorted) : sorted) {
    const before = tokens.at(-1);
    if (before && touches(before, token)) append(before, token);
    else tokens.push(token);
  }
  span.tokens = tokens;
  span.length = tokens.reduce((sum, token) => sum + token.text.length, 0);
  span.settled = true;
}

function touches(before: Token, token: Token): boolean {
  const size = Math.max(before.size, token.size), gap = (token.u0 - before.u1) / size;
  if (gap < 0 && (token.complex && isAccent(token.text) || before.complex && isAccent(before.text))) return true;
  const spaced = before.blankAfter && token.blankBefore && (gap > 0.05 || token.order === before.order + 1);
  if (spaced || gap < -0.3 || before.run.script !== token.run.script) return false;
  if (shiftBetween(before.v, before.size, token.v, token.size) || before.run.holder !== token.run.holder) {
    return false;
  }
  return gap <= wordGap(before.text, token.text) + token.run.tracking / size &&
    onOneLine(before.v, before.size, token.v, token.size);
}

function append(before: Token, token: Token): void {
  (before.joined ??= []).push(token);
  before.text += token.text;
  before.u1 = Math.max(before.u1, token.u1);
  before.blankAfter = token.blankAfter;
  before.complex ||= token.complex;
  before.softHyphen = token.softHyphen || before.softHyphen && token.text === "-";
  if (token.size <= before.size) return;
  before.size = token.size;
  before.v = token.v;
}

/** Bold and shadows are often made by printing text again, a little aside, and not always in the same pieces. */
function withoutDuplicates(sorted: readonly Token[]): Token[] {
  const kept: Token[] = [];
  for (const token of sorted) {
    let copy = false;
    for (let i = kept.length - 1; i >= Math.max(0, kept.length - MOST_OPEN) && !copy; i--) {
      copy = repeats(token, kept[i]);
      if (copy || !repeats(kept[i], token)) continue;
      kept.splice(i, 1);
    }
    if (!copy) kept.push(token);
  }
  return kept;
}

/** Whether all of `token` is printed in `other` too. */
function repeats(token: Token, other: Token): boolean {
  const slack = Math.min(0.2 * token.size, 0.45 * (token.u1 - token.u0));
  if (token.u0 < other.u0 - slack || token.u1 > other.u1 + slack) return false;
  if (Math.abs(token.v - other.v) > 0.25 * token.size || !other.text.includes(token.text)) return false;
  if (token.text === other.text) return token.u0 <= other.u0 + slack;
  // A token can be as long as the page's content, and is not searched again for each letter that lies over it.
  return other.count <= 100 &&
    lettersOf(other, true).some(({ text, u0 }) => text[0] === token.text[0] && Math.abs(u0 - token.u0) <= slack);
}
