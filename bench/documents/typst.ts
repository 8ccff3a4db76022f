// Typesets with Typst, which hyphenates justified text.
import { NodeCompiler } from "@myriaddreamin/typst-ts-node-compiler";
import type { Item, Node, TableNode, Theme } from "./source.ts";

const inline = (text: string): string =>
  text.split(/(\^\d+|\n)/).map((part, i) =>
    i % 2 === 0 ? `#${JSON.stringify(part)};` : part === "\n" ? "\\ " : `#super[${part.slice(1)}];`
  ).join("");
const strong = (text: string, bold: boolean | undefined): string => bold ? `#strong[${inline(text)}]` : inline(text);

function listOf(items: readonly Item[]): string {
  if (!items.length) return "";
  const entries = items.map(({ text, items = [] }) => `[${inline(text)}${listOf(items)}]`).join(", ");
  const labels = items.map(({ label }) => JSON.stringify(label)).join(", ");
  return items[0].label
    ? `#enum(full: false, numbering: n => (${labels},).at(n - 1), ${entries})`
    : `#list(${entries})`;
}

function tableOf(
  { rows, headRows, aligns, wide, style }: TableNode,
  { padding, inset, snug, centredHeads, tableScale, accent, boldHeads, valign }: Theme,
): string {
  const cells = rows.map((row, r) =>
    row.flatMap((cell, c) => {
      if (!cell) return [];
      const { text, columnSpan = 1, rowSpan = 1, bold } = cell,
        isHead = r < headRows,
        own = strong(text, bold || isHead && boldHeads);
      const align = `${columnSpan > 1 && c || isHead && centredHeads ? "center" : aligns[c]} + ${
        isHead ? "bottom" : valign === "middle" ? "horizon" : valign
      }`;
      return `table.cell(colspan: ${columnSpan}, rowspan: ${rowSpan}, breakable: false, align: ${align})[${
        isHead && style === "zebra" ? `#text(white)[${own}]` : own
      }],`;
    }).join("")
  );
  const stroke = {
    grid: "0.5pt",
    columns: "(x: 0.5pt, y: none)",
    rules: `(x, y) => (bottom: if y >= ${headRows - 1} { 0.5pt + gray })`,
  }[style as string] ?? "none";
  const rule = style === "booktabs" || style === "columns" ? "table.hline(stroke: 0.7pt)," : "";
  const fill = style === "zebra"
    ? `(x, y) => if y < ${headRows} { rgb("${accent}") } else if calc.even(y) { luma(238) }`
    : "none";
  const widths = aligns.map((_, c) => c === wide && !snug ? "1fr" : "auto").join(", ");
  return `#[#set par(justify: false); #set text(${tableScale}em)
#table(columns: (${widths}), inset: (x: ${inset}pt, y: ${padding + 1.5}pt), stroke: ${stroke}, fill: ${fill},
    ${rule} table.header(${cells.slice(0, headRows).join("")}), ${rule} ${cells.slice(headRows).join("\n")} ${rule})]`;
}

function markupOf(node: Node, theme: Theme): string {
  const all = (nodes: readonly Node[]) => nodes.map((each) => markupOf(each, theme)).join("\n\n");
  switch (node.kind) {
    case "heading":
      return `#heading(level: ${node.level})[${inline(node.text)}]`;
    case "paragraph":
      return inline(node.text);
    case "code":
      return `#raw(block: true, ${JSON.stringify(node.text)})`;
    case "lines":
      return `#align(${node.align ?? "left"}, text(${node.scale ?? 1}em)[${
        node.lines.map((line, i) => strong(line, !i && node.boldFirst)).join("\\ ")
      }])`;
    case "list":
      return listOf(node.items);
    case "pairs": {
      const cells = node.pairs.map(([label, value]) =>
        `[${strong(label, node.bold)}], align(${node.flushRight ? "right" : "left"})[${inline(value)}]`
      );
      return `#grid(columns: (auto, 1fr) * ${node.sets}, column-gutter: 1.5em, row-gutter: ${theme.leading - 0.65}em, ${
        cells.join(", ")
      })`;
    }
    case "side": {
      const look = node.card ? `inset: 8pt, ${node.card === "shaded" ? "fill: luma(238)" : "stroke: 0.5pt"}, ` : "";
      return `#block(breakable: false, grid(columns: (${
        node.widths.map((width) => `${width}fr`).join(", ")
      }), gutter: 18pt, ${look}${node.parts.map((part) => `[${all(part)}]`).join(", ")}))`;
    }
    case "columns":
      return `#columns(2, gutter: 18pt)[${all(node.nodes)}]`;
    case "chart": {
      const bars = node.values.map((value) => `rect(width: 28pt, height: ${value * 0.8}pt, fill: blue)`),
        labels = node.labels.map((label) => `text(7pt)[${inline(label)}]`);
      return `#block(breakable: false, grid(columns: (45pt,) * ${bars.length}, align: center + bottom, row-gutter: 4pt, ${
        [...bars, ...labels].join(", ")
      }))`;
    }
    case "table":
      return tableOf(node, theme);
  }
}

export function withTypst(documents: readonly { nodes: Node[]; theme: Theme }[]): Uint8Array[] {
  const compiler = NodeCompiler.create();
  return documents.map(({ nodes, theme }) => {
    const { face, size, leading, gap, margin, accent, justify, scales, header, watermark } = theme;
    const mainFileContent = `#set text(font: "${
      { sans: "Noto Sans", serif: "Libertinus Serif", mono: "Liberation Mono" }[face]
    }", size: ${size}pt)
#set par(justify: ${justify}, leading: ${leading - 0.65}em, spacing: ${(leading - 0.65) * size + gap}pt)
#set page(margin: (x: ${margin}pt, y: ${margin + 14}pt), numbering: "1 / 1",
  header: ${header ? `text(8pt)[${inline(header[0])} #h(1fr) ${inline(header[1])}]` : "none"},
  background: ${watermark ? `rotate(-35deg, text(90pt, luma(225))[${watermark}])` : "none"})
${
      scales.map((scale, i) =>
        `#show heading.where(level: ${i + 1}): set text(${scale * size}pt, rgb("${accent}"), hyphenate: false)`
      ).join("\n")
    }

${nodes.map((node) => markupOf(node, theme)).join("\n\n")}`;
    return new Uint8Array(compiler.pdf({ mainFileContent }));
  });
}
