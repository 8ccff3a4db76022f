// Straight lines along and across the text of a frame.
import { groupsOf } from "../../base/lists.ts";
import { sortBy } from "../../base/sort.ts";

/** A line at `at` on one axis, from `from` to `to` on the other. */
export interface Rule {
  readonly at: number;
  readonly from: number;
  readonly to: number;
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
const LONGEST_TICK = 16;

/** Makes one rule of the pieces, dashes and doubles that lie along one line. */
export function mergeRules(pieces: Rule[]): Rule[] {
  const merged: Rule[] = [];
  for (const line of groupsOf(sortBy(pieces, ({ at }) => at), (piece, line) => piece.at - line[0].at <= THIN)) {
    const at = (line[0].at + line[line.length - 1].at) / 2;
    sortBy(line, ({ from }) => from);
    for (let i = 0; i < line.length;) {
      const { from } = line[i];
      let { to } = line[i++];
      while (i < line.length && line[i].from <= to + THIN) to = Math.max(to, line[i++].to);
      if (to - from >= LEAST_LENGTH) merged.push({ at, from, to });
    }
  }
  return merged;
}

/** Leaves out short rules that meet no long one: the sides of check boxes, and the stems of letters drawn as paths. */
export function withoutTicks({ across, down }: Rules): Rules {
  const isLong = ({ from, to }: Rule) => to - from > LONGEST_TICK;
  const attached = (rules: Rule[], others: Rule[]) =>
    rules.filter((rule) =>
      isLong(rule) || hasRuleIn(others, rule.from - 1, rule.to + 1, rule.at - THIN, rule.at + THIN)
    );
  return { across: attached(across, down.filter(isLong)), down: attached(down, across.filter(isLong)) };
}

/** The index of the first rule at `least` or past it. */
function firstFrom(rules: readonly Rule[], least: number): number {
  let low = 0;
  for (let high = rules.length; low < high;) {
    const middle = low + high >> 1;
    if (rules[middle].at >= least) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The rules that lie from `least` to `most` and overlap the stretch from `from` to `to`. */
export function rulesIn(rules: readonly Rule[], least: number, most: number, from: number, to: number): Rule[] {
  const found: Rule[] = [];
  for (let i = firstFrom(rules, least); i < rules.length && rules[i].at <= most; i++) {
    if (rules[i].from <= to && rules[i].to >= from) found.push(rules[i]);
  }
  return found;
}

/** Whether `rulesIn` would find any. */
export function hasRuleIn(rules: readonly Rule[], least: number, most: number, from: number, to: number): boolean {
  for (let i = firstFrom(rules, least); i < rules.length && rules[i].at <= most; i++) {
    if (rules[i].from <= to && rules[i].to >= from) return true;
  }
  return false;
}

export const haveSameEnds = (a: Rule, b: Rule): boolean => Math.abs(a.from - b.from) + Math.abs(a.to - b.to) < 2 * THIN;

/** In ems: the rows of a ruled table are no taller. */
const TALLEST_ROW = 14;

/** Whether a gutter at `u` lies among three like rules that cross it, which part the rows of a table. */
export function runsThroughRules(u: number, top: number, bottom: number, em: number, across: readonly Rule[]): boolean {
  if (across.length < 3) return false;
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
