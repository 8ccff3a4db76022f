// The schemas that validate requests, and from which /openapi.json is made.
import { z } from "@hono/zod-openapi";
import { EXPORT_FORMATS, type ExportFormat } from "../../src/export/mod.ts";
import { INCLUDES } from "../extraction/includes.ts";
import { MAX_ZOOM } from "../rendering/tile-grid.ts";
import { PROBLEM_CODES } from "./problem.ts";

export const integer = (least: number, most: number = 2 ** 31) =>
  z.coerce.number({ error: "expected a number" }).int().min(least).max(most);
const positive = z.coerce.number({ error: "expected a number" }).positive();
export const flag = (meaning: string) =>
  z.enum(["true", "false"]).transform((text) => text === "true").optional().describe(meaning);

export const EncodingQuery = z.object({
  format: z.enum(["png", "jpeg", "jpg"]).default("png").transform((name) => name === "png" ? name : "jpeg" as const),
  quality: integer(1, 100).optional().describe("For JPEG; 85 by default"),
});

export const ThumbnailQuery = EncodingQuery.extend({
  width: integer(1).optional().describe("In pixels. With `height` too, the page fits inside both"),
  height: integer(1).optional().describe("In pixels"),
});

export const ImageQuery = ThumbnailQuery.extend({
  dpi: positive.optional().describe("In place of `width` and `height`; 72 by default"),
  scale: positive.optional().describe("Pixels for each point, in place of `dpi`"),
  rotate: integer(-270, 270).multipleOf(90).optional().describe("A further clockwise turn, in degrees"),
  background: z.string().max(16).optional().describe("`white`, `transparent` or a hex colour such as `#ffe`"),
  color: z.enum(["rgb", "gray", "mono"]).optional(),
  annotations: flag("Draws annotations and form fields; true by default"),
});

export const RenderQuery = ImageQuery.extend({ page: integer(1).default(1) });

const INCLUDE = `(?:${INCLUDES.join("|")})`;

export const ExtractQuery = z.object({
  format: z.enum(Object.keys(EXPORT_FORMATS) as ExportFormat[]).default("text"),
  pages: z.string().max(1000).optional().describe("Such as `1-3,7,10-`; every page by default"),
  include: z.string().regex(new RegExp(`^${INCLUDE}(?:,${INCLUDE})*$`), `expected a list of ${INCLUDES.join(", ")}`)
    .transform((list) => list.split(",")).optional().describe("What `format=json` gives besides, parted by commas"),
  order: z.enum(["reading", "content", "layout"]).optional(),
  segmenter: z.enum(["auto", "columns", "xy-cut", "docstrum"]).optional(),
  dpi: positive.optional().describe("The resolution that hOCR, ALTO and PAGE XML count pixels in"),
  maxLength: integer(8).optional().describe("The most characters in a chunk; 2,000 by default"),
  figureUrl: z.string().max(1000).optional().describe(
    "The address of a figure's image, with `{page}`, `{x0}`, `{y0}`, `{x1}` and `{y1}`",
  ),
  dehyphenate: flag("Joins words that a hyphen breaks at the end of a line"),
  removeHeadersAndFooters: flag("Leaves out running headers, footers and page numbers"),
  removeInvisible: flag("Leaves out text that paints nothing, such as an OCR layer"),
  removeClipped: flag("Leaves out text that is clipped away"),
  removeCovered: flag("Leaves out text under an opaque shape or image"),
  annotations: flag("Includes the text of form fields and other annotations; true by default"),
});
export type ExtractQuery = z.infer<typeof ExtractQuery>;

export const URL_FIELD = { url: z.string().max(4096).describe("A PDF on an allowed origin") };

export const AheadQuery = ThumbnailQuery.extend({
  kind: z.enum(["thumbnails", "tiles"]).default("thumbnails"),
  maxZoom: integer(0, 3).default(1).describe("The deepest level of tiles"),
});

export const DocumentPath = z.object({ id: z.string() });
export const PagePath = DocumentPath.extend({ n: integer(1).describe("The page, from 1") });
export const TilePath = PagePath.extend({ z: integer(0, MAX_ZOOM), x: integer(0), y: integer(0) });

export const PasswordHeader = z.object({
  "x-pdf-password": z.string().optional().describe("The document's password, percent-encoded if it is not ASCII"),
});

export const AheadProgress = z.object({
  id: z.string(),
  status: z.enum(["running", "done"]),
  total: z.int().describe("Pages in all"),
  done: z.int().describe("Pages finished, failed ones included"),
  failed: z.array(z.int()).describe("The pages that could not be rendered or cached"),
}).openapi("Progress");
export type AheadProgress = z.infer<typeof AheadProgress>;

const ProblemBody = z.object({
  type: z.string(),
  title: z.string(),
  status: z.int(),
  code: z.enum(PROBLEM_CODES),
  detail: z.string(),
  limit: z.string().optional().describe("With `limit-exceeded`, the limit's name"),
}).openapi("Problem");

// Not Zod's: a PDF is read as a stream, where a validator would hold it in memory.
const BINARY = { type: "string", format: "binary" } as const;

export const PDF_BODY = {
  required: true,
  content: {
    "application/pdf": { schema: BINARY },
    "multipart/form-data": { schema: { type: "object" as const, properties: { file: BINARY }, required: ["file"] } },
  },
};

type Responses = Record<number | "default", { description: string }>;

/** One kind of success, and the problem that every failure is. Handlers build their own `Response`. */
export function answers(status: number, description: string, content: Record<string, object> = {}): Responses {
  const described = (schemas: Record<string, object>) =>
    Object.fromEntries(Object.entries(schemas).map(([type, schema]) => [type, { schema }]));
  const success = Object.keys(content).length ? { description, content: described(content) } : { description };
  const failure = { description: "A problem", content: described({ "application/problem+json": ProblemBody }) };
  return { [status]: success, default: failure };
}

export const jsonAnswers = (description: string, schema: object, status: number = 200): Responses =>
  answers(status, description, { "application/json": schema });

export const IMAGE_ANSWERS: Responses = {
  ...answers(200, "The image", { "image/png": BINARY, "image/jpeg": BINARY }),
  304: { description: "The image has the ETag given in If-None-Match" },
};

export const EXTRACT_ANSWERS: Responses = answers(
  200,
  "The document in the format asked for",
  Object.fromEntries(Object.values(EXPORT_FORMATS).map(({ mediaType }) => [mediaType.split(";")[0], {}])),
);
