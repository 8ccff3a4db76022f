// The pairs of rows that a table may grow from.
import { sortBy } from "../../../base/sort.ts";
import type { Evidence } from "../region.ts";
import { areAligned } from "../side-by-side.ts";
import { areNear, hasCells, isBarrier, isProse, type Row } from "./rows.ts";

/** In ems: the most white space between rows that have three columns in common. */
export const LOOSEST_GAP = 5.5;
/** How many lines in a row may fit no columns: titles of sections, and wrapped cells. */
export const MOST_LONE_ROWS = 6;
/** Larger text is a heading. */
export const MOST_SCALE = 1.13;

/** Pairs of rows near one another whose cells are aligned, those with most such cells first. */
export function seedsOf(rows: readonly Row[], evidence: Evidence): [number, number][] {
  const withCells = [...rows.keys()].filter((at) => hasCells(rows[at]) && !isBarrier(rows[at], evidence));
  const seeds = withCells.map((at, i) => {
    const next = withCells.at(i + 1), score = next === undefined ? 0 : agreementOf(rows, at, next, evidence);
    return { pair: [at, score ? next : at], score };
  });
  // Of equal pairs, one among many is surer than one of a few.
  const support = (i: number) =>
    seeds.slice(Math.max(0, i - 4), i + 5).filter(({ score }) => score === seeds[i].score).length;
  const supported = seeds.map(({ pair, score }, i) => ({ pair, score: score && score + support(i) / 20 }));
  return sortBy(supported, ({ score }) => -score).map(({ pair }) => pair as [number, number]);
}

/** How surely two rows are of one table: about the number of their cells that are aligned, or 0. */
function agreementOf(rows: readonly Row[], at: number, next: number, evidence: Evidence): number {
  const row = rows[at];
  if (next - at > MOST_LONE_ROWS) return 0;
  let isLoose = false;
  for (let k = at + 1; k <= next; k++) {
    const each = rows[k];
    isLoose ||= !areNear(rows[k - 1], each, evidence);
    if (isLoose && !areNear(rows[k - 1], each, evidence, LOOSEST_GAP)) return 0;
    if (isBarrier(each, evidence) || each[0].size > MOST_SCALE * row[0].size || k < next && isProse(each, row)) {
      return 0;
    }
  }
  evidence.budget.spend(row.length * rows[next].length);
  const agreeing = row.filter((chunk) => rows[next].some((other) => areAligned(chunk, other))).length;
  // Rows that are far apart, or have lines between them, may belong to two tables.
  if (isLoose) return agreeing >= 3 ? 1 : 0;
  return agreeing >= 2 ? agreeing - (next - at > 1 ? 0.5 : 0) : 0;
}
