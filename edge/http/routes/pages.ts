// The pages of stored documents.
import { z } from "@hono/zod-openapi";
import type { Context } from "hono";
import type { PdfPage } from "../../../mod.ts";
import type { Env } from "../../admission/request-scope.ts";
import { imageAnswer } from "../../rendering/image-cache.ts";
import {
  embeddedPicture,
  pagePicture,
  type Picture,
  thumbnailPicture,
  tilePicture,
} from "../../rendering/image-requests.ts";
import { MAX_ZOOM, THUMBNAIL_SIZE, TILE_SIZE } from "../../rendering/tile-grid.ts";
import { pageOf } from "../inputs/input.ts";
import {
  EncodingQuery,
  IMAGE_ANSWERS,
  ImageQuery,
  integer,
  jsonAnswers,
  PagePath,
  PasswordHeader,
  ThumbnailQuery,
  TilePath,
} from "../schemas.ts";
import { jsonAnswer, jsonOf } from "../streamed-answers.ts";
import { type Api, findDocument, linkTo } from "./api.ts";

const Description = z.object({
  number: z.int(),
  width: z.number().describe("In points, as displayed"),
  height: z.number(),
  rotation: z.int(),
  tileSize: z.int(),
  maxZoom: z.int(),
  iiif: z.url().describe("The page's IIIF info.json"),
}).openapi("Page");

const findPage = async (c: Context<Env>, { id, n }: z.infer<typeof PagePath>): Promise<PdfPage> =>
  pageOf(await (await findDocument(c, id)).open(), n);

const image = async (c: Context<Env>, id: string, picture: Picture): Promise<Response> =>
  imageAnswer(c.req.raw, await findDocument(c, id), picture, c.var.tessera);

export function addPageRoutes(api: Api): void {
  const path = "/v1/documents/{id}/pages/{n}", request = { params: PagePath, headers: PasswordHeader };

  api.openapi({
    method: "get",
    path,
    summary: "Describe a page",
    request,
    responses: jsonAnswers("The page", Description),
  }, async (c) => {
    const at = c.req.valid("param"), { number, width, height, rotation } = await findPage(c, at);
    const iiif = linkTo(c, `/iiif/3/${at.id}:${number}/info.json`);
    return c.json({ number, width, height, rotation, tileSize: TILE_SIZE, maxZoom: MAX_ZOOM, iiif });
  });

  api.openapi({
    method: "get",
    path: `${path}/image`,
    summary: "Render a page",
    request: { ...request, query: ImageQuery },
    responses: IMAGE_ANSWERS,
  }, (c) => {
    const { id, n } = c.req.valid("param");
    return image(c, id, pagePicture(n, c.req.valid("query")));
  });

  api.openapi({
    method: "get",
    path: `${path}/thumbnail`,
    summary: `Render a page inside ${THUMBNAIL_SIZE} pixels, unless another size is given`,
    request: { ...request, query: ThumbnailQuery },
    responses: IMAGE_ANSWERS,
  }, (c) => {
    const { id, n } = c.req.valid("param");
    return image(c, id, thumbnailPicture(n, c.req.valid("query")));
  });

  api.openapi({
    method: "get",
    path: `${path}/tiles/{z}/{x}/{y}`,
    summary: `Render a tile of ${TILE_SIZE} pixels. At z 0 the page fits one, and each level doubles`,
    request: { ...request, params: TilePath, query: EncodingQuery },
    responses: IMAGE_ANSWERS,
  }, (c) => {
    const { id, n, z, x, y } = c.req.valid("param");
    return image(c, id, tilePicture(n, z, x, y, c.req.valid("query")));
  });

  for (const list of ["elements", "images"] as const) {
    api.openapi({
      method: "get",
      path: `${path}/${list}`,
      summary: `List a page's ${list}`,
      request,
      responses: jsonAnswers(`What \`page.${list}()\` gives`, z.array(z.looseObject({}))),
    }, async (c) => jsonAnswer(jsonOf(await (await findPage(c, c.req.valid("param")))[list]()), c.var.tessera));
  }

  api.openapi({
    method: "get",
    path: `${path}/images/{index}`,
    summary: "Give one of a page's images as a PNG, by its place in the list",
    request: { ...request, params: PagePath.extend({ index: integer(0) }) },
    responses: IMAGE_ANSWERS,
  }, (c) => {
    const { id, n, index } = c.req.valid("param");
    return image(c, id, embeddedPicture(n, index));
  });
}
