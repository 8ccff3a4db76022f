// What signing, timestamping and adding validation data (ISO 32000-2, 12.8.4) change in a document. The rest must stay.
import { fieldType, holderOf } from "../../interpret/field.ts";
import { Dict, type PdfValue, Ref } from "../../syntax/objects.ts";
import { valueOfField } from "../claims.ts";
import { saysTheSame } from "./xmp-changes.ts";

/**
 * How an object was reached. One that is reached in several roles is compared in each, so it gains nothing by posing
 * as another. `resources` are the form's, and `named` is one kind of them.
 */
export type Role = "trailer" | "info" | "catalog" | "pages" | "form" | "resources" | "named" | "content";

/** What is permitted only if it turns out to hide or change nothing. Restarts may note a thing twice. */
export class Notes {
  /** The signature fields and widgets that have been added, and those that were there and have been signed. */
  readonly added: Set<Dict> = new Set();
  readonly filled: Set<Dict> = new Set();
  /** The names that the form's resources have gained. */
  readonly resources: Set<string> = new Set();
  /** Whether the form has gained a default appearance. */
  defaultAppearance = false;
}

/** The values of one key that must be equal. */
export interface Entry {
  readonly before: PdfValue;
  readonly after: PdfValue;
  readonly role: Role;
}

const READ_ONLY = 1;
const FIELD_WORK = 500;
const ROLES: Partial<Record<Role, ReadonlyMap<string, Role>>> = {
  trailer: new Map([["Root", "catalog"], ["Info", "info"]]),
  catalog: new Map([["Pages", "pages"], ["AcroForm", "form"]]),
  pages: new Map([["Kids", "pages"]]),
  form: new Map([["DR", "resources"]]),
};
/** What signing an empty signature field sets. */
const SIGNING_KEYS = ["V", "AP", "AS", "F", "Ff", "MK", "DA", "DR", "M", "P", "Lock"];

/** What is to be compared of a key in two dictionaries; undefined if its change is permitted. */
export function entryOf(was: Dict, is: Dict, key: string, role: Role, notes: Notes): Entry | undefined {
  const before = was.entries.get(key) ?? null, after = is.entries.get(key) ?? null;
  if (mayChange(was, is, key, role, notes)) return undefined;
  if (role === "trailer" && key === "ID") {
    return { before: was.array(key)?.[0] ?? null, after: is.array(key)?.[0] ?? null, role: "content" };
  }
  const own = role === "resources" && key !== "ProcSet" ? "named" : ROLES[role]?.get(key) ?? "content";
  return { role: own, ...withoutAdditions(was, is, key, role, notes) ?? { before, after } };
}

function mayChange(was: Dict, is: Dict, key: string, role: Role, notes: Notes): boolean {
  const isNew = !was.has(key);
  switch (role) {
    case "trailer":
      // The first identifier goes into the key of an encrypted file.
      return key === "ID" ? !was.has("Encrypt") : !["Root", "Info", "Encrypt"].includes(key);
    case "info":
      return key === "ModDate" || key === "Producer" || isNew && (key === "CreationDate" || key === "Creator");
    case "catalog":
      return key === "Metadata" ? saysTheSame(was, is) : ["DSS", "Extensions", "Version"].includes(key);
    case "form":
      if (key === "DA" && isNew) return notes.defaultAppearance = true;
      // Some signers put the encoding of their default font here, where no reader looks.
      return key === "SigFlags" || key === "Encoding" || key === "NeedAppearances" && !was.get(key) && !is.get(key);
    case "resources":
      return key === "ProcSet";
    case "named":
      if (isNew) notes.resources.add(key);
      return isNew;
    default:
      if (SIGNING_KEYS.includes(key) && hasBeenSigned(was, is)) return !!notes.filled.add(is);
      // A signature may lock other fields.
      if (key === "Ff") return flagsOf(is) === (flagsOf(was) | READ_ONLY);
      // Signers of tagged files set the order of tabbing, and extend the parent tree.
      return key === "Tabs" && isNew || key === "ParentTreeNextKey";
  }
}

const flagsOf = (field: Dict): number => holderOf(field, "Ff").number("Ff") ?? 0;

function hasBeenSigned(was: Dict, is: Dict): boolean {
  if (was.has("Rect") && was.name("Subtype") !== "Widget") return false;
  return fieldType(was) === "Sig" && holderOf(was, "V").get("V") === null && !!valueOfField(is)?.has("Contents");
}

/** The two lists under a key that signing extends, less the signature fields, or their tags, in the later one. */
function withoutAdditions(was: Dict, is: Dict, key: string, role: Role, notes: Notes): Omit<Entry, "role"> | undefined {
  const holdsFields = key === "Annots" || role === "form" && key === "Fields" || role === "content" && key === "Kids";
  if (!holdsFields && key !== "K" && key !== "Nums" || !Array.isArray(is.get(key))) return undefined;
  const before = itemsOf(was, key), after = itemsOf(is, key);
  if (before.length >= after.length) return undefined;
  if (key === "Nums") {
    const areTags = after.slice(before.length).every((item, i) => i % 2 === 0 || isSignatureTag(is.resolve(item)));
    return areTags ? { before, after: after.slice(0, before.length) } : undefined;
  }
  const known = new Set(before.map((item) => item instanceof Ref && item.number));
  const isAddition = (item: PdfValue, index: number): boolean => {
    if (item instanceof Ref ? known.has(item.number) : index < before.length) return false;
    const value = is.resolve(item);
    if (!holdsFields) return isSignatureTag(value);
    const fields = signatureFieldsIn(value, 0);
    for (const field of fields ?? []) notes.added.add(field);
    return !!fields;
  };
  return { before, after: after.filter((item, index) => !isAddition(item, index)) };
}

function itemsOf(owner: Dict, key: string): PdfValue[] {
  const value = owner.get(key);
  return Array.isArray(value) ? value : value === null ? [] : [owner.entries.get(key)!];
}

/** A field and all below it, if they are signature fields and widgets that do nothing when they are clicked. */
function signatureFieldsIn(value: PdfValue, depth: number): Dict[] | undefined {
  if (!(value instanceof Dict) || value.has("A") || value.has("AA")) return undefined;
  value.file.context.check("nesting", depth, "The field tree");
  value.file.context.spend(FIELD_WORK);
  const kids = value.array("Kids") ?? [], fields = [value], held = holderOf(value, "V").get("V");
  const isWidget = value.name("Subtype") === "Widget";
  if (!isWidget && (value.has("Subtype") || value.has("Rect")) || held !== null && !(held instanceof Dict)) {
    return undefined;
  }
  if ((isWidget || !kids.length) && fieldType(value) !== "Sig") return undefined;
  for (const kid of kids) {
    const below = signatureFieldsIn(kid, depth + 1);
    if (!below) return undefined;
    for (const field of below) fields.push(field);
  }
  return fields;
}

/** A structure element that holds a signature's widget and no more, or the reference to that widget (14.7.5.3). */
function isSignatureTag(value: PdfValue): boolean {
  const refersToWidget = (item: PdfValue) => {
    const widget = item instanceof Dict && item.name("Type") === "OBJR" && item.dict("Obj");
    return !!widget && fieldType(widget) === "Sig";
  };
  if (!(value instanceof Dict) || value.has("ActualText") || value.has("Kids")) return false;
  return refersToWidget(value) || value.has("S") && (value.array("K") ?? [value.get("K")]).every(refersToWidget);
}
