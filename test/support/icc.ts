// Small ICC profiles, as strings of one character a byte.
import { u16, u32, u8 } from "./font-files.ts";

function profile(space, connection, tags) {
  const entries = Object.entries(tags);
  let offset = 132 + 12 * entries.length;
  const table = entries.map(([tag, data]) => tag + u32((offset += data.length) - data.length, data.length)).join("");
  const header = `${u32(offset, 0, 0x2100000)}mntr${space}${connection}${u32(0, 0, 0)}acsp`.padEnd(128, "\0");
  return header + u32(entries.length) + table + Object.values(tags).join("");
}
const fixed = (...values) => u32(...values.map((value) => Math.round(value * 65536)));
const xyz = (...values) => `XYZ ${u32(0)}${fixed(...values)}`;
const LINEAR = `curv${u32(0, 0)}`, SQUARED = `curv${u32(0, 1)}${u16(0x200, 0)}`;
export const MATRIX_PROFILE = profile("RGB ", "XYZ ", {
  rXYZ: xyz(0.4361, 0.2225, 0.0139),
  gXYZ: xyz(0.3851, 0.7169, 0.0971),
  bXYZ: xyz(0.1431, 0.0606, 0.7141),
  rTRC: LINEAR,
  gTRC: SQUARED,
  bTRC: `para${u32(0, 0)}${fixed(2)}`,
});
const RAMP = u8(...Array(256).keys());
const lut8 = (inputs, outputs, grid) =>
  `mft1${u32(0)}${u8(inputs, outputs, 2, 0)}${fixed(1, 0, 0, 0, 1, 0, 0, 0, 1)}${RAMP.repeat(inputs)}${grid}${
    RAMP.repeat(outputs)
  }`;
/** L* runs from `top` 255ths of 100 with no black ink, down to 0. */
const byBlack = (top) => lut8(4, 3, u8(top, 128, 128, 0, 128, 128).repeat(8));
/** Lightness falls with the fourth ink alone. */
export const LUT_PROFILE = profile("CMYK", "Lab ", { A2B0: byBlack(255) });
/** Bare paper has L* 60 in the perceptual table and 80 in that for saturation, and half the luminance of D50. */
export const INTENTS_PROFILE = profile("CMYK", "Lab ", {
  A2B0: byBlack(153),
  A2B1: byBlack(255),
  A2B2: byBlack(204),
  wtpt: xyz(0.4821, 0.5, 0.41245),
});
/** It prints black with 80% of black ink, which has L* 20. */
const INK_LIMIT_TAGS = { A2B0: byBlack(255), B2A0: lut8(3, 4, u8(0, 0, 0, 204).repeat(4) + u8(0, 0, 0, 0).repeat(4)) };
export const INK_LIMIT_PROFILE = profile("CMYK", "Lab ", INK_LIMIT_TAGS);
/** The same, with more tags before and after its own. */
export const inkLimitProfile = (before, after) => profile("CMYK", "Lab ", { ...before, ...INK_LIMIT_TAGS, ...after });

export const GRAY_PROFILE = profile("GRAY", "XYZ ", { kTRC: SQUARED });
