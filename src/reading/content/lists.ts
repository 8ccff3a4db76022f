// How deep each item of a list lies: by its tags, else by its indent and the style of its marker.
import type { Block } from "../blocks/block.ts";
import { startOf } from "../lines/spans.ts";

/** In ems: a deeper item starts this much further in. Numbers that are flush right differ by up to the next. */
const INDENT = 0.6;
const NUMBER_SLACK = 1.2;
/** An item that starts this far from the last is in another column. */
const OTHER_COLUMN = 9;
const MOST_DEPTH = 8;
const MOST_BETWEEN = 12;

interface Level {
  start: number;
  readonly style: string;
}

/** A lone dash, letter or number may as well start a sentence, or be the key to a note. */
export function isItem(blocks: readonly Block[], at: number, afterItem: boolean): boolean {
  const { marker, tag, lines } = blocks[at];
  if (!marker) return tag?.type === "LI";
  if (!marker.doubtful || tag?.type === "LI" || /^\(?1[.)]$/.test(marker.style)) return true;
  if (/^1\.1/.test(marker.style) && /^[\p{Lu}"“]/u.test(lines[0].tokens[1]?.text ?? "") && lines[0].length > 20) {
    return true;
  }
  const hangs = lines.length > 1 && startOf(lines[1]) - startOf(lines[0]) > INDENT * lines[0].size;
  const isAlike = (block: Block | undefined) => block?.marker?.style === marker.style;
  // The items of a list within the list may stand between this one and the next.
  const next = blocks.slice(at + 1, at + MOST_BETWEEN).find((block) => !block.marker || isAlike(block));
  return hangs || afterItem || isAlike(next) || [-2, -1, 2].some((step) => isAlike(blocks[at + step]));
}

export class ListDepths {
  #levels: Level[] = [];
  /** The list that was last within the innermost one, and may go on in the next column. */
  #inner: Level | undefined;

  /** Anything but an item ends the lists that it is not indented in. */
  pass({ lines: [line] }: Block): void {
    if (line) {
      this.#levels = this.#levels.filter(({ start }) =>
        start < startOf(line) - INDENT * line.size && start > startOf(line) - OTHER_COLUMN * line.size
      );
    }
  }

  depthOf({ lines: [line], marker, tag }: Block): number {
    const levels = this.#levels,
      start = startOf(line) - (marker?.offset ?? 0),
      { size } = line,
      style = marker?.style ?? "";
    const last = levels.at(-1), alike = levels.findLastIndex((level) => level.style === style);
    let depth: number;
    if (last && (start > last.start + OTHER_COLUMN * size || start < levels[0].start - OTHER_COLUMN * size)) {
      const inner = alike < 0 && this.#inner?.style === style ? this.#inner : undefined;
      depth = inner ? levels.length : Math.max(alike, 0);
      const shift = start - (inner ?? levels[depth]).start;
      for (const level of levels) level.start += shift;
    } else {
      const isAt = (level: Level) =>
        Math.abs(level.start - start) < (level.style === style && !marker?.isBullet ? NUMBER_SLACK : INDENT) * size;
      const same = levels.findLastIndex((level) => level.style === style && isAt(level));
      // At one indent, another style of number starts a list within the list.
      depth = same >= 0
        ? same
        : levels.filter((level) => level.start < start - INDENT * size || isAt(level) && isOuter(level.style, style))
          .length;
    }
    depth = Math.min(depth, MOST_DEPTH);
    if (depth !== levels.length - 1) this.#inner = levels.at(depth + 1);
    this.#levels = [...levels.slice(0, depth), { start, style }];
    return tag?.type === "LI" && tag.listDepth > 1 ? Math.min(tag.listDepth - 1, MOST_DEPTH) : depth;
  }
}

const isOuter = (style: string, other: string): boolean =>
  /1/.test(style) && (/^1\.1/.test(other) ? other.length > style.length : /^\(?[a1]\)|^a\./.test(other));
