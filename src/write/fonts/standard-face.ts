// The standard 14 fonts. They have more glyphs than one encoding holds, so the rest go in a second dictionary.
import { symbolEncoding, winAnsiEncoding, zapfDingbatsEncoding } from "../../fonts/encodings.ts";
import { commonGlyphs, commonUnicode } from "../../fonts/glyph-list.ts";
import { STANDARD_EXTENTS, standardFamily, standardWidth } from "../../fonts/standard-fonts.ts";
import type { Dict } from "../../syntax/objects.ts";
import { oneOf } from "../arguments.ts";
import { assign, newDict, newObject } from "../file/objects.ts";
import type { Face, FaceUse } from "./face.ts";
import { toUnicode } from "./to-unicode.ts";

const NAMES = ("Helvetica Helvetica-Bold Helvetica-Oblique Helvetica-BoldOblique Times-Roman Times-Bold Times-Italic " +
  "Times-BoldItalic Courier Courier-Bold Courier-Oblique Courier-BoldOblique Symbol ZapfDingbats").split(" ");
/** Characters that share a glyph with the one that the glyph list names. */
const ALIASES = Object.entries({ "\u00a0": "space", "\u00ad": "hyphen", "Δ": "Delta", "Ω": "Omega", "μ": "mu" });
const FIRST_EXTRA_CODE = 33;

interface StandardGlyph {
  readonly name: string;
  /** In thousandths. */
  readonly width: number;
  /** In the font's usual encoding. */
  readonly code: number | undefined;
}

const loaded = new Map<string, Face>();

export function standardFace(name: string): Face {
  if (!loaded.has(name)) loaded.set(name, makeFace(oneOf("font", name, NAMES)));
  return loaded.get(name)!;
}

function makeFace(name: string): Face {
  const family = standardFamily(name)!, dingbats = family === "ZapfDingbats", latin = !dingbats && family !== "Symbol";
  const encoding = latin ? winAnsiEncoding() : dingbats ? zapfDingbatsEncoding() : symbolEncoding();
  const glyphs = new Map<string, StandardGlyph>();
  const add = (character: string, glyph: string, code: number) => {
    // Courier has a width for any name, and the glyphs of Helvetica.
    if (!character || !standardWidth(latin ? "Helvetica" : family, false, false, glyph)) return;
    const width = standardWidth(family, name.includes("Bold"), name.includes("Italic"), glyph);
    if (!glyphs.has(character)) glyphs.set(character, { name: glyph, width, code: code < 0 ? undefined : code });
  };
  // WinAnsiEncoding fills its gaps with bullets, and has the true one at 0x95.
  for (const glyph of commonGlyphs().keys()) {
    add(commonUnicode(glyph, dingbats), glyph, latin && glyph === "bullet" ? 0x95 : encoding.indexOf(glyph));
  }
  for (const [character, glyph] of ALIASES) add(character, glyph, -1);
  const [ascent, descent] = STANDARD_EXTENTS[family];
  return {
    name,
    ascent: ascent / 1000,
    descent: descent / 1000,
    width(character) {
      const glyph = glyphs.get(character);
      return glyph && glyph.width / 1000;
    },
    use: () => useGlyphs(name, glyphs, latin),
  };
}

function useGlyphs(name: string, glyphs: ReadonlyMap<string, StandardGlyph>, latin: boolean): FaceUse {
  const [usual, extra] = [0, 1].map(() => ({
    dict: newObject({ Type: "Font", Subtype: "Type1", BaseFont: name }),
    codes: new Map<string, number>(),
  }));
  function complete(dict: Dict, codes: ReadonlyMap<string, number>): void {
    const first = Math.min(...codes.values()), last = Math.max(...codes.values());
    const widths = new Array<number>(last - first + 1).fill(0);
    for (const [character, code] of codes) widths[code - first] = glyphs.get(character)!.width;
    assign(dict, { FirstChar: first, LastChar: last, Widths: widths, ToUnicode: toUnicode(codes, 1) });
  }
  const encoded = new Map<string, readonly [Dict, string]>();
  function add(character: string): readonly [Dict, string] {
    const { code: usualCode } = glyphs.get(character)!, { dict, codes } = usualCode === undefined ? extra : usual;
    const code = usualCode ?? FIRST_EXTRA_CODE + codes.size;
    codes.set(character, code);
    return encoded.set(character, [dict, String.fromCharCode(code)]).get(character)!;
  }
  return {
    encode: (character) => encoded.get(character) ?? add(character),
    finish() {
      const names = [...extra.codes.keys()].map((character) => glyphs.get(character)!.name);
      assign(usual.dict, { Encoding: latin ? "WinAnsiEncoding" : undefined });
      assign(extra.dict, { Encoding: newDict({ Differences: [FIRST_EXTRA_CODE, ...names] }) });
      for (const { dict, codes } of [usual, extra]) if (codes.size) complete(dict, codes);
    },
  };
}
