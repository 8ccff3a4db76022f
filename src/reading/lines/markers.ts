// What starts an item of a list.
import { isAsciiLetter } from "../letters/characters.ts";
import type { Span } from "./spans.ts";

/** Symbol fonts often give their bullets no Unicode value, or one for private use. */
export const BULLET = /^[•◦▪▫■□●○◆◇♦‣⁃∙·➢➤►▶▸▹✓✔❖❑❏☐☑☒→⇒➔・※\-–—*\ue000-\uf8ff\ufffd]$/;
/** These are punctuation too. */
const DOUBTFUL = /^[-–—*→⇒·\ufffdo]$/;
const ENUMERATOR =
  /^(?:\(?(?:\d{1,3}|\p{Ll}|\p{Lu}|[ivx]{1,5}|[IVX]{1,5}|[א-ת\u0621-\u064a가나다라마바사])[.)]|\[\d{1,3}\])$/u;
const CLAUSE = /^\d{1,2}(?:\.\d{1,2}){1,4}\.?$/;
/** Chinese and Japanese set no space after a marker, and some writers none after a bullet. */
const ATTACHED =
  /^(?:[•◦▪■●○◆・※\ue000-\uf8ff]|[①-⑳]|[（(](?:\d{1,2}|[一二三四五六七八九十]{1,2})[）)]|(?:\d{1,2}|[一二三四五六七八九十]{1,2})[、．]|\d{1,2}[.)](?=[\u2e80-\u9fff]))/u;

/** How most lines start, and no marker does. */
const isWord = (text: string): boolean =>
  text.length > 1 && isAsciiLetter(text.charCodeAt(0)) && isAsciiLetter(text.charCodeAt(text.length - 1));

export interface Marker {
  /** As it is written; "" for a bullet that is drawn. */
  readonly text: string;
  /** The same for the markers of one list, such as "1.", "(a)", "1.1" or the bullet itself. */
  readonly style: string;
  readonly isBullet: boolean;
  /** Whether it may as well be the start of a sentence's next line. */
  readonly doubtful: boolean;
  /** For a bullet that is drawn, how far before its line it starts. */
  readonly offset?: number;
}

export const isMarker = (text: string): boolean => BULLET.test(text) || ENUMERATOR.test(text) || CLAUSE.test(text);

export function markerOf({ tokens }: Span): Marker | undefined {
  const first = tokens[0], next = tokens.at(1);
  if (first.script || isWord(first.text)) return undefined;
  // A bullet of a symbol font, or Word's "o", reads as any letter.
  const isSymbol = !!next && first.text.length === 1 && first.run.item.font !== next.run.item.font &&
    !/\p{N}/u.test(first.text) &&
    (/wingdings|dingbats|webdings/i.test(first.run.item.font.name) ||
      first.text === "o" && next.u0 - first.u1 > 0.5 * next.size);
  const text = next && first.text.length <= 14 && (isSymbol || isMarker(first.text))
    ? first.text
    : ATTACHED.exec(first.text)?.[0];
  if (!text || !next && text === first.text) return undefined;
  const isBullet = isSymbol || BULLET.test(text);
  const style = isBullet
    ? text
    : text.replace(/\d+|[①-⑳]/g, "1").replace(/[ivx]{2,}|\p{Ll}/u, "a").replace(/[IVX]{2,}|\p{Lu}/u, "A").replace(
      /\p{Lo}+/u,
      "一",
    );
  return { text, style, isBullet, doubtful: !isSymbol && (!isBullet || DOUBTFUL.test(text)) };
}
