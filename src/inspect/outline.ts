// The outline (ISO 32000-2, 12.3.3).
import { startJob } from "../base/context.ts";
import type { DocumentCore } from "../document/core/document-core.ts";
import type { CallOptions } from "../document/core/options.ts";
import type { Dict } from "../syntax/objects.ts";
import { rgbOf } from "./color-spaces.ts";
import { type Target, targetOf } from "./destinations.ts";

/** A bookmark. */
export interface OutlineItem extends Target {
  /** What a viewer lists. */
  readonly title: string;
  /** Whether its children are shown at first. */
  readonly open: boolean;
  /** Whether the title is bold. */
  readonly bold: boolean;
  /** Whether the title is italic. */
  readonly italic: boolean;
  /** The title's colour as sRGB, 0 to 255. */
  readonly color: readonly [number, number, number] | undefined;
  /** The bookmarks under it. */
  readonly children: readonly OutlineItem[];
}

const ITALIC = 1;
const BOLD = 2;

/** Each item is a step of its own: they form a chain, and waiting for one must not start the chain again. */
export async function readOutline(core: DocumentCore, options?: CallOptions): Promise<OutlineItem[]> {
  const { context } = core, job = startJob(options), visited = new Set<Dict>();

  async function readLevel(first: Dict | undefined, depth: number): Promise<OutlineItem[]> {
    const items: OutlineItem[] = [];
    for (let dict = first; dict;) {
      const current: Dict = dict;
      if (visited.has(current)) {
        await context.run(() => context.warn("damaged-object", "The outline runs in a circle"), job);
        break;
      }
      visited.add(current);
      context.check("nesting", depth, "The outline");
      const step = await context.run(
        () => ({ item: describeItem(core, current), child: current.dict("First"), next: current.dict("Next") }),
        job,
      );
      items.push({ ...step.item, children: await readLevel(step.child, depth + 1) });
      dict = step.next;
    }
    return items;
  }

  return readLevel(await context.run(() => core.file.catalog.dict("Outlines")?.dict("First"), job), 0);
}

function describeItem(core: DocumentCore, item: Dict): Omit<OutlineItem, "children"> {
  const flags = item.number("F") ?? 0;
  return {
    title: (item.text("Title") ?? "").replaceAll("\0", ""),
    ...targetOf(core, item),
    open: (item.number("Count") ?? 0) > 0,
    bold: (flags & BOLD) !== 0,
    italic: (flags & ITALIC) !== 0,
    color: rgbOf(item.numbers("C")),
  };
}
