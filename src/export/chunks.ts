// Chunks for search and language models: whole blocks under their headings, as Markdown of bounded length.
import { describe } from "../base/arguments.ts";
import { invalidArgument } from "../base/errors.ts";
import type { Chunk, ContentBlock, ContentHeading, ContentTable, Place } from "../reading/content/types.ts";
import type { ExportOptions } from "./formats.ts";
import { escape, escapeStart, Markdown, separator, tableLines } from "./markdown.ts";
import { rounded } from "./markup.ts";
import type { ContentWriter, Exporting } from "./writer.ts";

const USUAL_LENGTH = 2000;
/** Room for an escaped character or a surrogate pair, twice over. */
const LEAST_LENGTH = 8;

interface Piece {
  readonly text: string;
  readonly places: readonly Place[];
}

/** One chunk a line, as JSON. */
export function writer({ options }: Exporting): ContentWriter {
  const chunker = new Chunker(options);
  const lines = (chunks: Chunk[]) =>
    chunks.map((chunk) =>
      `${JSON.stringify(chunk, (_, value) => typeof value === "number" ? rounded(value) : value)}\n`
    ).join("");
  return { block: (block) => lines(chunker.add(block)), end: () => lines(chunker.end()) };
}

export class Chunker {
  readonly #most: number;
  readonly #markdown: Markdown;
  #headings: ContentHeading[] = [];
  #text = "";
  #places: Place[] = [];
  #last: ContentBlock | undefined;
  /** Whether the open chunk has more than headings. */
  #hasBody = false;

  constructor(options: ExportOptions) {
    const { maxLength = USUAL_LENGTH } = options;
    if (!(maxLength >= LEAST_LENGTH)) {
      throw invalidArgument(`\`maxLength\` must be at least ${LEAST_LENGTH}, not ${describe(maxLength)}`);
    }
    this.#most = Math.floor(maxLength);
    this.#markdown = new Markdown(options);
  }

  /** Takes the next block, and gives the chunks that it completes. */
  add(block: ContentBlock): Chunk[] {
    const done: Chunk[] = [];
    if (block.kind === "heading") {
      if (this.#hasBody || block.level <= (this.#headings.at(-1)?.level ?? 0)) done.push(...this.end());
      this.#headings = [...this.#headings.filter(({ level }) => level < block.level), block];
    }
    let text = this.#markdown.of(block);
    if (!text) return done;
    const room = () => this.#most - (this.#text ? this.#text.length + separator(this.#last!, block).length : 0);
    if (text.length > room() && (this.#hasBody || text.length <= this.#most || 2 * room() < this.#most)) {
      done.push(...this.end());
      this.#markdown.endList();
      if (block.kind === "item") text = this.#markdown.of(block);
    }
    const pieces = text.length <= room() ? [{ text, places: block.places }] : split(block, text, room(), this.#most);
    pieces.forEach((piece, i) => {
      if (i || piece.text.length > room()) done.push(...this.end());
      this.#text += (this.#text && separator(this.#last!, block)) + piece.text;
      this.#places.push(...piece.places);
      this.#hasBody ||= block.kind !== "heading";
      this.#last = block;
    });
    return done;
  }

  end(): Chunk[] {
    const chunks = this.#text
      ? [{ text: this.#text, headings: this.#headings.map(({ text }) => text), places: this.#places }]
      : [];
    this.#text = "";
    this.#places = [];
    this.#hasBody = false;
    return chunks;
  }
}

/** Parts a block that is too long. The first piece has `first` characters of room, and the others `most`. */
function split(block: ContentBlock, markdown: string, first: number, most: number): Piece[] {
  const { places } = block;
  if (block.kind === "table") return splitTable(block, first, most);
  const fence = block.kind === "code" && /^`+/.exec(markdown)![0], frame = fence ? 2 * fence.length + 2 : 0;
  if (fence && most - frame >= LEAST_LENGTH) {
    return cut(block.text, most - frame, most - frame, (text) => text).map((text) => ({
      text: `${fence}\n${text}\n${fence}`,
      places,
    }));
  }
  // Emphasis and links could be cut in two, so the pieces have none.
  const text = block.kind === "item" && block.ordered ? `${block.label} ${block.text}` : block.text;
  return cut(text, first, most, asMarkdown).map((text) => ({ text, places }));
}

const asMarkdown = (text: string): string => text.split("\n").map((line) => escapeStart(escape(line))).join("\n");

/** Cuts at the end of a line, else of a sentence, else of a word. */
function cut(text: string, first: number, most: number, write: (text: string) => string): string[] {
  const pieces: string[] = [];
  for (let start = 0, room = first; start < text.length; room = most) {
    let piece = text.slice(start, start + room);
    for (let over; (over = write(piece).length - room) > 0;) piece = piece.slice(0, -Math.ceil(over / 2));
    if (start + piece.length < text.length) {
      const ends = [/^[^]*\n/, /^[^]*(?:[.!?] |[。！？])/, /^[^]*\s/].map((end) => end.exec(piece)?.[0] ?? "");
      piece = ends.find((own) => 3 * own.length > piece.length) ?? (ends[2] || piece.replace(/[\ud800-\udbff]$/, ""));
    }
    start += piece.length;
    if (piece.trim()) pieces.push(write(piece.trimEnd()));
  }
  return pieces;
}

/** By rows, each piece under the head. A row that is too long for that is cut as text. */
function splitTable(table: ContentTable, first: number, most: number): Piece[] {
  const { head, rows } = tableLines(table),
    top = head.join("\n"),
    skipped = table.rowCount - rows.length,
    texts = table.text.split("\n");
  const boxes = new Map<number, Place>(), pieces: Piece[] = [];
  for (const { row, place } of table.cells) {
    boxes.set(row, { page: place.page, bbox: boxes.get(row)?.bbox.union(place.bbox) ?? place.bbox });
  }
  const placesOf = (from: number, to: number) => {
    const places = new Map<number, Place>();
    for (let row = from; row < to; row++) {
      const own = boxes.get(row);
      if (own) places.set(own.page, { page: own.page, bbox: places.get(own.page)?.bbox.union(own.bbox) ?? own.bbox });
    }
    return places.size ? [...places.values()] : table.places;
  };
  const asText = (from: number, to: number) =>
    cut(texts.slice(from, to).join("\n").replaceAll("\t", " | "), most, most, asMarkdown).map((text) => ({
      text,
      places: placesOf(from, to),
    }));
  if (!rows.some((row) => top.length + 1 + row.length <= most)) return asText(0, table.rowCount);
  for (let from = 0, to = 0; from < rows.length; from = to) {
    const room = pieces.length || top.length + 1 + rows[from].length > first ? most : first;
    let text = top;
    while (to < rows.length && text.length + 1 + rows[to].length <= room) text += `\n${rows[to++]}`;
    if (to > from) pieces.push({ text, places: placesOf(from ? skipped + from : 0, skipped + to) });
    else pieces.push(...asText(skipped + from, skipped + ++to));
  }
  return pieces;
}
