// The text that lies under an annotation, or belongs to a marked-content sequence.
import type { Point } from "../base/matrix.ts";
import type { PageCore } from "../document/core/page-core.ts";
import { readPageBlocks } from "../reading/blocks/page-blocks.ts";
import { boxAround, cellOf } from "../reading/letters/boxes.ts";
import { identifiedMark } from "../reading/letters/collect.ts";
import { spell } from "../reading/lines/clusters.ts";
import type { Mark } from "../scene/items.ts";

/** A letter with its accents. */
export interface PageLetter {
  readonly text: string;
  /** Its middle, on the displayed page. */
  readonly middle: Point;
  /** Letters of one word share this. */
  readonly word: number;
  readonly mark: Mark | undefined;
}

/** The letters of the page's own content, in the order in which it shows its words. */
export function lettersOfPage(page: PageCore): PageLetter[] {
  const options = { order: "content", annotations: false, removeHiddenLayers: false } as const;
  const lines = readPageBlocks(page, options, false).blocks.flatMap((paragraph) => paragraph.lines);
  let word = 0;
  return lines.flatMap(({ tokens }) =>
    tokens.flatMap((token, i) => {
      if (!i || tokens[i - 1].spaceAfter) word++;
      return spell(token, true).map(({ text, run, index }) => {
        const { x0, y0, x1, y1 } = boxAround(cellOf(run, index));
        return { text, middle: { x: (x0 + x1) / 2, y: (y0 + y1) / 2 }, word, mark: identifiedMark(run) };
      });
    })
  );
}

export function textOfLetters(letters: readonly PageLetter[]): string {
  return letters.map(({ text, word }, i) => i && word !== letters[i - 1].word ? ` ${text}` : text).join("").trim();
}

/** The text whose letters have their middles in the quadrilaterals, taken one after another. */
export function textUnder(letters: readonly PageLetter[], quads: readonly (readonly Point[])[]): string {
  return textOfLetters([...new Set(quads.flatMap((quad) => letters.filter(({ middle }) => holds(quad, middle))))]);
}

function holds(quad: readonly Point[], { x, y }: Point): boolean {
  let sides = 0;
  for (let i = 0; i < 4; i++) {
    const from = quad[i], to = quad[(i + 1) % 4];
    sides += Math.sign((to.x - from.x) * (y - from.y) - (to.y - from.y) * (x - from.x));
  }
  return Math.abs(sides) >= 3;
}
