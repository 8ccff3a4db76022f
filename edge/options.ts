import type { FontProvider, Limits } from "../mod.ts";
import manifest from "../deno.json" with { type: "json" };
import { logUnknownOptions, type OptionNames } from "../src/base/unknown-options.ts";
import type { Bucket, ImageCache, RateLimiter, RenderQueue } from "./bindings.ts";

/** The library's limits, and the service's own. The defaults fit an isolate of 128 MB. */
export interface ServiceLimits extends Limits {
  /** Bytes of a stored document, or of one that `?url=` reads by range. */
  documentBytes: number;
  /** Pixels of one rendered image. */
  renderPixels: number;
  /** Characters of an answer with `include=`, or of a list of elements, images or matches. */
  jsonBytes: number;
  /** Bytes that the requests under way may reserve between them. */
  inFlightBytes: number;
  /** Milliseconds that a request waits for that memory, before it is answered 503. */
  inFlightWaitMs: number;
  /** Milliseconds for which a client may send or read nothing, before its request is ended. Default 30,000. */
  idleMs?: number;
  /** Milliseconds for all the reading of one `?url=`. */
  fetchMs: number;
}

/** One request or queue job. It holds no text of a document, no query and no secret. */
export interface LogEntry {
  /** The HTTP method, or `"QUEUE"`. */
  readonly method: string;
  /** The path, with ids cut short and signatures left out. */
  readonly path: string;
  /** The HTTP status. */
  readonly status: number;
  /** Milliseconds until the answer began. */
  readonly ms: number;
  /** As in `X-Cache`. */
  readonly cache?: string;
  /** The problem's code. */
  readonly code?: string;
  /** What failed in a binding or in the service itself. */
  readonly faults?: readonly string[];
  /** True in a further entry for a request: a write to the cache failed, or the answer was broken off. */
  readonly late?: boolean;
}

/** How the service runs. It refuses every request until it has a `token` or is `public`. */
export interface AppOptions {
  /** Requests need `Authorization: Bearer` with this, or a URL signed with it. */
  token?: string;
  /** True lets anyone in, if there is no `token`. */
  public?: boolean;
  /** Without one, every image is rendered anew. */
  cache?: ImageCache;
  /** Without one, the routes of stored documents answer 501. */
  bucket?: Bucket;
  /** Starts every key in the bucket. Default `"documents/"`. */
  prefix?: string;
  /** Without one, rendering ahead answers 501. Give its messages to `createConsumer`. */
  queue?: RenderQueue;
  /** Asked once a request, with the `CF-Connecting-IP` header as the key. */
  rateLimiter?: RateLimiter;
  /** The origins that `?url=` may read, such as `"https://example.com"`. None by default. */
  allowedOrigins?: readonly string[];
  /** The origins whose pages may call the service, or `"*"` among them for all. None by default. */
  corsOrigins?: readonly string[];
  /** Limits to change from their defaults. */
  limits?: Partial<ServiceLimits>;
  /** Supplies fonts that a file does not embed. Change `cacheVersion` when its answers change. */
  fonts?: FontProvider;
  /** Joins the library's version in every cache key and ETag. */
  cacheVersion?: string;
  /** How long a cached image is kept: 30 days by default, and at least 60 seconds. */
  cacheSeconds?: number;
  /** Used for `?url=` in place of the global `fetch`. */
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
  /** Takes one entry for each request. The default writes it to the console as a line of JSON. */
  log?: (entry: LogEntry) => void;
}

const KNOWN: OptionNames<AppOptions> = {
  ...{ token: 1, public: 1, cache: 1, bucket: 1, prefix: 1, queue: 1, rateLimiter: 1, allowedOrigins: 1 },
  ...{ corsOrigins: 1, limits: 1, fonts: 1, cacheVersion: 1, cacheSeconds: 1, fetch: 1, log: 1 },
};

/** The options for a request's bindings. Unknown ones are logged once: at once, or with the first request. */
export function optionsReader<Bindings>(
  given: AppOptions | ((env: Bindings) => AppOptions),
): (env: unknown) => AppOptions {
  let checked = typeof given !== "function";
  logUnknownOptions(KNOWN, given);
  return (env) => {
    const options = typeof given === "function" ? given(env as Bindings) : given;
    if (!checked) logUnknownOptions(KNOWN, options);
    checked = true;
    return options;
  };
}

export const VERSION: string = manifest.version;
export const MIB = 1024 * 1024;

/** Lower than the library's own, because a call shares its isolate with other requests. */
const LIBRARY_LIMITS = {
  inputBytes: 32 * MIB,
  memoryBytes: 64 * MIB,
  decodedBytes: 32 * MIB,
  sceneBytes: 24 * MIB,
  outputPixels: 12_000_000,
};

const OWN_LIMITS = {
  documentBytes: 512 * MIB,
  renderPixels: 64_000_000,
  jsonBytes: 128 * MIB,
  inFlightBytes: 40 * MIB,
  inFlightWaitMs: 5000,
  idleMs: 30_000,
  fetchMs: 30_000,
};

export type ResolvedLimits = Partial<ServiceLimits> & typeof LIBRARY_LIMITS & typeof OWN_LIMITS;

export function resolveLimits(given: Partial<ServiceLimits> = {}): ResolvedLimits {
  return {
    ...LIBRARY_LIMITS,
    ...OWN_LIMITS,
    ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)),
  };
}

export function libraryLimits(limits: ResolvedLimits): Partial<Limits> {
  return Object.fromEntries(Object.entries(limits).filter(([name]) => !Object.hasOwn(OWN_LIMITS, name)));
}
