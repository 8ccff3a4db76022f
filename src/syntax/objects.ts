import type { Context } from "../base/context.ts";
import { Matrix } from "../base/matrix.ts";
import { Rect } from "../base/rect.ts";
import { decodeTextString } from "./text-string.ts";

/** An object of ISO 32000-2, 7.3. A JavaScript string is a name, one character a byte; PDF strings are `PdfString`. */
export type PdfValue = null | boolean | number | string | PdfString | PdfValue[] | Dict | Stream | Ref;

/** The file that objects come from. Any call may throw `Pending`. */
export interface ObjectSource {
  readonly context: Context;
  /** The object itself, the same instance each time; null if there is none. */
  fetch(ref: Ref): PdfValue;
  /** The object, which is not kept: for a look at very many, of which few are wanted. */
  glance?(ref: Ref): PdfValue;
}

export class Ref {
  declare readonly number: number;
  declare readonly generation: number;

  constructor(number: number, generation: number) {
    this.number = number;
    this.generation = generation;
  }
}

/** A range of bytes. It makes no view until asked, because content streams hold strings by the hundred thousand. */
export class PdfString {
  declare readonly buffer: Uint8Array;
  declare readonly start: number;
  declare readonly end: number;

  constructor(buffer: Uint8Array, start: number = 0, end: number = buffer.length) {
    this.buffer = buffer;
    this.start = start;
    this.end = end;
  }

  get bytes(): Uint8Array {
    return this.buffer.subarray(this.start, this.end);
  }

  /** Read as a text string: PDFDocEncoding, UTF-16 or UTF-8. */
  get text(): string {
    return decodeTextString(this.bytes);
  }
}

const LONG_VALUE = 64;
const COPY_WORK = 8;

/** A dictionary. The getters follow references, and give undefined for an entry that is absent or of another type. */
export class Dict {
  declare readonly file: ObjectSource;
  /** The entries as written, references included. */
  declare readonly entries: Map<string, PdfValue>;
  /** Set if this dictionary, or its stream, is an indirect object. */
  declare ref: Ref | undefined;

  constructor(file: ObjectSource, entries: Map<string, PdfValue> = new Map()) {
    this.file = file;
    this.entries = entries;
    this.ref = undefined;
  }

  /** Follows a reference, such as one nested in an array of this dictionary. */
  resolve(value: PdfValue | undefined): PdfValue {
    return value instanceof Ref ? this.file.fetch(value) : value ?? null;
  }

  has(key: string): boolean {
    return (this.entries.get(key) ?? null) !== null;
  }

  get(key: string): PdfValue {
    return this.resolve(this.entries.get(key));
  }

  boolean(key: string): boolean | undefined {
    const value = this.get(key);
    return typeof value === "boolean" ? value : undefined;
  }

  number(key: string): number | undefined {
    const value = this.get(key);
    return typeof value === "number" ? value : undefined;
  }

  name(key: string): string | undefined {
    const value = this.get(key);
    return typeof value === "string" ? value : undefined;
  }

  bytes(key: string): Uint8Array | undefined {
    const value = this.get(key);
    return value instanceof PdfString ? value.bytes : undefined;
  }

  text(key: string): string | undefined {
    const value = this.get(key);
    if (!(value instanceof PdfString)) return undefined;
    this.copying(value.end - value.start, 2);
    return value.text;
  }

  /** A dictionary, or a stream's dictionary. */
  dict(key: string): Dict | undefined {
    return dictOf(this.get(key));
  }

  stream(key: string): Stream | undefined {
    const value = this.get(key);
    return value instanceof Stream ? value : undefined;
  }

  /** An array with its own items resolved. */
  array(key: string): PdfValue[] | undefined {
    const value = this.get(key);
    if (!Array.isArray(value)) return undefined;
    this.copying(value.length, 8);
    return value.map((item) => this.resolve(item));
  }

  /** An array of nothing but numbers. */
  numbers(key: string): number[] | undefined {
    const items = this.array(key);
    return items?.every((item) => typeof item === "number") ? items as number[] : undefined;
  }

  rect(key: string): Rect | undefined {
    const n = this.numbers(key);
    return n && n.length >= 4 ? Rect.between(n[0], n[1], n[2], n[3]) : undefined;
  }

  matrix(key: string): Matrix | undefined {
    const n = this.numbers(key);
    return n && n.length >= 6 ? new Matrix(n[0], n[1], n[2], n[3], n[4], n[5]) : undefined;
  }

  /** Many dictionaries can refer to one long value, and each reader gets a copy. */
  private copying(length: number, itemBytes: number): void {
    if (length < LONG_VALUE) return;
    this.file.context.spend(length * COPY_WORK);
    this.file.context.keep(length * itemBytes);
  }
}

/** A stream. `decodeStream` in filters.ts gives its data. */
export class Stream {
  declare readonly dict: Dict;
  /** The bytes after decryption and before the filters. They may be the caller's own: never change them. */
  declare readonly encoded: () => Uint8Array;

  constructor(dict: Dict, encoded: () => Uint8Array) {
    this.dict = dict;
    this.encoded = encoded;
  }
}

export function dictOf(value: PdfValue | undefined): Dict | undefined {
  return value instanceof Dict ? value : value instanceof Stream ? value.dict : undefined;
}
