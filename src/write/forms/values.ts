// A caller's values as changes to fields and their widgets (ISO 32000-2, 12.7.5).
import { describe } from "../../base/arguments.ts";
import { invalidArgument } from "../../base/errors.ts";
import { fieldName, fieldOptions, fieldType, hasFieldFlag, holderOf } from "../../interpret/field.ts";
import { Dict } from "../../syntax/objects.ts";
import { decodeName } from "../../syntax/text-string.ts";
import { type Entries, textString, unlessEmpty } from "../file/objects.ts";
import type { FieldValue } from "../types.ts";

export interface Filling {
  readonly field: Entries;
  /** For a check box or radio button, each widget's state. */
  readonly stateOf?: (widget: Dict) => string;
}

const MOST_LISTED = 200;
const USUAL_ON_STATE = "Yes";

/** Names or options for a message. */
export function listed(names: Iterable<string>): string {
  const all = [...new Set(names)], more = all.length - MOST_LISTED;
  return all.slice(0, MOST_LISTED).map(describe).join(", ") + (more > 0 ? ` and ${more} more` : "");
}

const refusal = (field: Dict, expected: string, value: unknown): Error =>
  invalidArgument(`The field ${describe(fieldName(field))} takes ${expected}, not ${describe(value)}`);

export function fillingOf(field: Dict, widgets: readonly Dict[], value: FieldValue): Filling {
  // Some forms say what a field is only in its widgets.
  const typed = fieldType(field) ? field : widgets[0] ?? field, type = fieldType(typed);
  if (type === "Tx") return { field: textEntries(typed, value) };
  if (type === "Ch") return { field: choiceEntries(typed, value) };
  if (type === "Btn" && !hasFieldFlag(typed, "pushButton")) return toggleFilling(typed, widgets, value);
  const kind = type === "Btn" ? "a push button" : type === "Sig" ? "a place for a signature" : "of no known kind";
  throw invalidArgument(`The field ${describe(fieldName(field))} is ${kind}, and takes no value`);
}

function textEntries(field: Dict, value: FieldValue): Entries {
  if (value !== null && typeof value !== "string" && !Number.isFinite(value)) throw refusal(field, "text", value);
  const text = String(value ?? ""), most = holderOf(field, "MaxLen").number("MaxLen");
  if (most && most > 0 && [...text].length > most) throw refusal(field, `at most ${most} characters`, value);
  // Viewers that show rich text would prefer the old one.
  return { V: textString(text), RV: undefined };
}

function choiceEntries(field: Dict, value: FieldValue): Entries {
  const options = fieldOptions(field), editable = hasFieldFlag(field, "combo") && hasFieldFlag(field, "edit");
  const wanted = value === null ? [] : [value].flat();
  if (wanted.length > 1 && !hasFieldFlag(field, "multiSelect")) throw refusal(field, "one option", value);
  const indices = new Set<number>();
  let typed = "";
  for (const item of wanted) {
    const text = typeof item === "number" ? String(item) : item;
    const byValue = options.findIndex((option) => option.value === text);
    const index = byValue < 0 ? options.findIndex((option) => option.label === text) : byValue;
    if (index >= 0) indices.add(index);
    else if (typeof text === "string" && (editable || !text)) typed = text;
    else {throw refusal(
        field,
        options.length ? `one of ${listed(options.map(({ value }) => value))}` : "no option",
        item,
      );}
  }
  const I = [...indices].sort((a, b) => a - b), values = I.map((index) => textString(options[index].value));
  return { V: values.length > 1 ? values : values[0] ?? textString(typed), I: unlessEmpty(I), RV: undefined };
}

/** The name of the state in which a widget is on. */
export function onStateOf(widget: Dict): string | undefined {
  const states = ["N", "D"].map((key) => widget.dict("AP")?.get(key))
    .flatMap((states) => states instanceof Dict ? [...states.entries.keys()] : []);
  return [...states, widget.name("AS") ?? "Off"].find((state) => state !== "Off");
}

function toggleFilling(field: Dict, widgets: readonly Dict[], value: FieldValue): Filling {
  const radio = hasFieldFlag(field, "radio"), labels = fieldOptions(field);
  const onState = (widget: Dict) => onStateOf(widget) ?? (radio ? String(widgets.indexOf(widget)) : USUAL_ON_STATE);
  const states = widgets.length ? widgets.map(onState) : [USUAL_ON_STATE];
  const text = typeof value === "number" ? String(value) : value;
  // With Opt, the states are named by their index in it.
  const state = states.find((state) => decodeName(state) === text) ??
    states.find((state) => labels[Number(state)]?.label === text) ??
    (value === true && (!radio || new Set(states).size === 1) ? states[0] : undefined) ??
    (value === false || value === null || value === "" || value === "Off" ? "Off" : undefined);
  if (state === undefined) {
    throw refusal(field, `${radio ? "" : "true, false or "}one of ${listed(states.map(decodeName))}`, value);
  }
  return { field: { V: state }, stateOf: (widget) => onState(widget) === state ? state : "Off" };
}
