import { matchesAt, toLatin1 } from "../base/bytes.ts";
import {
  CARRIAGE_RETURN,
  CHARACTER_CLASS,
  DIGIT_ZERO,
  isDigit,
  LINE_FEED,
  REGULAR,
  WHITE_SPACE,
} from "./characters.ts";
import { nameAt } from "./names.ts";
import { Dict, type ObjectSource, type PdfString, type PdfValue, Ref } from "./objects.ts";
import { StringArena } from "./strings.ts";

/** Values of `Lexer.keyword` that are not packed letters. */
export const END_OF_DATA = -1;
const LONG_KEYWORD = -2;
const END_OF_DICTIONARY = -3;
const END_OF_ARRAY = 0x5d;
const REFERENCE = 0x52;

/** The work of reading one byte. */
export const LEXING_WORK = 8;

const PERCENT = 0x25;
const OPEN_PARENTHESIS = 0x28;
const CLOSE_PARENTHESIS = 0x29;
const PLUS = 0x2b;
const MINUS = 0x2d;
const POINT = 0x2e;
const SOLIDUS = 0x2f;
const LESS_THAN = 0x3c;
const GREATER_THAN = 0x3e;
const OPEN_BRACKET = 0x5b;
const BACKSLASH = 0x5c;
const LETTER_E = 0x65;
const LOWER_CASE = 0x20;
/** Estimated memory. Only containers count it, since a lone value is no larger than its text. */
const NUMBER_BYTES = 20, VALUE_BYTES = 64, ARRAY_BYTES = 120, DICTIONARY_BYTES = 240;
/** An array's memory is checked once for this many items. */
const ITEMS_AT_ONCE = 256;
/** Decimal places past this are below a double's precision. */
const FINEST_DIVISOR = 1e15;
/** So many fit a 32-bit integer. */
const MOST_PLAIN_DIGITS = 9;
const POWERS_OF_TEN = Float64Array.of(1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8);

/** A keyword of up to three letters as the integer that `Lexer.keyword` holds. */
export function packKeyword(keyword: string): number {
  let packed = 0;
  for (let i = 0; i < keyword.length; i++) packed = packed << 8 | keyword.charCodeAt(i);
  return packed;
}

/** Reads objects and keywords, from the body of a file or from a content stream. It never fails on bad syntax. */
export class Lexer {
  readonly bytes: Uint8Array;
  position: number;
  /** After `read` has given undefined: the keyword, packed if it is short. */
  keyword = END_OF_DATA;
  keywordStart = 0;
  /** Decrypts the strings of the object being read. */
  decrypt: ((string: PdfString) => PdfString) | undefined = undefined;
  readonly #file: ObjectSource;
  readonly #inContent: boolean;
  readonly #strings = new StringArena();

  /** In content, which has no references, an operator ends an unclosed array or dictionary. */
  constructor(bytes: Uint8Array, position: number, file: ObjectSource, inContent: boolean = false) {
    this.bytes = bytes;
    this.position = position;
    this.#file = file;
    this.#inContent = inContent;
  }

  get keywordText(): string {
    return toLatin1(this.bytes, this.keywordStart, Math.min(this.position, this.keywordStart + 40));
  }

  isKeyword(text: string): boolean {
    return this.position - this.keywordStart === text.length && matchesAt(this.bytes, this.keywordStart, text);
  }

  /** Moves to the next token and gives its first byte, or -1 at the end. */
  peek(): number {
    const { bytes } = this;
    const end = bytes.length;
    for (let i = this.position; i < end; i++) {
      const code = bytes[i];
      if (CHARACTER_CLASS[code] === WHITE_SPACE) continue;
      if (code !== PERCENT) {
        this.position = i;
        return code;
      }
      while (i < end && bytes[i] !== LINE_FEED && bytes[i] !== CARRIAGE_RETURN) i++;
    }
    this.position = end;
    return -1;
  }

  /** Moves past `text` if it comes next, whatever follows it. */
  accept(text: string): boolean {
    this.peek();
    if (!matchesAt(this.bytes, this.position, text)) return false;
    this.position += text.length;
    return true;
  }

  /** The next object, or undefined for a keyword or the end. */
  read(depth: number = 0): PdfValue | undefined {
    const code = this.peek();
    if (isDigit(code) || code === MINUS || code === POINT || code === PLUS) return this.#number();
    if (code === SOLIDUS) return this.#name();
    if (code === OPEN_PARENTHESIS) return this.#literalString();
    if (code === OPEN_BRACKET) return this.#array(depth + 1);
    if (code !== LESS_THAN) return this.#keyword(code);
    return this.bytes[this.position + 1] === LESS_THAN ? this.#dictionary(depth + 1) : this.#hexadecimalString();
  }

  /** As `read`, but two integers and R are one reference. */
  readObject(depth: number = 0): PdfValue | undefined {
    const value = this.read(depth);
    if (typeof value !== "number" || this.#inContent || !isDigit(this.peek())) return value;
    const after = this.position;
    const generation = this.#number();
    if (this.peek() === REFERENCE) {
      this.position++;
      return new Ref(value, generation);
    }
    // At the end of the data the caller must see that the look-ahead ran out.
    if (this.position < this.bytes.length) this.position = after;
    return value;
  }

  /** Nearly all numbers are short and plain, and are gathered in an integer. */
  #number(): number {
    const { bytes } = this, end = bytes.length;
    const negative = bytes[this.position] === MINUS, start = negative ? this.position + 1 : this.position;
    let i = start, digits = 0, point = -1, code = 0;
    for (; i < end; i++) {
      code = bytes[i];
      if (isDigit(code)) digits = digits * 10 + code - DIGIT_ZERO | 0;
      else if (code === POINT && point < 0) point = i;
      else break;
    }
    if (i - start > MOST_PLAIN_DIGITS || CHARACTER_CLASS[code] === REGULAR) return this.#anyNumber();
    this.position = i;
    if (negative) digits = 0 - digits | 0;
    return point < 0 ? digits : digits / POWERS_OF_TEN[i - point - 1];
  }

  #anyNumber(): number {
    const { bytes } = this;
    const end = bytes.length;
    let i = this.position;
    let negative = false;
    for (; i < end && (bytes[i] === MINUS || bytes[i] === PLUS); i++) negative ||= bytes[i] === MINUS;
    let value = 0;
    while (i < end && isDigit(bytes[i])) value = value * 10 + (bytes[i++] - DIGIT_ZERO);
    if (i < end && bytes[i] === POINT) {
      let divisor = 1;
      for (i++; i < end && isDigit(bytes[i]); i++) {
        if (divisor > FINEST_DIVISOR) continue;
        value = value * 10 + (bytes[i] - DIGIT_ZERO);
        divisor *= 10;
      }
      value /= divisor;
    }
    if (i + 1 < end && (bytes[i] | LOWER_CASE) === LETTER_E) return this.#withExponent(negative ? 0 - value : value, i);
    // Viewers read "0.00-17" as one number, and drop its tail.
    if (i + 1 < end && bytes[i] === MINUS && isDigit(bytes[i + 1])) {
      for (i++; i < end && (isDigit(bytes[i]) || bytes[i] === POINT);) i++;
    }
    this.position = i;
    return negative ? 0 - value : value;
  }

  /** PDF has no exponents, but printf writes them, always with a sign. Without one, viewers drop the tail. */
  #withExponent(value: number, at: number): number {
    const [tail = "", sign, digits] = /^e([-+]?)(\d{1,3})/i.exec(toLatin1(this.bytes, at, at + 5)) ?? [];
    this.position = at + tail.length;
    return sign ? Number(`${value.toFixed(15)}e${sign}${Math.min(Number(digits), 38)}`) || 0 : value;
  }

  #name(): string {
    const { bytes } = this;
    const start = this.position + 1;
    let end = start;
    let hash = 0;
    while (end < bytes.length && CHARACTER_CLASS[bytes[end]] === REGULAR) hash = (hash * 31 + bytes[end++]) & 0xffffff;
    this.position = end;
    return nameAt(bytes, start, end, hash);
  }

  #literalString(): PdfString {
    const { bytes } = this;
    const start = this.position + 1;
    let end = start;
    for (let open = 1; end < bytes.length; end++) {
      const code = bytes[end];
      if (code === BACKSLASH) end++;
      else if (code === OPEN_PARENTHESIS) open++;
      else if (code === CLOSE_PARENTHESIS && --open === 0) break;
    }
    this.position = Math.min(end + 1, bytes.length);
    const string = this.#strings.literal(bytes, start, Math.min(end, bytes.length));
    return this.decrypt ? this.decrypt(string) : string;
  }

  #hexadecimalString(): PdfString {
    const { bytes } = this;
    const start = this.position + 1;
    let end = start;
    while (end < bytes.length && bytes[end] !== GREATER_THAN) end++;
    this.position = Math.min(end + 1, bytes.length);
    const string = this.#strings.hexadecimal(bytes, start, end);
    return this.decrypt ? this.decrypt(string) : string;
  }

  #keyword(first: number): boolean | null | undefined {
    const { bytes } = this;
    const start = this.keywordStart = this.position;
    if (first < 0) {
      this.keyword = END_OF_DATA;
      return undefined;
    }
    let end = start + 1;
    let packed = first;
    if (CHARACTER_CLASS[first] === REGULAR) {
      while (end < bytes.length && CHARACTER_CLASS[bytes[end]] === REGULAR) packed = packed << 8 | bytes[end++];
    } else if (first === GREATER_THAN && bytes[end] === GREATER_THAN) {
      packed = END_OF_DICTIONARY;
      end++;
    }
    this.position = end;
    this.keyword = packed;
    if (end - start <= 3) return undefined;
    this.keyword = LONG_KEYWORD;
    if (this.isKeyword("null")) return null;
    return this.isKeyword("true") ? true : this.isKeyword("false") ? false : undefined;
  }

  /** Whether the keyword just read lies past the end of an unclosed container. If so it will be read again. */
  #leavesContainer(): boolean {
    if (this.keyword === END_OF_DATA) return true;
    const leaves = this.#inContent
      ? this.isKeyword("TJ") || this.isKeyword("ET") || this.isKeyword("BDC") || this.isKeyword("ID")
      : this.isKeyword("endobj") || this.isKeyword("stream") || this.isKeyword("obj") || this.isKeyword("startxref");
    if (leaves) this.position = this.keywordStart;
    return leaves;
  }

  #array(depth: number): PdfValue[] {
    const { context } = this.#file;
    context.check("nesting", depth, "An array");
    context.keep(ARRAY_BYTES);
    this.position++;
    const items: PdfValue[] = [];
    for (;;) {
      const value = this.read(depth);
      if (value !== undefined) {
        if (items.push(value) % ITEMS_AT_ONCE === 0) context.keep(0);
        context.kept += typeof value === "number" ? NUMBER_BYTES : VALUE_BYTES;
      } else if (this.keyword === END_OF_ARRAY || this.#leavesContainer()) return items;
      else if (this.keyword === END_OF_DICTIONARY) {
        this.position = this.keywordStart;
        return items;
      } else if (this.keyword === REFERENCE && !this.#inContent) {
        const number = items[items.length - 2], generation = items[items.length - 1];
        if (typeof number !== "number" || typeof generation !== "number") continue;
        items.pop();
        context.kept += VALUE_BYTES;
        items[items.length - 1] = new Ref(number, generation);
      }
    }
  }

  #dictionary(depth: number): Dict {
    const { context } = this.#file;
    context.check("nesting", depth, "A dictionary");
    context.keep(DICTIONARY_BYTES);
    this.position += 2;
    const dict = new Dict(this.#file);
    let key: string | undefined;
    for (;;) {
      const value = this.readObject(depth);
      if (value === undefined) {
        if (this.keyword === END_OF_DICTIONARY || this.#leavesContainer()) return dict;
        key = undefined;
      } else if (key !== undefined) {
        context.keep(2 * VALUE_BYTES);
        dict.entries.set(key, value);
        key = undefined;
      } else if (typeof value === "string") key = value;
    }
  }
}
