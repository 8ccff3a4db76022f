// The structure tree (ISO 32000-2, 14.7), joined to the text of the pages.
import { mapTogether } from "../base/errors.ts";
import type { DocumentCore } from "../document/core/document-core.ts";
import { eachPage, pageNumbers } from "../document/core/each-page.ts";
import type { JobOptions } from "../document/core/options.ts";
import type { PageCore } from "../document/core/page-core.ts";
import { type StructureKid, StructureTree } from "../document/core/structure-tree.ts";
import { textOfValue } from "../interpret/field.ts";
import { Dict, dictOf, type PdfValue, type Stream } from "../syntax/objects.ts";
import { decodeName } from "../syntax/text-string.ts";
import { lettersOfPage, type PageLetter, textOfLetters } from "./marked-text.ts";

/** A part of a tagged document, such as a heading, a table or a figure. */
export interface StructureElement {
  /** Tells the children of an element apart. */
  readonly kind: "element";
  /** The standard type after role mapping, such as `"H1"`. */
  readonly role: string;
  /** The type as written. */
  readonly type: string;
  /** The number of its dictionary, for `doc.object`. */
  readonly object: number | undefined;
  /** The identifier by which other elements name it. */
  readonly id: string | undefined;
  /** Its title. */
  readonly title: string | undefined;
  /** A description for those who cannot see it. */
  readonly alt: string | undefined;
  /** What its content stands for. */
  readonly actualText: string | undefined;
  /** What it abbreviates. */
  readonly expansion: string | undefined;
  /** Its language, if it states one. */
  readonly language: string | undefined;
  /** Its attributes and those of its classes, such as `ColSpan`. */
  readonly attributes: Readonly<Record<string, StructureAttribute>>;
  /** All the text in it, in logical order, with a space between words; or its `actualText`. */
  readonly text: string;
  /** What it holds, in logical order. */
  readonly children: readonly (StructureElement | StructureContent | StructureObject)[];
}

/** An attribute's value. Names and strings are both text. */
export type StructureAttribute = string | number | boolean | readonly StructureAttribute[];

/** A marked-content sequence of a page. */
export interface StructureContent {
  /** Tells the children of an element apart. */
  readonly kind: "content";
  /** The page's number; undefined if the file does not say. */
  readonly page: number | undefined;
  /** The `mcid` of its elements and letters. */
  readonly mcid: number;
  /** Its text. */
  readonly text: string;
}

/** A whole annotation or XObject. */
export interface StructureObject {
  /** Tells the children of an element apart. */
  readonly kind: "object";
  /** The page's number; undefined if the file does not say. */
  readonly page: number | undefined;
  /** Its object number. */
  readonly object: number | undefined;
}

/** Text, and its first and last words, by which it is known to go on in its neighbours. */
interface Passage {
  readonly text: string;
  readonly first?: string;
  readonly last?: string;
}

type Child = StructureElement["children"][number];

const NO_TEXT: Passage = { text: "" };
const DEEPEST_ATTRIBUTE = 2;
const ELEMENT_WORK = 200;

const keyOf = (page: number | undefined, owner: Stream | undefined, mcid: number) =>
  `${page} ${owner?.dict.ref?.number} ${mcid}`;

function passagesOf(page: PageCore): [string, Passage][] {
  const groups = new Map<string, PageLetter[]>();
  for (const letter of lettersOfPage(page)) {
    const { mark } = letter;
    if (mark?.mcid === undefined) continue;
    // A form that is no structure parent itself may be tagged as part of the page.
    const owners = mark.owner && !mark.owner.dict.has("StructParents") ? [mark.owner, undefined] : [mark.owner];
    for (const key of owners.map((owner) => keyOf(page.number, owner, mark.mcid!))) {
      if (!groups.get(key)?.push(letter)) groups.set(key, [letter]);
    }
  }
  const wordOf = ({ word }: PageLetter) => `${page.number} ${word}`;
  return [...groups].map(([key, letters]) => [
    key,
    { text: textOfLetters(letters), first: wordOf(letters[0]), last: wordOf(letters.at(-1)!) },
  ]);
}

function joinPassages(before: Passage, after: Passage): Passage {
  if (!before.text || !after.text) return before.text ? before : after;
  const gap = before.last && before.last === after.first ? "" : " ";
  return { text: before.text + gap + after.text, first: before.first, last: after.last };
}

/** The elements at the root; none if the file is not tagged. */
export async function readStructure(core: DocumentCore, options?: JobOptions): Promise<StructureElement[]> {
  const { context } = core, tree = await core.run(() => StructureTree.of(core.file.catalog), options);
  if (!tree) return [];
  const passages = new Map((await eachPage(core, passagesOf, options)).flat());
  return core.run(() => {
    const numbers = pageNumbers(core), visited = new Set<Dict>();
    const childrenOf = (element: Dict, page: Dict | undefined, depth: number): [Child, Passage][] => {
      context.check("nesting", depth, "The structure tree");
      page = element.dict("Pg") ?? page;
      return mapTogether(tree.kids(element, page), (kid) => describe(kid, page, depth)).filter((kid) => !!kid);
    };
    const describe = (kid: StructureKid, page: Dict | undefined, depth: number): [Child, Passage] | undefined => {
      if (kid.kind !== "element") {
        const number = numbers.get(kid.page?.ref?.number) ?? (core.tree.count === 1 ? 1 : undefined);
        if (kid.kind === "object") {
          return [{ kind: "object", page: number, object: dictOf(kid.object)?.ref?.number }, NO_TEXT];
        }
        const passage = passages.get(keyOf(number, kid.owner, kid.mcid)) ?? NO_TEXT;
        return [{ kind: "content", page: number, mcid: kid.mcid, text: passage.text }, passage];
      }
      if (visited.has(kid.element)) return void context.warn("damaged-object", "A structure element is listed twice");
      visited.add(kid.element);
      const children = childrenOf(kid.element, page, depth + 1), own = describeElement(tree, kid.element);
      const passage = children.map(([, passage]) => passage).reduce(joinPassages, NO_TEXT);
      const text = own.actualText || passage.text;
      return [{ ...own, text, children: children.map(([child]) => child) }, { ...passage, text }];
    };
    return childrenOf(tree.root, undefined, 0).map(([child]) => child).filter((child) => child.kind === "element");
  }, options);
}

function describeElement(tree: StructureTree, element: Dict): Omit<StructureElement, "text" | "children"> {
  element.file.context.spend(ELEMENT_WORK);
  const text = (key: string) => element.text(key)?.replace(/\0+$/, "");
  const listed = (value: PdfValue | undefined) => [value ?? []].flat().map((item) => element.resolve(item));
  const classes = listed(element.get("C")).filter((name) => typeof name === "string")
    .flatMap((name) => listed(tree.root.dict("ClassMap")?.get(name)));
  const attributes = [...classes, ...listed(element.get("A"))].filter((owner) => owner instanceof Dict)
    .flatMap((owner) => [...owner.entries].filter(([key]) => key !== "O"))
    .map(([key, value]) => [decodeName(key), attributeOf(element, value, 0)]).filter(([, value]) =>
      value !== undefined
    );
  return {
    kind: "element",
    role: decodeName(tree.role(element)),
    type: decodeName(element.name("S") ?? ""),
    object: element.ref?.number,
    id: text("ID"),
    title: text("T"),
    alt: text("Alt"),
    actualText: text("ActualText"),
    expansion: text("E"),
    language: text("Lang"),
    attributes: Object.fromEntries(attributes),
  };
}

function attributeOf(element: Dict, entry: PdfValue, depth: number): StructureAttribute | undefined {
  const value = element.resolve(entry);
  element.file.context.spend(ELEMENT_WORK);
  if (typeof value === "number" || typeof value === "boolean") return value;
  if (!Array.isArray(value)) return textOfValue(value);
  if (depth >= DEEPEST_ATTRIBUTE) return undefined;
  return value.map((item) => attributeOf(element, item, depth + 1)).filter((item) => item !== undefined);
}
