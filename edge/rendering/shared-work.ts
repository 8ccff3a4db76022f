// Work that concurrent requests share. On Workers a promise belongs to the request that made it: it never settles if
// that request is ended, and another that only waits on it is taken for hung. So requests share plain records, and each
// watches them on a timer of its own.

const POLL_MS = 5;
/** After this long the first request is taken to have been ended, and another does the work. */
const PATIENCE_MS = 30_000;

export const pause = (): Promise<void> => new Promise((resolve) => setTimeout(resolve, POLL_MS));

interface Flight<T> {
  readonly deadline: number;
  outcome?: { value: T } | { error: unknown };
}

export class Flights<T> {
  readonly #flights = new Map<string, Flight<T>>();

  /**
   * The outcome of `work`, or of the same work that another request has under way. `linger` may give a promise, until
   * whose end latecomers get the value too.
   */
  async share(key: string, work: () => Promise<T>, linger?: (value: T) => Promise<unknown> | undefined): Promise<T> {
    for (let other; (other = this.#flights.get(key)) && Date.now() < other.deadline;) {
      while (!other.outcome && Date.now() < other.deadline) await pause();
      if (other.outcome && "value" in other.outcome) return other.outcome.value;
      if (other.outcome) throw other.outcome.error;
    }
    const now = Date.now(), flight: Flight<T> = { deadline: now + PATIENCE_MS };
    for (const [old, { deadline }] of this.#flights) if (deadline <= now) this.#flights.delete(old);
    this.#flights.set(key, flight);
    const end = () => void (this.#flights.get(key) === flight && this.#flights.delete(key));
    try {
      const value = await work();
      flight.outcome = { value };
      const later = linger?.(value);
      if (later) later.then(end, end);
      else end();
      return value;
    } catch (error) {
      flight.outcome = { error };
      end();
      throw error;
    }
  }
}
