// Packets (ITU-T T.800, B.10): which bytes belong to which code-block. Nothing is copied or decoded here.
import { concatBytes } from "../../base/bytes.ts";
import { damaged } from "../../base/errors.ts";
import type { DecodeContext } from "../types.ts";
import { segmentEnd } from "./block-styles.ts";
import type { Parameters } from "./codestream.ts";
import type { Area } from "./header.ts";
import { type Band, cellIn, cellsOf, type CodeBlock, type Resolution } from "./structure.ts";
import { StuffedBits } from "./stuffed-bits.ts";

/** The code-blocks of one band in one precinct. */
export interface PrecinctBand {
  readonly band: Band;
  readonly cells: Area;
  readonly inclusion: TagTree;
  readonly zeroPlanes: TagTree;
  readonly blocks: (CodeBlock | undefined)[];
}

const SOP = 0x91, EPH = 0x92;
const MOST_ZERO_PLANES = 300;
/** About what these take in memory. */
const BAND_BYTES = 400, CELL_BYTES = 32, BLOCK_BYTES = 160, CONTRIBUTION_BYTES = 64;

/** B.10.2. */
class TagTree {
  readonly #width: number;
  /** Where each level starts, from the leaves. */
  readonly #starts: number[] = [];
  /** A node's least possible value << 1 | whether that is its value. */
  readonly #nodes: number[];

  constructor(width: number, height: number) {
    this.#width = width;
    let count = 0;
    for (let level = 0, size = 2; size > 1; level++, count += size) {
      this.#starts.push(count);
      size = ((width - 1 >> level) + 1) * ((height - 1 >> level) + 1);
    }
    this.#nodes = new Array(count).fill(0);
  }

  /** A leaf's value if it is under `bound`, and otherwise at least `bound`. */
  read(bits: StuffedBits, x: number, y: number, bound: number): number {
    let value = 0;
    for (let level = this.#starts.length - 1; level >= 0 && value < bound; level--) {
      const at = this.#starts[level] + (y >> level) * ((this.#width - 1 >> level) + 1) + (x >> level);
      let known = this.#nodes[at] & 1;
      value = Math.max(value, this.#nodes[at] >> 1);
      while (!known && value < bound) if (!(known = bits.bit())) value++;
      this.#nodes[at] = value << 1 | known;
    }
    return value;
  }
}

/** Reads the packets of one tile. */
export class PacketReader {
  readonly #parts: readonly Uint8Array[];
  readonly #body = new StuffedBits();
  readonly #header: StuffedBits;
  readonly #context: DecodeContext;
  readonly #reserve: (bytes: number) => void;
  #nextPart = 0;

  constructor({ parts, packedHeaders }: Parameters, context: DecodeContext, reserve: (bytes: number) => void) {
    this.#parts = parts;
    this.#header = packedHeaders.length ? new StuffedBits().start(concatBytes(packedHeaders)) : this.#body;
    this.#context = context;
    this.#reserve = reserve;
  }

  read(precinct: Precinct, layer: number): void {
    const header = this.#header, body = this.#body, told: [CodeBlock, passes: number, length: number][] = [];
    while (body.position >= body.end && this.#nextPart < this.#parts.length) body.start(this.#parts[this.#nextPart++]);
    body.skipMarker(SOP, 6);
    if (header.bit()) {
      for (const part of precinct.bands ??= this.#bandsOf(precinct)) this.#readBand(part, layer, precinct.wanted, told);
    }
    this.#checkEnd(header);
    header.align();
    header.skipMarker(EPH, 2);
    if (precinct.wanted) this.#reserve(told.length * CONTRIBUTION_BYTES);
    for (const [block, passes, length] of told) {
      const { bytes, position: start } = body;
      body.position += length;
      // The passes of a block that is cut short would end in noise.
      this.#checkEnd(body);
      if (precinct.wanted) block.contributions.push({ bytes, start, end: body.position, passes });
    }
  }

  #checkEnd(bits: StuffedBits): void {
    if (bits.position > bits.end) throw damaged("A JPEG 2000 image's data ends early");
  }

  #bandsOf({ resolution, level, column, row }: Precinct): PrecinctBand[] {
    const halved = level ? 1 : 0;
    return resolution.bands.flatMap((band) => {
      const area = cellIn(band, column, row, resolution.precinctWidth - halved, resolution.precinctHeight - halved);
      const cells = cellsOf(area, band.blockWidth, band.blockHeight);
      const across = cells.x1 - cells.x0, down = cells.y1 - cells.y0;
      if (!across) return [];
      this.#reserve(BAND_BYTES + across * down * CELL_BYTES);
      const inclusion = new TagTree(across, down), zeroPlanes = new TagTree(across, down);
      return { band, cells, inclusion, zeroPlanes, blocks: new Array(across * down).fill(undefined) };
    });
  }

  #readBand(part: PrecinctBand, layer: number, wanted: boolean, told: [CodeBlock, number, number][]): void {
    const bits = this.#header, { band, cells, blocks } = part, across = cells.x1 - cells.x0;
    this.#context.spend(blocks.length * 8);
    for (let i = 0; i < blocks.length; i++) {
      const x = i % across, y = i / across | 0;
      let block = blocks[i];
      if (block ? !bits.bit() : part.inclusion.read(bits, x, y, layer + 1) > layer) continue;
      if (!block) {
        const zeroPlanes = part.zeroPlanes.read(bits, x, y, MOST_ZERO_PLANES), row = cells.y0 + y;
        this.#reserve(BLOCK_BYTES);
        block = blocks[i] = { column: cells.x0 + x, row, zeroPlanes, lengthBits: 3, passes: 0, contributions: [] };
        if (wanted) (band.blockRows[row - (band.y0 >> band.blockHeight)] ??= []).push(block);
      }
      const end = block.passes + readPassCount(bits);
      for (; bits.bit(); this.#checkEnd(bits)) block.lengthBits++;
      while (block.passes < end) {
        const passes = Math.min(end, segmentEnd(band.style.blockStyle, block.passes)) - block.passes;
        told.push([block, passes, bits.bits(block.lengthBits + 31 - Math.clz32(passes))]);
        block.passes += passes;
      }
    }
  }
}

/** Table B.4. */
function readPassCount(bits: StuffedBits): number {
  if (!bits.bit()) return 1;
  if (!bits.bit()) return 2;
  const few = bits.bits(2);
  if (few < 3) return 3 + few;
  const some = bits.bits(5);
  return some < 31 ? 6 + some : 37 + bits.bits(7);
}

export interface Precinct {
  readonly component: number;
  readonly level: number;
  readonly resolution: Resolution;
  readonly column: number;
  readonly row: number;
  /** Where it starts on the reference grid. */
  readonly x: number;
  readonly y: number;
  /** Whether its resolution is decoded. */
  readonly wanted: boolean;
  nextLayer: number;
  /** Made for its first packet that is not empty. */
  bands: PrecinctBand[] | undefined;
}
