// JPEG 2000 part 1 (ITU-T T.800). The tiles of one row of tiles are decoded side by side, a row of samples at a time.
import { damaged } from "../../base/errors.ts";
import { Rect } from "../../base/rect.ts";
import type { ByteSink, DecodeContext, RowLayout, TargetSize } from "../types.ts";
import { BlockDecoder } from "./block-decoder.ts";
import { type Codestream, readCodestream } from "./codestream.ts";
import { type Area, type Grid, type JpxColorSpace, readJpxHeader } from "./header.ts";
import { convertYcc } from "./samples.ts";
import { divided } from "./structure.ts";
import { type Decoding, Tile } from "./tile.ts";

export interface JpxOptions {
  readonly target?: TargetSize;
  /** The samples index a palette of the PDF's: they keep their values, and the file's own palette is not used. */
  readonly rawIndices?: boolean;
}

export interface JpxLayout extends RowLayout {
  readonly colorSpace: JpxColorSpace;
  readonly profile: Uint8Array | undefined;
  /** The last component is alpha. */
  readonly hasAlpha: boolean;
  readonly premultiplied: boolean;
}

const MOST_TILES = 65535;
const SAMPLE_WORK = 4;

/** JPXDecode. Gives 8-bit rows, halved in size as often as the target and the file's wavelet levels allow. */
export function decodeJpx(
  input: Uint8Array,
  { target, rawIndices = false }: JpxOptions,
  context: DecodeContext,
  receive: (layout: JpxLayout) => ByteSink,
): void {
  const header = readJpxHeader(input), { grid, colorSpace, profile, premultiplied } = header;
  context.check("imagePixels", header.width * header.height, "A JPEG 2000 image");
  context.spend(input.length);
  const across = Math.ceil((grid.x1 - grid.tileX0) / grid.tileWidth);
  const down = Math.ceil((grid.y1 - grid.tileY0) / grid.tileHeight);
  if (across * down > MOST_TILES) throw damaged(`A JPEG 2000 image has ${across * down} tiles`);
  const codestream = readCodestream(header.codestream, context);

  const usesPalette = header.channels.some(({ palette }) => palette), dropsPalette = usesPalette && rawIndices;
  const channels = dropsPalette ? grid.components.map((_, component) => ({ component })) : header.channels;
  // An average of indices means nothing.
  const skipped = target && !rawIndices && !usesPalette ? levelsToSkip(grid, codestream, target) : 0;
  const scale = 2 ** skipped, image = divided(grid, scale, scale), components = channels.length;
  const width = image.x1 - image.x0, height = image.y1 - image.y0, hasAlpha = header.hasAlpha && components > 1;

  let reserved = 0;
  const reserve = (bytes: number) => {
    context.checkBuffer(width * components + (reserved += bytes), "A JPEG 2000 image");
    context.spend(bytes);
  };
  const decoding: Decoding = {
    context,
    grid,
    codestream,
    channels,
    rawIndices,
    skipped,
    reserve,
    blocks: new BlockDecoder(),
  };
  reserve(0);
  const row = new Uint8ClampedArray(width * components), bytes = new Uint8Array(row.buffer);
  const sink = receive({
    width,
    height,
    components,
    bitsPerComponent: 8,
    covers: skipped ? coveredBy(image, scale, grid) : undefined,
    colorSpace,
    profile,
    hasAlpha,
    premultiplied,
  });

  for (let tileY = 0; tileY < down; tileY++) {
    const tiles: Tile[] = [], { y0, y1 } = divided(tileArea(grid, 0, tileY), scale, scale);
    reserved = 0;
    for (let tileX = 0; tileX < across; tileX++) {
      const own = codestream.tiles.get(tileY * across + tileX);
      if (own) tiles.push(new Tile(tileArea(grid, tileX, tileY), own, decoding));
      else context.warn("damaged-image", "A JPEG 2000 image lacks some of its tiles");
    }
    for (let y = y0; y < y1; y++) {
      context.spend(width * Math.max(components, grid.components.length) * SAMPLE_WORK + tiles.length * 64);
      if (tiles.length < across) row.fill(0);
      for (const tile of tiles) tile.writeRow(y, row, (tile.area.x0 - image.x0) * components);
      if (header.isYcc && !rawIndices) convertYcc(row, components);
      if (sink(bytes) === false) return;
    }
  }
}

/** A low-pass sample is centred on the first of the samples that it replaces, and not among them. */
function coveredBy({ x0, y0, x1, y1 }: Area, scale: number, grid: Grid): Rect {
  const share = (edge: number, from: number, to: number) => ((edge - 0.5) * scale + 0.5 - from) / (to - from);
  const across = (x: number) => share(x, grid.x0, grid.x1), down = (y: number) => share(y, grid.y0, grid.y1);
  return new Rect(across(x0), down(y0), across(x1), down(y1));
}

function tileArea({ x0, y0, x1, y1, tileX0, tileY0, tileWidth, tileHeight }: Grid, x: number, y: number): Area {
  const left = tileX0 + x * tileWidth, top = tileY0 + y * tileHeight, { min, max } = Math;
  return { x0: max(x0, left), y0: max(y0, top), x1: min(x1, left + tileWidth), y1: min(y1, top + tileHeight) };
}

function levelsToSkip(grid: Grid, { main, tiles }: Codestream, target: TargetSize): number {
  let skipped = 32;
  for (const { styles } of [main, ...tiles.values()]) {
    for (const { levels } of styles.values()) skipped = Math.min(skipped, levels);
  }
  for (; skipped > 0; skipped--) {
    const { x0, y0, x1, y1 } = divided(grid, 2 ** skipped, 2 ** skipped);
    if (x1 - x0 >= Math.max(1, target.width) && y1 - y0 >= Math.max(1, target.height)) break;
  }
  return skipped;
}
