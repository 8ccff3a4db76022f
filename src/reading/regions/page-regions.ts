// The stage that parts a page into regions and orders them. Evidence has an order: tags, then rules and shading, then
// alignment, then white space. A region that is settled takes part in what follows through its stand-ins.
import { firstWhere, flatten, groupsOf } from "../../base/lists.ts";
import type { Matrix } from "../../base/matrix.ts";
import { identifiedMark } from "../letters/collect.ts";
import type { PageRuns } from "../letters/page-runs.ts";
import type { TagPlace } from "../letters/tags.ts";
import type { PageSpans } from "../lines/page-spans.ts";
import { byFrame, rowsOf, type Span, usualSize } from "../lines/spans.ts";
import type { TextOptions } from "../options.ts";
import { areProseColumns } from "./column-verdict.ts";
import { findColumns, partAtGutter } from "./columns.ts";
import { type Drawing, noDrawing, readDrawing } from "./drawing.ts";
import { findFigures } from "./figures.ts";
import { fieldsOfBoxes, isField } from "./forms.ts";
import { bandsOf, isOneColumn } from "./gutters.ts";
import { takeOverlays } from "./overlays.ts";
import { boxOf, claim, type Evidence, type Region } from "./region.ts";
import { partSideBySide } from "./side-by-side.ts";
import { claimAlignedTables } from "./tables/aligned.ts";
import { claimRuledTables } from "./tables/ruled.ts";
import { claimTaggedTables } from "./tables/tagged.ts";
import { claimWrittenTables } from "./tables/written.ts";
import { inOrderOfTags } from "./tag-order.ts";
import { withTypedRules } from "./typed-rules.ts";

const MOST_DEPTH = 24;
/** A share of the width of the page's text. */
const WIDE_FIGURE = 0.6;

export interface PageRegions {
  /** In reading order. A figure without text has no place yet, and comes last. */
  readonly regions: Region[];
  /** That of the frame with most text. */
  readonly drawing: Drawing;
  readonly frame: number;
  /** All but those of watermarks. */
  readonly spans: Span[];
}

export function findRegions(source: PageRuns, text: PageSpans, options: TextOptions): PageRegions {
  const { page, items, tags } = source, frames = [...text.frames], overlays = takeOverlays(frames, text.budget);
  const all = frames.length === 1 ? frames[0] : frames.flat();
  const layers = page.doc.layerStates(options.layers), frame = frames[0]?.[0].frame ?? 0;
  const toFrame = (angle: number): Matrix => page.geometry.matrix.rotate(-angle);
  const drawing = readDrawing(items, layers, toFrame(frame)), claims = new Map<Span, Region>();
  const tagOf = (span: Span): TagPlace | undefined => {
    for (let i = 0; tags && i < span.tokens.length; i++) {
      const mark = identifiedMark(span.tokens[i].run), place = mark && tags.placeOf(mark);
      if (place) return place;
    }
  };
  const blank: Region[] = [], flows: Span[][] = [], evidences = new Map<number, Evidence>();
  for (let spans of frames.length ? frames : [[]]) {
    const angle = spans[0]?.frame ?? 0, isMain = angle === frame;
    const own = isMain
      ? drawing
      : angle % 90 === 0 && spans.length > 3
      ? readDrawing(items, layers, toFrame(angle))
      : noDrawing();
    const { budget, expandLigatures, rightToLeft, writesSpaces } = text;
    const evidence = {
      budget,
      expandLigatures,
      rightToLeft,
      writesSpaces,
      drawing: withTypedRules(own, spans),
      body: usualSize(spans),
      tagOf,
      claims,
    };
    evidences.set(angle, evidence);
    if (tags) spans = claimTaggedTables(spans, evidence);
    spans = claimWrittenTables(claimRuledTables(spans, evidence), evidence);
    for (const figure of isMain ? findFigures(spans, evidence) : []) {
      const labels = new Set(figure.rows.flat());
      if (labels.size) spans = [...spans.filter((span) => !labels.has(span)), ...claim(figure, evidence)];
      else blank.push(figure);
    }
    for (const section of sectionsOf(spans, isMain ? blank : [])) divide(section, 0, evidence, flows);
  }
  const tagged = tags && (options.segmenter ?? "auto") === "auto" ? inOrderOfTags(flows, tagOf, text) : undefined;
  const regions = withFormsParted(resolveClaims(tagged ?? flows.map(proseOf), claims), evidences);
  for (const spans of byFrame(overlays)) regions.push({ kind: "watermark", rows: rowsOf(spans) });
  return { regions: [...regions, ...blank], drawing, frame, spans: all };
}

const proseOf = (flow: Span[]): Region => ({ kind: "prose", rows: rowsOf(flow) });

/** Each box of a form is laid out as a small page. A table that lies in two boxes is `placed` in the first. */
function withFormsParted(
  regions: readonly Region[],
  evidences: ReadonlyMap<number, Evidence>,
  placed: Set<Region> = new Set(),
): Region[] {
  return flatten(regions.map((region) => {
    if (placed.has(region)) return [];
    placed.add(region);
    if (!region.parts) return [region];
    const evidence = evidences.get(region.rows[0][0].frame)!;
    const areFields = (box: Span[], [first]: readonly Span[][]) => isField(box, evidence) && isField(first, evidence);
    return flatten(
      groupsOf(region.parts, areFields).map((boxes) => {
        if (isField(boxes[0], evidence)) return [fieldsOfBoxes(boxes, evidence)];
        const flows: Span[][] = [];
        divide(boxes[0], 0, evidence, flows);
        return withFormsParted(resolveClaims(flows.map(proseOf), evidence.claims), evidences, placed)
          .map((own, i) => i ? own : { ...own, opensBox: true });
      }),
    );
  }));
}

/** Columns do not go on past a picture that is wider than they are. */
function sectionsOf(spans: Span[], figures: readonly Region[]): Span[][] {
  if (!figures.length) return [spans];
  const { x0, width } = boxOf(spans), middle = x0 + width / 2;
  const cuts = figures.map(({ box }) => box!).filter((box) =>
    box.width > WIDE_FIGURE * width && box.x0 < middle && box.x1 > middle
  )
    .map(({ y1 }) => y1).filter((y) => !spans.some(({ v, size }) => Math.abs(v - 0.3 * size - y) < size && v > y)).sort(
      (a, b) => a - b,
    );
  const sections = [...cuts, Infinity].map((): Span[] => []);
  for (const span of spans) sections[firstWhere(cuts, (y) => y > span.v)].push(span);
  return sections;
}

/** Parts sure columns first, so that a table is looked for only within one; then what is left at any gutter. */
function divide(spans: Span[], depth: number, evidence: Evidence, flows: Span[][]): void {
  if (!spans.length) return;
  const bands = spans.length < 3 ? undefined : bandsOf(spans);
  if (!bands || isOneColumn(bands)) return void flows.push(spans);
  const atGutter = depth < MOST_DEPTH ? partAtGutter(spans, bands, evidence) : undefined;
  const parts = atGutter && areProseColumns(atGutter) || depth === MOST_DEPTH
    ? atGutter
    : partSideBySide(spans, evidence) ?? atGutter;
  if (parts) return parts.forEach((part) => divide(part, depth + 1, evidence, flows));
  // No column reaches past a table or figure that has its rows to itself.
  let stretch: Span[] = [];
  const rest = claimAlignedTables(spans, evidence);
  for (const row of evidence.claims.size ? rowsOf(rest) : [rest]) {
    if (row.length > 1 || !evidence.claims.has(row[0])) { for (const span of row) stretch.push(span); }
    else {
      for (const flow of findColumns(stretch, evidence)) flows.push(flow);
      flows.push(row);
      stretch = [];
    }
  }
  for (const flow of findColumns(stretch, evidence)) flows.push(flow);
}

/** Puts each settled region where the first of its stand-ins is. */
function resolveClaims(flows: Region[], claims: ReadonlyMap<Span, Region>): Region[] {
  if (!claims.size) return flows;
  const regions = new Set<Region>();
  for (const flow of flows) {
    let rest: Region | undefined;
    for (const row of flow.rows) {
      const own = row.filter((span) => !claims.has(span));
      if (own.length) {
        if (!rest) regions.add(rest = { ...flow, rows: [] });
        rest.rows.push(own);
      }
      for (let i = 0; own.length < row.length && i < row.length; i++) {
        const region = claims.get(row[i]);
        if (!region || regions.has(region)) continue;
        regions.add(region);
        rest = undefined;
      }
    }
  }
  return [...regions];
}
