// An image by itself, at its own resolution, with its masks applied.
import { concatBytes } from "../base/bytes.ts";
import { damaged } from "../base/errors.ts";
import { OPAQUE } from "../base/pixels.ts";
import { Rect } from "../base/rect.ts";
import { PngEncoder } from "../codecs/png-encoder.ts";
import { readRows } from "../interpret/images/rows.ts";
import type { Bitmap } from "../render/options.ts";
import type { ImageSamples, SceneImage } from "../scene/image.ts";

/** A larger image is decoded in several passes, so that its PNG can be made within a Worker's memory. */
const BAND_BYTES = 32_000_000;
const COLUMN_BYTES = 80;
const PIXEL_WORK = 4;

export function imageSamples(image: SceneImage): ImageRows {
  const { context } = image.source.dict.file;
  let rows: ImageRows | undefined, filled = 0;
  readRows(image, undefined, ({ width, height, components, bitsPerComponent }) => {
    const rowBytes = Math.ceil(width * components * bitsPerComponent / 8);
    context.checkBuffer(rowBytes * height, "An image's samples");
    const { data } = rows = { width, height, components, bitsPerComponent, data: new Uint8Array(rowBytes * height) };
    return (row) => {
      context.spend(rowBytes);
      data.set(row.subarray(0, rowBytes), filled);
      return (filled += rowBytes) < data.length;
    };
  });
  if (!rows || !filled) throw damaged("The image has no data");
  if (filled < rows.data.length) context.warn("damaged-image", "An image's data ends early");
  return rows;
}

/** Joins an image and its mask, row by row, at the finer resolution of the two. */
class Picture {
  readonly width: number;
  readonly height: number;
  /** Known after the first row. */
  format: "gray" | "rgb" | "rgba" = "rgba";
  readonly #image: SceneImage;
  readonly #ink: number;

  /** `ink` is the colour of a stencil. */
  constructor(image: SceneImage, ink: number) {
    const mask = image.mask();
    this.#image = image;
    this.#ink = ink;
    this.width = Math.max(image.width, mask?.width ?? 0);
    this.height = Math.max(image.height, mask?.height ?? 0);
    const { context } = image.source.dict.file;
    context.check("imagePixels", this.width * this.height, "An image");
    context.checkBuffer(this.width * 16, "One row of an image");
    image.prepare();
    mask?.prepare();
  }

  /** Gives each row as straight RGBA, in a reused array. */
  paint(write: (row: Int32Array, y: number) => void, bandBytes: number = BAND_BYTES): void {
    const image = this.#image, { width, height } = this, { context } = image.source.dict.file;
    const free = context.limits.memoryBytes - context.kept - width * COLUMN_BYTES;
    const gray = image.stencil || image.space()?.family === "DeviceGray" && isOpaqueBilevel(image);
    const bandPixels = Math.min(bandBytes, Math.max(1, free / 2)) / (gray ? 1 : 4);
    const bandRows = Math.min(height, Math.ceil(bandPixels / width));
    // The decoder checks each band as it makes it. Beside that stand the rows, and a band of the mask.
    const working = width * (bandRows + COLUMN_BYTES);
    context.keep(working);
    const row = new Int32Array(width), alpha = new Int32Array(width), bytes = new Uint8Array(row.buffer);
    const matte = image.matte();
    // In a call of its own, so that one band is let go before the next is decoded.
    const paintBand = (top: number) => {
      const bottom = Math.min(height, top + bandRows), mask = image.mask();
      const colors = this.#band(image, top, bottom);
      const masking = mask && context.attempt("damaged-image", "An image's mask", () => this.#band(mask, top, bottom));
      const opaque = !masking && !image.stencil && (colors.kind === "gray" || colors.opaque);
      if (!top) this.format = !opaque ? "rgba" : colors.kind === "gray" ? "gray" : "rgb";
      for (let y = top; y < bottom; y++) {
        context.spend(width * PIXEL_WORK);
        this.#stretchRow(image, colors, y, row);
        if (image.stencil) inkRow(row, this.#ink);
        else if (colors.kind === "color" && !colors.opaque) removeMatte(bytes, 0);
        if (masking) applyMask(row, this.#stretchRow(mask, masking, y, alpha));
        if (masking && matte !== undefined) removeMatte(bytes, matte);
        write(row, y);
      }
    };
    for (let top = 0; top < height; top += bandRows) paintBand(top);
    context.kept -= working;
  }

  #band(image: SceneImage, top: number, bottom: number): ImageSamples {
    const window = new Rect(0, this.#sourceRow(image, top), image.width, this.#sourceRow(image, bottom - 1) + 1);
    return image.decode(image.width, image.height, window);
  }

  #sourceRow(image: SceneImage, y: number): number {
    return Math.floor((y + 0.5) * image.height / this.height);
  }

  #stretchRow(image: SceneImage, { kind, data, window }: ImageSamples, y: number, out: Int32Array): Int32Array {
    const start = (this.#sourceRow(image, y) - window.y0) * image.width, step = image.width / out.length;
    for (let x = 0; x < out.length; x++) {
      const sample = data[start + Math.floor((x + 0.5) * step)];
      out[x] = kind === "gray" ? OPAQUE | sample * 0x010101 : sample;
    }
    return out;
  }
}

const isOpaqueBilevel = ({ source: { dict } }: SceneImage): boolean =>
  dict.number("BitsPerComponent") === 1 && !dict.has("Mask");

function inkRow(coverage: Int32Array, ink: number): void {
  for (let x = 0; x < coverage.length; x++) coverage[x] = coverage[x] << 24 | ink & ~OPAQUE;
}

function applyMask(row: Int32Array, mask: Int32Array): void {
  for (let x = 0; x < row.length; x++) {
    row[x] = Math.round((row[x] >>> 24) * (mask[x] & 255) / 255) << 24 | row[x] & ~OPAQUE;
  }
}

/** Undoes the blending of colours with `matte` (ISO 32000-2, 11.6.5.2). Premultiplying is blending with black. */
function removeMatte(rgba: Uint8Array, matte: number): void {
  for (let at = 0; at < rgba.length; at += 4) {
    const alpha = rgba[at + 3];
    for (let channel = 0; channel < 3 && alpha > 0 && alpha < 255; channel++) {
      const level = matte >> 8 * channel & 255;
      rgba[at + channel] = Math.max(0, Math.min(255, Math.round(level + (rgba[at + channel] - level) * 255 / alpha)));
    }
  }
}

export function imageBitmap(image: SceneImage, ink: number): Bitmap {
  const picture = new Picture(image, ink), { width, height } = picture;
  const { context } = image.source.dict.file;
  context.check("outputPixels", width * height, "An image's bitmap");
  context.keep(4 * width * height);
  const pixels = new Int32Array(width * height);
  // The bitmap is large already, so its bands are smaller.
  picture.paint((row, y) => pixels.set(row, y * width), BAND_BYTES / 2);
  return { width, height, data: new Uint8ClampedArray(pixels.buffer) };
}

export function imagePng(image: SceneImage, ink: number): Uint8Array<ArrayBuffer> {
  const picture = new Picture(image, ink), parts: Uint8Array[] = [];
  let encoder: PngEncoder | undefined;
  picture.paint((row) => {
    encoder ??= new PngEncoder(picture.width, picture.height, picture.format);
    for (const part of encoder.write(row)) {
      // Once as a part, and once in the whole.
      image.source.dict.file.context.keep(2 * part.length);
      parts.push(part);
    }
  });
  return concatBytes([...parts, ...encoder!.end()]);
}

/** An image's samples, as its colour space and `decode` are to read them. */
export interface ImageRows {
  /** Samples in a row. */
  readonly width: number;
  /** The number of rows. */
  readonly height: number;
  /** Components in a sample. */
  readonly components: number;
  /** 1, 2, 4, 8 or 16. */
  readonly bitsPerComponent: number;
  /** Rows from the top, components interleaved, big-endian, each row padded to a whole byte. */
  readonly data: Uint8Array;
}
