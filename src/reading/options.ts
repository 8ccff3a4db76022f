import type { Rect } from "../base/rect.ts";
import type { CallOptions, LayerChoice } from "../document/core/options.ts";
import type { Segmenter } from "./types.ts";

/** Which letters count as the page's text. */
export interface LetterOptions extends CallOptions {
  /** Keeps only letters whose middle is inside. The default is the page; a larger region finds text beyond its edges. */
  region?: Pick<Rect, "x0" | "y0" | "x1" | "y1">;
  /** Whether the text shown by form fields and other annotations is included. Default true. */
  annotations?: boolean;
  /** Layers to turn on or off. */
  layers?: LayerChoice;
  /** Leaves out text in layers that are off. Default true. */
  removeHiddenLayers?: boolean;
  /** Leaves out text that paints nothing, such as an OCR layer. Default false. */
  removeInvisible?: boolean;
  /** Leaves out text that is clipped away. Default false. */
  removeClipped?: boolean;
  /** Leaves out text under an opaque shape or image that is painted later. Default false. */
  removeCovered?: boolean;
}

/** How letters become words, lines and blocks. */
export interface LayoutOptions extends LetterOptions {
  /** `reading` (the default) follows tags or columns; `content` follows the content stream. */
  order?: "reading" | "content";
  /** How blocks are found for reading order. `auto` (the default) follows tags if there are any, else `columns`. */
  segmenter?: "auto" | "columns" | "xy-cut" | "docstrum" | Segmenter;
  /** Joins words that a hyphen breaks at the end of a line. Default false. */
  dehyphenate?: boolean;
  /** Spells out ligatures such as "ﬁ", and Arabic presentation forms. Default true. */
  expandLigatures?: boolean;
  /** Makes each punctuation mark a word of its own. Default false. */
  breakAtPunctuation?: boolean;
  /** Keeps one copy of text that is printed over itself for bold or a shadow. Default true. */
  removeDuplicates?: boolean;
  /** Leaves out running headers, footers and page numbers. Default false. */
  removeHeadersAndFooters?: boolean;
}

/** How `page.text` reads. */
export interface TextOptions extends Omit<LayoutOptions, "order"> {
  /** `reading` (the default), `content`, or `layout`: a picture of the page in characters of fixed width. */
  order?: "reading" | "content" | "layout";
}

/** How `page.search` compares. */
export interface SearchOptions extends LayoutOptions {
  /** Takes capital and small letters as the same. Default false. */
  ignoreCase?: boolean;
  /** Takes letters with and without accents as the same. Default false. */
  ignoreAccents?: boolean;
  /** Matches only whole words. Default false. */
  wholeWords?: boolean;
}
