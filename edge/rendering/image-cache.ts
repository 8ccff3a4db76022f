// Images: from the cache, from a request that is rendering the same one, or rendered.
import type { Scope } from "../admission/request-scope.ts";
import { type Bytes, concat, hex, lengthOf, sha256, utf8 } from "../bytes.ts";
import type { Input } from "../http/inputs/input.ts";
import { calling, Problem } from "../http/problem.ts";
import { bodyOf, gather, type Gathered, SENT_WHOLE } from "../http/streamed-answers.ts";
import { MIB, VERSION } from "../options.ts";
import type { Picture } from "./image-requests.ts";

/** A larger image is sent as it is rendered, and not cached. */
const LARGEST_CACHED = 8 * MIB;
/** Raised when the same pixels are encoded in other bytes, since an ETag must not outlive its bytes. */
const ENCODING = 2;
const DAY = 24 * 60 * 60;
/** KV refuses less. */
const LEAST_SECONDS = 60;
/** A cache that takes longer is passed by. */
const CACHE_WAIT_MS = 2000;

/** The last bytes of every image: PNG's IEND chunk, and JPEG's EOI marker. */
const ENDINGS = { png: "49454e44ae426082", jpeg: "ffd9" };

export async function imageAnswer(request: Request, input: Input, picture: Picture, scope: Scope): Promise<Response> {
  const key = await keyOf(input, picture, scope), etag = `"${key.slice(-32)}"`;
  const headers = (cache: string) => ({
    "ETag": etag,
    "Cache-Control": `private, ${input.secret ? "no-store" : input.mutable ? "no-cache" : "max-age=3600"}`,
    "X-Cache": cache,
  });
  const answer = (image: Gathered, cache: string) =>
    new Response(bodyOf(image, scope), { headers: { "Content-Type": `image/${picture.format}`, ...headers(cache) } });

  if (input.secret) return answer(await render(input, picture, scope), "miss");
  const known = request.headers.get("If-None-Match")?.split(",").map((tag) => tag.trim().replace(/^W\//, ""));
  if (known?.includes(etag)) return new Response(null, { status: 304, headers: headers("hit") });
  const cached = await scope.time("cache", () => readCache(key, picture, scope));
  if (cached) return answer(cached, "hit");

  let own: Gathered | undefined;
  const shared = await scope.shared.images.share(key, async () => {
    own = await render(input, picture, scope);
    if (own.rest) return undefined;
    const bytes = concat(own.held);
    own = { held: [bytes] };
    return bytes;
  }, (bytes) => {
    // KV allows one write a second to a key, and a failed write must not fail the request.
    const written = bytes && scope.options.cache &&
      writeCache(key, bytes, scope).catch((error) => scope.logLate(error));
    if (written) scope.waitUntil(written);
    return written;
  });
  if (own || !shared) return answer(own ?? await render(input, picture, scope), "miss");
  scope.answer.add(shared.length);
  return answer({ held: [shared] }, "hit");
}

/** Renders an image into the cache. It does not look first, because KV would remember the miss for a minute. */
export async function fillCache(input: Input, picture: Picture, scope: Scope): Promise<void> {
  const key = await keyOf(input, picture, scope);
  try {
    const { held, rest } = await render(input, picture, scope);
    if (!rest) return void await writeCache(key, concat(held), scope);
    await rest.return?.();
    throw new Problem("limit-exceeded", `An image of over ${LARGEST_CACHED} bytes is not cached`);
  } finally {
    scope.answer.release();
    scope.work.release();
  }
}

async function render(input: Input, picture: Picture, scope: Scope): Promise<Gathered> {
  const doc = await input.open();
  return scope.time("render", async () => gather(await picture.draw(doc, scope.limits), LARGEST_CACHED, scope));
}

/** A key names everything that the bytes depend on, so its value never changes. */
async function keyOf(input: Input, { name, format }: Picture, { options }: Scope): Promise<string> {
  return `tessera/${VERSION}/${await sha256(
    utf8(JSON.stringify([ENCODING, options.cacheVersion, input.identity, format, name])),
  )}`;
}

/** All of a cached image, before any is sent: a value that breaks off can then still be rendered anew. */
async function readCache(key: string, { format }: Picture, scope: Scope): Promise<Gathered | undefined> {
  const { cache } = scope.options, held: Uint8Array[] = [], ending = ENDINGS[format];
  let reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
  try {
    reader = cache && (await inTime(cache.get(key, "stream")))?.getReader();
    if (!reader) return undefined;
    for (let next, size = 0; !(next = await inTime(reader.read())).done; held.push(next.value)) {
      // A small image never waits. Of large ones, as with uploads, one must always be able to finish.
      if ((size += next.value.length) <= SENT_WHOLE) scope.answer.add(next.value.length);
      else await scope.answer.reserve(next.value.length, scope.limits, Math.max(0, LARGEST_CACHED - size));
    }
    const last = concat(held.slice(-ending.length).map((piece) => piece.subarray(-ending.length)));
    if (!hex(last).endsWith(ending)) throw new Error(`The cache gave ${lengthOf(held)} bytes that are no whole image`);
    return { held };
  } catch (error) {
    reader?.cancel().catch(() => {});
    scope.answer.release();
    if (error instanceof Problem) throw error;
    scope.fault(error);
  }
}

function inTime<T>(step: Promise<T>): Promise<T> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  return new Promise<T>((resolve, reject) => {
    timer = setTimeout(() => reject(new Error("The cache did not answer")), CACHE_WAIT_MS);
    step.then(resolve, reject);
  }).finally(() => clearTimeout(timer));
}

function writeCache(
  key: string,
  bytes: Bytes,
  { options: { cache, cacheSeconds = 30 * DAY } }: Scope,
): Promise<unknown> {
  return calling(
    "cache",
    async () => await cache?.put(key, bytes, { expirationTtl: Math.max(LEAST_SECONDS, cacheSeconds) }),
  );
}
