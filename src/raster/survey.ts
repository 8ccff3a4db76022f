// One look over a scene before painting: what kind of compositing it needs, and what has to be loaded for it.
import { mapTogether, survivable } from "../base/errors.ts";
import type { Budget } from "../base/limits.ts";
import type { GraphicsState, ImageItem, Paint, SceneItem } from "../scene/items.ts";
import type { Shading } from "../scene/shading.ts";
import { isOpaque } from "../scene/state.ts";
import { type ImageLayout, layoutOf } from "./seams.ts";

export interface Survey {
  /** Some item blends with what lies under the list. */
  blends: boolean;
  /** Painting may need working surfaces. */
  layered: boolean;
  /** Some item lets what lies under it show through. */
  translucent: boolean;
  overprints: boolean;
  /** A press would print it otherwise than a screen shows it. */
  needsPress: boolean;
  /** Those of forms too. */
  readonly images: ImageItem[];
  /** Made on first use. */
  layout: ImageLayout | undefined;
  /** By font, image or colour space: a call that loads what it needs. */
  readonly needs: Map<object, () => unknown>;
}

const known = new WeakMap<readonly SceneItem[], Survey>();

export function surveyOf(items: readonly SceneItem[]): Readonly<Survey> {
  let survey = known.get(items);
  if (survey) return survey;
  survey = {
    blends: false,
    layered: false,
    translucent: false,
    overprints: false,
    needsPress: false,
    images: [],
    layout: undefined,
    needs: new Map(),
  };
  let last: GraphicsState | undefined;
  for (let i = 0; i < items.length; i++) {
    const item = items[i], { state, kind } = item;
    if (kind === "mark") continue;
    if (kind !== "path" && (kind !== "text" || state !== last || !survey.needs.has(item.font))) noteItem(survey, item);
    if (state === last) continue;
    if (state.fill !== last?.fill) notePaint(survey, state.fill);
    if (state.stroke !== last?.stroke) notePaint(survey, state.stroke);
    last = state;
    survey.blends ||= state.blendMode !== "Normal";
    survey.layered ||= state.softMask !== undefined;
    survey.translucent ||= !isOpaque(state);
    const { rare } = state;
    survey.overprints ||= rare.fillOverprint || rare.strokeOverprint;
    survey.needsPress ||= survey.overprints || rare.transfer !== undefined || rare.halftone !== undefined;
  }
  known.set(items, survey);
  return survey;
}

export function imageLayoutOf(items: readonly SceneItem[]): ImageLayout {
  const survey: Survey = surveyOf(items);
  return survey.layout ??= layoutOf(survey.images);
}

/** Whether the item itself, leaving aside what a form holds, lets what lies under it show through. */
export function isTranslucent(item: SceneItem): boolean {
  return item.kind !== "mark" && !isOpaque(item.state) || item.kind === "image" && item.image.translucent;
}

function noteItem(survey: Survey, item: SceneItem): void {
  const { needs } = survey;
  if (item.kind === "text") {
    const { font, state } = item;
    if (!needs.has(font) && state.text.renderMode !== 3) needs.set(font, () => font.prepare());
  } else if (item.kind === "image") {
    const { image } = item;
    survey.images.push(item);
    survey.translucent ||= image.translucent;
    needs.set(image, () => mapTogether([image, image.mask()], (part) => part?.prepare()));
  } else if (item.kind === "shading") noteShading(survey, item.shading);
  else if (item.kind === "form") {
    const inner = surveyOf(item.items);
    survey.blends ||= inner.blends && !item.group?.isolated;
    survey.layered ||= inner.layered || item.group !== undefined;
    survey.translucent ||= inner.translucent;
    survey.overprints ||= inner.overprints;
    survey.needsPress ||= inner.needsPress;
    for (const image of inner.images) survey.images.push(image);
    for (const [part, load] of inner.needs) needs.set(part, load);
  }
}

function notePaint(survey: Survey, { space, components, pattern }: Paint): void {
  if (pattern?.kind === "shading") noteShading(survey, pattern.shading);
  else if (pattern) survey.layered = true;
  // Black ink alone needs no table, so another colour is the better sample of its space.
  else if (!space.direct && (components[0] || components[1] || components[2] || !survey.needs.has(space))) {
    survey.needs.set(space, () => space.toPixel(components));
  }
}

function noteShading(survey: Survey, shading: Shading): void {
  survey.layered = true;
  survey.needs.set(shading.space, () => shading.geometry());
}

/** Waits for fonts, decoders and colour tables together. Left to painting, each would make it start again. */
export function prepare(items: readonly SceneItem[], budget: Budget): void {
  mapTogether(surveyOf(items).needs.values(), (load) => {
    try {
      load();
    } catch (error) {
      // Painting meets the same damage, and reports it.
      if (!budget.costsOneItem(error)) survivable(error);
    }
  });
}
