// What layout needs to know about characters. The tests on code units keep regular expressions off the usual path.

export const isSpace = (code: number): boolean =>
  code === 32 || code === 0xa0 || code >= 9 && code <= 13 || code >= 0x2000 && code <= 0x200a || code === 0x202f ||
  code === 0x2028 || code === 0x2029 || code === 0x3000;

export const isAsciiLetter = (code: number): boolean => (code | 0x20) >= 0x61 && (code | 0x20) <= 0x7a;

/** Han, kana and their punctuation, which are set without spaces. Hangul has them. */
export const isUnspaced = (code: number): boolean =>
  code >= 0x2e80 &&
  (code <= 0x9fff && (code < 0x3130 || code > 0x318f) || code >= 0xd840 && code <= 0xd8bf ||
    code >= 0xf900 && code <= 0xfaff ||
    code >= 0xfe30 && code <= 0xfe4f || code >= 0xff00 && code <= 0xff9f);

export const isHangul = (code: number): boolean => code >= 0xac00 && code <= 0xd7a3;

/** Whether lines break inside words in this script, so that the end of a line is no space: also Thai, Lao, Khmer, Burmese. */
export const breaksAnywhere = (code: number): boolean =>
  isUnspaced(code) || code >= 0xe00 && code <= 0xeff || code >= 0x1000 && code <= 0x109f ||
  code >= 0x1780 && code <= 0x17ff;

export const SOFT_HYPHEN = "\u00ad";

export const isRightToLeft = (code: number): boolean =>
  code >= 0x590 && (code <= 0x8ff || code >= 0xfb1d && code <= 0xfdff || code >= 0xfe70 && code <= 0xfefc);

/** Accents that are glyphs of their own, and the combining marks that they stand for. */
const SPACING_ACCENTS = "`´^ˆ~˜¯ˉ˘˙¨˚˝ˇ¸˛ˋˊ";
const COMBINING_ACCENTS = "\u0300\u0301\u0302\u0302\u0303\u0303\u0304\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327" +
  "\u0328\u0300\u0301";

/** The combining form of a spacing accent, or "". */
export const combiningForm = (text: string): string =>
  text.length === 1 && text.charCodeAt(0) < 0x300 ? COMBINING_ACCENTS.charAt(SPACING_ACCENTS.indexOf(text)) : "";

/** Punctuation and signs, Han and Hangul have no marks among them. */
const mayBeMark = (code: number): boolean =>
  code >= 0x300 &&
  !(code >= 0x2000 && code < 0x20d0 || code >= 0x3100 && code < 0xa66f || code >= 0xac00 && code < 0xd800 ||
    code === 0xfffd);

export const isMark = (text: string): boolean => mayBeMark(text.charCodeAt(0)) && /^[\p{Mn}\p{Me}]+$/u.test(text);

/** Whether a glyph with this text may stand over or under another. */
export const isAccent = (text: string): boolean => combiningForm(text) !== "" || isMark(text);

/** Whether a glyph's text is one printable ASCII character that is no accent. */
export function isPlain(text: string): boolean {
  if (text.length !== 1) return false;
  const code = text.charCodeAt(0);
  return code > 0x60 ? code < 0x7e : code > 32 && code !== 0x5e && code !== 0x60;
}

const UNPRINTABLE = /[^\P{Cc}\t-\r]|[\u00ad\u200b\u2060\ufeff\ufffe\uffff]|\p{Cs}/gu;
const PRESENTATION_FORMS = /[\ufb00-\ufdff\ufe70-\ufefc]/g;
/** Fonts that share a glyph between a radical and its ideograph often name the radical. */
const RADICALS = /[\u2f00-\u2fd5]/g;
/** Punctuation as it is turned for vertical writing. */
const VERTICAL_FORMS = /[\ufe10-\ufe19\ufe30-\ufe48]/g;
const HORIZONTAL_FORMS = "，、。：；！？〖〗…‥—–＿＿（）｛｝〔〕【】《》〈〉「」『』﹅﹆［］";
const unturned = (form: string) => HORIZONTAL_FORMS[form.charCodeAt(0) - (form < "\ufe30" ? 0xfe10 : 0xfe26)];
const decompose = (form: string) => form.normalize("NFKC").trimStart();

const isTidy = (code: number): boolean =>
  code < 0x2f00
    ? code >= 0xa0 && code !== 0x200b && code !== 0x2060
    : code > 0x3000 && code < 0xd800 || code > 0xff00 && code < 0xfffe;

/** A glyph's text as it is given out. */
export function tidy(text: string, expandLigatures: boolean): string {
  const code = text.charCodeAt(0);
  if (text.length === 1 && isTidy(code)) return code === 0xad ? "-" : text;
  const printable = text.replace(UNPRINTABLE, "").replace(/\s+/g, " ").replace(RADICALS, decompose).replace(
    VERTICAL_FORMS,
    unturned,
  );
  return expandLigatures ? printable.replace(PRESENTATION_FORMS, decompose) : printable;
}

/** Stands in words for a letter whose font gives no Unicode value. */
export const UNKNOWN = "\ufffd";
