// docs/recipes.md, against the built package: its Workers in workerd, its Web Worker through Vite in Chromium.
import { Buffer } from "node:buffer";
import { cpSync, globSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { inChromium, scratch, serveWorker, succeed, tool, WRANGLER } from "./support.ts";

const RECIPES = readFileSync("docs/recipes.md", "utf8"), SAMPLE = readFileSync("sample.pdf");
const TSC = [tool("tsc"), ..."--noEmit --strict --skipLibCheck --module preserve --target esnext".split(" ")];
/** The fonts alone are over 8 MB. */
const MOST_SCRIPT_BYTES = 3e6;
let folder;

const put = (name, text) => writeFileSync(join(folder, name), text);
const read = (name) => readFileSync(join(folder, name), "utf8");

beforeAll(() => {
  folder = scratch();
  for (const path of ["package.json", "dist"]) {
    cpSync(path, join(folder, "node_modules/@tessera/pdf", path), { recursive: true });
  }
  put("package.json", '{ "type": "module" }');
  for (const [, code, name] of RECIPES.matchAll(/^```\w+\n((?:\/\/|#) (\S+)\n[^]*?)^```/gm)) put(name, code);
});

/** Runs the first block under a heading. */
async function script(heading) {
  put("script.ts", /```ts\n([^]*?)```/.exec(RECIPES.split(`## ${heading}\n`)[1])[1]);
  const { stdout, stderr } = await succeed(folder, [tool("node"), "script.ts"]);
  return stdout + stderr;
}

const identify = async (bytes) =>
  (await succeed(folder, ["identify", "-format", "%m %wx%h", "-"], { input: Buffer.from(bytes) })).stdout;

test("the Workers and the Web Worker are typed", async () => {
  await succeed(folder, [...WRANGLER, "types"]);
  await succeed(folder, [...TSC, "--lib", "esnext", "worker-configuration.d.ts", "thumbnail.ts", "uploads.ts"]);
  await succeed(folder, [...TSC, "--lib", "esnext,dom", "main.ts", "render-worker.ts"]);
});

test("Wrangler by itself keeps the fonts out of a Worker's script", async () => {
  await succeed(folder, [...WRANGLER, "deploy", "thumbnail.ts", "--dry-run", "--outdir", "bundled"]);
  expect(statSync(join(folder, "bundled/thumbnail.js")).size).toBeLessThan(MOST_SCRIPT_BYTES);
  expect(globSync("bundled/*han-rare.txt", { cwd: folder })).toHaveLength(1);
});

test("the thumbnail Worker answers with a PNG, or with the cause", async () => {
  const url = await serveWorker(folder, "thumbnail.ts"), post = (body) => fetch(url, { method: "POST", body });
  // 300 times 595 over 842.
  expect(await identify(await (await post(SAMPLE)).arrayBuffer())).toBe("PNG 212x300");
  const refused = await post("<html>");
  expect([refused.status, await refused.text()]).toEqual([422, expect.stringContaining("not a PDF")]);
});

test("each upload gets a thumbnail, and a bad one holds up no other", async () => {
  put("with-producer.toml", `${read("wrangler.toml")}[[queues.producers]]\nbinding = "EVENTS"\nqueue = "uploads"\n`);
  put(
    "bucket.js",
    `import uploads from "./uploads.ts";
    export default { ...uploads, async fetch(request, { FILES, EVENTS }) {
      const key = new URL(request.url).pathname.slice(1);
      if (request.method === "GET") return new Response((await FILES.get(key))?.body);
      const { size, etag } = await FILES.put(key, await request.arrayBuffer());
      await EVENTS.send({ action: "PutObject", bucket: "files", object: { key, size, eTag: etag } });
      return new Response();
    } };`,
  );
  const url = await serveWorker(folder, "bucket.js", "--config", "with-producer.toml");
  for (const [key, body] of [["bad.pdf", "<html>"], ["a.pdf", SAMPLE]]) {
    await fetch(`${url}/${key}`, { method: "PUT", body });
  }
  const stored = async (key) => await (await fetch(`${url}/${key}.jpg`)).bytes();
  await expect.poll(async () => (await stored("a.pdf")).length, { timeout: 60_000 }).toBeGreaterThan(0);
  expect([await identify(await stored("a.pdf")), (await stored("bad.pdf")).length]).toEqual(["JPEG 212x300", 0]);
});

test("the Web Worker, built by Vite, draws a page and fetches only what that needs", async () => {
  put("index.html", '<input type="file"><canvas></canvas><script type="module" src="main.ts"></script>');
  await succeed(folder, [tool("node"), tool("vite"), "build"]);
  const { page, origin, asked } = await inChromium(join(folder, "dist"));
  await page.goto(`${origin}/index.html`);
  await page.setInputFiles("input", "sample.pdf");
  await page.locator('canvas[width="800"]').waitFor();
  const pixelAt = (y) =>
    page.locator("canvas").evaluate((canvas, y) => [...canvas.getContext("2d").getImageData(5, y, 1, 1).data], y);
  // The sample has a dark banner over white paper.
  expect(Math.max(...(await pixelAt(5)).slice(0, 3))).toBeLessThan(80);
  expect(await pixelAt(1100)).toEqual([255, 255, 255, 255]);
  expect(asked.reduce((sum, path) => sum + statSync(path).size, 0)).toBeLessThan(MOST_SCRIPT_BYTES / 3);
});

test("chunks carry their headings and pages", async () => {
  await script("Chunks for search");
  const record = JSON.parse(read("records.json")).find(({ textToEmbed }) => textToEmbed.includes("11578"));
  expect([record.pages, record.textToEmbed.split("\n")[0]]).toEqual([[2], expect.stringContaining("Zoom levels")]);
});

test("tables become CSV", async () => {
  expect(await script("Tables to CSV")).toBe("Page 2, 7 rows: Level, Width, Height, Dots per inch, Tiles\n");
  expect(read("tables.csv")).toMatch(/^5,11578,16384,1401,736\r?$/m);
});

test("what unpdf does is done", async () => {
  expect(await script("Coming from unpdf")).toMatch(
    /^3 Tessera: a sample document \d+\n1 .*\n2 Zoom levels \[\] 0 \d+\n3 /,
  );
});

test("what pdf-lib does is done, as Poppler reads it", async () => {
  await script("Coming from pdf-lib");
  const pages = (await succeed(folder, ["pdftotext", "approved.pdf", "-"])).stdout.split("\f");
  expect([pages[1], pages[3]]).toEqual([
    expect.stringContaining("Approved"),
    expect.stringMatching(/^A note.*\n.*given/),
  ]);
});
