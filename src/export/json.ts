import { readPageBlocks } from "../reading/blocks/page-blocks.ts";
import { readTables, tablesOf } from "../reading/results/page-calls.ts";
import { textBlocksOf } from "../reading/results/plain-text.ts";
import { Describer } from "../reading/results/text-boxes.ts";
import { rounded } from "./markup.ts";
import type { Exporting, Writer } from "./writer.ts";

export const writer = ({ doc, options }: Exporting): Writer => ({
  head: `{"pageCount":${doc.tree.count},"pages":[\n`,
  page(page) {
    const { width, height, rotation } = page.geometry, describer = new Describer();
    const read = readPageBlocks(page, options, true),
      isUsual = options.order !== "content" && (options.segmenter ?? "auto") === "auto";
    const tables = isUsual ? tablesOf(read) : readTables(page, options);
    const blocks = textBlocksOf(read, options, true).map((block) => describer.block(block));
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
