// Where the columns of a table part.
import type { Budget } from "../../../base/limits.ts";
import { countUpTo, flatten } from "../../../base/lists.ts";
import type { Span } from "../../lines/spans.ts";
import { hiddenSeparators } from "./hidden-separators.ts";

export const MOST_COLUMNS = 100;

interface Gap {
  readonly from: number;
  readonly to: number;
}

const ANYWHERE: Gap = { from: -Infinity, to: Infinity };

/**
 * The fewest places that part the neighbours in `rows`: again and again, the one that lies in most gaps not yet parted
 * and under fewest chunks. `ruled` places are given. `needs` says how many rows must agree on a place.
 */
export function separatorsOf(
  rows: readonly Span[][],
  ruled: readonly number[],
  needs: (x: number) => number,
  budget: Budget,
): number[] {
  const separators = [...ruled, ...unruledSeparators(rows, ruled, needs, budget)].sort((a, b) => a - b);
  return [...separators, ...hiddenSeparators(rows, separators, ruled.length > 0)].sort((a, b) => a - b);
}

function unruledSeparators(
  rows: readonly Span[][],
  ruled: readonly number[],
  needs: (x: number) => number,
  budget: Budget,
): number[] {
  let gaps = unruledGaps(rows, ruled);
  if (!gaps.length) return [];
  const chunks = flatten(rows), xs = edgesOf(chunks), found: number[] = [];
  const opened = new Int32Array(xs.length), covered = new Int32Array(xs.length);
  function count(changes: Int32Array, from: number, to: number, step: number): void {
    changes[countUpTo(xs, from) - 1] += step;
    changes[countUpTo(xs, to) - 1] -= step;
  }
  for (const { u0, u1 } of chunks) count(covered, u0, u1, 1);
  for (const { from, to } of gaps) count(opened, from, to, 1);

  const known = ruled.length ? [] : gapsOfFullRows(rows);
  while (gaps.length && ruled.length + found.length < MOST_COLUMNS) {
    budget.spend(20 * chunks.length);
    const within = known.pop(), x = bestPlace(xs, opened, covered, needs, within ?? ANYWHERE);
    if (x === undefined && within) continue;
    if (x === undefined) break;
    found.push(x);
    for (const { from, to } of gaps) if (x >= from && x <= to) count(opened, from, to, -1);
    gaps = gaps.filter(({ from, to }) => x < from || x > to);
  }
  return found;
}

/** Rows with a chunk in every column show which gaps are the same, although a head be flush left and its figures right. */
function gapsOfFullRows(rows: readonly Span[][]): Gap[] {
  const most = rows.reduce((most, { length }) => Math.max(most, length), 0);
  const full = rows.filter(({ length }) => length === most);
  if (full.length < 2) return [];
  const gaps = full[0].slice(1).map((_, i) => ({
    from: full.reduce((from, row) => Math.max(from, row[i].u1), -Infinity),
    to: full.reduce((to, row) => Math.min(to, row[i + 1].u0), Infinity),
  }));
  return gaps.every(({ from, to }) => to > from) ? gaps : [];
}

/** The gaps between neighbours that no rule parts. */
function unruledGaps(rows: readonly Span[][], ruled: readonly number[]): Gap[] {
  const gaps: Gap[] = [];
  for (const row of rows) {
    for (let i = 1; i < row.length; i++) {
      const from = row[i - 1].u1, to = row[i].u0, before = countUpTo(ruled, to + 1);
      if (to > from && !(before > 0 && ruled[before - 1] >= from - 1)) gaps.push({ from, to });
    }
  }
  return gaps;
}

/** Every start and end, once each and in order. Between two of them nothing changes. */
function edgesOf(chunks: readonly Span[]): number[] {
  const all = new Float64Array(2 * chunks.length), edges: number[] = [];
  chunks.forEach(({ u0, u1 }, i) => {
    all[2 * i] = u0;
    all[2 * i + 1] = u1;
  });
  all.sort();
  for (let i = 0; i < all.length; i++) if (!i || all[i] !== all[i - 1]) edges.push(all[i]);
  return edges;
}

/** `opened` and `covered` say how the numbers of gaps and of chunks change at each of `xs`. */
function bestPlace(
  xs: readonly number[],
  opened: Int32Array,
  covered: Int32Array,
  needs: (x: number) => number,
  { from, to }: Gap,
): number | undefined {
  let gaps = 0, chunks = 0, best: number | undefined, highest = 0;
  for (let i = 0; i + 1 < xs.length; i++) {
    gaps += opened[i];
    chunks += covered[i];
    const width = xs[i + 1] - xs[i], x = xs[i] + width / 2;
    if (x < from || x > to) continue;
    // The width only settles ties.
    const score = gaps - chunks + width / (width + 100);
    if (width < 0.5 || score <= highest || gaps < chunks || gaps < (chunks ? 2 : 1) || gaps < needs(x)) continue;
    best = x;
    highest = score;
  }
  return best;
}
