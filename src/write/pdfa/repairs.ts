// What ISO 19005 asks of a dictionary and can be given without changing how the pages look.
import { toLatin1 } from "../../base/bytes.ts";
import { fieldType } from "../../interpret/field.ts";
import { Stream } from "../../syntax/objects.ts";
import { copyDict, dictsOf, type Entries, entryOf, itemsOf, newDict, textString } from "../file/objects.ts";
import { isUtf8 } from "./color.ts";
import { HIDING, PRINT, RENDERING_INTENTS, type Repair } from "./profile.ts";
import { languageFor } from "./tags.ts";

const without = (...keys: (string | false)[]): Entries =>
  Object.fromEntries(keys.flatMap((key) => key ? [[key, undefined]] : []));

/** Settings for one printing device, or that say nothing. */
const device: Repair = (dict) =>
  without(
    ...["TR", "TR2"].map((key) => !!dict.name(key) && !dict.has("G") && key),
    (dict.name("HT") === "Default" || !!dict.dict("HT")?.has("HalftoneType")) && "HT",
    ...["HTP", "HTO"].map((key) => !!dict.array(key) && key),
    ...["RI", ...dict.name("Subtype") === "Image" ? ["Intent"] : []].map((key) =>
      !!dict.name(key) && !RENDERING_INTENTS.includes(dict.name(key)!) && key
    ),
    dict.has("DestOutputProfileRef") && "DestOutputProfileRef",
    dict.dict("AA")?.entries.size === 0 && "AA",
  );

/** The packet of an image or font would have to declare its schemas. Signed rights do not survive a full save. */
const extras: Repair = (dict) => {
  const type = dict.name("Type");
  if (type === "Catalog") return without("Perms", "Requirements", !dict.boolean("NeedsRendering") && "NeedsRendering");
  return without(
    !!dict.stream("Metadata") && "Metadata",
    type === "Page" && dict.has("PresSteps") && "PresSteps",
    dict.has("AlternatePresentations") && "AlternatePresentations",
  );
};

const annotation: Repair = (dict) => {
  const subtype = dict.name("Subtype"), flags = dict.number("F") ?? 0, appearances = dict.dict("AP");
  if (!subtype || !dict.has("Rect")) return undefined;
  // Neither prints anything that matters.
  if (subtype === "Popup") return { F: flags & ~HIDING | PRINT, AP: undefined };
  if (subtype === "Link" && !(flags & HIDING)) return { F: flags | PRINT };
  if (subtype !== "Widget" || fieldType(dict) !== "Btn" || !(appearances?.get("N") instanceof Stream)) return undefined;
  const state = dict.name("AS") ?? "Off";
  return { AS: state, AP: copyDict(appearances, { N: newDict({ [state]: entryOf(appearances, "N") }) }) };
};

const language: Repair = (dict, { part }) => {
  const tag = dict.text("Lang");
  return !!tag && languageFor(tag, part) !== tag && { Lang: textString(languageFor(tag, part)) };
};

const fontName: Repair = (dict) =>
  Object.fromEntries(
    ["BaseFont", "FontName"].filter((key) => !isUtf8(dict.get(key))).map((
      key,
    ) => [key, toLatin1(new TextEncoder().encode(dict.name(key)))]),
  );

const attachment: Repair = (dict) =>
  dict.has("EF") && { F: entryOf(dict, "F") ?? entryOf(dict, "UF"), UF: entryOf(dict, "UF") ?? entryOf(dict, "F") };

/** Each configuration of layers needs a name of its own, and lists all layers or none. */
const layers: Repair = (dict) => {
  const usual = dict.dict("D");
  if (!usual || !dict.has("OCGs") || dict.name("Type") === "OCMD") return undefined;
  const names = new Set<string>();
  const [D, ...Configs] = [usual, ...dictsOf(dict, "Configs")].map((configuration) => {
    let name = configuration.text("Name") || "Default";
    while (names.has(name)) name += "*";
    names.add(name);
    const listed = new Set(configuration.array("Order"));
    for (const item of listed) {
      if (Array.isArray(item)) { for (const inner of item) listed.add(configuration.resolve(inner)); }
    }
    const Order = configuration.has("Order")
      ? [...itemsOf(configuration, "Order"), ...dictsOf(dict, "OCGs").filter((group) => !listed.has(group))]
      : undefined;
    return copyDict(configuration, { Name: textString(name), AS: undefined, Order });
  });
  return { D, Configs: Configs.length ? Configs : undefined };
};

export const REPAIRS: readonly Repair[] = [device, extras, annotation, language, fontName, attachment, layers];
