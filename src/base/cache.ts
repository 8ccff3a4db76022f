// One byte budget serves every open document, because an isolate's memory is shared by all its requests.

interface Entry {
  readonly owner: Cache;
  readonly key: unknown;
  readonly value: unknown;
  bytes: number;
  older: Entry | undefined;
  newer: Entry | undefined;
}

export const CACHE_BYTES = 24 * 1024 * 1024;
const ENTRY_OVERHEAD = 128;

/** The ends of a list of every entry of every cache, by their latest use. */
let oldest: Entry | undefined, newest: Entry | undefined;
let totalBytes = 0;
let budgetBytes = CACHE_BYTES;

function unlink({ older, newer }: Entry): void {
  if (older) older.newer = newer;
  else oldest = newer;
  if (newer) newer.older = older;
  else newest = older;
}

function append(entry: Entry): void {
  entry.older = newest;
  entry.newer = undefined;
  if (newest) newest.newer = entry;
  else oldest = entry;
  newest = entry;
}

/** One document's share of the byte-weighted LRU cache. Keys compare by identity; a key always holds one type. */
export class Cache {
  readonly #entries = new Map<unknown, Entry>();
  #closed = false;

  get<T>(key: unknown): T | undefined {
    const entry = this.#entries.get(key);
    if (!entry) return undefined;
    if (entry !== newest) {
      unlink(entry);
      append(entry);
    }
    return entry.value as T;
  }

  /** Keeps `value`, unless it alone is over the budget, and returns it. */
  set<T>(key: unknown, value: T, bytes: number): T {
    this.delete(key);
    if (this.#closed || bytes > CACHE_BYTES) return value;
    const entry = { owner: this, key, value, bytes: bytes + ENTRY_OVERHEAD, older: undefined, newer: undefined };
    this.reserve(entry.bytes);
    this.#entries.set(key, entry);
    append(entry);
    totalBytes += entry.bytes;
    return value;
  }

  /** Records that the value under `key` has grown. */
  grow(key: unknown, bytes: number): void {
    const entry = this.#entries.get(key);
    if (!entry) return;
    entry.bytes += bytes;
    totalBytes += bytes;
    this.reserve(0);
  }

  /** Makes room before a large allocation, so that the old and the new are not alive together. */
  reserve(bytes: number): void {
    while (oldest && totalBytes + bytes > budgetBytes) oldest.owner.delete(oldest.key);
  }

  /** Holds all caches to what the running call leaves `free`, until the next call says otherwise. */
  fitInto(free: number): void {
    budgetBytes = Math.min(CACHE_BYTES, free);
    this.reserve(0);
  }

  delete(key: unknown): void {
    const entry = this.#entries.get(key);
    if (!entry) return;
    this.#entries.delete(key);
    unlink(entry);
    totalBytes -= entry.bytes;
  }

  clear(): void {
    for (const key of this.#entries.keys()) this.delete(key);
  }

  close(): void {
    this.#closed = true;
    this.clear();
  }
}

/** Makes a private family of keys, so that one object can have several kinds of value cached for it. */
export function cacheKeys<T extends object>(): (object: T) => object {
  const keys = new WeakMap<T, object>();
  return (object) => {
    let key = keys.get(object);
    if (!key) keys.set(object, key = {});
    return key;
  };
}
