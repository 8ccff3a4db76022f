// The words of a paragraph as running text, in stretches of one emphasis and link.
import { groupsOf } from "../../base/lists.ts";
import type { Rect } from "../../base/rect.ts";
import type { PageCore } from "../../document/core/page-core.ts";
import { annotationsOf } from "../../interpret/annotations.ts";
import { isUnspaced } from "../letters/characters.ts";
import type { Word } from "../types.ts";

export interface Phrase {
  readonly text: string;
  readonly bold: boolean;
  readonly italic: boolean;
  readonly code: boolean;
  readonly url: string | undefined;
  /** What parts it from the phrase before: a space or nothing. */
  readonly lead: string;
}

export interface WebLink {
  readonly box: Rect;
  readonly url: string;
}

/** Other schemes can run code or reach local files. */
const SAFE_URL = /^(?:https?:\/\/|ftp:\/\/|mailto:|tel:)/i;

export function webLinksOf(page: PageCore): WebLink[] {
  return annotationsOf(page.dict).flatMap((dict) => {
    const uri = dict.dict("A")?.text("URI")?.trim().replace(/^www\./, "https://www."), rect = dict.rect("Rect");
    if (!uri || !rect || dict.name("Subtype") !== "Link" || !SAFE_URL.test(uri)) return [];
    const url = uri.toWellFormed().replace(
      /[^!#-&*-;=?-[\]-_a-z~]/gu,
      (character) =>
        /['()]/.test(character) ? `%${character.charCodeAt(0).toString(16)}` : encodeURIComponent(character),
    );
    return { box: rect.transform(page.geometry.matrix), url };
  });
}

export function phrasesOf(words: readonly Word[], links: readonly WebLink[]): Phrase[] {
  const single = words.map(({ text, bbox, style: { bold, italic, monospace } }, i): Phrase => {
    const x = (bbox.x0 + bbox.x1) / 2, y = (bbox.y0 + bbox.y1) / 2, before = words[i - 1];
    const url = links.find(({ box }) => box.x0 <= x && x <= box.x1 && box.y0 <= y && y <= box.y1)?.url;
    const unspaced = isUnspaced(text.charCodeAt(0));
    const runsOn = !before || !before.spaceAfter &&
        (unspaced && isUnspaced(before.text.charCodeAt(before.text.length - 1)) || !!words[i].style.script);
    return { text, bold, italic, code: monospace && !unspaced, url, lead: runsOn ? "" : " " };
  });
  // A paragraph that is all in a typewriter face does not mark code with it.
  const typed = single.every(({ code }) => code);
  const groups = groupsOf(
    single,
    (a, [b]) => a.bold === b.bold && a.italic === b.italic && a.code === b.code && a.url === b.url,
  );
  return groups.map((group) => ({
    ...group[0],
    code: group[0].code && !typed,
    text: group.map(({ lead, text }, i) => i ? lead + text : text).join(""),
  }));
}
