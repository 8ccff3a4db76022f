// Finds which text each shaped glyph belongs to. The shaper tells only the code points that a glyph was made from, and
// it reorders, joins and splits them. Whatever it did, the clusters' texts add up to the whole text.
import type { Cluster, ShapedGlyph } from "./face.ts";

const GRAPHEME = /[^][\p{M}\u200c\u200d\p{Emoji_Modifier}]*/gu;
export const IGNORABLE = /\p{Default_Ignorable_Code_Point}/u;
/** No shaper moves a glyph past more graphemes than one syllable has. */
const LONGEST_SYLLABLE = 6;

/** Each character with its marks and joiners. */
export const graphemesOf = (text: string): string[] => text.match(GRAPHEME) ?? [];

const partsOf = (text: string): string[] => [...text.normalize("NFKD")].filter((part) => !IGNORABLE.test(part));

/**
 * `glyphs` come in logical order, each with the text that it was made from. `shown` are the graphemes as the shaper got
 * them, which may be mirrored.
 */
export function clustersOf(
  graphemes: readonly string[],
  shown: readonly string[],
  glyphs: readonly (readonly [ShapedGlyph, string])[],
  rightToLeft: boolean,
): Cluster[] {
  const clusters: { text: string; glyphs: ShapedGlyph[] }[] = [], parts = shown.map(partsOf);
  /** The parts of the last cluster's text that no glyph has shown yet. */
  const owed: string[] = [];
  let next = 0;
  for (const [glyph, source] of glyphs) {
    const own = partsOf(source);
    const holderOf = (part: string) =>
      parts.slice(next, next + LONGEST_SYLLABLE).findIndex((all) => all.includes(part));
    if (!clusters.length || !owed.length && own.length && holderOf(own[0]) >= 0) {
      clusters.push({ text: "", glyphs: [] });
    }
    const cluster = clusters.at(-1)!;
    for (const part of own) {
      for (let ahead = owed.includes(part) ? -1 : holderOf(part); ahead >= 0; ahead--) {
        owed.push(...parts[next]);
        cluster.text += graphemes[next++];
      }
      if (owed.includes(part)) owed.splice(owed.indexOf(part), 1);
    }
    if (rightToLeft) cluster.glyphs.unshift(glyph);
    else cluster.glyphs.push(glyph);
  }
  if (clusters.length) clusters.at(-1)!.text += graphemes.slice(next).join("");
  return clusters;
}
