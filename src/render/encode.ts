// Renders and encodes band by band, so that the whole image never exists in memory.
import { invalidArgument } from "../base/errors.ts";
import { lazy } from "../base/lazy.ts";
import { pixelOver, WHITE } from "../base/pixels.ts";
import type { PageCore } from "../document/core/page-core.ts";
import { box } from "../raster/box.ts";
import { surfaceOf } from "../raster/surfaces.ts";
import { paperOf } from "./frame.ts";
import type { ImageOptions } from "./options.ts";
import { PageRenderer } from "./renderer.ts";

const png = lazy(() => import("../codecs/png-encoder.ts"));
const narrowPng = lazy(() => import("../codecs/png-palette.ts"));
const jpeg = lazy(() => import("../codecs/jpeg/encoder.ts"));

const BAND_PIXELS = 1 << 19;
/** A larger image is not held back to learn its colours, so that its first bytes come at once. */
const MOST_NARROWED_PIXELS = 12_000_000;
const JPEG_QUALITY = 85;
const LARGEST_JPEG_SIDE = 65535;

interface Encoder {
  write(rows: Int32Array): Iterable<Uint8Array>;
  end(): Iterable<Uint8Array>;
}

export async function* encodePage(page: PageCore, options: ImageOptions): AsyncGenerator<Uint8Array, void> {
  const { format = "png", quality = JPEG_QUALITY, color = "rgb" } = options;
  if (format !== "png" && format !== "jpeg") {
    throw invalidArgument(`\`format\` must be "png" or "jpeg", not ${JSON.stringify(format)}`);
  }
  if (!(Number.isInteger(quality) && quality >= 1 && quality <= 100)) {
    throw invalidArgument(`\`quality\` must be a whole number from 1 to 100, not ${quality}`);
  }
  const paper = paperOf(options.background), hasAlpha = format === "png" && color !== "mono" && paper >> 24 !== -1;
  const renderer = new PageRenderer(page, options, hasAlpha ? paper : pixelOver(paper, WHITE));
  const { x0, y0, x1, y1 } = renderer.frame.area, width = x1 - x0, height = y1 - y0;
  page.context.check("imagePixels", width * height, `An image of ${width} by ${height} pixels`);

  let encoder: Encoder;
  if (format === "png" && !hasAlpha && !options.color && width * height <= MOST_NARROWED_PIXELS) {
    const { NarrowPngEncoder } = await page.run(narrowPng);
    encoder = new NarrowPngEncoder(width, height);
  } else if (format === "png") {
    const { PngEncoder } = await page.run(png);
    encoder = new PngEncoder(width, height, hasAlpha ? "rgba" : color);
  } else {
    if (Math.max(width, height) > LARGEST_JPEG_SIDE) {
      throw invalidArgument(
        `A JPEG cannot be ${width} by ${height} pixels: ${LARGEST_JPEG_SIDE} is the most on a side`,
      );
    }
    const { JpegEncoder } = await page.run(jpeg);
    encoder = new JpegEncoder(width, height, color === "rgb" ? "rgb" : "gray", quality);
  }

  const rows = Math.min(height, Math.ceil(BAND_PIXELS / width)), band = new Int32Array(rows * width);
  for (let y = y0; y < y1; y += rows) {
    const end = Math.min(y1, y + rows), pixels = band.subarray(0, (end - y) * width);
    await renderer.paint(surfaceOf(box(x0, y, x1, end), pixels));
    yield* encoder.write(format === "png" && color === "mono" ? packBits(pixels, width) : pixels);
    options.onProgress?.({ done: end - y0, total: height });
  }
  yield* encoder.end();
}

function packBits(pixels: Int32Array, width: number): Int32Array {
  const rowBytes = width + 7 >> 3, bits = new Int32Array(rowBytes * pixels.length / width);
  for (let row = 0, at = 0; row < bits.length; row += rowBytes) {
    for (let x = 0; x < width; x++) bits[row + (x >> 3)] |= (pixels[at++] & 128) >> (x & 7);
  }
  return bits;
}
