// The order of a tile's packets (ITU-T T.800, B.12). Precincts are listed once, and sorted for each progression.
import { damaged } from "../../base/errors.ts";
import type { DecodeContext } from "../types.ts";
import type { Progression } from "./codestream.ts";
import type { Area } from "./header.ts";
import type { Precinct } from "./packets.ts";
import { cellsOf, type TileComponent } from "./structure.ts";

const LRCP = 0, RLCP = 1;
const PRECINCT_BYTES = 128;
const PACKET_WORK = 16;

type Compare = (a: Precinct, b: Precinct) => number;
const byPosition: Compare = (a, b) => a.y - b.y || a.x - b.x;
const byLevel: Compare = (a, b) => a.level - b.level;
/** By progression order. The list starts sorted by component, level and position, and sorting is stable. */
const ORDERS: readonly Compare[] = [
  byLevel,
  byLevel,
  (a, b) => byLevel(a, b) || byPosition(a, b),
  byPosition,
  (a, b) => a.component - b.component || byPosition(a, b),
];

/** `reserve` is told of the memory before it is taken. The `skipped` highest resolutions are not wanted. */
export function precinctsOf(
  tile: Area,
  components: readonly TileComponent[],
  skipped: number,
  reserve: (bytes: number) => void,
): Precinct[] {
  const precincts: Precinct[] = [];
  components.forEach(({ size, style, resolutions }, component) => {
    resolutions.forEach((resolution, level) => {
      const { precinctWidth, precinctHeight } = resolution, above = style.levels - level, wanted = above >= skipped;
      const { x0, y0, x1, y1 } = cellsOf(resolution, precinctWidth, precinctHeight);
      reserve((x1 - x0) * (y1 - y0) * PRECINCT_BYTES);
      for (let row = y0; row < y1; row++) {
        const y = Math.max(tile.y0, row * size.dy * 2 ** (precinctHeight + above));
        for (let column = x0; column < x1; column++) {
          const x = Math.max(tile.x0, column * size.dx * 2 ** (precinctWidth + above));
          precincts.push({ component, level, resolution, column, row, x, y, wanted, nextLayer: 0, bands: undefined });
        }
      }
    });
  });
  return precincts;
}

/** Calls `read` for each packet in turn, up to the last one that is wanted. */
export function eachPacket(
  precincts: readonly Precinct[],
  progressions: readonly Progression[],
  layers: number,
  context: DecodeContext,
  read: (precinct: Precinct, layer: number) => void,
): void {
  let left = precincts.filter(({ wanted }) => wanted).length * layers;
  for (const { firstResolution, firstComponent, layerEnd, resolutionEnd, componentEnd, order } of progressions) {
    if (!ORDERS[order]) throw damaged(`A JPEG 2000 image has the unknown progression order ${order}`);
    context.spend(precincts.length * PACKET_WORK);
    const sorted = precincts.filter(({ level, component }) =>
      level >= firstResolution && level < resolutionEnd && component >= firstComponent && component < componentEnd
    ).sort(ORDERS[order]);
    // The loop over layers goes round the whole list, round one resolution, or round one precinct.
    for (let start = 0, end = 0; start < sorted.length; start = end) {
      end = order === LRCP ? sorted.length : start + 1;
      while (order === RLCP && sorted[end]?.level === sorted[start].level) end++;
      for (let layer = 0; layer < Math.min(layers, layerEnd); layer++) {
        context.spend((end - start) * PACKET_WORK);
        for (let i = start; i < end && left > 0; i++) {
          if (sorted[i].nextLayer !== layer) continue;
          read(sorted[i], sorted[i].nextLayer++);
          if (sorted[i].wanted) left--;
        }
        if (!left) return;
      }
    }
  }
}
