import { unpackRgb } from "../base/pixels.ts";
import type { ColorFamily, ColorSpace } from "../color/color-space.ts";
import { deviceSpaceOf } from "../color/device.ts";
import { decodeName } from "../syntax/text-string.ts";
import { type RawObject, rawObject } from "./objects.ts";

/** A colour space. */
export interface ColorSpaceInfo {
  /** Such as `"DeviceRGB"` or `"ICCBased"`. */
  readonly family: ColorFamily;
  /** How many numbers make a colour. */
  readonly components: number;
  /** The base of Indexed and Pattern; the alternate of Separation, DeviceN and ICCBased. */
  readonly base: ColorSpaceInfo | undefined;
  /** The inks of Separation and DeviceN. */
  readonly colorants: readonly string[] | undefined;
  /** The name or array in the file, which leads to any profile, palette or tint transform. */
  readonly definition: RawObject;
}

const described = new WeakMap<ColorSpace, ColorSpaceInfo>();

export function describeSpace(space: ColorSpace): ColorSpaceInfo {
  const info = described.get(space) ?? Object.freeze({
    family: space.family,
    components: space.components,
    base: space.base && describeSpace(space.base),
    colorants: space.colorants?.map(decodeName),
    definition: rawObject(space.definition),
  });
  described.set(space, info);
  return info;
}

/** A colour of one, three or four device components as sRGB. */
export function rgbOf(components: readonly number[] | undefined): [number, number, number] | undefined {
  const space = deviceSpaceOf(components?.length ?? 0);
  return space && unpackRgb(space.toPixel(components!));
}
