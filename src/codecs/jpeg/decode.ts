import { damaged, unsupported } from "../../base/errors.ts";
import { Rect } from "../../base/rect.ts";
import type { DecodeContext, RowReceiver, TargetSize } from "../types.ts";
import { Component, type Frame } from "./component.ts";
import { definedLines, type JpegHeader, readJpegHeader } from "./header.ts";
import { multiScanRows } from "./progressive.ts";
import { rowMaker } from "./rows.ts";
import { type Scan, scansOf } from "./scans.ts";
import { sequentialRows } from "./sequential.ts";

export interface JpegOptions {
  readonly target?: TargetSize;
  /** The filter's ColorTransform entry. */
  readonly colorTransform?: number;
  /** The image's height in the PDF, for a frame header that does not know it. */
  readonly height?: number;
}

const PROGRESSIVE = 2, ARITHMETIC = 8;
/** Real files have about ten. */
const MOST_SCANS = 1000;
/** A writer that streams its rows puts a height at least this great in the frame header. */
const PLACEHOLDER_HEIGHT = 65000;

/** DCTDecode. Gives 8-bit rows at the smallest of 1, 1/2, 1/4 and 1/8 of the size that covers the target. */
export function decodeJpeg(
  input: Uint8Array,
  options: JpegOptions,
  context: DecodeContext,
  receive: RowReceiver,
): void {
  const header = readJpegHeader(input), { process, bitsPerComponent } = header;
  if ((process & ~ARITHMETIC) > PROGRESSIVE) {
    throw unsupported(`The JPEG image is lossless or hierarchical (SOF${process})`);
  }
  const coding = { progressive: (process & PROGRESSIVE) > 0, arithmetic: process > ARITHMETIC };
  if (bitsPerComponent !== 8 && bitsPerComponent !== 12) throw damaged(`A JPEG image has ${bitsPerComponent} bits`);
  // The factors of a lone component mean nothing.
  const members = header.components === 1 ? [{ ...header.frame[0], h: 1, v: 1 }] : header.frame;
  const frame = frameOf({ ...header, frame: members, height: heightOf(input, header, options) }, options.target);
  context.check("imagePixels", frame.width * frame.height, "A JPEG image");
  context.spend(input.length);
  const components = members.map((member) => new Component(member, frame));

  const scans: Scan[] = [];
  const oneScan = () => !coding.progressive && scans[0].components.length === components.length;
  for (const scan of scansOf(input, components, bitsPerComponent)) {
    if (scans.push(scan) > MOST_SCANS) throw damaged(`The JPEG image has over ${MOST_SCANS} scans`);
    if (oneScan()) break;
  }
  if (!scans.length) throw damaged("The JPEG image has no scan");
  const decodeMcuRow = oneScan() && !coding.arithmetic
    ? sequentialRows(input, scans[0], frame)
    : multiScanRows(input, scans, coding, components, frame, context);

  const width = Math.ceil(frame.width * frame.points / 8), height = Math.ceil(frame.height * frame.points / 8);
  // The last samples may reach into the blocks' padding.
  const covers = new Rect(0, 0, width * 8 / frame.points / frame.width, height * 8 / frame.points / frame.height);
  const sink = receive({ width, height, components: components.length, bitsPerComponent: 8, covers });
  const makeRow = rowMaker(components, frame, width, height, isTransformed(header, options));
  const rowWork = frame.mcusAcross * frame.h * frame.v * components.length * (4 + frame.points * frame.points);
  let incomplete = false;
  rows: for (let row = 0, y = 0; row < frame.mcusDown; row++) {
    context.spend(rowWork);
    incomplete = decodeMcuRow(row);
    // An MCU row's last line waits for the next MCU row, which upsampling looks into.
    const ready = row + 1 === frame.mcusDown ? height : (row + 1) * frame.v * frame.points - 1;
    for (; y < ready; y++) if (sink(makeRow(y)) === false) break rows;
  }
  if (incomplete) context.warn("damaged-image", "Part of a JPEG image's data is missing");
}

function heightOf(input: Uint8Array, { height }: JpegHeader, { height: expected = height }: JpegOptions): number {
  if (height && height <= expected) return height;
  const lines = definedLines(input) || (height && height < PLACEHOLDER_HEIGHT ? height : expected);
  if (!(Number.isInteger(lines) && lines > 0)) throw damaged("The JPEG image has no height");
  return lines;
}

function frameOf({ width, height, frame }: JpegHeader, target: TargetSize | undefined): Frame {
  const h = Math.max(...frame.map(({ h }) => h)), v = Math.max(...frame.map(({ v }) => v));
  const covers = (points: number) =>
    target && Math.ceil(width * points / 8) >= target.width && Math.ceil(height * points / 8) >= target.height;
  const points = [1, 2, 4].find(covers) ?? 8;
  return { width, height, h, v, mcusAcross: Math.ceil(width / h / 8), mcusDown: Math.ceil(height / v / 8), points };
}

/** ISO 32000-2, table 13: Adobe's marker rules, then the filter's parameter, then the number of components. */
function isTransformed(
  { components, adobeTransform, frame, jfif }: JpegHeader,
  { colorTransform }: JpegOptions,
): boolean {
  if (components < 3) return false;
  const stated = adobeTransform ?? colorTransform;
  if (stated !== undefined) return stated !== 0;
  return components === 3 && (jfif || String.fromCharCode(...frame.map(({ id }) => id)) !== "RGB");
}
