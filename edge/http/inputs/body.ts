// The PDF in a request's body, raw or as the multipart field `file`.
import type { Scope } from "../../admission/request-scope.ts";
import { type Bytes, concat, sha256 } from "../../bytes.ts";
import { checkLimit, invalid } from "../problem.ts";
import { type Input, passwordOf } from "./input.ts";
import { fileField } from "./multipart.ts";

type SizeLimit = "inputBytes" | "documentBytes";

/** The file's pieces as they arrive. A declared length over the limit is refused before anything is read. */
export function uploadOf(request: Request, scope: Scope, limit: SizeLimit): AsyncIterable<Uint8Array> {
  checkLimit(scope.limits, limit, declaredLength(request), "The upload");
  const type = request.headers.get("Content-Type") ?? "", pieces = piecesOf(request, scope, limit);
  return nonEmpty(/^multipart\/form-data/i.test(type) ? fileField(pieces, type) : pieces);
}

export async function postedInput(request: Request, scope: Scope): Promise<Input> {
  const bytes = await scope.time("upload", () => readUpload(request, scope)), password = passwordOf(request);
  return { identity: await sha256(bytes), secret: !!password, open: () => scope.openPrivately(bytes, password) };
}

async function readUpload(request: Request, scope: Scope): Promise<Bytes> {
  const upload = uploadOf(request, scope, "inputBytes"), declared = declaredLength(request);
  if (declared) await scope.body.reserve(declared, scope.limits);
  const expected = new Uint8Array(declared), beyond: Uint8Array[] = [];
  let filled = 0;
  for await (const piece of upload) {
    if (!beyond.length && filled + piece.length <= declared) {
      expected.set(piece, filled);
      filled += piece.length;
    } else {
      // Pieces of an undeclared length exist twice while they are joined.
      await scope.body.reserve(2 * piece.length, scope.limits);
      beyond.push(piece);
    }
  }
  return beyond.length ? concat([expected.subarray(0, filled), ...beyond]) : expected.subarray(0, filled);
}

const declaredLength = ({ headers }: Request): number => Number(headers.get("Content-Length")?.match(/^\d+$/) ?? 0);

async function* piecesOf(request: Request, scope: Scope, limit: SizeLimit): AsyncGenerator<Uint8Array, void> {
  if (!request.body) return;
  const reader = request.body.getReader();
  try {
    for (let size = 0;;) {
      const { done, value } = await reader.read().catch(() => Promise.reject(invalid("The upload was cut off")));
      if (done) return;
      checkLimit(scope.limits, limit, size += value.length, "The upload");
      if (scope.body.bytes) scope.body.renew();
      yield value;
    }
  } finally {
    reader.releaseLock();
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
