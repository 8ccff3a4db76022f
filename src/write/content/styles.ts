// The caller's shapes, colours and styles as the scene's paths, paints and states.
import { type FillRule, Path } from "../../base/path.ts";
import { DEVICE_CMYK, DEVICE_GRAY, DEVICE_RGB } from "../../color/device.ts";
import type { PathSegment } from "../../inspect/segments.ts";
import type { GraphicsState, Paint } from "../../scene/items.ts";
import { BLEND_MODES, type LineStyle } from "../../scene/state.ts";
import { type Area, finite, list, oneOf, rectOf, refuse } from "../arguments.ts";
import type { Color, ElementChanges, Shape } from "./types.ts";

const CAPS = ["butt", "round", "square"], JOINS = ["miter", "round", "bevel"];

export const fillRuleOf = (rule: FillRule = "nonzero"): FillRule => oneOf("fillRule", rule, ["nonzero", "evenodd"]);

/** Tr, from whether text is filled and stroked. */
export const renderModeOf = (fills: boolean, strokes: boolean): number => strokes ? fills ? 2 : 1 : fills ? 0 : 3;

export function pathOf(shape: Shape): Path {
  if (!Array.isArray(shape)) return Path.rectangle(rectOf(shape as Area));
  const path = new Path(), segments: readonly PathSegment[] = shape;
  if (segments.length && segments[0]?.kind !== "move") refuse("shape[0].kind", '"move"', segments[0]?.kind);
  for (const segment of segments) {
    oneOf("kind", segment?.kind, ["move", "line", "curve", "close"]);
    if (segment.kind === "close") {
      path.close();
      continue;
    }
    const x = finite("x", segment.x), y = finite("y", segment.y);
    if (segment.kind === "curve") {
      const [x1, y1, x2, y2] = (["x1", "y1", "x2", "y2"] as const).map((key) => finite(key, segment[key]));
      path.curveTo(x1, y1, x2, y2, x, y);
    } else if (segment.kind === "move") path.moveTo(x, y);
    else path.lineTo(x, y);
  }
  return path;
}

function paintOf(name: string, color: Color): Paint {
  const paint = (space: Paint["space"], values: readonly number[], most: number): Paint => ({
    space,
    // Rounding up keeps a byte's value in readers that truncate.
    components: values.map((value) => Math.ceil(finite(name, value, 0, most) / most * 1e5 - 1e-6) / 1e5),
    pattern: undefined,
  });
  if (typeof color === "string" && /^#([\da-f]{3}){1,2}$/i.test(color)) {
    const pairs = color.slice(1).match(color.length === 4 ? /./g : /../g)!;
    return paint(DEVICE_RGB, pairs.map((pair) => parseInt(pair.padEnd(2, pair), 16)), 255);
  }
  if (Array.isArray(color) && color.length === 3) return paint(DEVICE_RGB, color, 255);
  if (typeof color === "object" && color !== null) {
    if ("gray" in color) return paint(DEVICE_GRAY, [color.gray], 1);
    if ("cmyk" in color && color.cmyk?.length === 4) return paint(DEVICE_CMYK, color.cmyk, 1);
  }
  return refuse(name, '"#rrggbb", [red, green, blue], { gray } or { cmyk }', color);
}

function lineOf(line: LineStyle, style: ElementChanges): LineStyle {
  const { lineWidth, lineCap, lineJoin, miterLimit, dashArray, dashPhase } = style;
  // A draft holds a state for each drawing, and most have no line style of their own.
  if ((lineWidth ?? lineCap ?? lineJoin ?? miterLimit ?? dashArray ?? dashPhase) === undefined) return line;
  const dashes = dashArray && list("dashArray", dashArray).map((length) => finite("dashArray", length, 0));
  if (dashes?.length && !dashes.some(Boolean)) refuse("dashArray", "more than zeros", dashes);
  return {
    width: lineWidth === undefined ? line.width : finite("lineWidth", lineWidth, 0),
    cap: lineCap === undefined ? line.cap : CAPS.indexOf(oneOf("lineCap", lineCap, CAPS)),
    join: lineJoin === undefined ? line.join : JOINS.indexOf(oneOf("lineJoin", lineJoin, JOINS)),
    miterLimit: miterLimit === undefined ? line.miterLimit : finite("miterLimit", miterLimit, 1),
    dashArray: dashes ?? line.dashArray,
    dashPhase: dashPhase === undefined ? line.dashPhase : finite("dashPhase", dashPhase),
  };
}

/** `state` with whatever `style` sets. */
export function styled(state: GraphicsState, style: ElementChanges): GraphicsState {
  const { fill, stroke, opacity, blendMode } = style;
  const alpha = opacity === undefined ? undefined : finite("opacity", opacity, 0, 1);
  return {
    ...state,
    fill: fill === undefined || fill === null ? state.fill : paintOf("fill", fill),
    stroke: stroke === undefined || stroke === null ? state.stroke : paintOf("stroke", stroke),
    fillAlpha: alpha ?? state.fillAlpha,
    strokeAlpha: alpha ?? state.strokeAlpha,
    blendMode: blendMode === undefined ? state.blendMode : oneOf("blendMode", blendMode, BLEND_MODES),
    line: lineOf(state.line, style),
  };
}
