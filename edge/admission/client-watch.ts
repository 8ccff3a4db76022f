// Keeps a live request's leases from lapsing, and ends a request whose client holds memory and does not move.
import { Problem } from "../http/problem.ts";
import { MIB } from "../options.ts";
import { isContended, type Lease } from "./memory-leases.ts";

/** Time is counted in ticks, so that another request's long render is not held against this client. */
const TICK_MS = 250;
/** The platform may end a request whose client leaves without telling it, and then the ticks stop. */
const ABANDONED_MS = 4000;
/** While others wait for memory, a client that holds this much must keep up this rate, give or take this long. */
const MUCH_MEMORY = MIB;
const LEAST_BYTES_PER_MS = 64;
const MOST_BEHIND_MS = 2000;

export class ClientWatch {
  readonly #leases: readonly Lease[];
  readonly #idleMs: number;
  #timer: ReturnType<typeof setInterval> | undefined;
  /** Set while it is the client's turn. */
  #onIdle: ((problem: Problem) => void) | undefined;
  #silentMs = 0;
  #behindMs = 0;

  constructor(leases: readonly Lease[], idleMs: number) {
    this.#leases = leases;
    this.#idleMs = idleMs;
  }

  start(): void {
    this.#timer ??= setInterval(() => this.#tick(), TICK_MS);
  }

  stop(): void {
    clearInterval(this.#timer);
    this.#timer = this.#onIdle = undefined;
  }

  /** It is the client's turn to send or read. If it takes too long, `onIdle` is called and must end the request. */
  expect(onIdle: (problem: Problem) => void): void {
    this.#onIdle = onIdle;
    this.start();
  }

  /** The client has sent or read this many bytes. */
  moved(bytes: number): void {
    this.#onIdle = undefined;
    this.#silentMs = 0;
    this.#behindMs = Math.max(0, this.#behindMs - bytes / LEAST_BYTES_PER_MS);
    for (const lease of this.#leases) lease.renew();
  }

  #tick(): void {
    const onIdle = this.#onIdle;
    for (const lease of this.#leases) lease.renew(onIdle && ABANDONED_MS);
    if (!onIdle) return;
    this.#silentMs += TICK_MS;
    this.#behindMs = Math.min(MOST_BEHIND_MS, this.#behindMs + TICK_MS);
    const held = this.#leases.reduce((sum, lease) => sum + lease.bytes, 0);
    if (this.#silentMs > this.#idleMs) {
      onIdle(new Problem("idle", `The client was idle for over the "idleMs" limit of ${this.#idleMs} ms`));
    } else if (this.#behindMs === MOST_BEHIND_MS && held >= MUCH_MEMORY && isContended()) {
      onIdle(new Problem("idle", "The client was too slow, while other requests waited for the memory that it held"));
    }
  }
}
