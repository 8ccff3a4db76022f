// Overprint simulation (ISO 32000-2, 8.6.7 and 11.7.4). The page is painted as inks, with and without overprinting, and
// only pixels that differ are replaced: so RGB content is not put through a press that it was never meant for. Ink is
// stored as its complement, cyan, magenta and yellow on one surface and black on another. Spot colours print as their
// process equivalents.
import { packRgb, scalePixel, type Surface, toByte, toWeight } from "../base/pixels.ts";
import { DEVICE_CMYK } from "../color/device.ts";
import { toCmyk } from "../color/separation.ts";
import type { GraphicsState, Paint } from "../scene/items.ts";
import { type PagePicture, paintPage } from "./page.ts";
import { recolored } from "./recolor.ts";
import type { Press, Rendering } from "./view.ts";

const PROCESS_INKS = ["Cyan", "Magenta", "Yellow", "Black"];
const ALL_CHANNELS = 0xffffff;

/** The plain conversion of 10.4.2.4, with all of the gray taken out as black. */
function inksOf(pixel: number): number[] {
  const levels = [pixel & 255, pixel >> 8 & 255, pixel >> 16 & 255], most = Math.max(...levels);
  return [...levels.map((level) => most ? 1 - level / most : 0), 1 - most / 255];
}

/** For each process ink, whether overprinting leaves it alone; undefined for a spot colour, which adds to them all. */
function keptInks({ space }: Paint, state: GraphicsState, inks: number[]): boolean[] | undefined {
  const { colorants, family } = space;
  if (!colorants) return inks.map((ink) => family === "DeviceCMYK" && state.rare.overprintMode === 1 && ink === 0);
  if (colorants.some((name) => name !== "All" && name !== "None" && !PROCESS_INKS.includes(name))) return undefined;
  return PROCESS_INKS.map((ink) => !colorants.includes(ink) && !colorants.includes("All"));
}

function pressFor(black: boolean, overprinting: boolean): Press {
  const pack = (inks: number[]) => {
    const [cyan, magenta, yellow, key] = inks.map((ink) => 255 - toByte(ink));
    return black ? packRgb(key, key, key) : packRgb(cyan, magenta, yellow);
  };
  const paper = (pixel: number) => pack(inksOf(pixel));
  return {
    separate: (source) => recolored(source, paper),
    load(brush, paint, state, stroking) {
      const inks = toCmyk(paint.space, paint.components) ?? inksOf(brush.color);
      brush.color = pack(inks);
      if (!overprinting || !(stroking ? state.rare.strokeOverprint : state.rare.fillOverprint)) return;
      if (brush.mode !== "Normal") return;
      const kept = keptInks(paint, state, inks);
      if (!kept) brush.mode = "Multiply";
      else brush.kept = pack(kept.map((keep) => keep ? 0 : 1)) & ALL_CHANNELS;
    },
  };
}

/** Corrects a surface that holds the page as a screen shows it. */
export function simulateOverprint(rendering: Rendering, page: PagePicture, surface: Surface): void {
  const convert = DEVICE_CMYK.rowConverter();
  const count = surface.width * surface.height;
  const plate = (black: boolean, overprinting: boolean) => {
    const pixels = new Int32Array(count);
    paintPage(rendering, { ...page, paper: -1 }, { ...surface, pixels }, pressFor(black, overprinting));
    return pixels;
  };
  const colors = plate(false, true), blacks = plate(true, true);
  const plainColors = plate(false, false), plainBlacks = plate(true, false);
  const inks = new Uint8Array(4), printed = new Int32Array(1);
  for (let i = 0; i < count; i++) {
    if (colors[i] === plainColors[i] && blacks[i] === plainBlacks[i]) continue;
    for (let ink = 0; ink < 3; ink++) inks[ink] = ~colors[i] >> 8 * ink;
    inks[3] = ~blacks[i];
    convert(inks, 1, printed, 0);
    surface.pixels[i] = scalePixel(printed[0], toWeight(surface.pixels[i] >>> 24));
  }
}
