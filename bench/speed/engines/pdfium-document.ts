// This build of PDFium has no image encoder, and its wrapper renders only whole pages.
import type { PDFiumDocument } from "@hyzyla/pdfium";
import type { EngineDocument } from "../engine.ts";

export function documentOf(doc: PDFiumDocument): EngineDocument {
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
