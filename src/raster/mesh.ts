// Mesh shadings as Gouraud triangles. Every triangle is painted slightly swollen, which closes the cracks between
// neighbours that were flattened or rounded differently, at the price of painting a few pixels twice.
import type { Budget } from "../base/limits.ts";
import { lengthOf, type Matrix } from "../base/matrix.ts";
import { OPAQUE, type Surface } from "../base/pixels.ts";
import type { MeshShading } from "../scene/shading.ts";
import type { RowSpans } from "./box.ts";

/** A vertex is x, y and three colour values. */
const VERTEX = 5, PATCH_COLORS = 32, PATCH = PATCH_COLORS + 4 * 3;
/** In pixels. Two edges that each stray by `FLATNESS` still overlap when swollen by `SWELL`. */
const FLATNESS = 0.2, SWELL = 0.25;
/** How far a cell's two triangles may stray from its bilinear colours, in levels. */
const COLOR_TOLERANCE = 1;
const MOST_STEPS = 256;
const TRIANGLE_WORK = 16;

interface Target {
  readonly surface: Surface;
  readonly spans: RowSpans;
  readonly ramp: Int32Array | undefined;
  readonly budget: Budget;
}

export function paintMesh(
  mesh: MeshShading,
  toDevice: Matrix,
  surface: Surface,
  spans: RowSpans,
  budget: Budget,
): void {
  const { data, ramp } = mesh;
  const { a, b, c, d, e, f } = toDevice;
  const target: Target = { surface, spans, ramp, budget };
  const patches = mesh.kind === "patches";
  const shape = new Float64Array(patches ? PATCH : 3 * VERTEX);
  const step = patches ? 2 : VERTEX, pointsEnd = patches ? PATCH_COLORS : shape.length;
  budget.spend(data.length);
  for (let start = 0; start < data.length; start += shape.length) {
    let left = Infinity, top = Infinity, right = -Infinity, bottom = -Infinity;
    for (let i = 0; i < shape.length; i++) shape[i] = data[start + i];
    for (let i = 0; i < pointsEnd; i += step) {
      const x = a * shape[i] + c * shape[i + 1] + e, y = b * shape[i] + d * shape[i + 1] + f;
      left = Math.min(left, shape[i] = x);
      top = Math.min(top, shape[i + 1] = y);
      right = Math.max(right, x);
      bottom = Math.max(bottom, y);
    }
    const near = right >= surface.x - 1 && left <= surface.x + surface.width + 1 &&
      bottom >= surface.y - 1 && top <= surface.y + surface.height + 1;
    if (!near) continue;
    if (patches) paintPatch(target, shape);
    else paintTriangle(target, shape, 0, VERTEX, 2 * VERTEX);
  }
}

/** The steps that flatten the patch's four curves in one direction. `along` and `across` are strides in the grid. */
function stepsFor(patch: Float64Array, along: number, across: number): number {
  let bend = 0;
  for (let i = 0; i < 8; i++) {
    const at = (i >> 1) * across + (i & 1) * along;
    bend = Math.max(
      bend,
      lengthOf(
        patch[at] - 2 * patch[at + along] + patch[at + 2 * along],
        patch[at + 1] - 2 * patch[at + along + 1] + patch[at + 2 * along + 1],
      ),
    );
  }
  return Math.sqrt(0.75 * bend / FLATNESS);
}

/** The steps each way that make a cell so nearly affine, in shape and colour, that two triangles serve for it. */
function stepsForTwist(patch: Float64Array): number {
  let shape = 0, color = 0;
  for (let i = 0; i < 24; i++) {
    if (i % 8 < 6) shape = Math.max(shape, 9 * Math.abs(patch[i] - patch[i + 2] - patch[i + 8] + patch[i + 10]));
  }
  for (let i = PATCH_COLORS; i < PATCH_COLORS + 3; i++) {
    color = Math.max(color, Math.abs(patch[i] - patch[i + 3] + patch[i + 6] - patch[i + 9]));
  }
  // Cells smaller than a pixel gain nothing.
  const size = Math.max(
    lengthOf(patch[0] - patch[30], patch[1] - patch[31]),
    lengthOf(patch[6] - patch[24], patch[7] - patch[25]),
  );
  return Math.max(Math.sqrt(shape / 4), Math.min(size / 2, Math.sqrt(color / 4 / COLOR_TOLERANCE)));
}

function bezier(points: Float64Array, at: number, stride: number, t: number): number {
  const s = 1 - t;
  return s * s * (s * points[at] + 3 * t * points[at + stride]) +
    t * t * (3 * s * points[at + 2 * stride] + t * points[at + 3 * stride]);
}

const ROW = (MOST_STEPS + 1) * VERTEX;
const twoRows = new Float64Array(2 * ROW), curve = new Float64Array(8);

/** Rising v, and within it rising u, so that where the patch folds over the greater value is on top. */
function paintPatch(target: Target, patch: Float64Array): void {
  const twist = stepsForTwist(patch);
  const columns = Math.min(Math.ceil(Math.max(stepsFor(patch, 2, 8), twist, 1)), MOST_STEPS);
  const rows = Math.min(Math.ceil(Math.max(stepsFor(patch, 8, 2), twist, 1)), MOST_STEPS);
  target.budget.spend(rows * columns * TRIANGLE_WORK);
  for (let j = 0; j <= rows; j++) {
    const v = j / rows, current = (j & 1) * ROW, previous = ROW - current;
    for (let i = 0; i < 8; i++) curve[i] = bezier(patch, i, 8, v);
    for (let i = 0; i <= columns; i++) {
      const u = i / columns, here = current + i * VERTEX, below = previous + i * VERTEX;
      twoRows[here] = bezier(curve, 0, 2, u);
      twoRows[here + 1] = bezier(curve, 1, 2, u);
      for (let k = 0, at = PATCH_COLORS; k < 3; k++, at++) {
        twoRows[here + 2 + k] = (1 - u) * ((1 - v) * patch[at] + v * patch[at + 3]) +
          u * ((1 - v) * patch[at + 9] + v * patch[at + 6]);
      }
      if (i === 0 || j === 0) continue;
      paintTriangle(target, twoRows, below - VERTEX, below, here - VERTEX);
      paintTriangle(target, twoRows, below, here - VERTEX, here);
    }
  }
}

/** Where the edge from vertex `p` down to vertex `q` is at height `y`, which may lie beyond its ends. */
function edgeAt(v: Float64Array, p: number, q: number, y: number): number {
  return y <= v[p + 1] ? v[p] : y >= v[q + 1] ? v[q] : v[p] + (v[q] - v[p]) * (y - v[p + 1]) / (v[q + 1] - v[p + 1]);
}

/** `p`, `q` and `r` are the offsets of the vertices in `v`. */
function paintTriangle(
  { surface, spans, ramp, budget }: Target,
  v: Float64Array,
  p: number,
  q: number,
  r: number,
): void {
  const highest = v[p + 1] <= v[q + 1] ? (v[p + 1] <= v[r + 1] ? p : r) : v[q + 1] <= v[r + 1] ? q : r;
  const lowest = v[p + 1] > v[q + 1] ? (v[p + 1] > v[r + 1] ? p : r) : v[q + 1] > v[r + 1] ? q : r;
  const middle = p + q + r - highest - lowest;
  p = highest, q = middle, r = lowest;
  const firstRow = Math.max(surface.y, Math.ceil(v[p + 1] - 0.5 - SWELL));
  const endRow = Math.min(surface.y + surface.height, Math.floor(v[r + 1] + 0.5 + SWELL));
  if (!(firstRow < endRow)) return;

  // A point's weights for q and r are linear in its offset from p.
  const qx = v[q] - v[p], qy = v[q + 1] - v[p + 1], rx = v[r] - v[p], ry = v[r + 1] - v[p + 1];
  const inverse = 1 / (qx * ry - rx * qy);
  if (!Number.isFinite(inverse)) return;
  const qPerX = ry * inverse, qPerY = -rx * inverse, rPerX = -qy * inverse, rPerY = qx * inverse;
  const red = v[p + 2] + 0.5, redQ = v[q + 2] - v[p + 2], redR = v[r + 2] - v[p + 2];
  const green = v[p + 3] + 0.5, greenQ = v[q + 3] - v[p + 3], greenR = v[r + 3] - v[p + 3];
  const blue = v[p + 4] + 0.5, blueQ = v[q + 4] - v[p + 4], blueR = v[r + 4] - v[p + 4];
  const { pixels } = surface, originX = v[p] - 0.5;
  let work = endRow - firstRow;

  for (let y = firstRow | 0; y < endRow; y++) {
    const above = y + 0.5 - SWELL, below = y + 0.5 + SWELL, corner = v[q + 1];
    const longAbove = edgeAt(v, p, r, above), longBelow = edgeAt(v, p, r, below);
    const shortAbove = above < corner ? edgeAt(v, p, q, above) : edgeAt(v, q, r, above);
    const shortBelow = below < corner ? edgeAt(v, p, q, below) : edgeAt(v, q, r, below);
    const turn = above <= corner && corner <= below ? v[q] : shortAbove;
    const line = y - surface.y, row = line * surface.width - surface.x;
    const from = Math.max(
      spans[2 * line],
      Math.ceil(Math.min(longAbove, longBelow, shortAbove, shortBelow, turn) - 0.5 - SWELL),
    );
    const to = Math.min(
      spans[2 * line + 1],
      Math.floor(Math.max(longAbove, longBelow, shortAbove, shortBelow, turn) + 0.5 + SWELL),
    );
    if (!(from < to)) continue;
    work += to - from;
    const qStart = qPerY * (y + 0.5 - v[p + 1]), rStart = rPerY * (y + 0.5 - v[p + 1]);
    for (let x = from | 0; x < to; x++) {
      // Pixels in the swollen rim take a colour from the triangle's edge.
      let qWeight = qPerX * (x - originX) + qStart, rWeight = rPerX * (x - originX) + rStart;
      if (qWeight < 0) qWeight = 0;
      if (rWeight < 0) rWeight = 0;
      const sum = qWeight + rWeight;
      if (sum > 1) {
        qWeight /= sum;
        rWeight /= sum;
      }
      const first = red + qWeight * redQ + rWeight * redR | 0;
      pixels[row + x] = ramp ? ramp[first] : OPAQUE | first | green + qWeight * greenQ + rWeight * greenR << 8 |
        blue + qWeight * blueQ + rWeight * blueR << 16;
    }
  }
  budget.spend(4 * work);
}
