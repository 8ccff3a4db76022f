// A page's annotations (ISO 32000-2, 12.5) as data.
import { mapTogether } from "../base/errors.ts";
import { once } from "../base/lazy.ts";
import type { Point } from "../base/matrix.ts";
import { Rect } from "../base/rect.ts";
import { layerId } from "../document/core/document-core.ts";
import { pageNumbers } from "../document/core/each-page.ts";
import type { PageCore } from "../document/core/page-core.ts";
import { annotationsOf, storedAppearance } from "../interpret/annotations.ts";
import { borderOf, cornersOf, pointsIn, quadsOf } from "../interpret/appearances/geometry.ts";
import { fieldName, textOfValue } from "../interpret/field.ts";
import { layerOf } from "../interpret/forms.ts";
import type { Dict } from "../syntax/objects.ts";
import { decodeName } from "../syntax/text-string.ts";
import { type Attachment, describeAttachment } from "./attachments.ts";
import { rgbOf } from "./color-spaces.ts";
import { dateIn } from "./dates.ts";
import { type Target, targetOf } from "./destinations.ts";
import { lettersOfPage, textUnder } from "./marked-text.ts";

/** Text that an annotation lies on. */
export interface MarkedText {
  /** The page's text under it, with a space between words and between lines. */
  readonly text: string;
  /** The areas that it covers, four corners each. */
  readonly quads: readonly (readonly Point[])[];
}

/** A link. */
export interface Link extends Target, MarkedText {
  /** Its box on the displayed page. */
  readonly bbox: Rect;
}

/** A flag of an annotation (ISO 32000-2, table 167). */
export type AnnotationFlag =
  | "invisible"
  | "hidden"
  | "print"
  | "noZoom"
  | "noRotate"
  | "noView"
  | "readOnly"
  | "locked"
  | "toggleNoView"
  | "lockedContents";

/** What every annotation has. */
export interface AnnotationBase {
  /** The Subtype as written, such as `"Highlight"`. */
  readonly subtype: string;
  /** The number of its dictionary, for `doc.object`. */
  readonly object: number | undefined;
  /** Its name among the page's annotations. */
  readonly id: string | undefined;
  /** Its box on the displayed page. */
  readonly bbox: Rect;
  /** The comment, or the text that it shows. */
  readonly contents: string | undefined;
  /** The same as XHTML, unchecked. */
  readonly richText: string | undefined;
  /** Who made it. */
  readonly author: string | undefined;
  /** What it is about. */
  readonly subject: string | undefined;
  /** When it was made. */
  readonly created: Date | undefined;
  /** When it was last changed. */
  readonly modified: Date | undefined;
  /** Its colour as sRGB, 0 to 255. */
  readonly color: readonly [number, number, number] | undefined;
  /** 0 to 1. */
  readonly opacity: number;
  /** The width of its border or line, in user space. */
  readonly borderWidth: number;
  /** The flags that are set. */
  readonly flags: readonly AnnotationFlag[];
  /** The ids of the layers that decide whether it shows. */
  readonly layers: readonly string[];
  /** Whether the file holds its appearance. If not, rendering makes one. */
  readonly hasAppearance: boolean;
  /** The `object` of the annotation that it replies to, or that it is the pop-up of. */
  readonly parent: number | undefined;
}

/** An annotation. `kind` groups the subtypes that have the same details. */
export type Annotation =
  & AnnotationBase
  & (
    | { readonly kind: "link" } & Link
    | { readonly kind: "markup" } & MarkedText
    | {
      readonly kind: "shape";
      readonly lines: readonly (readonly Point[])[];
      readonly interiorColor: readonly [number, number, number] | undefined;
    }
    | { readonly kind: "note" | "stamp"; readonly icon: string | undefined; readonly state: string | undefined }
    | { readonly kind: "file"; readonly attachment: Attachment | undefined }
    | { readonly kind: "widget"; readonly field: string }
    | { readonly kind: "free-text" | "popup" | "other" }
  );

/** From the lowest bit up. */
const FLAGS: readonly AnnotationFlag[] = [
  "invisible",
  "hidden",
  "print",
  "noZoom",
  "noRotate",
  "noView",
  "readOnly",
  "locked",
  "toggleNoView",
  "lockedContents",
];
const ON_TEXT: readonly unknown[] = ["Link", "Highlight", "Underline", "StrikeOut", "Squiggly", "Redact"];
const NO_RECT = new Rect(0, 0, 0, 0);

/** Reads the annotations of one page, whose text it finds at most once. */
class AnnotationReader {
  readonly #page: PageCore;
  readonly #letters = once(() => lettersOfPage(this.#page));

  constructor(page: PageCore) {
    this.#page = page;
  }

  /** The text comes first: if it had to wait among the rest, each annotation would interpret the page anew. */
  map<T>(dicts: Dict[], describe: (dict: Dict) => T): T[] {
    if (dicts.some((dict) => ON_TEXT.includes(dict.name("Subtype")))) this.#letters();
    if (dicts.some((dict) => dict.has("Dest") || dict.dict("A")?.name("S") === "GoTo")) pageNumbers(this.#page.doc);
    return mapTogether(dicts, describe);
  }

  link(dict: Dict): Link {
    return { bbox: this.#box(dict), ...targetOf(this.#page.doc, dict), ...this.#markedText(dict) };
  }

  annotation(dict: Dict): Annotation {
    const base = this.#base(dict);
    if (base.subtype === "Link") return { kind: "link", ...base, ...this.link(dict) };
    if (ON_TEXT.includes(base.subtype)) return { kind: "markup", ...base, ...this.#markedText(dict) };
    switch (base.subtype) {
      case "Square":
      case "Circle":
      case "Line":
      case "Polygon":
      case "PolyLine":
      case "Ink": {
        const arrays = dict.array("InkList") ?? [dict.get("Vertices") ?? dict.get("L")];
        const lines = arrays.map((array) => this.#place(pointsIn(dict, array))).filter((line) => line.length);
        return { kind: "shape", ...base, lines, interiorColor: rgbOf(dict.numbers("IC")) };
      }
      case "Text":
      case "Stamp": {
        const kind = base.subtype === "Text" ? "note" : "stamp";
        return { kind, ...base, icon: textOfValue(dict.get("Name")), state: textOfValue(dict.get("State")) };
      }
      case "FileAttachment":
        return { kind: "file", ...base, attachment: describeAttachment(dict.get("FS"), this.#page.number) };
      case "Widget":
        return { kind: "widget", ...base, author: undefined, field: fieldName(dict) };
      default:
        return {
          kind: base.subtype === "FreeText" ? "free-text" : base.subtype === "Popup" ? "popup" : "other",
          ...base,
        };
    }
  }

  #base(dict: Dict): AnnotationBase {
    const subtype = decodeName(dict.name("Subtype") ?? ""), flags = dict.number("F") ?? 0;
    return {
      subtype,
      object: dict.ref?.number,
      id: dict.text("NM"),
      bbox: this.#box(dict),
      contents: dict.text("Contents"),
      richText: dict.file.context.attempt("damaged-stream", "An annotation's text", () => textOfValue(dict.get("RC"))),
      author: dict.text("T"),
      subject: dict.text("Subj"),
      created: dateIn(dict, "CreationDate"),
      modified: dateIn(dict, "M"),
      color: rgbOf(dict.numbers("C")),
      opacity: dict.number("CA") ?? 1,
      borderWidth: borderOf(dict).width,
      flags: FLAGS.filter((_, bit) => flags >> bit & 1),
      layers: layerOf(dict)?.groups.map(layerId) ?? [],
      hasAppearance: !!storedAppearance(dict),
      parent: dict.dict(subtype === "Popup" ? "Parent" : "IRT")?.ref?.number,
    };
  }

  #box(dict: Dict): Rect {
    return (dict.rect("Rect") ?? NO_RECT).transform(this.#page.geometry.matrix);
  }

  #place(points: readonly Point[]): Point[] {
    return points.map(({ x, y }) => this.#page.geometry.matrix.apply(x, y));
  }

  #markedText(dict: Dict): MarkedText {
    const rect = dict.rect("Rect"), stated = quadsOf(dict), letters = this.#letters();
    // Table 176: a link's quadrilaterals do not count if they leave its rectangle.
    const astray = rect && dict.name("Subtype") === "Link" &&
      stated.flat().some(({ x, y }) => !rect.expand(1).contains(new Rect(x, y, x, y)));
    const quads = (astray ? [cornersOf(rect)] : stated).map((quad) => this.#place(quad));
    this.#page.context.spend(quads.length * letters.length * 4);
    return { text: textUnder(letters, quads), quads };
  }
}

export function readAnnotations(page: PageCore): Annotation[] {
  const reader = new AnnotationReader(page);
  return reader.map(annotationsOf(page.dict), (dict) => reader.annotation(dict));
}

export function readLinks(page: PageCore): Link[] {
  const reader = new AnnotationReader(page);
  return reader.map(
    annotationsOf(page.dict).filter((dict) => dict.name("Subtype") === "Link"),
    (dict) => reader.link(dict),
  );
}
