import { z } from "@hono/zod-openapi";
import { CONTEXT, describeImage, iiifPicture, PROFILE } from "../../rendering/iiif.ts";
import { imageAnswer } from "../../rendering/image-cache.ts";
import { pageOf } from "../inputs/input.ts";
import { notFound } from "../problem.ts";
import { answers, IMAGE_ANSWERS, PasswordHeader } from "../schemas.ts";
import { type Api, findDocument, linkTo } from "./api.ts";

const DECIMAL = String.raw`\d{1,3}(\.\d{1,16})?`, PIXELS = String.raw`\d{1,9}`;
const matching = (pattern: string, expected: string) =>
  z.string().regex(new RegExp(`^(${pattern})$`), `expected ${expected}`);

const IdentifierPath = z.object({ identifier: z.string().describe("`ID:PAGE`, or `ID:PAGE:EXPIRES:SIGNATURE`") });

const ImagePath = IdentifierPath.extend({
  region: matching(
    `full|square|${PIXELS}(,${PIXELS}){3}|pct:${DECIMAL}(,${DECIMAL}){3}`,
    "full, square, x,y,w,h or pct:x,y,w,h",
  ),
  size: matching(
    `\\^?(max|pct:${DECIMAL}|${PIXELS},|,${PIXELS}|!?${PIXELS},${PIXELS})`,
    "max, `w,`, `,h`, `w,h`, `!w,h` or pct:n",
  ),
  rotation: matching(String.raw`(0|90|180|270|360)(\.0+)?`, "0, 90, 180 or 270"),
  file: matching(
    String.raw`(default|color|gray|bitonal)\.(jpg|png)`,
    "default, color, gray or bitonal, and .jpg or .png",
  ),
});

function parseIdentifier(identifier: string): { id: string; page: number } {
  const [, id, page] = /^([\da-f]+):([1-9]\d{0,8})(?::\d+:[\da-f]+)?$/.exec(identifier) ?? [];
  if (!id) throw notFound("An identifier is a document's id, a colon and a page number");
  return { id, page: Number(page) };
}

export function addIiifRoutes(api: Api): void {
  const path = "/iiif/3/{identifier}", linkedData = `application/ld+json;profile="${CONTEXT}"`;

  api.openapi({
    method: "get",
    path,
    summary: "Lead to a page's info.json",
    request: { params: IdentifierPath },
    responses: answers(303, "See info.json"),
  }, (c) => {
    const { identifier } = c.req.valid("param");
    parseIdentifier(identifier);
    return c.redirect(linkTo(c, `/iiif/3/${identifier}/info.json`), 303);
  });

  api.openapi({
    method: "get",
    path: `${path}/info.json`,
    summary: "Describe a page as a IIIF image",
    request: { params: IdentifierPath, headers: PasswordHeader },
    responses: answers(200, "The image information", { "application/json": {}, "application/ld+json": {} }),
  }, async (c) => {
    const { identifier } = c.req.valid("param"), { id, page } = parseIdentifier(identifier);
    const size = await pageOf(await (await findDocument(c, id)).open(), page);
    // JSON-LD, unless the client names plain JSON alone (section 5.1).
    const accepted = c.req.header("Accept")?.toLowerCase() ?? "";
    const type = accepted.includes("application/json") && !accepted.includes("ld+json")
      ? "application/json"
      : linkedData;
    const info = describeImage(linkTo(c, `/iiif/3/${identifier}`), size);
    return c.body(JSON.stringify(info), 200, { "Content-Type": type, "Vary": "Accept" });
  });

  api.openapi({
    method: "get",
    path: `${path}/{region}/{size}/{rotation}/{file}`,
    summary: "Render a part of a page, as IIIF Image API 3.0 asks",
    request: { params: ImagePath, headers: PasswordHeader },
    responses: IMAGE_ANSWERS,
  }, async (c) => {
    const request = c.req.valid("param"), { id, page } = parseIdentifier(request.identifier);
    const response = await imageAnswer(c.req.raw, await findDocument(c, id), iiifPicture(page, request), c.var.tessera);
    response.headers.set("Link", `<${PROFILE}>;rel="profile"`);
    return response;
  });
}
