// The marker segments of a JPEG (ITU-T T.81, annex B).
import { indexOfText, matchesAt } from "../../base/bytes.ts";
import { damaged } from "../../base/errors.ts";

export const SOF0 = 0xc0, SOF2 = 0xc2, DHT = 0xc4, DAC = 0xcc, RST0 = 0xd0, SOI = 0xd8, EOI = 0xd9;
export const SOS = 0xda, DQT = 0xdb, DNL = 0xdc, DRI = 0xdd, APP0 = 0xe0, APP1 = 0xe1, APP14 = 0xee;

export interface Segment {
  readonly marker: number;
  readonly data: Uint8Array;
  /** The offset in the file just after it. */
  readonly end: number;
}

export interface FrameComponent {
  readonly id: number;
  /** Sampling factors: blocks across and down in an MCU. */
  readonly h: number;
  readonly v: number;
  readonly quantizationTable: number;
}

export interface JpegHeader {
  readonly width: number;
  /** 0 if neither the frame nor a DNL segment gives it. */
  readonly height: number;
  readonly components: number;
  readonly bitsPerComponent: number;
  /** From Adobe's marker, if there is one: 0 none, 1 YCbCr, 2 YCCK. */
  readonly adobeTransform: number | undefined;
  /** The EXIF orientation, 1 to 8. */
  readonly orientation: number;
  readonly jfif: boolean;
  /** The n of the SOFn marker: 0 baseline, 1 extended, 2 progressive; 8 more with arithmetic coding. */
  readonly process: number;
  readonly frame: readonly FrameComponent[];
}

export const uint16 = (bytes: Uint8Array, at: number): number => bytes[at] << 8 | bytes[at + 1];

/** The offset of the next marker's 0xFF, or the input's length. Stuffed bytes and reserved codes are no markers. */
export function nextMarker(input: Uint8Array, from: number): number {
  for (let at = input.indexOf(0xff, from); at >= 0; at = input.indexOf(0xff, at + 1)) {
    if (input[at + 1] >= SOF0 && input[at + 1] < 0xff) return at;
  }
  return input.length;
}

/** Every segment that has a length, passing over entropy-coded data and junk. */
export function* segmentsOf(input: Uint8Array): Generator<Segment> {
  let scanned = false;
  for (let at = Math.max(0, indexOfText(input, "\xff\xd8")); (at = nextMarker(input, at)) + 4 <= input.length;) {
    const marker = input[at + 1], length = uint16(input, at + 2);
    at += 2;
    if (marker === EOI && scanned) return;
    if ((marker >= RST0 && marker <= EOI) || length < 2) continue;
    if (at + length > input.length && marker >= APP0) continue;
    scanned ||= marker === SOS;
    yield { marker, data: input.subarray(at + 2, at += length), end: at };
  }
}

/** The height in the DNL segment after the first scan, or 0. */
export function definedLines(input: Uint8Array): number {
  let scans = 0;
  for (const { marker, data } of segmentsOf(input)) {
    if (marker === DNL && data.length === 2) return uint16(data, 0);
    if (marker === SOS && ++scans > 1) break;
  }
  return 0;
}

export function readJpegHeader(input: Uint8Array): JpegHeader {
  let start: Segment | undefined, adobeTransform: number | undefined, orientation = 1, jfif = false;
  for (const segment of segmentsOf(input)) {
    const { marker, data } = segment;
    if (marker === SOS && start) break;
    if (marker === APP0 && matchesAt(data, 0, "JFIF")) jfif = true;
    else if (marker === APP1 && matchesAt(data, 0, "Exif\0")) orientation = exifOrientation(data.subarray(6));
    else if (marker === APP14 && matchesAt(data, 0, "Adobe")) adobeTransform = data[11];
    else if (marker >> 4 === 0xc && (marker === SOF0 || marker & 3)) start ??= segment;
  }
  if (!start) throw damaged("The JPEG image has no frame header");
  const { marker, data } = start, width = uint16(data, 3), components = data[5];
  const frame = Array.from({ length: components }, (_, i) => ({
    id: data[6 + i * 3],
    h: data[7 + i * 3] >> 4,
    v: data[7 + i * 3] & 15,
    quantizationTable: data[8 + i * 3] & 3,
  }));
  if (!width || !components || components > 4 || frame.some(({ h, v }) => !h || !v || h > 4 || v > 4)) {
    throw damaged("The JPEG image has a bad frame header");
  }
  const height = uint16(data, 1) || definedLines(input), process = marker - SOF0;
  return { width, height, components, bitsPerComponent: data[0], adobeTransform, orientation, jfif, process, frame };
}

function exifOrientation(tiff: Uint8Array): number {
  const ORIENTATION_TAG = 0x112, little = tiff[0] === 0x49;
  const short = (at: number) => little ? tiff[at] | tiff[at + 1] << 8 : uint16(tiff, at);
  const directory = short(little ? 4 : 6);
  for (let left = short(directory), at = directory + 2; left > 0 && at < tiff.length; left--, at += 12) {
    if (short(at) === ORIENTATION_TAG && short(at + 8) >= 1 && short(at + 8) <= 8) return short(at + 8);
  }
  return 1;
}
