// What is to be drawn, whether new or read from a page. Nothing becomes operators or objects until a file is saved.
import { Matrix } from "../../base/matrix.ts";
import type { FillRule, Path } from "../../base/path.ts";
import type { PageCore } from "../../document/core/page-core.ts";
import type { FormItem, GraphicsState, Mark, SceneItem, TextItem } from "../../scene/items.ts";
import type { Stream } from "../../syntax/objects.ts";
import type { Face } from "../fonts/face.ts";
import type { Line } from "../text/line.ts";
import type { TagOptions } from "./types.ts";

/** A structure element of new content. */
export interface Tag extends TagOptions {
  readonly role: string;
  readonly parent: Tag | undefined;
}

export interface NewText {
  readonly kind: "new text";
  /** Bare text is shown in the font of the state. */
  readonly shown: Line | string;
  /** What a changed element's line was set from, for further changes. */
  readonly from?: { readonly text: string; readonly faces: readonly Face[] };
  readonly textMatrix: Matrix;
}

export type Run = TextItem | NewText;

export type Figure =
  | SceneItem
  | NewText
  | { readonly kind: "new path"; readonly path: Path; readonly fillRule?: FillRule; readonly stroked: boolean }
  | { readonly kind: "new image"; readonly stream: Stream }
  /** Its drawings are in the same space as the group itself. */
  | { readonly kind: "group"; readonly drawings: Drawing[]; readonly isolated: boolean; readonly knockout: boolean }
  /** Its drawings are on the displayed page that the form was read from; `toPage` leads there from the scene. */
  | { readonly kind: "new form"; readonly form: FormItem; readonly drawings: Drawing[]; readonly toPage: Matrix }
  /** Where a tag starts, so that an empty one keeps its place. */
  | { readonly kind: "tag" };

/** A builder's clip, linked to those before it. */
export type Frame =
  & { readonly parent: Frame | undefined }
  & (
    | { readonly kind: "shape"; readonly path: Path; readonly rule: FillRule }
    | { readonly kind: "glyphs"; readonly run: NewText; readonly state: GraphicsState }
  );

/** Where an element was read. */
export interface Origin {
  readonly page: PageCore;
  readonly item: SceneItem;
}

export interface Drawing {
  readonly figure: Figure;
  readonly state: GraphicsState;
  /** From the scene space of `state` to the space of the list that holds the drawing. */
  readonly matrix: Matrix;
  /** In the space of the list. */
  readonly frame?: Frame;
  readonly tag?: Tag;
  readonly mark?: Mark;
  readonly origin?: Origin;
  /** True if a builder appended it: it is then a copy, and no part of its page's structure. */
  readonly copy?: boolean;
}

export const isRun = (figure: Figure): figure is Run => figure.kind === "text" || figure.kind === "new text";

/** The lines of new text in drawings, their groups and their clips. */
export function linesIn(drawings: readonly Drawing[]): Line[] {
  return drawings.flatMap(({ figure, frame }) =>
    [figure, frame?.kind === "glyphs" ? frame.run : undefined].flatMap((part) => {
      if (part?.kind === "group" || part?.kind === "new form") return linesIn(part.drawings);
      return part?.kind === "new text" && typeof part.shown !== "string" ? part.shown : [];
    })
  );
}

/** The inverse, or the identity for a matrix under which nothing shows anyway. */
export const inverseOf = (matrix: Matrix): Matrix => matrix.invertible ? matrix.invert() : Matrix.identity;

/** A chain from its oldest link after `stop` to `last`. */
export function chainOf<T extends { readonly parent: T | undefined }>(last: T | undefined, stop?: T): T[] {
  const chain: T[] = [];
  for (let link = last; link && link !== stop; link = link.parent) chain.push(link);
  return chain.reverse();
}
