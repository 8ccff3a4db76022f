// CIE-based colour (ISO 32000-2, 8.6.5) to sRGB. White points are adapted to D50, as in ICC profiles.
import { once } from "../base/lazy.ts";
import { OPAQUE, packRgb, toByte } from "../base/pixels.ts";
import type { Dict } from "../syntax/objects.ts";
import type { RowConverter } from "./color-space.ts";
import type { Conversion } from "./space.ts";

/** From an encoded value to a linear one, both 0 to 1. */
export type Curve = (value: number) => number;
/** Three by three, in columns: what each input adds to the three outputs. */
type Columns = readonly number[];

export const D50: readonly number[] = [0.9642, 1, 0.8249];
const D50_TO_SRGB = [3.13386, -0.97877, 0.07195, -1.61687, 1.91614, -0.22899, -0.49061, 0.03345, 1.40524];
const TO_CONES = [0.8951, -0.7502, 0.0389, 0.2664, 1.7135, -0.0685, -0.1614, 0.0367, 1.0296];
const FROM_CONES = [0.98699, 0.43231, -0.00853, -0.14705, 0.51836, 0.04004, 0.15996, 0.04929, 0.96849];
const LINEAR_STEPS = 4095;
/** Of a linear step, while the channels' parts are added. */
const FRACTION_BITS = 4;

/** `matrix` applied to each column of `columns`. */
const transform = (matrix: Columns, columns: Columns) =>
  columns.map((_, i) => {
    const row = i % 3, start = i - row;
    return matrix[row] * columns[start] + matrix[row + 3] * columns[start + 1] + matrix[row + 6] * columns[start + 2];
  });

/** The Bradford adaptation of XYZ columns from `white` to D50. */
function adapt(columns: Columns, white: Columns): Columns {
  const from = transform(TO_CONES, white), to = transform(TO_CONES, D50);
  return transform(FROM_CONES, transform(TO_CONES, columns).map((cone, i) => cone * to[i % 3] / from[i % 3]));
}

const encodeSrgb = (linear: number): number =>
  linear <= 0.0031308 ? 12.92 * linear : 1.055 * linear ** (1 / 2.4) - 0.055;

const srgbLevels = once(() => {
  const levels = new Uint8Array(LINEAR_STEPS + 1);
  for (let i = 0; i <= LINEAR_STEPS; i++) levels[i] = toByte(encodeSrgb(i / LINEAR_STEPS));
  return levels;
});

function mix(m: Columns, a: number, b: number, c: number): number {
  return packRgb(
    toByte(encodeSrgb(m[0] * a + m[3] * b + m[6] * c)),
    toByte(encodeSrgb(m[1] * a + m[4] * b + m[7] * c)),
    toByte(encodeSrgb(m[2] * a + m[5] * b + m[8] * c)),
  );
}

export const xyzToPixel = (x: number, y: number, z: number): number => mix(D50_TO_SRGB, x, y, z);

const expandLab = (value: number) => value >= 6 / 29 ? value * value * value : 108 / 841 * (value - 4 / 29);

/** Turns L*, a* and b* into XYZ under D50, in place. */
export function labToXyz(color: Float64Array): void {
  const middle = (color[0] + 16) / 116;
  color[0] = D50[0] * expandLab(middle + color[1] / 500);
  color[1] = expandLab(middle);
  color[2] = D50[2] * expandLab(middle - color[2] / 200);
}

export function grayConversion(curve: Curve): Conversion {
  return { toPixel: (color) => OPAQUE | toByte(encodeSrgb(curve(color[0]))) * 0x010101 };
}

/** A curve for each channel, then the primaries' XYZ under D50. */
export function matrixConversion(curves: readonly Curve[], primaries: Columns): Conversion {
  const matrix = transform(D50_TO_SRGB, primaries);
  return {
    toPixel: (color) => mix(matrix, curves[0](color[0]), curves[1](color[1]), curves[2](color[2])),
    rows: once(() => matrixRows(curves, matrix)),
  };
}

function matrixRows(curves: readonly Curve[], matrix: Columns): RowConverter {
  // For each channel and sample, what it adds to linear red, green and blue.
  const parts = new Int32Array(3 * 256 * 3);
  for (let i = 0; i < 3 * 256; i++) {
    const linear = curves[i >> 8]((i & 255) / 255) * (LINEAR_STEPS << FRACTION_BITS);
    for (let row = 0; row < 3; row++) parts[3 * i + row] = Math.round(linear * matrix[3 * (i >> 8) + row]);
  }
  const levels = srgbLevels();
  return (samples, count, out, offset) => addParts(parts, levels, samples, count, out, offset);
}

function addParts(
  parts: Int32Array,
  levels: Uint8Array,
  samples: Uint8Array,
  count: number,
  out: Int32Array,
  offset: number,
): void {
  for (let i = 0, j = 0, previous = -1, pixel = 0; i < count; i++, j += 3) {
    const color = samples[j] | samples[j + 1] << 8 | samples[j + 2] << 16;
    if (color !== previous) {
      const a = 3 * (color & 255), b = 3 * (256 + (color >> 8 & 255)), c = 3 * (512 + (color >> 16));
      pixel = OPAQUE | levels[toStep(parts[a] + parts[b] + parts[c])] |
        levels[toStep(parts[a + 1] + parts[b + 1] + parts[c + 1])] << 8 |
        levels[toStep(parts[a + 2] + parts[b + 2] + parts[c + 2])] << 16;
      previous = color;
    }
    out[offset + i] = pixel;
  }
}

const toStep = (sum: number): number =>
  Math.max(0, Math.min(LINEAR_STEPS, sum + (1 << FRACTION_BITS - 1) >> FRACTION_BITS));

const power = (gamma: number | undefined): Curve => gamma && gamma > 0 ? (value) => value ** gamma : (value) => value;

export const calGray = (dict: Dict | undefined): Conversion => grayConversion(power(dict?.number("Gamma")));

export function calRgb(dict: Dict | undefined): Conversion {
  const gamma = dict?.numbers("Gamma"), matrix = dict?.numbers("Matrix"), white = dict?.numbers("WhitePoint");
  const primaries = matrix?.length === 9 ? matrix : [1, 0, 0, 0, 1, 0, 0, 0, 1];
  const validWhite = white?.length === 3 && white.every((value) => value > 0);
  return matrixConversion([0, 1, 2].map((i) => power(gamma?.[i])), validWhite ? adapt(primaries, white) : primaries);
}

/** L*a*b* is relative to its white, which is shown as the display's, so WhitePoint drops out. */
export function lab(): Conversion {
  const xyz = new Float64Array(3);
  return {
    toPixel(color) {
      xyz.set(color);
      labToXyz(xyz);
      return xyzToPixel(xyz[0], xyz[1], xyz[2]);
    },
  };
}
