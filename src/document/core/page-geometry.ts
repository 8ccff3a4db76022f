// A page's boxes (ISO 32000-2, 14.11.2), and the space in which it is displayed.
import { Matrix } from "../../base/matrix.ts";
import { Rect } from "../../base/rect.ts";
import { inheritedFrom, type PageNode } from "./page-tree.ts";

/** A page's boundaries, in PDF user space. `page.matrix` takes them to the displayed page. */
export interface PageBoxes {
  /** The sheet. */
  readonly media: Rect;
  /** The part that is displayed. */
  readonly crop: Rect;
  /** The part that is printed before trimming. */
  readonly bleed: Rect;
  /** The finished page. */
  readonly trim: Rect;
  /** The meaningful content. */
  readonly art: Rect;
}

export interface PageGeometry {
  readonly boxes: PageBoxes;
  /** Clockwise: 0, 90, 180 or 270. */
  readonly rotation: number;
  readonly width: number;
  readonly height: number;
  /** From default user space to the displayed page, in points from the top left. */
  readonly matrix: Matrix;
}

/** What viewers take a page without a usable MediaBox to be. */
const LETTER = new Rect(0, 0, 612, 792);

export function readGeometry(node: PageNode): PageGeometry {
  const usable = (box: Rect | undefined) => box && !box.isEmpty && box.width + box.height < Infinity ? box : undefined;
  // An empty box still hides an ancestor's, as in other viewers, and so brings the default back.
  const inherited = (key: string) => usable(inheritedFrom(node, (dict) => dict.rect(key))?.rect(key));
  const media = inherited("MediaBox") ?? LETTER;
  const crop = usable(inherited("CropBox")?.intersect(media)) ?? media;
  const own = (key: string) => usable(node.dict.rect(key)?.intersect(media)) ?? crop;
  const boxes = { media, crop, bleed: own("BleedBox"), trim: own("TrimBox"), art: own("ArtBox") };

  const rotate = inheritedFrom(node, (dict) => dict.number("Rotate") !== undefined)?.number("Rotate") ?? 0;
  const rotation = rotate % 90 === 0 ? (rotate % 360 + 360) % 360 : 0;
  const stated = node.dict.number("UserUnit") ?? 1;
  const unit = stated > 0 && stated * (crop.width + crop.height) < Infinity ? stated : 1;
  const turned = Matrix.identity.scale(unit, -unit).rotate(rotation);
  const shown = crop.transform(turned);
  return { boxes, rotation, width: shown.width, height: shown.height, matrix: turned.translate(-shown.x0, -shown.y0) };
}
