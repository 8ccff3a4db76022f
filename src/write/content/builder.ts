// The content builder. It checks its arguments and records drawings, each with its whole state.
import { invalidArgument } from "../../base/errors.ts";
import { Matrix } from "../../base/matrix.ts";
import { logUnknownOptions } from "../../base/unknown-options.ts";
import type { PageElement } from "../../inspect/element-types.ts";
import { INITIAL_STATE } from "../../scene/initial-state.ts";
import type { GraphicsState } from "../../scene/items.ts";
import {
  finite,
  languageTag,
  list,
  object,
  oneOf,
  optionalString,
  positive,
  refuse,
  regular,
  string,
} from "../arguments.ts";
import { facesOf } from "../fonts/font.ts";
import { type DraftImage, imageCoreOf } from "../images.ts";
import * as known from "../option-names.ts";
import { type Direction, type Line, setAlone } from "../text/line.ts";
import { flow, PARAGRAPH_ALIGNMENTS } from "../text/paragraph.ts";
import type { Drawing, Figure, Frame, NewText, Tag } from "./drawing.ts";
import { applyChanges, drawingOf } from "./elements.ts";
import { fillRuleOf, pathOf, renderModeOf, styled } from "./styles.ts";
import type * as Public from "./types.ts";

/** The standard structure types of ISO 32000-1, 14.8.4, which need no role map. */
export const STANDARD_ROLE = new RegExp(
  "^(Document|Part|Art|Sect|Div|BlockQuote|Caption|TOCI?|Index|NonStruct|Private|P|H[1-6]?|L|LI|Lbl|LBody|Table|" +
    "T[RHD]|THead|TBody|TFoot|Span|Quote|Note|Reference|BibEntry|Code|Link|Annot|Ruby|R[BTP]|Warichu|W[TP]|" +
    "Figure|Formula|Form|Artifact)$",
);
const ALIGNMENTS = ["left", "center", "right"];
const DIRECTIONS: readonly Direction[] = ["auto", "ltr", "rtl"];
const DEFAULT_SIZE = 12;

/** What `save` remembers. */
interface Place {
  /** From the caller's coordinates to the space of the drawings. */
  readonly ctm: Matrix;
  readonly frame: Frame | undefined;
}

/** Says why nothing more may be drawn, or gives undefined. */
export type Finished = () => string | undefined;

export class Builder implements Public.ContentBuilder {
  readonly #drawings: Drawing[];
  readonly #finished: Finished;
  readonly #expect: known.ExpectOptions;
  #saved: Place[] = [];
  #place: Place;
  #tag: Tag | undefined;

  constructor(
    drawings: Drawing[],
    ctm: Matrix,
    finished: Finished,
    expect: known.ExpectOptions = logUnknownOptions,
    tag?: Tag,
  ) {
    this.#expect = expect;
    this.#drawings = drawings;
    this.#finished = finished;
    this.#place = { ctm, frame: undefined };
    this.#tag = tag;
  }

  /** Runs `draw` on a builder that is finished afterwards. */
  static record(draw: (content: Builder) => void, ctm: Matrix, expect?: known.ExpectOptions, tag?: Tag): Drawing[] {
    const drawings: Drawing[] = [];
    let finished: string | undefined;
    try {
      callNow(draw, new Builder(drawings, ctm, () => finished, expect, tag));
    } finally {
      finished = "The builder is finished: its function has returned";
    }
    return drawings;
  }

  /** Follows a turn of the page: `change` leads from the old space of the page to the new. */
  static turn(builder: Builder, change: Matrix): void {
    const turned = ({ ctm, frame }: Place) => ({ ctm: ctm.multiply(change), frame });
    builder.#place = turned(builder.#place);
    builder.#saved = builder.#saved.map(turned);
  }

  /** Where the builder stands, for a link. */
  static positionOf(builder: Builder): { ctm: Matrix; tag: Tag | undefined } {
    return { ctm: builder.#open().ctm, tag: builder.#tag };
  }

  save(): this {
    this.#saved.push(this.#open());
    return this;
  }

  restore(): this {
    this.#open();
    if (!this.#saved.length) throw invalidArgument("There is no save for this restore");
    this.#place = this.#saved.pop()!;
    return this;
  }

  transform(matrix: Matrix): this {
    const { ctm, frame } = this.#open();
    this.#place = { ctm: regular(regular(matrix).multiply(ctm)), frame };
    return this;
  }

  path(shape: Public.Shape, style: Public.Style = {}): this {
    this.#expect(known.STYLE, style);
    const [fills, stroked] = paintsOf(object("style", style)),
      fillRule = fills ? fillRuleOf(style.fillRule) : undefined;
    return this.#add({ kind: "new path", path: pathOf(shape), fillRule, stroked }, this.#state(style));
  }

  text(text: string, options: Public.DrawTextOptions): this {
    this.#expect(known.TEXT, options);
    const { run, state } = this.#typeset(text, options);
    return text ? this.#add(run, state) : this;
  }

  paragraph(text: string, options: Public.ParagraphOptions): Public.ParagraphResult {
    this.#expect(known.PARAGRAPH, options);
    const { x, y, size, faces, direction } = placementOf(options), state = this.#textState(options, size, 1);
    const { lines, height, rest } = flow(string("text", text), {
      faces,
      direction,
      width: positive("width", options.width) / size,
      height: (options.height ?? Infinity) === Infinity ? Infinity : finite("height", options.height) / size,
      align: oneOf("align", options.align ?? "start", PARAGRAPH_ALIGNMENTS),
      lineHeight: options.lineHeight === undefined ? undefined : positive("lineHeight", options.lineHeight),
    });
    for (const placed of lines) {
      if (placed.line.clusters.length) this.#add(runOf(placed.line, x + placed.x * size, y + placed.y * size), state);
    }
    return { height: height * size, rest };
  }

  image(image: DraftImage, options: Public.DrawImageOptions): this {
    this.#expect(known.IMAGE, options);
    const { stream, upright } = imageCoreOf(image), x = finite("x", options?.x), y = finite("y", options.y);
    const aspect = image.width / image.height;
    const height = options.height === undefined ? undefined : positive("height", options.height);
    const width = positive("width", options.width ?? (height ? height * aspect : image.width));
    const state = this.#state(options), placed = upright.scale(width, height ?? width / aspect).translate(x, y);
    return this.#add({ kind: "new image", stream }, { ...state, ctm: placed.multiply(state.ctm) });
  }

  clip(shape: Public.Shape, options: Pick<Public.Style, "fillRule"> = {}): this {
    this.#expect({ fillRule: 1 }, options);
    const { ctm, frame: parent } = this.#open(), path = pathOf(shape).transform(ctm);
    this.#place = {
      ctm,
      frame: { kind: "shape", parent, path, rule: fillRuleOf(object("options", options).fillRule) },
    };
    return this;
  }

  clipText(text: string, options: Public.TextPlacement): this {
    this.#expect(known.PLACEMENT, options);
    const { ctm, frame: parent } = this.#open(), line = this.#typeset(text, options);
    if (!text) return this.clip([]);
    this.#place = { ctm, frame: { kind: "glyphs", parent, ...line } };
    return this;
  }

  group(options: Public.GroupOptions, draw: (group: Public.ContentBuilder) => void): this {
    this.#expect(known.GROUP, options);
    const { isolated = false, knockout = false, opacity, blendMode } = object("options", options);
    const state = styled(INITIAL_STATE, { opacity, blendMode });
    const drawings = Builder.record(draw, this.#open().ctm, this.#expect, this.#tag);
    // The tag stays with the group's content, since marked content with ids may not nest.
    const figure = { kind: "group", drawings, isolated: !!isolated, knockout: !!knockout } as const;
    this.#drawings.push({ figure, state, matrix: Matrix.identity, frame: this.#open().frame });
    return this;
  }

  tag(role: string, options: Public.TagOptions, draw: (content: Public.ContentBuilder) => void): this {
    this.#expect(known.TAG, options);
    if (!STANDARD_ROLE.test(string("role", role))) {
      refuse("role", 'a standard structure type such as "P", "H1" or "Figure"', role);
    }
    const parent = this.#tag, language = languageTag(object("options", options).language);
    if (parent?.role === "Artifact") throw invalidArgument("An artifact cannot hold tagged content");
    const alt = optionalString("alt", options.alt), actualText = optionalString("actualText", options.actualText);
    this.#tag = { role, parent, language, alt, actualText };
    try {
      this.#add({ kind: "tag" }, INITIAL_STATE);
      callNow(draw, this);
    } finally {
      this.#tag = parent;
    }
    return this;
  }

  append(element: PageElement | Public.ChangedElement): this {
    const { ctm, frame } = this.#open(), drawing = drawingOf(element);
    this.#drawings.push({ ...drawing, matrix: drawing.matrix.multiply(ctm), frame, tag: this.#tag, copy: true });
    return this;
  }

  #open(): Place {
    const reason = this.#finished();
    if (reason) throw invalidArgument(reason);
    return this.#place;
  }

  #state(style: Public.Style): GraphicsState {
    return styled({ ...INITIAL_STATE, ctm: this.#open().ctm }, style);
  }

  #add(figure: Figure, state: GraphicsState): this {
    this.#drawings.push({ figure, state, matrix: Matrix.identity, frame: this.#open().frame, tag: this.#tag });
    return this;
  }

  #typeset(text: string, options: Public.DrawTextOptions): { run: NewText; state: GraphicsState } {
    const { x, y, size, faces, direction } = placementOf(options);
    const line = setAlone(string("text", text), faces, direction), natural = line.width * size;
    const width = options.width === undefined ? natural : positive("width", options.width);
    const start = x - width * ALIGNMENTS.indexOf(oneOf("align", options.align ?? "left", ALIGNMENTS)) / 2;
    return { run: runOf(line, start, y), state: this.#textState(options, size, natural ? width / natural : 1) };
  }

  #textState(options: Public.Style & { invisible?: boolean }, size: number, horizontalScale: number): GraphicsState {
    const state = this.#state(options);
    const renderMode = options.invisible ? renderModeOf(false, false) : renderModeOf(...paintsOf(options));
    return { ...state, text: { ...state.text, size, horizontalScale, renderMode } };
  }
}

function placementOf(options: Omit<Public.TextPlacement, "align">) {
  return {
    x: finite("x", options?.x),
    y: finite("y", options.y),
    size: positive("size", options.size ?? DEFAULT_SIZE),
    faces: facesOf(options.font ?? "Helvetica"),
    direction: oneOf("direction", options.direction ?? "auto", DIRECTIONS),
  };
}

/** Glyphs have y up. */
const runOf = (shown: Line, x: number, y: number): NewText => ({
  kind: "new text",
  shown,
  textMatrix: new Matrix(1, 0, 0, -1, x, y),
});

function paintsOf({ fill, stroke }: Public.Style): [fills: boolean, strokes: boolean] {
  const strokes = (stroke ?? undefined) !== undefined;
  return [(fill ?? undefined) !== undefined || !strokes, strokes];
}

function callNow(draw: (content: Builder) => void, content: Builder): void {
  if (typeof draw !== "function") refuse("draw", "a function", draw);
  const result: unknown = draw(content);
  if (!(result instanceof Promise)) return;
  // The error below says it all; what the function goes on to do fails for the same reason.
  result.catch(() => {});
  throw invalidArgument("A function that draws must not be async");
}

/** The drawings of a list of items, on the displayed page. */
export function drawingsOf(items: readonly Public.ContentItem[], expect?: known.ExpectOptions): Drawing[] {
  return list("elements", items).flatMap((item) =>
    typeof item === "function" ? Builder.record(item, Matrix.identity, expect) : drawingOf(item)
  );
}

/**
 * Gives an element with changes, for `setElements` or `append`. The element itself stays as it is, so using both
 * makes a clone. Text that the element's own font cannot show is refused when the document is saved.
 */
export function changeElement(
  element: PageElement | Public.ChangedElement,
  changes: Public.ElementChanges,
): Public.ChangedElement {
  object("changes", changes);
  return applyChanges(element, changes, changes.elements && drawingsOf(changes.elements));
}
