// HTML that flows: headings, paragraphs, lists and tables, in one section for each page.
import { groupsOf } from "../base/lists.ts";
import { type Item, type Passage, passageReader } from "../reading/content/passages.ts";
import type { Phrase } from "../reading/content/phrases.ts";
import type { Table } from "../reading/types.ts";
import { element, escapeXml, startTag } from "./markup.ts";
import type { Exporting, Writer } from "./writer.ts";

export function writer(exporting: Exporting): Writer {
  const read = passageReader(exporting.doc, exporting.numbers, exporting.options), { file, context } = exporting.doc;
  const title = context.attempt("damaged-object", "The title", () => file.trailer.dict("Info")?.text("Title"));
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
    page(page) {
      const groups = groupsOf(read(page), (a, [b]) => a.kind === "item" && b.kind === "item");
      return element("section", { id: `page-${page.number}` }, groups.map(htmlOf));
    },
    between: "\n",
    tail: "\n</body>\n</html>\n",
  };
}

/** `group` is one passage, or the items of a list. */
function htmlOf(group: readonly Passage[]): string {
  const [passage] = group;
  switch (passage.kind) {
    case "heading":
      return textElement(`h${passage.level}`, passage.phrases.map((phrase) => ({ ...phrase, bold: false })));
    case "paragraph":
      return textElement("p", passage.phrases);
    case "item":
      return listsOf(group as Item[]);
    case "code":
      return `<pre><code>${escapeXml(passage.text)}</code></pre>`;
    case "table":
      return tableOf(passage.table);
  }
}

function textElement(name: string, phrases: readonly Phrase[], after: string = ""): string {
  const content = phrases.map(({ text, bold, italic, code, url, lead }) => {
    let html = escapeXml(text);
    if (code) html = `<code>${html}</code>`;
    if (italic) html = `<em>${html}</em>`;
    if (bold) html = `<strong>${html}</strong>`;
    return lead + (url ? element("a", { href: url }, html) : html);
  }).join("");
  return `${startTag(name, { dir: /[\u0590-\u08ff]/.test(content) ? "auto" : undefined })}${content}${after}</${name}>`;
}

/** The first item is as shallow as any. */
function listsOf(items: readonly Item[]): string {
  const families = groupsOf(items, (item, [parent]) => item.depth > parent.depth);
  const lists = groupsOf(
    families,
    ([item], list) => item.number === (list[0][0].number && list[0][0].number + list.length),
  );
  return lists.map((list) => {
    const start = list[0][0].number;
    const entries = list.map(([item, ...children]) => textElement("li", item.phrases, listsOf(children)));
    return element(start === undefined ? "ul" : "ol", { start: start === 1 ? undefined : start }, entries);
  }).join("\n");
}

function tableOf({ cells, rowCount }: Table): string {
  const rows = new Array<string>(rowCount).fill("");
  for (const { row, rowSpan, columnSpan, text } of cells) {
    const spans = { rowspan: rowSpan > 1 ? rowSpan : undefined, colspan: columnSpan > 1 ? columnSpan : undefined };
    rows[row] += element(row ? "td" : "th", spans, escapeXml(text).replaceAll("\n", "<br/>"));
  }
  return element("table", {}, rows.map((row) => `<tr>${row}</tr>`));
}
