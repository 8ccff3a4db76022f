// Which blocks are headings.
import type { Block } from "../blocks/block.ts";
import { CAPTION } from "../blocks/grid/chunks.ts";
import { endsSentence } from "../blocks/paragraphs.ts";
import { textOfLine } from "../lines/line.ts";
import { isBold, isItalic, mainRun, startsSmall } from "../lines/look.ts";
import { tokenCount } from "../lines/spans.ts";
import { areAligned } from "../regions/side-by-side.ts";
import type { OutlineTitles } from "./outline-titles.ts";
import { type Body, faceOf, type HeadingLook, paintOf } from "./styles.ts";

/** How many times the body's size a heading is, if nothing else sets it off; and a title, which may say anything. */
const LARGER = 1.12;
const TITLE = 1.5;
const SMALLEST = 0.9;
const LONGEST = 170;
const MOST_LINES = 4;
const MOST_FELLOWS = 50;
/** In ems: words this far apart are a label and its value. */
const WIDE_GAP = 2.5;
/** In ems: the most step from a label down to its value. */
const LABEL_STEP = 1.6;
const LONGEST_LABEL = 5;

const NUMBERING =
  /^(?:(\d{1,2}(?:\.\d{1,2})*)\.?|[A-Z](\.\d{1,2})+\.?|[IVX]{1,5}\.|[A-Z]\.) (?=\P{Ll})|^[一二三四五六七八九十]{1,2}、/u;

const DATE = /^(?:\d{1,2}\.? )?(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?,? (?:\d{1,2},? )?\d{4}$/i;

export const textOf = ({ lines }: Block): string => lines.map(textOfLine).join(" ");

/** For each block of a page, how it looks if it is a heading. */
export function findHeadings(
  blocks: readonly Block[],
  body: Body,
  outline: OutlineTitles,
): (HeadingLook | undefined)[] {
  const frame = blocks.find(({ lines }) => lines.length > 1)?.lines[0].frame ?? 0;
  const looks = blocks.map((block) => mayBeHeading(block, frame) ? lookOf(block, body, outline) : undefined);
  const sure = looks.map((look, i) => look && isHeading(blocks, looks, i, body, outline) ? look : undefined);
  const numbered = sure.filter((look) => look?.numbering).slice(0, MOST_FELLOWS);
  // A numbered heading with nothing under it looks like an item, but for its fellows.
  const isInSeries = (look: HeadingLook, { lines }: Block) =>
    look.numbering && lines.length === 1 &&
    numbered.some((other) => isSame(look, other) && other!.numbering === look.numbering);
  // The titles of cards stand level with one another.
  const titles = [...sure.keys()].filter((i) => sure[i]).slice(0, MOST_FELLOWS);
  const isInRow = (look: HeadingLook, { lines: [line] }: Block) =>
    titles.filter((i) => isSame(look, sure[i]) && Math.abs(blocks[i].lines[0].v - line.v) < 0.2 * look.size).length > 1;
  return looks.map((look, i) =>
    sure[i] ??
      (look && (isInSeries(look, blocks[i]) || isInRow(look, blocks[i])) && !endsSentence(blocks[i].lines.at(-1)!)
        ? look
        : undefined)
  );
}

const mayBeHeading = ({ kind, lines }: Block, frame: number): boolean =>
  kind === "prose" && lines.length <= MOST_LINES && (lines[0].frame === frame || lines[0].frame === 0) &&
  lines.reduce((sum, { length }) => sum + length, 0) <= 2 * LONGEST;

function lookOf(block: Block, body: Body, outline: OutlineTitles): HeadingLook {
  const { lines, tag } = block, text = textOf(block), [, figures, parts] = NUMBERING.exec(text) ?? [];
  const tagged = tag && /^(?:H[1-6]|Title)$/.test(tag.type) ? Number(tag.type[1]) || 1 : undefined;
  return {
    size: lines.reduce((most, { size }) => Math.max(most, size), 0),
    bold: lines.every(isBold),
    italic: lines.every(isItalic),
    capitals: /\p{Lu}{3}/u.test(text) && !/\p{Ll}|\p{Lo}/u.test(text),
    coloured: paintOf(block) !== body.paint && !lines[0].tokens[0].run.annotation,
    numbering: figures ? figures.split(".").length : parts ? 2 : NUMBERING.test(text) ? 1 : 0,
    stated: tagged ?? (outline.levelOf(text) || undefined),
  };
}

const isSame = (a: HeadingLook, b: HeadingLook | undefined): boolean =>
  !!b && Math.abs(a.size - b.size) < 0.03 * a.size && a.bold === b.bold && a.capitals === b.capitals &&
  a.italic === b.italic && a.coloured === b.coloured;

function isHeading(
  blocks: readonly Block[],
  looks: readonly (HeadingLook | undefined)[],
  at: number,
  body: Body,
  outline: OutlineTitles,
): boolean {
  const block = blocks[at],
    look = looks[at]!,
    { lines, tag, marker } = block,
    text = textOf(block),
    scale = look.size / body.size;
  if (tag && /^(?:H[1-6]?|Title)$/.test(tag.type)) return /[\p{L}\p{N}]/u.test(text);
  if (scale >= TITLE && isChapterNumber(block, blocks[at + 1], body)) return true;
  const letters = text.match(/\p{L}/gu)?.length ?? 0, words = tokenCount(lines);
  if (
    letters < 2 || text.length > LONGEST || scale < SMALLEST || CAPTION.test(text) || tag?.type === "Caption" ||
    tag?.type === "TOCI"
  ) return false;
  const bold = look.bold && !body.bold, { coloured } = look;
  const spaced = look.capitals && lines[0].tokens[0].run.tracking > 0;
  const heavier = !look.bold && !look.italic && faceOf(block) !== body.face &&
    lines.every(({ tokens }) => tokens.every((token) => mainRun(token).item.font.name.endsWith(faceOf(block)))) &&
    (scale > 1.04 || /medium|demi|semi|heavy|black/i.test(faceOf(block)));
  const standsOut = scale >= LARGER || bold || heavier || coloured || look.capitals || look.italic;
  if (outline.levelOf(text) !== undefined && (standsOut || look.numbering) && !marker?.isBullet) return true;
  if (!standsOut || isNoTitle(text, letters, words, scale) || hasWideGap(block, look)) return false;

  const following = blocks.slice(at + 1, at + 4);
  const next = following.find(({ lines, role }) => lines.length && role === "body") ??
      following.find(({ kind }) => kind === "figure"),
    sameAfter = isSame(look, looks[at + 1]),
    sameBefore = isSame(look, looks[at - 1]);
  const isNumbered = look.numbering > 0;
  if (
    marker &&
    (marker.isBullet
      ? marker.text !== "" || !!blocks[at + 1]?.marker || !!blocks[at - 1]?.marker
      : sameAfter && blocks[at + 1].marker?.style === marker.style)
  ) return false;
  // Lines of one look in a row are a list of names, or of contents.
  if (
    !isNumbered && scale < TITLE &&
    (sameAfter && sameBefore || sameAfter && isSame(look, looks[at + 2]) || sameBefore && isSame(look, looks[at - 2]))
  ) return false;
  if (at > 0 && isValueOf(blocks[at - 1], block, [next, blocks[at - 3]])) return false;
  if (at < 3 && isEyebrow(block, look, blocks[at + 1], looks[at + 1]) || !look.bold && DATE.test(text)) return false;
  if (scale >= TITLE) return true;
  // At the foot of a page, only a look that heads something else there tells.
  if (!next) return bold && looks.some((other, i) => i < at - 1 && isSame(look, other));
  if (scale >= LARGER) {
    return bold || isNumbered ||
      lines.length < 3 &&
        (opensProse(block, next, body) && !text.includes(",") ||
          !isSubtitle(block, blocks[at - 1], looks[at - 1], body));
  }
  if (
    lines.length > 2 || endsSentence(lines[lines.length - 1]) && !/[:?：]$/.test(text) && (!isNumbered || words > 8)
  ) return false;
  if (bold) return isNumbered || !sameAfter && !/^[^:]+: \S*\d/.test(text);
  // Without weight or size, a heading must open running text.
  const opens = !sameAfter &&
    (next.kind !== "prose" || next.lines.length > 1 || !!next.marker || next.lines[0].length > 40) && words <= 12;
  return opens &&
    (isNumbered && (look.capitals || look.numbering > 1 && look.italic || coloured) || spaced || heavier ||
      look.capitals && coloured || scale > 1.05 && coloured);
}

/** A large number by itself, right over a title. */
function isChapterNumber(block: Block, below: Block | undefined, body: Body): boolean {
  const [own] = block.lines, title = below?.lines[0];
  return /^(?:\d{1,2}|[IVX]{1,5})\.?$/.test(textOf(block)) && !!title && title.size >= TITLE * body.size &&
    title.v > own.v && title.v - own.v < 3 * own.size && /^\p{Lu}\p{L}/u.test(title.tokens[0].text);
}

/** Sentences, quotations, addresses, figures and entries of contents. */
function isNoTitle(text: string, letters: number, words: number, scale: number): boolean {
  if (
    /^[“"„«‘].*[”"“»’]$|[,;。]$|@|:\/\/|^www\.|(?:\. ?){5}|…{3}/u.test(text) ||
    2 * letters < (text.match(/\d/g)?.length ?? 0)
  ) {
    return true;
  }
  if (words > (scale < TITLE ? 8 : 14) && text.endsWith(":")) return true;
  if (/\p{Sc} ?\d|\d ?\p{Sc}/u.test(text) && words <= 4) return true;
  return /^[\p{Ll}(]/u.test(text) && (scale < TITLE || text.endsWith(".")) &&
      !/^\p{Ll}\p{Lu}|^\(?[a-z]{1,4}[.)] /u.test(text) || /[^.]\.$/.test(text) && words > (scale < TITLE ? 8 : 14);
}

const hasWideGap = ({ lines }: Block, { numbering }: HeadingLook): boolean =>
  lines.some(({ tokens, size }) =>
    tokens.some((token, i) =>
      i > (numbering ? 1 : 0) && Math.max(token.u0 - tokens[i - 1].u1, tokens[i - 1].u0 - token.u1) > WIDE_GAP * size
    )
  );

/** A form or a summary sets a value right under its slighter label, and the other labels away from both. */
function isValueOf(label: Block, { lines: [value] }: Block, others: readonly (Block | undefined)[]): boolean {
  const labelIn = (block: Block | undefined) =>
    block?.kind === "prose" && block.lines.length === 1 && block.lines[0].tokens.length <= LONGEST_LABEL &&
      !isBold(block.lines[0])
      ? block.lines[0]
      : undefined;
  const line = labelIn(label), step = line ? value.v - line.v : 0;
  if (!line || step <= 0 || step > LABEL_STEP * value.size || !areAligned(line, value)) return false;
  return others.map(labelIn).some((other) =>
    other?.size === line.size && (other.v < value.v || other.v - value.v > step)
  );
}

/** A small line right over a page's title, which names its series or section. */
function isEyebrow(
  { lines }: Block,
  own: HeadingLook,
  below: Block | undefined,
  look: HeadingLook | undefined,
): boolean {
  if (!below || !look || look.size < 1.3 * own.size || /\d$|[IVX]$/.test(lines[0].tokens.at(-1)!.text)) return false;
  const step = below.lines[0].v - lines[lines.length - 1].v;
  return step > 0 && step < 2.2 * look.size;
}

/** Whether running text starts right under a block, flush with it. */
function opensProse({ lines }: Block, next: Block, body: Body): boolean {
  const last = lines[lines.length - 1], [first] = next.lines;
  return next.kind === "prose" && next.lines.length > 1 && first.size <= 1.03 * body.size &&
    Math.abs(first.u0 - last.u0) < first.size && next.lines.slice(1).some(startsSmall);
}

/** A plain line right under a title: its authors, its date or a second title. */
function isSubtitle(
  { lines: [line] }: Block,
  above: Block | undefined,
  look: HeadingLook | undefined,
  body: Body,
): boolean {
  if (!above || !look || look.size < line.size || look.size < LARGER * body.size) return false;
  const step = line.v - above.lines[above.lines.length - 1].v;
  return step > 0 && step < 2.2 * look.size && (look.bold || look.size > 1.3 * line.size) &&
    line.size < 1.35 * body.size;
}
