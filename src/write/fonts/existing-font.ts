// New text in a font of the file, which is often a subset.
import type { Font, Glyph } from "../../fonts/font.ts";
import { PdfString, type PdfValue } from "../../syntax/objects.ts";
import { missingGlyph } from "../text/line.ts";

/** Stands for a space where the font has none, in thousandths of the font size. */
const SPACE_WIDTH = 250;

/** The codes found so far, and the next one to try: every single byte, then every pair. */
const searches = new WeakMap<Font, { readonly codes: Map<string, PdfString>; next: number }>();

/** The operand of TJ. A character is refused unless the font has a glyph for it that shows. */
export function encodeIn(font: Font, text: string): PdfValue[] {
  return [...text].map((character) => {
    const code = codeOf(font, character);
    if (!code && character !== " ") throw missingGlyph(font.name, character);
    return code ?? -SPACE_WIDTH;
  });
}

function codeOf(font: Font, character: string): PdfString | undefined {
  if (!searches.has(font)) searches.set(font, { codes: new Map(), next: 0 });
  const search = searches.get(font)!, { codes } = search, composite = font.subtype.startsWith("CID");
  for (const end = composite ? 256 + 65536 : 256; !codes.has(character) && search.next < end; search.next++) {
    const { next } = search, pair = next - 256, glyphs: Glyph[] = [];
    const code = new PdfString(pair < 0 ? Uint8Array.of(next) : Uint8Array.of(pair >> 8, pair & 255));
    // A second code after it shows whether the first was whole.
    font.decode(new PdfString(Uint8Array.of(...code.bytes, 0, 0)), glyphs);
    const [glyph] = glyphs;
    if (glyph?.byteLength !== code.end || composite && !glyph.cid) continue;
    const meaning = font.unicode(glyph);
    if (meaning && !codes.has(meaning) && shows(font, glyph, meaning)) codes.set(meaning, code);
  }
  return codes.get(character);
}

function shows(font: Font, glyph: Glyph, meaning: string): boolean {
  if (!meaning.trim()) return glyph.width > 0;
  if (!glyph.width && !/\p{M}/u.test(meaning)) return false;
  return font.type3 ? !!font.type3.procedure(glyph) : !font.embedded || !!font.outline(glyph);
}
