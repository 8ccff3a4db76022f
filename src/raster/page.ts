// A page's scenes to pixels: the page group (ISO 32000-2, 11.4.7), the paper, then the annotations.
import type { Matrix } from "../base/matrix.ts";
import { pixelOver, type Surface } from "../base/pixels.ts";
import type { FormItem, Scene } from "../scene/items.ts";
import { boxOf } from "./box.ts";
import { releaseBrush } from "./brush.ts";
import { unclipped } from "./clip.ts";
import type { Press } from "./coloring.ts";
import { releaseCoverage } from "./coverage.ts";
import { edges } from "./edges.ts";
import { inkPainter, paintContent } from "./group.ts";
import { Painter } from "./painter.ts";
import { imageLayoutOf, surveyOf } from "./survey.ts";
import { type Rendering, View } from "./view.ts";

export interface PagePicture {
  readonly scene: Scene;
  readonly annotations: readonly FormItem[];
  readonly toDevice: Matrix;
  /** A premultiplied pixel. */
  readonly paper: number;
}

/** The shared buffers for rows take this much for each pixel across. */
const COLUMN_BYTES = 64;
const USUAL_WIDTH = 1 << 14;

/** Replaces what the surface holds with its part of the page. */
export function paintPage(rendering: Rendering, page: PagePicture, surface: Surface, press?: Press): void {
  const { scene: { items, group }, paper } = page, { pixels } = surface, count = surface.width * surface.height;
  // The paper is no part of the page group, so nothing blends with it.
  const inInks = press ? undefined : inkPainter(group, items, true), isolated = inInks || surveyOf(items).blends;
  const view = new View(rendering, page.toDevice, unclipped(boxOf(surface)), imageLayoutOf(items), undefined, press);
  const painter = new Painter(view, surface);
  rendering.context.spend(count >> 2);
  rendering.surfaces.depth = 0;
  pixels.fill(isolated ? 0 : paper, 0, count);
  try {
    rendering.context.keep(surface.width * COLUMN_BYTES);
    if (inInks) inInks(painter);
    else paintContent(painter, group, items);
    if (isolated && paper) layOnPaper(pixels, count, paper);
    painter.paint(page.annotations);
  } finally {
    // The shared buffers outlive the document, and no cache counts them.
    edges.release();
    if (surface.width > USUAL_WIDTH) {
      releaseCoverage();
      releaseBrush();
    }
  }
}

function layOnPaper(pixels: Int32Array, count: number, paper: number): void {
  for (let i = 0; i < count; i++) {
    const pixel = pixels[i];
    if (pixel >> 24 !== -1) pixels[i] = pixel === 0 ? paper : pixelOver(pixel, paper);
  }
}
