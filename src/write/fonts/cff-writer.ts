// A CID-keyed CFF file (Adobe Technical Notes 5176 and 5177) from bare outlines, for fonts whose own glyph data cannot
// be copied: WOFF2 packs TrueType glyphs in a form of its own, and PDF does not take CFF2. Hints are lost.
import type { PathCommand } from "fontkit";
import { fromLatin1 } from "../../base/bytes.ts";

/** In the font's own units. */
export interface Outline {
  readonly width: number;
  readonly commands: readonly PathCommand[];
}

const UNITS_PER_EM = 1000;
const FIXED_ONE = 0x10000;
const RLINETO = "\x05", RRCURVETO = "\x08", ENDCHAR = "\x0e", RMOVETO = "\x15";
const CHARSET = "\x0f", CHAR_STRINGS = "\x11", PRIVATE = "\x12", NOMINAL_WIDTH = "\x15";
const ROS = "\x0c\x1e", CID_COUNT = "\x0c\x22", FD_ARRAY = "\x0c\x24", FD_SELECT = "\x0c\x25";
const FIRST_OWN_STRING = 391;

const u16 = (value: number): string => String.fromCharCode(value >> 8 & 255, value & 255);
const u32 = (value: number): string => u16(value >> 16) + u16(value);
/** Always five bytes, so that a dictionary's length does not depend on the offsets in it. */
const integers = (...values: number[]): string => values.map((value) => `\x1d${u32(value)}`).join("");

function index(items: readonly string[]): string {
  let offset = 1;
  const ends = items.map((item) => u32(offset += item.length)).join("");
  return items.length ? `${u16(items.length)}\x04${u32(1)}${ends}${items.join("")}` : u16(0);
}

/** `value` is in 16.16 fixed point. */
const operand = (value: number): string => value % FIXED_ONE ? `\xff${u32(value)}` : `\x1c${u16(value / FIXED_ONE)}`;

function charString({ width, commands }: Outline, scale: number): string {
  const fixed = (length: number) => Math.round(length * scale * FIXED_ONE);
  let text = operand(fixed(width)), x = 0, y = 0;
  const through = (points: readonly number[], operator: string) => {
    for (let i = 0; i < points.length; i += 2) {
      text += operand(fixed(points[i]) - fixed(x)) + operand(fixed(points[i + 1]) - fixed(y));
      [x, y] = [points[i], points[i + 1]];
    }
    text += operator;
  };
  for (const { command, args } of commands) {
    if (command === "moveTo") through(args, RMOVETO);
    else if (command === "lineTo") through(args, RLINETO);
    else if (command === "bezierCurveTo") through(args, RRCURVETO);
    else if (command === "quadraticCurveTo") {
      const [pullX, pullY, endX, endY] = [2 * args[0], 2 * args[1], args[2], args[3]];
      through([(x + pullX) / 3, (y + pullY) / 3, (endX + pullX) / 3, (endY + pullY) / 3, endX, endY], RRCURVETO);
    }
  }
  return text + ENDCHAR;
}

/** Glyph n has CID n. There must be a glyph beside .notdef. */
export function writeCff(name: string, outlines: readonly Outline[], unitsPerEm: number): Uint8Array {
  const count = outlines.length, privateDict = integers(0) + NOMINAL_WIDTH;
  const charset = `\x02${u16(1)}${u16(count - 2)}`, select = `\x03${u16(1)}${u16(0)}\0${u16(count)}`;
  const glyphs = index(outlines.map((outline) => charString(outline, UNITS_PER_EM / unitsPerEm)));
  const front = (start: number): string => {
    const selectAt = start + charset.length, glyphsAt = selectAt + select.length;
    const top = integers(FIRST_OWN_STRING, FIRST_OWN_STRING + 1, 0) + ROS + integers(count) + CID_COUNT +
      integers(start) + CHARSET + integers(selectAt) + FD_SELECT + integers(glyphsAt) + CHAR_STRINGS +
      integers(glyphsAt + glyphs.length + privateDict.length) + FD_ARRAY;
    return `\x01\0\x04\x04${index([name])}${index([top])}${index(["Adobe", "Identity"])}${index([])}`;
  };
  const body = front(front(0).length) + charset + select + glyphs;
  return fromLatin1(body + privateDict + index([integers(privateDict.length, body.length) + PRIVATE]));
}
