/** Past this, what a step has not used is let go of: it has been parsed or decoded already. */
const MOST_IDLE_BYTES = 16 << 20;

/** The parts of a ranged file that one run has read. Were they only cached, eviction could restart it for ever. */
export class Held {
  bytes = 0;
  /** The chunks that the present step has asked for. */
  readonly wanted: Set<number> = new Set();
  readonly #parts = new Map<object, Uint8Array>();
  readonly #used = new Set<object>();

  get(key: object): Uint8Array | undefined {
    return this.#parts.get(key);
  }

  /** Holds a part that the present step uses. */
  use(key: object, part: Uint8Array): void {
    if (!this.#parts.has(key)) this.bytes += part.length;
    this.#parts.set(key, part);
    this.#used.add(key);
  }

  endStep(): void {
    for (const [key, part] of this.#parts) {
      if (this.bytes <= MOST_IDLE_BYTES) break;
      if (!this.#used.has(key) && this.#parts.delete(key)) this.bytes -= part.length;
    }
    this.#used.clear();
    this.wanted.clear();
  }

  clear(): void {
    if (!this.#parts.size && !this.wanted.size) return;
    this.#parts.clear();
    this.bytes = 0;
    this.endStep();
  }
}
