// The public document, and the three ways to start one.
import { checkOptions } from "../base/arguments.ts";
import type { PdfWarning } from "../base/context.ts";
import { invalidArgument } from "../base/errors.ts";
import { collect, streamOf } from "../base/streams.ts";
import { logUnknownOptions, unknownOptions } from "../base/unknown-options.ts";
import { documentCoreOf, documentCores } from "../document/core/handles.ts";
import type { CallOptions, OpenOptions } from "../document/core/options.ts";
import { openPdf, type PdfDocument } from "../document/document.ts";
import { OPEN } from "../document/option-names.ts";
import { selectPages } from "../export/page-selection.ts";
import { paperSizes } from "../inspect/paper-sizes.ts";
import type { PdfSource } from "../syntax/source.ts";
import { finite, list, refuse, string, whole } from "./arguments.ts";
import { specificationOf } from "./assemble/attachments.ts";
import { checkedMetadata } from "./assemble/metadata.ts";
import type { NewBookmark } from "./assemble/outline.ts";
import * as known from "./option-names.ts";
import { aimOf, Page } from "./page.ts";
import { blankSheet, copySheet, type Sheet } from "./sheet.ts";
import type * as Public from "./types.ts";
import { readSheets, Workspace } from "./workspace.ts";

const forms = () => import("./forms/calls.ts"), redaction = () => import("./redact/calls.ts");

/** The sides that a page may have, in points (ISO 32000-1, annex C). */
const SHORTEST_SIDE = 3, LONGEST_SIDE = 14_400;
const DEEPEST_OUTLINE = 100;

class Draft implements Public.PdfDraft {
  readonly #space: Workspace;
  /** What `close` closes. */
  readonly #owned: PdfDocument | undefined;
  readonly #sheets: Sheet[];
  readonly #pages = new Map<Sheet, Page>();
  readonly #dropped = new WeakSet<Sheet>();
  #finished: string | undefined;
  /** The call that is at work on the whole document, during which nothing else may change or save it. */
  #busy: string | undefined;

  constructor(space: Workspace = new Workspace(), owned?: PdfDocument) {
    this.#space = space;
    this.#sheets = space.sheets;
    this.#owned = owned;
  }

  get pageCount(): number {
    return this.#sheets.length;
  }

  get warnings(): readonly PdfWarning[] {
    return this.#space.warnings;
  }

  page(number: number): Public.DraftPage {
    return this.#pageOf(this.#sheets[this.#indexOf(number)]);
  }

  addPage(options: Public.PageOptions = {}): Public.DraftPage {
    this.#check(known.PAGE, options);
    const sides = sidesOf(options.size ?? "A4");
    const [width, height] = options.landscape ? sides.sort((a, b) => b - a) : sides;
    return this.#insert([blankSheet(width, height)], options)[0];
  }

  async addPages(
    doc: PdfDocument,
    options: Parameters<Public.PdfDraft["addPages"]>[1] = {},
  ): Promise<Public.DraftPage[]> {
    this.#check(known.PAGES, options);
    const core = documentCoreOf(doc);
    this.#space.sources.add(core);
    this.#space.flattened.delete(core);
    return this.#insert(await readSheets(core, selectPages(options.pages, doc.pageCount), options), options);
  }

  copyPage(number: number, options: Public.InsertOptions = {}): Public.DraftPage {
    this.#check(known.INSERT, options);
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
    this.#space.metadata = { ...this.#space.metadata, ...checkedMetadata(changes) };
  }

  setOutline(bookmarks: readonly Public.Bookmark[]): void {
    this.#open();
    this.#space.outline = checkedBookmarks(bookmarks, 0);
  }

  attach(file: Uint8Array | ArrayBuffer, options: Public.AttachOptions): void {
    this.#open();
    this.#space.expectOptions(known.ATTACH, options);
    this.#space.attachments.push(specificationOf(file, options));
  }

  setFields(values: Readonly<Record<string, Public.FieldValue>>, options: Public.FillOptions = {}): Promise<void> {
    return this.#alone(
      "setFields",
      known.FILL,
      options,
      async () => (await forms()).setFields(this.#space, values, options),
    );
  }

  flatten(options: Public.FlattenOptions = {}): Promise<void> {
    return this.#alone("flatten", known.FLATTEN, options, async () => (await forms()).flatten(this.#space, options));
  }

  redact(
    targets: Public.RedactTarget | readonly Public.RedactTarget[],
    options: Public.RedactOptions = {},
  ): Promise<Public.RedactReport> {
    return this.#alone(
      "redact",
      known.REDACT,
      options,
      async () => (await redaction()).redact(this.#space, targets, options),
    );
  }

  async save(options?: Public.SaveOptions): Promise<Uint8Array<ArrayBuffer>> {
    return await collect(this.#start(options));
  }

  stream(options?: Public.SaveOptions): ReadableStream<Uint8Array> {
    return streamOf(this.#start(options));
  }

  close(): void {
    this.#finished = "The document is closed";
    this.#owned?.close();
    this.#space.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  #start(options: Public.SaveOptions = {}): AsyncGenerator<Uint8Array, void> {
    if (this.#busy) throw invalidArgument(this.#busy);
    this.#finished ??= "The document and its pages are finished: it has been saved";
    this.#space.expectOptions(known.SAVE, options);
    return this.#space.save(options);
  }

  #check(names: object, options: unknown): void {
    checkOptions(options);
    this.#space.expectOptions(names, options);
  }

  async #alone<T>(call: string, names: object, options: CallOptions, work: () => Promise<T>): Promise<T> {
    this.#check(names, options);
    this.#open();
    this.#busy = `The document is busy: await \`${call}\` first`;
    try {
      return await work();
    } finally {
      this.#busy = undefined;
    }
  }

  #open(): void {
    const reason = this.#finished ?? this.#busy;
    if (reason) throw invalidArgument(reason);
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
    const finished = () =>
      this.#dropped.has(sheet) ? "The page is finished: it has been removed" : this.#finished ?? this.#busy;
    return this.#pages.get(sheet) ??
      this.#pages.set(sheet, new Page(sheet, finished, this.#space.expectOptions)).get(sheet)!;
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
    const sheets = await readSheets(core, selectPages(undefined, doc.pageCount), options);
    const space = new Workspace(core, sheets, options.onWarning);
    if (!owned) space.expectOptions(OPEN, options);
    return new Draft(space, owned);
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
  if ("ownerPassword" in options || "permissions" in options) {
    throw invalidArgument("mergePdfs sets no passwords: use createPdf with addPages, and give them to `save`");
  }
  const { password, limits, fonts, onWarning } = options;
  // The caller gets no draft whose warnings could hold these.
  if (!onWarning) logUnknownOptions(known.MERGE, options);
  else for (const message of unknownOptions(known.MERGE, options)) onWarning({ code: "unknown-option", message });
  pdf.setMetadata(metadata);
  try {
    for (const [i, source] of sources.entries()) {
      const doc = isDocument(source) ? source : await openPdf(source, { password, limits, fonts, signal, onWarning });
      if (doc !== source) opened.push(doc);
      await pdf.addPages(doc, { pages: pages[i], signal });
    }
    return await pdf.save({ signal, decrypt, pdfa });
  } finally {
    for (const doc of opened) doc.close();
  }
}
