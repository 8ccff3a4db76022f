// The lookup-table transforms of an ICC profile: lut8Type, lut16Type, lutAToBType and lutBToAType (ICC.1:2010, 10).
import { damaged } from "../../base/errors.ts";
import { type Curve, labToXyz } from "../cie.ts";
import { clamp } from "../function.ts";
import type { Profile } from "./profile.ts";

/** Changes a colour in place. */
export type Stage = (color: Float64Array) => void;

const LARGEST_XYZ = 65535 / 32768;
/** lut16Type keeps version 2's encoding, in which 0xff00 is L* 100. */
const LEGACY_LAB_SCALE = 65535 / 65280;

const curveStage = (curves: Curve[]): Stage => (color) => {
  for (let i = 0; i < curves.length; i++) color[i] = curves[i](color[i]);
};

/** Multilinear interpolation in a grid. */
function gridStage(profile: Profile, at: number, sides: number[], outputs: number, width: number): Stage {
  if (sides.some((side) => side < 2) || (width !== 1 && width !== 2)) throw damaged("a grid is not valid");
  const entry = profile.table(at, sides.reduce((product, side) => product * side, outputs), width);
  const weights = new Float64Array(1 << sides.length), offsets = new Int32Array(1 << sides.length);
  return (color) => {
    let corners = 1, origin = 0;
    weights[0] = 1;
    for (let axis = sides.length - 1, stride = outputs; axis >= 0; stride *= sides[axis--]) {
      const position = clamp(color[axis], 0, 1) * (sides[axis] - 1), share = position % 1;
      origin += Math.floor(position) * stride;
      if (share === 0) continue;
      for (let i = 0; i < corners; i++) {
        weights[corners + i] = weights[i] * share;
        weights[i] *= 1 - share;
        offsets[corners + i] = offsets[i] + stride;
      }
      corners *= 2;
    }
    for (let channel = 0; channel < outputs; channel++) {
      let sum = 0;
      for (let i = 0; i < corners; i++) sum += weights[i] * entry(origin + offsets[i] + channel);
      color[channel] = sum;
    }
  };
}

function tableStages(profile: Profile, at: number, inputs: number, outputs: number, width: number): Stage[] {
  const side = profile.bytes[at + 10];
  const inputEntries = width === 1 ? 256 : profile.uint16(at + 48);
  const outputEntries = width === 1 ? 256 : profile.uint16(at + 50);
  const curves = (start: number, length: number, entries: number) =>
    curveStage(Array.from({ length }, (_, i) => profile.tableCurve(start + i * entries * width, entries, width)));
  const inputStart = at + (width === 1 ? 48 : 52), gridStart = inputStart + inputs * inputEntries * width;
  return [
    curves(inputStart, inputs, inputEntries),
    gridStage(profile, gridStart, new Array(inputs).fill(side), outputs, width),
    curves(gridStart + side ** inputs * outputs * width, outputs, outputEntries),
  ];
}

const matrixStage = (m: number[]): Stage => (color) => {
  const a = color[0], b = color[1], c = color[2];
  for (let row = 0; row < 3; row++) color[row] = m[3 * row] * a + m[3 * row + 1] * b + m[3 * row + 2] * c + m[9 + row];
};

/** In the order of lutAToBType. A lutBToAType has the same parts the other way round. */
function curveAndGridStages(profile: Profile, at: number, inputs: number, outputs: number, channels: number): Stage[] {
  const curves = (start: number, length: number) =>
    curveStage(Array.from({ length }, () => {
      const { curve, size } = profile.curve(start);
      start += size + 3 & ~3;
      return curve;
    }));
  const [b, matrix, m, grid, a] = [12, 16, 20, 24, 28].map((field) => profile.uint32(at + field));
  const stages: Stage[] = [];
  if (a) stages.push(curves(at + a, channels));
  if (grid) {
    const sides = Array.from(profile.bytes.subarray(at + grid, at + grid + inputs));
    stages.push(gridStage(profile, at + grid + 20, sides, outputs, profile.bytes[at + grid + 16]));
  }
  if (m) stages.push(curves(at + m, 3));
  if (matrix) stages.push(matrixStage(profile.numbers(at + matrix, 12)));
  if (b) stages.push(curves(at + b, 3));
  return stages;
}

function stagesAt(profile: Profile, at: number, inputs: number, outputs: number): Stage[] {
  const type = profile.signature(at), fits = profile.bytes[at + 8] === inputs && profile.bytes[at + 9] === outputs;
  if (fits && type === "mAB ") return curveAndGridStages(profile, at, inputs, outputs, inputs);
  if (fits && type === "mBA ") return curveAndGridStages(profile, at, inputs, outputs, outputs).reverse();
  if (fits && (type === "mft1" || type === "mft2")) {
    return tableStages(profile, at, inputs, outputs, type === "mft1" ? 1 : 2);
  }
  throw damaged("its lookup table is of the wrong type or size");
}

const scaleAt = (profile: Profile, at: number): number =>
  !profile.connectsByLab ? LARGEST_XYZ : profile.signature(at) === "mft2" ? LEGACY_LAB_SCALE : 1;

/** The transform at `at`, from device values of 0 to 1 to XYZ. */
export function readLut(profile: Profile, at: number, inputs: number): Stage {
  const stages = stagesAt(profile, at, inputs, 3), scale = scaleAt(profile, at);
  return (color) => {
    for (const stage of stages) stage(color);
    for (let i = 0; i < 3; i++) color[i] *= scale;
    if (!profile.connectsByLab) return;
    color[0] *= 100;
    color[1] = color[1] * 255 - 128;
    color[2] = color[2] * 255 - 128;
    labToXyz(color);
  };
}

/** The four inks that the inverse transform at `at` prints black with. */
export function inksOfBlack(profile: Profile, at: number): Float64Array {
  const neutral = profile.connectsByLab ? 128 / 255 / scaleAt(profile, at) : 0;
  const color = Float64Array.of(0, neutral, neutral, 0);
  for (const stage of stagesAt(profile, at, 3, 4)) stage(color);
  return color;
}
