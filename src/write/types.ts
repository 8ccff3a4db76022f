// The public side of documents and pages.
import type { PdfWarning } from "../base/context.ts";
import type { Rect } from "../base/rect.ts";
import type { CallOptions, OpenOptions } from "../document/core/options.ts";
import type { PdfDocument } from "../document/document.ts";
import type { Annotation } from "../inspect/annotations.ts";
import type { PageElement } from "../inspect/element-types.ts";
import type { Permissions } from "../inspect/metadata.ts";
import type { Area } from "./arguments.ts";
import type { Color, ContentBuilder, ContentItem, FontChoice } from "./content/types.ts";

/** Page numbers, counted from 1, or ranges such as `"1-3,7,10-"`. A page named twice is taken once. */
export type PageSelection = string | number | readonly number[];

/** Where a new page goes. */
export interface InsertOptions {
  /** The number that it gets. The default is after the last page. */
  at?: number;
}

/** How `addPage` makes a page. */
export interface PageOptions extends InsertOptions {
  /** A name such as `"A4"` (the default), `"B5"` or `"Letter"`, or the width and height in points. */
  size?: string | readonly [number, number];
  /** Makes the longer side the width. */
  landscape?: boolean;
}

/** Where a link or bookmark leads: an address, or a page and, if wanted, a position on it. */
export type LinkTarget =
  | { readonly url: string }
  /** A number counts in the saved file, so it may name a page that is yet to be added. */
  | { readonly page: number | DraftPage; readonly x?: number; readonly y?: number };

/** An item of the outline. */
export interface Bookmark {
  /** Its text. */
  readonly title: string;
  /** Where it leads. */
  readonly target?: LinkTarget;
  /** The items under it. */
  readonly children?: readonly Bookmark[];
  /** Whether they show at first. */
  readonly open?: boolean;
}

/** Changes to a document's description. What is left out stays, and null takes an entry away. */
export interface MetadataChanges {
  /** The title. */
  title?: string | null;
  /** Who wrote it. */
  author?: string | null;
  /** What it is about. */
  subject?: string | null;
  /** The keywords, as one text. */
  keywords?: string | null;
  /** The program in which it was written. */
  creator?: string | null;
  /** The program that made the PDF. */
  producer?: string | null;
  /** When it was made. No date is ever taken from the clock. */
  created?: Date | null;
  /** When it was last changed. */
  modified?: Date | null;
  /** The language, such as `"en-GB"`. */
  language?: string | null;
}

/** A part and conformance level of ISO 19005. Level A needs tagged content. */
export type PdfALevel = "1b" | "2b" | "3b" | "1a" | "2a" | "3a";

/** How a document is saved. */
export interface SaveOptions extends CallOptions {
  /** Appends the changes to the original bytes, so that earlier signatures stay valid. Nothing is removed then. */
  incremental?: boolean;
  /** Saves without encryption. Otherwise a file with anything from an encrypted input is encrypted as that was. */
  decrypt?: boolean;
  /** Saves as PDF/A, and refuses content that the level forbids. */
  pdfa?: PdfALevel;
  /** Encrypts the file with AES-256, so that it opens only with this password or the owner's. */
  password?: string;
  /** Opens the file with every permission. Given alone, it makes a file that anyone can open. */
  ownerPassword?: string;
  /** What those who lack the owner's password may do. Whatever is left out is allowed. */
  permissions?: Partial<Permissions>;
}

/** What `attach` says about a file. */
export interface AttachOptions {
  /** Its name, without folders. It replaces an attachment of the same name. */
  name: string;
  /** Such as `"text/xml"`. The default is `"application/octet-stream"`. */
  mediaType?: string;
  /** What it is to the document. The default is `"Unspecified"`. */
  relationship?: "Source" | "Data" | "Alternative" | "Supplement" | "Unspecified";
  /** What viewers say of it. */
  description?: string;
  /** When it was last changed. */
  modified?: Date;
}

/** Text or an option, a list's options, or whether a check box is on. Null clears any field. */
export type FieldValue = string | number | boolean | readonly string[] | null;

/** How fields are drawn. */
export interface FillOptions extends CallOptions {
  /** For a value that the form's own font cannot show. */
  font?: FontChoice;
}

/** What `flatten` turns into page content. */
export interface FlattenOptions extends FillOptions {
  /** Also notes, highlights, stamps and drawings. Links, attachments and media stay as they are. */
  annotations?: boolean;
}

/** What to remove: text, the matches of a pattern, or all that lies in an area of a page. */
export type RedactTarget = string | RegExp | { readonly page: number; readonly bbox: Area };

/** How `redact` matches text, and what it leaves in its place. */
export interface RedactOptions extends CallOptions {
  /** Takes capital and small letters as the same. */
  ignoreCase?: boolean;
  /** Takes letters with and without accents as the same. */
  ignoreAccents?: boolean;
  /** Matches only whole words. */
  wholeWords?: boolean;
  /** Marks each place with a box of this colour. By default it is left blank. */
  fill?: Color;
}

/** What `redact` did, and what it could not do. */
export interface RedactReport {
  /** Each line of a match and each area, with the text that was removed from the page there. */
  readonly places: readonly { readonly page: number; readonly bbox: Rect; readonly text: string }[];
  /** How many things were removed or cut. `strings` are texts off the pages, such as values, titles and tags. */
  readonly removed: Readonly<Record<"glyphs" | "images" | "paths" | "annotations" | "strings", number>>;
  /** What may still hold the text: pictures, files, and text whose letters are not known or are damaged. */
  readonly unsearched: readonly {
    readonly kind: "scan" | "image" | "attachment" | "media" | "text";
    readonly page?: number;
    readonly message: string;
  }[];
}

/** How `mergePdfs` opens, selects and saves. The passwords are tried on every source. */
export interface MergeOptions
  extends OpenOptions, Omit<SaveOptions, "incremental" | "password" | "ownerPassword" | "permissions"> {
  /** For each source, the pages to take. Undefined takes them all. */
  pages?: readonly (PageSelection | undefined)[];
  /** The description of the result. */
  metadata?: MetadataChanges;
}

/** A page being made or edited. Its own drawing methods draw in front of what it has. */
export interface DraftPage extends ContentBuilder {
  /** As displayed, in points. */
  readonly width: number;
  /** As displayed, in points. */
  readonly height: number;
  /** Draws behind what the page has. */
  readonly back: ContentBuilder;
  /** Turns the page and all on it clockwise by a multiple of 90 degrees. Later drawing is upright on the turned page. */
  rotate(degrees: number): this;
  /** Makes `area` a link. The transform and tag in force apply. */
  link(area: Area, target: LinkTarget): this;
  /** The page's elements as they were read. A new page has none. */
  elements(options?: CallOptions): Promise<PageElement[]>;
  /** Writes the page's content anew from `items`, in that order. Positions are those of the page as it was read. */
  setElements(items: readonly ContentItem[]): this;
  /** Removes the annotations that were read and that `which` accepts, or all, with their pop-ups and replies. */
  removeAnnotations(which?: (annotation: Annotation) => boolean, options?: CallOptions): Promise<void>;
}

/** A document being made or edited, from `createPdf` or `editPdf`. Saving finishes it; it can be saved again. */
export interface PdfDraft {
  /** The number of pages now. */
  readonly pageCount: number;
  /** The damage survived in the documents that it draws on, and what will not come out as it was asked for. */
  readonly warnings: readonly PdfWarning[];
  /** The page with this number now, counted from 1. */
  page(number: number): DraftPage;
  /** Adds an empty page. */
  addPage(options?: PageOptions): DraftPage;
  /** Adds pages of `doc` with their links, bookmarks, fields, layers and tags. Keep `doc` open until saving is done. */
  addPages(doc: PdfDocument, options?: InsertOptions & CallOptions & { pages?: PageSelection }): Promise<DraftPage[]>;
  /** Adds a copy of one of this document's pages, as it is now. */
  copyPage(number: number, options?: InsertOptions): DraftPage;
  /** Moves a page so that it has the number `to`. */
  movePage(from: number, to: number): void;
  /** Drops a page, and what only it used. */
  removePage(number: number): void;
  /** Changes the description, in the information dictionary and in XMP. */
  setMetadata(changes: MetadataChanges): void;
  /** Replaces the outline. */
  setOutline(bookmarks: readonly Bookmark[]): void;
  /** Embeds a file. */
  attach(file: Uint8Array | ArrayBuffer, options: AttachOptions): void;
  /** Gives fields their values, by full name, and draws them. If one is refused, none is set. */
  setFields(values: Readonly<Record<string, FieldValue>>, options?: FillOptions): Promise<void>;
  /** Turns the fields into page content that looks the same, and removes the form. */
  flatten(options?: FlattenOptions): Promise<void>;
  /** Removes text or areas from all that the document holds now, so that nothing of them stays in the file. */
  redact(targets: RedactTarget | readonly RedactTarget[], options?: RedactOptions): Promise<RedactReport>;
  /** The file. Unless a password is set, the same calls on the same input give the same bytes. */
  save(options?: SaveOptions): Promise<Uint8Array<ArrayBuffer>>;
  /** The file, written as it is read. */
  stream(options?: SaveOptions): ReadableStream<Uint8Array>;
  /** Closes the file that `editPdf` opened. */
  close(): void;
  /** The same as `close`, for `using`. */
  [Symbol.dispose](): void;
}
