// Bytes that arrive in pieces, in one buffer whose memory is reserved as it fills.
import type { Bytes } from "../bytes.ts";
import type { Scope } from "./request-scope.ts";

const SMALLEST = 64 * 1024;

export class GrowingBuffer {
  readonly #scope: Scope;
  readonly #most: number;
  readonly #expected: number;
  #buffer: Bytes = new Uint8Array(0);
  #length = 0;

  /** `expected` is the length that the sender declares, or 0. */
  constructor(scope: Scope, most: number, expected: number) {
    this.#scope = scope;
    this.#most = most;
    this.#expected = Math.min(most, expected);
  }

  get bytes(): Bytes {
    return this.#buffer.subarray(0, this.#length);
  }

  async append(piece: Uint8Array): Promise<void> {
    const length = this.#length + piece.length;
    if (length > this.#buffer.length) await this.#grow(length);
    this.#buffer.set(piece, this.#length);
    this.#length = length;
  }

  /** Starts again in the same memory. */
  clear(): void {
    this.#length = 0;
  }

  /** Gives the memory back at once, where the collector would take its time. Views of it become empty. */
  free(): void {
    this.#buffer.buffer.transfer?.(0);
    this.#buffer = new Uint8Array(this.#length = 0);
  }

  /** The sizes are halves of the expected one, so that the last fits exactly and none is over twice what has come. */
  async #grow(length: number): Promise<void> {
    const { body, limits } = this.#scope, old = this.#buffer;
    let size = length <= this.#expected ? this.#expected : Math.max(length, this.#most);
    while (size / 2 >= Math.max(length, SMALLEST)) size = Math.ceil(size / 2);
    await body.reserve(size - old.length, limits, Math.max(0, this.#expected - size));
    this.#buffer = new Uint8Array(size);
    this.#buffer.set(old.subarray(0, this.#length));
    old.buffer.transfer?.(0);
  }
}
