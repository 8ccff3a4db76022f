// The list of small pages. Each is drawn when it scrolls into view.
import { byId, element, markCurrent } from "./dom.ts";

export class Thumbnails {
  readonly #list = byId("pages");
  readonly #observer: IntersectionObserver;
  #current: HTMLElement | undefined;

  /** `load` gives null after a failure. */
  constructor(pageCount: number, load: (page: number) => Promise<Blob | null>, go: (page: number) => void) {
    this.#observer = new IntersectionObserver(
      (entries) =>
        entries.filter(({ isIntersecting }) => isIntersecting).forEach(async ({ target }) => {
          this.#observer.unobserve(target);
          const blob = await load(Number((target as HTMLButtonElement).value));
          if (blob && target.isConnected) target.querySelector("img")!.src = URL.createObjectURL(blob);
        }),
      { root: this.#list, rootMargin: "200px" },
    );
    for (let page = 1; page <= pageCount; page++) {
      const properties = { value: `${page}`, ariaLabel: `Page ${page}`, tabIndex: -1, onclick: () => go(page) };
      const button = element("button", properties, element("img", { alt: "" }), `${page}`);
      this.#list.append(button);
      this.#observer.observe(button);
    }
  }

  close(): void {
    this.#observer.disconnect();
    for (const image of this.#list.querySelectorAll("img")) URL.revokeObjectURL(image.src);
    this.#list.replaceChildren();
  }

  follow(page: number): void {
    const list = this.#list, button = list.children[page - 1] as HTMLElement;
    // The list is one stop for the tab key, and the arrow keys move in it.
    if (this.#current) this.#current.tabIndex = -1;
    (this.#current = button).tabIndex = 0;
    if (list.contains(document.activeElement)) button.focus({ preventScroll: true });
    markCurrent(list, button);
    list.scrollTo(button.offsetLeft - list.clientWidth / 3, button.offsetTop - list.clientHeight / 3);
  }
}
