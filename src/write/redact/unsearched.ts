// Says what a search for text cannot see, or cannot decide.
import type { Rect } from "../../base/rect.ts";
import type { Glyph } from "../../fonts/font.ts";
import { itemBounds } from "../../scene/bounds.ts";
import type { SceneItem, TextItem } from "../../scene/items.ts";
import { chainOf } from "../content/drawing.ts";
import type { RedactReport } from "../types.ts";
import { allItems } from "./find.ts";

export type Unsearched = RedactReport["unsearched"][number];

const SCAN_SHARE = 0.5;

export function unsearchedOnPage(items: readonly SceneItem[], page: number, crop: Rect): Unsearched[] {
  const all = allItems(items);
  const boxes = all.filter(({ kind }) => kind === "image").map((item) => itemBounds(item)!.intersect(crop));
  const covered = boxes.reduce((sum, box) => box.isEmpty ? sum : sum + box.width * box.height, 0);
  const pictures: Unsearched[] = covered >= SCAN_SHARE * crop.width * crop.height
    ? [{ kind: "scan", message: "The page is mostly a picture, which is searched only by any text that lies over it" }]
    : boxes.length
    ? [{ kind: "image", message: "The page has images, whose content is not searched" }]
    : [];
  return [...pictures, ...unknownLetters(all)].map((note) => ({ ...note, page }));
}

/** For content that is no page's own. */
export function unsearchedInForm(items: readonly SceneItem[]): Unsearched[] {
  const all = allItems(items), message = "An annotation, pattern or mask has images, whose content is not searched";
  return [
    ...all.some(({ kind }) => kind === "image") ? [{ kind: "image" as const, message }] : [],
    ...unknownLetters(all),
  ];
}

export const doubtAbout = (page: number | undefined): Unsearched => ({
  kind: "text",
  ...page && { page },
  message: "Text is left that would match if the end of one line were joined to the start of another",
});

const isReplaced = ({ mark }: SceneItem): boolean =>
  chainOf(mark).some(({ properties }) => properties?.has("ActualText"));

function saysItsLetters(item: TextItem): boolean {
  // A glyph of a Type 3 font may itself show a whole text.
  const showsWords = (glyph: Glyph) =>
    allItems(item.drawing?.(glyph)?.items ?? []).some((inner) => inner.kind === "text" && inner.glyphs.length > 1);
  if (item.font.type3 && item.glyphs.some(showsWords)) return false;
  return isReplaced(item) || item.glyphs.every((glyph) => item.font.unicode(glyph));
}

function unknownLetters(items: readonly SceneItem[]): Unsearched[] {
  const fonts = items.flatMap((item) => item.kind === "text" && !saysItsLetters(item) ? item.font.name : []);
  return [...new Set(fonts)].map((name) => ({
    kind: "text",
    message: `Some text in the font ${name || "with no name"} does not say what its letters are`,
  }));
}
