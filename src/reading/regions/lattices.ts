// Rules that meet, and the parts into which they cut an area.
import { DisjointSets } from "../../base/disjoint-sets.ts";
import type { Budget } from "../../base/limits.ts";
import { Rect } from "../../base/rect.ts";
import { hasRuleIn, type Rule, type Rules, rulesIn, THIN } from "./rules.ts";

const LEAST_RUNGS = 5;
/** A rule this near to a side is a part of that side. */
const MARGIN = 3 * THIN;
/** The rules between columns may stop short by this share of a tier's height. */
const LOOSE_END = 0.2;
const TALL_TIER = 2.2;

/** The boxes of the sets of rules that meet and part an area into cells, smallest first. */
export function latticesOf({ across, down }: Rules, budget: Budget): { box: Rect; divided: boolean }[] {
  if (!across.length || !down.length) return [];
  const sets = new DisjointSets<Rule>();
  for (const rule of down) {
    budget.spend(across.length);
    for (const met of rulesIn(across, rule.from - THIN, rule.to + THIN, rule.at - THIN, rule.at + THIN)) {
      sets.join(met, rule);
    }
  }
  if (!sets.hasJoins) return [];
  const boxes = new Map<Rule, Rect>(), divided = new Set<Rule>();
  const add = (rule: Rule, box: Rect) => boxes.set(sets.rootOf(rule), boxes.get(sets.rootOf(rule))?.union(box) ?? box);
  for (const rule of across) add(rule, new Rect(rule.from, rule.at, rule.to, rule.at));
  for (const rule of down) add(rule, new Rect(rule.at, rule.from, rule.at, rule.to));
  for (const rule of down) {
    const root = sets.rootOf(rule), { x0, x1 } = boxes.get(root)!;
    if (rule.at > x0 + MARGIN && rule.at < x1 - MARGIN) divided.add(root);
  }
  // A single column of boxes has no rule down its inside.
  const rungs = new Map<Rule, number>();
  for (const rule of across) rungs.set(sets.rootOf(rule), (rungs.get(sets.rootOf(rule)) ?? 0) + 1);
  return [...boxes].filter(([root]) => divided.has(root) || rungs.get(root)! >= LEAST_RUNGS)
    .map(([root, box]) => ({ box, divided: divided.has(root) })).sort((a, b) =>
      a.box.width * a.box.height - b.box.width * b.box.height
    );
}

/** The places of the rules that run right through the stretch from `from` to `to`, between `least` and `most`. */
const cutsOf = (rules: readonly Rule[], least: number, most: number, from: number, to: number): number[] =>
  rulesIn(rules, least + MARGIN, most - MARGIN, from, to)
    .filter((rule) => rule.from <= from + THIN && rule.to >= to - THIN).map(({ at }) => at);

const dividersOf = ({ x0, y0, x1, y1 }: Rect, { down }: Rules): number[] => cutsOf(down, x0, x1, y0, y1);

/** A box, cut at the rules that cross it from side to side. */
export function tiersOf({ x0, y0, x1, y1 }: Rect, { across }: Rules): Rect[] {
  const ys = [y0, ...cutsOf(across, y0, y1, x0 + THIN, x1 - THIN), y1];
  return ys.slice(1).map((y, i) => new Rect(x0, ys[i], x1, y));
}

/** A box, cut at the rules that cross it from top to bottom. */
export function baysOf(box: Rect, rules: Rules): Rect[] {
  const xs = [box.x0, ...dividersOf(box, rules), box.x1];
  return xs.slice(1).map((x, i) => new Rect(xs[i], box.y0, x, box.y1));
}

/** Tiers that have the same columns. */
interface Strip {
  readonly tiers: Rect[];
  /** From the left. */
  readonly dividers: number[];
}

/** The `places` that are near none of `known`. Both ascend, so one pass serves. */
function missingFrom(known: readonly number[], places: readonly number[]): number[] {
  let next = 0;
  return places.filter((x) => {
    while (next < known.length && known[next] <= x - THIN) next++;
    return next === known.length || known[next] >= x + THIN;
  });
}

/** A box, cut where its columns end and others start: between the addresses and the items in an invoice's frame. */
export function stripsOf(box: Rect, rules: Rules, budget: Budget): Rect[] {
  const strips: Strip[] = [];
  for (const tier of tiersOf(box, rules)) {
    const own = dividersOf(tier.expand(0, -LOOSE_END * tier.height), rules), strip = strips.at(-1);
    budget.spend(rules.down.length);
    if (!own.length) continue;
    const fresh = missingFrom(strip?.dividers ?? [], own);
    if (!strip || endsStrip(strip, tier, own.length, fresh.length, rules)) {
      strips.push({ tiers: [tier], dividers: own });
    } else {
      strip.tiers.push(tier);
      for (const x of fresh) strip.dividers.push(x);
      if (fresh.length) strip.dividers.sort((a, b) => a - b);
    }
  }
  // What has no columns, between two sets of them, belongs to neither.
  const cuts = strips.slice(1).flatMap(({ tiers: [first] }, i) => [strips[i].tiers.at(-1)!.y1, first.y0]);
  const ys = [...new Set([box.y0, ...cuts, box.y1])];
  return ys.slice(1).map((y, i) => new Rect(box.x0, ys[i], box.x1, y));
}

/** Boxes of addresses may be parted just where two columns are. They are tall, and have no levels as a head has. */
function endsStrip({ tiers, dividers }: Strip, tier: Rect, count: number, fresh: number, { across }: Rules): boolean {
  const { x0, y0, x1, y1, height } = tiers[tiers.length - 1];
  return 2 * (count - fresh) <= Math.min(count, dividers.length) ||
    fresh > 1 && height > TALL_TIER * tier.height && !hasRuleIn(across, y0 + MARGIN, y1 - MARGIN, x0, x1);
}
