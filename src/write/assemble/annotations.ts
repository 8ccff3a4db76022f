// The annotations of the output's pages (ISO 32000-2, 12.5), and the end of the pages and annotations left out.
import { annotationsOf } from "../../interpret/annotations.ts";
import { Dict, Ref } from "../../syntax/objects.ts";
import { rounded } from "../file/notation.ts";
import { assign, copyObject, itemsOf, newObject, unlessEmpty } from "../file/objects.ts";
import type { Assembly, Placed, Source } from "./assembly.ts";
import { aimEntries, retargeted } from "./targets.ts";

const PRINT = 4;
/** The entries by which annotations of one page refer to each other. */
const SIBLING_KEYS = ["Popup", "Parent", "IRT"];

/** Makes references to a source's pages lead to their new dictionaries, or nowhere. */
export function replacePages(assembly: Assembly, source: Source): void {
  const { doc, pages } = source;
  for (const [old, placed] of pages) assembly.replacements.set(old, placed.dict);
  assembly.replacements.set(source.catalog, source.isBase ? assembly.catalog : null);
  if (source.intact) return;
  const kept = new Set([...pages.keys()].flatMap(annotationsOf));
  for (const number of doc.tree.indices().keys()) {
    const page = doc.file.fetch(new Ref(number, 0));
    if (!(page instanceof Dict) || pages.has(page)) continue;
    assembly.remove(page);
    for (const annotation of annotationsOf(page)) if (!kept.has(annotation)) assembly.remove(annotation);
  }
}

export function placeAnnotations(assembly: Assembly, page: Placed, source: Source | undefined): void {
  const { sheet, dict, links } = page;
  for (const link of sheet.links) {
    const Rect = link.rect.toArray().map(rounded);
    links.set(
      link,
      newObject({
        Type: "Annot",
        Subtype: "Link",
        Rect,
        Border: [0, 0, 0],
        F: PRINT,
        ...aimEntries(assembly, link.aim),
      }),
    );
  }
  if (source?.intact && !links.size) return;
  const carried = !source ? [] : source.intact ? itemsOf(dict, "Annots") : carry(assembly, page, source);
  assign(dict, { Annots: unlessEmpty([...carried, ...links.values()]) });
}

function carry(assembly: Assembly, page: Placed, source: Source): Dict[] {
  const { removed, source: original } = page.sheet, all = annotationsOf(original!.dict);
  const kept = all.filter((annotation) => !removed.has(annotation));
  if (source.pages.get(original!.dict) !== page) return twinsOf(assembly, kept, page, source);
  for (const annotation of removed) assembly.remove(annotation);
  for (const annotation of kept) {
    const changes = retargeted(source, annotation);
    if (changes) assign(assembly.edit(annotation), changes);
  }
  return kept;
}

/** An annotation belongs to one page, so a further copy of a page gets its own. */
function twinsOf(assembly: Assembly, annotations: readonly Dict[], page: Placed, source: Source): Dict[] {
  const twins = new Map(annotations.map((annotation) => {
    const changes = { ...retargeted(source, annotation), P: page.dict, StructParent: undefined };
    return [annotation, copyObject(assembly.current(annotation), changes)];
  }));
  for (const [annotation, twin] of twins) {
    for (const key of SIBLING_KEYS) {
      const sibling = twins.get(annotation.dict(key)!);
      if (sibling) twin.entries.set(key, sibling);
    }
    if (!source.twins.get(annotation)?.push(twin)) source.twins.set(annotation, [twin]);
  }
  return [...twins.values()];
}
