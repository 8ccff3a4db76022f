// What one request or queue job holds, and gives back at its end.
import { openPdf, type PdfDocument, type PdfSource } from "../../mod.ts";
import { type Problem, problemOf } from "../http/problem.ts";
import { type AppOptions, libraryLimits, type LogEntry, MIB, type ResolvedLimits, resolveLimits } from "../options.ts";
import { Flights } from "../rendering/shared-work.ts";
import { DocumentPool } from "../storage/open-documents.ts";
import { ClientWatch } from "./client-watch.ts";
import { Lease } from "./memory-leases.ts";

/** What a job holds between its steps: a band of pixels, an encoder, and a page's bytes. */
const WORK_BYTES = 6 * MIB;

/** What the requests of one app share. None of it is a promise, stream or other object of a single request. */
export class Shared {
  readonly documents: DocumentPool = new DocumentPool();
  readonly reads: Flights<Uint8Array> = new Flights();
  /** Undefined for an image too large to hold. */
  readonly images: Flights<Uint8Array<ArrayBuffer> | undefined> = new Flights();
}

/** The types of Hono's context. */
export type Env = { Variables: { tessera: Scope } };

export class Scope {
  readonly options: AppOptions;
  readonly limits: ResolvedLimits;
  readonly shared: Shared;
  /** Keeps work going after the answer is sent or the client has left. */
  readonly waitUntil: (work: Promise<unknown>) => void;
  readonly body: Lease = new Lease("body");
  readonly work: Lease = new Lease("work");
  readonly answer: Lease = new Lease("answer");
  readonly client: ClientWatch;
  /** True once an answer that is still being made has taken over the closing. */
  streaming = false;
  readonly #started = Date.now();
  readonly #timings: string[] = [];
  readonly #faults: string[] = [];
  readonly #closers: (() => void)[] = [];
  #code: string | undefined;
  /** Whose entries these are in the log. */
  #subject = { method: "", path: "" };

  constructor(options: AppOptions, shared: Shared, waitUntil: (work: Promise<unknown>) => void) {
    this.options = options;
    this.limits = resolveLimits(options.limits);
    this.shared = shared;
    this.waitUntil = waitUntil;
    this.client = new ClientWatch([this.body, this.work, this.answer], this.limits.idleMs);
  }

  /** Waits for the memory to work on a document. */
  async admit(): Promise<void> {
    this.client.start();
    if (!this.work.bytes) await this.time("wait", () => this.work.reserve(WORK_BYTES, this.limits));
  }

  /** Opens a document that outlives this scope. */
  async open(source: PdfSource, password?: readonly string[]): Promise<PdfDocument> {
    await this.admit();
    const options = { password, limits: libraryLimits(this.limits), fonts: this.options.fonts };
    return await this.time("open", () => openPdf(source, options));
  }

  /** Opens a document that is closed with this scope. */
  async openPrivately(source: PdfSource, password?: readonly string[]): Promise<PdfDocument> {
    const doc = await this.open(source, password);
    this.onClose(() => doc.close());
    return doc;
  }

  onClose(closer: () => void): void {
    this.#closers.push(closer);
  }

  /** Lets go of all that the answer was made from. */
  closeInput(): void {
    for (const closer of this.#closers.splice(0)) closer();
    this.body.release();
    this.work.release();
  }

  close(): void {
    this.closeInput();
    this.client.stop();
    this.answer.release();
  }

  async time<T>(name: string, step: () => Promise<T>): Promise<T> {
    const start = Date.now();
    try {
      return await step();
    } finally {
      this.#timings.push(`${name};dur=${Date.now() - start}`);
    }
  }

  serverTiming(): string {
    return [...this.#timings, `total;dur=${Date.now() - this.#started}`].join(", ");
  }

  /** Notes for the log a failure that is no fault of the request. */
  fault(error: unknown): void {
    if (this.#faults.length < 5) this.#faults.push(faultOf(error));
  }

  /** The problem that `error` stands for, noted for the log. Its detail is not, since that may quote the document. */
  fail(error: unknown): Problem {
    const problem = problemOf(error);
    this.#code = problem.code;
    if (problem.cause) this.fault(problem.cause);
    return problem;
  }

  /** Says what the log's entries are about. */
  describe(method: string, path: string): void {
    // An id is all that guards a document of a public service.
    this.#subject = { method, path: path.replace(/([\da-f]{8})[\da-f]{24,}/g, "$1…") };
  }

  log(status: number, cache?: string): void {
    this.#write({ status, cache, code: this.#code, faults: this.#faults.length ? [...this.#faults] : undefined });
  }

  /** Logs a failure that the request's own entry, written when the answer begins, cannot wait for. */
  logLate(error: unknown): Problem {
    const problem = problemOf(error), { status, code, cause } = problem;
    this.#write({ status, code, faults: cause ? [faultOf(cause)] : undefined, late: true });
    return problem;
  }

  #write({ status, ...rest }: Omit<LogEntry, "method" | "path" | "ms">): void {
    const { log = (entry: LogEntry) => console.log(JSON.stringify(entry)) } = this.options;
    log({ ...this.#subject, status, ms: Date.now() - this.#started, ...rest });
  }
}

const faultOf = (error: unknown): string => String(error).slice(0, 200);
