import { matchesAt, NO_BYTES, toLatin1 } from "../base/bytes.ts";
import { Rect } from "../base/rect.ts";
import { int16, int32, uint16, uint32 } from "./binary.ts";
import { macGlyphs } from "./names.ts";
import type { ProgramMetrics } from "./program.ts";

const DIRECTORY_HEADER = 12;
const RECORD_SIZE = 16;
const MOST_TABLES = 128;
const POSTSCRIPT_NAME = 6;

/** Enough of a file's start for the directory of any ordinary font. */
export const USUAL_DIRECTORY = DIRECTORY_HEADER + 32 * RECORD_SIZE;
/** Tables for layout, for bitmaps and for the signature. A PDF has placed its glyphs already, and draws outlines. */
const UNUSED_TABLES = /^(?:GPOS|GSUB|GDEF|JSTF|BASE|MATH|kern|mor[tx]|DSIG|EB(?:DT|LC|SC)|hdmx|VDMX|LTSH|PCLT|meta)$/;

/** From the start of a font file: where the tables begin that no page needs, if the file ends with such. */
export function unusedTail(start: Uint8Array): number | undefined {
  const end = DIRECTORY_HEADER + uint16(start, 4) * RECORD_SIZE;
  if (end > start.length || uint32(start, 0) !== 0x10000 && !matchesAt(start, 0, "true")) return undefined;
  const unused: number[] = [];
  let usedEnd = end;
  for (let at = DIRECTORY_HEADER; at < end; at += RECORD_SIZE) {
    const offset = uint32(start, at + 8);
    if (UNUSED_TABLES.test(toLatin1(start, at, at + 4))) unused.push(offset);
    else usedEnd = Math.max(usedEnd, offset + uint32(start, at + 12));
  }
  return unused.sort((a, b) => a - b).find((offset) => offset >= usedEnd);
}

/** The container of TrueType and OpenType, and the tables that both share. */
export class Sfnt {
  readonly bytes: Uint8Array;
  readonly #records = new Map<string, number>();

  constructor(bytes: Uint8Array, face: number = 0) {
    this.bytes = bytes;
    const start = matchesAt(bytes, 0, "ttcf") ? uint32(bytes, 12 + 4 * face) : 0;
    const count = Math.min(uint16(bytes, start + 4), MOST_TABLES);
    for (let i = 0, at = start + DIRECTORY_HEADER; i < count; i++, at += RECORD_SIZE) {
      const tag = toLatin1(bytes, at, at + 4);
      if (!this.table(tag).length) this.#records.set(tag, at);
    }
  }

  has(tag: string): boolean {
    return this.#records.has(tag);
  }

  /** As much of the table as the file holds; empty if it is absent. */
  table(tag: string): Uint8Array {
    const record = this.#records.get(tag);
    if (record === undefined) return NO_BYTES;
    const start = uint32(this.bytes, record + 8);
    return this.bytes.subarray(start, start + uint32(this.bytes, record + 12));
  }

  /** From the table's start to the end of the file, for tables whose stated length is often too short. */
  from(tag: string): Uint8Array {
    const record = this.#records.get(tag);
    return record === undefined ? NO_BYTES : this.bytes.subarray(uint32(this.bytes, record + 8));
  }

  get unitsPerEm(): number {
    return uint16(this.table("head"), 18) || 1000;
  }

  metrics(): ProgramMetrics {
    const head = this.table("head"), hhea = this.table("hhea"), os2 = this.table("OS/2");
    const length = (table: Uint8Array, at: number) => int16(table, at) / this.unitsPerEm;
    return {
      name: this.#name(POSTSCRIPT_NAME),
      bbox: Rect.between(length(head, 36), length(head, 38), length(head, 40), length(head, 42)),
      ascent: length(hhea, 4) || length(os2, 68),
      descent: length(hhea, 6) || length(os2, 70),
      italicAngle: int32(this.table("post"), 4) / 65536,
    };
  }

  /** The names in `post`, by glyph id. */
  glyphNames(): readonly string[] {
    const post = this.table("post");
    const version = uint32(post, 0);
    if (version === 0x10000) return macGlyphs();
    if (version !== 0x20000) return [];
    const count = Math.min(uint16(post, 32), (post.length - 34) >> 1);
    const strings = [...macGlyphs()];
    for (let at = 34 + 2 * count; at < post.length && strings.length <= 0xffff; at += post[at] + 1) {
      strings.push(toLatin1(post, at + 1, at + 1 + post[at]));
    }
    return Array.from({ length: count }, (_, id) => strings[uint16(post, 34 + 2 * id)] ?? "");
  }

  #name(id: number): string {
    const table = this.table("name");
    for (let i = uint16(table, 2), at = 6; i > 0 && at < table.length; i--, at += 12) {
      if (uint16(table, at + 6) !== id) continue;
      const start = uint16(table, 4) + uint16(table, at + 10);
      // A PostScript name is ASCII, whether stored as bytes or as UTF-16.
      return toLatin1(table, start, start + uint16(table, at + 8)).replaceAll("\0", "");
    }
    return "";
  }
}
