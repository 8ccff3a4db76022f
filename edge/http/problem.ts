// Every failure, as an RFC 9457 problem.
import { HTTPException } from "hono/http-exception";
import { PdfError } from "../../mod.ts";

const KINDS = {
  "invalid-argument": [400, "Bad Request"],
  "unauthorized": [401, "Unauthorized"],
  "password-required": [403, "Forbidden"],
  "wrong-password": [403, "Forbidden"],
  "origin-not-allowed": [403, "Forbidden"],
  "not-found": [404, "Not Found"],
  "idle": [408, "Request Timeout"],
  "not-pdf": [415, "Unsupported Media Type"],
  "damaged": [422, "Unprocessable Content"],
  "unsupported": [422, "Unprocessable Content"],
  "limit-exceeded": [422, "Unprocessable Content"],
  "rate-limited": [429, "Too Many Requests"],
  "internal": [500, "Internal Server Error"],
  "not-available": [501, "Not Implemented"],
  "io": [502, "Bad Gateway"],
  "busy": [503, "Service Unavailable"],
  "not-configured": [503, "Service Unavailable"],
  "timeout": [504, "Gateway Timeout"],
} as const;

export type ProblemCode = keyof typeof KINDS;
export const PROBLEM_CODES = Object.keys(KINDS) as ProblemCode[];

const HEADERS: Partial<Record<ProblemCode, Record<string, string>>> = {
  "unauthorized": { "WWW-Authenticate": "Bearer" },
  "rate-limited": { "Retry-After": "10" },
  "busy": { "Retry-After": "1" },
};

/** The limits on the file's own size, which answer 413. */
const SIZE_LIMITS = ["inputBytes", "bufferedBytes", "documentBytes"];

export class Problem extends Error {
  readonly code: ProblemCode;
  readonly limit: string | undefined;

  constructor(code: ProblemCode, detail: string, options: { limit?: string; cause?: unknown } = {}) {
    super(detail, options);
    this.code = code;
    this.limit = options.limit;
  }

  get status(): number {
    return this.#kind[0];
  }

  get #kind(): readonly [status: number, title: string] {
    return SIZE_LIMITS.includes(this.limit ?? "") ? [413, "Content Too Large"] : KINDS[this.code];
  }

  toResponse(): Response {
    const { code, limit, message } = this, [status, title] = this.#kind;
    return Response.json({ type: "about:blank", title, status, code, detail: message, limit }, {
      status,
      headers: { "Content-Type": "application/problem+json", "Cache-Control": "no-store", ...HEADERS[code] },
    });
  }
}

export const invalid = (detail: string): Problem => new Problem("invalid-argument", detail);
export const notFound = (detail: string): Problem => new Problem("not-found", detail);

export function checkLimit<K extends string>(limits: Record<K, number>, limit: K, amount: number, what: string): void {
  if (amount <= limits[limit]) return;
  const detail = `${what} needs ${amount}, over the "${limit}" limit of ${limits[limit]}`;
  throw new Problem("limit-exceeded", detail, { limit });
}

export function problemOf(error: unknown): Problem {
  if (error instanceof Problem) return error;
  if (error instanceof PdfError) {
    // The library wraps what our own sources throw.
    return error.cause instanceof Problem
      ? error.cause
      : new Problem(error.code, error.message, { limit: error.limit });
  }
  if (error instanceof HTTPException && error.status < 500) return invalid(error.message);
  return new Problem("internal", "The service failed; its log has the cause", { cause: error });
}

/** Runs a call to a binding, whose own words are for the log and not for the client. */
export async function calling<T>(binding: string, call: () => Promise<T>): Promise<T> {
  try {
    return await call();
  } catch (cause) {
    throw new Problem("io", `The ${binding} failed`, { cause });
  }
}
