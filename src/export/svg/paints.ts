// Colours, patterns and shadings as SVG paints.
import { concatBytes } from "../../base/bytes.ts";
import { lengthOf, Matrix } from "../../base/matrix.ts";
import { hexColor, unpackRgb } from "../../base/pixels.ts";
import { Rect } from "../../base/rect.ts";
import { PngEncoder } from "../../codecs/png-encoder.ts";
import { paintShading } from "../../raster/shading.ts";
import { clipBounds, itemBounds } from "../../scene/bounds.ts";
import { INHERITED_PAINT } from "../../scene/initial-state.ts";
import type { Paint, SceneItem, TilingPattern } from "../../scene/items.ts";
import type { GradientShading, Shading } from "../../scene/shading.ts";
import { element } from "../markup.ts";
import type { Scope } from "./definitions.ts";
import { dataUrl, matrixOf, number, rectOf, urlOf } from "./notation.ts";

const LARGEST_SIDE = 1600;
/** How many neighbours on each axis may reach into a pattern's period. */
const MOST_OVERLAP = 8;
/** A gradient stop is left out if its neighbours give its colour within this many levels. */
const STOP_TOLERANCE = 1.5;

/** The paint of `item`, for an element whose own coordinates `toScene` takes to scene space. */
export function paintOf(own: Paint, item: SceneItem, toScene: Matrix, scope: Scope): string {
  const paint = own === INHERITED_PAINT && scope.inherited || own, { space, components, pattern } = paint;
  if (!pattern) {
    if (space.family === "Pattern" || space.invisible) return "none";
    const pixel = space.toPixel(components);
    return hexColor(item.state.rare.transfer?.apply(pixel) ?? pixel);
  }
  if (!toScene.invertible || !pattern.matrix.invertible) return "none";
  const id = pattern.kind === "tiling"
    ? tilingServer(pattern, paint, toScene.invert(), scope)
    : shadingServer(pattern.shading, pattern.matrix, true, item, toScene.invert(), scope);
  return urlOf(id) ?? "none";
}

function tilingServer(pattern: TilingPattern, { space, components }: Paint, fromScene: Matrix, scope: Scope): string {
  const { definitions } = scope, { bbox, xStep, yStep, matrix, source } = pattern;
  const inherited = pattern.colored || !space.base ? undefined : { space: space.base, components, pattern: undefined };
  const scale = scope.scale * Math.sqrt(Math.abs(matrix.determinant));
  const cell = definitions.define(
    source,
    `cell ${inherited?.components}`,
    (id) => element("g", { id }, scope.draw(pattern.cell(), { ...scope, area: bbox, scale, inherited })),
  );
  const patternTransform = matrixOf(matrix.multiply(fromScene));
  return definitions.define(source, `${cell} ${patternTransform}`, (id) => {
    // SVG cuts a cell off at its period, so the cells that reach into the period are drawn as well.
    const shifts = (extent: number, step: number) =>
      Array.from({ length: Math.min(MOST_OVERLAP, Math.ceil(extent / step - 1e-3)) }, (_, i) => i * step);
    const uses = shifts(bbox.height, yStep).reverse().flatMap((y) =>
      shifts(bbox.width, xStep).reverse().map((x) =>
        element("use", { "xlink:href": `#${cell}`, x: number(-bbox.x0 - x), y: number(-bbox.y0 - y) })
      )
    );
    const period = rectOf(new Rect(bbox.x0, bbox.y0, bbox.x0 + xStep, bbox.y0 + yStep));
    return element("pattern", { id, patternUnits: "userSpaceOnUse", ...period, patternTransform }, uses);
  });
}

/** A gradient where SVG has the same, and otherwise a picture of the part that `item` shows. */
export function shadingServer(
  shading: Shading,
  toScene: Matrix,
  asPattern: boolean,
  item: SceneItem,
  fromScene: Matrix,
  scope: Scope,
): string | undefined {
  if (shading.space.invisible) return undefined;
  const { definitions } = scope, geometry = shading.geometry(), background = asPattern ? shading.background : undefined;
  if ("coords" in geometry && !shading.bbox && !background && isSvgGradient(geometry)) {
    const transform = matrixOf(toScene.multiply(fromScene));
    return definitions.define(shading.source, transform, (id) => gradientOf(geometry, id, transform));
  }
  let area = scope.area.intersect(itemBounds(item) ?? scope.area);
  for (let { clip } = item.state; clip; clip = clip.parent) area = area.intersect(clipBounds(clip) ?? area);
  if (area.isEmpty) return undefined;
  const scale = Math.min(scope.scale, LARGEST_SIDE / Math.max(area.width, area.height));
  // A margin keeps the picture's edge from showing where it repeats.
  area = area.expand(2 / scale);
  return definitions.define(shading.source, `${matrixOf(toScene)} ${matrixOf(fromScene)} ${area.toArray()}`, (id) => {
    const width = Math.ceil(area.width * scale), height = Math.ceil(area.height * scale);
    const pixels = new Int32Array(width * height).fill(background ? shading.space.toPixel(background) : 0);
    const toPixels = Matrix.identity.translate(-area.x0, -area.y0).scale(scale);
    paintShading(shading, toScene.multiply(toPixels), { x: 0, y: 0, width, height, pixels }, definitions.context);
    const encoder = new PngEncoder(width, height, "rgba");
    const png = concatBytes([...encoder.write(pixels), ...encoder.end()]);
    const patternTransform = matrixOf(toPixels.invert().multiply(fromScene));
    const image = element("image", { width, height, "xlink:href": dataUrl("image/png", png) });
    return element("pattern", { id, patternUnits: "userSpaceOnUse", width, height, patternTransform }, image);
  });
}

/** Viewers agree on a radial gradient only if it starts at a point inside its last circle. */
function isSvgGradient({ kind, coords: [x0, y0, ...rest] }: GradientShading): boolean {
  if (kind === "axial") return x0 !== rest[0] || y0 !== rest[1];
  const [r0, x1, y1, r1] = rest;
  return r0 === 0 && lengthOf(x1 - x0, y1 - y0) < 0.99 * r1;
}

function gradientOf(
  { kind, coords, ramp, extendStart, extendEnd }: GradientShading,
  id: string,
  transform: string,
): string {
  const last = ramp.length - 1;
  const stop = (index: number, opacity?: number) =>
    element("stop", { offset: number(index / last), "stop-color": hexColor(ramp[index]), "stop-opacity": opacity });
  const stops = [
    extendStart || kind === "radial" ? "" : stop(0, 0),
    ...bendsOf(ramp, 0, last).map((index) => stop(index)),
    stop(last),
    extendEnd ? "" : stop(last, 0),
  ];
  const [a, b, c, d, e, f] = coords.map(number),
    common = { id, gradientUnits: "userSpaceOnUse", gradientTransform: transform };
  return kind === "axial"
    ? element("linearGradient", { ...common, x1: a, y1: b, x2: c, y2: d }, stops.join(""))
    : element("radialGradient", { ...common, fx: a, fy: b, cx: d, cy: e, r: f }, stops.join(""));
}

/** The places from `from` to before `to` that straight lines of colour must pass through. */
function bendsOf(ramp: Int32Array, from: number, to: number): number[] {
  const start = unpackRgb(ramp[from]), end = unpackRgb(ramp[to]);
  for (let i = from + 1; i < to; i++) {
    const share = (i - from) / (to - from);
    if (
      unpackRgb(ramp[i]).every((level, k) => Math.abs(start[k] + share * (end[k] - start[k]) - level) <= STOP_TOLERANCE)
    ) continue;
    return [...bendsOf(ramp, from, from + to >> 1), ...bendsOf(ramp, from + to >> 1, to)];
  }
  return [from];
}
