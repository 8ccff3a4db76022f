// What all colour space families share. Each family supplies only its conversion.
import { once } from "../base/lazy.ts";
import type { PdfValue } from "../syntax/objects.ts";
import type { ColorFamily, ColorSpace, RowConverter } from "./color-space.ts";
import { clamp } from "./function.ts";
import { sampledRows } from "./rows.ts";

export interface Conversion {
  /** The components are all there and within their ranges. */
  toPixel(color: Float64Array): number;
  /** A faster way than sampling `toPixel`. */
  readonly rows?: () => RowConverter;
  readonly direct?: "gray" | "rgb";
  /** For a space that stands for another, the same colour there. The result is good until the next call. */
  readonly toBase?: (color: Float64Array) => Float64Array;
  /** The conversion under a rendering intent; undefined if it is this one. */
  readonly forIntent?: (intent: string) => Conversion | undefined;
}

export interface SpaceDescription {
  readonly family: ColorFamily;
  readonly definition: PdfValue;
  readonly ranges: readonly number[];
  readonly initial?: readonly number[];
  readonly base?: ColorSpace;
  readonly colorants?: readonly string[];
}

/** The rendering intents beside the default. */
export const OTHER_INTENTS: readonly string[] = ["Perceptual", "Saturation", "AbsoluteColorimetric"];

export const unitRanges = (components: number): number[] => Array.from({ length: 2 * components }, (_, i) => i & 1);

export class Space implements ColorSpace {
  readonly family: ColorFamily;
  readonly definition: PdfValue;
  readonly components: number;
  readonly initial: readonly number[];
  readonly ranges: readonly number[];
  readonly base: ColorSpace | undefined;
  readonly colorants: readonly string[] | undefined;
  readonly invisible: boolean;
  readonly #conversion: () => Conversion;
  readonly #color: Float64Array;
  #intents: Map<string, ColorSpace> | undefined = undefined;

  constructor({ family, definition, ranges, initial, base, colorants }: SpaceDescription, convert: () => Conversion) {
    this.family = family;
    this.definition = definition;
    this.components = ranges.length >> 1;
    this.ranges = ranges;
    this.#color = new Float64Array(this.components);
    this.initial = initial ?? Array.from(this.#clamp([]));
    this.base = base;
    this.colorants = colorants;
    this.invisible = colorants?.every((name) => name === "None") ?? false;
    this.#conversion = once(convert);
  }

  get direct(): "gray" | "rgb" | undefined {
    return this.#conversion().direct;
  }

  toPixel(components: ArrayLike<number>): number {
    return this.#conversion().toPixel(this.#clamp(components));
  }

  /** For Indexed, Separation and DeviceN, the same colour in `base`. */
  toBase(components: ArrayLike<number>): Float64Array | undefined {
    return this.#conversion().toBase?.(this.#clamp(components));
  }

  rowConverter(): RowConverter {
    return this.#conversion().rows?.() ?? sampledRows(this);
  }

  withIntent(intent: string): ColorSpace {
    const { forIntent } = this.#conversion();
    if (!forIntent || !OTHER_INTENTS.includes(intent)) return this;
    const intents = this.#intents ??= new Map();
    if (!intents.has(intent)) {
      const conversion = forIntent(intent);
      intents.set(intent, conversion ? new Space(this, () => conversion) : this);
    }
    return intents.get(intent)!;
  }

  #clamp(components: ArrayLike<number>): Float64Array {
    const color = this.#color, { ranges } = this;
    for (let i = 0; i < color.length; i++) {
      color[i] = clamp(i < components.length ? components[i] : 0, ranges[2 * i], ranges[2 * i + 1]);
    }
    return color;
  }
}
