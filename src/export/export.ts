import { checkOptions, describe } from "../base/arguments.ts";
import { startJob } from "../base/context.ts";
import { invalidArgument } from "../base/errors.ts";
import { lazy } from "../base/lazy.ts";
import { streamOf } from "../base/streams.ts";
import { documentCoreOf } from "../document/core/handles.ts";
import { pageOf } from "../document/core/page-core.ts";
import type { PdfDocument } from "../document/document.ts";
import { EXPORT_FORMATS, type ExportFormat, type ExportOptions } from "./formats.ts";
import { selectPages } from "./page-selection.ts";
import type { Exporting, Writer } from "./writer.ts";

const WRITERS: Record<ExportFormat, () => { writer(exporting: Exporting): Writer }> = {
  text: lazy(() => import("./text.ts")),
  markdown: lazy(() => import("./markdown.ts")),
  html: lazy(() => import("./html.ts")),
  json: lazy(() => import("./json.ts")),
  xml: lazy(() => import("./xml.ts")),
  hocr: lazy(() => import("./hocr.ts")),
  alto: lazy(() => import("./alto.ts")),
  page: lazy(() => import("./page-xml.ts")),
  csv: lazy(() => import("./csv.ts")),
  svg: lazy(() => import("./svg/document.ts")),
};

/**
 * Exports a document as UTF-8. A page is read only when the stream is, so a long document is never whole in memory.
 * A wrong `format`, `pages` or `dpi` throws at once; any other failure is the stream's. Keep the document open until
 * the stream ends.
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
  checkOptions(options);
  const core = documentCoreOf(doc), { dpi = 72 } = options;
  if (typeof format !== "string" || !Object.hasOwn(EXPORT_FORMATS, format)) {
    throw invalidArgument(
      `The format must be one of ${Object.keys(EXPORT_FORMATS).join(", ")}, not ${describe(format)}`,
    );
  }
  if (!(typeof dpi === "number" && dpi > 0 && dpi < Infinity)) {
    throw invalidArgument(`\`dpi\` must be a positive number, not ${dpi}`);
  }
  return streamOf(write(format, { doc: core, numbers: selectPages(options.pages, doc.pageCount), options }));
}

async function* write(format: ExportFormat, exporting: Exporting): AsyncGenerator<Uint8Array, void> {
  const { doc, numbers, options } = exporting, { context } = doc, encoder = new TextEncoder();
  const writer = await doc.run(() => WRITERS[format]().writer(exporting), options);
  // The head waits for the first page, so that a bad option fails before any byte has gone out.
  let text = writer.head ?? "", started = false, job = startJob(options);
  for (const [index, number] of numbers.entries()) {
    job = context.turnPage(job, number);
    const step = () =>
      context.attempt("damaged-object", "The page is left out", () => writer.page(pageOf(doc, number), index));
    const own = await context.run(step, job);
    if (own) text += started ? (writer.between ?? "") + own : own;
    started ||= !!own;
    options.onProgress?.({ done: index + 1, total: numbers.length });
    if (text) yield encoder.encode(text);
    text = "";
    await context.breathe(job);
  }
  if (text || writer.tail) yield encoder.encode(text + (writer.tail ?? ""));
}
