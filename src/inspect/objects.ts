// The file's own objects (ISO 32000-2, 7.3) as plain data.
import { describe } from "../base/arguments.ts";
import { startJob } from "../base/context.ts";
import { invalidArgument } from "../base/errors.ts";
import type { DocumentCore } from "../document/core/document-core.ts";
import { CALL, type CallOptions } from "../document/core/options.ts";
import { applyFilters, filtersOf, isImageFilter } from "../syntax/filters.ts";
import { Dict, PdfString, type PdfValue, Ref, Stream } from "../syntax/objects.ts";
import { decodeName } from "../syntax/text-string.ts";

/** An object as the file has it. References are not followed: pass one to `doc.object`. */
export type RawObject =
  | null
  | boolean
  | number
  | readonly RawObject[]
  | RawName
  | RawString
  | RawReference
  | RawDictionary
  | RawStream;

/** A name. */
export interface RawName {
  /** Tells the objects apart. */
  readonly kind: "name";
  /** Without the slash. */
  readonly name: string;
}

/** A string, decrypted. */
export interface RawString {
  /** Tells the objects apart. */
  readonly kind: "string";
  /** The string itself. */
  readonly bytes: Uint8Array;
  /** The bytes read as a text string: PDFDocEncoding, UTF-16 or UTF-8. */
  readonly text: string;
}

/** A reference to an indirect object. */
export interface RawReference {
  /** Tells the objects apart. */
  readonly kind: "reference";
  /** The object number. */
  readonly number: number;
  /** The generation number. */
  readonly generation: number;
}

/** A dictionary. */
export interface RawDictionary {
  /** Tells the objects apart. */
  readonly kind: "dictionary";
  /** By key, without the slash. */
  readonly entries: Readonly<Record<string, RawObject>>;
}

/** A stream. Its data is read when asked for. */
export interface RawStream {
  /** Tells the objects apart. */
  readonly kind: "stream";
  /** The stream's dictionary. */
  readonly entries: Readonly<Record<string, RawObject>>;
  /** The data after decryption and before the filters. */
  encoded(options?: CallOptions): Promise<Uint8Array<ArrayBuffer>>;
  /** The data after the filters, short of an image codec: a JPEG stays a JPEG. */
  decoded(options?: CallOptions): Promise<Uint8Array<ArrayBuffer>>;
}

/** Named resources: by category, such as `Font` or `XObject`, then by name. */
export type RawResources = Readonly<Record<string, Readonly<Record<string, RawObject>>>>;

const OBJECT_WORK = 100;
const NUMBER_BYTES = 12, VALUE_BYTES = 56, STRING_BYTES = 300;

export function rawObject(value: PdfValue): RawObject {
  if (typeof value === "string") return { kind: "name", name: decodeName(value) };
  if (value instanceof PdfString) return { kind: "string", bytes: copyOf(value.bytes), text: value.text };
  if (value instanceof Ref) return { kind: "reference", number: value.number, generation: value.generation };
  if (value instanceof Dict) return rawDictionary(value);
  if (value instanceof Stream) return rawStream(value);
  return Array.isArray(value) ? value.map(rawObject) : value;
}

/** The estimated memory of `rawObject(value)`, apart from dictionaries, which count their own. */
export function rawBytesOf(value: PdfValue): number {
  if (Array.isArray(value)) return value.reduce((sum: number, item) => sum + rawBytesOf(item), VALUE_BYTES);
  if (value instanceof PdfString) return STRING_BYTES + 3 * (value.end - value.start);
  return typeof value === "number" ? NUMBER_BYTES : VALUE_BYTES;
}

export function rawDictionary(dict: Dict): RawDictionary {
  const bytes = rawBytesOf([...dict.entries.values()]);
  dict.file.context.spend(bytes + dict.entries.size * OBJECT_WORK);
  dict.file.context.keep(bytes);
  const entries = [...dict.entries].map(([key, value]) => [decodeName(key), rawObject(value)]);
  return { kind: "dictionary", entries: Object.fromEntries(entries) };
}

function rawStream(stream: Stream): RawStream {
  return {
    kind: "stream",
    entries: rawDictionary(stream.dict).entries,
    encoded: later(stream.dict, () => copyOf(stream.encoded())),
    decoded: later(stream.dict, () => dataBeforeCodec(stream)),
  };
}

export function rawResources(resources: Dict | undefined): RawResources {
  const categories = [...resources?.entries.keys() ?? []].flatMap((category) => {
    const named = resources?.dict(category);
    return named ? [[category, rawDictionary(named).entries]] : [];
  });
  return Object.fromEntries(categories);
}

export function readObject(core: DocumentCore, reference: number | RawReference): RawObject {
  const number = typeof reference === "number" ? reference : reference?.number;
  if (!Number.isInteger(number) || number < 0) throw invalidArgument(`${describe(number)} is not an object number`);
  const value = core.file.fetch(new Ref(number, 0));
  core.context.keep(rawBytesOf(value));
  return rawObject(value);
}

/** A stream's data after the filters that stand before any image codec, for the caller to keep. */
export function dataBeforeCodec(stream: Stream): Uint8Array<ArrayBuffer> {
  const filters = filtersOf(stream.dict), codec = filters.findIndex(isImageFilter), encoded = stream.encoded();
  const data = applyFilters(encoded, codec < 0 ? filters : filters.slice(0, codec), stream.dict.file.context);
  return data.buffer === encoded.buffer ? copyOf(data) : data as Uint8Array<ArrayBuffer>;
}

/** Results must not be views of the caller's file. A Node Buffer's `slice` would give one. */
export const copyOf = (bytes: Uint8Array): Uint8Array<ArrayBuffer> => new Uint8Array(bytes);

/** Makes synchronous work on the file of `owner` a public call, for the lazy parts of a result. */
export function later<T>(owner: Dict, work: () => T): (options?: CallOptions) => Promise<T> {
  const { context } = owner.file;
  return (options) => context.call(CALL, options, () => context.run(work, startJob(options)));
}
