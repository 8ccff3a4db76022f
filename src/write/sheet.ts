// What a draft knows about one of its pages.
import type { Rect } from "../base/rect.ts";
import type { PageCore } from "../document/core/page-core.ts";
import { type PageGeometry, readGeometry } from "../document/core/page-geometry.ts";
import type { Dict } from "../syntax/objects.ts";
import type { Drawing, Tag } from "./content/drawing.ts";
import { copyDict, newDict } from "./file/objects.ts";

/** A checked `LinkTarget`. */
export type Aim = { readonly url: string } | {
  readonly page: number | Sheet;
  readonly x?: number;
  readonly y?: number;
};

export interface NewLink {
  /** In default user space. */
  readonly rect: Rect;
  readonly aim: Aim;
  readonly tag: Tag | undefined;
}

export interface Sheet {
  /** Undefined for a new page. */
  source: PageCore | undefined;
  /** Before any turn. */
  original: PageGeometry;
  geometry: PageGeometry;
  /** In default user space. */
  readonly back: Drawing[];
  readonly front: Drawing[];
  /** What replaces the content, on the page as it was displayed before any turn. */
  elements: readonly Drawing[] | undefined;
  readonly links: NewLink[];
  readonly removed: Set<Dict>;
  /** Whether `source` holds new content that lies outside any tag. */
  untagged?: boolean;
}

function sheetOf(source: PageCore | undefined, geometry: PageGeometry): Sheet {
  return {
    source,
    original: geometry,
    geometry,
    back: [],
    front: [],
    elements: undefined,
    links: [],
    removed: new Set(),
  };
}

export const readSheet = (page: PageCore): Sheet => sheetOf(page, page.geometry);

export const blankSheet = (width: number, height: number): Sheet =>
  sheetOf(undefined, readGeometry({ dict: newDict({ MediaBox: [0, 0, width, height] }), parent: undefined }));

export function copySheet(sheet: Sheet): Sheet {
  const { back, front, links, removed } = sheet;
  return { ...sheet, back: [...back], front: [...front], links: [...links], removed: new Set(removed) };
}

/** Makes a sheet stand for `page`, which holds all that was done to it. Its builders go on with the same lists. */
export function rebind(sheet: Sheet, page: PageCore): void {
  sheet.source = page;
  sheet.original = sheet.geometry = page.geometry;
  sheet.elements = undefined;
  sheet.back.length = sheet.front.length = sheet.links.length = 0;
  sheet.removed.clear();
}

/** The geometry after a further turn. */
export function turned({ source, geometry: { boxes, rotation } }: Sheet, degrees: number): PageGeometry {
  const entries = { MediaBox: boxes.media.toArray(), CropBox: boxes.crop.toArray(), Rotate: rotation + degrees };
  return readGeometry({ dict: copyDict(source?.dict, entries), parent: undefined });
}

export const isRedrawn = ({ back, front, elements }: Sheet): boolean => !!(back.length || front.length || elements);

export const isChanged = (sheet: Sheet): boolean =>
  isRedrawn(sheet) || sheet.links.length + sheet.removed.size > 0 ||
  sheet.geometry.rotation !== sheet.original.rotation;
