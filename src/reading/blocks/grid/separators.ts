// Where the columns of a table part.
import type { Budget } from "../../../base/limits.ts";
import { firstWhere, groupsOf } from "../../../base/lists.ts";
import type { Span } from "../../lines/spans.ts";
import { isFigure, textOf } from "./chunks.ts";

const MOST_COLUMNS = 100;
/** In ems. */
const LEAST_CHANNEL = 0.5;
const HEAD_LINES = 3;
const LEAST_STACK = 3;

interface Gap {
  readonly from: number;
  readonly to: number;
}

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
  const separators = [...ruled];
  const gaps = rows.flatMap((row) => row.slice(1).map((chunk, i): Gap => ({ from: row[i].u1, to: chunk.u0 })))
    .filter(({ from, to }) => to > from && !ruled.some((x) => x >= from - 1 && x <= to + 1));
  // Every start and end, once each and in order. Between two of them nothing changes.
  const chunks = rows.flat(), xs = [...new Set(chunks.flatMap(({ u0, u1 }) => [u0, u1]))].sort((a, b) => a - b);
  const indexOf = new Map(xs.map((x, i) => [x, i]));
  const opened = new Int32Array(xs.length), covered = new Int32Array(xs.length);
  function count(changes: Int32Array, from: number, to: number, step: number): void {
    changes[indexOf.get(from)!] += step;
    changes[indexOf.get(to)!] -= step;
  }
  for (const { u0, u1 } of chunks) count(covered, u0, u1, 1);
  for (const { from, to } of gaps) count(opened, from, to, 1);

  const left = new Set(gaps);
  while (left.size && separators.length < MOST_COLUMNS) {
    budget.spend(20 * chunks.length);
    const x = bestPlace(xs, opened, covered, needs);
    if (x === undefined) break;
    separators.push(x);
    for (const gap of left) if (x >= gap.from && x <= gap.to && left.delete(gap)) count(opened, gap.from, gap.to, -1);
  }
  separators.sort((a, b) => a - b);
  return [...separators, ...hiddenSeparators(rows, separators, ruled.length > 0)].sort((a, b) => a - b);
}

/**
 * Columns that are never both filled, such as debit and credit, have no gap between them in any row of data. They show
 * as a channel within a column that nothing crosses, with a head on each side or with figures on each.
 */
function hiddenSeparators(rows: readonly Span[][], separators: readonly number[], ruled: boolean): number[] {
  const columns = Array.from({ length: separators.length + 1 }, (): { chunk: Span; row: number }[] => []);
  rows.forEach((chunks, row) => {
    for (const chunk of chunks) {
      const column = firstWhere(separators, (x) => x > chunk.u0),
        isAlone = chunks.length === 1 && column === 0 && !ruled;
      if (!isAlone && !(ruled && row === 0 && !column) && chunk.u1 <= (separators[column] ?? Infinity)) {
        columns[column].push({ chunk, row });
      }
    }
  });
  return columns.flatMap((column) => {
    let reach = -Infinity;
    const stacks = groupsOf(column.sort((a, b) => a.chunk.u0 - b.chunk.u0), ({ chunk }, stack) => {
      reach = Math.max(reach, stack[stack.length - 1].chunk.u1);
      return chunk.u0 - reach < LEAST_CHANNEL * chunk.size;
    });
    const figuresIn = (stack: typeof column) =>
      stack.filter(({ chunk }) => isFigure(chunk) && /\d/.test(textOf(chunk))).length;
    return stacks.slice(1).flatMap((right, i) => {
      const left = stacks[i],
        headsIn = (stack: typeof column) => stack.filter(({ row, chunk }) => row < HEAD_LINES && !isFigure(chunk));
      const headed = shareRow(headsIn(left), headsIn(right)) &&
        (Math.max(left.length, right.length) > 1 || !separators.length);
      const isHidden = headed && (!ruled || figuresIn(left) > 0 && figuresIn(right) > 0) ||
        !ruled && figuresIn(left) > 1 && figuresIn(right) > 1;
      const areTexts = ruled && [left, right].every((stack) =>
        stack.filter(({ chunk }) =>
          chunk.length > 3 && !isFigure(chunk)
        ).length >= LEAST_STACK
      ) &&
        shareRow(left, right);
      if (!isHidden && !areTexts) return [];
      // Lines that have their row to themselves are in no stack, and may reach farther than those that are.
      const start = right[0].chunk.u0;
      return (rows.flat().reduce((most, { u1 }) => u1 < start ? Math.max(most, u1) : most, -Infinity) + start) / 2;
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
): number | undefined {
  let gaps = 0, chunks = 0, best: number | undefined, highest = 0;
  for (let i = 0; i + 1 < xs.length; i++) {
    gaps += opened[i];
    chunks += covered[i];
    const width = xs[i + 1] - xs[i], x = xs[i] + width / 2;
    // The width only settles ties.
    const score = gaps - chunks + width / (width + 100);
    if (width < 0.5 || score <= highest || gaps < chunks || gaps < (chunks ? 2 : 1) || gaps < needs(x)) continue;
    best = x;
    highest = score;
  }
  return best;
}
