// What a draft holds, and the ways in which it becomes a file.
import { Context, type PdfWarning } from "../base/context.ts";
import { invalidArgument, mapTogether } from "../base/errors.ts";
import { collect } from "../base/streams.ts";
import { unknownOptions } from "../base/unknown-options.ts";
import type { DocumentCore } from "../document/core/document-core.ts";
import { documentCoreOf } from "../document/core/handles.ts";
import type { CallOptions } from "../document/core/options.ts";
import { pageOf } from "../document/core/page-core.ts";
import { openPdf } from "../document/document.ts";
import type { Dict } from "../syntax/objects.ts";
import type { Contents, Rewritten } from "./assemble/catalog.ts";
import type { NewBookmark } from "./assemble/outline.ts";
import { type DraftPlan, planFile } from "./assemble/plan.ts";
import { linesIn } from "./content/drawing.ts";
import { FileWriter, type Plan } from "./file/file-writer.ts";
import type { Entries } from "./file/objects.ts";
import type { ExpectOptions } from "./option-names.ts";
import { blankSheet, readSheet, rebind, type Sheet } from "./sheet.ts";
import { shapingProblem } from "./text/line.ts";
import type { MetadataChanges, SaveOptions } from "./types.ts";

const LETTER = [612, 792] as const;
const PAGES_AT_ONCE = 64;

export class Workspace implements Contents {
  base: DocumentCore | undefined;
  readonly sheets: Sheet[];
  metadata: MetadataChanges = {};
  outline: readonly NewBookmark[] | undefined;
  attachments: Dict[] = [];
  edits: ReadonlyMap<Dict, Entries> = new Map();
  readonly flattened: Set<DocumentCore> = new Set();
  rewritten: Rewritten | undefined;
  /** The documents whose warnings are the draft's. */
  readonly sources: Set<DocumentCore> = new Set();
  readonly #warnings = new Map<string, PdfWarning>();
  readonly #onWarning: ((warning: PdfWarning) => void) | undefined;

  constructor(base?: DocumentCore, sheets: Sheet[] = [], onWarning?: (warning: PdfWarning) => void) {
    this.base = base;
    this.sheets = sheets;
    this.#onWarning = onWarning;
    if (base) this.sources.add(base);
  }

  get warnings(): PdfWarning[] {
    this.#warnOfText();
    return [...[...this.sources].flatMap((doc) => doc.context.warnings), ...this.#warnings.values()];
  }

  warn(warnings: readonly PdfWarning[]): void {
    for (const warning of warnings) {
      const key = `${warning.page} ${warning.message}`;
      if (this.#warnings.has(key)) continue;
      this.#warnings.set(key, warning);
      this.#onWarning?.(warning);
    }
  }

  readonly expectOptions: ExpectOptions = (known, options) =>
    this.warn(unknownOptions(known, options).map((message) => ({ code: "unknown-option", message })));

  /** The file, made from documents that may be closed before it has been read. */
  save(options: SaveOptions): AsyncGenerator<Uint8Array, void> {
    const docs = [...this.sources, ...this.base ? [this.base] : []];
    return docs.reduce((chunks, { context }) => context.keepOpenFor(chunks), this.chunks(options));
  }

  async *chunks(options: SaveOptions, planned?: (plan: DraftPlan) => void): AsyncGenerator<Uint8Array, void> {
    const context = new Context();
    try {
      const plan = await planFile(this, options, context);
      this.#warnOfText();
      this.warn(plan.warnings);
      planned?.(plan);
      yield* new FileWriter(plan, context, options.signal).chunks();
    } finally {
      context.close();
    }
  }

  /**
   * Writes all that the draft holds into one document in memory, which becomes the base. What has to see the draft as
   * it will be saved can then read that. `reason` says why an incremental save is no longer possible.
   */
  async settle(reason: string, { signal }: CallOptions): Promise<DocumentCore> {
    let plan!: DraftPlan;
    const bytes = await collect(this.chunks({ decrypt: true, signal }, (made) => plan = made));
    await this.#adopt(bytes, { reason, protector: plan.protector }, signal);
    for (const { sheet, work } of plan.pages) sheet.untagged ||= work?.untagged;
    return this.base!;
  }

  /** Replaces objects of the base of a draft that has just been settled. */
  async replace(replacements: Plan["replacements"], { signal }: CallOptions): Promise<void> {
    const base = this.base!, { file, version, context } = base;
    const info = await base.run(() => file.trailer.dict("Info"));
    const fixed = { packed: false, identity: file, encryption: undefined, incremental: false, inspect: undefined };
    const writer = new FileWriter({ ...fixed, catalog: file.catalog, info, replacements, version }, context, signal);
    await this.#adopt(await collect(writer.chunks()), this.rewritten!, signal);
  }

  /** Closes the copy in memory, if there is one. */
  close(): void {
    if (this.rewritten) this.base!.context.close();
  }

  async #adopt(bytes: Uint8Array, rewritten: Rewritten, signal: AbortSignal | undefined): Promise<void> {
    const { limits } = (this.base ?? [...this.sources][0])?.context ?? {};
    // Its damage is that of the inputs, which have told of it; but an image may be decoded here for the first time.
    const onWarning = (warning: PdfWarning) => void (warning.code === "damaged-image" && this.warn([warning]));
    const doc = documentCoreOf(await openPdf(bytes, { limits, onWarning }));
    const read = await readSheets(doc, this.sheets.map((_, i) => i + 1), { signal });
    if (read.some(({ source }) => !source)) {
      throw invalidArgument("The document's pages changed while it was being worked on");
    }
    this.close();
    this.sheets.forEach((sheet, i) => rebind(sheet, read[i].source!));
    Object.assign(this, { base: doc, rewritten, metadata: {}, outline: undefined, attachments: [], edits: new Map() });
    this.flattened.clear();
  }

  #warnOfText(): void {
    this.sheets.forEach(({ back, elements = [], front }, i) => {
      const problems = [back, elements, front].flatMap(linesIn).flatMap((line) => shapingProblem(line) ?? []);
      this.warn(problems.map((message) => ({ code: "unsupported", message, page: i + 1 })));
    });
  }
}

/** A page that is missing from a damaged file becomes a blank one, so that the others keep their numbers. */
export async function readSheets(
  doc: DocumentCore,
  numbers: readonly number[],
  options: CallOptions,
): Promise<Sheet[]> {
  const read = (number: number) =>
    doc.context.attempt("damaged-object", "A page is left blank", () => readSheet(pageOf(doc, number))) ??
      blankSheet(...LETTER);
  const sheets: Sheet[] = [];
  for (let i = 0; i < numbers.length; i += PAGES_AT_ONCE) {
    sheets.push(...await doc.run(() => mapTogether(numbers.slice(i, i + PAGES_AT_ONCE), read), options));
  }
  return sheets;
}
