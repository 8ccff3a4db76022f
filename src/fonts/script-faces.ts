// Substitutes for the scripts that have a face of their own. In Thai and the Indic ones, one glyph may stand for a
// cluster of characters, which has to be shaped.
import { lazy } from "../base/lazy.ts";
import type { Budget } from "../base/limits.ts";
import { Matrix } from "../base/matrix.ts";
import { Path } from "../base/path.ts";
import { FACES } from "../data/faces/index.ts";
import { openProgram } from "../outlines/open.ts";
import type { FontProgram } from "../outlines/program.ts";
import { bundled } from "./bundled.ts";
import { idOfCharacter } from "./program-unicode.ts";

export interface Shape {
  readonly path: Path;
  readonly advance: number;
}

export const face: (name: string) => FontProgram = bundled(FACES, 1, (bytes) => openProgram(bytes));

const shaper = lazy(() => import("./shaper.ts"));
const shapingFace = bundled(FACES, 8, (bytes) => shaper().openForShaping(bytes));

const SCRIPTS: readonly (readonly [string, RegExp])[] = [
  ["hebrew", /^[\u0591-\u05f4\ufb1d-\ufb4f]/],
  ["arabic", /^[\u0600-\u077f\ufb50-\ufdff\ufe70-\ufefc]/],
  ["devanagari", /^[\u0900-\u097f]/],
  ["bengali", /^[\u0980-\u09ff]/],
  ["tamil", /^[\u0b80-\u0bff]/],
  ["thai", /^[\u0e00-\u0e7f]/],
];
const SHAPED = /^[\u0900-\u09ff\u0b80-\u0bff\u0e00-\u0e7f]/;
/** A letter with its marks, and with the letters that a Devanagari or Bengali virama joins to it; else one character. */
export const CLUSTERS =
  /[\u0900-\u09ff\u0b80-\u0bff\u0e00-\u0e7f](?:(?<=[\u094d\u09cd]\u200d?)[\u0915-\u0939\u0995-\u09b9]|\p{M}|\u0e33|\u200c|\u200d){0,15}|./gsu;
const ENDS_IN_VIRAMA = /[\u094d\u09cd]$/;
const ZERO_WIDTH_JOINER = "\u200d";
/** From the start of a script's block to two of its letters, of which tta makes no ligature with ra. */
const KA = 0x15, TTA = 0x1f;
/** A glyph narrower than this, in ems, is a mark. */
const MARK_WIDTH = 0.1;
const LONGEST_CLUSTER = 16;
const SHAPING_WORK = 20_000;

/** The face for the script that `text` starts in, if that has its own. */
export function scriptFace(text: string, bold: boolean): string | undefined {
  const script = text < "\u0591" ? undefined : SCRIPTS.find(([, letters]) => letters.test(text));
  return script && `${script[0]}-${bold ? "bold" : "regular"}`;
}

export const needsShaping = (text: string): boolean =>
  text.length > 1 && text.length <= LONGEST_CLUSTER && SHAPED.test(text);

/** Loads what `shapeCluster` needs. */
export function prepareCluster(text: string, bold: boolean): void {
  shaper();
  shapingFace(scriptFace(text, bold)!);
}

/** A cluster as one glyph. `width` is the glyph's own, if it is known: it tells the forms of a dead consonant apart. */
export function shapeCluster(text: string, width: number | undefined, bold: boolean, budget: Budget): Shape {
  const name = scriptFace(text, bold)!,
    letter = (offset: number) => String.fromCharCode(text.charCodeAt(0) & ~0x7f | offset);
  const isMark = width !== undefined && width < MARK_WIDTH;
  // The two forms of ra that are marks appear only on another letter: after it, and before it.
  if (isMark && ENDS_IN_VIRAMA.test(text)) return layOut(name, text + letter(KA), true, budget);
  if (isMark && ENDS_IN_VIRAMA.test(text[0])) return layOut(name, letter(TTA) + text, true, budget);
  const whole = layOut(name, text, false, budget);
  if (width === undefined || !ENDS_IN_VIRAMA.test(text)) return whole;
  const half = layOut(name, text + ZERO_WIDTH_JOINER, false, budget);
  return Math.abs(half.advance - width) < Math.abs(whole.advance - width) ? half : whole;
}

/** The natural width of a character or cluster of these scripts; undefined for any other. */
export function scriptAdvance(text: string, bold: boolean, budget: Budget): number | undefined {
  if (needsShaping(text)) return shapeCluster(text, undefined, bold, budget).advance;
  const name = scriptFace(text, bold);
  // Hebrew may come from a text face.
  const id = name && !name.startsWith("hebrew") && idOfCharacter(face(name), text);
  return id ? face(name).advance(id, budget) : undefined;
}

function layOut(name: string, text: string, marksOnly: boolean, budget: Budget): Shape {
  const font = shapingFace(name), program = face(name), em = font.unitsPerEm, path = new Path();
  budget.spend(SHAPING_WORK);
  const { glyphs, positions } = font.layout(text);
  let advance = 0;
  positions.forEach(({ xAdvance, xOffset, yOffset }, i) => {
    if (marksOnly && xAdvance > 0) return;
    path.append(program.outline(glyphs[i].id, budget), Matrix.identity.translate(advance + xOffset / em, yOffset / em));
    advance += xAdvance / em;
  });
  return { path, advance };
}
