// Colour operators (ISO 32000-2, 8.6.8).
import { damaged } from "../../base/errors.ts";
import { INHERITED_PAINT } from "../../scene/initial-state.ts";
import type { Paint } from "../../scene/items.ts";
import type { PdfValue } from "../../syntax/objects.ts";
import type { Interpreter } from "../interpreter.ts";
import { findPattern } from "../patterns.ts";
import { graphic, type Operators } from "./operator.ts";

type Target = "fill" | "stroke";

function setPaint(it: Interpreter, target: Target, paint: Paint): void {
  if (it.colorLocked) return;
  if (target === "fill") it.edit().fill = paint;
  else it.edit().stroke = paint;
}

function setDeviceColor(it: Interpreter, target: Target, name: string, components: number[]): void {
  const current = it.state[target];
  const space = it.resources.colorSpace(name);
  // Writers repeat the colour before every object; an unchanged state can go on being shared.
  if (current !== INHERITED_PAINT && isColor(current, space, components)) return;
  const { recent } = it;
  if (!recent.paint || !isColor(recent.paint, space, components)) {
    recent.paint = { space, components, pattern: undefined };
  }
  setPaint(it, target, recent.paint);
}

const isColor = (paint: Paint, space: Paint["space"], components: readonly number[]): boolean =>
  paint.space === space && components.every((value, i) => value === paint.components[i]);

function setSpace(it: Interpreter, target: Target, name: string): void {
  const space = it.resources.colorSpace(name);
  setPaint(it, target, { space, components: space.initial, pattern: undefined });
}

function setColor(it: Interpreter, target: Target, operands: PdfValue[]): void {
  const components = operands.filter((value) => typeof value === "number");
  const name = operands.at(-1);
  let { space } = it.state[target];
  if (typeof name === "string") {
    if (space.family !== "Pattern") space = it.resources.colorSpace("Pattern");
    // Should the pattern fail, nothing is painted.
    setPaint(it, target, { space, components, pattern: undefined });
    if (it.recording.textOnly) return;
    return setPaint(it, target, { space, components, pattern: findPattern(it, name) });
  }
  if (space.family === "Pattern" || components.length < space.components) {
    throw damaged(`${components.length} components are not a colour in ${space.family}`);
  }
  setPaint(it, target, { space, components: components.slice(0, space.components), pattern: undefined });
}

/** The six operators for one target, under their names in the order g, rg, k, cs, sc, scn. */
function operatorsFor(target: Target, [gray, rgb, cmyk, space, color, colorN]: string[]): Operators {
  const anyColor = graphic("*", (it, operands: PdfValue[]) => setColor(it, target, operands));
  return {
    [gray]: graphic("n", (it, level: number) => setDeviceColor(it, target, "DeviceGray", [level])),
    [rgb]: graphic("nnn", (it, r: number, g: number, b: number) => setDeviceColor(it, target, "DeviceRGB", [r, g, b])),
    [cmyk]: graphic("nnnn", (it, c: number, m: number, y: number, k: number) => {
      setDeviceColor(it, target, "DeviceCMYK", [c, m, y, k]);
    }),
    [space]: graphic("/", (it, name: string) => setSpace(it, target, name)),
    [color]: anyColor,
    [colorN]: anyColor,
  };
}

export const colorOperators = (): Operators => ({
  ...operatorsFor("fill", ["g", "rg", "k", "cs", "sc", "scn"]),
  ...operatorsFor("stroke", ["G", "RG", "K", "CS", "SC", "SCN"]),
});
