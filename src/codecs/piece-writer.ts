import { type ByteSink, type DecodeContext, WRITE_SLACK } from "./types.ts";

const PIECE_BYTES = 16384;

/** Gathers a filter's output into pieces for a sink, and charges for them. */
export class PieceWriter {
  readonly bytes: Uint8Array;
  length = 0;
  readonly #context: DecodeContext;
  readonly #sink: ByteSink;

  /** `mostBytes` bounds the whole output, so that a small stream gets a small buffer. */
  constructor(context: DecodeContext, sink: ByteSink, mostBytes: number) {
    const length = Math.min(PIECE_BYTES, mostBytes);
    this.bytes = new Uint8Array(new ArrayBuffer(length + WRITE_SLACK), 0, length);
    this.#context = context;
    this.#sink = sink;
  }

  /** Makes room for `count` more bytes. False if the sink wants no more. */
  reserve(count: number): boolean {
    return this.length + count <= this.bytes.length || this.flush();
  }

  flush(): boolean {
    const { length } = this;
    this.length = 0;
    this.#context.spend(length);
    return length === 0 || this.#sink(this.bytes.subarray(0, length)) !== false;
  }
}
