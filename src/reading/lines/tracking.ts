// Letter-spacing. It is found over runs, since some writers make a run of each letter.
import { sortBy } from "../../base/sort.ts";
import { isUnspaced, SOFT_HYPHEN } from "../letters/characters.ts";
import type { Run } from "../letters/glyph-run.ts";
import { isBlank, onOneLine } from "./words.ts";

/** In ems: letters closer than this are set solid. */
const LEAST_TRACKING = 0.03;
/** Even gaps up to this are letter-spacing; up to the next, if the file marks its spaces with glyphs. */
const MOST_TRACKING = 0.45;
const MOST_PROVEN_TRACKING = 1;
/** Kerning moves a gap by no more than this, and justification widens a space by no more than that. */
const KERNING = 0.13;
const WIDEST_SPACE = 4;
const NARROWEST_SPACE = 0.18;
const LEAST_SURE_GAPS = 5;
const MOST_GAPS = 400;

/** Sets `tracking` on the runs whose letters are all about equally far apart. */
export function findTracking(runs: readonly Run[]): void {
  let writesSpaces: boolean | undefined;
  for (let first = 0; first < runs.length;) {
    if (startsSolid(runs[first])) {
      first++;
      continue;
    }
    const gaps: number[] = [], end = endOfSpacing(runs, first, gaps);
    // A word of one letter stands evenly between the last letter of one solid word and the first of the next.
    const isInSolid = gaps.length > 1 && gaps.length < LEAST_SURE_GAPS && gaps[0] > NARROWEST_SPACE &&
      (isSolidBefore(runs, first) || isSolidBefore(runs, end));
    if (gaps.length > 1 && !isInSolid || gaps.length && first && runs[first - 1].tracking) {
      writesSpaces ??= runs.some(hasSpace);
      const own = runs.slice(first, end),
        tracking = trackingOf(own, gaps, writesSpaces, first ? runs[first - 1] : undefined) * own[0].size;
      for (const run of own) run.tracking = tracking;
    }
    first = Math.max(end, first + 1);
  }
}

/** Whether a run's first two letters have no gap, as those of nearly all runs. */
function startsSolid(run: Run): boolean {
  const { from, item: { glyphs, offsets } } = run;
  return run.to - from > 1 && glyphs[from].advance !== 0 && glyphs[from + 1].advance !== 0 &&
    (offsets[from + 1] - run.endOf(from)) * run.du < LEAST_TRACKING * run.size / 2;
}

/** The end of the runs from `first` in which no two gaps in a row are solid. Their gaps, in ems, are left in `gaps`. */
function endOfSpacing(runs: readonly Run[], first: number, gaps: number[]): number {
  const { size, v, frame } = runs[first];
  let end = first, count = 0, whole = 0, pen = NaN, solid = 0, blank = false;
  walk: for (let r = first; r < runs.length && count < MOST_GAPS; r++) {
    const run = runs[r], { offsets, glyphs } = run.item;
    if (run.frame !== frame || !onOneLine(v, size, run.v, run.size)) break;
    for (let i = run.from; i < run.to; i++) {
      if (glyphs[i].advance === 0 || run.replacement === SOFT_HYPHEN) continue;
      const gap = (run.u + offsets[i] * run.du - pen) / size, afterBlank = blank;
      if (gap < LEAST_TRACKING && (solid++ || !count) || gap < -KERNING) break walk;
      if (gap > (afterBlank ? WIDEST_SPACE : 2 * MOST_PROVEN_TRACKING)) break walk;
      pen = run.u + run.endOf(i) * run.du;
      blank = isBlank(run.textOf(i));
      if (gap >= LEAST_TRACKING) solid = 0;
      if (!Number.isNaN(gap) && !afterBlank && !blank) gaps[count++] = gap;
    }
    if (solid) continue;
    whole = count;
    end = r + 1;
  }
  if (gaps.length !== whole) gaps.length = whole;
  return end;
}

/** Whether a letter starts the run at `at`, with no gap after a letter of the one before. */
function isSolidBefore(runs: readonly Run[], at: number): boolean {
  if (at === 0 || at === runs.length) return false;
  const left = runs[at - 1], right = runs[at];
  if (!onOneLine(left.v, left.size, right.v, right.size)) return false;
  const gap = (right.u + right.item.offsets[right.from] * right.du - left.u - left.endOf(left.to - 1) * left.du) /
    left.size;
  return gap < LEAST_TRACKING && gap > -KERNING &&
    /^\p{L}{2}/u.test(left.textOf(left.to - 1) + right.textOf(right.from));
}

function textOf(run: Run): string {
  let text = "";
  for (let i = run.from; i < run.to; i++) text += run.textOf(i);
  return text;
}

function hasSpace(run: Run): boolean {
  for (let i = run.from; i < run.to; i++) if (run.textOf(i).includes(" ")) return true;
  return false;
}

/** The usual gap, or 0 if these are more likely to be words of one letter, as in a formula or a row of cells. */
function trackingOf(
  runs: readonly Run[],
  gaps: readonly number[],
  writesSpaces: boolean,
  before: Run | undefined,
): number {
  const [run] = runs, usual = sortBy(gaps.slice(), (gap) => gap)[gaps.length - 1 >> 1];
  const even = gaps.filter((gap) => Math.abs(gap - usual) < KERNING).length;
  if (usual < LEAST_TRACKING || even < 0.7 * gaps.length) return 0;
  // The last line of a paragraph may be too short to tell by itself.
  if (before && Math.abs(before.tracking - usual * run.size) < LEAST_TRACKING * run.size) return usual;
  if (gaps.length < 2) return 0;
  const stated = run.item.state.text.characterSpacing !== 0 && run.to - run.from > 2;
  const oneFont = runs.every(({ item }) => item.font === run.item.font);
  if (usual <= MOST_TRACKING) return stated || writesSpaces || gaps.length >= LEAST_SURE_GAPS && oneFont ? usual : 0;
  // Writers also step from one cell of a table to the next by even gaps.
  const text = runs.map(textOf).join("");
  const proven = text.trim().includes(" ") || gaps.length >= 4 && writesSpaces || isUnspaced(text.charCodeAt(0));
  return usual <= MOST_PROVEN_TRACKING && proven && /\p{L}{3}/u.test(text) ? usual : 0;
}
