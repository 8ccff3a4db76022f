// Numbers, names and strings as PDF writes them (ISO 32000-2, 7.3). Text here has one character a byte.
import { toLatin1 } from "../../base/bytes.ts";
import type { Matrix } from "../../base/matrix.ts";

/** The greatest real of annex C. */
const GREATEST = 3.403e38;
/** A number without a point is an integer to readers, and must fit 63 bits. */
const GREATEST_INTEGER = 1e18;

/** Without loss, and without the exponent that PDF lacks. */
export function exactNumber(value: number): string {
  if (Number.isNaN(value)) return "0";
  if (Math.abs(value) >= GREATEST_INTEGER) return `${BigInt(Math.max(-GREATEST, Math.min(GREATEST, value)))}.0`;
  return value !== 0 && Math.abs(value) < 1e-6 ? value.toFixed(20).replace(/\.?0+$/, "") : String(value);
}

/** Without the noise of arithmetic. Small values keep more places, since they are mostly scale factors. */
export function rounded(value: number): number {
  const scale = Math.abs(value) < 1 ? 1e10 : 1e6;
  return Math.round(value * scale) / scale + 0;
}

export const numbersText = (values: readonly number[]): string =>
  values.map((value) => exactNumber(rounded(value))).join(" ");

export const matrixText = (matrix: Matrix): string => numbersText(matrix.toArray());

export const hex = (value: number, digits: number): string => value.toString(16).toUpperCase().padStart(digits, "0");

export const nameText = (name: string): string =>
  `/${name.replace(/[^!-~]|[#%()/<>[\]{}]/g, (character) => `#${hex(character.charCodeAt(0), 2)}`)}`;

const ESCAPES: Readonly<Record<string, string>> = { "\r": "\\r", "\n": "\\n" };

export const literalText = (text: string): string =>
  `(${text.replace(/[\\()\r\n]/g, (character) => ESCAPES[character] ?? `\\${character}`)})`;

export const stringText = (bytes: Uint8Array): string => literalText(toLatin1(bytes));

export const hexStringText = (bytes: Uint8Array): string => `<${Array.from(bytes, (byte) => hex(byte, 2)).join("")}>`;
