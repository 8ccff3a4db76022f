// `setFields` and `flatten`, as changes to a draft.
import type { DocumentCore } from "../../document/core/document-core.ts";
import { annotationsOf } from "../../interpret/annotations.ts";
import { object } from "../arguments.ts";
import { facesOf } from "../fonts/font.ts";
import type { FieldValue, FillOptions, FlattenOptions } from "../types.ts";
import type { Workspace } from "../workspace.ts";
import { fillForm, unknownField } from "./fill.ts";
import { flattenPage } from "./flatten.ts";
import { WidgetPainter } from "./widgets.ts";

const painterOf = ({ font }: FillOptions): WidgetPainter => new WidgetPainter(font === undefined ? [] : facesOf(font));

export async function setFields(
  space: Workspace,
  values: Readonly<Record<string, FieldValue>>,
  options: FillOptions,
): Promise<void> {
  const painter = painterOf(options), [first] = Object.keys(object("values", values));
  if (first === undefined) return;
  if (await hasOtherFields(space)) await space.settle("fields were filled after the form had changed", options);
  if (!space.base) throw unknownField(first, [], false);
  const edits = await fillForm(space.base, values, space.edits, painter, options);
  painter.finish();
  space.edits = edits;
  space.warn(painter.warnings);
}

/** Whether the output's fields differ from those of the base, so that only the output can say what their names are. */
async function hasOtherFields({ base, sheets, flattened }: Workspace): Promise<boolean> {
  const pages = new Set(sheets.flatMap(({ source }) => source && source.doc === base ? source.dict : []));
  if (flattened.size || base && pages.size < base.tree.count) return true;
  for (const { source, removed } of sheets) {
    if (!source) continue;
    // A page of the base leaves the set when it is first met, so that a copy of it counts as another page.
    const suspects = pages.delete(source.dict) ? [...removed] : await source.run(() => annotationsOf(source.dict));
    if (await source.run(() => suspects.some((dict) => dict.name("Subtype") === "Widget"))) return true;
  }
  return false;
}

export async function flatten(space: Workspace, options: FlattenOptions): Promise<void> {
  const painter = painterOf(options), flattening = { annotations: !!options.annotations, edits: space.edits, painter };
  const docs = new Set<DocumentCore>(space.base && [space.base]), withWidgets = new Set<DocumentCore>(), changes = [];
  for (const sheet of space.sheets) {
    const { source } = sheet;
    if (!source) continue;
    const change = await source.run(() => flattenPage(source, sheet.removed, flattening), options);
    docs.add(source.doc);
    if (change.removed.size) withWidgets.add(source.doc);
    changes.push({ sheet, ...change });
  }
  for (const doc of docs) {
    const { catalog } = doc.file;
    if (!withWidgets.has(doc) && await doc.run(() => catalog.boolean("NeedsRendering"))) {
      space.warn([{ code: "xfa-form", message: "The form is only an XFA description, and is not flattened" }]);
    } else if (catalog.has("AcroForm")) space.flattened.add(doc);
  }
  painter.finish();
  space.warn(painter.warnings);
  for (const { sheet, drawings, removed } of changes) {
    for (const drawing of drawings) sheet.front.push(drawing);
    for (const dict of removed) sheet.removed.add(dict);
  }
}
