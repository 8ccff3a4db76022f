import type { Budget } from "../base/limits.ts";
import type { Rect } from "../base/rect.ts";

/**
 * Room to leave after the last write to a `DataView`. V8's middle tier checks every write as if it had eight bytes, and
 * after one failed check the write stays a slow call for good.
 */
export const WRITE_SLACK = 8;

/** What a decoder needs from its caller. On damage it gives what it could decode, and warns. */
export interface DecodeContext extends Budget {
  warn(code: "damaged-stream" | "damaged-image", message: string): void;
}

/** Takes output piece by piece. A piece is valid only during the call. Returning false stops the decoder. */
export type ByteSink = (piece: Uint8Array) => boolean | void;

/** Takes a row of one-bit samples as its first bit and the `count` columns, in rising order, at which that changes. */
export type ChangeSink = (changes: Int32Array, count: number, firstBit: number) => boolean | void;

/** Takes an image's rows. If it has `takeChanges`, a decoder that knows a row in that form need not make its bits. */
export type RowSink = ByteSink & { readonly takeChanges?: ChangeSink };

/** The shape of the rows that an image decoder is about to give. */
export interface RowLayout {
  readonly width: number;
  readonly height: number;
  readonly components: number;
  /** Samples are interleaved and packed as in a PDF image: big-endian, each row padded to a byte. */
  readonly bitsPerComponent: number;
  /** For reduced rows: the part of the image that they stand for, whose own sides run from 0 to 1. */
  readonly covers?: Rect;
}

/** Called once, before any row. The sink it returns gets one whole row a call, from the top. */
export type RowReceiver = (layout: RowLayout) => ByteSink;

/** The least size wanted. A decoder may give any size from this up to the full one. */
export interface TargetSize {
  readonly width: number;
  readonly height: number;
}
