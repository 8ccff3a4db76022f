// Shading dictionaries (ISO 32000-2, 8.7.4).
import { damaged } from "../base/errors.ts";
import { lazy } from "../base/lazy.ts";
import { Matrix } from "../base/matrix.ts";
import { Rect, UNIT_SQUARE } from "../base/rect.ts";
import type { ColorSpace } from "../color/color-space.ts";
import { parseFunction } from "../color/function.ts";
import { parseColorSpace } from "../color/parse.ts";
import type { FunctionShading, GradientShading, Shading, ShadingGeometry } from "../scene/shading.ts";
import { type Dict, dictOf, Stream } from "../syntax/objects.ts";

const meshReader = lazy(() => import("./mesh.ts"));
const parsed = new WeakMap<Dict, Shading>();

const SMOOTH_RAMP = 256;
/** For functions that may have sharp steps, which should fall on the right pixel. */
const FINE_RAMP = 1024;

/** `named` is the ColorSpace dictionary of the resources. */
export function parseShading(source: Dict | Stream, named?: Dict): Shading {
  const dict = dictOf(source)!;
  const space = parseColorSpace(dict.get("ColorSpace"), dict.file, named);
  const known = parsed.get(dict);
  if (known?.space === space) return known;
  const type = dict.number("ShadingType") ?? 0;
  if (![1, 2, 3, 4, 5, 6, 7].includes(type)) throw damaged(`There is no shading type ${type}`);
  if (space.family === "Pattern") throw damaged("A shading's colour space is Pattern");
  const shading = shadingIn(source, type, space);
  parsed.set(dict, shading);
  return shading;
}

function shadingIn(source: Dict | Stream, type: number, space: ColorSpace): Shading {
  const dict = dictOf(source)!, { cache } = dict.file.context;
  let variants: WeakMap<ColorSpace, Shading> | undefined;
  const bbox = dict.rect("BBox");
  const shading: Shading = {
    source,
    type,
    space,
    // Producers write a box of zeros for none.
    bbox: bbox && (bbox.width || bbox.height) ? bbox : undefined,
    background: dict.numbers("Background"),
    geometry() {
      const kept = cache.get<ShadingGeometry>(shading);
      if (kept) return kept;
      if (type === 1) return cache.set(shading, functionShading(dict, space), 0);
      if (type <= 3) {
        const gradient = gradientShading(dict, type, space);
        return cache.set(shading, gradient, gradient.ramp.byteLength);
      }
      if (!(source instanceof Stream)) throw damaged("A mesh shading is not a stream");
      const mesh = meshReader().readMesh(source, type, space, (from, to) => sampleRamp(dict, space, from, to));
      return cache.set(shading, mesh, mesh.data.byteLength + (mesh.ramp?.byteLength ?? 0));
    },
    through(spaces) {
      const other = spaces?.(space) ?? space;
      if (other === space) return shading;
      if (!(variants ??= new WeakMap()).has(other)) variants.set(other, shadingIn(source, type, other));
      return variants.get(other)!;
    },
  };
  return shading;
}

function sampleRamp(dict: Dict, space: ColorSpace, from: number, to: number): Int32Array {
  const colorAt = parseFunction(dict.get("Function"), dict.file);
  const ramp = new Int32Array(dict.dict("Function")?.number("FunctionType") === 2 ? SMOOTH_RAMP : FINE_RAMP);
  dict.file.context.spend(ramp.length * 16);
  const t = new Float64Array(1), color = new Float64Array(space.components);
  for (let i = 0; i < ramp.length; i++) {
    t[0] = from + (to - from) * i / (ramp.length - 1);
    colorAt.evaluate(t, color);
    ramp[i] = space.toPixel(color);
  }
  return ramp;
}

function functionShading(dict: Dict, space: ColorSpace): FunctionShading {
  const colorAt = parseFunction(dict.get("Function"), dict.file);
  const domain = dict.numbers("Domain") ?? [];
  const point = new Float64Array(2), color = new Float64Array(space.components);
  // Loads what the colours need now, not in the middle of painting.
  space.toPixel(color.fill(0.5));
  return {
    kind: "function",
    domain: domain.length >= 4 ? Rect.between(domain[0], domain[2], domain[1], domain[3]) : UNIT_SQUARE,
    matrix: dict.matrix("Matrix") ?? Matrix.identity,
    pixelAt(x, y) {
      point[0] = x;
      point[1] = y;
      colorAt.evaluate(point, color);
      return space.toPixel(color);
    },
  };
}

function gradientShading(dict: Dict, type: number, space: ColorSpace): GradientShading {
  const coords = dict.numbers("Coords");
  if (!coords || coords.length < 2 * type) throw damaged(`A type ${type} shading has too few Coords`);
  const [from = 0, to = 1] = dict.numbers("Domain") ?? [];
  const extend = dict.array("Extend");
  return {
    kind: type === 2 ? "axial" : "radial",
    coords,
    extendStart: extend?.[0] === true,
    extendEnd: extend?.[1] === true,
    ramp: sampleRamp(dict, space, from, to),
  };
}
