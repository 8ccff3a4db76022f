import { standardEncoding } from "../outlines/names.ts";
import { type FontProgram, NO_GLYPH } from "../outlines/program.ts";
import type { PdfString, PdfValue } from "../syntax/objects.ts";
import { BaseFont, FontGlyph, type FontSource } from "./base-font.ts";
import { describe } from "./descriptor.ts";
import {
  type DeclaredEncoding,
  type Encoding,
  macRomanEncoding,
  readEncoding,
  symbolEncoding,
  winAnsiEncoding,
  zapfDingbatsEncoding,
} from "./encodings.ts";
import type { FontSubtype, Glyph } from "./font.ts";
import { characterOf, codeInName, unicodeOfName } from "./glyph-list.ts";
import { unicodeOfGlyph } from "./program-unicode.ts";
import { postScriptGlyphId, trueTypeGlyphId } from "./simple-glyph-ids.ts";
import { standardWidth } from "./standard-fonts.ts";
import { wingdingsCharacter } from "./wingdings.ts";

/** Tab, line feed, carriage return and space. */
const BLANK_CODES = [9, 10, 13, 32];

/** A font whose codes are single bytes (ISO 32000-2, 9.6). */
export class SimpleFont extends BaseFont {
  /** From the units of Widths to text space. */
  protected widthScale = 0.001;
  readonly #glyphs = new Array<FontGlyph | undefined>(256);
  readonly #widths: PdfValue[] | undefined;
  readonly #firstChar: number;
  #declared: DeclaredEncoding | undefined;
  #builtIn: Encoding | undefined;
  #hexadecimalNames: boolean | undefined;

  constructor(source: FontSource, subtype: FontSubtype) {
    super(source, subtype, describe(source.dict));
    const widths = source.dict.get("Widths");
    this.#widths = Array.isArray(widths) && widths.length ? widths : undefined;
    this.#firstChar = source.dict.number("FirstChar") ?? 0;
  }

  decode({ buffer, start, end }: PdfString, glyphs: Glyph[], count: number = glyphs.length): number {
    const known = this.#glyphs;
    for (let at = start; at < end; at++) glyphs[count++] = known[buffer[at]] ?? this.#makeGlyph(buffer[at]);
    return count;
  }

  /** The name that the font dictionary gives a code. */
  protected declaredName(code: number): string | undefined {
    const { base, differences } = this.#encoding;
    return differences?.[code] ?? (base?.[code] || undefined);
  }

  protected impliedText({ code }: Glyph): string {
    const name = this.#nameOf(code);
    const text = name ? unicodeOfName(name, this.description.standard === "ZapfDingbats") : "";
    if (text) return text;
    // A substitute leaves a blank there.
    if (!this.embedded && (name === ".notdef" || !name && BLANK_CODES.includes(code))) return " ";
    const hinted = name ? codeInName(name, this.#hasHexadecimalNames) ?? code : code;
    const program = !name && this.subtype === "TrueType" ? this.program() : undefined;
    if (program?.format === "TrueType") {
      const own = unicodeOfGlyph(program, this.#idOf(program, code));
      if (own && !/\p{Co}/u.test(own)) return own;
      const onlyMac = program.characterMaps.every((map) => map.platform === 1);
      return unicodeOfName((onlyMac ? macRomanEncoding() : winAnsiEncoding())[code] ?? "");
    }
    return hinted < 32 ? "" : characterOf(hinted);
  }

  protected drawnText(glyph: Glyph): string {
    const { code } = glyph, { standard, plainName } = this.description;
    if (/^wingdings(-regular)?$/i.test(plainName)) return wingdingsCharacter(code);
    const name = this.#nameOf(code);
    if (!name || name === ".notdef") return "";
    return unicodeOfName(name, standard === "ZapfDingbats") || this.mappedText(glyph) ||
      characterOf(codeInName(name, this.#hasHexadecimalNames) ?? 0);
  }

  glyphId(program: FontProgram, glyph: Glyph): number {
    const { code } = glyph;
    const id = this.#idOf(program, code, () => this.mappedText(glyph));
    if (id > 0) return id;
    // A subset often leaves out the space, which must not turn into the box of .notdef. But one that numbers its
    // glyphs from code 32 may keep a real character in glyph 0.
    const name = this.declaredName(code);
    const blank = name === "space" ||
      BLANK_CODES.includes(code) && (name || !/[^\s\p{C}]/u.test(this.mappedText(glyph)));
    return blank ? NO_GLYPH : id;
  }

  get #encoding(): DeclaredEncoding {
    if (this.#declared) return this.#declared;
    const read = () => readEncoding(this.dict);
    const { base, differences } = this.context.attempt("damaged-font", `The encoding of ${this.name}`, read) ?? {};
    // Symbol and ZapfDingbats have none of the glyphs that a Latin encoding names.
    const ignoresBase = this.style.symbolic && this.description.standard && !this.embedded;
    return this.#declared = { base: ignoresBase ? undefined : base, differences };
  }

  /** Whether names such as "C4F" show that all the font's numbered names are hexadecimal. */
  get #hasHexadecimalNames(): boolean {
    return this.#hexadecimalNames ??= !!this.#encoding.differences?.some((name) => /^[cC]\d[a-fA-F]$/.test(name ?? ""));
  }

  #nameOf(code: number): string | undefined {
    const declared = this.declaredName(code);
    if (declared || this.#encoding.base) return declared;
    return (this.#builtIn ??= this.#readBuiltInEncoding())[code] || undefined;
  }

  #readBuiltInEncoding(): Encoding {
    const { file, standard } = this.description;
    if (this.type3) return [];
    if (this.subtype === "TrueType" && file && !this.style.symbolic) return winAnsiEncoding();
    const program = file && (this.programs.cleartext(file) ?? this.program());
    if (program && ("format" in program && program.format === "TrueType")) {
      return this.style.symbolic ? [] : standardEncoding();
    }
    if (program) return Array.from({ length: 256 }, (_, code) => program.encodedName(code));
    if (standard === "Symbol") return symbolEncoding();
    if (standard === "ZapfDingbats") return zapfDingbatsEncoding();
    if (this.subtype !== "TrueType") return standardEncoding();
    // 9.6.5.4 gives a nonsymbolic font StandardEncoding. The codes that it leaves out can only be Windows's.
    const standardNames = this.style.symbolic || !this.dict.has("FontDescriptor") ? [] : standardEncoding();
    return winAnsiEncoding().map((name, code) => standardNames[code] || name);
  }

  #idOf(program: FontProgram, code: number, mappedText?: () => string): number {
    return program.format === "TrueType"
      ? trueTypeGlyphId(program, code, this.#encoding, this.style.symbolic, mappedText)
      : postScriptGlyphId(program, code, this.#encoding, this.style.symbolic);
  }

  #makeGlyph(code: number): FontGlyph {
    const listed = this.#widths?.[code - this.#firstChar];
    const width = typeof listed === "number"
      ? listed
      : this.context.attempt("damaged-font", `A width of ${this.name}`, () => this.#unlistedWidth(code, listed)) ?? 0;
    return this.#glyphs[code] = this.adopt(new FontGlyph(code, 1, code, width * this.widthScale));
  }

  #unlistedWidth(code: number, listed: PdfValue | undefined): number {
    const indirect = this.dict.resolve(listed);
    if (typeof indirect === "number") return indirect;
    const { standard, missingWidth, file } = this.description;
    if (this.type3 || this.#widths && (missingWidth || file || !standard)) return missingWidth;
    const program = this.program();
    if (program) return program.advance(Math.max(0, this.#idOf(program, code)), this.context) * 1000;
    if (!standard && missingWidth) return missingWidth;
    const { bold, italic, serif, monospace } = this.style;
    const family = standard ?? (monospace ? "Courier" : serif ? "Times" : "Helvetica");
    const name = code === 32 && this.#nameOf(code) === ".notdef" ? "space" : this.#nameOf(code);
    if (name === ".notdef") return missingWidth || standardWidth(family, bold, italic, "space");
    if (!name) return missingWidth;
    // A letter that the metrics lack is about as wide as a figure.
    return standardWidth(family, bold, italic, name === "nbspace" ? "space" : name) ||
      standardWidth(family, bold, italic, "zero");
  }
}
