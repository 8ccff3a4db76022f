// What the features of a page share, behind the public class. Its methods are synchronous, for use inside `run`.
import { describe } from "../../base/arguments.ts";
import { type Context, type Job, startJob } from "../../base/context.ts";
import { invalidArgument } from "../../base/errors.ts";
import { lazy } from "../../base/lazy.ts";
import { interpretAnnotations } from "../../interpret/annotations.ts";
import { interpretPage, startRecording } from "../../interpret/page.ts";
import { Resources } from "../../interpret/resources.ts";
import type { AnnotationScene, Scene } from "../../scene/items.ts";
import type { Dict } from "../../syntax/objects.ts";
import { type DocumentCore, PAGE_BYTES } from "./document-core.ts";
import { CALL, type CallOptions } from "./options.ts";
import { type PageGeometry, readGeometry } from "./page-geometry.ts";
import { inheritedFrom, type PageNode } from "./page-tree.ts";
import type { Purpose } from "./preload.ts";

const preloading = lazy(() => import("./preload.ts"));

export class PageCore {
  readonly doc: DocumentCore;
  readonly context: Context;
  readonly number: number;
  readonly node: PageNode;
  readonly dict: Dict;
  readonly geometry: PageGeometry;
  #resources: Resources | undefined;

  constructor(doc: DocumentCore, number: number, node: PageNode) {
    this.doc = doc;
    this.context = doc.context;
    this.number = number;
    this.node = node;
    this.dict = node.dict;
    this.geometry = readGeometry(node);
  }

  /** Starts one public call, for work that takes several `context.run` steps. */
  job(options?: CallOptions): Job {
    return startJob(options, this.number);
  }

  /** Runs synchronous work as one public call. */
  async run<T>(work: () => T, options?: CallOptions): Promise<T> {
    return await this.context.run(work, this.job(options));
  }

  /** As `run`, for a method of a result: no public class has looked at its options. */
  call<T>(work: () => T, options?: CallOptions): Promise<T> {
    return this.context.call(CALL, options, () => this.run(work, options));
  }

  resources(): Resources {
    if (this.#resources) return this.#resources;
    // A page's Resources replace those above it; but viewers still find there a name that the page's own lack.
    const { file } = this.doc, holder = inheritedFrom(this.node, (dict) => dict.dict("Resources"));
    const above = this.node.parent &&
      inheritedFrom(this.node.parent, (dict) => dict !== holder && dict.has("Resources"));
    const fallback = above && new Resources(file, above.dict("Resources"));
    return this.#resources = new Resources(file, holder?.dict("Resources"), fallback);
  }

  /** The whole display list, in default user space. For painting, a ranged file's images and fonts are loaded with it. */
  scene(purpose: "elements" | "painting" = "elements"): Scene {
    return this.#interpret("scene", purpose);
  }

  /** A display list for reading, which may lack shadings, patterns, groups and the end of a long drawing. */
  textScene(): Scene {
    return this.context.cache.get<Scene>(this.#key("scene")) ?? this.#interpret("text scene", "text");
  }

  /** The appearances of the annotations that a viewer shows. */
  annotationScenes(linkBorders: boolean = false): readonly AnnotationScene[] {
    if (!this.dict.has("Annots")) return [];
    const { context, dict, doc: { file, fonts } } = this;
    const key = this.#key(linkBorders ? "annotations and links" : "annotations");
    const known = context.cache.get<AnnotationScene[]>(key);
    if (known) return known;
    const recording = startRecording(context, fonts, false);
    const { rotation } = this.geometry;
    const page = { dict, resources: this.resources(), rotation, linkBorders, acroForm: file.catalog.dict("AcroForm") };
    return context.cache.set(key, interpretAnnotations(recording, page), recording.bytes);
  }

  #interpret(kind: string, purpose: Purpose): Scene {
    const { context, doc } = this;
    const key = this.#key(kind);
    const known = context.cache.get<Scene>(key);
    if (known) return known;
    if (!doc.file.store.whole) preloading().preloadPage(doc.file, this.node, purpose);
    const scene = interpretPage(startRecording(context, doc.fonts, purpose === "text"), this.dict, this.resources());
    doc.retire(purpose === "text" ? "text" : "whole", key);
    return context.cache.set(key, scene, scene.bytes);
  }

  #key(kind: string): string {
    return `${kind} of page ${this.number}`;
  }
}

/** Counts from 1. The same instance while the cache holds it, so that its scene is shared. */
export function pageOf(doc: DocumentCore, number: number): PageCore {
  const { count } = doc.tree;
  if (!Number.isInteger(number) || number < 1 || number > count) {
    throw invalidArgument(
      `There is no page ${describe(number)}: the document has ${count === 1 ? "1 page" : `${count} pages`}`,
    );
  }
  const { cache } = doc.context;
  const key = `page ${number}`;
  doc.retire("page", key);
  return cache.get<PageCore>(key) ??
    cache.set(key, new PageCore(doc, number, doc.tree.find(number - 1)), PAGE_BYTES);
}
