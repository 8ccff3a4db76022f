// The public document, and the three ways to start one.
import { checkOptions } from "../base/arguments.ts";
import { concatBytes } from "../base/bytes.ts";
import { Context, type PdfWarning } from "../base/context.ts";
import { invalidArgument, mapTogether } from "../base/errors.ts";
import { streamOf } from "../base/streams.ts";
import type { DocumentCore } from "../document/core/document-core.ts";
import { documentCoreOf, documentCores } from "../document/core/handles.ts";
import type { CallOptions, OpenOptions } from "../document/core/options.ts";
import { pageOf } from "../document/core/page-core.ts";
import { openPdf, type PdfDocument } from "../document/document.ts";
import { selectPages } from "../export/page-selection.ts";
import { paperSizes } from "../inspect/paper-sizes.ts";
import type { PdfSource } from "../syntax/source.ts";
import { finite, list, refuse, string, whole } from "./arguments.ts";
import { checkedMetadata } from "./assemble/metadata.ts";
import type { NewBookmark } from "./assemble/outline.ts";
import { planFile } from "./assemble/plan.ts";
import { FileWriter } from "./file/file-writer.ts";
import { aimOf, Page } from "./page.ts";
import { blankSheet, copySheet, readSheet, type Sheet } from "./sheet.ts";
import type * as Public from "./types.ts";

/** The sides that a page may have, in points (ISO 32000-1, annex C). */
const SHORTEST_SIDE = 3, LONGEST_SIDE = 14_400;
const LETTER = [612, 792] as const;
const PAGES_AT_ONCE = 64;
const DEEPEST_OUTLINE = 100;

class Draft implements Public.PdfDraft {
  readonly #base: DocumentCore | undefined;
  /** What `close` closes. */
  readonly #owned: PdfDocument | undefined;
  readonly #sources = new Set<DocumentCore>();
  readonly #sheets: Sheet[];
  readonly #pages = new Map<Sheet, Page>();
  readonly #dropped = new WeakSet<Sheet>();
  #metadata: Public.MetadataChanges = {};
  #outline: readonly NewBookmark[] | undefined;
  #finished: string | undefined;

  constructor(base?: DocumentCore, sheets: Sheet[] = [], owned?: PdfDocument) {
    this.#base = base;
    this.#sheets = sheets;
    this.#owned = owned;
    if (base) this.#sources.add(base);
  }

  get pageCount(): number {
    return this.#sheets.length;
  }

  get warnings(): readonly PdfWarning[] {
    return [...this.#sources].flatMap((doc) => doc.context.warnings);
  }

  page(number: number): Public.DraftPage {
    return this.#pageOf(this.#sheets[this.#indexOf(number)]);
  }

  addPage(options: Public.PageOptions = {}): Public.DraftPage {
    checkOptions(options);
    const sides = sidesOf(options.size ?? "A4");
    const [width, height] = options.landscape ? sides.sort((a, b) => b - a) : sides;
    return this.#insert([blankSheet(width, height)], options)[0];
  }

  async addPages(
    doc: PdfDocument,
    options: Parameters<Public.PdfDraft["addPages"]>[1] = {},
  ): Promise<Public.DraftPage[]> {
    checkOptions(options);
    const core = documentCoreOf(doc);
    this.#sources.add(core);
    return this.#insert(await readSheets(core, selectPages(options.pages, doc.pageCount), options), options);
  }

  copyPage(number: number, options: Public.InsertOptions = {}): Public.DraftPage {
    checkOptions(options);
    return this.#insert([copySheet(this.#sheets[this.#indexOf(number)])], options)[0];
  }

  movePage(from: number, to: number): void {
    this.#open();
    const place = this.#indexOf(to);
    this.#sheets.splice(place, 0, ...this.#sheets.splice(this.#indexOf(from), 1));
  }

  removePage(number: number): void {
    this.#open();
    this.#dropped.add(this.#sheets.splice(this.#indexOf(number), 1)[0]);
  }

  setMetadata(changes: Public.MetadataChanges): void {
    this.#open();
    this.#metadata = { ...this.#metadata, ...checkedMetadata(changes) };
  }

  setOutline(bookmarks: readonly Public.Bookmark[]): void {
    this.#open();
    this.#outline = checkedBookmarks(bookmarks, 0);
  }

  async save(options?: Public.SaveOptions): Promise<Uint8Array<ArrayBuffer>> {
    const chunks: Uint8Array[] = [];
    for await (const chunk of this.#start(options)) chunks.push(chunk);
    return concatBytes(chunks);
  }

  stream(options?: Public.SaveOptions): ReadableStream<Uint8Array> {
    return streamOf(this.#start(options));
  }

  close(): void {
    this.#finished = "The document is closed";
    this.#owned?.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #start(options: Public.SaveOptions = {}): AsyncGenerator<Uint8Array, void> {
    const contents = { base: this.#base, sheets: this.#sheets, metadata: this.#metadata, outline: this.#outline };
    this.#finished ??= "The document and its pages are finished: it has been saved";
    return (async function* () {
      const context = new Context();
      try {
        yield* new FileWriter(await planFile(contents, options, context), context, options.signal).chunks();
      } finally {
        context.close();
      }
    })();
  }

  #open(): void {
    if (this.#finished) throw invalidArgument(this.#finished);
  }

  #indexOf(number: number): number {
    return selectPages([finite("number", number)], this.pageCount)[0] - 1;
  }

  #insert(sheets: readonly Sheet[], { at = this.pageCount + 1 }: Public.InsertOptions): Page[] {
    this.#open();
    const after = this.#sheets.splice(whole("at", at, 1, this.pageCount + 1) - 1);
    for (const sheet of [...sheets, ...after]) this.#sheets.push(sheet);
    return sheets.map((sheet) => this.#pageOf(sheet));
  }

  #pageOf(sheet: Sheet): Page {
    const finished = () => this.#dropped.has(sheet) ? "The page is finished: it has been removed" : this.#finished;
    return this.#pages.get(sheet) ?? this.#pages.set(sheet, new Page(sheet, finished)).get(sheet)!;
  }
}

function sidesOf(size: string | readonly [number, number]): number[] {
  if (Array.isArray(size) && size.length === 2) {
    return size.map((side) => finite("size", side, SHORTEST_SIDE, LONGEST_SIDE));
  }
  const [, ...sides] =
    paperSizes().find(([name]) => typeof size === "string" && name.toLowerCase() === size.toLowerCase()) ??
      refuse("size", 'a name such as "A4" or "Letter", or [width, height]', size);
  return sides.map((side) => Math.round(side * 100) / 100);
}

function checkedBookmarks(bookmarks: readonly Public.Bookmark[], depth: number): NewBookmark[] {
  if (depth > DEEPEST_OUTLINE) throw invalidArgument(`The outline is more than ${DEEPEST_OUTLINE} levels deep`);
  return list("bookmarks", bookmarks).map((bookmark) => ({
    title: string("title", bookmark?.title),
    aim: bookmark.target && aimOf(bookmark.target),
    open: !!bookmark.open,
    children: checkedBookmarks(bookmark.children ?? [], depth + 1),
  }));
}

/** A page that is missing from a damaged file becomes a blank one, so that the others keep their numbers. */
async function readSheets(doc: DocumentCore, numbers: readonly number[], options: CallOptions): Promise<Sheet[]> {
  const read = (number: number) =>
    doc.context.attempt("damaged-object", "A page is left blank", () => readSheet(pageOf(doc, number))) ??
      blankSheet(...LETTER);
  const sheets: Sheet[] = [];
  for (let i = 0; i < numbers.length; i += PAGES_AT_ONCE) {
    sheets.push(...await doc.run(() => mapTogether(numbers.slice(i, i + PAGES_AT_ONCE), read), options));
  }
  return sheets;
}

const isDocument = (source: PdfSource | PdfDocument): source is PdfDocument => documentCores.has(source);

/**
 * Starts an empty document.
 *
 * @example
 * ```ts
 * import { createPdf } from "@tessera/pdf/write";
 *
 * const pdf = createPdf();
 * pdf.addPage({ size: "A4" }).text("Hello", { x: 72, y: 72, size: 24 });
 * const bytes = await pdf.save();
 * ```
 */
export function createPdf(): Public.PdfDraft {
  return new Draft();
}

/**
 * Opens a PDF for editing. A document that is open already is used as it is, and stays the caller's to close.
 *
 * @example
 * ```ts
 * import { editPdf } from "@tessera/pdf/write";
 *
 * using pdf = await editPdf(await Deno.readFile("sample.pdf"));
 * pdf.page(1).text("Paid", { x: 72, y: 72, size: 40, fill: "#c00", opacity: 0.5 });
 * const bytes = await pdf.save();
 * ```
 */
export async function editPdf(source: PdfSource | PdfDocument, options: OpenOptions = {}): Promise<Public.PdfDraft> {
  checkOptions(options);
  const doc = isDocument(source) ? source : await openPdf(source, options), owned = doc === source ? undefined : doc;
  try {
    const core = documentCoreOf(doc);
    return new Draft(core, await readSheets(core, selectPages(undefined, doc.pageCount), options), owned);
  } catch (error) {
    owned?.close();
    throw error;
  }
}

/**
 * Joins PDFs, with their links, bookmarks, fields, layers and tags. What they share is written once.
 *
 * @example
 * ```ts
 * import { mergePdfs } from "@tessera/pdf/write";
 *
 * const sample = await Deno.readFile("sample.pdf");
 * const bytes = await mergePdfs([sample, sample], { pages: [undefined, "1"] });
 * ```
 */
export async function mergePdfs(
  sources: readonly (PdfSource | PdfDocument)[],
  options: Public.MergeOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  checkOptions(options);
  const { pages = [], metadata = {}, signal, decrypt, pdfa } = options, pdf = new Draft(), opened: PdfDocument[] = [];
  if (list("pages", pages).length > list("sources", sources).length) {
    throw invalidArgument(`\`pages\` holds one selection for each source, not ${pages.length} for ${sources.length}`);
  }
  pdf.setMetadata(metadata);
  try {
    for (const [i, source] of sources.entries()) {
      const doc = isDocument(source) ? source : await openPdf(source, options);
      if (doc !== source) opened.push(doc);
      await pdf.addPages(doc, { pages: pages[i], signal });
    }
    return await pdf.save({ signal, decrypt, pdfa });
  } finally {
    for (const doc of opened) doc.close();
  }
}
