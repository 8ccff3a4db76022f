// The tags and curves of an ICC profile (ICC.1:2010), and enough to tell sRGB without loading the rest.
import { matchesAt, toLatin1 } from "../../base/bytes.ts";
import { damaged } from "../../base/errors.ts";
import type { Curve } from "../cie.ts";

const HEADER_BYTES = 128, TAG_BYTES = 12, MOST_TAGS = 200;
const PARAMETER_COUNTS = [1, 3, 4, 5, 7];
const SRGB_PRIMARIES = [0.4361, 0.2225, 0.0139, 0.3851, 0.7169, 0.0971, 0.1431, 0.0606, 0.7141];
/** Encoded and linear values on the sRGB curve. */
const SRGB_POINTS = [[0, 0], [0.1, 0.01], [0.25, 0.0509], [0.5, 0.214], [0.75, 0.5225], [1, 1]];

/** Enough of a profile's start for all the tags that are read. */
export const DIRECTORY_BYTES = HEADER_BYTES + 4 + MOST_TAGS * TAG_BYTES;
/** The transforms to the device, of which one serves to find its black. They are most of a press's profile. */
const UNUSED_TAGS = ["B2A1", "B2A2", "gamt"];
const USED_TAGS = /^(?:A2B[012]|B2A0|wtpt|[rgb]XYZ|[rgbk]TRC)$/;

export class Profile {
  readonly bytes: Uint8Array;
  /** The signature of the data colour space, such as "RGB ". */
  readonly space: string;
  readonly connectsByLab: boolean;
  /** Where each tag's data starts. */
  readonly tags: Map<string, number> = new Map();

  constructor(bytes: Uint8Array) {
    if (!matchesAt(bytes, 36, "acsp")) throw damaged("it has no ICC signature");
    this.bytes = bytes;
    this.space = this.signature(16);
    this.connectsByLab = this.signature(20) === "Lab ";
    const count = Math.min(this.uint32(HEADER_BYTES), MOST_TAGS);
    for (let i = 0, at = HEADER_BYTES + 4; i < count; i++, at += TAG_BYTES) {
      this.tags.set(this.signature(at), this.uint32(at + 4));
    }
  }

  /** Where the tables begin that no conversion reads, if all that are read lie before them. */
  unusedTail(): number | undefined {
    const lastUsed = Math.max(...[...this.tags].map(([name, at]) => USED_TAGS.test(name) ? at : 0));
    const later = UNUSED_TAGS.map((name) => this.tags.get(name) ?? 0).filter((at) => at > lastUsed);
    return later.length ? Math.min(...later) : undefined;
  }

  uint16(at: number): number {
    if (!(at + 2 <= this.bytes.length)) throw damaged("it is cut short");
    return this.bytes[at] << 8 | this.bytes[at + 1];
  }

  uint32(at: number): number {
    return this.uint16(at) * 65536 + this.uint16(at + 2);
  }

  signature(at: number): string {
    return toLatin1(this.bytes, at, at + 4);
  }

  /** s15Fixed16 numbers. */
  numbers(at: number, count: number): number[] {
    return Array.from({ length: count }, (_, i) => (this.uint32(at + 4 * i) | 0) / 65536);
  }

  tag(name: string): number {
    const at = this.tags.get(name);
    if (at === undefined) throw damaged(`it has no ${name} tag`);
    return at;
  }

  /** Reads entries of `width` bytes as 0 to 1. */
  table(at: number, count: number, width: number): (index: number) => number {
    const { bytes } = this;
    if (at + count * width > bytes.length) throw damaged("a table is cut short");
    return width === 1 ? (i) => bytes[at + i] / 255 : (i) => (bytes[at + 2 * i] << 8 | bytes[at + 2 * i + 1]) / 65535;
  }

  tableCurve(at: number, count: number, width: number): Curve {
    if (count < 2) throw damaged("a curve has too few entries");
    const entry = this.table(at, count, width);
    return (value) => {
      const position = (value > 0 ? Math.min(value, 1) : 0) * (count - 1);
      const below = Math.min(position | 0, count - 2), low = entry(below);
      return low + (position - below) * (entry(below + 1) - low);
    };
  }

  /** A curveType or parametricCurveType, and its size in bytes. */
  curve(at: number): { curve: Curve; size: number } {
    if (this.signature(at) === "curv") {
      const count = this.uint32(at + 8), size = 12 + 2 * count;
      if (count > 1) return { curve: this.tableCurve(at + 12, count, 2), size };
      const gamma = count ? this.uint16(at + 12) / 256 : 1;
      return { curve: (x) => Math.max(x, 0) ** gamma, size };
    }
    const type = this.uint16(at + 8), count = PARAMETER_COUNTS[type];
    if (this.signature(at) !== "para" || !count) throw damaged("a curve is of an unknown type");
    const [gamma, a = 1, b = 0, c = 0, d = 0, e = 0, f = 0] = this.numbers(at + 12, count);
    const power = (x: number) => Math.max(a * x + b, 0) ** gamma;
    return { curve: type < 3 ? (x) => power(x) + c : (x) => x >= d ? power(x) + e : c * x + f, size: 12 + 4 * count };
  }

  /** The tone curves of a gray or matrix profile. */
  toneCurves(): Curve[] {
    return Array.from(this.space === "GRAY" ? "k" : "rgb", (channel) => this.curve(this.tag(`${channel}TRC`)).curve);
  }

  primaries(): number[] {
    return ["rXYZ", "gXYZ", "bXYZ"].flatMap((name) => this.numbers(this.tag(name) + 8, 3));
  }

  /** Whether it is sRGB, or gray on sRGB's curve, to within a level or two. */
  isSrgb(): boolean {
    if (this.connectsByLab || !this.tags.has(this.space === "GRAY" ? "kTRC" : "rXYZ")) return false;
    const near = (value: number, wanted: number) => Math.abs(value - wanted) < 0.001 + wanted * 0.012;
    return (this.space === "GRAY" || this.primaries().every((value, i) => near(value, SRGB_PRIMARIES[i]))) &&
      this.toneCurves().every((curve) => SRGB_POINTS.every(([x, y]) => near(curve(x), y)));
  }
}
