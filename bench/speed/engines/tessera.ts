import { openPdf } from "../../../dist/mod.js";
import { type EngineDocument, JPEG_QUALITY } from "../engine.ts";

export async function open(bytes: Uint8Array): Promise<EngineDocument> {
  const doc = await openPdf(bytes);
  return {
    pageCount: doc.pageCount,
    render: async ({ width }) => (await doc.page(1)).render({ width }),
    encode: async ({ width }, format) =>
      new Response((await doc.page(1)).toImage({ width, format, quality: JPEG_QUALITY })).bytes(),
    tile: async ({ width }, x, y, side) =>
      (await doc.page(1)).render({ width, region: { x, y, width: side, height: side } }),
    text: async (number) => (await doc.page(number)).text(),
    close: () => doc.close(),
  };
}
