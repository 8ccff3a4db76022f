// The public document. Each method is thin, and loads its feature on first use.
import { checkOptions } from "../base/arguments.ts";
import { Context, type PdfWarning } from "../base/context.ts";
import { invalidArgument } from "../base/errors.ts";
import { lazy } from "../base/lazy.ts";
import { keepShapes, renewShapes } from "../base/shapes.ts";
import type { ExportOptions } from "../export/formats.ts";
import { inspect } from "../inspect/features.ts";
import type {
  Attachment,
  Destination,
  DocumentFont,
  Field,
  Layer,
  Metadata,
  OutlineItem,
  RawDictionary,
  RawObject,
  RawReference,
  StructureElement,
} from "../inspect/types.ts";
import type { Chunk, ContentBlock } from "../reading/content/types.ts";
import { PdfFile } from "../syntax/file.ts";
import { type PdfSource, resolveSource } from "../syntax/source.ts";
import { makeBlanks } from "./blanks.ts";
import { DocumentCore, PAGE_BYTES } from "./core/document-core.ts";
import { construct, documentCores } from "./core/handles.ts";
import type { CallOptions, JobOptions, OpenOptions } from "./core/options.ts";
import { pageOf } from "./core/page-core.ts";
import { PdfPage } from "./page.ts";

keepShapes(makeBlanks);

const texts = lazy(() => import("../export/texts.ts"));

/**
 * Opens a PDF. It reads only the cross-reference and the root of the page tree; the rest is read when asked for.
 *
 * @example
 * ```ts
 * import { openPdf } from "@tessera/pdf";
 *
 * using doc = await openPdf(await Deno.readFile("sample.pdf"));
 * const page = await doc.page(1);
 * console.log(doc.pageCount, await page.text());
 * ```
 */
export async function openPdf(source: PdfSource, options: OpenOptions = {}): Promise<PdfDocument> {
  checkOptions(options);
  const passwords = [options.password ?? []].flat();
  if (passwords.some((password) => typeof password !== "string")) {
    throw invalidArgument("`password` must be a string or a list of strings");
  }
  renewShapes();
  const context = new Context(options);
  try {
    const file = new PdfFile(await resolveSource(source, context, options.signal), passwords, context);
    const core = await context.run(() => {
      file.open();
      return new DocumentCore(file, options.fonts);
    });
    return construct(PdfDocument, core);
  } catch (error) {
    context.close();
    throw error;
  }
}

/** An open PDF, from `openPdf`. Calls may overlap. Close it, or declare it with `using`, to free its caches. */
export class PdfDocument {
  /** The number of pages. */
  readonly pageCount: number;
  /** The PDF version, such as `"1.7"`. */
  readonly version: string;
  /** The damage survived so far. It grows as pages are read. */
  readonly warnings: readonly PdfWarning[];
  readonly #core: DocumentCore;

  private constructor(core: DocumentCore) {
    documentCores.set(this, this.#core = core);
    this.pageCount = core.tree.count;
    this.version = core.version;
    this.warnings = core.context.warnings;
  }

  /** The page with this number, counted from 1. */
  async page(number: number, options?: CallOptions): Promise<PdfPage> {
    return construct(PdfPage, await this.#core.run(() => pageOf(this.#core, number), options));
  }

  /** Every page, in order. One that is missing from the file is left out, with a warning. */
  async pages(options?: CallOptions): Promise<PdfPage[]> {
    const { eachPage } = await this.#core.run(inspect.eachPage, options);
    this.#core.context.check("memoryBytes", this.pageCount * PAGE_BYTES, "The list of pages");
    return eachPage(this.#core, (page) => construct(PdfPage, page), options);
  }

  /** The document's headings, paragraphs, lists, tables and figures in reading order. Pages are read as they are needed. */
  async *content(options: ExportOptions = {}): AsyncGenerator<ContentBlock, void> {
    yield* (await this.#core.run(texts, options)).blocksOf(this.#core, options);
  }

  /** The text of the pages, with a form feed between them. */
  async text(options: ExportOptions = {}): Promise<string> {
    return (await this.#core.run(texts, options)).wholeText(this.#core, "text", options);
  }

  /** The content as Markdown. */
  async markdown(options: ExportOptions = {}): Promise<string> {
    return (await this.#core.run(texts, options)).wholeText(this.#core, "markdown", options);
  }

  /** The content in pieces of at most `maxLength` characters, each with its headings and places, for search or a language model. */
  async chunks(options: ExportOptions = {}): Promise<Chunk[]> {
    return (await this.#core.run(texts, options)).chunksOf(this.#core, options);
  }

  /** The information dictionary, XMP, permissions and other facts about the whole file. */
  metadata(options?: CallOptions): Promise<Metadata> {
    return this.#core.run(() => inspect.metadata().readMetadata(this.#core), options);
  }

  /** What a viewer calls each page, such as `"iv"`. A page without a label gets its number. */
  pageLabels(options?: CallOptions): Promise<string[]> {
    return this.#core.run(() => inspect.labels().readPageLabels(this.#core), options);
  }

  /** The bookmarks, as a tree. */
  async outline(options?: CallOptions): Promise<OutlineItem[]> {
    return (await this.#core.run(inspect.outline, options)).readOutline(this.#core, options);
  }

  /** The named destinations that lead to a page. */
  destinations(options?: CallOptions): Promise<Destination[]> {
    return this.#core.run(() => inspect.destinations().readDestinations(this.#core), options);
  }

  /** The embedded files: the document's, then those attached to pages. */
  async attachments(options?: JobOptions): Promise<Attachment[]> {
    return (await this.#core.run(inspect.attachments, options)).readAttachments(this.#core, options);
  }

  /** The form's fields, with their values. */
  async fields(options?: JobOptions): Promise<Field[]> {
    return (await this.#core.run(inspect.fields, options)).readFields(this.#core, options);
  }

  /** The layers, in the order in which a viewer lists them. */
  layers(options?: CallOptions): Promise<Layer[]> {
    return this.#core.run(() => inspect.layers().readLayers(this.#core), options);
  }

  /** The root elements of the structure tree, joined to their text; none if the file is not tagged. */
  async structure(options?: JobOptions): Promise<StructureElement[]> {
    return (await this.#core.run(inspect.structure, options)).readStructure(this.#core, options);
  }

  /** The fonts that the pages name. */
  async fonts(options?: JobOptions): Promise<DocumentFont[]> {
    return (await this.#core.run(inspect.fonts, options)).readFonts(this.#core, options);
  }

  /** An indirect object, by its number or a reference to it; null if there is none. */
  object(reference: number | RawReference, options?: CallOptions): Promise<RawObject> {
    return this.#core.run(() => inspect.objects().readObject(this.#core, reference), options);
  }

  /** The trailer dictionary. */
  trailer(options?: CallOptions): Promise<RawDictionary> {
    return this.#core.run(() => inspect.objects().rawDictionary(this.#core.file.trailer), options);
  }

  /** The catalog, the root of the document's objects. */
  catalog(options?: CallOptions): Promise<RawDictionary> {
    return this.#core.run(() => inspect.objects().rawDictionary(this.#core.file.catalog), options);
  }

  /** Frees what the document has cached. Later calls fail with `invalid-argument`. */
  close(): void {
    this.#core.context.close();
  }

  /** Closes the document at the end of a `using` block. */
  [Symbol.dispose](): void {
    this.close();
  }
}
