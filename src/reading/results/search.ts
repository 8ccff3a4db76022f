// Searches a page's text as one string in which every character knows its letter.
import { invalidArgument } from "../../base/errors.ts";
import { groupsOf } from "../../base/lists.ts";
import type { Line, Paragraph } from "../blocks/paragraphs.ts";
import { isBrokenWord } from "../blocks/word-breaks.ts";
import { boxAround, cellOf, quadAround } from "../letters/boxes.ts";
import { isUnspaced } from "../letters/characters.ts";
import { type Cluster, spell } from "../lines/logical-order.ts";
import type { SearchMatch } from "../types.ts";

export interface Matching {
  readonly ignoreCase?: boolean;
  readonly ignoreAccents?: boolean;
  readonly wholeWords?: boolean;
  readonly expandLigatures?: boolean;
}

/** A letter, or the space between two words. */
interface Piece {
  readonly text: string;
  readonly line: Line;
  readonly cluster?: Cluster;
  /** For a hyphen at the end of a line, whether it only breaks a word. */
  readonly breaksWord?: boolean;
}

const WORD_CHARACTER = /[\p{L}\p{N}\p{M}]/u;
/** Stands for a hyphen at the end of a line, which a string matches with a hyphen or with nothing. */
const LINE_HYPHEN = "\u00ad";

export function searchParagraphs(
  paragraphs: readonly Paragraph[],
  query: string | RegExp,
  how: Matching,
): SearchMatch[] {
  const literal = typeof query === "string";
  if (literal ? !query.trim() : !(query instanceof RegExp)) {
    throw invalidArgument("The query must be a regular expression, or a string that is not blank");
  }
  const fold = (text: string) => {
    const plain = literal
      ? text.normalize("NFKC").replace(/[‘’]/g, "'").replace(/[“”]/g, '"').replaceAll("‐", "-")
      : text;
    return how.ignoreAccents ? plain.normalize("NFD").replace(/\p{Mn}/gu, "").normalize("NFC") : plain;
  };
  const pieces = piecesOf(paragraphs.flatMap(({ lines }) => lines), how.expandLigatures ?? true);
  const owners: number[] = [];
  const text = pieces.map(({ text, breaksWord }, index) => {
    const folded = breaksWord === undefined ? fold(text) : literal ? LINE_HYPHEN : breaksWord ? "" : "-";
    for (let i = 0; i < folded.length; i++) owners.push(index);
    return folded;
  }).join("");

  const flags = new Set(`g${literal ? "u" : query.flags.replace("y", "")}${how.ignoreCase ? "i" : ""}`);
  const pattern = new RegExp(literal ? patternOf(fold(query)) : fold(query.source), [...flags].join(""));
  const joins = (at: number) => WORD_CHARACTER.test(text[at] ?? "") && !isUnspaced(text.charCodeAt(at));
  return [...text.matchAll(pattern)].flatMap(({ 0: found, index }) => {
    if (!found || how.wholeWords && (joins(index - 1) || joins(index + found.length))) return [];
    return matchOf(pieces.slice(owners[index], owners[index + found.length - 1] + 1), literal && query.includes("-"));
  });
}

function patternOf(query: string): string {
  return [...query.trim().replace(/\s+/g, " ")].map((character) =>
    character === "-" ? `[-${LINE_HYPHEN}]` : character.replace(/[\\^$.*+?()[\]{}|/]/, "\\$&")
  ).join(`${LINE_HYPHEN}?`);
}

function piecesOf(lines: readonly Line[], expandLigatures: boolean): Piece[] {
  const pieces: Piece[] = [];
  lines.forEach((line, at) => {
    for (const token of line.tokens) {
      for (const cluster of spell(token, expandLigatures)) pieces.push({ text: cluster.text, line, cluster });
      if (token.spaceAfter) pieces.push({ text: " ", line });
    }
    const last = line.tokens[line.tokens.length - 1].text, next = lines[at + 1]?.tokens[0].text;
    if (next === undefined || isUnspaced(last.charCodeAt(last.length - 1)) && isUnspaced(next.charCodeAt(0))) return;
    const hyphenated = /\p{L}[-‐]$/u.test(last) && pieces.at(-1)!.text.length === 1;
    pieces.push(hyphenated ? { ...pieces.pop()!, breaksWord: isBrokenWord(last, next) } : { text: " ", line });
  });
  return pieces;
}

function matchOf(pieces: readonly Piece[], keepHyphens: boolean): SearchMatch[] {
  const lines = groupsOf(pieces.filter(({ cluster }) => cluster), (piece, [first]) => piece.line === first.line);
  const quads = lines.map((own) =>
    quadAround(own.map(({ cluster }) => cellOf(cluster!.run, cluster!.index)), own[0].cluster!.run.angle)
  );
  const text = pieces.map((piece) => piece.breaksWord && !keepHyphens ? "" : piece.text).join("");
  return quads.length ? [{ text, quads, bbox: boxAround(quads.flat()) }] : [];
}
