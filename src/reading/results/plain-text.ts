// A page's plain text, and the blocks that words, lines and search are read from.
import { lazy } from "../../base/lazy.ts";
import type { PageCore } from "../../document/core/page-core.ts";
import type { Block } from "../blocks/block.ts";
import { markFurniture, type PageBlocks, readPageBlocks } from "../blocks/page-blocks.ts";
import { textOfLine } from "../lines/line.ts";
import type { TextOptions } from "../options.ts";

const fixedWidth = lazy(() => import("./fixed-width.ts"));
const wordBreaks = lazy(() => import("./word-breaks.ts"));

/** The blocks that have text, as the options ask for them. `markRoles` looks at the pages around for furniture. */
export function textBlocksOf(read: PageBlocks, options: TextOptions, markRoles: boolean = false): Block[] {
  const { order, expandLigatures = true, removeHeadersAndFooters } = options;
  if (markRoles || removeHeadersAndFooters) markFurniture(read);
  let blocks = read.blocks.filter(({ lines, role }) => lines.length && (role === "body" || !removeHeadersAndFooters));
  if (options.dehyphenate && order !== "layout") blocks = wordBreaks().dehyphenate(blocks, read.page.context);
  if (options.breakAtPunctuation) wordBreaks().breakAtPunctuation(blocks, expandLigatures);
  return blocks;
}

export function readText(page: PageCore, options: TextOptions = {}): string {
  const blocks = textBlocksOf(readPageBlocks(page, options, false), options);
  if (options.order === "layout") return fixedWidth().pictureOf(blocks);
  return blocks.map(({ lines }) => lines.map(textOfLine).join("\n")).join("\n\n");
}
