// A request that the platform ends runs no `finally`. What it held must come free by itself.
import { afterEach, expect, test, vi } from "vitest";
import { Flights } from "../../edge/rendering/shared-work.ts";
import { Lease } from "../../edge/admission/memory-leases.ts";

afterEach(() => vi.useRealTimers());

test("work that never ends is taken over, once", async () => {
  const flights = new Flights(), work = vi.fn(() => new Promise((resolve) => setTimeout(resolve, 50, "done")));
  flights.share("tile", () => new Promise(() => {}));
  const waiting = Promise.all([flights.share("tile", work), flights.share("tile", work)]);
  expect(work).not.toHaveBeenCalled();
  vi.setSystemTime(Date.now() + 30_000);
  expect(await waiting).toEqual(["done", "done"]);
  expect(work).toHaveBeenCalledOnce();
});

test("memory that is never given back lapses", async () => {
  const limits = { inFlightBytes: 10, inFlightWaitMs: 0 }, next = new Lease("body");
  await new Lease("body").reserve(8, limits);
  await expect(next.reserve(8, limits)).rejects.toMatchObject({ code: "busy" });
  vi.setSystemTime(Date.now() + 60_000);
  await next.reserve(8, limits);
  expect(next.bytes).toBe(8);
  next.release();
});
