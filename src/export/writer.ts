import type { DocumentCore } from "../document/core/document-core.ts";
import type { PageCore } from "../document/core/page-core.ts";
import type { ContentBlock } from "../reading/content/types.ts";
import type { ExportOptions } from "./formats.ts";

/** One export. */
export interface Exporting {
  readonly doc: DocumentCore;
  readonly numbers: readonly number[];
  readonly options: ExportOptions;
}

/** Writes a format page by page. It runs inside `Context.run`, so it may be started again and keeps no half-made state. */
export interface Writer {
  readonly head?: string;
  /** `index` is the page's place in the selection. */
  page(page: PageCore, index: number): string;
  /** Stands between the texts of two pages, if neither is empty. */
  readonly between?: string;
  readonly tail?: string;
}

/** Writes a format from the document's content. It gets each block once, and may hold some text back until `end`. */
export interface ContentWriter {
  readonly head?: string;
  block(block: ContentBlock): string;
  end(): string;
}
