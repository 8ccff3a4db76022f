// The stage that makes blocks of a page's regions. Every text call and export reads a page through it.
import { invalidArgument } from "../../base/errors.ts";
import { lazy } from "../../base/lazy.ts";
import { flatten, groupsOf } from "../../base/lists.ts";
import { Matrix } from "../../base/matrix.ts";
import type { PageCore } from "../../document/core/page-core.ts";
import { type PageRuns, readRuns } from "../letters/page-runs.ts";
import { type Line, lineOf, type Spelling } from "../lines/line.ts";
import { startsSmall } from "../lines/look.ts";
import { type PageSpans, readSpans } from "../lines/page-spans.ts";
import { rowsInOrder, sharesRow, type Span } from "../lines/spans.ts";
import type { TextOptions } from "../options.ts";
import { runsOn } from "../regions/interruptions.ts";
import { findRegions, type PageRegions } from "../regions/page-regions.ts";
import type { Region } from "../regions/region.ts";
import { withAsidesAfter } from "./asides.ts";
import { type Block, blockOf } from "./block.ts";
import { gatherFootnotes } from "./footnotes.ts";
import { endsSentence, isHyphenated, leadingOf, paragraphsOf } from "./paragraphs.ts";
import { withPictures } from "./pictures.ts";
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
  const source = sourceOf(page, options, styled);
  return source.runs.length ? arrange(source, options) : { page, blocks: [], spans: [], rightToLeft: false };
}

/** As `readPageBlocks`, with the figures that have no text too. */
export function readIllustratedBlocks(page: PageCore, options: TextOptions): PageBlocks {
  const { pictures, ...read } = arrange(sourceOf(page, options, false), options);
  return { ...read, blocks: withPictures(read.blocks, pictures ?? []) };
}

function sourceOf(page: PageCore, options: TextOptions, styled: boolean): PageRuns {
  const { order = "reading", segmenter = "auto" } = options;
  checkChoice("order", order);
  if (typeof segmenter !== "function") checkChoice("segmenter", segmenter);
  return readRuns(page, options, styled || typeof segmenter === "function");
}

function arrange(source: PageRuns, options: TextOptions): PageBlocks & { pictures?: Block[] } {
  const { order, segmenter = "auto" } = options, { page } = source;
  const text = readSpans(source, options), { rightToLeft } = text;
  const plain = (blocks: Block[]) => ({ page, blocks, spans: text.frames.flat(), rightToLeft });
  if (order === "content") return plain(blocksAsWritten(text));
  if (segmenter !== "auto" && segmenter !== "columns") {
    return plain(segmenters().arrangeWith(segmenter, text.frames, text));
  }
  const found = findRegions(source, text, options), { blocks, pictures } = blocksOf(found, text, page);
  return { page, blocks, spans: found.spans, rightToLeft, pictures };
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

function blocksAsWritten(text: PageSpans): Block[] {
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

function blocksOf(
  { regions, drawing, frame }: PageRegions,
  spelling: Spelling,
  { geometry }: PageCore,
): { blocks: Block[]; pictures: Block[] } {
  const passages = groupsOf(regions, goesOn).map((own) => {
    const region = own[0], lines: Line[] = [];
    const rows = rowsOfPassage(own);
    for (const row of region.grid ? [] : withAsidesAfter(rows)) {
      if (row.length === 1) lines.push(lineOf(row, spelling));
      else for (const line of linesOfRow(row, spelling)) lines.push(line);
    }
    return { region, lines };
  });
  const leading = leadingOf(passages.map(({ lines }) => lines)), blocks: Block[] = [], pictures: Block[] = [];
  for (const { region, lines } of passages) {
    const { kind, tag, box } = region;
    if (region.grid) blocks.push(tableBlock(region, spelling));
    else if (kind === "watermark") {
      for (const block of paragraphsOf(lines, { leading, dots: [] })) blocks.push({ ...block, kind });
    } else if (kind === "figure") {
      (lines.length ? blocks : pictures).push({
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
  return { blocks: ordered, pictures };
}

function rowsOfPassage(regions: readonly Region[]): Span[][] {
  if (regions.length === 1) return regions[0].rows;
  const rows = flatten(regions.map(({ rows }) => rows));
  return regions[0].tag ? rowsInOrder(flatten(rows)) : rows;
}

/** Whether a region of prose is the next part of the one before it. */
function goesOn(region: Region, group: readonly Region[]): boolean {
  const before = group[group.length - 1];
  if (region.kind !== "prose" || before.kind !== "prose") return false;
  const above = before.rows[before.rows.length - 1], line = region.rows[0][0], last = above[above.length - 1];
  if (region.opensBox && !startsSmall(line)) return false;
  if (!region.tag || !before.tag) {
    if (region.tag || before.tag) return false;
    return runsOn(last, line) && startsSmall(line) ||
      region.rows[0].some((span) => above.some((other) => isBelow(span, other)));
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
    const above = i ? blocks[i - 1].lines.at(-1) : undefined, line = block.lines[0];
    block.flow = !above
      ? 0
      : blocks[i - 1].flow + (line.frame === above.frame && line.v > above.v - above.size ? 0 : 1);
  });
}
