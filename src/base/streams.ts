import { concatBytes } from "./bytes.ts";
import { once } from "./lazy.ts";

/** A stream that works only as it is read. Cancelling it stops the producer. */
export function streamOf(pieces: AsyncIterator<Uint8Array, void>): ReadableStream<Uint8Array> {
  return new ReadableStream({
    async pull(controller) {
      const { done, value } = await pieces.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
    cancel: async () => void await pieces.return?.(),
  }, { highWaterMark: 0 });
}

/** The same steps. `onEnd` is called once, when they end, fail or are given up. */
export function withEnd<T>(steps: AsyncIterable<T>, onEnd: () => void): AsyncGenerator<T, void> {
  const end = once(onEnd);
  const watched = async function* () {
    try {
      yield* steps;
    } finally {
      end();
    }
  }();
  // A generator that is given up before its first step never reaches its `finally`.
  const giveUp = watched.return.bind(watched);
  watched.return = (value) => giveUp(value).finally(end);
  return watched;
}

/** Joins all the pieces. `check` sees the size so far, and may refuse it. */
export async function collect(
  pieces: AsyncIterable<Uint8Array>,
  check?: (size: number) => void,
): Promise<Uint8Array<ArrayBuffer>> {
  const all: Uint8Array[] = [];
  let size = 0;
  for await (const piece of pieces) {
    size += piece.length;
    check?.(size);
    all.push(piece);
  }
  return concatBytes(all);
}
