// Searches a page's text as one string in which every character knows its letter.
import { invalidArgument } from "../../base/errors.ts";
import { once } from "../../base/lazy.ts";
import type { Budget } from "../../base/limits.ts";
import { groupsOf } from "../../base/lists.ts";
import type { Block } from "../blocks/block.ts";
import { endsInHyphen, Vocabulary } from "../content/hyphens.ts";
import { boxAround, cellOf, quadAround } from "../letters/boxes.ts";
import { breaksAnywhere, isUnspaced } from "../letters/characters.ts";
import { spell } from "../lines/clusters.ts";
import type { Line } from "../lines/line.ts";
import type { Cluster } from "../lines/token.ts";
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
/** Stands for the end of a line in a script that breaks anywhere, which a string matches with a space or with nothing. */
const LINE_END = "\u2028";
/** Keeps a raised or lowered figure from matching as the next digit of a number. */
const APART = "\u2063";
const SCRIPT_FIGURE = /^[⁰¹²³⁴-⁹₀-₉]/;

export function searchBlocks(
  paragraphs: readonly Block[],
  query: string | RegExp,
  how: Matching,
  budget: Budget,
): SearchMatch[] {
  const literal = typeof query === "string";
  if (literal ? !query.trim() : !(query instanceof RegExp)) {
    throw invalidArgument("The query must be a regular expression, or a string that is not blank");
  }
  const fold = (text: string) => {
    const plain = literal
      ? text.replace(/(?<=\d)(?=[⁰¹²³⁴-⁹₀-₉])/g, APART).normalize("NFKC").replace(/[‘’]/g, "'").replace(/[“”]/g, '"')
        .replaceAll("‐", "-")
      : text;
    return how.ignoreAccents ? plain.normalize("NFD").replace(/\p{Mn}/gu, "").normalize("NFC") : plain;
  };
  const pieces = piecesOf(paragraphs, how.expandLigatures ?? true, budget);
  const owners: number[] = [];
  const text = pieces.map(({ text, breaksWord }, index) => {
    let folded = breaksWord === undefined ? fold(text) : literal ? LINE_HYPHEN : breaksWord ? "" : "-";
    if (text === LINE_END && !literal) folded = "";
    if (literal && SCRIPT_FIGURE.test(text) && /\d$/.test(pieces[index - 1]?.text ?? "")) folded = APART + folded;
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
    character === "-"
      ? `[-${LINE_HYPHEN}]`
      : character === " "
      ? `(?:[ ${LINE_END}]|(?<=${LINE_HYPHEN}))`
      : character.replace(/[\\^$.*+?()[\]{}|/]/, "\\$&")
  ).join(`[${LINE_HYPHEN}${LINE_END}]?`);
}

function piecesOf(paragraphs: readonly Block[], expandLigatures: boolean, budget: Budget): Piece[] {
  const pieces: Piece[] = [], lines = paragraphs.flatMap(({ lines }) => lines);
  const vocabulary = once(() => new Vocabulary(budget).learn(paragraphs));
  lines.forEach((line, at) => {
    for (const token of line.tokens) {
      for (const cluster of spell(token, expandLigatures)) pieces.push({ text: cluster.text, line, cluster });
      if (token.spaceAfter) pieces.push({ text: " ", line });
    }
    const last = line.tokens[line.tokens.length - 1], next = lines[at + 1]?.tokens[0];
    if (!next) return;
    const hyphen = endsInHyphen(last, next) && vocabulary().hyphenBetween(last, next);
    if (!hyphen || hyphen === "suspended") pieces.push({ text: mayRunOn(last.text, next.text) ? LINE_END : " ", line });
    else if (/^[-‐]$/.test(pieces.at(-1)!.text)) pieces.push({ ...pieces.pop()!, breaksWord: hyphen === "soft" });
  });
  return pieces;
}

const mayRunOn = (before: string, after: string): boolean =>
  breaksAnywhere(before.charCodeAt(before.length - 1)) || breaksAnywhere(after.charCodeAt(0));

function matchOf(pieces: readonly Piece[], keepHyphens: boolean): SearchMatch[] {
  const lines = groupsOf(pieces.filter(({ cluster }) => cluster), (piece, [first]) => piece.line === first.line);
  const quads = lines.map((own) =>
    quadAround(own.map(({ cluster }) => cellOf(cluster!.run, cluster!.index)), own[0].cluster!.run.angle)
  );
  const text = pieces.map((piece) => piece.breaksWord && !keepHyphens || piece.text === LINE_END ? "" : piece.text)
    .join("");
  return quads.length ? [{ text, quads, bbox: boxAround(quads.flat()) }] : [];
}
