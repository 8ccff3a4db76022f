// The memory that requests under way have reserved. It is counted for the whole isolate, as the platform counts it.
import { Problem } from "../http/problem.ts";
import { MIB, type ResolvedLimits } from "../options.ts";
import { pause } from "../rendering/shared-work.ts";

/** In the order in which a request takes them. A client decides how long `body` and `answer` are held. */
export type Use = "body" | "work" | "read" | "answer";

type Limits = Pick<ResolvedLimits, "inFlightBytes" | "inFlightWaitMs">;

/** A request that the platform ends gives nothing back, so a lease lapses unless it is renewed. */
const LEASE_MS = 60_000;
/** How long after a request last looked for room it is taken to be still waiting. */
const WAITING_MS = 500;

/** Large leases leave a little of the budget, so that they never keep a small upload out. */
const SMALL_LEASE = MIB;
const LARGE_SHARE = 15 / 16;

const leases = new Set<Lease>();
let lastShortage = -Infinity;

/** Whether a request is waiting for memory that clients are holding. */
export const isContended = (): boolean => Math.abs(Date.now() - lastShortage) < WAITING_MS;

const total = (some: Lease[]): number => some.reduce((sum, lease) => sum + lease.bytes, 0);

export class Lease {
  readonly use: Use;
  bytes = 0;
  #expires = 0;

  constructor(use: Use) {
    this.use = use;
  }

  /**
   * Waits for room for `bytes` more, and throws `busy` if none comes. There must be room for the `later` bytes too,
   * which are not reserved: so of several uploads one can always finish, and a declared length alone holds nothing.
   */
  async reserve(bytes: number, { inFlightBytes, inFlightWaitMs }: Limits, later: number = 0): Promise<void> {
    for (const deadline = Date.now() + inFlightWaitMs; !this.#fits(bytes + later, inFlightBytes); await pause()) {
      lastShortage = Date.now();
      if (Date.now() >= deadline) throw new Problem("busy", "The service has no memory to spare; try again shortly");
    }
    this.add(bytes);
  }

  /** Records bytes that are already allocated or, if negative, have been let go. */
  add(bytes: number): void {
    this.bytes = Math.max(0, this.bytes + bytes);
    this.renew();
  }

  renew(ms: number = LEASE_MS): void {
    this.#expires = Date.now() + ms;
    if (this.bytes) leases.add(this);
    else leases.delete(this);
  }

  release(): void {
    this.add(-this.bytes);
  }

  #fits(bytes: number, budget: number): boolean {
    const now = Date.now();
    for (const lease of leases) if (lease.#expires <= now) leases.delete(lease);
    const others = [...leases].filter((lease) => lease !== this),
      having = (use: Use) => others.filter((lease) => lease.use === use);
    const own = this.bytes + bytes, room = own > SMALL_LEASE ? budget * LARGE_SHARE : budget;
    if (total(others) + own <= room) return true;
    if (this.use === "body" || this.use === "answer") return !others.length;
    // One of each later step may go on, or requests that hold the earlier ones would wait on each other. Not so past
    // answers that are never read, which would pile up.
    return !having(this.use).length && (this.use === "read" || total(having("answer")) <= budget);
  }
}
