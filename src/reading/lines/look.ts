// How a token or a span is set.
import type { Run } from "../letters/glyph-run.ts";
import type { Span } from "./spans.ts";
import type { Token } from "./token.ts";

/** The render mode that fills and then strokes, with which writers embolden a font that has no bold. */
const FILL_AND_STROKE = 2;

/** The run that has a token's middle letter: a quotation mark or a comma at its end is often set in another font. */
export function mainRun({ run, index, count }: Token): Run {
  for (let left = count >> 1; left >= run.to - index; index = (run = run.next!).from) left -= run.to - index;
  return run;
}

export const isBoldRun = ({ item }: Run): boolean =>
  item.font.style.bold || item.state.text.renderMode === FILL_AND_STROKE;

/** Whether all its words are bold. Signs and raised marks do not count. */
export const isBold = (span: Span): boolean => span.bold ??= areBold(span.tokens);

function areBold(tokens: readonly Token[]): boolean {
  let some = false;
  for (const token of tokens) {
    if (isBoldRun(mainRun(token))) some = true;
    else if (!token.script && (token.text.length > 1 || /[\p{L}\p{N}]/u.test(token.text))) return false;
  }
  return some;
}

/** Whether two spans start in one font, at one size. */
export const areSetAlike = (a: Span, b: Span): boolean =>
  a.size === b.size && mainRun(a.tokens[0]).item.font === mainRun(b.tokens[0]).item.font;

export function startsSmall({ tokens }: Span): boolean {
  const code = tokens[0].text.charCodeAt(0);
  return code < 0x80 ? code >= 0x61 && code <= 0x7a : /^\p{Ll}/u.test(tokens[0].text);
}

export const isTyped = ({ run }: Token): boolean => run.item.font.style.monospace;

/** The number of a program's line may be in any face. */
export const isMonospace = ({ tokens }: Span): boolean =>
  tokens.every(({ run, text }, i) =>
    run.item.font.style.monospace && text < "\u2e80" ||
    i === 0 && tokens[1]?.run.item.font.style.monospace && /^\d{1,4}$/.test(text) && !/^\d/.test(tokens[1].text)
  );

export const isItalic = ({ tokens }: Span): boolean =>
  mainRun(tokens[tokens.length - 1]).item.font.style.italic &&
  mainRun(tokens[tokens.length >> 1]).item.font.style.italic;

/** In how many steps each of red, green and blue is told. */
const COLOUR_STEPS = 4;

/** A token's colour, roughly, and the same in any space: 0 for what is near black. No colour profile is loaded for it. */
export function colourOf(token: Token): number {
  const { components, space: { family } } = mainRun(token).item.state.fill;
  const a = components.at(0) ?? 0, b = components.at(1) ?? a, c = components.at(2) ?? a, black = components.at(3) ?? 0;
  const inks = components.length === 4 || family === "Separation" || family === "DeviceN";
  const level = (value: number) =>
    Math.min(Math.floor(COLOUR_STEPS * (inks ? (1 - value) * (1 - black) : value)), COLOUR_STEPS - 1);
  return (level(a) * COLOUR_STEPS + level(b)) * COLOUR_STEPS + level(c);
}
