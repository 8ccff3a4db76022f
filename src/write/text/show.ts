// The operators that show a line, such that it reads back in logical order (ISO 32000-2, 9.10 and 14.9.4).
//
// Readers take glyphs from left to right, and turn right-to-left text round again. Some do that by character, also
// inside a ligature or an ActualText, so there each character gets a glyph of its own, a blank one if need be.
import type { Dict } from "../../syntax/objects.ts";
import { hexStringText, literalText, numbersText } from "../file/notation.ts";
import { textString } from "../file/objects.ts";
import type { Face, FaceUse, ShapedGlyph } from "../fonts/face.ts";
import { type Line, PlainLine, type SetCluster } from "./line.ts";

/** Takes the operators inside a text object. */
export interface TextSink {
  use(face: Face): FaceUse;
  setFont(font: Dict): void;
  /** At a font size of 1. */
  setRise(rise: number): void;
  write(operator: string): void;
}

/** A glyph at its place in the line, with what its font maps it to. */
interface Shown extends Pick<ShapedGlyph, "id" | "width"> {
  readonly x: number;
  readonly y: number;
  readonly text: string;
}

/** Glyphs, and the ActualText that stands for them. */
type Span = readonly [glyphs: readonly Shown[], actualText?: string];

/** For a glyph that has no text of its own. Readers that ignore ActualText then show nothing for it. */
const NO_TEXT = "\u200b";
/** Keeps the blank glyphs of a cluster in order for readers that sort by position. */
const BLANK_STEP = 0.002;
const LEAST_ADJUSTMENT = 0.005;

function spansOf(cluster: SetCluster, start: number): Span[] {
  const { text, glyphs, face, rightToLeft } = cluster, characters = [...text];
  let pen = start;
  const placed = glyphs.map(({ id, width, advance, dx, dy }): Shown => {
    const x = pen + dx;
    pen += advance;
    return { id, width, x, y: dy, text: NO_TEXT };
  });
  if (cluster.mirror) return [[[{ ...placed[0], text: cluster.mirror }], text]];
  // The glyphs that take up room carry the text, so that readers see no gap; the rest are marks on them.
  const spacing = placed.filter((_, i) => glyphs[i].advance > 0),
    carriers = spacing.length ? spacing : placed.slice(0, 1);
  const marks: Span = [placed.filter((glyph) => !carriers.includes(glyph)), ""];
  const blank = rightToLeft ? face.shaper?.blank : undefined;
  if (!blank) return [spanOver(carriers, characters, false), marks];
  const blanks = characters.slice(1).reverse().map((text, i, { length }) => (
    { ...blank, x: (carriers[0]?.x ?? start) - (length - i) * BLANK_STEP, y: 0, text }
  ));
  // A bracket's glyph is its mirror image, and ActualText says that the character is meant as it is.
  return [[blanks], spanOver(carriers, characters.slice(0, 1), /^\p{Bidi_Mirrored}/u.test(text)), marks];
}

/** Deals the characters out in order, for readers that ignore ActualText. */
function spanOver(glyphs: readonly Shown[], characters: readonly string[], stated: boolean): Span {
  const dealt = glyphs.map((glyph, i) => (
    { ...glyph, text: characters.slice(i, i + 1 < glyphs.length ? i + 1 : undefined).join("") || NO_TEXT }
  ));
  return [dealt, stated || glyphs.length > 1 ? characters.join("") : undefined];
}

export function showLine(line: Line, sink: TextSink): void {
  if (line instanceof PlainLine) showPlain(line, sink);
  else showClusters(line.clusters, sink);
}

/** Each glyph stands where the one before it ends. */
function showPlain({ text, face }: PlainLine, sink: TextSink): void {
  const use = sink.use(face);
  let font: Dict | undefined, codes = "";
  const flush = () => codes && sink.write(`${literalText(codes)}Tj`);
  for (const character of text) {
    const [own, code] = use.encode(character, undefined);
    if (own !== font) {
      flush();
      sink.setFont(font = own);
      codes = "";
    }
    codes += code;
  }
  flush();
}

function showClusters(clusters: readonly SetCluster[], sink: TextSink): void {
  let parts: (string | number)[] = [], pen = 0, start = 0, font: Dict | undefined, rise = 0;
  const flush = () => {
    const operands = parts.map((part) => typeof part === "string" ? literalText(part) : numbersText([part]));
    if (parts.length) sink.write(parts.length === 1 ? `${operands[0]}Tj` : `[${operands.join("")}]TJ`);
    parts = [];
  };
  const show = ({ id, width, x, y, text }: Shown, use: FaceUse) => {
    const [own, code] = use.encode(text, id), adjustment = Math.round((pen - x) * 1e5) / 100;
    if (own !== font || y !== rise) flush();
    if (own !== font) sink.setFont(font = own);
    if (y !== rise) sink.setRise(rise = y);
    if (Math.abs(adjustment) > LEAST_ADJUSTMENT) {
      parts.push(adjustment);
      pen -= adjustment / 1000;
    }
    parts.push(typeof parts.at(-1) === "string" ? parts.pop() + code : code);
    pen += width;
  };
  for (const cluster of clusters) {
    const [only] = cluster.glyphs, plain = cluster.glyphs.length === 1 && !cluster.rightToLeft;
    if (plain) {
      show(
        { id: only.id, width: only.width, x: start + only.dx, y: only.dy, text: cluster.text },
        sink.use(cluster.face),
      );
    }
    for (const [glyphs, actualText] of plain ? [] : spansOf(cluster, start)) {
      const marked = actualText !== undefined && glyphs.length > 0;
      if (marked) {
        flush();
        sink.write(`/Span<</ActualText${hexStringText(textString(actualText).bytes)}>>BDC`);
      }
      for (const glyph of glyphs) show(glyph, sink.use(cluster.face));
      if (marked) {
        flush();
        sink.write("EMC");
      }
    }
    start += cluster.glyphs.reduce((sum, { advance }) => sum + advance, cluster.gap ?? 0);
  }
  flush();
  if (rise) sink.setRise(0);
}
