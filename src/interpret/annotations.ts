// Places annotation appearances on the page (ISO 32000-2, 12.5.5).
import { mapTogether } from "../base/errors.ts";
import { lazy } from "../base/lazy.ts";
import { Matrix } from "../base/matrix.ts";
import type { Rect } from "../base/rect.ts";
import { INITIAL_STATE } from "../scene/initial-state.ts";
import type { AnnotationScene, Mark } from "../scene/items.ts";
import { Dict, Ref, Stream } from "../syntax/objects.ts";
import { blendModeOf } from "./ext-g-state.ts";
import { layerOf, runForm } from "./forms.ts";
import type { Recording } from "./interpreter.ts";
import type { Resources } from "./resources.ts";

const appearances = lazy(() => import("./appearances/generate.ts"));

// Annotation flags (table 167).
const HIDDEN = 1 << 1;
const NO_ROTATE = 1 << 4;
const NO_VIEW = 1 << 5;

/** A form with its state, matrices and clip. */
const APPEARANCE_BYTES = 1200;
const MANY_ANNOTATIONS = 2000;

export interface AnnotatedPage {
  readonly dict: Dict;
  readonly resources: Resources;
  readonly rotation: number;
  /** Whether to draw the border of a link that has no appearance. */
  readonly linkBorders: boolean;
  readonly acroForm: Dict | undefined;
}

/** The annotations of a page, as dictionaries. */
export function annotationsOf(page: Dict): Dict[] {
  const entries = page.get("Annots");
  if (!Array.isArray(entries)) return [];
  return mapTogether(entries, (entry) => page.resolve(entry)).filter((value) => value instanceof Dict);
}

/** The appearances of the annotations that a viewer shows. */
export function interpretAnnotations(recording: Recording, page: AnnotatedPage): AnnotationScene[] {
  const all = annotationsWhere(page.dict, (source) => !isBlankLink(source, page.linkBorders));
  const isWidget = (source: Dict) => source.name("Subtype") === "Widget";
  return mapTogether(
    // Viewers lay a form's fields over the other annotations, whatever their order.
    [...all.filter((source) => !isWidget(source)), ...all.filter(isWidget)],
    (source) =>
      recording.context.attempt("damaged-content", "An annotation", () => interpretAnnotation(recording, source, page)),
  ).filter((scene) => scene !== undefined);
}

/** Those of a page's annotations that pass `test`. Of a great many, the others are not held: they would fill memory. */
export function annotationsWhere(page: Dict, test: (annotation: Dict) => boolean): Dict[] {
  const entries = page.get("Annots"), { file } = page;
  if (!Array.isArray(entries) || entries.length < MANY_ANNOTATIONS || !file.glance) {
    return annotationsOf(page).filter(test);
  }
  return mapTogether(entries, (entry) => {
    const seen = entry instanceof Ref ? file.glance!(entry) : entry;
    return seen instanceof Dict && !test(seen) ? null : page.resolve(entry);
  }).filter((value): value is Dict => value instanceof Dict && test(value));
}

const isBlankLink = (annotation: Dict, linkBorders: boolean): boolean =>
  annotation.name("Subtype") === "Link" && !annotation.has("AP") &&
  !(linkBorders && annotation.dict("BS")?.number("W") !== 0);

function interpretAnnotation(recording: Recording, source: Dict, page: AnnotatedPage): AnnotationScene | undefined {
  const flags = source.number("F") ?? 0;
  const subtype = source.name("Subtype");
  const rect = source.rect("Rect");
  if (flags & (HIDDEN | NO_VIEW) || subtype === "Popup") return undefined;

  const stored = storedAppearance(source);
  const generated = needsAppearance(source, page)
    ? appearances().generateAppearance(source, page.acroForm, recording.fonts)
    : undefined;
  const appearance = generated ?? stored;
  let ctm = generated ? Matrix.identity : stored && rect && fit(stored.dict, rect);
  if (!appearance || !ctm) return undefined;
  if (flags & NO_ROTATE && rect && page.rotation) {
    ctm = ctm.translate(-rect.x0, -rect.y1).rotate(page.rotation).translate(rect.x0, rect.y1);
  }

  recording.bytes += APPEARANCE_BYTES;
  recording.context.keep(APPEARANCE_BYTES);
  const layer = layerOf(source);
  const mark: Mark | undefined = layer &&
    { parent: undefined, tag: "OC", properties: layer.source, mcid: undefined, owner: undefined, layer };
  const state = { ...INITIAL_STATE, ctm, blendMode: blendModeOf([source.get("BM")]) };
  const resources = page.resources.nested(subtype === "Widget" ? page.acroForm?.dict("DR") : undefined);
  return { source, form: runForm(recording, appearance, "AP", { resources, state, mark }) };
}

/** The normal appearance for the annotation's state. */
export function storedAppearance(annotation: Dict): Stream | undefined {
  const normal = annotation.dict("AP")?.get("N");
  if (!(normal instanceof Dict)) return normal instanceof Stream ? normal : undefined;
  const state = annotation.name("AS") ?? annotation.name("V") ?? annotation.dict("Parent")?.name("V");
  if (state === undefined && normal.entries.size === 1 && annotation.name("Subtype") !== "Widget") {
    return normal.stream([...normal.entries.keys()][0]);
  }
  return normal.stream(state ?? "Off");
}

/** Whether a viewer has to make the appearance. */
export function needsAppearance(
  annotation: Dict,
  { acroForm, linkBorders }: Pick<AnnotatedPage, "acroForm" | "linkBorders">,
): boolean {
  const normal = annotation.dict("AP")?.get("N");
  const subtype = annotation.name("Subtype");
  if (normal instanceof Dict) return false;
  if (normal instanceof Stream) {
    if (subtype !== "Widget" || !acroForm?.boolean("NeedAppearances")) return false;
    const type = annotation.name("FT") ?? annotation.dict("Parent")?.name("FT");
    return type === "Tx" || type === "Ch";
  }
  // Viewers take an appearance dictionary without a normal appearance to mean that nothing shows.
  return subtype === "Link" ? linkBorders : subtype === "Widget" || !annotation.dict("AP");
}

/** Maps the appearance's transformed box onto the annotation's rectangle. */
function fit(form: Dict, rect: Rect): Matrix | undefined {
  const box = form.rect("BBox")?.transform(form.matrix("Matrix") ?? Matrix.identity);
  if (!box) return Matrix.identity.translate(rect.x0, rect.y0);
  if (box.isEmpty || rect.isEmpty) return undefined;
  return Matrix.identity.translate(-box.x0, -box.y0).scale(rect.width / box.width, rect.height / box.height).translate(
    rect.x0,
    rect.y0,
  );
}
