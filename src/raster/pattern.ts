// Patterns and shadings as sources of pixels (ISO 32000-2, 8.7).
import { cacheKeys } from "../base/cache.ts";
import { lengthOf, Matrix } from "../base/matrix.ts";
import { mixPixels, type Surface } from "../base/pixels.ts";
import { Rect } from "../base/rect.ts";
import type { Paint, ShadingPattern, TilingPattern } from "../scene/items.ts";
import type { Shading } from "../scene/shading.ts";
import { areaOf, around, box, boxOf, intersect, isEmpty } from "./box.ts";
import type { PixelSource } from "./brush.ts";
import type { Painter } from "./painter.ts";
import { CELL_LAYOUT } from "./seams.ts";
import { paintShading } from "./shading.ts";
import { surfaceOf, surfaceSource } from "./surfaces.ts";
import { surveyOf } from "./survey.ts";
import type { Inherited } from "./view.ts";

/** A period of more pixels than this is drawn afresh at each repeat, which keeps it sharp and needs no memory. */
const LARGEST_TILE = 160 * 160;
const CELL_WORK = 2000;
const tileKey = cacheKeys<object>();

/** The pattern over the brush's window. `sceneToDevice` belongs to the scene that chose the pattern. */
export function patternSource(
  painter: Painter,
  paint: Paint,
  pattern: TilingPattern | ShadingPattern,
  sceneToDevice: Matrix,
): PixelSource {
  const toDevice = pattern.matrix.multiply(sceneToDevice);
  if (pattern.kind === "shading") return shadingSource(painter, pattern.shading, toDevice, true);
  const own = { space: paint.space.base ?? paint.space, components: paint.components, pattern: undefined };
  const inherited = pattern.colored || !paint.space.base ? undefined : { paint: own, toDevice };
  const width = pattern.xStep * lengthOf(toDevice.a, toDevice.b),
    height = pattern.yStep * lengthOf(toDevice.c, toDevice.d);
  const { blends } = surveyOf(pattern.cell());
  if (toDevice.invertible && !blends && Math.ceil(width) * Math.ceil(height) <= LARGEST_TILE) {
    const tile = tileOf(painter, pattern, Math.ceil(width - 0.01) || 1, Math.ceil(height - 0.01) || 1, inherited);
    // A tile that starts on a pixel's corner stays sharp.
    const { a, b, c, d } = toDevice, corner = toDevice.apply(pattern.bbox.x0, pattern.bbox.y0);
    const cornerToDevice = new Matrix(a, b, c, d, Math.round(corner.x), Math.round(corner.y));
    return repeated(tile, cornerToDevice, tile.width / pattern.xStep, tile.height / pattern.yStep);
  }
  const surface = painter.rendering.surfaces.push(painter.brush.window, blends ? painter.target : undefined);
  paintCells(painter, pattern, toDevice, surface, inherited);
  return surfaceSource(surface);
}

/** The shading over the brush's window. */
export function shadingSource(painter: Painter, shading: Shading, toDevice: Matrix, asPattern: boolean): PixelSource {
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
function paintCells(painter: Painter, pattern: TilingPattern, toDevice: Matrix, on: Surface, inherited?: Inherited) {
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
        painter.paintApart(items, shift.multiply(toDevice), on, CELL_LAYOUT, inherited);
      }
    }
  });
}

/** One period of the pattern, stretched to whole pixels. */
function tileOf(
  painter: Painter,
  pattern: TilingPattern,
  width: number,
  height: number,
  inherited?: Inherited,
): Surface {
  const { cache } = painter.context, { layers } = painter.rendering, key = tileKey(pattern.source);
  const color = inherited?.paint.space.toPixel(inherited.paint.components);
  const known = cache.get<{ tile: Surface; color?: number; layers: unknown }>(key);
  if (known?.tile.width === width && known.tile.height === height && known.color === color && known.layers === layers) {
    return known.tile;
  }
  const area = box(0, 0, width, height), tile = surfaceOf(area, new Int32Array(areaOf(area)));
  const { bbox, xStep, yStep } = pattern;
  const toTile = Matrix.identity.translate(-bbox.x0, -bbox.y0).scale(width / xStep, height / yStep);
  paintCells(painter, pattern, toTile, tile, inherited);
  return cache.set(key, { tile, color, layers }, tile.pixels.byteLength).tile;
}

function repeated(tile: Surface, cornerToDevice: Matrix, scaleX: number, scaleY: number): PixelSource {
  const { pixels, width, height } = tile;
  const { a, b, c, d, e, f } = cornerToDevice.invert().scale(scaleX, scaleY);
  return {
    opaque: false,
    pixelWork: 18,
    read(y, from, to, out, offset) {
      // From the centre of a device pixel to the tile's grid of centres.
      const rowU = c * (y + 0.5) + e + a / 2 - 0.5, rowV = d * (y + 0.5) + f + b / 2 - 0.5;
      for (let x = from; x < to; x++) {
        const u = a * x + rowU, v = b * x + rowV;
        const fixedU = (u - Math.floor(u / width) * width) * 256 + 0.5 | 0;
        const fixedV = (v - Math.floor(v / height) * height) * 256 + 0.5 | 0;
        const left = (fixedU >> 8) % width, top = (fixedV >> 8) % height;
        const right = left + 1 < width ? left + 1 : 0,
          above = top * width,
          below = top + 1 < height ? above + width : 0;
        out[offset++] = mixPixels(
          mixPixels(pixels[above + left], pixels[above + right], fixedU & 255),
          mixPixels(pixels[below + left], pixels[below + right], fixedU & 255),
          fixedV & 255,
        );
      }
    },
  };
}
