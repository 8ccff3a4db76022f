// From a row of spans to a line in logical order.
import type { Point } from "../../base/matrix.ts";
import type { Rect } from "../../base/rect.ts";
import { boxAround, cellOf } from "../letters/boxes.ts";
import { isRightToLeft } from "../letters/characters.ts";
import { inLogicalOrder, readsFromRight } from "./logical-order.ts";
import { needsSpace } from "./scripts.ts";
import { rowsOf, Span } from "./spans.ts";
import { eachLetter, type Token } from "./token.ts";

/** A line is a span whose tokens are in logical order, and have their final `spaceAfter`. */
export type Line = Span;

/** How the lines of one page are made. */
export interface Spelling {
  readonly expandLigatures: boolean;
  /** Whether most of the page reads from the right. */
  readonly rightToLeft: boolean;
}

/** Makes one line of spans that stand from left to right. */
export function lineOf(row: readonly Span[], { expandLigatures, rightToLeft }: Spelling): Line {
  let line = row.length === 1 ? row[0] : Span.joining(row);
  const mixed = line.tokens.some(hasRightToLeft),
    fromRight = (mixed || rightToLeft) && readsFromRight(line.tokens, rightToLeft);
  if (mixed || fromRight) {
    line = Span.of(inLogicalOrder(line.tokens, fromRight, expandLigatures));
    line.rightToLeft = fromRight;
  }
  const { tokens } = line;
  for (let i = 1; i < tokens.length; i++) {
    tokens[i - 1].spaceAfter = !tokens[i].attached || needsSpace(tokens[i - 1], tokens[i]);
  }
  tokens[tokens.length - 1].spaceAfter = false;
  return line;
}

export const linesOf = (spans: Span[], spelling: Spelling): Line[] =>
  spans.length === 1 ? [lineOf(spans, spelling)] : rowsOf(spans).map((row) => lineOf(row, spelling));

export function hasRightToLeft({ complex, text }: Token): boolean {
  if (complex) { for (let i = 0; i < text.length; i++) if (isRightToLeft(text.charCodeAt(i))) return true; }
  return false;
}

export function textOfLine({ tokens }: Line): string {
  let text = "";
  for (let i = 0; i < tokens.length; i++) {
    text += tokens[i].spaceAfter && i + 1 < tokens.length ? tokens[i].text + " " : tokens[i].text;
  }
  return text;
}

/** The box of some lines on the displayed page. */
export function boxOfLines(lines: readonly Line[]): Rect {
  const corners: Point[] = [];
  for (const { tokens, frame, u0, u1, top, bottom } of lines) {
    if (frame === 0) corners.push({ x: u0, y: top }, { x: u1, y: bottom });
    else for (const token of tokens) eachLetter(token, (run, index) => corners.push(...cellOf(run, index)));
  }
  return boxAround(corners);
}
