// The public form of the scene. Positions are on the displayed page.
import type { Matrix, Point } from "../base/matrix.ts";
import type { Rect } from "../base/rect.ts";
import type { Halftone } from "../color/halftone.ts";
import type { CallOptions } from "../document/core/options.ts";
import type { BlendMode } from "../scene/state.ts";
import type { ColorSpaceInfo } from "./color-spaces.ts";
import type { FontInfo } from "./fonts.ts";
import type { ImageInfo } from "./images.ts";
import type { RawDictionary, RawObject, RawResources } from "./objects.ts";
import type { Operation } from "./operations.ts";
import type { PathSegment } from "./segments.ts";

/** Something that a page draws or marks. */
export type PageElement = PathElement | TextElement | ImageElement | ShadingElement | FormElement | MarkElement;

/** What every element has. */
export interface ElementBase {
  /** Its box before clipping, with half the line width around a stroke. A shading's is that of its clips. */
  readonly bbox: Rect;
  /** The graphics state. Elements share one, and its parts, until something changes. */
  readonly state: ElementState;
  /** The keys of `state` that differ from the element before it; for the first, from its form or the initial state. */
  readonly changed: readonly (keyof ElementState)[];
  /** Whether it, or anything in it, has an opacity below 1, a blend mode or a soft mask. */
  readonly transparent: boolean;
  /** The ids of the layers that decide whether it shows. */
  readonly layers: readonly string[];
  /** False if its layers hide it. */
  readonly visible: boolean;
  /** The tags of the marked-content sequences around it, outermost first. */
  readonly tags: readonly string[];
  /** The id of the innermost of those sequences that has one. */
  readonly mcid: number | undefined;
  /** The structure element that holds it. */
  readonly structure: StructureParent | undefined;
}

/** A structure element, seen from its content. */
export interface StructureParent {
  /** The standard type after role mapping, such as `"P"`. */
  readonly role: string;
  /** The type as written. */
  readonly type: string;
  /** The element's object number, as in `doc.structure()`. */
  readonly object: number | undefined;
  /** The element around it. */
  readonly parent: StructureParent | undefined;
}

/** A path that is filled, stroked or both. */
export interface PathElement extends ElementBase {
  /** Tells the elements apart. */
  readonly kind: "path";
  /** The path. */
  readonly segments: readonly PathSegment[];
  /** Undefined if it is not filled. */
  readonly fillRule: "nonzero" | "evenodd" | undefined;
  /** Whether it is stroked. */
  readonly stroked: boolean;
}

/** What one text-showing operator shows. */
export interface TextElement extends ElementBase {
  /** Tells the elements apart. */
  readonly kind: "text";
  /** The characters' text, joined, with no spaces inferred. */
  readonly text: string;
  /** The strings as written, joined. */
  readonly bytes: Uint8Array;
  /** The font. */
  readonly font: FontInfo;
  /** From text space to user space, at the start of the run. */
  readonly textMatrix: Matrix;
  /** How far the run moves the pen, in text space. */
  readonly length: number;
  /** The numbers of TJ, in thousandths of the font size, each with the index of the character that follows it. */
  readonly adjustments: readonly { readonly index: number; readonly amount: number }[];
  /** One for each character code. */
  readonly characters: readonly TextCharacter[];
}

/** One character code of a text element. */
export interface TextCharacter {
  /** The code in the font's encoding. */
  readonly code: number;
  /** What it means; empty if nothing says. */
  readonly text: string;
  /** Where the glyph starts on its baseline. */
  readonly origin: Point;
  /** The glyph's width by the font's ascent and descent. */
  readonly bbox: Rect;
  /** In a Type 3 font, what the glyph draws here. */
  readonly elements?: (options?: CallOptions) => Promise<PageElement[]>;
}

/** An image XObject or inline image, which fills the unit square of user space. */
export interface ImageElement extends ElementBase {
  /** Tells the elements apart. */
  readonly kind: "image";
  /** The resource name; undefined for an inline image. */
  readonly name: string | undefined;
  /** Whether the content stream itself holds it. */
  readonly inline: boolean;
  /** The image. */
  readonly image: ImageInfo;
}

/** A shading painted over the whole clip. */
export interface ShadingElement extends ElementBase {
  /** Tells the elements apart. */
  readonly kind: "shading";
  /** The shading, in user space. */
  readonly shading: ShadingInfo;
}

/** A form XObject, which may be a transparency group. */
export interface FormElement extends ElementBase {
  /** Tells the elements apart. */
  readonly kind: "form";
  /** The resource name. */
  readonly name: string | undefined;
  /** The number of its stream, for `doc.object`. */
  readonly object: number | undefined;
  /** From the form's space to user space. */
  readonly matrix: Matrix;
  /** Set if it is a transparency group. */
  readonly group:
    | { readonly isolated: boolean; readonly knockout: boolean; readonly colorSpace: ColorSpaceInfo | undefined }
    | undefined;
  /** What it draws. */
  readonly elements: readonly PageElement[];
  /** Its content as written. */
  operations(options?: CallOptions): Promise<Operation[]>;
  /** Its own named resources. */
  resources(options?: CallOptions): Promise<RawResources>;
}

/** The start of a marked-content sequence, or a marked point. It draws nothing; its box is that of its content. */
export interface MarkElement extends ElementBase {
  /** Tells the elements apart. */
  readonly kind: "mark";
  /** Such as `"Span"` or `"Artifact"`. */
  readonly tag: string;
  /** The property list. */
  readonly properties: RawDictionary | undefined;
  /** True for MP and DP. */
  readonly point: boolean;
  /** How many of the elements after it in the same list belong to the sequence. */
  readonly count: number;
}

/** The graphics state (ISO 32000-2, 8.4). Lengths are in user space, as the file gives them. */
export interface ElementState {
  /** From user space to the page's default user space. `page.matrix` goes on from there to the displayed page. */
  readonly ctm: Matrix;
  /** The clips in force, oldest first. */
  readonly clips: readonly ElementClip[];
  /** What fills are painted with. */
  readonly fill: ElementPaint;
  /** What strokes are painted with. */
  readonly stroke: ElementPaint;
  /** The opacity of fills and images, 0 to 1. */
  readonly fillOpacity: number;
  /** The opacity of strokes, 0 to 1. */
  readonly strokeOpacity: number;
  /** How colours mix with those below. */
  readonly blendMode: BlendMode;
  /** The soft mask, if one is set. */
  readonly softMask: ElementSoftMask | undefined;
  /** The width of strokes. */
  readonly lineWidth: number;
  /** The shape of a stroke's ends. */
  readonly lineCap: "butt" | "round" | "square";
  /** The shape of a stroke's corners. */
  readonly lineJoin: "miter" | "round" | "bevel";
  /** The longest miter, in line widths. */
  readonly miterLimit: number;
  /** The lengths of dashes and gaps; empty for a solid line. */
  readonly dashArray: readonly number[];
  /** How far into the dashes a stroke starts. */
  readonly dashPhase: number;
  /** The font, once one is set. */
  readonly font: FontInfo | undefined;
  /** The operand of Tf. */
  readonly fontSize: number;
  /** The operand of Tc. */
  readonly characterSpacing: number;
  /** The operand of Tw. */
  readonly wordSpacing: number;
  /** The operand of Tz, with 1 for 100%. */
  readonly horizontalScale: number;
  /** The operand of TL. */
  readonly leading: number;
  /** The operand of Ts. */
  readonly rise: number;
  /** The operand of Tr: 0 fills, 1 strokes, 2 does both, 3 neither, and 4 to 7 also clip. */
  readonly textRenderMode: number;
  /** Whether a text object's glyphs knock each other out. */
  readonly textKnockout: boolean;
  /** Such as `"RelativeColorimetric"`. */
  readonly renderingIntent: string;
  /** The flatness tolerance. */
  readonly flatness: number;
  /** The smoothness tolerance. */
  readonly smoothness: number;
  /** Whether strokes are fitted to pixels. */
  readonly strokeAdjustment: boolean;
  /** Whether the opacities and the soft mask count as shape. */
  readonly alphaIsShape: boolean;
  /** Whether fills overprint. */
  readonly fillOverprint: boolean;
  /** Whether strokes overprint. */
  readonly strokeOverprint: boolean;
  /** 0 or 1. */
  readonly overprintMode: number;
  /** The transfer function or functions, unless they change nothing. */
  readonly transfer: RawObject | undefined;
  /** The halftone, unless it is the device's own. */
  readonly halftone: Halftone | undefined;
}

/** A clip, on the displayed page. */
export type ElementClip =
  | { readonly kind: "path"; readonly segments: readonly PathSegment[]; readonly fillRule: "nonzero" | "evenodd" }
  | { readonly kind: "text"; readonly runs: readonly Pick<TextElement, "text" | "characters" | "bbox">[] };

/** A colour or a pattern. */
export interface ElementPaint {
  /** The colour's own space. */
  readonly colorSpace: ColorSpaceInfo;
  /** The colour in that space; for an uncoloured pattern, in its base. */
  readonly components: readonly number[];
  /** The colour as sRGB, 0 to 255; undefined for a pattern with colours of its own. */
  readonly rgb: readonly [number, number, number] | undefined;
  /** The pattern, in a Pattern space. */
  readonly pattern: TilingPatternInfo | ShadingPatternInfo | undefined;
}

/** A pattern that repeats a cell. */
export interface TilingPatternInfo {
  /** Tells the patterns apart. */
  readonly kind: "tiling";
  /** From pattern space to the displayed page. */
  readonly matrix: Matrix;
  /** The cell's box, in pattern space. */
  readonly cell: Rect;
  /** The distance between columns of cells, in pattern space. */
  readonly xStep: number;
  /** The distance between rows of cells. */
  readonly yStep: number;
  /** False if the cell is a stencil for the paint's own colour. */
  readonly colored: boolean;
  /** What the cell at the pattern's origin draws. */
  elements(options?: CallOptions): Promise<PageElement[]>;
  /** The pattern's own named resources. */
  resources(options?: CallOptions): Promise<RawResources>;
}

/** A pattern that paints a shading. */
export interface ShadingPatternInfo {
  /** Tells the patterns apart. */
  readonly kind: "shading";
  /** From the shading's space to the displayed page. */
  readonly matrix: Matrix;
  /** What is painted. */
  readonly shading: ShadingInfo;
}

/** A shading. */
export interface ShadingInfo {
  /** 1 is by function, 2 axial, 3 radial, 4 and 5 triangles, 6 and 7 patches. */
  readonly type: number;
  /** The space of its colours. */
  readonly colorSpace: ColorSpaceInfo;
  /** The ends of an axial shading, or the circles of a radial one, in its own space. */
  readonly coords: readonly number[] | undefined;
  /** The dictionary or stream in the file. */
  readonly definition: RawObject;
}

/** A soft mask. */
export interface ElementSoftMask {
  /** Which part of the mask's group becomes opacity. */
  readonly type: "Alpha" | "Luminosity";
  /** The mask's group, as one form element. */
  elements(options?: CallOptions): Promise<PageElement[]>;
}
