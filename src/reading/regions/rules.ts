// Straight lines along and across the text of a frame.
import { firstWhere, groupsOf } from "../../base/lists.ts";

/** A line at `at` on one axis, from `from` to `to` on the other. */
export interface Rule {
  readonly at: number;
  readonly from: number;
  to: number;
}

export interface Rules {
  /** Along the lines of text, from the top. */
  readonly across: Rule[];
  /** Across them, from the left. */
  readonly down: Rule[];
}

/** A filled shape up to this many points thick is a line, and lines this close are one. */
export const THIN = 3;
const LEAST_LENGTH = 5;

/** Makes one rule of the pieces, dashes and doubles that lie along one line. */
export function mergeRules(pieces: Rule[]): Rule[] {
  const lines = groupsOf(pieces.sort((a, b) => a.at - b.at), (piece, [first]) => piece.at - first.at <= THIN);
  return lines.flatMap((line) => {
    const at = (line[0].at + line[line.length - 1].at) / 2, merged: Rule[] = [];
    for (const { from, to } of line.sort((a, b) => a.from - b.from)) {
      const last = merged.at(-1);
      if (last && from <= last.to + THIN) last.to = Math.max(last.to, to);
      else merged.push({ at, from, to });
    }
    return merged.filter(({ from, to }) => to - from >= LEAST_LENGTH);
  });
}

/** The rules that lie from `least` to `most` and overlap the stretch from `from` to `to`. */
export function rulesIn(rules: readonly Rule[], least: number, most: number, from: number, to: number): Rule[] {
  const found: Rule[] = [];
  for (let i = firstWhere(rules, ({ at }) => at >= least); i < rules.length && rules[i].at <= most; i++) {
    if (rules[i].from <= to && rules[i].to >= from) found.push(rules[i]);
  }
  return found;
}

export const haveSameEnds = (a: Rule, b: Rule): boolean => Math.abs(a.from - b.from) + Math.abs(a.to - b.to) < 2 * THIN;

/** In ems: the rows of a ruled table are no taller. */
const TALLEST_ROW = 14;

/** Whether a gutter at `u` lies among three like rules that cross it, which part the rows of a table. */
export function runsThroughRules(u: number, top: number, bottom: number, em: number, across: readonly Rule[]): boolean {
  const reach = TALLEST_ROW * em, rules = rulesIn(across, top - 2 * reach, bottom + 2 * reach, u, u).slice(0, 200);
  const stacks = groupsOf(
    rules,
    (rule, stack) => haveSameEnds(rule, stack[0]) && rule.at - stack[stack.length - 1].at < reach,
  );
  return stacks.some((stack) =>
    stack.length >= 3 && stack[0].at < top + 3 * em && stack[stack.length - 1].at > bottom - reach &&
    stack[stack.length - 1].at > top
  );
}
