// From rows of spans to lines in logical order, and from lines to paragraphs.
import { LIST_MARKER } from "../letters/characters.ts";
import type { Line } from "../lines/line.ts";
import type { BlockRole } from "../types.ts";

export interface Paragraph {
  readonly lines: Line[];
  readonly flow: number;
  role: BlockRole;
  /** The structure type of the element that it starts, in a tagged file. */
  type?: string;
}

/** Parts the lines of a flow where spacing, size, weight, indent or a list marker starts something new. */
export function paragraphsOf(lines: readonly Line[], flow: number, paragraphs: Paragraph[]): void {
  let paragraph: Line[] = [];
  for (let i = 0; i < lines.length; i++) {
    if (i === 0 || startsParagraph(paragraph, lines[i], lines[i + 1])) {
      paragraphs.push({ lines: paragraph = [], flow, role: "body" });
    }
    paragraph.push(lines[i]);
  }
}

const isBold = ({ tokens }: Line): boolean => tokens.every((token) => token.run.item.font.style.bold);
export const startsItem = ({ tokens }: Line): boolean =>
  tokens.length > 1 && tokens[0].text.length <= 7 && LIST_MARKER.test(tokens[0].text);

/** Whether a word is broken from the end of `above` to the line under it. */
export function isHyphenated(above: Line, line: Line): boolean {
  const { text } = above.tokens[above.tokens.length - 1], step = (line.v - above.v) / line.size;
  return /[-‐]$/.test(text) && line.frame === above.frame && step > 0 && step < 2.6 && line.u0 < above.u1 &&
    /\p{L}[-‐]$/u.test(text) && /^\p{L}/u.test(line.tokens[0].text);
}

function startsParagraph(paragraph: readonly Line[], line: Line, next: Line | undefined): boolean {
  const last = paragraph[paragraph.length - 1], earlier = paragraph[paragraph.length - 2] as Line | undefined;
  const em = Math.min(line.size, last.size), step = line.v - last.v;
  if (isHyphenated(last, line)) return false;
  if (line.frame !== last.frame || step < 0.5 * em || Math.abs(line.size - last.size) > 0.12 * em) return true;
  if (line.u0 > last.u1 || line.u1 < last.u0) return true;

  const stepAfter = next && next.v - line.v > 0.9 * em && next.size >= 0.9 * em ? next.v - line.v : Infinity;
  const leading = Math.min(earlier ? last.v - earlier.v : Infinity, stepAfter);
  if (step > 2.6 * em || step > (leading < Infinity ? Math.max(leading, em) + 0.25 * em : 1.7 * em)) return true;
  if (isBold(line) !== isBold(last)) return true;

  const right = Math.max(line.u1, earlier?.u1 ?? -Infinity), { u0, u1 } = line.tokens[0];
  if (line.rightToLeft) return last.u0 - Math.min(line.u0, earlier?.u0 ?? Infinity) > u1 - u0 + 3 * em;
  const sentenceEnds = /[.:;!?。]["”’)]?$/.test(last.tokens[last.tokens.length - 1].text);
  const room = right - last.u1;
  if (startsItem(line) && (sentenceEnds || room > 2 * em || startsItem(paragraph[0]))) return true;
  if (Math.abs(line.u0 + line.u1 - last.u0 - last.u1) < 0.5 * em && Math.abs(line.u0 - last.u0) > 0.5 * em) {
    return false;
  }
  // The line before stopped although the next word had room, or this one is indented.
  if (room > u1 - u0 + (sentenceEnds ? 1.5 : 6) * em && (sentenceEnds || !/^\p{Ll}/u.test(line.tokens[0].text))) {
    return true;
  }
  const indent = line.u0 - last.u0;
  if (earlier) {
    return Math.abs(indent) > 0.7 * em && (sentenceEnds || Math.abs(earlier.u0 - last.u0) < 0.3 * em && room > em);
  }
  return indent > 0.7 * em && sentenceEnds && !!next && line.u0 - next.u0 > 0.7 * em;
}
