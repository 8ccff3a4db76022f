// Loads from a ranged file what putting the document together will read, so that it need not start again and again.
import { mapTogether } from "../../base/errors.ts";
import type { DocumentCore } from "../../document/core/document-core.ts";
import { Dict, type PdfValue, Ref } from "../../syntax/objects.ts";

/** What lies behind these is only copied. */
const NOT_READ = new Set(["Resources", "Contents", "AP", "Thumb", "PieceInfo", "FontDescriptor", "ToUnicode"]);
const OBJECTS_AT_ONCE = 256;

/** The file keeps what was loaded only for as long as the caller holds the result. */
export async function preloadCatalog(doc: DocumentCore, signal: AbortSignal | undefined): Promise<PdfValue[]> {
  const { file } = doc, seen = new Set<number>(), waiting: Ref[] = [], loaded: PdfValue[] = [];
  if (file.store.whole) return loaded;
  const collect = (value: PdfValue): void => {
    if (Array.isArray(value)) value.forEach(collect);
    else if (value instanceof Dict) value.entries.forEach((entry, key) => NOT_READ.has(key) || collect(entry));
    else if (value instanceof Ref && !seen.has(value.number)) {
      seen.add(value.number);
      waiting.push(value);
    }
  };
  collect(file.catalog);
  while (waiting.length) {
    const refs = waiting.splice(-OBJECTS_AT_ONCE);
    loaded.push(await doc.run(() => mapTogether(refs, (ref) => file.fetch(ref)), { signal }));
    collect(loaded.at(-1)!);
  }
  return loaded;
}
