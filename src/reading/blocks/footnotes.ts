// Footnotes: small text at the foot of a column, under a short rule or starting with a mark.
import { flatten } from "../../base/lists.ts";
import { sortBy } from "../../base/sort.ts";
import type { Line } from "../lines/line.ts";
import { startsSmall } from "../lines/look.ts";
import { type Rule, rulesIn } from "../regions/rules.ts";
import type { Block } from "./block.ts";

/** A note's size is under this share of the body's. */
const MOST_SCALE = 0.95;
/** In ems: how far above the first note its rule may be, and how far apart two notes. */
const RULE_REACH = 2.5;
const NOTE_GAP = 2.6;

const startsWithMark = ({ tokens }: Line): boolean =>
  tokens.length > 1 && (tokens[0].script === "super" || /^(?:\d{1,3}\.?|[*†‡§]{1,3})$/.test(tokens[0].text)) ||
  /^[*†‡¹²³⁴-⁹]/.test(tokens[0].text);

/** Marks a page's footnotes, and moves them after its body, though before what stands under them. */
export function gatherFootnotes(blocks: Block[], across: readonly Rule[], frame: number, height: number): Block[] {
  const level = blocks.filter(({ lines }) => lines.length > 0 && lines[0].frame === frame);
  const long = flatten(level.map(({ lines }) => lines)).filter(({ length }) => length > 25);
  // The notes may outweigh the body.
  const body = sortBy(long, ({ size }) => -size).at(Math.min(long.length >> 2, 4))?.size ?? 0;
  const isSmall = ({ kind, lines }: Block) =>
    (kind === "prose" || kind === "fields") && lines[0].size < MOST_SCALE * body;
  const small = level.filter((block) => isSmall(block) && block.lines[0].v > 0.4 * height),
    large = level.filter((block) => !isSmall(block));
  if (!small.length || small.length * large.length > 100_000) return blocks;
  const lowest = small.filter(({ lines: [first] }) =>
    !large.some(({ lines, kind }) =>
      lines[0].v > first.v && lines[0].u0 < first.u1 && lines[0].u1 > first.u0 &&
      (lines.length > 1 || kind !== "prose" || lines[0].v < 0.88 * height)
    )
  );
  if (!lowest.length) return blocks;
  const hasCalls = large.some(({ lines }) =>
    lines.some(({ tokens }) => tokens.some(({ script }) => script === "super"))
  );
  const isNext = (above: Block, { lines: [line] }: Block) => {
    const last = above.lines[above.lines.length - 1];
    return Math.abs(last.size - line.size) < 0.5 && line.v > last.v && line.v - last.v < NOTE_GAP * line.size &&
      line.u0 < last.u1 + 3 * line.size && line.u1 > above.lines[0].u0;
  };
  const notes = new Set<Block>();
  lowest.forEach((block, i) => {
    const [first] = block.lines, before = lowest[i - 1] as Block | undefined;
    const rule = rulesIn(across, first.v - RULE_REACH * first.size, first.top, first.u0, first.u1).find(({ from }) =>
      Math.abs(from - first.u0) < 3 * first.size
    );
    const isShortRule = !!rule && rule.to - rule.from < 0.4 * height && first.length > 25;
    const isNote = startsWithMark(first) && first.length > 6 && (hasCalls || !!rule || !!first.tokens[0].script) ||
      block.tag?.isNote ||
      isShortRule && hasCalls && first.u1 > rule.to || before && notes.has(before) && isNext(before, block);
    if (!isNote) return;
    // The first may go on from the page before.
    if (before && isNext(before, block) && startsSmall(before.lines[0])) notes.add(before);
    notes.add(block);
  });
  if (!notes.size) return blocks;
  for (const note of notes) if (note.kind === "prose") note.kind = "footnote";
  const bottom = Math.max(...[...notes].slice(-50).map(({ lines }) => lines[lines.length - 1].v));
  const rest = blocks.filter((block) => !notes.has(block)),
    isUnder = ({ lines }: Block) => lines[0]?.frame === frame && lines[0].v > bottom;
  return [
    ...rest.filter((block) => !isUnder(block)),
    ...blocks.filter((block) => notes.has(block)),
    ...rest.filter(isUnder),
  ];
}
