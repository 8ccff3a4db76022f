import type { JobOptions } from "../document/core/options.ts";
import type { ContentFigure } from "../reading/content/types.ts";
import type { TextOptions } from "../reading/options.ts";

/** The name of a format. `page` is PRImA's PAGE XML. */
export type ExportFormat =
  | "text"
  | "markdown"
  | "html"
  | "chunks"
  | "json"
  | "xml"
  | "hocr"
  | "alto"
  | "page"
  | "csv"
  | "svg";

/** How a format is served and saved. */
export interface FormatInfo {
  /** The value for a `Content-Type` header. */
  readonly mediaType: string;
  /** The end of a file's name, without the first dot. */
  readonly extension: string;
}

/** Every format, with its media type and file extension. */
export const EXPORT_FORMATS: Readonly<Record<ExportFormat, FormatInfo>> = {
  text: { mediaType: "text/plain; charset=utf-8", extension: "txt" },
  markdown: { mediaType: "text/markdown; charset=utf-8", extension: "md" },
  html: { mediaType: "text/html; charset=utf-8", extension: "html" },
  chunks: { mediaType: "application/jsonl; charset=utf-8", extension: "jsonl" },
  json: { mediaType: "application/json", extension: "json" },
  xml: { mediaType: "application/xml", extension: "xml" },
  hocr: { mediaType: "application/xhtml+xml", extension: "hocr" },
  alto: { mediaType: "application/xml", extension: "alto.xml" },
  page: { mediaType: "application/xml", extension: "page.xml" },
  csv: { mediaType: "text/csv; charset=utf-8", extension: "csv" },
  svg: { mediaType: "image/svg+xml", extension: "svg" },
};

/** What is exported, and how its text is read. */
export interface ExportOptions extends TextOptions, JobOptions {
  /** Page numbers in the order wanted, or ranges such as `"1-3,7,10-"`. The default is every page. */
  pages?: string | number | readonly number[];
  /** For hOCR, ALTO and PAGE XML, which count pixels: the resolution of the image that they describe. Default 72. */
  dpi?: number;
  /** For Markdown, HTML and chunks: the address of a figure's image. In a string, `{page}`, `{x0}`, `{y0}`, `{x1}` and `{y1}` are filled in. */
  figureUrl?: string | ((figure: ContentFigure) => string | undefined);
  /** For chunks: the most characters in one. Default 2,000. */
  maxLength?: number;
}
