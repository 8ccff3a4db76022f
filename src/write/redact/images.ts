// Blanks an image's samples under zones. The others keep their values, so the image is stored without loss.
import { Deflate } from "pako";
import { concatBytes } from "../../base/bytes.ts";
import { damaged } from "../../base/errors.ts";
import { lengthOf, Matrix } from "../../base/matrix.ts";
import { UNIT_SQUARE } from "../../base/rect.ts";
import { type ImageLayout, readRows } from "../../interpret/images/rows.ts";
import { greatestSample, paletteOf } from "../../interpret/images/samples.ts";
import type { SceneImage } from "../../scene/image.ts";
import { Stream } from "../../syntax/objects.ts";
import { definitionOf } from "../content/operators.ts";
import { assign, copyDict, copyStream, type Entries, newDict } from "../file/objects.ts";
import type { Zone } from "./zone.ts";

/** A sample up to this many points across goes if a zone touches it. A larger one shows outside, and must lie within. */
const FINE_SAMPLE = 1.5;
const PNG_UP = 2;
const DEVICE_SPACES: Readonly<Record<number, string>> = { 1: "DeviceGray", 3: "DeviceRGB", 4: "DeviceCMYK" };
const INKS = ["DeviceCMYK", "DeviceN"];

/** Undefined if the zones hide nothing of it. `toPage` leads from image space to the displayed page. */
export function blankedImage(image: SceneImage, toPage: Matrix, zones: readonly Zone[]): Stream | undefined {
  const mask = image.mask(), { dict } = image.source, space = image.space();
  const blankedMask = mask && blanked(mask, toPage, zones, true), own = blanked(image, toPage, zones, false);
  if (!own && !blankedMask) return undefined;
  const changes = {
    ...blankedMask && { [dict.stream("SMask") ? "SMask" : "Mask"]: blankedMask },
    ...space && { ColorSpace: definitionOf(space, dict.file) },
    Alternates: undefined,
    Metadata: undefined,
  };
  return copyStream(own ?? image.source, { ...changes, Type: "XObject", Subtype: "Image" });
}

function blanked(image: SceneImage, toPage: Matrix, zones: readonly Zone[], isMask: boolean): Stream | undefined {
  let blanking: Blanking | undefined;
  readRows(image, undefined, (layout) => (blanking = new Blanking(image, layout, toPage, zones, isMask)).addRow);
  if (!blanking) throw damaged("It has no data");
  return blanking.finish();
}

class Blanking {
  readonly #image: SceneImage;
  readonly #layout: ImageLayout;
  /** For each zone, the columns that it covers in a row. */
  readonly #spans: ((y: number) => [from: number, to: number])[];
  readonly #isArea: readonly boolean[];
  readonly #paper: readonly number[];
  /** Fewer than the layout's if the last is JPEG 2000's alpha. */
  readonly #colors: number;
  readonly #rows: RowDeflater;
  readonly #alpha: RowDeflater | undefined;
  readonly #row: Uint8Array;
  /** The first pixel under each zone. A match on an even ground hides nothing of the image. */
  readonly #firsts: number[][] = [];
  #hides = false;
  #y = 0;

  constructor(image: SceneImage, layout: ImageLayout, toPage: Matrix, zones: readonly Zone[], isMask: boolean) {
    const { width, height, components, bitsPerComponent } = layout;
    const fromSamples = new Matrix(1 / width, 0, 0, -1 / height, 0, 1).multiply(toPage);
    this.#image = image;
    this.#layout = layout;
    this.#spans = zones.map((zone) => spansOf(zone, fromSamples, width));
    this.#isArea = zones.map(({ match }) => match === undefined);
    this.#colors = layout.hasAlpha === undefined
      ? components
      : Math.min(components, image.space()?.components ?? components - +layout.hasAlpha);
    this.#paper = paperOf(image, layout, isMask);
    this.#row = new Uint8Array(Math.ceil(width * components * bitsPerComponent / 8));
    this.#rows = new RowDeflater();
    this.#alpha = this.#colors < components && image.source.dict.number("SMaskInData") ? new RowDeflater() : undefined;
  }

  readonly addRow = (packed: Uint8Array): boolean => {
    const row = this.#row, { components, height } = this.#layout, colors = this.#colors;
    row.set(packed.subarray(0, row.length));
    this.#spans.forEach((spanAt, zone) => {
      const [from, to] = spanAt(this.#y);
      for (let x = from; x < to; x++) this.#blank(x, zone);
    });
    this.#rows.add(colors < components ? row.filter((_, i) => i % components < colors) : row);
    this.#alpha?.add(row.filter((_, i) => i % components === components - 1));
    return ++this.#y < height;
  };

  finish(): Stream | undefined {
    const { width, height, bitsPerComponent } = this.#layout, { source, stencil } = this.#image;
    // What a damaged image holds beyond its last good row is not known, and goes.
    if (!this.#hides && this.#y >= height) return undefined;
    const size = { Width: width, Height: height, BitsPerComponent: bitsPerComponent };
    const alpha = this.#alpha?.toStream(newDict({ Subtype: "Image", ColorSpace: "DeviceGray", ...size }), 1);
    const dict = copyDict(source.dict, {
      ...size,
      SMaskInData: undefined,
      DP: undefined,
      ...alpha && { SMask: alpha },
    });
    if (!stencil && !dict.has("ColorSpace")) assign(dict, { ColorSpace: DEVICE_SPACES[this.#colors] });
    return this.#rows.toStream(dict, this.#colors);
  }

  #blank(x: number, zone: number): void {
    const row = this.#row, { components, bitsPerComponent: bits } = this.#layout, first = this.#firsts[zone] ??= [];
    for (let component = 0; component < components; component++) {
      const bit = (x * components + component) * bits, at = bit >> 3, paper = this.#paper[component];
      const shift = Math.max(0, 8 - bits - (bit & 7)), mask = greatestSample(this.#layout) << shift;
      const old = (row[at] & mask) >> shift;
      first[component] ??= this.#isArea[zone] ? paper : old;
      this.#hides ||= old !== first[component];
      row[at] = row[at] & ~mask | paper << shift;
      if (bits === 16) row[at + 1] = paper;
    }
  }
}

/** The samples that show the least: white, no ink, or nothing at all. */
function paperOf(image: SceneImage, layout: ImageLayout, isMask: boolean): number[] {
  const { dict } = image.source,
    space = image.space(),
    greatest = greatestSample(layout),
    decode = dict.numbers("Decode");
  if (space?.components === 1 && layout.components === 1) {
    const lightness = [...paletteOf(dict, space, greatest)].map((pixel) =>
      (pixel & 255) + (pixel >> 8 & 255) + (pixel >> 16 & 255)
    );
    return [lightness.indexOf(Math.max(...lightness))];
  }
  const low = isMask && !image.stencil || INKS.includes(space?.family ?? "") || (space ?? layout).components === 4;
  return Array.from({ length: layout.components }, (_, i) => {
    const inverted = !!decode && decode[2 * i] > decode[2 * i + 1];
    return space?.family === "Lab" && i ? greatest + 1 >> 1 : low === inverted ? greatest : 0;
  });
}

function spansOf(zone: Zone, fromSamples: Matrix, width: number): (y: number) => [number, number] {
  const toZone = zone.from(fromSamples);
  if (!toZone) return () => [0, 0];
  const { a, b, c, d, e, f } = toZone, bounds = toZone.invertible ? UNIT_SQUARE.transform(toZone.invert()) : undefined;
  const fine = Math.max(lengthOf(fromSamples.a, fromSamples.b), lengthOf(fromSamples.c, fromSamples.d)) <= FINE_SAMPLE;
  return (y) => {
    if (!bounds || y + 1 <= bounds.y0 || y >= bounds.y1) return [0, 0];
    let from = 0, to = width;
    for (const [step, rise, origin] of [[a, c, e], [b, d, f]]) {
      // The middle of a sample must lie between `low` and `high` on this axis of the zone.
      const reach = (Math.abs(step) + Math.abs(rise)) / 2 * (fine ? 1 : -1), low = -reach, high = 1 + reach;
      const start = origin + step / 2 + rise * (y + 0.5), slack = fine ? -1e-6 : 1e-6;
      if (low > high + 1e-9 || !step && (start < low - slack || start > high + slack)) return [0, 0];
      if (!step) continue;
      const ends = [(low - start) / step, (high - start) / step];
      from = Math.max(from, Math.ceil(Math.min(...ends) - slack));
      to = Math.min(to, Math.floor(Math.max(...ends) + slack) + 1);
    }
    return [from, to];
  };
}

/** Deflates each row's difference from the one above, as the rows come. */
class RowDeflater {
  readonly #deflater = new Deflate();
  readonly #chunks: Uint8Array[] = [];
  #above: Uint8Array | undefined;

  constructor() {
    this.#deflater.onData = (chunk) => void this.#chunks.push(chunk);
  }

  add(row: Uint8Array): void {
    const above = this.#above ??= new Uint8Array(row.length), line = new Uint8Array(row.length + 1);
    line[0] = PNG_UP;
    for (let i = 0; i < row.length; i++) line[i + 1] = row[i] - above[i];
    above.set(row);
    this.#deflater.push(line, false);
  }

  toStream(dict: Stream["dict"], Colors: number): Stream {
    this.#deflater.push(new Uint8Array(0), true);
    const layout: Entries = {
      Colors,
      BitsPerComponent: dict.number("BitsPerComponent"),
      Columns: dict.number("Width"),
    };
    const data = concatBytes(this.#chunks), DecodeParms = newDict({ Predictor: 15, ...layout });
    return new Stream(assign(dict, { Filter: "FlateDecode", DecodeParms }), () => data);
  }
}
