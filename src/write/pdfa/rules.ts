// What ISO 19005 forbids in a dictionary. Each rule gives the offence, or nothing.
import { fieldType } from "../../interpret/field.ts";
import { BLEND_MODES } from "../../scene/state.ts";
import { filtersOf } from "../../syntax/filters.ts";
import { Dict, Stream } from "../../syntax/objects.ts";
import { MEDIA_TYPE } from "../assemble/attachments.ts";
import { dictsOf } from "../file/objects.ts";
import { HIDING, PRINT, type Rule } from "./profile.ts";

const ACTIONS = ["GoTo", "GoToR", "Thread", "URI", "Named", "SubmitForm"];
const FILTERS = /^(ASCIIHex|ASCII85|Flate|RunLength|CCITTFax|JBIG2|DCT|JPX)Decode$/;
const BOXES = ["MediaBox", "CropBox", "BleedBox", "TrimBox", "ArtBox"];
const SHORTEST_SIDE = 3, LONGEST_SIDE = 14_400;
const PAGE_ACTIONS = ["NextPage", "PrevPage", "FirstPage", "LastPage"];
const ANNOTATIONS_OF_PART_1 = ("Text Link FreeText Line Square Circle Highlight Underline Squiggly StrikeOut Stamp " +
  "Ink Popup Widget PrinterMark TrapNet").split(" ");
const LATER_ANNOTATIONS = ["Polygon", "PolyLine", "Caret", "FileAttachment", "Watermark", "Redact"];

/** Level A can do without a ToUnicode map only where the encoding itself says what the glyphs are. */
const unicode: Rule = (dict, { accessible }) => {
  if (!accessible || dict.has("ToUnicode")) return undefined;
  const subtype = dict.name("Subtype"),
    ordering = dictsOf(dict, "DescendantFonts")[0]?.dict("CIDSystemInfo")?.text("Ordering");
  const needed = subtype === "Type0"
    ? !/^(GB1|CNS1|Japan1|Korea1)$/.test(ordering ?? "")
    : subtype === "TrueType" && !dict.has("Encoding");
  return needed && `the font ${dict.name("BaseFont")} without a ToUnicode map`;
};

const transparency: Rule = (dict, { part }) => {
  const mode = dict.array("BM")?.[0] ?? dict.name("BM") ?? "Normal";
  if (part > 1) return ![...BLEND_MODES, "Compatible"].includes(mode as string) && `the blend mode ${mode}`;
  if (dict.dict("SMask")) return "transparency (a soft mask, or an image with alpha)";
  if ((dict.number("ca") ?? 1) < 1 || (dict.number("CA") ?? 1) < 1) return "transparency (an opacity below 1)";
  if (mode !== "Normal" && mode !== "Compatible") return `transparency (the blend mode ${mode})`;
  return dict.dict("Group")?.name("S") === "Transparency" && "transparency (a group)";
};

const image: Rule = (dict, { part }) => {
  if (dict.name("Subtype") !== "Image") return undefined;
  if (dict.boolean("Interpolate")) return "interpolated images";
  if (dict.has("Alternates")) return "alternate images";
  const bits = dict.number("BitsPerComponent") ?? 1;
  if (!(dict.boolean("ImageMask") ? [1] : part === 1 ? [1, 2, 4, 8] : [1, 2, 4, 8, 16]).includes(bits)) {
    return `${bits}-bit images`;
  }
  return part === 1 && filtersOf(dict).some(({ name }) => name === "JPXDecode") && "JPEG 2000 images";
};

const stream: Rule = (dict) => {
  const subtype = dict.name("Subtype");
  if (subtype === "PS" || dict.name("Subtype2") === "PS" || subtype === "Form" && dict.has("PS")) return "PostScript";
  if (dict.has("FFilter") || dict.has("FDecodeParms") || subtype === "Form" && dict.has("Ref") || dict.has("OPI")) {
    return "content in other files";
  }
  // A signature's Filter names its handler.
  if (dict.has("ByteRange") && dict.has("Contents")) {
    return "a signature that the save would break; flatten the form first";
  }
  const filter = filtersOf(dict).find(({ name }) => name.endsWith("Decode") && !FILTERS.test(name));
  return filter && `the filter ${filter.name}`;
};

const transfer: Rule = (dict) =>
  (dict.dict("TR") || dict.array("TR") || dict.dict("TR2") || dict.array("TR2")) && !dict.has("G")
    ? "transfer functions"
    : undefined;

const action: Rule = (dict, { part }) => {
  // A structure element's A holds attributes, which have no S.
  const actions = ["A", "OpenAction", "Next"].flatMap((key) => dict.dict(key) ?? dictsOf(dict, key));
  for (const action of actions) {
    const type = action.name("S");
    if (type && !ACTIONS.includes(type) && (type !== "GoToE" || part === 1)) return `${type} actions`;
    if (type === "Named" && !PAGE_ACTIONS.includes(action.name("N") ?? "")) {
      return `the named action ${action.name("N")}`;
    }
  }
  if (dict.name("S") === "JavaScript" && dict.has("JS")) return "JavaScript actions";
  return !!dict.dict("AA")?.entries.size && "actions that run on events";
};

const page: Rule = (dict, { part }) => {
  const sides = dict.name("Type") === "Page" && part > 1
    ? BOXES.flatMap((key) => dict.rect(key) ?? []).flatMap(({ width, height }) => [width, height])
    : [];
  return sides.some((side) => side < SHORTEST_SIDE || side > LONGEST_SIDE) &&
    `pages with a side under ${SHORTEST_SIDE} or over ${LONGEST_SIDE} units`;
};

const annotation: Rule = (dict, { part, undescribed }) => {
  const subtype = dict.name("Subtype"), rect = dict.rect("Rect"), flags = dict.number("F") ?? 0;
  if (!subtype || !rect) return dict.name("Type") === "Annot" && "annotations without a subtype or a rectangle";
  if (!ANNOTATIONS_OF_PART_1.includes(subtype) && (part === 1 || !LATER_ANNOTATIONS.includes(subtype))) {
    return `${subtype} annotations`;
  }
  if (part === 1 && undescribed.includes("DeviceRGB") && (dict.has("C") || dict.has("IC"))) {
    return "coloured annotations without an RGB output intent";
  }
  if (subtype === "Popup") return undefined;
  if (flags & HIDING || !(flags & PRINT)) return `a ${subtype} annotation that is hidden or does not print`;
  if (subtype === "Widget" && dict.has("A")) return "fields with actions";
  const appearance = dict.dict("AP");
  if (appearance?.has("D") || appearance?.has("R")) return "appearances other than the normal one";
  if (!appearance) {
    return subtype !== "Link" && rect.width + rect.height > 0 && `a ${subtype} annotation without an appearance`;
  }
  const hasStates = subtype === "Widget" && fieldType(dict) === "Btn";
  const normal = appearance.get("N");
  return !(hasStates ? normal instanceof Dict && normal.entries.size : normal instanceof Stream) &&
    `a ${subtype} annotation whose appearance is of the wrong kind`;
};

const document: Rule = (dict, { part }) => {
  if (dict.has("XFA") || dict.boolean("NeedsRendering")) return "XFA forms";
  if (dict.boolean("NeedAppearances")) return "a form whose appearances the viewer has to make";
  if (part === 1 && dict.has("OCProperties")) return "layers";
  if (part === 1 && dict.has("EmbeddedFiles")) return "attachments (PDF/A-3 allows them)";
  if (!(dict.get("EF") instanceof Dict)) return undefined;
  if (part < 3) return "attachments (PDF/A-3 allows them)";
  const described = dict.has("AFRelationship") && dict.has("UF") &&
    MEDIA_TYPE.test(dict.dict("EF")?.dict("F")?.name("Subtype") ?? "");
  return !described && "attachments that do not state their media type and relationship";
};

export const RULES: readonly Rule[] = [
  unicode,
  transparency,
  page,
  image,
  stream,
  transfer,
  action,
  annotation,
  document,
];
