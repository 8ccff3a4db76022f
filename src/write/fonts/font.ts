// The fonts that new text is set in.
import { loadBidi } from "../../base/bidi.ts";
import { logUnknownOptions } from "../../base/unknown-options.ts";
import { messageOf, PdfError } from "../../base/errors.ts";
import { bytesOf, object, optionalString, positive, refuse, string } from "../arguments.ts";
import { covers, setAlone } from "../text/line.ts";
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

/** A font for new text, from `openFont` or `loadFont`. One serves any number of documents. */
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
 * It draws one glyph for each character, from left to right; `openFont` gives a font that shapes.
 * A file that cannot be embedded is an `invalid-argument` error that says why.
 */
export function loadFont(source: StandardFontName | Uint8Array | ArrayBuffer): DraftFont {
  return publish(typeof source === "string" ? standardFace(source) : new TrueTypeFace(bytesOf("source", source)));
}

/**
 * Opens a TrueType, OpenType, WOFF or WOFF2 file as a font that shapes and kerns text of any script. Of a collection it
 * takes the first font, or the one with the PostScript, full or family name given. Each document embeds the glyphs that
 * it uses.
 *
 * @example
 * ```ts
 * import { createPdf, openFont } from "@tessera/pdf/write";
 *
 * const font = await openFont(await Deno.readFile("assets/fonts/sans-regular.ttf"));
 * createPdf().addPage().text("Office", { x: 72, y: 72, font });
 * ```
 */
export async function openFont(
  file: Uint8Array | ArrayBuffer,
  which: string | { name?: string } = {},
): Promise<DraftFont> {
  const name = typeof which === "string" ? which : optionalString("name", object("which", which).name);
  logUnknownOptions({ name: 1 }, which);
  const bytes = bytesOf("file", file);
  const [{ openFace }, bidi] = await Promise.all([import("./shaping-face.ts"), loadBidi()]).catch((cause) => {
    throw new PdfError("io", `The shaper could not be loaded: ${messageOf(cause)}`, { cause });
  });
  return publish(openFace(bytes, name, bidi));
}

function publish(face: Face): DraftFont {
  const font: DraftFont = {
    name: face.name,
    covers: (text) => covers([face], string("text", text)),
    measure: (text, size) => ({
      width: setAlone(string("text", text), [face]).width * positive("size", size),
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

/** The faces of one font, or of a list of them. */
export function facesOf(choice: DraftFont | StandardFontName | readonly (DraftFont | StandardFontName)[]): Face[] {
  const fonts = [choice].flat(),
    expected = "a standard font's name, a font from openFont or loadFont, or a list of them";
  if (!fonts.length) refuse("font", expected, choice);
  return fonts.map((font) =>
    typeof font === "string" ? standardFace(font) : faces.get(font) ?? refuse("font", expected, font)
  );
}
