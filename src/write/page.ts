// The public page: a builder for its front, and the changes that concern it as a whole.
import { invalidArgument } from "../base/errors.ts";
import { CALL, type CallOptions } from "../document/core/options.ts";
import type { Annotation } from "../inspect/annotations.ts";
import type { PageElement } from "../inspect/element-types.ts";
import { inspect } from "../inspect/features.ts";
import { annotationsOf } from "../interpret/annotations.ts";
import type { Dict } from "../syntax/objects.ts";
import { type Area, finite, rectOf, refuse, string, whole } from "./arguments.ts";
import { Builder, drawingsOf, type Finished } from "./content/builder.ts";
import type { ContentItem } from "./content/types.ts";
import type { ExpectOptions } from "./option-names.ts";
import { type Aim, type Sheet, turned } from "./sheet.ts";
import type { DraftPage, LinkTarget } from "./types.ts";

const sheets = new WeakMap<object, Sheet>();

export function aimOf(target: LinkTarget): Aim {
  if (typeof target !== "object" || !target) refuse("target", "{ url } or { page }", target);
  if ("url" in target) return { url: string("url", target.url) };
  const page = sheets.get(target.page as object) ?? whole("page", target.page, 1, Infinity);
  const [x, y] = (["x", "y"] as const).map((key) => target[key] === undefined ? undefined : finite(key, target[key]));
  return { page, x, y };
}

export class Page extends Builder implements DraftPage {
  readonly back: Builder;
  readonly #sheet: Sheet;
  readonly #finished: Finished;
  readonly #expect: ExpectOptions;

  constructor(sheet: Sheet, finished: Finished, expect: ExpectOptions) {
    const toUserSpace = sheet.geometry.matrix.invert();
    super(sheet.front, toUserSpace, finished, expect);
    this.back = new Builder(sheet.back, toUserSpace, finished, expect);
    this.#sheet = sheet;
    this.#finished = finished;
    this.#expect = expect;
    sheets.set(this, sheet);
  }

  get width(): number {
    return this.#sheet.geometry.width;
  }

  get height(): number {
    return this.#sheet.geometry.height;
  }

  rotate(degrees: number): this {
    const sheet = this.#open(), before = sheet.geometry.matrix;
    if (finite("degrees", degrees) % 90) refuse("degrees", "a multiple of 90", degrees);
    sheet.geometry = turned(sheet, degrees);
    for (const builder of [this, this.back]) Builder.turn(builder, before.multiply(sheet.geometry.matrix.invert()));
    return this;
  }

  link(area: Area, target: LinkTarget): this {
    const { ctm, tag } = Builder.positionOf(this);
    this.#sheet.links.push({ rect: rectOf(area).transform(ctm), aim: aimOf(target), tag });
    return this;
  }

  async elements(options?: CallOptions): Promise<PageElement[]> {
    this.#expect(CALL, options);
    const { source } = this.#sheet;
    return await source?.run(() => inspect.elements().readElements(source, options), options) ?? [];
  }

  setElements(items: readonly ContentItem[]): this {
    this.#open().elements = drawingsOf(items, this.#expect);
    return this;
  }

  async removeAnnotations(which?: (annotation: Annotation) => boolean, options?: CallOptions): Promise<void> {
    this.#expect(CALL, options);
    const { source, removed } = this.#open();
    if (which !== undefined && typeof which !== "function") refuse("which", "a function", which);
    if (!source) return;
    const { dicts, described } = await source.run(() => (
      { dicts: annotationsOf(source.dict), described: which && inspect.annotations().readAnnotations(source) }
    ), options);
    const chosen = dicts.filter((_, i) => !which || which(described![i]));
    const gone = await source.run(() => withDependants(chosen, dicts), options);
    this.#open();
    for (const dict of gone) removed.add(dict);
  }

  #open(): Sheet {
    const reason = this.#finished();
    if (reason) throw invalidArgument(reason);
    return this.#sheet;
  }
}

/** The `chosen` of a page's annotations, with their pop-ups and replies. */
export function withDependants(chosen: readonly Dict[], annotations: readonly Dict[]): Set<Dict> {
  const dependants = new Map<Dict | undefined, Dict[]>();
  const add = (owner: Dict | undefined, dict: Dict | undefined) =>
    dict && (dependants.get(owner)?.push(dict) ?? dependants.set(owner, [dict]));
  for (const dict of annotations) {
    add(dict.dict(dict.name("Subtype") === "Popup" ? "Parent" : "IRT"), dict);
    add(dict, dict.dict("Popup"));
  }
  const all = new Set(chosen);
  for (const dict of all) for (const dependant of dependants.get(dict) ?? []) all.add(dependant);
  return all;
}
