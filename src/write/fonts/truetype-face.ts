// A TrueType file as a composite font (ISO 32000-2, 9.7). Each character gets a CID of its own, so that text reads back
// exactly even where characters share a glyph.
import { sha256 } from "@noble/hashes/sha2.js";
import { toLatin1 } from "../../base/bytes.ts";
import { invalidArgument, survivable } from "../../base/errors.ts";
import { int16, uint16 } from "../../outlines/binary.ts";
import type { CharacterMap } from "../../outlines/cmap-table.ts";
import { Sfnt } from "../../outlines/sfnt.ts";
import { TrueTypeProgram } from "../../outlines/truetype.ts";
import type { Dict } from "../../syntax/objects.ts";
import { assign, byteString, newDict, newObject, newStream } from "../file/objects.ts";
import type { Face, FaceUse } from "./face.ts";
import { subset } from "./subset.ts";
import { toUnicode } from "./to-unicode.ts";

/** Bits of fsType in the OS/2 table. */
const USAGE_BITS = 0xe, RESTRICTED = 2, NO_SUBSETTING = 0x100, BITMAP_ONLY = 0x200;
const REQUIRED_TABLES = { head: 54, hhea: 36, maxp: 6, hmtx: 4, loca: 4, cmap: 4 };
const OTHER_FORMATS: Readonly<Record<string, string>> = {
  OTTO: "it has PostScript (CFF) outlines, not TrueType ones",
  wOFF: "it is a WOFF file, which has to be unpacked first",
  wOF2: "it is a WOFF2 file, which has to be unpacked first",
};
/** Where a symbol font's characters lie in its `cmap`. */
const SYMBOL_PAGE = 0xf000;
const SYMBOLIC = 4, ITALIC = 64;
const USUAL_STEM = 80;

const isSymbolMap = ({ platform, encoding }: CharacterMap): boolean => platform === 3 && encoding === 0;
const usableMaps = ({ characterMaps }: TrueTypeProgram): CharacterMap[] =>
  characterMaps.filter((map) => map.isUnicode || isSymbolMap(map));

export function embeddingProblem(bytes: Uint8Array): string | undefined {
  const signature = toLatin1(bytes, 0, 4);
  if (Object.hasOwn(OTHER_FORMATS, signature)) return OTHER_FORMATS[signature];
  if (!["\0\x01\0\0", "true", "ttcf"].includes(signature)) return "it is not a TrueType file";
  const sfnt = new Sfnt(bytes), rights = uint16(sfnt.table("OS/2"), 8);
  if (!sfnt.has("glyf")) return "it has no TrueType outlines (no glyf table)";
  for (const [tag, length] of Object.entries(REQUIRED_TABLES)) {
    if (sfnt.table(tag).length < length) return `its ${tag} table is missing or cut short`;
  }
  if (!sfnt.table("glyf").length) return "its glyf table is empty";
  if ((rights & USAGE_BITS) === RESTRICTED) return "its licence forbids embedding (fsType in the OS/2 table)";
  if (rights & BITMAP_ONLY) return "its licence allows embedding only bitmaps (fsType in the OS/2 table)";
  if (rights & NO_SUBSETTING) return "its licence forbids subsetting (fsType in the OS/2 table)";
  try {
    if (!usableMaps(new TrueTypeProgram(sfnt)).length) return "it has no Unicode character map";
  } catch (error) {
    return `it is damaged: ${survivable(error)}`;
  }
}

export class TrueTypeFace implements Face {
  readonly name: string;
  readonly ascent: number;
  readonly descent: number;
  readonly #program: TrueTypeProgram;
  readonly #maps: readonly CharacterMap[];

  constructor(bytes: Uint8Array) {
    const problem = embeddingProblem(bytes);
    if (problem) throw invalidArgument(`The font cannot be embedded: ${problem}`);
    this.#program = new TrueTypeProgram(new Sfnt(bytes));
    this.#maps = usableMaps(this.#program);
    const { name, ascent, descent } = this.#program.metrics();
    this.name = name.replace(/[^!-~]/g, "").slice(0, 63) || "Untitled";
    this.ascent = ascent;
    this.descent = -Math.abs(descent);
  }

  width(character: string): number | undefined {
    const id = this.#glyph(character);
    return id ? this.#program.advance(id) : undefined;
  }

  use(): FaceUse {
    const dict = newObject({ Type: "Font", Subtype: "Type0", Encoding: "Identity-H" });
    const cids = new Map<string, number>();
    return {
      encode(character) {
        if (!cids.has(character)) cids.set(character, cids.size + 1);
        const cid = cids.get(character)!;
        return [dict, String.fromCharCode(cid >> 8, cid & 255)];
      },
      finish: (cidSet) => this.#complete(dict, cids, cidSet),
    };
  }

  #glyph(character: string): number {
    const code = character.codePointAt(0)!;
    for (const map of this.#maps) {
      const id = map.lookup(code) || (isSymbolMap(map) && code < 256 ? map.lookup(SYMBOL_PAGE + code) : 0);
      if (id && id < this.#program.glyphCount) return id;
    }
    return 0;
  }

  #complete(dict: Dict, cids: ReadonlyMap<string, number>, cidSet: boolean): void {
    const program = this.#program, { sfnt } = program, { bbox, italicAngle } = program.metrics();
    const { file, ids } = subset(program, [0, ...[...cids.keys()].map((character) => this.#glyph(character))]);
    const tag = toLatin1(sha256(file).subarray(0, 6).map((byte) => 65 + byte % 26)), name = `${tag}+${this.name}`;
    const thousandths = (length: number) => Math.round(length * 1e6) / 1000;
    const present = new Uint8Array(Math.ceil(ids.length / 8)).fill(255);
    present[present.length - 1] <<= -ids.length & 7;
    const descriptor = newObject({
      Type: "FontDescriptor",
      FontName: name,
      Flags: SYMBOLIC | (italicAngle ? ITALIC : 0),
      FontBBox: bbox.toArray().map(thousandths),
      ItalicAngle: italicAngle,
      Ascent: thousandths(this.ascent),
      Descent: thousandths(this.descent),
      CapHeight: thousandths(int16(sfnt.table("OS/2"), 88) / sfnt.unitsPerEm || this.ascent),
      StemV: USUAL_STEM,
      FontFile2: newStream({ Length1: file.length }, file),
      CIDSet: cidSet ? newStream({}, present) : undefined,
    });
    const descendant = newObject({
      Type: "Font",
      Subtype: "CIDFontType2",
      BaseFont: name,
      CIDSystemInfo: newDict({ Registry: byteString("Adobe"), Ordering: byteString("Identity"), Supplement: 0 }),
      FontDescriptor: descriptor,
      CIDToGIDMap: "Identity",
      W: [0, ids.map((id) => thousandths(program.advance(id)))],
    });
    assign(dict, { BaseFont: name, DescendantFonts: [descendant], ToUnicode: toUnicode(cids, 2) });
  }
}
