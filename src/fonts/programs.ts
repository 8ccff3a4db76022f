import { indexOfText } from "../base/bytes.ts";
import { CACHE_BYTES, cacheKeys } from "../base/cache.ts";
import { Context } from "../base/context.ts";
import { damaged, messageOf, Pending } from "../base/errors.ts";
import { LARGEST_GROWN } from "../codecs/collect.ts";
import { inflateStart } from "../codecs/flate.ts";
import { openProgram } from "../outlines/open.ts";
import type { FontProgram } from "../outlines/program.ts";
import { unusedTail, USUAL_DIRECTORY } from "../outlines/sfnt.ts";
import { Type1Program } from "../outlines/type1.ts";
import { applyFilters, decodeStream, filtersOf } from "../syntax/filters.ts";
import type { Stream } from "../syntax/objects.ts";
import type { FontProvider, FontRequest } from "./font.ts";

/** Compressed bytes that nearly always hold the whole clear text of a Type 1 font. */
const CLEARTEXT_BYTES = 1600;
const PROGRAM_OVERHEAD = 4096;
/** Below this many compressed bytes, a look at a font's directory costs more than it can save. */
const WORTH_CUTTING = 16_000;

/** A font file's data. Office programs embed whole layout tables after a few glyphs, and those stay compressed. */
function usedPartOf(file: Stream): Uint8Array {
  const { dict } = file, { context } = dict.file;
  if (dict.has("Length2") || dict.has("Subtype") || (dict.number("Length") ?? 0) < WORTH_CUTTING) {
    return decodeStream(file);
  }
  const filters = filtersOf(dict), encoded = file.encoded();
  if (filters.length === 1 && filters[0].name === "FlateDecode" && !filters[0].parameters.has("Predictor")) {
    const tail = unusedTail(inflateStart(encoded, context, USUAL_DIRECTORY));
    if (tail && tail <= Math.min(LARGEST_GROWN, context.limits.decodedBytes)) {
      return inflateStart(encoded, context, tail);
    }
  }
  return applyFilters(encoded, filters, context, dict.number("Length1"));
}

/** One document's font programs: those it embeds and those the caller supplies. */
export class Programs {
  readonly context: Context;
  readonly #provider: FontProvider | undefined;
  readonly #keyOf = cacheKeys<object>();
  readonly #answers = new Map<string, Uint8Array | undefined | Promise<unknown>>();

  constructor(context: Context, provider: FontProvider | undefined) {
    this.context = context;
    this.#provider = provider;
  }

  /** The program in a font file stream; undefined, with a warning, if it cannot be used. */
  embedded(file: Stream, name: string): FontProgram | undefined {
    return this.#open(file, `The embedded font ${name} is replaced`, () => usedPartOf(file));
  }

  /** The start of a compressed Type 1 font: enough for its built-in encoding, at a fraction of the cost. */
  cleartext(file: Stream): Pick<FontProgram, "encodedName"> | undefined {
    if (!file.dict.has("Length2") || this.context.cache.get(this.#keyOf(file))) return undefined;
    const filters = filtersOf(file.dict), encoded = file.encoded();
    if (filters.length !== 1 || filters[0].name !== "FlateDecode" || encoded.length < 2 * CLEARTEXT_BYTES) return;
    // The cut is ours, so its warning must not reach the document.
    const scratch = new Context({ limits: this.context.limits });
    const start = scratch.attempt(
      "damaged-font",
      "",
      () => applyFilters(encoded.subarray(0, CLEARTEXT_BYTES), filters, scratch),
    );
    this.context.spend(scratch.spent);
    return start && indexOfText(start, "currentfile eexec") >= 0 ? new Type1Program(start) : undefined;
  }

  /** What the caller's hook gives for a missing font. It is asked once for each. */
  provided(request: FontRequest): FontProgram | undefined {
    if (!this.#provider) return undefined;
    const key = JSON.stringify(request);
    if (!this.#answers.has(key)) this.#ask(this.#provider, request, key);
    const answer = this.#answers.get(key);
    if (answer instanceof Promise) throw new Pending(() => answer);
    return answer && this.#open(answer, `The font supplied for ${request.name} is not used`, () => answer);
  }

  #ask(provider: FontProvider, request: FontRequest, key: string): void {
    const ask = async () => {
      const bytes = await provider(request);
      if (bytes && !(bytes instanceof Uint8Array)) throw damaged("It gave no Uint8Array");
      return bytes || undefined;
    };
    const fail = (error: unknown) => {
      this.context.warn("missing-font", `The fonts hook failed for ${request.name}: ${messageOf(error)}`);
      return undefined;
    };
    this.#answers.set(key, Promise.resolve().then(ask).catch(fail).then((bytes) => this.#answers.set(key, bytes)));
  }

  #open(owner: object, failure: string, read: () => Uint8Array): FontProgram | undefined {
    const { cache } = this.context, key = this.#keyOf(owner);
    const known = cache.get<FontProgram | null>(key);
    if (known !== undefined) return known ?? undefined;
    let size = PROGRAM_OVERHEAD;
    const program = this.context.attempt("damaged-font", failure, () => {
      const bytes = read(), opened = openProgram(bytes);
      // A Type 1 font also holds its decrypted copy.
      size += bytes.length * (opened.format === "Type1" ? 3 : 1);
      return opened.glyphCount ? opened : undefined;
    });
    // A program larger than the whole cache must still stay, or it would be decoded again for every glyph.
    return cache.set(key, program ?? null, Math.min(size, CACHE_BYTES * 0.75)) ?? undefined;
  }
}
