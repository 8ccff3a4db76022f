// The timed jobs. Each goes from a file's bytes to its result, with nothing kept from the job before.
import type { EngineDocument, Size } from "./engine.ts";

export const THUMBNAIL = 300, PAGE = 1650;
const TILE = 512, TEXT_PAGES = 10;
/** The page's long side at the fifth level of zoom. */
const DEEP_ZOOM = TILE << 4;

export function fit({ width, height }: Size, side: number): Size {
  const scale = side / Math.max(width, height);
  return { width: Math.max(1, Math.round(width * scale)), height: Math.max(1, Math.round(height * scale)) };
}

/** A task gives undefined if the engine cannot do it. */
export const TASKS: Record<string, (doc: EngineDocument, page: Size) => unknown> = {
  thumbnail: (doc, page) => doc.render(fit(page, THUMBNAIL)),
  page: (doc, page) => doc.render(fit(page, PAGE)),
  png: (doc, page) => doc.encode?.(fit(page, PAGE), "png"),
  jpeg: (doc, page) => doc.encode?.(fit(page, PAGE), "jpeg"),
  tile(doc, page) {
    const size = fit(page, DEEP_ZOOM);
    return doc.tile?.(size, size.width / 3 | 0, size.height / 3 | 0, TILE);
  },
  async text(doc) {
    let text = "";
    for (let number = 1; number <= Math.min(doc.pageCount, TEXT_PAGES); number++) text += `${await doc.text(number)}\n`;
    return text;
  },
};
