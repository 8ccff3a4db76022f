// HTML that flows: headings, paragraphs, lists, tables and figures, in a section for the page that each starts on.
import { groupsOf } from "../base/lists.ts";
import type { ContentBlock, ContentItem, ContentTable, Phrase } from "../reading/content/types.ts";
import { figureLink } from "./figure-link.ts";
import type { ExportOptions } from "./formats.ts";
import { type Attributes, element, escapeXml, startTag } from "./markup.ts";
import type { ContentWriter, Exporting } from "./writer.ts";

/** A longer list is written in pieces, so that it need not wait whole in memory. */
const MOST_ITEMS = 2000;

export function writer({ doc: { file, context }, numbers, options }: Exporting): ContentWriter {
  const title = context.attempt("damaged-object", "The title", () => file.trailer.dict("Info")?.text("Title"));
  const indices = new Map(numbers.map((number, index) => [number, index]));
  let items: ContentItem[] = [], opened = 0;
  function endList(): string {
    const html = items.length ? `${listsOf(items)}\n` : "";
    items = [];
    return html;
  }
  /** Opens the sections up to the page with this index in the selection. Each page has one, even an empty one. */
  function turnTo(index: number): string {
    let html = "";
    for (; opened <= index; opened++) html += `${opened ? "</section>\n" : ""}<section id="page-${numbers[opened]}">\n`;
    return html;
  }
  return {
    head: `<!DOCTYPE html>
<html>
<head>
<meta charset="utf-8"/>
<title>${escapeXml(title || "Document")}</title>
<style>table { border-collapse: collapse } td, th { border: 1px solid #999; padding: 0.2em 0.5em }</style>
</head>
<body>
`,
    block(block) {
      const goesOn = block.kind === "item" && items.length > 0 && (items.length < MOST_ITEMS || block.depth > 0);
      const before = goesOn ? "" : endList() + turnTo(indices.get(block.places[0].page)!);
      if (block.kind === "item") items.push(block);
      const html = block.kind === "item" ? "" : htmlOf(block, options);
      return before + (html && `${html}\n`);
    },
    end: () => `${endList()}${turnTo(numbers.length - 1)}${opened ? "</section>\n" : ""}</body>\n</html>\n`,
  };
}

function htmlOf(block: Exclude<ContentBlock, ContentItem>, options: ExportOptions): string {
  switch (block.kind) {
    case "heading":
      return textElement(`h${block.level}`, block.phrases.map((phrase) => ({ ...phrase, bold: false })));
    case "code":
      return `<pre><code>${escapeXml(block.text)}</code></pre>`;
    case "table":
      return tableOf(block);
    case "fields":
      return element(
        "dl",
        {},
        block.fields.map(({ label, value }) => textElement("dt", label.phrases) + textElement("dd", value.phrases)),
      );
    case "figure": {
      const src = figureLink(block, options), { labels, caption } = block;
      const parts = [
        src && element("img", { src, alt: caption?.text ?? "" }),
        labels.length && element("p", {}, labels.map(escapeXml).join("<br/>")),
        caption && textElement("figcaption", caption.phrases),
      ].filter((part): part is string => !!part);
      return parts.length ? element("figure", {}, parts) : "";
    }
    default:
      return textElement("p", block.phrases, { class: block.kind === "paragraph" ? undefined : block.kind });
  }
}

function textElement(
  name: string,
  phrases: readonly Phrase[],
  attributes: Attributes = {},
  after: string = "",
): string {
  const content = phrases.map(({ text, bold, italic, code, script, url }) => {
    const own = text.trimStart(), lead = text.slice(0, text.length - own.length);
    let html = escapeXml(own);
    if (script) html = script === "super" ? `<sup>${html}</sup>` : `<sub>${html}</sub>`;
    if (code) html = `<code>${html}</code>`;
    if (italic) html = `<em>${html}</em>`;
    if (bold) html = `<strong>${html}</strong>`;
    return lead + (url ? element("a", { href: url }, html) : html);
  }).join("").replaceAll("\n", "<br/>");
  return `${
    startTag(name, { ...attributes, dir: /[\u0590-\u08ff]/.test(content) ? "auto" : undefined })
  }${content}${after}</${name}>`;
}

const numberOf = ({ label }: ContentItem): number | undefined => /^\d+[.)]$/.test(label) ? parseInt(label) : undefined;

function listsOf(items: readonly ContentItem[]): string {
  const families = groupsOf(items, (item, [parent]) => item.depth > parent.depth);
  const lists = groupsOf(families, ([item], list) => {
    const start = numberOf(list[0][0]);
    return numberOf(item) === (start === undefined ? undefined : start + list.length);
  });
  return lists.map((list) => {
    const start = numberOf(list[0][0]);
    const entries = list.map(([item, ...children]) => {
      const label = item.ordered && start === undefined || /[☐☑☒]/.test(item.label)
        ? [{ text: `${item.label} `, bold: false, italic: false, code: false }]
        : [];
      return textElement("li", [...label, ...item.phrases], {}, listsOf(children));
    });
    return element(start === undefined ? "ul" : "ol", { start: start === 1 ? undefined : start }, entries);
  }).join("\n");
}

function tableOf({ cells, rowCount, headRows }: ContentTable): string {
  const rows = new Array<string>(rowCount).fill("");
  for (const { row, rowSpan, columnSpan, phrases } of cells) {
    const spans = { rowspan: rowSpan > 1 ? rowSpan : undefined, colspan: columnSpan > 1 ? columnSpan : undefined };
    rows[row] += textElement(
      row < headRows ? "th" : "td",
      row < headRows ? phrases.map((phrase) => ({ ...phrase, bold: false })) : phrases,
      spans,
    );
  }
  return element("table", {}, rows.map((row) => `<tr>${row}</tr>`));
}
