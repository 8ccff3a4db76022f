// Where links and bookmarks lead: destinations (ISO 32000-2, 12.3.2) and actions (12.6).
import { toLatin1 } from "../base/bytes.ts";
import { mapTogether } from "../base/errors.ts";
import { Rect } from "../base/rect.ts";
import type { DocumentCore } from "../document/core/document-core.ts";
import { pageNumbers } from "../document/core/each-page.ts";
import { namedDestinations } from "../document/core/named-destinations.ts";
import { pageOf } from "../document/core/page-core.ts";
import { textOfValue } from "../interpret/field.ts";
import { Dict, PdfString, type PdfValue, Ref } from "../syntax/objects.ts";
import { decodeName } from "../syntax/text-string.ts";
import { pathOfFile } from "./attachments.ts";

/** A view of a page of this document. */
export interface Destination {
  /** The name that it was reached by, if any. */
  readonly name: string | undefined;
  /** The page's number. */
  readonly page: number;
  /** How the page fits the window: `"XYZ"`, `"Fit"`, `"FitH"`, `"FitV"`, `"FitR"`, `"FitB"`, `"FitBH"` or `"FitBV"`. */
  readonly fit: string;
  /** The position on the displayed page; undefined to leave it as it is. */
  readonly x: number | undefined;
  /** The position down the displayed page; undefined to leave it as it is. */
  readonly y: number | undefined;
  /** The magnification, with 1 for 100%. */
  readonly zoom: number | undefined;
  /** The area to show, for `"FitR"`. */
  readonly bbox: Rect | undefined;
}

/** An action. Tessera performs none, and its texts are the file's own: check them before use. */
export interface Action {
  /** Such as `"GoTo"`, `"URI"`, `"GoToR"`, `"Launch"`, `"Named"` or `"JavaScript"`. */
  readonly type: string;
  /** The file to open, or the address to submit to. */
  readonly file: string | undefined;
  /** The page in that file, counted from 1. */
  readonly page: number | undefined;
  /** The destination in that file, or the command of a named action. */
  readonly name: string | undefined;
  /** The source of a script. */
  readonly script: string | undefined;
}

/** Where a link or bookmark leads. */
export interface Target {
  /** The place in this document, if it exists. */
  readonly destination: Destination | undefined;
  /** The address of a URI action, as the file gives it: it may have any scheme. */
  readonly url: string | undefined;
  /** The action, if it has one. */
  readonly action: Action | undefined;
}

export function readDestinations(core: DocumentCore): Destination[] {
  return mapTogether(namedDestinations(core).values(), ([name, value]) => explicitDestination(core, value, name) ?? [])
    .flat();
}

function destinationOf(core: DocumentCore, value: PdfValue): Destination | undefined {
  const key = value instanceof PdfString ? toLatin1(value.bytes) : value;
  if (typeof key !== "string") return explicitDestination(core, value, undefined);
  const [name, named] = namedDestinations(core).get(key) ?? [];
  return named === undefined ? undefined : explicitDestination(core, named, name);
}

function explicitDestination(core: DocumentCore, value: PdfValue, name: string | undefined): Destination | undefined {
  const { catalog } = core.file, resolved = catalog.resolve(value);
  const array = resolved instanceof Dict ? resolved.get("D") : resolved;
  if (!Array.isArray(array)) return undefined;
  const [target] = array;
  // An index is meant for other files, but is common here too.
  const page = target instanceof Ref
    ? pageNumbers(core).get(target.number)
    : typeof target === "number"
    ? target + 1
    : 0;
  if (!page || !Number.isInteger(page) || page < 1 || page > core.tree.count) return undefined;
  const geometry = core.context.attempt("damaged-object", "A destination", () => pageOf(core, page).geometry);
  if (!geometry) return undefined;

  const [type, ...rest] = array.slice(1, 6).map((item) => catalog.resolve(item));
  const fit = typeof type === "string" ? type : "Fit";
  const [a, b, c, d] = rest.map((item) => typeof item === "number" ? item : undefined);
  const [left, top] = fit === "XYZ" ? [a, b] : fit === "FitR" ? [a, d] : fit.endsWith("H") ? [undefined, a] : [a];
  const point = geometry.matrix.apply(left ?? 0, top ?? 0);
  const [across, down] = geometry.rotation % 180 ? [top, left] : [left, top];
  return {
    name,
    page,
    fit,
    x: across === undefined ? undefined : point.x,
    y: down === undefined ? undefined : point.y,
    zoom: fit === "XYZ" && c || undefined,
    bbox: fit === "FitR" ? Rect.between(a ?? 0, b ?? 0, c ?? 0, d ?? 0).transform(geometry.matrix) : undefined,
  };
}

/** For a link annotation or an outline item. */
export function targetOf(core: DocumentCore, owner: Dict): Target {
  const action = owner.dict("A"), type = action?.name("S");
  const local = type === "GoTo" ? action!.get("D") : owner.get("Dest");
  return {
    destination: destinationOf(core, local),
    url: type === "URI" ? urlOf(core, action!) : undefined,
    action: type ? describeAction(action!, type) : undefined,
  };
}

function describeAction(action: Dict, type: string): Action {
  const remote = type === "GoTo" ? null : action.get("D");
  return {
    type,
    file: pathOfFile(action.get("F") ?? action.dict("Win")?.get("F") ?? null),
    page: Array.isArray(remote) && typeof remote[0] === "number" ? remote[0] + 1 : undefined,
    name: textOfValue(type === "Named" ? action.get("N") : remote),
    script: textOfValue(action.get("JS")),
  };
}

function urlOf(core: DocumentCore, action: Dict): string | undefined {
  const value = action.get("URI");
  // The standard says ASCII, and writers add UTF-8 without a mark.
  const url = value instanceof PdfString && value.bytes[0] < 0x80
    ? decodeName(toLatin1(value.bytes))
    : textOfValue(value);
  const base = core.file.catalog.dict("URI")?.text("Base");
  return url && base && !URL.canParse(url) && URL.canParse(url, base) ? new URL(url, base).href : url;
}
