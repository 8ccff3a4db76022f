// One period of a tiling pattern, repeated over the device.
import type { Matrix } from "../base/matrix.ts";
import { mixPixels, type Surface } from "../base/pixels.ts";
import type { Box } from "./box.ts";
import type { PixelSource } from "./brush.ts";
import { mixRows } from "./sampler.ts";
import { copyPixels } from "./surfaces.ts";

/** A coordinate within one period, in 256ths of a pixel. */
function positionIn(period: number, exact: number): number {
  const position = (exact - Math.floor(exact / period) * period) * 256 + 0.5 | 0;
  return position < period << 8 ? position : 0;
}

/** The pixel after that of a position, which for the last is the first. */
const nextOf = (period: number, position: number): number => (position >> 8) + 1 < period ? (position >> 8) + 1 : 0;

/** `toTile` leads from the device to the tile's pixels. Only `area` will be read. */
export function repeated(tile: Surface, toTile: Matrix, area: Box): PixelSource {
  return toTile.b === 0 && toTile.c === 0 ? upright(tile, toTile, area) : slanted(tile, toTile);
}

/** Each row of the tile is laid across the area once, for all the rows of pixels near it. */
function upright({ pixels, width, height }: Surface, { a, d, e, f }: Matrix, { x0, x1 }: Box): PixelSource {
  // From the centre of a device pixel to the tile's grid of centres.
  const columns = new Int32Array(x1 - x0).map((_, i) => positionIn(width, a * (x0 + i) + (e + a / 2 - 0.5)));
  const laid = [0, 1].map(() => ({ row: -1, from: 0, to: 0, pixels: new Int32Array(x1 - x0) }));
  function across(row: number, from: number, to: number, keep: number): Int32Array {
    const own = laid.find((each) => each.row === row) ?? laid[laid[0].row === keep ? 1 : 0];
    if (own.row === row && own.from <= from && own.to >= to) return own.pixels;
    for (let x = from, start = row * width; x < to; x++) {
      const position = columns[x],
        left = pixels[start + (position >> 8)],
        right = pixels[start + nextOf(width, position)];
      own.pixels[x] = left === right ? left : mixPixels(left, right, position & 255);
    }
    return Object.assign(own, { row, from, to }).pixels;
  }
  return {
    opaque: false,
    pixelWork: 6,
    read(y, from, to, out, offset) {
      const position = positionIn(height, d * (y + 0.5) + f - 0.5),
        top = position >> 8,
        bottom = nextOf(height, position);
      const start = from - x0, end = to - x0, upper = across(top, start, end, bottom);
      if (position & 255) {
        mixRows(upper, across(bottom, start, end, top), position & 255, start, to - from, out, offset);
      } else copyPixels(upper, start, to - from, out, offset);
    },
  };
}

function slanted({ pixels, width, height }: Surface, { a, b, c, d, e, f }: Matrix): PixelSource {
  return {
    opaque: false,
    pixelWork: 18,
    read(y, from, to, out, offset) {
      const rowU = c * (y + 0.5) + e + a / 2 - 0.5, rowV = d * (y + 0.5) + f + b / 2 - 0.5;
      for (let x = from; x < to; x++) {
        const u = positionIn(width, a * x + rowU), v = positionIn(height, b * x + rowV);
        const left = u >> 8, right = nextOf(width, u), above = (v >> 8) * width, below = nextOf(height, v) * width;
        out[offset++] = mixPixels(
          mixPixels(pixels[above + left], pixels[above + right], u & 255),
          mixPixels(pixels[below + left], pixels[below + right], u & 255),
          v & 255,
        );
      }
    },
  };
}
