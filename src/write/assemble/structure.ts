// The structure tree (ISO 32000-2, 14.7): that of each source without what was removed, then the new tags.
import { toLatin1 } from "../../base/bytes.ts";
import { type StructureKid, StructureTree } from "../../document/core/structure-tree.ts";
import { annotationsOf } from "../../interpret/annotations.ts";
import { Dict, type PdfValue, Stream } from "../../syntax/objects.ts";
import type { Tag } from "../content/drawing.ts";
import { NO_DESCRIPTION } from "../content/marks.ts";
import {
  assign,
  byteString,
  copyDict,
  copyObject,
  itemsOf,
  newDict,
  newObject,
  textString,
  uniteAll,
  unlessEmpty,
} from "../file/objects.ts";
import { type Assembly, type Placed, type Source, uniqueNames } from "./assembly.ts";
import { nameTree, numberTree } from "./trees.ts";

/** A greater id is damage, and would make a huge array. */
const GREATEST_MCID = 1 << 20;
/** These hold their place in a table even when they are empty. */
const CELLS = ["TD", "TH"];

/** Says whether it made a new tree. */
export function mergeStructure(assembly: Assembly): boolean {
  const { pages, catalog } = assembly;
  const tagged = assembly.sources.filter((source) => source.pages.size && source.catalog.dict("StructTreeRoot"));
  const hasNewTags = pages.some((page) => page.work?.pieces.length);
  const hasChanges = pages.some((page) => page.kept || page.links.size);
  if (!hasNewTags && tagged.every((source) => source.intact && !hasChanges)) {
    if (!tagged.length) assign(catalog, { StructTreeRoot: undefined });
    return false;
  }
  new StructureBuilder(assembly).build(tagged);
  const marked = hasNewTags || tagged.some((source) => source.catalog.dict("MarkInfo")?.boolean("Marked"));
  if (marked) assign(catalog, { MarkInfo: copyDict(catalog.dict("MarkInfo"), { Marked: true }) });
  return true;
}

class StructureBuilder {
  readonly #assembly: Assembly;
  readonly #root = newObject({ Type: "StructTreeRoot", K: [] });
  /** For each page, form or annotation, the element that holds it, or those that hold its marked content. */
  readonly #parents = new Map<Dict, PdfValue>();
  readonly #ids = new Map<string, PdfValue>();
  readonly #uniqueId = uniqueNames();
  readonly #visited = new Set<Dict>();

  constructor(assembly: Assembly) {
    this.#assembly = assembly;
  }

  build(sources: readonly Source[]): void {
    const assembly = this.#assembly, root = this.#root;
    for (const { dict, sheet: { source } } of assembly.pages) {
      assign(dict, { StructParents: undefined });
      for (const annotation of source ? annotationsOf(source.dict) : []) {
        if (annotation.has("StructParent") && !assembly.isRemoved(annotation)) {
          assign(assembly.edit(annotation), { StructParent: undefined });
        }
      }
    }
    for (const source of sources) {
      const tree = StructureTree.of(source.catalog)!;
      assembly.replacements.set(tree.root, source.isBase ? root : null);
      for (const kid of tree.kids(tree.root)) this.#carry(source, tree, kid, root, undefined, 0);
    }
    const body = this.#body();
    for (const page of assembly.pages) this.#addTags(page, body);

    const roots = sources.map(({ catalog }) => catalog.dict("StructTreeRoot")!), holders = [...this.#parents];
    const united = (key: string) =>
      roots.some((old) => old.dict(key)) ? uniteAll(roots.map((old) => old.dict(key))) : undefined;
    holders.forEach(([holder, parents], key) =>
      holder.entries.set(Array.isArray(parents) ? "StructParents" : "StructParent", key)
    );
    assign(root, {
      ParentTree: numberTree(holders.map(([, parents], key) => [key, parents])),
      ParentTreeNextKey: holders.length,
      IDTree: nameTree(this.#ids),
      RoleMap: united("RoleMap"),
      ClassMap: united("ClassMap"),
      Namespaces: unlessEmpty(roots.flatMap((old) => itemsOf(old, "Namespaces"))),
    });
    assign(assembly.catalog, { StructTreeRoot: root });
  }

  /** A tagged file has one element at the top. */
  #body(): Dict {
    const top = kidsOf(this.#root) as Dict[];
    if (top.length === 1 && top[0].name("S") === "Document") return top[0];
    const body = newObject({ Type: "StructElem", S: "Document", P: this.#root, K: top });
    for (const element of top) assign(element, { P: body });
    assign(this.#root, { K: [body] });
    return body;
  }

  /** Adds an old kid to `parent` if it is still there. Says whether it, and all in it, is. */
  #carry(
    source: Source,
    tree: StructureTree,
    kid: StructureKid,
    parent: Dict,
    inherited: Dict | undefined,
    depth: number,
  ): boolean {
    const assembly = this.#assembly;
    if (kid.kind === "element") return this.#carryElement(source, tree, kid.element, parent, inherited, depth);
    const page = source.pages.get(kid.page!);
    if (parent === this.#root) return true;
    if (kid.kind === "object") {
      const { object } = kid;
      if (!(object instanceof Dict || object instanceof Stream) || assembly.isRemoved(object) || kid.page && !page) {
        return false;
      }
      // A reference would keep a removed XObject in the file.
      if (object instanceof Stream && page?.kept && !page.work!.drawn.has(object)) return false;
      this.#addObject(parent, page, object, assembly.edit(object));
      return true;
    }
    if (!page) return false;
    const { mcid, owner } = kid, rewritten = owner && page.work?.forms.get(owner);
    const kept = owner ? rewritten?.kept : page.kept;
    if (kept ? !kept.has(mcid) : owner && page.kept && !page.work!.drawn.has(owner)) return false;
    this.#addContent(
      parent,
      page,
      mcid,
      rewritten?.stream ?? owner,
      rewritten?.stream.dict ?? (owner && assembly.edit(owner)),
    );
    return true;
  }

  #carryElement(
    source: Source,
    tree: StructureTree,
    old: Dict,
    parent: Dict,
    inherited: Dict | undefined,
    depth: number,
  ): boolean {
    if (this.#visited.has(old)) return true;
    this.#visited.add(old);
    source.doc.context.check("nesting", depth, "The structure tree");
    const element = copyObject(old, { P: parent, Pg: undefined, K: [] }), page = old.dict("Pg") ?? inherited;
    const kids = tree.kids(old, page);
    const whole = kids.map((kid) => this.#carry(source, tree, kid, element, page, depth + 1)).every(Boolean);
    const pageStays = page ? source.pages.has(page) : source.pages.size === source.doc.tree.count;
    if (!kidsOf(element).length && !(pageStays && (whole || CELLS.includes(tree.role(old))))) {
      this.#assembly.remove(old);
      return false;
    }
    // These would still tell what was removed.
    if (!whole) assign(element, NO_DESCRIPTION);
    const id = old.bytes("ID"), name = id && this.#uniqueId(toLatin1(id));
    if (name !== undefined) this.#ids.set(name, assign(element, { ID: byteString(name) }));
    this.#assembly.replacements.set(old, element);
    kidsOf(parent).push(element);
    return whole;
  }

  #addTags(page: Placed, body: Dict): void {
    const elements = new Map<Tag, Dict>();
    const elementOf = (tag: Tag | undefined): Dict => {
      if (!tag || tag.role === "Artifact") return body;
      if (!elements.has(tag)) elements.set(tag, newElement(tag, elementOf(tag.parent)));
      return elements.get(tag)!;
    };
    for (const { tag, mcid, form } of page.work?.pieces ?? []) {
      const element = elementOf(tag), stream = form?.();
      if (mcid !== undefined) this.#addContent(element, page, mcid, stream, stream?.dict);
    }
    for (const [{ tag }, link] of page.links) {
      const around = elementOf(tag);
      this.#addObject(
        tag?.role === "Link" ? around : newElement({ role: "Link", parent: tag }, around),
        page,
        link,
        link,
      );
    }
  }

  #addContent(element: Dict, page: Placed, mcid: number, form: Stream | undefined, formDict: Dict | undefined): void {
    if (!Number.isInteger(mcid) || mcid < 0 || mcid > GREATEST_MCID) return;
    if (!element.has("Pg")) assign(element, { Pg: page.dict });
    const plain = !form && element.entries.get("Pg") === page.dict, holder = formDict ?? page.dict;
    kidsOf(element).push(plain ? mcid : newDict({ Type: "MCR", Pg: page.dict, Stm: form, MCID: mcid }));
    if (!Array.isArray(this.#parents.get(holder))) this.#parents.set(holder, []);
    const parents = this.#parents.get(holder) as PdfValue[];
    while (parents.length < mcid) parents.push(null);
    parents[mcid] = element;
  }

  #addObject(element: Dict, page: Placed | undefined, object: PdfValue, holder: Dict): void {
    kidsOf(element).push(newDict({ Type: "OBJR", Pg: page?.dict, Obj: object }));
    this.#parents.set(holder, element);
  }
}

const kidsOf = (element: Dict): PdfValue[] => element.entries.get("K") as PdfValue[];

function newElement({ role, language, alt, actualText }: Tag, parent: Dict): Dict {
  const texts = { Lang: textString(language), Alt: textString(alt), ActualText: textString(actualText) };
  const element = newObject({ Type: "StructElem", S: role, P: parent, K: [], ...texts });
  kidsOf(parent).push(element);
  return element;
}
