// Patterns and shadings as sources of pixels (ISO 32000-2, 8.7).
import { cacheKeys } from "../base/cache.ts";
import { lengthOf, Matrix } from "../base/matrix.ts";
import type { Surface } from "../base/pixels.ts";
import { Rect } from "../base/rect.ts";
import type { Paint, ShadingItem, ShadingPattern, TilingPattern } from "../scene/items.ts";
import type { Shading } from "../scene/shading.ts";
import { areaOf, around, box, boxOf, intersect, isEmpty } from "./box.ts";
import type { PixelSource } from "./brush.ts";
import type { Coloring, Press } from "./coloring.ts";
import { fillBox } from "./coverage.ts";
import type { Painter } from "./painter.ts";
import { repeated } from "./repeated.ts";
import { CELL_LAYOUT } from "./seams.ts";
import { paintShading } from "./shading.ts";
import { surfaceOf, surfaceSource } from "./surfaces.ts";
import { surveyOf } from "./survey.ts";
import type { Inherited } from "./view.ts";

/** A period of more pixels than this is drawn afresh at each repeat, which keeps it sharp and needs no memory. */
const LARGEST_TILE = 160 * 160;
const CELL_WORK = 2000;
const tileKey = cacheKeys<object>();

/** A tiling pattern, and what it is painted with. */
interface Cell {
  readonly pattern: TilingPattern;
  readonly inherited: Inherited | undefined;
  readonly press: Press | undefined;
}

/** The pattern over the brush's window. `sceneToDevice` belongs to the scene that chose the pattern. */
export function patternSource(
  painter: Painter,
  paint: Paint,
  pattern: TilingPattern | ShadingPattern,
  sceneToDevice: Matrix,
  { spaces, press }: Coloring,
): PixelSource {
  const toDevice = pattern.matrix.multiply(sceneToDevice);
  if (pattern.kind === "shading") return shadingSource(painter, pattern.shading.through(spaces), toDevice, true);
  const own = { space: paint.space.base ?? paint.space, components: paint.components, pattern: undefined };
  const inherited = pattern.colored || !paint.space.base ? undefined : { paint: own, toDevice };
  const cell = { pattern, inherited, press };
  const width = pattern.xStep * lengthOf(toDevice.a, toDevice.b),
    height = pattern.yStep * lengthOf(toDevice.c, toDevice.d);
  const { blends } = surveyOf(pattern.cell());
  if (toDevice.invertible && !blends && Math.ceil(width) * Math.ceil(height) <= LARGEST_TILE) {
    const tile = tileOf(painter, cell, Math.ceil(width - 0.01) || 1, Math.ceil(height - 0.01) || 1);
    // A tile that starts on a pixel's corner stays sharp.
    const { a, b, c, d } = toDevice, corner = toDevice.apply(pattern.bbox.x0, pattern.bbox.y0);
    const cornerToDevice = new Matrix(a, b, c, d, Math.round(corner.x), Math.round(corner.y));
    const toTile = cornerToDevice.invert().scale(tile.width / pattern.xStep, tile.height / pattern.yStep);
    return repeated(tile, toTile, painter.brush.window);
  }
  const surface = painter.rendering.surfaces.push(painter.brush.window, blends ? painter.target : undefined);
  paintCells(painter, cell, toDevice, surface);
  return surfaceSource(surface);
}

/** The sh operator. */
export function paintShadingItem(painter: Painter, item: ShadingItem): void {
  const { shading, state } = item, { brush } = painter;
  if (!painter.aim(item, state.fillAlpha, painter.boxOf(item))) return;
  const coloring = painter.coloring(state.rare, shading.space);
  painter.useSource(
    shadingSource(painter, shading.through(coloring.spaces), painter.deviceCtm(state), false),
    coloring,
  );
  painter.overprint(state, false, shading.space);
  fillBox(brush.window, brush, painter.context);
}

/** The shading over the brush's window. */
function shadingSource(painter: Painter, shading: Shading, toDevice: Matrix, asPattern: boolean): PixelSource {
  const { window } = painter.brush;
  const surface = painter.rendering.surfaces.push(window);
  if (asPattern && shading.background) {
    const area = shading.bbox ? intersect(window, around(shading.bbox.transform(toDevice), 0)) : window;
    const pixel = shading.space.toPixel(shading.background);
    for (let y = area.y0; !isEmpty(area) && y < area.y1; y++) {
      const row = (y - window.y0) * surface.width - window.x0;
      surface.pixels.fill(pixel, row + area.x0, row + area.x1);
    }
  }
  paintShading(shading, toDevice, surface, painter.context);
  return surfaceSource(surface);
}

/** Paints every cell that reaches the surface. */
function paintCells(painter: Painter, { pattern, inherited, press }: Cell, toDevice: Matrix, on: Surface) {
  if (!toDevice.invertible) return;
  const { bbox, xStep, yStep } = pattern, { x0, y0, x1, y1 } = boxOf(on);
  const seen = new Rect(x0, y0, x1, y1).expand(1).transform(toDevice.invert());
  const firstColumn = Math.ceil((seen.x0 - bbox.x1) / xStep), firstRow = Math.ceil((seen.y0 - bbox.y1) / yStep);
  const columns = Math.floor((seen.x1 - bbox.x0) / xStep) - firstColumn + 1;
  const rows = Math.floor((seen.y1 - bbox.y0) / yStep) - firstRow + 1;
  const items = pattern.cell();
  if (!(columns > 0 && rows > 0)) return;
  painter.context.spend(columns * rows * CELL_WORK);
  painter.rendering.nested(pattern.source, "A pattern", () => {
    for (let row = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++) {
        const shift = Matrix.identity.translate((firstColumn + column) * xStep, (firstRow + row) * yStep);
        painter.apart(shift.multiply(toDevice), on, CELL_LAYOUT, inherited, press).paint(items);
      }
    }
  });
}

/** One period of the pattern, stretched to whole pixels. */
function tileOf(painter: Painter, cell: Cell, width: number, height: number): Surface {
  const { pattern, inherited, press } = cell,
    { cache } = painter.context,
    { layers, device, hairlines } = painter.rendering;
  const color = inherited?.paint.space.toPixel(inherited.paint.components), key = tileKey(pattern.source);
  const madeWith = [width, height, color, layers, device, press, hairlines.zeroWidth, hairlines.finest];
  const known = cache.get<{ tile: Surface; madeWith: unknown[] }>(key);
  if (known?.madeWith.every((part, i) => part === madeWith[i])) return known.tile;
  const area = box(0, 0, width, height), tile = surfaceOf(area, new Int32Array(areaOf(area)));
  const { bbox, xStep, yStep } = pattern;
  const toTile = Matrix.identity.translate(-bbox.x0, -bbox.y0).scale(width / xStep, height / yStep);
  paintCells(painter, cell, toTile, tile);
  return cache.set(key, { tile, madeWith }, tile.pixels.byteLength).tile;
}
