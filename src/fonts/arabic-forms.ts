// The contextual forms of Arabic letters, as Unicode's presentation forms.
import { once } from "../base/lazy.ts";

/** A letter, or lam and a following alef, which are one glyph. */
export const ARABIC_LETTERS = /\u0644[\u0622\u0623\u0625\u0627]|[\u0621-\u064a\u0671-\u06d3]/g;
const TATWEEL = "\u0640";
/** Presentation Forms-B, then the single letters of Forms-A: those of Persian and Urdu, and Farsi yeh. */
const BLOCKS = [[0xfe80, 0xfefc], [0xfb50, 0xfbb1], [0xfbfc, 0xfbff]];

/** Each letter's forms: isolated, final and, if it joins forward, initial and medial. */
const allForms = once(() => {
  const forms = new Map<string, string>([[TATWEEL, TATWEEL.repeat(4)]]);
  for (const [first, last] of BLOCKS) {
    for (let code = first; code <= last; code++) {
      const form = String.fromCharCode(code), letter = form.normalize("NFKC");
      forms.set(letter, (forms.get(letter) ?? "") + form);
    }
  }
  return forms;
});

const formCount = (letter: string | undefined): number => allForms().get(letter ?? "")?.length ?? 0;

export const hasForms = (text: string): boolean => text >= "\u0621" && text < "\u0700" && formCount(text) > 1;

/** A letter's form between its neighbours in reading order. */
export function joinedForm(letter: string, before: string | undefined, after: string | undefined): string {
  const backward = formCount(before) === 4 && formCount(letter) > 1;
  const forward = formCount(letter) === 4 && formCount(after) > 1;
  return allForms().get(letter)?.[(forward ? 2 : 0) + (backward ? 1 : 0)] ?? letter;
}
