// The Search tab.
import type { Quad } from "../../mod.ts";
import type { Found } from "../extraction/search.ts";
import { byId, count, element, markCurrent } from "./dom.ts";
import type { Marks } from "./paint.ts";

const MOST_MATCHES = 1000;

type Match = Found["matches"][number];

export interface SearchHost {
  /** Null after a failure. */
  find(text: string, from: number): Promise<Found | null>;
  reveal(match: Match): void;
  redraw(): void;
}

export class SearchPanel {
  readonly #host: SearchHost;
  #matches: Match[] = [];
  #chosen: Match | undefined;

  constructor(host: SearchHost) {
    this.#host = host;
  }

  /** Also ends a search that is under way. */
  clear(): void {
    this.#matches = [];
    this.#chosen = undefined;
    byId("matches").replaceChildren();
    byId("search-status").textContent = "";
  }

  async search(text: string): Promise<void> {
    this.clear();
    const matches = this.#matches, list = byId("matches"), status = byId("search-status");
    let from: number | undefined = 1;
    while (from && matches.length < MOST_MATCHES) {
      status.textContent = `Searching from page ${from}…`;
      const found: Found | null = await this.#host.find(text, from);
      if (this.#matches !== matches) return;
      if (!found) break;
      for (const match of found.matches) {
        const button = element("button", {}, element("small", {}, `Page ${match.page}`), inLine(match));
        button.onclick = () => {
          markCurrent(list, button);
          this.#host.reveal(this.#chosen = match);
        };
        matches.push(match);
        list.append(button);
      }
      from = found.next;
    }
    status.textContent = count(matches.length, "match", "matches") + (from ? ` before page ${from}` : "");
    this.#host.redraw();
  }

  marks(page: number): Marks[] {
    const quadsOf = (matches: Match[]): Quad[] =>
      matches.filter((match) => match.page === page).flatMap(({ quads }) => quads);
    return [
      { quads: quadsOf(this.#matches), fill: "#f3b63f77" },
      { quads: quadsOf(this.#chosen ? [this.#chosen] : []), fill: "#e4572e33", stroke: "#e4572e" },
    ];
  }
}

/** The match marked in its line. One that runs over a line's end is shown alone. */
function inLine({ text, line }: Match): HTMLElement {
  const at = line.indexOf(text), mark = element("mark", {}, text);
  return element("span", { dir: "auto" }, ...at < 0 ? [mark] : [line.slice(0, at), mark, line.slice(at + text.length)]);
}
