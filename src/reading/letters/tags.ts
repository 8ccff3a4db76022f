// What the structure tree says about the text of one page.
import type { PageCore } from "../../document/core/page-core.ts";
import { StructureTree } from "../../document/core/structure-tree.ts";
import type { Mark, SceneItem } from "../../scene/items.ts";
import type { Dict, Stream } from "../../syntax/objects.ts";
import type { TagPlace, Tags } from "../regions/reading-order.ts";

export interface PageTags {
  readonly placeOf: Tags;
  readonly replacedBy: (mark: Mark) => Dict | undefined;
}

/** The block that an element lies in, and the outermost element from it upward that has ActualText. */
interface Setting {
  readonly block: Dict;
  readonly type: string;
  readonly replaced: Dict | undefined;
}

const INLINE =
  /^(?:NonStruct|Span|Quote|Reference|BibEntry|Code|Link|Annot|Ruby|R[BTP]|Warichu|W[TP]|Em|Strong|Sub|Lbl|LBody)$/;
const MOST_DEPTH = 64;

/** Whether an element of this type is read as a part of the block around it. */
const liesIn = (block: string, type: string): boolean =>
  block === "TR" || block === "LI" && type !== "L" || INLINE.test(type) ||
  /^(?:P|H\d?)$/.test(block) && !/^(?:P|L|Table)$/.test(type);

const formsIn = (items: readonly SceneItem[]): Stream[] =>
  items.filter((item) => item.kind === "form").flatMap((form) => [form.source, ...formsIn(form.items)]);

const isTagged = (items: readonly SceneItem[]): boolean =>
  items.some((item) => item.kind === "form" ? isTagged(item.items) : item.mark?.mcid !== undefined);

export function readPageTags(page: PageCore, items: readonly SceneItem[]): PageTags | undefined {
  const tree = StructureTree.of(page.doc.file.catalog);
  if (!tree || !isTagged(items)) return undefined;
  const settings = new Map<Dict, Setting>();
  const settingOf = (element: Dict, depth: number): Setting => {
    let setting = settings.get(element);
    if (setting) return setting;
    const parent = depth < MOST_DEPTH ? element.dict("P") : undefined, above = parent && settingOf(parent, depth + 1);
    const type = tree.role(element), replaced = above?.replaced ?? (element.text("ActualText") ? element : undefined);
    setting = above && liesIn(above.type, type)
      ? { block: above.block, type: above.type, replaced }
      : { block: element, type, replaced };
    settings.set(element, setting);
    return setting;
  };

  const places = new Map<Stream | undefined, Map<number, TagPlace & Setting>>();
  tree.contentOfPage(page.dict, [...new Set(formsIn(items))]).forEach(({ mcid, owner, element }, rank) => {
    const { block, type, replaced } = settingOf(element, 0);
    if (!places.has(owner)) places.set(owner, new Map());
    places.get(owner)!.set(mcid, { rank, block, type, replaced });
  });
  if (!places.size) return undefined;
  const placeOf = ({ owner, mcid }: Mark) =>
    mcid === undefined ? undefined : (places.get(owner) ?? places.get(undefined))?.get(mcid);
  return { placeOf, replacedBy: (mark) => placeOf(mark)?.replaced };
}
