// pdf.js draws on a native Skia canvas here, which an edge runtime does not have.
import { fileURLToPath } from "node:url";
import { getDocument } from "pdfjs-dist/legacy/build/pdf.mjs";
import { type EngineDocument, JPEG_QUALITY, type Size } from "../engine.ts";

const folder = (name: string) => fileURLToPath(new URL(`../../node_modules/pdfjs-dist/${name}/`, import.meta.url));

export async function open(data: Uint8Array): Promise<EngineDocument> {
  const task = getDocument({
    data,
    verbosity: 0,
    cMapUrl: folder("cmaps"),
    standardFontDataUrl: folder("standard_fonts"),
    wasmUrl: folder("wasm"),
    iccUrl: folder("iccs"),
  });
  const doc = await task.promise;

  async function draw(size: Size, x = 0, y = 0, { width, height } = size) {
    const page = await doc.getPage(1), viewport = page.getViewport({ scale: 1 });
    const { canvas, context } = doc.canvasFactory.create(width, height);
    const transform = [size.width / viewport.width, 0, 0, size.height / viewport.height, -x, -y];
    await page.render({ canvas, canvasContext: context, viewport, transform }).promise;
    return { canvas, pixels: () => context.getImageData(0, 0, width, height).data };
  }

  return {
    pageCount: doc.numPages,
    render: async (size) => ({ ...size, data: (await draw(size)).pixels() }),
    encode: async (size, format) => (await draw(size)).canvas.toBuffer(`image/${format}`, JPEG_QUALITY),
    tile: async (size, x, y, side) => (await draw(size, x, y, { width: side, height: side })).pixels(),
    async text(number) {
      const { items } = await (await doc.getPage(number)).getTextContent();
      return items.map((item) => item.str + (item.hasEOL ? "\n" : "")).join("");
    },
    close: () => task.destroy(),
  };
}
