import type { Budget } from "../base/limits.ts";
import { Matrix } from "../base/matrix.ts";
import { Path } from "../base/path.ts";
import type { FontProgram } from "../outlines/program.ts";
import type { Description } from "./descriptor.ts";
import { figureOne } from "./figure-one.ts";
import { idOfCharacter } from "./program-unicode.ts";
import { face, needsShaping, prepareCluster, scriptFace, type Shape, shapeCluster } from "./script-faces.ts";

/** A glyph is widened to its declared width by at most this factor. */
const MOST_STRETCH = 1.25;
/** Letters that touch their neighbours have to fill their width. */
const MOST_JOINED_STRETCH = 2;
const JOINED = /^[\u0620-\u06ff\u0900-\u09ff\ufb50-\ufbff\ufe70-\ufefc]/;
/** Liberation Sans has capitals of 688 units; Helvetica and Arial have 718. */
const CAPITAL_SCALE = 718 / 688;
/** Helvetica-Oblique is Helvetica leant by 12 degrees. */
const SLANT = 0.2126;
const HAN = /[\u4e00-\u9fff\uf900-\ufaff]/;
const HANGUL = /[\u1100-\u11ff\uac00-\ud7a3]/;
const FULL_WIDTH = /[\u2460-\u24ff\u2e80-\u33ff\ufe10-\ufe6f\uff00-\uffef]/;
/** Characters that no face draws: blanks, controls, private use and what lies outside the basic plane. */
const UNDRAWN = /^[\s\p{Cc}\p{Co}\u200b-\u200f\ufffd\u3400-\u4dbf\u{10000}-\u{10ffff}]/u;
const RIGHT_TO_LEFT = /^[\u0591-\u077f\ufb1d-\ufdff\ufe70-\ufefc]/;
const HYPHENS = /[\u00ad\u2010\u2011]/;

/** Punctuation, and under each character its form in vertical writing. */
const HORIZONTAL_FORMS = "，、。：；！？〖〗…‥—＿（）｛｝〔〕【】《》〈〉「」『』［］";
const VERTICAL_FORMS = "︐︑︒︓︔︕︖︗︘︙︰︱︳︵︶︷︸︹︺︻︼︽︾︿﹀﹁﹂﹃﹄﹇﹈";
const TURNED = "ー〜～－―‐＝｜";
/** A quarter turn clockwise about the centre of the ideographic em. */
const QUARTER_TURN = new Matrix(0, -1, 1, 0, 0.12, 0.88);

export interface SubstituteOptions {
  /** The font that the caller supplied, which is tried first. */
  readonly provided: FontProgram | undefined;
  readonly cjk: boolean;
  readonly vertical: boolean;
}

/** Draws characters for a font that the file does not embed, from the first bundled face that has each. */
export class Substitute {
  readonly #description: Description;
  readonly #options: SubstituteOptions;
  readonly #textFace: string;

  constructor(description: Description, options: SubstituteOptions) {
    this.#description = description;
    this.#options = options;
    const { bold, italic, serif, monospace } = description.style;
    const family = monospace && !options.cjk ? "mono" : serif ? "serif" : "sans";
    this.#textFace = `${family}-${(bold ? "bold" : "") + (italic && family !== "sans" ? "italic" : "") || "regular"}`;
  }

  /** Loads the face that most likely has the character. */
  prepare(text: string): void {
    if (needsShaping(text)) prepareCluster(text, this.#description.style.bold);
    if (text && !UNDRAWN.test(text) && !this.#options.provided) face(this.#facesFor(text, 0)[0]);
  }

  /** The outline of `text`, fitted to `width` unless that is 0. */
  outline(text: string, width: number, budget: Budget): Path | undefined {
    const { vertical } = this.#options;
    const form = vertical && text ? HORIZONTAL_FORMS.indexOf(text) : -1;
    const shape = this.#shape(form < 0 ? text : VERTICAL_FORMS[form], width, budget);
    if (!shape) return undefined;
    if (vertical && TURNED.includes(text)) return shape.path.transform(QUARTER_TURN);
    const mayStretch = !this.#description.standard && !this.#options.cjk;
    const most = JOINED.test(text) ? MOST_JOINED_STRETCH : mayStretch ? MOST_STRETCH : 1;
    const scale = width > 0 && shape.advance > 0 ? Math.min(width / shape.advance, most) : 1;
    return Math.abs(scale - 1) < 0.005 ? shape.path : shape.path.transform(Matrix.identity.scale(scale, 1));
  }

  #shape(text: string, width: number, budget: Budget): Shape | undefined {
    if (needsShaping(text)) return shapeCluster(text, width, this.#description.style.bold, budget);
    const found = this.#find(text, width);
    if (found) {
      const [program, id, name] = found, sans = name?.startsWith("sans");
      const path = sans && text === "1" ? figureOne(this.#description.style.bold) : program.outline(id, budget);
      const adapted = sans ? path.transform(this.#asHelvetica(text)) : path;
      return { path: adapted, advance: program.advance(id, budget) };
    }
    // A ligature or a compatibility character is drawn as its parts.
    const parts = [...text.replace(HYPHENS, "-").normalize("NFKC")];
    if (!text || parts.length === 1 && parts[0] === text || parts.length > 8) return undefined;
    // Letters that are written from right to left stand in that order.
    if (RIGHT_TO_LEFT.test(text)) parts.reverse();
    const whole = { path: new Path(), advance: 0 };
    for (const part of parts) {
      const shape = this.#shape(part, 0, budget);
      if (shape) whole.path.append(shape.path, Matrix.identity.translate(whole.advance, 0));
      whole.advance += shape?.advance ?? 0;
    }
    return whole;
  }

  #asHelvetica(text: string): Matrix {
    const height = /\p{Lu}/u.test(text) ? CAPITAL_SCALE : 1;
    return new Matrix(1, 0, this.#description.style.italic ? SLANT * height : 0, height, 0, 0);
  }

  #find(text: string, width: number): [program: FontProgram, id: number, face?: string] | undefined {
    const { provided } = this.#options;
    const providedId = provided && idOfCharacter(provided, text, true);
    if (providedId) return [provided, providedId];
    const isSymbol = this.#description.standard === "Symbol";
    if (text.length !== 1 || HYPHENS.test(text) || UNDRAWN.test(text) && !isSymbol) return undefined;
    for (const name of this.#facesFor(text, width)) {
      const program = face(name), id = idOfCharacter(program, text, name === "dingbats");
      if (id) return [program, id, name];
    }
  }

  #facesFor(text: string, width: number): string[] {
    if (HAN.test(text)) return ["han-common", "han-rare"];
    if (HANGUL.test(text)) return ["hangul"];
    const own = scriptFace(text, this.#description.style.bold);
    // The text faces have the common Hebrew letters, in their own styles.
    if (own) return own.startsWith("hebrew") ? [`${this.#textFace}-wide`, own] : [own];
    const faces = [this.#textFace, `${this.#textFace}-wide`, "symbol", "dingbats", "extra", "cjk-signs"];
    const { standard } = this.#description;
    if (standard === "Symbol") faces.unshift("symbol");
    else if (standard === "ZapfDingbats") faces.unshift("dingbats");
    else if (FULL_WIDTH.test(text) || this.#options.cjk && width > 0.9 && text > "~") faces.unshift("cjk-signs");
    return faces;
  }
}
