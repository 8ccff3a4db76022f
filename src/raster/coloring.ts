// From an object's colours to the pixels that are painted: rendering intent, transfer functions, and a press's plates.
import { luminosityOf, OPAQUE, scalePixel, toWeight, unpremultiply } from "../base/pixels.ts";
import type { ColorSpace, SpaceMap } from "../color/color-space.ts";
import { OTHER_INTENTS } from "../color/space.ts";
import { halftoneTransfer } from "../interpret/transfer.ts";
import type { BlendMode, RareState } from "../scene/state.ts";
import type { PixelSource } from "./brush.ts";

/** What the output stands for, whose own components transfer functions act on (ISO 32000-2, 10.5). */
export type Device = "rgb" | "gray" | "mono" | "press";

export interface Coloring {
  /** Undefined if each space converts as it always does. */
  readonly spaces: SpaceMap | undefined;
  /** What then becomes of each opaque pixel. */
  readonly change: ((pixel: number) => number) | undefined;
  /** The press whose plate `spaces` leads to, and which therefore paints a pattern's cell too. */
  readonly press: Press | undefined;
}

/** Paints up to three inks in place of red, green and blue. */
export interface Press {
  coloring(rare: RareState, space: ColorSpace | undefined, intent: string): Coloring;
  /** An sRGB pixel on the plate. */
  separate(pixel: number): number;
  blendMode(mode: BlendMode): BlendMode;
  /** The bytes of a pixel that an overprinted colour leaves alone. An image or a shading has no one `color`. */
  kept(rare: RareState, space: ColorSpace, color: readonly number[] | undefined): number;
  readonly overprints: boolean;
}

const PLAIN: Coloring = { spaces: undefined, change: undefined, press: undefined };

const INTENTS = new Map(
  OTHER_INTENTS.map((intent): [string, SpaceMap] => [intent, (space) => space.withIntent(intent)]),
);

/** Undefined for the default. */
export const intentMap = (intent: string): SpaceMap | undefined => INTENTS.get(intent);

export function screenColoring(device: Device, { transfer, halftone }: RareState, intent: string): Coloring {
  const spaces = intentMap(intent);
  if (!transfer || device === "press") return spaces ? { ...PLAIN, spaces } : PLAIN;
  if (device === "rgb") return { ...PLAIN, spaces, change: transfer.apply };
  // A halftone's own function is part of its screen.
  const gray = device === "mono" && halftoneTransfer(halftone, "Gray") ? undefined : transfer.levels[3];
  return { ...PLAIN, spaces, change: gray && ((pixel) => OPAQUE | gray[luminosityOf(pixel)] * 0x010101) };
}

/** A source whose colours pass through `change`, which sees them opaque. */
export function recolored(source: PixelSource, change: (pixel: number) => number): PixelSource {
  return {
    opaque: source.opaque,
    pixelWork: (source.pixelWork ?? 1) + 6,
    read(y, from, to, out, offset) {
      source.read(y, from, to, out, offset);
      for (let at = offset, end = offset + to - from, last = 0, changed = 0; at < end; at++) {
        const pixel = out[at];
        if (pixel !== last) changed = scalePixel(change(unpremultiply(last = pixel) | OPAQUE), toWeight(pixel >>> 24));
        out[at] = changed;
      }
    },
  };
}
