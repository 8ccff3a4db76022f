// The rules on what content streams say, and on the glyphs that they show.
import { toLatin1 } from "../../base/bytes.ts";
import { BaseFont } from "../../fonts/base-font.ts";
import type { Font, Glyph } from "../../fonts/font.ts";
import type { FontLoader } from "../../fonts/load.ts";
import { contentOf } from "../../interpret/content.ts";
import { isOperator } from "../../interpret/operator-names.ts";
import type { ResourceCategory, Resources } from "../../interpret/resources.ts";
import { filtersOf } from "../../syntax/filters.ts";
import { Dict, dictOf, PdfString, type PdfValue, Stream } from "../../syntax/objects.ts";
import { copyDict } from "../file/objects.ts";
import { deviceOffence } from "./color.ts";
import { GREATEST_REAL_OF_PART_1, limitOffence } from "./limits.ts";
import { type Offence, type Profile, RENDERING_INTENTS } from "./profile.ts";
import { languageFor } from "./tags.ts";

const OPERATOR_SPACES = new Map([["rg", "DeviceRGB"], ["RG", "DeviceRGB"], ["k", "DeviceCMYK"], ["K", "DeviceCMYK"]]);
const OPERATOR_RESOURCES = new Map<string, ResourceCategory>([["Tf", "Font"], ["Do", "XObject"], ["gs", "ExtGState"], [
  "sh",
  "Shading",
]]);
const DEEPEST_SAVE = 28;
const INVISIBLE = 3;
/** A width may differ from the program's by one unit in a thousand. */
const WIDTH_TOLERANCE = 0.001 + 1e-9;

/** Checks the operations of one content stream, in order. */
export class ContentRules {
  readonly #profile: Profile;
  readonly #fonts: FontLoader;
  readonly #resources: Resources;
  readonly #inspect: (value: PdfValue) => void;
  readonly #saved: [Font | undefined, number][] = [];
  readonly #checked = new Set<Glyph>();
  /** For each open marked-content sequence, whether it has a replacement text. */
  readonly #sequences: boolean[] = [];
  #font: Font | undefined;
  #renderMode = 0;

  /** `inspect` applies the rules on objects. */
  constructor(profile: Profile, fonts: FontLoader, resources: Resources, inspect: (value: PdfValue) => void) {
    this.#profile = profile;
    this.#fonts = fonts;
    this.#resources = resources;
    this.#inspect = inspect;
  }

  check(operator: string, operands: readonly PdfValue[], written: string): void {
    const profile = this.#profile, [first] = operands, category = OPERATOR_RESOURCES.get(operator);
    profile.refuse(!isOperator(operator) && `the unknown operator ${JSON.stringify(operator)}`);
    profile.refuse(notationOffence(written, profile.part));
    for (const operand of operands.flat()) profile.refuse(this.#operandOffence(operand));
    profile.refuse(
      deviceOffence(operator === "cs" || operator === "CS" ? first : OPERATOR_SPACES.get(operator) ?? null, profile),
    );
    const resource = category && this.#resources.find(category, String(first));
    profile.refuse(resource === null && `the use of ${first}, which the resources lack`);
    if (operator === "ri") profile.refuse(!RENDERING_INTENTS.includes(first) && `the rendering intent ${first}`);
    else if (operator === "q") {
      profile.refuse(
        this.#saved.push([this.#font, this.#renderMode]) > DEEPEST_SAVE &&
          `more than ${DEEPEST_SAVE} nested graphics states`,
      );
    } else if (operator === "Q") [this.#font, this.#renderMode] = this.#saved.pop() ?? [this.#font, this.#renderMode];
    else if (operator === "Tf" && resource instanceof Dict) this.#font = this.#fonts.load(resource);
    else if (operator === "BMC" || operator === "BDC") this.#sequences.push(!!dictOf(operands[1])?.has("ActualText"));
    else if (operator === "EMC") this.#sequences.pop();
    else if (operator === "Tr") this.#renderMode = Number(first);
    else if (["Tj", "TJ", "'", '"'].includes(operator)) this.#shown(operands.flat());
  }

  #operandOffence(operand: PdfValue): Offence {
    const { part, accessible } = this.#profile;
    if (operand instanceof Stream) {
      this.#inspect(copyDict(operand.dict, { Subtype: "Image" }));
      const intent = operand.dict.name("Intent");
      if (intent && !RENDERING_INTENTS.includes(intent)) return `the rendering intent ${intent}`;
      return filtersOf(operand.dict).some(({ name }) => name === "JPXDecode" || name === "JBIG2Decode") &&
        "this filter in an inline image";
    }
    const language = accessible && operand instanceof Dict && operand.text("Lang");
    if (language && languageFor(language, part) !== language) {
      return `the language ${JSON.stringify(language)} in marked content`;
    }
    return limitOffence(operand, part);
  }

  #shown(parts: readonly PdfValue[]): void {
    const font = this.#font, glyphs: Glyph[] = [];
    // A font that is not embedded is refused as a whole.
    if (!font?.embedded) return;
    for (const part of parts) if (part instanceof PdfString) font.decode(part, glyphs);
    for (const glyph of glyphs) {
      const { accessible, part } = this.#profile;
      this.#profile.refuse(
        accessible && part > 1 && /\p{Co}/u.test(font.unicode(glyph)) && !this.#sequences.includes(true) &&
          `private-use characters, as in the font ${font.name}, unless marked content gives their text`,
      );
      if (this.#checked.has(glyph)) continue;
      const problem = this.#glyphProblem(font, glyph);
      this.#profile.refuse(
        problem && `the code ${glyph.code} of the font ${font.name || "with no name"}, which ${problem}`,
      );
      if (this.#renderMode !== INVISIBLE) this.#checked.add(glyph);
    }
  }

  #glyphProblem(font: Font, glyph: Glyph): Offence {
    const { part, accessible } = this.#profile, paints = this.#renderMode !== INVISIBLE;
    if (accessible && /^$|[\0\ufeff\ufffe]/.test(font.unicode(glyph))) return "has no Unicode value";
    const program = font instanceof BaseFont ? font.program() : undefined;
    let width: number | undefined;
    if (font.type3) {
      const procedure = font.type3.procedure(glyph);
      width = procedure && parseFloat(toLatin1(contentOf(procedure), 0, 64)) * font.type3.matrix.a;
    } else if (program) {
      const id = (font as BaseFont).glyphId(program, glyph);
      if (part > 1 && id <= 0) return "has no glyph but .notdef";
      const present = id < program.glyphCount && (id > 0 || !id && font.subtype.startsWith("CID") && !glyph.cid);
      width = present ? program.advance(id, font.dict.file.context) : undefined;
    } else return undefined;
    if (width === undefined) return paints && "has no glyph";
    return paints && Math.abs(width - glyph.width) > WIDTH_TOLERANCE && "is not as wide as its glyph";
  }
}

/** What is lost once operands are read: how many digits a string had, and how a number was written. */
function notationOffence(written: string, part: number): Offence {
  const bare = written.replace(/\([^]*\)|%.*|\/[^\s<[(/]*|<<|>>/g, " ");
  const digits = [...bare.matchAll(/<([^>]*)>/g)].map(([, digits]) => digits.replace(/\s/g, ""));
  if (digits.some((text) => !/^([\da-f]{2})*$/i.test(text))) return "hexadecimal strings that are not pairs of digits";
  if (part > 1 && /(?<![1-9]0*)\.0{38,}[1-9]/.test(bare)) return "numbers that are too small to tell from zero";
  const large = part === 1 && bare.match(/\d{5,}\.\d*/g)?.find((real) => Number(real) > GREATEST_REAL_OF_PART_1);
  return large && `the number ${large}, which is too large`;
}
