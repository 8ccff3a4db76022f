// Typesets with pdfmake, in the standard fonts. It has no columns that flow, so those become one.
import Printer from "pdfmake";
import type { Item, Node, TableNode, Theme } from "./source.ts";

const fontOf = (normal: string, bold: string) => ({ normal, bold, italics: normal, bolditalics: bold });
const FONTS = {
  sans: fontOf("Helvetica", "Helvetica-Bold"),
  serif: fontOf("Times-Roman", "Times-Bold"),
  mono: fontOf("Courier", "Courier-Bold"),
};

function listOf(items: readonly Item[]): object {
  const body = ({ text, items = [] }: Item) => ({ stack: [text, ...items.length ? [listOf(items)] : []] });
  return items[0].label
    ? { stack: items.map((item) => ({ columns: [{ text: item.label, width: 26 }, body(item)] })) }
    : { ul: items.map(body) };
}

function tableOf(
  { rows, headRows, aligns, wide, style }: TableNode,
  { size, padding, inset, centredHeads, tableScale, accent, boldHeads }: Theme,
): object {
  const body = rows.map((row, r) =>
    row.map((cell, c) =>
      cell
        ? {
          text: cell.text,
          fontSize: size * tableScale,
          colSpan: cell.columnSpan,
          rowSpan: cell.rowSpan,
          bold: cell.bold || r < headRows && boldHeads,
          alignment: cell.columnSpan && c || r < headRows && centredHeads ? "center" : aligns[c],
          color: style === "zebra" && r < headRows ? "white" : "black",
        }
        : {}
    )
  );
  const isOuter = (i: number) => i === 0 || i === headRows || i === rows.length;
  const layout = {
    hLineWidth: (i: number) =>
      style === "grid" || style === "rules" && i >= headRows ||
        (style === "booktabs" || style === "columns") && isOuter(i)
        ? 0.5
        : 0,
    vLineWidth: () => style === "grid" || style === "columns" ? 0.5 : 0,
    fillColor: (i: number) => style !== "zebra" ? null : i < headRows ? accent : i % 2 ? null : "#eeeeee",
    paddingTop: () => padding,
    paddingBottom: () => padding,
    paddingLeft: () => inset,
    paddingRight: () => inset,
  };
  return {
    table: { headerRows: headRows, dontBreakRows: true, widths: aligns.map((_, c) => c === wide ? "*" : "auto"), body },
    layout,
  };
}

function contentOf(node: Node, theme: Theme): object {
  const { size, gap, scales, accent, justify } = theme,
    margin = [0, 0, 0, gap],
    all = (nodes: readonly Node[]) => nodes.map((each) => contentOf(each, theme));
  switch (node.kind) {
    case "heading":
      return {
        text: node.text,
        bold: true,
        color: accent,
        fontSize: size * scales[node.level - 1],
        margin: [0, gap / 2, 0, gap / 2],
      };
    case "paragraph":
      return {
        text: node.text.split(/\^(\d+)/).map((text, i) => ({ text, sup: i % 2 === 1 })),
        alignment: justify ? "justify" : "left",
        margin,
      };
    case "code":
      return { text: node.text, font: "mono", preserveLeadingSpaces: true, margin };
    case "lines":
      return {
        stack: node.lines.map((text, i) => ({ text, bold: !i && node.boldFirst })),
        alignment: node.align,
        fontSize: size * (node.scale ?? 1),
        margin,
      };
    case "list":
      return { ...listOf(node.items), margin };
    case "pairs": {
      const cells = node.pairs.flatMap((
        [label, value],
      ) => [{ text: label, bold: node.bold }, { text: value, alignment: node.flushRight ? "right" : "left" }]);
      const width = 2 * node.sets,
        body = Array.from({ length: cells.length / width }, (_, row) => cells.slice(row * width, (row + 1) * width));
      return { table: { widths: body[0].map((_, c) => c % 2 ? "*" : "auto"), body }, layout: "noBorders", margin };
    }
    case "side": {
      const total = node.widths.reduce((a, b) => a + b), fillColor = node.card === "shaded" ? "#eeeeee" : undefined;
      const boxed = (stack: object[]) =>
        node.card
          ? [{ table: { widths: ["*"], body: [[{ stack, fillColor, margin: 4 }]] }, layout: fillColor && "noBorders" }]
          : stack;
      return {
        columns: node.parts.map((part, i) => ({ width: `${100 * node.widths[i] / total}%`, stack: boxed(all(part)) })),
        columnGap: 18,
        margin,
      };
    }
    case "columns":
      return { stack: all(node.nodes) };
    case "chart": {
      const canvas = node.values.map((value, i) => ({
        type: "rect",
        x: 50 * i,
        y: 100 - value,
        w: 30,
        h: value,
        color: "#4477aa",
      }));
      return {
        stack: [{ canvas }, {
          columns: node.labels.map((text) => ({ text, width: 50, fontSize: 7 })),
          margin: [0, 3, 0, gap],
        }],
        unbreakable: true,
      };
    }
    case "table":
      return { ...tableOf(node, theme), margin };
  }
}

export const withPdfmake = (documents: readonly { nodes: Node[]; theme: Theme }[]): Promise<Uint8Array[]> =>
  Promise.all(documents.map(async ({ nodes, theme }) => {
    const { face, size, leading, margin, header, watermark } = theme;
    const file = new Printer(FONTS).createPdfKitDocument({
      pageMargins: [margin, margin + 14],
      defaultStyle: { font: face, fontSize: size, lineHeight: leading },
      header: header &&
        { columns: [header[0], { text: header[1], alignment: "right" }], fontSize: 8, margin: [margin, 24] },
      footer: (page: number, count: number) => ({
        text: `Page ${page} of ${count}`,
        fontSize: 8,
        alignment: "center",
        margin: [0, 18],
      }),
      watermark: watermark && { text: watermark, opacity: 0.12 },
      content: nodes.map((node) => contentOf(node, theme)),
    });
    file.end();
    return new Uint8Array(await new Blob(await Array.fromAsync(file)).arrayBuffer());
  }));
