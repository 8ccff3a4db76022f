// Finds the matches that run over the break of a page or column. Footnotes, captions, furniture and a table's repeated
// head may stand in between, so each passage before a break is tried with each one after it.
import { groupsOf } from "../../base/lists.ts";
import { type Matcher, textOfMatch } from "./matcher.ts";
import { type Passage, piecesOf, type ReadPiece, zoneOf } from "./reader.ts";
import type { Zone } from "./zone.ts";

/** How many paragraphs or rows of a table may stand between the two parts of a match. */
const MOST_BETWEEN = 12;
/** Bounds the work for a table with many columns. */
const MOST_PASSAGES = 48;
/** The least number of letters that are searched on each side of a break. */
const LEAST_REACH = 100;
/** Sizes that differ by less than this share are the same. */
const SIZE_TOLERANCE = 0.05;

export interface BrokenMatch {
  /** For each of its lines. */
  readonly places: readonly (readonly [page: number, zone: Zone])[];
  /** Whether a pattern matched parts that need not belong together. */
  readonly doubtful: boolean;
}

/** A passage with the text that leads up to its end. */
interface Ending {
  readonly passage: Passage;
  /** Counts the paragraphs and rows of the document. */
  readonly place: number;
  readonly pieces: readonly ReadPiece[];
}

/** Takes the pages in order. */
export class BreakSearch {
  readonly #matcher: Matcher;
  readonly #reach: number;
  #endings: Ending[] = [];

  constructor(matcher: Matcher) {
    this.#matcher = matcher;
    this.#reach = matcher.queries.reduce((most, query) => Math.max(most, 2 * String(query).length), LEAST_REACH);
  }

  /** The matches that end on the page which has these passages. */
  next(passages: readonly Passage[]): BrokenMatch[] {
    const own = passages.map(({ lines, page }) => lines.flatMap((line) => piecesOf(line, page))), pieces = own.flat();
    const firstPlace = (this.#endings.at(-1)?.place ?? 0) + 1, found: BrokenMatch[] = [];
    let start = 0;
    for (const [i, passage] of passages.entries()) {
      const place = firstPlace + passage.row, end = start + own[i].length;
      this.#endings = this.#endings.filter((ending) => place - ending.place <= MOST_BETWEEN + 1).slice(-MOST_PASSAGES);
      const head = pieces.slice(start, start + this.#reach);
      const surest = this.#endings.findLast((ending) => mayContinue(ending.passage, passage));
      for (const ending of this.#endings) {
        const { page, flow } = ending.passage;
        if (page === passage.page && flow === passage.flow) continue;
        found.push(...this.#across(ending.pieces, head, ending === surest));
      }
      this.#endings.push({ passage, place, pieces: pieces.slice(Math.max(0, end - this.#reach), end) });
      start = end;
    }
    return found;
  }

  #across(tail: readonly ReadPiece[], head: readonly ReadPiece[], isSure: boolean): BrokenMatch[] {
    const pieces = [...tail, ...head], texts = pieces.map(({ text }) => text);
    // A doubtful join of two passages that need not belong together is not worth a report.
    return this.#matcher.matches(texts)
      .filter(({ from, to, doubtful }) => from < tail.length - 1 && to > tail.length && (isSure || !doubtful))
      .map(({ from, to, byPattern, doubtful }) => {
        const text = textOfMatch(texts.slice(from, to)), letters = pieces.slice(from, to).filter((it) => it.cluster);
        const places = groupsOf(letters, (piece, [first]) => piece.line === first.line)
          .map((line) => [line[0].page, zoneOf(line.map(({ cluster }) => cluster!), text)] as const);
        return { places, doubtful: doubtful || byPattern && !isSure };
      });
  }
}

/** A paragraph goes on in the same size, and not in the furniture. */
function mayContinue(before: Passage, after: Passage): boolean {
  const { size } = before.lines.at(-1)!;
  return !before.isFurniture && !after.isFurniture && Math.abs(after.lines[0].size - size) < SIZE_TOLERANCE * size;
}
