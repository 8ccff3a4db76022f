// What painters share: one rendering, and within it one scene under one matrix.
import type { Context } from "../base/context.ts";
import { damaged } from "../base/errors.ts";
import type { Matrix } from "../base/matrix.ts";
import type { LayerStates, Paint, SoftMask } from "../scene/items.ts";
import type { Box } from "./box.ts";
import { ClipChain, type DeviceClip } from "./clip.ts";
import type { Device, Press } from "./coloring.ts";
import { type Hairlines, hairlinesAt } from "./hairlines.ts";
import type { Mask } from "./mask.ts";
import type { ImageLayout } from "./seams.ts";
import { SurfaceStack } from "./surfaces.ts";

/** The image that is being made. */
export interface Output {
  /** All of it, of which a tile is a part. */
  readonly whole: Box;
  readonly pixelsPerPoint: number;
  readonly device: Device;
}

/** One call's painting, across all its tiles. */
export class Rendering {
  readonly context: Context;
  readonly layers: LayerStates;
  readonly surfaces: SurfaceStack;
  readonly hairlines: Hairlines;
  readonly whole: Box;
  readonly device: Device;
  /** Whether the area is a small enough part of the page to be worth finding the items that touch it. */
  culls = false;
  /** The patterns, masks and glyphs being painted, outermost first. */
  readonly #active: object[] = [];

  constructor(context: Context, layers: LayerStates, { whole, pixelsPerPoint, device }: Output) {
    this.context = context;
    this.layers = layers;
    this.whole = whole;
    this.device = device;
    this.surfaces = new SurfaceStack(context);
    this.hairlines = hairlinesAt(pixelsPerPoint);
  }

  /** Paints content that could name itself. `what` starts the message. */
  nested<T>(source: object, what: string, paint: () => T): T {
    if (this.#active.includes(source)) throw damaged(`${what} uses itself`);
    this.context.check("contentNesting", this.#active.length + 1, what);
    this.context.spend(NESTING_WORK);
    this.#active.push(source);
    try {
      return paint();
    } finally {
      this.#active.pop();
    }
  }
}

const NESTING_WORK = 2000;

/** The paint of whatever uses an uncoloured pattern or glyph, and the matrix of the scene that it comes from. */
export interface Inherited {
  readonly paint: Paint;
  readonly toDevice: Matrix;
  /** A glyph strokes with the text's stroking colour; a pattern has only the one. */
  readonly stroke?: Inherited;
}

export class View {
  readonly rendering: Rendering;
  /** From scene space. */
  readonly toDevice: Matrix;
  readonly area: Box;
  /** The clip that the scene starts with. */
  readonly root: DeviceClip;
  readonly clips: ClipChain;
  readonly layout: ImageLayout;
  readonly inherited: Inherited | undefined;
  readonly press: Press | undefined;
  /** The soft mask last drawn, since runs of items share one. */
  softMask: { readonly source: SoftMask; readonly mask: Mask } | undefined = undefined;
  /**
   * By the depth of working surfaces, a soft mask that has served one item only. What that item holds is painted deeper,
   * so the next mask at the same depth can take its memory.
   */
  readonly passingMasks: (Mask | undefined)[] = [];

  constructor(
    rendering: Rendering,
    toDevice: Matrix,
    clip: DeviceClip,
    layout: ImageLayout,
    inherited?: Inherited,
    press?: Press,
  ) {
    this.rendering = rendering;
    this.toDevice = toDevice;
    this.area = clip.box;
    this.root = clip;
    this.clips = new ClipChain(clip, toDevice, rendering.context);
    this.layout = layout;
    this.inherited = inherited;
    this.press = press;
  }
}
