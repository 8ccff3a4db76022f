// A query parameter that a route does not know is ignored, as a cache buster has to be, and named in a header.
import type { MiddlewareHandler } from "hono";
import { unknownOptions } from "../../src/base/unknown-options.ts";
import { type Api, ownPath } from "./routes/api.ts";

export const WARNING_HEADER = "X-Warning";
const MOST_NAMED = 5;
/** What a signed URL adds to any route. */
const SIGNING = ["expires", "signature"];

const routesOf = (api: Api) =>
  api.openAPIRegistry.definitions.flatMap((entry) => entry.type === "route" ? [entry.route] : []).map((route) => ({
    method: route.method.toUpperCase(),
    path: new RegExp(`^${route.path.replace(/\{\w+\}/g, "[^/]+")}$`),
    known: (route.request?.query as { shape?: object } | undefined)?.shape ?? {},
  }));

export function warnOfUnknownParameters(api: Api): MiddlewareHandler {
  let routes: ReturnType<typeof routesOf> | undefined;
  return async (c, next) => {
    await next();
    const names = Object.keys(c.req.query()).filter((name) => !SIGNING.includes(name));
    if (!names.length) return;
    const method = c.req.method === "HEAD" ? "GET" : c.req.method, path = ownPath(c);
    const route = (routes ??= routesOf(api)).find((one) => one.method === method && one.path.test(path));
    if (!route) return;
    // A header holds printable ASCII alone.
    const given = Object.fromEntries(names.map((name) => [name.replace(/[^ -~]/g, "?"), true]));
    const sentences = unknownOptions(route.known, given).slice(0, MOST_NAMED);
    if (sentences.length) c.res.headers.set(WARNING_HEADER, sentences.join("; "));
  };
}
