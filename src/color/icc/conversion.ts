// An ICC profile to sRGB, with black point compensation as in PDF viewers. The default intent is relative colorimetric.
import { D50, grayConversion, labToXyz, matrixConversion, xyzToPixel } from "../cie.ts";
import type { Conversion } from "../space.ts";
import { inksOfBlack, readLut } from "./lut.ts";
import type { Profile } from "./profile.ts";

/** The luminance of L* 50. A device whose darkest colour is lighter has no black to compensate for. */
const LIGHTEST_BLACK = 0.184;

const TABLES = new Map([["Perceptual", "A2B0"], ["Saturation", "A2B2"]]);

/** An unknown intent is relative colorimetric (ISO 32000-2, 8.6.5.8), and A2B0 stands in for a missing table. */
function tableFor({ tags }: Profile, intent: string): number | undefined {
  return tags.get(TABLES.get(intent) ?? "A2B1") ?? tags.get("A2B0") ?? tags.get("A2B1");
}

export function profileConversion(profile: Profile, components: number): Conversion {
  const usual = tableFor(profile, "RelativeColorimetric");
  if (usual !== undefined) {
    const forIntent = (intent: string) => {
      const at = tableFor(profile, intent)!, absolute = intent === "AbsoluteColorimetric";
      return at === usual && !absolute ? undefined : lutConversion(profile, at, components, absolute);
    };
    return { ...lutConversion(profile, usual, components, false), forIntent };
  }
  const curves = profile.toneCurves();
  if (components !== 1) return matrixConversion(curves, profile.primaries());
  if (!profile.connectsByLab) return grayConversion(curves[0]);
  return grayConversion((gray) => {
    const color = Float64Array.of(100 * curves[0](gray), 0, 0);
    labToXyz(color);
    return color[1];
  });
}

/** The device's black. A press cannot lay all its inks in full, so its profile says how it prints black. */
function darkestColor(profile: Profile): Float64Array {
  if (profile.space !== "CMYK") return new Float64Array(4);
  const inverse = profile.tags.get("B2A0");
  return inverse === undefined ? new Float64Array(4).fill(1) : inksOfBlack(profile, inverse);
}

function lutConversion(profile: Profile, at: number, components: number, absolute: boolean): Conversion {
  const toXyz = readLut(profile, at, components), xyz = darkestColor(profile);
  toXyz(xyz);
  // Absolute colorimetry shows the medium as it is: its own white, and its own black.
  const black = xyz[1] < LIGHTEST_BLACK && !absolute ? xyz[1] : 0;
  const white = absolute && profile.tags.has("wtpt") ? profile.numbers(profile.tag("wtpt") + 8, 3) : D50;
  const stretched = (axis: number) => (xyz[axis] * white[axis] / D50[axis] - black * D50[axis]) / (1 - black);
  return {
    toPixel(color) {
      xyz.set(color);
      toXyz(xyz);
      return xyzToPixel(stretched(0), stretched(1), stretched(2));
    },
  };
}
