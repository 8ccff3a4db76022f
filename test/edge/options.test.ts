import { afterEach, expect, test, vi } from "vitest";
import { createApp, createConsumer } from "../../edge/mod.ts";
import { jsonOf, PDF, pixelsOf, service } from "./helpers.ts";

afterEach(() => void vi.restoreAllMocks());

test("an unknown parameter is ignored, and named in a header with the nearest", async () => {
  const { get, post, store } = service(), stored = await store();
  const response = await post("/v1/render?widht=80", PDF);
  expect(response.headers.get("X-Warning")).toMatch(/`widht` is unknown.*did you mean `width`\?/);
  expect((await pixelsOf(response)).size).toEqual([200, 100]);
  const warningOf = async (path) => (await get(stored + path)).headers.get("X-Warning");
  expect(await warningOf("/extract?page=1")).toContain("did you mean `pages`?");
  expect(await warningOf("/pages/1?%0d%0a%E4%B8%AD=1")).toContain("`???`");
  expect(await warningOf("/pages/1/thumbnail?width=9&expires=1&signature=2")).toBe(null);
});

test("an unknown option of the app is logged once", async () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  createConsumer({ buckett: {} });
  const app = createApp(() => ({ tokn: "secret", log() {} }));
  for (let i = 0; i < 2; i++) await app.request("/healthz");
  expect(warn.mock.calls.map(([line]) => /mean `(\w+)`/.exec(line)[1])).toEqual(["bucket", "token"]);
});

test("a stored document's content comes as blocks with their places", async () => {
  const { get, store } = service(), blocks = await jsonOf(get(`${await store()}/content?pages=2-`));
  const texts = blocks.filter(({ kind }) => kind !== "figure");
  expect(texts.map(({ text, places }) => [text, places[0].page, places[0].bbox.x0]))
    .toEqual([["Page 2", 2, 10], ["Page 3", 3, 10]]);
});
