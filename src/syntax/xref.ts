// Cross-reference tables and streams (ISO 32000-2, 7.5.4 to 7.5.8), newest section first.
import { indexOfText, lastIndexOfText } from "../base/bytes.ts";
import { damaged } from "../base/errors.ts";
import { type Body, FIRST_WINDOW, readInteger } from "./body.ts";
import { DIGIT_ZERO, isDigit } from "./characters.ts";
import { decodeStream } from "./filters.ts";
import { Lexer } from "./lexer.ts";
import { Dict, Stream } from "./objects.ts";

export const FREE = 0;

export interface CrossReference {
  /** By object number: its byte offset; `FREE`; or minus the number of the object stream that holds it. */
  readonly locations: number[];
  readonly trailer: Dict;
  /** The offset of the newest section as the file states it; undefined if the table was rebuilt. */
  readonly start: number | undefined;
}

/** How far from the end of the file startxref is looked for. */
export const TAIL_BYTES = 64 * 1024;
const ENTRY_BYTES = 20;
const ENTRY_WORK = 20;
const MOST_PRESIZED = 1 << 18;
const IN_USE_MARK = 0x6e;
const FREE_MARK = 0x66;

/** Reads the chain of sections. Its progress is kept, so that a restart for missing bytes does not begin again. */
export class CrossReferenceReader {
  readonly #body: Body;
  /** Added to every offset: the junk before the header. */
  readonly #shift: number;
  readonly #locations: number[] = [];
  readonly #visited = new Set<number>();
  #entries = 0;
  #trailer: Dict | undefined;
  #start: number | undefined;
  #next: number | undefined;

  constructor(body: Body, shift: number) {
    this.#body = body;
    this.#shift = shift;
  }

  read(): CrossReference {
    if (this.#start === undefined) this.#next = this.#start = this.#findStart();
    while (this.#next !== undefined && !this.#visited.has(this.#next)) {
      const trailer = this.#readSection(this.#next + this.#shift);
      this.#visited.add(this.#next);
      this.#trailer ??= trailer;
      for (const key of ["Root", "Info", "ID"]) {
        if (!this.#trailer.has(key) && trailer.has(key)) this.#trailer.entries.set(key, trailer.entries.get(key)!);
      }
      const previous = trailer.entries.get("Prev") ?? 0;
      if (typeof previous !== "number") throw damaged("The trailer's Prev is not a number");
      this.#next = previous || undefined;
    }
    return { locations: this.#locations, trailer: this.#trailer!, start: this.#start };
  }

  #findStart(): number {
    const { store, file } = this.#body;
    const tail = store.bytes(store.size - TAIL_BYTES, store.size);
    const at = lastIndexOfText(tail, "startxref");
    const start = at < 0 ? undefined : readInteger(new Lexer(tail, at + "startxref".length, file));
    if (start === undefined) throw damaged("The file has no startxref");
    // A linearized file that is cut short still has its first startxref, which says 0.
    if (start <= 0) throw damaged(`The startxref is ${start}`);
    if (indexOfText(tail, "endobj", at) >= 0) throw damaged("The last update has no cross-reference");
    return start;
  }

  #readSection(offset: number): Dict {
    const { store } = this.#body;
    if (!(offset > 0 && offset < store.size)) throw damaged(`The cross-reference offset ${offset} is outside the file`);
    const isTable = this.#body.parseAt(offset, (lexer) => lexer.accept("xref"));
    if (!isTable) return this.#readStream(offset, false);
    const window = this.#tableLength(offset);
    const { entries, trailer } = this.#body.parseAt(offset, (lexer) => this.#parseTable(lexer), window);
    if (!trailer) throw damaged(`The cross-reference table at ${offset} is malformed`);
    this.#enter(entries);
    const hybrid = trailer.entries.get("XRefStm");
    if (typeof hybrid === "number") this.#readStream(hybrid + this.#shift, true);
    return trailer;
  }

  #enter(entries: readonly number[]): void {
    const locations = this.#locations;
    if (entries.length) this.#makeRoom(entries[entries.length - 2] + 1);
    for (let i = 0; i < entries.length; i += 2) locations[entries[i]] ??= entries[i + 1];
  }

  /** A linearized or updated file starts with high numbers, at which V8 would turn an empty array into a hash table. */
  #makeRoom(count: number): void {
    const isPlausible = Number.isInteger(count) && count <= Math.min(this.#body.store.size, MOST_PRESIZED);
    if (isPlausible && count > this.#locations.length) this.#locations.length = count;
  }

  /** The first subsection's count tells how much of a ranged file to read at once. */
  #tableLength(offset: number): number {
    const count = this.#body.parseAt(offset, (lexer) => {
      lexer.accept("xref");
      readInteger(lexer);
      return readInteger(lexer) ?? 0;
    });
    return Math.max(0, count) * ENTRY_BYTES + 2 * FIRST_WINDOW;
  }

  /** Gives pairs of number and location, and no trailer if the table is malformed or cut short. */
  #parseTable(lexer: Lexer): { entries: number[]; trailer?: Dict } {
    const entries: number[] = [];
    const { bytes } = lexer;
    lexer.accept("xref");
    while (!lexer.accept("trailer")) {
      let first = readInteger(lexer);
      const count = readInteger(lexer);
      if (first === undefined || count === undefined || first < 0) return { entries };
      for (let i = 0; i < count && isDigit(lexer.peek()); i++) {
        if (i > 0) i += this.#readRegularEntries(lexer, first + i, count - i - 1, entries);
        if (!isDigit(lexer.peek())) break;
        const at = lexer.position;
        let mark = bytes[at + 17];
        let offset = 0;
        if (bytes[at + 10] === 32 && bytes[at + 16] === 32 && (mark === IN_USE_MARK || mark === FREE_MARK)) {
          for (let digit = at; digit < at + 10; digit++) offset = offset * 10 + bytes[digit] - DIGIT_ZERO;
          lexer.position = at + 18;
        } else {
          offset = readInteger(lexer) ?? 0;
          readInteger(lexer);
          mark = lexer.peek();
          if (mark !== IN_USE_MARK && mark !== FREE_MARK) return { entries };
          lexer.position++;
        }
        // Some writers number the head of the free list 1.
        if (i === 0 && first === 1 && mark === FREE_MARK && offset === 0 && bytes[at + 11] !== DIGIT_ZERO) first = 0;
        entries.push(first + i, mark === IN_USE_MARK && offset > 0 ? offset + this.#shift : FREE);
      }
      this.#body.file.context.check("objects", entries.length / 2, "The cross-reference table");
    }
    const trailer = lexer.read();
    return { entries, trailer: trailer instanceof Dict ? trailer : undefined };
  }

  /** Reads up to `most` entries that are in use and exactly as the standard lays them out, and gives their number. */
  #readRegularEntries(lexer: Lexer, first: number, most: number, entries: number[]): number {
    const { bytes } = lexer, shift = this.#shift;
    let at = lexer.position, count = 0;
    // Offsets of a gigabyte and more take the general way.
    for (; count < most && bytes[at + 17] === IN_USE_MARK && bytes[at] === DIGIT_ZERO; count++, at += ENTRY_BYTES) {
      if (bytes[at + 10] !== 32 || bytes[at + 19] > 32) break;
      const offset = (bytes[at + 1] & 15) * 1e8 + (bytes[at + 2] & 15) * 1e7 + (bytes[at + 3] & 15) * 1e6 +
        (bytes[at + 4] & 15) * 1e5 + (bytes[at + 5] & 15) * 1e4 + (bytes[at + 6] & 15) * 1e3 +
        (bytes[at + 7] & 15) * 100 + (bytes[at + 8] & 15) * 10 + (bytes[at + 9] & 15);
      entries.push(first + count, offset ? offset + shift : FREE);
    }
    lexer.position = at;
    return count;
  }

  /** In a hybrid file the table lists as free the objects that its stream gives. */
  #readStream(offset: number, hybrid: boolean): Dict {
    const stream = this.#body.objectAt(offset)?.value;
    const widths = stream instanceof Stream ? stream.dict.numbers("W") : undefined;
    if (!(stream instanceof Stream) || !widths || widths.length < 3 || !widths.every((w) => w >= 0 && w <= 8)) {
      throw damaged(`There is no cross-reference at offset ${offset}`);
    }
    const data = decodeStream(stream);
    const ranges = stream.dict.numbers("Index") ?? [0, stream.dict.number("Size") ?? 0];
    const [typeWidth, locationWidth, indexWidth] = widths;
    const entryWidth = typeWidth + locationWidth + indexWidth;
    const locations = this.#locations;
    if (!locationWidth) throw damaged("The cross-reference stream has no offsets");
    const { context } = this.#body.file;
    context.check("objects", data.length / entryWidth, "The cross-reference stream");
    context.spend(data.length / entryWidth * ENTRY_WORK);
    for (let range = 0, at = 0; range + 1 < ranges.length; range += 2) {
      const first = ranges[range];
      if (at + ranges[range + 1] * entryWidth > data.length + entryWidth) {
        throw damaged("The cross-reference stream is cut short");
      }
      this.#makeRoom(first + ranges[range + 1]);
      for (let number = first; number < first + ranges[range + 1] && at < data.length; number++, at += entryWidth) {
        if (hybrid ? locations[number] : locations[number] !== undefined) continue;
        context.check("objects", ++this.#entries, "The file");
        const type = typeWidth ? readField(data, at, typeWidth) : 1;
        const field = readField(data, at + typeWidth, locationWidth);
        locations[number] = !field ? FREE : type === 1 ? field + this.#shift : type === 2 ? -field : FREE;
      }
    }
    return stream.dict;
  }
}

function readField(data: Uint8Array, at: number, width: number): number {
  let value = 0;
  for (let i = at; i < at + width; i++) value = value * 256 + data[i];
  return value;
}
