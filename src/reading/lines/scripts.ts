// Raised and lowered marks. Joined to their word as they are, they would make another number: 2 to the 48th is not 248.
import type { Token } from "./token.ts";

/** A mark's size is between these shares of its word's. */
const LEAST_SCALE = 0.35;
const MOST_SCALE = 0.88;
/** In ems of the word: how far a mark is raised or lowered at least; and how far, if a space parts the two. */
const LEAST_RISE = 0.15;
const LEAST_DROP = 0.07;
const LEAST_LONE_RISE = 0.22;
/** Between a word and its mark, and between a mark and the word that it starts. */
const MOST_GAP = 0.2;
const MOST_GAP_AFTER = 0.13;
const LONGEST_LONE_MARK = 8;

const FORMS = {
  super: ["0123456789+-−–=()abcdefghijklmnoprstuvwxyz", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁻⁼⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ"],
  sub: ["0123456789+-−–=()aehijklmnoprstuvx", "₀₁₂₃₄₅₆₇₈₉₊₋₋₋₌₍₎ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ"],
};
const ORDINAL = /^(?:st|nd|rd|th|e|er|re|ème)$/;

/** Whether one of two neighbours is a raised or lowered mark of the other. */
export function shiftBetween(v: number, size: number, otherV: number, otherSize: number): boolean {
  if (size === otherSize) return false;
  return (size < otherSize ? scriptOf(v, size, otherV, otherSize) : scriptOf(otherV, otherSize, v, size)) !== undefined;
}

function scriptOf(v: number, size: number, wordV: number, wordSize: number): Token["script"] {
  if (size > MOST_SCALE * wordSize || size < LEAST_SCALE * wordSize) return undefined;
  const rise = (wordV - v) / wordSize;
  return rise >= LEAST_RISE ? "super" : rise <= -LEAST_DROP ? "sub" : undefined;
}

/** Finds the marks among the tokens of a span, which stand from left to right. */
export function markScripts(tokens: readonly Token[]): void {
  let word: Token | undefined;
  for (let i = 0; i < tokens.length; i++) {
    const token = tokens[i], before = i ? tokens[i - 1] : undefined, after = tokens.at(i + 1);
    if (token.run.script) setScript(token, token.run.script, before);
    else if (word && before && word.size > token.size) {
      const script = scriptOf(token.v, token.size, word.v, word.size);
      if (script && (touch(before, token) || before.script === script || standsOut(token, word))) {
        setScript(token, script, before);
      }
    }
    if (!token.script && after && after.size > token.size) {
      const script = scriptOf(token.v, token.size, after.v, after.size);
      if (script && (script === "super" || token.text.length < 3) && (touch(token, after) || standsOut(token, after))) {
        setScript(token, script, undefined);
      }
    }
    if (before && (token.script || before.script)) token.attached = touch(before, token);
    if (!token.script) word = token;
  }
}

const touch = (left: Token, right: Token): boolean =>
  right.u0 - left.u1 <
    (left.blankAfter ? 0.05 : left.size < right.size ? MOST_GAP_AFTER : MOST_GAP) * Math.max(left.size, right.size) +
      right.run.tracking;

/** Small text that is only centred beside large text is no mark. */
const standsOut = (mark: Token, word: Token): boolean =>
  mark.text.length <= LONGEST_LONE_MARK && word.v - mark.v >= LEAST_LONE_RISE * word.size &&
  !/\p{L}{3}/u.test(mark.text);

function setScript(token: Token, script: "super" | "sub", before: Token | undefined): void {
  token.script = script;
  token.level = token.text;
  if (!isOrdinalEnding(token, before)) token.text = inScript(token.text, script) ?? token.text;
}

const isOrdinalEnding = ({ level, script }: Token, before: Token | undefined): boolean =>
  script === "super" && !!before && ORDINAL.test(level) && /\d$/.test(before.text);

/** Text in Unicode's raised or lowered forms; undefined if a letter or figure has none, or if it is a whole word. */
function inScript(text: string, script: "super" | "sub"): string | undefined {
  const [usual, forms] = FORMS[script];
  const written = text.replace(/./gu, (character) => forms[usual.indexOf(character.normalize("NFKC")[0])] ?? character);
  return /[\p{Lu}\p{Lo}\p{Nd}]|(?![ªº])\p{Ll}/u.test(written) || /\d\.\d|\p{L}{4}/u.test(text) ? undefined : written;
}

/** Whether plain text needs a space between two tokens that touch, because a mark has no form of its own. */
export function needsSpace(before: Token, after: Token): boolean {
  // A letter of a mathematical alphabet is already no part of a word.
  const isBare = ({ script, text, level }: Token) =>
    script && text === level && /(?![\u{1d400}-\u{1d7cb}])[\p{Lu}\p{Ll}\p{Lo}\p{Nd}]/u.test(text);
  if (isBare(after)) return !isOrdinalEnding(after, before);
  return !!isBare(before) && /^[\p{L}\p{N}]/u.test(after.text);
}
