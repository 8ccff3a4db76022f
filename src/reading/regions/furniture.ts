// Running headers, footers and page numbers. Furniture is tagged so, repeats exactly, or counts with the pages; and it
// stands clear of the body. In doubt text is kept: an invoice's number also differs from page to page only in digits.
import { groupsOf } from "../../base/lists.ts";
import { boxAround, cellOf } from "../letters/boxes.ts";
import { artifactOf } from "../letters/collect.ts";
import { type Span, usualSize } from "../lines/spans.ts";
import type { BlockRole } from "../types.ts";

/** A span near the top or the bottom of a page. */
export interface MarginText {
  readonly page: number;
  /** Its text, with every number made the same. */
  readonly pattern: string;
  readonly numbers: readonly number[];
  /** From the top edge, or if negative from the bottom edge. */
  readonly distance: number;
}

export interface MarginPage {
  readonly number: number;
  readonly geometry: { readonly height: number };
}

interface Candidate extends MarginText {
  readonly span: Span;
  readonly text: string;
}

/** The share of the page's height that may be margin, and that in which a number alone is a page's. */
const MARGIN = 0.16;
const OUTER_MARGIN = 0.1;
const MOST_ROWS = 5;
const MOST_TEXTS = 48;
const SLACK_POINTS = 6;
/** From the baseline of furniture to that of the body, in ems. */
const CLEAR_STEP = 1.6;
/** Larger text is a title, even if each page has it. */
const MOST_SCALE = 1.3;

const ROMAN = "(?=[ivxlc])(?:xc|xl|l?x{0,3})(?:ix|iv|v?i{0,3})";
const NUMBER = new RegExp(`\\d+|(?<!\\p{L})${ROMAN}(?!\\p{L})`, "giu");
const PAGE_WORD = "(?:page|pg\\.?|p\\.|seite|p[aá]gina|pág\\.|стр\\.|страница|σελίδα|sida|side|strona|第)";
const PAGE_NUMBER = new RegExp(
  `^[-–—([|·]*(${PAGE_WORD})?(?:(?:[a-z]{1,2}[-–])?\\d{1,4}|${ROMAN})((?:/|of|von|de|di|sur|van|из)\\d{1,4}|[页頁])?[-–—)\\]|·]*$`,
  "iu",
);
const NAMES_A_PAGE = new RegExp(`${PAGE_WORD}#|^#[|·•–—]|[|·•–—]#$|#(?:/|of)#$`, "iu");

function valueOf(numeral: string): number {
  if (/\d/.test(numeral)) return Number(numeral);
  const digits = [...numeral.toLowerCase()].map((letter) => [1, 5, 10, 50, 100]["ivxlc".indexOf(letter)]);
  return digits.reduce((sum, digit, i) => sum + (digit < digits[i + 1] ? -digit : digit), 0);
}

function candidatesOf(spans: readonly Span[], { number: page, geometry: { height } }: MarginPage): Candidate[] {
  const near = spans.flatMap((span) => {
    const { run, index } = span.tokens[0],
      { y0, y1 } = span.frame ? boxAround(cellOf(run, index)) : { y0: span.v, y1: span.v };
    const y = (y0 + y1) / 2;
    return y > MARGIN * height && y < (1 - MARGIN) * height ? [] : { span, distance: y < height / 2 ? y : y - height };
  });
  return near.sort((a, b) => Math.abs(a.distance) - Math.abs(b.distance)).slice(0, MOST_TEXTS).map(
    ({ span, distance }) => {
      const spaced = span.tokens.map(({ text }) => text).join(" "), numbers = (spaced.match(NUMBER) ?? []).map(valueOf);
      const pattern = spaced.replace(NUMBER, "#").replaceAll(" ", "");
      return { page, pattern, numbers, distance, span, text: spaced.replaceAll(" ", "") };
    },
  );
}

/** What a page's neighbours need to know of it. */
export const marginTextsOf = (spans: readonly Span[], page: MarginPage): MarginText[] =>
  candidatesOf(spans, page).map(({ page, pattern, numbers, distance }) => ({ page, pattern, numbers, distance }));

/** The role of each token that is furniture, by its `order`. `neighbours` are the margins of the pages around. */
export function findFurniture(
  spans: readonly Span[],
  page: MarginPage,
  neighbours: readonly MarginText[],
): Map<number, BlockRole> {
  const roles = new Map<number, BlockRole>(),
    candidates = candidatesOf(spans, page),
    body = spans.length ? usualSize(spans) : 0;
  const mark = ({ span, text, distance }: Candidate) => {
    const role = PAGE_NUMBER.test(text) ? "page-number" : distance < 0 ? "footer" : "header";
    for (const token of span.tokens) roles.set(token.order, role);
  };
  const runs = (own: Candidate) =>
    isPagination(own.span) || own.span.size <= MOST_SCALE * Math.max(body, 9) && isRunning(own, page, neighbours, body);
  for (const own of candidates) if (isPagination(own.span) || own.span.frame !== spans[0].frame && runs(own)) mark(own);

  for (const side of [1, -1]) {
    const level = candidates.filter(({ span, distance }) => distance * side > 0 && span.frame === spans[0].frame);
    const rows = groupsOf(level, (own, [first]) => Math.abs(own.distance - first.distance) < 0.5 * own.span.size);
    // Going inward, furniture ends at the last clear space before the first row that has none.
    const running = rows.slice(0, MOST_ROWS).map((row) => row.filter(runs));
    let end = 0;
    for (let i = 0; running[i]?.length; i++) {
      const whole = running[i].length === rows[i].length, [{ span, distance }] = rows[i];
      // A row of which a part varies is data, unless its page number shows it to be a running head.
      if (!whole && !running[i].some(({ text, pattern }) => PAGE_NUMBER.test(text) || NAMES_A_PAGE.test(pattern))) {
        break;
      }
      const step = rows[i + 1] ? Math.abs(rows[i + 1][0].distance - distance) : clearanceOf(span, spans, side);
      // Several rows with nothing beyond them are the page's body, even if every page has them.
      if (step === Infinity && i > 1) break;
      if (step >= CLEAR_STEP * span.size && !headsColumns(rows[i], rows[i + 1])) end = i + 1;
    }
    running.slice(0, end).flat().forEach(mark);
  }
  return roles;
}

const clearanceOf = (span: Span, spans: readonly Span[], side: number): number =>
  spans.reduce((least, { v, frame }) => {
    const step = (v - span.v) * side;
    return frame === span.frame && step > 0.5 * span.size ? Math.min(least, step) : least;
  }, Infinity);

/** A table's head repeats too. */
const headsColumns = (row: readonly Candidate[], next: readonly Candidate[] | undefined): boolean =>
  row.length > 3 && !row.some(({ pattern }) => NAMES_A_PAGE.test(pattern)) ||
  !!next && row.length > 1 && next.length > 1 &&
    Math.abs(next[0].distance - row[0].distance) < 2.6 * row[0].span.size &&
    row.every(({ span }) => next.some((other) => other.span.u0 < span.u1 && other.span.u1 > span.u0));

function isRunning(own: Candidate, page: MarginPage, neighbours: readonly MarginText[], body: number): boolean {
  const alike = neighbours.filter(({ pattern, distance }) =>
    pattern === own.pattern && Math.abs(distance - own.distance) < SLACK_POINTS
  );
  const [isNumber, named, total] = PAGE_NUMBER.exec(own.text) ?? [];
  if (
    isNumber && (named || total && own.numbers[0] <= (own.numbers[1] ?? Infinity) && own.numbers[0] === page.number)
  ) return true;
  // What counts with the pages and is not the page's number, such as an invoice's, must say that it numbers pages.
  const mayCount = (at: number) =>
    isNumber || NAMES_A_PAGE.test(own.pattern) ||
    own.numbers[at] === page.number && own.span.size <= body && !own.span.tokens[0].run.item.font.style.bold;
  const agrees = (other: MarginText) =>
    other.numbers.every((value, at) =>
      value === own.numbers[at] || value - own.numbers[at] === other.page - page.number && mayCount(at)
    );
  const agreeing = new Set(alike.filter(agrees).map((other) => other.page));
  if (alike.length) {
    return agreeing.size > 0 && alike.every((other) => agreeing.has(other.page) || isNumber && agreeing.size > 1);
  }
  return !!isNumber && Math.abs(own.distance) < OUTER_MARGIN * page.geometry.height && own.numbers[0] < 1000;
}

/** ISO 32000-2, 14.8.2.2. */
function isPagination(span: Span): boolean {
  const artifact = artifactOf(span.tokens[0].run.item.mark);
  return artifact?.name("Type") === "Pagination" && artifact.name("Subtype") !== "Watermark";
}
