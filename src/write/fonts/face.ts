import type { Dict } from "../../syntax/objects.ts";

/** A font behind the public object. Lengths are at a font size of 1. */
export interface Face {
  readonly name: string;
  readonly ascent: number;
  readonly descent: number;
  /** Undefined if the font lacks the character. */
  width(character: string): number | undefined;
  /** Starts the record of what one file uses. */
  use(): FaceUse;
}

export interface FaceUse {
  /** The font dictionary that has the character, and its code there, one character a byte. */
  encode(character: string): readonly [font: Dict, code: string];
  /** Completes the dictionaries once all text is encoded. PDF/A-1 needs the `cidSet`. */
  finish(cidSet: boolean): void;
}
