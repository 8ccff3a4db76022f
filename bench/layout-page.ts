// A page crowded with letters, to measure how layout time grows.
import { HELVETICA, onePage } from "../test/support/pdf.ts";

const WORD_LETTERS = 5;
const LINE_WORDS = 8;
const COLUMN_WIDTH = 340;
const LEADING = 12;

/**
 * A PDF whose one page has `letters` letters in columns of running text. Each word is shown by itself and in a
 * scattered order, so that layout can take nothing from the content stream.
 */
export function layoutPage(letters: number = 100_000): Uint8Array {
  const words = Math.ceil(letters / WORD_LETTERS), lines = Math.ceil(words / LINE_WORDS);
  const columns = Math.ceil(Math.sqrt(lines * LEADING / COLUMN_WIDTH)), rows = Math.ceil(lines / columns);
  const height = (rows + 2) * LEADING;
  const shown = Array.from({ length: words }, (_, word) => {
    const line = Math.floor(word / LINE_WORDS), column = Math.floor(line / rows);
    const x = LEADING + column * COLUMN_WIDTH + word % LINE_WORDS * 31, y = height - (line % rows + 1) * LEADING;
    // These letters are all as wide as one another.
    const text = Array.from({ length: WORD_LETTERS }, (_, i) => "abdeghnopu"[Math.floor(word / 10 ** i) % 10]).join("");
    return { place: Math.imul(word + 1, 0x9e3779b1) >>> 0, operators: `1 0 0 1 ${x} ${y} Tm (${text}) Tj` };
  });
  const content = shown.sort((a, b) => a.place - b.place).map(({ operators }) => operators).join("\n");
  return onePage(`BT /F1 10 Tf\n${content}\nET`, { size: [columns * COLUMN_WIDTH, height], resources: HELVETICA });
}
