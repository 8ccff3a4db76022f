import { Cache, cacheKeys } from "../base/cache.ts";
import { fromBase64 } from "../base/bytes.ts";
import { lazy } from "../base/lazy.ts";

type Modules = Readonly<Record<string, () => Promise<{ default: string }>>>;

/** Parsed data serves every document, within the same byte budget as theirs. */
const shared = new Cache();

/** A getter for generated modules by name, which parses each on first use. `growth` is its size over the file's. */
export function bundled<T>(
  modules: Modules,
  growth: number,
  parse: (bytes: Uint8Array, name: string) => T,
): (name: string) => T {
  const loaders = new Map<string, () => { default: string }>(), keyOf = cacheKeys<object>();
  return (name) => {
    const key = keyOf(modules[name]);
    const known = shared.get<T>(key);
    if (known) return known;
    if (!loaders.has(name)) loaders.set(name, lazy(modules[name]));
    const bytes = fromBase64(loaders.get(name)!().default);
    return shared.set(key, parse(bytes, name), bytes.length * growth);
  };
}
