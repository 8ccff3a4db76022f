import type { PageCore } from "../../document/core/page-core.ts";
import { type PageRuns, readRuns } from "../letters/page-runs.ts";
import { type PageSpans, readSpans } from "../lines/page-spans.ts";
import type { LetterOptions, TextOptions } from "../options.ts";
import { takeOverlays } from "../regions/overlays.ts";
import type { Table } from "../types.ts";
import { readDrawing } from "./tables/drawing.ts";
import { findTables, type FoundTable } from "./tables/find.ts";

export function tablesAmong({ page, items }: PageRuns, arranging: PageSpans, options: TextOptions): FoundTable[] {
  const layers = page.doc.layerStates(options.layers);
  const frames = [...arranging.frames];
  takeOverlays(frames, page.context);
  return frames.filter(([{ frame }]) => frame % 90 === 0).flatMap((spans) =>
    findTables(spans, readDrawing(items, layers, page.geometry.matrix.rotate(-spans[0].frame)), arranging)
  );
}

export function readTables(page: PageCore, options: LetterOptions = {}): Table[] {
  const source = readRuns(page, options, true);
  return tablesAmong(source, readSpans(source, options), options).map(({ table }) => table);
}
