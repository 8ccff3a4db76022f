// The titles of the bookmarks, as evidence of which lines are headings and of their levels.
import type { Dict } from "../../syntax/objects.ts";

const MOST_ITEMS = 600;
const MOST_DEPTH = 6;

/** Without its number, which a bookmark often lacks, and without spacing or case. */
const keyOf = (title: string): string =>
  title.slice(0, 300).replace(/^[\d.\s]+/, "").normalize("NFKC").toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

export class OutlineTitles {
  /** 0 for a title that is on several levels. */
  readonly #levels = new Map<string, number>();
  #waiting: [Dict | undefined, number][] | undefined;
  #count = 0;

  /** May be started again after a wait, and then goes on where it was. */
  read(catalog: Dict): void {
    const waiting = this.#waiting ??= [[catalog.dict("Outlines")?.dict("First"), 1]];
    while (waiting.length && this.#count < MOST_ITEMS) {
      const [item, level] = waiting[waiting.length - 1];
      const key = keyOf(item?.text("Title") ?? ""),
        next = item?.dict("Next"),
        child = level < MOST_DEPTH ? item?.dict("First") : undefined;
      waiting.pop();
      if (!item) continue;
      this.#count++;
      if (key) this.#levels.set(key, (this.#levels.get(key) ?? level) === level ? level : 0);
      waiting.push([next, level], [child, level + 1]);
    }
  }

  /** Undefined for a text that is no title; 0 for one whose level is not known. */
  levelOf(text: string): number | undefined {
    return this.#levels.size ? this.#levels.get(keyOf(text)) : undefined;
  }
}
