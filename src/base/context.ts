import { checkOptions } from "./arguments.ts";
import { Cache, CACHE_BYTES } from "./cache.ts";
import { invalidArgument, messageOf, PdfError, Pending, survivable } from "./errors.ts";
import { Held } from "./held.ts";
import { Budget, type Limits } from "./limits.ts";
import { withEnd } from "./streams.ts";
import { unknownOptions } from "./unknown-options.ts";

/** What a warning is about. */
export type PdfWarningCode =
  | "repaired"
  | "damaged-object"
  | "damaged-stream"
  | "damaged-content"
  | "damaged-font"
  | "damaged-image"
  | "missing-resource"
  | "missing-font"
  | "unsupported"
  | "scanned-page"
  | "no-unicode"
  | "portfolio"
  | "unknown-option"
  | "xfa-form";

/** Damage that was survived, or something that was left out or ignored. */
export interface PdfWarning {
  /** The kind of warning. */
  readonly code: PdfWarningCode;
  /** What happened. */
  readonly message: string;
  /** The page being worked on, if any. */
  readonly page?: number;
}

/** One public call: its work so far, across however many `run` steps it takes. */
export interface Job {
  spent: number;
  /** Estimated bytes that it holds from one step to the next, such as its result so far. */
  kept?: number;
  readonly signal?: AbortSignal;
  readonly page?: number;
}

/** Starts a public call. */
export function startJob(options?: { signal?: AbortSignal }, page?: number): Job {
  checkOptions(options);
  return { spent: 0, kept: 0, signal: options?.signal, page };
}

/** Memory that a document holds between calls, outside the cache. */
export interface Holdings {
  readonly bytes: number;
  /** Lets go of it if there is much, and says whether it did. `busy` means that other calls may still need it. */
  loosen(busy: boolean): boolean;
}

export interface ContextOptions {
  limits?: Partial<Limits>;
  signal?: AbortSignal;
  onWarning?: (warning: PdfWarning) => void;
}

const MOST_WARNINGS = 500;
export const MORE_WARNINGS = "There are more warnings, which are not listed";
/** Charged for each restart, so that work which never gets what it waits for ends at the work limit. */
const RESTART_WORK = 200_000;
/** Making and throwing an error, with its stack trace, and wording a warning. */
const ERROR_WORK = 8000;
const WARNING_WORK = 400;
const LONGEST_WARNING = 400;
/** Each further page of a call gives back this share of the allowance. */
const SHARE_OF_A_PAGE = 1 / 32;

/** What every layer shares for one document: its budget, cache and warnings, and the bridge from async to sync. */
export class Context extends Budget {
  readonly cache: Cache = new Cache();
  readonly warnings: PdfWarning[] = [];
  /** What the current `run` has read of a ranged file. */
  held: Held = new Held();
  holdings: Holdings | undefined = undefined;
  readonly #options: ContextOptions;
  readonly #seen = new Set<string>();
  #reported = 0;
  #page: number | undefined;
  #closed = false;
  /** The calls and streams that have been handed out and have not ended. They outlast `close`. */
  #unfinished = 0;
  #running = 0;
  /** What a call can hold before the cache has to give way. */
  readonly #besideCache = this.limits.memoryBytes - CACHE_BYTES;

  constructor(options: ContextOptions = {}) {
    super(options.limits);
    this.#options = options;
  }

  /** Records a warning once, however often restarts and tiles meet it. */
  warn(code: PdfWarningCode, message: string): void {
    this.spend(WARNING_WORK);
    // A name from the file may be as long as the file.
    if (message.length > LONGEST_WARNING) message = `${[...message.slice(0, LONGEST_WARNING)].join("")}…`;
    const key = `${this.#page} ${message}`;
    if (this.#seen.has(key) || this.warnings.length > MOST_WARNINGS) return;
    this.#seen.add(key);
    if (this.warnings.length === MOST_WARNINGS) message = MORE_WARNINGS;
    this.warnings.push(this.#page ? { code, message, page: this.#page } : { code, message });
  }

  /** Runs `work`; on survivable damage warns "`what`: cause" and gives undefined. */
  attempt<T>(code: PdfWarningCode, what: string, work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      this.survive(code, what, error);
    }
  }

  /** Warns "`what`: cause" of a caught error if it is survivable damage, and else throws it again. */
  survive(code: PdfWarningCode, what: string, error: unknown): void {
    this.warn(code, `${what}: ${survivable(error)}`);
    this.spend(ERROR_WORK);
  }

  override keep(bytes: number): void {
    if ((this.kept += bytes) <= this.#besideCache) return;
    super.keep(0);
    this.cache.fitInto(this.limits.memoryBytes - this.kept);
  }

  override checkBuffer(bytes: number, what: string, beside: number = 0): void {
    super.checkBuffer(bytes, what, beside);
    this.cache.reserve(this.kept + beside + bytes + CACHE_BYTES - this.limits.memoryBytes);
  }

  /** Lets a call go on to another page: any number of ordinary pages fit in one call, but few dear ones. */
  turnPage(job: Job, page: number): Job {
    return { ...job, page, spent: Math.max(0, job.spent - this.allowance * SHARE_OF_A_PAGE) };
  }

  /** Runs `work` on another page than the call's own, so that its warnings name that page. */
  onPage<T>(page: number | undefined, work: () => T): T {
    const own = this.#page;
    this.#page = page;
    try {
      return work();
    } finally {
      this.#page = own;
    }
  }

  /**
   * Runs synchronous `work`, starting it again whenever it has had to wait for bytes or a module. So `work` must
   * publish nothing half-made: assign to a cache only what is complete.
   */
  async run<T>(work: () => T, job: Job = { spent: 0 }): Promise<T> {
    const held = new Held();
    try {
      const busy = this.#running++ > 0;
      if (this.holdings?.loosen(busy)) await nextTask();
      for (;;) {
        this.#options.signal?.throwIfAborted();
        job.signal?.throwIfAborted();
        if (this.#closed && !this.#unfinished) throw closed();
        this.held = held;
        const outcome = this.#step(work, job);
        if (!(outcome instanceof Pending)) return outcome;
        job.spent += RESTART_WORK;
        held.endStep();
        await untilAborted(outcome.load(), [this.#options.signal, job.signal]);
      }
    } finally {
      this.#running--;
      held.clear();
    }
  }

  /** Lets timers run between the steps of a long job, but only if one of them could abort it. */
  async breathe(job: Job): Promise<void> {
    if (job.signal ?? this.#options.signal) await nextTask();
  }

  /** Warns of the options that are not among those that a call knows. */
  expectOptions(known: object, options: unknown): void {
    for (const sentence of unknownOptions(known, options)) {
      this.onPage(undefined, () => this.warn("unknown-option", sentence));
    }
  }

  /** A public call with these options. It goes on to its end even if the document is closed meanwhile. */
  async call<T>(known: object, options: unknown, work: () => Promise<T>): Promise<T> {
    if (this.#closed) throw closed();
    this.expectOptions(known, options);
    const finish = this.#begin();
    try {
      return await work();
    } finally {
      finish();
    }
  }

  /** As `call`, for steps that the caller asks for one at a time. They last until they end, fail or are given up. */
  steps<T>(known: object, options: unknown, steps: AsyncIterable<T>): AsyncGenerator<T, void> {
    if (this.#closed) return refusal();
    this.expectOptions(known, options);
    return this.keepOpenFor(steps);
  }

  /** Puts off the effect of a later `close` until `steps` have ended. */
  keepOpenFor<T>(steps: AsyncIterable<T>): AsyncGenerator<T, void> {
    return withEnd(steps, this.#closed ? () => {} : this.#begin());
  }

  close(): void {
    this.#closed = true;
    // Emptied at once, since a stream that nobody reads again would keep the whole file alive through the cache.
    if (this.#unfinished) this.cache.clear();
    else this.cache.close();
  }

  #begin(): () => void {
    this.#unfinished++;
    return () => void (!--this.#unfinished && this.#closed && this.cache.close());
  }

  #step<T>(work: () => T, job: Job): T | Pending {
    this.spent = job.spent;
    this.#page = job.page;
    try {
      this.kept = (job.kept ?? 0) + (this.holdings?.bytes ?? 0) + this.held.bytes;
      this.cache.fitInto(this.limits.memoryBytes - this.kept);
      this.keep(0);
      this.spend(0);
      return work();
    } catch (error) {
      if (error instanceof Pending) return error;
      if (error instanceof PdfError) throw error;
      throw new PdfError("damaged", `The file could not be read: ${messageOf(error)}`, { cause: error });
    } finally {
      job.spent = this.spent;
      this.spent = this.kept = 0;
      // The caller's code runs out here, where no lenient catch can swallow what it throws.
      while (this.#reported < this.warnings.length) {
        const warning = this.warnings[this.#reported++];
        this.#options.onWarning?.(warning);
      }
    }
  }
}

const closed = () => invalidArgument("The document is closed");

async function* refusal(): AsyncGenerator<never, void> {
  yield await Promise.reject(closed());
}

const nextTask = () => new Promise((resolve) => setTimeout(resolve, 0));

/** Settles as `promise` does, or rejects with the reason of the first signal to abort. */
export function untilAborted<T>(promise: Promise<T>, signals: (AbortSignal | undefined)[]): Promise<T> {
  const live = signals.filter((signal) => signal !== undefined);
  if (!live.length) return promise;
  return new Promise((resolve, reject) => {
    const abort = () => reject(live.find((signal) => signal.aborted)?.reason);
    for (const signal of live) signal.addEventListener("abort", abort);
    if (live.some((signal) => signal.aborted)) abort();
    promise.then(resolve, reject).finally(() => live.forEach((signal) => signal.removeEventListener("abort", abort)));
  });
}
