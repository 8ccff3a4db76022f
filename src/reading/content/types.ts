// The document's content, as callers get it. Coordinates are in points on the displayed page, from its top left.
import type { Rect } from "../../base/rect.ts";
import type { BlockRole } from "../types.ts";

/** Where a part of the content stands. */
export interface Place {
  /** The page's number. */
  readonly page: number;
  /** The box around that part. */
  readonly bbox: Rect;
}

/** A stretch of text with one emphasis and link. */
export interface Phrase {
  /** With the spaces around it. A raised or lowered mark has its usual letters here. */
  readonly text: string;
  /** Whether it is bold. */
  readonly bold: boolean;
  /** Whether it is italic. */
  readonly italic: boolean;
  /** Whether it stands out in a typewriter face. */
  readonly code: boolean;
  /** Set if it is raised or lowered. */
  readonly script?: "super" | "sub";
  /** The web or mail address that it links to. */
  readonly url?: string;
}

/** Running text, with its lines and broken words joined. */
export interface ContentText {
  /** The plain text. `\n` parts lines that end on purpose, as those of an address do. */
  readonly text: string;
  /** The same, by emphasis. */
  readonly phrases: readonly Phrase[];
}

/** What all blocks of content have. */
export interface ContentBase {
  /** The plain text. */
  readonly text: string;
  /** One place for each page or column that it is in. */
  readonly places: readonly Place[];
}

/** The title of the document or of a part of it. */
export interface ContentHeading extends ContentBase, ContentText {
  /** Tells it from other blocks. */
  readonly kind: "heading";
  /** 1 to 6, the same for headings of one rank throughout the document. */
  readonly level: number;
}

/** Text that needs no more than its kind to describe it. A `watermark` may also be a stamp. */
export interface ContentParagraph extends ContentBase, ContentText {
  /** Tells it from other blocks. A figure holds its own caption; this one is a table's, or stands alone. */
  readonly kind: "paragraph" | "caption" | "footnote" | "watermark";
}

/** A running header, footer or page number. */
export interface ContentFurniture extends ContentBase, ContentText {
  /** Tells it from other blocks. */
  readonly kind: "furniture";
  /** Which of the three. */
  readonly role: Exclude<BlockRole, "body">;
}

/** An item of a list. Its text is without its label. */
export interface ContentItem extends ContentBase, ContentText {
  /** Tells it from other blocks. */
  readonly kind: "item";
  /** How many items it lies under. */
  readonly depth: number;
  /** The marker as it is written, such as `"•"`, `"2."` or `"(a)"`; empty for a bullet that is drawn. */
  readonly label: string;
  /** Whether the label is a number or letter. */
  readonly ordered: boolean;
}

/** Lines in a typewriter face, with their indentation. */
export interface ContentCode extends ContentBase {
  /** Tells it from other blocks. */
  readonly kind: "code";
}

/** One cell of a table of the content. */
export interface ContentCell extends ContentText {
  /** Its first row, from 0. */
  readonly row: number;
  /** Its first column, from 0, counted from where the table's rows are read. */
  readonly column: number;
  /** How many rows it covers. */
  readonly rowSpan: number;
  /** How many columns it covers. */
  readonly columnSpan: number;
  /** Where it stands. */
  readonly place: Place;
}

/** A table, over however many pages. Its text has a line for each row, and tabs between cells. */
export interface ContentTable extends ContentBase {
  /** Tells it from other blocks. */
  readonly kind: "table";
  /** The number of rows. A head that each page repeats counts once. */
  readonly rowCount: number;
  /** The number of columns. */
  readonly columnCount: number;
  /** How many of the first rows are its head. */
  readonly headRows: number;
  /** Its cells, row by row. They cover the grid. */
  readonly cells: readonly ContentCell[];
}

/** Labels with their values, as in a form, the totals of an invoice or a list of contents. */
export interface ContentFields extends ContentBase {
  /** Tells it from other blocks. */
  readonly kind: "fields";
  /** Either part may be empty. */
  readonly fields: readonly { readonly label: ContentText; readonly value: ContentText }[];
}

/** A picture, drawing or chart. Its first place is its own box, and its text is its labels and then its caption. */
export interface ContentFigure extends ContentBase {
  /** Tells it from other blocks. */
  readonly kind: "figure";
  /** The text inside it, such as a chart's scales, a line at a time. */
  readonly labels: readonly string[];
  /** Its caption, if it has one. */
  readonly caption: ContentText | undefined;
}

/** One block of a document's content. */
export type ContentBlock =
  | ContentHeading
  | ContentParagraph
  | ContentItem
  | ContentCode
  | ContentTable
  | ContentFields
  | ContentFigure
  | ContentFurniture;

/** A part of a document of bounded length, for search or a language model. */
export interface Chunk {
  /** Markdown. */
  readonly text: string;
  /** The titles that it stands under, the outermost first. */
  readonly headings: readonly string[];
  /** Where its blocks stand. */
  readonly places: readonly Place[];
}
