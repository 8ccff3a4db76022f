// CommonMark, with GitHub's tables.
import { groupsOf } from "../base/lists.ts";
import { type Item, type Passage, passageReader } from "../reading/content/passages.ts";
import type { Phrase } from "../reading/content/phrases.ts";
import type { Table } from "../reading/types.ts";
import { placesOf } from "./csv.ts";
import type { Exporting, Writer } from "./writer.ts";

export function writer(exporting: Exporting): Writer {
  const read = passageReader(exporting.doc, exporting.numbers, exporting.options);
  return {
    page: (page) =>
      groupsOf(read(page), (a, [b]) => a.kind === "item" && b.kind === "item").map((group) => `${markdownOf(group)}\n`)
        .join("\n"),
    between: "\n",
  };
}

/** `group` is one passage, or the items of a list. */
function markdownOf(group: readonly Passage[]): string {
  const [passage] = group;
  switch (passage.kind) {
    case "heading": {
      const text = inline(passage.phrases.map((phrase) => ({ ...phrase, bold: false })));
      return `${"#".repeat(passage.level)} ${text.replace(/#$/, "\\#")}`;
    }
    case "paragraph":
      return escapeStart(inline(passage.phrases));
    case "item":
      return listOf(group as Item[]);
    case "code": {
      const fence = fenceFor(passage.text, 3);
      return `${fence}\n${passage.text}\n${fence}`;
    }
    case "table":
      return tableOf(passage.table);
  }
}

/** An underscore inside a word means nothing, and neither does an ampersand that starts no entity. */
const escape = (text: string): string =>
  text.replace(/[\\`*[\]<>|~]|&(?=#?\w+;)|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu, "\\$&");

/** Keeps the start of a line from reading as a heading, a list or a rule. */
const escapeStart = (text: string): string =>
  text.trimStart().replace(/^[#+=-]/, "\\$&").replace(/^(\d+)([.)])(?= |$)/, "$1\\$2");

function fenceFor(text: string, least: number): string {
  return "`".repeat((text.match(/`+/g) ?? []).reduce((length, run) => Math.max(length, run.length + 1), least));
}

function inline(phrases: readonly Phrase[]): string {
  return groupsOf(phrases, (a, [b]) => a.url === b.url).map((group) => {
    const text = group.map((phrase, i) => (i ? phrase.lead : "") + emphasized(phrase)).join(""),
      [{ url, lead }] = group;
    // A "!" just before a link would make it an image, which a viewer fetches.
    return url ? `${lead || (group[0] === phrases[0] ? "" : " ")}[${text}](${url})` : lead + text;
  }).join("");
}

function emphasized({ text, bold, italic, code }: Phrase): string {
  if (code && !text.includes("`")) return `\`${text}\``;
  const stars = /[\p{L}\p{N}]/u.test(text) ? "*".repeat((bold ? 2 : 0) + (italic ? 1 : 0)) : "";
  return stars + escape(stars ? text.trim() : text) + stars;
}

function listOf(items: readonly Item[]): string {
  const indents = [0];
  return items.map(({ depth, number, phrases }) => {
    const marker = number === undefined ? "- " : `${number}. `;
    indents[depth + 1] = indents[depth] + marker.length;
    return " ".repeat(indents[depth]) + marker + escapeStart(inline(phrases));
  }).join("\n");
}

function tableOf(table: Table): string {
  const [head, ...body] = placesOf(table).map((row) => row.map((text) => escape(text.replaceAll("\n", " "))));
  return [head, head.map(() => "---"), ...body].map((row) => `| ${row.join(" | ")} |`).join("\n");
}
