// Images, as data inside the SVG.
import { indexOfText } from "../../base/bytes.ts";
import { lengthOf, Matrix } from "../../base/matrix.ts";
import { packRgb, WHITE } from "../../base/pixels.ts";
import { imagePng } from "../../inspect/image-pixels.ts";
import type { SceneImage } from "../../scene/image.ts";
import type { ImageItem } from "../../scene/items.ts";
import { filtersOf } from "../../syntax/filters.ts";
import { element } from "../markup.ts";
import type { Scope } from "./definitions.ts";
import { dataUrl, matrixOf, number, urlOf } from "./notation.ts";
import { paintOf } from "./paints.ts";

/** Samples that cover more pixels than this on a side show as squares, unless the image asks to be smoothed. */
const BLOCKY = 4;

export function drawImage(item: ImageItem, scope: Scope): string {
  const { image, state: { ctm, fill, fillAlpha } } = item, { definitions } = scope, { width, height } = image;
  const toScene = new Matrix(1 / width, 0, 0, -1 / height, 0, 1).multiply(ctm);
  const paint = image.stencil ? paintOf(fill, item, toScene, scope) : "";
  if (paint === "none" || !toScene.invertible) return "";
  const patterned = paint.startsWith("url"), rgb = parseInt(paint.slice(1), 16);
  const ink = patterned || !paint ? WHITE : packRgb(rgb >> 16, rgb >> 8 & 255, rgb & 255);
  const id = definitions.define(image.source, `${ink}`, (id) => {
    const jpeg = plainJpeg(image),
      href = jpeg ? dataUrl("image/jpeg", jpeg) : dataUrl("image/png", imagePng(image, ink));
    return element("image", { id, width, height, preserveAspectRatio: "none", "xlink:href": href });
  });
  const blocky = !image.interpolate && lengthOf(toScene.a, toScene.b) * scope.scale > BLOCKY;
  const use = { "xlink:href": `#${id}`, style: blocky ? "image-rendering:pixelated" : undefined };
  const placed = { transform: matrixOf(toScene), opacity: fillAlpha < 1 ? number(fillAlpha) : undefined };
  if (!patterned) return element("use", { ...use, ...placed });
  const mask = definitions.define(image.source, "mask", (id) => element("mask", { id }, element("use", use)));
  return element("rect", { width, height, fill: paint, mask: urlOf(mask), ...placed });
}

/** The image's own bytes, if a viewer shows them as the PDF does. It would obey a profile or an Exif orientation. */
function plainJpeg(image: SceneImage): Uint8Array | undefined {
  const { dict } = image.source, filters = filtersOf(dict);
  if (filters.length !== 1 || filters[0].name !== "DCTDecode" || !image.space()?.direct) return undefined;
  if (["Mask", "SMask", "Decode", "DecodeParms"].some((key) => dict.has(key))) return undefined;
  const bytes = image.source.encoded(), head = bytes.subarray(0, 4096);
  const plain = indexOfText(head, "JFIF") === 6 && indexOfText(head, "Exif") < 0 &&
    indexOfText(head, "ICC_PROFILE") < 0;
  return plain ? bytes : undefined;
}
