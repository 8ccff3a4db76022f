import type { Path } from "../base/path.ts";
import { END_OF_DATA, Lexer, packKeyword } from "../syntax/lexer.ts";
import type { PdfValue } from "../syntax/objects.ts";
import { readInlineImage } from "./inline-image.ts";
import { isOperator } from "./operator-names.ts";
import type { Resources } from "./resources.ts";

const BEGIN_IMAGE = packKeyword("BI");
/** No operator takes more than the 32 components of DeviceN and a pattern's name. */
const MOST_OPERANDS = 64;
const LONGEST_OPERATOR = 3;
/** Pieces of operators and numbers run together, as a wrong bit in a Flate stream leaves them from there on. */
const SCRAMBLED = /^[a-zA-Z]{1,2}[-.\d]+[a-zA-Z][-.\w]*$/;
/** So many errors, each within `NEAR_BYTES` of the last and not all in one operator, are no writer's quirk. */
const CLUSTER = 4, NEAR_BYTES = 256;
/** Content is trusted again after so many bytes without an error. */
const SOUND_BYTES = 4096;
/** Scrambling may also leave sound syntax, with numbers that have lost their points. */
const WILD_COORDINATE = 32767;

/** Splits a content stream into operations. An inline image is one operation, BI, whose operand is a stream. */
export class ContentReader {
  /** Reused: only the first `count` belong to the current operation. */
  readonly operands: PdfValue[] = [null, null, null, null, null, null];
  count = 0;
  readonly lexer: Lexer;
  readonly #resources: Resources;
  /** The keywords of the latest cluster of errors, and where it ends. */
  #failed: string[] = [];
  #failedAt = 0;
  #scrambledUntil = 0;

  constructor(bytes: Uint8Array, resources: Resources) {
    this.lexer = new Lexer(bytes, 0, resources.file, true);
    this.#resources = resources;
  }

  get isScrambled(): boolean {
    return this.lexer.position < this.#scrambledUntil;
  }

  /** Whether a path that ends here is most likely made of scrambled numbers. */
  distrusts({ data }: Path): boolean {
    if (!this.#scrambledUntil) return false;
    return this.isScrambled || data.some((value) => Math.abs(value) > WILD_COORDINATE);
  }

  /** Notes that the current operation is unknown, or has wrong operands. */
  noteError(): void {
    const { keywordText, position } = this.lexer;
    if (!isOperator(keywordText) && !SCRAMBLED.test(keywordText)) return;
    if (position - this.#failedAt > NEAR_BYTES) this.#failed = [];
    this.#failedAt = position;
    if (this.#failed.push(keywordText) > CLUSTER) this.#failed.shift();
    const clustered = this.#failed.length === CLUSTER && this.#failed.some((keyword) => keyword !== keywordText);
    if (clustered || this.#scrambledUntil) this.#scrambledUntil = position + SOUND_BYTES;
  }

  /** Reads the next operation and gives its packed operator, or `END_OF_DATA`. */
  next(): number {
    const { lexer, operands } = this;
    let count = 0;
    for (let value = lexer.read(); value !== undefined; value = lexer.read()) {
      if (count === MOST_OPERANDS) operands.copyWithin(0, count /= 2);
      operands[count++] = value;
    }
    this.count = count;
    if (lexer.keyword !== BEGIN_IMAGE) return lexer.keyword;
    operands[0] = readInlineImage(lexer, this.#resources);
    this.count = 1;
    return BEGIN_IMAGE;
  }

  /**
   * For an unknown keyword that is an operator run into what follows, as in "f*Q" or "Td12": takes the operator
   * alone, and gives it. Gives `END_OF_DATA` if the keyword is no such thing.
   */
  splitKeyword(): number {
    const { lexer } = this;
    const text = lexer.keywordText;
    for (let length = Math.min(LONGEST_OPERATOR, text.length - 1); length > 0; length--) {
      const rest = text.slice(length);
      if (!isOperator(text.slice(0, length)) || !(isOperator(rest) || /^([-.\d]+|[qQ]+)$/.test(rest))) continue;
      lexer.position = lexer.keywordStart + length;
      return packKeyword(text.slice(0, length));
    }
    return END_OF_DATA;
  }
}
