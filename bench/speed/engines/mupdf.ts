import * as mupdf from "mupdf";
import { type EngineDocument, JPEG_QUALITY, type Size } from "../engine.ts";

mupdf.setLog(() => {});

export function open(bytes: Uint8Array): EngineDocument {
  const doc = mupdf.Document.openDocument(bytes, "application/pdf");
  // Its objects live in wasm memory, which nothing collects in time.
  const made: { destroy(): void }[] = [doc];
  const own = <T extends { destroy(): void }>(object: T) => (made.push(object), object);

  function draw({ width, height }: Size, area: mupdf.Rect = [0, 0, width, height]): mupdf.Pixmap {
    const page = own(doc.loadPage(0)), [x0, y0, x1, y1] = page.getBounds();
    const pixmap = own(new mupdf.Pixmap(mupdf.ColorSpace.DeviceRGB, area, false));
    pixmap.clear(255);
    const device = own(new mupdf.DrawDevice(mupdf.Matrix.identity, pixmap));
    page.run(device, mupdf.Matrix.scale(width / (x1 - x0), height / (y1 - y0)));
    device.close();
    return pixmap;
  }

  return {
    pageCount: doc.countPages(),
    render: (size) => ({ ...size, data: draw(size).getPixels().slice() }),
    encode: (size, format) => format === "png" ? draw(size).asPNG() : draw(size).asJPEG(JPEG_QUALITY),
    tile: (size, x, y, side) => draw(size, [x, y, x + side, y + side]).getPixels().slice(),
    text: (number) => own(own(doc.loadPage(number - 1)).toStructuredText("")).asText(),
    close: () => made.reverse().forEach((object) => object.destroy()),
  };
}
