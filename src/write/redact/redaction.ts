// Redacts a document that is in memory: its pages, then the patterns and masks under the zones, then every object that
// the catalog still reaches. The document is not changed: the result says what replaces its objects.
import { Matrix } from "../../base/matrix.ts";
import { type Rect, UNIT_SQUARE } from "../../base/rect.ts";
import type { DocumentCore } from "../../document/core/document-core.ts";
import type { CallOptions } from "../../document/core/options.ts";
import { type PageCore, pageOf } from "../../document/core/page-core.ts";
import { annotationsOf } from "../../interpret/annotations.ts";
import { contentOf, pageContent } from "../../interpret/content.ts";
import { Interpreter } from "../../interpret/interpreter.ts";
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
import { ContentEditor, type Edited, withContent } from "./content.ts";
import { type ActualTextOf, allItems, findHits } from "./find.ts";
import type { Matcher } from "./matcher.ts";
import { ObjectSweep } from "./objects.ts";
import { zonesAsRead } from "./reader.ts";
import { cornersOf, middleOf, Zone } from "./zone.ts";

/** Shows a form's own space as a page is shown, with y down. It is its own inverse. */
const UPRIGHT = Matrix.identity.scale(1, -1);
/** A pattern counts as one picture if a shape shows no more of it than this many cells across. */
const ONE_CELL = 1.1;
const SCAN_SHARE = 0.5;

type Unsearched = RedactReport["unsearched"][number];

export class Redaction {
  readonly replacements: Replacements = new Map();
  readonly places: RedactReport["places"][number][] = [];
  readonly removed = { glyphs: 0, images: 0, paths: 0, annotations: 0, strings: 0 };
  readonly unsearched: Unsearched[] = [];
  /** For each page, its zones, and the positions of the annotations that lie in an area. */
  readonly pages: { readonly zones: readonly Zone[]; readonly annotations: readonly number[] }[] = [];
  readonly #doc: DocumentCore;
  readonly #matcher: Matcher;
  readonly #sweep: ObjectSweep;
  readonly #copies = new Map<Stream, Stream>();
  readonly #intact = new Set<Stream>();
  /** The zones that lie on a pattern's cell or a mask's group, in its own space. */
  #beneath = new Map<Stream, Zone[]>();

  constructor(doc: DocumentCore, matcher: Matcher) {
    this.#doc = doc;
    this.#matcher = matcher;
    this.#sweep = new ObjectSweep(doc, matcher, this.replacements, (stream) => this.#editAlone(stream, []));
  }

  async run(areas: readonly { page: number; bbox: Rect }[], options: CallOptions): Promise<void> {
    const doc = this.#doc, sweep = this.#sweep;
    for (let number = 1; number <= doc.tree.count; number++) {
      const page = await doc.run(() => pageOf(doc, number), options);
      await this.#editPage(
        page,
        areas.filter((area) => area.page === number).map(({ bbox }) => Zone.ofRect(bbox)),
        options,
      );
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
    const damage = doc.context.warnings.filter(({ code }) => code === "damaged-stream");
    this.unsearched.push(
      ...sweep.unsearched,
      ...damage.map(({ page, message }): Unsearched => ({ kind: "text", page, message })),
    );
  }

  async #editPage(page: PageCore, areas: readonly Zone[], options: CallOptions): Promise<void> {
    const matcher = this.#matcher, toPage = page.geometry.matrix, { number } = page;
    if (!areas.length && !matcher.queries.length) {
      const items = await page.run(() => page.textScene().items, options);
      this.#commit(new ContentEditor(this.#doc, matcher, { glyphs: new Set(), zones: [] }, toPage, items), toPage, []);
      return void this.pages.push({ zones: [], annotations: [] });
    }
    const [read, inAnnotations] = await page.run(() => {
      const read = zonesAsRead(page, matcher, false),
        showsText = annotationsOf(page.dict).some((dict) => dict.name("Subtype") !== "Link");
      const isNew = ({ matrix }: Zone) => !read.some((zone) => zone.holds(middleOf(cornersOf(UNIT_SQUARE, matrix))));
      return [read, showsText ? zonesAsRead(page, matcher, true).filter(isNew) : []];
    }, options);
    const { items, hits, unsearched } = await page.run(() => {
      const { items } = page.scene(), actualTextOf = actualTextsOf(page.dict, this.#doc.file.catalog);
      const hits = findHits(items, { matcher, toPage, zones: [...areas, ...read], actualTextOf, spreadOut: false });
      return { items, hits, unsearched: matcher.queries.length ? unsearchedIn(page, items) : [] };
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
    const zones = [...hits.zones, ...inAnnotations];
    for (const zone of zones) {
      this.places.push({ page: number, bbox: zone.bbox, text: zone.match ?? editor.texts.get(zone) ?? "" });
    }
    this.pages.push({ zones, annotations });
    this.removed.annotations += annotations.length;
    this.unsearched.push(...unsearched);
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

function unsearchedIn(
  { number: page, geometry: { boxes: { crop } } }: PageCore,
  items: readonly SceneItem[],
): Unsearched[] {
  const all = allItems(items), found: Unsearched[] = [];
  const boxes = all.filter(({ kind }) => kind === "image").map((item) => itemBounds(item)!.intersect(crop));
  const covered = boxes.reduce((sum, box) => box.isEmpty ? sum : sum + box.width * box.height, 0);
  if (covered >= SCAN_SHARE * crop.width * crop.height) {
    found.push({
      kind: "scan",
      page,
      message: "The page is mostly a picture, which is searched only by any text that lies over it",
    });
  } else if (boxes.length) {
    found.push({ kind: "image", page, message: "The page has images, whose content is not searched" });
  }
  const fonts = all.flatMap((item) =>
    item.kind === "text" && item.glyphs.some((glyph) => !item.font.unicode(glyph)) ? item.font.name : []
  );
  for (const name of new Set(fonts)) {
    found.push({
      kind: "text",
      page,
      message: `Some text in the font ${name || "with no name"} does not say what its letters are`,
    });
  }
  return found;
}
