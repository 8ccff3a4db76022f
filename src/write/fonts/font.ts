// The fonts that new text is set in.
import { invalidArgument } from "../../base/errors.ts";
import { bytesOf, positive, refuse, string } from "../arguments.ts";
import { hex } from "../file/notation.ts";
import type { Face } from "./face.ts";
import { standardFace } from "./standard-face.ts";
import { embeddingProblem, TrueTypeFace } from "./truetype-face.ts";

/** The 14 fonts that viewers have, and that are not embedded. */
export type StandardFontName =
  | "Helvetica"
  | "Helvetica-Bold"
  | "Helvetica-Oblique"
  | "Helvetica-BoldOblique"
  | "Times-Roman"
  | "Times-Bold"
  | "Times-Italic"
  | "Times-BoldItalic"
  | "Courier"
  | "Courier-Bold"
  | "Courier-Oblique"
  | "Courier-BoldOblique"
  | "Symbol"
  | "ZapfDingbats";

/** A font for new text, from `loadFont`. One serves any number of documents. */
export interface DraftFont {
  /** Its PostScript name. */
  readonly name: string;
  /** Whether it has a glyph for every character of `text`. */
  covers(text: string): boolean;
  /** The width of one line at `size`, and how far the font reaches above and below the baseline (both positive). */
  measure(text: string, size: number): { width: number; ascent: number; descent: number };
}

const faces = new WeakMap<DraftFont, Face>();

/**
 * Loads one of the standard 14 fonts by name, or a TrueType file, of which each document embeds the glyphs it uses.
 * A file that cannot be embedded is an `invalid-argument` error that says why.
 */
export function loadFont(source: StandardFontName | Uint8Array | ArrayBuffer): DraftFont {
  const face = typeof source === "string" ? standardFace(source) : new TrueTypeFace(bytesOf("source", source));
  const font: DraftFont = {
    name: face.name,
    covers: (text) => [...string("text", text)].every((character) => face.width(character) !== undefined),
    measure: (text, size) => ({
      width: widthOf(face, text) * positive("size", size),
      ascent: face.ascent * size,
      descent: -face.descent * size,
    }),
  };
  faces.set(font, face);
  return font;
}

/** Says why `loadFont` would refuse a file, or gives undefined if it can be embedded. */
export function checkFont(file: Uint8Array | ArrayBuffer): string | undefined {
  return embeddingProblem(bytesOf("file", file));
}

export function faceOf(font: DraftFont | StandardFontName): Face {
  if (typeof font === "string") return standardFace(font);
  return faces.get(font) ?? refuse("font", "a standard font's name or a font from loadFont", font);
}

export const missingGlyph = (font: string, character: string): Error =>
  invalidArgument(
    `The font ${font} has no glyph for ${JSON.stringify(character)} (U+${hex(character.codePointAt(0)!, 4)})`,
  );

/** Refuses text that the font does not cover. */
export function widthOf(face: Face, text: string): number {
  let total = 0;
  for (const character of string("text", text)) {
    const width = face.width(character);
    if (width === undefined) throw missingGlyph(face.name, character);
    total += width;
  }
  return total;
}
