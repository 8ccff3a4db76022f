// Finds which named resources the output's content uses. Pages often share one dictionary, and what only a removed page
// or element used would otherwise stay in the file.
import { concatBytes, toLatin1 } from "../../base/bytes.ts";
import type { Context } from "../../base/context.ts";
import { mapTogether, survivable } from "../../base/errors.ts";
import { ContentReader } from "../../interpret/content-reader.ts";
import { Resources } from "../../interpret/resources.ts";
import { decodeStream } from "../../syntax/filters.ts";
import { END_OF_DATA } from "../../syntax/lexer.ts";
import { Dict, dictOf, type PdfValue, Stream } from "../../syntax/objects.ts";
import type { Replacements } from "../file/flatten.ts";
import { assign, copyDict, dictsOf, entryOf, indirect, newDict, unite } from "../file/objects.ts";
import type { Assembly } from "./assembly.ts";

/** Colour spaces are left alone: defaults and images use them without any operator. */
const CATEGORIES = ["XObject", "Font", "Pattern", "Shading", "ExtGState", "Properties"];
const LINE_END = Uint8Array.of(10);

/** Content, with the resource dictionaries that it can reach, its own first. */
interface Content {
  readonly streams: readonly Stream[];
  readonly scopes: readonly Dict[];
}

/** Sees each operation, and its text. */
export type OperatorCheck = (operator: string, operands: readonly PdfValue[], written: string) => void;
type CheckMaker = (resources: Resources) => OperatorCheck;

export class ResourceUse {
  /** By dictionary of one category. Undefined if content that uses it could not be read. */
  readonly #used = new Map<Dict, Set<string> | undefined>();
  /** For each stream, the innermost resources that it was read under. */
  readonly #seen = new Map<Stream, Set<Dict | undefined>>();
  /** Whether a form of this page found a name outside its own resources, as it may on the next page too. */
  #borrowed = false;
  /** For each form, the entries that it uses of resources that are not its own. */
  readonly #loans = new Map<Stream, [category: string, entries: Dict][]>();
  readonly #context: Context;
  readonly #signal: AbortSignal | undefined;
  readonly #checkOf: CheckMaker | undefined;

  constructor(context: Context, signal: AbortSignal | undefined, checkOf: CheckMaker | undefined) {
    this.#context = context;
    this.#signal = signal;
    this.#checkOf = checkOf;
  }

  /** Reads a page's content and appearances, and all that they draw. `context` is that of the page's source. */
  async addPage(page: Dict, context: Context = this.#context): Promise<void> {
    const job = { spent: 0, signal: this.#signal };
    const waiting = await context.run(() => contentsOf(page), job);
    for (let content; (content = waiting.pop());) {
      const { streams, scopes } = content;
      if (streams.length === 1) {
        const seen = this.#seen.get(streams[0]) ?? new Set();
        if (seen.has(scopes[0])) continue;
        this.#seen.set(streams[0], seen.add(scopes[0]));
      }
      for (const inner of await context.run(() => this.#read(content!, context), job)) waiting.push(inner);
    }
    if (this.#borrowed) this.#seen.clear();
    this.#borrowed = false;
  }

  /** Replaces each dictionary with one that has only the entries in use, unless it is `spared`. */
  prune(replacements: Replacements, spared: Dict | undefined): void {
    for (const [dict, names] of this.#used) {
      if (!names || dict === spared || names.size === dict.entries.size) continue;
      const pruned = copyDict(dict);
      for (const name of dict.entries.keys()) if (!names.has(name)) pruned.entries.delete(name);
      replacements.set(dict, dict.ref ? indirect(pruned) : pruned);
    }
  }

  /** Lets no form rely on the resources of what draws it. */
  giveOwnResources(assembly: Assembly): void {
    for (const [form, loans] of this.#loans) {
      const own = copyDict(form.dict.dict("Resources"));
      for (const [category, entries] of loans) own.entries.set(category, unite(own.dict(category), entries));
      assign(assembly.edit(form), { Resources: own });
    }
  }

  #read({ streams, scopes }: Content, context: Context): Content[] {
    const names = this.#namesIn(streams, scopes, context), inner: Content[] = [];
    for (const category of CATEGORIES) {
      const wanted = new Set(names);
      for (const dict of scopes.flatMap((scope) => scope.dict(category) ?? [])) {
        if (!names || !this.#used.has(dict)) this.#used.set(dict, names && new Set());
        mapTogether([...wanted].filter((name) => dict.has(name)), (name) => {
          this.#used.get(dict)?.add(name);
          wanted.delete(name);
          this.#borrowed ||= dict !== scopes[0].dict(category);
          if (streams[0].dict.has("BBox") && dict !== streams[0].dict.dict("Resources")?.dict(category)) {
            const loans = this.#loans.get(streams[0]) ?? this.#loans.set(streams[0], []).get(streams[0])!;
            loans.push([category, newDict({ [name]: entryOf(dict, name) })]);
          }
          for (const [stream, own] of drawnBy(dict.get(name))) {
            inner.push({ streams: [stream], scopes: own ? [own, ...scopes.filter((scope) => scope !== own)] : scopes });
          }
        });
      }
    }
    return inner;
  }

  /** Every name that is an operand. */
  #namesIn(streams: readonly Stream[], scopes: readonly Dict[], context: Context): Set<string> | undefined {
    const names = new Set<string>(), file = { context, fetch: () => null };
    try {
      const bytes = concatBytes(mapTogether(streams, decodeStream).flatMap((data) => [data, LINE_END]));
      const resources = scopes.reduceRight((outer, dict) => outer.nested(dict), new Resources(file, undefined));
      const reader = new ContentReader(bytes, resources), { operands } = reader, check = this.#checkOf?.(resources);
      context.spend(bytes.length);
      for (let start = 0; reader.next() !== END_OF_DATA; start = reader.lexer.position) {
        for (let i = 0; i < reader.count; i++) if (typeof operands[i] === "string") names.add(operands[i] as string);
        if (!check) continue;
        const { keywordText, position } = reader.lexer, isImage = reader.count > 0 && operands[0] instanceof Stream;
        check(
          isImage ? "BI" : keywordText,
          operands.slice(0, reader.count),
          isImage ? "" : toLatin1(bytes, start, position),
        );
      }
      return names;
    } catch (error) {
      // What cannot be read cannot be checked.
      if (this.#checkOf) throw error;
      survivable(error);
    }
  }
}

const streamsIn = (values: readonly PdfValue[]): Stream[] => values.filter((value) => value instanceof Stream);
const valuesOf = (dict: Dict | undefined): PdfValue[] =>
  mapTogether(dict?.entries.keys() ?? [], (key) => dict!.get(key));

function contentsOf(page: Dict): Content[] {
  const scopes = [page.dict("Resources")!];
  const appearances = dictsOf(page, "Annots").flatMap((annotation) => valuesOf(annotation.dict("AP")))
    .flatMap((appearance) => appearance instanceof Dict ? valuesOf(appearance) : [appearance]);
  return [
    { streams: streamsIn(page.array("Contents") ?? [page.get("Contents")]), scopes },
    ...streamsIn(appearances).map((stream) => {
      const own = stream.dict.dict("Resources");
      return { streams: [stream], scopes: own ? [own, ...scopes] : scopes };
    }),
  ];
}

/** The content streams of a form, pattern, soft mask or Type 3 font, each with its own resources. */
function drawnBy(resource: PdfValue): [Stream, Dict | undefined][] {
  const dict = dictOf(resource);
  if (!dict || dict.has("ShadingType") || dict.name("Subtype") === "Image" || dict.has("Width")) return [];
  if (dict.has("CharProcs")) {
    return streamsIn(valuesOf(dict.dict("CharProcs"))).map((glyph) => [glyph, dict.dict("Resources")]);
  }
  return streamsIn([resource, dict.dict("SMask")?.get("G") ?? null]).map((
    stream,
  ) => [stream, stream.dict.dict("Resources")]);
}
