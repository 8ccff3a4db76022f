// Typesets with Chromium, from HTML.
import { printAll } from "../../test/support/chromium.ts";
import type { Item, Node, TableNode, Theme } from "./source.ts";

const escape = (text: string): string => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
const inline = (text: string): string => escape(text).replace(/\^(\d+)/g, "<sup>$1</sup>").replaceAll("\n", "<br>");

function listOf(items: readonly Item[]): string {
  if (!items.length) return "";
  const entries = items.map(({ text, label, items = [] }) =>
    `<li${label ? ` style="list-style-type: '${label}\\a0\\a0'"` : ""}>${inline(text)}${listOf(items)}</li>`
  );
  return `<ul>${entries.join("")}</ul>`;
}

function tableOf({ rows, headRows, aligns, wide, style }: TableNode): string {
  const html = rows.map((row, r) => {
    const cells = row.map((cell, c) => {
      if (!cell) return "";
      const { text, columnSpan = 1, rowSpan = 1, bold } = cell, tag = r < headRows ? "th" : "td";
      const css = `text-align: ${columnSpan > 1 && c ? "center" : aligns[c]}; ${
        c === wide ? "" : "white-space: nowrap;"
      }${bold ? "font-weight: bold" : ""}`;
      return `<${tag} colspan="${columnSpan}" rowspan="${rowSpan}" style="${css}">${inline(text)}</${tag}>`;
    });
    return `<tr>${cells.join("")}</tr>`;
  });
  return `<table class="${style}"><thead>${html.slice(0, headRows).join("")}</thead><tbody>${
    html.slice(headRows).join("")
  }</tbody></table>`;
}

function htmlOf(node: Node): string {
  switch (node.kind) {
    case "heading":
      return `<h${node.level}>${inline(node.text)}</h${node.level}>`;
    case "paragraph":
      return `<p>${inline(node.text)}</p>`;
    case "code":
      return `<pre>${escape(node.text)}</pre>`;
    case "lines": {
      const lines = node.lines.map((line, i) => !i && node.boldFirst ? `<b>${inline(line)}</b>` : inline(line));
      return `<div class="block" style="text-align: ${node.align ?? "left"}; font-size: ${node.scale ?? 1}em">${
        lines.join("<br>")
      }</div>`;
    }
    case "list":
      return `<div class="block">${listOf(node.items)}</div>`;
    case "pairs": {
      const cells = node.pairs.map(([label, value]) =>
        `<span style="font-weight: ${node.bold ? 700 : 400}">${inline(label)}</span><span style="text-align: ${
          node.flushRight ? "right" : "left"
        }">${inline(value)}</span>`
      );
      return `<div class="block" style="display: grid; column-gap: 1.5em; grid-template-columns: repeat(${node.sets}, auto 1fr)">${
        cells.join("")
      }</div>`;
    }
    case "side": {
      const parts = node.parts.map((part, i) =>
        `<div class="${node.card ?? ""}" style="flex: ${node.widths[i]} 0 0">${part.map(htmlOf).join("")}</div>`
      );
      return `<div class="block" style="display: flex; gap: 18pt; break-inside: avoid">${parts.join("")}</div>`;
    }
    case "columns":
      return `<div style="columns: 2; column-gap: 18pt">${node.nodes.map(htmlOf).join("")}</div>`;
    case "chart": {
      const bars = node.values.map((value, i) =>
        `<rect x="${40 + 60 * i}" y="${110 - value}" width="36" height="${value}" fill="#47a"/><text x="${
          46 + 60 * i
        }" y="124" font-size="10">${node.labels[i]}</text>`
      );
      return `<svg class="block" width="360" height="130" style="display: block">${
        bars.join("")
      }<path d="M30 5V110H350" fill="none" stroke="#000"/></svg>`;
    }
    case "table":
      return tableOf(node);
  }
}

function pageOf(nodes: readonly Node[], theme: Theme): string {
  const { face, size, leading, gap, margin, padding, accent, justify, scales, boldHeads, valign, header, watermark } =
    theme;
  const font = `Liberation ${{ sans: "Sans", serif: "Serif", mono: "Mono" }[face]}`, small = `font: 8pt '${font}'`;
  return `<!DOCTYPE html><html lang="en"><style>
    @page { size: A4; margin: ${margin + 10}pt ${margin}pt; @bottom-center { content: "Page " counter(page); ${small} }
      ${
    header ? `@top-left { content: "${header[0]}"; ${small} } @top-right { content: "${header[1]}"; ${small} }` : ""
  } }
    body { margin: 0; font: ${size}pt/${leading} '${font}' }
    ${
    scales.map((scale, i) =>
      `h${i + 1} { font-size: ${scale}em; color: ${accent}; margin: ${gap}pt 0 ${gap / 2}pt; break-after: avoid }`
    ).join("")
  }
    p, pre, table, .block { margin: 0 0 ${gap}pt } p { text-align: ${justify ? "justify" : "left"} }
    pre { font: 0.9em 'Liberation Mono'; background: #f3f3f3; padding: 4pt } ul { margin: 0; padding-left: 5.5ch }
    table { width: ${
    theme.snug ? "auto" : "100%"
  }; font-size: ${theme.tableScale}em; border-collapse: collapse } tr { break-inside: avoid }
    td, th { padding: ${padding}pt ${theme.inset}pt; vertical-align: ${valign} } th { font-weight: ${
    boldHeads ? 700 : 400
  }; vertical-align: bottom; ${theme.centredHeads ? "text-align: center !important" : ""} }
    .grid td, .grid th, .columns, .columns th, .framed { border: 0.5pt solid #555 } .columns td { border-inline: 0.5pt solid #555 }
    .rules td, .rules thead, .booktabs thead { border-bottom: 0.5pt solid #888 } .booktabs { border-block: 1pt solid }
    .zebra th { background: ${accent}; color: #fff } .zebra tbody tr:nth-child(even), .shaded { background: #eee } .shaded, .framed { padding: 8pt }
  </style>${nodes.map(htmlOf).join("")}
  ${
    watermark
      ? `<div style="position: fixed; top: 200pt; left: 90pt; font-size: 90pt; rotate: -35deg; opacity: 0.15">${watermark}</div>`
      : ""
  }`;
}

export const withChromium = (
  documents: readonly { nodes: Node[]; theme: Theme }[],
  tagged: boolean,
): Promise<Uint8Array[]> => printAll(documents.map(({ nodes, theme }) => ({ html: pageOf(nodes, theme), tagged })));
