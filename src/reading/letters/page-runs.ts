// The runs that count as a page's text.
import { invalidArgument } from "../../base/errors.ts";
import { lazy } from "../../base/lazy.ts";
import { Rect, UNIT_SQUARE } from "../../base/rect.ts";
import type { PageCore } from "../../document/core/page-core.ts";
import { annotationsWhere } from "../../interpret/annotations.ts";
import type { Mark, SceneItem } from "../../scene/items.ts";
import type { Dict } from "../../syntax/objects.ts";
import type { LetterOptions } from "../options.ts";
import { collectRuns, visitItems } from "./collect.ts";
import type { Run } from "./glyph-run.ts";
import { type PageTags, readPageTags } from "./tags.ts";

const visibility = lazy(() => import("./visibility.ts"));

/** Of layout, and for styled text of the result too. */
const LETTER_WORK = 150,
  RUN_WORK = 800,
  TURNED_RUN_WORK = 8000,
  LETTER_BYTES = 160,
  STYLED_LETTER_BYTES = 700,
  RUN_BYTES = 800;
/** A page's text before layout. */
export interface PageRuns {
  readonly page: PageCore;
  readonly items: readonly SceneItem[];
  readonly runs: Run[];
  readonly tags: PageTags | undefined;
}

/** `styled` asks for the whole scene, with its colours and paths. */
export function readRuns(page: PageCore, options: LetterOptions, styled: boolean): PageRuns {
  const { matrix, width, height } = page.geometry;
  const { x0, y0, x1, y1 } = options.region ?? new Rect(0, 0, width, height);
  if (![x0, y0, x1, y1].every((side) => typeof side === "number") || !(x1 >= x0 && y1 >= y0)) {
    throw invalidArgument("`region` must have numbers x0, y0, x1 and y1, from its top left to its bottom right");
  }
  const states = page.doc.layerStates(options.layers),
    layers = options.removeHiddenLayers === false ? undefined : states;
  const hiding = options.removeInvisible || options.removeClipped || options.removeCovered ? visibility() : undefined;
  const { items } = styled || hiding ? page.scene() : page.textScene();
  const annotations = options.annotations !== false && annotationsWhere(page.dict, showsText).length
    ? page.annotationScenes().filter(({ source }) => showsText(source))
    : [];
  const tags = page.context.attempt("damaged-object", "The structure tree", () => readPageTags(page, items));
  const shows = hiding?.visibilityTest(
    [...items, ...annotations.map(({ form }) => form)],
    matrix,
    states,
    options,
    page.context,
  );
  // A letter that the edge of the page cuts can still be read.
  const region = new Rect(x0, y0, x1, y1), slack = options.region ? 0 : 0.4;
  const cellOf = tags && ((mark: Mark) => tags.placeOf(mark)?.cell);
  const runs = collectRuns(items, annotations, {
    matrix,
    region,
    slack,
    layers,
    replacedBy: tags?.replacedBy,
    cellOf,
    shows,
  });
  let letters = 0, turned = 0;
  for (let i = 0; i < runs.length; i++) {
    letters += runs[i].to - runs[i].from;
    if (runs[i].angle !== 0 && runs[i].angle % 90 !== 0) turned++;
  }
  page.context.spend(letters * LETTER_WORK + runs.length * RUN_WORK + turned * TURNED_RUN_WORK);
  page.context.keep(letters * (styled ? STYLED_LETTER_BYTES : LETTER_BYTES) + runs.length * RUN_BYTES);
  if (!runs.length) warnOfScan(page, items);
  return { page, items, runs, tags };
}

/** The others are links, marks on the page's own text, and icons. */
const showsText = (annotation: Dict): boolean =>
  !/^(?:Link|Popup|Text|FileAttachment|Sound|Highlight|Underline|Squiggly|StrikeOut|Ink)$/.test(
    annotation.name("Subtype") ?? "",
  );

function warnOfScan(page: PageCore, items: readonly SceneItem[]): void {
  const { crop } = page.geometry.boxes;
  let covered = 0, hasText = false;
  visitItems(items, undefined, (item) => {
    hasText ||= item.kind === "text";
    const box = item.kind === "image" ? UNIT_SQUARE.transform(item.state.ctm).intersect(crop) : undefined;
    if (box && !box.isEmpty) covered += box.width * box.height;
  });
  if (hasText || covered < 0.5 * crop.width * crop.height) return;
  page.context.warn("scanned-page", "The page is only an image, and has no text without OCR");
}
