// Destinations by name (ISO 32000-2, 12.3.2.4).
import { toLatin1 } from "../../base/bytes.ts";
import { PdfString, type PdfValue } from "../../syntax/objects.ts";
import { decodeName } from "../../syntax/text-string.ts";
import { treeEntries } from "../../syntax/trees.ts";
import type { DocumentCore } from "./document-core.ts";

const ENTRY_BYTES = 150;

/** By the name's bytes: the name as text, and the value as written. */
export function namedDestinations({ file: { catalog }, context }: DocumentCore): Map<string, [string, PdfValue]> {
  let named = context.cache.get<Map<string, [string, PdfValue]>>(namedDestinations);
  if (named) return named;
  named = new Map();
  for (const [name, value] of catalog.dict("Dests")?.entries ?? []) named.set(name, [decodeName(name), value]);
  for (const [key, value] of treeEntries(catalog.dict("Names")?.dict("Dests"), "Names")) {
    if (key instanceof PdfString) named.set(toLatin1(key.bytes), [key.text, value]);
  }
  return context.cache.set(namedDestinations, named, named.size * ENTRY_BYTES);
}
