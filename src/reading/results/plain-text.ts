// A page's plain text.
import { lazy } from "../../base/lazy.ts";
import type { PageCore } from "../../document/core/page-core.ts";
import { readParagraphs } from "../blocks/page-paragraphs.ts";
import { readRuns } from "../letters/page-runs.ts";
import { textOfLine } from "../lines/line.ts";
import type { TextOptions } from "../options.ts";

const fixedWidth = lazy(() => import("./fixed-width.ts"));

export function readText(page: PageCore, options: TextOptions = {}): string {
  const paragraphs = readParagraphs(readRuns(page, options, typeof options.segmenter === "function"), options);
  if (options.order === "layout") return fixedWidth().pictureOf(paragraphs);
  return paragraphs.map(({ lines }) => lines.map(textOfLine).join("\n")).join("\n\n");
}
