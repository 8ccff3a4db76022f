// Path construction, painting and clipping (ISO 32000-2, 8.5).
import type { FillRule } from "../../base/path.ts";
import type { Interpreter } from "../interpreter.ts";
import { graphic, type Operator, type Operators } from "./operator.ts";

const PATH_BYTES = 80;
const NUMBERS_PER_SEGMENT = 3;

function paint(it: Interpreter, fillRule: FillRule | undefined, stroked: boolean): void {
  let path = it.path.take();
  if (path && it.reader?.distrusts(path)) {
    // Its wild coordinates would paint over the part of the page that is sound.
    it.context.warn("damaged-content", "Paths are left out where the content is scrambled");
    path = undefined;
  }
  const bytes = PATH_BYTES + (path?.data.length ?? 0) * 8;
  if (path && (fillRule || stroked)) {
    it.add({ kind: "path", state: it.share(), mark: it.mark, path, fillRule, stroked }, bytes);
  }
  const rule = it.path.clipRule;
  if (!rule) return;
  it.path.clipRule = undefined;
  // Viewers ignore a clip that has no path at all.
  if (!path) return;
  it.charge(bytes);
  it.edit().clip = { kind: "path", parent: it.state.clip, path, ctm: it.state.ctm, rule };
}

function painting(fillRule: FillRule | undefined, stroked: boolean, closes: boolean = false): Operator {
  return graphic("", (it) => {
    if (closes) it.path.close();
    paint(it, fillRule, stroked);
  });
}

/** The current path, once it is known to have room for more. */
function growing(it: Interpreter): Interpreter["path"] {
  it.context.check("pathSegments", it.path.length / NUMBERS_PER_SEGMENT, "A path");
  return it.path;
}

export const pathOperators = (): Operators => ({
  m: graphic("nn", (it, x: number, y: number) => growing(it).moveTo(x, y)),
  l: graphic("nn", (it, x: number, y: number) => growing(it).lineTo(x, y)),
  c: graphic("nnnnnn", (it, x1: number, y1: number, x2: number, y2: number, x: number, y: number) => {
    growing(it).curveTo(x1, y1, x2, y2, x, y);
  }),
  v: graphic("nnnn", (it, x2: number, y2: number, x: number, y: number) => {
    growing(it).curveTo(it.path.x, it.path.y, x2, y2, x, y);
  }),
  y: graphic("nnnn", (it, x1: number, y1: number, x: number, y: number) => growing(it).curveTo(x1, y1, x, y, x, y)),
  h: graphic("", (it) => growing(it).close()),
  re: graphic("nnnn", (it, x: number, y: number, width: number, height: number) => {
    growing(it).rectangle(x, y, width, height);
  }),
  S: painting(undefined, true),
  s: painting(undefined, true, true),
  f: painting("nonzero", false),
  F: painting("nonzero", false),
  "f*": painting("evenodd", false),
  B: painting("nonzero", true),
  "B*": painting("evenodd", true),
  b: painting("nonzero", true, true),
  "b*": painting("evenodd", true, true),
  n: painting(undefined, false),
  W: graphic("", (it) => it.path.clipRule = "nonzero"),
  "W*": graphic("", (it) => it.path.clipRule = "evenodd"),
});
