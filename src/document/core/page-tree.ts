// Finds pages (ISO 32000-2, 7.7.3). Counts are trusted while they add up, so that page 900 does not walk 899 pages.
import { damaged, mapTogether } from "../../base/errors.ts";
import type { PdfFile } from "../../syntax/file.ts";
import { Dict, type PdfValue, Ref } from "../../syntax/objects.ts";

/** A page or an inner node, with the way to it. Attributes are inherited along that way, since Parent may be wrong. */
export interface PageNode {
  readonly dict: Dict;
  readonly parent: PageNode | undefined;
}

/** A node with more kids than this, and a count equal to their number, is taken to hold only pages. */
const FEW_KIDS = 8;

export class PageTree {
  readonly count: number;
  readonly #file: PdfFile;
  readonly #root: Dict | undefined;
  /** Every page, once counts have proved wrong. Undefined stands for a page that is missing from the file. */
  #listed: (PageNode | undefined)[] | undefined;
  readonly #totals = new Map<Dict, number[] | undefined>();

  constructor(file: PdfFile) {
    this.#file = file;
    const root = this.#root = file.catalog.dict("Pages");
    const cheapToWalk = file.store.whole && (root?.number("Count") ?? 0) <= FEW_KIDS;
    const trusted = root && !cheapToWalk && !isPage(root) && (holdsOnlyPages(root) || this.#runningTotals(root));
    this.count = trusted ? root.number("Count")! : this.#list().length;
    file.context.check("objects", this.count, "The page tree");
    if (!this.count) throw damaged("The file has no pages");
  }

  /** The page at `index`, from 0. */
  find(index: number): PageNode {
    const page = (this.#listed ? undefined : this.#descend(index)) ?? this.#list()[index];
    if (!page) throw damaged(`Page ${index + 1} is missing from the file`);
    return page;
  }

  /** Each page's index, by its object number. It reads the whole tree. */
  indices(): Map<number, number> {
    const pages = (this.#listed ?? this.#walk()).slice(0, this.count);
    return new Map(
      pages.flatMap((page, index) => page?.dict.ref ? [[page.dict.ref.number, index] as const] : []).reverse(),
    );
  }

  #descend(index: number): PageNode | undefined {
    let node: PageNode = { dict: this.#root!, parent: undefined };
    for (let depth = 0; depth < this.#file.context.limits.nesting; depth++) {
      const { dict } = node;
      const flat = holdsOnlyPages(dict);
      const totals = flat ? undefined : this.#runningTotals(dict);
      if (!flat && !totals) return undefined;
      const position = totals ? totals.findIndex((total) => total > index) : index;
      const kid = dict.resolve(kidsOf(dict)[position]);
      if (!(kid instanceof Dict)) return undefined;
      node = { dict: kid, parent: node };
      if (isPage(kid)) return node;
      if (!totals) return undefined;
      index -= totals[position - 1] ?? 0;
    }
  }

  /** The number of pages up to and including each kid; undefined unless they come to the node's Count. */
  #runningTotals(node: Dict): number[] | undefined {
    if (this.#totals.has(node)) return this.#totals.get(node);
    const counts = mapTogether(kidsOf(node), (kid) => {
      const dict = node.resolve(kid);
      return !(dict instanceof Dict) ? NaN : isPage(dict) ? 1 : dict.number("Count") ?? NaN;
    });
    let total = 0;
    const totals = counts.map((count) => total += Number.isInteger(count) && count >= 0 ? count : NaN);
    // Every page is an object, so a count above the number of objects is a lie.
    const sound = total > 0 && total === node.number("Count") && total <= this.#file.xref.locations.length;
    this.#totals.set(node, sound ? totals : undefined);
    return sound ? totals : undefined;
  }

  #list(): (PageNode | undefined)[] {
    if (this.#listed) return this.#listed;
    let pages = this.#walk();
    const whole = () => pages.length > 0 && pages.every(Boolean);
    if (!whole() && this.#file.repair("The page tree is incomplete")) pages = this.#walk();
    if (!pages.some(Boolean)) pages = this.#search();
    if (this.#root?.number("Count") !== pages.length || !whole()) {
      this.#file.context.warn("repaired", `The page tree is damaged; ${pages.filter(Boolean).length} pages were found`);
    }
    return this.#listed = pages;
  }

  #walk(): (PageNode | undefined)[] {
    const pages: (PageNode | undefined)[] = [];
    const visited = new Set<Dict>();
    const stack: [PdfValue, PageNode | undefined][] = this.#root ? [[this.#root, undefined]] : [];
    while (stack.length) {
      const [dict, parent] = stack.pop()!;
      this.#file.context.check("objects", pages.length + stack.length, "The page tree");
      if (!(dict instanceof Dict)) pages.push(undefined);
      else if (isPage(dict)) pages.push({ dict, parent });
      else if (!visited.has(dict)) {
        visited.add(dict);
        const node = { dict, parent };
        const kids = mapTogether(kidsOf(dict).filter((kid) => kid !== null), (kid) => dict.resolve(kid));
        for (const kid of kids.reverse()) stack.push([kid, node]);
      }
    }
    return pages;
  }

  /** With no tree left, every object that calls itself a page is one. */
  #search(): PageNode[] {
    const file = this.#file;
    const pages = mapTogether(file.objectNumbers(), (number) => file.fetch(new Ref(number, 0)))
      .filter((value): value is Dict => value instanceof Dict && value.entries.get("Type") === "Page");
    // A linearized file numbers its first page last, and stores it first.
    const offsetOf = (page: Dict) => file.xref.locations[page.ref?.number ?? 0];
    if (pages.every((page) => offsetOf(page) > 0)) pages.sort((a, b) => offsetOf(a) - offsetOf(b));
    return pages.map((dict) => ({ dict, parent: undefined }));
  }
}

/** The nearest dictionary from the page upward that `has` an inheritable attribute. */
export function inheritedFrom(page: PageNode, has: (dict: Dict) => unknown): Dict | undefined {
  for (let node: PageNode | undefined = page; node; node = node.parent) if (has(node.dict)) return node.dict;
  if (page.parent) return undefined;
  const visited = new Set<Dict>();
  for (let dict = page.dict.dict("Parent"); dict && !visited.has(dict); dict = dict.dict("Parent")) {
    if (has(dict)) return dict;
    visited.add(dict);
  }
}

function kidsOf(node: Dict): PdfValue[] {
  const kids = node.get("Kids");
  return Array.isArray(kids) ? kids : kids instanceof Dict ? [kids] : [];
}

function isPage(dict: Dict): boolean {
  if (dict.has("Kids")) return dict.name("Type") === "Page" && dict.has("Contents");
  return dict.name("Type") !== "Pages" || dict.has("Contents");
}

function holdsOnlyPages(node: Dict): boolean {
  const { length } = kidsOf(node);
  return length > FEW_KIDS && length === node.number("Count");
}
