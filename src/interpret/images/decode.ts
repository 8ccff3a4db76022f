// From an image's rows to gray levels or pixels of the size wanted. Where it can, it averages before it converts
// colour, so that the dear step sees only the output's pixels.
import { damaged, survivable } from "../../base/errors.ts";
import { OPAQUE, scalePixel, toWeight } from "../../base/pixels.ts";
import type { ByteSink, RowSink } from "../../codecs/types.ts";
import type { ColorSpace, SpaceMap } from "../../color/color-space.ts";
import { DEVICE_CMYK, DEVICE_GRAY, DEVICE_RGB } from "../../color/device.ts";
import { iccBasedSpace } from "../../color/icc-based.ts";
import type { ImageSamples, SceneImage } from "../../scene/image.ts";
import { Dict, Stream } from "../../syntax/objects.ts";
import { bilevelFilter } from "./bilevel-filter.ts";
import { boxFilter } from "./box-filter.ts";
import { FULL_WEIGHT, type Reduction } from "./reduction.ts";
import { type ImageLayout, readRows } from "./rows.ts";
import {
  applyColorKey,
  applyTables,
  colorKeyOf,
  decodeTables,
  greatestSample,
  paletteOf,
  unpacker,
} from "./samples.ts";

export interface DecodeRequest extends Reduction {
  /** True for a stencil or a mask, which gives gray levels whatever its samples are. */
  readonly isMask: boolean;
  readonly spaces: SpaceMap | undefined;
}

const PAPER = 255;
/** The rows and tables that the steps hold for each sample across. */
const COLUMN_BYTES = 24;
/** Converting one sample to a pixel, or looking it up and averaging it. */
const CONVERSION_WORK = 5;

export function decodeImage(image: SceneImage, request: DecodeRequest): ImageSamples {
  const { context } = image.source.dict.file;
  const { window } = request;
  const decoding = new Decoding(image, request);
  // Averaging would blur the very samples that a colour key has to match.
  const target = Array.isArray(image.source.dict.get("Mask")) || image.space()?.family === "Indexed"
    ? undefined
    : request;
  try {
    readRows(image, target, (layout) => {
      const sink = decoding.start(layout);
      const work = layout.width * layout.components * layout.bitsPerComponent / 8 + 16;
      const counted: ByteSink = (row) => {
        context.spend(work);
        return sink(row);
      };
      return Object.assign(counted, { takeChanges: sink.takeChanges });
    });
  } catch (error) {
    if (!decoding.rows) throw error;
    context.warn("damaged-image", `An image: ${survivable(error)}`);
  }
  const { gray, pixels, rows } = decoding;
  if (!rows && window.y0 === 0) throw damaged("It has no data");
  if (rows < window.height) context.warn("damaged-image", "An image's data ends early");
  if (pixels) return { kind: "color", data: pixels, window, opaque: decoding.opaque && rows === window.height };
  if (!gray) throw damaged("It has no data");
  return { kind: "gray", data: request.isMask ? gray : gray.fill(PAPER, rows * window.width), window };
}

const profileSpaces = new WeakMap<Stream, ColorSpace>();

/** The space of an image's colour samples. The codec's number of components wins over the dictionary's. */
function sampleSpace(image: SceneImage, layout: ImageLayout): ColorSpace {
  const declared = image.space();
  const colors = layout.components - (layout.hasAlpha ? 1 : 0);
  if (declared?.components === colors || declared?.components === layout.components) return declared;
  // A fourth component beside three declared ones is alpha that the codestream does not label.
  if (declared && declared.components === colors - 1 && layout.hasAlpha !== undefined) return declared;
  const device = colors >= 4 ? DEVICE_CMYK : colors === 3 ? DEVICE_RGB : DEVICE_GRAY, { profile } = layout;
  if (!profile) return device;
  let own = profileSpaces.get(image.source);
  if (!own) {
    const dict = new Dict(image.source.dict.file, new Map([["N", device.components]]));
    // A copy, so as not to keep the whole file.
    const bytes = profile.slice(), stream = new Stream(dict, () => bytes);
    profileSpaces.set(image.source, own = iccBasedSpace(["ICCBased", stream], stream, device));
  }
  return own;
}

/** Chooses the steps for an image's layout, and holds what they write. */
class Decoding {
  gray: Uint8Array | undefined;
  pixels: Int32Array | undefined;
  opaque = true;
  /** How many rows of the window are written. */
  rows = 0;
  readonly #image: SceneImage;
  readonly #request: DecodeRequest;

  constructor(image: SceneImage, request: DecodeRequest) {
    this.#image = image;
    this.#request = request;
  }

  start(layout: ImageLayout): RowSink {
    const { dict } = this.#image.source;
    dict.file.context.checkBuffer(layout.width * layout.components * COLUMN_BYTES, "One row of an image");
    const own = this.#request.isMask ? DEVICE_GRAY : sampleSpace(this.#image, layout);
    const space = this.#request.spaces?.(own) ?? own;
    const key = this.#request.isMask ? undefined : colorKeyOf(dict, layout);
    const withAlpha = layout.components > space.components && !this.#request.isMask &&
      (dict.number("SMaskInData") ?? 0) > 0;
    if (space.components === 1 && !withAlpha) return this.#fromPalette(layout, space, key);
    return key || withAlpha ? this.#convertFirst(layout, space, key, withAlpha) : this.#averageFirst(layout, space);
  }

  #fromPalette(layout: ImageLayout, space: ColorSpace, key: number[] | undefined): RowSink {
    const palette = paletteOf(this.#image.source.dict, space, greatestSample(layout));
    // A stencil paints where its decoded samples are 0.
    if (this.#image.stencil) palette.forEach((pixel, i) => palette[i] = ~pixel | OPAQUE);
    if (key) palette.fill(0, Math.max(0, key[0]), Math.max(0, key[1] + 1));
    this.opaque = !key;
    const samplesOf = colorSamples(layout, 1);
    if (!palette.every((pixel) => pixel === (OPAQUE | (pixel & 255) * 0x010101))) {
      const row = new Int32Array(layout.width);
      const sink = this.#pixelFilter(layout, row);
      return (packed) => {
        lookUp(samplesOf(packed), palette, row);
        return sink();
      };
    }

    const { window } = this.#request;
    const gray = this.gray = new Uint8Array(this.#reserve(1));
    const write = (row: Uint8Array, y: number) => {
      gray.set(row, y * window.width);
      this.rows = y + 1;
    };
    const levels = new Uint8Array(palette);
    if (layout.bitsPerComponent === 1 && layout.components === 1) {
      const mix = new Uint8Array(FULL_WEIGHT + 1);
      for (let i = 0; i <= FULL_WEIGHT; i++) mix[i] = Math.round(levels[0] + (levels[1] - levels[0]) * i / FULL_WEIGHT);
      return bilevelFilter(layout, this.#request, mix, write);
    }
    const sink = boxFilter(layout, 1, this.#request, write);
    if (levels.length === 256 && levels.every((level, i) => level === i)) return (packed) => sink(samplesOf(packed));
    const row = new Uint8Array(layout.width);
    const tables = [levels];
    return (packed) => sink(applyTables(samplesOf(packed), tables, row));
  }

  #averageFirst(layout: ImageLayout, space: ColorSpace): ByteSink {
    const { width } = this.#request.window, { context } = this.#image.source.dict.file;
    const convert = space.rowConverter();
    const pixels = this.pixels = new Int32Array(this.#reserve(4));
    const bytes = new Uint8Array(pixels.buffer), isRgb = space.direct === "rgb";
    const sink = boxFilter(layout, space.components, this.#request, (row, y) => {
      context.spend(width * space.components * (space.direct ? 1 : CONVERSION_WORK));
      if (isRgb) bytes.set(row, y * width * 4);
      else convert(row, width, pixels, y * width);
      this.rows = y + 1;
    }, isRgb);
    const samplesOf = colorSamples(layout, space.components);
    const decode = this.#decoder(layout, space);
    return (packed) => sink(decode(samplesOf(packed)));
  }

  #convertFirst(layout: ImageLayout, space: ColorSpace, key: number[] | undefined, withAlpha: boolean): ByteSink {
    const convert = space.rowConverter();
    const row = new Int32Array(layout.width);
    const sink = this.#pixelFilter(layout, row);
    const samplesOf = colorSamples(layout, space.components);
    const decode = this.#decoder(layout, space);
    const premultiplied = layout.premultiplied || this.#image.source.dict.number("SMaskInData") === 2;
    this.opaque = false;
    return (packed) => {
      const samples = samplesOf(packed);
      convert(decode(samples), row.length, row, 0);
      if (key) applyColorKey(samples, space.components, key, row);
      if (withAlpha) applyAlpha(packed, layout.components, premultiplied, row);
      return sink();
    };
  }

  #decoder(layout: ImageLayout, space: ColorSpace): (samples: Uint8Array) => Uint8Array {
    const tables = decodeTables(this.#image.source.dict, space, greatestSample(layout));
    if (!tables) return (samples) => samples;
    const out = new Uint8Array(layout.width * space.components);
    return (samples) => applyTables(samples, tables, out);
  }

  /** Averages whatever `row` holds each time that it is called. */
  #pixelFilter(layout: ImageLayout, row: Int32Array): () => boolean | void {
    const { width } = this.#request.window;
    this.pixels = new Int32Array(this.#reserve(4));
    const out = new Uint8Array(this.pixels.buffer);
    const bytes = new Uint8Array(row.buffer);
    const sink = boxFilter(layout, 4, this.#request, (averaged, y) => {
      out.set(averaged, y * width * 4);
      this.rows = y + 1;
    });
    const { context } = this.#image.source.dict.file;
    return () => {
      context.spend(layout.width * layout.components * CONVERSION_WORK);
      return sink(bytes);
    };
  }

  /** Makes room for the output, and gives its number of pixels. */
  #reserve(bytesPerPixel: number): number {
    const { context } = this.#image.source.dict.file;
    const count = this.#request.window.width * this.#request.window.height;
    context.checkBuffer(count * bytesPerPixel, "A decoded image");
    context.cache.reserve(count * bytesPerPixel);
    context.spend(count);
    return count;
  }
}

/** Gives the first `wanted` components of each pixel, a byte each. */
function colorSamples(layout: ImageLayout, wanted: number): (packed: Uint8Array) => Uint8Array {
  const unpack = unpacker(layout);
  const { components } = layout;
  if (components === wanted) return unpack;
  const out = new Uint8Array(layout.width * wanted);
  return (packed) => {
    const all = unpack(packed);
    for (let i = 0, o = 0; o < out.length; i += components) for (let c = 0; c < wanted; c++) out[o++] = all[i + c];
    return out;
  };
}

function lookUp(samples: Uint8Array, palette: Int32Array, out: Int32Array): void {
  for (let x = 0; x < out.length; x++) out[x] = palette[samples[x]];
}

function applyAlpha(samples: Uint8Array, components: number, premultiplied: boolean, pixels: Int32Array): void {
  for (let x = 0; x < pixels.length; x++) {
    const alpha = samples[x * components + components - 1];
    pixels[x] = premultiplied ? withAlphaBound(pixels[x], alpha) : scalePixel(pixels[x], toWeight(alpha));
  }
}

/** Sets a premultiplied pixel's alpha, which no channel may exceed. */
function withAlphaBound(pixel: number, alpha: number): number {
  const { min } = Math;
  return alpha << 24 | min(alpha, pixel >> 16 & 255) << 16 | min(alpha, pixel >> 8 & 255) << 8 |
    min(alpha, pixel & 255);
}
