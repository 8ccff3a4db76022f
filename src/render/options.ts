import type { JobOptions, LayerChoice } from "../document/core/options.ts";

/** A rectangle of whole pixels, from the image's top left. */
export interface Region {
  /** The first column. */
  readonly x: number;
  /** The first row. */
  readonly y: number;
  /** The number of columns. */
  readonly width: number;
  /** The number of rows. */
  readonly height: number;
}

/** How a page is rendered. Give at most one size: `width` and/or `height`, `scale`, or `dpi`. The default is 72 dpi. */
export interface RenderOptions extends JobOptions {
  /** The width in pixels. With `height` too, the page fits inside both. */
  width?: number;
  /** The height in pixels. */
  height?: number;
  /** With `width` and `height`: `"fill"` stretches the page to exactly that size. The default is `"contain"`. */
  fit?: "contain" | "fill";
  /** Pixels for each point. */
  scale?: number;
  /** Pixels for each inch. */
  dpi?: number;
  /** Only this part of the whole image, byte for byte the same. What lies outside the image is cut off. */
  region?: Region;
  /** A further clockwise turn, in degrees: a multiple of 90. */
  rotate?: number;
  /** `"white"` (the default), `"transparent"`, a hex colour such as `"#ffe"`, or red, green, blue and alpha to 255. */
  background?: string | readonly number[];
  /** Layers to turn on or off. */
  layers?: LayerChoice;
  /** False leaves out annotations and form fields. */
  annotations?: boolean;
  /** True draws the borders of links that have no appearance, which most engines leave to the viewer. */
  linkBorders?: boolean;
  /** True shows overprinting as a CMYK press would print it. It paints the page five times. */
  overprint?: boolean;
  /**
   * `"gray"` has 256 levels. `"mono"` is black and white, through the page's halftone screen. By default the page is in
   * colour, and its PNG is gray or has a palette if that loses nothing; `"rgb"` keeps three channels.
   */
  color?: "rgb" | "gray" | "mono";
}

/** How a page is cut into tiles. */
export interface TileOptions extends RenderOptions {
  /** The side of a tile in pixels, 512 by default. Tiles at the right and bottom edges are smaller. */
  tileSize?: number;
}

/** How a page is encoded. */
export interface ImageOptions extends RenderOptions {
  /** PNG by default. JPEG has no transparency, and shows white through the background. */
  format?: "png" | "jpeg";
  /** For JPEG, 1 to 100; 85 by default. */
  quality?: number;
}

/** Pixels that fit `new ImageData(data, width, height)`. */
export interface Bitmap {
  /** The number of columns. */
  readonly width: number;
  /** The number of rows. */
  readonly height: number;
  /** Red, green, blue and straight alpha, row by row from the top. */
  readonly data: Uint8ClampedArray<ArrayBuffer>;
}

/** A part of a page's image, and where it lies in the whole. */
export interface Tile extends Bitmap {
  /** The column of its first pixel. */
  readonly x: number;
  /** The row of its first pixel. */
  readonly y: number;
}
