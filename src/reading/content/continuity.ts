// What goes on over a column, a figure or a page. Whatever interrupts a passage is held, and follows it.
import type { Block } from "../blocks/block.ts";
import { endsSentence } from "../blocks/paragraphs.ts";
import { textOfLine } from "../lines/line.ts";
import { isBold, startsSmall } from "../lines/look.ts";
import { startOf } from "../lines/spans.ts";
import type { Part, Passage } from "./passage.ts";
import { tableGoesOn } from "./table-parts.ts";

/** These bound what waits in memory. A longer table is given in pieces, each with the head that its page repeats. */
const MOST_HELD = 200;
const MOST_PARTS = 12;
const MOST_TABLE_PAGES = 60;
/** In characters: a line of running text is at least this long. */
const PROSE_LINE = 25;
/** In ems: a first line's indent, and the most room that a wrapped line leaves. */
const INDENT = 0.7;
const FULL = 6;
/** Text that goes on overleaf reaches this far down its page. */
const FOOT = 0.7;

export class Continuity {
  #open: Passage | undefined;
  #held: Passage[] = [];

  /** Takes a page's passages, and gives those that are complete. */
  add(passages: readonly Passage[]): Passage[] {
    const done: Passage[] = [];
    for (const passage of passages) {
      const open = this.#open, table = this.#held.findLast((held) => !isAside(held));
      if (open && goesOn(open, passage, this.#held) || table && goesOn(table, passage, [])) {
        (table?.kind === passage.kind && passage.kind === "table" ? table : open!).parts.push(...passage.parts);
      } else if (open && this.#held.length < MOST_HELD && (isAside(passage) || interrupts(passage, open))) {
        this.#held.push(passage);
      } else {
        for (const each of this.end()) done.push(each);
        this.#open = passage;
      }
    }
    return done;
  }

  end(): Passage[] {
    const rest = this.#open ? [this.#open, ...this.#held] : [];
    this.#open = undefined;
    this.#held = [];
    return rest;
  }
}

const isAside = ({ kind, inMargin }: Passage): boolean =>
  !!inMargin || kind === "furniture" || kind === "watermark" || kind === "footnote";
const isProse = ({ kind }: Passage): boolean => kind === "paragraph" || kind === "item";
const lastOf = ({ parts }: Passage): Part => parts[parts.length - 1];

const isFull = ({ room, lines }: Block): boolean => room < FULL * lines[0].size;

function isUnfinished(block: Block): boolean {
  const { lines } = block, last = lines[lines.length - 1];
  return !endsSentence(last) && isFull(block) &&
    (last.length >= PROSE_LINE || lines.length > 2 && lines.slice(1).some(startsSmall));
}

/** Figures, tables and pull quotes are set wherever there is room, even in the middle of a sentence. */
function interrupts(passage: Passage, open: Passage): boolean {
  const { block } = lastOf(open);
  if (open.kind === "table") {
    return passage.kind === "caption" && /continued|cont\./i.test(passage.parts[0].block.lines.map(textOfLine).join());
  }
  if (!isProse(open) || open.inMargin || !isFull(block)) return false;
  if (passage.kind === "figure" || passage.kind === "caption") return true;
  const [line] = passage.parts[0].block.lines, { size } = block.lines[0];
  return isUnfinished(block) &&
    (passage.kind === "table" ||
      passage.kind === "paragraph" && block.lines.length > 1 && Math.abs(line.size - size) > 0.08 * size);
}

function goesOn(open: Passage, next: Passage, between: readonly Passage[]): boolean {
  const before = lastOf(open), [after] = next.parts, turned = after.sheet.number !== before.sheet.number;
  if (
    open.parts.length >= (open.kind === "table" ? MOST_TABLE_PAGES : open.kind === "code" ? MOST_HELD : MOST_PARTS) ||
    turned && (after.sheet.number < before.sheet.number || after.sheet.number > before.sheet.number + 2)
  ) return false;
  if (open.kind === "table") {
    return next.kind === "table" && after.sheet.number === before.sheet.number + 1 && tableGoesOn(open, after);
  }
  if (open.kind === "code") {
    return next.kind === "code" &&
      (turned || after.block.lines[0].v - before.block.lines.at(-1)!.v < 4 * after.block.lines[0].size);
  }
  if (!isProse(open) || open.inMargin || next.kind !== "paragraph" && !(next.kind === "item" && !after.block.marker)) {
    return false;
  }
  const { lines, element, room } = before.block,
    last = lines[lines.length - 1],
    [line, second] = after.block.lines,
    { size } = line;
  if (Math.abs(last.size - size) > 0.05 * size || last.frame !== line.frame) return false;
  const moved = turned || line.v < last.v || between.some((passage) => !isAside(passage));
  if (!moved) return false;
  if (element && after.block.element?.block === element.block && (element.type === "P" || element.type === "LI")) {
    return true;
  }
  if (next.kind === "item" || isBold(last) !== isBold(line) && !startsSmall(line)) return false;
  if (startsSmall(line) && !endsSentence(last)) return lines.length > 1 || last.length >= PROSE_LINE;
  if (next.inMargin && !endsSentence(line) || between.some(({ kind }) => kind === "table") && !turned) return false;
  const indent = (a: typeof line, b: typeof line | undefined) => b ? startOf(a) - startOf(b) > INDENT * size : false;
  if (indent(line, second) || element && after.block.element && /^(?:P|LI)$/.test(element.type)) return false;
  const reachesFoot = last.frame !== 0 || last.v > FOOT * before.sheet.height ||
    between.some(({ kind }) => kind === "footnote");
  if (turned ? !reachesFoot : lines.length < 2 || line.v > last.v) return false;
  if (isUnfinished(before.block)) return line.length >= PROSE_LINE || endsSentence(line);
  // A sentence has ended. The paragraph has not if its last line had no room for another word, and the next is not indented.
  const [{ u0, u1 }] = line.tokens, first = open.parts[0].block.lines, isIndented = indent(first[0], first[1]);
  if (
    open.kind !== "paragraph" || lines.length < 2 || last.length < PROSE_LINE || !reachesFoot ||
    line.length < PROSE_LINE
  ) return false;
  return room < (isIndented && second ? size : 0) + u1 - u0 && (!!second || !isIndented);
}
