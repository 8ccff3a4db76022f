// The fields of an interactive form (ISO 32000-2, 12.7).
import { mapTogether } from "../base/errors.ts";
import type { Rect } from "../base/rect.ts";
import type { DocumentCore } from "../document/core/document-core.ts";
import { eachPage } from "../document/core/each-page.ts";
import type { JobOptions } from "../document/core/options.ts";
import { annotationsOf } from "../interpret/annotations.ts";
import { fieldName, fieldOptions, fieldType, fieldValues, hasFieldFlag, holderOf } from "../interpret/field.ts";
import { Dict } from "../syntax/objects.ts";
import { decodeName } from "../syntax/text-string.ts";

/** A form field. */
export type Field = TextField | ChoiceField | ToggleField | ButtonField | SignatureField;

/** What every field has. */
export interface FieldBase {
  /** The full name, with periods between its parts. */
  readonly name: string;
  /** The name for people, which viewers show as a tip. */
  readonly label: string | undefined;
  /** The number of the field's dictionary, for `doc.object`. */
  readonly object: number | undefined;
  /** Whether the user may not change it. */
  readonly readOnly: boolean;
  /** Whether it must have a value when the form is submitted. */
  readonly required: boolean;
  /** Where it shows. */
  readonly widgets: readonly FieldWidget[];
}

/** One place where a field shows. */
export interface FieldWidget {
  /** The page's number. */
  readonly page: number;
  /** Its box on the displayed page. */
  readonly bbox: Rect;
  /** For a check box or radio button, the field's value when this one is on. */
  readonly onValue: string | undefined;
}

/** One of the values that a field offers. */
export interface FieldOption {
  /** What the field's `value` becomes. */
  readonly value: string;
  /** What it stands for. */
  readonly label: string;
}

/** A box for text. */
export interface TextField extends FieldBase {
  /** Tells the fields apart. */
  readonly kind: "text";
  /** The text; empty if there is none. */
  readonly value: string;
  /** The text after a reset. */
  readonly defaultValue: string;
  /** The most characters allowed. */
  readonly maxLength: number | undefined;
  /** Whether it takes several lines. */
  readonly multiline: boolean;
  /** Whether its text is hidden. */
  readonly password: boolean;
  /** Whether each character has a cell. */
  readonly comb: boolean;
}

/** A drop-down or a list box. */
export interface ChoiceField extends FieldBase {
  /** Tells the fields apart. */
  readonly kind: "combo" | "list";
  /** The chosen values. */
  readonly value: readonly string[];
  /** The values chosen after a reset. */
  readonly defaultValue: readonly string[];
  /** What can be chosen. */
  readonly options: readonly FieldOption[];
  /** Whether several can be chosen. */
  readonly multiple: boolean;
  /** Whether other text may be typed. */
  readonly editable: boolean;
}

/** A check box or a group of radio buttons. */
export interface ToggleField extends FieldBase {
  /** Tells the fields apart. */
  readonly kind: "checkbox" | "radio";
  /** Whether one of its widgets is on. */
  readonly checked: boolean;
  /** The value of the widget that is on. */
  readonly value: string | undefined;
  /** The value after a reset. */
  readonly defaultValue: string | undefined;
  /** The values of its widgets. */
  readonly options: readonly FieldOption[];
}

/** A push button, which has no value. */
export interface ButtonField extends FieldBase {
  /** Tells the fields apart. */
  readonly kind: "button";
  /** The text on it. */
  readonly caption: string | undefined;
}

/** A place for a signature. `readSignatures` of `@tessera/pdf/signatures` reads and checks what is in it. */
export interface SignatureField extends FieldBase {
  /** Tells the fields apart. */
  readonly kind: "signature";
  /** Whether it holds a signature, valid or not. */
  readonly signed: boolean;
}

type PlacedWidget = FieldWidget & { readonly dict: Dict };

const FIELD_WORK = 100;

/** The fields of the form that have no fields below them. */
function terminalFields(catalog: Dict): Dict[] {
  const { context } = catalog.file, visited = new Set<Dict>();
  const below = (owner: Dict | undefined, key: string) => {
    const entries = owner?.get(key);
    if (!Array.isArray(entries)) return [];
    context.spend(entries.length * FIELD_WORK);
    return mapTogether(entries, (entry) => catalog.resolve(entry)).filter((kid) => kid instanceof Dict);
  };
  const visit = (field: Dict, depth: number): Dict[] => {
    if (visited.has(field)) return [];
    visited.add(field);
    context.check("nesting", depth, "The field tree");
    const kids = below(field, "Kids"), fields = kids.filter((kid) => kid.has("T") || kid.has("Kids"));
    const own = !kids.length || fields.length < kids.length ? [fieldOfWidget(field)] : [];
    return [...own, ...mapTogether(fields, (kid) => visit(kid, depth + 1)).flat()];
  };
  return mapTogether(below(catalog.dict("AcroForm"), "Fields"), (field) => visit(field, 0)).flat();
}

/** A widget without a name belongs to its parent; one with a name is its own field. */
const fieldOfWidget = (widget: Dict): Dict => widget.has("T") ? widget : widget.dict("Parent") ?? widget;

/** Every field with its widgets, those that the form forgets to list included. */
export async function findFields(core: DocumentCore, options?: JobOptions): Promise<Map<Dict, PlacedWidget[]>> {
  const listed = await core.run(() => terminalFields(core.file.catalog), options);
  const fields = new Map(listed.map((field): [Dict, PlacedWidget[]] => [field, []]));
  const widgets = await eachPage(core, ({ dict, number, geometry }) =>
    annotationsOf(dict).flatMap((widget) => {
      const bbox = widget.name("Subtype") === "Widget" && widget.rect("Rect")?.transform(geometry.matrix);
      if (!bbox) return [];
      const field = fields.has(widget) ? widget : fieldOfWidget(widget);
      return { field, dict: widget, page: number, bbox, onValue: onValueOf(widget) };
    }), options);
  for (const { field, ...widget } of widgets.flat()) {
    if (!fields.get(field)?.push(widget)) fields.set(field, [widget]);
  }
  return fields;
}

export async function readFields(core: DocumentCore, options?: JobOptions): Promise<Field[]> {
  const fields = await findFields(core, options);
  return core.run(() => {
    if (core.file.catalog.dict("AcroForm")?.has("XFA")) {
      core.context.warn("xfa-form", "The form also has an XFA description, which is not read");
    }
    return mapTogether(fields, ([field, widgets]) => describeField(field, widgets) ?? []).flat();
  }, options);
}

function onValueOf(widget: Dict): string | undefined {
  const states = widget.dict("AP")?.get("N");
  const on = states instanceof Dict ? [...states.entries.keys()].find((state) => state !== "Off") : undefined;
  return on && decodeName(on);
}

function describeField(field: Dict, widgets: readonly PlacedWidget[]): Field | undefined {
  const flag = (name: Parameters<typeof hasFieldFlag>[1]) => hasFieldFlag(field, name);
  const base: FieldBase = {
    name: fieldName(field),
    label: field.text("TU"),
    object: field.ref?.number,
    readOnly: flag("readOnly"),
    required: flag("required"),
    widgets: widgets.map(({ page, bbox, onValue }) => ({ page, bbox, onValue })),
  };
  const value = fieldValues(field), defaultValue = fieldValues(field, "DV"), options = fieldOptions(field);
  switch (fieldType(field) ?? (widgets[0] && fieldType(widgets[0].dict))) {
    case "Tx": {
      const maxLength = holderOf(field, "MaxLen").number("MaxLen");
      const looks = { maxLength, multiline: flag("multiline"), password: flag("password"), comb: flag("comb") };
      return { kind: "text", ...base, value: value[0] ?? "", defaultValue: defaultValue[0] ?? "", ...looks };
    }
    case "Ch": {
      const kind = flag("combo") ? "combo" : "list";
      return { kind, ...base, value, defaultValue, options, multiple: flag("multiSelect"), editable: flag("edit") };
    }
    case "Sig":
      return { kind: "signature", ...base, signed: !!holderOf(field, "V").dict("V")?.has("Contents") };
    case "Btn": {
      if (flag("pushButton")) return { kind: "button", ...base, caption: widgets[0]?.dict.dict("MK")?.text("CA") };
      const isOn = (state: string | undefined) => !!state && state !== "Off";
      const states = value.length ? value : widgets.map(({ dict }) => decodeName(dict.name("AS") ?? ""));
      const onValues = new Set(widgets.flatMap(({ onValue }) => onValue ?? []));
      return {
        kind: flag("radio") ? "radio" : "checkbox",
        ...base,
        checked: states.some(isOn),
        value: states.find(isOn),
        defaultValue: defaultValue.find(isOn),
        // With Opt, the states are named by their index in it.
        options: [...onValues].map((value) => ({ value, label: options[Number(value)]?.label ?? value })),
      };
    }
  }
}
