// For a ranged file: loads what a page names, a level of references at a time, where the interpreter would ask for it
// object by object. It only loads. Whatever it skips or fails on, the interpreter reads or reports for itself.
import { cacheKeys } from "../../base/cache.ts";
import { mapTogether, survivable } from "../../base/errors.ts";
import { contentOf } from "../../interpret/content.ts";
import type { PdfFile } from "../../syntax/file.ts";
import { Lexer } from "../../syntax/lexer.ts";
import { spanOf } from "../../syntax/object-spans.ts";
import { Dict, type PdfValue, Ref, Stream } from "../../syntax/objects.ts";
import { inheritedFrom, type PageNode } from "./page-tree.ts";

/** What the scene is wanted for. Only painting reads images and font programs. */
export type Purpose = "text" | "elements" | "painting";

const TEXT_CATEGORIES = ["Font", "XObject", "ExtGState", "Properties", "ColorSpace"];
const CATEGORIES = [...TEXT_CATEGORIES, "Pattern", "Shading"];
/** Entries that lead away from what is drawn. */
const UNUSED = /^(Parent|P|Pg|Metadata|PieceInfo|Alternates|OPI|AF|Ref|Private|Resources|Usage|CIDSet)$/;
const ONLY_FOR_PAINTING = /^(FontFile\d?|CIDToGIDMap|S?Mask|JBIG2Globals|DecodeParms)$/;
const DEEPEST = 12;
/** Bytes loaded ahead for one page, and the most that one object may take of them. */
const MOST_BYTES = 8 << 20;
const LARGEST_OBJECT = 2 << 20;
/** Resources this small are loaded without waiting to learn which of them the content names. */
const SMALL_RESOURCES = 256 << 10;
/** Enough for the dictionary of a stream whose data may not be wanted. */
const HEAD_BYTES = 2048;
const SOLIDUS = 0x2f;

const namesKey = cacheKeys<Stream>();

export function preloadPage(file: PdfFile, page: PageNode, purpose: Purpose): void {
  const loader = new Preloader(file, purpose), { entries } = page.dict;
  const resources = inheritedFrom(page, (dict) => dict.has("Resources"))?.entries.get("Resources");
  together([
    () => loader.content(entries.get("Contents"), resources, 0),
    () => purpose === "painting" && loader.annotations(entries.get("Annots")),
  ]);
}

function together(steps: (() => unknown)[]): void {
  mapTogether(steps, (step) => {
    try {
      step();
    } catch (error) {
      survivable(error);
    }
  });
}

class Preloader {
  readonly #file: PdfFile;
  readonly #purpose: Purpose;
  readonly #visited = new Set<number>();
  #bytes = 0;

  constructor(file: PdfFile, purpose: Purpose) {
    this.#file = file;
    this.#purpose = purpose;
  }

  /** Content streams, and the resources that they name. */
  content(contents: PdfValue | undefined, resources: PdfValue | undefined, depth: number): void {
    const names = () => mapTogether([this.#fetch(contents)].flat(), (part) => namesIn(this.#fetch(part)));
    together([names, () => {
      const dict = this.#fetch(resources);
      if (!(dict instanceof Dict)) return;
      together((this.#purpose === "text" ? TEXT_CATEGORIES : CATEGORIES).map((category) => () => {
        const named = this.#fetch(dict.entries.get(category));
        if (!(named instanceof Dict)) return;
        const used = this.#isSmall(named) ? [named.entries.keys()] : names();
        const whole = this.#purpose === "painting" || category !== "XObject";
        const values = used.flatMap((set) => [...set]).flatMap((name) =>
          named.entries.has(name) ? [named.entries.get(name)!] : []
        );
        together(values.map((value) => () => this.#visit(value, depth + 1, whole)));
      }));
    }]);
  }

  annotations(list: PdfValue | undefined): void {
    together(
      [this.#fetch(list)].flat().map((entry) => () => {
        const annotation = this.#fetch(entry);
        const appearances = annotation instanceof Dict ? this.#fetch(annotation.entries.get("AP")) : null;
        if (appearances instanceof Dict) this.#visit(appearances.entries.get("N") ?? null, 1, true);
      }),
    );
  }

  #visit(entry: PdfValue, depth: number, whole: boolean): void {
    if (typeof entry !== "object" || depth > DEEPEST) return;
    if (entry instanceof Ref) {
      if (this.#visited.has(entry.number) || this.#bytes > MOST_BYTES) return;
      this.#visited.add(entry.number);
    }
    const value = this.#fetch(entry, whole);
    const dict = value instanceof Stream ? value.dict : value;
    const children = Array.isArray(dict) ? dict : dict instanceof Dict ? this.#childrenOf(dict) : [];
    const steps = children.filter((child) => typeof child === "object").map((child) => () =>
      this.#visit(child, depth + 1, true)
    );
    if (value instanceof Stream && value.dict.has("BBox") && !value.dict.has("ShadingType")) {
      steps.push(() => this.content(value, value.dict.entries.get("Resources"), depth));
    }
    this.#file.context.spend(children.length + 50);
    together(steps);
  }

  #childrenOf(dict: Dict): PdfValue[] {
    const painting = this.#purpose === "painting";
    const skips = (key: string) => UNUSED.test(key) || (painting ? key === "ToUnicode" : ONLY_FOR_PAINTING.test(key));
    return [...dict.entries].filter(([key]) => !skips(key)).map(([, value]) => value);
  }

  #fetch(entry: PdfValue | undefined, whole: boolean = true): PdfValue {
    if (!(entry instanceof Ref)) return entry ?? null;
    const span = spanOf(this.#file, entry);
    if (span) {
      const [start, end] = span, inStream = this.#file.xref.locations[entry.number] < 0;
      const length = (whole || inStream) && end - start <= LARGEST_OBJECT ? end - start : HEAD_BYTES;
      if (!inStream) this.#bytes += length;
      // An object that was read before has had its data used or cached; loading it again could be for nothing.
      if (!this.#file.isLoaded(entry)) this.#file.store.load(start, start + length + HEAD_BYTES);
    }
    return this.#file.fetch(entry);
  }

  #isSmall({ entries }: Dict): boolean {
    let bytes = 0;
    for (const entry of entries.values()) {
      const [start, end] = (entry instanceof Ref && spanOf(this.#file, entry)) || [0, 0];
      // A font's dictionary is small, but what it leads to is not.
      if ((bytes += Math.max(end - start, SMALL_RESOURCES / 8)) > SMALL_RESOURCES) return false;
    }
    return true;
  }
}

/** Every name in a content stream. Bytes of strings and images that look like names do no harm. */
function namesIn(stream: PdfValue): Set<string> {
  const names = new Set<string>();
  if (!(stream instanceof Stream)) return names;
  const { file } = stream.dict, known = file.context.cache.get<Set<string>>(namesKey(stream));
  if (known) return known;
  const bytes = contentOf(stream), lexer = new Lexer(bytes, 0, file, true);
  while (
    (lexer.position = bytes.indexOf(SOLIDUS, lexer.position)) >= 0 && names.size < file.context.limits.objects / 20
  ) {
    names.add(lexer.read() as string);
  }
  return file.context.cache.set(namesKey(stream), names, names.size * 50);
}
