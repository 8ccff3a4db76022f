import { NO_BYTES } from "../base/bytes.ts";
import { damaged } from "../base/errors.ts";
import type { Budget } from "../base/limits.ts";
import type { Path } from "../base/path.ts";
import { int16, uint16, uint32 } from "./binary.ts";
import { type CharacterMap, readCharacterMaps } from "./cmap-table.ts";
import { GlyphPoints, type GlyphTable } from "./glyf.ts";
import { type FontProgram, indexByValue, NO_GLYPH, type ProgramMetrics } from "./program.ts";
import type { Sfnt } from "./sfnt.ts";

const HEAD_MAGIC = 0x5f0f3cf5;

/** A font with `glyf` outlines. Only `loca` and `glyf` must be there. */
export class TrueTypeProgram implements FontProgram, GlyphTable {
  readonly format = "TrueType";
  readonly cidKeyed = false;
  readonly sfnt: Sfnt;
  readonly glyphCount: number;
  readonly characterMaps: readonly CharacterMap[];
  readonly #loca: Uint8Array;
  readonly #glyf: Uint8Array;
  readonly #hmtx: Uint8Array;
  readonly #longOffsets: boolean;
  readonly #longMetrics: number;
  readonly #scale: number;
  #names: readonly string[] | undefined;
  #ids: Map<string, number> | undefined;

  constructor(sfnt: Sfnt) {
    this.sfnt = sfnt;
    this.#loca = sfnt.table("loca");
    this.#glyf = sfnt.from("glyf");
    this.#hmtx = sfnt.table("hmtx");
    if (!this.#loca.length || !sfnt.has("glyf")) throw damaged("The TrueType font has no glyph tables");
    const stated = uint16(sfnt.table("maxp"), 4);
    this.#longOffsets = hasLongOffsets(sfnt, stated);
    this.glyphCount = stated || Math.max(1, (this.#loca.length >> (this.#longOffsets ? 2 : 1)) - 1);
    // Where bytes have been lost or added on the way, the tables after them are not at their offsets.
    const misplaced = sfnt.has("head") && uint32(sfnt.table("head"), 12) !== HEAD_MAGIC;
    if (misplaced && (uint16(sfnt.table("maxp"), 0) > 1 || !this.#offsetsFit())) {
      throw damaged("The TrueType font's tables are not where its directory says");
    }
    this.#longMetrics = uint16(sfnt.table("hhea"), 34);
    this.#scale = 1 / sfnt.unitsPerEm;
    this.characterMaps = readCharacterMaps(sfnt.from("cmap"));
  }

  metrics(): ProgramMetrics {
    return this.sfnt.metrics();
  }

  glyphData(id: number): Uint8Array {
    const loca = this.#loca, size = this.#longOffsets ? 4 : 2, at = id * size;
    if (id < 0 || id >= this.glyphCount || at + size > loca.length) return NO_BYTES;
    const start = size === 4 ? uint32(loca, at) : 2 * uint16(loca, at);
    const end = size === 4 ? uint32(loca, at + 4) : 2 * uint16(loca, at + 2);
    // Where glyphs are stored out of order the next offset is no end, and the glyph's own counts must do.
    if (end < start) return this.sfnt.table("glyf").subarray(start);
    return this.#glyf.subarray(start, end);
  }

  leftSideBearing(id: number): number | undefined {
    const count = this.#longMetrics;
    const at = id < count ? 4 * id + 2 : 4 * count + 2 * (id - count);
    return count && at + 2 <= this.#hmtx.length ? int16(this.#hmtx, at) : undefined;
  }

  outline(id: number, budget: Budget): Path {
    return new GlyphPoints(this, budget).outline(id, this.#scale);
  }

  advance(id: number): number {
    return uint16(this.#hmtx, 4 * Math.min(id, this.#longMetrics - 1)) * this.#scale;
  }

  nameOf(id: number): string | undefined {
    return (this.#names ??= this.sfnt.glyphNames())[id] || undefined;
  }

  idOfName(name: string): number {
    return (this.#ids ??= indexByValue(this.#names ??= this.sfnt.glyphNames())).get(name) ?? NO_GLYPH;
  }

  idOfCid(cid: number): number {
    return cid < this.glyphCount ? cid : NO_GLYPH;
  }

  encodedName(): undefined {
    return undefined;
  }

  /** Whether three in four entries of `loca` are small enough to be offsets in the font. */
  #offsetsFit(): boolean {
    const loca = this.#loca, size = this.#longOffsets ? 4 : 2, { length } = this.sfnt.bytes;
    let balance = 0;
    for (let at = 0; at + size <= loca.length; at += size) {
      balance += (size === 4 ? uint32(loca, at) : 2 * uint16(loca, at)) <= length ? 1 : -3;
    }
    return balance > 0;
  }
}

/** Trusts `head`, unless it is unusable or the size of `loca` fits only the other format. */
function hasLongOffsets(sfnt: Sfnt, glyphCount: number): boolean {
  const head = sfnt.table("head"), loca = sfnt.table("loca");
  const stated = head.length >= 52 ? uint16(head, 50) : -1;
  const entrySize = loca.length / (glyphCount + 1);
  if (stated === 0) return entrySize === 4 && uint32(loca, loca.length - 4) === sfnt.table("glyf").length;
  if (stated === 1) return !(entrySize === 2 && 2 * uint16(loca, loca.length - 2) === sfnt.table("glyf").length);
  return entrySize > 3;
}
