// The public page. Each method is thin, and loads its feature on first use.
import { lazy } from "../base/lazy.ts";
import type { Matrix } from "../base/matrix.ts";
import { collect, streamOf } from "../base/streams.ts";
import { inspect } from "../inspect/features.ts";
import type {
  Annotation,
  InspectOptions,
  Link,
  Operation,
  PageElement,
  PageImage,
  RawResources,
} from "../inspect/types.ts";
import type { LayoutOptions, LetterOptions, SearchOptions, TextOptions } from "../reading/options.ts";
import type { Letter, SearchMatch, Table, TextBlock, TextEdge, Word } from "../reading/types.ts";
import type { Bitmap, ImageOptions, RenderOptions, Tile, TileOptions } from "../render/options.ts";
import { renderPage, renderTiles } from "../render/renderer.ts";
import { CALL, type CallOptions } from "./core/options.ts";
import type { PageCore } from "./core/page-core.ts";
import type { PageBoxes } from "./core/page-geometry.ts";
import { IMAGE, INSPECT, LAYOUT, LETTERS, RENDER, SEARCH, TILES } from "./option-names.ts";

const encoding = lazy(() => import("../render/encode.ts"));
const plainText = lazy(() => import("../reading/results/plain-text.ts"));
const layout = lazy(() => import("../reading/results/page-calls.ts"));

/**
 * One page, from `doc.page`. Coordinates are in points on the page as displayed, from its top left, so that a box times
 * the scale lies on the rendered image.
 */
export class PdfPage {
  /** The page's number, counted from 1. */
  readonly number: number;
  /** The displayed width in points: crop box, rotation and `UserUnit` applied. */
  readonly width: number;
  /** The displayed height in points. */
  readonly height: number;
  /** The clockwise turn that the file asks for: 0, 90, 180 or 270. */
  readonly rotation: number;
  /** The page's boundaries, in PDF user space. */
  readonly boxes: PageBoxes;
  /** From PDF user space to the displayed page. */
  readonly matrix: Matrix;
  readonly #core: PageCore;

  private constructor(core: PageCore) {
    const { geometry } = this.#core = core;
    this.number = this.#core.number;
    this.width = geometry.width;
    this.height = geometry.height;
    this.rotation = geometry.rotation;
    this.boxes = geometry.boxes;
    this.matrix = geometry.matrix;
  }

  /**
   * The page as pixels, on white and with its annotations unless the options say otherwise.
   *
   * @example
   * ```ts
   * import { openPdf } from "@tessera/pdf";
   *
   * using doc = await openPdf(await Deno.readFile("sample.pdf"));
   * const { width, height, data } = await (await doc.page(1)).render({ width: 800 });
   * console.log(width, height, data.length);
   * ```
   */
  render(options: RenderOptions = {}): Promise<Bitmap> {
    return this.#core.context.call(RENDER, options, () => renderPage(this.#core, options));
  }

  /** The image in tiles, row by row. Each is rendered when it is asked for, and equals that part of `render`. */
  tiles(options: TileOptions = {}): AsyncGenerator<Tile, void> {
    return this.#core.context.steps(TILES, options, renderTiles(this.#core, options));
  }

  /**
   * The page as a PNG or JPEG file. It is rendered in bands as the stream is read; a failure errors the stream. The
   * document may be closed before the stream has been read.
   */
  toImage(options: ImageOptions = {}): ReadableStream<Uint8Array> {
    return streamOf(this.#core.context.steps(IMAGE, options, this.#encoded(options)));
  }

  /** What `toImage` streams, in one piece. */
  imageBytes(options: ImageOptions = {}): Promise<Uint8Array<ArrayBuffer>> {
    const { context } = this.#core;
    // The pieces and their join are alive together.
    const check = (size: number) => context.check("memoryBytes", 2 * size, "The image's file");
    return context.call(IMAGE, options, () => collect(this.#encoded(options), check));
  }

  /** The text in reading order. Lines are parted by `\n`, and blocks by an empty line. */
  text(options?: TextOptions): Promise<string> {
    return this.#call(LAYOUT, options, () => plainText().readText(this.#core, options));
  }

  /** Every glyph, spaces included, in the order of the content stream. */
  letters(options?: LetterOptions): Promise<Letter[]> {
    return this.#call(LETTERS, options, () => layout().readLetters(this.#core, options));
  }

  /** The words in reading order. */
  words(options?: LayoutOptions): Promise<Word[]> {
    return this.#call(LAYOUT, options, () => layout().readWords(this.#core, options));
  }

  /** The paragraphs in reading order, with their lines and words. Running headers and footers are marked. */
  blocks(options?: LayoutOptions): Promise<TextBlock[]> {
    return this.#call(LAYOUT, options, () => layout().readBlocks(this.#core, options));
  }

  /** The tables from the top, whether they are ruled or not. */
  tables(options?: LetterOptions): Promise<Table[]> {
    return this.#call(LETTERS, options, () => layout().readTables(this.#core, options));
  }

  /** The vertical lines along which three or more lines of text are aligned, from the left. */
  textEdges(options?: LetterOptions): Promise<TextEdge[]> {
    return this.#call(LETTERS, options, () => layout().readEdges(this.#core, options));
  }

  /** Where a string or a regular expression matches, in reading order. The end of a line matches a space. */
  search(query: string | RegExp, options?: SearchOptions): Promise<SearchMatch[]> {
    return this.#call(SEARCH, options, () => layout().searchPage(this.#core, query, options));
  }

  /** What the page's content draws and marks, in order. A form holds its own elements. */
  elements(options?: InspectOptions): Promise<PageElement[]> {
    return this.#call(INSPECT, options, () => inspect.elements().readElements(this.#core, options));
  }

  /** The operators of the page's content, with their operands. */
  operations(options?: CallOptions): Promise<Operation[]> {
    return this.#call(CALL, options, () => inspect.operations().pageOperations(this.#core));
  }

  /** The resources that those operators name. */
  resources(options?: CallOptions): Promise<RawResources> {
    return this.#call(CALL, options, () => inspect.objects().rawResources(this.#core.resources().dict));
  }

  /** Each image, each time that it is drawn. Nothing is decoded until it is asked for. */
  images(options?: InspectOptions): Promise<PageImage[]> {
    return this.#call(INSPECT, options, () => inspect.images().readImages(this.#core, options));
  }

  /** The links, with their text and where they lead. */
  links(options?: CallOptions): Promise<Link[]> {
    return this.#call(CALL, options, () => inspect.annotations().readLinks(this.#core));
  }

  /** Every annotation, links and widgets included. */
  annotations(options?: CallOptions): Promise<Annotation[]> {
    return this.#call(CALL, options, () => inspect.annotations().readAnnotations(this.#core));
  }

  /** The name of the page's size either way up, such as `"A4"` or `"Letter"`; undefined if it has none. */
  paperSize(options?: CallOptions): Promise<string | undefined> {
    return this.#call(CALL, options, () => inspect.paperSizes().paperSizeOf(this.width, this.height));
  }

  #call<T>(known: object, options: CallOptions | undefined, work: () => T): Promise<T> {
    return this.#core.context.call(known, options, () => this.#core.run(work, options));
  }

  async *#encoded(options: ImageOptions): AsyncGenerator<Uint8Array, void> {
    yield* (await this.#core.run(encoding, options)).encodePage(this.#core, options);
  }
}
