// A TrueType file with chosen glyphs only, and the tables that PDF needs (ISO 32000-2, 9.9).
import { concatBytes, fromLatin1, viewOf } from "../../base/bytes.ts";
import { invalidArgument } from "../../base/errors.ts";
import { int16, int32, uint16 } from "../../outlines/binary.ts";
import type { TrueTypeProgram } from "../../outlines/truetype.ts";

const GLYPH_HEADER = 10;
const ARGS_ARE_WORDS = 1, HAS_SCALE = 8, MORE_COMPONENTS = 32, HAS_X_AND_Y_SCALE = 64, HAS_TWO_BY_TWO = 128;
const MOST_GLYPHS = 0xffff;
const CHECKSUM_TARGET = 0xb1b0afba;

const padded = (bytes: Uint8Array): Uint8Array => concatBytes([bytes, new Uint8Array(-bytes.length & 3)]);

/** The file has the glyphs `wanted`, in that order, and then the components that they need. */
export function subset(program: TrueTypeProgram, wanted: readonly number[]): Uint8Array {
  const { sfnt } = program, ids = [...wanted], places = new Map(ids.map((id, i) => [id, i]));
  const placeOf = (id: number) => places.get(id) ?? places.set(id, ids.push(id) - 1).get(id)!;
  const glyphs: Uint8Array[] = [];
  for (let i = 0; i < ids.length; i++) glyphs.push(renumbered(padded(program.glyphData(ids[i])), placeOf));
  if (ids.length > MOST_GLYPHS) throw invalidArgument(`One font can hold ${MOST_GLYPHS} glyphs, not ${ids.length}`);

  const loca = new Uint8Array(4 * ids.length + 4), hmtx = new Uint8Array(4 * ids.length);
  const offsets = viewOf(loca), metrics = viewOf(hmtx);
  ids.forEach((id, i) => {
    offsets.setUint32(4 * i + 4, offsets.getUint32(4 * i) + glyphs[i].length);
    metrics.setUint16(4 * i, Math.round(program.advance(id) * sfnt.unitsPerEm));
    metrics.setInt16(4 * i + 2, program.leftSideBearing(id) ?? int16(glyphs[i], 2));
  });
  const [head, hhea, maxp] = ["head", "hhea", "maxp"].map((tag) => sfnt.table(tag).slice());
  viewOf(head).setUint32(8, 0); // checkSumAdjustment
  viewOf(head).setUint16(50, 1); // indexToLocFormat
  viewOf(hhea).setUint16(34, ids.length); // numberOfHMetrics
  viewOf(maxp).setUint16(4, ids.length); // numGlyphs
  // Readers take an empty table for a missing one, as it would be if only spaces were shown.
  const glyf = concatBytes([...glyphs, new Uint8Array(4)]);
  const [cvt, fpgm, prep] = ["cvt ", "fpgm", "prep"].map((tag) => sfnt.table(tag));
  return container({ "cvt ": cvt, fpgm, glyf, head, hhea, hmtx, loca, maxp, prep });
}

/** Points a composite glyph's components to their new places. */
function renumbered(glyph: Uint8Array, placeOf: (id: number) => number): Uint8Array {
  for (let at = GLYPH_HEADER, more = int16(glyph, 0) < 0; more && at + 4 <= glyph.length;) {
    const flags = uint16(glyph, at);
    viewOf(glyph).setUint16(at + 2, placeOf(uint16(glyph, at + 2)));
    at += flags & ARGS_ARE_WORDS ? 8 : 6;
    at += flags & HAS_SCALE ? 2 : flags & HAS_X_AND_Y_SCALE ? 4 : flags & HAS_TWO_BY_TWO ? 8 : 0;
    more = (flags & MORE_COMPONENTS) > 0;
  }
  return glyph;
}

function checksum(bytes: Uint8Array): number {
  let sum = 0;
  for (let at = 0; at < bytes.length; at += 4) sum = sum + int32(bytes, at) | 0;
  return sum;
}

/** The tables must come in the order of their tags. */
export function container(all: Record<string, Uint8Array>): Uint8Array {
  const tables = Object.entries(all).filter(([, data]) => data.length), { length } = tables;
  const directory = new Uint8Array(12 + 16 * length), view = viewOf(directory), power = Math.floor(Math.log2(length));
  [1, 0, length, 16 << power, power, 16 * length - (16 << power)].forEach((value, i) => view.setUint16(2 * i, value));
  let offset = directory.length, headOffset = 0;
  tables.forEach(([tag, data], i) => {
    directory.set(fromLatin1(tag), 12 + 16 * i);
    [checksum(data), offset, data.length].forEach((value, field) => view.setInt32(16 + 16 * i + 4 * field, value));
    if (tag === "head") headOffset = offset;
    offset += data.length + 3 & ~3;
  });
  const file = concatBytes([directory, ...tables.map(([, data]) => padded(data))]);
  viewOf(file).setInt32(headOffset + 8, CHECKSUM_TARGET - checksum(file) | 0);
  return file;
}
