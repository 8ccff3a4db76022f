// What a JPEG 2000 image is, from its JP2 boxes (ITU-T T.800, annex I) and its SIZ marker segment, without decoding.
import { indexOfText, toLatin1 } from "../../base/bytes.ts";
import { damaged, unsupported } from "../../base/errors.ts";
import { FieldReader } from "../field-reader.ts";

export type JpxColorSpace = "gray" | "rgb" | "cmyk";

/** From (x0, y0) up to, but not including, (x1, y1). */
export interface Area {
  readonly x0: number;
  readonly y0: number;
  readonly x1: number;
  readonly y1: number;
}

export interface ComponentSize {
  readonly bits: number;
  readonly signed: boolean;
  /** The distance between its samples on the reference grid. */
  readonly dx: number;
  readonly dy: number;
}

/** The SIZ marker segment. */
export interface Grid extends Area {
  readonly tileWidth: number;
  readonly tileHeight: number;
  readonly tileX0: number;
  readonly tileY0: number;
  readonly components: readonly ComponentSize[];
}

/** A component of the decoded image: one of the codestream, perhaps through a column of the palette. */
export interface Channel {
  readonly component: number;
  /** Levels from 0 to 255. */
  readonly palette?: Uint8Array;
}

export interface JpxHeader {
  readonly width: number;
  readonly height: number;
  /** After the palette, and with alpha. */
  readonly components: number;
  /** Of the first component in the codestream. */
  readonly bitsPerComponent: number;
  /** As the file states it, or else as the number of components suggests. */
  readonly colorSpace: JpxColorSpace;
  /** The last channel is alpha. */
  /** The ICC profile, if the file gives its colours by one. */
  readonly profile: Uint8Array | undefined;
  readonly hasAlpha: boolean;
  readonly premultiplied: boolean;
  /** The first three channels are sYCC. */
  readonly isYcc: boolean;
  /** The colours in their space's order, then alpha. */
  readonly channels: readonly Channel[];
  readonly grid: Grid;
  readonly codestream: Uint8Array;
}

const START = "\xff\x4f\xff\x51";
const SYCC = 18, E_SYCC = 24;
const ENUMERATED_COLORS: Readonly<Record<number, number>> = { 12: 4, 16: 3, 17: 1, 18: 3, 20: 3, 21: 3, 24: 3 };
/** A restricted profile (T.800), and any profile (T.801). */
const PROFILE_METHODS = [2, 3];
const PROFILE_COLORS: ReadonlyMap<string, number> = new Map([["GRAY", 1], ["RGB ", 3], ["CMYK", 4]]);
const COLOR = 0, OPACITY = 1, PREMULTIPLIED_OPACITY = 2;
const MOST_COMPONENTS = 64;
const MOST_BITS = 24;

export function readJpxHeader(input: Uint8Array): JpxHeader {
  const boxes = new Map<string, Uint8Array>();
  const start = indexOfText(input, START, readBoxes(input, boxes));
  if (start < 0) throw damaged("The JPEG 2000 image has no codestream");
  const codestream = input.subarray(start), grid = readGrid(codestream), sizes = grid.components;
  const box = (type: string) => boxes.has(type) ? new FieldReader(boxes.get(type)!, `The JP2 box ${type}`) : undefined;

  const mapped = mapChannels(sizes, box("pclr"), box("cmap")), definitions = readDefinitions(box("cdef"), mapped);
  const alpha = definitions.find(({ type }) => type === OPACITY || type === PREMULTIPLIED_OPACITY);
  const listed = definitions.filter(({ type }) => type === COLOR).sort((a, b) => a.color - b.color);
  const colors = [...new Set([...listed.map(({ channel }) => channel), ...mapped])].filter((c) => c !== alpha?.channel);
  const channels = alpha ? [...colors, alpha.channel] : colors;

  const colr = boxes.get("colr"), enumerated = colr?.[0] === 1 ? colr[6] : 0;
  const stated = colr && (ENUMERATED_COLORS[enumerated] ?? PROFILE_COLORS.get(toLatin1(colr, 19, 23)));
  const hasAlpha = alpha ? colors.length > 0 : channels.length === 2 || channels.length === (stated ?? 4) + 1;
  const count = channels.length - (hasAlpha ? 1 : 0);
  // Only colour differences are ever subsampled on their own.
  const looksYcc = sizes.length === 3 && sizes[1].dx > sizes[0].dx;
  return {
    width: grid.x1 - grid.x0,
    height: grid.y1 - grid.y0,
    components: channels.length,
    bitsPerComponent: sizes[0].bits,
    colorSpace: count >= 4 ? "cmyk" : count === 3 ? "rgb" : "gray",
    profile: colr && PROFILE_METHODS.includes(colr[0]) ? colr.subarray(3) : undefined,
    hasAlpha,
    premultiplied: alpha?.type === PREMULTIPLIED_OPACITY,
    isYcc: count >= 3 && (enumerated === SYCC || enumerated === E_SYCC || (!stated && looksYcc)),
    channels,
    grid,
    codestream,
  };
}

/** Keeps the first box of each type, and gives the offset of the codestream's box, or 0. */
function readBoxes(input: Uint8Array, boxes: Map<string, Uint8Array>): number {
  const reader = new FieldReader(input, "A JP2 box");
  while (reader.left >= 16 || (reader.left >= 8 && reader.offset > 0)) {
    const start = reader.offset, short = reader.bits(32), type = toLatin1(reader.take(4));
    if (type === "jp2c") return start;
    if (short > input.length) break;
    const length = short === 1 ? reader.bits(64) : short;
    // The header box holds boxes, which are read in turn.
    if (type === "jp2h") continue;
    const body = reader.take(start + length - reader.offset);
    if (/^(colr|pclr|cmap|cdef)$/.test(type) && !boxes.has(type)) boxes.set(type, body);
  }
  return 0;
}

function readGrid(codestream: Uint8Array): Grid {
  const reader = new FieldReader(codestream.subarray(8), "The JPEG 2000 header");
  const [x1, y1, x0, y0, tileWidth, tileHeight, tileX0, tileY0] = Array.from({ length: 8 }, () => reader.bits(32));
  if (x1 <= x0 || y1 <= y0) throw damaged(`A JPEG 2000 image is ${x1 - x0} by ${y1 - y0} samples`);
  if (tileX0 > x0 || tileY0 > y0 || tileX0 + tileWidth <= x0 || tileY0 + tileHeight <= y0) {
    throw damaged("The first tile of a JPEG 2000 image lies outside it");
  }
  if (Math.max(x1, y1) >= 2 ** 31) throw unsupported(`A JPEG 2000 grid reaches to ${x1} by ${y1}`);
  const count = reader.bits(16);
  if (!count || count > MOST_COMPONENTS) throw unsupported(`A JPEG 2000 image has ${count} components`);
  const components = Array.from({ length: count }, () => {
    const signed = reader.bit() > 0, bits = reader.bits(7) + 1, dx = reader.bits(8), dy = reader.bits(8);
    if (!dx || !dy) throw damaged("A JPEG 2000 component has a sample distance of 0");
    if (bits > MOST_BITS) throw unsupported(`A JPEG 2000 component has ${bits} bits`);
    return { bits, signed, dx, dy };
  });
  return { x0, y0, x1, y1, tileWidth, tileHeight, tileX0, tileY0, components };
}

function mapChannels(sizes: readonly ComponentSize[], pclr?: FieldReader, cmap?: FieldReader): Channel[] {
  if (!pclr) return sizes.map((_, component) => ({ component }));
  const entries = pclr.bits(16), depths = Array.from(pclr.take(pclr.bits(8)), (depth) => (depth & 127) + 1);
  if (!entries || !depths.length) throw damaged("A JPEG 2000 palette is empty");
  const columns = depths.map(() => new Uint8Array(entries));
  for (let i = 0; i < entries; i++) {
    depths.forEach((bits, c) => columns[c][i] = Math.round(pclr.bits(bits + 7 & ~7) * 255 / (2 ** bits - 1)));
  }
  if (!cmap || cmap.left < 4) return columns.map((palette) => ({ component: 0, palette }));
  return Array.from({ length: Math.min(MOST_COMPONENTS, cmap.left >> 2) }, () => {
    const component = cmap.bits(16), usesPalette = cmap.bits(8), column = cmap.bits(8);
    if (component >= sizes.length) throw damaged(`A JPEG 2000 channel uses the missing component ${component}`);
    return { component, palette: usesPalette ? columns[column] : undefined };
  });
}

function readDefinitions(
  cdef: FieldReader | undefined,
  channels: readonly Channel[],
): { channel: Channel; type: number; color: number }[] {
  if (!cdef) return [];
  return Array.from(
    { length: Math.min(cdef.bits(16), Math.floor(cdef.left / 6)) },
    () => ({ channel: channels[cdef.bits(16)], type: cdef.bits(16), color: cdef.bits(16) }),
  ).filter(({ channel }) => channel);
}
