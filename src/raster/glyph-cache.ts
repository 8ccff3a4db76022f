// Glyphs as masks, by font and matrix. A mask is four times too wide, so that it serves every position along a line.
// That of a tiny glyph is four times too tall as well, and serves every line.
import type { Context } from "../base/context.ts";
import { Matrix } from "../base/matrix.ts";
import type { Path } from "../base/path.ts";
import { EVEN_BYTES } from "../base/pixels.ts";
import type { Font } from "../fonts/font.ts";
import { areaOf, type Box, box, LARGEST_SIDE } from "./box.ts";
import { edges, ONE } from "./edges.ts";
import { fillOversampled } from "./glyph-coverage.ts";

/** Sub-pixel positions in each direction. */
export const PHASES = 4;
/** Stands for a vertical phase: the mask serves them all. Its rows are quarters of a pixel, as its columns are. */
export const ANY_PHASE = PHASES;
/** The masks that one glyph can have in a strike. */
export const SLOTS = ANY_PHASE + 1;
/** A glyph whose mask would have more bytes is filled as a path. */
export const LARGEST_MASK = 1 << 15;
/** Matrices that agree to this part of a pixel share their masks. */
const MATRIX_STEPS = 256;
const BLOCK_BYTES = 1 << 16;
const MOST_BYTES = 6 << 20;
const MASK_OVERHEAD = 120;
const STRIKE_OVERHEAD = 400;
const SLOT_BYTES = 12;
const ROUNDING_IN_BOTH = 0x20002;
/** The flatness of a tall mask's curves, as the size of one of its cells in pixels. */
const TALL_CELL = 1 / 2;
const CACHE_KEY = "glyph masks";

/** Columns are quarters of a pixel from the glyph's origin; each byte covers the pixel that ends with its column. */
export interface GlyphMask extends Box {
  readonly levels: Uint8Array;
  readonly offset: number;
}

const special = (): GlyphMask => ({ x0: 0, y0: 0, x1: 0, y1: 0, levels: new Uint8Array(0), offset: 0 });
export const BLANK: GlyphMask = special();
/** The glyph is too large for a mask, or has colours of its own. */
export const UNCACHED: GlyphMask = special();

/** One font under one matrix. */
export interface Strike {
  readonly font: Font;
  /** The linear part, from a font size of 1 to pixels, in `MATRIX_STEPS`. */
  readonly a: number;
  readonly b: number;
  readonly c: number;
  readonly d: number;
  /** By a glyph's serial number times `SLOTS`, plus the vertical phase. */
  readonly masks: (GlyphMask | undefined)[];
}

const EVERYWHERE = box(-LARGEST_SIDE, -LARGEST_SIDE, LARGEST_SIDE, LARGEST_SIDE);

export class GlyphCache {
  readonly #context: Context;
  readonly #strikes = new Map<number, Strike[]>();
  #block = new Uint8Array(0);
  #words = new DataView(this.#block.buffer);
  #used = 0;
  #bytes = 0;
  #latest: Strike | undefined = undefined;

  static of(context: Context): GlyphCache {
    return context.cache.get<GlyphCache>(CACHE_KEY) ?? context.cache.set(CACHE_KEY, new GlyphCache(context), 0);
  }

  private constructor(context: Context) {
    this.#context = context;
  }

  strike(font: Font, exactA: number, exactB: number, exactC: number, exactD: number): Strike {
    const a = toSteps(exactA), b = toSteps(exactB), c = toSteps(exactC), d = toSteps(exactD);
    const latest = this.#latest;
    if (latest?.font === font && latest.a === a && latest.b === b && latest.c === c && latest.d === d) return latest;
    return this.#latest = this.#find(font, a, b, c, d);
  }

  /** Files a mask in a strike. */
  keep({ masks }: Strike, slot: number, mask: GlyphMask): void {
    const added = slot + 1 - masks.length;
    if (added > 0) {
      this.#context.spend(added);
      this.#grow(added * SLOT_BYTES);
      while (masks.length < slot) masks.push(undefined);
    }
    masks[slot] = mask;
  }

  #find(font: Font, a: number, b: number, c: number, d: number): Strike {
    const hash = (a + b * 31 + c * 1021 + d * 8191) & 0xfffffff;
    let strikes = this.#strikes.get(hash);
    if (!strikes) this.#strikes.set(hash, strikes = []);
    for (const known of strikes) {
      if (known.font === font && known.a === a && known.b === b && known.c === c && known.d === d) return known;
    }
    const strike = { font, a, b, c, d, masks: [] };
    this.#context.spend(strikes.length * 10);
    this.#grow(STRIKE_OVERHEAD);
    strikes.push(strike);
    return strike;
  }

  /** From a font size of 1 to a mask's columns and rows. */
  static matrixOf({ a, b, c, d }: Strike, phase: number): Matrix {
    const across = PHASES / MATRIX_STEPS;
    if (phase === ANY_PHASE) return new Matrix(a * across, b * across, c * across, d * across, 0, 0);
    return new Matrix(a * across, b / MATRIX_STEPS, c * across, d / MATRIX_STEPS, 0, phase / PHASES);
  }

  drawOutline(outline: Path | undefined, strike: Strike, phase: number): GlyphMask {
    if (!outline) return BLANK;
    const tall = phase === ANY_PHASE;
    edges.begin(EVERYWHERE, this.#context);
    edges.addPath(outline, GlyphCache.matrixOf(strike, phase), tall ? TALL_CELL : 1 / PHASES, tall ? TALL_CELL : 1);
    edges.end();
    if (!edges.length) return BLANK;
    const { minX, minY, maxX, maxY } = edges;
    const drawn = box(minX >> 8, minY >> 8, (maxX + ONE - 1 >> 8) + PHASES - 1, maxY + ONE - 1 >> 8);
    if (areaOf(drawn) > LARGEST_MASK) return UNCACHED;
    return this.makeMask(drawn, tall, (levels, offset) => fillOversampled(edges, drawn, levels, offset));
  }

  /** A mask from the rows that `draw` writes for an area. Those of a `tall` one are quarters of a pixel. */
  makeMask(drawn: Box, tall: boolean, draw: (levels: Uint8Array, offset: number) => void): GlyphMask {
    const area = tall ? box(drawn.x0, drawn.y0, drawn.x1, drawn.y1 + PHASES - 1) : drawn;
    const mask = this.#allocate(area), end = mask.offset + areaOf(area);
    draw(mask.levels, end - areaOf(drawn));
    if (tall) averageRows(this.#words, mask.offset, end, area.x1 - area.x0);
    return mask;
  }

  /** Masks share large blocks, since a typed array of its own costs more than drawing a small glyph. */
  #allocate(area: Box): GlyphMask {
    const size = areaOf(area);
    this.#context.spend(4 * size);
    this.#grow(size + MASK_OVERHEAD);
    // `averageRows` reads less than a mask's size past its end.
    if (this.#used + 2 * size > this.#block.length) {
      this.#block = new Uint8Array(Math.max(BLOCK_BYTES, 2 * size));
      this.#words = new DataView(this.#block.buffer);
      this.#used = 0;
    }
    const offset = this.#used;
    this.#used += size;
    return { x0: area.x0, y0: area.y0, x1: area.x1, y1: area.y1, levels: this.#block, offset };
  }

  #grow(bytes: number): void {
    const { cache } = this.#context;
    if ((this.#bytes += bytes) > MOST_BYTES) {
      this.#strikes.clear();
      this.#latest = undefined;
      cache.set(CACHE_KEY, this, this.#bytes = bytes);
    } else cache.grow(CACHE_KEY, bytes);
  }
}

const toSteps = (value: number): number => Math.floor(value * MATRIX_STEPS + 0.5) | 0;

/** Makes each row the mean of itself and the three below it, four bytes at a time. What follows `end` must be blank. */
function averageRows(words: DataView, start: number, end: number, width: number): void {
  for (let at = start; at < end; at += 4) {
    const a = words.getInt32(at, true), b = words.getInt32(at + width, true);
    const c = words.getInt32(at + 2 * width, true), d = words.getInt32(at + 3 * width, true);
    const even = (a & EVEN_BYTES) + (b & EVEN_BYTES) + (c & EVEN_BYTES) + (d & EVEN_BYTES) + ROUNDING_IN_BOTH | 0;
    const odd = (a >> 8 & EVEN_BYTES) + (b >> 8 & EVEN_BYTES) + (c >> 8 & EVEN_BYTES) + (d >> 8 & EVEN_BYTES) +
        ROUNDING_IN_BOTH | 0;
    words.setInt32(at, even >> 2 & EVEN_BYTES | odd << 6 & ~EVEN_BYTES, true);
  }
}
