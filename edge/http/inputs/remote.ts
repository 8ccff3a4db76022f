// The PDF at `?url=`.
import { type ByteSource, httpSource } from "../../../mod.ts";
import { withRoom } from "../../admission/large-reads.ts";
import type { Scope } from "../../admission/request-scope.ts";
import { type Bytes, sha256 } from "../../bytes.ts";
import { checkLimit, invalid, Problem } from "../problem.ts";
import { declaredLength } from "./body.ts";
import { type Input, passwordOf } from "./input.ts";

const REDIRECTS = [301, 302, 303, 307, 308];
const MOST_REDIRECTS = 5;
/** No more than `httpSource` has read at its start. */
const HEAD_BYTES = 64 * 1024;

/** Where the file was found, and its strong ETag there. */
interface Version {
  readonly location: URL;
  readonly etag: string;
}

/** The source is asked on every request, so a cached image is never of an older file. */
export async function remoteInput(address: string, request: Request, scope: Scope): Promise<Input> {
  const { limits } = scope, password = passwordOf(request), url = allowed(address, scope);
  const deadline = new AbortController(), { signal } = deadline;
  const late = new Problem("timeout", `The source took over the "fetchMs" limit of ${limits.fetchMs} ms`);
  const timer = setTimeout(() => deadline.abort(late), limits.fetchMs);
  scope.onClose(() => clearTimeout(timer));
  scope.client.start();

  let version: Version | null | undefined;
  async function fetchRange(address: string, init: RequestInit): Promise<Response> {
    const { response, location } = await follow(allowed(address, scope), init, scope);
    const etag = response.headers.get("ETag");
    // Last-Modified and weak tags can stay the same while the bytes change.
    if (response.ok && version === undefined) version = etag?.startsWith('"') ? { location, etag } : null;
    const answer = response.status === 200 ? await counted(response, init, scope) : response;
    // As `fetch` says where a redirect led, so that the next range is asked for there.
    const redirected = location.href !== address;
    return Object.defineProperties(answer, {
      redirected: { value: redirected, configurable: true },
      url: { value: location.href, configurable: true },
    });
  }
  const headers = { "Accept-Encoding": "identity" }, { inputBytes } = limits;
  const ranged = await scope.time(
    "fetch",
    () => httpSource(url, { fetch: fetchRange, headers, signal, limits: { inputBytes } }),
  );
  checkLimit(limits, "documentBytes", ranged.size, "The file");

  const common = { secret: !!password, mutable: true };
  if (version) {
    const source = withRoom(ranged, limits);
    return {
      ...common,
      identity: await identityOf(url, version, ranged),
      open: () => scope.openPrivately(source, password),
    };
  }
  checkLimit(limits, "inputBytes", ranged.size, "A file with no strong ETag");
  await scope.body.reserve(Math.max(0, 2 * ranged.size - scope.body.bytes), limits);
  const bytes = await scope.time("fetch", () => ranged.read(0, ranged.size)) as Bytes;
  return { ...common, identity: await sha256(bytes), open: () => scope.openPrivately(bytes, password) };
}

/**
 * A redirect's query is left out, since a presigned URL has another each time. It might have chosen the file, and a tag
 * holds only for one URL, so the file's first bytes stand in for it.
 */
async function identityOf(url: URL, { location, etag }: Version, source: ByteSource): Promise<string> {
  if (location.href === url.href) return `${url} ${etag} ${source.size}`;
  const head = await source.read(0, Math.min(source.size, HEAD_BYTES)) as Bytes;
  return `${url} ${location.origin}${location.pathname} ${etag} ${source.size} ${await sha256(head)}`;
}

function allowed(address: string, scope: Scope, base?: URL): URL {
  const url = URL.parse(address, base), what = base ? "The redirect's target" : "`url`";
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password) {
    throw invalid(`${what} must be an http or https URL with no credentials in it`);
  }
  if (scope.options.allowedOrigins?.some((origin) => URL.parse(origin)?.origin === url.origin)) return url;
  throw new Problem("origin-not-allowed", `${what} is on ${url.origin}, which is not among the allowed origins`);
}

async function follow(url: URL, init: RequestInit, scope: Scope): Promise<{ response: Response; location: URL }> {
  const request = scope.options.fetch ?? fetch;
  for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    // Cloudflare's cache keeps .pdf files by default, and would hide a change.
    const response = await request(url.href, { ...init, redirect: "manual", cache: "no-store" });
    const next = REDIRECTS.includes(response.status) && response.headers.get("Location");
    if (!next) return { response, location: url };
    await response.body?.cancel();
    url = allowed(next, scope, url);
  }
  throw new Problem("io", `The source redirects more than ${MOST_REDIRECTS} times`);
}

/**
 * An answer that may be the whole file, whose memory is reserved as it arrives: twice, for while its pieces are joined.
 * As much as the range that was asked for has been reserved already.
 */
async function counted(response: Response, { headers }: RequestInit, scope: Scope): Promise<Response> {
  const { limits } = scope, declared = declaredLength(response);
  const [first, last] = new Headers(headers).get("Range")?.match(/\d+/g)?.map(Number) ?? [0, -1];
  try {
    checkLimit(limits, "inputBytes", declared, "The download");
  } catch (error) {
    await response.body?.cancel();
    throw error;
  }
  let size = 0;
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    async transform(piece, controller) {
      const beyond = Math.min(piece.length, (size += piece.length) - (last + 1 - first));
      if (beyond > 0) await scope.body.reserve(2 * beyond, limits, 2 * Math.max(0, declared - size));
      controller.enqueue(piece);
    },
  });
  return new Response(response.body?.pipeThrough(counter), response);
}
