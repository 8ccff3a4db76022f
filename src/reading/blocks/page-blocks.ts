// The stage that makes blocks of a page's regions. Every text call and export reads a page through it.
import { invalidArgument } from "../../base/errors.ts";
import { lazy } from "../../base/lazy.ts";
import { groupsOf } from "../../base/lists.ts";
import { Matrix } from "../../base/matrix.ts";
import type { PageCore } from "../../document/core/page-core.ts";
import { readRuns } from "../letters/page-runs.ts";
import { boxOfLines, type Line, lineOf, type Spelling } from "../lines/line.ts";
import { type PageSpans, readSpans } from "../lines/page-spans.ts";
import { rowsInOrder, sharesRow, type Span } from "../lines/spans.ts";
import type { TextOptions } from "../options.ts";
import { findRegions, type PageRegions } from "../regions/page-regions.ts";
import type { Region } from "../regions/region.ts";
import { type Block, blockOf } from "./block.ts";
import { gatherFootnotes } from "./footnotes.ts";
import { endsSentence, isHyphenated, leadingOf, paragraphsOf, startsSmall } from "./paragraphs.ts";
import { tableBlock } from "./tables.ts";

const segmenters = lazy(() => import("../regions/segmenters.ts"));
const neighbours = lazy(() => import("../regions/neighbours.ts"));

const CHOICES = { order: ["reading", "content", "layout"], segmenter: ["auto", "columns", "xy-cut", "docstrum"] };
/** Texts on one row are two lines if they differ by this share in size, and are this many ems apart. */
const OTHER_SIZE = 0.2;
const FAR_APART = 3;

export interface PageBlocks {
  readonly page: PageCore;
  readonly blocks: Block[];
  /** The page's spans, without watermarks. */
  readonly spans: Span[];
  readonly rightToLeft: boolean;
}

/** `styled` asks for the whole scene, with every colour. */
export function readPageBlocks(page: PageCore, options: TextOptions, styled: boolean): PageBlocks {
  const { order = "reading", segmenter = "auto" } = options;
  checkChoice("order", order);
  if (typeof segmenter !== "function") checkChoice("segmenter", segmenter);
  const source = readRuns(page, options, styled || typeof segmenter === "function"), text = readSpans(source, options);
  const { rightToLeft } = text;
  if (order === "content") return { page, blocks: inContentOrder(text), spans: text.frames.flat(), rightToLeft };
  if (segmenter !== "auto" && segmenter !== "columns") {
    return {
      page,
      blocks: segmenters().arrangeWith(segmenter, text.frames, text),
      spans: text.frames.flat(),
      rightToLeft,
    };
  }
  const found = findRegions(source, text, options);
  return { page, blocks: blocksOf(found, text, page), spans: found.spans, rightToLeft };
}

/** Sets the role of blocks that run from page to page. It reads the margins of the pages around. */
export function markFurniture({ page, blocks, spans }: PageBlocks): void {
  const roles = neighbours().furnitureOf(page, spans);
  for (const block of roles.size ? blocks : []) {
    const isFurniture = block.lines.length &&
      block.lines.every(({ tokens }) => tokens.every(({ order }) => roles.has(order)));
    if (isFurniture) block.role = roles.get(block.lines[0].tokens[0].order)!;
  }
}

function checkChoice(name: keyof typeof CHOICES, value: string): void {
  if (CHOICES[name].includes(value)) return;
  throw invalidArgument(`\`${name}\` must be one of ${CHOICES[name].join(", ")}, not ${JSON.stringify(value)}`);
}

function inContentOrder(text: PageSpans): Block[] {
  const firsts = text.frames.flat().map((span) => ({
    span,
    order: span.tokens.reduce((least, { order }) => Math.min(least, order), Infinity),
  }));
  const lines = rowsInOrder(firsts.sort((a, b) => a.order - b.order).map(({ span }) => span)).map((row) =>
    lineOf(row, text)
  );
  return paragraphsOf(lines, { leading: leadingOf([lines]), dots: [] });
}

function linesOfRow(row: Span[], spelling: Spelling): Line[] {
  const belongs = (span: Span, group: readonly Span[]) => {
    const before = group[group.length - 1], size = Math.min(span.size, before.size);
    return Math.abs(span.size - before.size) < OTHER_SIZE * size || span.u0 - before.u1 < FAR_APART * size ||
      /[:：]$/.test(before.tokens.at(-1)!.text);
  };
  const lines = groupsOf(row, belongs).map((own) => lineOf(own, spelling));
  return spelling.rightToLeft ? lines.reverse() : lines;
}

const isBelow = (line: Line, above: Line): boolean =>
  line.frame === above.frame && line.v > above.v && line.u0 < above.u1 + line.size && line.u1 > above.u0 - line.size;

function blocksOf({ regions, drawing, frame }: PageRegions, spelling: Spelling, { geometry }: PageCore): Block[] {
  const passages = groupsOf(regions, goesOn).map((own) => {
    const [region] = own, lines: Line[] = [];
    const rows = own.length === 1
      ? region.rows
      : region.tag
      ? rowsInOrder(own.flatMap(({ rows }) => rows).flat())
      : own.flatMap(({ rows }) => rows);
    for (const row of region.grid ? [] : rows) {
      if (row.length === 1) lines.push(lineOf(row, spelling));
      else for (const line of linesOfRow(row, spelling)) lines.push(line);
    }
    return { region, lines };
  });
  const leading = leadingOf(passages.map(({ lines }) => lines)), blocks: Block[] = [], blank: Block[] = [];
  for (const { region, lines } of passages) {
    const { kind, tag, box } = region;
    if (region.grid) blocks.push(tableBlock(region, spelling));
    else if (kind === "watermark") {
      for (const block of paragraphsOf(lines, { leading, dots: [] })) blocks.push({ ...block, kind });
    } else if (kind === "figure") {
      (lines.length ? blocks : blank).push({
        ...blockOf(kind, lines),
        bbox: box!.transform(Matrix.identity.rotate(frame)),
      });
    } else if (tag && /^H\d$/.test(tag.type)) blocks.push({ ...blockOf(kind, lines), tag });
    else {
      const own = paragraphsOf(
        lines,
        { leading, dots: lines[0].frame === frame ? drawing.dots : [] },
        tag?.type === "P" || tag?.type === "LI",
      );
      own[0].tag = tag;
      for (const block of own) {
        block.element = tag;
        blocks.push(block);
      }
    }
  }
  const ordered = gatherFootnotes(blocks, drawing.across, frame, frame % 180 ? geometry.width : geometry.height);
  numberFlows(ordered);
  for (const figure of blank) ordered.splice(placeOf(figure, ordered), 0, figure);
  return ordered;
}

/** Whether a region of prose is the next part of the one before it. */
function goesOn(region: Region, group: readonly Region[]): boolean {
  const before = group[group.length - 1];
  if (region.kind !== "prose" || before.kind !== "prose") return false;
  const above = before.rows[before.rows.length - 1], [line] = region.rows[0], last = above[above.length - 1];
  if (!region.tag || !before.tag) {
    return !region.tag && !before.tag && region.rows[0].some((span) => above.some((other) => isBelow(span, other)));
  }
  if (region.rows.length > 1 || region.tag.type !== before.tag.type || /^(?:H\d?|LI)$/.test(region.tag.type)) {
    return false;
  }
  // A label and its value may be two elements, and some writers tag each line as a paragraph.
  if (sharesRow(last, line) && line.frame === last.frame) return before.rows.length === 1;
  return isHyphenated(last, line) ||
    isBelow(line, last) && line.v - last.v < 1.4 * line.size && last.u1 > line.u1 - 4 * line.size &&
      startsSmall(line) && !endsSentence(last);
}

function numberFlows(blocks: readonly Block[]): void {
  blocks.forEach((block, i) => {
    const above = blocks[i - 1]?.lines.at(-1), [line] = block.lines;
    block.flow = !above
      ? 0
      : blocks[i - 1].flow + (line.frame === above.frame && line.v > above.v - above.size ? 0 : 1);
  });
}

/** A figure without text comes before the nearest block under it, or else after the nearest above. */
function placeOf({ bbox }: Block, blocks: readonly Block[]): number {
  const { x0, y0, x1, y1 } = bbox!;
  let place = blocks.length, least = Infinity;
  blocks.forEach((block, i) => {
    const box = block.bbox ?? boxOfLines(block.lines), isUnder = box.y0 > (y0 + y1) / 2;
    const distance = (isUnder ? Math.abs(box.y0 - y1) : 2 * Math.abs(y0 - box.y1)) +
      (box.x1 < x0 || box.x0 > x1 ? 1000 : 0);
    if (distance < least) [place, least] = [isUnder ? i : i + 1, distance];
  });
  // A short heading between the two, or a picture on its left, comes first although it is not straight above.
  const isBefore = (block: Block | undefined) => {
    const box = block && (block.bbox ?? boxOfLines(block.lines)), above = blocks[place - 1];
    if (!box || !above || box.y0 < (above.bbox ?? boxOfLines(above.lines)).y0) return false;
    return box.y1 <= y0 || !block.lines.length && box.x1 <= x0 && box.y0 < y1;
  };
  while (isBefore(blocks[place])) place++;
  return place;
}
