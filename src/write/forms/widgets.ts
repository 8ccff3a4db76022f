// The appearances of widgets for storing in the file. They are those that the reader draws for a widget that has none,
// but only in fonts that every viewer has or that are embedded.
import { concatBytes, fromLatin1 } from "../../base/bytes.ts";
import type { PdfWarning } from "../../base/context.ts";
import { invalidArgument } from "../../base/errors.ts";
import type { Rect } from "../../base/rect.ts";
import type { DocumentCore } from "../../document/core/document-core.ts";
import { generateAppearance } from "../../interpret/appearances/generate.ts";
import type { Sketch } from "../../interpret/appearances/sketch.ts";
import { onOneLine, Typesetter } from "../../interpret/appearances/typesetter.ts";
import { fieldName, fieldOptions, fieldType, fieldValues, hasFieldFlag } from "../../interpret/field.ts";
import type { FontLoader } from "../../fonts/load.ts";
import { Dict, type Stream } from "../../syntax/objects.ts";
import { Session } from "../content/session.ts";
import { numbersText, rounded } from "../file/notation.ts";
import { assign, type Entries, entryOf, newStream } from "../file/objects.ts";
import { graphemesOf } from "../fonts/clusters.ts";
import type { Face } from "../fonts/face.ts";
import { standardFace } from "../fonts/standard-face.ts";
import { covers, needsShaping, setAlone, shapingProblem } from "../text/line.ts";
import { showLine } from "../text/show.ts";

/** Text may pass the padding of its box by this many points before any is cut off. */
const PADDING = 2;

/** A dictionary as it will be. It stays one of its file, so that the reader's code takes it for the real one. */
export const viewOf = (dict: Dict, changes: Entries = {}): Dict =>
  assign(new Dict(dict.file, new Map(dict.entries)), changes);

/** Draws the widgets of one call. Its fonts are complete after `finish`. */
export class WidgetPainter {
  readonly warnings: PdfWarning[] = [];
  readonly session: Session = new Session();
  readonly supplied: readonly Face[];

  constructor(supplied: readonly Face[]) {
    this.supplied = supplied;
  }

  /**
   * The appearance of a widget that holds its field's value. Text that no font has is refused if it is `fresh`, and
   * otherwise gives a warning and no appearance.
   */
  paint(widget: Dict, { file, fonts }: DocumentCore, fresh: boolean): Stream | undefined {
    const rect = widget.rect("Rect");
    let typesetter: FieldTypesetter | undefined;
    const drawn = generateAppearance(
      widget,
      file.catalog.dict("AcroForm"),
      fonts,
      (sketch, font) => typesetter = new FieldTypesetter(sketch, fonts, font, shownText(widget), this),
    );
    const field = `The field ${JSON.stringify(fieldName(widget))}`;
    if (typesetter?.lacks) {
      const message = `${field} has no font for ${JSON.stringify(typesetter.lacks)}: pass one as \`font\``;
      if (fresh) throw invalidArgument(message);
      return void this.warnings.push({ code: "missing-font", message });
    }
    if (typesetter?.unshaped) this.warnings.push({ code: "unsupported", message: `${field}: ${typesetter.unshaped}` });
    if (typesetter?.overflows && fresh && fieldValues(widget).some(Boolean)) {
      this.warnings.push({ code: "unsupported", message: `${field} is too small to show all of its text` });
    }
    return rect && drawn && stored(drawn, rect, fieldType(widget) !== "Btn");
  }

  finish(): void {
    this.session.finishFonts();
  }
}

/** All that a widget may show. */
function shownText(widget: Dict): string {
  const type = fieldType(widget), values = fieldValues(widget), options = fieldOptions(widget);
  if (type === "Tx") return hasFieldFlag(widget, "password") ? "*" : values[0] ?? "";
  if (type !== "Ch") return type === "Btn" && widget.dict("MK")?.text("CA") || "";
  if (!hasFieldFlag(widget, "combo")) return options.map(({ label }) => label).join(" ");
  return options.find(({ value }) => value === values[0])?.label ?? values[0] ?? "";
}

/** Moves a drawing from the page to a box of its own. A viewer that edits the field replaces what is marked Tx. */
function stored(drawn: Stream, rect: Rect, variable: boolean): Stream {
  const start = `${variable ? "/Tx BMC\n" : ""}q 1 0 0 1 ${numbersText([-rect.x0, -rect.y0])} cm\n`;
  const data = concatBytes([fromLatin1(start), drawn.encoded(), fromLatin1(`\nQ${variable ? "\nEMC" : ""}\n`)]);
  const BBox = [0, 0, rect.width, rect.height].map(rounded);
  return newStream({ Type: "XObject", Subtype: "Form", BBox, Resources: entryOf(drawn.dict, "Resources") }, data);
}

/** Sets all of a widget's text in the form's font, or if that will not do, all of it in others. */
class FieldTypesetter extends Typesetter {
  /** A character that no font has. */
  readonly lacks: string | undefined;
  unshaped: string | undefined;
  overflows = false;
  readonly #sketch: Sketch;
  readonly #session: Session;
  /** Undefined for the form's own font. */
  readonly #faces: readonly Face[] | undefined;

  constructor(sketch: Sketch, fonts: FontLoader, font: Dict | undefined, shown: string, painter: WidgetPainter) {
    super(sketch, fonts, font);
    const text = onOneLine(shown), { supplied, session } = painter, faces = [...supplied, standardFace("Helvetica")];
    const better = needsShaping(text) && supplied.some((face) => face.shaper) && covers(faces, text);
    this.#sketch = sketch;
    this.#session = session;
    if (!better && this.covers(text)) return;
    this.lacks = graphemesOf(text).find((grapheme) => !covers(faces, grapheme));
    if (!this.lacks) this.#faces = faces;
  }

  override measure(text: string): number {
    return this.#faces ? setAlone(onOneLine(text), this.#faces).width : super.measure(text);
  }

  override show(text: string, size: number, x: number, y: number): void {
    if (!this.#faces) return super.show(text, size, x, y);
    const sketch = this.#sketch, line = setAlone(onOneLine(text), this.#faces);
    this.unshaped ??= shapingProblem(line);
    sketch.op("BT").op("Td", x, y);
    showLine(line, {
      use: (face) => this.#session.use(face),
      setFont: (font) => sketch.op("Tf", sketch.fontName(font), size),
      setRise: (rise) => sketch.op("Ts", rise * size),
      write: (operator) => sketch.op(operator),
    });
    sketch.op("ET");
  }

  override showAligned(text: string, size: number, box: Rect, quadding: number, baseline: number): void {
    this.overflows ||= this.measure(text) * size > box.width + PADDING;
    super.showAligned(text, size, box, quadding, baseline);
  }

  override showLines(lines: readonly string[], size: number, box: Rect, quadding: number, leading: number): void {
    this.overflows ||= lines.length > 1 && lines.length * leading * size > box.height + 2 * PADDING;
    super.showLines(lines, size, box, quadding, leading);
  }
}
