// Text on a curve is set letter by letter, each at its own angle. Nearest neighbours are chained here, and each chain
// is unrolled onto a straight line in the frame of its first letter.
import { lengthOf } from "../../base/matrix.ts";
import type { Run } from "./glyph-run.ts";

const MOST_TURN_DEGREES = 35;
const MOST_GAP = 0.9;
/** In ems for each degree: a letter that goes straight on is preferred to one that crosses. */
const TURN_COST = 0.01;
/** A cell holds few starts unless text is piled up, which must not cost quadratic time. */
const MOST_IN_CELL = 16;
const MOST_GLYPHS = 3;
const NO_RUNS: readonly Run[] = [];

export function unrollCurves(all: readonly Run[]): void {
  if (all.every((run) => run.frame % 90 === 0)) return;
  const runs = all.filter((run) => run.to - run.from <= MOST_GLYPHS);
  const following = nearestFollowers(runs), followers = new Set(following.values());
  // Chains are walked from their heads first; what is left is closed rings.
  for (const head of [...runs.filter((run) => !followers.has(run)), ...runs]) {
    const chain = [head];
    for (let run = head, next; (next = following.get(run)); run = next) {
      following.delete(run);
      if (next !== head) chain.push(next);
    }
    if (chain.some((run) => run.frame !== head.frame)) unroll(chain);
  }
}

function unroll(chain: readonly Run[]): void {
  for (let i = 1; i < chain.length; i++) {
    const before = chain[i - 1], run = chain[i];
    const start = before.u + before.endOf(before.to - 1) * before.du + distance(before, run);
    run.frame = before.frame;
    run.du = lengthOf(run.dx, run.dy) * Math.sign(before.du);
    run.dv = 0;
    run.u = start - run.item.offsets[run.from] * run.du;
    run.v = before.v;
  }
}

/** From the end of one run to the start of another. */
function distance(a: Run, b: Run): number {
  const end = a.endOf(a.to - 1), start = b.item.offsets[b.from];
  return lengthOf(b.x + start * b.dx - a.x - end * a.dx, b.y + start * b.dy - a.y - end * a.dy);
}

/** Text of another size or font only crosses a curve. */
const isAlike = (a: Run, b: Run): boolean => a.item.font === b.item.font && Math.abs(a.size - b.size) < 0.1 * a.size;

function nearestFollowers(runs: readonly Run[]): Map<Run, Run> {
  const cell = 2 * runs.reduce((sum, run) => sum + run.size, 0) / runs.length;
  const cellAt = (run: Run, offset: number) =>
    Math.floor((run.x + offset * run.dx) / cell) + 0x8000 * Math.floor((run.y + offset * run.dy) / cell);
  const starts = new Map<number, Run[]>();
  for (const run of runs) {
    const key = cellAt(run, run.item.offsets[run.from]), known = starts.get(key);
    if (!known) starts.set(key, [run]);
    else if (known.length < MOST_IN_CELL) known.push(run);
  }
  const following = new Map<Run, Run>(), taken = new Set<Run>();
  for (const run of runs) {
    const key = cellAt(run, run.endOf(run.to - 1));
    let nearest: Run | undefined, least = MOST_GAP * run.size;
    for (let i = 0; i < 9; i++) {
      for (const other of starts.get(key + i % 3 - 1 + 0x8000 * (Math.floor(i / 3) - 1)) ?? NO_RUNS) {
        if (other === run || !isAlike(run, other)) continue;
        const turn = 180 - Math.abs(Math.abs(other.angle - run.angle) - 180);
        const gap = turn > MOST_TURN_DEGREES ? Infinity : distance(run, other) + turn * TURN_COST * run.size;
        if (gap >= least || taken.has(other)) continue;
        nearest = other;
        least = gap;
      }
    }
    if (!nearest) continue;
    following.set(run, nearest);
    taken.add(nearest);
  }
  return following;
}
