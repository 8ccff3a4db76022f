// Chunks are spans cut to what can be one line of one cell.
import { isAsciiLetter, isUnspaced } from "../../letters/characters.ts";
import { hasRightToLeft } from "../../lines/line.ts";
import { isTyped } from "../../lines/look.ts";
import { BULLET, isMarker } from "../../lines/markers.ts";
import { rowsOf, Span } from "../../lines/spans.ts";
import type { Token } from "../../lines/token.ts";
import { type Evidence, middleOf } from "../../regions/region.ts";
import { hasRuleIn, type Rule, type Rules, rulesIn } from "../../regions/rules.ts";

const LEADER = /^(?:[.·…_]+|[-=]{5,})$/;
const TYPED_RULE = /^[-=+|\u2500-\u256c]{3,}$/;
export const LEAST_TYPED_RULE = 5;
const NO_RULES: readonly Rule[] = [];
const FIGURE = /^[^\p{L}\d]*\d[^\p{L}]*(?:\p{L}{1,2}[^\p{L}]*)?$|^[^\p{L}\d]+$|^\(?(?:n\.?\/?a\.?|x)\)?$/iu;
/** No clause is numbered so. */
const AMOUNT = /^\d+\.[02-9]\d$/;
const CURRENCY = /^\p{Sc}$/u;
/** Figures this many ems apart are in two columns; the groups of one number are closer. */
const FIGURE_GAP = 0.45;
/** Where the content jumps and writes no space, little more than a space parts cells. */
const JUMP_GAP = 0.34;

export const textOf = ({ tokens }: Span): string =>
  tokens.length === 1 ? tokens[0].text : tokens.map(({ text }) => text).join(" ");
/** Whether a chunk is a number, or the dash or sign that stands for one. */
export const isFigure = (chunk: Span): boolean => chunk.figure ??= chunk.length < 30 && FIGURE.test(textOf(chunk));
/** Whether a chunk is a sum of money, which no heading is numbered like. */
export const isAmount = (chunk: Span): boolean => isFigure(chunk) && /\d\d[.,]\d\d$/.test(textOf(chunk));
/** Whether a chunk starts as a cell's later line does: small, or with a bracket or an ampersand. */
export const readsOn = ({ tokens }: Span): boolean => /^[\p{Ll}(&]/u.test(tokens[0].text);

export const CAPTION =
  /^(?:tab(?:le|elle|leau|la|ela|\.)|fig(?:ure|ura|\.)?|abb(?:ildung|\.)|exhibit|chart|diagram|listing|[图図表])(?:\s*[\d:]|\s+(?:[A-Z](?:[.-]?\d|[.:]|$)|[IVX]+\b))|^(?:sources?|notes?)\s*:/iu;
export function isCaption(row: readonly Span[]): boolean {
  const { tokens } = row[0], { text } = tokens[0];
  return text.length < 30 && CAPTION.test(tokens.length > 1 ? `${text} ${tokens[1].text}` : text);
}

export function chunksOf(spans: readonly Span[], { drawing, writesSpaces, claims }: Evidence): Span[] {
  const chunks: Span[] = [], { down } = drawing;
  for (const span of spans) {
    if (span.isChunk) {
      chunks.push(span);
      continue;
    }
    const { tokens } = span,
      y = middleOf(span),
      rules = down.length && tokens.length > 1 ? rulesIn(down, span.u0, span.u1, y, y) : NO_RULES;
    let first = 0;
    for (let i = claims.has(span) ? tokens.length : 0; i < tokens.length; i++) {
      const leads = isLeader(tokens[i], tokens.length > 1, drawing);
      if (i > first && (leads || parts(tokens[i - 1], tokens[i], rules, writesSpaces))) {
        chunks.push(Span.of(tokens.slice(first, i)));
        first = i;
      }
      if (leads) first = i + 1;
    }
    span.isChunk = first === 0;
    if (first < tokens.length) chunks.push(first ? Span.of(tokens.slice(first)) : span);
  }
  return chunks;
}

function isLeader(token: Token, hasNeighbours: boolean, { across, down }: Rules): boolean {
  const { text, u0, u1, v, size } = token;
  if (isAsciiLetter(text.charCodeAt(0))) return false;
  if (isTypedBar(token)) return hasRuleIn(down, u0, u1, v, v);
  // A few dashes stand for a missing value, unless they are level with a typed rule.
  if (isTypedRule(token)) {
    return text.length >= LEAST_TYPED_RULE || hasRuleIn(across, v - size / 2, v, -Infinity, Infinity);
  }
  return text.length > 3 ? LEADER.test(text) : text === "." && hasNeighbours;
}

export const isTypedBar = (token: Token): boolean =>
  token.text.length === 1 && "|│║".includes(token.text) && isTyped(token);
export const isTypedRule = (token: Token): boolean =>
  token.text.length > 2 && isTyped(token) && TYPED_RULE.test(token.text);

/** The dash of a range is often set off without space glyphs. */
const isDash = ({ text }: Token): boolean => text === "-" || text === "–";

function parts(before: Token, token: Token, rules: readonly Rule[], writesSpaces: boolean): boolean {
  if (token.attached) return false;
  const isJump = (writesSpaces && !before.blankAfter || token.order > before.order + 1) && !before.complex &&
    before.run !== token.run && token.run.tracking === 0;
  if (isJump && token.u0 - before.u1 > (isDash(before) || isDash(token) ? FIGURE_GAP : JUMP_GAP) * token.size) {
    return true;
  }
  if (rules.length && rules.some(({ at }) => at > before.u1 - 1 && at < token.u0 + 1)) return true;
  if (before.text.length > 3 && before.text.endsWith("....")) return true;
  return token.u0 - before.u1 > FIGURE_GAP * token.size && /^[^\p{L}]*\d[^\p{L}]*$/u.test(before.text) &&
    /^[^\p{L}]*\d[^\p{L}]*$/u.test(token.text);
}

export const chunkRows = (chunks: Span[], down: readonly Rule[], claims?: Evidence["claims"]): Span[][] =>
  rowsOf(chunks).map((row) => withSignsJoined(row, down, claims));

/** A row of chunks, in which a bullet or a currency sign has been joined to what it introduces, unless that is settled. */
export function withSignsJoined(row: Span[], down: readonly Rule[], claims?: Evidence["claims"]): Span[] {
  if (row.length === 1) return row;
  const joined = [row[0]];
  for (let i = 1; i < row.length; i++) {
    const last = joined[joined.length - 1], chunk = row[i], y = middleOf(chunk);
    const belongs = introduces(last, chunk, row.length) || marksRightToLeft(last, chunk, row) ||
      down.length > 0 && isSpread(last, chunk);
    if (!belongs || hasRuleIn(down, last.u1, chunk.u0, y, y) || claims?.has(last) || claims?.has(chunk)) {
      joined.push(chunk);
    } else joined[joined.length - 1] = Span.joining([last, chunk]);
  }
  return joined;
}

const marksRightToLeft = (chunk: Span, sign: Span, row: readonly Span[]): boolean =>
  sign === row[row.length - 1] && sign.length < 6 && sign.tokens.length === 1 &&
  sign.u0 - chunk.u1 < 3.5 * chunk.size &&
  (row.length === 2 || BULLET.test(sign.tokens[0].text)) && /^[.)]\w+\(?$|^\W$/.test(sign.tokens[0].text) &&
  chunk.tokens.some(hasRightToLeft);

/** Han labels are spread, character by character, over the width of their cell. */
const isSpread = (...chunks: Span[]): boolean =>
  chunks.every(({ tokens }) => tokens.every(({ text }) => text.length === 1 && isUnspaced(text.charCodeAt(0))));

function introduces(sign: Span, chunk: Span, inRow: number): boolean {
  if (chunk.u0 - sign.u1 < 0.3 * chunk.size) return !isFigure(sign) || !isFigure(chunk) || chunk.u0 < sign.u1;
  if (sign.tokens.length > 1 || sign.length > 8) return false;
  const { text } = sign.tokens[0];
  if (CURRENCY.test(text)) return /\d/.test(textOf(chunk)) && isFigure(chunk);
  if (chunk.u0 - sign.u1 >= 3.5 * chunk.size || isFigure(chunk)) return false;
  // The first column of a table may number its rows.
  return /^[^\p{L}\p{N}]$|^o$/u.test(text) &&
      (inRow === 2 || !/^[-–—]$/.test(text) || chunk.u0 - sign.u1 < chunk.size) ||
    isMarker(text) && !AMOUNT.test(text) &&
      (inRow === 2 || chunk.u0 - sign.u1 < 1.2 * chunk.size && /[.)]$/.test(text));
}
