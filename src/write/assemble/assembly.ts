// What the steps that put a document together share. They change no input: they say what replaces its objects.
import type { DocumentCore } from "../../document/core/document-core.ts";
import { type Dict, dictOf, type PdfValue, Stream } from "../../syntax/objects.ts";
import type { PageWork } from "../content/content-writer.ts";
import type { Replacements } from "../file/flatten.ts";
import { copyObject, copyStream } from "../file/objects.ts";
import type { NewLink, Sheet } from "../sheet.ts";

/** A page of the output. */
export interface Placed {
  readonly sheet: Sheet;
  readonly dict: Dict;
  /** Set if anything was drawn. */
  readonly work: PageWork | undefined;
  /** If the content was replaced, the marked-content ids that are left. */
  readonly kept: ReadonlySet<number> | undefined;
  readonly links: Map<NewLink, Dict>;
}

/** A document that something is taken from. */
export interface Source {
  readonly doc: DocumentCore;
  readonly catalog: Dict;
  /** Whether it is the document being edited. */
  readonly isBase: boolean;
  /** Where each of its pages first stands. */
  readonly pages: Map<Dict, Placed>;
  /** Whether it is the base, with each page once and every annotation, so that its references all still hold. */
  readonly intact: boolean;
  /** For an annotation, its copies on further copies of its page. */
  readonly twins: Map<Dict, Dict[]>;
}

export class Assembly {
  readonly pages: readonly Placed[];
  /** The base first. */
  readonly sources: readonly Source[];
  readonly catalog: Dict;
  readonly replacements: Replacements = new Map();
  readonly #bySheet: ReadonlyMap<Sheet, Placed>;

  constructor(pages: readonly Placed[], sources: readonly Source[], catalog: Dict) {
    this.pages = pages;
    this.sources = sources;
    this.catalog = catalog;
    this.#bySheet = new Map(pages.map((page) => [page.sheet, page]));
  }

  pageOf(sheet: Sheet): Placed | undefined {
    return this.#bySheet.get(sheet);
  }

  /** The dictionary to change in place of an input's. */
  edit(object: Dict | Stream): Dict {
    const copy = this.replacements.get(object) ??
      (object instanceof Stream ? copyStream(object, {}) : copyObject(object));
    this.replacements.set(object, copy);
    return copy instanceof Stream ? copy.dict : copy;
  }

  /** A dictionary with the changes made to it so far. */
  current(dict: Dict): Dict {
    return dictOf(this.replacements.get(dict)) ?? dict;
  }

  remove(object: PdfValue): void {
    this.replacements.set(object, null);
  }

  isRemoved(object: PdfValue): boolean {
    return this.replacements.get(object) === null;
  }

  /** The sources whose catalog `has` some part; undefined if the base's own can stay as it is. */
  toMerge(has: (catalog: Dict) => unknown): Source[] | undefined {
    const sources = this.sources.filter((source) => (source.isBase || source.pages.size) && has(source.catalog));
    return sources.every((source) => source.intact) ? undefined : sources;
  }
}

/** Gives each name as it is the first time, and with a number after that. */
export function uniqueNames(): (name: string) => string {
  const counts = new Map<string, number>();
  return (name) => {
    let unique = name;
    while (counts.has(unique)) unique = `${name}_${counts.set(name, counts.get(name)! + 1).get(name)}`;
    counts.set(unique, 1);
    return unique;
  };
}
