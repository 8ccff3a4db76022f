// Removes from a content stream what lies in the zones. The interpreter runs it a few operations at a time, so that
// each is known with what it draws, and only those that draw in a zone are written anew.
import type { Matrix } from "../../base/matrix.ts";
import type { Rect } from "../../base/rect.ts";
import type { DocumentCore } from "../../document/core/document-core.ts";
import { contentOf } from "../../interpret/content.ts";
import { Interpreter, type Start } from "../../interpret/interpreter.ts";
import { startRecording } from "../../interpret/page.ts";
import { clipBounds, itemBounds } from "../../scene/bounds.ts";
import type { FormItem, ImageItem, Mark, PathClip, PathItem, SceneItem, TextItem } from "../../scene/items.ts";
import { Dict, PdfString, type PdfValue, Stream } from "../../syntax/objects.ts";
import { chainOf } from "../content/drawing.ts";
import { inlineText, NO_DESCRIPTION } from "../content/marks.ts";
import { ResourceNames } from "../content/resource-names.ts";
import { nameText, numbersText } from "../file/notation.ts";
import { copyDict, textString } from "../file/objects.ts";
import { allItems, glyphKey, type Hits } from "./find.ts";
import { isUnpainted, withoutGlyphs, zonesOfGlyphs } from "./glyphs.ts";
import { blankedImage } from "./images.ts";
import type { Matcher } from "./matcher.ts";
import { type Operation, operationsOf, patched, type Span } from "./operations.ts";
import { clipAround, cutShape } from "./shapes.ts";
import type { Zone } from "./zone.ts";

const SHOWING = new Set(["Tj", "TJ", "'", '"']);
const BUILDING = new Set("m l c v y h re W W*".split(" "));
const PAINTING = new Set("S s f F f* B B* b b* n".split(" "));
const DRAWING = new Set([...SHOWING, ...PAINTING, "Do", "BI", "sh", "BDC"]);

/** Content as it is after the changes. */
export interface Edited {
  readonly data: Uint8Array;
  readonly resources: Dict;
}

/** A form or pattern with other content. */
export function withContent(source: Stream, { data, resources }: Edited): Stream {
  const changes = { Filter: undefined, DecodeParms: undefined, DP: undefined, Resources: resources };
  return new Stream(copyDict(source.dict, changes), () => data);
}

/** One stream while it is edited. */
interface Editing {
  readonly start: Start;
  readonly names: ResourceNames;
  readonly patches: Map<Span, string>;
}

/** Edits one page or form, with the forms that it draws, and notes what it did. */
export class ContentEditor {
  readonly removed = { glyphs: 0, images: 0, paths: 0, strings: 0 };
  /** The text of the glyphs that went from each zone. */
  readonly texts = new Map<Zone, string>();
  /** The sequences that have lost content. */
  readonly stale = new Set<Mark>();
  /** The XObjects of which a changed copy is drawn, and those that are drawn as they were. */
  readonly copies = new Map<Stream, Stream>();
  readonly intact = new Set<Stream>();
  /** The items that are painted in part of a zone, whose patterns and masks may hold what is to go. */
  readonly painted: [SceneItem, Zone[]][] = [];
  readonly #doc: DocumentCore;
  readonly #matcher: Matcher;
  readonly #hits: Hits;
  readonly #toPage: Matrix;
  /** The zones that paths are cut from. */
  readonly #cutting: readonly Zone[];
  /** The forms being edited, outermost first. */
  readonly #forms: Stream[] = [];

  constructor(doc: DocumentCore, matcher: Matcher, hits: Hits, toPage: Matrix, items: readonly SceneItem[]) {
    this.#doc = doc;
    this.#matcher = matcher;
    this.#hits = hits;
    this.#toPage = toPage;
    // Under text that shows, a path is a rule or a ground. Under text that does not, it may be the letters.
    const unpainted = hits.zones.length
      ? allItems(items).filter((item) => item.kind === "text").filter(isUnpainted)
      : [];
    const over = new Set(unpainted.flatMap((item) => zonesOfGlyphs(item, toPage, hits.zones)));
    this.#cutting = hits.zones.filter((zone) => zone.match === undefined || over.has(zone));
    if (!this.#hasHits) this.#keep(items);
  }

  get #hasHits(): boolean {
    return this.#hits.zones.length + this.#hits.glyphs.size > 0;
  }

  /** Undefined if nothing changes. */
  edit(content: Uint8Array, start: Start): Edited | undefined {
    const { context, fonts } = this.#doc, interpreter = new Interpreter(startRecording(context, fonts, false), start);
    const editing: Editing = { start, names: new ResourceNames(start.resources.dict), patches: new Map() };
    const { patches } = editing, sequences = new Map<Mark, Operation>();
    let ran = 0, building: Operation[] = [];
    for (const operation of operationsOf(content, start.resources)) {
      const { operator, end } = operation;
      if (!SHOWING.has(operator)) this.#clearTexts(operation, patches, false);
      if (!this.#hasHits) continue;
      if (BUILDING.has(operator)) building.push(operation);
      if (!DRAWING.has(operator)) continue;
      const clips = PAINTING.has(operator) && building.some(({ operator }) => operator[0] === "W");
      interpreter.run(content.subarray(ran, clips ? operation.start : end));
      const before = interpreter.state.clip;
      if (clips) interpreter.run(content.subarray(operation.start, end));
      ran = end;
      const item = interpreter.items.splice(0).findLast((item) => (item.kind === "mark") === (operator === "BDC"));
      const { clip } = interpreter.state, ownClip = clip !== before && clip?.kind === "path" ? clip : undefined;
      if (item?.kind === "mark") sequences.set(item.mark, operation);
      const text = PAINTING.has(operator)
        ? this.#shape(item as PathItem | undefined, ownClip)
        : item && this.#item(item, operation, editing);
      if (text !== undefined) {
        patches.set(operation, text);
        if (PAINTING.has(operator)) { for (const span of building) patches.set(span, ""); }
        for (const mark of chainOf(item?.mark)) this.stale.add(mark);
      }
      if (PAINTING.has(operator)) building = [];
    }
    for (const [mark, operation] of sequences) if (this.stale.has(mark)) this.#clearTexts(operation, patches, true);
    return patches.size ? { data: patched(content, patches), resources: editing.names.toDict() } : undefined;
  }

  /** Clears matches from what is not shown: comments, property lists, and strings that no operator takes. */
  #clearTexts(operation: Operation, patches: Map<Span, string>, stale: boolean): void {
    const { operator, operands } = operation, [tag, list] = operands, matcher = this.#matcher;
    const matches = (value: PdfValue): boolean =>
      value instanceof PdfString ? matcher.test(value.text) : Array.isArray(value) && value.some(matches);
    if (list instanceof Dict && typeof tag === "string") {
      const cleared = copyDict(list, stale ? NO_DESCRIPTION : {});
      const keys = [...cleared.entries].filter(([key, value]) => key !== "Lang" && matches(value)).map(([key]) => key);
      for (const key of keys) cleared.entries.set(key, textString(matcher.clear(cleared.text(key) ?? "")));
      if (!keys.length && cleared.entries.size === list.entries.size) return;
      if (!patches.has(operation)) this.removed.strings++;
      patches.set(operation, `${nameText(tag)}${inlineText(cleared)} ${operator}`);
    } else if (operator === "%" ? matcher.test(tag as string) : operands.some(matches)) {
      this.removed.strings++;
      patches.set(operation, "");
    }
  }

  #item(item: SceneItem, operation: Operation, editing: Editing): string | undefined {
    if (item.kind === "text") return this.#text(item, operation);
    if (item.kind === "mark" || item.kind === "path") return undefined;
    const toPage = item.state.ctm.multiply(this.#toPage), cutting = this.#touched(item, this.#cutting);
    if (cutting.length) this.painted.push([item, cutting]);
    if (item.kind === "shading") {
      if (!cutting.length || !toPage.invertible) return undefined;
      return `q ${clipAround(cutting, toPage)} ${nameText(operation.operands.at(-1) as string)} sh Q`;
    }
    const source = item.kind === "form" ? item.source : item.image.source;
    const copy = item.kind === "form" ? this.#form(item, editing.start) : this.#image(item, toPage);
    if (copy === undefined) return void this.intact.add(source);
    if (!copy) return "";
    this.copies.set(source, copy);
    return `${editing.names.name("XObject", copy, () => copy)} Do`;
  }

  #text(item: TextItem, { operator, operands }: Operation): string | undefined {
    const zones = zonesOfGlyphs(item, this.#toPage, this.#hits.zones);
    const goes = zones.map((zone, index) => !!zone || this.#hits.glyphs.has(glyphKey(item, index)));
    if (!goes.includes(true)) return undefined;
    this.removed.glyphs += goes.filter(Boolean).length;
    zones.forEach((zone, index) => {
      if (zone) this.texts.set(zone, (this.texts.get(zone) ?? "") + item.font.unicode(item.glyphs[index]));
    });
    const [word, character] = operands.slice(-3).map((value) => numbersText([Number(value)]));
    const before = operator === '"' ? `${word} Tw ${character} Tc T* ` : operator === "'" ? "T* " : "";
    return before + withoutGlyphs(item, goes);
  }

  #shape(item: PathItem | undefined, clip: PathClip | undefined): string | undefined {
    const toPage = (item?.state ?? clip)?.ctm.multiply(this.#toPage);
    const zones = item ? this.#touched(item, this.#cutting) : this.#within(clip && clipBounds(clip), this.#cutting);
    if (!zones.length || !toPage?.invertible) return undefined;
    if (item) this.painted.push([item, zones]);
    const text = cutShape(item, clip, toPage, zones);
    if (text !== undefined) this.removed.paths++;
    return text;
  }

  /** Null if the image cannot be decoded, and has to go whole. */
  #image(item: ImageItem, toPage: Matrix): Stream | null | undefined {
    const zones = this.#touched(item, this.#hits.zones);
    if (!zones.length) return undefined;
    const blanked = () => [blankedImage(item.image, toPage, zones)];
    const [copy] = this.#doc.context.attempt("damaged-image", "An image is removed whole", blanked) ?? [null];
    if (copy !== undefined) this.removed.images++;
    return copy;
  }

  #form({ source, state, mark, matrix, resources: own }: FormItem, outer: Start): Stream | undefined {
    const resources = outer.resources.nested(own), ctm = matrix.multiply(state.ctm);
    // The interpreter has cut the circle of a form that draws itself, and so does this.
    if (this.#forms.includes(source)) return undefined;
    this.#forms.push(source);
    const edited = this.edit(contentOf(source), { resources, state: { ...state, ctm }, mark, owner: source });
    this.#forms.pop();
    return edited && withContent(source, edited);
  }

  #keep(items: readonly SceneItem[]): void {
    for (const item of allItems(items)) {
      if (item.kind === "form") this.intact.add(item.source);
      else if (item.kind === "image") this.intact.add(item.image.source);
    }
  }

  #touched(item: SceneItem, zones: readonly Zone[]): Zone[] {
    return zones.length ? this.#within(itemBounds(item), zones) : [];
  }

  #within(bounds: Rect | undefined, zones: readonly Zone[]): Zone[] {
    const box = bounds?.transform(this.#toPage);
    return zones.filter(({ bbox, matrix }) => box?.intersects(bbox) && matrix.invertible);
  }
}
