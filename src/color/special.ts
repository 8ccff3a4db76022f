// The special colour spaces (ISO 32000-2, 8.6.6), which give their colours in another space.
import { damaged } from "../base/errors.ts";
import { once } from "../base/lazy.ts";
import { OPAQUE, toByte } from "../base/pixels.ts";
import { decodeStream } from "../syntax/filters.ts";
import { type ObjectSource, PdfString, type PdfValue, Stream } from "../syntax/objects.ts";
import type { ColorSpace } from "./color-space.ts";
import { clamp, parseFunction } from "./function.ts";
import { paletteRows } from "./rows.ts";
import { type Conversion, Space, unitRanges } from "./space.ts";

/** A conversion by way of `base`, which follows it under every rendering intent. */
function through(base: ColorSpace, convert: (shown: ColorSpace) => Conversion): Conversion {
  const forIntent = (intent: string) => base.withIntent(intent) === base ? undefined : convert(base.withIntent(intent));
  return { ...convert(base), forIntent };
}

export function patternSpace(definition: PdfValue, base: ColorSpace): ColorSpace {
  return new Space({ family: "Pattern", definition, ranges: base.ranges, base }, () => ({
    toPixel: (color) => base.toPixel(color),
  }));
}

export function indexedSpace(definition: PdfValue, base: ColorSpace, hival: PdfValue, lookup: PdfValue): ColorSpace {
  if (!(lookup instanceof Stream || lookup instanceof PdfString)) throw damaged("An Indexed colour space has no table");
  const last = typeof hival === "number" ? clamp(Math.floor(hival), 0, 255) : 255;
  return new Space({ family: "Indexed", definition, ranges: [0, last], base }, () => {
    const table = lookup instanceof Stream ? decodeStream(lookup).slice(0, 256 * base.components) : lookup.bytes;
    const { components, ranges } = base;
    const color = new Float64Array(components);
    const entry = (index: number) => {
      for (let i = 0; i < components; i++) {
        color[i] = ranges[2 * i] + (table[index * components + i] ?? 0) / 255 * (ranges[2 * i + 1] - ranges[2 * i]);
      }
      return color;
    };
    return through(base, (shown) => ({
      toBase: (index) => entry(Math.round(index[0])),
      toPixel: (index) => shown.toPixel(entry(Math.round(index[0]))),
      rows: once(() => paletteRows((index) => shown.toPixel(entry(Math.min(index, last))))),
    }));
  });
}

/** Stands in for a broken tint transform: the more ink, the darker. */
const inkAsGray = (tints: Float64Array) =>
  OPAQUE | toByte(tints.reduce((left, tint) => left * (1 - tint), 1)) * 0x010101;

export function tintSpace(
  family: "Separation" | "DeviceN",
  definition: PdfValue,
  colorants: string[],
  base: ColorSpace,
  transform: PdfValue,
  file: ObjectSource,
): ColorSpace {
  const ranges = unitRanges(colorants.length), initial = colorants.map(() => 1);
  return new Space({ family, definition, ranges, initial, base, colorants }, () => {
    const tint = file.context.attempt(
      "damaged-object",
      "A tint transform is ignored",
      () => parseFunction(transform, file),
    );
    if (!tint) return { toPixel: inkAsGray };
    const color = new Float64Array(base.components);
    const toBase = (tints: Float64Array) => {
      tint.evaluate(tints, color);
      return color;
    };
    return through(base, (shown) => ({ toBase, toPixel: (tints) => shown.toPixel(toBase(tints)) }));
  });
}
