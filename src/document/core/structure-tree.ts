// The structure tree of a tagged file (ISO 32000-2, 14.7), as dictionaries. It reads only what is asked for.
import { mapTogether, unsupported } from "../../base/errors.ts";
import type { Mark } from "../../scene/items.ts";
import { Dict, type PdfValue, Ref, type Stream } from "../../syntax/objects.ts";
import { findInNumberTree } from "../../syntax/trees.ts";

/** One entry of an element's K. */
export type StructureKid =
  | { readonly kind: "element"; readonly element: Dict }
  /** A marked-content sequence, in the page's own content or else in the form `owner`. */
  | { readonly kind: "content"; readonly mcid: number; readonly page: Dict | undefined; readonly owner?: Stream }
  /** A whole annotation or XObject. */
  | { readonly kind: "object"; readonly object: PdfValue; readonly page: Dict | undefined };

/** A marked-content sequence and the element that holds it. */
export interface TaggedContent {
  readonly mcid: number;
  readonly owner: Stream | undefined;
  readonly element: Dict;
}

const KID_WORK = 20;
/** Elements read for a page that the parent tree does not lead to. */
const MOST_SEARCHED = 10_000;
/** 14.8.4. These keep their meaning whatever a role map says. */
const STANDARD_ROLE = new RegExp(
  "^(Document|DocumentFragment|Part|Art|Sect|Div|Aside|BlockQuote|Caption|TOCI?|Index|NonStruct|Private|P|H[1-6]?|" +
    "Title|FENote|Sub|L|LI|Lbl|LBody|Table|T[RHD]|THead|TBody|TFoot|Span|Quote|Note|Reference|BibEntry|Code|Em|" +
    "Strong|Link|Annot|Ruby|R[BTP]|Warichu|W[TP]|Figure|Formula|Form|Artifact)$",
);

export class StructureTree {
  readonly root: Dict;
  readonly #parents = new Map<Dict, PdfValue>();

  private constructor(root: Dict) {
    this.root = root;
  }

  /** Undefined if the file is not tagged. */
  static of(catalog: Dict): StructureTree | undefined {
    const root = catalog.dict("StructTreeRoot");
    return root && new StructureTree(root);
  }

  /** The element's type after role mapping, such as "H1" or "TD". */
  role(element: Dict): string {
    let type = element.name("S") ?? "", namespace = element.dict("NS");
    for (let steps = 0; steps < 20 && !STANDARD_ROLE.test(type); steps++) {
      const mapped = (namespace?.dict("RoleMapNS") ?? this.root.dict("RoleMap"))?.get(type);
      const [name, space] = [mapped].flat().map((part) => element.resolve(part));
      if (typeof name !== "string") break;
      type = name;
      namespace = space instanceof Dict ? space : undefined;
    }
    return type;
  }

  /** The kids of an element or of the root. `page` is the Pg of its nearest ancestor that has one. */
  kids(element: Dict, page?: Dict): StructureKid[] {
    const stated = element.get("K"), entries = Array.isArray(stated) ? stated : [stated];
    element.file.context.spend(entries.length * KID_WORK);
    page = element.dict("Pg") ?? page;
    return mapTogether(entries, (entry): StructureKid | undefined => {
      const kid = element.resolve(entry);
      if (typeof kid === "number") return { kind: "content", mcid: kid, page };
      if (!(kid instanceof Dict)) return undefined;
      if (kid.has("S")) return { kind: "element", element: kid };
      const mcid = kid.number("MCID"), own = kid.dict("Pg") ?? page;
      if (mcid !== undefined) return { kind: "content", mcid, page: own, owner: kid.stream("Stm") };
      return kid.has("Obj") ? { kind: "object", object: kid.get("Obj"), page: own } : undefined;
    }).filter((kid) => kid !== undefined);
  }

  /** An element, then those around it, without the root. */
  ancestry(element: Dict): Dict[] {
    const chain = new Set<Dict>();
    for (let at: Dict | undefined = element; at?.has("S") && !chain.has(at); at = at.dict("P")) {
      element.file.context.check("nesting", chain.add(at).size, "The structure tree");
    }
    return [...chain];
  }

  /** The element that holds the innermost sequence with an MCID, from `mark` outward. */
  elementOfMark(page: Dict, mark: Mark | undefined): Dict | undefined {
    for (; mark; mark = mark.parent) {
      if (mark.mcid === undefined) continue;
      const parents = (mark.owner && this.#parentsOf(mark.owner.dict)) ?? this.#parentsOf(page);
      const element = Array.isArray(parents) ? page.resolve(parents[mark.mcid]) : null;
      if (element instanceof Dict) return element;
    }
  }

  /** The element that holds a whole annotation or XObject. */
  elementOfObject(object: Dict): Dict | undefined {
    const element = this.#parentsOf(object);
    return element instanceof Dict ? element : undefined;
  }

  /**
   * A page's marked content in logical order. With a parent tree it reads only the page's elements and their
   * ancestors. `forms` are the page's form XObjects that have marked content of their own.
   */
  contentOfPage(page: Dict, forms: readonly Stream[] = []): TaggedContent[] {
    const holders = [page, ...forms.map((form) => form.dict)].flatMap((dict) => this.#parentsOf(dict) ?? []);
    // Many sequences share an element, and all elements their ancestors.
    const wanted = new Set<number | undefined>(), passed = new Set<Dict>();
    const elements = mapTogether(holders, (entry) => {
      const element = page.resolve(entry);
      if (!(element instanceof Dict) || !element.has("S")) return undefined;
      for (let at: Dict | undefined = element; at?.has("S") && !passed.has(at); at = at.dict("P")) {
        passed.add(at);
        wanted.add(at.ref?.number);
      }
      return element;
    });
    const found = wanted.size ? this.#collect(page, wanted) : [];
    // Parent entries and parent trees are often broken; the kids are what counts.
    const reached = new Set(found.map((content) => content.element));
    return found.length && elements.every((element) => !element || reached.has(element) || !element.has("K"))
      ? found
      : this.#collect(page, undefined);
  }

  #collect(page: Dict, wanted: Set<number | undefined> | undefined): TaggedContent[] {
    const found: TaggedContent[] = [], visited = new Set<Dict>();
    const visit = (element: Dict, inherited: Dict | undefined, depth: number) => {
      if (visited.has(element)) return;
      visited.add(element);
      page.file.context.check("nesting", depth, "The structure tree");
      if (!wanted && visited.size > MOST_SEARCHED) throw unsupported("it is too large to search for one page");
      const own = element.dict("Pg") ?? inherited;
      for (const kid of this.kids(wanted ? withKids(element, wanted) : element, own)) {
        if (kid.kind === "element") {
          if (!wanted || !kid.element.ref || wanted.has(kid.element.ref.number)) visit(kid.element, own, depth + 1);
        } else if (kid.kind === "content" && (kid.page ?? (wanted && page)) === page) {
          found.push({ mcid: kid.mcid, owner: kid.owner, element });
        }
      }
    };
    visit(this.root, undefined, 0);
    return found;
  }

  #parentsOf(dict: Dict): PdfValue {
    if (!this.#parents.has(dict)) {
      const key = dict.number("StructParents") ?? dict.number("StructParent");
      this.#parents.set(dict, key === undefined ? null : findInNumberTree(this.root.dict("ParentTree"), key));
    }
    return this.#parents.get(dict)!;
  }
}

/** An element with a few kids may refer to its content indirectly, so those are all read. */
const FEW_KIDS = 16;

/** A copy of `element` without the references to kids that are not `wanted`, so that those are never read. */
function withKids(element: Dict, wanted: Set<number | undefined>): Dict {
  const kids = element.get("K");
  if (!Array.isArray(kids) || kids.length <= FEW_KIDS || kids.some((kid) => !(kid instanceof Ref))) return element;
  const kept = kids.filter((kid) => wanted.has((kid as Ref).number));
  return kept.length ? new Dict(element.file, new Map(element.entries).set("K", kept)) : element;
}
