// A TrueType file, read without waiting and without shaping: one glyph for each character.
import { toLatin1 } from "../../base/bytes.ts";
import { invalidArgument, survivable } from "../../base/errors.ts";
import { int16, uint16 } from "../../outlines/binary.ts";
import type { CharacterMap } from "../../outlines/cmap-table.ts";
import { Sfnt } from "../../outlines/sfnt.ts";
import { TrueTypeProgram } from "../../outlines/truetype.ts";
import { postScriptName, useAsComposite } from "./composite.ts";
import type { Face, FaceUse } from "./face.ts";
import { subset } from "./subset.ts";

/** Bits of fsType in the OS/2 table. */
const USAGE_BITS = 0xe, RESTRICTED = 2, NO_SUBSETTING = 0x100, BITMAP_ONLY = 0x200;
const REQUIRED_TABLES = { head: 54, hhea: 36, maxp: 6, hmtx: 4, loca: 4, cmap: 4 };
const OTHER_FORMATS: Readonly<Record<string, string>> = {
  OTTO: "it has PostScript (CFF) outlines, which only openFont takes",
  wOFF: "it is a WOFF file, which only openFont takes",
  wOF2: "it is a WOFF2 file, which only openFont takes",
};
/** Where a symbol font's characters lie in its `cmap`. */
const SYMBOL_PAGE = 0xf000;

const isSymbolMap = ({ platform, encoding }: CharacterMap): boolean => platform === 3 && encoding === 0;
const usableMaps = ({ characterMaps }: TrueTypeProgram): CharacterMap[] =>
  characterMaps.filter((map) => map.isUnicode || isSymbolMap(map));

export function licenceProblem(
  rights: Record<"noEmbedding" | "bitmapOnly" | "noSubsetting", boolean>,
): string | undefined {
  if (rights.noEmbedding) return "its licence forbids embedding (fsType in the OS/2 table)";
  if (rights.bitmapOnly) return "its licence allows embedding only bitmaps (fsType in the OS/2 table)";
  if (rights.noSubsetting) return "its licence forbids subsetting (fsType in the OS/2 table)";
}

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
  const problem = licenceProblem({
    noEmbedding: (rights & USAGE_BITS) === RESTRICTED,
    bitmapOnly: !!(rights & BITMAP_ONLY),
    noSubsetting: !!(rights & NO_SUBSETTING),
  });
  if (problem) return problem;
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
    this.name = postScriptName(name);
    this.ascent = ascent;
    this.descent = -Math.abs(descent);
  }

  width(character: string): number | undefined {
    const id = this.#glyph(character);
    return id ? this.#program.advance(id) : undefined;
  }

  use(): FaceUse {
    const program = this.#program, { sfnt } = program, { name, ascent, descent } = this;
    return useAsComposite({
      ...program.metrics(),
      name,
      ascent,
      descent,
      capHeight: int16(sfnt.table("OS/2"), 88) / sfnt.unitsPerEm,
      idOf: (character) => this.#glyph(character),
      advance: (id) => program.advance(id),
      subset: (ids) => ({ file: subset(program, ids), format: "TrueType" }),
    });
  }

  #glyph(character: string): number {
    const code = character.codePointAt(0)!;
    for (const map of this.#maps) {
      const id = map.lookup(code) || (isSymbolMap(map) && code < 256 ? map.lookup(SYMBOL_PAGE + code) : 0);
      if (id && id < this.#program.glyphCount) return id;
    }
    return 0;
  }
}
