// The images of a page. Nothing is decoded until it is asked for.
import { indexOfText } from "../base/bytes.ts";
import { lazy } from "../base/lazy.ts";
import { lengthOf, type Matrix } from "../base/matrix.ts";
import { BLACK } from "../base/pixels.ts";
import { type Rect, UNIT_SQUARE } from "../base/rect.ts";
import type { CallOptions, LayerChoice } from "../document/core/options.ts";
import type { PageCore } from "../document/core/page-core.ts";
import type { Bitmap } from "../render/options.ts";
import type { SceneImage } from "../scene/image.ts";
import type { GraphicsState, ImageItem, LayerStates, Paint, SceneItem } from "../scene/items.ts";
import { isVisible } from "../scene/layers.ts";
import { filtersOf, isImageFilter } from "../syntax/filters.ts";
import type { Stream } from "../syntax/objects.ts";
import { type ColorSpaceInfo, describeSpace } from "./color-spaces.ts";
import type { ImageRows } from "./image-pixels.ts";
import { copyOf, dataBeforeCodec, later } from "./objects.ts";

const pixels = lazy(() => import("./image-pixels.ts"));

/** An image XObject or inline image. */
export interface ImageInfo {
  /** The number of its stream, for `doc.object`; undefined for an inline image. */
  readonly object: number | undefined;
  /** Samples in a row. */
  readonly width: number;
  /** The number of rows. */
  readonly height: number;
  /** Undefined where JPEG 2000 data brings its own. */
  readonly bitsPerComponent: number | undefined;
  /** Undefined for a stencil or mask, and where JPEG 2000 data brings its own. */
  readonly colorSpace: ColorSpaceInfo | undefined;
  /** The filters in decoding order, such as `["DCTDecode"]`. */
  readonly filters: readonly string[];
  /** The Decode array, if there is one. */
  readonly decode: readonly number[] | undefined;
  /** The rendering intent: the image's own, or else that of the graphics state. */
  readonly renderingIntent: string | undefined;
  /** Whether it asks to be smoothed when enlarged. */
  readonly interpolate: boolean;
  /** Whether it is a 1-bit shape that is painted in the fill colour. */
  readonly stencil: boolean;
  /** The soft mask, or else the explicit mask, which is a `stencil`. */
  readonly mask: ImageInfo | undefined;
  /** The least and greatest value of each component that is masked out. */
  readonly colorKey: readonly number[] | undefined;
  /** The bytes as stored. For JPEG and JPEG 2000 they are a file of that format, whatever filters wrap it. */
  raw(options?: CallOptions): Promise<Uint8Array<ArrayBuffer>>;
  /** The samples after every filter, without colour conversion or masks. */
  samples(options?: CallOptions): Promise<ImageRows>;
  /** Straight sRGB with masks as alpha, at the finer resolution of the image and its mask. */
  rgba(options?: CallOptions): Promise<Bitmap>;
  /** The same picture as a PNG file. */
  png(options?: CallOptions): Promise<Uint8Array<ArrayBuffer>>;
}

/** An image where a page draws it. */
export interface PageImage extends ImageInfo {
  /** The resource name; undefined for an inline image. */
  readonly name: string | undefined;
  /** What draws it. For a pattern, the place is that of the cell at the pattern's origin. */
  readonly drawnBy: "content" | "pattern" | "soft-mask" | "annotation";
  /** Its box on the page, before clipping. */
  readonly bbox: Rect;
  /** From the image's unit square, whose top row is at y = 1, to the displayed page. */
  readonly matrix: Matrix;
  /** Samples per inch along its rows and columns. */
  readonly dpi: { readonly x: number; readonly y: number };
  /** False if a hidden layer holds it. */
  readonly visible: boolean;
}

/** What `page.elements` and `page.images` accept. */
export interface InspectOptions extends CallOptions {
  /** The layer states that `visible` is reported for. */
  layers?: LayerChoice;
}

const JPEG_START = "\xff\xd8\xff";
const ITEM_WORK = 10;

export function describeImage(image: SceneImage, state?: GraphicsState): ImageInfo {
  const { source, width, height, interpolate, stencil } = image, { dict } = source;
  const space = image.space(), mask = image.mask(), filters = filtersOf(dict).map((filter) => filter.name);
  const ink = () =>
    state && state.fill.space.family !== "Pattern" ? state.fill.space.toPixel(state.fill.components) : BLACK;
  return {
    object: dict.ref?.number,
    width,
    height,
    bitsPerComponent: stencil ? 1 : dict.number("BitsPerComponent"),
    colorSpace: space && describeSpace(space),
    filters,
    decode: dict.numbers("Decode"),
    renderingIntent: dict.name("Intent") ?? state?.rare.renderingIntent,
    interpolate,
    stencil,
    mask: mask && describeImage(mask),
    colorKey: dict.numbers("Mask"),
    raw: later(dict, () => storedBytes(source)),
    samples: later(dict, () => pixels().imageSamples(image)),
    rgba: later(dict, () => pixels().imageBitmap(image, ink())),
    png: later(dict, () => pixels().imagePng(image, ink())),
  };
}

function storedBytes(source: Stream): Uint8Array<ArrayBuffer> {
  const codec = filtersOf(source.dict).find(isImageFilter)?.name;
  if (codec !== "DCTDecode" && codec !== "JPXDecode") return copyOf(source.encoded());
  const data = dataBeforeCodec(source);
  return codec === "DCTDecode" ? data.subarray(Math.max(0, indexOfText(data, JPEG_START))) : data;
}

function placeImage(item: ImageItem, toPage: Matrix, drawnBy: PageImage["drawnBy"], visible: boolean): PageImage {
  const { image, state, name } = item, matrix = state.ctm.multiply(toPage);
  const dpi = {
    x: 72 * image.width / lengthOf(matrix.a, matrix.b),
    y: 72 * image.height / lengthOf(matrix.c, matrix.d),
  };
  return { ...describeImage(image, state), name, drawnBy, bbox: UNIT_SQUARE.transform(matrix), matrix, dpi, visible };
}

/** The paints that an item uses. */
function paintsOf(item: SceneItem): Paint[] {
  const { fill, stroke } = item.state;
  if (item.kind === "path") return [...item.fillRule ? [fill] : [], ...item.stroked ? [stroke] : []];
  return item.kind === "text" || item.kind === "image" && item.image.stencil ? [fill] : [];
}

export function readImages(page: PageCore, options?: InspectOptions): PageImage[] {
  const { context } = page, states: LayerStates = page.doc.layerStates(options?.layers);
  const images: PageImage[] = [];
  /** The patterns and soft masks already searched. */
  const seen = new Set<object>();

  function search(
    items: readonly SceneItem[],
    toPage: Matrix,
    by: PageImage["drawnBy"],
    shown: boolean,
    depth: number,
  ) {
    context.check("contentNesting", depth, "A pattern or soft mask");
    context.spend(items.length * ITEM_WORK);
    for (const item of items) {
      const visible = shown && isVisible(item, states), { softMask } = item.state;
      const searchOnce = (key: object, inner: () => readonly SceneItem[], matrix: Matrix, by: PageImage["drawnBy"]) => {
        if (seen.has(key)) return;
        seen.add(key);
        search(context.attempt("damaged-content", `A ${by}`, inner) ?? [], matrix, by, visible, depth + 1);
      };
      if (softMask) searchOnce(softMask.source, () => [softMask.group()], toPage, "soft-mask");
      for (const { pattern } of paintsOf(item)) {
        if (pattern?.kind === "tiling") {
          searchOnce(pattern.source, pattern.cell, pattern.matrix.multiply(toPage), "pattern");
        }
      }
      if (item.kind === "image") images.push(placeImage(item, toPage, by, visible));
      else if (item.kind === "form") search(item.items, toPage, by, visible, depth);
    }
  }

  search(page.scene().items, page.geometry.matrix, "content", true, 0);
  search(page.annotationScenes().map(({ form }) => form), page.geometry.matrix, "annotation", true, 0);
  return images;
}
