// Spells a token out letter by letter, with accents joined to their letters.
import { combiningForm, isMark, isRightToLeft } from "../letters/characters.ts";
import { type Cluster, eachLetter, type Token } from "./token.ts";
import { isBlank, spelled } from "./words.ts";

/** How many letters away in the content an accent's letter is looked for. */
const ACCENT_REACH = 24;

/** Every letter of a token, in the order of the content. */
export function lettersOf(token: Token, expandLigatures: boolean): Cluster[] {
  const letters: Cluster[] = [];
  eachLetter(token, (run, index) => {
    const text = isBlank(run.textOf(index)) ? "" : spelled(run, index, expandLigatures);
    const u0 = run.u + run.item.offsets[index] * run.du, u1 = run.u + run.endOf(index) * run.du;
    letters.push({ text, run, index, u0, u1 });
  });
  return letters;
}

/** The clusters whose texts make up the token's text. Before a token is in a line, they stand from the left. */
export function spell(token: Token, expandLigatures: boolean): Cluster[] {
  if (token.clusters) return token.clusters;
  const letters = lettersOf(token, expandLigatures);
  const clusters = token.complex ? fromTheLeft(joinAccents(letters)) : letters;
  if (token.script && token.text.length === token.level.length) {
    let at = 0;
    for (const cluster of clusters) cluster.text = token.text.slice(at, at += cluster.text.length);
  }
  return clusters;
}

/** A letter without width, such as half of a ligature, stays with the one after it in the content. */
function fromTheLeft(clusters: Cluster[]): Cluster[] {
  const places = new Map<Cluster, number>();
  for (let i = clusters.length - 1; i >= 0; i--) {
    const { u0, u1, run } = clusters[i], next = clusters[i + 1];
    places.set(
      clusters[i],
      u0 === u1 && next && u0 < next.u1 && u0 > next.u0 - 0.3 * run.size ? places.get(next)! : u0,
    );
  }
  return clusters.sort((a, b) => places.get(a)! - places.get(b)!);
}

function joinAccents(letters: Cluster[]): Cluster[] {
  const marks = letters.map(({ text }) => isMark(text) ? text : combiningForm(text));
  const bases = letters.map((_, at) =>
    marks[at] ? shapedBase(letters, marks, at) ?? nearestBase(letters, marks, at) : undefined
  );
  const order = [...letters.keys()];
  // Marks that come before their letter come last first.
  for (const at of marks.some((mark) => isRightToLeft(mark.charCodeAt(0))) ? order.reverse() : order) {
    const base = bases[at], { run, index } = letters[at];
    if (!base) continue;
    base.text = (base.text.replace("ı", "i").replace("ȷ", "j") + marks[at]).normalize("NFC");
    (base.accents ??= []).push({ run, index, count: 1 });
  }
  return letters.filter((_, at) => !bases[at]);
}

/** A shaper writes a combining mark next to its letter: after it, or before it in right-to-left text. */
function shapedBase(letters: readonly Cluster[], marks: readonly string[], at: number): Cluster | undefined {
  const { text, u0, u1, run: { size } } = letters[at], backward = isRightToLeft(text.charCodeAt(0));
  if (text !== marks[at] || u1 > u0) return undefined;
  const step = backward ? 1 : -1;
  for (let i = at + step; letters[i] && Math.abs(i - at) < ACCENT_REACH; i += step) {
    if (marks[i] || !letters[i].text) continue;
    const base = letters[i], end = base.u1 > base.u0 ? base.u1 : letters[i + 1]?.u1 ?? base.u1;
    const near = backward ? u0 > base.u0 - 0.3 * size && u0 < end : u0 > base.u0 && u0 < end + 0.3 * size;
    return near ? base : undefined;
  }
}

function nearestBase(letters: readonly Cluster[], marks: readonly string[], at: number): Cluster | undefined {
  const accent = letters[at], middle = (accent.u0 + accent.u1) / 2, combining = marks[at] === accent.text;
  let base: Cluster | undefined, least = Infinity;
  for (let i = Math.max(0, at - ACCENT_REACH); i < Math.min(letters.length, at + ACCENT_REACH); i++) {
    const { u0, u1, text } = letters[i];
    if (marks[i] || !text || !combining && (middle <= u0 || middle >= u1 || !/\p{L}/u.test(text))) continue;
    // A mark without width stands where its letter ends, which is on the left in right-to-left text.
    const nudge = accent.u1 > accent.u0 ? 0 : (isRightToLeft(text.charCodeAt(0)) ? 0.05 : -0.05) * accent.run.size;
    const distance = Math.max(u0 - middle - nudge, middle + nudge - u1, 0);
    if (distance >= least) continue;
    base = letters[i];
    least = distance;
  }
  return base;
}
