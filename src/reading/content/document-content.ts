// The stage that makes the document's blocks, as a stream. It reads a few pages ahead: more at first, to learn the
// styles, and then only as many as furniture is compared over.
import { startJob } from "../../base/context.ts";
import type { DocumentCore } from "../../document/core/document-core.ts";
import { pageOf } from "../../document/core/page-core.ts";
import { markFurniture, type PageBlocks, readIllustratedBlocks } from "../blocks/page-blocks.ts";
import type { TextOptions } from "../options.ts";
import { rememberMargins } from "../regions/neighbours.ts";
import { contentBlockOf } from "./content-blocks.ts";
import { Continuity } from "./continuity.ts";
import { findHeadings } from "./headings.ts";
import { Vocabulary } from "./hyphens.ts";
import { webLinksOf } from "./links.ts";
import { ListDepths } from "./lists.ts";
import { OutlineTitles } from "./outline-titles.ts";
import { passagesOf } from "./page-passages.ts";
import type { Passage, Sheet } from "./passage.ts";
import { type Body, BodyStyle, HeadingLevels, type HeadingLook } from "./styles.ts";
import type { ContentBlock } from "./types.ts";

const FIRST_PAGES_AHEAD = 8;
const PAGES_AHEAD = 2;
/** Fewer pages wait if they hold more than this. */
const MOST_BYTES_AHEAD = 12 << 20;
const LETTER_BYTES = 200;

/** A page that is read, and waits for its turn. */
interface Waiting {
  readonly read: PageBlocks;
  readonly sheet: Sheet;
  readonly bytes: number;
  judged?: { readonly body: Body; readonly headings: (HeadingLook | undefined)[] };
}

/** The blocks that are complete once `done` of the pages have been read. */
export interface ContentStep {
  readonly blocks: ContentBlock[];
  readonly done: number;
}

export async function* readContent(
  doc: DocumentCore,
  numbers: readonly number[],
  options: TextOptions,
): AsyncGenerator<ContentStep, void> {
  const { context } = doc, reader = new ContentReader(doc, options), waiting: Waiting[] = [];
  let job = startJob(options), ahead = FIRST_PAGES_AHEAD;
  await context.run(
    () => context.attempt("damaged-object", "The outline", () => reader.outline.read(doc.file.catalog)),
    job,
  );
  const held = () => waiting.reduce((sum, { bytes }) => sum + bytes, 0);
  for (const [index, number] of numbers.entries()) {
    job = { ...context.turnPage(job, number), kept: held() };
    const page = await context.run(
      () => context.attempt("damaged-object", "The page is left out", () => reader.read(number)),
      job,
    );
    if (page) waiting.push(page);
    const isLast = index === numbers.length - 1, blocks: ContentBlock[] = [];
    while (waiting.length > (isLast || held() > MOST_BYTES_AHEAD ? 0 : ahead)) {
      ahead = PAGES_AHEAD;
      job = { ...job, page: waiting[0].sheet.number, kept: held() };
      await context.run(() => markFurniture(waiting[0].read), job);
      for (const block of await context.run(() => reader.finishFirst(waiting), job)) blocks.push(block);
    }
    if (isLast) blocks.push(...await context.run(() => reader.end(), job));
    yield { blocks, done: index + 1 };
    await context.breathe(job);
  }
}

/** Only `read` can wait for bytes or code, and it learns nothing until it has them all. */
class ContentReader {
  readonly outline = new OutlineTitles();
  readonly #doc: DocumentCore;
  readonly #options: TextOptions;
  readonly #vocabulary: Vocabulary | undefined;
  readonly #body = new BodyStyle();
  readonly #levels = new HeadingLevels();
  readonly #lists = new ListDepths();
  readonly #continuity = new Continuity();

  constructor(doc: DocumentCore, options: TextOptions) {
    this.#doc = doc;
    this.#options = options;
    this.#vocabulary = options.dehyphenate === false ? undefined : new Vocabulary(doc.context);
  }

  read(number: number): Waiting {
    const page = pageOf(this.#doc, number), read = readIllustratedBlocks(page, this.#options), links = webLinksOf(page);
    const letters = read.spans.reduce((sum, { length }) => sum + length, 0);
    page.context.spend(links.length * letters);
    // With a region or without annotations, this reading is not the one that its neighbours would make.
    if (!this.#options.region) rememberMargins(page, read.spans.filter(({ tokens }) => !tokens[0].run.annotation));
    this.#body.learn(read.blocks);
    this.#vocabulary?.learn(read.blocks);
    return {
      read,
      sheet: { number, height: page.geometry.height, rightToLeft: read.rightToLeft, links },
      bytes: letters * LETTER_BYTES,
    };
  }

  finishFirst(waiting: Waiting[]): ContentBlock[] {
    for (const page of waiting.filter(({ judged }) => !judged)) {
      const { blocks } = page.read, body = this.#body.of(blocks);
      page.judged = { body, headings: findHeadings(blocks, body, this.outline) };
      for (const look of page.judged.headings) if (look) this.#levels.learn(look);
    }
    const { read, sheet, judged } = waiting.shift()!;
    const passages = passagesOf(read.blocks, sheet, { ...judged!, levels: this.#levels, lists: this.#lists });
    const { removeHeadersAndFooters } = this.#options;
    return this.#blocksOf(
      this.#continuity.add(passages.filter(({ kind }) => kind !== "furniture" || !removeHeadersAndFooters)),
    );
  }

  end(): ContentBlock[] {
    return this.#blocksOf(this.#continuity.end());
  }

  #blocksOf(passages: readonly Passage[]): ContentBlock[] {
    return passages.map((passage) => contentBlockOf(passage, this.#vocabulary));
  }
}
