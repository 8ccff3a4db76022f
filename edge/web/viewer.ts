// The pages in one column that scrolls. A canvas covers what is in view, and over it lie the pages' text and links.
import type { Point } from "../../mod.ts";
import { MAX_ZOOM, type Size, TILE_SIZE } from "../rendering/tile-grid.ts";
import { element } from "./dom.ts";
import { GAP, Layout } from "./layout.ts";
import { type Marks, paintMarks, paintPage } from "./paint.ts";
import { type TileAddress, Tiles } from "./tiles.ts";

/** At 100%, an inch of the page is 96 CSS pixels. */
export const ACTUAL_SIZE = 96 / 72;
const LARGEST_FIT = 1.25 * ACTUAL_SIZE;
/** The canvas reaches this far above and below the view, since the browser scrolls before we can draw. */
const OVERSCAN = 300;
/** Room under the last page for the tools. */
const FOOT = 60;
/** Browsers cut off an element of some 17 million pixels, so a longer column scrolls a part at a time. */
const TALLEST = 4_000_000;
/** Pages that are asked for their size at once. Nothing is queued, so those that fly by are never asked. */
const SIZED_AT_ONCE = 4;

/** A document as the viewer sees it. What fails to load is null. */
export interface Shown {
  size(page: number): Promise<Size | null>;
  tile(address: TileAddress): Promise<ImageBitmap | null>;
  /** The page's text and links, laid out in points. */
  overlay(page: number): Promise<HTMLElement | null>;
  marks(page: number): readonly Marks[];
  /** Hears of the page that fills most of the view. */
  onPage(page: number): void;
}

/** A point of a page, and where in the view it is to be. */
interface Anchor {
  readonly page: number;
  readonly point: Point;
  readonly at: Point;
}

export class Viewer {
  /** The page that fills most of the view, or that was last gone to. */
  page = 0;
  readonly #view: HTMLElement;
  readonly #shown: Shown;
  readonly #onZoom: (scale: number) => void;
  readonly #layout: Layout;
  readonly #canvas = element("canvas");
  readonly #column = element("div", { className: "column" }, this.#canvas);
  readonly #tiles: Tiles;
  readonly #papers = new Map<number, HTMLElement>();
  readonly #sized = new Map<number, "asked" | "known" | "failed">();
  readonly #resizes = new ResizeObserver(() => this.#fitted ? this.fit() : this.redraw());
  /** How far down the whole column the part that scrolls begins. */
  #origin = 0;
  /** What was last gone to, and the position that gave. It holds until the user scrolls. */
  #pinned: { anchor: Anchor; top: number } | undefined;
  #sizing = 0;
  #fitted = true;
  #frame = 0;
  #closed = false;

  constructor(view: HTMLElement, pageCount: number, first: Size, shown: Shown, onZoom: (scale: number) => void) {
    this.#view = view;
    this.#shown = shown;
    this.#onZoom = onZoom;
    this.#layout = new Layout(pageCount, first);
    this.#tiles = new Tiles(shown.tile, () => this.redraw());
    view.replaceChildren(this.#column);
    view.onscroll = () => this.redraw();
    this.go(1);
    this.fit();
    this.#resizes.observe(view);
  }

  close(): void {
    this.#closed = true;
    this.#resizes.disconnect();
    this.#tiles.close();
    this.#column.remove();
  }

  /** Scrolls to the top of a page, or brings a height on it to the top. */
  go(page: number, y: number = 0): void {
    const { point, at } = this.#anchorAt({ x: this.#view.clientWidth / 2, y: 0 }, page);
    this.#pin({ page, point: { x: point.x, y }, at: { x: at.x, y: GAP } });
  }

  /** Brings a point of a page into the upper middle of the view. */
  reveal(page: number, point: Point): void {
    this.#pin({ page, point, at: { x: this.#view.clientWidth / 3, y: this.#view.clientHeight / 3 } });
  }

  goToEnd(): void {
    this.go(this.#layout.pageCount, Infinity);
  }

  scrollBy(dx: number, dy: number): void {
    this.#scrollTo(this.#view.scrollLeft + dx, this.#top + dy);
  }

  /** Makes the current page as wide as the view, within reason. */
  fit(): void {
    const { clientWidth } = this.#view, page = this.page || 1, size = this.#layout.sizeOf(page);
    if (!clientWidth) return;
    const anchor = this.#pinnedAnchor() ?? this.#anchorAt({ x: 0, y: 0 });
    this.#setScale(Math.min(LARGEST_FIT, (clientWidth - 2 * GAP) / size.width));
    this.#fitted = true;
    const x = this.#layout.sizeOf(anchor.page).width / 2;
    this.#keep({ page: anchor.page, point: { x, y: anchor.point.y }, at: { x: clientWidth / 2, y: anchor.at.y } });
  }

  /** Keeps a point of the view where it is: by default, the middle. */
  zoomBy(factor: number, at: Point = { x: this.#view.clientWidth / 2, y: this.#view.clientHeight / 2 }): void {
    const anchor = this.#anchorAt(at), { width, height } = this.#layout.sizeOf(anchor.page);
    const { clientWidth, clientHeight } = this.#view, { scale } = this.#layout;
    const least = Math.min(scale, ACTUAL_SIZE, clientWidth / width / 2, clientHeight / height / 2);
    const most = TILE_SIZE * 2 ** MAX_ZOOM / Math.max(width, height) / devicePixelRatio;
    this.#setScale(Math.max(least, Math.min(most, scale * factor)));
    this.#fitted = false;
    this.#pinned = undefined;
    this.#keep(anchor);
  }

  redraw(): void {
    if (this.#closed) return;
    this.#view.ariaBusy = "true";
    this.#frame ||= requestAnimationFrame(() => {
      this.#frame = 0;
      if (!this.#closed) this.#draw();
    });
  }

  get #top(): number {
    return this.#origin + this.#view.scrollTop;
  }

  #setScale(scale: number): void {
    this.#onZoom(this.#layout.scale = Math.max(1e-3, scale));
  }

  #anchorAt(at: Point, page: number = this.#layout.pageAt(this.#top + at.y)): Anchor {
    const { x, y } = this.#layout.boxOf(page, this.#view.clientWidth), { scale } = this.#layout;
    return { page, at, point: { x: (this.#view.scrollLeft + at.x - x) / scale, y: (this.#top + at.y - y) / scale } };
  }

  #pinnedAnchor(): Anchor | undefined {
    if (this.#pinned && Math.abs(this.#pinned.top - this.#top) > 1) this.#pinned = undefined;
    return this.#pinned?.anchor;
  }

  #pin(anchor: Anchor): void {
    this.#pinned = { anchor, top: 0 };
    this.#keep(anchor);
    this.#setPage(anchor.page);
  }

  /** Scrolls so that the anchor is in its place. */
  #keep(anchor: Anchor): void {
    const { page, point, at } = anchor, { scale } = this.#layout;
    const { x, y, height } = this.#layout.boxOf(page, this.#view.clientWidth);
    this.#scrollTo(x + point.x * scale - at.x, y + Math.min(height + GAP, point.y * scale) - at.y);
    if (this.#pinned) this.#pinned = { anchor, top: this.#top };
  }

  #scrollTo(left: number, top: number): void {
    const whole = this.#layout.height + FOOT, height = Math.min(TALLEST, whole);
    this.#origin = Math.round(Math.max(0, Math.min(whole - height, top - height / 2)));
    Object.assign(this.#column.style, { width: `${Math.floor(this.#layout.width)}px`, height: `${height}px` });
    this.#view.scrollTo(left, top - this.#origin);
    this.redraw();
  }

  #setPage(page: number): void {
    if (page !== this.page) this.#shown.onPage(this.page = page);
  }

  #draw(): void {
    const view = this.#view, layout = this.#layout, { clientWidth, clientHeight, scrollLeft } = view;
    const isFarOut = layout.height > TALLEST && Math.abs(view.scrollTop - TALLEST / 2) > TALLEST / 4;
    const hasMore = view.scrollTop < TALLEST / 2 ? this.#origin > 0 : this.#origin + TALLEST < layout.height;
    if (isFarOut && hasMore) this.#scrollTo(scrollLeft, this.#top);

    const top = this.#top, inView = layout.pagesBetween(top, top + clientHeight);
    const seen = (page: number) => {
      const { y, height } = layout.boxOf(page, clientWidth);
      return Math.round(Math.min(y + height, top + clientHeight) - Math.max(y, top));
    };
    this.#setPage(
      this.#pinnedAnchor()?.page ?? inView.reduce((best, page) => seen(page) > seen(best) + 1 ? page : best),
    );
    // A page that is wider than those before it has to fit too.
    if (this.#fitted && layout.boxOf(this.page, clientWidth).width > clientWidth && clientWidth > 2 * GAP) {
      return this.fit();
    }
    // Those in view come first, to be loaded first.
    const pages = [...new Set([...inView, ...layout.pagesBetween(top - OVERSCAN, top + clientHeight + OVERSCAN)])];
    for (const page of pages) this.#askSize(page);
    this.#layPapers(pages);
    this.#paint(pages);
    if (!this.#frame) view.ariaBusy = String(this.#tiles.isLoading || this.#sizing > 0);
  }

  #paint(pages: readonly number[]): void {
    const canvas = this.#canvas, { clientWidth, clientHeight, scrollLeft, scrollTop } = this.#view;
    const ratio = devicePixelRatio, context = canvas.getContext("2d")!;
    // On whole pixels of the screen, so that the browser does not blur it.
    const left = Math.round(scrollLeft * ratio), top = Math.round((scrollTop - OVERSCAN) * ratio);
    canvas.width = Math.round(clientWidth * ratio);
    canvas.height = Math.round((clientHeight + 2 * OVERSCAN) * ratio);
    const css = { left, top, width: canvas.width, height: canvas.height };
    for (const [name, pixels] of Object.entries(css)) canvas.style.setProperty(name, `${pixels / ratio}px`);

    const coarse: TileAddress[] = [], sharp: TileAddress[] = [];
    for (const page of pages) {
      const size = this.#layout.sizeOf(page), { x, y, width, height } = this.#layout.boxOf(page, clientWidth);
      const box = {
        x: x * ratio - left,
        y: (y - this.#origin) * ratio - top,
        width: width * ratio,
        height: height * ratio,
      };
      const wanted = paintPage(context, page, size, box, this.#tiles);
      paintMarks(context, this.#shown.marks(page), size, box);
      if (this.#sized.get(page) !== "known") continue;
      coarse.push([page, 0, 0, 0]);
      sharp.push(...wanted);
    }
    this.#tiles.want([...coarse, ...sharp]);
  }

  /** Keeps an element for each of these pages, and for those that hold a part of the selection. */
  #layPapers(pages: readonly number[]): void {
    const selection = getSelection(), isSelecting = selection && !selection.isCollapsed;
    for (const [page, paper] of this.#papers) {
      if (pages.includes(page) || isSelecting && selection.containsNode(paper, true)) continue;
      paper.remove();
      this.#papers.delete(page);
    }
    for (const page of pages) if (this.#sized.get(page) === "known" && !this.#papers.has(page)) this.#addPaper(page);
    for (const [page, { style }] of this.#papers) {
      const { x, y, width, height } = this.#layout.boxOf(page, this.#view.clientWidth);
      Object.assign(style, {
        left: `${x}px`,
        top: `${y - this.#origin}px`,
        width: `${width}px`,
        height: `${height}px`,
      });
      style.setProperty("--scale", `${this.#layout.scale}`);
    }
  }

  #addPaper(page: number): void {
    const paper = element("div", { className: "paper", role: "group", ariaLabel: `Page ${page}` });
    // In the pages' order, which is that of a selection over several.
    const next = Math.min(...[...this.#papers.keys()].filter((other) => other > page));
    this.#column.insertBefore(paper, this.#papers.get(next) ?? null);
    this.#papers.set(page, paper);
    this.#shown.overlay(page).then((overlay) => {
      if (overlay) paper.append(overlay);
      this.redraw();
    });
  }

  async #askSize(page: number): Promise<void> {
    if (this.#sized.has(page) || this.#sizing === SIZED_AT_ONCE) return;
    this.#sized.set(page, "asked");
    this.#sizing++;
    const size = await this.#shown.size(page);
    this.#sizing--;
    if (this.#closed) return;
    this.#sized.set(page, size ? "known" : "failed");
    const anchor = this.#pinnedAnchor() ?? this.#anchorAt({ x: this.#view.clientWidth / 2, y: 0 }, this.page);
    // The page that is being read stays where it is, and in the middle if it has changed its own width.
    const x = size && page === anchor.page && this.#fitted ? size.width / 2 : anchor.point.x;
    if (size && this.#layout.resize(page, size)) this.#keep({ ...anchor, point: { x, y: anchor.point.y } });
    this.redraw();
  }
}
