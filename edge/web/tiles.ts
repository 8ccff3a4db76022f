// The tiles of a document: those that are wanted are loaded a few at a time, and the latest are kept.
const AT_ONCE = 4;
/** A megabyte each. */
const MOST_KEPT = 160;

export type TileAddress = readonly [page: number, z: number, x: number, y: number];

export class Tiles {
  /** Null while loading, and after a failure. Least recently used first. */
  readonly #known = new Map<string, ImageBitmap | null>();
  readonly #load: (address: TileAddress) => Promise<ImageBitmap | null>;
  readonly #onLoad: () => void;
  #loading = 0;

  constructor(load: (address: TileAddress) => Promise<ImageBitmap | null>, onLoad: () => void) {
    this.#load = load;
    this.#onLoad = onLoad;
  }

  get isLoading(): boolean {
    return this.#loading > 0;
  }

  close(): void {
    for (const tile of this.#known.values()) tile?.close();
    this.#known.clear();
  }

  get(address: TileAddress): ImageBitmap | null | undefined {
    const key = address.join(), tile = this.#known.get(key);
    if (tile && this.#known.delete(key)) this.#known.set(key, tile);
    return tile;
  }

  /** Starts on the first that are missing. Nothing is queued, so a tile that has left the view is never loaded. */
  want(addresses: readonly TileAddress[]): void {
    for (const address of addresses) {
      const key = address.join();
      if (this.#loading === AT_ONCE) break;
      if (this.#known.has(key)) continue;
      this.#known.set(key, null);
      this.#loading++;
      this.#load(address).then((tile) => {
        this.#loading--;
        this.#known.set(key, tile);
        this.#onLoad();
      });
    }
    for (const [key, tile] of this.#known) {
      if (this.#known.size <= Math.max(MOST_KEPT, 2 * addresses.length)) break;
      tile?.close();
      this.#known.delete(key);
    }
  }
}
