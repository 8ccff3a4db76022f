// From runs to tokens. This is the one loop that sees every letter, and it makes no object for one.
import { toLatin1 } from "../../base/bytes.ts";
import {
  isAccent,
  isHangul,
  isMark,
  isPlain,
  isRightToLeft,
  isSpace,
  isUnspaced,
  SOFT_HYPHEN,
  tidy,
  UNKNOWN,
} from "../letters/characters.ts";
import type { Run } from "../letters/glyph-run.ts";
import { shiftBetween } from "./scripts.ts";
import { Token } from "./token.ts";

/** A gap of this many ems parts words. Kerning stays below it, and the tightest justified space above. */
const WORD_GAP = 0.125;
/** Han and kana are often spread to fill a line. */
const UNSPACED_WORD_GAP = 0.7;
/** A quarter of an em is set between them and Latin letters or figures, with no space meant. */
const MIXED_WORD_GAP = 0.4;
/** Likewise beside Hangul, whose real spaces are a third of an em. */
const HANGUL_MIXED_GAP = 0.27;
/** A space glyph that is kerned down to less than this is not seen. */
const LEAST_SPACE = 0.02;
/** How many ems from its letter a combining mark may be placed. */
const MARK_REACH = 1.2;
const MOST_MARKS = 4;

const ZERO_WIDTH_SPACE = "\u200b";
/** Where the letters of a word are gathered. */
const codes = new Uint8Array(12);

/** The widest gap inside a word, in ems, between text that ends with `before` and text that starts with `after`. */
export function wordGap(before: string, after: string): number {
  const last = before.charCodeAt(before.length - 1), next = after.charCodeAt(0);
  const first = isUnspaced(last) ||
    last >= 0xdc00 && last <= 0xdfff && isUnspaced(before.charCodeAt(before.length - 2));
  const second = isUnspaced(next);
  if (first || second) return first && second ? UNSPACED_WORD_GAP : MIXED_WORD_GAP;
  return isHangul(last) !== isHangul(next) ? HANGUL_MIXED_GAP : WORD_GAP;
}

/** Whether two baselines, with their sizes, are on one line. Raised and lowered small letters are. */
export function onOneLine(v: number, size: number, otherV: number, otherSize: number): boolean {
  const large = size > otherSize ? size : otherSize, small = size + otherSize - large;
  if (large > 2.2 * small) return Math.abs(v - otherV) <= 0.4 * small;
  const isRaised = small < 0.75 * large && v < otherV === size < otherSize;
  return Math.abs(v - otherV) <= (isRaised ? 0.68 : 0.52) * large;
}

export interface Tokenized {
  /** In content order. */
  readonly tokens: Token[];
  readonly letters: number;
  readonly characters: number;
  /** How many letters have no Unicode value. */
  readonly unknown: number;
}

export function tokenize(runs: readonly Run[], expandLigatures: boolean): Tokenized {
  const tokens: Token[] = [];
  let token: Token | undefined;
  let letters = 0, characters = 0, unknown = 0, spaces = 0, spaceWidth = 0;
  let lastStart = 0, lastV = 0, lastSize = 0, lastText = "", joiner = false, softHyphensShow = false;
  for (let r = 0; r < runs.length; r++) {
    const run = runs[r];
    const { item: { glyphs, offsets, font }, u, du, size, from, to, replacement, tracking } = run;
    const advanceScale = run.advanceScale * du;
    const base = glyphs[from].advance === 0 ? letterUnder(run, from) : undefined;
    const v = base ? base.v : run.v + offsets[from] * run.dv;
    if (token && (token.run.frame !== run.frame || token.run.holder !== run.holder)) token = undefined;
    if (token && !onOneLine(lastV, lastSize, v, size) && !onOneLine(token.v, token.size, v, size)) token = undefined;
    // A raised or lowered mark is a word of its own.
    let shifted = token !== undefined && (run.script !== token.run.script || shiftBetween(lastV, lastSize, v, size));
    lastV = v + (offsets[to] - offsets[from]) * run.dv;
    lastSize = size;
    letters += to - from;
    for (let i = from; i < to; i++) {
      const glyph = glyphs[i];
      let start = u + offsets[i] * du, end = start + glyph.advance * advanceScale;
      let text = replacement === undefined ? font.unicode(glyph) : i === from ? replacement : "";
      let accent = false, complex = false, soft = false;
      let widest = lastText === "" || lastText.charCodeAt(0) < 0x2e80 ? WORD_GAP : wordGap(lastText, text);
      if (!isPlain(text)) {
        if (text === "" ? replacement === undefined && glyph.isWordSpace : isBlank(text)) {
          spaces++;
          spaceWidth = end - start;
          continue;
        }
        soft = text === SOFT_HYPHEN;
        text = spelled(run, i, expandLigatures);
        // Some writers put a zero-width space at the ends of every run. It is kept only between letters.
        if (text === "" && token && replacement === undefined && font.unicode(glyph) === ZERO_WIDTH_SPACE) {
          joiner = true;
        }
        if (text === UNKNOWN) unknown++;
        accent = isAccent(text);
        complex = accent || isRightToLeft(text.charCodeAt(0));
        widest = text === "" && replacement !== undefined ? Infinity : wordGap(lastText, text);
        // A combining mark is placed by its own rules, and counts as standing where its letter does.
        if (complex && end === start) {
          start = end = letterUnder(run, i)?.u0 ?? (accent && token ? nearest(token, start) : start);
        }
        if (soft && text === "") end = start;
      }
      if (token) {
        const gap = start - token.u1;
        // An accent may stand anywhere over the word, and a letter may start before its accent.
        const loose = accent || widest === Infinity || token.complex && isAccent(lastText);
        const back = loose ? token.u0 - 0.4 * size : lastStart - (lastText === "" ? 0.2 : 0.02) * size;
        const parted = spaces > 0
          ? Math.abs(gap) > LEAST_SPACE * size || spaceWidth === 0 || end === start
          : gap > widest * size + tracking;
        if (parted || start < back || shifted && !accent) {
          token.blankAfter = spaces > 0;
          token = undefined;
        } else if (token.softHyphen && text !== "-" && text !== "") {
          softHyphensShow ||= lastText === "-";
          token.softHyphen = false;
        }
      }
      if (!token) {
        tokens.push(token = new Token(run, i, tokens.length, start, v + (offsets[i] - offsets[from]) * run.dv));
        token.blankBefore = spaces > 0;
        spaces = 0;
      } else if (size > token.size) {
        token.size = size;
        token.v = v;
      }
      if (joiner && text !== "") {
        if (token.text !== "") token.text += ZERO_WIDTH_SPACE;
        joiner = false;
      }
      token.text += text;
      characters += text.length;
      token.count += spaces + 1;
      if (end > token.u1) token.u1 = end;
      if (complex) token.complex = true;
      if (soft) token.softHyphen = true;
      spaces = 0;
      shifted = false;
      lastStart = start;
      lastText = text;
      if (replacement !== undefined || token.softHyphen || !isPlain(text)) continue;
      const last = takePlainLetters(token, run, i);
      if (last === i) continue;
      characters += last - i;
      lastStart = u + offsets[i = last] * du;
      lastText = font.unicode(glyphs[last]);
    }
  }
  if (token) token.blankAfter = spaces > 0;
  // A font that calls the hyphens inside its lines soft knows no other kind.
  if (softHyphensShow) { for (const each of tokens) each.softHyphen = false; }
  return { tokens, letters, characters, unknown };
}

/** Adds the plain letters that follow the one at `index` closely, as most do, and gives the index of the last. */
function takePlainLetters(token: Token, run: Run, index: number): number {
  const { item: { glyphs, offsets, font }, u, du, size, to } = run;
  const advanceScale = run.advanceScale * du, widest = WORD_GAP * size + run.tracking, back = 0.02 * size;
  let last = index, lastStart = u + offsets[index] * du, reach = token.u1;
  for (; last + 1 < to && last - index < codes.length; last++) {
    const glyph = glyphs[last + 1], start = u + offsets[last + 1] * du, text = font.unicode(glyph);
    if (start - reach > widest || start < lastStart - back || !isPlain(text)) break;
    codes[last - index] = text.charCodeAt(0);
    reach = Math.max(reach, start + glyph.advance * advanceScale);
    lastStart = start;
  }
  token.u1 = reach;
  token.count += last - index;
  token.text += toLatin1(codes, 0, last - index);
  return last;
}

const nearest = ({ u1, size }: Token, u: number): number => u > u1 && u < u1 + 0.4 * size ? u1 : u;

/** Shaped right-to-left text is written from the left, so that a mark comes just before its letter. This finds that. */
function letterUnder(markRun: Run, mark: number): { u0: number; v: number } | undefined {
  const text = markRun.textOf(mark);
  if (!isRightToLeft(text.charCodeAt(0)) || markRun.replacement === undefined && !isMark(text)) return undefined;
  const at = markRun.u + markRun.item.offsets[mark] * markRun.du, reach = MARK_REACH * markRun.size;
  let run: Run | undefined = markRun;
  for (let i = mark + 1, passed = 0; passed < MOST_MARKS; i++, passed++) {
    if (i === run.to && !(run = run.next, i = run?.from ?? 0, run)) return undefined;
    if (run.item.glyphs[i].advance === 0) continue;
    const u0 = run.u + run.item.offsets[i] * run.du, u1 = run.u + run.endOf(i) * run.du;
    const near = at > u0 - 0.3 * run.size && at < u1 && Math.abs(run.v - markRun.v) < reach;
    return near && !isBlank(run.textOf(i)) ? { u0, v: run.v } : undefined;
  }
}

/** What a glyph adds to its word. */
export function spelled(run: Run, index: number, expandLigatures: boolean): string {
  const text = run.textOf(index);
  if (text === SOFT_HYPHEN) return showsHyphen(run, index) ? "-" : "";
  const tidied = text && tidy(text, expandLigatures);
  // A joiner or a byte order mark is known, and is nothing.
  return tidied || (run.replacement !== undefined || text > "\u2000" || text[0] === SOFT_HYPHEN ? "" : UNKNOWN);
}

/** A soft hyphen that is not used is kept by some writers, as a blank glyph or as one that takes no room. */
function showsHyphen(run: Run, index: number): boolean {
  const { glyphs, offsets, font } = run.item, start = run.u + offsets[index] * run.du;
  if (glyphs[index].advance === 0 || isBlank(font.unicode(glyphs[index]))) return false;
  const next = index + 1 < run.to ? run : run.next;
  if (!next || Math.abs(next.v - run.v) > 0.1 * run.size) return true;
  return Math.abs(next.u + next.item.offsets[next === run ? index + 1 : next.from] * next.du - start) > 0.1 * run.size;
}

export const isBlank = (text: string): boolean =>
  isSpace(text.charCodeAt(0)) && (text.length === 1 || text.trim() === "");
