// Marked content (ISO 32000-2, 14.6) in new content streams: the sequences that elements came in, and new tags.
import type { Mark } from "../../scene/items.ts";
import { type Dict, PdfString, type Stream } from "../../syntax/objects.ts";
import { Flattener, isTarget } from "../file/flatten.ts";
import { nameText, stringText } from "../file/notation.ts";
import { copyDict, NEW_OBJECTS } from "../file/objects.ts";
import type { Tag } from "./drawing.ts";
import type { ResourceNames } from "./resource-names.ts";

/** Takes away what a sequence or structure element says in place of its content. */
export const NO_DESCRIPTION = { ActualText: undefined, Alt: undefined, E: undefined };

/** A property list as an operand; undefined if it refers to other objects. */
export function inlineText(properties: Dict): string | undefined {
  const { parts } = new Flattener({}).body([properties], NEW_OBJECTS);
  if (parts.some(isTarget)) return undefined;
  return parts.map((part) => part instanceof PdfString ? stringText(part.bytes) : part).join("").slice(1, -1);
}

/** A piece of newly tagged content, or with no `mcid` the start of its tag. */
export interface TaggedPiece {
  readonly tag: Tag;
  readonly mcid?: number;
  /** The form that holds it; undefined in the page's own content. */
  readonly form?: () => Stream;
}

/** The marked content of a page or form whose content is written. */
export class Marks {
  /** The ids that the content had before, and still has. */
  readonly kept: Set<number> = new Set();
  readonly #resources: ResourceNames;
  readonly #pieces: TaggedPiece[];
  readonly #form: (() => Stream) | undefined;
  #next: number;

  /** New ids count from `first`, and their pieces are added to `pieces`. */
  constructor(resources: ResourceNames, first: number, pieces: TaggedPiece[], form?: () => Stream) {
    this.#resources = resources;
    this.#next = first;
    this.#pieces = pieces;
    this.#form = form;
  }

  start(tag: Tag): void {
    if (tag.role !== "Artifact") this.#pieces.push({ tag });
  }

  openTag(tag: Tag): string {
    if (tag.role === "Artifact") return "/Artifact BMC";
    this.#pieces.push({ tag, mcid: this.#next, form: this.#form });
    return `/${tag.role}<</MCID ${this.#next++}>> BDC`;
  }

  /** The id is kept once, and only `atHome`. A sequence whose text is `stale` loses what it said about it. */
  openMark(mark: Mark, atHome: boolean, stale: boolean, point: boolean): string {
    const { tag, mcid } = mark, keepsId = atHome && mcid !== undefined && !this.kept.has(mcid);
    let { properties } = mark;
    if (keepsId) this.kept.add(mcid);
    else if (mcid !== undefined) properties = copyDict(properties, { MCID: undefined });
    if (stale && !mark.layer && properties) {
      properties = copyDict(properties, NO_DESCRIPTION);
    }
    if (!properties?.entries.size) return `${nameText(tag)} ${point ? "MP" : "BMC"}`;
    const operand = !mark.layer && inlineText(properties) ||
      this.#resources.name("Properties", properties, () => properties);
    return `${nameText(tag)}${operand} ${point ? "DP" : "BDC"}`;
  }
}
