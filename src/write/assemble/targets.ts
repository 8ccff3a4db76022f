// Where links and bookmarks lead in the output (ISO 32000-2, 12.3.2).
import { toLatin1 } from "../../base/bytes.ts";
import { invalidArgument } from "../../base/errors.ts";
import { namedDestinations } from "../../document/core/named-destinations.ts";
import { Dict, PdfString, type PdfValue } from "../../syntax/objects.ts";
import { treeEntries } from "../../syntax/trees.ts";
import { rounded } from "../file/notation.ts";
import { adopt, assign, byteString, copyDict, type Entries, newDict } from "../file/objects.ts";
import type { Aim } from "../sheet.ts";
import type { Assembly, Source } from "./assembly.ts";
import { nameTree } from "./trees.ts";

/** One of the catalog's name trees, with values as written. */
export function namesIn(catalog: Dict, tree: string): [string, PdfValue][] {
  return treeEntries(catalog.dict("Names")?.dict(tree), "Names")
    .flatMap(([key, value]) => key instanceof PdfString ? [[toLatin1(key.bytes), value]] : []);
}

export function setNames({ catalog }: Assembly, tree: string, entries: ReadonlyMap<string, PdfValue>): void {
  const names = copyDict(catalog.dict("Names"), { [tree]: nameTree(entries) });
  assign(catalog, { Names: names.entries.size ? names : undefined });
}

/** A destination in explicit form, since names can collide; undefined if its page is not in the output. */
function carriedDestination(source: Source, destination: PdfValue): PdfValue[] | undefined {
  const { catalog, doc } = source;
  const name = destination instanceof PdfString ? toLatin1(destination.bytes) : destination;
  const found = catalog.resolve(typeof name === "string" ? namedDestinations(doc).get(name)?.[1] : destination);
  const array = found instanceof Dict ? found.get("D") : found;
  if (!Array.isArray(array)) return undefined;
  const target = catalog.resolve(array[0]);
  const isIndex = typeof target === "number" && target >= 0 && target < doc.tree.count;
  const page = isIndex
    ? doc.context.attempt("damaged-object", "A destination", () => doc.tree.find(target).dict)
    : target;
  const placed = source.pages.get(page as Dict);
  return placed && [placed.dict, ...adopt(array.slice(1), catalog.file) as PdfValue[]];
}

/** The changes to a link or bookmark that leads within its document. If they set nothing, it leads nowhere now. */
export function retargeted(source: Source, owner: Dict): Entries | undefined {
  const action = owner.dict("A"), goesTo = action?.name("S") === "GoTo";
  if (source.intact || !goesTo && (action || !owner.has("Dest"))) return undefined;
  const destination = carriedDestination(source, goesTo ? action.get("D") : owner.get("Dest"));
  return {
    Dest: goesTo ? undefined : destination,
    A: goesTo && destination ? copyDict(action, { D: destination, SD: undefined }) : undefined,
  };
}

export function mergeDestinations(assembly: Assembly): void {
  const { catalog, sources: [first] } = assembly;
  if (first?.isBase && !first.intact) {
    const opening = first.catalog.get("OpenAction");
    const destination = opening instanceof Dict ? opening.name("S") === "GoTo" && opening.get("D") : opening;
    if (destination) assign(catalog, { OpenAction: carriedDestination(first, destination) });
    assign(catalog, { Dests: undefined });
  }
  const sources = assembly.toMerge((catalog) => catalog.has("Dests") || catalog.dict("Names")?.has("Dests"));
  if (!sources) return;
  const merged = new Map<string, PdfValue>();
  for (const source of sources) {
    for (const name of namedDestinations(source.doc).keys()) {
      const destination = !merged.has(name) && carriedDestination(source, name);
      if (destination) merged.set(name, destination);
    }
  }
  setNames(assembly, "Dests", merged);
}

/** The entries that make a new link or bookmark lead to `aim`. */
export function aimEntries(assembly: Assembly, aim: Aim): Entries {
  if ("url" in aim) {
    const ascii = aim.url.toWellFormed().replace(/[^!-~]+/g, encodeURIComponent);
    return { A: newDict({ S: "URI", URI: byteString(ascii) }) };
  }
  const { page, x, y } = aim, placed = typeof page === "number" ? assembly.pages[page - 1] : assembly.pageOf(page);
  if (!placed) {
    const which = typeof page === "number" ? `page ${page}` : "a page";
    throw invalidArgument(`A link or bookmark leads to ${which}, which the document does not have`);
  }
  const point = placed.sheet.geometry.matrix.invert().apply(x ?? 0, y ?? 0);
  return { Dest: [placed.dict, "XYZ", rounded(point.x), rounded(point.y), null] };
}
