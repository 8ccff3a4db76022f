// One call's rendering of a page: any part of the image, in bands that bound the memory of groups and masks.
import { checkOptions } from "../base/arguments.ts";
import type { Job } from "../base/context.ts";
import { invalidArgument, mapTogether } from "../base/errors.ts";
import { lazy } from "../base/lazy.ts";
import { type Surface, unpremultiply } from "../base/pixels.ts";
import type { PageCore } from "../document/core/page-core.ts";
import { areaOf, type Box, box } from "../raster/box.ts";
import { inkSpaceOf, toGray } from "../raster/group.ts";
import { type PagePicture, paintPage } from "../raster/page.ts";
import { surfaceOf } from "../raster/surfaces.ts";
import { prepare, surveyOf } from "../raster/survey.ts";
import { Rendering } from "../raster/view.ts";
import type { Scene } from "../scene/items.ts";
import { type Frame, frameOf, paperOf, POINTS_PER_INCH } from "./frame.ts";
import type { Bitmap, RenderOptions, Tile, TileOptions } from "./options.ts";

const overprinting = lazy(() => import("../raster/press/overprint.ts"));
const screening = lazy(() => import("../raster/press/screen.ts"));

/** The most pixels painted in one step, on a page without working surfaces and on one with them. */
const PLAIN_BAND = 4 << 20;
const LAYERED_BAND = 1 << 19;
const TILE_SIZE = 512;
/** A call may do the `work` limit once more for each this many pixels that it paints. */
const PIXELS_PER_ALLOWANCE = 8 << 20;

export class PageRenderer {
  readonly frame: Frame;
  /** A premultiplied pixel. */
  readonly paper: number;
  readonly #page: PageCore;
  readonly #options: RenderOptions;
  readonly #job: Job;
  readonly #rendering: Rendering;
  #picture: PagePicture | undefined;
  #pictureBytes = 0;
  /** Held across restarts, since the cache may have no room for it. */
  #scene: Scene | undefined;

  constructor(page: PageCore, options: RenderOptions, paper: number = paperOf(options.background)) {
    const { color = "rgb" } = options;
    if (!["rgb", "gray", "mono"].includes(color)) {
      throw invalidArgument(`\`color\` must be "rgb", "gray" or "mono", not ${JSON.stringify(color)}`);
    }
    this.frame = frameOf(page.geometry, options);
    this.paper = paper;
    this.#page = page;
    this.#options = options;
    this.#job = page.job(options);
    const device = options.overprint ? "press" : color, { whole, dpi } = this.frame;
    const output = { whole, pixelsPerPoint: dpi / POINTS_PER_INCH, device } as const;
    this.#rendering = new Rendering(page.context, page.doc.layerStates(options.layers), output);
  }

  /** Each tile is asked for by the caller, and so counts as a call of its own. */
  renewBudget(): void {
    this.#job.spent = 0;
  }

  async bitmap(area: Box, onRows?: (rows: number) => void): Promise<Bitmap> {
    const width = area.x1 - area.x0, height = area.y1 - area.y0;
    this.#page.context.check("outputPixels", areaOf(area), `A bitmap of ${width} by ${height} pixels`);
    const { scene, annotations } = await this.#load();
    const { overprint, color } = this.#options;
    const layered = overprint || color === "mono" || surveyOf(scene.items).layered ||
      inkSpaceOf(scene.group, scene.items) || surveyOf(annotations).blends;
    const bands = Math.ceil(areaOf(area) / (layered ? LAYERED_BAND : PLAIN_BAND)), rows = Math.ceil(height / bands);
    this.#job.kept = this.#pictureBytes + 4 * width * height;
    const pixels = await this.#page.context.run(() => new Int32Array(width * height), this.#job);
    for (let y = 0; y < height; y += rows) {
      const end = Math.min(height, y + rows);
      await this.paint(
        surfaceOf(box(area.x0, area.y0 + y, area.x1, area.y0 + end), pixels.subarray(y * width, end * width)),
      );
      onRows?.(end);
    }
    return { width, height, data: new Uint8ClampedArray(pixels.buffer) };
  }

  /** Fills the surface, whose pixels must be exactly its own, with straight RGBA. */
  async paint(surface: Surface): Promise<void> {
    const { context } = this.#page, rendering = this.#rendering, { overprint, color } = this.#options;
    const picture = await this.#load();
    await context.breathe(this.#job);
    this.#job.spent -= context.limits.work * surface.pixels.length / PIXELS_PER_ALLOWANCE;
    await context.run(() => {
      const { pixels } = surface;
      rendering.culls = pixels.length < areaOf(this.frame.whole);
      paintPage(rendering, picture, surface);
      if (overprint && surveyOf(picture.scene.items).needsPress) {
        overprinting().simulateOverprint(rendering, picture, surface);
      }
      if (color === "gray" || color === "mono") toGray(surface);
      if (this.paper >> 24 !== -1) { for (let i = 0; i < pixels.length; i++) pixels[i] = unpremultiply(pixels[i]); }
      if (color === "mono") screening().applyScreens(rendering, picture, surface, this.frame.dpi);
    }, this.#job);
  }

  async #load(): Promise<PagePicture> {
    const page = this.#page;
    return this.#picture ??= await page.context.run(() => {
      const scene = this.#scene ??= page.scene("painting"), options = this.#options;
      const annotations = options.annotations === false
        ? []
        : page.annotationScenes(options.linkBorders).map(({ form }) => form);
      this.#job.kept = this.#pictureBytes = scene.bytes;
      mapTogether([scene.items, annotations], (items) => prepare(items, page.context));
      return { scene, annotations, toDevice: this.frame.toDevice, paper: this.paper };
    }, this.#job);
  }
}

export function renderPage(page: PageCore, options: RenderOptions): Promise<Bitmap> {
  checkOptions(options);
  const renderer = new PageRenderer(page, options), { area } = renderer.frame;
  return renderer.bitmap(area, (done) => options.onProgress?.({ done, total: area.y1 - area.y0 }));
}

export async function* renderTiles(page: PageCore, options: TileOptions): AsyncGenerator<Tile, void> {
  checkOptions(options);
  const { tileSize = TILE_SIZE } = options;
  if (!Number.isInteger(tileSize) || tileSize < 1) {
    throw invalidArgument(`\`tileSize\` must be a positive whole number, not ${tileSize}`);
  }
  const renderer = new PageRenderer(page, options), { x0, y0, x1, y1 } = renderer.frame.area;
  const total = Math.ceil((x1 - x0) / tileSize) * Math.ceil((y1 - y0) / tileSize);
  for (let y = y0, done = 0; y < y1; y += tileSize) {
    for (let x = x0; x < x1; x += tileSize) {
      renderer.renewBudget();
      const bitmap = await renderer.bitmap(box(x, y, Math.min(x1, x + tileSize), Math.min(y1, y + tileSize)));
      options.onProgress?.({ done: ++done, total });
      yield { x: x - renderer.frame.whole.x0, y: y - renderer.frame.whole.y0, ...bitmap };
    }
  }
}
