import type { Font } from "../fonts/font.ts";
import type { Dict, PdfValue, Stream } from "../syntax/objects.ts";

export const BLEND_MODES = [
  "Normal",
  "Multiply",
  "Screen",
  "Overlay",
  "Darken",
  "Lighten",
  "ColorDodge",
  "ColorBurn",
  "HardLight",
  "SoftLight",
  "Difference",
  "Exclusion",
  "Hue",
  "Saturation",
  "Color",
  "Luminosity",
] as const;

/** The blend modes of ISO 32000-2, 11.3.5. */
export type BlendMode =
  | "Normal"
  | "Multiply"
  | "Screen"
  | "Overlay"
  | "Darken"
  | "Lighten"
  | "ColorDodge"
  | "ColorBurn"
  | "HardLight"
  | "SoftLight"
  | "Difference"
  | "Exclusion"
  | "Hue"
  | "Saturation"
  | "Color"
  | "Luminosity";

export interface Transfer {
  readonly source: PdfValue;
  /** For red, green, blue and gray, or their complements cyan, magenta, yellow and black; undefined for the identity. */
  readonly levels: readonly (Uint8Array | undefined)[];
  /** What a pixel becomes on an RGB device. */
  apply(pixel: number): number;
}

export interface LineStyle {
  readonly width: number;
  /** 0 butt, 1 round, 2 projecting square. */
  readonly cap: number;
  /** 0 miter, 1 round, 2 bevel. */
  readonly join: number;
  readonly miterLimit: number;
  readonly dashArray: readonly number[];
  readonly dashPhase: number;
}

export interface TextState {
  readonly font: Font | undefined;
  readonly size: number;
  readonly characterSpacing: number;
  readonly wordSpacing: number;
  /** 1 for 100%. */
  readonly horizontalScale: number;
  readonly leading: number;
  readonly rise: number;
  /** 0 to 7, as for the Tr operator. */
  readonly renderMode: number;
}

/** The parameters that few files set, kept apart so that copying a state stays cheap. */
export interface RareState {
  readonly renderingIntent: string;
  readonly flatness: number;
  readonly smoothness: number;
  readonly strokeAdjustment: boolean;
  readonly alphaIsShape: boolean;
  readonly textKnockout: boolean;
  readonly fillOverprint: boolean;
  readonly strokeOverprint: boolean;
  readonly overprintMode: number;
  readonly transfer: Transfer | undefined;
  /** HT as written; undefined for the default. */
  readonly halftone: Dict | Stream | undefined;
}

/** Whether paint hides what lies under it. */
export function isOpaque(
  state: { fillAlpha: number; strokeAlpha: number; blendMode: BlendMode; softMask: unknown },
): boolean {
  return state.fillAlpha === 1 && state.strokeAlpha === 1 && state.blendMode === "Normal" && !state.softMask;
}
