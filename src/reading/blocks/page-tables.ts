import type { PageCore } from "../../document/core/page-core.ts";
import { type PageRuns, readRuns } from "../letters/page-runs.ts";
import { readSpans } from "../lines/page-spans.ts";
import type { Span } from "../lines/spans.ts";
import type { LetterOptions, TextOptions } from "../options.ts";
import type { Table } from "../types.ts";
import { readDrawing } from "./tables/drawing.ts";
import { findTables, type FoundTable } from "./tables/find.ts";

export function tablesAmong({ page, items }: PageRuns, frames: Span[][], options: TextOptions): FoundTable[] {
  const layers = page.doc.layerStates(options.layers);
  const arranging = { budget: page.context, expandLigatures: options.expandLigatures ?? true };
  return frames.filter(([{ frame }]) => frame % 90 === 0).flatMap((spans) =>
    findTables(spans, readDrawing(items, layers, page.geometry.matrix.rotate(-spans[0].frame)), arranging)
  );
}

export function readTables(page: PageCore, options: LetterOptions = {}): Table[] {
  const source = readRuns(page, options, true);
  return tablesAmong(source, readSpans(source, options), options).map(({ table }) => table);
}
