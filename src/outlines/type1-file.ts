import { concatBytes, indexOfText, matchesAt, toLatin1 } from "../base/bytes.ts";

const EEXEC_KEY = 55665;
export const CHARSTRING_KEY = 4330;
const PFB_MARKER = 0x80;
const PFB_HEADER_SIZE = 6;
const SLASH = 0x2f;

/** The encrypted charstrings of a font, as ranges of `bytes`. */
export interface Type1Glyphs {
  readonly bytes: Uint8Array;
  readonly lenIV: number;
  /** By glyph id; .notdef is first. */
  readonly names: string[];
  readonly ids: Map<string, number>;
  /** The start and end of each glyph. */
  readonly ranges: number[];
  readonly subrs: Map<number, [number, number]>;
}

/** Decrypts from `start` to `end`, less the first `skip` bytes. It makes no view, which costs more than a whole glyph. */
export function decrypt(
  bytes: Uint8Array,
  key: number,
  skip: number,
  start = 0,
  end: number = bytes.length,
): Uint8Array {
  const first = start + skip, plain = new Uint8Array(Math.max(0, Math.min(end, bytes.length) - first));
  // Only the key's low 16 bits count, and the others never reach them.
  for (let i = start; i < first && i < bytes.length; i++) key = Math.imul(bytes[i] + key, 52845) + 22719 | 0;
  for (let i = 0; i < plain.length; i++) {
    const cipher = bytes[first + i];
    plain[i] = cipher ^ key >> 8;
    key = Math.imul(key, 52845) + (Math.imul(cipher, 52845) + 22719) | 0;
  }
  return plain;
}

/** Takes out the segment headers of a PFB file. */
export function joinSegments(bytes: Uint8Array): Uint8Array {
  if (bytes[0] !== PFB_MARKER) return bytes;
  const parts: Uint8Array[] = [];
  let at = 0;
  while (bytes[at] === PFB_MARKER && (bytes[at + 1] === 1 || bytes[at + 1] === 2)) {
    const length = (bytes[at + 2] | bytes[at + 3] << 8 | bytes[at + 4] << 16 | bytes[at + 5] << 24) >>> 0;
    parts.push(bytes.subarray(at += PFB_HEADER_SIZE, at += length));
  }
  return concatBytes([...parts, bytes.subarray(at)]);
}

const isSpace = (byte: number) => byte === 32 || byte === 10 || byte === 13 || byte === 9;
const isDigit = (byte: number) => byte >= 48 && byte <= 57;
const hexValue = (byte: number) => isDigit(byte) ? byte - 48 : (byte |= 32) >= 97 && byte <= 102 ? byte - 87 : -1;

/** Where the encrypted part starts. The lengths in a PDF are too often wrong to be asked. */
export function findEncrypted(bytes: Uint8Array): number {
  let at = indexOfText(bytes, "currentfile eexec");
  at = indexOfText(bytes, "eexec", Math.max(at, 0));
  if (at < 0) return bytes.length;
  for (at += 5; isSpace(bytes[at]);) at++;
  return at;
}

/** Decrypts the eexec part, whether binary or hexadecimal. */
export function decryptPrivate(encrypted: Uint8Array): Uint8Array {
  if (!encrypted.subarray(0, 4).every((byte) => hexValue(byte) >= 0)) return decrypt(encrypted, EEXEC_KEY, 4);
  const binary = new Uint8Array((encrypted.length + 1) >> 1);
  let digits = 0;
  for (let i = 0; i < encrypted.length; i++) {
    const value = hexValue(encrypted[i]);
    if (value >= 0) binary[digits >> 1] |= digits++ & 1 ? value : value << 4;
  }
  return decrypt(binary.subarray(0, digits >> 1), EEXEC_KEY, 4);
}

/** Finds every `index length RD bytes` and `/name length RD bytes`, whatever the font calls RD. */
export function indexGlyphs(bytes: Uint8Array): Type1Glyphs {
  const names = [".notdef"], ids = new Map<string, number>(), ranges = [0, 0];
  const subrs = new Map<number, [number, number]>();
  let lenIV = 4;
  // The two tokens before this one: their values if they are whole numbers, and the latest name.
  let last = -1, beforeLast = -1, nameStart = 0, nameEnd = 0, sinceName = 3;
  for (let at = 0; at < bytes.length;) {
    if (bytes[at] <= 32) {
      at++;
      continue;
    }
    const start = at;
    let value = 0;
    do value = value >= 0 && isDigit(bytes[at]) ? value * 10 + bytes[at] - 48 : -1; while (
      ++at < bytes.length && bytes[at] > 32 && bytes[at] !== SLASH
    );
    sinceName++;
    if (bytes[start] === SLASH) {
      nameStart = start + 1, nameEnd = at, sinceName = 0;
      if (matchesAt(bytes, start, "/lenIV")) lenIV = parseInt(toLatin1(bytes, at, at + 8)) | 0;
    } else if (last >= 0 && at - start === 2 && isReadString(bytes, start)) {
      const from = at + 1;
      at = from + last;
      if (sinceName === 2) {
        const name = toLatin1(bytes, nameStart, nameEnd);
        // A synthetic or hybrid font defines its glyphs twice; the first set is the one to use.
        if (!ids.has(name)) {
          const id = name === ".notdef" ? 0 : names.push(name) - 1;
          ids.set(name, id);
          ranges[2 * id] = from;
          ranges[2 * id + 1] = at;
        }
      } else if (beforeLast >= 0 && !subrs.has(beforeLast)) subrs.set(beforeLast, [from, at]);
    }
    beforeLast = last;
    last = value;
  }
  return { bytes, lenIV, names, ids, ranges, subrs };
}

/** Whether a two-character token after a number is the procedure that reads a charstring: RD, -| or the like. */
function isReadString(bytes: Uint8Array, at: number): boolean {
  const first = bytes[at];
  if (first === 0x2d) return !isDigit(bytes[at + 1]);
  return first >= 0x41 && first <= 0x5a && !matchesAt(bytes, at, "ND") && !matchesAt(bytes, at, "NP");
}
