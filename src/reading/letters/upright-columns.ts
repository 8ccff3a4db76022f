// Vertical writing that is set glyph by glyph in a horizontal font. Such glyphs are moved to the frame that runs down.
import { isUnspaced } from "./characters.ts";
import type { Run } from "./glyph-run.ts";

/** In ems: the step from one glyph down to the next, and how far a full stop or a small kana may stand aside. */
const LEAST_STEP = 0.4;
const MOST_STEP = 1.7;
const MOST_USUAL_STEP = 1.25;
const MOST_SIDESTEP = 0.7;
const MOST_COLUMN_PITCH = 3;
const LEAST_GLYPHS = 3;
/** The top of an ideograph's square above its baseline. */
const EM_TOP = 0.88;
const DOWN = 90;

export function findUprightColumns(runs: readonly Run[]): void {
  let last: Run | undefined;
  for (let first = 0, end = 1; first < runs.length; first = end++) {
    if (!isSquare(runs[first]) || !isIdeograph(runs[first])) continue;
    while (end < runs.length && isUnder(runs[end], runs[end - 1], runs[first])) end++;
    const head = runs[first], next = runs[end] as Run | undefined;
    // A column may be short if it comes after another, or after the turned Latin words of its own.
    const follows = last && middleOf(last) - middleOf(head) > -MOST_SIDESTEP * head.size &&
      middleOf(last) - middleOf(head) < MOST_COLUMN_PITCH * last.size && !(next && isBeside(next, runs[end - 1]));
    if (!follows && end - first < LEAST_GLYPHS) continue;
    const column = runs.slice(first, end);
    if (!follows && !isColumn(column)) continue;
    const middle = middleOf(last = head);
    column.forEach((run, i) =>
      run.standUpright(DOWN, run.y - EM_TOP * run.size, -middle, i ? column[i - 1] : undefined)
    );
  }
}

/** One glyph, or the two or three figures that share a square. */
const isSquare = (run: Run): boolean =>
  run.frame === 0 && run.to - run.from <= 3 && widthOf(run) > 0 && widthOf(run) < 1.3 * run.size;
const isIdeograph = (run: Run): boolean => isUnspaced(run.textOf(run.from).charCodeAt(0));
const widthOf = (run: Run): number => (run.endOf(run.to - 1) - run.item.offsets[run.from]) * run.dx;
const middleOf = (run: Run): number => run.x + run.item.offsets[run.from] * run.dx + widthOf(run) / 2;

function isUnder(run: Run, above: Run, head: Run): boolean {
  const step = (run.y - above.y) / head.size;
  return step > LEAST_STEP && step < MOST_STEP && isSquare(run) &&
    Math.abs(middleOf(run) - middleOf(head)) < MOST_SIDESTEP * head.size;
}

const isBeside = (run: Run, left: Run): boolean =>
  run.frame === 0 && Math.abs(run.y - left.y) < 0.2 * left.size && middleOf(run) > middleOf(left);

/** The rows of a table stand farther apart than the glyphs of a column do. */
function isColumn(runs: readonly Run[]): boolean {
  const { length } = runs, step = (runs[length - 1].y - runs[0].y) / (length - 1) / runs[0].size;
  return step < MOST_USUAL_STEP && 2 * runs.filter(isIdeograph).length > length;
}
