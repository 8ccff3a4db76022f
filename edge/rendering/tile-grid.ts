// The grid of tiles. The web page uses it too.
import type { RenderOptions } from "../../mod.ts";

export const THUMBNAIL_SIZE = 256;
export const TILE_SIZE = 512;
/** The page is then 524,288 pixels on its longer side. */
export const MAX_ZOOM = 10;

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** The page's pixels at a level. At 0 its longer side is one tile. */
export function levelSize({ width, height }: Size, z: number): Size {
  const side = TILE_SIZE * 2 ** z, scale = Math.min(side / width, side / height);
  return { width: Math.max(1, Math.round(width * scale)), height: Math.max(1, Math.round(height * scale)) };
}

export function gridOf(page: Size, z: number): { columns: number; rows: number } {
  const { width, height } = levelSize(page, z);
  return { columns: Math.ceil(width / TILE_SIZE), rows: Math.ceil(height / TILE_SIZE) };
}

export function tileOptions(z: number, x: number, y: number): RenderOptions {
  const side = TILE_SIZE * 2 ** z;
  return {
    width: side,
    height: side,
    region: { x: x * TILE_SIZE, y: y * TILE_SIZE, width: TILE_SIZE, height: TILE_SIZE },
  };
}
