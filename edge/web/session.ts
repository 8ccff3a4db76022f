// One open document: its thumbnails, the page in view and the search.
import type { Found } from "../extraction/search.ts";
import { byId, count, element, markCurrent } from "./dom.ts";
import { busy, showError } from "./feedback.ts";
import { showCommands, showContent, showContentNote } from "./panels.ts";
import type { PageContent, Reader, Secrets } from "./reader.ts";
import type { Viewer } from "./viewer.ts";

const MOST_MATCHES = 1000;

type Match = Found["matches"][number];

export class Session {
  readonly file: File;
  readonly secrets: Secrets;
  page = 0;
  readonly #reader: Reader;
  readonly #viewer: Viewer;
  readonly #thumbnails: IntersectionObserver;
  #content: PageContent | undefined;
  #matches: Match[] = [];
  #chosen: Match | undefined;
  #closed = false;

  constructor(file: File, secrets: Secrets, reader: Reader, viewer: Viewer) {
    this.file = file;
    this.secrets = secrets;
    this.#reader = reader;
    this.#viewer = viewer;
    this.#thumbnails = new IntersectionObserver((entries) => {
      for (const { target, isIntersecting } of entries) {
        if (isIntersecting) this.#loadThumbnail(target as HTMLButtonElement);
      }
    }, { root: byId("pages"), rootMargin: "200px" });

    byId("pages").replaceChildren();
    for (let page = 1; page <= reader.pageCount; page++) {
      const properties = { value: `${page}`, ariaLabel: `Page ${page}`, tabIndex: -1, onclick: () => this.go(page) };
      const button = element("button", properties, element("img", { alt: "" }), `${page}`);
      byId("pages").append(button);
      this.#thumbnails.observe(button);
    }
    byId("file-name").textContent = `${file.name} · ${count(reader.pageCount, "page")}`;
    byId("matches").replaceChildren();
    byId("search-status").textContent = "";
    viewer.clear();
    showContentNote("This document has no pages.");
  }

  close(): void {
    this.#closed = true;
    this.#thumbnails.disconnect();
    for (const image of byId("pages").querySelectorAll("img")) URL.revokeObjectURL(image.src);
    this.#reader.close();
  }

  async go(page: number): Promise<void> {
    const reader = this.#reader, isCurrent = () => this.page === page && !this.#closed;
    if (page === this.page || page < 1 || page > reader.pageCount) return;
    this.#showPlace(page);
    this.#content = undefined;
    this.#viewer.clear();
    this.showMarks();
    showContentNote("Reading the page…");

    const failure = `Page ${page} could not be drawn`, size = await this.#attempt(failure, reader.size(page));
    if (!isCurrent()) return;
    if (size) this.#viewer.show(size, (address) => this.#attempt(failure, reader.tile(page, ...address)));
    const content = size && await this.#attempt(`Page ${page} could not be read`, reader.content(page));
    if (!isCurrent()) return;
    if (!content) return showContentNote("This page could not be read.");
    showContent(this.#content = content);
    this.showMarks();
  }

  async search(text: string): Promise<void> {
    const matches: Match[] = this.#matches = [], list = byId("matches"), status = byId("search-status");
    list.replaceChildren();
    this.#chosen = undefined;
    let from: number | undefined = 1;
    while (from && matches.length < MOST_MATCHES) {
      status.textContent = `Searching from page ${from}…`;
      const found: Found | null = await this.#attempt("The search failed", this.#reader.search(text, from));
      if (this.#matches !== matches || this.#closed) return;
      if (!found) break;
      for (const match of found.matches) {
        const button = element("button", {}, element("small", {}, `Page ${match.page}`), inLine(match));
        button.onclick = () => this.#choose(match, button);
        matches.push(match);
        list.append(button);
      }
      from = found.next;
    }
    status.textContent = count(matches.length, "match", "matches") + (from ? ` before page ${from}` : "");
    this.showMarks();
  }

  showMarks(): void {
    const blocks = byId("boxes").ariaPressed === "true" ? this.#content?.blocks ?? [] : [];
    const words = blocks.flatMap(({ lines }) => lines).flatMap(({ words }) => words).map(({ quad }) => quad);
    const quadsOf = (matches: Match[]) =>
      matches.filter(({ page }) => page === this.page).flatMap(({ quads }) => quads);
    this.#viewer.mark([
      { quads: words, fill: "#0f8b8d18", stroke: "#0f8b8d77" },
      { quads: quadsOf(this.#matches), fill: "#f3b63f77" },
      { quads: quadsOf(this.#chosen ? [this.#chosen] : []), fill: "#e4572e33", stroke: "#e4572e" },
    ]);
  }

  async #choose(match: Match, button: HTMLElement): Promise<void> {
    this.#chosen = match;
    markCurrent(byId("matches"), button);
    await this.go(match.page);
    this.#viewer.centre({ x: match.bbox.x0, y: match.bbox.y0 });
    this.showMarks();
    byId("stage").scrollIntoView({ block: "nearest" });
  }

  #showPlace(page: number): void {
    const list = byId("pages"), buttons = list.querySelectorAll("button"), { pageCount, url } = this.#reader;
    // The list is one stop for the tab key, and the arrow keys move in it.
    if (this.page) buttons[this.page - 1].tabIndex = -1;
    const button = buttons[(this.page = page) - 1];
    button.tabIndex = 0;
    if (list.contains(document.activeElement)) button.focus();
    markCurrent(list, button);
    const { offsetLeft, offsetTop } = button;
    list.scrollTo(offsetLeft - list.clientWidth / 3, offsetTop - list.clientHeight / 3);
    byId("page-number").textContent = `${page} / ${pageCount}`;
    byId<HTMLButtonElement>("previous").disabled = page === 1;
    byId<HTMLButtonElement>("next").disabled = page === pageCount;
    showCommands(this.file.name, page, this.secrets, url);
  }

  async #loadThumbnail(button: HTMLButtonElement): Promise<void> {
    this.#thumbnails.unobserve(button);
    const page = Number(button.value),
      blob = await this.#attempt(`Page ${page} could not be drawn`, this.#reader.thumbnail(page));
    if (blob && !this.#closed) button.querySelector("img")!.src = URL.createObjectURL(blob);
  }

  /** Null after a failure, which is shown unless the document has been closed. */
  async #attempt<T>(failure: string, work: Promise<T>): Promise<T | null> {
    try {
      return await busy(work);
    } catch (error) {
      if (!this.#closed) showError(failure, error);
      return null;
    }
  }
}

/** The match marked in its line. One that runs over a line's end is shown alone. */
function inLine({ text, line }: Match): HTMLElement {
  const at = line.indexOf(text), mark = element("mark", {}, text);
  return element("span", { dir: "auto" }, ...at < 0 ? [mark] : [line.slice(0, at), mark, line.slice(at + text.length)]);
}
