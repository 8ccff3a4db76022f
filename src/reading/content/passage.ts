// A passage is a block of the document while it may still grow: the blocks of one page or more that are one thing.
import type { Block } from "../blocks/block.ts";
import type { WebLink } from "./links.ts";
import type { ContentBlock } from "./types.ts";

/** What the content needs of a page, beside its blocks. */
export interface Sheet {
  readonly number: number;
  readonly height: number;
  readonly rightToLeft: boolean;
  readonly links: readonly WebLink[];
}

export interface Part {
  readonly sheet: Sheet;
  readonly block: Block;
  /** For a table, how many of its first rows only repeat the head. */
  repeatedRows?: number;
}

export interface Passage {
  kind: ContentBlock["kind"];
  readonly parts: Part[];
  /** A heading's level, or an item's depth. */
  rank: number;
  /** A figure's. */
  caption?: Part;
  /** Whether it is a short line at the edge of a page, which may be furniture though nothing proves it. */
  inMargin?: boolean;
}
