import type { Context } from "../../base/context.ts";
import { damaged } from "../../base/errors.ts";
import type { Rect } from "../../base/rect.ts";
import type { LayerStates, Paint, SceneItem } from "../../scene/items.ts";

/** One scene being drawn: a page's, a pattern cell's or a Type 3 glyph's. */
export interface Scope {
  readonly definitions: Definitions;
  /** The part of scene space that can show. */
  readonly area: Rect;
  /** Pixels for each unit of scene space. */
  readonly scale: number;
  /** What `INHERITED_PAINT` stands for. */
  readonly inherited?: Paint;
  /** Draws a scene inside this one. */
  readonly draw: (items: readonly SceneItem[], scope: Scope) => string[];
}

/** The glyphs, clips, masks, paints and images of one page, each written once. */
export class Definitions {
  readonly context: Context;
  readonly layers: LayerStates;
  readonly markup: string[] = [];
  readonly #prefix: string;
  readonly #ids = new Map<object, Map<string, string>>();
  /** What is being defined, outermost first. */
  readonly #open: object[] = [];
  #count = 0;
  #length = 0;

  constructor(context: Context, layers: LayerStates, prefix: string) {
    this.context = context;
    this.layers = layers;
    this.#prefix = prefix;
  }

  /** The id of one variant of `source`. `write` gives its markup the first time. */
  define(source: object, variant: string, write: (id: string) => string): string {
    const ids = this.#ids.get(source) ?? new Map<string, string>();
    let id = ids.get(variant);
    if (id) return id;
    if (this.#open.includes(source)) throw damaged("A pattern, mask or glyph uses itself");
    this.context.check("contentNesting", this.#open.length + 1, "A pattern, mask or glyph");
    id = `${this.#prefix}-${(this.#count++).toString(36)}`;
    this.#open.push(source);
    try {
      this.markup.push(this.count(write(id)));
    } finally {
      this.#open.pop();
    }
    this.#ids.set(source, ids.set(variant, id));
    return id;
  }

  /** Counts markup against the limits, and returns it. */
  count(markup: string): string {
    this.context.spend(10 * markup.length);
    this.context.checkBuffer(this.#length += markup.length, "The page's SVG");
    return markup;
  }
}
