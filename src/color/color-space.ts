import type { PdfValue } from "../syntax/objects.ts";

/** The families of colour spaces (ISO 32000-2, 8.6.3). */
export type ColorFamily =
  | "DeviceGray"
  | "DeviceRGB"
  | "DeviceCMYK"
  | "CalGray"
  | "CalRGB"
  | "Lab"
  | "ICCBased"
  | "Indexed"
  | "Separation"
  | "DeviceN"
  | "Pattern";

/** Turns `count` interleaved 8-bit samples into opaque pixels, written to `out` from `offset`. */
export type RowConverter = (samples: Uint8Array, count: number, out: Int32Array, offset: number) => void;

/**
 * A colour space (ISO 32000-2, 8.6). Making one is cheap: profiles and tint transforms are read on the first
 * conversion, which may throw `Pending`.
 */
export interface ColorSpace {
  readonly family: ColorFamily;
  /** The name or array that defines it, for writing it back. */
  readonly definition: PdfValue;
  readonly components: number;
  /** The colour that selecting the space sets. */
  readonly initial: readonly number[];
  /** The least and greatest value of each component, in pairs. For Indexed, 0 and hival. */
  readonly ranges: readonly number[];
  /** The base of Indexed and Pattern; the alternate of Separation, DeviceN and ICCBased. */
  readonly base: ColorSpace | undefined;
  /** The colorant names of Separation and DeviceN. */
  readonly colorants: readonly string[] | undefined;
  /** True if its only colorant is None, which paints nothing. */
  readonly invisible: boolean;
  /** Set if conversion is the plain device one, so that callers may skip it. */
  readonly direct: "gray" | "rgb" | undefined;
  /** An opaque sRGB pixel. Components are clamped, and missing ones count as 0. */
  toPixel(components: ArrayLike<number>): number;
  /** For images. Samples 0 to 255 span `ranges`, except in Indexed, where they are the indices. */
  rowConverter(): RowConverter;
  /** The space under a rendering intent (8.6.5.8); itself if that changes nothing. */
  withIntent(intent: string): ColorSpace;
}

/** Gives the space whose pixels are painted in place of another's: always the same instance for the same one. */
export type SpaceMap = (space: ColorSpace) => ColorSpace;
