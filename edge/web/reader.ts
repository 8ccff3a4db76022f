// What the page needs of a document, whether the server or this browser renders it.
import type { Table, TextBlock } from "../../mod.ts";
import type { Found } from "../extraction/search.ts";
import type { Size } from "../rendering/tile-grid.ts";

export interface PageContent {
  readonly blocks: readonly TextBlock[];
  readonly tables: readonly Table[];
}

export interface Reader {
  readonly pageCount: number;
  /** Where the server keeps the document, if it does. */
  readonly url?: string;
  size(page: number): Promise<Size>;
  thumbnail(page: number): Promise<Blob>;
  tile(page: number, z: number, x: number, y: number): Promise<ImageBitmap>;
  content(page: number): Promise<PageContent>;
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
