// Puts the catalog together around the pages.
import type { DocumentCore } from "../../document/core/document-core.ts";
import type { Dict } from "../../syntax/objects.ts";
import { assign, copyObject, type Entries, entryOf, textString } from "../file/objects.ts";
import { isChanged, type Sheet } from "../sheet.ts";
import type { MetadataChanges } from "../types.ts";
import { placeAnnotations, replacePages } from "./annotations.ts";
import { Assembly, type Placed, type Source } from "./assembly.ts";
import { addAttachments } from "./attachments.ts";
import { mergeAttachments, mergeLabels, mergeLayers } from "./catalog-parts.ts";
import { mergeFields } from "./fields.ts";
import { mergeOutlines, type NewBookmark } from "./outline.ts";
import { mergeStructure } from "./structure.ts";
import { mergeDestinations } from "./targets.ts";
import { pageTree } from "./trees.ts";

/** What a draft holds. */
export interface Contents {
  readonly base: DocumentCore | undefined;
  readonly sheets: readonly Sheet[];
  readonly metadata: MetadataChanges;
  readonly outline: readonly NewBookmark[] | undefined;
  /** New file specifications. */
  readonly attachments: readonly Dict[];
  /** Changes to the base's form, fields and widgets. */
  readonly edits: ReadonlyMap<Dict, Entries>;
  /** The sources whose fields have become page content. */
  readonly flattened: ReadonlySet<DocumentCore>;
  /** Set if the base is a copy in memory of what the draft held before. */
  readonly rewritten: Rewritten | undefined;
}

export interface Rewritten {
  /** Why, in words that follow "An incremental save is not possible". */
  readonly reason: string;
  /** The input whose encryption the copy lacks. */
  readonly protector: DocumentCore | undefined;
}

/** It may be started again, so it changes copies of the pages. */
export function assemble(
  contents: Contents,
  placed: readonly Placed[],
  docs: readonly DocumentCore[],
  incremental: boolean,
): Assembly {
  const { base, metadata, outline, edits, flattened } = contents;
  const pages = placed.map((page): Placed => ({ ...page, dict: copyObject(page.dict), links: new Map() }));
  const sources = sourcesOf(pages, docs, contents), catalog = copyObject(base?.file.catalog, { Type: "Catalog" });
  const assembly = new Assembly(pages, [...sources.values()], catalog), first = assembly.sources[0];
  for (const [dict, changes] of edits) assign(assembly.edit(dict), changes);
  const form = catalog.dict("AcroForm");
  if (form && edits.has(form)) assign(catalog, { AcroForm: assembly.edit(form), NeedsRendering: undefined });
  // It holds signatures, which go with their fields.
  if (base && flattened.has(base)) assign(catalog, { Perms: undefined });
  for (const source of assembly.sources) replacePages(assembly, source);
  for (const page of pages) {
    const source = page.sheet.source && sources.get(page.sheet.source.doc);
    placeAnnotations(assembly, page, source);
    // Article threads run across pages.
    if (!source?.intact) assign(page.dict, { B: undefined });
  }
  if (!first?.intact) assign(catalog, { Threads: undefined });
  if (!base && first) {
    assign(
      catalog,
      Object.fromEntries(
        ["Lang", "OutputIntents", "Extensions", "URI"].map((key) => [key, entryOf(first.catalog, key)]),
      ),
    );
  }
  if (metadata.language !== undefined) assign(catalog, { Lang: textString(metadata.language ?? undefined) });
  mergeDestinations(assembly);
  mergeOutlines(assembly, outline);
  mergeFields(assembly, flattened);
  mergeLayers(assembly);
  mergeAttachments(assembly);
  addAttachments(assembly, contents.attachments);
  const retagged = mergeStructure(assembly);
  const inOrder = first?.intact &&
    pages.every(({ sheet: { source } }, i) => source?.doc === base && source?.number === i + 1);
  if (!inOrder) mergeLabels(assembly);
  if (!inOrder || !incremental || !hasSoundTree(first)) {
    assign(catalog, { Pages: pageTree(pages.map((page) => page.dict)) });
  } else if (!retagged) { for (const page of pages) if (!isChanged(page.sheet)) keepOriginal(assembly, page); }
  return assembly;
}

function sourcesOf(
  pages: readonly Placed[],
  docs: readonly DocumentCore[],
  { base, flattened }: Contents,
): Map<DocumentCore, Source> {
  const own = new Map(docs.map((doc) => [doc, [] as Placed[]]));
  for (const page of pages) if (page.sheet.source) own.get(page.sheet.source.doc)!.push(page);
  return new Map([...own].map(([doc, all]) => {
    const first = new Map(all.toReversed().map((page) => [page.sheet.source!.dict, page])), isBase = doc === base;
    const eachOnce = all.length === doc.tree.count && first.size === all.length;
    const intact = isBase && eachOnce && !flattened.has(doc) && all.every((page) => !page.sheet.removed.size);
    return [doc, { doc, catalog: doc.file.catalog, isBase, pages: first, intact, twins: new Map() }];
  }));
}

function hasSoundTree({ catalog, pages }: Source): boolean {
  return catalog.dict("Pages")?.number("Count") === pages.size &&
    [...pages.values()].every(({ sheet }) => sheet.source!.node.parent);
}

function keepOriginal({ replacements }: Assembly, { sheet, dict }: Placed): void {
  replacements.delete(sheet.source!.dict);
  replacements.set(dict, sheet.source!.dict);
}
