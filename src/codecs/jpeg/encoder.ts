import { fromLatin1 } from "../../base/bytes.ts";
import { invalidArgument } from "../../base/errors.ts";
import { BlockEncoder, ScanWriter } from "./block-encoder.ts";
import { typicalHuffmanTable } from "./tables.ts";

export type JpegFormat = "rgb" | "gray";

const LONGEST_SIDE = 65535;
/** From this quality up, colour is kept at full resolution. */
const FULL_CHROMA_QUALITY = 90;
const SOI = 0xd8, EOI = 0xd9, APP0 = 0xe0, DQT = 0xdb, SOF0 = 0xc0, DHT = 0xc4, SOS = 0xda;

/** Writes a baseline JPEG as its rows arrive. The bytes do not depend on how the rows are split between calls. */
export class JpegEncoder {
  readonly #width: number;
  /** 1 if a colour sample covers two pixels each way, else 0. */
  readonly #shift: number;
  /** The width in whole MCUs. */
  readonly #stride: number;
  /** One MCU row of Y, and of Cb and Cr. */
  readonly #planes: Uint16Array[];
  readonly #coders: BlockEncoder[];
  readonly #writer = new ScanWriter();
  /** The latest row, with its last pixel repeated up to the stride. */
  readonly #row: Int32Array;
  readonly #ready: Uint8Array[];
  #line = 0;

  constructor(width: number, height: number, format: JpegFormat, quality: number) {
    if (Math.max(width, height) > LONGEST_SIDE) {
      throw invalidArgument(`A JPEG cannot be ${width} by ${height} pixels: its longest side is ${LONGEST_SIDE}`);
    }
    if (!(quality >= 1 && quality <= 100)) throw invalidArgument(`A JPEG's quality is 1 to 100, not ${quality}`);
    const shift = this.#shift = format === "rgb" && quality < FULL_CHROMA_QUALITY ? 1 : 0;
    const stride = this.#stride = Math.ceil(width / (8 << shift)) * (8 << shift);
    const shifts = format === "rgb" ? [0, shift, shift] : [0];
    this.#width = width;
    this.#planes = shifts.map((own) => new Uint16Array(stride * (8 << shift) >> 2 * own));
    this.#coders = shifts.map((own, i) => new BlockEncoder(this.#writer, i > 0, quality, 1 << 2 * own));
    this.#row = new Int32Array(stride);
    this.#ready = [headerOf(width, height, shift, this.#coders)];
  }

  /** Takes whole rows, a pixel in each word: red in its low byte, where "gray" has the level. Alpha is ignored. */
  write(rows: Int32Array): Uint8Array[] {
    const width = this.#width, row = this.#row;
    for (let at = 0; at + width <= rows.length; at += width) {
      row.set(rows.subarray(at, at + width));
      row.fill(row[width - 1], width);
      this.#addRow();
    }
    return [...this.#ready.splice(0), this.#writer.take()].filter((piece) => piece.length);
  }

  end(): Uint8Array[] {
    while (this.#line) this.#addRow();
    this.#writer.reserveBlock();
    this.#writer.put(0x7f, 7);
    return [...this.#ready.splice(0), this.#writer.take(), Uint8Array.of(0xff, EOI)].filter((piece) => piece.length);
  }

  #addRow(): void {
    const [luma, blue, red] = this.#planes, shift = this.#shift, stride = this.#stride, line = this.#line++;
    if (blue) addColors(this.#row, luma, line * stride, blue, red, (line >> shift) * (stride >> shift), shift);
    else for (let x = 0; x < stride; x++) luma[line * stride + x] = this.#row[x] & 255;
    if (this.#line < 8 << shift) return;
    this.#line = 0;
    const coders = this.#coders;
    for (let x = 0; x < stride; x += 8 << shift) {
      for (let i = 0; i < 1 << 2 * shift; i++) coders[0].encode(luma, x + (i & 1) * 8 + (i >> 1) * 8 * stride, stride);
      for (let c = 1; c < coders.length; c++) coders[c].encode(this.#planes[c], x >> shift, stride >> shift);
    }
    blue?.fill(0);
    red?.fill(0);
  }
}

/** Converts a row to YCbCr (ITU-T T.871). Colour is added to what the row above left. */
function addColors(
  pixels: Int32Array,
  luma: Uint16Array,
  lumaStart: number,
  blue: Uint16Array,
  red: Uint16Array,
  colorStart: number,
  shift: number,
): void {
  let last = -1, y = 255, cb = 128, cr = 128;
  for (let x = 0; x < pixels.length; x++) {
    const pixel = pixels[x];
    if (pixel !== last) {
      const r = pixel & 255, g = pixel >> 8 & 255, b = pixel >> 16 & 255;
      y = 19595 * r + 38470 * g + 7471 * b + 0x8000 >> 16;
      cb = 32768 * b - 11059 * r - 21709 * g + 0x807fff >> 16;
      cr = 32768 * r - 27439 * g - 5329 * b + 0x807fff >> 16;
      last = pixel;
    }
    luma[lumaStart + x] = y;
    blue[colorStart + (x >> shift)] += cb;
    red[colorStart + (x >> shift)] += cr;
  }
}

function headerOf(width: number, height: number, shift: number, coders: readonly BlockEncoder[]): Uint8Array {
  const pair = (value: number) => [value >> 8, value & 255];
  const segment = (marker: number, body: number[]) => [0xff, marker, ...pair(body.length + 2), ...body];
  const kinds = coders.length === 1 ? [0] : [0, 1];
  const frame = coders.flatMap((_, i) => i ? [i + 1, 0x11, 1] : [1, 0x11 << shift, 0]);
  const huffmanTables = (kind: number) =>
    [0, 1].flatMap((ac) => [ac << 4 | kind, ...typicalHuffmanTable(ac > 0, kind > 0)]);
  return Uint8Array.from([
    [0xff, SOI],
    segment(APP0, [...fromLatin1("JFIF\0"), 1, 1, 0, ...pair(1), ...pair(1), 0, 0]),
    segment(DQT, kinds.flatMap((kind) => [kind, ...coders[kind].steps])),
    segment(SOF0, [8, ...pair(height), ...pair(width), coders.length, ...frame]),
    segment(DHT, kinds.flatMap(huffmanTables)),
    segment(SOS, [coders.length, ...coders.flatMap((_, i) => [i + 1, i ? 0x11 : 0]), 0, 63, 0]),
  ].flat());
}
