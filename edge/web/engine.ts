// The library, imported directly, on a thread of its own so that the page stays responsive.
import { openPdf, type PdfDocument, PdfError } from "../../mod.ts";
import { exportDocument, type ExportFormat } from "../../src/export/mod.ts";
import { searchFrom } from "../extraction/search.ts";
import { THUMBNAIL_SIZE, tileOptions } from "../rendering/tile-grid.ts";

let doc: PdfDocument;

const engine = {
  async open(file: File, password?: string) {
    doc = await openPdf(file, { password });
    return doc.pageCount;
  },
  async size(number: number) {
    const { width, height } = await doc.page(number);
    return { width, height };
  },
  async thumbnail(number: number) {
    const png = await (await doc.page(number)).imageBytes({ width: THUMBNAIL_SIZE, height: THUMBNAIL_SIZE });
    return new Blob([png], { type: "image/png" });
  },
  async tile(number: number, z: number, x: number, y: number) {
    const { data, width, height } = await (await doc.page(number)).render(tileOptions(z, x, y));
    return new ImageData(data, width, height);
  },
  async content(number: number) {
    const page = await doc.page(number);
    return { blocks: await page.blocks(), links: await page.links() };
  },
  blocks: (pages: string) => Array.fromAsync(doc.content({ pages })),
  outline: () => doc.outline(),
  exported: (format: ExportFormat) => readAll(exportDocument(doc, format)),
  search: (text: string, from: number) => searchFrom(doc, from, text, { ignoreCase: true, ignoreAccents: true }),
};

export type Engine = typeof engine;

/** A `Response` would hide the stream's error behind its own. */
async function readAll(stream: ReadableStream<Uint8Array>): Promise<Blob> {
  const reader = stream.getReader(), parts: BlobPart[] = [];
  for (let next; !(next = await reader.read()).done;) parts.push(next.value.slice());
  return new Blob(parts);
}

self.onmessage = async ({ data: { id, method, args } }: MessageEvent) => {
  try {
    postMessage({ id, value: await Reflect.apply(engine[method as keyof Engine], engine, args) });
  } catch (error) {
    postMessage({ id, failure: error instanceof PdfError ? [error.code, error.message] : ["internal", String(error)] });
  }
};
