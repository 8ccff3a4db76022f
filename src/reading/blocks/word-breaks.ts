// Options that change where words begin and end.
import { type Cluster, spell } from "../lines/logical-order.ts";
import { Token } from "../lines/words.ts";
import type { Paragraph } from "./paragraphs.ts";

/** Whether a hyphen at the end of a line only breaks a word. "Anglo-Saxon" and "state-of-the-art" keep theirs. */
export function isBrokenWord(before: string, after: string): boolean {
  return /^[^-‐]*\p{L}[-‐]$/u.test(before) &&
    (/^\p{Ll}[^-‐]*$/u.test(after) || /\p{Lu}{2}.$/u.test(before) && /^\p{Lu}{2}/u.test(after));
}

/** Moves the end of each broken word up to its start, whose box it keeps. */
export function dehyphenate(paragraphs: readonly Paragraph[]): Paragraph[] {
  let last: Token | undefined;
  return paragraphs.map((paragraph) => {
    if (paragraph.role !== "body") return paragraph;
    const lines = paragraph.lines.filter(({ tokens }) => {
      if (last && /\p{L}[-‐]$/u.test(last.text) && /^\p{L}/u.test(tokens[0].text)) {
        const broken = isBrokenWord(last.text, tokens[0].text);
        if (broken || tokens !== paragraph.lines[0].tokens) {
          last.text = (broken ? last.text.slice(0, -1) : last.text) + tokens.shift()!.text;
        }
      }
      last = tokens.at(-1) ?? last;
      return tokens.length > 0;
    });
    return { ...paragraph, lines };
  }).filter(({ lines }) => lines.length);
}

/** Makes each punctuation mark a word, parted from its neighbours by a space. */
export function breakAtPunctuation(paragraphs: readonly Paragraph[], expandLigatures: boolean): void {
  for (const line of paragraphs.flatMap(({ lines }) => lines)) {
    line.tokens = line.tokens.flatMap((token) => /\p{P}/u.test(token.text) ? pieces(token, expandLigatures) : token);
  }
}

function pieces(token: Token, expandLigatures: boolean): Token[] {
  const clusters = spell(token, expandLigatures).filter(({ text }) => text);
  const owners = clusters.flatMap((cluster) => new Array<Cluster>(cluster.text.length).fill(cluster));
  const matches = [...token.text.matchAll(/\p{P}|\P{P}+/gu)];
  return matches.map(({ 0: text, index }, i) => {
    // A word that has been joined across lines has more text than letters.
    const [first, ...rest] = new Set(owners.slice(Math.min(index, owners.length - 1), index + text.length));
    const piece = new Token(first.run, first.index, token.order, first.u0, token.v);
    piece.text = text;
    piece.count = 1;
    piece.joined = rest.map(({ run, index }) => ({ run, index, count: 1 }));
    piece.u1 = (rest.at(-1) ?? first).u1;
    piece.spaceAfter = i < matches.length - 1 || token.spaceAfter;
    return piece;
  });
}
