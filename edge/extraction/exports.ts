// Extraction: the library's exports as answers.
import type { PdfDocument } from "../../mod.ts";
import { EXPORT_FORMATS, exportDocument, type ExportOptions } from "../../src/export/mod.ts";
import type { Scope } from "../admission/request-scope.ts";
import type { Input } from "../http/inputs/input.ts";
import { invalid } from "../http/problem.ts";
import type { ExtractQuery } from "../http/schemas.ts";
import { extraction, jsonAnswer, jsonOf } from "../http/streamed-answers.ts";
import { DOCUMENT_PARTS, PAGE_PARTS, type Parts } from "./includes.ts";

export async function extract(input: Input, query: ExtractQuery, scope: Scope): Promise<Response> {
  const { format, include, ...options } = query;
  if (include && format !== "json") throw invalid("`include` needs `format=json`");
  const doc = await input.open(), exported = exportDocument(doc, format, options);
  return include
    ? jsonAnswer(withParts(exported, doc, include, options), scope)
    : extraction(exported, EXPORT_FORMATS[format].mediaType, scope);
}

async function* withParts(
  exported: ReadableStream<Uint8Array>,
  doc: PdfDocument,
  include: readonly string[],
  { order, pages: _pages, dpi: _dpi, maxLength: _maxLength, figureUrl: _figureUrl, ...others }: ExportOptions,
): AsyncGenerator<string, void> {
  const options = { ...others, order: order === "layout" ? undefined : order };
  async function* members<T>(parts: Parts<T>, from: T): AsyncGenerator<string, void> {
    for (const name of Object.keys(parts).filter((name) => include.includes(name))) {
      yield `,"${name}":`;
      yield* jsonOf(await parts[name](from, options));
    }
  }
  yield `{"pageCount":${doc.pageCount}`;
  yield* members(DOCUMENT_PARTS, doc);
  yield `,"pages":[`;
  let separator = "\n";
  // The export has each page on a line of its own.
  for await (const line of linesOf(exported)) {
    const number = /^\{"number":(\d+),/.exec(line)?.[1];
    if (!number) continue;
    yield separator + line.slice(0, line.lastIndexOf("}"));
    yield* members(PAGE_PARTS, await doc.page(Number(number)));
    yield "}";
    separator = ",\n";
  }
  yield "\n]}\n";
}

async function* linesOf(stream: ReadableStream<Uint8Array>): AsyncGenerator<string, void> {
  const decoder = new TextDecoder();
  let rest = "";
  for await (const piece of stream) {
    const lines = (rest + decoder.decode(piece, { stream: true })).split("\n");
    rest = lines.pop()!;
    yield* lines;
  }
  yield rest;
}
