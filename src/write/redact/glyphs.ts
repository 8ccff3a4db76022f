// Takes glyphs out of a text-showing operator, and leaves the others where they stood.
import { fromLatin1 } from "../../base/bytes.ts";
import type { Matrix, Point } from "../../base/matrix.ts";
import { Rect, UNIT_SQUARE } from "../../base/rect.ts";
import type { Glyph } from "../../fonts/font.ts";
import { glyphBounds } from "../../scene/bounds.ts";
import type { TextItem } from "../../scene/items.ts";
import { glyphMatrix } from "../../scene/text.ts";
import { PdfString } from "../../syntax/objects.ts";
import { partText } from "../content/runs.ts";
import { cellsOf } from "./reader.ts";
import { cornersOf, middleOf, type Zone } from "./zone.ts";

/** A glyph goes if an area covers this share of its ink. Less is a neighbour's overhang. */
const LEAST_COVER = 0.25;
/** A glyph that reaches beyond this only crosses a match, as a watermark does. */
const AROUND_A_MATCH = new Rect(-1, -0.5, 2, 1.5);

/** For each glyph, the zone that it lies in. */
export function zonesOfGlyphs(item: TextItem, toPage: Matrix, zones: readonly Zone[]): (Zone | undefined)[] {
  const toDisplay = item.state.ctm.multiply(toPage);
  return cellsOf(item, toPage).map((cell, index) => {
    const inkOf = (): readonly Point[] => {
      const box = glyphBounds(item, index);
      return box ? cornersOf(box, glyphMatrix(item, index).multiply(toDisplay)) : cell;
    };
    // A mark has no cell to speak of.
    const place = item.glyphs[index].advance ? cell : inkOf(), middle = middleOf(place);
    return zones.find((zone) => {
      if (zone.exact && item.glyphs[index].advance) return false;
      if (zone.match !== undefined) return zone.holds(middle) && AROUND_A_MATCH.contains(zone.boxOf(place)!);
      const ink = zone.boxOf(inkOf()), covered = ink?.intersect(UNIT_SQUARE);
      return zone.holds(middle) ||
        covered && !covered.isEmpty && covered.width * covered.height >= LEAST_COVER * ink!.width * ink!.height;
    });
  });
}

/** A TJ operation. Neighbours that go leave one gap, so that it does not tell their widths. */
export function withoutGlyphs({ shown, font, state: { text } }: TextItem, goes: readonly boolean[]): string {
  const parts: (string | number)[] = [];
  const move = (amount: number) =>
    parts.push(typeof parts.at(-1) === "number" ? parts.pop() as number + amount : amount);
  let index = 0;
  for (const part of shown instanceof PdfString ? [shown] : shown) {
    if (typeof part === "number") move(part);
    if (!(part instanceof PdfString)) continue;
    const glyphs: Glyph[] = [], { bytes } = part;
    font.decode(part, glyphs);
    let at = 0;
    for (const { advance, isWordSpace, byteLength } of glyphs) {
      const code = String.fromCharCode(...bytes.subarray(at, at += byteLength));
      const spacing = text.characterSpacing + (isWordSpace ? text.wordSpacing : 0);
      if (goes[index++]) move(-1000 * (advance + (text.size && spacing / text.size)));
      else parts.push(typeof parts.at(-1) === "string" ? parts.pop() + code : code);
    }
  }
  return `[${
    parts.map((part) => partText(typeof part === "string" ? new PdfString(fromLatin1(part)) : part)).join("")
  }]TJ`;
}

/** Whether a run paints nothing, as the text does that lies over a scan or over letters drawn as paths. */
export function isUnpainted(item: TextItem): boolean {
  const { text, fillAlpha } = item.state;
  return (text.renderMode & 3) === 3 || !fillAlpha || item.glyphs.every((_, index) => !glyphBounds(item, index));
}
