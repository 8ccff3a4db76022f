// The rules on font dictionaries (ISO 19005-1, 6.3; ISO 19005-2, 6.2.11), with the repairs that need the font program.
import { fromLatin1, toLatin1 } from "../../base/bytes.ts";
import { BaseFont } from "../../fonts/base-font.ts";
import type { Glyph } from "../../fonts/font.ts";
import type { FontLoader } from "../../fonts/load.ts";
import { uint16 } from "../../outlines/binary.ts";
import type { FontProgram } from "../../outlines/program.ts";
import { TrueTypeProgram } from "../../outlines/truetype.ts";
import { decodeStream } from "../../syntax/filters.ts";
import { type Dict, PdfString, Stream } from "../../syntax/objects.ts";
import { nameText } from "../file/notation.ts";
import { byteString, copyDict, copyObject, copyStream, dictsOf, type Entries, newStream } from "../file/objects.ts";
import { container } from "../fonts/subset.ts";
import { toUnicode } from "../fonts/to-unicode.ts";
import type { Offence, Profile } from "./profile.ts";

const SYMBOLIC = 4, NONSYMBOLIC = 32;
const SYMBOL_PAGE = 0xf000;
const MOST_CIDS = 0x10000;
const FILE_KEYS = ["FontFile", "FontFile2", "FontFile3"];
const SIMPLE = ["Type1", "MMType1", "TrueType", "Type3"];
const LATIN_ENCODINGS = ["WinAnsiEncoding", "MacRomanEncoding"];
const TRUETYPE_TABLES = [
  "OS/2",
  "cmap",
  "cvt ",
  "fpgm",
  "gasp",
  "glyf",
  "head",
  "hhea",
  "hmtx",
  "loca",
  "maxp",
  "name",
  "post",
  "prep",
];
/** The CMaps of ISO 32000-1, table 118, by the ordering of their character collection. */
const PREDEFINED_CMAPS: Readonly<Record<string, RegExp>> = {
  GB1: /^(GB(pc|K|Kp)?-EUC|GBK2K|UniGB-(UCS2|UTF16))-[HV]$/,
  CNS1: /^(B5pc|(HKscs|ETen|ETenms)-B5|CNS-EUC|UniCNS-(UCS2|UTF16))-[HV]$/,
  Japan1: /^((83pv|90pv)-RKSJ-H|(((90ms|90msp|Add|Ext)-RKSJ|EUC|UniJIS-(UCS2|UCS2-HW|UTF16))-)?[HV])$/,
  Korea1: /^(KSCpc-EUC-H|(KSC-EUC|KSCms-UHC(-HW)?|UniKS-(UCS2|UTF16))-[HV])$/,
};

const orderingOf = (cmap: string): string | undefined =>
  Object.keys(PREDEFINED_CMAPS).find((ordering) => PREDEFINED_CMAPS[ordering].test(cmap));

/** The changes that a dictionary needs, if it is a font. */
export function fontRepairs(dict: Dict, fonts: FontLoader, profile: Profile): Entries | undefined {
  const subtype = dict.name("Subtype") ?? "";
  if (subtype !== "Type0" && !SIMPLE.includes(subtype)) {
    profile.refuse(dict.name("Type") === "Font" && !/^CIDFontType[02]$/.test(subtype) && "fonts of an unknown kind");
    return undefined;
  }
  const font = fonts.load(dict), own = subtype === "Type0" ? dictsOf(dict, "DescendantFonts")[0] : dict;
  const descriptor = own?.dict("FontDescriptor"), file = FILE_KEYS.map((key) => descriptor?.stream(key)).find(Boolean);
  const name = dict.name("BaseFont") ?? descriptor?.name("FontName") ?? "Unnamed";
  if (subtype === "Type3") return { Type: "Font", ...widthsOf(dict, () => 0) };
  profile.refuse(!file && `fonts that are not embedded, such as ${name}; open a font file with openFont`);
  const program = font instanceof BaseFont && font.stated === dict ? font.program() : undefined;
  if (!program || !(font instanceof BaseFont)) return void profile.refuse(`the font ${name}, whose program is damaged`);
  profile.refuse(programOffence(own, file!, program, profile));
  const named = { Type: "Font", BaseFont: name };
  if (subtype === "Type0") {
    const FontDescriptor = copyObject(descriptor, { CIDSet: profile.part === 1 ? cidSetOf(own, program) : undefined });
    const mapped = own.name("Subtype") === "CIDFontType2" && !own.stream("CIDToGIDMap") && { CIDToGIDMap: "Identity" };
    const ownName = { BaseFont: own.name("BaseFont") ?? name };
    const descendant = copyObject(own, { ...named, ...ownName, FontDescriptor, ...mapped, ...supplementOf(dict, own) });
    return { ...named, DescendantFonts: [descendant], ...cmapRepairs(dict, own, profile) };
  }
  const glyphs: Glyph[] = [];
  font.decode(new PdfString(Uint8Array.from({ length: 256 }, (_, code) => code)), glyphs);
  const common = { ...named, ...widthsOf(dict, (code) => glyphs[code].width * 1000) };
  if (!(program instanceof TrueTypeProgram)) {
    const CharSet = profile.part === 1 ? charSetOf(program) : undefined;
    return { ...common, FontDescriptor: copyObject(descriptor, { CharSet }) };
  }
  return hasSoundEncoding(dict, program, profile) ? common : { ...common, ...asSymbolic(font, glyphs, program) };
}

function programOffence(font: Dict, file: Stream, { format }: FontProgram, { part }: Profile): Offence {
  const subtype = font.name("Subtype") ?? "", kind = file.dict.name("Subtype");
  if (kind && !["Type1C", "CIDFontType0C", ...part > 1 ? ["OpenType"] : []].includes(kind)) return `${kind} font files`;
  return (format === "TrueType") !== /^(TrueType|CIDFontType2)$/.test(subtype) &&
    `the ${subtype} font ${font.name("BaseFont")}, which has a ${format} program`;
}

/** Nothing if Widths has one entry for each code from FirstChar to LastChar. */
function widthsOf(font: Dict, widthOf: (code: number) => number): Entries {
  const first = font.number("FirstChar"), widths = font.array("Widths");
  if (first !== undefined && widths?.length) return { LastChar: first + widths.length - 1 };
  return {
    FirstChar: 0,
    LastChar: 255,
    Widths: Array.from({ length: 256 }, (_, code) => Math.round(widthOf(code) * 1000) / 1000),
  };
}

function charSetOf(program: FontProgram): PdfString {
  const names = Array.from({ length: program.glyphCount }, (_, id) => program.nameOf(id));
  return byteString([...new Set(names)].flatMap((name) => name && name !== ".notdef" ? nameText(name) : []).join(""));
}

function cidSetOf(cidFont: Dict, program: FontProgram): Stream {
  const stream = cidFont.stream("CIDToGIDMap"),
    map = stream && decodeStream(stream),
    bits = new Uint8Array(MOST_CIDS / 8);
  let last = 0;
  for (let cid = 0; cid < MOST_CIDS; cid++) {
    const id = map ? uint16(map, 2 * cid) : program.idOfCid(cid);
    if (cid && !(id > 0 && id < program.glyphCount)) continue;
    bits[last = cid >> 3] |= 128 >> (cid & 7);
  }
  return newStream({}, bits.slice(0, last + 1));
}

/** A CIDFont's supplement may not be above that of its predefined CMap. No viewer goes by it, and 0 suits every CMap. */
const supplementOf = (font: Dict, cidFont: Dict): Entries =>
  orderingOf(font.name("Encoding") ?? "")
    ? { CIDSystemInfo: copyDict(cidFont.dict("CIDSystemInfo"), { Supplement: 0 }) }
    : {};

/** Whether an embedded CMap gives a CID above the limit. */
function hasLargeCids(cmap: string): boolean {
  const entries = [...cmap.matchAll(/begincid(?:range|char)([^]*?)endcid/g)]
    .flatMap(([, section]) => [...section.matchAll(/<(\w+)>\s*(?:<(\w+)>\s*)?(\d+)/g)]);
  return entries.some(([, low, high = low, cid]) => Number(cid) + parseInt(high, 16) - parseInt(low, 16) >= MOST_CIDS);
}

function cmapRepairs(font: Dict, cidFont: Dict, profile: Profile): Entries {
  const cmap = font.get("Encoding"), own = cidFont.dict("CIDSystemInfo"), name = font.name("BaseFont");
  const isKnown = (name: string) => /^Identity-[HV]$/.test(name) || profile.part > 1 && !!orderingOf(name);
  const mismatch = `the font ${name}, whose CMap is for another character collection`;
  if (!(cmap instanceof Stream)) {
    profile.refuse(!isKnown(String(cmap)) && `the CMap ${cmap} unless it is embedded`);
    const ordering = orderingOf(String(cmap));
    profile.refuse(ordering && (ordering !== own?.text("Ordering") || own.text("Registry") !== "Adobe") && mismatch);
    return {};
  }
  const text = toLatin1(decodeStream(cmap)), stated = cmap.dict.dict("CIDSystemInfo");
  const parent = cmap.dict.name("UseCMap") ?? /\/(\S+)\s+usecmap/.exec(text)?.[1];
  profile.refuse(
    (cmap.dict.stream("UseCMap") || parent && !isKnown(parent)) && "CMaps that build on one that is not predefined",
  );
  profile.refuse(!!stated && ["Registry", "Ordering"].some((key) => stated.text(key) !== own?.text(key)) && mismatch);
  profile.refuse(hasLargeCids(text) && `the font ${name}, whose CMap has CIDs above ${MOST_CIDS - 1}`);
  const WMode = Number(/\/WMode\s+(\d)/.exec(text)?.[1] ?? 0);
  profile.refuse(
    WMode !== (cmap.dict.number("WMode") ?? WMode) && `the font ${name}, whose CMap states two writing modes`,
  );
  return { Encoding: copyStream(cmap, { WMode, CIDSystemInfo: own }) };
}

function hasSoundEncoding(font: Dict, { characterMaps: maps, sfnt }: TrueTypeProgram, { part }: Profile): boolean {
  const isSymbolMap = ({ platform, encoding }: typeof maps[number]) => platform === 3 && encoding === 0;
  if ((font.dict("FontDescriptor")!.number("Flags") ?? 0) & SYMBOLIC) {
    return !font.has("Encoding") && (uint16(sfnt.table("cmap"), 2) === 1 || part > 1 && maps.some(isSymbolMap));
  }
  const encoding = font.dict("Encoding"), base = encoding ? encoding.name("BaseEncoding") : font.name("Encoding");
  return LATIN_ENCODINGS.includes(base ?? "") && !encoding?.has("Differences") && !maps.every(isSymbolMap);
}

/** The one form that suits any TrueType font: no Encoding, and a program whose only `cmap` takes the codes themselves. */
function asSymbolic(font: BaseFont, glyphs: readonly Glyph[], program: TrueTypeProgram): Entries {
  const ids = glyphs.map((glyph) => Math.max(0, font.glyphId(program, glyph))), end = 0xffff;
  // Format 4, with one segment for the 256 codes and the one that closes the table.
  const segments = [4, 4, 1, 0, SYMBOL_PAGE + 255, end, 0, SYMBOL_PAGE, end, 0, 1, 4, 0, ...ids];
  const words = [0, 1, 3, 0, 0, 12, 4, 2 * (3 + segments.length), 0, ...segments];
  const cmap = fromLatin1(words.map((word) => String.fromCharCode(word >> 8, word & 255)).join(""));
  const tables = Object.fromEntries(
    TRUETYPE_TABLES.map((tag) => [tag, tag === "cmap" ? cmap : program.sfnt.table(tag).slice()]),
  );
  tables.head.fill(0, 8, 12); // checkSumAdjustment
  const file = container(tables), descriptor = font.dict.dict("FontDescriptor")!;
  const texts = glyphs.map((glyph) => [font.unicode(glyph), glyph.code] as const).filter(([text, code]) =>
    text && ids[code]
  );
  return {
    Encoding: undefined,
    ToUnicode: toUnicode(texts, 1),
    FontDescriptor: copyObject(descriptor, {
      Flags: (descriptor.number("Flags") ?? 0) & ~NONSYMBOLIC | SYMBOLIC,
      FontFile: undefined,
      FontFile2: newStream({ Length1: file.length }, file),
      FontFile3: undefined,
    }),
  };
}
