import { streamOf } from "../base/streams.ts";
import { documentCoreOf } from "../document/core/handles.ts";
import type { PdfDocument } from "../document/document.ts";
import { EXPORT } from "../document/option-names.ts";
import type { ExportFormat, ExportOptions } from "./formats.ts";
import { exportTexts } from "./texts.ts";

/**
 * Exports a document as UTF-8. A page is read only when the stream is, so a long document is never whole in memory.
 * A wrong `format`, `pages` or `dpi` throws at once; any other failure is the stream's. The document may be closed
 * before the stream has been read.
 *
 * @example
 * ```ts
 * import { openPdf } from "@tessera/pdf";
 * import { exportDocument } from "@tessera/pdf/export";
 *
 * using doc = await openPdf(await Deno.readFile("sample.pdf"));
 * console.log(await new Response(exportDocument(doc, "markdown", { pages: "1-" })).text());
 * ```
 */
export function exportDocument(
  doc: PdfDocument,
  format: ExportFormat,
  options: ExportOptions = {},
): ReadableStream<Uint8Array> {
  const core = documentCoreOf(doc);
  return streamOf(core.context.steps(EXPORT, options, encoded(exportTexts(core, format, options))));
}

async function* encoded(texts: AsyncIterable<string>): AsyncGenerator<Uint8Array, void> {
  const encoder = new TextEncoder();
  for await (const text of texts) yield encoder.encode(text);
}
