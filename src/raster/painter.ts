// Walks a scene and paints it on a surface. Each kind of item has a module, which aims and loads the brush here.
import type { Context } from "../base/context.ts";
import { damaged } from "../base/errors.ts";
import type { Matrix } from "../base/matrix.ts";
import type { Surface } from "../base/pixels.ts";
import { Rect } from "../base/rect.ts";
import type { ColorSpace } from "../color/color-space.ts";
import { DEVICE_RGB } from "../color/device.ts";
import { INHERITED_PAINT } from "../scene/initial-state.ts";
import type { GraphicsState, Paint, SceneItem } from "../scene/items.ts";
import { isVisible } from "../scene/layers.ts";
import type { RareState } from "../scene/state.ts";
import { around, type Box, boxOf, intersect, isEmpty, NOTHING } from "./box.ts";
import { Brush, type PixelSource } from "./brush.ts";
import { type DeviceClip, unclipped } from "./clip.ts";
import { type Coloring, type Press, recolored, screenColoring } from "./coloring.ts";
import { FULL } from "./coverage.ts";
import { extentOf, itemsWithin, MARGIN } from "./extents.ts";
import { paintForm } from "./group.ts";
import { paintImage } from "./image.ts";
import { BLOCKED, CLEAR } from "./mask.ts";
import { overdrawnStrokes } from "./overdraw.ts";
import { paintPath } from "./path.ts";
import { paintShadingItem, patternSource } from "./pattern.ts";
import type { ImageLayout } from "./seams.ts";
import { softMaskOver } from "./soft-mask.ts";
import { Strips } from "./strips.ts";
import { paintTextObject } from "./text-knockout.ts";
import { paintText } from "./text.ts";
import { type Inherited, type Rendering, View } from "./view.ts";

const ITEM_WORK = 200;
const REFUSED_ITEM_WORK = 10_000_000;

export class Painter {
  readonly view: View;
  readonly rendering: Rendering;
  readonly context: Context;
  readonly target: Surface;
  readonly brush: Brush;
  readonly strips: Strips = new Strips();
  /** Paints shape and not opacity (ISO 32000-2, 11.3.7), for knockout. */
  readonly shapeOnly: boolean;
  readonly #area: Box;
  // Runs of items share a clip, a matrix and colours.
  #clip: DeviceClip | undefined = undefined;
  #window: Box = NOTHING;
  #ctm: Matrix | undefined = undefined;
  #deviceCtm: Matrix;
  readonly #paints: (Paint | undefined)[] = [undefined, undefined];
  readonly #rares: (RareState | undefined)[] = [undefined, undefined];
  readonly #pixels = [0, 0];

  constructor(view: View, target: Surface, shapeOnly: boolean = false) {
    this.view = view;
    this.rendering = view.rendering;
    this.context = view.rendering.context;
    this.target = target;
    this.brush = new Brush(target);
    this.shapeOnly = shapeOnly;
    this.#area = intersect(boxOf(target), view.area);
    this.#deviceCtm = view.toDevice;
  }

  /** A painter of the same scene on another surface. */
  on(target: Surface, shapeOnly: boolean = this.shapeOnly): Painter {
    return new Painter(this.view, target, shapeOnly);
  }

  /** A painter of the same scene on a press's plate, or with no press in sRGB. */
  through(press: Press | undefined, target: Surface): Painter {
    const { toDevice, root, layout, inherited } = this.view;
    return new Painter(new View(this.rendering, toDevice, root, layout, inherited, press), target);
  }

  /** A painter of another scene, such as a pattern's cell, on a surface of its own. */
  apart(toDevice: Matrix, target: Surface, layout: ImageLayout, inherited?: Inherited, press?: Press): Painter {
    return new Painter(new View(this.rendering, toDevice, unclipped(boxOf(target)), layout, inherited, press), target);
  }

  paint(items: readonly SceneItem[]): void {
    const shown = this.touching(items),
      overdrawn = this.rendering.hairlines.snaps ? undefined : overdrawnStrokes(items);
    for (let i = 0; i < shown.length; i++) {
      const item = shown[i], later = overdrawn?.get(item);
      if (later && isVisible(later, this.rendering.layers)) this.strips.interrupt();
      else if (item.kind === "text" && item.object.knocksOut && !this.shapeOnly) i = paintTextObject(this, shown, i);
      else this.paintItem(item);
    }
    this.strips.interrupt();
  }

  /** The items that may show on the target. */
  touching(items: readonly SceneItem[]): readonly SceneItem[] {
    const { toDevice } = this.view;
    if (!this.rendering.culls || !toDevice.invertible) return items;
    const { x0, y0, x1, y1 } = this.#area;
    this.context.spend(items.length);
    return itemsWithin(items, new Rect(x0, y0, x1, y1).expand(MARGIN).transform(toDevice.invert()));
  }

  paintItem(item: SceneItem): void {
    const { surfaces, layers } = this.rendering;
    const { depth } = surfaces;
    this.context.spend(ITEM_WORK);
    try {
      const visible = isVisible(item, layers);
      if (!visible || item.kind !== "path") this.strips.interrupt();
      if (!visible) return;
      if (item.kind === "text") paintText(this, item);
      else if (item.kind === "path") paintPath(this, item);
      else if (item.kind === "image") paintImage(this, item);
      else if (item.kind === "form") paintForm(this, item);
      else if (item.kind === "shading") paintShadingItem(this, item);
    } catch (error) {
      const code = item.kind === "image" ? "damaged-image" : "damaged-content";
      const what = `One ${item.kind} is left out`;
      this.context.survive(code, what, this.context.costsOneItem(error) ? this.#forgiven(error) : error);
    } finally {
      surfaces.depth = depth;
    }
  }

  /** The limit's error as damage. What the item did before it was stopped is charged, so that many cannot add up. */
  #forgiven(error: Error): Error {
    this.context.spend(REFUSED_ITEM_WORK);
    return damaged(error.message);
  }

  /** From the state's user space to the device. */
  deviceCtm({ ctm }: GraphicsState): Matrix {
    if (ctm !== this.#ctm) this.#deviceCtm = (this.#ctm = ctm).multiply(this.view.toDevice);
    return this.#deviceCtm;
  }

  /** The part of the target inside the state's scissor. */
  windowOf(state: GraphicsState): Box {
    const clip = this.view.clips.resolve(state.clip);
    if (clip !== this.#clip) this.#window = intersect((this.#clip = clip).box, this.#area);
    return this.#window;
  }

  /** An upright rectangle, cut to the state's rectangular clips. */
  clipped(state: GraphicsState, rect: Rect): Rect {
    return rect.intersect(this.view.clips.resolve(state.clip).rect);
  }

  /** The part of the target that an item can change. */
  boxOf(item: SceneItem): Box {
    const window = this.windowOf(item.state);
    const extent = isEmpty(window) ? undefined : extentOf(item);
    return extent ? intersect(window, around(extent.transform(this.view.toDevice), MARGIN)) : NOTHING;
  }

  /**
   * Sets the brush's window, masks, alpha and blend mode for an item, and says whether anything can show. A group's
   * content has been `clipped` already.
   */
  aim(item: SceneItem, alpha: number, area?: Box, clipped: boolean = false): boolean {
    const { state } = item, { brush, view: { clips } } = this;
    const ignoresOpacity = this.shapeOnly && !state.rare.alphaIsShape;
    const softMask = ignoresOpacity ? undefined : state.softMask;
    const clip = clips.resolve(state.clip), needsMask = !clipped && clip.shaped && !clip.shaped.mask;
    const window = brush.window = area ?? (softMask || needsMask ? this.boxOf(item) : this.windowOf(state));
    brush.alpha = ignoresOpacity ? FULL : alpha * FULL + 0.5 | 0;
    if (!brush.alpha || isEmpty(window)) return false;
    const values = softMask ? softMaskOver(this, softMask, window) : CLEAR;
    if (values === BLOCKED) return false;
    const soft = values === CLEAR ? undefined : values;
    const hard = clipped ? undefined : clips.maskOf(clip, window);
    brush.mask = soft && hard ? soft.crop(window).multiply(hard) : soft ?? hard;
    brush.mode = this.shapeOnly ? "Normal" : this.view.press?.blendMode(state.blendMode) ?? state.blendMode;
    brush.source = undefined;
    brush.kept = 0;
    return true;
  }

  /** Aims the brush and loads it with the item's fill or stroke paint. Says whether anything can show. */
  load(item: SceneItem, stroking: boolean, area?: Box): boolean {
    const { state } = item, { view, brush } = this;
    const { paint, toDevice } = this.paintOf(state, stroking);
    const { space, pattern } = paint;
    if (!pattern && (space.family === "Pattern" || space.invisible)) return false;
    if (!this.aim(item, stroking ? state.strokeAlpha : state.fillAlpha, area ?? (pattern && this.boxOf(item)))) {
      return false;
    }
    const { rare } = state, slot = stroking ? 1 : 0;
    const shown = pattern?.kind === "shading" ? pattern.shading.space : pattern?.colored ? undefined : space;
    if (view.press) this.overprint(state, stroking, shown, pattern ? undefined : paint.components);
    if (pattern) {
      const coloring = this.coloring(rare, shown);
      this.useSource(patternSource(this, paint, pattern, toDevice, coloring), coloring);
      return true;
    }
    if (paint !== this.#paints[slot] || rare !== this.#rares[slot]) {
      const { spaces, change } = this.coloring(rare, space),
        pixel = (spaces?.(space) ?? space).toPixel(paint.components);
      this.#pixels[slot] = change?.(pixel) ?? pixel;
      this.#paints[slot] = paint;
      this.#rares[slot] = rare;
    }
    brush.color = this.#pixels[slot];
    return true;
  }

  coloring(rare: RareState, space: ColorSpace | undefined, intent: string = rare.renderingIntent): Coloring {
    return this.view.press?.coloring(rare, space, intent) ?? screenColoring(this.rendering.device, rare, intent);
  }

  /** On a press, has the brush leave alone the inks that a colour does not paint. Call it after `aim`. */
  overprint({ rare }: GraphicsState, stroking: boolean, space?: ColorSpace, color?: readonly number[]): void {
    const { press } = this.view;
    if (!press?.overprints || this.shapeOnly || !(stroking ? rare.strokeOverprint : rare.fillOverprint)) return;
    this.brush.kept = press.kept(rare, space ?? DEVICE_RGB, color);
  }

  /** A paint with the matrix of its scene, or the one that it stands for. */
  paintOf(state: GraphicsState, stroking: boolean): Inherited {
    const { inherited, toDevice } = this.view;
    const paint = stroking ? state.stroke : state.fill;
    return paint === INHERITED_PAINT && inherited ? (stroking && inherited.stroke) || inherited : { paint, toDevice };
  }

  /** Loads the brush with pixels that have passed the coloring's spaces, but not yet its change. */
  useSource(source: PixelSource, { change }: Coloring): void {
    this.brush.source = change ? recolored(source, change) : source;
  }
}
