// What one line of a page says of being a table's row.
import { linesIn, WholeCell } from "../../blocks/grid/cells.ts";
import { isCaption, isFigure, textOf } from "../../blocks/grid/chunks.ts";
import { isBold } from "../../lines/look.ts";
import { BULLET } from "../../lines/markers.ts";
import { Span, tokensOf } from "../../lines/spans.ts";
import type { Evidence } from "../region.ts";
import { rulesIn, runsThroughRules } from "../rules.ts";
import { endsInColon } from "../side-by-side.ts";

/** In ems: the most white space between two rows of one table. */
const MOST_ROW_GAP = 3.2;
const MOST_RULED_GAP = 8;
/** How many times the body's size a heading is at least. */
const HEADING = 1.13;
/** A line of this many ems that runs through the columns is running text. */
export const PROSE_LINE = 16;

/** The chunks of one baseline, or the whole cells of a row, from the left. */
export type Row = Span[];

/** A row's highest line, and its lowest. */
export const topOf = (row: Row): Span => row[0] instanceof WholeCell ? row.reduce((a, b) => b.v < a.v ? b : a) : row[0];
export const bottomOf = (row: Row): Span =>
  row[0] instanceof WholeCell ? row.map((cell) => linesIn(cell).at(-1)!).reduce((a, b) => b.v > a.v ? b : a) : row[0];

/** Whether a row has gaps that justification does not explain. */
export function hasCells(row: Row): boolean {
  if (row.length < 2 || isCaption(row) || isJustified(row)) return false;
  const widest = row.reduce((most, chunk, i) => i ? Math.max(most, (chunk.u0 - row[i - 1].u1) / chunk.size) : 0, 0);
  return widest > 1.3 || row.every(isBold) || row.filter(isFigure).length >= 2 ||
    row.every((chunk) => chunk.tokens.length <= 3);
}

/** Justification makes all the spaces of a line equally wide. */
function isJustified(row: Row): boolean {
  const words = row[0].tokens, first = words[0], gap = (words.length > 1 ? words[1] : row[1].tokens[0]).u0 - first.u1;
  if (Math.abs(row[row.length - 1].u0 - row[row.length - 2].u1 - gap) >= 0.06 * first.size) return false;
  const tokens = tokensOf(row);
  return tokens.length > 2 &&
    tokens.some(({ text }) => (tokens.length > 3 ? /^[\p{Ll}\p{Lo}]{2}/u : /^\p{Ll}{2}/u).test(text)) &&
    tokens.every((token, i) => !i || Math.abs(token.u0 - tokens[i - 1].u1 - gap) < 0.06 * token.size);
}

/** In ems. */
export function gapBetween(above: Row, row: Row): number {
  const upper = bottomOf(above), lower = topOf(row);
  return (lower.top - upper.bottom) / Math.min(lower.size, upper.size);
}

/** Rows that a rule parts may be farther apart, and so may those of a table that has shown a `loose` gap. */
export function areNear(above: Row, row: Row, { drawing }: Evidence, loose: number = 0): boolean {
  const gap = gapBetween(above, row), { u0, u1, size } = row[0], { top, v } = topOf(row), over = bottomOf(above).v;
  if (v < topOf(above).v) return false;
  return gap <= Math.max(MOST_ROW_GAP, loose) ||
    gap <= MOST_RULED_GAP && runsThroughRules((u0 + u1) / 2, over, top, size, drawing.across) &&
      rulesIn(drawing.across, over, top, u0, u1).length === 1;
}

const isOwnBlock = (type: string | undefined): boolean => type !== undefined && /^(?:H\d?|LI)$/.test(type);

/** What no table reaches over. */
export function isBarrier(row: Row, { claims, tagOf, body }: Evidence): boolean {
  return isCaption(row) || isNumberedTitle(row, body) ||
    row.some((span) => claims.has(span) || isOwnBlock(tagOf(span)?.type)) ||
    row.length === 1 && row[0].tokens.length > 1 && BULLET.test(row[0].tokens[0].text) &&
      row[0].u1 - row[0].u0 > PROSE_LINE * row[0].size;
}

/** A heading's number may stand as far from its words as a cell does. */
const isNumberedTitle = ([number, words, more]: Row, body: number): boolean =>
  !!words && !more && words.size > HEADING * body && /^\d{1,2}(?:\.\d{1,2})*\.?$/.test(textOf(number)) &&
  !isFigure(words);

/** Whether a line runs from the first of a row's cells well into the others. */
export function isProse(row: Row, cells: Row): boolean {
  const lone = row[0], end = row[row.length - 1].u1;
  return end - lone.u0 > PROSE_LINE * lone.size && lone.u0 < cells[0].u1 && end > cells[cells.length >> 1].u0 &&
    !row.slice(1).some(isFigure);
}

/** Whether a row starts with words in bold, or with a colon, and goes on in plain ones. */
export function startsWithLabel(row: Row): boolean {
  const words = tokensOf(row.slice(0, 2)).map((token) => new Span(token));
  return !isBold(words[words.length - 1]) && (isBold(words[0]) || words.slice(0, -1).some(endsInColon));
}
