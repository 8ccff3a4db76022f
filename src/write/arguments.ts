// Checks on what callers pass. Each names the argument and its value.
import { describe } from "../base/arguments.ts";
import { invalidArgument } from "../base/errors.ts";
import { Matrix } from "../base/matrix.ts";
import { Rect } from "../base/rect.ts";

export function refuse(name: string, expected: string, value: unknown): never {
  throw invalidArgument(`\`${name}\` must be ${expected}, not ${describe(value)}`);
}

export function finite(name: string, value: unknown, least: number = -Infinity, most: number = Infinity): number {
  if (typeof value === "number" && Number.isFinite(value) && value >= least && value <= most) return value;
  const range = most < Infinity ? ` from ${least} to ${most}` : least > -Infinity ? ` of at least ${least}` : "";
  return refuse(name, `a number${range}`, value);
}

export const positive = (name: string, value: unknown): number =>
  finite(name, value) > 0 ? value as number : refuse(name, "above 0", value);

export const whole = (name: string, value: unknown, least: number, most: number): number =>
  Number.isInteger(finite(name, value, least, most)) ? value as number : refuse(name, "a whole number", value);

export const string = (name: string, value: unknown): string =>
  typeof value === "string" ? value : refuse(name, "a string", value);

export const optionalString = (name: string, value: unknown): string | undefined =>
  value === undefined ? undefined : string(name, value);

export const object = <T>(name: string, value: T): T =>
  typeof value === "object" && value !== null ? value : refuse(name, "an object", value);

export const list = <T>(name: string, value: readonly T[]): readonly T[] =>
  Array.isArray(value) ? value : refuse(name, "an array", value);

export function oneOf<T>(name: string, value: T, choices: readonly T[]): T {
  return choices.includes(value) ? value : refuse(name, `one of ${choices.join(", ")}`, value);
}

export function languageTag(value: string | undefined): string | undefined {
  if (value === undefined || /^[a-z]{1,8}(-[a-z\d]{1,8})*$/i.test(string("language", value))) return value;
  return refuse("language", 'a tag such as "en-GB"', value);
}

export function date(name: string, value: unknown): Date {
  const valid = value instanceof Date && value.getUTCFullYear() >= 0 && value.getUTCFullYear() <= 9999;
  return valid ? value : refuse(name, "a valid Date", value);
}

export function bytesOf(name: string, value: Uint8Array | ArrayBuffer): Uint8Array {
  if (value instanceof ArrayBuffer) return new Uint8Array(value);
  if (!ArrayBuffer.isView(value)) refuse(name, "bytes", value);
  return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
}

export function regular(matrix: Matrix): Matrix {
  if (!(matrix instanceof Matrix)) refuse("transform", "a Matrix", matrix);
  if (!matrix.invertible) throw invalidArgument(`The transform [${matrix.toArray().join(" ")}] is singular`);
  return matrix;
}

export function rectOf(area: Area): Rect {
  if (typeof area !== "object" || area === null) refuse("area", "a Rect or { x, y, width, height }", area);
  if ("x0" in area) {
    return Rect.between(finite("x0", area.x0), finite("y0", area.y0), finite("x1", area.x1), finite("y1", area.y1));
  }
  const x = finite("x", area.x), y = finite("y", area.y);
  return Rect.between(x, y, x + finite("width", area.width), y + finite("height", area.height));
}

/** An upright rectangle: the reader's `Rect`, or its top left corner and size. */
export type Area = Rect | { readonly x: number; readonly y: number; readonly width: number; readonly height: number };
