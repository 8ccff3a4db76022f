// Clips on the device: a scissor of whole pixels, and a mask only where a clip is no upright rectangle.
import type { Budget } from "../base/limits.ts";
import type { Matrix } from "../base/matrix.ts";
import type { FillRule } from "../base/path.ts";
import type { Rect } from "../base/rect.ts";
import { clipBounds, EVERYWHERE } from "../scene/bounds.ts";
import type { Clip, TextItem } from "../scene/items.ts";
import { glyphPath } from "../scene/text.ts";
import { areaOf, around, type Box, intersect, NOTHING, SNAP_SLACK } from "./box.ts";
import { fillEdges } from "./coverage.ts";
import { edges } from "./edges.ts";
import { Mask } from "./mask.ts";
import { rectangleOf } from "./rectangles.ts";

export interface DeviceClip {
  readonly box: Box;
  /** Where the rectangular clips end exactly. `box` has every pixel that they touch. */
  readonly rect: Rect;
  /** The nearest clip, this one or one before it, that needs a mask. */
  readonly shaped: ShapedClip | undefined;
}

interface ShapedClip {
  readonly clip: Clip;
  readonly toDevice: Matrix;
  readonly box: Box;
  readonly parent: ShapedClip | undefined;
  /** With those of its parents; made once enough is painted through it. */
  mask: Mask | undefined;
  /** What drawing parts of it has cost so far, in pixels. */
  spent: number;
}

/** Older masks are dropped, and made again if they are needed. */
const KEPT_MASKS = 3;
const CLIP_WORK = 50;
/** In pixels of mask: what it costs to begin one, and each number of its edges. */
const DRAWING_COST = 10_000;
const EDGE_COST = 40;

export const unclipped = (box: Box): DeviceClip => ({ box, rect: EVERYWHERE, shaped: undefined });

export const isUpright = ({ a, b, c, d }: Matrix): boolean => (b === 0 && c === 0) || (a === 0 && d === 0);

/** Follows the clips of one scene as its items go by. It holds only the chain of the latest. */
export class ClipChain {
  readonly #root: DeviceClip;
  readonly #toDevice: Matrix;
  readonly #budget: Budget;
  readonly #chain: Clip[] = [];
  readonly #resolved = new Map<Clip, DeviceClip>();
  readonly #masked: ShapedClip[] = [];
  #latest: DeviceClip;

  constructor(root: DeviceClip, toDevice: Matrix, budget: Budget) {
    this.#root = this.#latest = root;
    this.#toDevice = toDevice;
    this.#budget = budget;
  }

  resolve(clip: Clip | undefined): DeviceClip {
    const chain = this.#chain;
    if (!clip) return this.#root;
    if (chain.length && clip === chain[chain.length - 1]) return this.#latest;
    const unseen: Clip[] = [];
    let known: Clip | undefined = clip;
    for (; known && !this.#resolved.has(known); known = known.parent) unseen.push(known);
    while (chain.length && chain[chain.length - 1] !== known) this.#resolved.delete(chain.pop()!);
    this.#budget.spend(unseen.length * CLIP_WORK);
    this.#latest = known ? this.#resolved.get(known)! : this.#root;
    for (const next of unseen.reverse()) {
      this.#resolved.set(next, this.#latest = this.#narrow(this.#latest, next));
      chain.push(next);
    }
    return this.#latest;
  }

  /**
   * The coverage over at least `needed`; undefined if the clip's box says it all. A large clip often serves one small
   * item, so it is drawn only there, until that has cost as much as drawing all of it.
   */
  maskOf({ shaped }: DeviceClip, needed: Box): Mask | undefined {
    if (!shaped || shaped.mask) return shaped?.mask;
    shaped.spent += areaOf(needed) + DRAWING_COST;
    const area = 2 * shaped.spent < areaOf(shaped.box) ? needed : shaped.box;
    const mask = this.#draw(shaped, area);
    shaped.spent += edges.length * EDGE_COST;
    for (let outer = shaped.parent; outer; outer = outer.parent) {
      const theirs = this.#reused(outer, area);
      mask.intersect(theirs ?? this.#draw(outer, area));
      if (theirs) break;
    }
    return area === needed ? mask : this.#keep(shaped, mask);
  }

  /** The whole mask of a clip that lies under many others, once redrawing its parts has cost as much. */
  #reused(outer: ShapedClip, area: Box): Mask | undefined {
    if (!outer.mask && !outer.parent && 2 * (outer.spent += areaOf(area) + DRAWING_COST) >= areaOf(outer.box)) {
      this.#keep(outer, this.#draw(outer, outer.box));
    }
    return outer.mask;
  }

  #keep(shaped: ShapedClip, mask: Mask): Mask {
    if (this.#masked.push(shaped) > KEPT_MASKS) {
      const oldest = this.#masked.shift()!;
      oldest.mask = undefined;
      oldest.spent = 0;
    }
    return shaped.mask = mask;
  }

  #narrow(outer: DeviceClip, clip: Clip): DeviceClip {
    if (clip.kind === "path") {
      const rectangle = rectangleOf(clip.path);
      const ctm = rectangle && clip.ctm.multiply(this.#toDevice);
      if (ctm && isUpright(ctm)) {
        const rect = rectangle.transform(ctm);
        const thin = Math.min(rect.width, rect.height) < 1;
        return {
          box: intersect(outer.box, around(rect, thin ? 0 : -SNAP_SLACK)),
          rect: outer.rect.intersect(rect),
          shaped: outer.shaped,
        };
      }
    }
    const bounds = clipBounds(clip);
    const box = intersect(outer.box, bounds ? around(bounds.transform(this.#toDevice), 0) : NOTHING);
    return {
      box,
      rect: outer.rect,
      shaped: { clip, toDevice: this.#toDevice, box, parent: outer.shaped, mask: undefined, spent: 0 },
    };
  }

  #draw({ clip, toDevice }: ShapedClip, area: Box): Mask {
    const budget = this.#budget;
    budget.spend(2 * areaOf(area));
    const mask = new Mask(area);
    const fill = (rule: FillRule, add: () => void) => {
      edges.begin(area, budget);
      add();
      edges.end();
      fillEdges(edges, rule, mask, budget);
    };
    if (clip.kind === "path") fill(clip.rule, () => edges.addPath(clip.path, clip.ctm.multiply(toDevice)));
    else {
      // The glyphs are one path (9.3.6). A substitute may wind the other way than the font it stands for, so it is apart.
      const keyOf = ({ font }: TextItem) => font.embedded || font;
      for (const key of new Set(clip.runs.map(keyOf))) {
        const runs = clip.runs.filter((run) => keyOf(run) === key);
        fill("nonzero", () => runs.forEach((run) => addGlyphs(run, run.state.ctm.multiply(toDevice))));
      }
    }
    return mask;
  }
}

function addGlyphs(run: TextItem, ctm: Matrix): void {
  for (let i = 0; i < run.glyphs.length; i++) {
    const path = glyphPath(run, i);
    if (path) edges.addPath(path, ctm);
  }
}
