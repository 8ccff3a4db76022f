// Operators that paint a whole object: XObjects, inline images and shadings.
import { damaged } from "../../base/errors.ts";
import { Dict, type PdfValue, Stream } from "../../syntax/objects.ts";
import { layerOf, runForm } from "../forms.ts";
import { imageOf } from "../images/image.ts";
import type { Interpreter } from "../interpreter.ts";
import { parseShading } from "../shading.ts";
import { graphic, operator, type Operators } from "./operator.ts";

const IMAGE_BYTES = 160;
const INLINE_IMAGE_BYTES = 900;
const FORM_BYTES = 600;

function paintImage(it: Interpreter, source: Stream, name: string | undefined): void {
  const inline = name === undefined;
  const image = imageOf(source, it.resources, inline);
  const bytes = inline ? INLINE_IMAGE_BYTES + source.encoded().length : IMAGE_BYTES;
  it.add({ kind: "image", state: it.share(), mark: it.mark, image, name, layer: layerOf(source.dict) }, bytes);
}

function paintXObject(it: Interpreter, name: string): void {
  const source = it.resources.find("XObject", name);
  if (!(source instanceof Stream)) return it.context.warn("missing-resource", `The XObject ${name} is missing`);
  const subtype = source.dict.name("Subtype") ?? (source.dict.has("Width") ? "Image" : "Form");
  if (subtype === "Image") return paintImage(it, source, name);
  if (subtype === "PS") return it.context.warn("unsupported", `The XObject ${name} is PostScript, for printers only`);
  const start = { resources: it.resources, state: it.share(), mark: it.mark, colorLocked: it.colorLocked };
  it.add(runForm(it.recording, source, name, start), FORM_BYTES);
}

function paintShading(it: Interpreter, name: string): void {
  if (it.recording.textOnly) return;
  const source = it.resources.find("Shading", name);
  if (!(source instanceof Dict || source instanceof Stream)) {
    return it.context.warn("missing-resource", `The shading ${name} is missing`);
  }
  it.add(
    { kind: "shading", state: it.share(), mark: it.mark, shading: parseShading(source, it.resources.colorSpaces) },
    0,
  );
}

export const objectOperators = (): Operators => ({
  Do: operator("/", paintXObject),
  BI: operator("?", (it, source: PdfValue) => {
    if (!(source instanceof Stream)) throw damaged("The inline image has no data");
    paintImage(it, source, undefined);
  }),
  sh: graphic("/", paintShading),
});
