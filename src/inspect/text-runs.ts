// A text-showing operator in its public form.
import { concatBytes } from "../base/bytes.ts";
import type { Matrix } from "../base/matrix.ts";
import { Rect } from "../base/rect.ts";
import type { Glyph } from "../fonts/font.ts";
import type { TextItem } from "../scene/items.ts";
import { glyphMatrix } from "../scene/text.ts";
import { PdfString } from "../syntax/objects.ts";
import type { TextCharacter, TextElement } from "./element-types.ts";

/** Where the run's characters are, and what they say. */
export function describeRun(run: TextItem, toPage: Matrix): Pick<TextElement, "text" | "characters" | "bbox"> {
  const { font } = run, userToPage = run.state.ctm.multiply(toPage);
  let bbox: Rect | undefined, text = "";
  const characters = run.glyphs.map((glyph, i): TextCharacter => {
    const matrix = glyphMatrix(run, i).multiply(userToPage), meaning = font.unicode(glyph);
    const box = Rect.between(0, font.descent, glyph.width, font.ascent).transform(matrix);
    bbox = bbox?.union(box) ?? box;
    text += meaning;
    return { code: glyph.code, text: meaning, origin: matrix.apply(glyph.originX, glyph.originY), bbox: box };
  });
  return { text, characters, bbox: bbox ?? new Rect(0, 0, 0, 0).transform(run.textMatrix.multiply(userToPage)) };
}

/** The run's operand, taken apart. */
export function describeOperand({ shown, font }: TextItem): Pick<TextElement, "bytes" | "adjustments"> {
  if (shown instanceof PdfString) return { bytes: concatBytes([shown.bytes]), adjustments: [] };
  const strings: Uint8Array[] = [], glyphs: Glyph[] = [], adjustments = [];
  for (const part of shown) {
    if (typeof part === "number") adjustments.push({ index: glyphs.length, amount: part });
    if (!(part instanceof PdfString)) continue;
    strings.push(part.bytes);
    font.decode(part, glyphs);
  }
  return { bytes: concatBytes(strings), adjustments };
}
