// The reader's elements as drawings on their displayed page, and changes to them.
import { invalidArgument } from "../../base/errors.ts";
import type { Matrix } from "../../base/matrix.ts";
import { elementCores } from "../../inspect/element-sources.ts";
import type { PageElement } from "../../inspect/element-types.ts";
import { INHERITED_PAINT } from "../../scene/initial-state.ts";
import type { Clip, GraphicsState, Paint } from "../../scene/items.ts";
import { fillsText, strokesText } from "../../scene/text.ts";
import { list, refuse, regular, string } from "../arguments.ts";
import { facesOf } from "../fonts/font.ts";
import { setAlone } from "../text/line.ts";
import { type Drawing, type Figure, inverseOf, isRun } from "./drawing.ts";
import { fillRuleOf, pathOf, renderModeOf, styled } from "./styles.ts";
import type { ChangedElement, ElementChanges } from "./types.ts";

const changed = new WeakMap<object, Drawing>();

export function drawingOf(element: PageElement | ChangedElement): Drawing {
  const known = changed.get(element);
  if (known) return known;
  const { page, item, placement } = elementCores.get(element) ??
    refuse("element", "an element from page.elements or changeElement", element);
  const { paint } = placement, own = (color: Paint) => color === INHERITED_PAINT && paint || color;
  const state = paint ? { ...item.state, fill: own(item.state.fill), stroke: own(item.state.stroke) } : item.state;
  const matrix = placement.matrix.multiply(page.geometry.matrix);
  return { figure: item, state, matrix, mark: item.mark, origin: { page, item } };
}

/** `drawings` are those of `changes.elements`. */
export function applyChanges(
  element: PageElement | ChangedElement,
  changes: ElementChanges,
  drawings: Drawing[] | undefined,
): ChangedElement {
  const before = drawingOf(element), original = "original" in element ? element.original : element;
  const needs = { path: "path", fillRule: "path", text: "text", font: "text", elements: "form" } as const;
  for (const [key, kind] of Object.entries(needs)) {
    if (changes[key as keyof typeof needs] !== undefined && original.kind !== kind) {
      throw invalidArgument(
        `\`${key}\` can be changed in a ${kind} element, and this one's kind is "${original.kind}"`,
      );
    }
  }
  let { figure } = before, state = styled(before.state, changes);
  if (figure.kind === "path" || figure.kind === "new path") {
    const path = changes.path
      ? pathOf(changes.path).transform(inverseOf(state.ctm.multiply(before.matrix)))
      : figure.path;
    const fillRule = paints(changes.fill, !!figure.fillRule)
      ? fillRuleOf(changes.fillRule ?? figure.fillRule)
      : undefined;
    figure = { kind: "new path", path, fillRule, stroked: paints(changes.stroke, figure.stroked) };
  } else if (isRun(figure)) {
    figure = changedText(figure, original, changes);
    state = withRenderMode(state, changes);
  } else if (drawings && before.origin?.item.kind === "form") {
    figure = { kind: "new form", form: before.origin.item, drawings, toPage: drawingOf(original).matrix };
  }
  if (figure.kind === "new form" && !figure.form.group) {
    figure = { ...figure, drawings: handedDown(figure.drawings, changes) };
  }
  const matrix = changes.transform ? before.matrix.multiply(regular(changes.transform)) : before.matrix;
  if (changes.clips) state = { ...state, clip: clipOf(changes.clips, inverseOf(matrix)) };
  const result = { original };
  changed.set(result, { ...before, figure, state, matrix });
  return result;
}

/** A rewritten form inherits nothing, so unless it is a group its elements take its opacity and blend mode. */
function handedDown(drawings: readonly Drawing[], { opacity, blendMode }: ElementChanges): Drawing[] {
  return drawings.map((drawing) => ({ ...drawing, state: styled(drawing.state, { opacity, blendMode }) }));
}

const paints = (color: unknown, before: boolean): boolean => color === undefined ? before : color !== null;

function withRenderMode(state: GraphicsState, { fill, stroke }: ElementChanges): GraphicsState {
  const mode = state.text.renderMode;
  const renderMode = renderModeOf(paints(fill, fillsText(mode)), paints(stroke, strokesText(mode)));
  return { ...state, text: { ...state.text, renderMode } };
}

function changedText(run: Figure & { textMatrix: Matrix }, original: PageElement, changes: ElementChanges): Figure {
  if (changes.text === undefined && changes.font === undefined) return run;
  const earlier = run.kind === "new text" ? run : undefined;
  const old = typeof earlier?.shown === "string" ? earlier.shown : earlier?.from?.text;
  const text = string("text", changes.text ?? old ?? (original.kind === "text" && original.text));
  const faces = changes.font === undefined ? earlier?.from?.faces : facesOf(changes.font);
  return {
    kind: "new text",
    shown: faces ? setAlone(text, faces) : text,
    from: faces && { text, faces },
    textMatrix: run.textMatrix,
  };
}

function clipOf(clips: NonNullable<ElementChanges["clips"]>, toScene: Matrix): Clip | undefined {
  return list("clips", clips).reduce<Clip | undefined>((parent, clip) => (
    { kind: "path", parent, path: pathOf(clip?.shape), ctm: toScene, rule: fillRuleOf(clip.fillRule) }
  ), undefined);
}
