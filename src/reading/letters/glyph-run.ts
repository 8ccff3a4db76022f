// A text-showing operator, placed on the displayed page.
//
// Layout works in frames, one for each writing direction. In a frame, u runs along the lines and v from one line to the
// next, so that rotated and vertical text is laid out by the same code as upright text.
import { lengthOf, type Matrix } from "../../base/matrix.ts";
import type { Font } from "../../fonts/font.ts";
import type { TextItem } from "../../scene/items.ts";
import type { Dict } from "../../syntax/objects.ts";

/** Text within this many degrees of an axis shares that axis's frame, as the lines of a skewed scan do. */
const SNAP_DEGREES = 2.5;
const DEGREES = 180 / Math.PI;

export class Run {
  declare readonly item: TextItem;
  /** The glyphs of the item that belong to the run. */
  declare readonly from: number;
  declare readonly to: number;
  /** The next run in the content, where a word may go on. */
  declare next: Run | undefined;
  /** The ActualText that stands for the run; "" if an earlier run carries it. */
  declare replacement: string | undefined;
  /** The annotation that shows it, if one does. */
  declare annotation: Dict | undefined;
  /** The annotation or tagged cell that it is in. No word goes on from one to another. */
  declare holder: object | undefined;
  /** Its letter-spacing in points. */
  declare tracking: number;
  /** Set if it is raised or lowered without being set smaller. */
  declare script: "super" | "sub" | undefined;
  /** The pen at offset 0, and its move for each unit of offset. */
  declare readonly x: number;
  declare readonly y: number;
  declare readonly dx: number;
  declare readonly dy: number;
  /** From the baseline to one em above it. In vertical writing, to the right. */
  declare readonly upX: number;
  declare readonly upY: number;
  /** Units of offset in one unit of a glyph's advance. */
  declare readonly advanceScale: number;
  /** The em in points. */
  declare readonly size: number;
  /** The writing direction, in degrees clockwise. */
  declare angle: number;
  /** The frame's angle, and the pen and its move in that frame. */
  declare frame: number;
  declare u: number;
  declare v: number;
  declare du: number;
  declare dv: number;

  /** `matrix` takes the item's user space to the displayed page. */
  constructor(item: TextItem, matrix: Matrix, from: number, to: number) {
    const { font, state: { text } } = item;
    const { a, b, c, d, e, f } = item.textMatrix.multiply(matrix);
    const { vertical, type3 } = font;
    this.item = item;
    this.from = from;
    this.to = to;
    this.next = undefined;
    this.replacement = undefined;
    this.annotation = undefined;
    this.holder = undefined;
    this.tracking = 0;
    this.script = undefined;
    this.x = e + c * text.rise;
    this.y = f + d * text.rise;
    this.dx = vertical ? c : a;
    this.dy = vertical ? d : b;
    this.advanceScale = vertical ? text.size : text.size * text.horizontalScale;

    const sense = (vertical || type3 && type3.matrix.a < 0 ? -1 : 1) * (this.advanceScale < 0 ? -1 : 1);
    const length = lengthOf(this.dx, this.dy);
    const cos = sense * this.dx / length, sin = sense * this.dy / length;
    const em = vertical ? text.size * text.horizontalScale : type3 ? text.size * emOf(font) : text.size;
    const upX = (vertical ? a : c) * em, upY = (vertical ? b : d) * em;
    const height = upX * sin - upY * cos;
    // A Type 3 font often draws upside down to undo a flipped matrix, and is taken to stand upright.
    this.upX = type3 && height < 0 ? -upX : upX;
    this.upY = type3 && height < 0 ? -upY : upY;
    this.size = Math.abs(height);
    this.angle = sin === 0 && cos > 0 ? 0 : (Math.atan2(sin, cos) * DEGREES + 360) % 360;
    this.frame = 0;
    this.u = this.x;
    this.v = this.y;
    this.du = this.dx;
    this.dv = this.dy;
    if (this.angle !== 0) {
      const axis = Math.round(this.angle / 90) * 90;
      this.setFrame((Math.abs(this.angle - axis) <= SNAP_DEGREES ? axis : Math.round(this.angle)) % 360);
    }
  }

  setFrame(frame: number): void {
    const cos = Math.cos(frame / DEGREES), sin = Math.sin(frame / DEGREES);
    this.frame = frame;
    this.u = this.x * cos + this.y * sin;
    this.v = this.y * cos - this.x * sin;
    this.du = this.dx * cos + this.dy * sin;
    this.dv = this.dy * cos - this.dx * sin;
  }

  /** Makes it one square of a column in another frame, from `u` or from the end of the square `before`. */
  standUpright(frame: number, u: number, v: number, before: Run | undefined): void {
    const start = this.item.offsets[this.from], end = before && before.u + before.endOf(before.to - 1) * before.du;
    this.frame = this.angle = frame;
    this.du = this.size / (this.endOf(this.to - 1) - start);
    this.u = Math.max(u, end ?? u) - start * this.du;
    this.v = v;
    this.dv = 0;
  }

  /** The offset at which a glyph's advance ends. */
  endOf(index: number): number {
    return this.item.offsets[index] + this.item.glyphs[index].advance * this.advanceScale;
  }

  /** A glyph's text, as the font or ActualText gives it. */
  textOf(index: number): string {
    if (this.replacement !== undefined) return index === this.from ? this.replacement : "";
    return this.item.font.unicode(this.item.glyphs[index]);
  }
}

const ems = new WeakMap<Font, number>();
const USUAL_LETTER_WIDTH = 0.52;

/** The em at a font size of 1. A Type 3 font may have any scale, which its widths give away. */
export function emOf(font: Font): number {
  if (!font.type3) return 1;
  let em = ems.get(font);
  if (em === undefined) {
    const widths = font.dict.numbers("Widths")?.filter((width) => width !== 0) ?? [];
    const mean = Math.abs(widths.reduce((sum, width) => sum + width, 0) / widths.length * font.type3.matrix.a);
    ems.set(font, em = mean < 0.2 || mean > 1.3 ? mean / USUAL_LETTER_WIDTH : 1);
  }
  return em;
}
