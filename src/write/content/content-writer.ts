// Turns drawings into the content stream of a page or form. It runs inside `Context.run`, and may be started again.
import { Matrix } from "../../base/matrix.ts";
import type { FillRule, Path } from "../../base/path.ts";
import { Rect } from "../../base/rect.ts";
import type { PageCore } from "../../document/core/page-core.ts";
import { INITIAL_STATE } from "../../scene/initial-state.ts";
import type { Clip, FormItem, GraphicsState, ImageItem, Mark, SceneItem } from "../../scene/items.ts";
import { strokesText } from "../../scene/text.ts";
import { type Dict, Stream } from "../../syntax/objects.ts";
import { matrixText, rounded } from "../file/notation.ts";
import { copyDict, copyStream, type Entries, NEW_OBJECTS, newDict, newStream } from "../file/objects.ts";
import { chainOf, type Drawing, type Figure, type Frame, inverseOf, isRun, type Run } from "./drawing.ts";
import { Marks, type TaggedPiece } from "./marks.ts";
import { definitionOf, Operators, pathText, type StateSource } from "./operators.ts";
import { ResourceNames } from "./resource-names.ts";
import { setFont, showRun } from "./runs.ts";
import { type Scope, Scopes } from "./scopes.ts";
import type { Session } from "./session.ts";

/** A form whose content was written anew, for the structure tree to follow. */
export interface RewrittenForm {
  readonly stream: Stream;
  readonly kept: ReadonlySet<number>;
}

/** What all the content of one page shares, and what writing it finds. */
export interface PageWork {
  readonly session: Session;
  /** The page that it was before. */
  readonly home: PageCore | undefined;
  readonly pieces: TaggedPiece[];
  readonly forms: Map<Stream, RewrittenForm>;
  /** The XObjects of that page that are still drawn as they were. */
  readonly drawn: Set<Stream>;
  /** Whether something new lies outside any tag. */
  untagged: boolean;
}

/** The page or form that is written. */
export interface Canvas {
  readonly resources: Dict | undefined;
  /** Its box, in its own default space. */
  readonly bbox: Rect;
  readonly firstMcid: number;
  /** The form that it was before. */
  readonly form?: FormItem;
  /** The form that it becomes; undefined for a page. */
  readonly stream?: () => Stream;
}

const IDENTITY = matrixText(Matrix.identity);
const CLIP_ONLY = 7;
const FAR = new Rect(-32767, -32767, 32767, 32767);

export class ContentWriter {
  readonly resources: ResourceNames;
  readonly marks: Marks;
  readonly #work: PageWork;
  readonly #canvas: Canvas;
  #operators!: Operators;
  #stale = new Set<Mark>();

  constructor(work: PageWork, canvas: Canvas) {
    this.#work = work;
    this.#canvas = canvas;
    this.resources = new ResourceNames(canvas.resources, canvas.stream ? undefined : work.session.extensions);
    this.marks = new Marks(this.resources, canvas.firstMcid, work.pieces, canvas.stream);
  }

  /**
   * One content stream, which leaves the state as it found it. `toCanvas` leads from the space of the drawings to
   * default space. `before` is what the drawings replace.
   */
  write(drawings: readonly Drawing[], toCanvas: Matrix, before: readonly SceneItem[] = []): Uint8Array {
    const operators = this.#operators = new Operators(this.resources), scopes = new Scopes(operators);
    this.#stale = staleMarks(before, drawings);
    operators.save();
    for (const drawing of drawings) {
      const { figure, origin, tag } = drawing;
      if (figure.kind === "tag") this.marks.start(tag!);
      if (!showsSomething(figure)) continue;
      if (origin) this.#work.session.sources.add(origin.page.doc);
      if (!tag && !this.#atHome(drawing) && figure.kind !== "group") this.#work.untagged = true;
      if (this.#atHome(drawing)) noteDrawn(figure, this.#work.drawn);
      const source = this.#sourceOf(drawing, drawing.matrix.multiply(toCanvas));
      scopes.enter([...this.#markScopes(drawing), ...this.#stateScopes(drawing, source, toCanvas)]);
      this.#paint(drawing, source);
    }
    scopes.enter([]);
    operators.restore();
    return operators.toBytes();
  }

  #atHome({ origin, copy }: Drawing): boolean {
    return !copy && !!origin && origin.page.dict === this.#work.home?.dict;
  }

  /** The resources that an element from elsewhere could count on. */
  #resourcesOf(drawing: Drawing): Dict | undefined {
    return this.#atHome(drawing) ? undefined : drawing.origin?.page.resources().dict;
  }

  #sourceOf(drawing: Drawing, matrix: Matrix): StateSource {
    const changesTo = ({ dict }: Stream): Entries => {
      if (this.#atHome(drawing)) return {};
      const needsResources = dict.name("Subtype") !== "Image" && !dict.has("Resources");
      const loose = { StructParent: undefined, StructParents: undefined };
      return needsResources ? { ...loose, Resources: this.#resourcesOf(drawing) } : loose;
    };
    return { file: drawing.origin?.page.doc.file ?? NEW_OBJECTS, matrix, changesTo };
  }

  #markScopes(drawing: Drawing): Scope[] {
    const { figure, tag } = drawing, { form } = this.#canvas, operators = this.#operators;
    const innermost = figure.kind === "mark" ? figure.mark.parent : drawing.mark;
    const scopes: Scope[] = chainOf(innermost, form?.mark).map((mark) => ({
      subject: mark,
      marked: true,
      open: () => operators.write(this.#openMark(mark, drawing, false)),
    }));
    if (tag) scopes.unshift({ subject: tag, marked: true, open: () => operators.write(this.marks.openTag(tag)) });
    return scopes;
  }

  #openMark(mark: Mark, drawing: Drawing, point: boolean): string {
    const atHome = this.#atHome(drawing) && mark.owner === this.#canvas.form?.source;
    return this.marks.openMark(mark, atHome, this.#stale.has(mark), point);
  }

  #stateScopes({ figure, state, frame }: Drawing, source: StateSource, toCanvas: Matrix): Scope[] {
    if (figure.kind === "mark") return [];
    const operators = this.#operators, { matrix } = source, detail = matrixText(matrix), { form } = this.#canvas;
    // A form's own box and the clips around it apply anyway.
    const clips = chainOf(state.clip, form?.state.clip);
    if (form?.bbox && clips[0]?.kind === "path" && clips[0].path.asRectangle()?.equals(form.bbox)) clips.shift();
    const scopes: Scope[] = [
      ...chainOf(frame).map((clip) => ({ subject: clip, open: () => this.#clip(clip, toCanvas) })),
      ...clips.map((clip) => ({ subject: clip, detail, open: () => this.#clip(clip, matrix) })),
    ];
    // A form that is no group hands its soft mask down, and its elements then set it themselves.
    const softMask = figure.kind === "new form" && !figure.form.group ? undefined : state.softMask;
    let ctm = state.ctm.multiply(matrix);
    if (softMask) {
      const anchor = softMask.ctm.multiply(matrix), mask = softMask.source;
      const make = () => newDict({ SMask: copyDict(mask, { G: this.#carried(mask.stream("G")!, source) }) });
      const open = () => operators.write(`${matrixText(anchor)} cm ${this.resources.name("ExtGState", mask, make)} gs`);
      scopes.push({ subject: softMask, detail, open });
      ctm = ctm.multiply(inverseOf(anchor));
    }
    const text = matrixText(ctm);
    if (text !== IDENTITY) scopes.push({ subject: text, open: () => operators.write(`${text} cm`) });
    return scopes;
  }

  #clip(clip: Clip | Frame, matrix: Matrix): void {
    const operators = this.#operators;
    const byPath = (path: Path, rule: FillRule) =>
      operators.write(`${path.data.length ? pathText(path) : "0 0 0 0 re"} ${rule === "evenodd" ? "W*" : "W"} n`);
    const byRun = (run: Run, { ctm, text }: GraphicsState) => {
      const textMatrix = run.textMatrix.multiply(ctm).multiply(matrix);
      showRun(operators, this.#work.session, run, { text, textMatrix, renderMode: CLIP_ONLY });
    };
    if (clip.kind === "path") byPath(clip.path.transform(clip.ctm.multiply(matrix)), clip.rule);
    else if (clip.kind === "shape") byPath(clip.path.transform(matrix), clip.rule);
    else if (clip.kind === "glyphs") byRun(clip.run, clip.state);
    else for (const run of clip.runs) byRun(run, run.state);
    operators.endText();
  }

  #paint(drawing: Drawing, source: StateSource): void {
    const { figure } = drawing, operators = this.#operators;
    if (figure.kind === "mark") return operators.write(this.#openMark(figure.mark, drawing, true));
    const state = figure.kind === "new form" ? stateAround(figure.form, drawing.state) : drawing.state;
    operators.setParameters(state, source);
    if (figure.kind === "path" || figure.kind === "new path") {
      const { path, fillRule, stroked } = figure;
      if (fillRule) operators.setFilling(state, source);
      if (stroked) operators.setStroking(state, source);
      return operators.write(
        `${pathText(path)} ${fillRule ? (stroked ? "B" : "f") + (fillRule === "evenodd" ? "*" : "") : "S"}`,
      );
    }
    if (figure.kind === "shading") {
      const { source: shading } = figure.shading;
      return operators.write(`${this.resources.name("Shading", shading, () => shading)} sh`);
    }
    const { text } = state, renderMode = text.renderMode & 3, resources = this.#resourcesOf(drawing);
    operators.setFilling(state, source);
    if (isRun(figure)) {
      if (strokesText(renderMode) || text.font?.type3) operators.setStroking(state, source);
      return showRun(operators, this.#work.session, figure, {
        text,
        renderMode,
        textMatrix: figure.textMatrix,
        resources,
      });
    }
    if (figure.kind !== "image" && figure.kind !== "new image") {
      // A form inherits every parameter.
      operators.setStroking(state, source);
      operators.setTextState(text, renderMode);
      operators.setNumber("TL", text.leading);
      if (text.font && figure.kind === "form" && inheritsFont(figure, text.font)) {
        setFont(operators, text.font.stated, text.size, resources);
      }
    }
    const key = figure.kind === "image"
      ? figure.image
      : figure.kind === "form"
      ? figure.source
      : figure.kind === "new image"
      ? figure.stream
      : {};
    operators.write(`${this.resources.name("XObject", key, () => this.#xObject(figure, source))} Do`);
  }

  #carried(stream: Stream, source: StateSource): Stream {
    const changes = source.changesTo(stream);
    const differs = Object.entries(changes).some(([key, value]) => value || stream.dict.has(key));
    return differs ? copyStream(stream, changes) : stream;
  }

  #xObject(figure: Figure, source: StateSource): Stream | null {
    switch (figure.kind) {
      case "new image":
        return figure.stream;
      case "image":
        return this.#image(figure, source);
      case "form":
        return this.#carried(figure.source, source);
      case "group":
        return this.#group(figure, source.matrix);
      case "new form":
        return this.#rewrite(figure);
      default:
        return null;
    }
  }

  /** An inline image becomes an XObject, and a colour space that was found by name is spelled out. */
  #image({ image }: ImageItem, source: StateSource): Stream {
    const space = image.space(), stated = image.source.dict.get("ColorSpace");
    if (!image.inline && (!space || typeof stated !== "string" || stated === space.definition)) {
      return this.#carried(image.source, source);
    }
    const ColorSpace = space && definitionOf(space, source.file);
    return copyStream(image.source, {
      ...source.changesTo(image.source),
      Resources: undefined,
      Type: "XObject",
      Subtype: "Image",
      ColorSpace,
    });
  }

  /** The group's form is drawn under `matrix`, so that its space is that of its drawings. */
  #group({ drawings, isolated, knockout }: Figure & { kind: "group" }, matrix: Matrix): Stream {
    const bbox = this.#canvas.bbox.transform(inverseOf(matrix));
    const writer = new ContentWriter(this.#work, { resources: undefined, bbox, firstMcid: 0, stream: () => stream });
    const data = writer.write(drawings, Matrix.identity);
    const stream: Stream = newStream({
      Type: "XObject",
      Subtype: "Form",
      BBox: bbox.toArray().map(rounded),
      Group: newDict({ S: "Transparency", I: isolated || undefined, K: knockout || undefined }),
      Resources: writer.resources.toDict(),
    }, data);
    return stream;
  }

  #rewrite({ form, drawings, toPage }: Figure & { kind: "new form" }): Stream {
    const firstMcid = form.items.reduce((most, item) => Math.max(most, item.mark?.mcid ?? -1), -1) + 1;
    const resources = form.resources ?? drawings.find((drawing) => drawing.origin)?.origin?.page.resources().dict;
    const writer = new ContentWriter(this.#work, {
      resources,
      bbox: form.bbox ?? FAR,
      firstMcid,
      form,
      stream: () => stream,
    });
    const data = writer.write(drawings, inverseOf(form.matrix.multiply(form.state.ctm).multiply(toPage)), form.items);
    const changes = {
      Filter: undefined,
      DecodeParms: undefined,
      PieceInfo: undefined,
      Resources: writer.resources.toDict(),
    };
    const stream: Stream = new Stream(copyDict(form.source.dict, changes), () => data);
    if (!this.#work.forms.has(form.source)) this.#work.forms.set(form.source, { stream, kept: writer.marks.kept });
    return stream;
  }
}

/** The start of a sequence is not written for its own sake: its content opens it. */
function showsSomething(figure: Figure): boolean {
  if (figure.kind === "mark") return figure.point;
  if (figure.kind === "new path") return figure.path.data.length > 0 && (!!figure.fillRule || figure.stroked);
  return figure.kind !== "tag";
}

/** The elements of a rewritten form have their whole state, so it inherits none. A group is still mixed as one. */
function stateAround({ group }: FormItem, { fillAlpha, strokeAlpha, blendMode }: GraphicsState): GraphicsState {
  return group ? { ...INITIAL_STATE, fillAlpha, strokeAlpha, blendMode } : INITIAL_STATE;
}

function noteDrawn(figure: Figure, drawn: Set<Stream>): void {
  if (figure.kind === "image") drawn.add(figure.image.source);
  if (figure.kind !== "form" || drawn.has(figure.source)) return;
  drawn.add(figure.source);
  for (const item of figure.items) noteDrawn(item, drawn);
}

function inheritsFont({ items }: FormItem, font: unknown): boolean {
  return items.some((item) =>
    item.kind === "form" ? inheritsFont(item, font) : item.kind === "text" && item.font === font
  );
}

/** The sequences that have lost some of their content, or had their text changed. */
function staleMarks(before: readonly SceneItem[], drawings: readonly Drawing[]): Set<Mark> {
  const intact = new Set(drawings.map(({ figure, origin }) => figure.kind === "new text" ? undefined : origin?.item));
  const changed = drawings.flatMap(({ figure, origin }) => figure.kind === "new text" && origin ? [origin.item] : []);
  const lost = [...before, ...changed].filter((item) => item.kind !== "mark" && !intact.has(item));
  return new Set(lost.flatMap((item) => chainOf(item.mark)));
}
