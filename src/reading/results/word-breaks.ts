// Options that change where words begin and end.
import type { Budget } from "../../base/limits.ts";
import type { Block } from "../blocks/block.ts";
import { endsInHyphen, Vocabulary } from "../content/hyphens.ts";
import { spell } from "../lines/clusters.ts";
import { type Cluster, Token } from "../lines/token.ts";

/** Moves the end of each broken word up to its start, whose box it keeps. */
export function dehyphenate(paragraphs: readonly Block[], budget: Budget): Block[] {
  const vocabulary = new Vocabulary(budget).learn(paragraphs);
  let last: Token | undefined;
  return paragraphs.map((paragraph) => {
    if (paragraph.role !== "body" || paragraph.kind === "watermark") return paragraph;
    const lines = paragraph.lines.filter(({ tokens }, i) => {
      const [next] = tokens, joins = last && endsInHyphen(last, next) && (i > 0 || /^\p{Ll}/u.test(next.text));
      const hyphen = joins && vocabulary.hyphenBetween(last!, next);
      if (last && hyphen && hyphen !== "suspended") {
        last.text = (hyphen === "soft" ? last.text.replace(/[-‐]$/, "") : last.text) + tokens.shift()!.text;
        last.softHyphen = next.softHyphen;
      }
      last = tokens.at(-1) ?? last;
      return tokens.length > 0;
    });
    return { ...paragraph, lines };
  }).filter(({ lines }) => lines.length);
}

/** Makes each punctuation mark a word, parted from its neighbours by a space. */
export function breakAtPunctuation(paragraphs: readonly Block[], expandLigatures: boolean): void {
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
    const piece = Token.of([...new Set(owners.slice(Math.min(index, owners.length - 1), index + text.length))], token);
    piece.text = text;
    piece.spaceAfter = i < matches.length - 1 || token.spaceAfter;
    return piece;
  });
}
