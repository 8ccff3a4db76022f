// What every group of routes needs.
import type { OpenAPIHono } from "@hono/zod-openapi";
import type { Context } from "hono";
import type { Env } from "../../admission/request-scope.ts";
import { Store, type StoredDocument } from "../../storage/document-store.ts";
import { passwordOf } from "../inputs/input.ts";

export type Api = OpenAPIHono<Env>;

const OWN_PATH = /\/(?:v1\/(?:render|extract|documents|signed-urls)(?:\/|$)|iiif\/3(?:\/|$)|openapi\.json$|healthz$).*/;

/** Where the app is mounted. Hono's `basePath` fails when the parent app has another copy of Hono. */
const mountOf = (c: Context): string => c.req.path.replace(OWN_PATH, "");

/** The request's path below the mount. A client may escape the colons of a IIIF identifier. */
export const ownPath = (c: Context): string => c.req.path.slice(mountOf(c).length).replace(/%3a/gi, ":");

/** The absolute URL of one of the app's paths. */
export const linkTo = (c: Context, path: string): string => new URL(c.req.url).origin + mountOf(c) + path;

export const findDocument = (c: Context<Env>, id: string): Promise<StoredDocument> =>
  new Store(c.var.tessera).find(id, passwordOf(c.req.raw));
