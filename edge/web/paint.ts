// One page on a canvas, at any zoom: tiles over coarser tiles, and marks over those.
import type { Quad } from "../../mod.ts";
import { gridOf, levelSize, MAX_ZOOM, type Size, TILE_SIZE } from "../rendering/tile-grid.ts";
import type { Box } from "./layout.ts";
import type { TileAddress, Tiles } from "./tiles.ts";

export interface Marks {
  readonly quads: readonly Quad[];
  readonly fill: string;
  readonly stroke?: string;
}

/** `box` is the page's place in the canvas's pixels. Gives the tiles that would show it sharp. */
export function paintPage(
  context: CanvasRenderingContext2D,
  page: number,
  size: Size,
  box: Box,
  tiles: Tiles,
): TileAddress[] {
  const { canvas } = context, { width, height } = box, left = Math.round(box.x), top = Math.round(box.y);
  context.fillStyle = "#fff";
  context.fillRect(left, top, Math.round(width), Math.round(height));
  context.imageSmoothingQuality = "high";

  const sharpest = Math.max(0, Math.min(MAX_ZOOM, Math.ceil(Math.log2(Math.max(width, height) / TILE_SIZE))));
  let visible: TileAddress[] = [];
  for (let z = 0; z <= sharpest; z++) {
    const level = levelSize(size, z), { columns, rows } = gridOf(size, z);
    const across = width / level.width, down = height / level.height;
    visible = span(-top, canvas.height, TILE_SIZE * down, rows).flatMap((y) =>
      span(-left, canvas.width, TILE_SIZE * across, columns).map((x) => [page, z, x, y] as const)
    );
    for (const address of visible) {
      const tile = tiles.get(address), x = address[2] * TILE_SIZE, y = address[3] * TILE_SIZE;
      if (!tile) continue;
      // Edges on whole pixels leave no seam.
      const [x0, x1] = [x, x + tile.width].map((edge) => left + Math.round(edge * across));
      const [y0, y1] = [y, y + tile.height].map((edge) => top + Math.round(edge * down));
      context.drawImage(tile, x0, y0, x1 - x0, y1 - y0);
    }
  }
  return visible;
}

export function paintMarks(context: CanvasRenderingContext2D, marks: readonly Marks[], size: Size, box: Box): void {
  const scale = box.width / size.width;
  for (const { quads, fill, stroke = "transparent" } of marks) {
    Object.assign(context, { fillStyle: fill, strokeStyle: stroke, lineWidth: devicePixelRatio });
    for (const quad of quads) {
      context.beginPath();
      for (const { x, y } of quad) context.lineTo(box.x + x * scale, box.y + y * scale);
      context.closePath();
      context.fill();
      context.stroke();
    }
  }
}

/** The indices of the tiles of one axis that lie in a stretch of pixels. */
function span(start: number, length: number, step: number, count: number): number[] {
  const first = Math.max(0, Math.floor(start / step)), end = Math.min(count, Math.ceil((start + length) / step));
  return Array.from({ length: end - first }, (_, i) => first + i);
}
