// A page as a picture in characters of fixed width.
import type { Block } from "../blocks/block.ts";
import { isUnspaced } from "../letters/characters.ts";
import { textOfLine } from "../lines/line.ts";
import { byFrame, rowsOf, Span, SPAN_GAP } from "../lines/spans.ts";
import { meanSize } from "../regions/columns.ts";

const MOST_COLUMNS = 1000;
const MOST_BLANK_LINES = 4;

export function pictureOf(paragraphs: readonly Block[]): string {
  return byFrame(paragraphs.flatMap(({ lines }) => lines).flatMap(cutAtGaps)).map(drawFrame).join("\n\n");
}

/** Parts a line where its words are far apart. */
function cutAtGaps(line: Span): Span[] {
  const spans: Span[] = [];
  for (const token of line.tokens) {
    const span = spans.at(-1);
    if (span && Math.max(token.u0 - span.u1, span.u0 - token.u1) <= SPAN_GAP * token.size) span.add(token);
    else spans.push(new Span(token));
  }
  return spans;
}

const widthOf = (text: string): number => [...text].reduce((sum, c) => sum + (isUnspaced(c.charCodeAt(0)) ? 2 : 1), 0);

function drawFrame(spans: Span[]): string {
  const texts = new Map(spans.map((span) => [span, textOfLine(span).trimEnd()]));
  const left = spans.reduce((least, { u0 }) => Math.min(least, u0), Infinity);
  const right = spans.reduce((most, { u1 }) => Math.max(most, u1), -Infinity);
  const em = meanSize(spans), rows = rowsOf(spans);
  const pitches = spans.map((span) => (span.u1 - span.u0) / widthOf(texts.get(span)!)).sort((a, b) => a - b);
  const pitch = Math.max(pitches[pitches.length >> 1], (right - left) / MOST_COLUMNS, 0.1 * em);

  // Spans are placed from the left, and those that start together get the same column, so that columns stay straight.
  const lines = rows.map(() => ({ text: "", width: 0 }));
  const placed = rows.flatMap((row, i) => row.map((span) => ({ span, line: lines[i] })));
  placed.sort((a, b) => a.span.u0 - b.span.u0);
  for (let first = 0, end = 0; first < placed.length; first = end) {
    let column = Math.round((placed[first].span.u0 - left) / pitch);
    for (; end < placed.length && placed[end].span.u0 - placed[first].span.u0 < 0.2 * pitch; end++) {
      if (placed[end].line.width) column = Math.max(column, Math.min(placed[end].line.width + 2, MOST_COLUMNS));
    }
    for (const { span, line } of placed.slice(first, end)) {
      const text = " ".repeat(Math.max(column - line.width, line.width ? 1 : 0)) + texts.get(span);
      line.text += text;
      line.width += widthOf(text);
    }
  }
  return lines.map(({ text }, i) => {
    const skipped = i ? Math.round((rows[i][0].v - rows[i - 1][0].v) / (1.25 * em)) - 1 : 0;
    return "\n".repeat(Math.max(0, Math.min(skipped, MOST_BLANK_LINES))) + text;
  }).join("\n");
}
