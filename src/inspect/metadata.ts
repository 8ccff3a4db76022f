// What a document says about itself (ISO 32000-2, 14.3), and what it permits (7.6.4.2).
import { indexOfText } from "../base/bytes.ts";
import { lazy } from "../base/lazy.ts";
import type { DocumentCore } from "../document/core/document-core.ts";
import { textOfValue } from "../interpret/field.ts";
import type { PdfFile } from "../syntax/file.ts";
import { decodeStream } from "../syntax/filters.ts";
import { PdfString } from "../syntax/objects.ts";
import { decodeName } from "../syntax/text-string.ts";
import { parseDate } from "./dates.ts";
import type { Xmp } from "./xmp.ts";

const xmpParser = lazy(() => import("./xmp.ts"));

/** What an encrypted file's author allows. Tessera reports these, and leaves obeying them to its caller. */
export interface Permissions {
  /** Printing at all. */
  readonly print: boolean;
  /** Printing at full quality. */
  readonly printHighQuality: boolean;
  /** Changing the content. */
  readonly modify: boolean;
  /** Copying text and graphics. */
  readonly copy: boolean;
  /** Adding and changing annotations. */
  readonly annotate: boolean;
  /** Filling in forms. */
  readonly fillForms: boolean;
  /** Extraction for assistive technology. */
  readonly accessibility: boolean;
  /** Inserting, turning and removing pages. */
  readonly assemble: boolean;
}

/** A document's description. The first eight members come from the information dictionary, or else from XMP. */
export interface Metadata {
  /** The title. */
  readonly title: string | undefined;
  /** Who wrote it. */
  readonly author: string | undefined;
  /** What it is about. */
  readonly subject: string | undefined;
  /** The keywords, as one text. */
  readonly keywords: string | undefined;
  /** The program in which it was written. */
  readonly creator: string | undefined;
  /** The program that made the PDF. */
  readonly producer: string | undefined;
  /** When it was made. */
  readonly created: Date | undefined;
  /** When it was last changed. */
  readonly modified: Date | undefined;
  /** Every entry of the information dictionary, as text. */
  readonly info: Readonly<Record<string, string>>;
  /** The document's XMP packet. */
  readonly xmp: Xmp | undefined;
  /** The language, such as `"en-GB"`. */
  readonly language: string | undefined;
  /** The permanent and the changing file identifier, in hexadecimal. */
  readonly id: readonly string[];
  /** Whether it claims to be tagged. */
  readonly tagged: boolean;
  /** Whether it is laid out for showing the first page early, and has not been updated since. */
  readonly linearized: boolean;
  /** The kind of interactive form, if it has one. */
  readonly form: "AcroForm" | "XFA" | undefined;
  /** Whether it is a portfolio: a cover sheet for the documents that `attachments()` gives. */
  readonly portfolio: boolean;
  /** How a viewer should arrange the pages, such as `"TwoColumnLeft"`. */
  readonly pageLayout: string | undefined;
  /** What a viewer should show beside them, such as `"UseOutlines"`. */
  readonly pageMode: string | undefined;
  /** For an encrypted file, the security handler's revision and whether the owner's password opened it. */
  readonly encryption: { readonly revision: number; readonly owner: boolean } | undefined;
  /** What the file allows a user who is not its owner; everything, if it is not encrypted. */
  readonly permissions: Permissions;
}

const LINEARIZATION_WINDOW = 1024;

export const toHex = (bytes: Uint8Array): string =>
  Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");

export function readMetadata({ file, context }: DocumentCore): Metadata {
  const { catalog, trailer, decryptor } = file, dict = trailer.dict("Info"), packet = catalog.stream("Metadata");
  const info: Record<string, string> = Object.fromEntries([...dict?.entries.keys() ?? []].flatMap((key) => {
    const value = dict!.get(key), text = typeof value === "boolean" ? String(value) : textOfValue(value);
    // Programs written in C often include their terminator.
    return text === undefined ? [] : [[decodeName(key), text.split("\0", 1)[0]]];
  }));
  const bytes = packet && context.attempt("damaged-stream", "The XMP metadata", () => decodeStream(packet));
  const xmp = bytes?.length ? xmpParser().parseXmp(bytes, context) : undefined;
  const fromXmp = (name: string) =>
    [xmp?.properties[name]].flat().filter((item) => typeof item === "string").join(", ");
  const text = (key: string, name: string) => info[key] || fromXmp(name) || undefined;
  const form = catalog.dict("AcroForm");
  return {
    title: text("Title", "dc:title"),
    author: text("Author", "dc:creator"),
    subject: text("Subject", "dc:description"),
    keywords: text("Keywords", "pdf:Keywords"),
    creator: text("Creator", "xmp:CreatorTool"),
    producer: text("Producer", "pdf:Producer"),
    created: parseDate(info.CreationDate) ?? parseDate(fromXmp("xmp:CreateDate")),
    modified: parseDate(info.ModDate) ?? parseDate(fromXmp("xmp:ModifyDate")),
    info,
    xmp,
    language: catalog.text("Lang"),
    id: trailer.array("ID")?.filter((part) => part instanceof PdfString).map((part) => toHex(part.bytes)) ?? [],
    tagged: catalog.dict("MarkInfo")?.boolean("Marked") ?? false,
    linearized: isLinearized(file),
    form: form?.has("XFA") ? "XFA" : form && "AcroForm",
    portfolio: catalog.has("Collection"),
    pageLayout: catalog.name("PageLayout"),
    pageMode: catalog.name("PageMode"),
    encryption: decryptor && { revision: decryptor.revision, owner: decryptor.owner },
    permissions: permissionsOf(decryptor?.permissions ?? -1, decryptor?.revision ?? 0),
  };
}

function isLinearized({ store, header }: PdfFile): boolean {
  const head = store.bytes(header.offset, header.offset + LINEARIZATION_WINDOW);
  if (indexOfText(head, "/Linearized") < 0) return false;
  return Number(/\/L\s+(\d+)/.exec(new TextDecoder().decode(head))?.[1]) === store.size - header.offset;
}

/** Table 22. Revision 2 has only the first four bits, which then cover the later ones. */
function permissionsOf(flags: number, revision: number): Permissions {
  const bit = (position: number, before: number = position) =>
    (flags >> (revision === 2 ? before : position) - 1 & 1) === 1;
  return {
    print: bit(3),
    printHighQuality: bit(3) && bit(12, 3),
    modify: bit(4),
    copy: bit(5),
    annotate: bit(6),
    fillForms: bit(6) || bit(9, 6),
    accessibility: bit(10, 5),
    assemble: bit(4) || bit(11, 4),
  };
}
