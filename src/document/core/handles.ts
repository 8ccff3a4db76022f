// The way from a public object to its insides, for the other entry points. Nothing of it shows in the public types.
import { invalidArgument } from "../../base/errors.ts";
import type { DocumentCore } from "./document-core.ts";

export const documentCores: WeakMap<object, DocumentCore> = new WeakMap();
export function documentCoreOf(doc: object): DocumentCore {
  const core = documentCores.get(doc);
  if (!core) throw invalidArgument("Expected a document from openPdf");
  return core;
}

/** Makes an instance of a public class whose constructor is private because callers have no use for it. */
export function construct<Public extends object, Core>(type: { prototype: Public }, core: Core): Public {
  return new (type as unknown as new (core: Core) => Public)(core);
}
