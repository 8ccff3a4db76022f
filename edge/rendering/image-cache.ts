// Images: from the cache, from a request that is rendering the same one, or rendered.
import type { Scope } from "../admission/request-scope.ts";
import { type Bytes, sha256, utf8 } from "../bytes.ts";
import type { Input } from "../http/inputs/input.ts";
import { calling, Problem } from "../http/problem.ts";
import { gather } from "../http/streamed-answers.ts";
import { MIB, VERSION } from "../options.ts";
import type { Picture } from "./image-requests.ts";

/** A larger image is sent as it is rendered, and not cached. */
const LARGEST_CACHED = 8 * MIB;
const DAY = 24 * 60 * 60;
/** KV refuses less. */
const LEAST_SECONDS = 60;
/** A cache that takes longer is passed by. */
const CACHE_WAIT_MS = 2000;

type Body = Bytes | ReadableStream<Uint8Array>;

export async function imageAnswer(request: Request, input: Input, picture: Picture, scope: Scope): Promise<Response> {
  const key = await keyOf(input, picture, scope), etag = `"${key.slice(-32)}"`;
  const headers = (cache: string) => ({
    "ETag": etag,
    "Cache-Control": `private, ${input.secret ? "no-store" : input.mutable ? "no-cache" : "max-age=3600"}`,
    "X-Cache": cache,
  });
  const answer = (body: Body, cache: string) =>
    new Response(body, { headers: { "Content-Type": `image/${picture.format}`, ...headers(cache) } });

  if (input.secret) return answer(await render(input, picture, scope), "miss");
  const known = request.headers.get("If-None-Match")?.split(",").map((tag) => tag.trim().replace(/^W\//, ""));
  if (known?.includes(etag)) return new Response(null, { status: 304, headers: headers("hit") });
  const cached = await scope.time("cache", () => readCache(key, scope));
  if (cached) return answer(cached, "hit");

  let own: Body | undefined;
  const shared = await scope.shared.images.share(key, async () => {
    own = await render(input, picture, scope);
    return own instanceof Uint8Array ? own : undefined;
  }, (bytes) => {
    // KV allows one write a second to a key, and a failed write must not fail the request.
    const written = bytes && scope.options.cache && writeCache(key, bytes, scope).catch(() => {});
    if (written) scope.waitUntil(written);
    return written;
  });
  return shared && !own ? answer(shared, "hit") : answer(own ?? await render(input, picture, scope), "miss");
}

/** Renders an image into the cache. It does not look first, because KV would remember the miss for a minute. */
export async function fillCache(input: Input, picture: Picture, scope: Scope): Promise<void> {
  const key = await keyOf(input, picture, scope), body = await render(input, picture, scope);
  if (body instanceof Uint8Array) return void await writeCache(key, body, scope);
  await body.cancel();
  throw new Problem("limit-exceeded", `An image of over ${LARGEST_CACHED} bytes is not cached`);
}

async function render(input: Input, picture: Picture, scope: Scope): Promise<Body> {
  const doc = await input.open();
  return scope.time("render", async () => gather(await picture.draw(doc, scope.limits), LARGEST_CACHED, scope));
}

/** A key names everything that the pixels depend on, so its value never changes. */
async function keyOf(input: Input, { name, format }: Picture, { options }: Scope): Promise<string> {
  return `tessera/${VERSION}/${await sha256(
    utf8(JSON.stringify([options.cacheVersion, input.identity, format, name])),
  )}`;
}

async function readCache(key: string, scope: Scope): Promise<ReadableStream | null | undefined> {
  const { cache } = scope.options;
  let timer: number | undefined;
  try {
    return cache && await new Promise((resolve, reject) => {
      timer = setTimeout(() => reject(new Error("The cache did not answer")), CACHE_WAIT_MS);
      cache.get(key, "stream").then(resolve, reject);
    });
  } catch (error) {
    scope.fault(error);
  } finally {
    clearTimeout(timer);
  }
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
