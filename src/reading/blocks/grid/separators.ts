// Where the columns of a table part.
import type { Budget } from "../../../base/limits.ts";
import { countUpTo, flatten, groupsOf } from "../../../base/lists.ts";
import { sortBy } from "../../../base/sort.ts";
import type { Span } from "../../lines/spans.ts";
import { isAmount, isFigure, textOf } from "./chunks.ts";

export const MOST_COLUMNS = 100;
/** In ems. */
const LEAST_CHANNEL = 0.34;
const HEAD_LINES = 3;
const LEAST_STACK = 3;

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

/**
 * Columns that are never both filled, such as debit and credit, have no gap between them in any row of data. They show
 * as a channel within a column that nothing crosses, with a head on each side or with figures on each.
 */
function hiddenSeparators(rows: readonly Span[][], separators: readonly number[], ruled: boolean): number[] {
  const columns = [...separators, Infinity].map((): { chunk: Span; row: number }[] => []);
  rows.forEach((chunks, row) => {
    // One head may stand over labels and their texts, which no rule parts.
    const isHead = ruled && (row === 0 || row === 1 && !chunks.some(isFigure));
    for (const chunk of chunks) {
      const column = countUpTo(separators, chunk.u0),
        isAlone = chunks.length === 1 && column === 0 && !ruled;
      if (
        !isAlone && !(isHead && !column) &&
        (column === separators.length || chunk.u1 <= separators[column])
      ) {
        columns[column].push({ chunk, row });
      }
    }
  });
  return columns.flatMap((column) => {
    let reach = -Infinity;
    const stacks = groupsOf(sortBy(column, ({ chunk }) => chunk.u0), ({ chunk }, stack) => {
      reach = Math.max(reach, stack[stack.length - 1].chunk.u1);
      return chunk.u0 - reach < LEAST_CHANNEL * chunk.size;
    });
    const figuresIn = (stack: typeof column) =>
      stack.filter(({ chunk }) => isFigure(chunk) && /\d/.test(textOf(chunk))).length;
    const amountsIn = (stack: typeof column) => stack.filter(({ chunk }) => isAmount(chunk)).length;
    const textsIn = (stack: typeof column) => stack.filter(({ chunk }) => chunk.length > 3 && !isFigure(chunk)).length;
    return stacks.slice(1).flatMap((right, i) => {
      const left = stacks[i],
        headsIn = (stack: typeof column) => stack.filter(({ row, chunk }) => row < HEAD_LINES && !isFigure(chunk));
      const headed = shareRow(headsIn(left), headsIn(right)) &&
        (Math.max(left.length, right.length) > 1 || !separators.length);
      const isHidden = headed && (!ruled || figuresIn(left) > 0 && figuresIn(right) > 0) ||
        !ruled && (figuresIn(left) > 1 && figuresIn(right) > 1 || amountsIn(left) * amountsIn(right) > 1);
      // Where only one column is shaded, the others lie between the same two rules.
      const areFilled = ruled && textsIn(left) >= LEAST_STACK &&
        Math.max(textsIn(right), figuresIn(right)) >= LEAST_STACK && shareRow(left, right);
      if (!isHidden && !areFilled) return [];
      // Lines that have their row to themselves are in no stack, and may reach farther than those that are.
      const start = right[0].chunk.u0;
      return (flatten(rows).reduce((most, { u1 }) => u1 < start ? Math.max(most, u1) : most, -Infinity) + start) / 2;
    });
  });
}

function shareRow(left: readonly { row: number }[], right: readonly { row: number }[]): boolean {
  const rows = new Set(left.map(({ row }) => row));
  return right.some(({ row }) => rows.has(row));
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
