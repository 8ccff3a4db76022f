import type { Size } from "./speed/engine.ts";

/** A PDF to measure, and the size of its first page. */
export interface TestFile {
  path: string;
  page: Size;
}

export const geometricMean = (values: number[]): number =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

/** At most `most` of the items, evenly spaced. */
export const spreadOver = <T>(items: T[], most: number): T[] =>
  items.length <= most ? items : Array.from({ length: most }, (_, i) => items[Math.floor(i * items.length / most)]);

/** Prints a Markdown table. A number that is not finite stands for "cannot". */
export function printTable(title: string, head: string[], rows: (string | number)[][]): void {
  const cell = (value: string | number) =>
    typeof value === "string" ? value : Number.isFinite(value) ? value.toFixed(1) : "-";
  const lines = [head, head.map(() => "---"), ...rows].map((row) => row.map(cell));
  const widths = head.map((_, column) => Math.max(...lines.map((line) => line[column].length)));
  console.log(`\n${title}\n`);
  for (const line of lines) console.log(`| ${line.map((text, column) => text.padEnd(widths[column])).join(" | ")} |`);
}
