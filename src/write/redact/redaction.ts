// Redacts a document that is in memory: its pages, then the patterns and masks under the zones, then every object that
// the catalog still reaches. The document is not changed: the result says what replaces its objects.
import { MORE_WARNINGS } from "../../base/context.ts";
import { Matrix } from "../../base/matrix.ts";
import type { Rect } from "../../base/rect.ts";
import type { DocumentCore } from "../../document/core/document-core.ts";
import type { CallOptions } from "../../document/core/options.ts";
import { type PageCore, pageOf } from "../../document/core/page-core.ts";
import { annotationsOf } from "../../interpret/annotations.ts";
import { contentOf, pageContent } from "../../interpret/content.ts";
import { Interpreter } from "../../interpret/interpreter.ts";
import { LOST_TEXT } from "../../interpret/operators/text.ts";
import { startRecording } from "../../interpret/page.ts";
import { Resources } from "../../interpret/resources.ts";
import { itemBounds } from "../../scene/bounds.ts";
import { INITIAL_STATE } from "../../scene/initial-state.ts";
import type { Mark, SceneItem } from "../../scene/items.ts";
import { Dict, type Stream } from "../../syntax/objects.ts";
import { findInNumberTree } from "../../syntax/trees.ts";
import type { Replacements } from "../file/flatten.ts";
import { copyObject, newStream } from "../file/objects.ts";
import type { RedactReport } from "../types.ts";
import { BreakSearch } from "./breaks.ts";
import { ContentEditor, type Edited, withContent } from "./content.ts";
import { type ActualTextOf, findHits } from "./find.ts";
import type { Matcher } from "./matcher.ts";
import { ObjectSweep } from "./objects.ts";
import { isNew, readPage } from "./reader.ts";
import { doubtAbout, type Unsearched, unsearchedInForm, unsearchedOnPage } from "./unsearched.ts";
import { Zone } from "./zone.ts";

/** Shows a form's own space as a page is shown, with y down. It is its own inverse. */
const UPRIGHT = Matrix.identity.scale(1, -1);
/** A pattern counts as one picture if a shape shows no more of it than this many cells across. */
const ONE_CELL = 1.1;

/** What reading a page has found. */
interface Found {
  readonly zones: Zone[];
  readonly inAnnotations: readonly Zone[];
  /** The last line of each doubtful match. */
  readonly doubts: Zone[];
}

export class Redaction {
  readonly replacements: Replacements = new Map();
  readonly places: RedactReport["places"][number][] = [];
  readonly removed = { glyphs: 0, images: 0, paths: 0, annotations: 0, strings: 0 };
  /** For each page, its zones, and the positions of the annotations that lie in an area. */
  readonly pages: { readonly zones: readonly Zone[]; readonly annotations: readonly number[] }[] = [];
  readonly #doc: DocumentCore;
  readonly #matcher: Matcher;
  readonly #sweep: ObjectSweep;
  readonly #copies = new Map<Stream, Stream>();
  readonly #unsearched: Unsearched[] = [];
  readonly #intact = new Set<Stream>();
  /** The zones that lie on a pattern's cell or a mask's group, in its own space. */
  #beneath = new Map<Stream, Zone[]>();

  constructor(doc: DocumentCore, matcher: Matcher) {
    this.#doc = doc;
    this.#matcher = matcher;
    this.#sweep = new ObjectSweep(doc, matcher, this.replacements, (stream) => this.#editAlone(stream, []));
  }

  /** Each note once. */
  get unsearched(): Unsearched[] {
    return [...new Map(this.#unsearched.map((note) => [`${note.page} ${note.message}`, note])).values()];
  }

  async run(areas: readonly { page: number; bbox: Rect }[], options: CallOptions): Promise<void> {
    const doc = this.#doc, sweep = this.#sweep;
    for (const [i, found] of (await this.#read(options)).entries()) {
      const own = areas.filter(({ page }) => page === i + 1).map(({ bbox }) => Zone.ofRect(bbox));
      await this.#editPage(await doc.run(() => pageOf(doc, i + 1), options), own, found, options);
    }
    for (let depth = 0; this.#beneath.size && depth < doc.context.limits.contentNesting; depth++) {
      const waiting = this.#beneath;
      this.#beneath = new Map();
      for (const [stream, zones] of waiting) {
        const edited = await doc.run(() => this.#editAlone(sweep.current(stream), zones), options);
        if (edited) this.replacements.set(sweep.current(stream), edited);
      }
    }
    // Tags and shared resources would keep an original in the file.
    for (const [original, copy] of this.#copies) {
      if (!this.#intact.has(original) && !this.replacements.has(original)) this.replacements.set(original, copy);
    }
    await sweep.run(options);
    this.removed.strings += sweep.cleared;
    if (!this.#matcher.queries.length) return;
    // A warning that is not listed may be one of these too.
    const damage = doc.context.warnings.filter(({ code, message }) =>
      code === "damaged-stream" || message === LOST_TEXT || message === MORE_WARNINGS
    );
    this.#unsearched.push(
      ...sweep.unsearched,
      ...damage.map(({ page, message }): Unsearched => ({ kind: "text", page, message })),
    );
  }

  /** All pages are read before any is edited, since a match may end on a later one. */
  async #read(options: CallOptions): Promise<Found[]> {
    const doc = this.#doc, matcher = this.#matcher, breaks = new BreakSearch(matcher), found: Found[] = [];
    for (let number = 1; number <= doc.tree.count; number++) {
      const page = await doc.run(() => pageOf(doc, number), options);
      const { zones, inAnnotations, passages } = matcher.queries.length
        ? await page.run(() => readPage(page, matcher), options)
        : { zones: [], inAnnotations: [], passages: [] };
      found.push({ zones, inAnnotations, doubts: [] });
      for (const { places, doubtful } of breaks.next(passages)) {
        const fresh = places.filter(([page, zone]) => isNew(zone, found[page - 1].zones));
        if (!doubtful) { for (const [page, zone] of fresh) found[page - 1].zones.push(zone); }
        else if (fresh.length === places.length) found[number - 1].doubts.push(places.at(-1)![1]);
      }
    }
    return found;
  }

  async #editPage(page: PageCore, areas: readonly Zone[], found: Found, options: CallOptions): Promise<void> {
    const matcher = this.#matcher, toPage = page.geometry.matrix, { number } = page;
    if (!areas.length && !matcher.queries.length) {
      const items = await page.run(() => page.textScene().items, options);
      this.#commit(new ContentEditor(this.#doc, matcher, { glyphs: new Set(), zones: [] }, toPage, items), toPage, []);
      return void this.pages.push({ zones: [], annotations: [] });
    }
    const { items, hits, unsearched } = await page.run(() => {
      const { items } = page.scene(), actualTextOf = actualTextsOf(page.dict, this.#doc.file.catalog);
      const hits = findHits(items, {
        matcher,
        toPage,
        zones: [...areas, ...found.zones],
        actualTextOf,
        spreadOut: false,
      });
      return {
        items,
        hits,
        unsearched: matcher.queries.length ? unsearchedOnPage(items, number, page.geometry.boxes.crop) : [],
      };
    }, options);
    const { editor, edited, described, annotations } = await page.run(() => {
      const editor = new ContentEditor(this.#doc, matcher, hits, toPage, items);
      const edited = editor.edit(pageContent(page.dict), { resources: page.resources(), state: INITIAL_STATE });
      const annotations = annotationsOf(page.dict).flatMap((dict, i) => {
        const box = dict.name("Subtype") === "Popup" ? undefined : dict.rect("Rect")?.transform(toPage);
        return box && areas.some(({ bbox }) => bbox.contains(box) || !bbox.intersect(box).isEmpty) ? i : [];
      });
      return { editor, edited, annotations, described: describersOf(editor.stale, page.dict, this.#doc.file.catalog) };
    }, options);
    this.#commit(editor, toPage, described);
    if (edited) this.replacements.set(page.dict, withPageContent(page.dict, edited));
    const zones = [...hits.zones, ...found.inAnnotations];
    for (const zone of zones) {
      this.places.push({ page: number, bbox: zone.bbox, text: zone.match ?? editor.texts.get(zone) ?? "" });
    }
    this.pages.push({ zones, annotations });
    this.removed.annotations += annotations.length;
    this.#unsearched.push(...unsearched);
    if (hits.hasDoubts || found.doubts.some((zone) => isNew(zone, zones))) this.#unsearched.push(doubtAbout(number));
  }

  /** Edits a form or pattern for all its uses. One that a page draws has been searched there. */
  #editAlone(stream: Stream, known: readonly Zone[]): Stream | undefined {
    const { context, fonts, file } = this.#doc, matcher = this.#matcher, content = contentOf(stream);
    const resources = new Resources(file, file.catalog.dict("AcroForm")?.dict("DR")).nested(
      stream.dict.dict("Resources"),
    );
    const start = { resources, state: INITIAL_STATE, owner: stream };
    const searched = known.length || matcher.queries.length && !this.#intact.has(stream);
    const items = searched ? new Interpreter(startRecording(context, fonts, false), start).run(content) : [];
    const actualTextOf = actualTextsOf(stream.dict, file.catalog);
    const hits = findHits(items, { matcher, toPage: UPRIGHT, zones: known, actualTextOf, spreadOut: true });
    const editor = new ContentEditor(this.#doc, matcher, hits, UPRIGHT, hits.zones.length ? items : []);
    const edited = editor.edit(content, start);
    this.#commit(editor, UPRIGHT, describersOf(editor.stale, stream.dict, file.catalog));
    if (matcher.queries.length && !this.#intact.has(stream)) this.#unsearched.push(...unsearchedInForm(items));
    if (hits.hasDoubts) this.#unsearched.push(doubtAbout(undefined));
    return edited && withContent(stream, edited);
  }

  #commit(editor: ContentEditor, toPage: Matrix, described: readonly Dict[]): void {
    for (const [kind, count] of Object.entries(editor.removed)) {
      this.removed[kind as keyof typeof editor.removed] += count;
    }
    for (const [original, copy] of editor.copies) this.#copies.set(original, copy);
    for (const stream of [...editor.intact, ...editor.copies.values()]) this.#intact.add(stream);
    for (const dict of described) this.#sweep.outdated.add(dict);
    for (const [item, zones] of editor.painted) {
      for (const [stream, toScene] of picturesOf(item)) {
        const toDisplay = toScene.multiply(toPage);
        if (!toDisplay.invertible) continue;
        const own = zones.map(({ matrix }) => new Zone(matrix.multiply(toDisplay.invert()).multiply(UPRIGHT)));
        this.#beneath.set(stream, [...this.#beneath.get(stream) ?? [], ...own]);
      }
    }
  }
}

const withPageContent = (page: Dict, { data, resources }: Edited): Dict =>
  copyObject(page, { Contents: newStream({}, data), Resources: resources });

/** The mask and the patterns that an item is painted with, each with the matrix from its content to the scene. */
function picturesOf(item: SceneItem): [Stream, Matrix][] {
  const { softMask, fill, stroke } = item.state, group = softMask?.source.stream("G");
  const pictures: [Stream, Matrix][] = group
    ? [[group, (group.dict.matrix("Matrix") ?? Matrix.identity).multiply(softMask!.ctm)]]
    : [];
  for (const { pattern } of item.kind === "form" ? [] : [fill, stroke]) {
    if (pattern?.kind !== "tiling" || !pattern.matrix.invertible) continue;
    const { bbox, xStep, yStep, matrix, source } = pattern, shown = itemBounds(item)?.transform(matrix.invert());
    // What a cell repeats shows outside the zone too.
    if (!shown || shown.width > ONE_CELL * xStep || shown.height > ONE_CELL * yStep) continue;
    const steps = (from: number, to: number, step: number) =>
      [Math.floor(from / step), Math.ceil(to / step)].map((n) => n * step);
    for (const x of new Set(steps(shown.x0 - bbox.x0, shown.x1 - bbox.x1, xStep))) {
      for (const y of new Set(steps(shown.y0 - bbox.y0, shown.y1 - bbox.y1, yStep))) {
        pictures.push([source, Matrix.identity.translate(x, y).multiply(matrix)]);
      }
    }
  }
  return pictures;
}

/** A sequence's property list, then the structure elements that it lies in. `holder` is the page or form. */
function describersOf(marks: Iterable<Mark>, holder: Dict, catalog: Dict): Dict[] {
  const parents = catalog.dict("StructTreeRoot")?.dict("ParentTree"), found = new Set<Dict>();
  for (const { properties, mcid, owner } of marks) {
    const key = (owner?.dict ?? holder).number("StructParents");
    const elements = key === undefined || mcid === undefined ? null : findInNumberTree(parents, key);
    if (properties) found.add(properties);
    let element = Array.isArray(elements) ? catalog.resolve(elements[mcid!]) : null;
    for (; element instanceof Dict && !found.has(element); element = element.get("P")) found.add(element);
  }
  return [...found];
}

const actualTextsOf = (holder: Dict, catalog: Dict): ActualTextOf => (mark) => {
  const owner = describersOf([mark], holder, catalog).findLast((dict) => dict.text("ActualText") !== undefined);
  return owner && [owner === mark.properties ? mark : owner, owner.text("ActualText")!];
};
