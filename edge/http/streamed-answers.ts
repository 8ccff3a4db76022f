// Answers that are made as they are sent.
import { encodeBase64 } from "hono/utils/encode";
import type { Scope } from "../admission/request-scope.ts";
import { type Bytes, concat, lengthOf, utf8 } from "../bytes.ts";
import { MIB } from "../options.ts";
import { checkLimit } from "./problem.ts";

/** How much of an extraction is made before its status is sent. */
const HELD_BYTES = MIB;
/** An answer up to this size is handed to the runtime in one piece, and its memory no longer counted. */
export const SENT_WHOLE = MIB / 2;
/** What an unfinished answer holds while its client pauses: a band of pixels and an encoder, or a page's text. */
const PAUSED_WORK_BYTES = 3 * MIB;
/** Small pieces of JSON are sent together, and large pieces of anything in parts. */
const PIECE_LENGTH = 64 * 1024;
/** A value of no more parts and characters than this is written in one go. */
const SMALL = 2000;

/** An answer's first pieces, whose memory is in the scope's `answer` lease, and what makes the rest if there is more. */
export interface Gathered {
  readonly held: Uint8Array[];
  readonly rest?: AsyncIterator<Uint8Array>;
}

/** Makes all of an answer if it has at most `most` bytes, so that a failure can still get its status. */
export async function gather(pieces: AsyncIterable<Uint8Array>, most: number, scope: Scope): Promise<Gathered> {
  const rest = pieces[Symbol.asyncIterator](), held: Uint8Array[] = [];
  for (let size = 0; size <= most;) {
    const { done, value } = await rest.next();
    if (done) return { held };
    held.push(value);
    size += value.length;
    scope.answer.add(value.length);
  }
  return { held, rest };
}

/**
 * A small answer's bytes. Otherwise a stream, since only that shows whether the client reads. It gives memory back as
 * pieces leave, closes the scope at its end, and breaks off if it fails or its client is idle.
 */
export function bodyOf({ held, rest }: Gathered, scope: Scope): Bytes | ReadableStream<Uint8Array> {
  if (!rest && lengthOf(held) <= SENT_WHOLE) return concat(held);
  const waiting = held.splice(0);
  scope.streaming = true;
  scope.work.release();
  if (rest) scope.answer.add(PAUSED_WORK_BYTES);
  else scope.closeInput();
  let ended = false, sent = 0;

  async function end(): Promise<void> {
    ended = true;
    waiting.length = 0;
    scope.client.stop();
    await rest?.return?.().catch(() => {});
    rest = undefined;
    scope.close();
  }

  async function nextPiece(): Promise<Uint8Array | undefined> {
    if (!waiting.length) {
      const next = await rest?.next();
      if (!next || next.done || ended) return undefined;
      waiting.push(next.value);
      scope.answer.add(next.value.length);
    }
    // A copy, so that what the runtime has not sent yet does not keep all of a large piece alive.
    const piece = waiting[0].slice(sent, sent += PIECE_LENGTH);
    if (sent < waiting[0].length) return piece;
    scope.answer.add(-waiting.shift()!.length);
    sent = 0;
    return piece;
  }

  const breakOff = (controller: ReadableStreamDefaultController) => (error: unknown) => {
    controller.error(scope.logLate(error));
    return end();
  };
  return new ReadableStream({
    start: (controller) => scope.client.expect(breakOff(controller)),
    async pull(controller) {
      scope.client.moved(PIECE_LENGTH);
      try {
        const piece = await nextPiece();
        if (ended) return;
        if (piece) {
          scope.client.expect(breakOff(controller));
          return controller.enqueue(piece);
        }
        await end();
        controller.close();
      } catch (error) {
        if (!ended) await breakOff(controller)(error);
      }
    },
    cancel: end,
  }, { highWaterMark: 0 });
}

export async function extraction(pieces: AsyncIterable<Uint8Array>, type: string, scope: Scope): Promise<Response> {
  const gathered = await scope.time("extract", () => gather(pieces, HELD_BYTES, scope));
  return new Response(bodyOf(gathered, scope), { headers: { "Content-Type": type } });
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

/** As `jsonOf`, for a list whose items are still being made. */
export async function* jsonListOf(items: AsyncIterable<unknown>): AsyncGenerator<string, void> {
  let separator = "";
  yield "[";
  for await (const item of items) {
    yield separator;
    yield* jsonOf(item);
    separator = ",\n";
  }
  yield "]";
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
