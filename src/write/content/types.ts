// The public side of drawing. Positions are in points from the top left of the displayed page, as the reader gives them.
import type { Matrix } from "../../base/matrix.ts";
import type { PageElement } from "../../inspect/element-types.ts";
import type { PathSegment } from "../../inspect/segments.ts";
import type { BlendMode } from "../../scene/state.ts";
import type { Area } from "../arguments.ts";
import type { DraftFont, StandardFontName } from "../fonts/font.ts";
import type { DraftImage } from "../images.ts";

/** `"#rgb"`, `"#rrggbb"`, red, green and blue from 0 to 255, or gray or inks from 0 to 1. */
export type Color =
  | string
  | readonly [number, number, number]
  | { readonly gray: number }
  | { readonly cmyk: readonly [number, number, number, number] };

/** A rectangle, or a path as the reader gives it. */
export type Shape = Area | readonly PathSegment[];

/** How something mixes with what lies below it. */
export interface Compositing {
  /** From 0 to 1. */
  opacity?: number;
  /** Such as `"Multiply"`. */
  blendMode?: BlendMode;
}

/** How a path or text is painted. With neither `fill` nor `stroke`, it is filled in black. */
export interface Style extends Compositing {
  /** The colour inside. */
  fill?: Color;
  /** The colour of the outline. */
  stroke?: Color;
  /** What counts as inside a path. The default is `"nonzero"`. */
  fillRule?: "nonzero" | "evenodd";
  /** The width of the outline. The default is 1. */
  lineWidth?: number;
  /** The shape of a line's ends. */
  lineCap?: "butt" | "round" | "square";
  /** The shape of a line's corners. */
  lineJoin?: "miter" | "round" | "bevel";
  /** The longest miter, in line widths. */
  miterLimit?: number;
  /** The lengths of dashes and gaps; empty for a solid line. */
  dashArray?: readonly number[];
  /** How far into the dashes a line starts. */
  dashPhase?: number;
}

/** A font, or a list of which each character takes the first that has it. */
export type FontChoice = DraftFont | StandardFontName | readonly (DraftFont | StandardFontName)[];

/** Where a line of text stands, and in what font. */
export interface TextPlacement {
  /** Where it starts, or with `align` its middle or end. */
  x: number;
  /** Its baseline. */
  y: number;
  /** The default is Helvetica. */
  font?: FontChoice;
  /** The direction of the text as a whole. By default its first letter decides. */
  direction?: "auto" | "ltr" | "rtl";
  /** The default is 12. */
  size?: number;
  /** Which part of the line is at `x`. The default is `"left"`. */
  align?: "left" | "center" | "right";
  /** Stretches or squeezes the line to this width, as for recognised words over a scan. */
  width?: number;
}

/** How `text` draws. */
export interface DrawTextOptions extends TextPlacement, Style {
  /** Paints nothing, but can be searched and copied. */
  invisible?: boolean;
}

/** The box that `paragraph` fills, and how it draws. */
export interface ParagraphOptions extends Omit<DrawTextOptions, "x" | "y" | "align" | "width"> {
  /** The left side. */
  x: number;
  /** The top. */
  y: number;
  /** Where lines break. */
  width: number;
  /** Lines that would reach below this are not drawn. By default there is no limit. */
  height?: number;
  /** The default is `"start"`, which is the right for right-to-left text. */
  align?: "start" | "end" | "left" | "center" | "right" | "justify";
  /** From one baseline to the next, as a multiple of `size`. The default is what the fonts need, and at least 1.2. */
  lineHeight?: number;
}

/** What `paragraph` drew. */
export interface ParagraphResult {
  /** Of the lines that were drawn, in points. */
  readonly height: number;
  /** The text that did not fit, for the next column or page; empty if all did. */
  readonly rest: string;
}

/** How `image` draws. With one of `width` and `height` the picture keeps its shape; with neither, a pixel is a point. */
export interface DrawImageOptions extends Compositing {
  /** Its left side. */
  x: number;
  /** Its top. */
  y: number;
  /** Its width on the page. */
  width?: number;
  /** Its height on the page. */
  height?: number;
  /** The colour of a stencil mask. The default is black. */
  fill?: Color;
}

/** A transparency group: its content is put together first, and then mixed with the page as one. */
export interface GroupOptions extends Compositing {
  /** Blends its content against nothing, in place of the page. */
  isolated?: boolean;
  /** Lets each of its parts replace those before it, in place of mixing with them. */
  knockout?: boolean;
}

/** What a structure element says about its content. */
export interface TagOptions {
  /** Such as `"en-GB"`. */
  language?: string;
  /** A description, for a figure or formula. */
  alt?: string;
  /** The text that the content stands for. */
  actualText?: string;
}

/** Draws on a page or in a group. A style holds for one call; only the transform and the clip carry on. */
export interface ContentBuilder {
  /** Remembers the transform and the clip. */
  save(): this;
  /** Goes back to the matching `save`. */
  restore(): this;
  /** Applies `matrix` to what is drawn from now on, before the transforms already in force. */
  transform(matrix: Matrix): this;
  /** Fills or strokes a rectangle or path. */
  path(shape: Shape, style?: Style): this;
  /** Draws one line of text. */
  text(text: string, options: DrawTextOptions): this;
  /** Draws text in a box, broken into lines by Unicode's rules and at each `\n`. */
  paragraph(text: string, options: ParagraphOptions): ParagraphResult;
  /** Draws an image or a stencil mask. */
  image(image: DraftImage, options: DrawImageOptions): this;
  /** Keeps what is drawn from now on inside `shape`. */
  clip(shape: Shape, options?: Pick<Style, "fillRule">): this;
  /** Keeps what is drawn from now on inside the glyphs of `text`. */
  clipText(text: string, options: TextPlacement): this;
  /** Draws a transparency group. Its builder is finished when `draw` returns. */
  group(options: GroupOptions, draw: (group: ContentBuilder) => void): this;
  /** Puts what `draw` draws into a structure element of a standard type such as `"P"`, or marks it as an `"Artifact"`. */
  tag(role: string, options: TagOptions, draw: (content: ContentBuilder) => void): this;
  /** Draws an element of any open document, where it stood on its own page. */
  append(element: PageElement | ChangedElement): this;
}

/** An element with changes, from `changeElement`. */
export interface ChangedElement {
  /** The element as it was read. */
  readonly original: PageElement;
}

/** What a page or form is to hold: an element, or a function that draws at that place in the order. */
export type ContentItem = PageElement | ChangedElement | ((content: ContentBuilder) => void);

/** What `changeElement` changes. Line widths and dashes are in the element's own units, as in its `state`. */
export interface ElementChanges extends Omit<Style, "fill" | "stroke"> {
  /** A colour to fill with, or null for no fill. */
  fill?: Color | null;
  /** A colour to stroke with, or null for no stroke. */
  stroke?: Color | null;
  /** Moves it on the displayed page, with its clips, patterns and soft mask. */
  transform?: Matrix;
  /** Replaces a path's segments, before `transform`. */
  path?: Shape;
  /** Replaces a text element's text. */
  text?: string;
  /** Sets a text element in another font. */
  font?: FontChoice;
  /** Replaces its clips, after `transform`. An empty list takes them away. */
  clips?: readonly { readonly shape: Shape; readonly fillRule?: "nonzero" | "evenodd" }[];
  /** Replaces what a form holds, at this use of it only. */
  elements?: readonly ContentItem[];
}
