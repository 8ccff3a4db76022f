// The document's styles: its body text, and the ranks of its headings. They are learned over the pages read so far
// and those read ahead, and a style keeps the level that it was first given.
import { Tally } from "../../base/lists.ts";
import type { Block } from "../blocks/block.ts";
import { endsSentence } from "../blocks/paragraphs.ts";
import type { Run } from "../letters/glyph-run.ts";
import { colourOf, isBold, isMonospace, mainRun } from "../lines/look.ts";

/** The text that headings stand out from. */
export interface Body {
  readonly size: number;
  readonly bold: boolean;
  readonly monospace: boolean;
  readonly paint: number;
  readonly face: string;
}

/** How a heading is set, and the level that a tag or a bookmark states for it. */
export interface HeadingLook {
  readonly size: number;
  readonly bold: boolean;
  readonly italic: boolean;
  readonly capitals: boolean;
  /** Whether its colour is not the body's. */
  readonly coloured: boolean;
  /** 2 for "3.1"; 0 for a heading without a number. */
  readonly numbering: number;
  readonly stated: number | undefined;
}

interface Rank {
  readonly look: HeadingLook;
  level: number | undefined;
}

/** A character of running text counts as this many of tables, labels and titles. */
const PROSE_WEIGHT = 6;
const DEEPEST = 6;
const MOST_RANKS = 100;

const runOf = ({ lines: [{ tokens }] }: Block): Run => mainRun(tokens[tokens.length >> 1]);
export const paintOf = ({ lines: [{ tokens }] }: Block): number => colourOf(tokens[tokens.length >> 1]);
export const faceOf = (block: Block): string => runOf(block).item.font.name.replace(/^[A-Z]{6}\+/, "");

export class BodyStyle {
  readonly #sizes = new Tally<number>();
  readonly #bold = new Tally<boolean>();
  readonly #monospace = new Tally<boolean>();
  readonly #faces = new Tally<string>();
  readonly #paints = new Tally<number>();

  learn(blocks: readonly Block[]): void {
    for (const block of blocks) {
      const { kind, lines } = block;
      if (!lines.length || kind === "watermark" || kind === "figure" || kind === "footnote") continue;
      const isProse = kind === "prose" &&
        (lines.length > 3 || !!block.marker?.isBullet || lines[0].length > 30 && endsSentence(lines[lines.length - 1]));
      const line = lines[lines.length >> 1],
        weight = lines.reduce((sum, { length }) => sum + length, 0) * (isProse ? PROSE_WEIGHT : 1);
      this.#sizes.add(Math.round(line.size * 4) / 4, weight);
      this.#bold.add(isBold(line), weight);
      // Code may outweigh the words around it, and does not end in a full stop.
      const typed = isMonospace(line), mayBeCode = typed && !lines[lines.length - 1].tokens.at(-1)!.text.endsWith(".");
      this.#monospace.add(typed, mayBeCode ? weight / PROSE_WEIGHT : weight);
      this.#faces.add(faceOf(block), weight);
      this.#paints.add(paintOf(block), weight);
    }
  }

  /** A page in larger type than the rest, such as a preface, has a body of its own. */
  of(blocks: readonly Block[]): Body {
    const own = blocks.flatMap(({ kind, lines }) =>
      kind === "prose" && lines.length > 3 && lines[0].length > 25 ? lines : []
    );
    const ownSize = own.map(({ size }) => size).sort((a, b) => b - a)[own.length >> 2] ?? 0;
    return {
      size: Math.max(this.#sizes.most() ?? 0, ownSize),
      bold: this.#bold.most(),
      monospace: this.#monospace.most(),
      paint: this.#paints.most(),
      face: this.#faces.most(),
    };
  }
}

const isAlike = (a: HeadingLook, b: HeadingLook): boolean =>
  Math.abs(a.size - b.size) < 0.03 * a.size && a.bold === b.bold && a.italic === b.italic &&
  a.coloured === b.coloured &&
  (a.capitals === b.capitals || !!a.numbering && !!b.numbering) &&
  Math.max(a.numbering, 1) === Math.max(b.numbering, 1);

/** Size counts most; the rest only orders headings of one size. */
const weightOf = ({ size, bold, italic, capitals, coloured, numbering }: HeadingLook): number =>
  size *
  (1 + (bold ? 0.02 : 0) + (capitals ? 0.025 : 0) + (coloured ? 0.01 : 0) - (italic ? 0.005 : 0) -
    0.03 * Math.max(numbering - 1, 0));

export class HeadingLevels {
  readonly #ranks: Rank[] = [];
  /** 1 if a title that the file does not call a heading stands above those that it does. */
  #shift: number | undefined;

  learn(look: HeadingLook): void {
    if (!this.#find(look) && this.#ranks.length < MOST_RANKS) this.#ranks.push({ look, level: undefined });
  }

  levelOf(look: HeadingLook): number {
    this.learn(look);
    if (this.#ranks.some(({ level }) => !level)) this.#settle();
    return this.#find(look)?.level ?? DEEPEST;
  }

  #find(look: HeadingLook): Rank | undefined {
    const alike = this.#ranks.filter((rank) => isAlike(rank.look, look));
    return look.stated
      ? alike.find((rank) => rank.look.stated === look.stated)
      : alike.find((rank) => rank.look.stated) ?? alike[0];
  }

  #settle(): void {
    const ranks = this.#ranks.sort((a, b) => weightOf(b.look) - weightOf(a.look));
    const stated = ranks.filter(({ look }) => look.stated), [top] = ranks;
    if (stated.length) {
      this.#shift ??= !top.look.stated && stated[0].look.stated === 1 && !isAlike(top.look, stated[0].look) ? 1 : 0;
    }
    for (const rank of stated) rank.level ??= Math.min(rank.look.stated! + this.#shift!, DEEPEST);
    ranks.forEach((rank, i) => {
      // A style that comes late, between two that have their levels, joins the lower.
      const below = ranks.slice(i + 1).find(({ level }) => level)?.level ?? DEEPEST;
      rank.level ??= Math.min((ranks[i - 1]?.level ?? 0) + 1, Math.max(below, ranks[i - 1]?.level ?? 1), DEEPEST);
    });
  }
}
