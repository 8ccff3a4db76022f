// Annotations that show as a symbol or a word. The standard names these and leaves their look to the viewer.
import { Rect } from "../../base/rect.ts";
import { decodeName } from "../../syntax/text-string.ts";
import { inset } from "./geometry.ts";
import { BLACK, isPainted, type Sketch } from "./sketch.ts";
import type { Subject } from "./subject.ts";
import { standardFont, Typesetter } from "./typesetter.ts";

const ICON_SIZE = 20;
const NOTE_YELLOW = [1, 1, 0];
const STAMP_RED = [0.8, 0.1, 0.1];

/** Strokes in a square of `ICON_SIZE`. */
const SYMBOLS: ReadonlyMap<string, string> = new Map(Object.entries({
  Note: "5 14 m 15 14 l 5 10 m 15 10 l 5 6 m 12 6 l",
  Comment: "4 15 m 16 15 l 16 8 l 10 8 l 6 4 l 7 8 l 4 8 l h",
  Help: "7 13 m 7 17 13 17 13 13 c 13 11 10 11 10 8 c 10 5.5 m 10 4.5 l",
  Insert: "4 5 m 10 15 l 16 5 l",
  Key: "11 13 m 11 17 16 17 16 13 c 16 9 11 9 11 13 c 11.5 11.5 m 4 4 l 6 6 m 8 4 l",
  Paragraph: "11 4 m 11 16 l 14 4 m 14 16 l 9 16 l 4 16 4 10 9 10 c 11 10 l",
  NewParagraph: "6 11 m 10 17 l 14 11 l h 6 8 m 14 8 l 6 4 m 14 4 l",
  PushPin: "7 16 m 13 16 l 12 11 l 15 8 l 5 8 l 8 11 l h 10 8 m 10 3 l",
  Paperclip: "10 13 m 10 7 l 10 5 13 5 13 7 c 13 14 l 13 18 7 18 7 14 c 7 5 l",
  Graph: "4 16 m 4 4 l 16 4 l 7 4 m 7 9 l 10.5 4 m 10.5 14 l 14 4 m 14 11 l",
  Tag: "3 10 m 8 15 l 17 15 l 17 5 l 8 5 l h 7.5 10 m 8.5 10 l",
  Speaker: "4 8 m 4 12 l 7 12 l 11 16 l 11 4 l 7 8 l h 14 7 m 16 9 16 11 14 13 c",
  Mic: "8 10 m 8 15 l 8 17 12 17 12 15 c 12 10 l 12 8 8 8 8 10 c 10 8 m 10 4 l 7 4 m 13 4 l",
}));

/** A note, attachment or sound: an icon at the top left of the rectangle. */
export function drawIcon(sketch: Sketch, { annotation, rect }: Subject): void {
  const subtype = annotation.name("Subtype");
  const usual = subtype === "Text" ? "Note" : subtype === "Sound" ? "Speaker" : "PushPin";
  const size = rect.isEmpty ? ICON_SIZE : Math.min(ICON_SIZE, rect.width, rect.height);
  const box = new Rect(rect.x0, rect.y1 - size, rect.x0 + size, rect.y1), scale = size / ICON_SIZE;
  sketch.fillWith(annotation.numbers("C") ?? NOTE_YELLOW).strokeWith(BLACK, scale);
  sketch.roundedRectangle(inset(box, scale / 2), 2 * scale).paint();
  sketch.op("cm", scale, 0, 0, scale, box.x0, box.y0).strokeWith(BLACK, 1.2).op("J", 1).op("j", 1);
  sketch.op(SYMBOLS.get(annotation.name("Name") ?? usual) ?? SYMBOLS.get(usual)!).stroke();
}

/** A rubber stamp: its name in capitals, in a frame. */
export function drawStamp(sketch: Sketch, { annotation, rect, fonts }: Subject): void {
  const name = decodeName(annotation.name("Name") ?? "Draft");
  const label = name.replace(/^(#|S[BH](?=[A-Z]))/, "").replace(/([a-z])([A-Z])/g, "$1 $2").toUpperCase();
  const own = annotation.numbers("C"), color = isPainted(own) ? own : STAMP_RED;
  const line = Math.min(rect.width, rect.height) / 20;
  sketch.strokeWith(color, line).fillWith(color).roundedRectangle(inset(rect, line / 2), 3 * line).stroke();
  const typesetter = new Typesetter(sketch, fonts, standardFont(sketch.file, "Helvetica-Bold"));
  const box = inset(rect, 3 * line);
  typesetter.showCentered(label, Math.min(box.height, box.width / typesetter.measure(label)), box, 1);
}
