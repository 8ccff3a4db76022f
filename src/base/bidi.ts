// The Unicode bidirectional algorithm (UAX #9), loaded when a text first needs it.
import type { Bidi } from "bidi-js";
import { lazy } from "./lazy.ts";

export async function loadBidi(): Promise<Bidi> {
  return instance ??= (await import("bidi-js")).default();
}

let instance: Bidi | undefined;

/** For synchronous code: throws `Pending` until the tables have loaded. */
export const bidi: () => Bidi = lazy(loadBidi);

/** For code that cannot wait, and has called `loadBidi` before. */
export const loadedBidi = (): Bidi => instance!;
