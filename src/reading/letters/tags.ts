// What the structure tree says about the text of one page.
import type { PageCore } from "../../document/core/page-core.ts";
import { StructureTree } from "../../document/core/structure-tree.ts";
import type { Mark, SceneItem } from "../../scene/items.ts";
import { type Dict, dictOf, type Stream } from "../../syntax/objects.ts";

/** A TD or TH element, with the TR and Table elements around it. */
export interface TaggedCell {
  readonly table: object;
  readonly row: object;
  readonly head: boolean;
  readonly rowSpan: number;
  readonly columnSpan: number;
}

/** What an element and those around it say of its content. */
interface Setting {
  /** The paragraph, list item or the like that it lies in, and that element's structure type. */
  readonly block: object;
  readonly type: string;
  /** How many lists are around it. */
  readonly listDepth: number;
  readonly isNote: boolean;
  readonly table: object | undefined;
  readonly cell: TaggedCell | undefined;
  /** The outermost element from it upward that has ActualText. */
  readonly replaced: Dict | undefined;
}

/** Where the structure tree puts a marked sequence. */
export interface TagPlace extends Setting {
  /** Its place in the order of the page's sequences. */
  readonly rank: number;
}

export interface PageTags {
  readonly placeOf: (mark: Mark) => TagPlace | undefined;
  readonly replacedBy: (mark: Mark) => Dict | undefined;
}

const INLINE =
  /^(?:NonStruct|Span|Quote|Reference|BibEntry|Code|Link|Annot|Ruby|R[BTP]|Warichu|W[TP]|Em|Strong|Sub|Lbl|LBody)$/;
const MOST_DEPTH = 64;
const MOST_SPAN = 1000;

/** Whether an element of this type is read as a part of the block around it. */
const liesIn = (block: string, type: string): boolean =>
  INLINE.test(type) || /^(?:LI|Note|FENote|TOCI|Caption)$/.test(block) && !/^(?:L|Table|TOC|H\d?)$/.test(type) ||
  /^(?:P|H\d?)$/.test(block) && !/^(?:P|L|Table|Note|FENote)$/.test(type);

const formsIn = (items: readonly SceneItem[]): Stream[] =>
  items.filter((item) => item.kind === "form").flatMap((form) => [form.source, ...formsIn(form.items)]);

const isTagged = (items: readonly SceneItem[]): boolean =>
  items.some((item) => item.kind === "form" ? isTagged(item.items) : item.mark?.mcid !== undefined);

function cellOf(element: Dict, type: string, table: object, row: object): TaggedCell {
  const attributes = [element.get("A")].flat().map((entry) => dictOf(element.resolve(entry)));
  const span = (key: string) =>
    Math.min(Math.max(Math.floor(attributes.find((own) => own?.has(key))?.number(key) ?? 1), 1), MOST_SPAN);
  return { table, row, head: type === "TH", rowSpan: span("RowSpan"), columnSpan: span("ColSpan") };
}

export function readPageTags(page: PageCore, items: readonly SceneItem[]): PageTags | undefined {
  const tree = StructureTree.of(page.doc.file.catalog);
  if (!tree || !isTagged(items)) return undefined;
  const settings = new Map<Dict, Setting>();
  const settingOf = (element: Dict, depth: number): Setting => {
    let setting = settings.get(element);
    if (setting) return setting;
    const parent = depth < MOST_DEPTH ? element.dict("P") : undefined, above = parent && settingOf(parent, depth + 1);
    const type = tree.role(element), inside = above && liesIn(above.type, type);
    setting = {
      block: inside ? above.block : element,
      type: inside ? above.type : type,
      listDepth: (above?.listDepth ?? 0) + (type === "L" ? 1 : 0),
      isNote: !!above?.isNote || type === "Note" || type === "FENote",
      table: type === "Table" ? element : above?.table,
      cell: (type === "TD" || type === "TH") && above?.table
        ? cellOf(element, type, above.table, parent!)
        : type === "Table"
        ? undefined
        : above?.cell,
      replaced: above?.replaced ?? (element.text("ActualText") ? element : undefined),
    };
    settings.set(element, setting);
    return setting;
  };

  const places = new Map<Stream | undefined, Map<number, TagPlace>>();
  tree.contentOfPage(page.dict, [...new Set(formsIn(items))]).forEach(({ mcid, owner, element }, rank) => {
    const { block, type, listDepth, isNote, table, cell, replaced } = settingOf(element, 0);
    if (!places.has(owner)) places.set(owner, new Map());
    places.get(owner)!.set(mcid, { rank, block, type, listDepth, isNote, table, cell, replaced });
  });
  if (!places.size) return undefined;
  const placeOf = ({ owner, mcid }: Mark) =>
    mcid === undefined ? undefined : (places.get(owner) ?? places.get(undefined))?.get(mcid);
  return { placeOf, replacedBy: (mark) => placeOf(mark)?.replaced };
}
