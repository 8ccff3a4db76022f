import type { DocumentCore } from "../document/core/document-core.ts";
import type { PageCore } from "../document/core/page-core.ts";
import type { ExportOptions } from "./formats.ts";

/** One export. */
export interface Exporting {
  readonly doc: DocumentCore;
  readonly numbers: readonly number[];
  readonly options: ExportOptions;
}

/** Writes one format. Its functions run inside `Context.run`, so they may be started again and keep no half-made state. */
export interface Writer {
  readonly head?: string;
  /** `index` is the page's place in the selection. */
  page(page: PageCore, index: number): string;
  /** Stands between the texts of two pages, if neither is empty. */
  readonly between?: string;
  readonly tail?: string;
}
