// The images that can be asked of a document. Each has a name before the document is opened, to look it up by.
import type { ImageOptions, PdfDocument, PdfPage } from "../../mod.ts";
import { pageOf } from "../http/inputs/input.ts";
import { checkLimit, notFound } from "../http/problem.ts";
import type { ResolvedLimits } from "../options.ts";
import { gridOf, THUMBNAIL_SIZE, tileOptions } from "./tile-grid.ts";

export interface Encoding {
  readonly format: "png" | "jpeg";
  readonly quality?: number;
}

export interface Picture {
  /** JSON that differs whenever the pixels could. */
  readonly name: unknown;
  readonly format: "png" | "jpeg";
  draw(doc: PdfDocument, limits: ResolvedLimits): Promise<AsyncIterable<Uint8Array>>;
}

/** `find` decides what a page out of range is: a wrong argument, or a path that leads nowhere. */
export function pagePicture(number: number, options: ImageOptions & Encoding, find = pageOf): Picture {
  return {
    name: ["page", number, options],
    format: options.format,
    async draw(doc, limits) {
      const page = await find(doc, number);
      checkLimit(limits, "renderPixels", pixelsOf(page, options), "The image");
      return page.toImage(options);
    },
  };
}

export function thumbnailPicture(number: number, query: Encoding & { width?: number; height?: number }): Picture {
  const { format, quality } = query, sized = query.width ?? query.height;
  const [width, height] = sized ? [query.width, query.height] : [THUMBNAIL_SIZE, THUMBNAIL_SIZE];
  return pagePicture(number, { width, height, format, quality });
}

export function tilePicture(number: number, z: number, x: number, y: number, { format, quality }: Encoding): Picture {
  return {
    name: ["tile", number, z, x, y, quality],
    format,
    async draw(doc) {
      const page = await pageOf(doc, number), { columns, rows } = gridOf(page, z);
      if (x >= columns || y >= rows) throw notFound(`Level ${z} of this page has ${columns} by ${rows} tiles`);
      return page.toImage({ ...tileOptions(z, x, y), format, quality });
    },
  };
}

/** An image in the file, by its place in `page.images()`. */
export function embeddedPicture(number: number, index: number): Picture {
  return {
    name: ["embedded", number, index],
    format: "png",
    async draw(doc) {
      const images = await (await pageOf(doc, number)).images();
      if (index >= images.length) throw notFound(`There is no image ${index}: the page has ${images.length}, from 0`);
      return (async function* () {
        yield await images[index].png();
      })();
    },
  };
}

function pixelsOf(page: PdfPage, { width, height, scale, dpi, rotate = 0 }: ImageOptions): number {
  const [across, down] = rotate % 180 ? [page.height, page.width] : [page.width, page.height];
  const fitted = width || height ? Math.min((width ?? Infinity) / across, (height ?? Infinity) / down) : 1;
  const factor = scale ?? (dpi ? dpi / 72 : fitted);
  return Math.round(across * factor) * Math.round(down * factor);
}
