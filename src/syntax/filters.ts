import type { Context } from "../base/context.ts";
import { unsupported } from "../base/errors.ts";
import { lazy } from "../base/lazy.ts";
import { decodeAscii85, decodeAsciiHex } from "../codecs/ascii.ts";
import { collect } from "../codecs/collect.ts";
import { inflate, inflateTo } from "../codecs/flate.ts";
import { decodeLzw } from "../codecs/lzw.ts";
import { withPredictor } from "../codecs/predictor.ts";
import { decodeRunLength } from "../codecs/run-length.ts";
import type { ByteSink } from "../codecs/types.ts";
import { Dict, dictOf, type Stream } from "./objects.ts";

const brotli = lazy(() => import("../codecs/brotli/decode.ts"));

/** Such a stream is inflated in one piece, which spares making a window for it. */
const SHORT_STREAM = 4096;

export interface Filter {
  /** The full name, such as FlateDecode. */
  readonly name: string;
  readonly parameters: Dict;
}

const FULL_NAMES: ReadonlyMap<string, string> = new Map([
  ["AHx", "ASCIIHexDecode"],
  ["A85", "ASCII85Decode"],
  ["LZW", "LZWDecode"],
  ["Fl", "FlateDecode"],
  ["RL", "RunLengthDecode"],
  ["CCF", "CCITTFaxDecode"],
  ["DCT", "DCTDecode"],
]);

/** Whether a filter gives an image's samples. Those are decoded by the image that uses them. */
export const isImageFilter = ({ name }: Filter): boolean =>
  name === "DCTDecode" || name === "JPXDecode" || name === "JBIG2Decode" || name === "CCITTFaxDecode";

/** A stream's filters in decoding order, without Crypt, which `Stream.encoded` has applied. */
export function filtersOf(dict: Dict): Filter[] {
  const names = dict.array("Filter") ?? [dict.get("Filter")];
  const parameters = dict.array("DecodeParms") ?? dict.array("DP") ?? [dict.get("DecodeParms") ?? dict.get("DP")];
  dict.file.context.check("nesting", names.length, "A chain of filters");
  const filters: Filter[] = [];
  for (let i = 0; i < names.length; i++) {
    const name = names[i];
    if (typeof name !== "string" || name === "Crypt") continue;
    filters.push({ name: FULL_NAMES.get(name) ?? name, parameters: dictOf(parameters[i]) ?? new Dict(dict.file) });
  }
  return filters;
}

/** A stream's data, whole. It is decoded anew at each call, and may be the caller's own bytes: never change it. */
export function decodeStream(stream: Stream): Uint8Array {
  const { dict } = stream;
  // A font file states its length, which spares growing the output.
  const stated = ["Length1", "Length2", "Length3"].map((key) => dict.entries.get(key));
  const sizeHint = stated.reduce((sum: number, length) => typeof length === "number" ? sum + length : sum, 0);
  return applyFilters(stream.encoded(), filtersOf(dict), dict.file.context, sizeHint);
}

export function applyFilters(
  data: Uint8Array,
  filters: readonly Filter[],
  context: Context,
  sizeHint: number = 0,
): Uint8Array {
  for (const filter of filters) {
    if (!data.length) break;
    const input = data;
    const isFlate = filter.name === "FlateDecode";
    if (isFlate && predictorOf(filter) < 2) data = inflate(input, context, sizeHint);
    else if (isFlate && input.length <= SHORT_STREAM) {
      data = collect(context, (sink) => predicted(filter, context, sink, (write) => write(inflate(input, context))));
    } else data = collect(context, (sink) => pipeFilter(input, filter, context, sink));
  }
  return data;
}

/** Decodes piece by piece, so that a large image never exists whole. */
export function pipeFilter(data: Uint8Array, filter: Filter, context: Context, sink: ByteSink): void {
  switch (filter.name) {
    case "FlateDecode":
      return predicted(filter, context, sink, (write) => inflateTo(data, context, write));
    case "LZWDecode": {
      const earlyChange = filter.parameters.number("EarlyChange") ?? 1;
      return predicted(filter, context, sink, (write) => decodeLzw(data, earlyChange, context, write));
    }
    case "BrotliDecode":
      return predicted(filter, context, sink, (write) => brotli().decodeBrotli(data, context, write));
    case "ASCII85Decode":
      return decodeAscii85(data, context, sink);
    case "ASCIIHexDecode":
      return decodeAsciiHex(data, context, sink);
    case "RunLengthDecode":
      return decodeRunLength(data, context, sink);
    default:
      throw unsupported(`The filter ${filter.name} is not supported here`);
  }
}

const predictorOf = (filter: Filter): number => filter.parameters.number("Predictor") ?? 1;

function predicted(filter: Filter, context: Context, sink: ByteSink, decode: (write: ByteSink) => void): void {
  const predictor = predictorOf(filter);
  if (predictor < 2) return decode(sink);
  const { parameters } = filter;
  const layout = {
    predictor,
    colors: parameters.number("Colors") ?? 1,
    bitsPerComponent: parameters.number("BitsPerComponent") ?? parameters.number("BPC") ?? 8,
    columns: parameters.number("Columns") ?? 1,
  };
  const rows = withPredictor(layout, context, sink);
  decode(rows.write);
  rows.end();
}
