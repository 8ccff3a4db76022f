// What the page needs of a document, whether the server or this browser renders it.
import type { ContentBlock, Link, OutlineItem, TextBlock } from "../../mod.ts";
import type { ExportFormat } from "../../src/export/mod.ts";
import type { Found } from "../extraction/search.ts";
import type { Size } from "../rendering/tile-grid.ts";

export interface PageContent {
  readonly blocks: readonly TextBlock[];
  readonly links: readonly Link[];
}

export interface Reader {
  readonly pageCount: number;
  /** Where the server keeps the document, if it does. */
  readonly url?: string;
  size(page: number): Promise<Size>;
  thumbnail(page: number): Promise<Blob>;
  tile(page: number, z: number, x: number, y: number): Promise<ImageBitmap>;
  content(page: number): Promise<PageContent>;
  /** Those of a range such as `"1-10"`. */
  blocks(pages: string): Promise<ContentBlock[]>;
  outline(): Promise<OutlineItem[]>;
  exported(format: ExportFormat): Promise<Blob>;
  search(text: string, from: number): Promise<Found>;
  close(): void;
}

export interface Secrets {
  token?: string;
  password?: string;
}

/** A problem from the server, or a `PdfError` from the engine. */
export class Failure extends Error {
  readonly code: string;

  constructor(code: string, message: string) {
    super(message);
    this.code = code;
  }
}
