// Field values are stored in reading order and unshaped, while a content stream shows glyphs from left to right.
import { ARABIC_LETTERS, joinedForm } from "../../fonts/arabic-forms.ts";

const RIGHT_TO_LEFT = /[\u0590-\u065f\u066a-\u06ef\u06fa-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/;
const RTL = RIGHT_TO_LEFT.source;
const RIGHT_TO_LEFT_RUN = new RegExp(`${RTL}(?:[^\\p{L}]*${RTL})*`, "gu");
/** Stretches that keep their order inside right-to-left text, and otherwise single characters. */
const UNITS = new RegExp(`(?!${RTL})[\\p{L}\\p{N}](?:(?:(?!${RTL}).)*(?!${RTL})[\\p{L}\\p{N}])?|.`, "gsu");
const VOWEL_MARK = /\p{Mn}/u;
const BRACKETS = "()[]{}<>";

function joinArabic(text: string): string {
  const neighbour = (at: number, step: number) => {
    while (VOWEL_MARK.test(text[at] ?? "")) at += step;
    return text[at];
  };
  return text.replace(
    ARABIC_LETTERS,
    (letter, at: number) => joinedForm(letter, neighbour(at - 1, -1), neighbour(at + 1, 1)),
  );
}

function reverse(text: string): string {
  const mirror = (unit: string) =>
    unit.length === 1 && BRACKETS.includes(unit) ? BRACKETS[BRACKETS.indexOf(unit) ^ 1] : unit;
  return (text.match(UNITS) ?? []).map(mirror).reverse().join("");
}

/** One line as its glyphs stand. The first letter sets the direction. */
export function visualOrder(line: string): string {
  if (!RIGHT_TO_LEFT.test(line)) return line;
  const joined = joinArabic(line);
  return RIGHT_TO_LEFT.test(/\p{L}/u.exec(line)?.[0] ?? "")
    ? reverse(joined)
    : joined.replace(RIGHT_TO_LEFT_RUN, reverse);
}
