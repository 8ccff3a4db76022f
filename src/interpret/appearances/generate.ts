// Appearances for annotations that come without one.
import type { FontLoader } from "../../fonts/load.ts";
import type { Dict, Stream } from "../../syntax/objects.ts";
import { drawFreeText } from "./free-text.ts";
import { drawIcon, drawStamp } from "./icons.ts";
import {
  drawCaret,
  drawInk,
  drawLine,
  drawLink,
  drawPolygon,
  drawPolyLine,
  drawRedact,
  drawSquareOrCircle,
} from "./shapes.ts";
import { Sketch } from "./sketch.ts";
import type { Subject } from "./subject.ts";
import { drawHighlight, drawTextLine } from "./text-markup.ts";
import { drawWidget } from "./widget.ts";

const PAINTERS = new Map<string | undefined, (sketch: Sketch, subject: Subject) => void>([
  ["Link", drawLink],
  ["Square", drawSquareOrCircle],
  ["Circle", drawSquareOrCircle],
  ["Line", drawLine],
  ["Polygon", drawPolygon],
  ["PolyLine", drawPolyLine],
  ["Ink", drawInk],
  ["Highlight", drawHighlight],
  ["Underline", drawTextLine],
  ["StrikeOut", drawTextLine],
  ["Squiggly", drawTextLine],
  ["Caret", drawCaret],
  ["FreeText", drawFreeText],
  ["Text", drawIcon],
  ["FileAttachment", drawIcon],
  ["Sound", drawIcon],
  ["Stamp", drawStamp],
  ["Redact", drawRedact],
  ["Widget", drawWidget],
]);

/** A form XObject in default user space; undefined if the annotation has nothing to show. */
export function generateAppearance(
  annotation: Dict,
  acroForm: Dict | undefined,
  fonts: FontLoader,
  typesetterOf?: Subject["typesetterOf"],
): Stream | undefined {
  const paint = PAINTERS.get(annotation.name("Subtype")), rect = annotation.rect("Rect");
  if (!paint || !rect) return undefined;
  const sketch = new Sketch(annotation.file, rect);
  const opacity = annotation.number("CA") ?? 1;
  sketch.parameter("CA", opacity);
  sketch.parameter("ca", annotation.number("ca") ?? opacity);
  paint(sketch, { annotation, rect, acroForm, fonts, typesetterOf });
  return sketch.finish();
}
