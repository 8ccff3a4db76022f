// Routes about the service itself.
import { z } from "@hono/zod-openapi";
import { documentGrant, sign, urlGrant } from "../../admission/access.ts";
import { VERSION } from "../../options.ts";
import { ID_PATTERN } from "../../storage/document-store.ts";
import { invalid } from "../problem.ts";
import { integer, jsonAnswers } from "../schemas.ts";
import { type Api, linkTo } from "./api.ts";

const HOUR = 3600;

const SigningQuery = z.object({
  path: z.string().regex(/^\/(v1|iiif)\//, "expected a path that starts with /v1/ or /iiif/").max(8192).optional()
    .describe("One path of the service, with its query"),
  document: z.string().regex(ID_PATTERN, "expected a document's id").optional()
    .describe("In place of `path`: signs every GET of this stored document"),
  expiresIn: integer(1, 30 * 24 * HOUR).default(HOUR).describe("In seconds"),
});

const Signed = z.object({ url: z.url(), expires: z.int().describe("In seconds since 1970"), signature: z.string() });

export function addServiceRoutes(api: Api): void {
  api.openapi({
    method: "post",
    path: "/v1/signed-urls",
    summary: "Sign a URL, so that it needs no token until it expires",
    request: { query: SigningQuery },
    responses: jsonAnswers("The signed URL", Signed),
  }, async (c) => {
    const { path, document, expiresIn } = c.req.valid("query"), { token } = c.var.tessera.options;
    if (!token) throw invalid("The service has no token to sign with, and its URLs need no signature");
    if (!path === !document) throw invalid("Give either `path` or `document`");
    const { pathname, searchParams } = new URL(path ?? `/v1/documents/${document}`, c.req.url);
    const expires = Math.ceil(Date.now() / 1000) + expiresIn;
    const grant = document ? documentGrant(document) : urlGrant(pathname, searchParams);
    const signature = await sign(grant, String(expires), token);
    searchParams.set("expires", String(expires));
    searchParams.set("signature", signature);
    return c.json({ url: linkTo(c, `${pathname}?${searchParams}`), expires, signature });
  });

  api.openapi({
    method: "get",
    path: "/healthz",
    summary: "Tell that the service is running",
    security: [],
    responses: jsonAnswers("It is", z.object({ status: z.literal("ok"), version: z.string() })),
  }, (c) => c.json({ status: "ok", version: VERSION }));

  api.openAPIRegistry.registerComponent("securitySchemes", "token", { type: "http", scheme: "bearer" });
  api.get("/openapi.json", (c) =>
    c.json(api.getOpenAPI31Document({
      openapi: "3.1.0",
      info: { title: "Tessera", version: VERSION, description: "PDF pages as images, tiles, text and data." },
      servers: [{ url: linkTo(c, "") }],
      security: [{ token: [] }],
    })));
}
