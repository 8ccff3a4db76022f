// Writes the content stream of a generated appearance.
import { fromLatin1 } from "../../base/bytes.ts";
import type { Point } from "../../base/matrix.ts";
import { Rect } from "../../base/rect.ts";
import { Dict, type ObjectSource, type PdfValue, Stream } from "../../syntax/objects.ts";

/** One, three or four components; anything else is transparent. */
export type DeviceColor = readonly number[] | undefined;

export const BLACK: DeviceColor = [0];

/** How far along the tangent a control point lies, for a quarter of a unit circle. */
const KAPPA = 0.5523;
const FILL_OPERATORS = [undefined, "g", undefined, "rg", "k"];
const OPERATOR_WORK = 3000;
/** The dictionaries of a finished form. */
const FORM_BYTES = 3000;

export const isPainted = (color: DeviceColor): boolean => !!FILL_OPERATORS[color?.length ?? 0];

export function makeDict(file: ObjectSource, entries: Record<string, PdfValue>): Dict {
  return new Dict(file, new Map(Object.entries(entries)));
}

export class Sketch {
  readonly file: ObjectSource;
  readonly #lines: string[] = [];
  readonly #fonts = new Map<Dict, string>();
  readonly #state: Record<string, PdfValue> = {};
  #bounds: Rect;
  #lineWidth = 0;
  #fills = false;
  #strokes = false;

  /** The form's box will hold `rect` and every path. */
  constructor(file: ObjectSource, rect: Rect) {
    this.file = file;
    this.#bounds = rect;
  }

  op(operator: string, ...operands: (number | string)[]): this {
    this.file.context.spend(OPERATOR_WORK);
    const written = operands.map((operand) => typeof operand === "string" ? operand : formatNumber(operand));
    this.#lines.push([...written, operator].join(" "));
    return this;
  }

  /** Sets a graphics state parameter for the whole form. */
  parameter(key: string, value: PdfValue): void {
    this.#state[key] = value;
  }

  fillWith(color: DeviceColor): this {
    this.#fills = isPainted(color);
    return this.#fills ? this.op(FILL_OPERATORS[color!.length]!, ...color!) : this;
  }

  /** A width of 0 means no stroke, as it does for a border. */
  strokeWith(color: DeviceColor, width: number, dash: readonly number[] = []): this {
    this.#strokes = isPainted(color) && width > 0;
    if (!this.#strokes) return this;
    this.#lineWidth = Math.max(this.#lineWidth, width);
    this.op(FILL_OPERATORS[color!.length]!.toUpperCase(), ...color!).op("w", width);
    return this.op("d", `[${dash.map(formatNumber).join(" ")}]`, 0);
  }

  /** Adds a path operator, whose operands are points. */
  segment(operator: "m" | "l" | "c", ...coordinates: number[]): this {
    for (let i = 0; i < coordinates.length; i += 2) {
      const x = coordinates[i], y = coordinates[i + 1];
      this.#bounds = this.#bounds.union(new Rect(x, y, x, y));
    }
    return this.op(operator, ...coordinates);
  }

  polyline(points: readonly Point[]): this {
    points.forEach(({ x, y }, i) => this.segment(i ? "l" : "m", x, y));
    return this;
  }

  polygon(points: readonly Point[]): this {
    return points.length ? this.polyline(points).op("h") : this;
  }

  rectangle(rect: Rect): this {
    return this.op("re", rect.x0, rect.y0, rect.width, rect.height);
  }

  roundedRectangle({ x0, y0, x1, y1 }: Rect, rx: number, ry: number = rx): this {
    rx = Math.min(rx, (x1 - x0) / 2);
    ry = Math.min(ry, (y1 - y0) / 2);
    const cx = rx * (1 - KAPPA), cy = ry * (1 - KAPPA);
    return this.segment("m", x0 + rx, y0)
      .segment("l", x1 - rx, y0).segment("c", x1 - cx, y0, x1, y0 + cy, x1, y0 + ry)
      .segment("l", x1, y1 - ry).segment("c", x1, y1 - cy, x1 - cx, y1, x1 - rx, y1)
      .segment("l", x0 + rx, y1).segment("c", x0 + cx, y1, x0, y1 - cy, x0, y1 - ry)
      .segment("l", x0, y0 + ry).segment("c", x0, y0 + cy, x0 + cx, y0, x0 + rx, y0).op("h");
  }

  ellipse(rect: Rect): this {
    return this.roundedRectangle(rect, Infinity);
  }

  /** Paints the path with the colours that are set. */
  paint(): this {
    return this.op(this.#fills ? this.#strokes ? "B" : "f" : this.#strokes ? "S" : "n");
  }

  stroke(): this {
    return this.op(this.#strokes ? "S" : "n");
  }

  fill(): this {
    return this.op(this.#fills ? "f" : "n");
  }

  clip(rect: Rect): this {
    return this.rectangle(rect).op("W").op("n");
  }

  /** The operand that names a font in this form's resources. */
  fontName(font: Dict): string {
    if (!this.#fonts.has(font)) this.#fonts.set(font, `F${this.#fonts.size}`);
    return `/${this.#fonts.get(font)}`;
  }

  /** The form XObject; undefined if nothing was drawn. */
  finish(): Stream | undefined {
    if (!this.#lines.length) return undefined;
    const { file } = this;
    const fonts = Object.fromEntries([...this.#fonts].map(([font, name]) => [name, font]));
    const resources = makeDict(file, {
      Font: makeDict(file, fonts),
      ExtGState: makeDict(file, { G: makeDict(file, this.#state) }),
    });
    // A miter reaches five widths from its corner at the default limit.
    const bbox = this.#bounds.expand(5 * this.#lineWidth).toArray();
    const content = fromLatin1(`/G gs\n${this.#lines.join("\n")}`);
    file.context.keep(FORM_BYTES + content.length);
    const dict = makeDict(file, { Type: "XObject", Subtype: "Form", BBox: bbox, Resources: resources });
    return new Stream(dict, () => content);
  }
}

/** PDF has no exponents. */
function formatNumber(value: number): string {
  return Math.abs(value) < 1e15 ? String(Number(value.toFixed(4))) : "0";
}
