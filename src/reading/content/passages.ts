// A page as headings, paragraphs, list items, code and tables: what Markdown and HTML are written from.
import { groupsOf, Tally } from "../../base/lists.ts";
import type { DocumentCore } from "../../document/core/document-core.ts";
import { type PageCore, pageOf } from "../../document/core/page-core.ts";
import { readParagraphs } from "../blocks/page-paragraphs.ts";
import { tablesAmong } from "../blocks/page-tables.ts";
import { type Paragraph, startsItem } from "../blocks/paragraphs.ts";
import { dehyphenate } from "../results/word-breaks.ts";
import { readRuns } from "../letters/page-runs.ts";
import { readSpans } from "../lines/page-spans.ts";
import { Span } from "../lines/spans.ts";
import type { Token } from "../lines/token.ts";
import type { TextOptions } from "../options.ts";
import { Describer } from "../results/text-boxes.ts";
import type { Table, TextBlock, Word } from "../types.ts";
import { type Phrase, phrasesOf, type WebLink, webLinksOf } from "./phrases.ts";

export type Passage =
  | { readonly kind: "heading"; readonly level: number; readonly phrases: Phrase[] }
  | { readonly kind: "paragraph"; readonly phrases: Phrase[] }
  | Item
  | { readonly kind: "code"; readonly text: string }
  | { readonly kind: "table"; readonly table: Table };

export interface Item {
  readonly kind: "item";
  readonly depth: number;
  /** Undefined for a bullet. */
  readonly number: number | undefined;
  readonly phrases: Phrase[];
}

/** The body text that headings stand out from. */
interface Body {
  readonly size: number;
  readonly monospace: boolean;
}

const SAMPLE_PAGES = 5;
/** How many times the body's size headings of levels 1, 2 and 3 are at least. */
const HEADING_SCALES = [1.6, 1.3, 1.12];
const LONGEST_HEADING = 160;
const MOST_DEPTH = 8;

/** Gives the reader of one export's pages. The body's size comes from a few pages spread over the selection. */
export function passageReader(
  doc: DocumentCore,
  numbers: readonly number[],
  options: TextOptions,
): (page: PageCore) => Passage[] {
  const sizes = new Tally<number>(), faces = new Tally<boolean>();
  for (const number of numbers.filter((_, i) => i % Math.ceil(numbers.length / SAMPLE_PAGES) === 0)) {
    const read = () =>
      doc.context.attempt("damaged-object", "The page", () => readRuns(pageOf(doc, number), options, false).runs);
    for (const { size, from, to, item } of doc.context.onPage(number, read) ?? []) {
      sizes.add(Math.round(size * 2) / 2, to - from);
      faces.add(item.font.style.monospace, to - from);
    }
  }
  return (page) => {
    const source = readRuns(page, options, true), frames = readSpans(source, options), describer = new Describer();
    const tables = new Map<Token, Table>();
    for (const { table, tokens } of tablesAmong(source, frames, options)) {
      for (const token of tokens) tables.set(token, table);
    }
    const paragraphs = readParagraphs(
      source,
      { ...options, dehyphenate: false, breakAtPunctuation: false },
      true,
      frames,
    );
    const parts = groupsOf(placeTables(paragraphs, tables), (part, [first]) => "lines" in part && "lines" in first);
    // A page in larger type than the rest, such as a preface, has a body of its own.
    const own = parts.flat().flatMap((part) => "lines" in part && part.lines.length > 3 ? part.lines : []);
    const ownSize = own.map(({ size }) => size).sort((a, b) => b - a)[own.length >> 2] ?? 0;
    const body = { size: Math.max(sizes.most() ?? 0, ownSize), monospace: faces.most() };
    const links = webLinksOf(page);
    page.context.spend(links.length * frames.frames.flat().reduce((sum, { tokens }) => sum + tokens.length, 0));
    return parts.flatMap((part): Passage[] => {
      if ("cells" in part[0]) return [{ kind: "table", table: part[0] }];
      const prose = options.dehyphenate === false
        ? part as Paragraph[]
        : dehyphenate(part as Paragraph[], page.context);
      return passagesOf(prose, describer, body, links);
    });
  };
}

/** Takes the words of tables out of the paragraphs, and puts each table where its first word was. */
function placeTables(paragraphs: readonly Paragraph[], tables: ReadonlyMap<Token, Table>): (Paragraph | Table)[] {
  const parts = new Set<Paragraph | Table>();
  for (const paragraph of paragraphs) {
    let rest: Paragraph = { ...paragraph, lines: [] };
    for (const line of paragraph.lines) {
      const taken = line.tokens.find((token) => tables.has(token)), table = taken && tables.get(taken);
      const left = table
        ? line.tokens.filter((token) => !tables.has(token) && /[^.·…_=-]/.test(token.text))
        : line.tokens;
      if (left.length) parts.add(rest);
      if (left.length) rest.lines.push(table ? Span.of(left) : line);
      if (!table || parts.has(table)) continue;
      parts.add(table);
      rest = { ...paragraph, lines: [] };
    }
  }
  return [...parts];
}

function passagesOf(
  paragraphs: readonly Paragraph[],
  describer: Describer,
  body: Body,
  links: readonly WebLink[],
): Passage[] {
  const passages: Passage[] = [];
  /** Where the markers of the open lists stand. */
  let indents: number[] = [], open: Word[] = [];
  for (const [at, paragraph] of paragraphs.entries()) {
    const block = describer.block(paragraph), words = block.lines.flatMap((line) => line.words), last = passages.at(-1);
    const level = headingLevel(block, words, paragraph.type, body), [first] = paragraph.lines;
    if (level) passages.push({ kind: "heading", level, phrases: phrasesOf(words, links) });
    else if (
      !body.monospace && words.every(({ style }) => style.monospace) &&
      (block.lines.length > 1 || last?.kind === "code")
    ) {
      if (last?.kind === "code") passages.pop();
      passages.push({ kind: "code", text: (last?.kind === "code" ? `${last.text}\n` : "") + codeOf(block) });
    } else if (words.length > 1 && (startsItem(first) || paragraph.type === "LI" && words[0].text.length === 1)) {
      if (last?.kind !== "item" || first.u0 > indents.at(-1)! + 8 * first.size) indents = [];
      indents = [...indents.filter((indent) => indent < first.u0 - 0.6 * first.size).slice(0, MOST_DEPTH), first.u0];
      const digits = /^(\d+)[.)]$/.exec(words[0].text)?.[1];
      // Markdown has no lettered lists, so such a label stays in the text.
      // Nor is a lone dash or asterisk sure to be a bullet: it may be the key to a note.
      const marker = words[0].text,
        repeated = [at - 1, at + 1].some((i) => paragraphs[i]?.lines[0].tokens[0].text === marker);
      open = digits || marker.length === 1 && (repeated || !"-–—*".includes(marker)) ? words.slice(1) : words;
      passages.push({
        kind: "item",
        depth: indents.length - 1,
        number: digits ? Number(digits) : undefined,
        phrases: phrasesOf(open, links),
      });
    } else if ((last?.kind === "paragraph" || last?.kind === "item") && carriesOn(open, words)) {
      passages[passages.length - 1] = { ...last, phrases: phrasesOf(open = [...open, ...words], links) };
    } else passages.push({ kind: "paragraph", phrases: phrasesOf(open = words, links) });
  }
  return passages;
}

/** Whether a paragraph is the rest of one that the end of a column broke. */
function carriesOn(before: readonly Word[], [word]: readonly Word[]): boolean {
  const last = before[before.length - 1];
  return before.length > 5 && before.length < 2000 && Math.abs(last.style.size - word.style.size) < 0.5 &&
    /[\p{L},]$/u.test(last.text) && /^\p{Ll}/u.test(word.text);
}

/** 1 to 6, or 0 for what is no heading. */
function headingLevel(
  { text, lines, style, role }: TextBlock,
  words: readonly Word[],
  type: string | undefined,
  body: Body,
): number {
  if (text.length > 2 * LONGEST_HEADING || role !== "body" && style.size < HEADING_SCALES[0] * body.size) return 0;
  if (type && /^(?:H[1-6]|Title)$/.test(type)) return Number(type[1]) || 1;
  if (text.length > LONGEST_HEADING || lines.length > 4 || !/\p{L}.*\p{L}/su.test(text)) return 0;
  const scale = style.size / body.size, bySize = HEADING_SCALES.findIndex((least) => scale >= least) + 1;
  if (/^[\p{Ll}•(]/u.test(text) && bySize !== 1 || /[.,;]$/.test(text) && words.length > 8 || text.endsWith("。")) {
    return 0;
  }
  const bold = words.every((word) => word.style.bold) && scale > 0.93 && lines.length <= 2 && !/[,;]$/.test(text);
  const capitals = lines.length === 1 && /^(?:[IVX]+|[\d.]+)\.? \p{Lu}[\p{Lu} ,-]{3,}$/u.test(text);
  if (!bySize && !bold && !capitals && type !== "H") return 0;
  const numbered = /^\d+((?:\.\d+)*)\.?$/.exec(words[0].text)?.[1];
  return numbered !== undefined && bySize !== 1 ? Math.min(6, 1 + numbered.split(".").length) : bySize || 4;
}

/** Lines in a typewriter face, with their spaces counted back from where the words stand. */
function codeOf({ lines, bbox, angle }: TextBlock): string {
  if (angle) return lines.map(({ text }) => text).join("\n");
  return lines.map(({ words }) =>
    words.map(({ text, bbox: { x0 }, style: { size } }, i) => {
      const spaces = Math.round((x0 - (i ? words[i - 1].bbox.x1 : bbox.x0)) / (0.56 * size));
      return " ".repeat(Math.max(i ? 1 : 0, Math.min(spaces, 100))) + text;
    }).join("")
  ).join("\n");
}
