// The fonts that a document's pages name.
import { describe as describeValue } from "../base/arguments.ts";
import { invalidArgument, mapTogether } from "../base/errors.ts";
import type { DocumentCore } from "../document/core/document-core.ts";
import { eachPage } from "../document/core/each-page.ts";
import type { CallOptions, JobOptions } from "../document/core/options.ts";
import { describe } from "../fonts/descriptor.ts";
import type { Font, FontStyle, FontSubtype, Glyph } from "../fonts/font.ts";
import { annotationsOf } from "../interpret/annotations.ts";
import { Dict, dictOf, PdfString, type PdfValue } from "../syntax/objects.ts";
import { decodeName } from "../syntax/text-string.ts";
import { dataBeforeCodec } from "./objects.ts";
import { type PathSegment, segmentsOf } from "./segments.ts";

/** A font of a PDF. Lengths are at a font size of 1, with y up. */
export interface FontInfo extends FontStyle {
  /** The name as written, with any subset tag; empty if it has none. */
  readonly name: string;
  /** The font's subtype; for a composite font, that of its CIDFont. */
  readonly type: FontSubtype;
  /** The number of the font's dictionary, for `doc.object`; undefined if it is direct. */
  readonly object: number | undefined;
  /** Whether the file holds the glyphs. */
  readonly embedded: boolean;
  /** Whether the name marks it as holding only some of them. */
  readonly subset: boolean;
  /** The name of the encoding or CMap; `"Custom"` for one of its own, and undefined for the program's. */
  readonly encoding: string | undefined;
  /** Whether it has a ToUnicode map. */
  readonly toUnicode: boolean;
  /** Whether it writes from top to bottom. */
  readonly vertical: boolean;
  /** The height above the baseline. */
  readonly ascent: number;
  /** The depth below the baseline, which is negative. */
  readonly descent: number;
  /** The embedded font file, which `parseFont` reads; undefined if there is none, as in a Type 3 font. */
  program(options?: CallOptions): Promise<Uint8Array<ArrayBuffer> | undefined>;
  /** The glyph for a character code. A font that is not embedded gives the substitute's outline. */
  glyph(code: number, options?: CallOptions): Promise<FontGlyph>;
}

/** A font and where it is named. */
export interface DocumentFont extends FontInfo {
  /** The pages whose resources or annotations name it. */
  readonly pages: readonly number[];
}

/** A glyph of a PDF's font. */
export interface FontGlyph {
  /** What it means; empty if nothing says. */
  readonly text: string;
  /** The advance width. */
  readonly width: number;
  /** Empty for a blank glyph and in a Type 3 font, whose glyphs are elements of the page. */
  readonly outline: readonly PathSegment[];
}

const LONGEST_CODE = 4;
const VISIT_WORK = 50;

/** `dict` is the dictionary in the file, which the font may have rewritten. */
export function describeFont(core: DocumentCore, font: Font, dict: Dict = font.dict): FontInfo {
  const { ascent, descent, vertical, embedded } = font;
  const encoding = dict.dict("Encoding");
  const cidFont = dictOf(dict.array("DescendantFonts")?.[0]) ?? dict.dict("DescendantFonts");
  const { file } = describe(cidFont ?? dict);
  const named = encoding?.has("Differences") ? undefined : encoding?.name("CMapName") ?? encoding?.name("BaseEncoding");
  return {
    name: decodeName(font.name || (dict.name("Name") ?? "")).replaceAll("\0", ""),
    type: font.subtype,
    object: dict.ref?.number,
    embedded,
    subset: /^[A-Z]{6}\+/.test(font.name) || /^[A-Z]{6}\+/.test(dict.name("BaseFont") ?? ""),
    encoding: encoding ? named ?? "Custom" : dict.name("Encoding"),
    toUnicode: !!dict.stream("ToUnicode"),
    vertical,
    ascent,
    descent,
    ...font.style,
    program: (options) => core.call(() => file && dataBeforeCodec(file), options),
    glyph: (code, options) => core.call(() => describeGlyph(core.fonts.load(dict), code), options),
  };
}

function describeGlyph(font: Font, code: number): FontGlyph {
  if (!Number.isInteger(code)) throw invalidArgument(`${describeValue(code)} is not a character code`);
  for (let length = 1; length <= LONGEST_CODE; length++) {
    const bytes = Uint8Array.from({ length }, (_, i) => code >>> 8 * (length - 1 - i)), glyphs: Glyph[] = [];
    font.decode(new PdfString(bytes), glyphs);
    const [glyph] = glyphs;
    if (glyph.code !== code || glyph.byteLength !== length) continue;
    return { text: font.unicode(glyph), width: glyph.width, outline: segmentsOf(font.outline(glyph)) };
  }
  throw invalidArgument(`The font ${font.name} has no code ${code}`);
}

export async function readFonts(core: DocumentCore, options?: JobOptions): Promise<DocumentFont[]> {
  const described = new Map<Dict, DocumentFont & { pages: number[] }>();
  // Pages often share one large resource dictionary.
  const byResources = new Map<Dict | undefined, Dict[]>();
  await eachPage(core, (page) => {
    const resources = page.resources().dict;
    if (!byResources.has(resources)) byResources.set(resources, fontsBelow([resources], []));
    const appearances = annotationsOf(page.dict).flatMap((annotation) => valuesOf(annotation.dict("AP")))
      .flatMap((entry) => entry instanceof Dict ? valuesOf(entry) : [entry]);
    const dicts = new Set([...byResources.get(resources)!, ...fontsBelow([], appearances)]);
    const fonts = mapTogether(
      dicts,
      (dict) =>
        [dict, described.get(dict) ?? { ...describeFont(core, core.fonts.load(dict), dict), pages: [] }] as const,
    );
    for (const [dict, font] of fonts) described.set(dict, font).get(dict)!.pages.push(page.number);
  }, options);
  return [...described.values()];
}

const valuesOf = (dict: Dict | undefined): PdfValue[] =>
  mapTogether(dict?.entries.keys() ?? [], (key) => dict!.get(key));

/** The fonts in resource dictionaries, in those of `owners`, and in those of whatever they name in turn. */
function fontsBelow(resources: (Dict | undefined)[], owners: PdfValue[]): Dict[] {
  const fonts = new Set<Dict>();
  const queue = new Set([...resources, ...owners.map((owner) => dictOf(owner)?.dict("Resources"))]);
  for (const dict of queue) {
    if (!dict) continue;
    const [own, states, xObjects, patterns] = ["Font", "ExtGState", "XObject", "Pattern"]
      .map((category) => valuesOf(dict.dict(category)).flatMap((value) => dictOf(value) ?? []));
    for (const font of [...own, ...states.map((state) => state.array("Font")?.[0])]) {
      if (font instanceof Dict) fonts.add(font);
    }
    const below = [...own, ...xObjects, ...patterns, ...states.map((state) => state.dict("SMask")?.dict("G"))];
    dict.file.context.spend(below.length * VISIT_WORK);
    for (const owner of below) queue.add(owner?.dict("Resources"));
  }
  return [...fonts];
}
