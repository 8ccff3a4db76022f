// A CMYK press with a plate for each spot colour (ISO 32000-2, 8.6.7, 10.5 and 11.7.4). The page is painted as inks,
// with and without overprinting and transfer functions, and only pixels that differ are replaced: so RGB content is not
// put through a press that it was never meant for.
import type { Context } from "../../base/context.ts";
import { packRgb, scalePixel, type Surface, toWeight, unpackRgb, WHITE } from "../../base/pixels.ts";
import type { ColorSpace } from "../../color/color-space.ts";
import { DEVICE_CMYK } from "../../color/device.ts";
import { isGray, printsWith, PROCESS_INKS, tintsOf, underlying } from "../../color/separation.ts";
import { halftoneTransfer } from "../../interpret/transfer.ts";
import type { SceneItem } from "../../scene/items.ts";
import type { BlendMode, RareState } from "../../scene/state.ts";
import type { Press } from "../coloring.ts";
import { type PagePicture, paintPage } from "../page.ts";
import type { Rendering } from "../view.ts";
import { spacesUsed } from "./colors-used.ts";
import { type Plate, platesFor } from "./plate.ts";

const MOST_SPOTS = 24;
const PRINT_WORK = 40;
const BLACK_INK = 3;
/** A spot colour takes only the modes that are separable and leave white on white alone (11.7.4.2). */
const PROCESS_ONLY: readonly BlendMode[] = ["Difference", "Exclusion", "Hue", "Saturation", "Color", "Luminosity"];

interface Job {
  readonly plates: readonly Plate[];
  /** For each spot colour, a space that has it. */
  readonly spots: ReadonlyMap<string, ColorSpace>;
}

const jobs = new WeakMap<readonly SceneItem[], Job>();

function jobOf(items: readonly SceneItem[], context: Context): Job {
  if (jobs.has(items)) return jobs.get(items)!;
  const spots = new Map<string, ColorSpace>();
  for (const space of spacesUsed(items)) {
    for (const name of space?.colorants ?? []) {
      if (name === "All" || name === "None" || PROCESS_INKS.includes(name)) continue;
      if (spots.has(name) ? space!.components === 1 : spots.size < MOST_SPOTS) spots.set(name, space!);
      else if (!spots.has(name)) {
        context.warn("unsupported", `Spot colours after the ${MOST_SPOTS}th print as process colours`);
      }
    }
  }
  jobs.set(items, { plates: platesFor([...spots.keys()]), spots });
  return jobs.get(items)!;
}

function transferOn({ inks, channels }: Plate, { transfer, halftone }: RareState, space: ColorSpace | undefined) {
  const [first, second, third] = channels.map((ink) => {
    // Gray is printed with black alone, whatever the other functions would make of no ink.
    if (space && isGray(underlying(space)) && ink !== BLACK_INK) return undefined;
    const own = halftoneTransfer(halftone, inks[ink]);
    return own ? own.levels : transfer?.levels[ink];
  });
  if (!first && !second && !third) return undefined;
  return (pixel: number) => {
    const [a, b, c] = unpackRgb(pixel);
    return packRgb(first?.[a] ?? a, second?.[b] ?? b, third?.[c] ?? c);
  };
}

/** Whether a colour paints an ink when it overprints (11.7.4.3). */
function paintsInk(
  inks: readonly string[],
  ink: number,
  space: ColorSpace,
  rare: RareState,
  color?: readonly number[],
) {
  const shown = underlying(space), { colorants } = shown;
  if (colorants && printsWith(shown, inks)) return colorants.includes(inks[ink]) || colorants.includes("All");
  if (ink >= PROCESS_INKS.length) return false;
  return !(color && space.family === "DeviceCMYK" && rare.overprintMode === 1) || color[ink] > 0;
}

function pressFor(plate: Plate, real: boolean): Press {
  const { inks, channels } = plate, forSpots = channels[0] >= PROCESS_INKS.length;
  return {
    overprints: real,
    coloring(rare, space, intent) {
      return { spaces: plate.spaces(intent), change: real ? transferOn(plate, rare, space) : undefined, press: this };
    },
    separate: (pixel) => plate.separate(pixel),
    blendMode: (mode) => forSpots && PROCESS_ONLY.includes(mode) ? "Normal" : mode,
    kept: (rare, space, color) =>
      channels.reduce((kept, ink, i) => paintsInk(inks, ink, space, rare, color) ? kept : kept | 255 << 8 * i, 0),
  };
}

/** Corrects a surface that holds the page as a screen shows it. */
export function simulateOverprint(rendering: Rendering, page: PagePicture, surface: Surface): void {
  const { context } = rendering, { plates, spots } = jobOf(page.scene.items, context);
  const count = surface.width * surface.height;
  context.checkBuffer(count * (4 * plates.length + 5), "The plates of a press");
  const plain = new Int32Array(count), differs = new Uint8Array(count);
  const printed = plates.map((plate) => {
    const pixels = new Int32Array(count);
    paintPage(rendering, { ...page, paper: WHITE }, { ...surface, pixels }, pressFor(plate, true));
    paintPage(rendering, { ...page, paper: WHITE }, { ...surface, pixels: plain }, pressFor(plate, false));
    for (let i = 0; i < count; i++) if (pixels[i] !== plain[i]) differs[i] = 1;
    return pixels;
  });
  for (let i = 0, last = -1, pixel = 0; i < count; i++) {
    if (!differs[i]) continue;
    if (last < 0 || printed.some((pixels) => pixels[i] !== pixels[last])) {
      context.spend(PRINT_WORK * plates.length);
      const tints: number[] = [];
      plates.forEach(({ channels }, n) =>
        unpackRgb(printed[n][i]).forEach((level, c) => tints[channels[c]] = 1 - level / 255)
      );
      pixel = print(tints, spots);
      last = i;
    }
    surface.pixels[i] = scalePixel(pixel, toWeight(surface.pixels[i] >>> 24));
  }
}

/** A spot colour adds the process inks that stand for it, or if it is defined as light, filters what lies under it. */
function print(tints: number[], spots: Job["spots"]): number {
  const process = tints.splice(0, PROCESS_INKS.length), filter = [1, 1, 1];
  [...spots].forEach(([name, space], i) => {
    if (tints[i] === 0) return;
    const color = space.colorants!.map((colorant) => colorant === name ? tints[i] : 0);
    const added = tintsOf(space, color, PROCESS_INKS);
    if (added) added.forEach((tint, ink) => process[ink] += tint);
    else unpackRgb(space.toPixel(color)).forEach((level, c) => filter[c] *= level / 255);
  });
  const [red, green, blue] = unpackRgb(DEVICE_CMYK.toPixel(process)).map((level, c) => Math.round(level * filter[c]));
  return packRgb(red, green, blue);
}
