// Small algorithms on lists.

/** Parts a list wherever an item does not belong with the group before it. */
export function groupsOf<T>(items: readonly T[], belongs: (item: T, group: readonly T[]) => boolean): T[][] {
  const groups: T[][] = [];
  let group: T[] | undefined;
  for (let i = 0; i < items.length; i++) {
    if (group && belongs(items[i], group)) group.push(items[i]);
    else groups.push(group = [items[i]]);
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

/** How many of some rising numbers are at most `limit`. */
export function countUpTo(numbers: readonly number[], limit: number): number {
  let low = 0;
  for (let high = numbers.length; low < high;) {
    const middle = low + high >> 1;
    if (numbers[middle] > limit) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** As `lists.flat()`, which in V8 leaves compiled code for every item, and takes ten times as long. */
export function flatten<T>(lists: readonly (readonly T[])[]): T[] {
  const all: T[] = [];
  for (let i = 0; i < lists.length; i++) for (let k = 0; k < lists[i].length; k++) all.push(lists[i][k]);
  return all;
}

/** Finds the value with the greatest weight. */
export class Tally<T> {
  readonly #weights = new Map<T, number>();

  add(value: T, weight: number): void {
    this.#weights.set(value, (this.#weights.get(value) ?? 0) + weight);
  }

  most(): T {
    let most: T | undefined, greatest = -1;
    this.#weights.forEach((weight, value) => {
      if (weight <= greatest) return;
      most = value;
      greatest = weight;
    });
    return most!;
  }
}
