// CommonMark, with GitHub's tables.
import { groupsOf } from "../base/lists.ts";
import type {
  ContentBlock,
  ContentFigure,
  ContentItem,
  ContentTable,
  ContentText,
  Phrase,
} from "../reading/content/types.ts";
import { figureLink } from "./figure-link.ts";
import type { ExportOptions } from "./formats.ts";
import type { ContentWriter, Exporting } from "./writer.ts";

export function writer({ options }: Exporting): ContentWriter {
  const markdown = new Markdown(options);
  let before: ContentBlock | undefined;
  return {
    block(block) {
      const text = markdown.of(block), between = before ? separator(before, block) : "";
      if (!text) return "";
      before = block;
      return between + text;
    },
    end: () => before ? "\n" : "",
  };
}

export const separator = (before: ContentBlock, block: ContentBlock): string =>
  before.kind === "item" && block.kind === "item" ? "\n" : "\n\n";

/** Writes the blocks of one document, in their order. */
export class Markdown {
  readonly #options: ExportOptions;
  /** The open items: their depths, and the columns at which their texts start. */
  #items: { depth: number; indent: number }[] = [];

  constructor(options: ExportOptions) {
    this.#options = options;
  }

  /** Makes the next item start a list. */
  endList(): void {
    this.#items = [];
  }

  of(block: ContentBlock): string {
    if (block.kind === "item") return this.#item(block);
    if (block.text) this.endList();
    switch (block.kind) {
      case "heading":
        return `${"#".repeat(block.level)} ${inline(unemphasized(block.phrases)).replace(/#$/, "\\#")}`;
      case "code": {
        const fence = "`".repeat(
          (block.text.match(/`+/g) ?? []).reduce((length, run) => Math.max(length, run.length + 1), 3),
        );
        return `${fence}\n${block.text}\n${fence}`;
      }
      case "table": {
        const { head, rows } = tableLines(block);
        return [...head, ...rows].join("\n");
      }
      case "fields":
        return block.fields.map(({ label, value }) =>
          escapeStart(`${inline(label.phrases)} ${inline(value.phrases)}`.trimEnd())
        ).join(LINE_BREAK);
      case "figure":
        return this.#figure(block);
      case "paragraph":
      case "footnote":
        return paragraph(block);
      default:
        return paragraph({ ...block, phrases: unemphasized(block.phrases) });
    }
  }

  /** Markdown has only bullets and numbers, so any other label stays in the text. */
  #item({ depth, label, ordered, phrases }: ContentItem): string {
    const digits = /^(\d+)[.)]$/.exec(label)?.[1], marker = digits ? `${digits}. ` : "- ";
    this.#items = this.#items.filter((outer) => outer.depth < depth);
    const indent = this.#items.at(-1)?.indent ?? 0, keepsLabel = ordered && !digits || /[☐☑☒]/.test(label);
    this.#items.push({ depth, indent: indent + marker.length });
    return " ".repeat(indent) + marker + escapeStart((keepsLabel ? `${escape(label)} ` : "") + inline(phrases));
  }

  #figure(figure: ContentFigure): string {
    const { labels, caption } = figure, url = figureLink(figure, this.#options);
    const link = url && `![${escape(caption?.text ?? "")}](${url})`;
    return [
      link,
      labels.map((label) => escapeStart(escape(label))).join(LINE_BREAK),
      caption && paragraph({ ...caption, phrases: unemphasized(caption.phrases) }),
    ].filter((part) => part).join("\n\n");
  }
}

const LINE_BREAK = "  \n";

/** An underscore inside a word means nothing, and neither does an ampersand that starts no entity. */
export const escape = (text: string): string =>
  text.replace(/[\\`*[\]<>~]|&(?=#?\w+;)|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu, "\\$&");

/** Keeps the start of a line from reading as a heading, a list or a rule. */
export const escapeStart = (text: string): string =>
  text.trimStart().replace(/^(?:[#=|]|:(?=-)|[+-](?![\p{L}\p{N}]))/u, "\\$&").replace(/^(\d+)([.)])(?= |$)/, "$1\\$2");

const paragraph = ({ phrases }: ContentText): string => inline(phrases).split("\n").map(escapeStart).join(LINE_BREAK);

/** A heading, a caption or a cell is set off by being one. */
const unemphasized = (phrases: readonly Phrase[]): Phrase[] =>
  groupsOf(phrases, (a, [b]) => a.url === b.url && a.script === b.script && a.code === b.code)
    .map((own) => ({ ...own[0], bold: false, italic: false, text: own.map(({ text }) => text).join("") }));

function inline(phrases: readonly Phrase[]): string {
  let markdown = "";
  for (const group of groupsOf(phrases, (a, [b]) => a.url === b.url)) {
    const text = group.map(emphasized).join(""), [{ url }] = group, lead = /^\s*/.exec(text)![0];
    // A "!" just before a link would make it an image, which a viewer fetches.
    if (url && url === group.map(({ text }) => text).join("").replace(/\s/g, "")) markdown += `${lead}<${url}>`;
    else if (url) markdown = `${lead ? markdown : markdown.replace(/!$/, "\\!")}${lead}[${text.trimStart()}](${url})`;
    else markdown += text;
  }
  return markdown;
}

function emphasized({ text, bold, italic, code, script }: Phrase): string {
  if (!bold && !italic && !code && !script) return escape(text);
  const own = text.trimStart(), lead = text.slice(0, text.length - own.length);
  if (script) return script === "super" ? `${lead}<sup>${escape(own)}</sup>` : `${lead}<sub>${escape(own)}</sub>`;
  if (code && !/[`|\n]/.test(own)) return `${lead}\`${own}\``;
  // The italic letters of a formula are not emphasis.
  const stars = (bold ? /[\p{L}\p{N}]/u : /\p{L}{3}|\p{Lo}/u).test(own)
    ? "*".repeat((bold ? 2 : 0) + (italic ? 1 : 0))
    : "";
  return lead + stars + escape(own) + stars;
}

/** Markdown knows one row of heads, and needs one. A cell that spans has its text in its first place. */
export function tableLines(
  { rowCount, columnCount, headRows, cells }: ContentTable,
): { head: string[]; rows: string[] } {
  const texts = Array.from({ length: rowCount }, () => new Array<string>(columnCount).fill(""));
  for (const { row, column, phrases, text } of cells) {
    texts[row][column] = phrases.some(({ script, url }) => script || url)
      ? inline(unemphasized(phrases))
      : escape(text);
    texts[row][column] = texts[row][column].replaceAll("|", "\\|");
  }
  const [first, ...rest] = texts.map((row) => `| ${row.join(" | ")} |`), count = Math.max(headRows - 1, 0);
  return { head: [first, `|${" --- |".repeat(columnCount)}`, ...rest.slice(0, count)], rows: rest.slice(count) };
}
