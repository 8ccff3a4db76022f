import { NO_BYTES, toLatin1 } from "../base/bytes.ts";
import { damaged } from "../base/errors.ts";
import type { Budget } from "../base/limits.ts";
import { Matrix } from "../base/matrix.ts";
import type { Path } from "../base/path.ts";
import { Rect } from "../base/rect.ts";
import type { CharacterMap } from "./cmap-table.ts";
import { standardEncoding } from "./names.ts";
import { type FontProgram, NO_GLYPH, type ProgramMetrics } from "./program.ts";
import { type Type1Font, Type1Interpreter } from "./type1-charstring.ts";
import {
  CHARSTRING_KEY,
  decrypt,
  decryptPrivate,
  findEncrypted,
  indexGlyphs,
  joinSegments,
  type Type1Glyphs,
} from "./type1-file.ts";

const MOST_CLEARTEXT = 65536;

/** A Type 1 font, PFA or PFB. Its encoding and metrics need only the clear text; glyphs decrypt on first use. */
export class Type1Program implements FontProgram, Type1Font {
  readonly format = "Type1";
  readonly cidKeyed = false;
  readonly characterMaps: readonly CharacterMap[] = [];
  readonly #bytes: Uint8Array;
  readonly #encryptedAt: number;
  readonly #cleartext: string;
  readonly #subroutines = new Map<number, Uint8Array>();
  #indexed: Type1Glyphs | undefined;
  #encoding: readonly string[] | undefined;
  #matrix: Matrix | undefined;
  #weights: number[] | undefined;

  constructor(bytes: Uint8Array) {
    this.#bytes = joinSegments(bytes);
    this.#encryptedAt = findEncrypted(this.#bytes);
    this.#cleartext = toLatin1(this.#bytes, 0, Math.min(this.#encryptedAt, MOST_CLEARTEXT));
  }

  /** Throws if the font has no glyphs. */
  get glyphCount(): number {
    const { ids, names } = this.#glyphs;
    if (!ids.size) throw damaged("The Type 1 font has no glyphs");
    return names.length;
  }

  get matrix(): Matrix {
    if (this.#matrix) return this.#matrix;
    const [a, b, c, d, e, f] = this.#numbers("FontMatrix");
    const stated = new Matrix(a, b, c, d, e, f);
    return this.#matrix = stated.invertible ? stated : Matrix.identity.scale(0.001);
  }

  metrics(): ProgramMetrics {
    const [x0 = 0, y0 = 0, x1 = 0, y1 = 0] = this.#numbers("FontBBox");
    const bbox = Rect.between(x0, y0, x1, y1).transform(this.matrix);
    const name = /\/FontName\s*\/([^\s/]+)/.exec(this.#cleartext)?.[1] ?? "";
    return { name, bbox, ascent: bbox.y1, descent: bbox.y0, italicAngle: this.#numbers("ItalicAngle")[0] ?? 0 };
  }

  outline(id: number, budget: Budget): Path {
    return this.#run(id, budget).pen.finish();
  }

  advance(id: number, budget: Budget): number {
    return this.#run(id, budget).width * this.matrix.a;
  }

  nameOf(id: number): string | undefined {
    return this.#glyphs.names[id];
  }

  idOfName(name: string): number {
    return this.#glyphs.ids.get(name) ?? NO_GLYPH;
  }

  idOfCid(cid: number): number {
    return cid < this.#glyphs.names.length ? cid : NO_GLYPH;
  }

  encodedName(code: number): string | undefined {
    return (this.#encoding ??= readEncoding(this.#cleartext))[code] || undefined;
  }

  weights(): readonly number[] {
    return this.#weights ??= this.#numbers("WeightVector");
  }

  subroutine(index: number): Uint8Array {
    let code = this.#subroutines.get(index);
    if (code) return code;
    const range = this.#glyphs.subrs.get(index);
    if (!range) return NO_BYTES;
    this.#subroutines.set(index, code = this.#decrypt(range[0], range[1]));
    return code;
  }

  standardGlyph(code: number): Uint8Array {
    return this.#charstring(this.idOfName(standardEncoding()[code]));
  }

  get #glyphs(): Type1Glyphs {
    if (this.#indexed) return this.#indexed;
    const decrypted = indexGlyphs(decryptPrivate(this.#bytes.subarray(this.#encryptedAt)));
    // Some writers embed the private part already decrypted.
    return this.#indexed = decrypted.ids.size ? decrypted : indexGlyphs(this.#bytes);
  }

  #charstring(id: number): Uint8Array {
    const { ranges } = this.#glyphs;
    return id >= 0 && 2 * id < ranges.length ? this.#decrypt(ranges[2 * id], ranges[2 * id + 1]) : NO_BYTES;
  }

  #decrypt(start: number, end: number): Uint8Array {
    const { bytes, lenIV } = this.#glyphs;
    return lenIV < 0 ? bytes.subarray(start, end) : decrypt(bytes, CHARSTRING_KEY, lenIV, start, end);
  }

  #run(id: number, budget: Budget): Type1Interpreter {
    const interpreter = new Type1Interpreter(this, budget);
    interpreter.run(this.#charstring(id));
    return interpreter;
  }

  /** The number, or array of numbers, that the clear text defines as `key`. */
  #numbers(key: string): number[] {
    const found = new RegExp(`/${key}\\s{0,9}[[{]?([-+.\\deE\\s]{1,400})`).exec(this.#cleartext);
    return found?.[1].trim().split(/\s+/).map(parseFloat).filter(Number.isFinite) ?? [];
  }
}

function readEncoding(cleartext: string): readonly string[] {
  const start = cleartext.indexOf("/Encoding");
  const text = cleartext.slice(start + "/Encoding".length);
  if (start < 0 || /^\s*StandardEncoding/.test(text)) return standardEncoding();
  const literal = /^\s*\[([^\]]*)/.exec(text);
  if (literal) return literal[1].split("/").slice(1, 257).map((name) => name.trim());
  const names: string[] = [];
  for (const [, octal, code, name] of text.matchAll(/dup\s*(8#)?(\d{1,3})\s*\/([^\s/]+)\s+put/g)) {
    names[parseInt(code, octal ? 8 : 10)] = name;
  }
  return names.length ? names : standardEncoding();
}
