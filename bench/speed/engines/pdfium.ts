// This build of PDFium has no image encoder, and its wrapper renders only whole pages.
import { PDFiumLibrary } from "@hyzyla/pdfium";
import type { EngineDocument } from "../engine.ts";

const library = await PDFiumLibrary.init();

export async function open(bytes: Uint8Array): Promise<EngineDocument> {
  const doc = await library.loadDocument(bytes);
  return {
    pageCount: doc.getPageCount(),
    render: (size) => doc.getPage(0).render({ ...size, scale: 1, render: "bitmap" }),
    text(number) {
      const page = doc.getPage(number - 1), text = page.getText();
      page.close();
      return text;
    },
    close: () => doc.destroy(),
  };
}
