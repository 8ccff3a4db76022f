// Gray to black and white through halftone screens (ISO 32000-2, 10.6). A pixel takes the screen of the topmost object
// there if that is opaque, and otherwise the default (11.7.5.2).
import { OPAQUE, type Surface } from "../../base/pixels.ts";
import { type ThresholdArray, thresholdArray } from "../../color/halftone.ts";
import type { SceneItem } from "../../scene/items.ts";
import { isVisible } from "../../scene/layers.ts";
import type { RareState } from "../../scene/state.ts";
import { boxOf } from "../box.ts";
import { unclipped } from "../clip.ts";
import type { Press } from "../coloring.ts";
import type { PagePicture } from "../page.ts";
import { Painter } from "../painter.ts";
import { imageLayoutOf, isTranslucent } from "../survey.ts";
import { type Rendering, View } from "../view.ts";

type Halftone = RareState["halftone"];

export function applyScreens(rendering: Rendering, page: PagePicture, surface: Surface, dpi: number): void {
  const { context } = rendering, { pixels } = surface;
  const halftones = [...halftonesOf([...page.scene.items, ...page.annotations], new Set([undefined]))];
  const choices = halftones.length > 1 ? chooseScreens(rendering, page, surface, halftones) : undefined;
  halftones.forEach((halftone, index) => {
    if (index) context.spend(pixels.length);
    const own = halftone && context.attempt("damaged-content", "A halftone", () => thresholdArray(halftone, dpi));
    screen(surface, own ?? thresholdArray(undefined, dpi), choices, index);
  });
}

function screen(surface: Surface, array: ThresholdArray, choices: Int32Array | undefined, index: number): void {
  const { width, height, thresholds } = array, { pixels } = surface;
  for (let y = surface.y, at = 0; y < surface.y + surface.height; y++) {
    const row = y % height * width;
    for (let x = surface.x; x < surface.x + surface.width; x++, at++) {
      if (choices && choices[at] !== index) continue;
      pixels[at] = pixels[at] & OPAQUE | ((pixels[at] & 255) >= thresholds[row + x % width] ? ~OPAQUE : 0);
    }
  }
}

function halftonesOf(items: readonly SceneItem[], found: Set<Halftone>): Set<Halftone> {
  for (const item of items) {
    if (item.kind === "form") halftonesOf(item.items, found);
    else if (item.kind !== "mark") found.add(item.state.rare.halftone);
  }
  return found;
}

/** For each pixel, which halftone covers most of it. The objects' shapes are painted with a channel for each halftone. */
function chooseScreens(rendering: Rendering, page: PagePicture, surface: Surface, halftones: Halftone[]): Int32Array {
  const { items } = page.scene, area = boxOf(surface), { surfaces, layers } = rendering;
  const choices = new Int32Array(surface.pixels.length), most = new Uint8Array(choices.length);
  for (let first = 0; first < halftones.length; first += 3) {
    surfaces.depth = 0;
    const shapes = surfaces.push(area), own = halftones.slice(first, first + 3);
    const painters = [-1, 0, 1, 2].map((channel) => {
      const press = stamping(OPAQUE | (channel < 0 ? 0 : 255 << 8 * channel));
      return new Painter(
        new View(rendering, page.toDevice, unclipped(area), imageLayoutOf(items), undefined, press),
        shapes,
        true,
      );
    });
    const paint = (list: readonly SceneItem[], opaque: boolean) => {
      for (const item of painters[0].touching(list)) {
        const solid = opaque && !isTranslucent(item);
        if (item.kind !== "form") {
          painters[own.indexOf(solid ? item.state.rare.halftone : undefined) + 1].paintItem(item);
        } else if (isVisible(item, layers)) paint(item.items, solid);
      }
    };
    paint(items, true);
    paint(page.annotations, true);
    for (let at = 0; at < choices.length; at++) {
      for (let channel = 0; channel < own.length; channel++) {
        const share = shapes.pixels[at] >> 8 * channel & 255;
        if (share > most[at]) most[at] = share, choices[at] = first + channel;
      }
    }
  }
  return choices;
}

/** A press that paints every colour as one. */
function stamping(pixel: number): Press {
  const separate = () => pixel, coloring = { spaces: undefined, change: separate, press: undefined };
  return { overprints: false, coloring: () => coloring, separate, blendMode: (mode) => mode, kept: () => 0 };
}
