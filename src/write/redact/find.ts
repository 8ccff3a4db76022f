// Searches text in the order in which it is drawn. This finds what the reader leaves out: text that is in a hidden
// layer, off the page, of no size or under a replacement text, and text in forms that no page draws.
import { groupsOf } from "../../base/lists.ts";
import { lengthOf, type Matrix, type Point } from "../../base/matrix.ts";
import type { Mark, SceneItem, TextItem } from "../../scene/items.ts";
import { glyphMatrix } from "../../scene/text.ts";
import { chainOf } from "../content/drawing.ts";
import { needsShaping } from "../text/line.ts";
import { type Matcher, OPEN_GAP, textOfMatch } from "./matcher.ts";
import { cellsOf, lineEndAfter } from "./reader.ts";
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
/** Single letters that start within this many heights of each other may be one word, spread out or set downward. */
const WIDEST_PITCH = 2.5;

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
  /** Whether any letters of a line may be one word however far apart, as they are in a comb field. */
  readonly spreadOut: boolean;
}

/** `hasDoubts` says that a doubtful match was left. */
export function findHits(items: readonly SceneItem[], search: Search): Hits & { readonly hasDoubts: boolean } {
  const { matcher, toPage, actualTextOf } = search, glyphs = new Set<string>(), zones = [...search.zones];
  const runs = matcher.queries.length ? allItems(items).filter((item) => item.kind === "text") : [];
  const letters = runs.flatMap((item) => cellsOf(item, toPage).map((cell, index): Letter => ({ item, index, cell })));
  const own = letters.map((letter) => ({
    text: letter.item.font.unicode(letter.item.glyphs[letter.index]),
    letters: [letter],
  }));
  const replaced = withActualText(own, actualTextOf);
  const bySize = sizeClasses(replaced ?? own);
  const readings = [own, ...replaced ? [replaced] : [], ...bySize]
    .flatMap((given) => {
      const pieces = withGaps(given, search.spreadOut), textsOnly = bySize.includes(given);
      const ways = pieces.some(({ text }) => needsShaping(text)) ? [pieces, pieces.toReversed()] : [pieces];
      return ways.map((pieces) => ({ pieces, textsOnly }));
    });
  const taken = new Set<Letter>(), doubts: Letter[][] = [];
  const isInZone = ({ cell }: Letter) => zones.some((zone) => zone.holds(middleOf(cell)));
  for (const { pieces, textsOnly } of readings) {
    // A replacement text may stand for far more than the match, so a closer reading of the same place wins.
    const matches = matcher.matches(pieces.map(({ text }) => text)).filter(({ from, to, byPattern, doubtful }) =>
      !(textsOnly && (byPattern || doubtful)) &&
      !pieces.slice(from, to).some(({ letters }) => letters.length > 1 && letters.some((letter) => taken.has(letter)))
    );
    for (const { from, to, doubtful } of matches) {
      const match = pieces.slice(from, to), found = match.flatMap(({ letters }) => letters);
      if (doubtful) {
        doubts.push(found);
        continue;
      }
      const text = textOfMatch(match.map(({ text }) => text));
      for (const letter of found) taken.add(letter);
      const unknown = found.filter((letter) => !isInZone(letter));
      for (const line of groupsOf(unknown, (letter, group) => follows(group.at(-1)!, letter))) {
        const [first, last] = [line[0].cell, line.at(-1)!.cell];
        const zone = Zone.ofQuad([first[0], last[1], last[2], first[3]], text, true);
        if (zone.matrix.invertible) zones.push(zone);
      }
    }
  }
  for (const { item, index } of taken) glyphs.add(glyphKey(item, index));
  return { glyphs, zones, hasDoubts: doubts.some((letters) => !letters.some(isInZone)) };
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

/** The text of each size on its own, so that no footnote or raised mark stands inside a phrase. None if all is alike. */
function sizeClasses(pieces: readonly Piece[]): Piece[][] {
  const classes = new Map<number, Piece[]>();
  for (const piece of pieces) {
    const [topLeft, , , start] = piece.letters[0].cell, height = Math.round(distance(topLeft, start));
    classes.get(height)?.push(piece) ?? classes.set(height, [piece]);
  }
  return classes.size > 1 ? [...classes.values()] : [];
}

/** Puts a piece wherever two letters are apart and no space says so. */
function withGaps(pieces: readonly Piece[], spreadOut: boolean): Piece[] {
  const isSpaced = (i: number) =>
    !pieces[i - 1] || !pieces[i] || /\s$/.test(pieces[i - 1].text) || /^\s/.test(pieces[i].text);
  const startsWord = (i: number) => isSpaced(i) || !follows(pieces[i - 1].letters.at(-1)!, pieces[i].letters[0]);
  return pieces.flatMap((piece, i) => {
    if (isSpaced(i) || !startsWord(i)) return piece;
    const before = pieces[i - 1], last = before.letters.at(-1)!, [next] = piece.letters;
    const isSpread = startsWord(i - 1) && startsWord(i + 1) && isNear(last, next);
    const text = isSpread ? OPEN_GAP : !sharesLine(last, next) ? lineEndAfter(before.text) : spreadOut ? OPEN_GAP : " ";
    return [{ text, letters: [] }, piece];
  });
}

const distance = (a: Point, b: Point): number => lengthOf(a.x - b.x, a.y - b.y);

/** Whether a letter starts in the one before it, or just after. */
function follows({ cell: [topLeft, , end, start] }: Letter, { cell: [, , , next] }: Letter): boolean {
  const slack = distance(start, next) + distance(next, end) - distance(start, end);
  return slack <= 2 * WORD_GAP * distance(topLeft, start);
}

function isNear({ cell: [topLeft, , , start] }: Letter, { cell: [, , , next] }: Letter): boolean {
  return distance(start, next) <= WIDEST_PITCH * distance(topLeft, start);
}

/** Whether the second letter starts less than half a height above or below the first. */
function sharesLine({ cell: [topLeft, , , start] }: Letter, { cell: [, , , next] }: Letter): boolean {
  const up = { x: topLeft.x - start.x, y: topLeft.y - start.y };
  return Math.abs((next.x - start.x) * up.x + (next.y - start.y) * up.y) < (up.x ** 2 + up.y ** 2) / 2;
}
