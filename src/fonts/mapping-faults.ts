// Faults that widely used writers make in every ToUnicode map, and whose right text is certain.

/** Word maps a mathematical letter to its surrogate pair twice. */
const DOUBLED_MATH_LETTER = /^([\u{1d400}-\u{1d7ff}])\1$/u;

/** By glyph id. Unicode has none of these, so writers leave them out, or give the id as if it were a character. */
const CALIBRI_LIGATURES = new Map([[332, "ft"], [414, "tf"], [415, "ti"], [425, "tt"], [427, "tti"]]);
/** These know the font, whose name some writers replace. */
const CALIBRI_LETTERS = new Map([[286, "e"], [374, "n"], [381, "o"]]);

/** The text of `code`, where `textOf` reads the map as it is. */
export function correctedText(code: number, textOf: (code: number) => string): string {
  const text = textOf(code), ligature = CALIBRI_LIGATURES.get(code);
  if (ligature && (text <= "\0" || text === String.fromCharCode(code))) {
    for (const [id, letter] of CALIBRI_LETTERS) if (textOf(id) === letter) return ligature;
  }
  return text.length === 4 && DOUBLED_MATH_LETTER.test(text) ? text.slice(2) : text;
}
