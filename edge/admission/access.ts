// Who may ask: the bearer token, signed URLs and the rate limit.
import { timingSafeEqual } from "hono/utils/buffer";
import { hex, utf8 } from "../bytes.ts";
import { invalid, Problem } from "../http/problem.ts";
import type { Scope } from "./request-scope.ts";

/** A IIIF viewer builds its URLs from the identifier and drops any query, so a signature goes in the identifier. */
export const IIIF_SIGNATURE = /^(\/iiif\/3\/[^/:]+:\d+):([^/:]*):([^/]*)/;

const DOCUMENT = /^\/(?:v1\/documents|iiif\/3)\/([\da-f]{32})(?:[/:]|$)/;

const unauthorized = (detail: string): Problem => new Problem("unauthorized", detail);

/** `path` is the request's, below where the app is mounted. */
export async function checkAccess(request: Request, path: string, scope: Scope): Promise<void> {
  const { token } = scope.options, query = new URL(request.url).searchParams;
  if (!token && scope.options.public !== true) {
    throw new Problem(
      "not-configured",
      "The service has no token. Set one with `npx wrangler secret put API_TOKEN`, or open it to anyone with " +
        'PUBLIC = "true" in wrangler.toml. For createApp, the options are `token` and `public`.',
    );
  }
  await checkRate(request, scope);
  if (token) await checkCredentials(request, path, query, token);
  if (query.has("password")) throw invalid("A password goes in the X-PDF-Password header, never in the URL");
}

async function checkRate(request: Request, scope: Scope): Promise<void> {
  const key = request.headers.get("CF-Connecting-IP") ?? "unknown";
  // A limiter that fails lets the request through.
  const outcome = await scope.options.rateLimiter?.limit({ key }).catch((error) => scope.fault(error));
  if (outcome && !outcome.success) {
    throw new Problem("rate-limited", "There have been too many requests from this address");
  }
}

async function checkCredentials(request: Request, path: string, query: URLSearchParams, token: string): Promise<void> {
  const bearer = /^Bearer +(.+)$/i.exec(request.headers.get("Authorization") ?? "")?.[1];
  if (bearer) {
    if (await timingSafeEqual(token, bearer)) return;
    throw unauthorized("The token is wrong");
  }
  const [, , expires = query.get("expires"), signature = query.get("signature")] = IIIF_SIGNATURE.exec(path) ?? [];
  if (!expires || !signature) throw unauthorized("Send `Authorization: Bearer` with the token, or use a signed URL");
  if (request.method !== "GET" && request.method !== "HEAD") throw unauthorized("A signed URL is only for GET");
  const id = DOCUMENT.exec(path)?.[1];
  for (const grant of [urlGrant(path, query), ...id ? [documentGrant(id)] : []]) {
    if (!await timingSafeEqual(await sign(grant, expires, token), signature)) continue;
    if (Number(expires) * 1000 > Date.now()) return;
    throw unauthorized("The signed URL has expired");
  }
  throw unauthorized("The signature is not for this URL");
}

/** Lets its holder read everything of one stored document. */
export const documentGrant = (id: string): string => `document ${id}`;

/** Lets its holder get one URL. */
export function urlGrant(path: string, query: URLSearchParams): string {
  const signed = new URLSearchParams([...query].filter(([name]) => name !== "expires" && name !== "signature"));
  signed.sort();
  return `url ${unescaped(path)}?${signed}`;
}

/** One spelling of a path, since clients escape what they like. What would change its parts stays escaped. */
function unescaped(path: string): string {
  return path.replace(/(%(?!25|2f|3f)[\da-f]{2})+/gi, (escapes) => {
    try {
      return decodeURIComponent(escapes);
    } catch {
      return escapes;
    }
  });
}

export async function sign(grant: string, expires: string, token: string): Promise<string> {
  const key = await crypto.subtle.importKey("raw", utf8(token), { name: "HMAC", hash: "SHA-256" }, false, ["sign"]);
  return hex(new Uint8Array(await crypto.subtle.sign("HMAC", key, utf8(`${expires}\n${grant}`))));
}
