// JPEG and PNG files, and stencil masks, as image XObjects (ISO 32000-2, 8.9). Data is recoded only where PDF needs it.
import { checkOptions } from "../base/arguments.ts";
import { concatBytes, matchesAt } from "../base/bytes.ts";
import { Context } from "../base/context.ts";
import { damaged, invalidArgument, unsupported } from "../base/errors.ts";
import type { Limits } from "../base/limits.ts";
import { Matrix } from "../base/matrix.ts";
import { logUnknownOptions } from "../base/unknown-options.ts";
import { inflate } from "../codecs/flate.ts";
import { readJpegHeader, segmentsOf, SOS } from "../codecs/jpeg/header.ts";
import { decodePng, isPng, readPng } from "../codecs/png-decoder.ts";
import { PdfString, type PdfValue, type Stream } from "../syntax/objects.ts";
import { bytesOf, refuse, whole } from "./arguments.ts";
import { compress } from "./file/compress.ts";
import { newDict, newStream } from "./file/objects.ts";

/** An image to draw, from `loadImage` or `createMask`. One serves any number of documents. */
export interface DraftImage {
  /** In pixels, once it is turned upright. */
  readonly width: number;
  /** In pixels, once it is turned upright. */
  readonly height: number;
}

export interface ImageCore {
  readonly stream: Stream;
  /** From image space to the upright picture, a unit square with y down. */
  readonly upright: Matrix;
}

/** By EXIF orientation, less one. Image space has its first row at y = 1. */
const ORIENTATIONS: readonly Readonly<ConstructorParameters<typeof Matrix>>[] = [
  [1, 0, 0, -1, 0, 1],
  [-1, 0, 0, -1, 1, 1],
  [-1, 0, 0, 1, 1, 0],
  [1, 0, 0, 1, 0, 0],
  [0, 1, -1, 0, 1, 0],
  [0, 1, 1, 0, 0, 0],
  [0, -1, 1, 0, 0, 1],
  [0, -1, -1, 0, 1, 1],
];
const DEVICE_SPACES: Readonly<Record<number, string>> = { 1: "DeviceGray", 3: "DeviceRGB", 4: "DeviceCMYK" };
const PROFILE_SPACES: Readonly<Record<number, string>> = { 1: "GRAY", 3: "RGB ", 4: "CMYK" };
const APP2 = 0xe2, PROFILE_MARK = "ICC_PROFILE\0";
const PNG_UP = 2;

const cores = new WeakMap<DraftImage, ImageCore>();

export const imageCoreOf = (image: DraftImage): ImageCore =>
  cores.get(image) ?? refuse("image", "an image from loadImage or createMask", image);

function publish(stream: Stream, orientation: number = 1): DraftImage {
  const [across, down] = ["Width", "Height"].map((key) => stream.dict.number(key)!);
  const image = orientation > 4 ? { width: down, height: across } : { width: across, height: down };
  cores.set(image, { stream, upright: new Matrix(...ORIENTATIONS[orientation - 1]) });
  return image;
}

const imageEntries = (Width: number, Height: number, BitsPerComponent: number) =>
  ({ Type: "XObject", Subtype: "Image", Width, Height, BitsPerComponent }) as const;

/** Loads a JPEG or PNG file, with its alpha, colour profile and EXIF orientation. */
export function loadImage(file: Uint8Array | ArrayBuffer, options: { limits?: Partial<Limits> } = {}): DraftImage {
  checkOptions(options);
  logUnknownOptions({ limits: 1 }, options);
  const bytes = bytesOf("file", file);
  if (isPng(bytes)) return publish(pngStream(bytes, new Context(options)));
  if (matchesAt(bytes, 0, "\xff\xd8\xff")) return jpegImage(bytes);
  throw invalidArgument("The image is neither a JPEG nor a PNG file");
}

/** Makes a stencil mask from one value a pixel, rows from the top. Drawing it paints the pixels that are not 0. */
export function createMask(mask: { width: number; height: number; data: ArrayLike<number> }): DraftImage {
  const width = whole("width", mask?.width, 1, 2 ** 31), height = whole("height", mask.height, 1, 2 ** 31);
  const { data } = mask, rowBytes = Math.ceil(width / 8);
  if (data?.length !== width * height) refuse("data.length", `${width * height}, one value a pixel`, data?.length);
  const bits = new Uint8Array(rowBytes * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) if (!data[y * width + x]) bits[y * rowBytes + (x >> 3)] |= 128 >> (x & 7);
  }
  return publish(newStream({ ...imageEntries(width, height, 1), ImageMask: true }, bits));
}

function spaceOf(components: number, profile: Uint8Array | undefined): PdfValue {
  const fits = profile && matchesAt(profile, 36, "acsp") && matchesAt(profile, 16, PROFILE_SPACES[components]);
  return fits ? ["ICCBased", newStream({ N: components }, profile)] : DEVICE_SPACES[components];
}

function jpegImage(bytes: Uint8Array): DraftImage {
  const { width, height, components, bitsPerComponent, adobeTransform, orientation, process } = readJpegHeader(bytes);
  if (!height) throw damaged("The JPEG image does not give its height");
  if (bitsPerComponent !== 8 || process > 2 || !DEVICE_SPACES[components]) {
    throw unsupported("PDF holds only 8-bit baseline and progressive JPEG images of 1, 3 or 4 components");
  }
  const profile: Uint8Array[] = [];
  for (const { marker, data } of segmentsOf(bytes)) {
    if (marker === SOS) break;
    if (marker === APP2 && matchesAt(data, 0, PROFILE_MARK)) profile.push(data.subarray(PROFILE_MARK.length + 2));
  }
  const entries = {
    ...imageEntries(width, height, 8),
    ColorSpace: spaceOf(components, concatBytes(profile)),
    // Adobe's programs store inks inverted.
    Decode: components === 4 && adobeTransform !== undefined ? [1, 0, 1, 0, 1, 0, 1, 0] : undefined,
    Filter: "DCTDecode",
  };
  return publish(newStream(entries, bytes), orientation);
}

function pngStream(bytes: Uint8Array, context: Context): Stream {
  const png = readPng(bytes), { width, height, palette, compressedProfile } = png;
  // Decoding also proves sound the data that is passed on as it is.
  const { colors, alpha, components, bitsPerComponent } = decodePng(png, context);
  const space = spaceOf(components, compressedProfile && inflate(compressedProfile, context));
  const predicted = (data: Uint8Array, Colors: number, bits: number, ColorSpace: PdfValue, SMask?: Stream) => {
    const DecodeParms = newDict({ Predictor: 15, Colors, BitsPerComponent: bits, Columns: width });
    const entries = { ...imageEntries(width, height, bits), ColorSpace, SMask, Filter: "FlateDecode", DecodeParms };
    return newStream(entries, data);
  };
  const mask = alpha && predicted(packRows(alpha, height), 1, bitsPerComponent, "DeviceGray");
  if (png.interlaced || png.hasAlpha) {
    return predicted(packRows(colors, height), components, bitsPerComponent, space, mask);
  }
  const indexed = palette && ["Indexed", space, Math.min(255, palette.length / 3 - 1), new PdfString(palette)];
  return predicted(png.data, png.components, png.bitsPerComponent, indexed ?? space, mask);
}

/** Deflates each row's difference from the one above. */
function packRows(samples: Uint8Array, height: number): Uint8Array {
  const rowBytes = samples.length / height, rows = new Uint8Array(samples.length + height);
  for (let y = 0, from = 0, to = 0; y < height; y++) {
    rows[to++] = PNG_UP;
    for (let x = 0; x < rowBytes; x++, from++) {
      rows[to++] = y ? samples[from] - samples[from - rowBytes] : samples[from];
    }
  }
  return compress(rows);
}
