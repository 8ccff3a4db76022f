import { expect, test } from "vitest";
import { INCLUDES } from "../../edge/extraction/includes.ts";
import { openPdf } from "../../mod.ts";
import { EXPORT_FORMATS } from "../../src/export/mod.ts";
import { pagesPdf } from "../support/documents.ts";
import { onePage, stream } from "../support/pdf.ts";
import { expectProblem, jsonOf, PDF, service } from "./helpers.ts";

const { post } = service();

test("the default is the text of every page", async () => {
  const text = await (await post("/v1/extract", PDF)).text();
  expect(text.split("\f").map((page) => page.trim())).toEqual(["Page 1", "Page 2", "Page 3"]);
});

test("chunks are lines of JSON, no longer than asked", async () => {
  const lines = (await (await post("/v1/extract?format=chunks&maxLength=8", PDF)).text()).trimEnd().split("\n");
  expect(lines.map((line) => JSON.parse(line)).map(({ text, places }) => [text, places[0].page]))
    .toEqual([["Page 1", 1], ["Page 2", 2], ["Page 3", 3]]);
});

test.each(Object.keys(EXPORT_FORMATS))("%s", async (format) => {
  const response = await post(`/v1/extract?format=${format}&pages=2`, PDF);
  expect([response.status, response.headers.get("Content-Type")]).toEqual([200, EXPORT_FORMATS[format].mediaType]);
  expect(response.headers.get("Content-Security-Policy")).toMatch(/^sandbox;/);
  // These pages have no table.
  expect(await response.text()).toMatch(format === "csv" ? /^$/ : /Page/);
});

test("include adds to the document and to each page, and changes nothing else", async () => {
  const plain = await jsonOf(post("/v1/extract?format=json&pages=3,1", PDF));
  const full = await jsonOf(post(`/v1/extract?format=json&pages=3,1&include=${INCLUDES}`, PDF));
  expect(full).toMatchObject(plain);
  expect(full).toMatchObject({ metadata: { title: "Numbered pages" }, fonts: [{ name: "Helvetica" }], signatures: [] });
  const [{ words, elements, images }] = full.pages;
  expect(words.map(({ text }) => text)).toEqual(["Page", "3"]);
  expect(elements.map(({ kind }) => kind)).toEqual(["text", "path", "image"]);
  expect(atob(elements[0].bytes)).toBe("Page 3");
  expect(images).toMatchObject([{ width: 2, bbox: { x0: 150, y0: 50, x1: 200, y1: 100 } }]);
  expect(Object.keys(await jsonOf(post("/v1/extract?format=json&include=outline", PDF)))).toEqual([
    "pageCount",
    "outline",
    "pages",
  ]);
});

test("a form's elements are inside it", async () => {
  const objects = { 5: stream("/Subtype /Form /BBox [0 0 9 9]", "0 0 5 5 re f") };
  const file = onePage("/X Do", { resources: "/XObject << /X 5 0 R >>", objects });
  const { pages } = await jsonOf(post("/v1/extract?format=json&include=elements", file));
  expect(pages[0].elements).toMatchObject([{ kind: "form", elements: [{ kind: "path" }] }]);
});

test("a long answer is streamed, and gives its memory back whether it is read or cancelled", async () => {
  const { post } = service({ limits: { inFlightBytes: 1, inFlightWaitMs: 0 } });
  const ask = () => post("/v1/extract?format=json&include=elements,letters", pagesPdf(400));
  const held = await ask();
  await expectProblem(ask(), 503, "busy");
  await held.body.cancel();
  expect((await jsonOf(ask())).pages.at(-1).text).toBe("Page 400");
  expect((await post("/v1/extract", PDF)).status).toBe(200);
});

test.each([
  ["pages=9", /no page 9/],
  ["pages=3-1", /pages/],
  ["format=docx", /`format`/],
  ["include=fonts", /format=json/],
  ["format=json&include=constructor", /`include`.*metadata/],
])(
  "%s is refused",
  (query, detail) => expectProblem(post(`/v1/extract?${query}`, PDF), 400, "invalid-argument", detail),
);

test("elements that share a long clip are written out in full, up to a limit", async () => {
  const clip = Array.from({ length: 900 }, (_, i) => `${i % 90} ${i % 7} l`).join(" ");
  const file = onePage(`0 0 m ${clip} W n ${"0 0 5 5 re f ".repeat(20)}`),
    path = "/v1/extract?format=json&include=elements";
  const { pages: [{ elements }] } = await jsonOf(post(path, file));
  using doc = await openPdf(file);
  expect(elements).toEqual(JSON.parse(JSON.stringify(await (await doc.page(1)).elements())));
  await expectProblem(service({ limits: { jsonBytes: 100_000 } }).post(path, file), 422, "limit-exceeded", /jsonBytes/);
});
