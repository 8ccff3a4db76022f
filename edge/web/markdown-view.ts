// The blocks that the Markdown export is written from, as elements. Their text is never parsed as markup.
import type { ContentBlock, ContentItem, ContentTable, Phrase } from "../../mod.ts";
import { element } from "./dom.ts";
import { webLink } from "./overlay.ts";

function phraseOf({ text, bold, italic, code, script, url }: Phrase): Node | string {
  const tags = [
    script && (script === "super" ? "sup" : "sub"),
    code && "code",
    italic && "em",
    bold && "strong",
  ] as const;
  const inner = tags.reduce<Node | string>((child, tag) => tag ? element(tag, {}, child) : child, text);
  const link = webLink(url);
  link?.append(inner);
  return link ?? inner;
}

const textOf = (tag: keyof HTMLElementTagNameMap, phrases: readonly Phrase[], className: string = ""): HTMLElement =>
  element(tag, { dir: "auto", className }, ...phrases.map(phraseOf));

export function viewOf(block: ContentBlock): HTMLElement {
  switch (block.kind) {
    case "heading":
      return textOf(`h${block.level as 1 | 2 | 3 | 4 | 5 | 6}`, block.phrases);
    case "item":
      return itemOf(block);
    case "code":
      return element("pre", {}, block.text);
    case "table":
      return tableOf(block);
    case "fields": {
      const parts = block.fields.flatMap((
        { label, value },
      ) => [textOf("dt", label.phrases), textOf("dd", value.phrases)]);
      return element("dl", {}, ...parts);
    }
    case "figure": {
      const labels = element("p", { className: "note" }, ["Figure", ...block.labels].join(" · "));
      return element("figure", {}, labels, block.caption ? textOf("figcaption", block.caption.phrases) : "");
    }
    default:
      return textOf("p", block.phrases, block.kind === "paragraph" ? "" : "note");
  }
}

function itemOf({ label, ordered, depth, phrases }: ContentItem): HTMLElement {
  const marker = element("span", {}, ordered || /[☐☑☒]/.test(label) ? label : "•");
  const item = element("div", { className: "item" }, marker, textOf("span", phrases));
  item.style.setProperty("--depth", `${depth}`);
  return item;
}

export function tableOf({ rowCount, headRows, cells }: ContentTable): HTMLElement {
  const rows = Array.from({ length: rowCount }, () => element("tr"));
  for (const { row, rowSpan, columnSpan, phrases } of cells) {
    rows[row].append(Object.assign(textOf(row < headRows ? "th" : "td", phrases), { rowSpan, colSpan: columnSpan }));
  }
  return element("div", { className: "scroller" }, element("table", {}, ...rows));
}
