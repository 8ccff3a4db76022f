import type { Rect } from "../base/rect.ts";
import type { ColorSpace, SpaceMap } from "../color/color-space.ts";
import type { Stream } from "../syntax/objects.ts";

/** An image XObject or inline image. Nothing is decoded until `decode` is called, which may throw `Pending`. */
export interface SceneImage {
  /** For an inline image, a stream whose abbreviations are spelled out. */
  readonly source: Stream;
  readonly inline: boolean;
  readonly width: number;
  readonly height: number;
  readonly interpolate: boolean;
  /** True for an image mask, whose samples are coverage. */
  readonly stencil: boolean;
  /** True if it is the mask of another image. */
  readonly isMask: boolean;
  /** True if it has a soft mask. */
  readonly translucent: boolean;
  /** Its own rendering intent. */
  readonly intent: string | undefined;
  /** Undefined for a stencil, and for JPEG 2000 that brings its own. */
  space(): ColorSpace | undefined;
  /** The SMask or explicit Mask. Its gray levels, or a stencil's coverage, are this image's alpha. */
  mask(): SceneImage | undefined;
  /** Matte as a pixel: the colour that the samples were blended with. */
  matte(): number | undefined;
  /** The same image, converted by other spaces. */
  through(spaces: SpaceMap | undefined): SceneImage;
  /** Loads the bytes and the decoder, so that images can be waited for together before painting starts. */
  prepare(): void;
  /**
   * The image averaged down to `width` by `height`, neither more than its own. Only `window`, in those pixels, is
   * kept; its values do not depend on the window. `mask()` is not applied. `extent` is where the image lies in those
   * pixels, if it does not fill them exactly; its outermost samples stand for what is left.
   */
  decode(width: number, height: number, window?: Rect, extent?: Rect): ImageSamples;
}

/** Decoded rows, top first, for a window of an image. */
export type ImageSamples =
  & { readonly window: Rect }
  & (
    | { readonly kind: "gray"; readonly data: Uint8Array }
    /** Premultiplied pixels. Only a colour key, JPEG 2000 alpha or missing rows make them less than opaque. */
    | { readonly kind: "color"; readonly data: Int32Array; readonly opaque: boolean }
  );
