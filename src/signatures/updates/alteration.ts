// Whether a document still reads as it did when it was signed.
import { toLatin1 } from "../../base/bytes.ts";
import type { Job } from "../../base/context.ts";
import { Rect } from "../../base/rect.ts";
import { documentCoreOf } from "../../document/core/handles.ts";
import { pageOf } from "../../document/core/page-core.ts";
import type { PdfDocument } from "../../document/document.ts";
import type { findFields } from "../../inspect/fields.ts";
import { annotationsOf, storedAppearance } from "../../interpret/annotations.ts";
import { fieldName, fieldType, holderOf } from "../../interpret/field.ts";
import type { PdfFile } from "../../syntax/file.ts";
import { decodeStream } from "../../syntax/filters.ts";
import { Dict, Stream } from "../../syntax/objects.ts";
import { valueOfField } from "../claims.ts";
import { endOf } from "../signed-bytes.ts";
import type { Signature } from "../types.ts";
import { GRAZE, isBlank } from "./blank-space.ts";
import { firstDifference } from "./comparison.ts";
import { ambiguityAfter } from "./layout.ts";
import { Notes } from "./permitted.ts";

// Annotation flags (table 167).
const HIDDEN = 1 << 1;
const NO_ROTATE = 1 << 4;

/** The document as it is now. */
export interface Present {
  readonly doc: PdfDocument;
  readonly fields: Awaited<ReturnType<typeof findFields>>;
  /** The verdicts on the later signatures, by their dictionaries. */
  readonly later: ReadonlyMap<Dict, Signature>;
  readonly job: Job;
}

/** The first change since `signed` that signing does not explain. `final` forbids further approvals too. */
export async function alterationSince(signed: PdfFile, final: boolean, present: Present): Promise<string | undefined> {
  const { doc, fields, job } = present, { file, context } = documentCoreOf(doc), notes = new Notes();
  const keys = await firstDifference(signed, file, notes, job);
  if (keys !== undefined) return `The entry ${keys} has changed`;
  // After the walk, which is what shows that a cross-reference is wrong.
  const { size } = signed.store;
  const fault = await ambiguityAfter(file, size, job) ??
    await context.run(() => valueFault(notes, size, final) ?? formFault(notes, present), job);
  if (fault) return fault;

  for (const { dict, page, bbox } of [...fields.values()].flat()) {
    if (!notes.added.has(dict) && !notes.filled.has(dict)) continue;
    const fault = await widgetFault(dict, page, bbox, notes.added.has(dict), present);
    if (fault) return `A signature that has been added to page ${page} ${fault}`;
  }
}

/** What is wrong with the signatures in the fields that have been added or signed since the file had this size. */
function valueFault({ added, filled }: Notes, size: number, final: boolean): string | undefined {
  for (const field of [...added, ...filled]) {
    const value = valueOfField(field);
    if (value && endOf(value.numbers("ByteRange") ?? []) <= size) {
      return "A field has been given a signature that is not new";
    }
    if (final && !field.has("Kids") && value?.name("SubFilter") !== "ETSI.RFC3161") {
      return "The certification permits no more signatures";
    }
  }
}

/** How what was added to the form changes the fields that were in it. */
function formFault(notes: Notes, { fields, doc }: Present): string | undefined {
  const form = documentCoreOf(doc).file.catalog.dict("AcroForm"), names = new Set([...notes.added].map(fieldName));
  for (const [field, widgets] of fields) {
    if (notes.added.has(field) || fieldType(field) === "Sig") continue;
    if (names.has(fieldName(field))) return "A signature field has been added under the name of another field";
    for (const { dict } of widgets) {
      if (notes.added.has(dict)) return "A signature's widget has been added to another field";
      if (borrowsFromAdditions(dict, form, notes)) return "Resources have been added that a field is drawn with";
    }
  }
}

function borrowsFromAdditions(widget: Dict, form: Dict | undefined, notes: Notes): boolean {
  if (!notes.resources.size && !notes.defaultAppearance) return false;
  const namesIn = (text: string) => Array.from(text.matchAll(/\/([^\s/<>[\]()%]+)/g), ([, name]) => name);
  const stored = storedAppearance(widget);
  if ((!stored || form?.boolean("NeedAppearances")) && holderOf(widget, "V").has("V")) {
    const own = holderOf(widget, "DA").text("DA");
    if (own === undefined && notes.defaultAppearance) return true;
    if (namesIn(own ?? form?.text("DA") ?? "").some((name) => notes.resources.has(name))) return true;
  }
  const content = stored && widget.file.context.attempt("damaged-stream", "An appearance", () => decodeStream(stored));
  if (!content) return false;
  const resources = stored.dict.dict("Resources");
  const isOwn = (name: string) => [...resources?.entries.keys() ?? []].some((kind) => resources!.dict(kind)?.has(name));
  return namesIn(toLatin1(content)).some((name) => notes.resources.has(name) && !isOwn(name));
}

/**
 * A signature's appearance can say anything. So one that shows must be signed, and lie on blank paper; and unless the
 * earlier signer provided its place, it must come from someone whom the caller trusts.
 */
async function widgetFault(
  widget: Dict,
  number: number,
  bbox: Rect,
  isNew: boolean,
  { doc, later, job }: Present,
): Promise<string | undefined> {
  const core = documentCoreOf(doc), page = await doc.page(number);
  const box = bbox.intersect(new Rect(0, 0, page.width, page.height));
  const { fault, shows } = await core.context.run(() => {
    const flags = widget.number("F") ?? 0, streams = appearancesOf(widget);
    const isDecorated = ["BC", "BG", "CA", "I"].some((key) => widget.dict("MK")?.has(key));
    // One that was there before may have hidden something, even if it shows nothing now.
    if (isNew && (flags & HIDDEN || !streams.length && !isDecorated)) return {};
    const isBounded = streams.length ? streams.every(({ dict }) => dict.rect("BBox")) : !(isDecorated && bbox.isEmpty);
    if (!isBounded || flags & NO_ROTATE && page.rotation && !bbox.isEmpty) return { fault: "is not held to its box" };
    if (box.isEmpty) return {};
    const own = later.get(valueOfField(widget) ?? widget);
    if (own?.kind !== "approval" || own.digest !== "valid" || own.signature !== "valid" || own.alteration) {
      return { fault: "shows something that no later approval has signed" };
    }
    if (isNew && !own.accepted) return { fault: "shows something, and is not accepted itself" };
    return {
      shows: true,
      fault: coversAnnotation(widget, pageOf(core, number).dict) ? "covers an annotation" : undefined,
    };
  }, job);
  if (fault || !shows) return fault;
  return await isBlank(page, box, job.signal) ? undefined : "covers some of its content";
}

/** The streams of every appearance and state. */
function appearancesOf(widget: Dict): Stream[] {
  const valuesOf = (dict: Dict | undefined) => [...dict?.entries.keys() ?? []].map((key) => dict!.get(key));
  return valuesOf(widget.dict("AP")).flatMap((value) => value instanceof Dict ? valuesOf(value) : [value])
    .filter((value) => value instanceof Stream);
}

function coversAnnotation(widget: Dict, page: Dict): boolean {
  const rect = widget.rect("Rect")!;
  return annotationsOf(page).some((other) => {
    const subtype = other.name("Subtype"), overlap = other.rect("Rect")?.intersect(rect);
    if (other === widget || subtype === "Link" || subtype === "Popup" || (other.number("F") ?? 0) & HIDDEN) {
      return false;
    }
    if (subtype === "Widget" && !holderOf(other, "V").has("V") && !other.has("AP")) return false;
    return !!overlap && Math.min(overlap.width, overlap.height) > GRAZE;
  });
}
