// The PDF at `?url=`.
import { httpSource } from "../../../mod.ts";
import { withRoom } from "../../admission/large-reads.ts";
import type { Scope } from "../../admission/request-scope.ts";
import { type Bytes, sha256 } from "../../bytes.ts";
import { checkLimit, invalid, Problem } from "../problem.ts";
import { type Input, passwordOf } from "./input.ts";

const REDIRECTS = [301, 302, 303, 307, 308];
const MOST_REDIRECTS = 5;

/** The source is asked on every request, so a cached image is never of an older file. */
export async function remoteInput(address: string, request: Request, scope: Scope): Promise<Input> {
  const { limits } = scope, password = passwordOf(request), url = allowed(address, scope);
  const deadline = new AbortController(), { signal } = deadline;
  const late = new Problem("timeout", `The source took over the "fetchMs" limit of ${limits.fetchMs} ms`);
  const timer = setTimeout(() => deadline.abort(late), limits.fetchMs);
  scope.onClose(() => clearTimeout(timer));

  let version: string | undefined;
  async function fetchRange(_: string, init: RequestInit): Promise<Response> {
    const { response, location } = await follow(url, init, scope), etag = response.headers.get("ETag");
    // Last-Modified and weak tags can stay the same while the bytes change.
    version ??= etag?.startsWith('"') ? `${location} ${etag}` : "";
    if (response.status === 200) await reserveDownload(response, scope);
    return response;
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
    return { ...common, identity: `${version} ${ranged.size}`, open: () => scope.openPrivately(source, password) };
  }
  checkLimit(limits, "inputBytes", ranged.size, "A file with no strong ETag");
  if (!scope.body.bytes) await scope.body.reserve(2 * ranged.size, limits);
  const bytes = await scope.time("fetch", () => ranged.read(0, ranged.size)) as Bytes;
  return { ...common, identity: await sha256(bytes), open: () => scope.openPrivately(bytes, password) };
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

/** For a server that ignores Range. The file exists twice while its pieces are joined. */
async function reserveDownload(response: Response, scope: Scope): Promise<void> {
  const { limits } = scope, size = Number(response.headers.get("Content-Length")) || limits.inputBytes / 2;
  try {
    checkLimit(limits, "inputBytes", size, "The download");
    await scope.body.reserve(2 * size, limits);
  } catch (error) {
    await response.body?.cancel();
    throw error;
  }
}
