// ToUnicode says which Arabic letter a glyph is, and seldom which of its forms. Its neighbours on the page tell.
import { hasForms, joinedForm } from "./arabic-forms.ts";
import type { Glyph } from "./font.ts";

/** Enough for a majority, should one of them stand at the end of a line. */
const SAMPLES = 5;

/** The first few places of each glyph of a font that is not embedded. Glyphs come in the order shown: from the left. */
export class Neighbours {
  readonly #places = new Map<Glyph, [left: Glyph | undefined, right: Glyph | undefined][]>();
  #last: Glyph | undefined = undefined;
  #lastPlace: [Glyph | undefined, Glyph | undefined] | undefined = undefined;

  note(glyph: Glyph): void {
    // A vowel mark does not part two letters.
    if (glyph.width === 0) return;
    if (this.#lastPlace) this.#lastPlace[1] = glyph;
    let places = this.#places.get(glyph);
    if (!places) this.#places.set(glyph, places = []);
    this.#lastPlace = places.length < SAMPLES ? [this.#last, undefined] : undefined;
    if (this.#lastPlace) places.push(this.#lastPlace);
    this.#last = glyph;
  }

  /** The glyph's text, in the form that it most often has to take. */
  formOf(glyph: Glyph, textOf: (glyph: Glyph) => string): string {
    const text = textOf(glyph);
    if (!hasForms(text)) return text;
    const forms = (this.#places.get(glyph) ?? []).map(([left, right]) =>
      joinedForm(text, right && textOf(right).at(-1), left && textOf(left)[0])
    );
    const count = (form: string) => forms.filter((other) => other === form).length;
    return forms.toSorted((a, b) => count(b) - count(a))[0] ?? text;
  }
}
