// From runs to tokens, the words of layout. This is the one loop that sees every letter, and it makes no object for one.
import { isAccent, isPlain, isRightToLeft, isSpace, isUnspaced, tidy, UNKNOWN } from "../letters/characters.ts";
import type { Run } from "../letters/glyph-run.ts";

/** A gap of this many ems parts words. Kerning stays below it, and the tightest justified space above. */
const WORD_GAP = 0.135;
/** Han and kana are often spread to fill a line. */
const UNSPACED_WORD_GAP = 0.7;
/** A quarter of an em is set between them and Latin letters or figures, with no space meant. */
const MIXED_WORD_GAP = 0.4;
/** Even spacing up to this many ems is letter-spacing. */
const MOST_TRACKING = 0.45;
/** A space glyph that is kerned down to less than this is not seen. */
const LEAST_SPACE = 0.02;

const ZERO_WIDTH_SPACE = "\u200b";

/** Letters that follow one another in the content: `count` of them, from glyph `index` of `run`. */
export interface Letters {
  readonly run: Run;
  readonly index: number;
  readonly count: number;
}

export class Token implements Letters {
  declare text: string;
  declare readonly run: Run;
  declare readonly index: number;
  declare count: number;
  /** Letters from elsewhere in the content that stand next to these. */
  declare joined: Letters[] | undefined;
  /** The place in the content. */
  declare readonly order: number;
  declare u0: number;
  declare u1: number;
  /** The baseline and size of its largest letter. */
  declare v: number;
  declare size: number;
  /** Whether the content has a space before it, and after it. */
  declare spaceBefore: boolean;
  declare spaceAfter: boolean;
  /** Whether it has accents or right-to-left letters, so that `text` must be spelled out again. */
  declare complex: boolean;
  /** Set once the token is in a line that reads from the right. */
  declare rightToLeft: boolean;

  constructor(run: Run, index: number, order: number, u: number, v: number) {
    this.text = "";
    this.run = run;
    this.index = index;
    this.count = 0;
    this.joined = undefined;
    this.order = order;
    this.u0 = u;
    this.u1 = u;
    this.v = v;
    this.size = run.size;
    this.spaceBefore = false;
    this.spaceAfter = false;
    this.complex = false;
    this.rightToLeft = false;
  }
}

/** The widest gap inside a word, in ems, between text that ends with `before` and text that starts with `after`. */
export function wordGap(before: string, after: string): number {
  const last = before.charCodeAt(before.length - 1);
  const first = isUnspaced(last) ||
    last >= 0xdc00 && last <= 0xdfff && isUnspaced(before.charCodeAt(before.length - 2));
  const second = isUnspaced(after.charCodeAt(0));
  return first && second ? UNSPACED_WORD_GAP : first || second ? MIXED_WORD_GAP : WORD_GAP;
}

/** Whether two baselines, with their sizes, are on one line. Raised and lowered small letters are. */
export function onOneLine(v: number, size: number, otherV: number, otherSize: number): boolean {
  const large = size > otherSize ? size : otherSize, small = size + otherSize - large;
  return Math.abs(v - otherV) <= (large > 2.2 * small ? 0.4 * small : 0.52 * large);
}

/** The tokens in content order, and how many letters there are and how many of them have no Unicode value. */
export function tokenize(
  runs: readonly Run[],
  expandLigatures: boolean,
): { tokens: Token[]; letters: number; characters: number; unknown: number } {
  const tokens: Token[] = [];
  let token: Token | undefined;
  let letters = 0,
    characters = 0,
    unknown = 0,
    spaces = 0,
    spaceWidth = 0,
    lastStart = 0,
    lastV = 0,
    lastSize = 0,
    lastText = "",
    joiner = false;
  for (let r = 0; r < runs.length; r++) {
    const run = runs[r];
    const { item: { glyphs, offsets, font }, u, du, size, from, to, replacement } = run;
    const advanceScale = run.advanceScale * du, tracking = trackingOf(run);
    const v = run.v + offsets[from] * run.dv;
    if (token && token.run.frame !== run.frame) token = undefined;
    if (token && !onOneLine(lastV, lastSize, v, size) && !onOneLine(token.v, token.size, v, size)) token = undefined;
    lastV = v + (offsets[to] - offsets[from]) * run.dv;
    lastSize = size;
    letters += to - from;
    for (let i = from; i < to; i++) {
      const glyph = glyphs[i], start = u + offsets[i] * du, end = start + glyph.advance * advanceScale;
      let text = replacement === undefined ? font.unicode(glyph) : i === from ? replacement : "";
      let accent = false,
        complex = false,
        widest = lastText === "" || lastText.charCodeAt(0) < 0x2e80 ? WORD_GAP : MIXED_WORD_GAP;
      if (!isPlain(text)) {
        if (text === "" ? replacement === undefined && glyph.isWordSpace : isBlank(text)) {
          spaces++;
          spaceWidth = end - start;
          continue;
        }
        text = spelled(text, run, expandLigatures);
        // Some writers put a zero-width space at the ends of every run. It is kept only between letters.
        if (text === "" && token && replacement === undefined && font.unicode(glyph) === ZERO_WIDTH_SPACE) {
          joiner = true;
        }
        if (text === UNKNOWN) unknown++;
        accent = isAccent(text);
        complex = accent || isRightToLeft(text.charCodeAt(0));
        widest = text === "" && replacement !== undefined ? Infinity : wordGap(lastText, text);
      }
      if (token) {
        const gap = start - token.u1;
        // An accent may stand anywhere over the word, and a letter may start before its accent.
        const back = accent || token.complex && isAccent(lastText) ? token.u0 - 0.4 * size : lastStart - 0.02 * size;
        const parted = spaces > 0
          ? Math.abs(gap) > LEAST_SPACE * size || spaceWidth === 0 || end === start
          : gap > widest * size + tracking;
        if (parted || start < back) {
          token.spaceAfter = spaces > 0;
          token = undefined;
        }
      }
      if (!token) {
        tokens.push(token = new Token(run, i, tokens.length, start, run.v + offsets[i] * run.dv));
        token.spaceBefore = spaces > 0;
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
      spaces = 0;
      lastStart = start;
      lastText = text;
    }
  }
  return { tokens, letters, characters, unknown };
}

/** What a glyph whose font or ActualText says `text` adds to its word. */
export function spelled(text: string, run: Run, expandLigatures: boolean): string {
  const tidied = text && tidy(text, expandLigatures);
  // A joiner or a byte order mark is known, and is nothing.
  return tidied || (run.replacement !== undefined || text > "\u2000" ? "" : UNKNOWN);
}

export const isBlank = (text: string): boolean =>
  isSpace(text.charCodeAt(0)) && (text.length === 1 || text.trim() === "");

/** The letter-spacing of a run in points: the least gap between its letters, if they all have one. */
function trackingOf(run: Run): number {
  const { from, to, du, size, item } = run;
  if (to - from < 3) return 0;
  let least = Infinity;
  for (let i = from + 1; i < to && least > 0.02 * size; i++) {
    least = Math.min(least, (item.offsets[i] - run.endOf(i - 1)) * du);
  }
  if (least <= 0.02 * size || least > MOST_TRACKING * size) return 0;
  // Without Tc, a few evenly spaced letters are more likely to be words of one letter, as in a formula.
  return item.state.text.characterSpacing !== 0 || to - from > 5 ? least : 0;
}

/** Calls `visit` for each letter of a token, in the order of the content. */
export function eachLetter(token: Token, visit: (run: Run, index: number) => void): void {
  for (const part of [token, ...token.joined ?? []]) {
    let { run, index } = part;
    for (let left = part.count; left > 0; left--, index++) {
      if (index === run.to) index = (run = run.next!).from;
      visit(run, index);
    }
  }
}
