import { concatBytes, NO_BYTES } from "../base/bytes.ts";
import { cacheKeys } from "../base/cache.ts";
import { mapTogether } from "../base/errors.ts";
import { decodeStream } from "../syntax/filters.ts";
import { type Dict, Stream } from "../syntax/objects.ts";

const contentKey = cacheKeys<Stream>();
const joinedKey = cacheKeys<Dict>();
const SEPARATOR = Uint8Array.of(10);

/** The operators of a form, pattern, glyph or part of a page. They are kept, since forms are drawn over and over. */
export function contentOf(stream: Stream): Uint8Array {
  const { context } = stream.dict.file;
  const key = contentKey(stream);
  const known = context.cache.get<Uint8Array>(key);
  if (known) return known;
  const bytes = context.attempt("damaged-stream", "A content stream", () => decodeStream(stream)) ?? NO_BYTES;
  return context.cache.set(key, bytes, bytes.length);
}

/** Drops a page's content streams from the cache, once its scene is made. */
export function forgetContent(page: Dict): void {
  page.file.context.cache.delete(joinedKey(page));
  forgetParts(page);
}

function forgetParts(page: Dict): void {
  for (const stream of page.array("Contents") ?? [page.get("Contents")]) {
    if (stream instanceof Stream) page.file.context.cache.delete(contentKey(stream));
  }
}

/** A page's content streams, joined. An operator's operands may lie in the stream before it. */
export function pageContent(page: Dict): Uint8Array {
  const { context } = page.file;
  const contents = page.get("Contents");
  if (contents instanceof Stream) return contentOf(contents);
  const known = context.cache.get<Uint8Array>(joinedKey(page));
  if (known) return known;
  let length = 0;
  const parts = mapTogether(Array.isArray(contents) ? contents : page.has("Contents") ? [contents] : [], (entry) => {
    const stream = page.resolve(entry);
    if (!(stream instanceof Stream)) context.warn("damaged-content", "A content stream of the page is missing");
    const bytes = stream instanceof Stream ? contentOf(stream) : NO_BYTES;
    context.checkBuffer(length += bytes.length, "The page's content");
    return [bytes, SEPARATOR];
  });
  if (parts.length === 1) return parts[0][0];
  // The whole takes the place of its parts, so that a long page is not held twice.
  const joined = concatBytes(parts.flat());
  forgetParts(page);
  return context.cache.set(joinedKey(page), joined, joined.length);
}
