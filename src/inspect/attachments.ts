// Embedded files (ISO 32000-2, 7.11.4 and 14.13).
import { mapTogether } from "../base/errors.ts";
import type { DocumentCore } from "../document/core/document-core.ts";
import { eachPage } from "../document/core/each-page.ts";
import type { CallOptions, JobOptions } from "../document/core/options.ts";
import { annotationsOf } from "../interpret/annotations.ts";
import { textOfValue } from "../interpret/field.ts";
import { Dict, type PdfValue } from "../syntax/objects.ts";
import { treeEntries } from "../syntax/trees.ts";
import { dateIn } from "./dates.ts";
import { dataBeforeCodec, later } from "./objects.ts";

/** A file inside the PDF. */
export interface Attachment {
  /** The last part of `path`, without the characters that file systems refuse. Never empty, `.` or `..`. */
  readonly name: string;
  /** The file's name as written, which may hold directories. */
  readonly path: string;
  /** What the author says of it. */
  readonly description: string | undefined;
  /** The media type that the author claims. */
  readonly mediaType: string | undefined;
  /** The size in bytes that the author claims. */
  readonly size: number | undefined;
  /** When it was made. */
  readonly created: Date | undefined;
  /** When it was last changed. */
  readonly modified: Date | undefined;
  /** How it relates to the document, such as `"Source"` or `"Alternative"`. */
  readonly relationship: string | undefined;
  /** The page that it is attached to; undefined if it belongs to the whole document. */
  readonly page: number | undefined;
  /** The file's content. */
  bytes(options?: CallOptions): Promise<Uint8Array<ArrayBuffer>>;
}

const FILE_KEYS = ["UF", "F", "Unix", "DOS", "Mac"];

/** The path in a file specification. */
export function pathOfFile(specification: PdfValue): string | undefined {
  if (!(specification instanceof Dict)) return textOfValue(specification);
  return FILE_KEYS.map((key) => specification.text(key)).find(Boolean);
}

export function describeAttachment(specification: PdfValue, page?: number, listedAs?: string): Attachment | undefined {
  if (!(specification instanceof Dict)) return undefined;
  const stream = FILE_KEYS.map((key) => specification.dict("EF")?.stream(key)).find(Boolean);
  if (!stream) return undefined;
  const parameters = stream.dict.dict("Params"), path = pathOfFile(specification) ?? listedAs ?? "";
  const name = path.split(/[/\\]/).pop()!.replace(/[\p{Cc}<>:"|?*]/gu, "_");
  return {
    name: /^[.\s]*$/.test(name) ? "attachment" : name,
    path,
    description: specification.text("Desc"),
    mediaType: stream.dict.name("Subtype"),
    size: parameters?.number("Size") ?? stream.dict.number("DL"),
    created: dateIn(parameters, "CreationDate"),
    modified: dateIn(parameters, "ModDate"),
    relationship: specification.name("AFRelationship"),
    page,
    bytes: later(specification, () => dataBeforeCodec(stream)),
  };
}

export async function readAttachments(core: DocumentCore, options?: JobOptions): Promise<Attachment[]> {
  const { catalog } = core.file;
  const describe = (entry: PdfValue, page?: number, key?: PdfValue) => {
    const specification = catalog.resolve(entry);
    return [specification, describeAttachment(specification, page, textOfValue(key))] as const;
  };
  const ofDocument = await core.run(() => [
    ...mapTogether(
      treeEntries(catalog.dict("Names")?.dict("EmbeddedFiles"), "Names"),
      ([key, entry]) => describe(entry, undefined, key),
    ),
    ...mapTogether(catalog.array("AF") ?? [], (entry) => describe(entry)),
  ], options);
  const ofPages = await eachPage(core, ({ dict, number }) => {
    const pinned = annotationsOf(dict).filter((annotation) => annotation.name("Subtype") === "FileAttachment");
    return [...pinned.map((annotation) => annotation.get("FS")), ...dict.array("AF") ?? []]
      .map((entry) => describe(entry, number));
  }, options);
  // One file may be listed in several places.
  const unique = new Map<PdfValue, Attachment>();
  for (const [specification, attachment] of [...ofDocument, ...ofPages.flat()]) {
    if (attachment && !unique.has(specification)) unique.set(specification, attachment);
  }
  return [...unique.values()];
}
