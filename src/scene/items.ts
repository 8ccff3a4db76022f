// The display list. It does not depend on resolution, and keeps what the file said so that it can be written back.
// A page's scene is in default user space; a pattern cell's is in pattern space; a Type 3 glyph's is in glyph space.
import type { Matrix } from "../base/matrix.ts";
import type { FillRule, Path } from "../base/path.ts";
import type { Rect } from "../base/rect.ts";
import type { ColorSpace } from "../color/color-space.ts";
import type { Font, Glyph } from "../fonts/font.ts";
import type { Dict, PdfString, PdfValue, Stream } from "../syntax/objects.ts";
import type { SceneImage } from "./image.ts";
import type { Shading } from "./shading.ts";
import type { BlendMode, LineStyle, RareState, TextState } from "./state.ts";

export type SceneItem = PathItem | TextItem | ImageItem | ShadingItem | FormItem | MarkItem;

/** The innermost open marked-content sequence, linked to those around it, across forms too. */
export interface Mark {
  readonly parent: Mark | undefined;
  readonly tag: string;
  readonly properties: Dict | undefined;
  /** This sequence's own MCID. */
  readonly mcid: number | undefined;
  /** The form whose content holds the sequence; undefined in the page's own content. */
  readonly owner: Stream | undefined;
  readonly layer: LayerCondition | undefined;
}

interface Item {
  readonly state: GraphicsState;
  readonly mark: Mark | undefined;
}

export interface PathItem extends Item {
  readonly kind: "path";
  /** In user space. */
  readonly path: Path;
  /** Undefined if the path is not filled. */
  readonly fillRule: FillRule | undefined;
  readonly stroked: boolean;
}

/** One text-showing operator. `glyphMatrix` in text.ts places its glyphs. */
export interface TextItem extends Item {
  readonly kind: "text";
  readonly font: Font;
  /** Shared by the runs between one BT and ET. It `knocksOut` if TK is on and some of them are not opaque (9.3.8). */
  readonly object: { readonly knocksOut: boolean };
  /** The operand: a string, or TJ's strings and adjustments. */
  readonly shown: PdfString | readonly PdfValue[];
  /** Tm at the start of the run. */
  readonly textMatrix: Matrix;
  readonly glyphs: readonly Glyph[];
  /** The pen before each glyph, in text space along the writing direction; then one more, after the run. */
  readonly offsets: readonly number[];
  /** For a Type 3 font, a glyph's drawing. */
  readonly drawing: ((glyph: Glyph) => GlyphDrawing | undefined) | undefined;
}

/** A Type 3 glyph procedure, interpreted. */
export interface GlyphDrawing {
  /** In glyph space. Items whose paint is `INHERITED_PAINT` take the text's colour. */
  readonly items: readonly SceneItem[];
  /** The box of the items; undefined if there are none. */
  readonly bounds: Rect | undefined;
  /** True after d0, false after d1. */
  readonly colored: boolean;
}

/** The image fills the unit square of user space. */
export interface ImageItem extends Item {
  readonly kind: "image";
  readonly image: SceneImage;
  /** The resource name; undefined for an inline image. */
  readonly name: string | undefined;
  readonly layer: LayerCondition | undefined;
}

/** The sh operator. */
export interface ShadingItem extends Item {
  readonly kind: "shading";
  readonly shading: Shading;
}

export interface GroupAttributes {
  readonly isolated: boolean;
  readonly knockout: boolean;
  readonly space: ColorSpace | undefined;
}

/**
 * A form XObject. Its items are in the same scene space as the form, and their clip chains run through the form's
 * box to `state.clip`. In a group they start with alpha, blend mode and soft mask reset, and `state` has the group's.
 */
export interface FormItem extends Item {
  readonly kind: "form";
  readonly source: Stream;
  readonly name: string | undefined;
  readonly matrix: Matrix;
  readonly bbox: Rect | undefined;
  readonly resources: Dict | undefined;
  readonly group: GroupAttributes | undefined;
  readonly layer: LayerCondition | undefined;
  readonly items: readonly SceneItem[];
}

/** Where a marked-content sequence begins (BMC, BDC), or a point stands (MP, DP). It paints nothing. */
export interface MarkItem extends Item {
  readonly kind: "mark";
  readonly mark: Mark;
  readonly point: boolean;
}

/** An annotation's appearance, placed on the page. */
export interface AnnotationScene {
  readonly source: Dict;
  readonly form: FormItem;
}

export interface Scene {
  readonly items: readonly SceneItem[];
  readonly group: GroupAttributes | undefined;
  /** Estimated memory. */
  readonly bytes: number;
}

/** A colour in its own space, or a pattern. */
export interface Paint {
  readonly space: ColorSpace;
  /** For an uncoloured pattern, the components in `space.base`. */
  readonly components: readonly number[];
  /** Undefined in a Pattern space until a pattern is chosen; nothing is painted then. */
  readonly pattern: TilingPattern | ShadingPattern | undefined;
}

export interface TilingPattern {
  readonly kind: "tiling";
  readonly source: Stream;
  /** From pattern space to the space of the scene that uses it. */
  readonly matrix: Matrix;
  readonly bbox: Rect;
  readonly xStep: number;
  readonly yStep: number;
  /** False if the cell is a stencil for the paint's own colour. */
  readonly colored: boolean;
  /** The cell, as a scene in pattern space. */
  cell(): readonly SceneItem[];
}

export interface ShadingPattern {
  readonly kind: "shading";
  readonly source: Dict;
  /** From shading space to the space of the scene that uses it. */
  readonly matrix: Matrix;
  readonly shading: Shading;
}

/** The newest clip, linked to those before it. Items under one clip share the instance. */
export type Clip = PathClip | TextClip;

export interface PathClip {
  readonly kind: "path";
  readonly parent: Clip | undefined;
  readonly path: Path;
  readonly ctm: Matrix;
  readonly rule: FillRule;
}

export interface TextClip {
  readonly kind: "text";
  readonly parent: Clip | undefined;
  readonly runs: readonly TextItem[];
}

export interface SoftMask {
  readonly source: Dict;
  readonly subtype: "Alpha" | "Luminosity";
  /** The CTM when the mask was set. */
  readonly ctm: Matrix;
  /** The mask's group, in the space of the scene that uses it. */
  group(): FormItem;
  /** BC as an opaque pixel. */
  backdrop(): number;
  /** TR as 256 levels; undefined for the identity. */
  transfer(): Uint8Array | undefined;
}

/** The graphics state (8.4). Items share a state, and its parts, until something in it changes. */
export interface GraphicsState {
  /** From user space to scene space. */
  readonly ctm: Matrix;
  readonly clip: Clip | undefined;
  readonly fill: Paint;
  readonly stroke: Paint;
  readonly fillAlpha: number;
  readonly strokeAlpha: number;
  readonly blendMode: BlendMode;
  readonly softMask: SoftMask | undefined;
  readonly line: LineStyle;
  readonly text: TextState;
  readonly rare: RareState;
}

/** Says whether an optional content group is on. */
export type LayerStates = (group: Dict) => boolean;

/** An optional content group or membership dictionary (ISO 32000-2, 8.11), left open so one scene serves any choice. */
export interface LayerCondition {
  readonly source: Dict;
  /** The groups that it depends on. */
  readonly groups: readonly Dict[];
  isVisible(states: LayerStates): boolean;
}
