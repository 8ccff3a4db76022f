// Lines in a typewriter face, with their spaces counted back from where the words stand.
import type { Block } from "../blocks/block.ts";
import { type Line, textOfLine } from "../lines/line.ts";
import { isMonospace } from "../lines/look.ts";
import type { Body } from "./styles.ts";

const MOST_SPACES = 100;
const MOST_BLANK_LINES = 2;
const PROGRAM_SIGNS = /[{};]$|\w\(.*\)|[=!<>+-]=|^(?:def|class|import|return|#include|\/\/) /;

/** In a document that is all typed, only its signs tell a program. */
export function isCode({ kind, lines, tag, marker }: Block, body: Body): boolean {
  if (kind !== "prose") return false;
  if (tag?.type === "Code") return true;
  if (!lines.every(isMonospace)) return false;
  if (!body.monospace) return lines.length > 1 || !/^\S*(?:@|:\/\/)|@\S*$/.test(textOfLine(lines[0]));
  // A contract's lettered clauses end in semicolons too.
  return lines.length > 1 && !marker &&
    2 * lines.filter((line) => PROGRAM_SIGNS.test(textOfLine(line))).length >= lines.length;
}

/** `columns` are the lines in each column or page. All are counted from one left edge, as far as they share one. */
export function codeOf(columns: readonly (readonly Line[])[]): string {
  const all = columns.flat(),
    longest = all.flatMap(({ tokens }) => tokens).reduce((a, b) => b.text.length > a.text.length ? b : a);
  const pitch = (longest.u1 - longest.u0) / longest.text.length || 0.6 * longest.size;
  const leftOf = (lines: readonly Line[]) => lines.reduce((least, { u0 }) => Math.min(least, u0), Infinity),
    shared = leftOf(all);
  const leading = all.reduce(
    (least, { v, size }, i) => i && v - all[i - 1].v > 0.9 * size ? Math.min(least, v - all[i - 1].v) : least,
    Infinity,
  );
  const spaces = (width: number, least: number) =>
    " ".repeat(Math.max(least, Math.min(Math.round(width / pitch), MOST_SPACES)));
  return columns.flatMap((lines) => {
    const left = leftOf(lines) - shared < 24 * pitch ? shared : leftOf(lines);
    return lines.map(({ tokens, v }, at) => {
      const blank = at ? Math.min(Math.max(Math.round((v - lines[at - 1].v) / leading) - 1, 0), MOST_BLANK_LINES) : 0;
      const words = tokens.map(({ text, u0 }, i) =>
        spaces(u0 - (i ? tokens[i - 1].u1 : left), i && tokens[i - 1].spaceAfter ? 1 : 0) + text
      );
      return "\n".repeat(blank) + words.join("");
    });
  }).join("\n");
}
