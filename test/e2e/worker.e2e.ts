// The built Worker, over HTTP and without Node compatibility.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { globSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import process from "node:process";
import { createInterface } from "node:readline";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { openPdf } from "../../mod.ts";
import { OFFLINE } from "../../scripts/offline.ts";
import { LOCKED, pagesPdf, PASSWORD } from "../support/documents.ts";
import { onePage } from "../support/pdf.ts";
import { startService } from "../support/service.ts";

const SAMPLE = readFileSync("sample.pdf");
const origins = { allowed: createServer(), other: createServer() };
const addressOf = (server) => `http://127.0.0.1:${server.address().port}`;
let service;

beforeAll(async () => {
  for (const server of Object.values(origins)) await once(server.listen(0, "127.0.0.1"), "listening");
  service = await startService(
    ...["--compatibility-flags", "no_nodejs_compat", "--compatibility-flags", "no_nodejs_compat_v2"],
    ...["--var", `ALLOWED_ORIGINS:${addressOf(origins.allowed)}`],
  );
});
afterAll(async () => {
  for (const server of Object.values(origins)) server.close().closeAllConnections();
  await service?.stop();
});

const post = (path, body, headers) => fetch(service.url + path, { method: "POST", body, headers });
const bytesOf = async (body) => Buffer.from(await new Response((await body).body ?? body).arrayBuffer());

async function inNode(file, options) {
  using doc = await openPdf(file);
  return await bytesOf((await doc.page(1)).toImage(options));
}

test("the sample is rendered as Node renders it, and then is a hit", async () => {
  const expected = await inNode(SAMPLE, { width: 800 });
  for (const cache of ["miss", "hit"]) {
    const response = await post("/v1/render?width=800", SAMPLE);
    expect([response.headers.get("X-Cache"), expected.equals(await bytesOf(response))]).toEqual([cache, true]);
  }
});

test("fonts, CMaps, ciphers and signatures load when they are needed", async () => {
  const descendant =
    "/Subtype /CIDFontType0 /BaseFont /STSong-Light /CIDSystemInfo << /Registry (Adobe) /Ordering (GB1) >>";
  const resources = `/Font << /F << /Subtype /Type0 /Encoding /GBK-EUC-H /DescendantFonts [<< ${descendant} >>] >> >>`;
  const chinese = onePage("BT /F 40 Tf 9 9 Td <D6D0CEC4> Tj ET", { resources });
  expect(await (await post("/v1/extract", chinese)).text()).toContain("中文");
  const image = await bytesOf(post("/v1/render", chinese));
  expect([image.equals(await inNode(chinese)), image.equals(await inNode(onePage("")))]).toEqual([true, false]);
  const unlocked = await post("/v1/extract?format=json&include=signatures,metadata", LOCKED, {
    "X-PDF-Password": encodeURIComponent(PASSWORD),
  });
  expect(await unlocked.json()).toMatchObject({ signatures: [], pages: [{ text: "Secret" }] });
});

test("a refusal arrives although the body is still being sent", async () => {
  for (let i = 0; i < 3; i++) expect((await post("/v1/render", Buffer.alloc(40e6))).status).toBe(413);
});

test("requests that share a render are answered when the first of them leaves", async () => {
  const expected = await inNode(SAMPLE, { width: 1500 });
  for (const delay of [5, 15, 40]) {
    const url = `${service.url}/v1/documents/${(await service.store(SAMPLE)).id}/pages/1/image?width=1500`;
    const first = fetch(url, { signal: AbortSignal.timeout(delay) }).catch(() => {});
    const others = await Promise.all([1, 2, 3, 4].map(() => bytesOf(fetch(url))));
    await first;
    expect(others.map((image) => image.equals(expected))).toEqual([true, true, true, true]);
  }
});

test("clients that leave long answers do not use up the memory", async () => {
  const { id } = await service.store(pagesPdf(1000));
  for (let i = 0; i < 10; i++) {
    const leaving = new AbortController();
    const url = `${service.url}/v1/documents/${id}/extract?format=json&include=elements,letters`;
    expect((await fetch(url, { signal: leaving.signal })).status).toBe(200);
    leaving.abort();
  }
});

test("?url= reads an allowed server, and follows no redirect to another", async () => {
  const reached = [];
  origins.other.on("request", (request, response) => (reached.push(request.url), response.end(SAMPLE)));
  origins.allowed.on("request", ({ url, headers }, response) => {
    if (url === "/away") return response.writeHead(302, { Location: addressOf(origins.other) }).end();
    const file = pagesPdf(9, 300),
      [from, to] = headers.range.match(/\d+/g).map(Number),
      part = file.subarray(from, to + 1);
    response.writeHead(206, {
      "ETag": '"1"',
      "Content-Range": `bytes ${from}-${from + part.length - 1}/${file.length}`,
    });
    response.end(part);
  });
  const ask = (url) => fetch(`${service.url}/v1/extract?pages=7&url=${url}`);
  expect(await (await ask(`${addressOf(origins.allowed)}/a.pdf`)).text()).toContain("Page 7");
  const refused = [await ask(`${addressOf(origins.allowed)}/away`), await ask(addressOf(origins.other))];
  expect([...refused.map(({ status }) => status), reached]).toEqual([403, 403, []]);
});

test("the runtime has complained of nothing", () => {
  expect(service.output.filter((line) => /ERROR|Uncaught|different request|hung|"faults"/.test(line))).toEqual([]);
});

test("a dry run of the deployment holds every chunk, within 64 MiB", () => {
  const folder = mkdtempSync(join(tmpdir(), "tessera-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  execFileSync("wrangler", ["deploy", "--dry-run", "--outdir", folder], { env: { ...process.env, ...OFFLINE } });
  const modules = globSync(`${folder}/**/*.js`), names = (paths) => paths.map((path) => basename(path)).sort();
  expect(names(modules)).toEqual(names(globSync("build/worker/**/*.js")));
  expect(Buffer.concat(modules.map((path) => readFileSync(path))).length).toBeLessThan(64 << 20);
});

test("Deno serves the same app", async () => {
  const program = `import { createApp } from "./edge/mod.ts";
    Deno.serve({ hostname: "127.0.0.1", port: 0, onListen: ({ port }) => console.log(port) }, createApp({ public: true }).fetch);`;
  const deno = spawn("node_modules/deno/deno", ["eval", program], {
    env: { ...process.env, DENO_NO_UPDATE_CHECK: "1", NO_COLOR: "1" },
  });
  onTestFinished(() => void deno.kill());
  const [port] = await once(createInterface(deno.stdout), "line");
  const image = await bytesOf(fetch(`http://127.0.0.1:${port}/v1/render?width=300`, { method: "POST", body: SAMPLE }));
  expect(image.equals(await inNode(SAMPLE, { width: 300 }))).toBe(true);
});
