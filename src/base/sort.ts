// Layout sorts thousands of short, nearly sorted lists for a page. `Array.prototype.sort` copies each, and calls a
// comparison and boxes its result at every step; this asks for each key once.
import { once } from "./lazy.ts";

const INSERTED_UP_TO = 12;
/** The keys of a list, and after them room for those of its first half. */
const sharedKeys = once(() => new Float64Array(4096));

/** Sorts in place by rising key, and keeps the order of equal ones. `keyOf` must not sort. */
export function sortBy<T>(items: T[], keyOf: (item: T) => number): T[] {
  const { length } = items;
  if (length < 2) return items;
  const shared = sharedKeys(), keys = 2 * length <= shared.length ? shared : new Float64Array(2 * length);
  let sorted = true;
  for (let i = 0; i < length; i++) {
    keys[i] = keyOf(items[i]);
    if (i > 0 && keys[i] < keys[i - 1]) sorted = false;
  }
  if (!sorted) mergeSort(items, keys, 0, length);
  return items;
}

function mergeSort(items: unknown[], keys: Float64Array, start: number, end: number): void {
  if (end - start <= INSERTED_UP_TO) return insertionSort(items, keys, start, end);
  const middle = start + end >> 1;
  mergeSort(items, keys, start, middle);
  mergeSort(items, keys, middle, end);
  if (keys[middle - 1] <= keys[middle]) return;
  const first = items.slice(start, middle), spare = items.length;
  for (let i = 0; i < first.length; i++) keys[spare + i] = keys[start + i];
  for (let left = 0, right = middle, to = start; left < first.length; to++) {
    if (right < end && keys[right] < keys[spare + left]) {
      keys[to] = keys[right];
      items[to] = items[right++];
    } else {
      keys[to] = keys[spare + left];
      items[to] = first[left++];
    }
  }
}

function insertionSort(items: unknown[], keys: Float64Array, start: number, end: number): void {
  for (let i = start + 1; i < end; i++) {
    const item = items[i], key = keys[i];
    let to = i;
    for (; to > start && keys[to - 1] > key; to--) {
      keys[to] = keys[to - 1];
      items[to] = items[to - 1];
    }
    keys[to] = key;
    items[to] = item;
  }
}
