import { fromLatin1, viewOf } from "../base/bytes.ts";
import { once } from "../base/lazy.ts";
import { keepShapes } from "../base/shapes.ts";
import { Deflater } from "./deflate/deflater.ts";
import { isSame, isSmooth, NO_FILTER, subtractRow, UP } from "./png-filters.ts";

export type PngFormat = "rgb" | "rgba" | "gray" | "mono" | "indexed";

const COLOR_TYPES = { gray: 0, mono: 0, rgb: 2, indexed: 3, rgba: 6 };

/** Writes a PNG as its rows arrive. The bytes do not depend on how the rows are split between calls. */
export class PngEncoder {
  /** Whether a sample is a level, which its neighbours can predict. */
  readonly #hasLevels: boolean;
  readonly #above: Int32Array;
  readonly #filtered: Int32Array;
  readonly #deflater: Deflater;
  readonly #ready: Uint8Array[];

  /** `palette` has the pixels that an "indexed" image's samples stand for. */
  constructor(width: number, height: number, format: PngFormat, palette?: Int32Array) {
    const samples = format === "mono" ? width + 7 >> 3 : width;
    this.#hasLevels = format !== "mono" && format !== "indexed";
    this.#above = new Int32Array(samples);
    this.#filtered = new Int32Array(samples);
    const header = new Uint8Array(13), view = viewOf(header);
    view.setUint32(0, width);
    view.setUint32(4, height);
    header.set([format === "mono" ? 1 : 8, COLOR_TYPES[format]], 8);
    this.#ready = [fromLatin1("\x89PNG\r\n\x1a\n"), chunk("IHDR", header)];
    if (palette) this.#ready.push(chunk("PLTE", new Uint8Array(palette.slice().buffer).filter((_, i) => i % 4 < 3)));
    const pixelBytes = format === "rgba" ? 4 : format === "rgb" ? 3 : 1;
    this.#deflater = new Deflater(samples, height, pixelBytes, (data) => this.#ready.push(chunk("IDAT", data)));
  }

  /**
   * Takes whole rows, a pixel in each word: red in its low byte, where "gray" has the level and "indexed" the index.
   * For "mono" the low byte holds eight pixels, and 1 is white.
   */
  write(rows: Int32Array): Uint8Array[] {
    const width = this.#above.length, filtered = this.#filtered, deflater = this.#deflater;
    let above = this.#above;
    for (let at = 0; at + width <= rows.length; at += width) {
      const row = rows.subarray(at, at + width);
      if (isSame(row, above)) deflater.addZeros(UP);
      else if (this.#hasLevels && isSmooth(row, above)) deflater.addRow(UP, subtractRow(row, above, filtered), false);
      else deflater.addRow(NO_FILTER, row, true);
      above = row;
    }
    this.#above.set(above);
    return this.#ready.splice(0);
  }

  end(): Uint8Array[] {
    this.#deflater.end();
    return [...this.#ready.splice(0), chunk("IEND", new Uint8Array(0))];
  }
}

/** Four tables: for a byte, and for a byte that one, two or three more follow. */
const crcTables = once(() => {
  const tables = new Int32Array(1024);
  for (let byte = 0; byte < 256; byte++) {
    for (let bit = 0, crc = byte; bit < 32; bit++) {
      tables[(bit >> 3) * 256 + byte] = crc = crc >>> 1 ^ (crc & 1 ? 0xedb88320 : 0);
    }
  }
  return tables;
});

function crc32(view: DataView, at: number, end: number): number {
  const tables = crcTables();
  let crc = -1;
  for (; at + 4 <= end; at += 4) {
    crc ^= view.getInt32(at, true);
    crc = tables[768 + (crc & 255)] ^ tables[512 + (crc >> 8 & 255)] ^ tables[256 + (crc >> 16 & 255)] ^
      tables[crc >>> 24];
  }
  for (; at < end; at++) crc = tables[(crc ^ view.getUint8(at)) & 255] ^ crc >>> 8;
  return ~crc;
}

function chunk(type: string, data: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(data.length + 12), view = viewOf(bytes);
  view.setUint32(0, data.length);
  bytes.set(fromLatin1(type), 4);
  bytes.set(data, 8);
  view.setInt32(data.length + 8, crc32(view, 4, data.length + 8));
  return bytes;
}

keepShapes(() => new PngEncoder(1, 1, "gray"));
