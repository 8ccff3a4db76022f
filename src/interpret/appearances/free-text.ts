// Text written straight on the page (ISO 32000-2, 12.5.6.6).
import { textStyleOf } from "./default-appearance.ts";
import { borderOf, innerRect, inset, pointsIn } from "./geometry.ts";
import { drawEndings } from "./shapes.ts";
import type { Sketch } from "./sketch.ts";
import type { Subject } from "./subject.ts";
import { Typesetter } from "./typesetter.ts";
import { turnInto } from "./widget.ts";

const USUAL_SIZE = 12;
const LEADING = 1.15;

export function drawFreeText(sketch: Sketch, subject: Subject): void {
  const { annotation, rect, fonts } = subject;
  const style = textStyleOf(subject), { width, dash } = borderOf(annotation);
  // With a default style string, which is CSS, the colour in DA is that of the frame.
  const css = annotation.text("DS") ?? "";
  const size = style.size || Number(/([\d.]+)pt/.exec(css)?.[1]) || USUAL_SIZE;
  const cssColor = /(?<![-\w])color:\s*#(\w\w)(\w\w)(\w\w)/.exec(css)?.slice(1).map((hex) => parseInt(hex, 16) / 255);

  const callout = pointsIn(annotation, annotation.get("CL"));
  sketch.strokeWith(style.strokeColor ?? style.color, width || 1, dash).fillWith(annotation.numbers("C"));
  if (callout.length) drawEndings(sketch.polyline(callout).stroke(), callout, [annotation.name("LE")], width);
  const box = turnInto(sketch, innerRect(annotation, rect), annotation.number("Rotate") ?? 0);
  sketch.strokeWith(style.strokeColor ?? style.color, width, dash);
  sketch.rectangle(inset(box, width / 2)).paint().clip(box).fillWith(cssColor ?? style.color);

  const typesetter = new Typesetter(sketch, fonts, style.font), area = inset(box, 2 * width);
  const lines = typesetter.wrap(annotation.text("Contents") ?? "", area.width / size);
  typesetter.showLines(lines, size, area, annotation.number("Q") ?? 0, LEADING);
}
