import { readText } from "../reading/results/plain-text.ts";
import type { Exporting, Writer } from "./writer.ts";

/** A form feed stands between pages, so that splitting at it gives them back. */
export const writer = ({ options }: Exporting): Writer => ({
  page: (page, index) => `${index ? "\f" : ""}${readText(page, options)}\n`,
});
