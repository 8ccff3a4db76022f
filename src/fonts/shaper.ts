// The part of fontkit that shapes Thai and Indic text. It loads only when a substitute has to draw a cluster.
import { create, type Font, registerFormat, registerShaper } from "fontkit/core";
import { TTFFont } from "fontkit/formats/TTFFont";
import { IndicShaper } from "fontkit/shapers/IndicShaper";
import { ThaiShaper } from "fontkit/shapers/ThaiShaper";

export function openForShaping(bytes: Uint8Array): Font {
  registerFormat(TTFFont);
  registerShaper(IndicShaper);
  registerShaper(ThaiShaper);
  return create(bytes) as Font;
}
