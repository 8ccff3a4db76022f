// A document before it is typeset, and the blocks that reading it must give back.
import type { randomFrom } from "../../test/support/random-text.ts";

export type Random = ReturnType<typeof randomFrom>;
export type Align = "left" | "right" | "center";
export type TableStyle = "grid" | "rules" | "booktabs" | "zebra" | "plain" | "columns";

export interface Cell {
  /** `\n` ends a line on purpose. */
  readonly text: string;
  readonly columnSpan?: number;
  readonly rowSpan?: number;
  readonly bold?: boolean;
}

export interface Item {
  readonly text: string;
  readonly label?: string;
  readonly items?: readonly Item[];
}

export interface TableNode {
  readonly kind: "table";
  /** A place that another cell spans is null. */
  readonly rows: readonly (readonly (Cell | null)[])[];
  readonly headRows: number;
  readonly aligns: readonly Align[];
  /** The column that takes the spare width. */
  readonly wide: number;
  readonly style: TableStyle;
}

/** In a paragraph, `^1` is a raised mark. */
export type Node =
  | { readonly kind: "heading"; readonly level: number; readonly text: string }
  | { readonly kind: "paragraph" | "code"; readonly text: string }
  | {
    readonly kind: "lines";
    readonly lines: readonly string[];
    readonly align?: Align;
    readonly boldFirst?: boolean;
    readonly scale?: number;
  }
  | { readonly kind: "list"; readonly items: readonly Item[] }
  | {
    readonly kind: "pairs";
    readonly pairs: readonly (readonly [string, string])[];
    readonly sets: number;
    readonly bold: boolean;
    readonly flushRight?: boolean;
  }
  | {
    readonly kind: "side";
    readonly parts: readonly (readonly Node[])[];
    readonly widths: readonly number[];
    readonly card?: "shaded" | "framed";
  }
  | { readonly kind: "columns"; readonly nodes: readonly Node[] }
  | { readonly kind: "chart"; readonly values: readonly number[]; readonly labels: readonly string[] }
  | TableNode;

/** Lengths are in points. */
export interface Theme {
  readonly face: "sans" | "serif" | "mono";
  readonly size: number;
  readonly leading: number;
  readonly gap: number;
  readonly margin: number;
  readonly padding: number;
  /** Between a cell's text and its sides. */
  readonly inset: number;
  /** Whether tables are only as wide as their text. */
  readonly snug: boolean;
  readonly centredHeads: boolean;
  /** The size of tables, as a multiple of `size`. */
  readonly tableScale: number;
  readonly accent: string;
  readonly justify: boolean;
  /** The sizes of headings of levels 1 to 3, as multiples of `size`. */
  readonly scales: readonly number[];
  readonly boldHeads: boolean;
  readonly valign: "top" | "middle" | "bottom";
  readonly header: readonly [string, string] | undefined;
  readonly watermark: string | undefined;
}

export type Truth =
  | { readonly kind: "table"; readonly rows: string[][] }
  | {
    readonly kind: "heading" | "paragraph" | "item" | "code" | "loose" | "furniture";
    readonly text: string;
    readonly level?: number;
    readonly depth?: number;
  };

const itemsOf = (items: readonly Item[], depth: number): Truth[] =>
  items.flatMap(({ text, items = [] }) => [{ kind: "item" as const, depth, text }, ...itemsOf(items, depth + 1)]);

/** `loose` text must come out whole, anywhere. */
export function truthOf(nodes: readonly Node[]): Truth[] {
  return nodes.flatMap((node): Truth[] => {
    switch (node.kind) {
      case "lines":
        return node.lines.map((text) => ({ kind: "loose", text }));
      case "list":
        return itemsOf(node.items, 0);
      case "pairs":
        return node.pairs.map((pair) => ({ kind: "loose", text: pair.join(" ") }));
      case "side":
        return node.parts.flatMap(truthOf);
      case "columns":
        return truthOf(node.nodes);
      case "chart":
        return node.labels.map((text) => ({ kind: "furniture", text }));
      case "table":
        return [{
          kind: "table",
          rows: node.rows.map((row) => row.map((cell) => cell?.text.replaceAll("\n", " ") ?? "")),
        }];
      default:
        return [{ ...node, text: node.text.replaceAll("^", " ^") }];
    }
  });
}
