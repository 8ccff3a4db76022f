// The limits on numbers, strings, names and collections (ISO 19005-1, 6.1.12; ISO 19005-2, 6.1.13).
import { Dict, PdfString, type PdfValue } from "../../syntax/objects.ts";
import type { Offence } from "./profile.ts";

const GREATEST_INTEGER = 2 ** 31 - 1;
export const GREATEST_REAL_OF_PART_1 = 32767;
const LONGEST_NAME = 127;
const LONGEST_STRING_OF_PART_1 = 65535, LONGEST_STRING = 32767;
const LONGEST_ARRAY_OF_PART_1 = 8191, LARGEST_DICTIONARY_OF_PART_1 = 4095;

/** Of a value itself, not of what it holds. */
export function limitOffence(value: PdfValue, part: number): Offence {
  if (typeof value === "number") {
    return Number.isInteger(value) && (value > GREATEST_INTEGER || value < -GREATEST_INTEGER - 1) &&
      `the number ${value}, which is too large`;
  }
  if (typeof value === "string") return value.length > LONGEST_NAME && `names of more than ${LONGEST_NAME} bytes`;
  if (value instanceof PdfString) {
    const longest = part === 1 ? LONGEST_STRING_OF_PART_1 : LONGEST_STRING;
    return value.end - value.start > longest && `strings of more than ${longest} bytes`;
  }
  if (Array.isArray(value)) {
    return part === 1 && value.length > LONGEST_ARRAY_OF_PART_1 &&
      `arrays of more than ${LONGEST_ARRAY_OF_PART_1} items`;
  }
  if (!(value instanceof Dict)) return undefined;
  if (part === 1 && value.entries.size > LARGEST_DICTIONARY_OF_PART_1) {
    return `dictionaries of more than ${LARGEST_DICTIONARY_OF_PART_1} entries`;
  }
  return [...value.entries.keys()].map((key) => limitOffence(key, part)).find(Boolean);
}
