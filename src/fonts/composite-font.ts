import { uint16 } from "../outlines/binary.ts";
import { macGlyphs } from "../outlines/names.ts";
import { type FontProgram, NO_GLYPH } from "../outlines/program.ts";
import { decodeStream } from "../syntax/filters.ts";
import { type Dict, dictOf, type PdfString } from "../syntax/objects.ts";
import { BaseFont, FontGlyph, type FontSource } from "./base-font.ts";
import { CidMetrics } from "./cid-metrics.ts";
import { CMap } from "./cmap.ts";
import { describe, nameIn } from "./descriptor.ts";
import { symbolEncoding } from "./encodings.ts";
import type { Glyph } from "./font.ts";
import { characterOf, commonUnicode } from "./glyph-list.ts";
import { Neighbours } from "./neighbours.ts";
import { unicodeOfGlyph } from "./program-unicode.ts";
import { predefined, readCMap } from "./read-cmap.ts";
import { scriptFace } from "./script-faces.ts";
import { wingdingsCharacter } from "./wingdings.ts";

const CJK_ORDERINGS = ["Japan1", "GB1", "CNS1", "Korea1", "KR"];
const DEFAULT_WIDTH = 1000;
const DEFAULT_VERTICAL = [880, -1000];

/** A Type 0 font and its CIDFont (ISO 32000-2, 9.7). */
export class CompositeFont extends BaseFont {
  readonly #descendant: Dict;
  readonly #cmap: CMap;
  readonly #fixedLength: number;
  readonly #defaultWidth: number;
  readonly #defaultVertical: readonly number[];
  readonly #widths: CidMetrics;
  readonly #verticalMetrics: CidMetrics | undefined;
  readonly #glyphs = new Map<number, FontGlyph>();
  readonly #neighbours: Neighbours | undefined;
  #ownScript: boolean | undefined;
  #cidToGid: Uint8Array | null | undefined;

  constructor(source: FontSource) {
    const { dict } = source;
    const descendant = dictOf(dict.array("DescendantFonts")?.[0]) ?? dict.dict("DescendantFonts") ?? dict;
    const subtype = descendant.name("Subtype") === "CIDFontType0" ? "CIDFontType0" : "CIDFontType2";
    super(source, subtype, describe(descendant, nameIn(descendant, "BaseFont") ?? nameIn(dict, "BaseFont")));
    this.#descendant = descendant;
    this.#cmap = this.#readEncoding();
    this.#fixedLength = this.#cmap.fixedLength;
    this.vertical = this.#cmap.vertical;
    const ordering = this.#cmap.ordering ?? nameIn(descendant.dict("CIDSystemInfo"), "Ordering");
    this.ordering = CJK_ORDERINGS.find((known) => ordering?.startsWith(known));
    this.#neighbours = this.embedded || this.ordering ? undefined : new Neighbours();
    this.#defaultWidth = descendant.number("DW") ?? DEFAULT_WIDTH;
    this.#widths = new CidMetrics(descendant, "W");
    const vertical = this.vertical ? descendant.numbers("DW2") : undefined;
    this.#defaultVertical = vertical?.length === 2 ? vertical : DEFAULT_VERTICAL;
    this.#verticalMetrics = this.vertical ? new CidMetrics(descendant, "W2") : undefined;
  }

  /** An estimate of what the tables read at loading take. */
  get bytes(): number {
    return this.#widths.size * 24 + (this.#cmap.ordering && !this.#cmap.parent ? 0 : this.#cmap.bytes);
  }

  decode({ buffer, start, end }: PdfString, glyphs: Glyph[], count: number = glyphs.length): number {
    for (let at = start; at < end;) {
      const length = this.#fixedLength || this.#cmap.codeLength(buffer, at);
      let code = 0;
      // A code cut short by the end of the string is padded with zeros.
      for (const stop = at + length; at < stop; at++) code = code * 256 + (at < end ? buffer[at] : 0);
      const key = code * 4 + length - 1;
      const glyph = this.#glyphs.get(key) ?? this.#makeGlyph(key, code, length);
      glyphs[count++] = glyph;
      this.#neighbours?.note(glyph);
    }
    return count;
  }

  protected impliedText(glyph: Glyph): string {
    const text = this.#collectionText(glyph);
    // Adobe's collections call their half-width space an en space.
    if (glyph.isWordSpace && text === "\u2002") return " ";
    if (text || this.ordering) return text;
    const program = this.program();
    return program ? unicodeOfGlyph(program, this.glyphId(program, glyph)) : this.#usualText(glyph);
  }

  protected drawnText(glyph: Glyph): string {
    const text = this.#collectionText(glyph) ||
      (this.#neighbours?.formOf(glyph, (each) => this.mappedText(each)) ?? this.mappedText(glyph));
    if (!/^[\uf020-\uf0ff]$/.test(text)) {
      return text || (this.ordering || this.#hasOwnScript() ? "" : this.#usualText(glyph));
    }
    return this.#symbolText(text.charCodeAt(0) & 255) ?? "";
  }

  glyphId(program: FontProgram, { cid }: Glyph): number {
    const mapped = this.#mappedId(cid);
    // Viewers address a whole OpenType font by glyph id, whatever CIDs its CFF table has, so writers do too.
    const whole = program.cidKeyed && program.characterMaps.length > 0 && !this.ordering;
    if (whole && program.outline(mapped ?? cid, this.context).data.length) return mapped ?? cid;
    const id = program.idOfCid(mapped ?? cid);
    if (id !== NO_GLYPH || !program.cidKeyed) return id;
    // A CFF program where TrueType was declared is addressed as TrueType would be.
    return this.subtype === "CIDFontType2" ? mapped ?? cid : 0;
  }

  #readEncoding(): CMap {
    const entry = this.dict.get("Encoding");
    const cmap = this.context.attempt("damaged-font", `The CMap of ${this.name}`, () => readCMap(entry));
    if (!cmap) {
      this.context.warn("damaged-font", `The font ${this.name} has no usable CMap, so codes are taken as CIDs`);
    }
    return cmap ?? CMap.identity(typeof entry === "string" && entry.endsWith("-V"));
  }

  #makeGlyph(key: number, code: number, length: number): FontGlyph {
    const cid = this.#cmap.cidOf(code, this.context);
    const width = this.#widths.get(cid, 0) ?? this.#defaultWidth;
    const glyph = new FontGlyph(code, length, cid, width / 1000), vertical = this.#verticalMetrics;
    if (vertical) {
      glyph.advance = (vertical.get(cid, 0) ?? this.#defaultVertical[1]) / 1000;
      glyph.originX = (vertical.get(cid, 1) ?? width / 2) / 1000;
      glyph.originY = (vertical.get(cid, 2) ?? this.#defaultVertical[0]) / 1000;
    }
    this.context.check("objects", this.#glyphs.size, "A font");
    this.#glyphs.set(key, this.adopt(glyph));
    return glyph;
  }

  /** What CIDToGIDMap gives, if it is a stream. */
  #mappedId(cid: number): number | undefined {
    if (this.#cidToGid === undefined) {
      const stream = this.#descendant.stream("CIDToGIDMap");
      const map = stream && this.context.attempt("damaged-font", "A CIDToGIDMap", () => decodeStream(stream));
      this.#cidToGid = map?.length ? map : null;
      this.context.keep(map?.length ?? 0);
      this.grow(map?.length ?? 0);
    }
    return this.#cidToGid ? uint16(this.#cidToGid, 2 * cid) : undefined;
  }

  #collectionText({ code, cid }: Glyph): string {
    const { codePointOf } = this.#cmap;
    if (codePointOf) return characterOf(codePointOf(code));
    return this.ordering ? predefined().unicodeOfCid(this.ordering, cid) : "";
  }

  /** The character for a code of the symbol font that this is; undefined for any other font. */
  #symbolText(code: number): string | undefined {
    const { standard, plainName } = this.description;
    if (standard === "Symbol") return commonUnicode(symbolEncoding()[code] ?? "", false);
    return /^wingdings/i.test(plainName) ? wingdingsCharacter(code) : undefined;
  }

  /** Whether ToUnicode shows it to be a font for Thai, Arabic or the like, whose glyphs are in no usual order. */
  #hasOwnScript(): boolean {
    return this.#ownScript ??= [...this.#glyphs.values()].some((glyph) => scriptFace(this.mappedText(glyph), false));
  }

  /** A guess for a glyph id of a font that is not there, from the order that most TrueType text fonts have. */
  #usualText({ cid }: Glyph): string {
    const id = this.#mappedId(cid) ?? cid;
    const symbol = this.#symbolText(id < FIRST_ACCENTED ? id + ASCII_SHIFT : id + ASCII_SHIFT + 34);
    if (symbol !== undefined) return symbol;
    if (id >= CYRILLIC_A && id < CYRILLIC_A + 64) return String.fromCharCode(0x410 + id - CYRILLIC_A);
    return commonUnicode(macGlyphs()[id < NO_BREAK_SPACE ? id : id + 1] ?? "", false);
  }
}

// Arial, Times New Roman and Courier New follow the Macintosh glyph order, less its no-break space.
const ASCII_SHIFT = 29;
const FIRST_ACCENTED = 98;
const NO_BREAK_SPACE = 172;
const CYRILLIC_A = 570;
