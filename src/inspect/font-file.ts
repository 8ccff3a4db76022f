// A font file, read without a PDF around it.
import { describe } from "../base/arguments.ts";
import { invalidArgument, messageOf, PdfError } from "../base/errors.ts";
import { Budget } from "../base/limits.ts";
import type { Rect } from "../base/rect.ts";
import { idOfCharacter } from "../fonts/program-unicode.ts";
import { openProgram } from "../outlines/open.ts";
import { type PathSegment, segmentsOf } from "./segments.ts";

/** A TrueType, OpenType, CFF or Type 1 font. Lengths are at a font size of 1, with y up. */
export interface FontFile {
  /** The format of the outlines: an OpenType file has that of its contents. */
  readonly format: "TrueType" | "CFF" | "Type1";
  /** The PostScript name. */
  readonly name: string;
  /** Glyph ids run from 0 to one less than this. */
  readonly glyphCount: number;
  /** The box that the font declares for its glyphs. */
  readonly bbox: Rect;
  /** The height above the baseline. */
  readonly ascent: number;
  /** The depth below the baseline, which is negative. */
  readonly descent: number;
  /** In degrees anticlockwise from the vertical. */
  readonly italicAngle: number;
  /** The id of the glyph for one character; undefined if the font has none. */
  glyphId(character: string): number | undefined;
  /** The glyph with this id. */
  glyph(id: number): FontFileGlyph;
}

/** A glyph of a font file. */
export interface FontFileGlyph {
  /** The glyph's name, if the font has names. */
  readonly name: string | undefined;
  /** The advance width. */
  readonly width: number;
  /** The box of the outline; undefined for a blank glyph. */
  readonly bbox: Rect | undefined;
  /** To be filled by the nonzero rule. */
  readonly outline: readonly PathSegment[];
}

/**
 * Parses a font file, such as the `program()` of a PDF's font. `face` picks from a collection.
 *
 * @example
 * ```ts
 * import { parseFont } from "@tessera/pdf";
 *
 * const font = parseFont(await Deno.readFile("font.ttf"));
 * console.log(font.name, font.glyph(font.glyphId("A") ?? 0).width);
 * ```
 */
export function parseFont(bytes: Uint8Array, face: number = 0): FontFile {
  if (!(bytes instanceof Uint8Array)) throw invalidArgument("A font file must be a Uint8Array");
  if (!Number.isInteger(face) || face < 0) throw invalidArgument(`There is no face ${describe(face)}`);
  const program = typed(() => openProgram(bytes, face));
  const { format, glyphCount } = program;
  return {
    format,
    glyphCount,
    ...typed(() => program.metrics()),
    glyphId(character) {
      if (typeof character !== "string") throw invalidArgument(`${describe(character)} is not a character`);
      return typed(() => idOfCharacter(program, character)) || undefined;
    },
    glyph(id) {
      if (!Number.isInteger(id) || id < 0 || id >= glyphCount) {
        throw invalidArgument(`There is no glyph ${describe(id)}: the font has ${glyphCount}`);
      }
      return typed(() => {
        const budget = new Budget(), path = program.outline(id, budget);
        const width = program.advance(id, budget);
        return { name: program.nameOf(id), width, bbox: path.bounds(), outline: segmentsOf(path) };
      });
    },
  };
}

function typed<T>(work: () => T): T {
  try {
    return work();
  } catch (cause) {
    if (cause instanceof PdfError) throw cause;
    throw new PdfError("damaged", `The font could not be read: ${messageOf(cause)}`, { cause });
  }
}
