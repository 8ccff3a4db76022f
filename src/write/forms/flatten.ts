// Turns a page's annotations into drawings of their appearances, placed as a viewer places them.
import { Matrix } from "../../base/matrix.ts";
import type { PageCore } from "../../document/core/page-core.ts";
import { annotationsOf, interpretAnnotations, needsAppearance } from "../../interpret/annotations.ts";
import { startRecording } from "../../interpret/page.ts";
import type { FormItem } from "../../scene/items.ts";
import type { Dict, Stream } from "../../syntax/objects.ts";
import type { Drawing } from "../content/drawing.ts";
import { copyStream, type Entries, newDict, unite } from "../file/objects.ts";
import { withDependants } from "../page.ts";
import { viewOf, type WidgetPainter } from "./widgets.ts";

/** These do something that no drawing can, or mark what is yet to be removed. */
const KEPT = ["Link", "FileAttachment", "Sound", "Movie", "Screen", "RichMedia", "3D", "Redact", "Popup"];

export interface Flattening {
  /** Whether to take more than widgets. */
  readonly annotations: boolean;
  readonly edits: ReadonlyMap<Dict, Entries>;
  readonly painter: WidgetPainter;
}

/** The drawings are in default user space. `gone` are the annotations that the page has lost already. */
export function flattenPage(
  page: PageCore,
  gone: ReadonlySet<Dict>,
  { annotations, edits, painter }: Flattening,
): { drawings: Drawing[]; removed: Set<Dict> } {
  const { doc, context, geometry: { rotation } } = page, { catalog } = doc.file, all = annotationsOf(page.dict);
  const present = all.filter((dict) => !gone.has(dict) && !KEPT.includes(dict.name("Subtype") ?? ""));
  const chosen = present.filter((dict, i) =>
    annotations || isWidget(dict) || liesUnderWidget(dict, present.slice(i + 1))
  );
  const form = catalog.dict("AcroForm"), acroForm = form && viewOf(form, edits.get(form));
  const views = chosen.map((dict) => {
    const view = viewOf(dict, edits.get(dict));
    const needed = isWidget(dict) && needsAppearance(view, { acroForm, linkBorders: false });
    const N = needed && painter.paint(view, doc, false);
    return N ? viewOf(view, { AP: newDict({ N }) }) : view;
  });
  const scenes = interpretAnnotations(startRecording(context, doc.fonts, false), {
    dict: viewOf(page.dict, { Annots: views }),
    resources: page.resources(),
    rotation,
    linkBorders: false,
    acroForm: form && viewOf(form, { NeedAppearances: undefined }),
  });
  const tagged = catalog.has("StructTreeRoot");
  const drawings = scenes.map(({ form: item }): Drawing => ({
    figure: { ...item, source: asXObject(item, [form?.dict("DR"), page.resources().dict]), items: [] },
    state: item.state,
    matrix: Matrix.identity,
    mark: item.mark,
    origin: { page, item },
    copy: true,
    tag: tagged ? { role: "P", parent: undefined } : undefined,
  }));
  return { drawings, removed: withDependants(chosen, all) };
}

const isWidget = (annotation: Dict): boolean => annotation.name("Subtype") === "Widget";

/** Annotations are painted over a page's content, so the ground of a field would come to hide it. */
function liesUnderWidget(annotation: Dict, later: readonly Dict[]): boolean {
  const isGround = ["Square", "Circle", "Polygon", "Stamp"].includes(annotation.name("Subtype") ?? "");
  return isGround &&
    later.some((dict) => isWidget(dict) && dict.rect("Rect") && annotation.rect("Rect")?.contains(dict.rect("Rect")!));
}

/** Viewers forgive an appearance much that they do not forgive a form: no subtype or box, and borrowed resources. */
function asXObject({ source, resources, bbox, items }: FormItem, outer: readonly (Dict | undefined)[]): Stream {
  const fonts = resources?.dict("Font"), own = [...fonts?.entries.keys() ?? []].map((name) => fonts!.dict(name));
  const borrows = items.some((item) => item.kind === "text" && !own.includes(item.font.stated));
  const Resources = unite(resources, ...resources ? [] : outer);
  if (borrows) Resources.entries.set("Font", unite(fonts, ...outer.map((dict) => dict?.dict("Font"))));
  const BBox = bbox?.toArray() ?? [-32767, -32767, 32767, 32767];
  return copyStream(source, { Type: "XObject", Subtype: "Form", BBox, Resources });
}
