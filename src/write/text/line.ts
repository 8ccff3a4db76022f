// Sets one line: chooses a font for each character, shapes, and puts the result in the order in which it stands.
import { loadedBidi } from "../../base/bidi.ts";
import { invalidArgument } from "../../base/errors.ts";
import { groupsOf } from "../../base/lists.ts";
import { hex } from "../file/notation.ts";
import { graphemesOf, IGNORABLE } from "../fonts/clusters.ts";
import type { Cluster, Face } from "../fonts/face.ts";

export type Direction = "ltr" | "rtl" | "auto";

export interface SetCluster extends Cluster {
  readonly face: Face;
  readonly rightToLeft: boolean;
  /** The character whose glyph it has, where a face that does not shape shows its mirror image. */
  readonly mirror?: string;
  /** Added after it, in a justified line. */
  readonly gap?: number;
}

/** Lengths are at a font size of 1. */
export interface Line {
  /** From left to right. */
  readonly clusters: readonly SetCluster[];
  readonly width: number;
}

/** A line in one face that does not shape. A draft holds all its lines until it is saved, so this keeps only the text. */
export class PlainLine implements Line {
  readonly text: string;
  readonly face: Face;
  readonly width: number;

  constructor(text: string, face: Face, width: number) {
    this.text = text;
    this.face = face;
    this.width = width;
  }

  get clusters(): SetCluster[] {
    return unshaped(this.text, this.face);
  }
}

/** A paragraph's embedding levels (UAX #9), by UTF-16 unit. There are none if all of it runs left to right. */
export interface Levels {
  readonly base: number;
  readonly all?: Uint8Array;
}

interface Run {
  text: string;
  readonly face: Face;
  readonly level: number;
}

const shared = new WeakMap<Face, Map<string, SetCluster>>();
const MOST_SHARED = 20_000;
const ALL_IGNORABLE = new RegExp(`^${IGNORABLE.source}+$`, "u");
const RIGHT_TO_LEFT =
  /[\u0590-\u08ff\u200f\u202b\u202e\u2067\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;
/** Marks, and the scripts from Devanagari to Myanmar, Hangul jamo, Khmer and Mongolian, and their later relatives. */
const COMPLEX =
  /[\p{Mn}\p{Mc}]|[\u0900-\u109f\u1100-\u11ff\u1780-\u18af\u1900-\u1c4f\ua800-\uaaff\u{11000}-\u{11fff}]/u;

export const needsShaping = (text: string): boolean => RIGHT_TO_LEFT.test(text) || COMPLEX.test(text);

export const missingGlyph = (font: string, character: string): Error =>
  invalidArgument(
    `The font ${font} has no glyph for ${JSON.stringify(character)} (U+${hex(character.codePointAt(0)!, 4)})`,
  );

/** Only text in a font that shapes is reordered, since callers of the others may have done that themselves. */
export function levelsOf(text: string, faces: readonly Face[], direction: Direction): Levels {
  const reorders = faces.some((face) => face.shaper) && (direction === "rtl" || RIGHT_TO_LEFT.test(text));
  if (!reorders) return { base: direction === "rtl" ? 1 : 0 };
  // The tables are looked up by UTF-16 unit, so a character beyond them is replaced with two of its class.
  const bidi = loadedBidi(),
    standIns: Readonly<Record<string, string>> = { L: "aa", R: "אא", AL: "اا", NSM: "\u0300\u0300" };
  const units = text.replace(/[^\0-\uffff]/gu, (character) => standIns[bidi.getBidiCharTypeName(character)] ?? "!!");
  const { levels, paragraphs } = bidi.getEmbeddingLevels(units, direction);
  return { base: paragraphs[0]?.level ?? 0, all: levels };
}

function lacking(face: Face, text: string): string | undefined {
  for (const character of text) if (face.width(character) === undefined && !IGNORABLE.test(character)) return character;
}

/** The first face that has all of a grapheme. */
function faceFor(grapheme: string, faces: readonly Face[]): Face | undefined {
  return faces.find((face) => !lacking(face, grapheme) || face.shaper && hasInSomeForm(face, grapheme));
}

const hasInSomeForm = (face: Face, grapheme: string): boolean =>
  !lacking(face, grapheme.normalize("NFC")) || !lacking(face, grapheme.normalize("NFD"));

export const covers = (faces: readonly Face[], text: string): boolean =>
  graphemesOf(text).every((grapheme) => faceFor(grapheme, faces));

/** `text` starts at `offset` in the paragraph that has `levels`. Text that no face covers is refused. */
export function setLine(text: string, faces: readonly Face[], levels: Levels, offset: number = 0): Line {
  // Most text needs no choices.
  const plain = !levels.all && !faces[0].shaper && plainLine(text, faces[0]);
  if (plain) return plain;
  const runs = runsOf(text, faces, levels, offset).map(({ text, face, level }) => {
    const rightToLeft = level % 2 === 1,
      clusters = face.shaper ? shaped(text, face, rightToLeft) : unshaped(text, face);
    return { level, clusters: rightToLeft ? clusters.reverse().map(mirrored) : clusters };
  });
  const clusters = runs.length === 1 ? runs[0].clusters : inVisualOrder(runs).flatMap((run) => run.clusters);
  let width = 0;
  for (const { glyphs } of clusters) for (const { advance } of glyphs) width += advance;
  return { clusters, width };
}

/** Undefined if the face lacks a character. */
function plainLine(text: string, face: Face): PlainLine | undefined {
  let width = 0;
  for (const character of text) {
    const own = face.width(character);
    if (own === undefined) return undefined;
    width += own;
  }
  return new PlainLine(text, face, width);
}

/** A line that is a paragraph of its own. */
export const setAlone = (text: string, faces: readonly Face[], direction: Direction = "auto"): Line =>
  setLine(text, faces, levelsOf(text, faces, direction));

/** The stretches of one face and level, in logical order. */
function runsOf(text: string, faces: readonly Face[], { all }: Levels, offset: number): Run[] {
  const runs: Run[] = [];
  for (const grapheme of graphemesOf(text)) {
    const level = all?.[offset] ?? 0, face = faceFor(grapheme, faces), last = runs.at(-1);
    if (!face) throw missingGlyph(faces.map(({ name }) => name).join(" or "), lacking(faces[0], grapheme)!);
    offset += grapheme.length;
    // Directional marks and the like have done their work by now.
    if (face.shaper && ALL_IGNORABLE.test(grapheme)) continue;
    if (last?.face === face && last.level === level) last.text += grapheme;
    else runs.push({ text: grapheme, face, level });
  }
  return runs;
}

/** Equal clusters are one object, to save memory. */
function sharedOf(face: Face): Map<string, SetCluster> {
  if (!shared.has(face) || shared.get(face)!.size > MOST_SHARED) shared.set(face, new Map());
  return shared.get(face)!;
}

function shaped(text: string, face: Face, rightToLeft: boolean): SetCluster[] {
  const known = sharedOf(face);
  return face.shaper!.shape(text, rightToLeft).map(({ text, glyphs }) => {
    const key = `${rightToLeft} ${glyphs.map(({ id, advance, dx, dy }) => [id, advance, dx, dy])} ${text}`;
    return known.get(key) ?? known.set(key, { text, glyphs, face, rightToLeft }).get(key)!;
  });
}

function unshaped(text: string, face: Face): SetCluster[] {
  const known = sharedOf(face), clusters: SetCluster[] = [];
  for (const character of text) {
    if (!known.has(character)) {
      const width = face.width(character);
      if (width === undefined) continue;
      const glyphs = [{ id: undefined, width, advance: width, dx: 0, dy: 0 }];
      known.set(character, { text: character, glyphs, face, rightToLeft: false });
    }
    clusters.push(known.get(character)!);
  }
  return clusters;
}

function mirrored(cluster: SetCluster): SetCluster {
  const { face, text } = cluster, mirror = face.shaper ? null : loadedBidi().getMirroredCharacter(text);
  const [image] = mirror ? unshaped(mirror, face) : [];
  return image ? { ...image, text, rightToLeft: true, mirror: image.text } : cluster;
}

/** Rule L2: from the highest level down, reverses each stretch of runs at that level or above. */
function inVisualOrder<T extends { readonly level: number }>(runs: T[]): T[] {
  for (let level = runs.reduce((most, run) => Math.max(most, run.level), 0); level > 0; level--) {
    runs = groupsOf(runs, (run, [first]) => run.level >= level && first.level >= level).flatMap((group) =>
      group.reverse()
    );
  }
  return runs;
}

/** Says which font sets text that it cannot shape, if one does. */
export function shapingProblem(line: Line): string | undefined {
  const parts = line instanceof PlainLine ? [line] : line.clusters;
  const face = parts.find(({ face, text }) => !face.shaper && /[^\0-\u02ff]/.test(text) && needsShaping(text))?.face;
  return face &&
    `Text in ${face.name} needs shaping, and is drawn without it: open the font with openFont, not loadFont`;
}
