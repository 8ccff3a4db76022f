import { OpenAPIHono } from "@hono/zod-openapi";
import type { Context, Hono, MiddlewareHandler } from "hono";
import { cors } from "hono/cors";
import { checkAccess, IIIF_SIGNATURE } from "./admission/access.ts";
import { type Env, Scope, Shared } from "./admission/request-scope.ts";
import { PASSWORD_HEADER } from "./http/inputs/input.ts";
import { invalid, notFound } from "./http/problem.ts";
import { type Api, ownPath } from "./http/routes/api.ts";
import { addDirectRoutes } from "./http/routes/direct.ts";
import { addDocumentRoutes } from "./http/routes/documents.ts";
import { addIiifRoutes } from "./http/routes/iiif.ts";
import { addPageRoutes } from "./http/routes/pages.ts";
import { addServiceRoutes } from "./http/routes/service.ts";
import { WARNING_HEADER, warnOfUnknownParameters } from "./http/unknown-parameters.ts";
import { type AppOptions, optionsReader } from "./options.ts";

// The middleware keeps to these paths, so that it leaves alone the routes of an app that this one is mounted in.
const GUARDED = ["/v1/render", "/v1/extract", "/v1/signed-urls", "/v1/documents/*", "/iiif/3/*"];
const OPEN = ["/healthz", "/openapi.json"];

/** @internal Hono documents its own type. */
type HonoApp = Hono;

/**
 * Makes the service. Serve its `fetch`, or mount it in another Hono app with `route`. Where bindings come with each
 * request, give a function of them.
 *
 * @example
 * ```ts
 * import { createApp } from "@tessera/pdf/edge";
 *
 * const app = createApp({ public: true });
 * const response = await app.request("/v1/extract", { method: "POST", body: await Deno.readFile("sample.pdf") });
 * console.log(await response.text());
 * ```
 */
export function createApp<Bindings = unknown>(options: AppOptions | ((env: Bindings) => AppOptions) = {}): HonoApp {
  const api: Api = new OpenAPIHono<Env>({
    defaultHook(result) {
      if (result.success) return;
      throw invalid(result.error.issues.map(({ path, message }) => `\`${path.join(".")}\`: ${message}`).join("; "));
    },
  });
  const boundary = inScope(optionsReader(options));
  const warn = warnOfUnknownParameters(api);
  for (const path of [...GUARDED, ...OPEN]) api.use(path, boundary, crossOrigin);
  for (const path of GUARDED) api.use(path, guard, warn);

  for (const add of [addDirectRoutes, addDocumentRoutes, addPageRoutes, addIiifRoutes, addServiceRoutes]) add(api);

  api.notFound((c) => notFound(`There is no route for ${c.req.method} on this path`).toResponse());
  api.onError((error, c) => {
    // Without a scope, it was the caller's function of the bindings that threw.
    if (!c.var.tessera) throw error;
    return c.var.tessera.fail(error).toResponse();
  });
  return api as unknown as Hono;
}

/** Gives a request its scope, its common headers and its line in the log. */
function inScope(optionsOf: (env: unknown) => AppOptions): MiddlewareHandler<Env> {
  const shared = new Shared();
  return async (c, next) => {
    const scope = new Scope(optionsOf(c.env), shared, (work) => waitUntil(c, work));
    c.set("tessera", scope);
    scope.describe(c.req.method, ownPath(c).replace(IIIF_SIGNATURE, "$1"));
    const handled = next().finally(() => scope.streaming || scope.close());
    // Other requests may wait for this one's work, and its memory must be given back, even if its client leaves.
    scope.waitUntil(handled.catch(() => {}));
    await handled;

    const { headers, status, body } = c.res;
    if (c.req.method === "HEAD") await body?.cancel();
    if (!headers.has("Cache-Control")) headers.set("Cache-Control", "private, no-store");
    headers.set("Server-Timing", scope.serverTiming());
    // An exported HTML or SVG file is a stranger's content on this origin.
    headers.set("Content-Security-Policy", "sandbox; default-src 'none'; img-src data:; style-src 'unsafe-inline'");
    headers.set("X-Content-Type-Options", "nosniff");
    scope.log(status, headers.get("X-Cache") ?? undefined);
  };
}

function waitUntil(c: Context, work: Promise<unknown>): void {
  try {
    c.executionCtx.waitUntil(work);
  } catch {
    // Only Workers have an execution context. Elsewhere, work goes on by itself.
  }
}

const crossOrigin: MiddlewareHandler<Env> = (c, next) => {
  const { corsOrigins } = c.var.tessera.options;
  // IIIF level 2 asks for CORS, which gives nothing away: a token or a signature is still needed where one is set.
  const isIiif = ownPath(c).startsWith("/iiif/");
  const origins = corsOrigins?.length ? corsOrigins : isIiif ? ["*"] : [];
  if (!origins.length) return next();
  return cors({
    origin: origins.includes("*") ? "*" : [...origins],
    allowMethods: ["GET", "HEAD", "POST", "DELETE"],
    allowHeaders: ["Authorization", "Content-Type", "If-None-Match", PASSWORD_HEADER],
    exposeHeaders: ["ETag", "Link", "Location", "Retry-After", "Server-Timing", "X-Cache", WARNING_HEADER],
    maxAge: 7200,
  })(c, next);
};

const guard: MiddlewareHandler<Env> = async (c, next) => {
  await checkAccess(c.req.raw, ownPath(c), c.var.tessera);
  await next();
};
