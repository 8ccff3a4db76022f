// A bucket charges by the read and not by the byte. So the request that opens a document reads more than it is asked
// for, and answers its later reads from that. The surplus goes when the request ends, and an open document stays small.
import type { ByteSource } from "../../mod.ts";
import { MIB } from "../options.ts";

/** A file of up to this size is read in one go. */
const WHOLE_FILE = 2 * MIB;
/** The first reads of a larger one are widened to a block. */
const BLOCK = MIB / 4;
const MOST_BLOCKS = 3;

/** `source`, with fewer reads until `end` is called. `heldBytes` is the most that it holds until then. */
export class ReadAhead implements ByteSource {
  readonly size: number;
  readonly heldBytes: number;
  readonly #source: ByteSource;
  #blocks: { start: number; bytes: Uint8Array }[] | undefined = [];
  #blocksLeft: number;

  constructor(source: ByteSource) {
    this.size = source.size;
    this.#source = source;
    this.#blocksLeft = this.size <= WHOLE_FILE ? 0 : MOST_BLOCKS;
    this.heldBytes = this.#blocksLeft * BLOCK || this.size;
  }

  /** To be awaited before the first read. */
  async start(): Promise<this> {
    if (this.size <= WHOLE_FILE) await this.#load(0, this.size);
    return this;
  }

  end(): void {
    this.#blocks = undefined;
  }

  async read(offset: number, length: number): Promise<Uint8Array> {
    let block = this.#blocks?.find(({ start, bytes }) => start <= offset && offset + length <= start + bytes.length);
    if (!block && this.#blocks && this.#blocksLeft && length < BLOCK) {
      this.#blocksLeft--;
      block = await this.#load(Math.min(offset, this.size - BLOCK), BLOCK);
    }
    // A copy, or the library's cache would keep the whole block for a part of it.
    return block?.bytes.slice(offset - block.start, offset - block.start + length) ??
      await this.#source.read(offset, length);
  }

  async #load(start: number, length: number): Promise<{ start: number; bytes: Uint8Array }> {
    const block = { start, bytes: await this.#source.read(start, length) };
    this.#blocks?.push(block);
    return block;
  }
}
