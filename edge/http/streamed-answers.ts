// Answers that are made as they are sent.
import { encodeBase64 } from "hono/utils/encode";
import type { Scope } from "../admission/request-scope.ts";
import { type Bytes, concat, utf8 } from "../bytes.ts";
import { MIB } from "../options.ts";
import { checkLimit } from "./problem.ts";

/** How much of an extraction is made before its status is sent. */
const HELD_BYTES = MIB;
/** Small pieces of JSON are sent together. */
const PIECE_LENGTH = 64 * 1024;
/** A value of no more parts and characters than this is written in one go. */
const SMALL = 2000;

/**
 * All the bytes if there are at most `most`, so that a failure can still get its status. Otherwise a stream, which
 * closes the scope at its end, and breaks off if it fails.
 */
export async function gather(
  pieces: AsyncIterable<Uint8Array>,
  most: number,
  scope: Scope,
): Promise<Bytes | ReadableStream<Uint8Array>> {
  const iterator = pieces[Symbol.asyncIterator](), held: Uint8Array[] = [];
  for (let size = 0; size <= most;) {
    const { done, value } = await iterator.next();
    if (done) return concat(held);
    held.push(value);
    size += value.length;
    scope.work.renew(value.length);
  }
  scope.streaming = true;
  let cancelled = false;
  return new ReadableStream({
    async pull(controller) {
      scope.work.renew();
      if (scope.body.bytes) scope.body.renew();
      try {
        const next = held.length ? { value: held.shift()!, done: false } : await iterator.next();
        if (cancelled) return;
        if (!next.done) return controller.enqueue(next.value);
        controller.close();
      } catch (error) {
        controller.error(scope.fail(error));
      }
      scope.close();
    },
    async cancel() {
      cancelled = true;
      await iterator.return?.().catch(() => {});
      scope.close();
    },
  }, { highWaterMark: 0 });
}

export async function extraction(pieces: AsyncIterable<Uint8Array>, type: string, scope: Scope): Promise<Response> {
  return new Response(await scope.time("extract", () => gather(pieces, HELD_BYTES, scope)), {
    headers: { "Content-Type": type },
  });
}

export function jsonAnswer(texts: AsyncIterable<string> | Iterable<string>, scope: Scope): Promise<Response> {
  async function* encoded(): AsyncGenerator<Uint8Array, void> {
    let piece = "", length = 0;
    for await (const text of texts) {
      checkLimit(scope.limits, "jsonBytes", length += text.length, "The answer");
      if ((piece += text).length < PIECE_LENGTH) continue;
      yield utf8(piece);
      piece = "";
    }
    yield utf8(piece);
  }
  return extraction(encoded(), "application/json", scope);
}

/**
 * The library's data as JSON, in pieces: elements share their graphics states, so their text can be thousands of times
 * their size. Bytes become Base64, and methods are left out.
 */
export function* jsonOf(value: unknown): Generator<string, void> {
  if (!(value instanceof Object) || value instanceof Uint8Array || value instanceof Date || weigh(value, SMALL) >= 0) {
    yield JSON.stringify(
      value ?? null,
      (_, part) => part instanceof Uint8Array ? encodeBase64(part.slice().buffer) : part,
    );
    return;
  }
  const isList = Array.isArray(value);
  let separator = "";
  yield isList ? "[" : "{";
  for (const [key, part] of isList ? value.entries() : Object.entries(value)) {
    if (!isList && (part === undefined || typeof part === "function")) continue;
    yield isList ? separator : `${separator}${JSON.stringify(key)}:`;
    yield* jsonOf(part);
    separator = ",";
  }
  yield isList ? "]" : "}";
}

/** What is left of `room` after a value's parts and characters. It stops counting below zero. */
function weigh(value: unknown, room: number): number {
  if (typeof value === "string" || value instanceof Uint8Array) return room - 1 - value.length;
  if (!(value instanceof Object)) return room - 1;
  room--;
  for (const part of Array.isArray(value) ? value : Object.values(value)) {
    if (room < 0) break;
    room = weigh(part, room);
  }
  return room;
}
