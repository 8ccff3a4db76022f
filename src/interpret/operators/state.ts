// General and special graphics state operators (ISO 32000-2, table 56), and compatibility sections.
import { Matrix } from "../../base/matrix.ts";
import type { PdfValue } from "../../syntax/objects.ts";
import { applyExtGState, setDash, setLine, setRare } from "../ext-g-state.ts";
import { graphic, operator, type Operators } from "./operator.ts";

export const stateOperators = (): Operators => ({
  q: operator("", (it) => it.save()),
  Q: operator("", (it) => it.restore()),
  cm: operator("nnnnnn", (it, a: number, b: number, c: number, d: number, e: number, f: number) => {
    if (a === 1 && b === 0 && c === 0 && d === 1 && e === 0 && f === 0) return;
    it.edit().ctm = new Matrix(a, b, c, d, e, f).multiply(it.state.ctm);
  }),
  w: graphic("n", (it, width: number) => setLine(it, "width", Math.abs(width))),
  J: graphic("n", (it, cap: number) => setLine(it, "cap", cap)),
  j: graphic("n", (it, join: number) => setLine(it, "join", join)),
  M: graphic("n", (it, limit: number) => setLine(it, "miterLimit", limit)),
  d: graphic("an", (it, array: PdfValue[], phase: number) => setDash(it, array, phase)),
  ri: graphic("/", (it, intent: string) => setRare(it, "renderingIntent", intent)),
  i: graphic("n", (it, flatness: number) => setRare(it, "flatness", flatness)),
  gs: operator("/", applyExtGState),
  BX: operator("", (it) => it.compatibility++),
  EX: operator("", (it) => it.compatibility = Math.max(0, it.compatibility - 1)),
});
