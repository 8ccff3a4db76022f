import { readParagraphs } from "../reading/blocks/page-paragraphs.ts";
import { tablesAmong } from "../reading/blocks/page-tables.ts";
import { readRuns } from "../reading/letters/page-runs.ts";
import { readSpans } from "../reading/lines/page-spans.ts";
import { Describer } from "../reading/results/text-boxes.ts";
import { rounded } from "./markup.ts";
import type { Exporting, Writer } from "./writer.ts";

export const writer = ({ doc, options }: Exporting): Writer => ({
  head: `{"pageCount":${doc.tree.count},"pages":[\n`,
  page(page) {
    const { width, height, rotation } = page.geometry, describer = new Describer();
    const source = readRuns(page, options, true), frames = readSpans(source, options);
    const tables = tablesAmong(source, frames, options).map(({ table }) => table);
    const blocks = readParagraphs(source, options, true, frames).map((paragraph) => describer.block(paragraph));
    const text = blocks.map((block) => block.text).join("\n\n");
    const warnings = page.context.warnings.filter((warning) => warning.page === page.number);
    return JSON.stringify(
      { number: page.number, width, height, rotation, text, blocks, tables, warnings },
      (_, value) => typeof value === "number" ? rounded(value) : value,
    );
  },
  between: ",\n",
  tail: "\n]}\n",
});
