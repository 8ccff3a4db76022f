// The DA string of variable text (ISO 32000-2, 12.7.4.3).
import { NO_BYTES } from "../../base/bytes.ts";
import { END_OF_DATA, Lexer } from "../../syntax/lexer.ts";
import type { Dict, PdfValue } from "../../syntax/objects.ts";
import { holderOf } from "../field.ts";
import { BLACK, type DeviceColor } from "./sketch.ts";
import type { Subject } from "./subject.ts";
import { standardFont } from "./typesetter.ts";

export interface TextStyle {
  readonly font: Dict | undefined;
  /** 0 asks for a size that fits. */
  readonly size: number;
  readonly color: DeviceColor;
  readonly strokeColor: DeviceColor;
  readonly quadding: number;
}

/** The names that Acrobat gives the standard fonts, which files use without defining them. */
const USUAL_FONTS: ReadonlyMap<string, string> = new Map([
  ["HeBo", "Helvetica-Bold"],
  ["TiRo", "Times-Roman"],
  ["TiBo", "Times-Bold"],
  ["TiIt", "Times-Italic"],
  ["Cour", "Courier"],
  ["CoBo", "Courier-Bold"],
  ["Symb", "Symbol"],
  ["ZaDb", "ZapfDingbats"],
]);

export function textStyleOf(subject: Subject): TextStyle {
  const { annotation, acroForm } = subject;
  const own = holderOf(annotation, "DA").bytes("DA");
  const lexer = new Lexer(own?.length ? own : acroForm?.bytes("DA") ?? NO_BYTES, 0, annotation.file, true);
  let font: Dict | undefined, size = 0, color = BLACK, strokeColor: DeviceColor;
  do {
    const operands: PdfValue[] = [];
    for (let value = lexer.read(); value !== undefined; value = lexer.read()) operands.push(value);
    const numbers = operands.filter((operand) => typeof operand === "number"), operator = lexer.keywordText;
    if (operator === "Tf") {
      font = findFont(subject, String(operands.at(-2)));
      size = Math.abs(numbers.at(-1) ?? 0);
    } else if (/^(g|rg|k)$/.test(operator)) color = numbers;
    else if (/^(G|RG|K)$/.test(operator)) strokeColor = numbers;
  } while (lexer.keyword !== END_OF_DATA);
  const quadding = holderOf(annotation, "Q").number("Q") ?? acroForm?.number("Q") ?? 0;
  return { font, size, color, strokeColor, quadding };
}

function findFont({ annotation, acroForm }: Subject, name: string): Dict | undefined {
  const stored = annotation.dict("AP")?.dict("N")?.dict("Resources");
  for (const resources of [holderOf(annotation, "DR").dict("DR"), acroForm?.dict("DR"), stored]) {
    const font = resources?.dict("Font")?.dict(name);
    if (font) return font;
  }
  const usual = USUAL_FONTS.get(name) ?? (/^(Helvetica|Times|Courier)/.test(name) ? name : undefined);
  return usual ? standardFont(annotation.file, usual) : undefined;
}
