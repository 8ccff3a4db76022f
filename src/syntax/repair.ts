// Rebuilds the cross-reference by scanning the file for object headers. Later definitions replace earlier ones.
import { matchesAt } from "../base/bytes.ts";
import { survivable } from "../base/errors.ts";
import type { Body } from "./body.ts";
import { isDigit, isWhiteSpace } from "./characters.ts";
import { ObjectStream } from "./object-stream.ts";
import { Dict, Ref, Stream } from "./objects.ts";

const WINDOW = 1024 * 1024;
/** Enough to look back from "obj" over its two numbers, and ahead over "trailer". */
const OVERLAP = 64;
const OBJECT_WORK = 500;
const LETTER_J = 0x6a;
const LETTER_L = 0x6c;
const TRAILER_KEYS = ["Root", "Info", "Encrypt", "ID"];

/** Keeps its progress, so that a ranged file is scanned once, a window at a time. */
export class Repair {
  /** As in `CrossReference`. */
  readonly locations: number[] = [];
  /** Each key has its latest value from any trailer or cross-reference stream. */
  readonly trailer: Dict;
  /** Where a catalog might be, latest last. */
  readonly roots: Ref[] = [];
  readonly #body: Body;
  readonly #objectStreams: { number: number; offset: number }[] = [];
  #unpacked = 0;
  #position = 0;
  #count = 0;

  constructor(body: Body) {
    this.#body = body;
    this.trailer = new Dict(body.file);
  }

  /** Finds the objects that stand in the file itself. */
  scan(): void {
    const { store, file: { context } } = this.#body;
    while (this.#position < store.size) {
      const base = Math.floor(this.#position / WINDOW) * WINDOW - OVERLAP;
      const start = Math.max(0, base);
      const end = Math.min(store.size, base + OVERLAP + WINDOW);
      const bytes = store.bytes(start, end + OVERLAP);
      while (this.#position < end) this.#position = this.#visitNext(bytes, start, end);
      context.spend(bytes.length);
      context.held.clear();
    }
  }

  /** Finds the objects inside object streams, which has to wait until the file can be decrypted. */
  unpack(): void {
    for (; this.#unpacked < this.#objectStreams.length; this.#unpacked++) {
      const { number, offset } = this.#objectStreams[this.#unpacked];
      const stream = this.#body.objectAt(offset)?.value;
      if (this.locations[number] !== offset || !(stream instanceof Stream)) continue;
      const { context } = this.#body.file;
      const objects = context.attempt("damaged-object", `Object stream ${number}`, () => new ObjectStream(stream));
      for (const inner of objects?.numbers ?? []) {
        if (inner === number || this.locations[inner] > offset) continue;
        context.check("objects", ++this.#count, "The file");
        this.locations[inner] = -number;
      }
    }
  }

  /** Handles the next object header or trailer before `end`, and gives the offset at which to go on. */
  #visitNext(bytes: Uint8Array, base: number, end: number): number {
    for (let i = this.#position - base; i < end - base; i++) {
      if (bytes[i] === LETTER_J && matchesAt(bytes, i - 2, "obj")) {
        const header = headerStart(bytes, i - 2);
        if (header >= 0) return Math.max(base + i + 1, this.#visitObject(base + header));
      } else if (bytes[i] === LETTER_L && matchesAt(bytes, i - 4, "trailer")) {
        this.#visitTrailer(base + i + 3);
        return base + i + 3;
      }
    }
    return end;
  }

  #visitTrailer(offset: number): void {
    const trailer = this.#body.parseAt(offset, (lexer) => lexer.peek() === 0x3c ? lexer.read() : undefined);
    if (trailer instanceof Dict) this.#mergeTrailer(trailer);
  }

  #mergeTrailer(trailer: Dict): void {
    for (const key of TRAILER_KEYS) if (trailer.has(key)) this.trailer.entries.set(key, trailer.entries.get(key)!);
    const root = trailer.entries.get("Root");
    if (root instanceof Ref) this.roots.push(root);
  }

  /** Gives the offset up to which the file need not be scanned. */
  #visitObject(offset: number): number {
    const { context } = this.#body.file, { kept } = context;
    let object;
    try {
      object = this.#body.objectAt(offset);
    } catch (error) {
      survivable(error);
    }
    // The object is only looked at.
    context.kept = kept;
    context.spend(OBJECT_WORK);
    if (!object) return offset;
    const { ref, value, end } = object;
    // An object that the end of the file cuts off does not replace a whole one.
    if (end >= this.#body.store.size && this.locations[ref.number]) return offset;
    // Stream data may hold another PDF, whose objects are not ours.
    const length = value instanceof Stream ? value.dict.entries.get("Length") : undefined;
    const next = typeof length === "number" && length > 0 && this.#body.endsStream(end + length)
      ? end + Math.floor(length)
      : offset;

    context.check("objects", ++this.#count, "The file");
    if (offset > 0) this.locations[ref.number] = offset;
    const dict = value instanceof Stream ? value.dict : value instanceof Dict ? value : undefined;
    const type = dict?.entries.get("Type");
    if (type === "Catalog") this.roots.unshift(ref);
    else if (type === "XRef") this.#mergeTrailer(dict!);
    else if (type === "ObjStm") this.#objectStreams.push({ number: ref.number, offset });
    else if (dict?.entries.get("Filter") === "Standard" && dict.has("O") && !this.trailer.has("Encrypt")) {
      this.trailer.entries.set("Encrypt", ref);
    }
    return next;
  }
}

/** Where the two numbers before the keyword obj start, or -1. */
function headerStart(bytes: Uint8Array, keyword: number): number {
  let i = keyword;
  for (let numbers = 0; numbers < 2; numbers++) {
    while (isWhiteSpace(bytes[i - 1])) i--;
    if (!isDigit(bytes[i - 1])) return -1;
    while (isDigit(bytes[i - 1])) i--;
  }
  return i;
}
