// Where a paragraph ends: at a change of spacing, size, weight or indent, at a line that stops short, or at a marker.
import { firstWhere, Tally } from "../../base/lists.ts";
import type { Rect } from "../../base/rect.ts";
import { breaksAnywhere, isUnspaced } from "../letters/characters.ts";
import type { Line } from "../lines/line.ts";
import { colourOf, isBold, isItalic, isMonospace, startsSmall } from "../lines/look.ts";
import { type Marker, markerOf } from "../lines/markers.ts";
import { endOf, startOf } from "../lines/spans.ts";
import { type Block, blockOf } from "./block.ts";

/** In ems. Lines are never farther apart in one paragraph; nor than the next, if nothing shows their usual step. */
const MOST_STEP = 2.6;
const USUAL_MOST_STEP = 1.7;
/** A step that is longer by this than the usual one parts paragraphs. */
const EXTRA_STEP = 0.22;
const INDENT = 0.7;
/** No first line is indented this far, and no wrapped line is this short. */
const FAR_INDENT = 8;
const SHORT_LINE = 16;
/** In characters. */
const LONG_LINE = 25;
/** How far before its text a drawn bullet may stand. */
const BULLET_REACH = 2.5;
/** How many lines each way show how wide a column is. */
const NEAR_LINES = 5;

const DRAWN_BULLET: Marker = { text: "", style: "•", isBullet: true, doubtful: false };

/** What a page shows of how its paragraphs are set. */
export interface Setting {
  /** By size, the step between the lines of a sentence. */
  readonly leading: ReadonlyMap<number, number>;
  /** Small marks that are drawn, from the top. */
  readonly dots: readonly Rect[];
}

const lastWord = ({ tokens }: Line): string =>
  tokens[tokens.length - (tokens.length > 1 && tokens[tokens.length - 1].script ? 2 : 1)].text;

export function endsSentence(line: Line): boolean {
  const word = lastWord(line), end = word.length - ('"”’)」』'.includes(word[word.length - 1]) ? 2 : 1);
  return end >= 0 && ".:;!?。！？：；؟।".includes(word[end]);
}

const hasNoCase = ({ tokens }: Line): boolean => /^\p{Lo}/u.test(tokens[0].text);

export function leadingOf(flows: readonly (readonly Line[])[]): Map<number, number> {
  const steps = new Map<number, Tally<number>>();
  for (const lines of flows) {
    for (let i = 1; i < lines.length; i++) {
      const above = lines[i - 1], line = lines[i], step = line.v - above.v, { size } = line;
      if (
        size !== above.size || step < 0.8 * size || step > MOST_STEP * size || above.length < LONG_LINE ||
        endsSentence(above)
      ) continue;
      if (!startsSmall(line) && !(hasNoCase(line) && above.u1 - above.u0 > line.u1 - line.u0)) continue;
      if (!steps.has(size)) steps.set(size, new Tally());
      steps.get(size)!.add(Math.round(step * 2) / 2, 1);
    }
  }
  return new Map([...steps].map(([size, tally]) => [size, tally.most()]));
}

/** `isElement` says that the lines are one element of the structure tree, which only clear signs part. */
export function paragraphsOf(lines: readonly Line[], setting: Setting, isElement: boolean = false): Block[] {
  const blocks: Block[] = [];
  let block: Block | undefined, listed: Marker | undefined;
  for (let i = 0; i < lines.length; i++) {
    const line = lines[i], marker = markerOf(line) ?? drawnBullet(line, setting.dots);
    const starts = !block || startsParagraph(blocks, lines, i, setting, isElement);
    if (starts || marker && startsItem(marker, block!, lines, i, listed)) {
      blocks.push(block = blockOf("prose", []));
      listed = (block.marker = marker) ?? listed;
    }
    block!.lines.push(line);
  }
  let end = 0;
  for (const each of blocks) each.room = roomAfter(lines, (end += each.lines.length) - 1);
  return blocks;
}

function drawnBullet(line: Line, dots: readonly Rect[]): Marker | undefined {
  if (!dots.length) return undefined;
  const { v, size, u0, u1, rightToLeft } = line;
  for (
    let i = firstWhere(dots, ({ y1 }) => y1 > v - 0.45 * size), most = i + 50;
    i < Math.min(most, dots.length) && dots[i].y1 < v + 0.2 * size;
    i++
  ) {
    const { x0, x1, width } = dots[i], gap = rightToLeft ? x0 - u1 : u0 - x1;
    if (gap > 0.1 * size && gap < BULLET_REACH * size && width < 0.7 * size) {
      return { ...DRAWN_BULLET, offset: gap + width };
    }
  }
}

/** How much of its column a line leaves empty. */
function roomAfter(lines: readonly Line[], at: number): number {
  const line = lines[at], { rightToLeft, size } = line, start = startOf(line);
  let end = endOf(line, rightToLeft);
  for (let step = -1; step <= 1; step += 2) {
    // Only the lines of its own passage count: a heading or a wider paragraph may be next to it.
    for (let i = at + step; i >= 0 && i < lines.length && Math.abs(i - at) <= NEAR_LINES; i += step) {
      const other = lines[i];
      if (Math.abs(other.size - size) > 0.12 * size || Math.abs(startOf(other, rightToLeft) - start) > 4 * size) break;
      if (Math.abs(i - at) > 1 && Math.abs(other.v - lines[i - step].v) > USUAL_MOST_STEP * size) break;
      end = Math.max(end, endOf(other, rightToLeft));
    }
  }
  // A picture narrows the column for a while, as a neighbour shows that is wrapped early.
  for (let i = Math.max(0, at - 1); i <= at + 1 && i + 1 < lines.length; i++) {
    const own = lines[i], next = lines[i + 1];
    if (i === at || own.length < LONG_LINE || own.size !== size || endsSentence(own) || !startsSmall(next)) continue;
    if (Math.abs(startOf(own, rightToLeft) - start) > size || next.v - own.v > USUAL_MOST_STEP * size) continue;
    const { u0, u1 } = next.tokens[0], reach = endOf(own, rightToLeft) + u1 - u0;
    if (end - reach > 3 * size) end = Math.max(endOf(own, rightToLeft), endOf(line, rightToLeft));
  }
  return end - endOf(line, rightToLeft);
}

/** Whether the line at `at` would have had room for the first word of the next, with `spare` ems left over. */
function stopsShort(lines: readonly Line[], at: number, spare: number): boolean {
  const { u0, u1, text, size } = lines[at + 1].tokens[0];
  return roomAfter(lines, at) >
    (breaksAnywhere(text.charCodeAt(0)) ? Math.min(u1 - u0, 4 * size) : u1 - u0) + spare * size;
}

/** A number or a dash at the start of a line may only be where a sentence has got to. */
function startsItem(
  marker: Marker,
  block: Block,
  lines: readonly Line[],
  at: number,
  listed: Marker | undefined,
): boolean {
  if (!marker.doubtful) return true;
  const line = lines[at], last = lines[at - 1], [first, second] = line.tokens;
  if (stopsShort(lines, at - 1, 1) || endsSentence(last) && (!!block.marker || !countsOn(marker, line))) return true;
  const hangs = !!second && Math.max(second.u0 - first.u1, first.u0 - second.u1) > 0.6 * line.size;
  const isOutdented = startOf(line) < startOf(last, line.rightToLeft) - INDENT * line.size;
  return !!block.marker &&
    (isOutdented || hangs ||
      listed?.style === marker.style && Math.abs(startOf(line) - startOf(block.lines[0])) < line.size);
}

/** Whether a line goes on to the marker after its own, as a list inside a sentence does: "1) this and 2) that". */
function countsOn({ text }: Marker, { tokens }: Line): boolean {
  const next = text.replace(/[1-8a-h](?=\)$)/, (count) => String.fromCharCode(count.charCodeAt(0) + 1));
  return next !== text && tokens.some((token) => token.text === next);
}

/** Whether a word is broken from the end of `above` to the line under it. */
export function isHyphenated(above: Line, line: Line): boolean {
  const { text } = above.tokens[above.tokens.length - 1], step = (line.v - above.v) / line.size;
  return (text.endsWith("-") || text.endsWith("‐")) && line.frame === above.frame && step > 0 && step < MOST_STEP &&
    line.u0 < above.u1 && /\p{L}.$/u.test(text.slice(-3)) && /^\p{L}/u.test(line.tokens[0].text);
}

function startsParagraph(
  blocks: readonly Block[],
  lines: readonly Line[],
  at: number,
  setting: Setting,
  isElement: boolean,
): boolean {
  const block = blocks[blocks.length - 1];
  const line = lines[at], last = lines[at - 1], earlier = block.lines.at(-2), next = lines.at(at + 1);
  const em = Math.min(line.size, last.size), step = line.v - last.v;
  if (isHyphenated(last, line)) return false;
  // Short notes follow one another with no space between them.
  if (line.tokens[0].script === "super" && block.lines[0].tokens[0].script === "super") return true;
  if (line.frame !== last.frame || step < 0.5 * em || step > MOST_STEP * em) return true;
  if (Math.abs(line.size - last.size) > 0.12 * em) return true;
  // A short last line under a picture lies wholly beside the lines that flowed around it.
  if (line.u0 > last.u1 + 3 * em || line.u1 < last.u0 - 3 * em) {
    return !earlier || endsSentence(last) || !startsSmall(line) || step > last.v - earlier.v + EXTRA_STEP * em;
  }

  const ended = endsSentence(last), runsOn = !ended && startsSmall(line) && !stopsShort(lines, at - 1, 4);
  // The step before is as long as a line's at least, even if it was between two paragraphs.
  const before = at > 1 && lines[at - 2].size === last.size ? last.v - lines[at - 2].v : 0;
  if (ended && before > em && step > before + EXTRA_STEP * em && !line.tokens.some(({ script }) => script)) return true;
  if (isSpacedOff(step, earlier && last.v - earlier.v, line, last, next, runsOn, setting)) return true;
  const typed = isMonospace(last);
  if (typed !== isMonospace(line) && (!runsOn || typed && !earlier && last.length < 30)) {
    return stopsShort(lines, at - 1, 0) || ended || typed;
  }
  if (typed && /[{};:(),]$/.test(lastWord(last))) return false;
  if (!runsOn && changesLook(last, line, block) && (!earlier || ended || stopsShort(lines, at - 1, 0))) return true;

  const rightToLeft = line.rightToLeft || last.rightToLeft,
    indent = startOf(line, rightToLeft) - startOf(last, rightToLeft);
  const isCentred = Math.abs(line.u0 + line.u1 - last.u0 - last.u1) < em && Math.abs(indent) > 0.5 * em;
  if (!runsOn && isEntryOfContents(last)) return true;
  if (isCentred || runsOn) return false;
  const isFlushRight = Math.abs(endOf(line, rightToLeft) - endOf(last, rightToLeft)) < 0.3 * em &&
    line.u1 - line.u0 < SHORT_LINE * em;
  if (
    indent < -FAR_INDENT * em && !block.marker ||
    isFlushRight && Math.abs(indent) > INDENT * em && !block.marker && last.u1 - last.u0 < SHORT_LINE * em &&
      hasNoCase(line)
  ) return true;
  if (
    stopsShort(lines, at - 1, ended || isUnspaced(line.tokens[0].text.charCodeAt(0)) ? 1.5 : 6) &&
    (ended || !startsSmall(line)) && !(isElement && !ended && last.length > 40)
  ) return true;
  if (earlier) {
    const wasFlush = Math.abs(startOf(earlier, rightToLeft) - startOf(last, rightToLeft)) < 0.3 * em;
    return Math.abs(indent) > INDENT * em &&
      (ended || wasFlush && stopsShort(lines, at - 1, 0) || indent < 0 && !!block.marker);
  }
  if (block.marker) {
    // The lines of a bulleted item start where its text does.
    const text = last.tokens[block.marker.text ? 1 : 0] ?? last.tokens[0],
      hang = (rightToLeft ? -text.u1 : text.u0) - startOf(last, rightToLeft);
    return ended && indent < (block.marker.isBullet && !block.marker.doubtful ? hang - 0.25 * em : -INDENT * em);
  }
  return indent > INDENT * em && ended && !!next && !hangsAs(blocks.slice(-1 - NEAR_LINES, -1), last, line) &&
    startOf(line, rightToLeft) - startOf(next, rightToLeft) > INDENT * em;
}

/** Whether one of `blocks` starts with two lines that are indented as these are, as in a list of references. */
const hangsAs = (blocks: readonly Block[], first: Line, second: Line): boolean =>
  blocks.some(({ lines, marker }) =>
    !marker && lines.length > 1 && [first, second].every((line, i) => Math.abs(startOf(line) - startOf(lines[i])) < 1)
  );

/** Whether `step` is longer than the paragraph's `own`, than the next, or than is usual on the page. */
function isSpacedOff(
  step: number,
  own: number | undefined,
  line: Line,
  last: Line,
  next: Line | undefined,
  runsOn: boolean,
  { leading }: Setting,
): boolean {
  const em = Math.min(line.size, last.size),
    after = next && next.v - line.v > 0.9 * em && next.size >= 0.9 * em ? next.v - line.v : Infinity;
  const near = Math.min(own ?? Infinity, after), usual = leading.get(line.size);
  // A raised mark pushes its line down.
  const pushed = runsOn || line.tokens.some(({ script }) => script === "super") ||
    last.tokens.some(({ script }) => script === "sub");
  const extra = (pushed && !endsSentence(last) ? 2 : 1) * EXTRA_STEP * em;
  if (near < Infinity && step > Math.max(near, em) + extra && !(own && step < own + 0.1 * em)) return true;
  if (runsOn) return near === Infinity && step > Math.max(usual ?? 0, USUAL_MOST_STEP * em) + 2 * extra;
  if (own) return false;
  return usual
    ? step > usual + extra && (endsSentence(last) || em < 1.2 * usual)
    : step > USUAL_MOST_STEP * em && (near === Infinity || endsSentence(last) || last.length < 40);
}

/** Whether one line is wholly bold, or in a colour, and the other is not. */
function changesLook(last: Line, line: Line, block: Block): boolean {
  if (isBold(line) !== isBold(last)) return true;
  if (isBold(line) && isItalic(line) !== isItalic(last)) return true;
  if (block.lines.length >= 3) return false;
  const above = colourOf(last.tokens.at(-1)!), own = colourOf(line.tokens[0]);
  return above !== own && colourOf(last.tokens[0]) === above && colourOf(line.tokens.at(-1)!) === own;
}

const isEntryOfContents = ({ tokens }: Line): boolean =>
  /\d$/.test(tokens[tokens.length - 1].text) &&
  /(?:\. ?){4}[\d ]*$|…/.test(tokens.slice(-6).map(({ text }) => text).join(" "));
