// A page's text with boxes and styles. All of it is synchronous, for use inside `run`.
import type { PageCore } from "../../document/core/page-core.ts";
import { readParagraphs } from "../blocks/page-paragraphs.ts";
import { readRuns } from "../letters/page-runs.ts";
import { readSpans } from "../lines/page-spans.ts";
import type { LetterOptions, SearchOptions, TextOptions } from "../options.ts";
import type { Letter, SearchMatch, TextBlock, TextEdge, Word } from "../types.ts";
import { searchParagraphs } from "./search.ts";
import { Describer } from "./text-boxes.ts";
import { findEdges } from "./text-edges.ts";

export function readLetters(page: PageCore, options: LetterOptions = {}): Letter[] {
  return new Describer().letters(readRuns(page, options, true).runs, page.geometry.matrix);
}

export function readWords(page: PageCore, options: TextOptions = {}): Word[] {
  const describer = new Describer();
  const lines = readParagraphs(readRuns(page, options, true), options).flatMap(({ lines }) => lines);
  return lines.flatMap(({ tokens }) => tokens.map((token) => describer.word(token)));
}

export function readBlocks(page: PageCore, options: TextOptions = {}): TextBlock[] {
  const describer = new Describer();
  return readParagraphs(readRuns(page, options, true), options, true).map((paragraph) => describer.block(paragraph));
}

export function readEdges(page: PageCore, options: LetterOptions = {}): TextEdge[] {
  return findEdges(readSpans(readRuns(page, options, false), options).frames.flat().filter(({ frame }) => frame === 0));
}

export function searchPage(page: PageCore, query: string | RegExp, options: SearchOptions = {}): SearchMatch[] {
  const source = readRuns(page, options, typeof options.segmenter === "function");
  return searchParagraphs(readParagraphs(source, { ...options, dehyphenate: false }), query, options, page.context);
}
