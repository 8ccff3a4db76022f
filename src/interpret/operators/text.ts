// Text state, positioning and showing (ISO 32000-2, 9.3 and 9.4), and the two operators of Type 3 glyphs.
import { Matrix } from "../../base/matrix.ts";
import type { Font } from "../../fonts/font.ts";
import type { GraphicsState, TextItem } from "../../scene/items.ts";
import type { TextState } from "../../scene/state.ts";
import { isOpaque } from "../../scene/state.ts";
import { clipsToText, fillsText, strokesText } from "../../scene/text.ts";
import { Dict, PdfString, type PdfValue } from "../../syntax/objects.ts";
import type { Interpreter } from "../interpreter.ts";
import { glyphDrawer } from "../type3.ts";
import { operator, type Operators } from "./operator.ts";

const RUN_BYTES = 320;
const GLYPH_BYTES = 24;
const GLYPH_WORK = 20;
/** TJ's adjustments are in thousandths of the font size. */
const ADJUSTMENT_UNIT = 0.001;
export const LOST_TEXT = "Text that has lost its place is left out where the content is scrambled";

function setText(it: Interpreter, key: Exclude<keyof TextState, "font">, value: number): void {
  const { text } = it.state;
  if (text[key] === value) return;
  const changed = { ...text };
  changed[key] = value;
  it.edit().text = changed;
}

export function setFont(it: Interpreter, font: Font, size: number): void {
  const { text } = it.state, { recent } = it;
  if (text.font === font && text.size === size) return;
  if (recent.textFrom !== text || recent.text?.font !== font || recent.text.size !== size) {
    recent.textFrom = text;
    recent.text = { ...text, font, size };
  }
  it.edit().text = recent.text;
}

function selectFont(it: Interpreter, name: string, size: number): void {
  const known = it.fontsByName ??= new Map();
  let font = known.get(name);
  if (!font) known.set(name, font = findFont(it, name));
  setFont(it, font, size);
}

function findFont({ resources, recording: { fonts }, context }: Interpreter, name: string): Font {
  const dict = resources.find("Font", name);
  if (dict instanceof Dict) return fonts.load(dict);
  context.warn("missing-resource", `The font ${name} is missing; Helvetica stands in`);
  return fonts.fallback();
}

function show(it: Interpreter, shown: PdfString | PdfValue[]): void {
  if (!it.text.isPlaced && it.reader?.isScrambled) {
    // It would pile up in a corner, and more often than not its string is scrambled too.
    return it.context.warn("damaged-content", LOST_TEXT);
  }
  const { size, characterSpacing, wordSpacing, horizontalScale, renderMode } = it.state.text;
  const font = it.state.text.font ?? missingFont(it);
  const scale = font.vertical ? 1 : horizontalScale;
  const parts = shown instanceof PdfString ? [shown] : shown;
  const { glyphs, offsets } = it.text;
  let pen = 0, count = 0;
  for (let p = 0; p < parts.length; p++) {
    const part = parts[p];
    if (typeof part === "number") pen -= part * ADJUSTMENT_UNIT * size * scale;
    else if (part instanceof PdfString) {
      it.charge((part.end - part.start) * GLYPH_BYTES);
      for (const end = font.decode(part, glyphs, count); count < end;) {
        const glyph = glyphs[count];
        offsets[count++] = pen;
        pen += (glyph.advance * size + characterSpacing + (glyph.isWordSpace ? wordSpacing : 0)) * scale;
      }
    }
  }
  offsets[count] = pen;
  it.context.spend(count * GLYPH_WORK);

  if (count) {
    const run: TextItem = {
      kind: "text",
      state: it.share(),
      mark: it.mark,
      font,
      object: it.text.shared,
      shown,
      textMatrix: it.text.matrix,
      glyphs: count === 1 ? glyphs[0].alone : glyphs.slice(0, count),
      offsets: offsets.slice(0, count + 1),
      drawing: font.type3 && glyphDrawer(it, font.type3),
    };
    if (!isOpaque(run.state) && showsThrough(run.state)) it.text.shared.knocksOut = true;
    it.add(run, RUN_BYTES);
    if (clipsToText(renderMode) && !font.type3) it.text.clipRuns.push(run);
  }
  if (font.vertical) it.text.advance(0, pen);
  else it.text.advance(pen, 0);
}

/** Whether text knockout matters to a state that is not opaque: it may only be the alpha that the text does not use. */
function showsThrough(state: GraphicsState): boolean {
  const { renderMode } = state.text, fills = fillsText(renderMode), strokes = strokesText(renderMode);
  const used = { ...state, fillAlpha: fills ? state.fillAlpha : 1, strokeAlpha: strokes ? state.strokeAlpha : 1 };
  return state.rare.textKnockout && (fills || strokes) && !isOpaque(used);
}

function missingFont(it: Interpreter): Font {
  it.context.warn("damaged-content", "Text is shown before a font is chosen");
  return it.recording.fonts.fallback();
}

function showOnNextLine(it: Interpreter, text: PdfString): void {
  it.text.nextLine(0, -it.state.text.leading);
  show(it, text);
}

function endText(it: Interpreter): void {
  const runs = it.text.clipRuns;
  if (!runs.length) return;
  it.text.clipRuns = [];
  it.edit().clip = { kind: "text", parent: it.state.clip, runs };
}

export const textOperators = (): Operators => ({
  BT: operator("", (it) => it.text.begin()),
  ET: operator("", endText),
  Tc: operator("n", (it, spacing: number) => setText(it, "characterSpacing", spacing)),
  Tw: operator("n", (it, spacing: number) => setText(it, "wordSpacing", spacing)),
  Tz: operator("n", (it, percent: number) => setText(it, "horizontalScale", percent / 100)),
  TL: operator("n", (it, leading: number) => setText(it, "leading", leading)),
  Tr: operator("n", (it, mode: number) => setText(it, "renderMode", mode >= 0 && mode <= 7 ? mode | 0 : 0)),
  Ts: operator("n", (it, rise: number) => setText(it, "rise", rise)),
  Tf: operator("/n", selectFont),
  Td: operator("nn", (it, x: number, y: number) => it.text.nextLine(x, y)),
  TD: operator("nn", (it, x: number, y: number) => {
    setText(it, "leading", 0 - y);
    it.text.nextLine(x, y);
  }),
  Tm: operator("nnnnnn", (it, a: number, b: number, c: number, d: number, e: number, f: number) => {
    it.text.setMatrix(new Matrix(a, b, c, d, e, f));
  }),
  "T*": operator("", (it) => it.text.nextLine(0, -it.state.text.leading)),
  Tj: operator("s", show),
  TJ: operator("a", show),
  "'": operator("s", showOnNextLine),
  '"': operator("nns", (it, wordSpacing: number, characterSpacing: number, text: PdfString) => {
    setText(it, "wordSpacing", wordSpacing);
    setText(it, "characterSpacing", characterSpacing);
    showOnNextLine(it, text);
  }),
  // The font's Widths say the same as d0, and are what viewers use.
  d0: operator("", () => {}),
  d1: operator("", (it) => it.colorLocked = true),
});
