// Scene items as SVG elements, with their clips, masks, blend modes and groups.
import { Matrix } from "../../base/matrix.ts";
import { Path } from "../../base/path.ts";
import { hexColor } from "../../base/pixels.ts";
import { INHERITED_PAINT } from "../../scene/initial-state.ts";
import type {
  Clip,
  FormItem,
  GraphicsState,
  PathItem,
  SceneItem,
  ShadingItem,
  SoftMask,
  TextItem,
} from "../../scene/items.ts";
import { isVisible } from "../../scene/layers.ts";
import { fillsText, glyphMatrix, glyphPath, glyphX, glyphY, strokesText } from "../../scene/text.ts";
import { type Attributes, element, startTag } from "../markup.ts";
import type { Scope } from "./definitions.ts";
import { drawImage } from "./images.ts";
import { matrixOf, number, pathOf, rectOf, urlOf } from "./notation.ts";
import { paintOf, shadingServer } from "./paints.ts";

const CAPS = [undefined, "round", "square"];
const JOINS = [undefined, "round", "bevel"];
/** Outlines are written at this size, because viewers round coordinates that are very small. */
const GLYPH_UNITS = 1000;

export function drawItems(items: readonly SceneItem[], scope: Scope): string[] {
  const { definitions } = scope, lines: string[] = [];
  let open: Clip | undefined;
  const visit = (item: SceneItem): void => {
    if (item.kind === "mark" || !isVisible(item, definitions.layers)) return;
    // Any element with a clip isolates what it holds, so a form gets one only if it must.
    if (item.kind === "form" && !isGroup(item)) return item.items.forEach(visit);
    definitions.context.attempt(
      item.kind === "image" ? "damaged-image" : "damaged-content",
      `One ${item.kind} is left out`,
      () => {
        const { clip, softMask, blendMode } = item.state, markup = drawItem(item, scope);
        if (!markup) return;
        const mask = softMask && urlOf(defineMask(softMask, scope)), clipPath = urlOf(defineClip(clip, scope));
        const style = blendMode === "Normal"
          ? undefined
          : `mix-blend-mode:${blendMode.replace(/\B[A-Z]/, "-$&").toLowerCase()}`;
        const shared = mask || style ? undefined : clip;
        if (shared !== open && open) lines.push("</g>");
        if (shared !== open && shared) lines.push(startTag("g", { "clip-path": clipPath }));
        open = shared;
        lines.push(mask || style ? element("g", { "clip-path": clipPath, mask, style }, markup) : markup);
      },
    );
  };
  items.forEach(visit);
  return open ? [...lines, "</g>"] : lines;
}

const isGroup = ({ group, state }: FormItem): boolean =>
  !!group && (group.isolated || state.fillAlpha < 1 || state.blendMode !== "Normal" || !!state.softMask);

function drawItem(item: Exclude<SceneItem, { kind: "mark" }>, scope: Scope): string {
  const { definitions } = scope;
  switch (item.kind) {
    case "form":
      return element(
        "g",
        { opacity: opacityOf(item.state.fillAlpha), style: "isolation:isolate" },
        drawItems(item.items, scope),
      );
    case "path":
      return definitions.count(drawPath(item, scope));
    case "text":
      return definitions.count(drawText(item, scope));
    case "image":
      return definitions.count(drawImage(item, scope));
    case "shading":
      return definitions.count(drawShading(item, scope));
  }
}

const opacityOf = (alpha: number): number | undefined => alpha < 1 ? number(alpha) : undefined;

function drawPath(item: PathItem, scope: Scope): string {
  const { state, path, fillRule, stroked } = item;
  if (!state.ctm.invertible) return "";
  return element("path", {
    d: pathOf(path),
    transform: state.ctm.equals(Matrix.identity) ? undefined : matrixOf(state.ctm),
    fill: fillRule ? paintOf(state.fill, item, state.ctm, scope) : "none",
    "fill-rule": fillRule === "evenodd" ? fillRule : undefined,
    "fill-opacity": fillRule && opacityOf(state.fillAlpha),
    ...stroked && { stroke: paintOf(state.stroke, item, state.ctm, scope), ...lineOf(state) },
  });
}

function lineOf({ line, strokeAlpha }: GraphicsState): Attributes {
  const dashed = line.dashArray.length > 0 && line.width > 0;
  return {
    "stroke-opacity": opacityOf(strokeAlpha),
    // A width of 0 is the thinnest line that the device can draw.
    "stroke-width": line.width > 0 ? number(line.width) : 1,
    "vector-effect": line.width > 0 ? undefined : "non-scaling-stroke",
    "stroke-linecap": CAPS[line.cap],
    "stroke-linejoin": JOINS[line.join],
    "stroke-miterlimit": line.join ? undefined : number(Math.max(1, line.miterLimit)),
    "stroke-dasharray": dashed ? line.dashArray.map(number).join(" ") : undefined,
    "stroke-dashoffset": dashed && line.dashPhase ? number(line.dashPhase) : undefined,
  };
}

/** The outlines of a run in user space. */
function outlinesOf(run: TextItem): Path {
  return new Path(run.glyphs.flatMap((_, index) => glyphPath(run, index)?.data ?? []));
}

function drawText(run: TextItem, scope: Scope): string {
  const { state, font, glyphs, mark } = run, { renderMode, size, horizontalScale } = state.text;
  const width = size * horizontalScale;
  if ((renderMode & 3) === 3 || width === 0) return "";
  const label = { "aria-label": glyphs.map((glyph) => font.unicode(glyph)).join("") };
  if (font.type3) {
    return element(
      "g",
      { ...label, opacity: opacityOf(state.fillAlpha) },
      glyphs.map((_, i) => drawType3(run, i, scope)).join(""),
    );
  }
  if (strokesText(renderMode) || state.fill.pattern || scope.inherited?.pattern) {
    const fillRule = fillsText(renderMode) ? "nonzero" : undefined;
    const shape = {
      kind: "path",
      state,
      mark,
      path: outlinesOf(run),
      fillRule,
      stroked: strokesText(renderMode),
    } as const;
    return element("g", label, drawPath(shape, scope));
  }
  const uses = glyphs.map((glyph, i) => {
    const outline = font.outline(glyph);
    if (!outline) return "";
    const write = (id: string) =>
      element("path", { id, d: pathOf(outline.transform(Matrix.identity.scale(GLYPH_UNITS))) });
    const x = number(glyphX(run, i) / width * GLYPH_UNITS), y = number(glyphY(run, i) / size * GLYPH_UNITS);
    return element("use", {
      "xlink:href": `#${scope.definitions.define(glyph, "", write)}`,
      x: x || undefined,
      y: y || undefined,
    });
  }).join("");
  const toScene = Matrix.identity.scale(width / GLYPH_UNITS, size / GLYPH_UNITS).multiply(run.textMatrix).multiply(
    state.ctm,
  );
  const paint = { fill: paintOf(state.fill, run, toScene, scope), "fill-opacity": opacityOf(state.fillAlpha) };
  return uses && element("g", { ...label, transform: matrixOf(toScene), ...paint }, uses);
}

function drawType3(run: TextItem, index: number, scope: Scope): string {
  const glyph = run.glyphs[index], drawing = run.drawing?.(glyph), { ctm, fill } = run.state;
  const toScene = run.font.type3!.matrix.multiply(glyphMatrix(run, index)).multiply(ctm);
  if (!drawing?.bounds || !toScene.invertible) return "";
  let inherited = fill === INHERITED_PAINT && scope.inherited || fill;
  const variant = inherited.pattern ? matrixOf(toScene) : paintOf(inherited, run, ctm, scope);
  // A pattern stays anchored to the page, wherever the glyph stands.
  if (inherited.pattern) {
    inherited = {
      ...inherited,
      pattern: { ...inherited.pattern, matrix: inherited.pattern.matrix.multiply(toScene.invert()) },
    };
  }
  const inner = {
    ...scope,
    area: drawing.bounds,
    scale: scope.scale * Math.sqrt(Math.abs(toScene.determinant)),
    inherited,
  };
  const id = scope.definitions.define(glyph, variant, (id) => element("g", { id }, drawItems(drawing.items, inner)));
  return element("use", { "xlink:href": `#${id}`, transform: matrixOf(toScene) });
}

function drawShading(item: ShadingItem, scope: Scope): string {
  const { ctm, fillAlpha } = item.state;
  const fill = urlOf(shadingServer(item.shading, ctm, false, item, Matrix.identity, scope));
  return fill ? element("rect", { ...rectOf(scope.area), fill, "fill-opacity": opacityOf(fillAlpha) }) : "";
}

/** A clip path is clipped by the one before it. The chain is walked in a loop, since it can be very long. */
function defineClip(innermost: Clip | undefined, { definitions }: Scope): string | undefined {
  const chain: Clip[] = [];
  for (let clip = innermost; clip; clip = clip.parent) chain.push(clip);
  definitions.context.spend(20 * chain.length);
  return chain.reduceRight((outer: string | undefined, clip) =>
    definitions.define(clip, "", (id) => {
      const shapes = clip.kind === "path"
        ? [{ d: pathOf(clip.path.transform(clip.ctm)), "clip-rule": clip.rule }]
        : clip.runs.map((run) => ({ d: pathOf(outlinesOf(run).transform(run.state.ctm)) }));
      return element(
        "clipPath",
        { id, "clip-path": urlOf(outer) },
        shapes.map((shape) => element("path", shape)).join(""),
      );
    }), undefined);
}

function defineMask(mask: SoftMask, scope: Scope): string {
  const { definitions } = scope, area = rectOf(scope.area), byLuminosity = mask.subtype === "Luminosity";
  return definitions.define(mask.source, `${matrixOf(mask.ctm)} ${scope.area.toArray()}`, (id) => {
    const backdrop = byLuminosity ? [element("rect", { ...area, fill: hexColor(mask.backdrop()) })] : [];
    const content = [...backdrop, ...drawItems([mask.group()], scope)], levels = mask.transfer();
    const attributes = {
      id,
      maskUnits: "userSpaceOnUse",
      ...area,
      style: byLuminosity ? undefined : "mask-type:alpha",
    };
    if (!levels) return element("mask", attributes, content);
    const table = { type: "table", tableValues: Array.from(levels, (level) => (level / 255).toFixed(3)).join(" ") };
    const functions = [...byLuminosity ? "RGB" : "A"].map((channel) => element(`feFunc${channel}`, table));
    const filter = { id: `${id}-f`, filterUnits: "userSpaceOnUse", ...area, "color-interpolation-filters": "sRGB" };
    return element("filter", filter, [
      element("feColorMatrix", { type: "saturate", values: 0 }),
      element("feComponentTransfer", {}, functions),
    ]) +
      element("mask", attributes, element("g", { filter: urlOf(filter.id) }, content));
  });
}
