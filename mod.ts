/**
 * Renders and reads PDF with no canvas, DOM or native code. Start with {@link openPdf}.
 *
 * @module
 */
export type { PdfWarning, PdfWarningCode } from "./src/base/context.ts";
export { PdfError, type PdfErrorCode } from "./src/base/errors.ts";
export type { Limits } from "./src/base/limits.ts";
export { Matrix, type Point } from "./src/base/matrix.ts";
export { Rect } from "./src/base/rect.ts";
export { openPdf, PdfDocument } from "./src/document/document.ts";
export { parseFont } from "./src/inspect/font-file.ts";
export type * from "./src/inspect/types.ts";
export type { CallOptions, JobOptions, LayerChoice, OpenOptions, Progress } from "./src/document/core/options.ts";
export type { PageBoxes } from "./src/document/core/page-geometry.ts";
export { PdfPage } from "./src/document/page.ts";
export type { LayoutOptions, LetterOptions, SearchOptions, TextOptions } from "./src/reading/options.ts";
export type { Bitmap, ImageOptions, Region, RenderOptions, Tile, TileOptions } from "./src/render/options.ts";
export type { FontProvider, FontRequest, FontStyle } from "./src/fonts/font.ts";
export type {
  BlockRole,
  Letter,
  Quad,
  SearchMatch,
  Segmenter,
  Table,
  TableCell,
  TextBlock,
  TextBox,
  TextEdge,
  TextLine,
  TextStyle,
  Word,
} from "./src/reading/types.ts";
export { httpSource, type HttpSourceOptions } from "./src/syntax/http-source.ts";
export type { ByteSource, PdfSource } from "./src/syntax/source.ts";
export type * from "./src/reading/content/types.ts";
export type { ExportOptions } from "./src/export/formats.ts";
