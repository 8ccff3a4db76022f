// Graphics states in their public form. Equal parts become one object, so that a change shows by identity.
import { Matrix } from "../base/matrix.ts";
import { unpackRgb } from "../base/pixels.ts";
import { parseHalftone } from "../color/halftone.ts";
import type { PageCore } from "../document/core/page-core.ts";
import type { Font } from "../fonts/font.ts";
import { INHERITED_PAINT } from "../scene/initial-state.ts";
import type { Clip, GraphicsState, Paint, SceneItem, ShadingPattern, SoftMask, TilingPattern } from "../scene/items.ts";
import type { Shading } from "../scene/shading.ts";
import { dictOf } from "../syntax/objects.ts";
import { describeSpace } from "./color-spaces.ts";
import type {
  ElementClip,
  ElementPaint,
  ElementSoftMask,
  ElementState,
  PageElement,
  ShadingInfo,
} from "./element-types.ts";
import { describeFont, type FontInfo } from "./fonts.ts";
import { rawObject, rawResources } from "./objects.ts";
import { segmentsOf } from "./segments.ts";
import { describeRun } from "./text-runs.ts";

/** Where a scene stands: a page's own, a pattern's cell or a Type 3 glyph. */
export interface Placement {
  /** From scene space to the page's default user space. */
  readonly matrix: Matrix;
  /** The colour of whatever uses an uncoloured cell or glyph. */
  readonly paint?: Paint;
}

/** Turns another scene of the same page into elements. */
export type Descend = (items: readonly SceneItem[], placement: Placement) => PageElement[];

const CAPS = ["butt", "round", "square"] as const;
const JOINS = ["miter", "round", "bevel"] as const;
const STATE_BYTES = 300;
const NUMBER_BYTES = 24;

/** Remembers what `make` gives for each key. */
export function memo<Key, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, make(key));
    return known.get(key)!;
  };
}

export function describeShading({ type, space, source }: Shading): ShadingInfo {
  const coords = dictOf(source)!.numbers("Coords");
  return { type, colorSpace: describeSpace(space), coords, definition: rawObject(source) };
}

export function changedKeys(before: ElementState, after: ElementState): (keyof ElementState)[] {
  if (before === after) return [];
  const keys = Object.keys(after) as (keyof ElementState)[];
  return keys.filter((key) => key === "ctm" ? !before.ctm.equals(after.ctm) : before[key] !== after[key]);
}

export class StateReader {
  /** From scene space to the displayed page. */
  readonly toPage: Matrix;
  readonly state: (state: GraphicsState) => ElementState = memo((state) => this.#describe(state));
  readonly font: (font: Font) => FontInfo = memo((font) => describeFont(this.#page.doc, font));
  readonly #page: PageCore;
  readonly #placement: Placement;
  readonly #descend: Descend;
  readonly #clip = memo((clip: Clip) => this.#describeClip(clip));
  readonly #clips = memo((clip: Clip | undefined) => this.#describeClips(clip));
  readonly #softMask = memo((mask: SoftMask) => this.#describeSoftMask(mask));
  readonly #paints = memo((_spaceOrPattern: object) => new Map<string, ElementPaint>());
  readonly #dashes = memo((joined: string) => joined ? joined.split(" ").map(Number) : []);
  readonly #transfer = memo(rawObject);
  readonly #halftone = memo((source: Parameters<typeof parseHalftone>[0]) =>
    this.#page.context.attempt("damaged-object", "A halftone", () => parseHalftone(source))
  );
  #bytes = 0;

  constructor(page: PageCore, placement: Placement, descend: Descend) {
    this.#page = page;
    this.#placement = placement;
    this.#descend = descend;
    this.toPage = placement.matrix.multiply(page.geometry.matrix);
  }

  /** Counts memory that the result will hold. */
  charge(bytes: number): void {
    this.#page.context.spend(bytes);
    this.#page.context.keep(2 * bytes);
    this.#page.context.check("sceneBytes", this.#bytes += bytes, "The list of elements");
  }

  /** The paint itself, or the one that it stands for in an uncoloured cell or glyph. */
  resolve(paint: Paint): Paint {
    return paint === INHERITED_PAINT ? this.#placement.paint ?? paint : paint;
  }

  #describe(state: GraphicsState): ElementState {
    const { line, text, rare: { transfer, halftone, ...rare } } = state, { matrix } = this.#placement;
    this.charge(STATE_BYTES);
    return {
      ctm: matrix === Matrix.identity ? state.ctm : state.ctm.multiply(matrix),
      clips: this.#clips(state.clip),
      fill: this.#paint(this.resolve(state.fill)),
      stroke: this.#paint(this.resolve(state.stroke)),
      fillOpacity: state.fillAlpha,
      strokeOpacity: state.strokeAlpha,
      blendMode: state.blendMode,
      softMask: state.softMask && this.#softMask(state.softMask),
      lineWidth: line.width,
      lineCap: CAPS[line.cap] ?? "butt",
      lineJoin: JOINS[line.join] ?? "miter",
      miterLimit: line.miterLimit,
      dashArray: this.#dashes(line.dashArray.join(" ")),
      dashPhase: line.dashPhase,
      font: text.font && this.font(text.font),
      fontSize: text.size,
      characterSpacing: text.characterSpacing,
      wordSpacing: text.wordSpacing,
      horizontalScale: text.horizontalScale,
      leading: text.leading,
      rise: text.rise,
      textRenderMode: text.renderMode,
      ...rare,
      transfer: transfer && this.#transfer(transfer.source),
      halftone: halftone && this.#halftone(halftone),
    };
  }

  #describeClips(newest: Clip | undefined): ElementClip[] {
    const clips: ElementClip[] = [];
    for (let clip = newest; clip; clip = clip.parent) clips.push(this.#clip(clip));
    this.charge(clips.length * 8);
    return clips.reverse();
  }

  #describeClip(clip: Clip): ElementClip {
    if (clip.kind === "text") return { kind: "text", runs: clip.runs.map((run) => describeRun(run, this.toPage)) };
    this.charge(clip.path.data.length * NUMBER_BYTES);
    return { kind: "path", segments: segmentsOf(clip.path, clip.ctm.multiply(this.toPage)), fillRule: clip.rule };
  }

  #describeSoftMask(mask: SoftMask): ElementSoftMask {
    return {
      type: mask.subtype,
      elements: (options) => this.#page.call(() => this.#descend([mask.group()], this.#placement), options),
    };
  }

  #paint({ space, components, pattern }: Paint): ElementPaint {
    const known = this.#paints(pattern?.source ?? space), key = `${components} ${pattern?.matrix.toArray()}`;
    if (known.has(key)) return known.get(key)!;
    const stencil = pattern?.kind === "tiling" && !pattern.colored;
    const own = space.family !== "Pattern" ? space : stencil ? space.base : undefined;
    const color = own && { space: own, components, pattern: undefined };
    const pixel = own && this.#page.context.attempt("damaged-content", "A colour", () => own.toPixel(components));
    const paint = {
      colorSpace: describeSpace(space),
      components: [...components],
      rgb: pixel === undefined ? undefined : unpackRgb(pixel),
      pattern: pattern && this.#pattern(pattern, color),
    };
    known.set(key, paint);
    return paint;
  }

  #pattern(pattern: TilingPattern | ShadingPattern, paint: Paint | undefined): ElementPaint["pattern"] {
    const matrix = pattern.matrix.multiply(this.toPage), page = this.#page;
    if (pattern.kind === "shading") return { kind: "shading", matrix, shading: describeShading(pattern.shading) };
    const { bbox: cell, xStep, yStep, colored, source } = pattern;
    const placement = { matrix: pattern.matrix.multiply(this.#placement.matrix), paint };
    return {
      kind: "tiling",
      matrix,
      cell,
      xStep,
      yStep,
      colored,
      elements: (options) => page.call(() => this.#descend(pattern.cell(), placement), options),
      resources: (options) => page.call(() => rawResources(source.dict.dict("Resources")), options),
    };
  }
}
