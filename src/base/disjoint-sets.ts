/** Items that are joined into sets, pair by pair. Each starts in a set of its own. */
export class DisjointSets<T extends object> {
  readonly #parents = new Map<T, T>();

  get hasJoins(): boolean {
    return this.#parents.size > 0;
  }

  /** The item that stands for the whole set of `item`. */
  rootOf(item: T): T {
    let root = item;
    for (let parent; (parent = this.#parents.get(root));) root = parent;
    if (root !== item) this.#parents.set(item, root);
    return root;
  }

  join(item: T, other: T): void {
    const own = this.rootOf(item), root = this.rootOf(other);
    if (own !== root) this.#parents.set(own, root);
  }
}
