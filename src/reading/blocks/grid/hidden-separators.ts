// Columns that are never both filled, such as debit and credit, have no gap between them in any row of data. They show
// as a channel within a column that nothing crosses, with a head on each side or with figures on each.
import { countUpTo, flatten, groupsOf } from "../../../base/lists.ts";
import { sortBy } from "../../../base/sort.ts";
import type { Span } from "../../lines/spans.ts";
import { isAmount, isFigure, textOf } from "./chunks.ts";

/** In ems. */
const LEAST_CHANNEL = 0.34;
const HEAD_LINES = 3;
const LEAST_STACK = 3;
const MOST_HEADS = 100;

/** Chunks that stand over one another, each with its row. */
type Stack = { readonly chunk: Span; readonly row: number }[];

/** The places at which the columns between `separators` part again. `ruled` says that some of those are rules. */
export function hiddenSeparators(rows: readonly Span[][], separators: readonly number[], ruled: boolean): number[] {
  return columnsOf(rows, separators, ruled).flatMap((column) => {
    const stacks = stacksOf(column);
    return stacks.slice(1).flatMap((right, i) => {
      if (!areColumns(stacks[i], right, ruled, separators.length > 0)) return [];
      // Lines that have their row to themselves are in no stack, and may reach farther than those that are.
      const start = right[0].chunk.u0;
      return (flatten(rows).reduce((most, { u1 }) => u1 < start ? Math.max(most, u1) : most, -Infinity) + start) / 2;
    });
  });
}

/** The chunks of each column, without those that may rightly cross a channel. */
function columnsOf(rows: readonly Span[][], separators: readonly number[], ruled: boolean): Stack[] {
  const columns = [...separators, Infinity].map((): Stack => []);
  rows.forEach((chunks, row) => {
    // One head may stand over labels and their texts, which no rule parts.
    const headsStub = ruled && (row === 0 || row === 1 && !chunks.some(isFigure));
    const lower = row + 1 < HEAD_LINES ? rows.slice(row + 1, HEAD_LINES) : undefined;
    for (const chunk of chunks) {
      const column = countUpTo(separators, chunk.u0), isAlone = chunks.length === 1 && !ruled;
      if (column === 0 && (isAlone || headsStub) || lower?.some((heads) => spansTwo(chunk, heads))) continue;
      if (column === separators.length || chunk.u1 <= separators[column]) columns[column].push({ chunk, row });
    }
  });
  return columns;
}

const spansTwo = ({ u0, u1 }: Span, heads: readonly Span[]): boolean =>
  heads.length <= MOST_HEADS && heads.filter((head) => head.u0 < u1 && head.u1 > u0 && !isAmount(head)).length > 1;

function stacksOf(column: Stack): Stack[] {
  let reach = -Infinity;
  return groupsOf(sortBy(column, ({ chunk }) => chunk.u0), ({ chunk }, stack) => {
    reach = Math.max(reach, stack[stack.length - 1].chunk.u1);
    return chunk.u0 - reach < LEAST_CHANNEL * chunk.size;
  });
}

const countIn = (stack: Stack, test: (chunk: Span) => boolean): number =>
  stack.filter(({ chunk }) => test(chunk)).length;
const isNumber = (chunk: Span): boolean => isFigure(chunk) && /\d/.test(textOf(chunk));
const isText = (chunk: Span): boolean => chunk.length > 3 && !isFigure(chunk);
const headsIn = (stack: Stack): Stack => stack.filter(({ row, chunk }) => row < HEAD_LINES && !isFigure(chunk));

function areColumns(left: Stack, right: Stack, ruled: boolean, hasOthers: boolean): boolean {
  const headed = shareRow(headsIn(left), headsIn(right)) && (Math.max(left.length, right.length) > 1 || !hasOthers);
  const numbers = Math.min(countIn(left, isNumber), countIn(right, isNumber));
  if (!ruled) return headed || numbers > 1 || countIn(left, isAmount) * countIn(right, isAmount) > 1;
  // Where only one column is shaded, the others lie between the same two rules.
  return headed && numbers > 0 ||
    countIn(left, isText) >= LEAST_STACK && Math.max(countIn(right, isText), countIn(right, isNumber)) >= LEAST_STACK &&
      shareRow(left, right);
}

function shareRow(left: Stack, right: Stack): boolean {
  const rows = new Set(left.map(({ row }) => row));
  return right.some(({ row }) => rows.has(row));
}
