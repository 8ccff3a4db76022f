// The memory that requests under way have reserved. It is counted for the whole isolate, as the platform counts it.
import { Problem } from "../http/problem.ts";
import type { ResolvedLimits } from "../options.ts";
import { pause } from "../rendering/shared-work.ts";

/** In the order in which a request takes them. */
export type Use = "body" | "work" | "read";

/** A request that the platform ends gives nothing back, so a lease lapses unless it is used. */
const LEASE_MS = 60_000;

const leases = new Set<Lease>();

export class Lease {
  readonly use: Use;
  bytes = 0;
  expires = 0;

  constructor(use: Use) {
    this.use = use;
  }

  /** Waits for room for `bytes` more. Throws `busy` if none comes. */
  async reserve(bytes: number, { inFlightBytes, inFlightWaitMs }: ResolvedLimits): Promise<void> {
    for (const deadline = Date.now() + inFlightWaitMs; !this.#fits(bytes, inFlightBytes); await pause()) {
      if (Date.now() >= deadline) throw new Problem("busy", "The service has no memory to spare; try again shortly");
    }
    this.renew(bytes);
  }

  /** Keeps the lease alive, and records `bytes` that are already allocated. */
  renew(bytes: number = 0): void {
    this.bytes += bytes;
    this.expires = Date.now() + LEASE_MS;
    leases.add(this);
  }

  release(): void {
    this.bytes = 0;
    leases.delete(this);
  }

  #fits(bytes: number, budget: number): boolean {
    const now = Date.now();
    for (const lease of leases) if (lease.expires <= now) leases.delete(lease);
    const others = [...leases].filter((lease) => lease !== this);
    if (others.reduce((sum, lease) => sum + lease.bytes, this.bytes + bytes) <= budget) return true;
    // One of each later step may always go on, or requests that hold the earlier ones would wait on each other.
    return !others.some((lease) => this.use === "body" || lease.use === this.use);
  }
}
