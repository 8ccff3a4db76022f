// From a scene to the runs that count as the page's text.
import type { Matrix } from "../../base/matrix.ts";
import type { Rect } from "../../base/rect.ts";
import type { AnnotationScene, LayerStates, Mark, SceneItem, TextItem } from "../../scene/items.ts";
import { isVisible } from "../../scene/layers.ts";
import type { Dict } from "../../syntax/objects.ts";
import { Run } from "./glyph-run.ts";
import { scriptOfGlyphs } from "./script-glyphs.ts";

export interface Collecting {
  /** From scene space to the displayed page. */
  readonly matrix: Matrix;
  /** Letters whose middle is outside are left out. */
  readonly region: Rect;
  /** How many ems outside the region the middle may be. */
  readonly slack: number;
  /** Undefined keeps hidden layers. */
  readonly layers: LayerStates | undefined;
  /** The structure element whose ActualText stands for a marked sequence. */
  readonly replacedBy?: (mark: Mark) => Dict | undefined;
  /** The cell of a table that the structure tree puts a marked sequence in. */
  readonly cellOf?: (mark: Mark) => object | undefined;
  /** Whether to keep a letter of `item` whose middle is at this point. */
  readonly shows?: (item: TextItem, x: number, y: number) => boolean;
}

/** How far above the baseline the middle of a letter is, in ems. */
const MIDDLE = 0.3;

/** Calls `visit` for every item in painting order, inside forms too, but not in hidden layers. */
export function visitItems(
  items: readonly SceneItem[],
  layers: LayerStates | undefined,
  visit: (item: SceneItem) => void,
): void {
  for (let i = 0; i < items.length; i++) {
    const item = items[i], { kind } = item;
    if (kind === "mark" || layers && !isVisible(item, layers)) continue;
    visit(item);
    if (kind === "form") visitItems(item.items, layers, visit);
  }
}

export function collectRuns(
  items: readonly SceneItem[],
  annotations: readonly AnnotationScene[],
  collecting: Collecting,
): Run[] {
  const { region, shows, cellOf } = collecting;
  const runs: Run[] = [];
  const replaced = new Set<object>();
  let ctm: Matrix | undefined, matrix = collecting.matrix, annotation: Dict | undefined;

  function add(run: Run): void {
    if (run.item.mark) run.replacement = replacementOf(run.item.mark, collecting, replaced);
    run.annotation = annotation;
    const mark = cellOf && identifiedMark(run);
    run.holder = annotation ?? (mark && cellOf(mark));
    run.script = scriptOfGlyphs(run);
    if (runs.length) runs[runs.length - 1].next = run;
    runs.push(run);
  }

  function keeps(run: Run, index: number): boolean {
    const offset = (run.item.offsets[index] + run.endOf(index)) / 2, lift = run.item.font.vertical ? 0 : MIDDLE;
    const x = run.x + offset * run.dx + lift * run.upX, y = run.y + offset * run.dy + lift * run.upY;
    const outside = Math.max(region.x0 - x, x - region.x1, region.y0 - y, y - region.y1);
    return outside <= collecting.slack * run.size && (!shows || shows(run.item, x, y));
  }

  function visit(item: SceneItem): void {
    if (item.kind !== "text") return;
    if (item.state.ctm !== ctm) matrix = (ctm = item.state.ctm).multiply(collecting.matrix);
    const count = item.glyphs.length, whole = new Run(item, matrix, 0, count);
    if (!(whole.size > 0 && whole.size < Infinity)) return;
    if (!shows && keeps(whole, 0) && (count === 1 || keeps(whole, count - 1))) return add(whole);
    for (let from = 0, to = 0; from < count; from = ++to) {
      while (to < count && keeps(whole, to)) to++;
      if (to > from) add(new Run(item, matrix, from, to));
    }
  }

  visitItems(items, collecting.layers, visit);
  for (const { source, form } of annotations) {
    annotation = source;
    visitItems([form], collecting.layers, visit);
  }
  return runs;
}

/** The outermost ActualText around a run (ISO 32000-2, 14.9.4). Only the first run under it gets the text. */
function replacementOf(inner: Mark, { replacedBy }: Collecting, replaced: Set<object>): string | undefined {
  let owner: object | undefined, text: string | undefined;
  for (let mark: Mark | undefined = inner; mark; mark = mark.parent) {
    if (!mark.properties) continue;
    const element = replacedBy?.(mark);
    const own = (element ?? mark.properties).text("ActualText");
    // Some editors give a whole paragraph a blank for its text, and the page still shows the words.
    if (own === undefined || element && !own.trim()) continue;
    owner = element ?? mark;
    text = own;
  }
  if (!owner) return undefined;
  if (replaced.has(owner)) return "";
  replaced.add(owner);
  return text;
}

/** The innermost sequence around a run that has a marked-content id. */
export function identifiedMark(run: Run): Mark | undefined {
  let { mark } = run.item;
  while (mark && mark.mcid === undefined) mark = mark.parent;
  return mark;
}

/** Drops each run that only prints the one before it again. Copies that come later are found among the words. */
export function withoutEchoes(runs: readonly Run[]): Run[] {
  const kept: Run[] = [];
  for (const run of runs) {
    const last = kept.at(-1);
    if (last && echoes(run, last)) continue;
    if (last) last.next = run;
    kept.push(run);
  }
  return kept;
}

function echoes(run: Run, last: Run): boolean {
  const { from, to, item: { glyphs, offsets } } = run;
  if (to !== last.to || from !== last.from || glyphs[from] !== last.item.glyphs[from] || run.frame !== last.frame) {
    return false;
  }
  const slack = Math.min(0.2 * run.size, 0.45 * Math.abs(glyphs[from].advance * run.advanceScale * run.du));
  const shift = run.u + offsets[from] * run.du - last.u - last.item.offsets[from] * last.du;
  return Math.abs(shift) < slack && Math.abs(run.v - last.v) < 0.2 * run.size && !run.replacement &&
    haveSameGlyphs(run.item, last.item);
}

const haveSameGlyphs = (a: TextItem, b: TextItem): boolean => a.glyphs.every((glyph, i) => glyph === b.glyphs[i]);

/** The properties of the artifact that a sequence lies in (ISO 32000-2, 14.8.2.2). */
export function artifactOf(mark: Mark | undefined): Dict | undefined {
  while (mark && mark.tag !== "Artifact") mark = mark.parent;
  return mark?.properties;
}
