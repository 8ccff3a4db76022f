// A scene as the elements of the public API.
import { Matrix } from "../base/matrix.ts";
import { Rect, UNIT_SQUARE } from "../base/rect.ts";
import { layerId } from "../document/core/document-core.ts";
import type { CallOptions } from "../document/core/options.ts";
import type { PageCore } from "../document/core/page-core.ts";
import { StructureTree } from "../document/core/structure-tree.ts";
import { contentOf } from "../interpret/content.ts";
import { clipBounds, unionOf } from "../scene/bounds.ts";
import { INITIAL_STATE } from "../scene/initial-state.ts";
import type {
  FormItem,
  LayerCondition,
  LayerStates,
  Mark,
  MarkItem,
  SceneItem,
  ShadingItem,
  TextItem,
} from "../scene/items.ts";
import { isVisible } from "../scene/layers.ts";
import { fillsText, glyphMatrix, strokesText } from "../scene/text.ts";
import type { Dict } from "../syntax/objects.ts";
import { decodeName } from "../syntax/text-string.ts";
import { describeSpace } from "./color-spaces.ts";
import { elementCores } from "./element-sources.ts";
import type {
  ElementBase,
  ElementState,
  FormElement,
  PageElement,
  StructureParent,
  TextElement,
} from "./element-types.ts";
import { describeImage, type InspectOptions } from "./images.ts";
import { rawDictionary, rawResources } from "./objects.ts";
import { readOperations } from "./operations.ts";
import { segmentsOf } from "./segments.ts";
import { changedKeys, describeShading, memo, type Placement, StateReader } from "./states.ts";
import { describeOperand, describeRun } from "./text-runs.ts";

/** What an element takes from the form around it. */
type Surroundings = Pick<ElementBase, "state" | "layers" | "visible" | "structure">;
type Common = Omit<ElementBase, "bbox">;

const ELEMENT_BYTES = 200;
const CHARACTER_BYTES = 200;
const NUMBER_BYTES = 16;

export function readElements(page: PageCore, options?: InspectOptions): PageElement[] {
  const layers = page.doc.layerStates(options?.layers);
  return new ElementReader(page, layers, { matrix: Matrix.identity }).read(page.scene().items);
}

class ElementReader {
  readonly #page: PageCore;
  readonly #layers: LayerStates;
  readonly #placement: Placement;
  readonly #states: StateReader;
  readonly #tree: StructureTree | undefined;
  readonly #marked = memo((mark: Mark | undefined) => this.#describeMarks(mark));
  readonly #parent = memo((element: Dict) => this.#describeParent(element));
  readonly #shading = memo(describeShading);

  constructor(page: PageCore, layers: LayerStates, placement: Placement) {
    this.#page = page;
    this.#layers = layers;
    this.#placement = placement;
    this.#states = new StateReader(page, placement, (items, inner) => this.#descend(items, inner));
    this.#tree = StructureTree.of(page.doc.file.catalog);
  }

  read(items: readonly SceneItem[], around?: Surroundings): PageElement[] {
    around ??= { state: this.#states.state(INITIAL_STATE), layers: [], visible: true, structure: undefined };
    let previous = around.state;
    const elements = items.map((item) => {
      const element = this.#element(item, this.#common(item, around, previous));
      previous = element.state;
      return element;
    });
    return elements.map((element, i) => {
      const item = items[i];
      if (item.kind === "mark" && !item.point) element = { ...element, ...this.#extent(item, items, elements, i) };
      elementCores.set(element, { page: this.#page, item, placement: this.#placement });
      return element;
    });
  }

  #descend(items: readonly SceneItem[], placement: Placement): PageElement[] {
    return new ElementReader(this.#page, this.#layers, placement).read(items);
  }

  #common(item: SceneItem, around: Surroundings, previous: ElementState): Common {
    this.#states.charge(ELEMENT_BYTES);
    const state = this.#states.state(item.state), marked = this.#marked(item.mark);
    const own = item.kind === "form" ? item.source : item.kind === "image" ? item.image.source : undefined;
    const element = own?.dict.has("StructParent") ? this.#tree?.elementOfObject(own.dict) : undefined;
    const layers = [...around.layers, ...marked.layers, ..."layer" in item ? idsOf(item.layer) : []];
    return {
      state,
      changed: changedKeys(previous, state),
      transparent: isTransparent(item),
      layers: layers.length ? [...new Set(layers)] : around.layers,
      visible: around.visible && isVisible(item, this.#layers),
      tags: marked.tags,
      mcid: marked.mcid,
      structure: element ? this.#parent(element) : marked.structure ?? around.structure,
    };
  }

  #element(item: SceneItem, common: Common): PageElement {
    const toPage = item.state.ctm.multiply(this.#states.toPage);
    switch (item.kind) {
      case "path": {
        const { path, fillRule, stroked } = item, { a, b, c, d } = toPage;
        this.#states.charge(path.data.length * NUMBER_BYTES);
        const placed = path.transform(toPage), reach = stroked ? item.state.line.width / 2 : 0;
        const bbox = (placed.bounds() ?? originOf(toPage)).expand(reach * Math.hypot(a, c), reach * Math.hypot(b, d));
        return { kind: "path", bbox, segments: segmentsOf(placed), fillRule, stroked, ...common };
      }
      case "text":
        return this.#text(item, common);
      case "image": {
        const { name, image: { inline } } = item;
        const image = describeImage(item.image, { ...item.state, fill: this.#states.resolve(item.state.fill) });
        return { kind: "image", bbox: UNIT_SQUARE.transform(toPage), name, inline, image, ...common };
      }
      case "shading":
        return { kind: "shading", bbox: this.#shadedArea(item), shading: this.#shading(item.shading), ...common };
      case "form":
        return this.#form(item, common, toPage);
      case "mark": {
        const { point, mark } = item, properties = mark.properties && rawDictionary(mark.properties);
        return {
          kind: "mark",
          bbox: originOf(toPage),
          tag: decodeName(mark.tag),
          properties,
          point,
          count: 0,
          ...common,
        };
      }
    }
  }

  #text(run: TextItem, common: Common): TextElement {
    this.#states.charge(run.glyphs.length * CHARACTER_BYTES);
    const { font, textMatrix, offsets } = run, { type3 } = font;
    const { text, bbox, characters } = describeRun(run, this.#states.toPage);
    const drawing = (index: number) => (options?: CallOptions) =>
      this.#page.call(() => {
        const matrix = [glyphMatrix(run, index), run.state.ctm, this.#placement.matrix]
          .reduce((product, next) => product.multiply(next), type3!.matrix);
        const paint = this.#states.resolve(run.state.fill);
        return this.#descend(run.drawing?.(run.glyphs[index])?.items ?? [], { matrix, paint });
      }, options);
    return {
      kind: "text",
      bbox,
      text,
      font: this.#states.font(font),
      textMatrix,
      length: offsets[offsets.length - 1],
      characters: type3 ? characters.map((character, i) => ({ ...character, elements: drawing(i) })) : characters,
      ...describeOperand(run),
      ...common,
    };
  }

  #form(
    { name, source, matrix, bbox, group, items, resources }: FormItem,
    common: Common,
    toPage: Matrix,
  ): FormElement {
    const page = this.#page, elements = this.read(items, common);
    return {
      kind: "form",
      bbox: bbox?.transform(matrix.multiply(toPage)) ?? boxAround(elements) ?? originOf(toPage),
      name,
      object: source.dict.ref?.number,
      matrix,
      group: group &&
        { isolated: group.isolated, knockout: group.knockout, colorSpace: group.space && describeSpace(group.space) },
      ...common,
      transparent: common.transparent || elements.some((element) => element.transparent),
      elements,
      operations: (options) =>
        page.call(() => readOperations(contentOf(source), page.resources().nested(resources)), options),
      resources: (options) => page.call(() => rawResources(resources), options),
    };
  }

  #shadedArea({ shading, state }: ShadingItem): Rect {
    const { toPage } = this.#states, { width, height } = this.#page.geometry;
    let area = shading.bbox?.transform(state.ctm.multiply(toPage)) ?? new Rect(0, 0, width, height);
    for (let clip = state.clip; clip; clip = clip.parent) {
      this.#page.context.spend(NUMBER_BYTES);
      area = area.intersect(clipBounds(clip)?.transform(toPage) ?? originOf(toPage));
    }
    return area.isEmpty ? originOf(state.ctm.multiply(toPage)) : area;
  }

  /** How far the sequence that starts at `start` reaches. */
  #extent({ mark }: MarkItem, items: readonly SceneItem[], elements: readonly PageElement[], start: number) {
    const holds = (inner: Mark | undefined) => {
      while (inner && inner !== mark) inner = inner.parent;
      return !!inner;
    };
    let end = start + 1;
    for (; end < items.length && holds(items[end].mark); end++) this.#page.context.spend(elements[end].tags.length * 8);
    return { count: end - start - 1, bbox: boxAround(elements.slice(start + 1, end)) ?? elements[start].bbox };
  }

  #describeMarks(innermost: Mark | undefined): Pick<ElementBase, "tags" | "layers" | "mcid" | "structure"> {
    const marks: Mark[] = [];
    for (let mark = innermost; mark; mark = mark.parent) marks.push(mark);
    this.#states.charge(marks.length * NUMBER_BYTES);
    const mcid = marks.find((mark) => mark.mcid !== undefined)?.mcid;
    const element = this.#tree?.elementOfMark(this.#page.dict, innermost);
    const tags = marks.reverse().map((mark) => decodeName(mark.tag));
    return {
      tags,
      layers: marks.flatMap((mark) => idsOf(mark.layer)),
      mcid,
      structure: element && this.#parent(element),
    };
  }

  #describeParent(element: Dict): StructureParent | undefined {
    const tree = this.#tree!;
    return tree.ancestry(element).reduceRight<StructureParent | undefined>((parent, dict) => ({
      role: decodeName(tree.role(dict)),
      type: decodeName(dict.name("S") ?? ""),
      object: dict.ref?.number,
      parent,
    }), undefined);
  }
}

const idsOf = (layer: LayerCondition | undefined): string[] => layer?.groups.map(layerId) ?? [];
const originOf = ({ e, f }: Matrix): Rect => new Rect(e, f, e, f);

const boxAround = (elements: readonly PageElement[]) =>
  unionOf(elements.map(({ kind, bbox }) => kind === "mark" ? undefined : bbox));

function isTransparent(item: SceneItem): boolean {
  if (item.kind === "mark") return false;
  const { fillAlpha, strokeAlpha, blendMode, softMask, text: { renderMode } } = item.state;
  const fills = item.kind === "path" ? item.fillRule : item.kind !== "text" || fillsText(renderMode);
  const strokes = item.kind === "path" ? item.stroked : item.kind === "text" && strokesText(renderMode);
  const dict = item.kind === "image" ? item.image.source.dict : undefined;
  return !!(softMask || blendMode !== "Normal" || fills && fillAlpha < 1 || strokes && strokeAlpha < 1 ||
    dict?.stream("SMask") || dict?.number("SMaskInData"));
}
