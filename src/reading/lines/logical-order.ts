// Spells a token out letter by letter: accents joined to their letters, and right-to-left text in logical order.
import { combiningForm, isMark, isRightToLeft } from "../letters/characters.ts";
import type { Run } from "../letters/glyph-run.ts";
import { eachLetter, isBlank, spelled, type Token } from "./words.ts";

/** A letter with its accents. */
export interface Cluster {
  text: string;
  readonly run: Run;
  readonly index: number;
  readonly u0: number;
  readonly u1: number;
}

/** How many letters away in the content an accent's letter is looked for. */
const ACCENT_REACH = 24;

/** Every letter of a token, in the order of the content. */
export function lettersOf(token: Token, expandLigatures: boolean): Cluster[] {
  const letters: Cluster[] = [];
  eachLetter(token, (run, index) => {
    const own = run.textOf(index), text = isBlank(own) ? "" : spelled(own, run, expandLigatures);
    const u0 = run.u + run.item.offsets[index] * run.du, u1 = run.u + run.endOf(index) * run.du;
    letters.push({ text, run, index, u0, u1 });
  });
  return letters;
}

/** The clusters whose texts make up the token's text, in order. */
export function spell(token: Token, expandLigatures: boolean): Cluster[] {
  const letters = lettersOf(token, expandLigatures);
  if (!token.complex) return letters;
  const clusters = joinAccents(letters).sort((a, b) => a.u0 - b.u0);
  return logicalOrder(clusters, token.rightToLeft || clusters.some(({ text }) => letterDirection(text) < 0), true);
}

function joinAccents(letters: Cluster[]): Cluster[] {
  const marks = letters.map(({ text }) => isMark(text) ? text : combiningForm(text));
  return letters.filter((accent, at) => {
    if (!marks[at]) return true;
    const middle = (accent.u0 + accent.u1) / 2, combining = marks[at] === accent.text;
    let base: Cluster | undefined, least = Infinity;
    for (let i = Math.max(0, at - ACCENT_REACH); i < Math.min(letters.length, at + ACCENT_REACH); i++) {
      const { u0, u1, text } = letters[i];
      if (marks[i] || !text || !combining && (middle <= u0 || middle >= u1 || !/\p{L}/u.test(text))) continue;
      // A mark without width stands where its letter ends, which is on the left in right-to-left text.
      const nudge = accent.u1 > accent.u0 ? 0 : (isRightToLeft(text.charCodeAt(0)) ? 0.05 : -0.05) * accent.run.size;
      const distance = Math.max(u0 - middle - nudge, middle + nudge - u1, 0);
      if (distance >= least) continue;
      base = letters[i];
      least = distance;
    }
    if (base) base.text = (base.text.replace("ı", "i").replace("ȷ", "j") + marks[at]).normalize("NFC");
    return !base;
  });
}

/** 1 for text with a left-to-right letter, -1 for right-to-left, and 0 for text with no letter. */
export function letterDirection(text: string): number {
  const letter = /\p{L}/u.exec(text)?.[0];
  return letter === undefined ? 0 : isRightToLeft(letter.charCodeAt(0)) ? -1 : 1;
}

/**
 * Puts items that stand from left to right in the order in which they are read. It undoes the two levels of the Unicode
 * bidirectional algorithm that print has: stretches against the base direction, and what is neutral inside them.
 */
export function logicalOrder<T extends { text: string }>(visual: T[], rightToLeft: boolean, inWord: boolean): T[] {
  const items = rightToLeft ? visual.toReversed() : [...visual];
  const against = rightToLeft ? 1 : -1;
  const directions = items.map(({ text }) => inWord && /\p{Nd}/u.test(text) ? 1 : letterDirection(text));
  for (let start = 0; start < items.length; start++) {
    if (directions[start] !== against) continue;
    let end = start;
    for (let i = start; i < items.length && directions[i] !== -against; i++) if (directions[i]) end = i;
    for (let i = start, j = end; i < j; i++, j--) [items[i], items[j]] = [items[j], items[i]];
    start = end;
  }
  return items;
}
