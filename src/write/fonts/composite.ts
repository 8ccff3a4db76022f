// An embedded font as a composite one (ISO 32000-2, 9.7). A glyph gets a CID for each text that it stands for, so that
// text reads back exactly even where characters share a glyph.
import { sha256 } from "@noble/hashes/sha2.js";
import { toLatin1 } from "../../base/bytes.ts";
import { invalidArgument } from "../../base/errors.ts";
import type { ProgramMetrics } from "../../outlines/program.ts";
import type { Dict, PdfValue } from "../../syntax/objects.ts";
import { assign, byteString, newDict, newObject, newStream } from "../file/objects.ts";
import type { FaceUse } from "./face.ts";
import { toUnicode } from "./to-unicode.ts";

/** What embedding needs of a font. Lengths are at a font size of 1. */
export interface Embeddable extends ProgramMetrics {
  readonly capHeight: number;
  /** The glyph of a character. */
  idOf(character: string): number;
  advance(id: number): number;
  /** A font file whose glyph n is `ids[n]`. */
  subset(ids: readonly number[]): { readonly file: Uint8Array; readonly format: "TrueType" | "CFF" };
}

const SYMBOLIC = 4, ITALIC = 64;
const USUAL_STEM = 80;
const MOST_CIDS = 0xfffe;
/** PDF/A-1 allows no array of more than 8,191 items. */
const WIDTHS_PER_ARRAY = 4096;

export const postScriptName = (name: string): string => name.replace(/[^!-~]/g, "").slice(0, 63) || "Untitled";

export function useAsComposite(font: Embeddable): FaceUse {
  const dict = newObject({ Type: "Font", Subtype: "Type0", Encoding: "Identity-H" });
  const cids = new Map<string, number>(), ids = [0], texts: [string, number][] = [];
  return {
    encode(text, given) {
      const key = given === undefined ? text : `${given} ${text}`;
      if (!cids.has(key)) {
        if (ids.length > MOST_CIDS) {
          throw invalidArgument(`One font can hold ${MOST_CIDS} glyphs, and ${font.name} needs more`);
        }
        texts.push([text, ids.length]);
        cids.set(key, ids.push(given ?? font.idOf(text)) - 1);
      }
      const cid = cids.get(key)!;
      return [dict, String.fromCharCode(cid >> 8, cid & 255)];
    },
    finish() {
      const descendant = cidFontOf(font, ids);
      assign(dict, {
        BaseFont: descendant.name("BaseFont"),
        DescendantFonts: [descendant],
        ToUnicode: toUnicode(texts, 2),
      });
    },
  };
}

function cidFontOf(font: Embeddable, ids: readonly number[]): Dict {
  const { file, format } = font.subset(ids), trueType = format === "TrueType";
  const name = `${toLatin1(sha256(file).subarray(0, 6).map((byte) => 65 + byte % 26))}+${font.name}`;
  const thousandths = (length: number) => Math.round(length * 1e6) / 1000;
  const W: PdfValue[] = [];
  for (let first = 0; first < ids.length; first += WIDTHS_PER_ARRAY) {
    W.push(first, ids.slice(first, first + WIDTHS_PER_ARRAY).map((id) => thousandths(font.advance(id))));
  }
  return newObject({
    Type: "Font",
    Subtype: trueType ? "CIDFontType2" : "CIDFontType0",
    BaseFont: name,
    CIDSystemInfo: newDict({ Registry: byteString("Adobe"), Ordering: byteString("Identity"), Supplement: 0 }),
    FontDescriptor: newObject({
      Type: "FontDescriptor",
      FontName: name,
      Flags: SYMBOLIC | (font.italicAngle ? ITALIC : 0),
      FontBBox: font.bbox.toArray().map(thousandths),
      ItalicAngle: font.italicAngle,
      Ascent: thousandths(font.ascent),
      Descent: thousandths(font.descent),
      CapHeight: thousandths(font.capHeight || font.ascent),
      StemV: USUAL_STEM,
      FontFile2: trueType ? newStream({ Length1: file.length }, file) : undefined,
      FontFile3: trueType ? undefined : newStream({ Subtype: "CIDFontType0C" }, file),
    }),
    CIDToGIDMap: trueType ? "Identity" : undefined,
    W,
  });
}
