// Inverts the Unicode bidirectional algorithm (UAX #9): finds the order of a line's letters that lays out as drawn.
//
// Levels depend on logical neighbours, which are not known yet. So a first order comes from the levels of the line as it
// stands, and each further one from the levels of the order before, until the algorithm lays one out as the page does.
import { bidi } from "../../base/bidi.ts";
import { isRightToLeft } from "../letters/characters.ts";
import { spell } from "./clusters.ts";
import { type Cluster, Token } from "./token.ts";

/** A cluster, or the space between two words. */
interface Unit {
  /** One UTF-16 unit of the right bidirectional class. */
  readonly sign: string;
  readonly cluster?: Cluster;
  readonly token?: Token;
}

const MOST_ROUNDS = 3;
/** Words this many ems apart are in two cells, which are ordered each by itself. */
const CELL_GAP = 1.5;
const ARABIC_LETTER_MARK = "\u061c";
const OPENING = "([{«‹", CLOSING = ")]}»›";
const BRACKET = /[()[\]{}«»‹›]/g;

const areApart = (left: Token, right: Token): boolean =>
  right.u0 - left.u1 > (left.blankAfter || right.blankBefore ? 2 : 1) * CELL_GAP * right.size + 2 * right.run.tracking;

/** 1 for text with a left-to-right letter, -1 for right-to-left, and 0 for text with no letter. */
export function letterDirection(text: string): number {
  const letter = /\p{L}/u.exec(text)?.[0];
  return letter === undefined ? 0 : isRightToLeft(letter.charCodeAt(0)) ? -1 : 1;
}

/** Whether a line reads from the right: by its words, by its two ends, and by what most of its page does. */
export function readsFromRight(tokens: readonly Token[], pageDoes: boolean): boolean {
  const directions = tokens.map(({ text }) => letterDirection(text)).filter((direction) => direction);
  // A sentence's last words, or a row's figures, may be all that a line has.
  if (!directions.includes(-1)) {
    const apart = tokens.some((token, i) => i && areApart(tokens[i - 1], token));
    return pageDoes &&
      (apart || /^[.,:;!?،؛؟](?!\d*\.)|^[)\]]\p{L}/u.test(tokens[0].text) ||
        !directions.length && /^[.)]\d|^\p{Sc}$/u.test(tokens[0].text));
  }
  const words = directions.reduce((a, b) => a + b) / directions.length;
  return 2 * words + (directions[0] + directions[directions.length - 1]) / 2 + (pageDoes ? -2 : 1) < 0;
}

/** The words of a line in the order in which they are read, from tokens that stand from the left. */
export function inLogicalOrder(tokens: readonly Token[], rightToLeft: boolean, expandLigatures: boolean): Token[] {
  const units = tokens.flatMap((token, i): Unit[] => {
    const own = spell(token, expandLigatures).map((cluster) => ({ sign: signOf(cluster, token), cluster, token }));
    if (!i || token.attached) return own;
    return [{ sign: areApart(tokens[i - 1], token) ? "\t" : " " }, ...own];
  });
  // After an Arabic letter, even one on the line before, a per cent sign stands on the left of its figure.
  if (rightToLeft && /^[%٪]\d/.test(tokens[tokens.length - 1].text)) {
    units.push({ sign: " " }, { sign: ARABIC_LETTER_MARK });
  }
  const { order, levels } = invert(units.map(({ sign }) => sign).join(""), rightToLeft ? "rtl" : "ltr");
  const logical = order.map((at) => units[at]), signs = facingInward(logical.map(({ sign }) => sign).join(""));
  const words: Token[] = [];
  for (let first = 0, end = 1; first < logical.length; first = end++) {
    const { token } = logical[first];
    if (!token) continue;
    while (logical[end]?.token && logical[end].token!.script === token.script) end++;
    const clusters = logical.slice(first, end).map(({ cluster, sign }, i) =>
      levels[order[first + i]] & 1 && signs[first + i] !== sign ? { ...cluster!, text: signs[first + i] } : cluster!
    );
    const word = Token.of(clusters, token);
    word.attached = !!logical[first - 1]?.token;
    if (word.text) words.push(word);
  }
  return words;
}

function signOf({ text }: Cluster, { script }: Token): string {
  // A boundary neutral takes the level of its neighbours.
  if (!text) return "\u200b";
  if (script && /\p{N}/u.test(text)) return "1";
  const letter = /\p{L}/u.exec(text)?.[0] ?? text[0];
  return letter.length === 1 && letter.isWellFormed() ? letter : /\p{L}/u.test(text) ? "a" : "!";
}

/** For each logical place, the visual one; and the level of each visual place. */
function invert(visual: string, direction: "ltr" | "rtl"): { order: number[]; levels: Uint8Array } {
  const { getEmbeddingLevels, getReorderedIndices } = bidi(), forward = [...visual].map((_, i) => i);
  let best = { order: forward, levels: new Uint8Array(visual.length) }, fewest = Infinity;
  for (let order of [forward, forward.toReversed()]) {
    let levels = best.levels;
    for (let round = 0; round <= MOST_ROUNDS; round++) {
      const text = facingInward(order.map((at) => visual[at]).join("")), found = getEmbeddingLevels(text, direction);
      const misplaced = getReorderedIndices(text, found).filter((at, place) =>
        visual[order[at]] !== visual[place]
      ).length;
      if (round && misplaced < fewest) [best, fewest] = [{ order, levels }, misplaced];
      if (!fewest) return best;
      levels = new Uint8Array(visual.length);
      order.forEach((at, i) => levels[at] = found.levels[i]);
      order = reordered(levels);
    }
  }
  return best;
}

/** Rule L2, which is its own inverse: reverses each stretch at or above each level, from the highest down. */
function reordered(levels: Uint8Array): number[] {
  const order = [...levels.keys()];
  for (let level = levels.reduce((a, b) => Math.max(a, b), 0); level > 0; level--) {
    for (let start = 0, end = 0; start < order.length; start = ++end) {
      while (levels[order[end]] >= level) end++;
      for (let i = start, j = end - 1; i < j; i++, j--) [order[i], order[j]] = [order[j], order[i]];
    }
  }
  return order;
}

/** Some fonts name a mirrored bracket by its look and some by its meaning, so each is turned to the words it touches. */
function facingInward(text: string): string {
  let open = 0;
  return text.replace(BRACKET, (bracket, at: number) => {
    const kind = Math.max(OPENING.indexOf(bracket), CLOSING.indexOf(bracket));
    const isFree = (next: string | undefined) => next === undefined || /[\s.,:;!?،؛؟]/.test(next);
    const before = isFree(text[at - 1]) && !/\S[.!?؟]$/.test(text.slice(0, at).slice(-2)), after = isFree(text[at + 1]);
    const opens = before === after ? open === 0 : before;
    open = Math.max(0, open + (opens ? 1 : -1));
    return (opens ? OPENING : CLOSING)[kind];
  });
}
