import type { Dict } from "../../syntax/objects.ts";

/** A glyph as a font places it. Lengths are at a font size of 1. */
export interface ShapedGlyph {
  /** Undefined in a face that has one glyph for each character. */
  readonly id: number | undefined;
  /** What the font says, which is how far a viewer moves on. */
  readonly width: number;
  /** How far the pen moves on. */
  readonly advance: number;
  readonly dx: number;
  readonly dy: number;
}

/** The least text whose glyphs can be told from those of its neighbours. The glyphs go from left to right. */
export interface Cluster {
  readonly text: string;
  readonly glyphs: readonly ShapedGlyph[];
}

export interface Shaper {
  /** The id and width of a glyph that paints nothing. */
  readonly blank: Pick<ShapedGlyph, "id" | "width"> | undefined;
  /** The clusters of text of one direction, in logical order. */
  shape(text: string, rightToLeft: boolean): Cluster[];
}

/** A font behind the public object. Lengths are at a font size of 1. */
export interface Face {
  readonly name: string;
  readonly ascent: number;
  readonly descent: number;
  readonly shaper?: Shaper;
  /** Undefined if the font lacks the character. */
  width(character: string): number | undefined;
  /** Starts the record of what one file uses. */
  use(): FaceUse;
}

export interface FaceUse {
  /** The font dictionary and the code there, one character a byte, of the glyph `id` where it stands for `text`. */
  encode(text: string, id: number | undefined): readonly [font: Dict, code: string];
  /** Completes the dictionaries once all text is encoded. */
  finish(): void;
}
