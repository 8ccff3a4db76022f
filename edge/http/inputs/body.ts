// The PDF in a request's body, raw or as the multipart field `file`.
import { GrowingBuffer } from "../../admission/growing-buffer.ts";
import type { Scope } from "../../admission/request-scope.ts";
import { type Bytes, sha256 } from "../../bytes.ts";
import { checkLimit, invalid } from "../problem.ts";
import { type Input, passwordOf } from "./input.ts";
import { fileField } from "./multipart.ts";

type SizeLimit = "inputBytes" | "documentBytes";

export interface Upload {
  /** The file's pieces as they arrive. */
  readonly pieces: AsyncIterable<Uint8Array>;
  /** The body's declared length, or 0. */
  readonly expected: number;
}

/** A declared length over the limit is refused before anything is read. */
export function uploadOf(request: Request, scope: Scope, limit: SizeLimit): Upload {
  const expected = declaredLength(request);
  checkLimit(scope.limits, limit, expected, "The upload");
  const type = request.headers.get("Content-Type") ?? "", pieces = piecesOf(request, scope, limit);
  return { expected, pieces: nonEmpty(/^multipart\/form-data/i.test(type) ? fileField(pieces, type) : pieces) };
}

export async function postedInput(request: Request, scope: Scope): Promise<Input> {
  const bytes = await scope.time("upload", () => readUpload(request, scope)), password = passwordOf(request);
  return { identity: await sha256(bytes), secret: !!password, open: () => scope.openPrivately(bytes, password) };
}

async function readUpload(request: Request, scope: Scope): Promise<Bytes> {
  const { pieces, expected } = uploadOf(request, scope, "inputBytes");
  const buffer = new GrowingBuffer(scope, scope.limits.inputBytes, expected);
  scope.onClose(() => buffer.free());
  for await (const piece of pieces) await buffer.append(piece);
  return buffer.bytes;
}

/** 0 if there is none. */
export const declaredLength = ({ headers }: Request | Response): number =>
  Number(headers.get("Content-Length")?.match(/^\d+$/) ?? 0);

async function* piecesOf(request: Request, scope: Scope, limit: SizeLimit): AsyncGenerator<Uint8Array, void> {
  if (!request.body) return;
  const reader = request.body.getReader();
  let isReading = false;
  const next = () =>
    new Promise<ReadableStreamReadResult<Uint8Array>>((resolve, reject) => {
      scope.client.expect(reject);
      reader.read().then(resolve, () => reject(invalid("The upload was cut off")));
    });
  try {
    for (let size = 0;;) {
      isReading = true;
      const { done, value } = await next();
      isReading = false;
      scope.client.moved(value?.length ?? 0);
      if (done) return;
      checkLimit(scope.limits, limit, size += value.length, "The upload");
      yield value;
    }
  } finally {
    if (isReading) reader.cancel().catch(() => {});
    else reader.releaseLock();
  }
}

async function* nonEmpty(pieces: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array, void> {
  let size = 0;
  for await (const piece of pieces) {
    size += piece.length;
    yield piece;
  }
  if (!size) throw invalid("The body is empty: send the PDF as the body, or as the multipart field `file`");
}
