// The widgets of form fields (ISO 32000-2, 12.5.6.19 and 12.7.5).
import { Matrix } from "../../base/matrix.ts";
import { Rect } from "../../base/rect.ts";
import { fieldOptions, fieldType, fieldValues, hasFieldFlag, holderOf } from "../field.ts";
import { type TextStyle, textStyleOf } from "./default-appearance.ts";
import { borderOf, cornersOf, inset } from "./geometry.ts";
import { isPainted, type Sketch } from "./sketch.ts";
import type { Subject } from "./subject.ts";
import { standardFont, Typesetter } from "./typesetter.ts";

const PADDING = 2;
export const LEADING = 1.15;
const LEAST_AUTO_SIZE = 4;
/** The size of lists and of several lines, when it is left to the viewer. */
export const USUAL_SIZE = 12;
const SELECTION = [0.6, 0.757, 0.855];
// ZapfDingbats codes.
const CHECK_MARK = "4";
const BULLET = "l";

/** A widget's inside, ready for text. */
interface Face extends Subject {
  readonly sketch: Sketch;
  readonly style: TextStyle;
  readonly typesetter: Typesetter;
  /** Inside the border. */
  readonly box: Rect;
}

/** Moves the origin to a corner of `rect`, turned anticlockwise by a multiple of 90°, and gives the box there. */
export function turnInto(sketch: Sketch, rect: Rect, degrees: number): Rect {
  const turn = Matrix.identity.rotate(degrees % 90 ? 0 : degrees);
  const box = turn.a ? new Rect(0, 0, rect.width, rect.height) : new Rect(0, 0, rect.height, rect.width);
  const turned = box.transform(turn);
  sketch.op("cm", ...turn.translate(rect.x0 - turned.x0, rect.y0 - turned.y0).toArray());
  return box;
}

export function drawWidget(sketch: Sketch, subject: Subject): void {
  const { annotation, rect, fonts } = subject;
  if (rect.isEmpty) return;
  const type = fieldType(annotation), look = annotation.dict("MK"), style = textStyleOf(subject);
  const toggles = type === "Btn" && !hasFieldFlag(annotation, "pushButton");
  const symbol = look?.text("CA") || (hasFieldFlag(annotation, "radio") ? BULLET : CHECK_MARK);
  const outer = turnInto(sketch, rect, look?.number("R") ?? 0);
  const box = drawFrame(sketch, subject, outer, toggles && hasFieldFlag(annotation, "radio") && symbol === BULLET);
  const typesetter = toggles
    ? new Typesetter(sketch, fonts, standardFont(sketch.file, "ZapfDingbats"))
    : subject.typesetterOf?.(sketch, style.font) ?? new Typesetter(sketch, fonts, style.font);
  const face = { ...subject, sketch, style, typesetter, box };
  sketch.clip(box).fillWith(style.color);
  if (type === "Tx") drawTextField(face);
  else if (type === "Ch") drawChoice(face);
  else if (toggles) drawToggle(face, symbol);
  else if (type === "Btn") drawOneLine(face, look?.text("CA") ?? "", 1);
}

/** Paints the background and the border, and gives the box inside them. */
function drawFrame(sketch: Sketch, { annotation }: Subject, outer: Rect, round: boolean): Rect {
  const look = annotation.dict("MK"), background = look?.numbers("BG"), color = look?.numbers("BC");
  const { width, style, dash } = borderOf(annotation);
  const side = Math.min(outer.width, outer.height);
  const area = round ? outer.expand((side - outer.width) / 2, (side - outer.height) / 2) : outer;
  const trace = (rect: Rect) => round ? sketch.ellipse(rect) : sketch.rectangle(rect);
  sketch.fillWith(background);
  trace(area).fill();
  if (!isPainted(color) || !width) return outer;

  const edge = inset(area, width / 2);
  sketch.strokeWith(color, width, dash);
  (style === "U" ? sketch.polyline([{ x: area.x0, y: edge.y0 }, { x: area.x1, y: edge.y0 }]) : trace(edge)).stroke();
  if (style !== "B" && style !== "I" || round) return inset(outer, width);
  const [a, b, c, d] = cornersOf(inset(outer, width)), [e, f, g, h] = cornersOf(inset(outer, 2 * width));
  const shade = background?.length === 1 || background?.length === 3 ? background.map((level) => level / 2) : [0.5];
  sketch.fillWith(style === "B" ? [1] : [0.5]).polygon([a, d, c, g, h, e]).fill();
  sketch.fillWith(style === "B" ? shade : [0.75]).polygon([a, b, c, g, f, e]).fill();
  return inset(outer, 2 * width);
}

function drawTextField(face: Face): void {
  const { annotation, style } = face;
  const value = fieldValues(annotation)[0] ?? "";
  const text = hasFieldFlag(annotation, "password") ? value.replace(/./gsu, "*") : value;
  const cells = holderOf(annotation, "MaxLen").number("MaxLen") ?? 0;
  if (hasFieldFlag(annotation, "multiline")) drawLines(face, text);
  else if (hasFieldFlag(annotation, "comb") && cells >= 1) drawComb(face, [...text], Math.floor(cells));
  else drawOneLine(face, text, style.quadding);
}

/** The size that DA gives, or else the largest at which a line of `width` at size 1 fits. */
function sizeFor({ style }: Face, box: Rect, width: number): number {
  return style.size || Math.max(LEAST_AUTO_SIZE, Math.min(box.height / LEADING, box.width / width));
}

function drawOneLine(face: Face, text: string, quadding: number): void {
  const { typesetter } = face, box = face.box.expand(-PADDING, 0);
  typesetter.showCentered(text, sizeFor(face, box, typesetter.measure(text)), box, quadding);
}

function drawLines({ typesetter, style, box }: Face, text: string): void {
  const area = box.expand(-PADDING, -PADDING / 2);
  let size = style.size || USUAL_SIZE;
  let lines = typesetter.wrap(text, area.width / size);
  while (!style.size && size > LEAST_AUTO_SIZE && lines.length * size * LEADING > area.height) {
    lines = typesetter.wrap(text, area.width / --size);
  }
  typesetter.showLines(lines, size, area, style.quadding, LEADING);
}

function drawComb(face: Face, characters: string[], cells: number): void {
  const { sketch, typesetter, box, style } = face;
  const step = box.width / cells;
  const cell = (i: number) => new Rect(box.x0 + i * step, box.y0, box.x0 + (i + 1) * step, box.y1);
  for (let i = 1; i < cells && step >= 1; i++) sketch.polyline(cornersOf(cell(i - 1)).slice(1, 3)).stroke();
  const shown = characters.slice(0, cells);
  const size = sizeFor(face, cell(0), shown.reduce((most, one) => Math.max(most, typesetter.measure(one)), 0));
  const first = style.quadding === 2 ? cells - shown.length : style.quadding === 1 ? (cells - shown.length) >> 1 : 0;
  shown.forEach((character, i) => typesetter.showCentered(character, size, cell(first + i), 1));
}

function drawChoice(face: Face): void {
  const { annotation, sketch, typesetter, style, box } = face;
  const options = fieldOptions(annotation), values = fieldValues(annotation);
  if (hasFieldFlag(annotation, "combo")) {
    const label = options.find((option) => option.value === values[0])?.label ?? values[0] ?? "";
    return drawOneLine(face, label, style.quadding);
  }
  const size = style.size || USUAL_SIZE, height = size * LEADING;
  const indices = values.length ? [] : holderOf(annotation, "I").numbers("I") ?? [];
  let top = box.y1;
  for (let i = Math.max(0, holderOf(annotation, "TI").number("TI") ?? 0); options[i] && top > box.y0; i++) {
    const row = new Rect(box.x0, top - height, box.x1, top);
    if (values.includes(options[i].value) || indices.includes(i)) {
      sketch.fillWith(SELECTION).rectangle(row).fill().fillWith(style.color);
    }
    typesetter.showCentered(options[i].label, size, row.expand(-PADDING, 0), style.quadding);
    top -= height;
  }
}

function drawToggle(face: Face, symbol: string): void {
  const { annotation, typesetter, box, style } = face;
  // The value of a radio group does not say which of its buttons is on.
  const state = annotation.name("AS") ?? (hasFieldFlag(annotation, "radio") ? undefined : fieldValues(annotation)[0]);
  if (!state || state === "Off") return;
  const size = style.size || Math.min(box.width, box.height) * (symbol === BULLET ? 0.6 : 0.9);
  typesetter.showCentered(symbol, size, box, 1);
}
