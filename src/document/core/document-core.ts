// What the features of a document share, behind the public class.
import { type Context, startJob } from "../../base/context.ts";
import { invalidArgument } from "../../base/errors.ts";
import type { FontProvider } from "../../fonts/font.ts";
import { FontLoader } from "../../fonts/load.ts";
import { defaultLayerStates } from "../../interpret/optional-content.ts";
import type { LayerStates } from "../../scene/items.ts";
import type { PdfFile } from "../../syntax/file.ts";
import type { Dict } from "../../syntax/objects.ts";
import { CALL, type CallOptions, type LayerChoice } from "./options.ts";
import { PageTree } from "./page-tree.ts";

const KEPT = { page: 32, text: 5, whole: 12 };
export const PAGE_BYTES = 1500;

export class DocumentCore {
  readonly file: PdfFile;
  readonly context: Context;
  readonly fonts: FontLoader;
  readonly tree: PageTree;
  readonly version: string;
  readonly #recent = { page: new Set<string>(), text: new Set<string>(), whole: new Set<string>() };
  #defaultLayers: LayerStates | undefined;

  constructor(file: PdfFile, provider: FontProvider | undefined) {
    this.file = file;
    this.context = file.context;
    this.fonts = new FontLoader(file.context, provider);
    this.tree = new PageTree(file);
    // An update can raise the version in the catalog, since it cannot change the header.
    const stated = file.catalog.name("Version") ?? "";
    if (file.catalog.boolean("NeedsRendering")) {
      this.context.warn("xfa-form", "The file is an XFA form, which is not read: its pages are only a placeholder");
    }
    if (file.catalog.has("Collection")) {
      this.context.warn(
        "portfolio",
        "The file is a portfolio: its pages are only a cover, and `attachments()` gives its documents",
      );
    }
    this.version = /^\d\.\d$/.test(stated) && stated > file.header.version ? stated : file.header.version;
  }

  /** Runs synchronous work as one public call. */
  async run<T>(work: () => T, options?: CallOptions): Promise<T> {
    return await this.context.run(work, startJob(options));
  }

  /** As `run`, for a method of a result: no public class has looked at its options. */
  call<T>(work: () => T, options?: CallOptions): Promise<T> {
    return this.context.call(CALL, options, () => this.run(work, options));
  }

  /**
   * Notes a newly cached page or scene, and drops the oldest of its kind. Left to the byte budget, a walk through a long
   * document would keep each just long enough for it to become old garbage, which is slow to be collected.
   */
  retire(kind: keyof typeof KEPT, key: string): void {
    const keys = this.#recent[kind];
    keys.delete(key);
    if (keys.add(key).size <= KEPT[kind]) return;
    const [oldest] = keys;
    keys.delete(oldest);
    this.context.cache.delete(oldest);
  }

  /** The document's own layer states, changed as the caller chose. */
  layerStates(choice?: LayerChoice): LayerStates {
    // Most pages have no layers, and should not read the configuration.
    const defaults: LayerStates = (group) => (this.#defaultLayers ??= defaultLayerStates(this.file.catalog))(group);
    if (choice === undefined) return defaults;
    if (typeof choice !== "object" || choice === null || Object.values(choice).some((on) => typeof on !== "boolean")) {
      throw invalidArgument("`layers` must map layer names or ids to true or false");
    }
    const chosen = new Map(Object.entries(choice));
    return (group) => chosen.get(layerId(group)) ?? chosen.get(group.text("Name") ?? "") ?? defaults(group);
  }
}

/** Tells apart layers of the same name. */
export const layerId = (group: Dict): string => `${group.ref?.number ?? 0}R`;
