import type { ByteSource } from "../../mod.ts";
import { MIB, type ResolvedLimits } from "../options.ts";
import { Lease } from "./memory-leases.ts";

/** Smaller reads are covered by what every job reserves. */
const LARGE_READ = MIB;

/** The same source, whose large reads wait for memory. */
export function withRoom(source: ByteSource, limits: ResolvedLimits): ByteSource {
  return {
    size: source.size,
    async read(offset, length) {
      const lease = new Lease("read");
      try {
        if (length > LARGE_READ) await lease.reserve(length, limits);
        return await source.read(offset, length);
      } finally {
        lease.release();
      }
    },
  };
}
