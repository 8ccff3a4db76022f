// Holds a document's content against its source. Punctuation and spacing are forgiven.
import type { ContentBlock } from "../../mod.ts";
import type { Truth } from "./source.ts";

const wordsOf = (text: string): string =>
  (text.replace(/[⁰¹²³⁴-⁹]+/g, " $& ").normalize("NFKC").match(/[\p{L}\p{N}]+(?:[.,]\d+)*/gu) ?? []).join(" ");
const rowOf = (cells: readonly string[]): string => cells.map(wordsOf).join("|");

export const ASPECTS = ["text", "order", "rows", "headings", "lists", "paragraphs"] as const;
/** A document is intact if it has no fault in the first three. */
export const isIntact = (facts: readonly Fact[]): boolean =>
  facts.every(({ aspect, holds }) => holds || ASPECTS.indexOf(aspect) > 2);

export interface Fact {
  readonly aspect: typeof ASPECTS[number];
  readonly holds: boolean;
  readonly about: string;
}

export function factsOf(truth: readonly Truth[], blocks: readonly ContentBlock[]): Fact[] {
  const all = ` ${blocks.map(({ text }) => wordsOf(text)).filter((words) => words).join(" ")} `, facts: Fact[] = [];
  const rows = new Set(
    blocks.flatMap(({ kind, text }) => kind === "table" ? text.split("\n").map((row) => rowOf(row.split("\t"))) : []),
  );
  let at = 0, above: { own: number; level: number } | undefined;
  for (const source of truth) {
    if (source.kind === "table") {
      for (const about of source.rows.map(rowOf)) facts.push({ aspect: "rows", holds: rows.has(about), about });
      continue;
    }
    const { kind, level = 0, depth } = source, about = wordsOf(source.text);
    if (kind !== "furniture") facts.push({ aspect: "text", holds: all.includes(` ${about} `), about });
    if (kind === "furniture" || kind === "loose") continue;
    const next = all.indexOf(` ${about} `, at),
      own = blocks.filter((block) => block.kind === kind && wordsOf(block.text) === about);
    facts.push({ aspect: "order", holds: next >= 0 || !all.includes(` ${about} `), about });
    at = Math.max(at, next);
    if (kind === "item") {
      facts.push({
        aspect: "lists",
        holds: own.some((block) => block.kind === "item" && block.depth === depth),
        about,
      });
    } else if (kind !== "heading") facts.push({ aspect: "paragraphs", holds: own.length > 0, about });
    else {
      const found = own[0]?.kind === "heading" ? own[0].level : 0;
      facts.push({
        aspect: "headings",
        holds: found > 0 && (!above || Math.sign(found - above.own) === Math.sign(level - above.level)),
        about,
      });
      if (found) above = { own: found, level };
    }
  }
  return facts;
}
