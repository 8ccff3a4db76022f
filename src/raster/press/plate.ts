// A plate is a surface that holds up to three inks in place of red, green and blue. Ink is stored as its complement, so
// blend modes and transfer functions work on it as the standard says they do in a subtractive space (ISO 32000-2, 11.3.4).
// Black is alone on its plate, as a gray: the non-separable modes then treat it as they should (11.3.5.3).
import { once } from "../../base/lazy.ts";
import { packRgb, toByte } from "../../base/pixels.ts";
import type { ColorSpace, SpaceMap } from "../../color/color-space.ts";
import { paletteRows, sampledRows } from "../../color/rows.ts";
import { PROCESS_INKS, tintsOf, tintsOfPixel } from "../../color/separation.ts";
import { Space } from "../../color/space.ts";
import { intentMap } from "../coloring.ts";

export class Plate {
  /** All the inks of the press. */
  readonly inks: readonly string[];
  /** Which of them each channel holds. */
  readonly channels: readonly number[];
  readonly #spaces = new WeakMap<ColorSpace, ColorSpace>();
  readonly #maps = new Map<SpaceMap | undefined, SpaceMap>();

  constructor(inks: readonly string[], channels: readonly number[]) {
    this.inks = inks;
    this.channels = channels;
  }

  /** Leads each space to this plate. */
  spaces(intent: string): SpaceMap {
    const first = intentMap(intent);
    if (!this.#maps.has(first)) this.#maps.set(first, (space) => this.#spaceFor(first?.(space) ?? space));
    return this.#maps.get(first)!;
  }

  separate(pixel: number): number {
    return this.#pack(tintsOfPixel(pixel));
  }

  #pack(tints: readonly number[]): number {
    const [first, second, third] = this.channels.map((ink) => 255 - toByte(tints[ink] ?? 0));
    return packRgb(first, second, third);
  }

  #spaceFor(space: ColorSpace): ColorSpace {
    const known = this.#spaces.get(space);
    if (known) return known;
    const toPixel = (color: ArrayLike<number>) =>
      this.#pack(tintsOf(space, color, this.inks) ?? tintsOfPixel(space.toPixel(color)));
    const rows = () => space.family === "Indexed" ? paletteRows((index) => toPixel([index])) : sampledRows(onPlate);
    const onPlate: ColorSpace = new Space(space, () => ({ toPixel, rows: once(rows) }));
    this.#spaces.set(space, onPlate);
    return onPlate;
  }
}

/** The plates for the process inks, and after them for `spots`. */
export function platesFor(spots: readonly string[]): Plate[] {
  const inks = [...PROCESS_INKS, ...spots], plates = [new Plate(inks, [0, 1, 2]), new Plate(inks, [3, 3, 3])];
  for (let first = PROCESS_INKS.length; first < inks.length; first += 3) {
    plates.push(new Plate(inks, [first, first + 1, first + 2].map((ink) => Math.min(ink, inks.length - 1))));
  }
  return plates;
}
