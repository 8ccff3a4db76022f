import type { Rect } from "../../base/rect.ts";
import type { FontLoader } from "../../fonts/load.ts";
import type { Dict } from "../../syntax/objects.ts";
import type { Sketch } from "./sketch.ts";
import type { Typesetter } from "./typesetter.ts";

/** The annotation being drawn. */
export interface Subject {
  readonly annotation: Dict;
  readonly rect: Rect;
  readonly acroForm: Dict | undefined;
  readonly fonts: FontLoader;
  /** Sets a field's text in place of the usual typesetter. */
  readonly typesetterOf?: (sketch: Sketch, font: Dict | undefined) => Typesetter;
}
