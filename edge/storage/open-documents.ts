// Stored documents that stay open, so that neighbouring tiles share one parse and one scene.
import type { PdfDocument } from "../../mod.ts";
import { MIB } from "../options.ts";
import { Flights } from "../rendering/shared-work.ts";

// A document's scenes, fonts and bytes are in the library's cache. What it holds besides grows with its objects.
const POOL_BYTES = 4 * MIB;
const DOCUMENT_BYTES = 256 * 1024;
const OBJECT_BYTES = 16;

/** One that leaves the pool is not closed, since a request may still use it; the cache evicts what it had. */
export class DocumentPool {
  /** Least recently used first. */
  readonly #open = new Map<string, { doc: PdfDocument; bytes: number }>();
  readonly #opening = new Flights<PdfDocument>();

  /** `heldBytes` is the size of a file that is opened from memory. */
  async get(key: string, heldBytes: number, open: () => Promise<PdfDocument>): Promise<PdfDocument> {
    const known = this.#open.get(key);
    if (known) {
      this.#open.delete(key);
      this.#open.set(key, known);
      return known.doc;
    }
    return await this.#opening.share(key, async () => {
      const doc = await open(), { Size } = (await doc.trailer()).entries;
      this.#add(
        key,
        doc,
        heldBytes + DOCUMENT_BYTES + OBJECT_BYTES * (typeof Size === "number" ? Math.max(0, Size) : 0),
      );
      return doc;
    });
  }

  #add(key: string, doc: PdfDocument, bytes: number): void {
    let total = [...this.#open.values()].reduce((sum, entry) => sum + entry.bytes, bytes);
    for (const [old, entry] of this.#open) {
      if (total <= POOL_BYTES) break;
      this.#open.delete(old);
      total -= entry.bytes;
    }
    this.#open.set(key, { doc, bytes });
  }
}
