// Says what each block of a page is in the document.
import type { Block } from "../blocks/block.ts";
import { CAPTION } from "../blocks/grid/chunks.ts";
import { boxOfLines } from "../lines/line.ts";
import { mainRun, startsSmall } from "../lines/look.ts";
import { isCode } from "./code.ts";
import { textOf } from "./headings.ts";
import { isItem, type ListDepths } from "./lists.ts";
import type { Passage, Sheet } from "./passage.ts";
import type { Body, HeadingLevels, HeadingLook } from "./styles.ts";

/** The share of a page's height at its top and at its bottom in which a short line may be furniture. */
const MARGIN = 0.1;
/** In ems: how far from its figure a caption stands at most, and the step between the lines of a title. */
const CAPTION_REACH = 3;
const TITLE_STEP = 1.75;
const MOST_TITLE_STEP = 2.2;

export interface Reading {
  readonly body: Body;
  readonly headings: readonly (HeadingLook | undefined)[];
  readonly levels: HeadingLevels;
  readonly lists: ListDepths;
}

export function passagesOf(
  blocks: readonly Block[],
  sheet: Sheet,
  { body, headings, levels, lists }: Reading,
): Passage[] {
  const passages: Passage[] = [];
  blocks.forEach((block, i) => {
    const last = passages.at(-1), look = headings[i], part = { sheet, block };
    const add = (kind: Passage["kind"], rank: number = 0) => void passages.push({ kind, parts: [part], rank });
    if (block.role !== "body") return add("furniture");
    if (block.kind !== "prose") return add(block.kind);
    if (!look && !isCode(block, body) && isItem(blocks, i, last?.kind === "item")) {
      return add("item", lists.depthOf(block));
    }
    const inMargin = isInMargin(block, sheet, body);
    // What starts a column may be the rest of an item.
    if (!inMargin && (look || i > 0 && blocks[i - 1].flow === block.flow && last?.kind !== "furniture")) {
      lists.pass(block);
    }
    if (look && last?.kind === "heading" && isNextLine(blocks[i - 1], block, headings[i - 1]!, look)) {
      last.parts.push(part);
    } else if (look) add("heading", levels.levelOf(look));
    else if (isCode(block, body)) add("code");
    else if (
      block.tag?.type === "Caption" ||
      CAPTION.test(textOf({ ...block, lines: block.lines.slice(0, 1) })) && !isSentence(block, body)
    ) add("caption");
    else passages.push({ kind: "paragraph", parts: [part], rank: 0, inMargin });
  });
  return withCaptions(passages, body);
}

/** "Table 2 shows that …" */
const isSentence = ({ lines: [{ tokens, size }] }: Block, body: Body): boolean =>
  size >= 0.98 * body.size && /^\p{Ll}/u.test(tokens[2]?.text ?? "") && !/[.:]$/.test(tokens[1].text);

function isInMargin({ lines }: Block, { height }: Sheet, body: Body): boolean {
  const [{ v, size, length, frame, tokens }] = lines;
  if (lines.length > 2 || frame === 0 && v > MARGIN * height && v < (1 - MARGIN) * height) return false;
  if (lines.length > 1 && size >= 0.95 * body.size) return false;
  return size < 0.95 * body.size || length < 30 ||
    tokens.some(({ u0 }, i) => i > 0 && u0 - tokens[i - 1].u1 > 3 * size);
}

function isNextLine(above: Block, { lines: [line], tag }: Block, before: HeadingLook, look: HeadingLook): boolean {
  const last = above.lines[above.lines.length - 1], step = line.v - last.v;
  if (
    look.numbering || Math.abs(look.size - before.size) > 0.03 * look.size || look.bold !== before.bold ||
    look.stated !== before.stated
  ) return false;
  return step > 0 && step < (startsSmall(line) ? MOST_TITLE_STEP : TITLE_STEP) * look.size && line.u0 < last.u1 &&
    line.u1 > last.u0 &&
    (!tag || !/^H/.test(tag.type) || step < 1.3 * look.size);
}

/** Gives each figure the caption that comes next to it. */
function withCaptions(passages: Passage[], body: Body): Passage[] {
  const taken = new Set<Passage>();
  passages.forEach((figure, i) => {
    if (figure.kind !== "figure") return;
    const box = figure.parts[0].block.bbox!;
    const caption = [passages[i + 1], passages[i - 1]].find((other, side) => {
      if (!other || taken.has(other) || other.kind !== "caption" && (side || other.kind !== "paragraph")) return false;
      const { block } = other.parts[0], own = boxOfLines(block.lines), [{ size, tokens }] = block.lines;
      if (other.kind === "caption") {
        return !/^tab/i.test(tokens[0].text) && own.intersects(box.expand(CAPTION_REACH * size));
      }
      const isSetOff = size < 0.95 * body.size || mainRun(tokens[0]).item.font.style.italic;
      return isSetOff && block.lines.length <= 2 && own.y0 > box.y1 - size && own.y0 < box.y1 + 1.5 * size &&
        own.x0 > box.x0 - size && own.x1 < box.x1 + size;
    });
    if (!caption) return;
    taken.add(caption);
    figure.caption = caption.parts[0];
  });
  return passages.filter((passage) => !taken.has(passage));
}
