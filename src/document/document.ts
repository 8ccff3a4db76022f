// The public document. Each method is thin, and loads its feature on first use.
import { checkOptions } from "../base/arguments.ts";
import { Context, type PdfWarning } from "../base/context.ts";
import { invalidArgument, PdfError } from "../base/errors.ts";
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
import { CALL, type CallOptions, type JobOptions, type OpenOptions } from "./core/options.ts";
import { pageOf } from "./core/page-core.ts";
import { EXPORT, JOB, OPEN } from "./option-names.ts";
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
  context.expectOptions(OPEN, options);
  try {
    const file = new PdfFile(await resolveSource(source, context, options.signal), passwords, context);
    const core = await context.run(() => {
      file.open();
      return new DocumentCore(file, options.fonts);
    });
    return construct(PdfDocument, core);
  } catch (error) {
    context.close();
    // No document will tell of a misspelt `password` or `limits`, which may be the very cause.
    const slip = context.warnings.find(({ code }) => code === "unknown-option");
    if (!slip || !(error instanceof PdfError)) throw error;
    throw new PdfError(error.code, `${error.message}. ${slip.message}`, { cause: error.cause, limit: error.limit });
  }
}

/** An open PDF, from `openPdf`. Calls may overlap. Close it, or declare it with `using`, to free its caches. */
export class PdfDocument {
  /** The number of pages. */
  readonly pageCount: number;
  /** The PDF version, such as `"1.7"`. */
  readonly version: string;
  /** The damage survived so far, and the options ignored. It grows as pages are read. */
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
    return construct(PdfPage, await this.#call(() => pageOf(this.#core, number), options));
  }

  /** Every page, in order. One that is missing from the file is left out, with a warning. */
  pages(options?: CallOptions): Promise<PdfPage[]> {
    return this.#use(inspect.eachPage, JOB, options, ({ eachPage }) => {
      this.#core.context.check("memoryBytes", this.pageCount * PAGE_BYTES, "The list of pages");
      return eachPage(this.#core, (page) => construct(PdfPage, page), options);
    });
  }

  /** The pages of `pages`, each read when its turn comes: `for await (const page of doc)`. */
  async *[Symbol.asyncIterator](): AsyncGenerator<PdfPage, void> {
    const core = this.#core;
    for (let number = 1; number <= this.pageCount; number++) {
      const read = () => core.context.attempt("damaged-object", "A page is skipped", () => pageOf(core, number));
      const page = await this.#call(() => core.context.onPage(number, read));
      if (page) yield construct(PdfPage, page);
    }
  }

  /** The document's headings, paragraphs, lists, tables and figures in reading order. Pages are read as they are needed. */
  content(options: ExportOptions = {}): AsyncGenerator<ContentBlock, void> {
    const core = this.#core;
    async function* blocks() {
      yield* (await core.run(texts, options)).blocksOf(core, options);
    }
    return core.context.steps(EXPORT, options, blocks());
  }

  /** The text of the pages, with a form feed between them. */
  text(options: ExportOptions = {}): Promise<string> {
    return this.#use(texts, EXPORT, options, (feature) => feature.wholeText(this.#core, "text", options));
  }

  /** The content as Markdown. */
  markdown(options: ExportOptions = {}): Promise<string> {
    return this.#use(texts, EXPORT, options, (feature) => feature.wholeText(this.#core, "markdown", options));
  }

  /** The content in pieces of at most `maxLength` characters, each with its headings and places, for search or a language model. */
  chunks(options: ExportOptions = {}): Promise<Chunk[]> {
    return this.#use(texts, EXPORT, options, (feature) => feature.chunksOf(this.#core, options));
  }

  /** The information dictionary, XMP, permissions and other facts about the whole file. */
  metadata(options?: CallOptions): Promise<Metadata> {
    return this.#call(() => inspect.metadata().readMetadata(this.#core), options);
  }

  /** What a viewer calls each page, such as `"iv"`. A page without a label gets its number. */
  pageLabels(options?: CallOptions): Promise<string[]> {
    return this.#call(() => inspect.labels().readPageLabels(this.#core), options);
  }

  /** The bookmarks, as a tree. */
  outline(options?: CallOptions): Promise<OutlineItem[]> {
    return this.#use(inspect.outline, CALL, options, (feature) => feature.readOutline(this.#core, options));
  }

  /** The named destinations that lead to a page. */
  destinations(options?: CallOptions): Promise<Destination[]> {
    return this.#call(() => inspect.destinations().readDestinations(this.#core), options);
  }

  /** The embedded files: the document's, then those attached to pages. */
  attachments(options?: JobOptions): Promise<Attachment[]> {
    return this.#use(inspect.attachments, JOB, options, (feature) => feature.readAttachments(this.#core, options));
  }

  /** The form's fields, with their values. */
  fields(options?: JobOptions): Promise<Field[]> {
    return this.#use(inspect.fields, JOB, options, (feature) => feature.readFields(this.#core, options));
  }

  /** The layers, in the order in which a viewer lists them. */
  layers(options?: CallOptions): Promise<Layer[]> {
    return this.#call(() => inspect.layers().readLayers(this.#core), options);
  }

  /** The root elements of the structure tree, joined to their text; none if the file is not tagged. */
  structure(options?: JobOptions): Promise<StructureElement[]> {
    return this.#use(inspect.structure, JOB, options, (feature) => feature.readStructure(this.#core, options));
  }

  /** The fonts that the pages name. */
  fonts(options?: JobOptions): Promise<DocumentFont[]> {
    return this.#use(inspect.fonts, JOB, options, (feature) => feature.readFonts(this.#core, options));
  }

  /** An indirect object, by its number or a reference to it; null if there is none. */
  object(reference: number | RawReference, options?: CallOptions): Promise<RawObject> {
    return this.#call(() => inspect.objects().readObject(this.#core, reference), options);
  }

  /** The trailer dictionary. */
  trailer(options?: CallOptions): Promise<RawDictionary> {
    return this.#call(() => inspect.objects().rawDictionary(this.#core.file.trailer), options);
  }

  /** The catalog, the root of the document's objects. */
  catalog(options?: CallOptions): Promise<RawDictionary> {
    return this.#call(() => inspect.objects().rawDictionary(this.#core.file.catalog), options);
  }

  /**
   * Frees what the document has cached. Later calls fail with `invalid-argument`. A call or stream that has been started
   * goes on to its end; a `signal` stops it.
   */
  close(): void {
    this.#core.context.close();
  }

  /** Closes the document at the end of a `using` block. */
  [Symbol.dispose](): void {
    this.close();
  }

  #call<T>(work: () => T, options?: CallOptions): Promise<T> {
    return this.#core.context.call(CALL, options, () => this.#core.run(work, options));
  }

  /** Loads a feature whose work takes several steps. */
  #use<Feature, T>(
    feature: () => Feature,
    known: object,
    options: CallOptions | undefined,
    work: (feature: Feature) => Promise<T>,
  ): Promise<T> {
    return this.#core.context.call(known, options, async () => await work(await this.#core.run(feature, options)));
  }
}
