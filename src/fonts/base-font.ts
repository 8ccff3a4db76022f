import type { Context } from "../base/context.ts";
import { mapTogether } from "../base/errors.ts";
import type { Path } from "../base/path.ts";
import type { FontProgram } from "../outlines/program.ts";
import type { Dict, PdfString } from "../syntax/objects.ts";
import type { CMap } from "./cmap.ts";
import type { Description } from "./descriptor.ts";
import type { Font, FontStyle, FontSubtype, Glyph, Type3Program } from "./font.ts";
import { correctedText } from "./mapping-faults.ts";
import type { Programs } from "./programs.ts";
import { readCMap } from "./read-cmap.ts";
import { Substitute } from "./substitute.ts";

const GLYPH_BYTES = 224;
const OUTLINE_OVERHEAD = 96;

export class FontGlyph implements Glyph {
  declare readonly code: number;
  declare readonly byteLength: number;
  declare readonly cid: number;
  declare readonly width: number;
  declare advance: number;
  declare originX: number;
  declare originY: number;
  declare readonly isWordSpace: boolean;
  declare serial: number;
  declare readonly alone: readonly Glyph[];
  /** Set on first use. */
  declare text: string | undefined;

  constructor(code: number, byteLength: number, cid: number, width: number) {
    this.code = code;
    this.byteLength = byteLength;
    this.cid = cid;
    this.width = width;
    this.advance = width;
    this.originX = 0;
    this.originY = 0;
    this.isWordSpace = code === 32 && byteLength === 1;
    this.serial = 0;
    this.alone = [this];
    this.text = undefined;
  }
}

/** What every kind of font shares: ToUnicode, the cache of outlines, and the choice of program or substitute. */
export abstract class BaseFont implements Font {
  readonly dict: Dict;
  readonly stated: Dict;
  readonly name: string;
  readonly subtype: FontSubtype;
  readonly embedded: boolean;
  readonly style: FontStyle;
  ascent: number;
  descent: number;
  vertical = false;
  type3: Type3Program | undefined = undefined;
  protected readonly description: Description;
  protected readonly programs: Programs;
  protected readonly context: Context;
  /** The Ordering of a CJK character collection. */
  protected ordering: string | undefined = undefined;
  /** The key under which the loader caches this font, so that it can report its growth. */
  readonly #cacheKey: object;
  readonly #outlinesKey = {};
  /** Glyphs decoded since `prepare` last ran. */
  #unprepared: FontGlyph[] = [];
  #glyphCount = 0;
  #toUnicode: CMap | null | undefined;
  #substitute: Substitute | undefined;

  constructor({ dict, stated, programs, cacheKey }: FontSource, subtype: FontSubtype, description: Description) {
    this.dict = dict;
    this.stated = stated ?? dict;
    this.programs = programs;
    this.context = programs.context;
    this.#cacheKey = cacheKey;
    this.subtype = subtype;
    this.description = description;
    this.name = description.name;
    this.embedded = !!description.file || subtype === "Type3";
    this.style = description.style;
    this.ascent = description.ascent;
    this.descent = description.descent;
  }

  abstract decode(text: PdfString, glyphs: Glyph[], count?: number): number;
  /** The glyph's text where ToUnicode gives none. */
  protected abstract impliedText(glyph: Glyph): string;
  /** The character that a substitute draws for the glyph. */
  protected abstract drawnText(glyph: Glyph): string;
  abstract glyphId(program: FontProgram, glyph: Glyph): number;

  unicode(glyph: Glyph): string {
    return (glyph as FontGlyph).text ??= this.#textOf(glyph);
  }

  /** Apart from `unicode`, where its closure would cost an allocation for every letter. */
  #textOf(glyph: Glyph): string {
    return this.mappedText(glyph) ||
      (this.context.attempt("damaged-font", `The font ${this.name}`, () => this.impliedText(glyph)) ?? "");
  }

  prepare(): void {
    if (!this.type3 && !this.program()) {
      const substitute = this.#substituted();
      this.context.attempt("damaged-font", `The font ${this.name}`, () => {
        mapTogether(this.#unprepared, (glyph) => substitute.prepare(this.drawnText(glyph)));
      });
    }
    this.#unprepared = [];
  }

  outline(glyph: Glyph): Path | undefined {
    if (this.type3) return undefined;
    const { cache } = this.context, key = this.#outlinesKey;
    const outlines = cache.get<Map<Glyph, Path | null>>(key) ?? cache.set(key, new Map<Glyph, Path | null>(), 0);
    let path = outlines.get(glyph);
    if (path === undefined) {
      path = this.context.attempt("damaged-font", `A glyph of ${this.name} is left out`, () => this.#draw(glyph));
      outlines.set(glyph, path = path?.data.length ? path : null);
      cache.grow(key, OUTLINE_OVERHEAD + 10 * (path?.data.length ?? 0));
    }
    return path ?? undefined;
  }

  /** The embedded program, if there is one that can be used. */
  program(): FontProgram | undefined {
    const { file } = this.description;
    return file && this.programs.embedded(file, this.name);
  }

  /** What ToUnicode says, or "". */
  protected mappedText(glyph: Glyph): string {
    if (this.#toUnicode === undefined) {
      const read = () => readCMap(this.dict.get("ToUnicode"));
      this.#toUnicode = this.context.attempt("damaged-font", `The ToUnicode of ${this.name}`, read) ?? null;
      this.grow(this.#toUnicode?.bytes ?? 0);
    }
    const map = this.#toUnicode;
    return !map ? "" : correctedText(glyph.code, (code) => {
      const text = map.textOf(code, this.context) ?? "";
      return text === "\ufffd" || text === "\uffff" ? "" : text;
    });
  }

  /** Records a newly decoded glyph. */
  protected adopt(glyph: FontGlyph): FontGlyph {
    glyph.serial = this.#glyphCount++;
    this.#unprepared.push(glyph);
    this.context.keep(GLYPH_BYTES);
    this.grow(GLYPH_BYTES);
    return glyph;
  }

  protected grow(bytes: number): void {
    this.context.cache.grow(this.#cacheKey, bytes);
  }

  #draw(glyph: Glyph): Path | undefined {
    const program = this.program();
    if (program) {
      try {
        const id = this.glyphId(program, glyph);
        return id < 0 ? undefined : program.outline(id, this.context);
      } catch (error) {
        this.context.survive("damaged-font", `A glyph of ${this.name} is replaced`, error);
      }
    }
    return this.#substituted().outline(this.drawnText(glyph), glyph.width, this.context);
  }

  #substituted(): Substitute {
    if (this.#substitute) return this.#substitute;
    const { description, ordering, vertical } = this;
    const request = { ...this.style, name: description.plainName, ...ordering && { collection: `Adobe-${ordering}` } };
    const provided = this.programs.provided(request);
    if (!provided && !description.standard && !description.file) {
      this.context.warn("missing-font", `The font ${this.name || "with no name"} is not embedded, and is substituted`);
    }
    return this.#substitute = new Substitute(description, { provided, cjk: !!ordering, vertical });
  }
}

/** What the loader gives every font. */
export interface FontSource {
  readonly dict: Dict;
  /** The file's own dictionary, if `dict` stands in for it. */
  readonly stated?: Dict;
  readonly programs: Programs;
  readonly cacheKey: object;
}
