// All that redaction takes from the reader: its search, its passages, and where a glyph stands.
import type { Matrix, Point } from "../../base/matrix.ts";
import { UNIT_SQUARE } from "../../base/rect.ts";
import type { PageCore } from "../../document/core/page-core.ts";
import { annotationsOf } from "../../interpret/annotations.ts";
import type { Block } from "../../reading/blocks/block.ts";
import { readPageBlocks } from "../../reading/blocks/page-blocks.ts";
import { cellOf, quadAround } from "../../reading/letters/boxes.ts";
import { breaksAnywhere } from "../../reading/letters/characters.ts";
import { Run } from "../../reading/letters/glyph-run.ts";
import { spell } from "../../reading/lines/clusters.ts";
import type { Line } from "../../reading/lines/line.ts";
import type { Cluster } from "../../reading/lines/token.ts";
import { textBlocksOf } from "../../reading/results/plain-text.ts";
import { searchBlocks } from "../../reading/results/search.ts";
import type { TextItem } from "../../scene/items.ts";
import { LINE_END, type Matcher, OPEN_GAP } from "./matcher.ts";
import { cornersOf, middleOf, Zone } from "./zone.ts";

/** A paragraph or a cell. */
export interface Passage {
  readonly page: number;
  /** The passages of one column of a page share this. */
  readonly flow: number;
  /** The cells of a row share this; any other passage has its own. */
  readonly row: number;
  readonly isFurniture: boolean;
  readonly lines: readonly Line[];
}

/** A letter of a passage, or what stands between two. */
export interface ReadPiece {
  readonly text: string;
  readonly page: number;
  readonly line: Line;
  readonly cluster?: Cluster;
}

export interface PageReading {
  /** A zone for each line of each match, as the page reads. */
  readonly zones: Zone[];
  /** The same for the matches that only its annotations show. */
  readonly inAnnotations: Zone[];
  readonly passages: Passage[];
}

export function readPage(page: PageCore, matcher: Matcher): PageReading {
  const blocksOf = (annotations: boolean) =>
    textBlocksOf(readPageBlocks(page, { annotations }, false), {}, !annotations);
  const zonesIn = (blocks: readonly Block[]) =>
    matcher.queries.flatMap((query) => searchBlocks(blocks, query, matcher.how, page.context))
      .flatMap(({ quads, text }) => quads.map((quad) => Zone.ofQuad(quad, text)));
  const blocks = blocksOf(false), zones = zonesIn(blocks);
  const showsText = annotationsOf(page.dict).some((dict) => dict.name("Subtype") !== "Link");
  const inAnnotations = showsText ? zonesIn(blocksOf(true)).filter((zone) => isNew(zone, zones)) : [];
  return { zones, inAnnotations, passages: passagesOf(blocks, page.number) };
}

export const isNew = ({ matrix }: Zone, known: readonly Zone[]): boolean =>
  !known.some((zone) => zone.holds(middleOf(cornersOf(UNIT_SQUARE, matrix))));

function passagesOf(blocks: readonly Block[], page: number): Passage[] {
  let rows = 0;
  return blocks.filter(({ role }) => role !== "page-number").flatMap(({ table, lines, flow, role }) => {
    const first = rows, cells = table?.cells ?? [{ lines, row: 0 }];
    rows += table?.rowCount ?? 1;
    return cells.filter(({ lines }) => lines.length)
      .map(({ lines, row }) => ({ page, flow, row: first + row, isFurniture: role !== "body", lines }));
  });
}

/** The letters of a line, and its end. */
export function piecesOf(line: Line, page: number): ReadPiece[] {
  const pieces = line.tokens.flatMap((token): ReadPiece[] => [
    ...spell(token, true).map((cluster) => ({ text: cluster.text, page, line, cluster })),
    ...token.spaceAfter ? [{ text: " ", page, line }] : [],
  ]);
  const last = pieces.at(-1)?.text ?? "";
  if (line.tokens.at(-1)!.softHyphen && !/[-‐\u00ad]$/.test(last)) pieces.push({ text: "\u00ad", page, line });
  return [...pieces, { text: lineEndAfter(last), page, line }];
}

export const lineEndAfter = (text: string): string =>
  breaksAnywhere(text.charCodeAt(text.length - 1)) ? OPEN_GAP : LINE_END;

/** The zone of some letters of one line. */
export const zoneOf = (clusters: readonly Cluster[], match: string): Zone =>
  Zone.ofQuad(quadAround(clusters.map(({ run, index }) => cellOf(run, index)), clusters[0].run.angle), match);

/** Each glyph's cell on the displayed page, from its top left clockwise. */
export function cellsOf(item: TextItem, toPage: Matrix): (readonly Point[])[] {
  const run = new Run(item, item.state.ctm.multiply(toPage), 0, item.glyphs.length);
  return item.glyphs.map((_, index) => cellOf(run, index));
}
