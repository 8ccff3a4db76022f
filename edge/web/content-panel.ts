// The Text and Tables tabs. They hold some pages around the one in view, and each block shows its place on the page.
import type { ContentBlock, Place } from "../../mod.ts";
import { byId, count, element, markCurrent, note } from "./dom.ts";
import { tableOf, viewOf } from "./markdown-view.ts";

const PAGES_AT_ONCE = 10;
/** So long a page must stay in view before the pages around it are read. */
const SETTLING_MS = 150;

export interface PanelHost {
  readonly pageCount: number;
  /** Null after a failure. */
  blocks(pages: string): Promise<readonly ContentBlock[] | null>;
  light(places: readonly Place[]): void;
  reveal(place: Place): void;
  go(page: number): void;
}

export class ContentPanel {
  readonly #host: PanelHost;
  /** Where each page's blocks begin in the Text tab. */
  readonly #starts = new Map<number, HTMLElement>();
  #first = 0;
  #page = 0;
  #chosen: readonly Place[] = [];
  #isChoosing = false;

  constructor(host: PanelHost) {
    this.#host = host;
    this.#say(host.pageCount ? "Reading…" : "This document has no pages.");
  }

  close(): void {
    this.#first = 0;
  }

  /** Follows the page in view. */
  async follow(page: number): Promise<void> {
    const first = page - (page - 1) % PAGES_AT_ONCE, last = Math.min(this.#host.pageCount, first + PAGES_AT_ONCE - 1);
    this.#page = page;
    if (first !== this.#first) {
      const isMoving = this.#first > 0;
      this.#first = first;
      this.#say("Reading…");
      if (isMoving) await new Promise((resolve) => setTimeout(resolve, SETTLING_MS));
      const blocks = this.#first === first && await this.#host.blocks(`${first}-${last}`);
      if (blocks === false || this.#first !== first) return;
      if (!blocks) return this.#say("These pages could not be read.");
      this.#showText(blocks, first, last);
      this.#showTables(blocks, first === last ? `page ${first}` : `pages ${first} to ${last}`);
    }
    if (!this.#isChoosing) this.scrollToPage();
  }

  scrollToPage(): void {
    const start = this.#starts.get(this.#page);
    if (start) byId("text").scrollTo(0, this.#page === this.#first ? 0 : start.offsetTop - 12);
  }

  #say(text: string): void {
    this.#starts.clear();
    this.#host.light(this.#chosen = []);
    for (const id of ["text", "tables"]) byId(id).replaceChildren(note(text));
  }

  #showText(blocks: readonly ContentBlock[], first: number, last: number): void {
    const panel = byId("text"),
      turn = (page: number, text: string) => element("button", { onclick: () => this.#host.go(page) }, text);
    panel.replaceChildren(first > 1 ? turn(first - 1, "Earlier pages") : "");
    for (let page = first; page <= last; page++) {
      const start = element("div", { className: "page-start" }, `Page ${page}`);
      this.#starts.set(page, start);
      panel.append(start);
      for (const block of blocks) if (block.places[0].page === page) panel.append(this.#tie(viewOf(block), block));
      if (!blocks.some(({ text, places }) => text && places.some((place) => place.page === page))) {
        panel.append(note("This page has no text. It may be a scan."));
      }
    }
    if (last < this.#host.pageCount) panel.append(turn(last + 1, "Later pages"));
  }

  #showTables(blocks: readonly ContentBlock[], pages: string): void {
    const sections = blocks.filter((block) => block.kind === "table").map((table) => {
      const title = `Page ${table.places[0].page}: ${count(table.rowCount, "row")}, ${
        count(table.columnCount, "column")
      }`;
      return this.#tie(element("section", {}, element("h2", {}, title), tableOf(table)), table);
    });
    byId("tables").replaceChildren(...sections.length ? sections : [note(`No table was found on ${pages}.`)]);
  }

  /** Pointing at the element lights up the block's places, and choosing it goes there. */
  #tie(view: HTMLElement, { places }: ContentBlock): HTMLElement {
    const choose = () => {
      markCurrent(view.parentElement!, view);
      this.#host.light(this.#chosen = places);
      // The panel stays where it is, under the pointer.
      this.#isChoosing = true;
      this.#host.reveal(places[0]);
      this.#isChoosing = false;
    };
    view.classList.add("block");
    view.tabIndex = 0;
    view.onpointerenter = view.onfocus = () => this.#host.light(places);
    view.onpointerleave = view.onblur = () => this.#host.light(this.#chosen);
    view.onclick = ({ target }) => {
      const selection = getSelection(), isSelecting = !selection?.isCollapsed && view.contains(selection!.anchorNode);
      if (!isSelecting && !(target as Element).closest("a")) choose();
    };
    view.onkeydown = ({ key, target }) => void (key === "Enter" && target === view && choose());
    return view;
  }
}
