// One open document: it ties the viewer, the thumbnails and the tabs to its reader.
import type { Place, Quad, Target } from "../../mod.ts";
import { ContentPanel } from "./content-panel.ts";
import { byId, count } from "./dom.ts";
import { showCommands, showDownloads } from "./export-panel.ts";
import { busy, showError } from "./feedback.ts";
import { showOutline } from "./outline.ts";
import { type Follow, overlayOf } from "./overlay.ts";
import type { Marks } from "./paint.ts";
import type { PageContent, Reader, Secrets } from "./reader.ts";
import { SearchPanel } from "./search-panel.ts";
import { Thumbnails } from "./thumbnails.ts";
import { ACTUAL_SIZE, Viewer } from "./viewer.ts";

/** Stands in for a first page that cannot be read. */
const LETTER = { width: 612, height: 792 };
/** Pages whose words are kept. */
const MOST_KEPT = 40;
/** Points around a block that is lit up. */
const HALO = 3;

export class Session {
  readonly file: File;
  readonly secrets: Secrets;
  readonly content: ContentPanel;
  readonly finder: SearchPanel;
  page = 1;
  viewer: Viewer | undefined;
  readonly #reader: Reader;
  readonly #thumbnails: Thumbnails;
  readonly #read = new Map<number, PageContent>();
  #lit: readonly Place[] = [];
  #closed = false;

  constructor(file: File, secrets: Secrets, reader: Reader) {
    this.file = file;
    this.secrets = secrets;
    this.#reader = reader;
    const { pageCount } = reader, go = (page: number) => this.go(page), reveal = (place: Place) => this.#reveal(place);
    this.#thumbnails = new Thumbnails(pageCount, (page) => this.#drawn(page, reader.thumbnail(page)), go);
    this.content = new ContentPanel({
      pageCount,
      blocks: (pages) => this.#attempt(`Pages ${pages} could not be read`, reader.blocks(pages)),
      light: (places) => {
        this.#lit = places;
        this.viewer?.redraw();
      },
      reveal,
      go,
    });
    this.finder = new SearchPanel({
      find: (text, from) => this.#attempt("The search failed", reader.search(text, from)),
      reveal,
      redraw: () => this.viewer?.redraw(),
    });
    showDownloads(file.name, (format) => this.#attempt("The export failed", reader.exported(format)));
    byId("file-name").textContent = `${file.name} · ${count(pageCount, "page")}`;
    byId("page-count").textContent = `/ ${pageCount}`;
  }

  async start(page: number): Promise<void> {
    const reader = this.#reader;
    showOutline(reader.pageCount ? undefined : [], this.#follow);
    if (!reader.pageCount) return;
    this.go(page);
    const first = await this.#drawn(1, reader.size(1));
    if (this.#closed) return;
    // A page may have been chosen meanwhile.
    const chosen = this.page;
    this.viewer = new Viewer(byId("view"), reader.pageCount, first ?? LETTER, {
      size: (page) => page === 1 ? Promise.resolve(first) : this.#drawn(page, reader.size(page)),
      tile: (address) => this.#drawn(address[0], reader.tile(...address)),
      overlay: (page) => this.#overlay(page),
      marks: (page) => this.#marks(page),
      onPage: (page) => this.#showPlace(page),
    }, (scale) => byId("fit").textContent = `${Math.round(100 * scale / ACTUAL_SIZE)}%`);
    this.go(chosen);
    const outline = await this.#attempt("The outline could not be read", reader.outline());
    if (!this.#closed) showOutline(outline, this.#follow);
  }

  close(): void {
    this.#closed = true;
    for (const part of [this.viewer, this.#thumbnails, this.content, this.#reader]) part?.close();
    this.finder.clear();
  }

  /** A page beyond either end stands for that end. */
  go(page: number, y?: number): void {
    this.page = Math.max(1, Math.min(this.#reader.pageCount, page));
    this.viewer?.go(this.page, y);
  }

  /** On from the last page is to its foot. */
  turn(pages: number): void {
    this.go(this.page + pages, this.page + pages > this.#reader.pageCount ? Infinity : 0);
  }

  readonly #follow: Follow = ({ destination, action }: Target) => {
    const named = new Map<string | undefined, () => number>([
      ["FirstPage", () => 1],
      ["PrevPage", () => this.page - 1],
      ["NextPage", () => this.page + 1],
      ["LastPage", () => Infinity],
    ]);
    const page = destination ? () => destination.page : action?.type === "Named" && named.get(action.name);
    if (!page) return undefined;
    return () => {
      this.go(page(), Math.max(0, destination?.y ?? destination?.bbox?.y0 ?? 0));
      this.#showStage();
      byId("view").focus({ preventScroll: true });
    };
  };

  #reveal({ page, bbox }: Place): void {
    this.viewer?.reveal(page, { x: bbox.x0, y: bbox.y0 });
    this.#showStage();
  }

  /** On a phone the tabs are under the pages. */
  #showStage(): void {
    byId("stage").scrollIntoView({ block: "nearest" });
  }

  async #overlay(page: number): Promise<HTMLElement | null> {
    const content = this.#read.get(page) ??
      await this.#attempt(`Page ${page} could not be read`, this.#reader.content(page));
    if (!content) return null;
    this.#read.delete(page);
    this.#read.set(page, content);
    if (this.#read.size > MOST_KEPT) this.#read.delete(this.#read.keys().next().value!);
    return overlayOf(content, this.#follow);
  }

  #marks(page: number): Marks[] {
    const blocks = byId("boxes").ariaPressed === "true" ? this.#read.get(page)?.blocks ?? [] : [];
    const words = blocks.flatMap(({ lines }) => lines).flatMap(({ words }) => words).map(({ quad }) => quad);
    return [
      { quads: words, fill: "#0f8b8d18", stroke: "#0f8b8d77" },
      { quads: this.#lit.filter((place) => place.page === page).map(haloOf), fill: "#0f8b8d30", stroke: "#0f8b8d" },
      ...this.finder.marks(page),
    ];
  }

  #showPlace(page: number): void {
    const { pageCount, url } = this.#reader;
    this.page = page;
    this.#thumbnails.follow(page);
    this.content.follow(page);
    byId<HTMLInputElement>("page-number").value = `${page}`;
    byId<HTMLButtonElement>("previous").disabled = page === 1;
    byId<HTMLButtonElement>("next").disabled = page === pageCount;
    showCommands(this.file.name, page, this.secrets, url);
  }

  #drawn<T>(page: number, work: Promise<T>): Promise<T | null> {
    return this.#attempt(`Page ${page} could not be drawn`, work);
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

function haloOf({ bbox }: Place): Quad {
  const x0 = bbox.x0 - HALO, y0 = bbox.y0 - HALO, x1 = bbox.x1 + HALO, y1 = bbox.y1 + HALO;
  return [{ x: x0, y: y0 }, { x: x1, y: y0 }, { x: x1, y: y1 }, { x: x0, y: y1 }];
}
