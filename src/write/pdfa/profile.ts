// What the checks and repairs of one save share.
import type { Dict, PdfValue } from "../../syntax/objects.ts";
import type { Entries } from "../file/objects.ts";

export interface Profile {
  readonly part: number;
  /** Level A. */
  readonly accessible: boolean;
  /** The device colour spaces that the output intent does not describe. */
  readonly undescribed: readonly PdfValue[];
  /** Throws if there is an offence. */
  refuse(offence: Offence): void;
}

/** What is forbidden, in words that follow "PDF/A-2b forbids"; or nothing. */
export type Offence = string | false | undefined;

export type Rule = (dict: Dict, profile: Profile) => Offence;

/** Gives changes that leave the look of the pages as it is, or nothing. */
export type Repair = (dict: Dict, profile: Profile) => Entries | false | undefined;

export const RENDERING_INTENTS: readonly PdfValue[] = [
  "RelativeColorimetric",
  "AbsoluteColorimetric",
  "Perceptual",
  "Saturation",
];
/** Annotation flags: Invisible, Hidden, NoView and ToggleNoView; and Print. */
export const HIDING = 1 | 2 | 32 | 256, PRINT = 4;
