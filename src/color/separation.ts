// Colours as inks: cyan, magenta, yellow and black, then any spot colours that have plates of their own.
import { once } from "../base/lazy.ts";
import { packRgb, unpackRgb } from "../base/pixels.ts";
import type { ColorSpace } from "./color-space.ts";
import { DEVICE_CMYK } from "./device.ts";
import { clamp } from "./function.ts";
import { latticeRows } from "./rows.ts";
import { Space } from "./space.ts";

export const PROCESS_INKS: readonly string[] = ["Cyan", "Magenta", "Yellow", "Black"];

/** The space that the colours of a palette or an uncoloured pattern are in. */
export const underlying = (space: ColorSpace): ColorSpace =>
  (space.family === "Indexed" || space.family === "Pattern") && space.base || space;

export const isGray = ({ components, colorants, family }: ColorSpace): boolean =>
  components === 1 && !colorants && family !== "Indexed";

/** Whether each colorant of a Separation or DeviceN space is one of `inks`, so that it needs no alternate. */
export const printsWith = ({ colorants }: ColorSpace, inks: readonly string[]): boolean =>
  !!colorants?.every((name) => name === "None" || name === "All" || inks.includes(name));

/** The tint of each of `inks`, which start with the process inks; undefined for a colour that is made of light. */
export function tintsOf(space: ColorSpace, color: ArrayLike<number>, inks: readonly string[]): number[] | undefined {
  const { colorants, base, family } = space;
  const tint = (index: number) => index >= 0 && index < space.components ? clamp(color[index], 0, 1) : 0;
  if (colorants && printsWith(space, inks)) {
    return inks.map((ink) => tint(colorants.indexOf(colorants.includes(ink) ? ink : "All")));
  }
  if (isGray(space)) return inks.map((ink) => ink === "Black" ? 1 - (space.toPixel(color) & 255) / 255 : 0);
  if (family === "DeviceCMYK" || (family === "ICCBased" && space.components === 4)) return inks.map((_, i) => tint(i));
  const inBase = space instanceof Space ? space.toBase(color) : undefined;
  return inBase && tintsOf(base!, inBase, inks);
}

const SIDE = 17;
/** How much a level of black off the usual amount counts, beside a level of difference in colour. */
const BLACK_WEIGHT = 0.02;

/** Searches for the inks whose print comes nearest to a colour, in ever smaller steps. */
function matchInks(rgb: readonly number[]): Uint8Array {
  const print = DEVICE_CMYK.rowConverter(), pixel = new Int32Array(1);
  const gray = 255 - Math.max(...rgb), usualBlack = gray * gray / 255;
  const inks = Uint8Array.of(...rgb.map((level) => 255 - level - usualBlack), usualBlack);
  const error = () => {
    print(inks, 1, pixel, 0);
    const squares = unpackRgb(pixel[0]).reduce((sum, level, i) => sum + (level - rgb[i]) ** 2, 0);
    return squares + BLACK_WEIGHT * (inks[3] - usualBlack) ** 2;
  };
  for (let step = 32, least = error(); step >= 1;) {
    const before = least;
    for (let move = 0; move < 8; move++) {
      const ink = move >> 1, old = inks[ink];
      inks[ink] = clamp(old + (move & 1 ? step : -step), 0, 255);
      const now = error();
      if (now < least) least = now;
      else inks[ink] = old;
    }
    if (least === before) step >>= 1;
  }
  return inks;
}

/** Two lattices over sRGB that fill as colours are met: one of cyan, magenta and yellow, and one of black. */
const inverse = once(() => {
  const matched: Uint8Array[] = [];
  const inksAt = (node: number) =>
    matched[node] ??= matchInks([2, 1, 0].map((axis) => Math.floor(node / SIDE ** axis) % SIDE * 255 / (SIDE - 1)));
  return [[0, 1, 2], [3, 3, 3]].map(([a, b, c]) =>
    latticeRows(
      3,
      SIDE,
      new Int32Array(SIDE ** 3),
      (node) => packRgb(inksAt(node)[a], inksAt(node)[b], inksAt(node)[c]),
    )
  );
});

const levels = new Uint8Array(3), separated = new Int32Array(2);

/** The process tints that print most nearly like an sRGB pixel. */
export function tintsOfPixel(pixel: number): number[] {
  levels.set(unpackRgb(pixel));
  inverse().forEach((convert, i) => convert(levels, 1, separated, i));
  return [...unpackRgb(separated[0]), separated[1] & 255].map((level) => level / 255);
}
