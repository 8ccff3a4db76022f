// Optional content groups, as a viewer lists them (ISO 32000-2, 8.11.4).
import { mapTogether } from "../base/errors.ts";
import { type DocumentCore, layerId } from "../document/core/document-core.ts";
import { Dict, PdfString, type PdfValue } from "../syntax/objects.ts";

/** A layer. */
export interface Layer {
  /** Unique in the document. The `layers` option takes it, or the name. */
  readonly id: string;
  /** What a viewer lists. */
  readonly name: string;
  /** Whether it is on when the document opens. */
  readonly visible: boolean;
  /** Whether a viewer should keep the user from changing it. */
  readonly locked: boolean;
  /** The headings and layer names above it in a viewer's list, outermost first; undefined if it is not listed. */
  readonly path: readonly string[] | undefined;
  /** The ids of the layers that should go off when this one goes on. */
  readonly excludes: readonly string[];
}

const ENTRY_WORK = 100;

/** The listed layers in their order, then the others. */
export function readLayers(core: DocumentCore): Layer[] {
  const { context, file: { catalog } } = core;
  const properties = catalog.dict("OCProperties"), configuration = properties?.dict("D");
  const itemsOf = (value: PdfValue | undefined) =>
    Array.isArray(value) ? mapTogether(value, (item) => catalog.resolve(item)) : [];
  const groupsOf = (value: PdfValue | undefined) => itemsOf(value).filter((item) => item instanceof Dict);
  const paths = new Map<Dict, string[]>(), visited = new Set<PdfValue | undefined>();

  function list(order: PdfValue | undefined, path: string[], depth: number): void {
    if (visited.has(order)) return;
    visited.add(order);
    context.check("nesting", depth, "The order of layers");
    let above = path;
    for (const item of itemsOf(order)) {
      if (item instanceof PdfString) above = path = [...path, item.text];
      else if (item instanceof Dict) {
        if (!paths.has(item)) paths.set(item, path);
        above = [...path, item.text("Name") ?? ""];
      } else if (Array.isArray(item)) {
        // A list with a heading stands by itself; one without belongs to the layer before it.
        list(item, catalog.resolve(item[0]) instanceof PdfString ? path : above, depth + 1);
      }
      context.spend(path.length + ENTRY_WORK);
    }
  }

  list(configuration?.get("Order"), [], 0);
  const states = core.layerStates(), locked = new Set(groupsOf(configuration?.get("Locked")));
  const radioGroups = itemsOf(configuration?.get("RBGroups")).map((group) => new Set(groupsOf(group)));
  return [...new Set([...paths.keys(), ...groupsOf(properties?.get("OCGs"))])].map((group) => {
    const rivals = radioGroups.flatMap((set) => set.has(group) ? [...set].filter((other) => other !== group) : []);
    context.spend((radioGroups.length + rivals.length) * ENTRY_WORK);
    return {
      id: layerId(group),
      name: group.text("Name") ?? "",
      visible: states(group),
      locked: locked.has(group),
      path: paths.get(group),
      excludes: rivals.map(layerId),
    };
  });
}
