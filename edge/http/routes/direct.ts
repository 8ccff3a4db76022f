// A PDF that is posted or named by URL, and not stored.
import type { z } from "@hono/zod-openapi";
import type { Context } from "hono";
import type { Env } from "../../admission/request-scope.ts";
import { extract } from "../../extraction/exports.ts";
import { imageAnswer } from "../../rendering/image-cache.ts";
import { pagePicture } from "../../rendering/image-requests.ts";
import { postedInput } from "../inputs/body.ts";
import type { Input } from "../inputs/input.ts";
import { remoteInput } from "../inputs/remote.ts";
import {
  EXTRACT_ANSWERS,
  ExtractQuery,
  IMAGE_ANSWERS,
  PasswordHeader,
  PDF_BODY,
  RenderQuery,
  URL_FIELD,
} from "../schemas.ts";
import type { Api } from "./api.ts";

function render(c: Context<Env>, input: Input, { page, ...options }: z.infer<typeof RenderQuery>): Promise<Response> {
  return imageAnswer(c.req.raw, input, pagePicture(page, options, (doc) => doc.page(page)), c.var.tessera);
}

export function addDirectRoutes(api: Api): void {
  api.openapi({
    method: "post",
    path: "/v1/render",
    summary: "Render a page of the PDF in the body",
    request: { query: RenderQuery, headers: PasswordHeader, body: PDF_BODY },
    responses: IMAGE_ANSWERS,
  }, async (c) => render(c, await postedInput(c.req.raw, c.var.tessera), c.req.valid("query")));

  api.openapi({
    method: "get",
    path: "/v1/render",
    summary: "Render a page of the PDF at a URL",
    request: { query: RenderQuery.extend(URL_FIELD), headers: PasswordHeader },
    responses: IMAGE_ANSWERS,
  }, async (c) => {
    const { url, ...query } = c.req.valid("query");
    return render(c, await remoteInput(url, c.req.raw, c.var.tessera), query);
  });

  api.openapi({
    method: "post",
    path: "/v1/extract",
    summary: "Extract from the PDF in the body",
    request: { query: ExtractQuery, headers: PasswordHeader, body: PDF_BODY },
    responses: EXTRACT_ANSWERS,
  }, async (c) => extract(await postedInput(c.req.raw, c.var.tessera), c.req.valid("query"), c.var.tessera));

  api.openapi({
    method: "get",
    path: "/v1/extract",
    summary: "Extract from the PDF at a URL",
    request: { query: ExtractQuery.extend(URL_FIELD), headers: PasswordHeader },
    responses: EXTRACT_ANSWERS,
  }, async (c) => {
    const { url, ...query } = c.req.valid("query");
    return extract(await remoteInput(url, c.req.raw, c.var.tessera), query, c.var.tessera);
  });
}
