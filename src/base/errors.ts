/** Why a call failed. The codes are stable; the messages are not. */
export type PdfErrorCode =
  | "not-pdf"
  | "password-required"
  | "wrong-password"
  | "damaged"
  | "unsupported"
  | "limit-exceeded"
  | "invalid-argument"
  | "io";

/** Every failure of the library, apart from an abort, which rejects with the signal's reason. */
export class PdfError extends Error {
  /** Always `"PdfError"`. */
  override readonly name: string = "PdfError";
  /** The kind of failure. */
  readonly code: PdfErrorCode;
  /** With `limit-exceeded`, the key in `Limits` that was passed. */
  readonly limit?: string;

  /** Makes an error whose `message` names the cause. */
  constructor(code: PdfErrorCode, message: string, options: { cause?: unknown; limit?: string } = {}) {
    super(message, options);
    this.code = code;
    if (options.limit) this.limit = options.limit;
  }
}

export const damaged = (message: string): PdfError => new PdfError("damaged", message);
export const unsupported = (message: string): PdfError => new PdfError("unsupported", message);
export const invalidArgument = (message: string): PdfError => new PdfError("invalid-argument", message);

/** Thrown through synchronous code that needs bytes or a module not loaded yet. `Context.run` waits and starts again. */
export class Pending {
  readonly load: () => Promise<unknown>;

  constructor(load: () => Promise<unknown>) {
    this.load = load;
  }
}

/**
 * The first call of every lenient `catch`: gives the message of damage that may be survived, and throws again what
 * may not (missing bytes, a limit, a failed source).
 */
export function survivable(error: unknown): string {
  if (!(error instanceof Error)) throw error;
  if (error instanceof PdfError && error.code !== "damaged" && error.code !== "unsupported") throw error;
  return error.message;
}

/** Maps every item, and lets those that are `Pending` load together instead of one restart each. */
export function mapTogether<T, R>(items: Iterable<T>, map: (item: T) => R): R[] {
  const results: R[] = [];
  // All the items that need one module share its loader, which is then called once.
  let loads: Set<Pending["load"]> | undefined;
  for (const item of items) {
    try {
      results.push(map(item));
    } catch (error) {
      if (!(error instanceof Pending)) throw error;
      (loads ??= new Set()).add(error.load);
    }
  }
  if (loads) throw new Pending(() => Promise.all([...loads].map((load) => load())));
  return results;
}

export const messageOf = (error: unknown): string => error instanceof Error ? error.message : String(error);
