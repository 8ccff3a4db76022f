// Whether the hyphen at the end of a line belongs to the text or only breaks a word. The evidence, in its order: the
// producer's marks, the token's shape, the document's own words, and the document's habit.
import type { Budget } from "../../base/limits.ts";
import { type Line, textOfLine } from "../lines/line.ts";
import type { Token } from "../lines/token.ts";

/** A `soft` hyphen goes when the lines are joined. A `hard` one stays, and a `suspended` one keeps its space too. */
export type Hyphen = "soft" | "hard" | "suspended";

/** How much of the latest text is searched for a word, in characters. */
const MOST_TEXT = 200_000;
/** A document that breaks words does so on at least this share of its wrapped lines, once there are enough to tell. */
const LEAST_BROKEN_SHARE = 0.03;
const ENOUGH_LINES = 12;
/** Ragged text is seldom hyphenated, so it takes more breaks to show the habit, and fewer lines to deny it. */
const LEAST_RAGGED_BREAKS = 3;
const ENOUGH_RAGGED_LINES = 2;
/** In ems: justified lines end closer together than this. */
const FLUSH = 0.25;
/** Ragged lines end level by chance once in a while. */
const RAGGED_PER_FLUSH = 4;

const ENDS_IN_HYPHEN = /[\p{L}\p{N}\p{M})/][-‐]$/u;
const ADDRESS = /:\/\/|^\W*www\.|@|\w[\\_]\w|\w\.[a-z]{2,4}(?:\/|\W*$)|^\W*\/\w/i;
const CONJUNCTION = /^(?:and|or|und|oder|bzw\.|sowie|och|og|eller)$/;
/** What is left of a word that is broken before its ending. */
const ENDING =
  /^\p{L}{0,3}(?:tions?|sions?|ments?|ness|ences?|ances?|ities|ity|ives?|ous|ally|ical|tures?|ung(?:en)?|lich\p{L}*|keit|ción|zione)$|^\p{L}?(?:ings?|ed|ers?|ly|al|als|ic|es|ies|able|ible|ful|ent|ant|ate[ds]?|ize[ds]?|en)$/u;
/** Common words that only look like an ending, and so may close a compound: twenty-five, fixed-rate, non-payment. */
const WORD_LIKE_ENDING =
  /^(?:(?:sec|ac|op|mo|no|na|por|men|sta|edi|auc|cau|fic)tion|(?:ver|ses|vi|mis|pen|ten|fu)sion|(?:pay|com|ele|mo|seg|gar)ment|(?:bal|ch|adv|fin|d)ance|(?:sci|abs|lic|off|def|f)ence|(?:nat|act|mot|dr|[fgl])ive|(?:fu|fea|cul|ven|na|pic|lec|ma|cap|mix)ture|(?:med|typ|log|eth)ical|(?:ent|equ|c)it(?:y|ies)|[dgr]ated?|late|sized?|[ct]able|[cr]ent|[krw]ing|[bflr]ed|[mpt]en|per|young|fitness)s?$/;
const isEnding = (tail: string): boolean => ENDING.test(tail) && !WORD_LIKE_ENDING.test(tail);
/** Words that take a hyphen when they start a compound, and those that often do. */
const ALWAYS_HYPHENATED = /^(?:self|half|quasi|well|twenty|thirty|forty|fifty|sixty|seventy|eighty|ninety)$/;
const OFTEN_HYPHENATED =
  /^(?:non|cross|long|short|high|low|full|first|third|two|three|four|five|year|large|small|open)$/;
const PARTICIPLE = /[a-z]{2}[^e]ed$/;
const COMPOUND_TAIL =
  /^(?:based|built|related|term|time|scale|level|known|free|wide|specific|driven|oriented|owned|profit|party|friendly|like|up|off|on|in|out)$/;
/** These make one word with such a tail. */
const SOLID_HEAD =
  /^(?:some|any|life|world|nation|like|set|take|cut|trade|with|through|t?here|where|lay|run|day|over|mari|cor|marg|orig|beg)$/;
/** Words that start as a compound often does. */
const SOLID_WORD =
  /^(?:nonsens|nonetheless|high(?:light|way|land)|short(?:fall|com|age|en)|fourteen|longit|lower|unpreced|knowled|acknowled|ingred|exped|imped|proced|sched|immed|intermed)/;

/** Whether a word is broken at the hyphen that ends `last`, and goes on with `next`. */
export const endsInHyphen = (last: Token, next: Token): boolean =>
  (last.softHyphen || ENDS_IN_HYPHEN.test(last.text.slice(-3))) && /^[\p{L}\p{N}]/u.test(next.text);

/** What a document's text so far says about its hyphens. */
export class Vocabulary {
  readonly #budget: Budget;
  /** The latest pages, in small letters. */
  #pages: string[] = [];
  #length = 0;
  #wrapped = 0;
  #broken = 0;
  /** Of the wrapped lines under another, how many end level with it and how many do not. */
  #flush = 0;
  #ragged = 0;
  #marked = 0;
  #typographic = 0;

  constructor(budget: Budget) {
    this.#budget = budget;
  }

  /** Takes in a page's paragraphs. */
  learn(paragraphs: readonly { readonly lines: readonly Line[] }[]): this {
    let text = "";
    for (const { lines } of paragraphs) {
      lines.forEach((line, i) => {
        const last = line.tokens[line.tokens.length - 1], next = lines[i + 1]?.tokens[0];
        text += `${textOfLine(line)}\n`;
        if (!next || line.tokens.length < 3) return;
        this.#wrapped++;
        if (i && Math.abs(line.u1 - lines[i - 1].u1) < FLUSH * line.size) this.#flush++;
        else if (i) this.#ragged++;
        if (!endsInHyphen(last, next)) return;
        if (last.softHyphen) this.#marked++;
        else if (last.text.endsWith("‐")) this.#typographic++;
        else if (/^\p{Ll}/u.test(next.text) && !isShapedHard(last.text.slice(0, -1), next.text)) {
          const head = wordAtEnd(last.text.slice(0, -1)), tail = wordAtStart(next.text);
          // One word that is surely broken shows the habit.
          this.#broken += isEnding(tail) ? ENOUGH_LINES : isCompound(head, tail) ? 0 : 1;
        }
      });
    }
    if (!text) return this;
    this.#pages.push(text.toLowerCase());
    this.#length += this.#pages.at(-1)!.length;
    while (this.#length - this.#pages[0].length > MOST_TEXT) this.#length -= this.#pages.shift()!.length;
    return this;
  }

  /** For tokens of which `endsInHyphen` holds. */
  hyphenBetween(last: Token, next: Token): Hyphen {
    if (last.softHyphen) return "soft";
    const before = last.text.slice(0, -1), head = wordAtEnd(before), tail = wordAtStart(next.text);
    // Browsers break words with U+2010, and leave the author's hyphens as they were typed.
    const typographicIsSoft = this.#typographic > 0 && !this.#find(/\p{L}‐\p{L}/u);
    if (last.text.endsWith("‐") && typographicIsSoft) return "soft";
    const joined = this.#has(head + tail), hyphenated = this.#has(`${head}-${tail}`);
    if (CONJUNCTION.test(next.text) && !joined) return "suspended";
    if (this.#marked || typographicIsSoft || ADDRESS.test(before + next.text) || !head || !tail) return "hard";
    if (joined !== hyphenated) return joined ? "soft" : "hard";
    if (isEnding(tail) && head.length > 1 || COMPOUND_TAIL.test(head + tail)) return "soft";
    if (isShapedHard(before, next.text) || isCompound(head, tail)) return "hard";
    if (head.length > 3 && tail.length > 3 && this.#has(head, 2) && this.#has(tail, 2)) return "hard";
    return this.#breaksWords() || !this.#isWordLike(head, tail) ? "soft" : "hard";
  }

  #breaksWords(): boolean {
    const beyondChance = this.#broken - LEAST_BROKEN_SHARE * this.#wrapped;
    if (this.#ragged >= ENOUGH_RAGGED_LINES + RAGGED_PER_FLUSH * this.#flush) return beyondChance > LEAST_RAGGED_BREAKS;
    return this.#wrapped < ENOUGH_LINES || beyondChance > 1;
  }

  /** Two letters are a word in few compounds. */
  #isWordLike(head: string, tail: string): boolean {
    return (head.length > 2 || /^(?:co|re|ex|in|on|up|no)$/.test(head)) && tail.length > 2;
  }

  #find(pattern: RegExp): boolean {
    this.#budget.spend(this.#length);
    return this.#pages.some((text) => pattern.test(text));
  }

  /** Whether the text has a word at least `times`, with or without a short ending. */
  #has(word: string, times: number = 1): boolean {
    const stem = word.length > 6 ? word.replace(/(?:es|s|ed|e)$/, "") : word;
    const end = stem.length > 5 ? /^\p{L}{0,3}(?![\p{L}])/u : /^s?(?![\p{L}])/u;
    this.#budget.spend(this.#length >> 2);
    for (const text of stem ? this.#pages : []) {
      for (let at = text.indexOf(stem); at >= 0; at = text.indexOf(stem, at + 1)) {
        this.#budget.spend(50);
        const after = at + stem.length;
        if (!/\p{L}/u.test(text[at - 1] ?? "") && end.test(text.slice(after, after + 4)) && --times === 0) return true;
      }
    }
    return false;
  }
}

const wordAtEnd = (text: string): string => /[\p{L}\p{M}]*$/u.exec(text.slice(-60))![0].toLowerCase();
const wordAtStart = (text: string): string => /^[\p{L}\p{M}]*/u.exec(text)![0].toLowerCase();

const isCompound = (head: string, tail: string): boolean =>
  ALWAYS_HYPHENATED.test(head) || COMPOUND_TAIL.test(tail) && head.length > 2 && !SOLID_HEAD.test(head) ||
  (OFTEN_HYPHENATED.test(head) || PARTICIPLE.test(head)) && tail.length > 3 && !SOLID_WORD.test(head + tail);

/** Typesetters do not break a compound again, nor before a capital, nor one letter from an end. */
function isShapedHard(before: string, after: string): boolean {
  if (/[-‐]/.test(before) || /^\p{L}+[-‐]\p{L}/u.test(after)) return true;
  if (wordAtEnd(before).length < 2 || wordAtStart(after).length < 2) return true;
  return /\p{Lu}{2}$/u.test(before) ? !/^\p{Lu}{2}/u.test(after) : /^\p{Lu}/u.test(after);
}
