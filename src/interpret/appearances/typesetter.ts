// Sets Unicode text in a form's font, and in bundled fonts for the characters that it lacks.
import type { Rect } from "../../base/rect.ts";
import type { Font, Glyph } from "../../fonts/font.ts";
import type { FontLoader } from "../../fonts/load.ts";
import { CLUSTERS, scriptAdvance } from "../../fonts/script-faces.ts";
import { type Dict, type ObjectSource, PdfString } from "../../syntax/objects.ts";
import { makeDict, type Sketch } from "./sketch.ts";
import { visualOrder } from "./visual-order.ts";

/** A character or a cluster in some font, at a size of 1. */
interface Sort {
  readonly font: Dict;
  readonly hex: string;
  readonly width: number;
}

const FULL_WIDTH = /[\u1100-\u11ff\u2e80-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff01-\uff60]/;
/** A word with the spaces after it. A line may also break after any ideograph. */
const WORDS = /[^ \u2e80-\u9fff]+ *|[^ ] *| +/gu;
/** Format characters, but for the joiners that choose the form of an Indic consonant. */
const UNPRINTED = /(?!(?<=[\u094d\u09cd])(?:\u200c|\u200d))\p{Cf}/gu;
const FIRST_SPARE_CODE = 33;
const BLANK_WIDTH = 0.278;
const CHARACTER_WORK = 50;

export const onOneLine = (text: string): string =>
  text.replace(/\r\n|[\t\r\n\u00a0\u2028\u2029]/g, " ").replace(/\p{Cc}/gu, "");

export function standardFont(file: ObjectSource, name: string): Dict {
  const encoding = name === "ZapfDingbats" || name === "Symbol" ? null : "WinAnsiEncoding";
  return makeDict(file, { Type: "Font", Subtype: "Type1", BaseFont: name, Encoding: encoding });
}

export class Typesetter {
  readonly ascent: number;
  readonly descent: number;
  readonly #sketch: Sketch;
  readonly #fonts: FontLoader;
  readonly #font: Font;
  readonly #sorts = new Map<string, Sort>();
  /** The font being filled with missing characters, and its Differences and Widths. */
  #spare: { font: Dict; names: (string | number)[]; widths: number[] } | undefined;

  constructor(sketch: Sketch, fonts: FontLoader, font: Dict | undefined) {
    this.#sketch = sketch;
    this.#fonts = fonts;
    this.#font = font ? fonts.load(font) : fonts.fallback();
    this.ascent = this.#font.ascent;
    this.descent = this.#font.descent;
  }

  /** Whether the form's font has every character. */
  covers(text: string): boolean {
    return this.#sortsOf(text).every((sort) => sort.font === this.#font.dict);
  }

  /** The width of one line at a size of 1. */
  measure(text: string): number {
    return this.#sortsOf(text).reduce((sum, sort) => sum + sort.width, 0);
  }

  /** Breaks text into lines no wider than `width`, at a size of 1. */
  wrap(text: string, width: number): string[] {
    return text.split(/\r\n|[\r\n\u2028\u2029]/).flatMap((paragraph) => {
      const lines = [""];
      let used = 0;
      for (const word of paragraph.match(WORDS) ?? []) {
        const needed = this.measure(word.trimEnd());
        if (used && used + needed > width) used = 0, lines.push("");
        for (const piece of needed > width ? word.match(CLUSTERS)! : [word]) {
          if (used && used + this.measure(piece.trimEnd()) > width && piece !== " ") used = 0, lines.push("");
          lines[lines.length - 1] += piece;
          used += this.measure(piece);
        }
      }
      return lines.map((line) => line.trimEnd());
    });
  }

  /** Shows one line from the point (x, y) on its baseline. */
  show(text: string, size: number, x: number, y: number): void {
    const sketch = this.#sketch, sorts = this.#sortsOf(text);
    if (!sorts.length) return;
    sketch.op("BT").op("Td", x, y);
    for (let i = 0; i < sorts.length;) {
      const { font } = sorts[i];
      let hex = "";
      while (sorts[i]?.font === font) hex += sorts[i++].hex;
      sketch.op("Tf", sketch.fontName(font), size).op("Tj", `<${hex}>`);
    }
    sketch.op("ET");
  }

  /** Shows one line between the sides of `box`. `quadding` is 0 for left, 1 for centred and 2 for right. */
  showAligned(text: string, size: number, box: Rect, quadding: number, baseline: number): void {
    const slack = box.width - this.measure(text) * size;
    this.show(text, size, box.x0 + (quadding === 1 ? slack / 2 : quadding === 2 ? slack : 0), baseline);
  }

  /** Shows one line halfway up `box`. */
  showCentered(text: string, size: number, box: Rect, quadding: number): void {
    this.showAligned(text, size, box, quadding, (box.y0 + box.y1 - (this.ascent + this.descent) * size) / 2);
  }

  /** Shows lines from the top of `box` down, as far as they can be seen. */
  showLines(lines: readonly string[], size: number, box: Rect, quadding: number, leading: number): void {
    let baseline = box.y1 - Math.max(this.ascent, 0.9) * size;
    for (const line of lines) {
      if (baseline + 2 * size < box.y0) break;
      this.showAligned(line, size, box, quadding, baseline);
      baseline -= leading * size;
    }
  }

  #sortsOf(text: string): Sort[] {
    this.#sketch.file.context.spend(text.length * CHARACTER_WORK);
    const printable = onOneLine(text).replace(UNPRINTED, "").normalize();
    return (visualOrder(printable).match(CLUSTERS) ?? []).map((character) => {
      let sort = this.#sorts.get(character);
      if (!sort) this.#sorts.set(character, sort = this.#ownSort(character) ?? this.#spareSort(character));
      return sort;
    });
  }

  #ownSort(character: string): Sort | undefined {
    const font = this.#font, unit = character.charCodeAt(0);
    const simple = !font.subtype.startsWith("CID");
    const fits = (glyph: Glyph) =>
      font.unicode(glyph) === character && glyph.width > 0 &&
      // A subset has widths for glyphs that it has dropped.
      (!font.embedded || !!font.type3 || character === " " || !!font.outline(glyph));
    const likely = glyphsOf(font, simple || unit < 128 && !font.embedded ? [unit, 0, unit] : [unit >> 8, unit]);
    const glyph = likely.find(fits) ?? glyphsOf(font, firstCodes(simple)).find(fits) ??
      // A symbol font's value is its codes.
      (simple && font.style.symbolic && !font.embedded && unit < 256 ? likely[0] : undefined);
    if (!glyph) return undefined;
    return { font: font.dict, hex: glyph.code.toString(16).padStart(2 * glyph.byteLength, "0"), width: glyph.width };
  }

  #spareSort(character: string): Sort {
    const name = Array.from(character, (one) => `u${one.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}`)
      .join("_");
    if (!this.#spare || this.#spare.widths.length + FIRST_SPARE_CODE > 255) this.#spare = this.#spareFont([], []);
    const { font, names, widths } = this.#spare;
    const width = FULL_WIDTH.test(character)
      ? 1
      : /^\p{Mn}$/u.test(character)
      ? 0
      : scriptAdvance(character, this.#font.style.bold, this.#sketch.file.context) ?? this.#naturalWidth(name);
    names.push(name);
    widths.push(Math.round(width * 1000));
    return { font, hex: (FIRST_SPARE_CODE + widths.length - 1).toString(16), width };
  }

  /** Draws the glyph with room to spare, and takes its side bearings to be equal. */
  #naturalWidth(name: string): number {
    const probe = this.#fonts.load(this.#spareFont([name], [2000]).font);
    const box = probe.outline(glyphsOf(probe, [FIRST_SPARE_CODE])[0])?.bounds();
    return box ? Math.max(0, box.x1 + Math.min(Math.max(box.x0, 0), 0.1)) : BLANK_WIDTH;
  }

  #spareFont(glyphs: string[], widths: number[]): { font: Dict; names: (string | number)[]; widths: number[] } {
    const { file } = this.#sketch, { serif, bold, italic } = this.#font.style;
    const style = (bold ? "Bold" : "") + (italic ? serif ? "Italic" : "Oblique" : "");
    const font = standardFont(file, serif ? `Times-${style || "Roman"}` : style ? `Helvetica-${style}` : "Helvetica");
    const names = [FIRST_SPARE_CODE, ...glyphs];
    font.entries.set("Encoding", makeDict(file, { Differences: names }));
    font.entries.set("FirstChar", FIRST_SPARE_CODE).set("Widths", widths);
    return { font, names, widths };
  }
}

function glyphsOf(font: Font, bytes: readonly number[]): Glyph[] {
  const glyphs: Glyph[] = [];
  font.decode(new PdfString(Uint8Array.from(bytes)), glyphs);
  return glyphs;
}

/** All the codes of a simple font; of a composite one the lowest, among which its Latin letters usually are. */
function firstCodes(simple: boolean): number[] {
  return Array.from({ length: 256 }, (_, code) => simple ? [code] : [0, code]).flat();
}
