// The parts that designs are put together from.
import type { Align, Cell, Item, Node, Random, TableNode } from "./source.ts";
import type { Words } from "./words.ts";

export type Design = (r: Random, w: Words) => Node[];
type Row = readonly (string | Cell | null)[];

const ALIGNS: Record<string, Align> = { l: "left", r: "right", c: "center" };
export const times = <T>(count: number, make: (i: number) => T): T[] =>
  Array.from({ length: count }, (_, i) => make(i));
export const heading = (level: number, text: string): Node => ({ kind: "heading", level, text });
export const paragraph = (text: string): Node => ({ kind: "paragraph", text });
export const side = (widths: number[], ...parts: Node[][]): Node => ({ kind: "side", widths, parts });
export const bold = (row: string[]): Cell[] => row.map((text) => ({ text, bold: true }));
export const across = (
  text: string,
  columnSpan: number,
): Row => [{ text, columnSpan, bold: true }, ...times(columnSpan - 1, () => null)];
export const bullets = (r: Random, w: Words, nested: boolean = false): Node => ({
  kind: "list",
  items: times(
    r.whole(3, 5),
    (): Item => ({
      text: r.chance(0.5) ? w.clause() : w.text(1, 2),
      items: nested && r.chance(0.4) ? times(2, () => ({ text: w.clause() })) : [],
    }),
  ),
});

/** `aligns` has a letter for each column, a capital for the wide one. */
export function table(r: Random, aligns: string, head: Row[], rows: Row[]): TableNode {
  return {
    kind: "table",
    headRows: head.length,
    rows: [...head, ...rows].map((row) => row.map((cell) => typeof cell === "string" ? { text: cell } : cell)),
    aligns: [...aligns].map((letter) => ALIGNS[letter.toLowerCase()]),
    wide: aligns.search(/[A-Z]/),
    style: r.pick(["grid", "rules", "booktabs", "zebra", "plain", "columns"]),
  };
}

export function pairs(r: Random, own: [string, string][], sets: number = 1, flushRight: boolean = false): Node {
  const colon = !flushRight && r.chance(0.5);
  return {
    kind: "pairs",
    sets,
    flushRight,
    bold: !flushRight && (!colon || r.chance(0.5)),
    pairs: own.map(([label, value]) => [colon ? `${label}:` : label, value]),
  };
}

export const address = (w: Words, title?: string, align?: Align): Node => ({
  kind: "lines",
  lines: [...title ? [title] : [], ...w.address()],
  boldFirst: !!title,
  align,
});
export const totals = (r: Random, w: Words): Node =>
  side([3, 2], [], [pairs(r, ["Subtotal", "Tax at 20%", "Amount due"].map((label) => [label, w.money()]), 1, true)]);
export const cards = (r: Random, parts: Node[][]): Node => ({
  kind: "side",
  widths: parts.map(() => 1),
  parts,
  card: r.pick(["shaded", "framed", undefined]),
});
export const goods = (r: Random, w: Words): string =>
  r.chance(0.25) ? `${w.good()}, ${w.detail()}, ${w.detail()}` : w.good();
