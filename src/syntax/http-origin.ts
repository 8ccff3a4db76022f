// Requests to the server of one URL: its redirect is followed once, and a passing refusal is waited out.
import { untilAborted } from "../base/context.ts";
import { invalidArgument } from "../base/errors.ts";
import { asIoError } from "./source.ts";

export type Fetch = (url: string, init: RequestInit) => Promise<Response>;

/** Too Many Requests, Bad Gateway, Service Unavailable and Gateway Timeout. */
const PASSING_FAILURES = [429, 502, 503, 504];
const MOST_RETRIES = 3;
/** Without Retry-After. It doubles each time. */
const FIRST_WAIT_MS = 200;
/** A server that asks for a longer wait is not asked again. */
const LONGEST_WAIT_MS = 10_000;
/** `fetch` keeps these from a redirect's target on another origin, and so must whoever goes there directly. */
const CREDENTIALS = ["Authorization", "Proxy-Authorization", "Cookie"];

export const discard = async (response: Response): Promise<void> => await response.body?.cancel().catch(() => {});

export class HttpOrigin {
  readonly #url: string;
  readonly #fetch: Fetch;
  readonly #signal: AbortSignal | undefined;
  /** Where the latest redirect led. */
  #target: string | undefined;

  constructor(url: string, fetch: Fetch, signal: AbortSignal | undefined) {
    this.#url = url;
    this.#fetch = fetch;
    this.#signal = signal;
  }

  /** The server's last word, whatever its status. */
  async get(headers: Headers): Promise<Response> {
    const target = this.#target;
    if (target) {
      const own = new Headers(headers);
      if (!URL.canParse(this.#url) || new URL(this.#url).origin !== new URL(target).origin) {
        for (const name of CREDENTIALS) own.delete(name);
      }
      const response = await this.#patiently(target, own);
      if (response.ok || PASSING_FAILURES.includes(response.status)) return response;
      // A presigned URL expires, and the first one gives another.
      await discard(response);
    }
    const response = await this.#patiently(this.#url, headers);
    this.#target = response.redirected ? response.url : undefined;
    return response;
  }

  async #patiently(url: string, headers: Headers): Promise<Response> {
    for (let retries = 0;; retries++) {
      const response = await this.#once(url, headers);
      if (!PASSING_FAILURES.includes(response.status) || retries === MOST_RETRIES) return response;
      const wait = askedWait(response) ?? FIRST_WAIT_MS * 2 ** retries;
      if (wait > LONGEST_WAIT_MS) return response;
      await discard(response);
      let timer: ReturnType<typeof setTimeout> | undefined;
      await untilAborted(new Promise((resolve) => timer = setTimeout(resolve, wait)), [this.#signal])
        .finally(() => clearTimeout(timer));
    }
  }

  async #once(url: string, headers: Headers): Promise<Response> {
    // The global `fetch` refuses to be called as a method.
    const send = this.#fetch, signal = this.#signal;
    let response: Response;
    try {
      response = await send(url, { headers, signal });
    } catch (error) {
      signal?.throwIfAborted();
      throw asIoError(error);
    }
    if (typeof response?.status !== "number") throw invalidArgument("`fetch` must give a Response");
    return response;
  }
}

/** Retry-After in milliseconds. It gives seconds or a date (RFC 9110, 10.2.3). */
function askedWait({ headers }: Response): number | undefined {
  const text = headers.get("Retry-After") ?? "";
  const wait = /^\d+$/.test(text) ? 1000 * Number(text) : Date.parse(text) - Date.now();
  return Number.isNaN(wait) ? undefined : Math.max(0, wait);
}
