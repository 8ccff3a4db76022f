// An export as pieces of text, each made when it is asked for.
import { checkOptions, describe } from "../base/arguments.ts";
import { startJob } from "../base/context.ts";
import { invalidArgument } from "../base/errors.ts";
import { lazy } from "../base/lazy.ts";
import type { DocumentCore } from "../document/core/document-core.ts";
import { pageOf } from "../document/core/page-core.ts";
import type { Chunk, ContentBlock } from "../reading/content/types.ts";
import { EXPORT_FORMATS, type ExportFormat, type ExportOptions } from "./formats.ts";
import { selectPages } from "./page-selection.ts";
import type { ContentWriter, Exporting, Writer } from "./writer.ts";

const content = lazy(() => import("../reading/content/document-content.ts"));
const chunks = lazy(() => import("./chunks.ts"));

const WRITERS: Record<ExportFormat, () => { writer(exporting: Exporting): Writer | ContentWriter }> = {
  text: lazy(() => import("./text.ts")),
  markdown: lazy(() => import("./markdown.ts")),
  html: lazy(() => import("./html.ts")),
  chunks,
  json: lazy(() => import("./json.ts")),
  xml: lazy(() => import("./xml.ts")),
  hocr: lazy(() => import("./hocr.ts")),
  alto: lazy(() => import("./alto.ts")),
  page: lazy(() => import("./page-xml.ts")),
  csv: lazy(() => import("./csv.ts")),
  svg: lazy(() => import("./svg/document.ts")),
};

/** Checks the arguments at once. */
export function exportTexts(
  doc: DocumentCore,
  format: ExportFormat,
  options: ExportOptions,
): AsyncGenerator<string, void> {
  checkOptions(options);
  const { dpi = 72 } = options;
  if (typeof format !== "string" || !Object.hasOwn(EXPORT_FORMATS, format)) {
    throw invalidArgument(
      `The format must be one of ${Object.keys(EXPORT_FORMATS).join(", ")}, not ${describe(format)}`,
    );
  }
  if (!(typeof dpi === "number" && dpi > 0 && dpi < Infinity)) {
    throw invalidArgument(`\`dpi\` must be a positive number, not ${dpi}`);
  }
  return write(format, exportingOf(doc, options));
}

const exportingOf = (doc: DocumentCore, options: ExportOptions): Exporting => ({
  doc,
  numbers: selectPages(options.pages, doc.tree.count),
  options,
});

async function* write(format: ExportFormat, exporting: Exporting): AsyncGenerator<string, void> {
  const writer = await exporting.doc.run(() => WRITERS[format]().writer(exporting), exporting.options);
  // The head waits for the first page, so that a bad option fails before any byte has gone out.
  let head = writer.head ?? "";
  for await (const text of "page" in writer ? writePages(writer, exporting) : writeBlocks(writer, exporting)) {
    if (head || text) yield head + text;
    head = "";
  }
}

async function* writePages(writer: Writer, { doc, numbers, options }: Exporting): AsyncGenerator<string, void> {
  const { context } = doc;
  let started = false, job = startJob(options);
  for (const [index, number] of numbers.entries()) {
    job = context.turnPage(job, number);
    const step = () =>
      context.attempt("damaged-object", "The page is left out", () => writer.page(pageOf(doc, number), index));
    const own = await context.run(step, job) ?? "", text = own && started ? (writer.between ?? "") + own : own;
    started ||= !!own;
    options.onProgress?.({ done: index + 1, total: numbers.length });
    yield text;
    await context.breathe(job);
  }
  yield writer.tail ?? "";
}

async function* writeBlocks(writer: ContentWriter, exporting: Exporting): AsyncGenerator<string, void> {
  for await (const blocks of stepsOf(exporting)) yield blocks.map((block) => writer.block(block)).join("");
  yield writer.end();
}

async function* stepsOf({ doc, numbers, options }: Exporting): AsyncGenerator<ContentBlock[], void> {
  for await (const { blocks, done } of (await doc.run(content, options)).readContent(doc, numbers, options)) {
    options.onProgress?.({ done, total: numbers.length });
    yield blocks;
  }
}

export async function* blocksOf(doc: DocumentCore, options: ExportOptions): AsyncGenerator<ContentBlock, void> {
  for await (const blocks of stepsOf(exportingOf(doc, options))) yield* blocks;
}

export async function wholeText(doc: DocumentCore, format: ExportFormat, options: ExportOptions): Promise<string> {
  let whole = "";
  for await (const text of exportTexts(doc, format, options)) {
    doc.context.check("memoryBytes", 2 * (whole += text).length, "The document's text");
  }
  return whole;
}

export async function chunksOf(doc: DocumentCore, options: ExportOptions): Promise<Chunk[]> {
  const chunker = new (await doc.run(chunks, options)).Chunker(options), all: Chunk[] = [];
  let length = 0;
  for await (const block of blocksOf(doc, options)) {
    doc.context.check("memoryBytes", 3 * (length += block.text.length), "The document's chunks");
    for (const chunk of chunker.add(block)) all.push(chunk);
  }
  return [...all, ...chunker.end()];
}
