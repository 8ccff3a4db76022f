import type { Matrix } from "../base/matrix.ts";
import type { Rect } from "../base/rect.ts";
import type { ColorSpace, SpaceMap } from "../color/color-space.ts";
import type { Dict, Stream } from "../syntax/objects.ts";

/** A shading dictionary (ISO 32000-2, 8.7.4), in its own coordinate space. */
export interface Shading {
  readonly source: Dict | Stream;
  readonly type: number;
  readonly space: ColorSpace;
  readonly bbox: Rect | undefined;
  /** Components in `space`. It shows only when the shading is used as a pattern. */
  readonly background: readonly number[] | undefined;
  /** Read on first use; may throw `Pending`. */
  geometry(): ShadingGeometry;
  /** The same shading, converted by other spaces. */
  through(spaces: SpaceMap | undefined): Shading;
}

export type ShadingGeometry = FunctionShading | GradientShading | MeshShading;

/** Type 1. */
export interface FunctionShading {
  readonly kind: "function";
  readonly domain: Rect;
  /** From the domain to shading space. */
  readonly matrix: Matrix;
  pixelAt(x: number, y: number): number;
}

/** Types 2 and 3. */
export interface GradientShading {
  readonly kind: "axial" | "radial";
  /** x0 y0 x1 y1, or x0 y0 r0 x1 y1 r1. */
  readonly coords: readonly number[];
  readonly extendStart: boolean;
  readonly extendEnd: boolean;
  /** Opaque pixels, evenly spaced from the start to the end. */
  readonly ramp: Int32Array;
}

/** Types 4 to 7. A vertex's colour is red, green and blue (0 to 255), or with a `ramp` an index into it, 0, 0. */
export interface MeshShading {
  readonly kind: "triangles" | "patches";
  /** For a triangle, three times x, y and a colour. For a patch, 16 control points row by row, then 4 colours. */
  readonly data: Float32Array;
  readonly ramp: Int32Array | undefined;
}
