// Form XObjects (ISO 32000-2, 8.10) and their group attributes (11.6.6).
import { damaged } from "../base/errors.ts";
import { Matrix } from "../base/matrix.ts";
import { Path } from "../base/path.ts";
import type { Clip, FormItem, GroupAttributes, LayerCondition } from "../scene/items.ts";
import type { Dict, Stream } from "../syntax/objects.ts";
import { contentOf } from "./content.ts";
import { Interpreter, type MutableState, type Recording, type Start } from "./interpreter.ts";
import { parseLayerCondition } from "./optional-content.ts";
import type { Resources } from "./resources.ts";

export function runForm(recording: Recording, source: Stream, name: string | undefined, start: Start): FormItem {
  const { dict } = source;
  const { forms, context } = recording;
  if (forms.includes(source)) throw damaged(`The form ${name} draws itself`);
  context.check("contentNesting", forms.length + 1, "A form");

  const { state, mark, colorLocked } = start;
  const ownResources = dict.dict("Resources");
  const resources = start.resources.nested(ownResources);
  const group = recording.textOnly ? undefined : groupOf(dict, resources);
  const matrix = dict.matrix("Matrix") ?? Matrix.identity;
  const bbox = dict.rect("BBox");
  const ctm = matrix.equals(Matrix.identity) ? state.ctm : matrix.multiply(state.ctm);
  const clip: Clip | undefined = bbox
    ? { kind: "path", parent: state.clip, path: Path.rectangle(bbox), ctm, rule: "nonzero" }
    : state.clip;
  const inner: MutableState = { ...state, ctm, clip };
  if (group) {
    inner.fillAlpha = inner.strokeAlpha = 1;
    inner.blendMode = "Normal";
    inner.softMask = undefined;
  }

  forms.push(source);
  try {
    const interpreter = new Interpreter(recording, { resources, state: inner, mark, colorLocked, owner: source });
    const items = interpreter.run(contentOf(source));
    return {
      kind: "form",
      state,
      mark,
      source,
      name,
      matrix,
      bbox,
      resources: ownResources,
      group,
      layer: layerOf(dict),
      items,
    };
  } finally {
    forms.pop();
  }
}

/** The transparency group attributes of a form or page. */
export function groupOf(dict: Dict, resources: Resources): GroupAttributes | undefined {
  const group = dict.dict("Group");
  if (!group || (group.name("S") ?? "Transparency") !== "Transparency") return undefined;
  const space = group.has("CS")
    ? dict.file.context.attempt(
      "damaged-content",
      "A group's colour space",
      () => resources.colorSpace(group.get("CS")),
    )
    : undefined;
  return { isolated: group.boolean("I") ?? false, knockout: group.boolean("K") ?? false, space };
}

/** The optional content entry of an XObject or annotation. */
export function layerOf(dict: Dict): LayerCondition | undefined {
  const layer = dict.dict("OC");
  return layer && parseLayerCondition(layer);
}
