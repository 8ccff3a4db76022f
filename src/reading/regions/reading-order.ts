// The steps of layout in their order: tokens to spans, spans to flows, flows to paragraphs.
import type { Mark } from "../../scene/items.ts";
import { isHyphenated, type Paragraph, paragraphsOf } from "../blocks/paragraphs.ts";
import { identifiedMark } from "../letters/collect.ts";
import { type Line, lineOf, linesOf } from "../lines/line.ts";
import type { Arranging } from "../lines/page-spans.ts";
import { byFrame, rowsOf, sharesRow, type Span } from "../lines/spans.ts";
import { findColumns } from "./columns.ts";

/** Where the structure tree puts a marked sequence. */
export interface TagPlace {
  /** Its place in the order of the page's sequences. */
  readonly rank: number;
  /** The paragraph, list item or table row that holds it. */
  readonly block: object;
  /** That element's structure type. */
  readonly type: string;
}

export type Tags = (mark: Mark) => TagPlace | undefined;

/** Reading order from the look of the page. */
export function arrangeByColumns(frames: Span[][], arranging: Arranging, paragraphs: Paragraph[] = []): Paragraph[] {
  for (const spans of frames) {
    let lines: Line[] = [];
    const flush = () => paragraphsOf(lines, (paragraphs.at(-1)?.flow ?? -1) + 1, paragraphs);
    for (const flow of findColumns(spans, arranging.budget)) {
      const own = linesOf(flow, arranging);
      if (lines.length && !isBelow(own[0], lines[lines.length - 1])) {
        flush();
        lines = [];
      }
      for (const line of own) lines.push(line);
    }
    flush();
  }
  return paragraphs;
}

const isBelow = (line: Line, above: Line): boolean =>
  line.frame === above.frame && line.v > above.v && line.u0 < above.u1 && line.u1 > above.u0;

/** Makes lines of the spans that follow one another on a row. */
function linesInOrder(spans: readonly Span[], arranging: Arranging): Line[] {
  const rows: Span[][] = [];
  spans.forEach((span, i) => {
    if (i && span.frame === spans[i - 1].frame && sharesRow(spans[i - 1], span)) rows[rows.length - 1].push(span);
    else rows.push([span]);
  });
  return rows.map((row) => lineOf(row.sort((a, b) => a.u0 - b.u0), arranging));
}

/** The order in which the content stream shows the text. */
export function arrangeByContent(frames: Span[][], arranging: Arranging): Paragraph[] {
  const firsts = frames.flat().map((span) => ({
    span,
    order: span.tokens.reduce((least, { order }) => Math.min(least, order), Infinity),
  }));
  const paragraphs: Paragraph[] = [];
  paragraphsOf(
    linesInOrder(firsts.sort((a, b) => a.order - b.order).map(({ span }) => span), arranging),
    0,
    paragraphs,
  );
  return paragraphs;
}

export function placeOf(span: Span, tags: Tags): TagPlace | undefined {
  for (const { run } of span.tokens) {
    const mark = identifiedMark(run), place = mark && tags(mark);
    if (place) return place;
  }
}

/** The order of the structure tree. Untagged text comes before or after, as it stands on the page. */
export function arrangeByTags(frames: Span[][], tags: Tags, arranging: Arranging): Paragraph[] {
  const tagged: { span: Span; place: TagPlace }[] = [], untagged: Span[] = [];
  let balance = 0, top = Infinity;
  for (const span of frames.flat()) {
    const place = placeOf(span, tags);
    if (place) tagged.push({ span, place });
    else untagged.push(span);
    balance += place ? span.length : -2 * span.length;
    if (place && span.frame === frames[0][0].frame) top = Math.min(top, span.top);
  }
  // Tags that leave out much of the page do not say how it is read.
  if (balance <= 0) return arrangeByColumns(frames, arranging);

  const isAbove = (span: Span) => span.frame === frames[0][0].frame && span.v <= top;
  const paragraphs = arrangeByColumns(byFrame(untagged.filter(isAbove)), arranging);
  tagged.sort((a, b) => a.place.rank - b.place.rank);
  let flow = (paragraphs.at(-1)?.flow ?? -1) + 1;
  for (let first = 0, end = 0; first < tagged.length; first = end) {
    const { block, type } = tagged[first].place, spans: Span[] = [];
    while (end < tagged.length && tagged[end].place.block === block) {
      const { rank } = tagged[end].place, sequence: Span[] = [];
      while (end < tagged.length && tagged[end].place.rank === rank) sequence.push(tagged[end++].span);
      // Inside one sequence the tags say nothing, and it may even hold whole columns.
      for (const own of sequence.length > 1 ? byFrame(sequence) : [sequence]) {
        for (const span of findColumns(own, arranging.budget).flatMap(rowsOf).flat()) spans.push(span);
      }
    }
    const count = paragraphs.length, lines = linesInOrder(spans, arranging), last = paragraphs.at(-1)?.lines.at(-1);
    if (first && last && lines[0].v < last.v - last.size) flow++;
    // Some writers tag each line as a paragraph, and some a whole page.
    if (type === "P" && lines.length === 1 && last && first && wraps(last, lines[0])) {
      paragraphs.at(-1)!.lines.push(lines[0]);
    } else if (type === "TR" || /^H\d$/.test(type)) paragraphs.push({ lines, flow, role: "body" });
    else paragraphsOf(lines, flow, paragraphs);
    if (paragraphs.length > count) paragraphs[count].type = type;
  }
  return arrangeByColumns(byFrame(untagged.filter((span) => !isAbove(span))), arranging, paragraphs);
}

/** Whether `line` carries on a sentence from the line just above it. */
function wraps(above: Line, line: Line): boolean {
  if (isHyphenated(above, line)) return true;
  return isBelow(line, above) && line.v - above.v < 1.4 * line.size && above.u1 > line.u1 - 4 * line.size &&
    /^\p{Ll}/u.test(line.tokens[0].text) && !/[.:]$/.test(above.tokens[above.tokens.length - 1].text);
}
