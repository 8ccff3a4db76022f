// Page labels (ISO 32000-2, 12.4.2).
import type { DocumentCore } from "../document/core/document-core.ts";
import { Dict } from "../syntax/objects.ts";
import { treeEntries } from "../syntax/trees.ts";

const NUMERALS = Object.entries({
  M: 1000,
  CM: 900,
  D: 500,
  CD: 400,
  C: 100,
  XC: 90,
  L: 50,
  XL: 40,
  X: 10,
  IX: 9,
  V: 5,
  IV: 4,
  I: 1,
});
/** Letters and numerals grow with the number, so a greater one is written in digits. */
const GREATEST_SPELLED = 100_000;
const LETTERS = 26;

function roman(number: number): string {
  let text = "";
  for (const [numeral, value] of NUMERALS) for (; number >= value; number -= value) text += numeral;
  return text;
}

function spell(number: number, style: string | undefined): string {
  if (!style) return "";
  if (!/^[ra]$/i.test(style) || number < 1 || number > GREATEST_SPELLED) return String(number);
  const letter = String.fromCharCode(65 + (number - 1) % LETTERS);
  const upper = /r/i.test(style) ? roman(number) : letter.repeat(Math.ceil(number / LETTERS));
  return style < "a" ? upper : upper.toLowerCase();
}

/** Every page's label. One that has none gets its number. */
export function readPageLabels({ file: { catalog }, tree, context }: DocumentCore): string[] {
  const ranges = new Map(treeEntries(catalog.dict("PageLabels"), "Nums"));
  let style: string | undefined = "D", prefix = "", next = 1, bytes = 0;
  return Array.from({ length: tree.count }, (_, index) => {
    const range = catalog.resolve(ranges.get(index));
    if (range instanceof Dict) {
      style = range.name("S");
      prefix = range.text("P") ?? "";
      next = Math.trunc(range.number("St") ?? 1);
    }
    const label = prefix + spell(next++, style);
    context.checkBuffer(bytes += label.length, "The page labels");
    return label;
  });
}
