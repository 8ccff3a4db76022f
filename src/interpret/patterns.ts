// Pattern dictionaries (ISO 32000-2, 8.7).
import { cacheKeys } from "../base/cache.ts";
import { damaged } from "../base/errors.ts";
import { Matrix } from "../base/matrix.ts";
import { Path } from "../base/path.ts";
import { INHERITED_PAINT, INITIAL_STATE } from "../scene/initial-state.ts";
import type { Clip, SceneItem, ShadingPattern, TilingPattern } from "../scene/items.ts";
import { Dict, dictOf, Stream } from "../syntax/objects.ts";
import { contentOf } from "./content.ts";
import { Interpreter } from "./interpreter.ts";
import { parseShading } from "./shading.ts";

const cellKey = cacheKeys<Stream>();
const PATTERN_BYTES = 500;

export function findPattern(it: Interpreter, name: string): TilingPattern | ShadingPattern {
  const source = it.resources.find("Pattern", name);
  const dict = dictOf(source);
  if (!dict) throw damaged(`The pattern ${name} is missing`);
  it.charge(PATTERN_BYTES);
  const matrix = (dict.matrix("Matrix") ?? Matrix.identity).multiply(it.baseMatrix);
  const shading = dict.get("Shading");
  if (shading instanceof Dict || shading instanceof Stream) {
    return { kind: "shading", source: dict, matrix, shading: parseShading(shading, it.resources.colorSpaces) };
  }
  if (!(source instanceof Stream)) throw damaged(`The pattern ${name} has neither a cell nor a shading`);
  return tilingPattern(it, source, matrix);
}

function tilingPattern({ recording, resources, context }: Interpreter, source: Stream, matrix: Matrix): TilingPattern {
  const { dict } = source;
  const bbox = dict.rect("BBox");
  if (!bbox || bbox.isEmpty) throw damaged("A tiling pattern has an empty BBox");
  const colored = dict.number("PaintType") !== 2;

  function cell(): readonly SceneItem[] {
    const known = context.cache.get<SceneItem[]>(cellKey(source));
    if (known) return known;
    const clip: Clip = {
      kind: "path",
      parent: undefined,
      path: Path.rectangle(bbox!),
      ctm: Matrix.identity,
      rule: "nonzero",
    };
    const state = colored
      ? { ...INITIAL_STATE, clip }
      : { ...INITIAL_STATE, clip, fill: INHERITED_PAINT, stroke: INHERITED_PAINT };
    const own = { ...recording, forms: [], bytes: 0 };
    const start = { resources: resources.nested(dict.dict("Resources")), state, colorLocked: !colored };
    const items = new Interpreter(own, start).run(contentOf(source));
    return context.cache.set(cellKey(source), items, own.bytes);
  }

  const xStep = Math.abs(dict.number("XStep") || bbox.width);
  const yStep = Math.abs(dict.number("YStep") || bbox.height);
  return { kind: "tiling", source, matrix, bbox, xStep, yStep, colored, cell };
}
