// A page's text with boxes and styles. All of it is synchronous, for use inside `run`.
import type { PageCore } from "../../document/core/page-core.ts";
import { type PageBlocks, readPageBlocks } from "../blocks/page-blocks.ts";
import { readRuns } from "../letters/page-runs.ts";
import { textOfLine } from "../lines/line.ts";
import { readSpans } from "../lines/page-spans.ts";
import type { LetterOptions, SearchOptions, TextOptions } from "../options.ts";
import type { Letter, SearchMatch, Table, TextBlock, TextEdge, Word } from "../types.ts";
import { textBlocksOf } from "./plain-text.ts";
import { searchBlocks } from "./search.ts";
import { Describer } from "./text-boxes.ts";
import { findEdges } from "./text-edges.ts";

export function readLetters(page: PageCore, options: LetterOptions = {}): Letter[] {
  return new Describer().letters(readRuns(page, options, true).runs, page.geometry.matrix);
}

export function readWords(page: PageCore, options: TextOptions = {}): Word[] {
  const describer = new Describer();
  const lines = textBlocksOf(readPageBlocks(page, options, true), options).flatMap(({ lines }) => lines);
  return lines.flatMap(({ tokens }) => tokens.map((token) => describer.word(token)));
}

export function readBlocks(page: PageCore, options: TextOptions = {}): TextBlock[] {
  const describer = new Describer();
  return textBlocksOf(readPageBlocks(page, options, true), options, true).map((block) => describer.block(block));
}

export function readTables(page: PageCore, options: LetterOptions = {}): Table[] {
  return tablesOf(readPageBlocks(page, { ...options, order: "reading", segmenter: "auto" }, false));
}

/** From the top. */
export function tablesOf({ blocks }: PageBlocks): Table[] {
  const tables = blocks.flatMap(({ kind, table }) => kind === "table" ? table! : []).sort((a, b) =>
    a.bbox.y0 - b.bbox.y0
  );
  return tables.map(({ cells, ...table }) => ({
    ...table,
    cells: cells.map(({ lines, bbox, ...place }) => ({
      ...place,
      text: lines.map(textOfLine).join("\n").replace(/\.{4,}$/, ""),
      bbox,
    })),
  }));
}

export function readEdges(page: PageCore, options: LetterOptions = {}): TextEdge[] {
  return findEdges(readSpans(readRuns(page, options, false), options).frames.flat().filter(({ frame }) => frame === 0));
}

export function searchPage(page: PageCore, query: string | RegExp, options: SearchOptions = {}): SearchMatch[] {
  const blocks = textBlocksOf(readPageBlocks(page, options, false), { ...options, dehyphenate: false });
  return searchBlocks(blocks, query, options, page.context);
}
