import { describe } from "../base/arguments.ts";
import { invalidArgument } from "../base/errors.ts";
import { encodeUrl } from "../reading/content/links.ts";
import type { ContentFigure } from "../reading/content/types.ts";
import type { ExportOptions } from "./formats.ts";

/** The address that the caller gives a figure, safe to write into Markdown or HTML. */
export function figureLink(figure: ContentFigure, { figureUrl }: ExportOptions): string | undefined {
  const [{ page, bbox }] = figure.places, values: Record<string, number> = { page, ...bbox };
  const url: unknown = typeof figureUrl === "string"
    ? figureUrl.replace(/\{(page|[xy][01])\}/g, (_, name: string) => `${Math.round(values[name])}`)
    : figureUrl?.(figure);
  if (url !== undefined && typeof url !== "string") {
    throw invalidArgument(`\`figureUrl\` must give a string or undefined, not ${describe(url)}`);
  }
  return url && encodeUrl(url);
}
