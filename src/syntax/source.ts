import { concatBytes, NO_BYTES } from "../base/bytes.ts";
import { type Context, untilAborted } from "../base/context.ts";
import { invalidArgument, messageOf, PdfError } from "../base/errors.ts";

/** A file that is read by range, so that only what a call needs is loaded. */
export interface ByteSource {
  /** The length of the file in bytes. */
  readonly size: number;
  /** Exactly `length` bytes from `offset`. The range always lies inside the file. */
  read(offset: number, length: number): Promise<Uint8Array>;
}

/** Whatever `openPdf` can read. A Node stream is an async iterable. The caller's bytes are never changed or detached. */
export type PdfSource =
  | Uint8Array
  | ArrayBuffer
  | Blob
  | Response
  | ReadableStream<Uint8Array>
  | AsyncIterable<Uint8Array>
  | ByteSource;

/** Reduces a source to bytes in memory or a ranged reader. */
export async function resolveSource(
  source: PdfSource,
  context: Context,
  signal?: AbortSignal,
): Promise<Uint8Array | ByteSource> {
  if (ArrayBuffer.isView(source) || source instanceof ArrayBuffer) {
    context.check("inputBytes", source.byteLength, "The file");
    // No view can be made of a buffer that has been transferred.
    if (!source.byteLength) return NO_BYTES;
    // A plain view, also of a Node Buffer, keeps the loops that read it monomorphic.
    return ArrayBuffer.isView(source)
      ? new Uint8Array(source.buffer, source.byteOffset, source.byteLength)
      : new Uint8Array(source);
  }
  if (typeof source === "object" && source !== null) {
    const reads = "read" in source && typeof source.read === "function";
    if (reads && Number.isSafeInteger(source.size) && source.size >= 0) return source;
    const check = (size: number) => context.check("bufferedBytes", size, "The file");
    if ("getReader" in source) return await readWhole(source, check, signal);
    if (Symbol.asyncIterator in source) return await readPieces(source[Symbol.asyncIterator](), check, signal);
    if ("ok" in source && typeof source.status === "number") {
      if (source.bodyUsed) throw invalidArgument("The response has been read already");
      if (!source.ok) {
        source.body?.cancel().catch(() => {});
        throw new PdfError("io", `The response has status ${source.status}`);
      }
      return source.body ? resolveSource(source.body, context, signal) : new Uint8Array(0);
    }
    if ("slice" in source && "arrayBuffer" in source && Number.isSafeInteger(source.size)) return blobSource(source);
  }
  throw invalidArgument((await import("./source-advice.ts")).adviceOn(source));
}

function blobSource(blob: Blob): ByteSource {
  return {
    size: blob.size,
    read: async (offset, length) => new Uint8Array(await blob.slice(offset, offset + length).arrayBuffer()),
  };
}

/** Reads a stream to its end. `check` sees the size so far, and may refuse it. */
export async function readWhole(
  stream: ReadableStream<Uint8Array>,
  check: (size: number) => void,
  signal?: AbortSignal,
): Promise<Uint8Array> {
  if (typeof stream.getReader !== "function") throw invalidArgument("The stream is not a ReadableStream");
  if (stream.locked) throw invalidArgument("The stream is locked, or has been read already");
  const reader = stream.getReader();
  return await readPieces({ next: () => reader.read(), return: () => reader.cancel() }, check, signal);
}

async function readPieces(
  pieces: { next(): Promise<{ done?: boolean; value?: unknown }>; return?(): unknown },
  check: (size: number) => void,
  signal?: AbortSignal,
): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  try {
    for (let size = 0;;) {
      const { done, value } = await untilAborted(Promise.resolve(pieces.next()), [signal]);
      if (done) return concatBytes(parts);
      if (!ArrayBuffer.isView(value)) {
        const hint = typeof value === "string" ? "; open it without an encoding" : "";
        throw invalidArgument(`The stream must give bytes, not ${typeof value}${hint}`);
      }
      check(size += value.byteLength);
      // A copy, since a producer may fill the same buffer again.
      parts.push(new Uint8Array(value.buffer, value.byteOffset, value.byteLength).slice());
    }
  } catch (error) {
    // Not awaited: a producer that is stuck would never answer.
    Promise.resolve().then(() => pieces.return?.()).catch(() => {});
    signal?.throwIfAborted();
    throw asIoError(error);
  }
}

export function asIoError(cause: unknown): PdfError {
  return cause instanceof PdfError ? cause : new PdfError("io", `The source failed: ${messageOf(cause)}`, { cause });
}
