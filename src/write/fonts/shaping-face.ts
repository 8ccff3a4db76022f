// A font of any usual format, read, shaped and subset by fontkit. Only `openFont` loads this module.
import type { Bidi } from "bidi-js";
import { create, type Font, type Subset } from "fontkit";
import { invalidArgument, messageOf, PdfError } from "../../base/errors.ts";
import { Rect } from "../../base/rect.ts";
import { writeCff } from "./cff-writer.ts";
import { clustersOf, graphemesOf } from "./clusters.ts";
import { type Embeddable, postScriptName, useAsComposite } from "./composite.ts";
import type { Cluster, Face, FaceUse, ShapedGlyph, Shaper } from "./face.ts";
import { licenceProblem } from "./truetype-face.ts";

/** These take the script of the text around them. */
const NEUTRAL = /^[\p{Script=Common}\p{Script=Inherited}]/u;
const SPACE = 0x20;

/** The tables that fontkit has, and does not declare. */
type Tables = Font & { readonly directory: { readonly tables: Readonly<Record<string, unknown>> } };

const refusal = (problem: string, cause?: unknown): PdfError =>
  new PdfError("invalid-argument", `The font cannot be embedded: ${problem}`, { cause });

/** fontkit reads a table when it is first needed, so any call may meet damage. */
function guarded<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof PdfError ? error : refusal(`it is damaged or no font file (${messageOf(error)})`, error);
  }
}

export function openFace(bytes: Uint8Array, name: string | undefined, bidi: Bidi): Face {
  return guarded(() => {
    const opened = create(bytes), fonts = "fonts" in opened ? opened.fonts : [opened];
    const font = name === undefined
      ? fonts[0]
      : fonts.find((font) => [font.postscriptName, font.fullName].includes(name)) ??
        fonts.find((font) => font.familyName === name);
    if (font) return new ShapingFace(font as Tables, bidi);
    const names = fonts.map((font) => font.postscriptName).join(", ");
    throw invalidArgument(`The file has no font named ${JSON.stringify(name)}; it has ${names}`);
  });
}

class ShapingFace implements Face, Shaper, Embeddable {
  readonly name: string;
  readonly ascent: number;
  readonly descent: number;
  readonly capHeight: number;
  readonly italicAngle: number;
  readonly bbox: Rect;
  readonly shaper: Shaper = this;
  readonly blank: Shaper["blank"];
  readonly #font: Tables;
  readonly #bidi: Bidi;
  readonly #scripts = new Map<string, string>();

  constructor(font: Tables, bidi: Bidi) {
    const { tables } = font.directory, rights = font["OS/2"]?.fsType, em = font.unitsPerEm;
    if (!tables.glyf && !tables["CFF "] && !tables.CFF2) throw refusal("it has no outlines");
    const problem = rights &&
      licenceProblem({ ...rights, noEmbedding: rights.noEmbedding && !rights.viewOnly && !rights.editable });
    if (problem) throw refusal(problem);
    this.#font = font;
    this.#bidi = bidi;
    this.name = postScriptName(font.postscriptName ?? "");
    this.ascent = font.ascent / em;
    this.descent = -Math.abs(font.descent / em);
    this.capHeight = font.capHeight / em;
    this.italicAngle = tables.post ? font.italicAngle : 0;
    this.bbox = Rect.between(font.bbox.minX / em, font.bbox.minY / em, font.bbox.maxX / em, font.bbox.maxY / em);
    const { id } = font.glyphForCodePoint(SPACE);
    this.blank = id ? { id, width: this.advance(id) } : undefined;
  }

  idOf(character: string): number {
    return guarded(() => this.#font.glyphForCodePoint(character.codePointAt(0)!).id);
  }

  advance(id: number): number {
    return guarded(() => this.#font.getGlyph(id).advanceWidth / this.#font.unitsPerEm);
  }

  width(character: string): number | undefined {
    const id = this.idOf(character);
    return id ? this.advance(id) : undefined;
  }

  use(): FaceUse {
    return useAsComposite(this);
  }

  shape(text: string, rightToLeft: boolean): Cluster[] {
    return guarded(() => this.#byScript(graphemesOf(text)).flatMap((run) => this.#shapeRun(run, rightToLeft)));
  }

  subset(ids: readonly number[]): ReturnType<Embeddable["subset"]> {
    const font = this.#font, { tables } = font.directory;
    return guarded(() => {
      if (!tables["CFF "] && (font.type === "WOFF2" || !tables.glyf || tables.COLR || tables.sbix)) {
        const outlines = ids.map((id) => font.getGlyph(id))
          .map(({ advanceWidth, path }) => ({ width: advanceWidth, commands: path.commands }));
        return { file: writeCff(this.name, outlines, font.unitsPerEm), format: "CFF" };
      }
      // `includeGlyph` takes a glyph only once, and one that stands for several texts is needed once for each.
      const subset = font.createSubset() as Subset & { readonly glyphs: number[] };
      for (const id of ids.slice(1)) subset.glyphs.push(id);
      return { file: subset.encode(), format: tables["CFF "] ? "CFF" : "TrueType" };
    });
  }

  /** The shaper takes one script at a time. */
  #byScript(graphemes: readonly string[]): string[][] {
    const runs: string[][] = [[]];
    let current: string | undefined;
    for (const grapheme of graphemes) {
      const script = NEUTRAL.test(grapheme) ? current : this.#scriptOf(String.fromCodePoint(grapheme.codePointAt(0)!));
      if (current && script !== current) runs.push([]);
      current = script;
      runs.at(-1)!.push(grapheme);
    }
    return runs;
  }

  #scriptOf(character: string): string {
    if (!this.#scripts.has(character)) this.#scripts.set(character, String(this.#font.layout(character).script));
    return this.#scripts.get(character)!;
  }

  #shapeRun(graphemes: readonly string[], rightToLeft: boolean): Cluster[] {
    const font = this.#font, em = font.unitsPerEm;
    const shown = graphemes.map((grapheme) => this.#asShown(grapheme, rightToLeft));
    const { glyphs, positions } = font.layout(shown.join(""), [], null, null, rightToLeft ? "rtl" : "ltr");
    const placed = glyphs.map(({ id, advanceWidth, codePoints }, i): [ShapedGlyph, string] => {
      const { xAdvance, xOffset, yOffset } = positions[i];
      const glyph = { id, width: advanceWidth / em, advance: xAdvance / em, dx: xOffset / em, dy: yOffset / em };
      return [glyph, String.fromCodePoint(...codePoints)];
    }).filter(([{ id, advance }]) => id && (advance || id !== this.blank?.id));
    return clustersOf(graphemes, shown, rightToLeft ? placed.reverse() : placed, rightToLeft);
  }

  /** A bracket is mirrored in right-to-left text, and a letter is composed or taken apart to suit the font. */
  #asShown(grapheme: string, rightToLeft: boolean): string {
    const mirror = rightToLeft && this.#bidi.getMirroredCharacter(grapheme);
    if (mirror && this.idOf(mirror)) return mirror;
    const forms = [grapheme, grapheme.normalize("NFC"), grapheme.normalize("NFD")];
    if (forms[1] === forms[2]) return grapheme;
    if ([...forms[1]].length === 1) forms.unshift(forms[1]);
    return forms.find((form) => [...form].every((character) => this.idOf(character))) ?? grapheme;
  }
}
