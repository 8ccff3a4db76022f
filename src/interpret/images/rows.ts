// Gives an image's samples row by row, from whichever filter ends its chain.
import { lazy } from "../../base/lazy.ts";
import type { ByteSink, RowLayout, RowSink, TargetSize } from "../../codecs/types.ts";
import type { SceneImage } from "../../scene/image.ts";
import { applyFilters, decodeStream, type Filter, filtersOf, isImageFilter, pipeFilter } from "../../syntax/filters.ts";
import type { Stream } from "../../syntax/objects.ts";
import { damaged } from "../../base/errors.ts";

const jpeg = lazy(() => import("../../codecs/jpeg/decode.ts"));
const jpx = lazy(() => import("../../codecs/jpx/decode.ts"));
const jbig2 = lazy(() => import("../../codecs/jbig2/decode.ts"));
const ccitt = lazy(() => import("../../codecs/ccitt.ts"));

const DECODERS: ReadonlyMap<string, () => unknown> = new Map<string, () => unknown>([
  ["DCTDecode", jpeg],
  ["JPXDecode", jpx],
  ["JBIG2Decode", jbig2],
  ["CCITTFaxDecode", ccitt],
]);

export interface ImageLayout extends RowLayout {
  /** JPEG 2000 only: the last component is alpha. */
  readonly hasAlpha?: boolean;
  readonly premultiplied?: boolean;
  /** JPEG 2000 only: its own ICC profile. */
  readonly profile?: Uint8Array;
}

export type ImageReceiver = (layout: ImageLayout) => RowSink;

/** Loads a stream's bytes and its decoder. */
export function prepareRows(source: Stream): void {
  for (const { name } of filtersOf(source.dict)) DECODERS.get(name)?.();
}

/** Decodes at any size from `target` up to the image's own, or with no target at its own. */
export function readRows(image: SceneImage, target: TargetSize | undefined, receive: ImageReceiver): void {
  const { source, width, height } = image;
  const { context } = source.dict.file;
  // Black and white is decoded eight samples at a time, and drawings are scanned very large.
  const bilevel = image.stencil || source.dict.number("BitsPerComponent") === 1;
  context.check("imagePixels", width * height / (bilevel ? 8 : 1), `An image of ${width} by ${height} samples`);
  prepareRows(source);
  const filters = filtersOf(source.dict);
  const codec = filters.findIndex(isImageFilter);
  const lastIndex = codec < 0 ? filters.length - 1 : codec;
  const last: Filter | undefined = filters[lastIndex];
  const data = applyFilters(source.encoded(), filters.slice(0, Math.max(0, lastIndex)), context);

  switch (last?.name) {
    case "DCTDecode":
      return jpeg().decodeJpeg(
        data,
        { target, height, colorTransform: last.parameters.number("ColorTransform") },
        context,
        receive,
      );
    case "JPXDecode":
      return jpx().decodeJpx(data, { target, rawIndices: image.space()?.family === "Indexed" }, context, receive);
    case "JBIG2Decode": {
      const globals = last.parameters.stream("JBIG2Globals");
      return jbig2().decodeJbig2(data, globals && decodeStream(globals), context, receive);
    }
    case "CCITTFaxDecode":
      return readFax(image, data, last, receive);
  }
  const layout = declaredLayout(image);
  const rowBytes = Math.ceil(width * layout.components * layout.bitsPerComponent / 8);
  context.checkBuffer(rowBytes * 8, "One row of an image");
  const rows = splitRows(rowBytes, height, receive(layout));
  if (last) pipeFilter(data, last, context, rows.write);
  else rows.write(data);
  rows.end();
}

function declaredLayout(image: SceneImage): RowLayout {
  const { width, height, source: { dict } } = image;
  const bitsPerComponent = dict.boolean("ImageMask") ? 1 : dict.number("BitsPerComponent") ?? (image.stencil ? 1 : 8);
  if (![1, 2, 4, 8, 16].includes(bitsPerComponent)) {
    throw damaged(`An image has ${bitsPerComponent} bits per component`);
  }
  const components = image.space()?.components ?? (!image.stencil && dict.name("ColorSpace") === "DeviceRGB" ? 3 : 1);
  return { width, height, components, bitsPerComponent };
}

function readFax(image: SceneImage, data: Uint8Array, { parameters }: Filter, receive: ImageReceiver): void {
  const options = {
    k: parameters.number("K") ?? 0,
    columns: parameters.number("Columns") ?? 1728,
    rows: parameters.number("Rows") || image.height,
    endOfLine: parameters.boolean("EndOfLine") ?? false,
    encodedByteAlign: parameters.boolean("EncodedByteAlign") ?? false,
    endOfBlock: parameters.boolean("EndOfBlock") ?? true,
    blackIs1: parameters.boolean("BlackIs1") ?? false,
  };
  if (!(options.columns >= 1)) throw damaged(`A fax image has ${options.columns} columns`);
  const width = Math.min(image.width, Math.floor(options.columns));
  const sink = receive({ width, height: image.height, components: 1, bitsPerComponent: 1 });
  ccitt().decodeCcitt(data, options, image.source.dict.file.context, sink);
}

/** Cuts pieces of any length into rows. */
function splitRows(rowBytes: number, height: number, sink: ByteSink): { write: ByteSink; end(): void } {
  const row = new Uint8Array(rowBytes);
  let filled = 0;
  let left = height;
  return {
    write(piece) {
      for (let at = 0; at < piece.length && left > 0;) {
        const part = piece.subarray(at, at + rowBytes - filled);
        at += part.length;
        if (part.length < rowBytes) {
          row.set(part, filled);
          if ((filled += part.length) < rowBytes) break;
          filled = 0;
        }
        left = sink(part.length < rowBytes ? row : part) === false ? 0 : left - 1;
      }
      return left > 0;
    },
    // The rest of a last, short row repeats the row above it.
    end: () => void (filled && left && sink(row)),
  };
}
