// Searches text in the order in which it is drawn. This finds what the reader leaves out: text that is in a hidden
// layer, off the page, of no size or under a replacement text, and text in forms that no page draws.
import { groupsOf } from "../../base/lists.ts";
import { lengthOf, type Matrix, type Point } from "../../base/matrix.ts";
import type { Mark, SceneItem, TextItem } from "../../scene/items.ts";
import { glyphMatrix } from "../../scene/text.ts";
import { chainOf } from "../content/drawing.ts";
import { needsShaping } from "../text/line.ts";
import type { Matcher } from "./matcher.ts";
import { cellsOf } from "./reader.ts";
import { middleOf, Zone } from "./zone.ts";

/** What is to go from one page or form. */
export interface Hits {
  /** Glyphs that matched, by `glyphKey`. */
  readonly glyphs: ReadonlySet<string>;
  readonly zones: readonly Zone[];
}

/** The replacement text that a marked-content sequence or its structure element has, and which of them has it. */
export type ActualTextOf = (mark: Mark) => readonly [owner: object, text: string] | undefined;

interface Letter {
  readonly item: TextItem;
  readonly index: number;
  readonly cell: readonly Point[];
}

/** Text with the glyphs that show it; none for a gap. */
interface Piece {
  readonly text: string;
  readonly letters: Letter[];
}

/** A greater distance between two glyphs parts words, as a share of their height. */
const WORD_GAP = 0.15;
const GAP: Piece = { text: " ", letters: [] };

/** Tells a glyph from all others, in any run of the same content. */
export function glyphKey(item: TextItem, index: number): string {
  const { e, f } = glyphMatrix(item, index).multiply(item.state.ctm);
  return `${item.glyphs[index].code} ${e} ${f}`;
}

/** Every item, inside forms too. */
export const allItems = (items: readonly SceneItem[]): SceneItem[] =>
  items.flatMap((item) => item.kind === "form" ? [item, ...allItems(item.items)] : item);

export interface Search {
  readonly matcher: Matcher;
  readonly toPage: Matrix;
  /** The zones that are known already. */
  readonly zones: readonly Zone[];
  readonly actualTextOf: ActualTextOf;
  /** Whether letters far apart may be one word, as they are in a comb field. */
  readonly spreadOut: boolean;
}

export function findHits(items: readonly SceneItem[], search: Search): Hits {
  const { matcher, toPage, actualTextOf } = search, glyphs = new Set<string>(), zones = [...search.zones];
  const runs = matcher.queries.length ? allItems(items).filter((item) => item.kind === "text") : [];
  const letters = runs.flatMap((item) => cellsOf(item, toPage).map((cell, index): Letter => ({ item, index, cell })));
  const own = letters.map((letter) => ({
    text: letter.item.font.unicode(letter.item.glyphs[letter.index]),
    letters: [letter],
  }));
  const replaced = withActualText(own, actualTextOf);
  const readings = [own, ...replaced ? [replaced] : []]
    .flatMap((pieces) => search.spreadOut ? [withGaps(pieces), pieces] : [withGaps(pieces)])
    .flatMap((pieces) => pieces.some(({ text }) => needsShaping(text)) ? [pieces, pieces.toReversed()] : [pieces]);
  const taken = new Set<Letter>();
  for (const pieces of readings) {
    // A replacement text may stand for far more than the match, so a closer reading of the same place wins.
    const matches = matcher.spans(pieces.map(({ text }) => text)).map(([from, to]) => pieces.slice(from, to))
      .filter((match) =>
        !match.some(({ letters }) => letters.length > 1 && letters.some((letter) => taken.has(letter)))
      );
    for (const match of matches) {
      const found = match.flatMap(({ letters }) => letters), text = match.map(({ text }) => text).join("");
      for (const letter of found) taken.add(letter);
      const unknown = found.filter(({ cell }) => !zones.some((zone) => zone.holds(middleOf(cell))));
      for (const line of groupsOf(unknown, (letter, group) => follows(group.at(-1)!, letter))) {
        const [first, last] = [line[0].cell, line.at(-1)!.cell];
        const zone = Zone.ofQuad([first[0], last[1], last[2], first[3]], text, true);
        if (zone.matrix.invertible) zones.push(zone);
      }
    }
  }
  for (const { item, index } of taken) glyphs.add(glyphKey(item, index));
  return { glyphs, zones };
}

/** Undefined if there is no replacement text. */
function withActualText(pieces: readonly Piece[], actualTextOf: ActualTextOf): Piece[] | undefined {
  const known = new Map<Mark | undefined, ReturnType<ActualTextOf>>(), replaced: Piece[] = [];
  let last: object | undefined;
  for (const piece of pieces) {
    const { mark } = piece.letters[0].item;
    if (!known.has(mark)) known.set(mark, chainOf(mark).map(actualTextOf).find(Boolean));
    const [owner, text = ""] = known.get(mark) ?? [];
    if (owner && owner === last) replaced.at(-1)!.letters.push(piece.letters[0]);
    else replaced.push(owner ? { text, letters: [...piece.letters] } : piece);
    last = owner;
  }
  return [...known.values()].some(Boolean) ? replaced : undefined;
}

function withGaps(pieces: readonly Piece[]): Piece[] {
  return pieces.flatMap((piece, i) => {
    const before = pieces[i - 1], spaced = !before || /\s$/.test(before.text) || /^\s/.test(piece.text);
    return spaced || follows(before.letters.at(-1)!, piece.letters[0]) ? piece : [GAP, piece];
  });
}

/** Whether a letter starts in the one before it, or just after. */
function follows({ cell: [topLeft, , end, start] }: Letter, { cell: [, , , next] }: Letter): boolean {
  const distance = (a: Point, b: Point) => lengthOf(a.x - b.x, a.y - b.y);
  const slack = distance(start, next) + distance(next, end) - distance(start, end);
  return slack <= 2 * WORD_GAP * distance(topLeft, start);
}
