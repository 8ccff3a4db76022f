// Lines as running text, in stretches of one emphasis and link.
import { boxAround, cellOf } from "../letters/boxes.ts";
import { breaksAnywhere, isHangul, isUnspaced } from "../letters/characters.ts";
import type { Line } from "../lines/line.ts";
import { isBoldRun, isMonospace, mainRun } from "../lines/look.ts";
import type { Token } from "../lines/token.ts";
import { endsInHyphen, type Vocabulary } from "./hyphens.ts";
import type { WebLink } from "./links.ts";
import type { ContentText, Phrase } from "./types.ts";

/** Lines of one page. */
export interface LinkedLines {
  readonly lines: readonly Line[];
  readonly links: readonly WebLink[];
}

export interface Joining {
  /** Undefined leaves broken words as they are. */
  readonly vocabulary: Vocabulary | undefined;
  /** How many characters at the start are a list's marker. */
  readonly skip?: number;
  readonly keepLines?: boolean;
}

type Growing = { -readonly [Key in keyof Phrase]: Phrase[Key] };

export function runningText(
  stretches: readonly LinkedLines[],
  { vocabulary, skip = 0, keepLines }: Joining,
): ContentText {
  const phrases: Growing[] = [];
  // A paragraph that is all in a typewriter face does not mark code with it.
  const typed = stretches.every(({ lines }) => lines.every(isMonospace));
  const lines = stretches.flatMap(({ lines, links }) => lines.map(({ tokens }) => ({ tokens, links })));
  let text = "", space = "", phrase: Growing | undefined;
  lines.forEach(({ tokens, links }, at) => {
    for (let i = 0; i < tokens.length; i++) {
      const token = tokens[i], { script } = token, run = mainRun(token), { style } = run.item.font;
      const next = i + 1 < tokens.length ? undefined : lines[at + 1]?.tokens[0];
      const hyphen = next && vocabulary && endsInHyphen(token, next) && vocabulary.hyphenBetween(token, next);
      const whole = hyphen === "soft" ? token.text.replace(/[-‐]$/, "") : token.text,
        plain = at || i ? whole : whole.slice(skip);
      if (!plain) continue;
      text += space + plain;
      // Markup keeps a mark apart from its word, without the space that plain text may need.
      const own = (i && token.attached ? "" : space) + (script ? token.level : plain);
      space = !next
        ? (token.spaceAfter ? " " : "")
        : hyphen && hyphen !== "suspended"
        ? ""
        : keepLines
        ? "\n"
        : spaceAtBreak(token, next);
      const bold = isBoldRun(run),
        { italic } = style,
        code = style.monospace && !typed && !isUnspaced(plain.charCodeAt(0));
      const url = links.length ? urlAt(token, links) : undefined;
      if (
        phrase && phrase.bold === bold && phrase.italic === italic && phrase.code === code &&
        phrase.script === script && phrase.url === url
      ) {
        phrase.text += own;
        continue;
      }
      phrases.push(phrase = { text: own, bold, italic, code });
      if (script) phrase.script = script;
      if (url) phrase.url = url;
    }
  });
  return { text, phrases };
}

/** The end of a line is a space, except in scripts that break anywhere. */
function spaceAtBreak(last: Token, next: Token): string {
  const before = last.text.charCodeAt(last.text.length - 1), after = next.text.charCodeAt(0);
  if (last.blankAfter) return " ";
  const inWord = breaksAnywhere(before) && breaksAnywhere(after) ||
    isUnspaced(before) !== isUnspaced(after) && !isHangul(before) && !isHangul(after);
  return inWord || /^(?:https?:\/|www\.)\S*[/._=?&]$/.test(last.text) && /^[\p{Ll}\d]\S*[/._=-]\S/u.test(next.text)
    ? ""
    : " ";
}

function urlAt({ run, index }: Token, links: readonly WebLink[]): string | undefined {
  const { x0, y0, x1, y1 } = boxAround(cellOf(run, Math.min(index + 1, run.to - 1))),
    x = (x0 + x1) / 2,
    y = (y0 + y1) / 2;
  return links.find(({ box }) => box.x0 <= x && x <= box.x1 && box.y0 <= y && y <= box.y1)?.url;
}
