// Where the columns of a table part.
import type { Budget } from "../../../base/limits.ts";
import type { Span } from "../../lines/spans.ts";

const MOST_COLUMNS = 100;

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
  return separators.sort((a, b) => a - b);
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
