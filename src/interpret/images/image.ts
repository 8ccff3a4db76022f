// Image dictionaries (ISO 32000-2, 8.9).
import { damaged } from "../../base/errors.ts";
import { Rect } from "../../base/rect.ts";
import type { ColorSpace, SpaceMap } from "../../color/color-space.ts";
import type { ImageSamples, SceneImage } from "../../scene/image.ts";
import type { Stream } from "../../syntax/objects.ts";
import type { Resources } from "../resources.ts";
import { decodeImage } from "./decode.ts";
import { prepareRows } from "./rows.ts";

/** An XObject is one image however often it is drawn, so that it is decoded once for each size. */
const known = new WeakMap<Stream, SceneImage>();

export function imageOf(source: Stream, resources: Resources, inline: boolean): SceneImage {
  if (inline) return new Image(source, resources, true, false);
  // The same samples mean other colours under another default colour space.
  const named = source.dict.entries.get("ColorSpace");
  if (typeof named === "string" && resources.colorSpaces?.has(named.replace("Device", "Default"))) {
    return new Image(source, resources, false, false);
  }
  let image = known.get(source);
  if (!image) known.set(source, image = new Image(source, resources, false, false));
  return image;
}

class Image implements SceneImage {
  readonly source: Stream;
  readonly inline: boolean;
  readonly width: number;
  readonly height: number;
  readonly interpolate: boolean;
  readonly stencil: boolean;
  readonly isMask: boolean;
  readonly translucent: boolean;
  readonly intent: string | undefined;
  readonly #resources: Resources;
  #spaces: SpaceMap | undefined;
  #variants: WeakMap<SpaceMap, SceneImage> | undefined;
  #mask: SceneImage | undefined;

  constructor(source: Stream, resources: Resources, inline: boolean, isMask: boolean, stencil?: boolean) {
    const { dict } = source;
    this.source = source;
    this.inline = inline;
    this.width = Math.floor(dict.number("Width") ?? dict.number("W") ?? 0);
    this.height = Math.floor(dict.number("Height") ?? dict.number("H") ?? 0);
    this.interpolate = dict.boolean("Interpolate") ?? false;
    this.stencil = stencil ?? dict.boolean("ImageMask") ?? false;
    this.translucent = dict.has("SMask") || dict.has("SMaskInData");
    this.intent = dict.name("Intent");
    this.#resources = resources;
    this.isMask = isMask;
    if (!(this.width > 0 && this.height > 0)) throw damaged(`An image is ${this.width} by ${this.height} samples`);
  }

  space(): ColorSpace | undefined {
    const { dict } = this.source;
    if (this.stencil || this.isMask || !dict.has("ColorSpace")) return undefined;
    return dict.file.context.attempt(
      "damaged-image",
      "An image's colour space",
      () => this.#resources.colorSpace(dict.get("ColorSpace")),
    );
  }

  mask(): SceneImage | undefined {
    if (this.isMask || this.stencil) return undefined;
    const { dict } = this.source;
    const soft = dict.stream("SMask");
    const source = soft ?? dict.stream("Mask");
    if (!source) return undefined;
    // An explicit mask need not say that it is a stencil. One that is a gray image instead shows where it is white.
    const stencil = soft || source.dict.has("ColorSpace") ? undefined : true;
    return this.#mask ??= dict.file.context.attempt(
      "damaged-image",
      "An image's mask",
      () => new Image(source, this.#resources, false, true, stencil),
    );
  }

  matte(): number | undefined {
    const components = this.source.dict.dict("SMask")?.numbers("Matte");
    const space = this.space();
    return components && space && (this.#spaces?.(space) ?? space).toPixel(components);
  }

  through(spaces: SpaceMap | undefined): SceneImage {
    const space = spaces && this.space();
    if (!spaces || (space && spaces(space) === space)) return this;
    const variants = this.#variants ??= new WeakMap();
    if (!variants.has(spaces)) {
      const variant = new Image(this.source, this.#resources, this.inline, this.isMask, this.stencil);
      variant.#spaces = spaces;
      variants.set(spaces, variant);
    }
    return variants.get(spaces)!;
  }

  prepare(): void {
    prepareRows(this.source);
    const space = this.space();
    if (space && !space.direct) space.rowConverter();
  }

  decode(width: number, height: number, window?: Rect, extent?: Rect): ImageSamples {
    const whole = new Rect(0, 0, width, height);
    return decodeImage(this, {
      width,
      height,
      window: window ?? whole,
      extent: extent ?? whole,
      spaces: this.#spaces,
      isMask: this.isMask || this.stencil,
    });
  }
}
