// Small algorithms on lists.

/** Parts a list wherever an item does not belong with the group before it. */
export function groupsOf<T>(items: readonly T[], belongs: (item: T, group: readonly T[]) => boolean): T[][] {
  const groups: T[][] = [];
  for (const item of items) {
    const group = groups.at(-1);
    if (group && belongs(item, group)) group.push(item);
    else groups.push([item]);
  }
  return groups;
}

/** The index of the first item for which `isPast` holds, in a list that has those last. */
export function firstWhere<T>(items: readonly T[], isPast: (item: T) => boolean): number {
  let low = 0;
  for (let high = items.length; low < high;) {
    const middle = low + high >> 1;
    if (isPast(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Finds the value with the greatest weight. */
export class Tally<T> {
  readonly #weights = new Map<T, number>();

  add(value: T, weight: number): void {
    this.#weights.set(value, (this.#weights.get(value) ?? 0) + weight);
  }

  most(): T {
    let most: T | undefined, greatest = -1;
    for (const [value, weight] of this.#weights) if (weight > greatest) [most, greatest] = [value, weight];
    return most!;
  }
}
