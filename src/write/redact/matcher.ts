// Finds the texts and patterns to be removed in any string, and in text that the layout has broken up.
import { firstWhere } from "../../base/lists.ts";

export interface Matching {
  readonly ignoreCase?: boolean;
  readonly ignoreAccents?: boolean;
  readonly wholeWords?: boolean;
}

/** A piece that stands for the end of a line. */
export const LINE_END = "\u2028";
/** A piece that stands for a gap which says nothing of where words end, as between the cells of a comb field. */
export const OPEN_GAP = "\u2029";
/** What a hyphen at the end of a line is read as, where a text may match it with a hyphen or with nothing. */
const LINE_HYPHEN = "\u00ad";

/** A match among pieces of text. */
export interface Match {
  /** The first piece, and the one after the last. */
  readonly from: number;
  readonly to: number;
  /** Whether a pattern matched. A text is specific enough to be believed where a pattern is not. */
  readonly byPattern: boolean;
  /** Whether a pattern or a short text matched only by joining two lines that may well hold two words. */
  readonly doubtful: boolean;
}

/** One way to read the breaks in a text, and what to look for then. */
interface Reading {
  readonly expression: RegExp;
  /** For a hyphen and the end of its line together. */
  readonly hyphen: string;
  readonly lineEnd: string;
  readonly openGap: string;
  /** Whether a word may go on in the next line without a hyphen. Only whole words are then matched. */
  readonly joinsLines?: boolean;
}

interface Query {
  readonly byPattern: boolean;
  /** Whether a match is believed if it takes joining lines. */
  readonly isSpecific: boolean;
  readonly fold: (text: string) => string;
  /** The first serves text without breaks. */
  readonly readings: readonly Reading[];
}

/** A letter or digit of a script that parts its words with spaces. */
const SPACED = String.raw`(?![\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\p{sc=Thai}])[\p{L}\p{N}\p{M}]`;
const ENDS_IN_WORD = new RegExp(`${SPACED}$`, "u"), STARTS_IN_WORD = new RegExp(`^${SPACED}`, "u");
/** A shorter text is too easily made of the end of one line and the start of another, as in a column of figures. */
const SHORTEST_JOINED = 6;
const HYPHEN = /^[-‐\u00ad]$/;

const withoutAccents = (text: string, { ignoreAccents }: Matching): string =>
  ignoreAccents ? text.normalize("NFD").replace(/\p{Mn}/gu, "") : text;

function textQuery(query: string, how: Matching): Query {
  const fold = (text: string) =>
    withoutAccents(text.normalize("NFKD"), how).replace(/\p{Cf}/gu, "")
      .replace(/[‘’]/g, "'").replace(/[“”]/g, '"').replaceAll("‐", "-");
  const parts = [...fold(query).trim().replace(/\s+/g, " ")].map((character) =>
    character === " "
      ? "\\s+"
      : character === "-"
      ? `(?:-|${LINE_HYPHEN}${LINE_END}?)`
      : character.replace(/[\\^$.*+?()[\]{}|/]/, "\\$&")
  );
  const reading = (lineBreak: string): Reading => {
    const between = `(?:${lineBreak}|${OPEN_GAP})?`;
    const source = parts.map((part, i) => !i || part === "\\s+" || parts[i - 1] === "\\s+" ? part : between + part);
    const expression = new RegExp(`${source.join("")}(?![\u0300-\u036f])`, how.ignoreCase ? "giu" : "gu");
    return { expression, hyphen: LINE_HYPHEN + LINE_END, lineEnd: LINE_END, openGap: OPEN_GAP };
  };
  const readings = [reading(LINE_HYPHEN + LINE_END), { ...reading(`${LINE_HYPHEN}?${LINE_END}`), joinsLines: true }];
  return { byPattern: false, isSpecific: parts.length >= SHORTEST_JOINED, fold, readings };
}

function patternQuery({ source, flags }: RegExp, how: Matching): Query {
  const fold = (text: string) =>
    withoutAccents(text.replace(/[ﬀ-ﬆ]/g, (ligature) => ligature.normalize("NFKC")), how).replace(/\p{Cf}/gu, "");
  const allFlags = new Set(`g${flags.replace("y", "")}${how.ignoreCase ? "i" : ""}`);
  const expression = new RegExp(withoutAccents(source, how), [...allFlags].join(""));
  const readings = [
    { expression, hyphen: "- ", lineEnd: " ", openGap: " " },
    { expression, hyphen: "", lineEnd: " ", openGap: "" },
    { expression, hyphen: "-", lineEnd: " ", openGap: "" },
    { expression, hyphen: "-", lineEnd: "", openGap: "", joinsLines: true },
  ];
  return { byPattern: true, isSpecific: false, fold, readings };
}

/** What each piece says in a reading. */
function textsOf(pieces: readonly string[], folded: readonly string[], reading: Reading): string[] {
  return pieces.map((piece, i) => {
    if (piece === OPEN_GAP) return reading.openGap;
    if (piece === LINE_END) return HYPHEN.test(pieces[i - 1] ?? "") ? "" : reading.lineEnd;
    if (pieces[i + 1] !== LINE_END || !HYPHEN.test(piece)) return folded[i];
    // Numbers are not hyphenated.
    return reading.hyphen || (/\d$/.test(pieces[i - 1] ?? "") ? "-" : "");
  });
}

export class Matcher {
  readonly queries: readonly (string | RegExp)[];
  readonly how: Matching;
  readonly #queries: readonly Query[];

  constructor(queries: readonly (string | RegExp)[], { ignoreCase, ignoreAccents, wholeWords }: Matching) {
    const how = this.how = { ignoreCase, ignoreAccents, wholeWords };
    this.queries = queries;
    this.#queries = queries.map((query) =>
      typeof query === "string" ? textQuery(query, how) : patternQuery(query, how)
    );
  }

  /** The matches in the joined pieces. They may overlap. */
  matches(pieces: readonly string[]): Match[] {
    const isBroken = pieces.includes(LINE_END) || pieces.includes(OPEN_GAP), matches: Match[] = [];
    for (const { byPattern, isSpecific, fold, readings } of this.#queries) {
      const known = new Map<string, string>(), taken = new Uint8Array(pieces.length);
      const folded = pieces.map((piece) => known.get(piece) ?? known.set(piece, fold(piece)).get(piece)!);
      for (const reading of isBroken ? readings : readings.slice(0, 1)) {
        for (const [from, to] of this.#spans(isBroken ? textsOf(pieces, folded, reading) : folded, reading)) {
          const before = taken.subarray(from, to);
          if (reading.joinsLines ? before.includes(1) : !before.includes(0)) continue;
          before.fill(1);
          matches.push({ from, to, byPattern, doubtful: !isSpecific && !!reading.joinsLines });
        }
      }
    }
    return matches;
  }

  test(text: string): boolean {
    return this.clear(text) !== text;
  }

  /** The text without its matches. What closes up over one may match again, and goes too. */
  clear(text: string): string {
    if (!this.#queries.length) return text;
    for (;;) {
      const characters = [...text], matches = this.matches(characters).filter(({ doubtful }) => !doubtful);
      if (!matches.length) return text;
      for (const { from, to } of matches) characters.fill("", from, to);
      text = characters.join("");
    }
  }

  #spans(texts: readonly string[], { expression, joinsLines }: Reading): [from: number, to: number][] {
    let text = "";
    const ends = texts.map((own) => (text += own).length);
    const pieceAt = (offset: number) => firstWhere(ends, (end) => end > offset);
    return [...text.matchAll(expression)].flatMap(({ 0: found, index }): [number, number][] => {
      if (!found) return [];
      const end = index + found.length, from = pieceAt(index), to = pieceAt(end - 1) + 1;
      if (!this.how.wholeWords && !joinsLines) return [[from, to]];
      // The end of a line that was read as nothing may still be the end of a word.
      const parts = (piece: number) => joinsLines && texts[piece] === "";
      const inWord = !parts(from - 1) && ENDS_IN_WORD.test(text.slice(Math.max(0, index - 2), index)) ||
        !parts(to) && STARTS_IN_WORD.test(text.slice(end, end + 2));
      return inWord ? [] : [[from, to]];
    });
  }
}

/** The text of a match, for the report. */
export const textOfMatch = (pieces: readonly string[]): string =>
  pieces.join("").replace(/[-‐\u00ad]\u2028(?=\p{Ll})|\u2029/gu, "").replace(/-\u2028/g, "-").replace(/\s+/g, " ");
