import { countUpTo } from "../base/lists.ts";
import { sortBy } from "../base/sort.ts";
import { readInteger } from "./body.ts";
import { decodeStream } from "./filters.ts";
import { Lexer, LEXING_WORK } from "./lexer.ts";
import { Dict, type ObjectSource, type PdfValue, Ref, type Stream } from "./objects.ts";

const ENTRY_WORK = 100;

/** A decoded object stream (ISO 32000-2, 7.5.7). Its objects are parsed when they are asked for. */
export class ObjectStream {
  /** The numbers of its objects, rising, and where each starts. A map of a large stream's would take megabytes. */
  readonly numbers: number[];
  readonly #offsets: number[];
  readonly #lexer: Lexer;
  readonly #file: ObjectSource;

  constructor(stream: Stream) {
    const { file } = stream.dict;
    const first = stream.dict.number("First") ?? 0;
    const count = stream.dict.number("N") ?? 0;
    const lexer = this.#lexer = new Lexer(decodeStream(stream), 0, file);
    this.#file = file;
    const most = Math.max(0, Math.min(count, lexer.bytes.length / 4));
    file.context.check("objects", most, "An object stream");
    file.context.spend(most * ENTRY_WORK);
    const numbers: number[] = [], offsets: number[] = [];
    for (let i = 0; i < count; i++) {
      const number = readInteger(lexer);
      const offset = readInteger(lexer);
      if (number === undefined || offset === undefined) break;
      if (first + offset < 0) continue;
      numbers.push(number);
      offsets.push(Math.floor(first + offset));
    }
    const order = sortBy(numbers.map((_, i) => i), (i) => numbers[i]);
    this.numbers = order.map((i) => numbers[i]);
    this.#offsets = order.map((i) => offsets[i]);
  }

  /** Estimated memory. */
  get bytes(): number {
    return this.#lexer.bytes.length + this.numbers.length * 16;
  }

  read(number: number): PdfValue | undefined {
    const place = countUpTo(this.numbers, number) - 1;
    if (place < 0 || this.numbers[place] !== number) return undefined;
    const offset = this.#offsets[place];
    if (offset >= this.#lexer.bytes.length) return null;
    this.#lexer.position = offset;
    const value = this.#lexer.readObject() ?? null;
    this.#file.context.spend((this.#lexer.position - offset) * LEXING_WORK);
    if (value instanceof Dict) value.ref = new Ref(number, 0);
    return value;
  }
}
