import type { Rect } from "../../base/rect.ts";
import type { FontLoader } from "../../fonts/load.ts";
import type { Dict } from "../../syntax/objects.ts";

/** The annotation being drawn. */
export interface Subject {
  readonly annotation: Dict;
  readonly rect: Rect;
  readonly acroForm: Dict | undefined;
  readonly fonts: FontLoader;
}
