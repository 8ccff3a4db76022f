// What `include=` adds to the JSON export.
import type { PdfDocument, PdfPage } from "../../mod.ts";
import type { ExportOptions } from "../../src/export/mod.ts";

export type Parts<T> = Record<string, (from: T, options: Omit<ExportOptions, "order">) => Promise<unknown>>;

export const DOCUMENT_PARTS: Parts<PdfDocument> = {
  metadata: (doc) => doc.metadata(),
  pageLabels: (doc) => doc.pageLabels(),
  outline: (doc) => doc.outline(),
  destinations: (doc) => doc.destinations(),
  attachments: (doc) => doc.attachments(),
  fields: (doc) => doc.fields(),
  layers: (doc) => doc.layers(),
  structure: (doc) => doc.structure(),
  fonts: (doc) => doc.fonts(),
  signatures: async (doc) => (await import("../../src/signatures/mod.ts")).readSignatures(doc),
};

export const PAGE_PARTS: Parts<PdfPage> = {
  letters: (page, { annotations, removeInvisible, removeClipped, removeCovered }) =>
    page.letters({ annotations, removeInvisible, removeClipped, removeCovered }),
  words: (page, options) => page.words(options),
  elements: (page) => page.elements(),
  operations: (page) => page.operations(),
  images: (page) => page.images(),
  links: (page) => page.links(),
  annotations: (page) => page.annotations(),
  boxes: (page) => Promise.resolve(page.boxes),
  paperSize: (page) => page.paperSize(),
};

export const INCLUDES: string[] = [...Object.keys(DOCUMENT_PARTS), ...Object.keys(PAGE_PARTS)];
