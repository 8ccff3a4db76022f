// The Unicode bidirectional algorithm (UAX #9), loaded when a text first needs it.
import type { Bidi } from "bidi-js";
import { lazy } from "./lazy.ts";

export async function loadBidi(): Promise<Bidi> {
  // The package is CommonJS with the types of an ES module, which Deno's checker takes to have a default of a default.
  const create = (await import("bidi-js")).default as unknown as () => Bidi;
  return instance ??= create();
}

let instance: Bidi | undefined;

/** For synchronous code: throws `Pending` until the tables have loaded. */
export const bidi: () => Bidi = lazy(loadBidi);

/** For code that cannot wait, and has called `loadBidi` before. */
export const loadedBidi = (): Bidi => instance!;
