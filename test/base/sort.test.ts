import fc from "fast-check";
import { expect, test } from "vitest";
import { countUpTo, flatten } from "../../src/base/lists.ts";
import { sortBy } from "../../src/base/sort.ts";

const key = fc.oneof(fc.integer({ min: -5, max: 5 }), fc.double({ noNaN: true }));

test("sortBy orders as the platform's stable sort does", () => {
  const agrees = (keys) => {
    const items = keys.map((key, at) => ({ key, at }));
    const expected = items.toSorted((a, b) => a.key < b.key ? -1 : a.key > b.key ? 1 : 0);
    expect(sortBy(items, ({ key }) => key)).toEqual(expected);
  };
  fc.assert(fc.property(fc.array(key, { maxLength: 100, size: "max" }), agrees), { seed: 1 });
  agrees(Array.from({ length: 5000 }, (_, i) => i * 7919 % 101));
});

test("countUpTo counts the numbers that are at most the limit", () => {
  expect([0, 1, 2, 3, 5, 9].map((limit) => countUpTo([1, 3, 3, 5], limit))).toEqual([0, 1, 1, 3, 4, 4]);
});

test("flatten joins one level", () => {
  expect(flatten([[1, [2]], [], [3]])).toEqual([1, [2], 3]);
});
