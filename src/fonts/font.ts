import type { Matrix } from "../base/matrix.ts";
import type { Path } from "../base/path.ts";
import type { Rect } from "../base/rect.ts";
import type { Dict, PdfString, Stream } from "../syntax/objects.ts";

/** One character code of a font; the same instance each time. Lengths are in text space at a font size of 1. */
export interface Glyph {
  readonly code: number;
  /** How many bytes of the string the code took. */
  readonly byteLength: number;
  /** The CID in a composite font, and the code in a simple one. */
  readonly cid: number;
  /** The horizontal width. */
  readonly width: number;
  /** The move along the writing direction: `width`, or in vertical writing the (usually negative) w1. */
  readonly advance: number;
  /** In vertical writing the position vector v, by which the outline is moved back from the pen; else 0. */
  readonly originX: number;
  readonly originY: number;
  /** Whether word spacing applies: the single-byte code 32. */
  readonly isWordSpace: boolean;
  /** Counts a font's glyphs from 0 in the order of their first use, so that tables of them stay short. */
  readonly serial: number;
  /** A list of just this glyph, which the runs of one letter share. */
  readonly alone: readonly Glyph[];
}

/** The kinds of font dictionary that hold glyphs. */
export type FontSubtype = "Type1" | "MMType1" | "TrueType" | "Type3" | "CIDFontType0" | "CIDFontType2";

/** How a font looks, by its name and descriptor. */
export interface FontStyle {
  /** Whether it is bold. */
  readonly bold: boolean;
  /** Whether it is italic or oblique. */
  readonly italic: boolean;
  /** Whether it has serifs. */
  readonly serif: boolean;
  /** Whether all its glyphs are equally wide. */
  readonly monospace: boolean;
  /** Whether it has glyphs outside the standard Latin set. */
  readonly symbolic: boolean;
}

/** What the interpreter needs to run a Type 3 font's glyph procedures. */
export interface Type3Program {
  readonly matrix: Matrix;
  /** FontBBox, in glyph space; undefined if it is absent or empty. */
  readonly bbox: Rect | undefined;
  readonly resources: Dict | undefined;
  procedure(glyph: Glyph): Stream | undefined;
}

/**
 * A font dictionary, ready to show text. Each part loads on first use, so rendering reads no ToUnicode and extraction
 * builds no outline. Any method may throw `Pending`; none throws on damage.
 */
export interface Font {
  readonly dict: Dict;
  /** The dictionary in the file, for writing it back. It is `dict`, unless that corrects it. */
  readonly stated: Dict;
  /** BaseFont as written, subset tag included. */
  readonly name: string;
  /** For a composite font, that of its descendant. */
  readonly subtype: FontSubtype;
  readonly vertical: boolean;
  readonly embedded: boolean;
  readonly style: FontStyle;
  /** Plausible line extents at a font size of 1, even where the file's are not. `descent` is negative. */
  readonly ascent: number;
  readonly descent: number;
  readonly type3: Type3Program | undefined;
  /** Puts the glyphs of a shown string at `count`, by default the end of the list. Gives the new count. */
  decode(text: PdfString, glyphs: Glyph[], count?: number): number;
  /** The glyph's text, or "" if nothing says what it means. */
  unicode(glyph: Glyph): string;
  /** Loads what `outline` needs, so that fonts can be waited for together before painting starts. */
  prepare(): void;
  /** The outline at a font size of 1, y up, from the horizontal origin; undefined if it is blank or Type 3. */
  outline(glyph: Glyph): Path | undefined;
}

/** A font that the file uses and does not embed. */
export interface FontRequest extends FontStyle {
  /** The font's name, without a subset tag. */
  readonly name: string;
  /** For a composite font, its character collection, such as "Adobe-Japan1". */
  readonly collection?: string;
}

/** Supplies a TrueType, OpenType, CFF or Type 1 file for a missing font, or undefined for the bundled substitute. */
export type FontProvider = (request: FontRequest) => Uint8Array | undefined | Promise<Uint8Array | undefined>;
