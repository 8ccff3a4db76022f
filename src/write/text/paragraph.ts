// Breaks text into lines that fit a box (UAX #14). It reads no further than the box holds.
import { LineBreaker } from "linebreak";
import { graphemesOf } from "../fonts/clusters.ts";
import type { Face } from "../fonts/face.ts";
import { type Direction, type Levels, levelsOf, type Line, setLine } from "./line.ts";

export const PARAGRAPH_ALIGNMENTS = ["start", "end", "left", "center", "right", "justify"] as const;

/** Lengths are at a font size of 1. */
export interface Box {
  readonly faces: readonly Face[];
  readonly width: number;
  readonly height: number;
  readonly align: typeof PARAGRAPH_ALIGNMENTS[number];
  readonly lineHeight: number | undefined;
  readonly direction: Direction;
}

export interface Flowed {
  /** Each with the start of its baseline, from the top left of the box. */
  readonly lines: readonly { readonly line: Line; readonly x: number; readonly y: number }[];
  readonly height: number;
  readonly rest: string;
}

const PARAGRAPH = /([^\n\r\v\f\x85\u2028\u2029]*)(?:\r\n|[^]|$)/gu;
/** These scripts put no spaces between words, and the line breaking algorithm leaves them to a dictionary. */
const UNSPACED_WORDS = /[\p{Script=Thai}\p{Script=Lao}\p{Script=Khmer}\p{Script=Myanmar}]{2,}/gu;
const STRETCHES_BETWEEN_LETTERS = /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Thai}]/u;
const SOFT_HYPHEN = "\u00ad", WORD_JOINER = "\u2060";
const LEAST_LINE_HEIGHT = 1.2;
/** The most by which kerning between words is taken to shorten a line. */
const ESTIMATE_SLACK = 0.5;
/** So that a box of exactly the measured size holds its text. */
const ROUNDING = 1e-6;

export function flow(text: string, box: Box): Flowed {
  const lines: Flowed["lines"][number][] = [];
  const widths = new Map<string, number>();
  let top = 0;
  for (const { 0: whole, 1: paragraph, index } of text.matchAll(PARAGRAPH)) {
    if (!whole) break;
    const levels = levelsOf(paragraph, box.faces, box.direction);
    for (const { line, start, last } of new Breaker(paragraph, box, levels, widths).lines()) {
      const [height, baseline] = extentOf(line, box);
      if (top + height > box.height + ROUNDING) return { lines, height: top, rest: text.slice(index + start) };
      const set = box.align === "justify" && !last ? justified(line, box.width) : line;
      lines.push({ line: set, x: (box.width - set.width) * shareBefore(box.align, levels.base), y: top + baseline });
      top += height;
    }
  }
  return { lines, height: top, rest: "" };
}

/** The share of a line's spare width that lies to its left. */
function shareBefore(align: Box["align"], baseLevel: number): number {
  const start = baseLevel % 2;
  return { start, justify: start, end: 1 - start, left: 0, center: 0.5, right: 1 }[align];
}

/** A line's height, and its baseline from its top. Unless the height is set, it makes room for every font in it. */
function extentOf({ clusters }: Line, { faces: [first], lineHeight }: Box): [number, number] {
  const faces = lineHeight ? [first] : [...new Set([first, ...clusters.map(({ face }) => face)])];
  const ascent = Math.max(...faces.map((face) => face.ascent)),
    descent = Math.min(...faces.map((face) => face.descent));
  const height = lineHeight ?? Math.max(LEAST_LINE_HEIGHT, ascent - descent);
  return [height, (height + ascent + descent) / 2];
}

function justified(line: Line, width: number): Line {
  const inner = line.clusters.slice(0, -1);
  const stretching = new Set(
    inner.filter(({ text }) => /^[ \u00a0]/.test(text) || STRETCHES_BETWEEN_LETTERS.test(text)),
  );
  if (!stretching.size) return line;
  const gap = (width - line.width) / stretching.size;
  return { width, clusters: line.clusters.map((cluster) => stretching.has(cluster) ? { ...cluster, gap } : cluster) };
}

/** The offsets at which a line may end, in rising order. */
function* opportunitiesIn(text: string): Generator<number, void> {
  let start = 0;
  for (const { position, substring } of new LineBreaker(text)) {
    for (const { 0: words, index } of substring.matchAll(UNSPACED_WORDS)) {
      for (const word of new Intl.Segmenter("th", { granularity: "word" }).segment(words)) {
        if (word.index) yield start + index + word.index;
      }
    }
    yield start = position;
  }
}

/** Fills the lines of one paragraph, each as far as it can. */
class Breaker {
  readonly #text: string;
  readonly #box: Box;
  readonly #levels: Levels;
  readonly #widths: Map<string, number>;
  readonly #opportunities: Generator<number, void>;
  /** The opportunities found and not yet passed. */
  #ahead: number[] = [];

  /** `widths` keeps those of the words met so far. */
  constructor(text: string, box: Box, levels: Levels, widths: Map<string, number>) {
    this.#widths = widths;
    this.#text = text;
    this.#box = box;
    this.#levels = levels;
    this.#opportunities = opportunitiesIn(text);
  }

  *lines(): Generator<{ line: Line; start: number; last: boolean }, void> {
    let start = 0;
    do {
      const [end, line] = this.#lineFrom(start);
      yield { line, start, last: end === this.#text.length };
      this.#ahead = this.#ahead.filter((offset) => offset > end);
      start = end;
    } while (start < this.#text.length);
  }

  #lineFrom(start: number): [end: number, line: Line] {
    // Words are measured one by one, which is nearly right, and the line as a whole then decides.
    const { width } = this.#box;
    let count = 0, used = 0;
    for (let from = start, to; used <= width && (to = this.#opportunity(count)); count++) {
      if (used + this.#measure(from, to, true) > width + ESTIMATE_SLACK) break;
      used += this.#measure(from, from = to, false);
    }
    for (; count > 0; count--) {
      const end = this.#ahead[count - 1], line = this.#set(start, end, true);
      if (this.#fits(line)) return [end, line];
    }
    return this.#partOfWord(start, this.#ahead[0] ?? start);
  }

  /** As much as fits of a word that is wider than the box, and at least one character. */
  #partOfWord(start: number, end: number): [number, Line] {
    const ends: number[] = [];
    let used = 0, at = start;
    for (const grapheme of graphemesOf(this.#text.slice(start, end))) {
      if (used > 2 * this.#box.width) break;
      used += this.#measure(at, at += grapheme.length, false);
      // Spaces after the word stay on its line.
      if (grapheme === " ") ends.pop();
      ends.push(at);
    }
    const last = ends.findLast((end) => this.#fits(this.#set(start, end, true))) ?? ends[0] ?? start;
    return [last, this.#set(start, last, true)];
  }

  #opportunity(index: number): number | undefined {
    if (index === this.#ahead.length) {
      const { done, value } = this.#opportunities.next();
      if (!done) this.#ahead.push(value);
    }
    return this.#ahead[index];
  }

  #measure(start: number, end: number, endsLine: boolean): number {
    const key = `${endsLine} ${this.#text.slice(start, end)}`, widths = this.#widths;
    return widths.get(key) ?? widths.set(key, this.#set(start, end, endsLine).width).get(key)!;
  }

  #fits(line: Line): boolean {
    return line.width <= this.#box.width + ROUNDING;
  }

  /** At the end of a line spaces go, and a soft hyphen shows. Every other change keeps the offsets. */
  #set(start: number, end: number, endsLine: boolean): Line {
    let text = this.#text.slice(start, end).replaceAll("\t", " ");
    if (endsLine) text = text.replace(/(?<![ \u3000])[ \u3000]+$/, "");
    if (endsLine && end < this.#text.length && text.endsWith(SOFT_HYPHEN)) text = `${text.slice(0, -1)}-`;
    return setLine(text.replaceAll(SOFT_HYPHEN, WORD_JOINER), this.#box.faces, this.#levels, start);
  }
}
