import { PDFiumLibrary } from "@hyzyla/pdfium";
import type { EngineDocument } from "../engine.ts";
import { documentOf } from "./pdfium-document.ts";

const library = await PDFiumLibrary.init();

export async function open(bytes: Uint8Array): Promise<EngineDocument> {
  return documentOf(await library.loadDocument(bytes));
}
