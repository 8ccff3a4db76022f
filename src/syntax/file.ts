// The file as a set of objects: finds, decrypts and keeps them, and turns to repair when the cross-reference is wrong.
import { NO_BYTES } from "../base/bytes.ts";
import type { Context } from "../base/context.ts";
import { damaged, mapTogether, Pending, survivable } from "../base/errors.ts";
import { lazy } from "../base/lazy.ts";
import { Body } from "./body.ts";
import { HEAD_BYTES, type Header, readHeader } from "./header.ts";
import { ObjectStream } from "./object-stream.ts";
import { ObjectTable } from "./object-table.ts";
import { Dict, type ObjectSource, PdfString, type PdfValue, Ref, Stream } from "./objects.ts";
import type { Repair } from "./repair.ts";
import type { Decryptor } from "./security/standard.ts";
import type { ByteSource } from "./source.ts";
import { type ByteStore, openStore } from "./store.ts";
import { type CrossReference, CrossReferenceReader, FREE, TAIL_BYTES } from "./xref.ts";

const repairModule = lazy(() => import("./repair.ts"));
const securityModule = lazy(() => import("./security/standard.ts"));

/** A ranged file up to this size is read in one request. */
const SMALL_FILE = 256 * 1024;
/** A large file's first read takes more of its end, where its cross-reference most likely is. */
const BYTES_PER_TABLE_BYTE = 256;
const LARGEST_TAIL = 384 * 1024;
const OBJECT_WORK = 500;
/** An entry in the table, and what a stream or a string adds to the values that the lexer counts. */
const OBJECT_BYTES = 200;

export class PdfFile implements ObjectSource {
  readonly context: Context;
  readonly store: ByteStore;
  header: Header = { offset: 0, version: "" };
  xref: CrossReference;
  catalog: Dict;
  readonly #source: Uint8Array | ByteSource;
  readonly #body: Body;
  readonly #passwords: readonly string[];
  readonly #objects = new ObjectTable();
  /** The objects being read, to stop one that needs itself. */
  readonly #reading = new Set<number>();
  #reader: CrossReferenceReader | undefined;
  #repair: Repair | undefined;
  #repairing = false;
  #repaired = false;
  #damage: string | undefined;
  #opened = false;
  #decryptor: Decryptor | undefined;
  #encrypt: Dict | undefined;

  constructor(source: Uint8Array | ByteSource, passwords: readonly string[], context: Context) {
    this.context = context;
    this.store = openStore(this.#source = source, context);
    context.allowFor(this.store.size);
    context.holdings = this.#objects;
    this.#body = new Body(this.store, this);
    this.#passwords = passwords;
    this.catalog = new Dict(this);
    this.xref = { locations: [], trailer: new Dict(this), start: undefined };
  }

  get trailer(): Dict {
    return this.xref.trailer;
  }

  get decryptor(): Decryptor | undefined {
    return this.#decryptor;
  }

  /** Reads the header, the cross-references and the catalog. */
  open(): void {
    if (this.#opened) return;
    if (this.#damage === undefined) {
      const { store } = this;
      const head = store.size <= SMALL_FILE ? store.size : HEAD_BYTES;
      const tail = Math.max(TAIL_BYTES, Math.min(LARGEST_TAIL, Math.floor(store.size / BYTES_PER_TABLE_BYTE)));
      mapTogether([[0, head], [store.size - tail, store.size]], ([start, end]) => store.load(start, end));
      this.header = readHeader(store.bytes(0, HEAD_BYTES));
      try {
        this.xref = (this.#reader ??= new CrossReferenceReader(this.#body, this.header.offset)).read();
      } catch (error) {
        this.#damage = survivable(error);
      }
    }
    if (this.#damage === undefined) {
      this.#unlock();
      const catalog = this.trailer.dict("Root");
      if (catalog?.dict("Pages")) this.catalog = catalog;
      else this.#damage = "The catalog has no page tree";
    }
    if (this.#damage !== undefined) this.repair(this.#damage);
    this.#opened = true;
  }

  /** The file as it was when it had this size, not yet opened. It shares the context, which stays this file's. */
  revision(size: number): PdfFile {
    const source = this.#source, { context } = this;
    const start: Uint8Array | ByteSource = source instanceof Uint8Array
      ? source.subarray(0, size)
      : { size, read: (offset, length) => source.read(offset, length) };
    const revision = new PdfFile(start, this.#passwords, context);
    context.allowFor(this.store.size);
    context.holdings = this.#objects;
    return revision;
  }

  /** For a revision, whose objects the context does not look after: lets go of them if they are many. */
  loosen(): void {
    this.#objects.loosen();
  }

  fetch(ref: Ref): PdfValue {
    const { number } = ref;
    const known = this.#objects.get(number);
    if (known !== undefined) return known;
    if (number === this.#encrypt?.ref?.number) return this.#encrypt;
    if (!this.xref.locations[number] || this.#reading.has(number)) return null;
    this.context.spend(OBJECT_WORK);
    this.context.check("nesting", this.#reading.size, "A chain of references");
    let value: PdfValue | undefined;
    const { context } = this, others = context.kept - this.#objects.bytes;
    context.keep(OBJECT_BYTES);
    this.#reading.add(number);
    try {
      value = this.#read(number);
      if (value instanceof Ref) value = this.fetch(value);
    } catch (error) {
      context.survive("damaged-object", `Object ${number}`, error);
    } finally {
      this.#reading.delete(number);
    }
    if (value === undefined) {
      const problem = `Object ${number} is not where the cross-reference says`;
      if (this.#repairing) return null;
      if (this.repair(problem)) return this.fetch(ref);
      this.context.warn("damaged-object", problem);
    }
    this.#objects.set(number, value ?? null, context.kept - this.#objects.bytes - others);
    return value ?? null;
  }

  glance(ref: Ref): PdfValue {
    if (this.isLoaded(ref) || !this.xref.locations[ref.number]) return this.fetch(ref);
    const { context } = this, others = context.kept - this.#objects.bytes;
    context.spend(OBJECT_WORK);
    const value = context.attempt("damaged-object", `Object ${ref.number}`, () => this.#read(ref.number));
    context.kept = others + this.#objects.bytes;
    return value === undefined || value instanceof Ref ? this.fetch(ref) : value;
  }

  /** The numbers of all objects, in rising order. */
  objectNumbers(): number[] {
    const { locations } = this.xref;
    return Object.keys(locations).map(Number).filter((number) => locations[number]);
  }

  /** Whether the object has been read, so that fetching it waits for nothing. */
  isLoaded(ref: Ref): boolean {
    return this.#objects.get(ref.number) !== undefined;
  }

  /** Rebuilds the cross-reference from the file's objects, once. Says whether this call did so. */
  repair(reason: string): boolean {
    if (this.#repaired || this.#repairing) return false;
    const repair = this.#repair ??= new (repairModule().Repair)(this.#body);
    const before = this.xref;
    this.#repairing = true;
    try {
      repair.scan();
      for (const [key, value] of before.trailer.entries) {
        if (!repair.trailer.has(key)) repair.trailer.entries.set(key, value);
      }
      this.xref = { locations: repair.locations, trailer: repair.trailer, start: undefined };
      if (this.#opened) this.#objects.forgetMissing();
      else this.#objects.clear();
      this.#unlock();
      repair.unpack();
      if (!this.#opened) this.catalog = this.#findCatalog(repair.roots);
    } catch (error) {
      // Other calls go on with the old table while this one waits.
      this.xref = before;
      throw error;
    } finally {
      this.#repairing = false;
    }
    this.#repaired = true;
    this.#repair = undefined;
    this.context.warn("repaired", `${reason}; the cross-reference was rebuilt`);
    return true;
  }

  /** Gives undefined if the object is not at its location. */
  #read(number: number): PdfValue | undefined {
    const location = this.xref.locations[number];
    if (location < FREE) return this.#objectStream(-location)?.read(number);
    const object = this.#body.objectAt(location);
    return object?.ref.number === number ? object.value : undefined;
  }

  #objectStream(number: number): ObjectStream | undefined {
    const stream = this.fetch(new Ref(number, 0));
    if (!(stream instanceof Stream)) return undefined;
    const { cache } = this.context;
    const known = cache.get<ObjectStream>(stream.encoded);
    if (known) return known;
    const objects = new ObjectStream(stream);
    return cache.set(stream.encoded, objects, objects.bytes);
  }

  #unlock(): void {
    if (this.#body.decryptor) return;
    if (this.#decryptor) {
      // What was read on the way here was not decrypted; the encryption dictionary alone is meant so.
      this.#encrypt = this.trailer.dict("Encrypt");
      this.#body.decryptor = this.#decryptor;
      this.#objects.clear();
      return;
    }
    const encrypt = this.trailer.dict("Encrypt");
    if (!encrypt) return;
    const direct = this.#resolveDeeply(encrypt, 0) as Dict;
    const id = this.trailer.array("ID")?.[0];
    const { unlock } = securityModule();
    throw new Pending(async () => {
      this.#decryptor = await unlock(direct, id instanceof PdfString ? id.bytes : NO_BYTES, this.#passwords);
    });
  }

  #resolveDeeply(value: PdfValue, depth: number): PdfValue {
    if (value instanceof Ref) value = this.fetch(value);
    this.context.spend(OBJECT_WORK);
    // Crypt filters are the deepest thing there, three dictionaries down.
    if (depth > 4) return null;
    if (Array.isArray(value)) return value.map((item) => this.#resolveDeeply(item, depth + 1));
    if (!(value instanceof Dict)) return value;
    return new Dict(
      this,
      new Map([...value.entries].map(([key, item]) => [key, this.#resolveDeeply(item, depth + 1)])),
    );
  }

  /** The latest catalog that has pages. Failing that, any will do: the page tree can find pages by their type. */
  #findCatalog(roots: readonly Ref[]): Dict {
    const hasPages = (value: PdfValue): value is Dict => value instanceof Dict && value.dict("Pages") !== undefined;
    const stated = roots.map((ref) => this.fetch(ref)).findLast(hasPages);
    if (stated) return stated;
    const numbers = this.objectNumbers();
    if (!numbers.length) throw damaged("The file has a PDF header but no objects");
    const catalogs = mapTogether(numbers, (number) => this.fetch(new Ref(number, 0)))
      .filter((value): value is Dict => value instanceof Dict && value.entries.get("Type") === "Catalog");
    return catalogs.findLast(hasPages) ?? catalogs.at(-1) ?? new Dict(this);
  }
}
