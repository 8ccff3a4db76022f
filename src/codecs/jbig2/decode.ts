// JBIG2 (ITU-T T.88): runs the segments of a page, and gives its rows.
import { damaged, survivable, unsupported } from "../../base/errors.ts";
import { FieldReader } from "../field-reader.ts";
import { MqDecoder } from "../mq-decoder.ts";
import type { DecodeContext, RowReceiver } from "../types.ts";
import { AND, type Bitmap, Bitmaps, XNOR } from "./bitmap.ts";
import { decodeMmr, EXTENDED_TEMPLATE, GenericCoder, readGenericOffsets } from "./generic.ts";
import { readHalftoneRegion, readPatterns } from "./halftone.ts";
import { type HuffmanTable, readTable } from "./huffman.ts";
import { RefinementCoder } from "./refinement.ts";
import { type Segment, segmentsOf, UNKNOWN } from "./segments.ts";
import { readSymbolDictionary, type SymbolDictionary } from "./symbols.ts";
import { readTextRegion } from "./text.ts";

const SYMBOLS = 0, PATTERNS = 16, PAGE = 48, END_OF_PAGE = 49, END_OF_STRIPE = 50, TABLE = 53;
/** The types of intermediate regions. An immediate one adds 2, and a lossless one 1 more. */
const TEXT = 4, HALFTONE = 20, GENERIC = 36, REFINEMENT = 40;
const IMMEDIATE = 2;
const PROFILES = 52, EXTENSION = 62;
const SEGMENT_WORK = 1024;

/** JBIG2Decode. Gives 1-bit rows in which 0 is black. After damage, the page keeps what was drawn. */
export function decodeJbig2(
  input: Uint8Array,
  globals: Uint8Array | undefined,
  context: DecodeContext,
  receive: RowReceiver,
): void {
  const decoder = new PageDecoder(context);
  try {
    for (const segment of globals ? segmentsOf(globals) : []) decoder.run(segment);
    for (const segment of segmentsOf(input)) {
      if (segment.type === END_OF_PAGE) break;
      decoder.run(segment);
    }
  } catch (error) {
    if (!decoder.painted) throw error;
    context.warn("damaged-image", survivable(error));
  }
  const { page, height } = decoder;
  if (!page?.width || !height) throw damaged("The JBIG2 image has no page");
  const sink = receive({ width: page.width, height, components: 1, bitsPerComponent: 1 });
  const { data, stride } = page, words = new Int32Array(data.buffer, 0, data.length >> 2);
  for (let i = 0; i < words.length; i++) words[i] = ~words[i];
  for (let i = words.length * 4; i < data.length; i++) data[i] = ~data[i];
  for (let y = 0; y < height; y++) if (sink(data.subarray(y * stride, (y + 1) * stride)) === false) return;
}

class PageDecoder {
  page: Bitmap | undefined;
  /** A page of unknown height has more rows in its bitmap than this. */
  height = 0;
  painted = false;
  readonly #bitmaps: Bitmaps;
  readonly #dictionaries = new Map<number, SymbolDictionary>();
  readonly #patterns = new Map<number, Bitmap[]>();
  readonly #tables = new Map<number, HuffmanTable>();
  readonly #regions = new Map<number, Bitmap>();
  #grows = false;
  #defaultPixel = 0;

  constructor(context: DecodeContext) {
    this.#bitmaps = new Bitmaps(context);
  }

  run(segment: Segment): void {
    const { number, type } = segment, bitmaps = this.#bitmaps, { context } = bitmaps;
    const reader = new FieldReader(segment.data, "A JBIG2 segment");
    context.spend(SEGMENT_WORK + segment.data.length);
    if (segment.truncated) context.warn("damaged-image", "A JBIG2 image ends early");
    if (type === SYMBOLS) {
      const previous = referred(segment, this.#dictionaries).at(-1), tables = referred(segment, this.#tables);
      this.#dictionaries.set(number, readSymbolDictionary(reader, this.#symbols(segment), previous, tables, bitmaps));
    } else if (type === PATTERNS) this.#patterns.set(number, readPatterns(reader, bitmaps));
    else if (type === TABLE) this.#tables.set(number, readTable(reader, bitmaps));
    else if (type === PAGE) this.#startPage(reader);
    else if (type === END_OF_STRIPE) this.#reach(reader.bits(32) + 1);
    else if ([TEXT, HALFTONE, GENERIC, REFINEMENT].includes(type & ~3)) this.#readRegion(segment, reader);
    else if (type !== PROFILES && type !== EXTENSION && type !== END_OF_PAGE) {
      throw unsupported(`A JBIG2 segment has the unknown type ${type}`);
    }
  }

  #symbols(segment: Segment): Bitmap[] {
    const dictionaries = referred(segment, this.#dictionaries), { context } = this.#bitmaps;
    const count = dictionaries.reduce((sum, { symbols }) => sum + symbols.length, 0);
    context.check("objects", count, "A list of JBIG2 symbols");
    context.spend(count * 8);
    return dictionaries.flatMap(({ symbols }) => symbols);
  }

  #startPage(reader: FieldReader): void {
    const width = reader.bits(32), height = reader.bits(32);
    reader.take(8); // The resolution.
    this.#defaultPixel = reader.bits(8) >> 2 & 1;
    this.#grows = height === UNKNOWN;
    this.height = this.#grows ? 0 : height;
    this.page = this.#bitmaps.create(width, this.height).fill(this.#defaultPixel);
  }

  /** Lets a page of unknown height have at least `height` rows. */
  #reach(height: number): void {
    const { page } = this;
    if (!page || !this.#grows || height <= this.height) return;
    if (height > page.height) {
      this.page = this.#bitmaps.create(page.width, Math.max(height, Math.ceil(page.height * 1.5)));
      this.page.fill(this.#defaultPixel).data.set(page.data);
      this.#bitmaps.release(page);
    }
    this.height = height;
  }

  #readRegion(segment: Segment, reader: FieldReader): void {
    const width = reader.bits(32), height = Math.min(reader.bits(32), segment.rows ?? Infinity);
    const x = reader.signed(32), y = reader.signed(32), operator = reader.bits(8) & 7;
    const region = this.#bitmaps.create(width, height);
    if (!(segment.type & IMMEDIATE)) {
      this.#fillRegion(segment, reader, region, x, y);
      return void this.#regions.set(segment.number, region);
    }
    this.#reach(y + height);
    if (!this.page) throw damaged("A JBIG2 region comes before its page");
    try {
      this.#fillRegion(segment, reader, region, x, y);
    } catch (error) {
      // The symbols before the damage are worth showing, and so are the regions after it.
      this.#bitmaps.context.warn("damaged-image", survivable(error));
    }
    const { page } = this, isBlank = !this.painted && !this.#defaultPixel;
    const isWhole = x === 0 && y === 0 && width === page.width && height === page.height;
    // A scan is mostly one region, which can then be the page itself.
    if (isBlank && isWhole && operator !== AND && operator !== XNOR) this.page = region;
    else page.draw(region, x, y, operator);
    this.painted = true;
    this.#bitmaps.release(region);
  }

  #fillRegion(segment: Segment, reader: FieldReader, region: Bitmap, x: number, y: number): void {
    const bitmaps = this.#bitmaps, { context } = bitmaps, kind = segment.type & ~3;
    if (kind === TEXT) {
      return readTextRegion(reader, region, this.#symbols(segment), referred(segment, this.#tables), bitmaps);
    }
    if (kind === HALFTONE) return readHalftoneRegion(reader, region, referred(segment, this.#patterns)[0], bitmaps);
    const flags = reader.bits(8);
    if (kind === REFINEMENT) {
      const coder = new RefinementCoder(flags & 1, reader, context), [stored] = referred(segment, this.#regions);
      const reference = stored ?? (this.page && bitmaps.crop(this.page, x, y, region.width, region.height));
      if (!reference) throw damaged("A JBIG2 refinement has nothing to refine");
      coder.decode(new MqDecoder().start(reader.take()), region, reference, 0, 0, (flags & 2) > 0);
      if (!stored) bitmaps.release(reference);
    } else if (flags & 1) decodeMmr(reader.take(), region, context);
    else {
      const template = flags >> 1 & 3 || (flags & 16 ? EXTENDED_TEMPLATE : 0);
      const coder = new GenericCoder(template, readGenericOffsets(reader, template), context);
      coder.decode(new MqDecoder().start(reader.take()), region, (flags & 8) > 0);
    }
  }
}

/** Those of `results` that a segment refers to, in its order. */
const referred = <T>(segment: Segment, results: ReadonlyMap<number, T>): T[] =>
  segment.referred.filter((number) => results.has(number)).map((number) => results.get(number)!);
