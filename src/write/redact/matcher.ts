// Finds the texts and patterns to be removed in any string.
import { firstWhere } from "../../base/lists.ts";

export interface Matching {
  readonly ignoreCase?: boolean;
  readonly ignoreAccents?: boolean;
  readonly wholeWords?: boolean;
}

interface Pattern {
  readonly expression: RegExp;
  readonly fold: (text: string) => string;
}

/** A letter or digit of a script that parts its words with spaces. */
const SPACED = String.raw`(?![\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\p{sc=Thai}])[\p{L}\p{N}\p{M}]`;
const ENDS_IN_WORD = new RegExp(`${SPACED}$`, "u"), STARTS_IN_WORD = new RegExp(`^${SPACED}`, "u");

export class Matcher {
  readonly queries: readonly (string | RegExp)[];
  readonly how: Matching;
  readonly #patterns: readonly Pattern[];

  constructor(queries: readonly (string | RegExp)[], { ignoreCase, ignoreAccents, wholeWords }: Matching) {
    this.queries = queries;
    this.how = { ignoreCase, ignoreAccents, wholeWords };
    const bare = (text: string) => ignoreAccents ? text.normalize("NFD").replace(/\p{Mn}/gu, "") : text;
    const loosely = (text: string) =>
      bare(text.normalize("NFKD")).replace(/\p{Cf}/gu, "").replace(/[‘’]/g, "'").replace(/[“”]/g, '"').replaceAll(
        "‐",
        "-",
      );
    const closely = (text: string) => bare(text.replace(/[ﬀ-ﬆ]/g, (ligature) => ligature.normalize("NFKC")));
    this.#patterns = queries.map((query) => {
      const literal = typeof query === "string";
      const flags = new Set(`g${literal ? "u" : query.flags.replace("y", "")}${ignoreCase ? "i" : ""}`);
      const source = literal
        ? `${loosely(query).trim().replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&").replace(/\s+/g, "\\s+")}(?![\u0300-\u036f])`
        : bare(query.source);
      return { expression: new RegExp(source, [...flags].join("")), fold: literal ? loosely : closely };
    });
  }

  /** For each match in the joined pieces, the first piece and the one after the last. */
  spans(pieces: readonly string[]): [from: number, to: number][] {
    return this.#patterns.flatMap(({ expression, fold }) => {
      const folded = new Map<string, string>();
      let text = "";
      const ends = pieces.map((piece) =>
        (text += folded.get(piece) ?? folded.set(piece, fold(piece)).get(piece)).length
      );
      const pieceAt = (offset: number) => firstWhere(ends, (end) => end > offset);
      return [...text.matchAll(expression)].flatMap(({ 0: found, index }): [number, number][] => {
        const end = index + found.length;
        const inWord = () =>
          ENDS_IN_WORD.test(text.slice(Math.max(0, index - 2), index)) || STARTS_IN_WORD.test(text.slice(end, end + 2));
        return !found || this.how.wholeWords && inWord() ? [] : [[pieceAt(index), pieceAt(end - 1) + 1]];
      });
    });
  }

  test(text: string): boolean {
    return this.clear(text) !== text;
  }

  /** The text without its matches. What closes up over one may match again, and goes too. */
  clear(text: string): string {
    if (!this.#patterns.length) return text;
    for (;;) {
      const characters = [...text], spans = this.spans(characters);
      if (!spans.length) return text;
      for (const [from, to] of spans) characters.fill("", from, to);
      text = characters.join("");
    }
  }
}
