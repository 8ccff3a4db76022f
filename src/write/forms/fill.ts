// Fills a document's form. The document is not changed: the result says what to change in it.
import { describe } from "../../base/arguments.ts";
import { NO_BYTES } from "../../base/bytes.ts";
import { invalidArgument } from "../../base/errors.ts";
import type { DocumentCore } from "../../document/core/document-core.ts";
import type { CallOptions } from "../../document/core/options.ts";
import { findFields } from "../../inspect/fields.ts";
import { needsAppearance } from "../../interpret/annotations.ts";
import { fieldName, fieldType, hasFieldFlag, holderOf } from "../../interpret/field.ts";
import { textStyleOf } from "../../interpret/appearances/default-appearance.ts";
import { LEADING, USUAL_SIZE } from "../../interpret/appearances/widget.ts";
import { Dict, type Stream } from "../../syntax/objects.ts";
import { copyDict, dictsOf, type Entries, newDict, newStream } from "../file/objects.ts";
import type { FieldValue } from "../types.ts";
import { type Filling, fillingOf, listed } from "./values.ts";
import { viewOf, type WidgetPainter } from "./widgets.ts";

export type Edits = Map<Dict, Entries>;

const EMPTY_FORM = { Type: "XObject", Subtype: "Form", BBox: [0, 0, 0, 0] };

/** Gives `earlier` with the new changes. */
export async function fillForm(
  doc: DocumentCore,
  values: Readonly<Record<string, FieldValue>>,
  earlier: ReadonlyMap<Dict, Entries>,
  painter: WidgetPainter,
  options: CallOptions,
): Promise<Edits> {
  const placed = await findFields(doc, options), edits: Edits = new Map(earlier);
  const [form, byName] = await doc.run(() => {
    const byName = new Map<string, [Dict, Dict[]][]>();
    for (const [field, widgets] of placed) {
      const unplaced = dictsOf(field, "Kids").filter((kid) => !kid.has("T") && kid.has("Rect"));
      const name = fieldName(field), all = [...new Set([...unplaced, ...widgets.map(({ dict }) => dict)])];
      byName.set(name, [...byName.get(name) ?? [], [field, all]]);
    }
    return [doc.file.catalog.dict("AcroForm"), byName] as const;
  }, options);
  const filler = new Filler(doc, painter, edits);
  for (const [name, value] of Object.entries(values)) {
    if (!byName.has(name)) throw unknownField(name, [...byName.keys()], !!form?.has("XFA"));
    if (value === undefined) continue;
    const namesakes = byName.get(name)!, all = namesakes.flatMap(([, widgets]) => widgets);
    for (const [field, widgets] of namesakes) {
      await doc.run(() => filler.fill(field, widgets, fillingOf(field, all, value)), options);
    }
  }
  if (!form || !Object.keys(values).length) return edits;
  // With NeedAppearances, viewers would draw every field again in the form's fonts. So the others are drawn here too.
  for (const widget of [...placed.values()].flat()) await doc.run(() => filler.complete(widget.dict, form), options);
  return edits.set(form, { XFA: undefined, NeedAppearances: undefined });
}

export function unknownField(name: string, names: readonly string[], xfa: boolean): Error {
  const none = xfa ? "its form is only an XFA description, which is not read" : "it has no fields";
  return invalidArgument(
    `The document has no field ${describe(name)}: ${names.length ? `its fields are ${listed(names)}` : none}`,
  );
}

class Filler {
  readonly #doc: DocumentCore;
  readonly #painter: WidgetPainter;
  readonly #edits: Edits;

  constructor(doc: DocumentCore, painter: WidgetPainter, edits: Edits) {
    this.#doc = doc;
    this.#painter = painter;
    this.#edits = edits;
  }

  fill(field: Dict, widgets: readonly Dict[], { field: entries, stateOf }: Filling): void {
    const changes = widgets.map((widget) => {
      // A value in the widget would hide that of its field.
      const own = Object.fromEntries(Object.entries(entries).filter(([key]) => widget.has(key)));
      return { ...own, ...stateOf ? this.#toggled(widget, stateOf(widget)) : this.#written(widget, entries) };
    });
    this.#change(field, entries);
    widgets.forEach((widget, i) => this.#change(widget, changes[i]));
  }

  /** Gives an appearance to a widget that was not filled, if viewers would have had to make one. */
  complete(widget: Dict, acroForm: Dict): void {
    const toggles = fieldType(widget) === "Btn" && !hasFieldFlag(widget, "pushButton");
    const needed = needsAppearance(widget, { acroForm, linkBorders: false }) ||
      toggles && acroForm.boolean("NeedAppearances");
    if (this.#edits.has(widget) || !needed) return;
    if (toggles) {
      const state = widget.name("AS") ?? (hasFieldFlag(widget, "radio") ? "Off" : holderOf(widget, "V").name("V"));
      return this.#change(widget, this.#toggled(widget, state ?? "Off"));
    }
    const N = this.#painter.paint(widget, this.#doc, false);
    if (N) this.#change(widget, { AP: newDict({ N }) });
  }

  #written(widget: Dict, entries: Entries): Entries {
    const first = (entries.I as number[] | undefined)?.[0];
    const scrolled = first !== undefined && !hasFieldFlag(widget, "combo") ? { TI: this.#topIndex(widget, first) } : {};
    const N = this.#painter.paint(viewOf(widget, { ...entries, I: entries.I ?? [], ...scrolled }), this.#doc, true);
    return { ...scrolled, AP: newDict({ N: N ?? blank() }), AS: undefined };
  }

  /** Scrolls a list so that its first chosen row shows. */
  #topIndex(widget: Dict, chosen: number): number {
    const { file, fonts } = this.#doc, rect = widget.rect("Rect")!;
    const { size } = textStyleOf({ annotation: widget, rect, acroForm: file.catalog.dict("AcroForm"), fonts });
    return chosen + 1.5 <= rect.height / ((size || USUAL_SIZE) * LEADING) ? 0 : chosen;
  }

  /** The form's own drawing of a state is kept. */
  #toggled(widget: Dict, AS: string): Entries {
    const appearances = viewOf(widget, this.#edits.get(widget)).dict("AP"), normal = appearances?.get("N");
    const states = normal instanceof Dict ? normal : undefined;
    // Poppler does not find states that are an object of their own.
    if (states?.stream(AS) || states && AS === "Off") return { AS, AP: copyDict(appearances, { N: copyDict(states) }) };
    const drawn = (state: string) => this.#painter.paint(viewOf(widget, { AS: state }), this.#doc, true) ?? blank();
    const N = copyDict(states, { Off: states?.stream("Off") ?? drawn("Off"), [AS]: drawn(AS) });
    return { AS, AP: copyDict(appearances, { N }) };
  }

  #change(dict: Dict, changes: Entries): void {
    this.#edits.set(dict, { ...this.#edits.get(dict), ...changes });
  }
}

const blank = (): Stream => newStream(EMPTY_FORM, NO_BYTES);
