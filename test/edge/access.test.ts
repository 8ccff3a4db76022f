import { env } from "cloudflare:workers";
import { Hono } from "hono";
import { afterEach, describe, expect, test, vi } from "vitest";
import { createApp } from "../../edge/mod.ts";
import worker from "../../edge/worker.ts";
import { LOCKED } from "../support/documents.ts";
import { expectProblem, failing, jsonOf, PDF, service } from "./helpers.ts";

const token = "open-sesame", AUTHORIZED = { Authorization: `Bearer ${token}` };

afterEach(() => vi.useRealTimers());

test("the Worker as deployed refuses, and says what to set", async () => {
  const ask = (path, init) => worker.fetch(new Request(`http://localhost${path}`, init), { ...env, PUBLIC: "false" });
  await expectProblem(ask("/v1/render", { method: "POST", body: PDF }), 503, "not-configured", /API_TOKEN.*PUBLIC/);
  expect((await ask("/healthz")).status).toBe(200);
});

test("every described route but /healthz needs the token, public or not", async () => {
  const { get, post } = service({ token }), { paths } = await jsonOf(get("/openapi.json"));
  const routes = Object.entries(paths).flatMap(([path, methods]) =>
    Object.keys(methods).map((method) => [method, path])
  );
  expect(routes.length).toBeGreaterThan(20);
  for (const [method, path] of routes.filter(([, path]) => path !== "/healthz")) {
    await expectProblem(get(path.replace(/{\w+}/g, "1"), { method }), 401, "unauthorized");
  }
  const wrong = await post("/v1/render", PDF, { Authorization: `Bearer ${token}x` });
  expect([wrong.status, wrong.headers.get("WWW-Authenticate")]).toEqual([401, "Bearer"]);
  expect((await post("/v1/render", PDF, AUTHORIZED)).status).toBe(200);
});

describe("a signed URL", () => {
  const { get, post, store, logs } = service({ token });
  const sign = (query) => jsonOf(post(`/v1/signed-urls?${new URLSearchParams(query)}`, undefined, AUTHORIZED));

  test("is good for its own path and query until it expires", async () => {
    const path = `${await store(PDF, AUTHORIZED)}/pages/1/thumbnail?width=90`;
    const { url, expires } = await sign({ path, expiresIn: 60 });
    expect((await get(url)).status).toBe(200);
    for (
      const [from, to] of [["width=90", "width=91"], ["pages/1", "pages/2"], [expires, expires + 1], [
        "?",
        "?height=9&",
      ]]
    ) {
      await expectProblem(get(url.replace(`${from}`, to)), 401, "unauthorized", /not for this URL/);
    }
    vi.setSystemTime(expires * 1000);
    await expectProblem(get(url), 401, "unauthorized", /expired/);
  });

  test.each([":1/full/^300,", "%3A1/full/%5E300%2C", "%3a1/full/!50,50"])(
    "with %s is good however it is escaped",
    async (part) => {
      const id = (await store(PDF, AUTHORIZED)).split("/").pop();
      const { url } = await sign({ path: `/iiif/3/${id}${part}/0/default.png` }), plain = decodeURIComponent(url);
      const escaped = plain.replace(`${id}:`, `${id}%3A`).replace("^", "%5e").replace("!", "%21").replace(",", "%2C");
      for (const spelling of [url, plain, escaped]) expect((await get(spelling)).status).toBe(200);
      await expectProblem(get(plain.replace(`${id}:1`, `${id}:2`)), 401, "unauthorized");
    },
  );

  test("for a document reads all of that one, IIIF included, and changes nothing", async () => {
    const doc = await store(PDF, AUTHORIZED), other = await store(PDF, AUTHORIZED), id = doc.split("/").pop();
    const { url, expires, signature } = await sign({ document: id }), { search } = new URL(url);
    expect((await get(`${doc}/pages/2/tiles/0/0/0${search}`)).status).toBe(200);
    await expectProblem(get(other + search), 401, "unauthorized");
    await expectProblem(get(url, { method: "DELETE" }), 401, "unauthorized", /only for GET/);
    const info = await jsonOf(get(`/iiif/3/${id}:1:${expires}:${signature}/info.json`));
    expect((await get(`${info.id}/full/50,/0/default.jpg`)).status).toBe(200);
    expect(logs.at(-1).path).toBe(`/iiif/3/${id.slice(0, 8)}…:1/full/50,/0/default.jpg`);
  });
});

test("the log has one line for each request, with no secret and no text", async () => {
  const { post, logs } = service({ token });
  await post("/v1/extract?pages=1", LOCKED, { ...AUTHORIZED, "X-PDF-Password": "owner" });
  await post("/v1/documents", "Secret", AUTHORIZED);
  expect(logs).toEqual([
    { method: "POST", path: "/v1/extract", status: 200, ms: expect.any(Number) },
    { method: "POST", path: "/v1/documents", status: 415, ms: expect.any(Number), code: "not-pdf" },
  ]);
});

test("CORS is off until origins are named, and a preflight needs no token", async () => {
  const origin = "https://app.test", allowed = (response) => response.headers.get("Access-Control-Allow-Origin");
  expect(allowed(await service().post("/v1/render", PDF, { Origin: origin }))).toBeNull();
  const { get, post } = service({ token, corsOrigins: [origin] });
  const preflight = await get("/v1/render", { method: "OPTIONS", headers: { Origin: origin } });
  expect([preflight.status, allowed(preflight)]).toEqual([204, origin]);
  expect(preflight.headers.get("Access-Control-Allow-Headers")).toContain("X-PDF-Password");
  expect(allowed(await post("/v1/render", PDF, { Origin: origin }))).toBe(origin);
  const image = await post("/v1/render", PDF, { ...AUTHORIZED, Origin: origin });
  expect([allowed(image), image.headers.get("Cache-Control")]).toEqual([origin, "private, max-age=3600"]);
  expect(allowed(await post("/v1/render", PDF, { ...AUTHORIZED, Origin: "https://other.test" }))).toBeNull();
});

test("the rate-limit binding refuses one client and not the next, and may fail", async () => {
  const { get } = service({ rateLimiter: env.RATE_LIMITER });
  const ask = (client) => get("/v1/documents/none", { headers: { "CF-Connecting-IP": client } });
  let response, count = 0;
  // The count starts again at each period's end.
  while (count++ < 1500 && (response = await ask("first")).status === 404);
  expect([count > 600, response.headers.get("Retry-After")]).toEqual([true, "10"]);
  await expectProblem(response, 429, "rate-limited");
  expect((await ask("second")).status).toBe(404);
  expect((await service({ rateLimiter: { limit: failing } }).post("/v1/render", PDF)).status).toBe(200);
});

test.each(["/pdf", "/v1", ""])(
  "mounted at %j, it links below that and leaves the parent's routes alone",
  async (mount) => {
    const parent = new Hono().route(mount || "/", createApp((env) => ({ token, bucket: env.MINE, log() {} })));
    parent.get("/v1/mine", (c) => c.text("mine"));
    const ask = (path, init) => parent.request(path, init, { MINE: env.DOCUMENTS });
    const location = (await ask(`${mount}/v1/documents`, { method: "POST", body: PDF, headers: AUTHORIZED })).headers
      .get("Location");
    expect(location).toMatch(`http://localhost${mount}/v1/documents/`);
    expect((await jsonOf(ask(location, { headers: AUTHORIZED }))).pageCount).toBe(3);
    await expectProblem(ask(location), 401, "unauthorized");
    expect(await (await ask("/v1/mine")).text()).toBe("mine");
    expect((await jsonOf(ask(`${mount}/openapi.json`))).servers).toEqual([{ url: `http://localhost${mount}` }]);
  },
);

test("/openapi.json has the bounds that requests are held to", async () => {
  const { get, post } = service(), { paths } = await jsonOf(get("/openapi.json"));
  const { parameters, requestBody } = paths["/v1/render"].post;
  expect(parameters.find(({ name }) => name === "quality")).toMatchObject({ in: "query", schema: { maximum: 100 } });
  expect(Object.keys(requestBody.content)).toEqual(["application/pdf", "multipart/form-data"]);
  await expectProblem(post("/v1/render?quality=101", PDF), 400, "invalid-argument", /`quality`/);
});
