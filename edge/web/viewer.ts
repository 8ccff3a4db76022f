// One page on a canvas, at any zoom: tiles over coarser tiles, and marks over those.
import type { Point, Quad } from "../../mod.ts";
import { gridOf, levelSize, MAX_ZOOM, type Size, TILE_SIZE } from "../rendering/tile-grid.ts";
import { type TileAddress, Tiles } from "./tiles.ts";

const MARGIN = 20;
/** Room under a fitted page for the tools. */
const FOOT = 50;

export interface Marks {
  readonly quads: readonly Quad[];
  readonly fill: string;
  readonly stroke?: string;
}

export class Viewer {
  readonly #canvas: HTMLCanvasElement;
  readonly #onZoom: (scale: number) => void;
  #page: Size | undefined;
  #tiles: Tiles | undefined;
  #marks: readonly Marks[] = [];
  /** CSS pixels for each point, and where the page's top left lies. */
  #scale = 1;
  #x = 0;
  #y = 0;
  #fitted = true;
  #frame = 0;

  constructor(canvas: HTMLCanvasElement, onZoom: (scale: number) => void) {
    this.#canvas = canvas;
    this.#onZoom = onZoom;
    new ResizeObserver(() => this.#fitted ? this.fit() : this.moveBy(0, 0)).observe(canvas);
  }

  show(page: Size, load: (address: TileAddress) => Promise<ImageBitmap | null>): void {
    this.#page = page;
    this.#tiles = new Tiles(load, () => this.#redraw());
    this.fit();
  }

  clear(): void {
    this.#page = undefined;
    this.#redraw();
  }

  mark(marks: readonly Marks[]): void {
    this.#marks = marks;
    this.#redraw();
  }

  fit(): void {
    this.zoomBy(0);
  }

  /** Keeps the point of the canvas where it is: by default, the middle. */
  zoomBy(factor: number, { x, y }: Point = this.#middle()): void {
    if (!this.#page) return;
    const { width, height } = this.#page, { clientWidth, clientHeight } = this.#canvas;
    const least = Math.max(
      1e-3,
      Math.min((clientWidth - 2 * MARGIN) / width, (clientHeight - 2 * MARGIN - FOOT) / height),
    );
    const most = TILE_SIZE * 2 ** MAX_ZOOM / Math.max(width, height) / devicePixelRatio;
    const scale = Math.max(least, Math.min(most, this.#scale * factor)), change = scale / this.#scale;
    this.#scale = scale;
    this.#fitted = scale === least;
    this.#onZoom(scale);
    this.moveBy((x - this.#x) * (1 - change), (y - this.#y) * (1 - change));
  }

  moveBy(dx: number, dy: number): void {
    if (!this.#page) return;
    const place = (wanted: number, length: number, room: number) =>
      length + 2 * MARGIN <= room ? (room - length) / 2 : Math.min(MARGIN, Math.max(room - length - MARGIN, wanted));
    this.#x = place(this.#x + dx, this.#page.width * this.#scale, this.#canvas.clientWidth);
    this.#y = place(this.#y + dy, this.#page.height * this.#scale, this.#canvas.clientHeight - FOOT);
    this.#redraw();
  }

  /** Brings a point of the page towards the middle. */
  centre({ x, y }: Point): void {
    const middle = this.#middle();
    this.moveBy(middle.x - this.#x - x * this.#scale, middle.y - this.#y - y * this.#scale);
  }

  #middle(): Point {
    return { x: this.#canvas.clientWidth / 2, y: (this.#canvas.clientHeight - FOOT) / 2 };
  }

  #redraw(): void {
    this.#canvas.ariaBusy = "true";
    this.#frame ||= requestAnimationFrame(() => {
      this.#frame = 0;
      this.#draw();
    });
  }

  #draw(): void {
    const canvas = this.#canvas, page = this.#page, tiles = this.#tiles, context = canvas.getContext("2d")!;
    canvas.width = Math.round(canvas.clientWidth * devicePixelRatio);
    canvas.height = Math.round(canvas.clientHeight * devicePixelRatio);
    if (!page || !tiles) return;
    const scale = this.#scale * devicePixelRatio, width = page.width * scale, height = page.height * scale;
    const left = Math.round(this.#x * devicePixelRatio), top = Math.round(this.#y * devicePixelRatio);
    this.#drawPaper(context, left, top, Math.round(width), Math.round(height));

    const sharpest = Math.max(0, Math.min(MAX_ZOOM, Math.ceil(Math.log2(Math.max(width, height) / TILE_SIZE))));
    let visible: TileAddress[] = [];
    context.imageSmoothingQuality = "high";
    for (let z = 0; z <= sharpest; z++) {
      const level = levelSize(page, z), { columns, rows } = gridOf(page, z);
      const across = width / level.width, down = height / level.height;
      visible = span(-top, canvas.height, TILE_SIZE * down, rows).flatMap((y) =>
        span(-left, canvas.width, TILE_SIZE * across, columns).map((x) => [z, x, y] as const)
      );
      for (const address of visible) {
        const tile = tiles.get(address), x = address[1] * TILE_SIZE, y = address[2] * TILE_SIZE;
        if (!tile) continue;
        // Edges on whole pixels leave no seam.
        const [x0, x1] = [x, x + tile.width].map((edge) => left + Math.round(edge * across));
        const [y0, y1] = [y, y + tile.height].map((edge) => top + Math.round(edge * down));
        context.drawImage(tile, x0, y0, x1 - x0, y1 - y0);
      }
    }
    tiles.want([[0, 0, 0], ...visible]);
    canvas.ariaBusy = String(tiles.isLoading);
    this.#drawMarks(context, ({ x, y }) => [left + x * scale, top + y * scale]);
  }

  #drawPaper(context: CanvasRenderingContext2D, left: number, top: number, width: number, height: number): void {
    // Cut to the canvas, since the shadow of a huge rectangle is slow.
    const x = Math.max(left, -50), y = Math.max(top, -50);
    context.save();
    Object.assign(context, {
      fillStyle: "#fff",
      shadowColor: "#0004",
      shadowBlur: 14 * devicePixelRatio,
      shadowOffsetY: 2,
    });
    context.fillRect(
      x,
      y,
      Math.min(left + width, context.canvas.width + 50) - x,
      Math.min(top + height, context.canvas.height + 50) - y,
    );
    context.restore();
  }

  #drawMarks(context: CanvasRenderingContext2D, toCanvas: (point: Point) => [number, number]): void {
    for (const { quads, fill, stroke = "transparent" } of this.#marks) {
      Object.assign(context, { fillStyle: fill, strokeStyle: stroke, lineWidth: devicePixelRatio });
      for (const quad of quads) {
        context.beginPath();
        for (const corner of quad) context.lineTo(...toCanvas(corner));
        context.closePath();
        context.fill();
        context.stroke();
      }
    }
  }
}

/** The indices of the tiles of one axis that lie in a stretch of pixels. */
function span(start: number, length: number, step: number, count: number): number[] {
  const first = Math.max(0, Math.floor(start / step)), end = Math.min(count, Math.ceil((start + length) / step));
  return Array.from({ length: end - first }, (_, i) => first + i);
}
