// The service under load in local workerd, its peak memory, and the CPU time of a thumbnail. Linux only, for /proc.
// npm run load -- [--seconds 30] [--memory] [--garbage] [FOLDER of PDFs for the thumbnails and the heavy files]
// `--memory` measures nothing else. `--garbage` counts what the collector has not freed yet.
import { createHash } from "node:crypto";
import { globSync, readFileSync } from "node:fs";
import { cpus, loadavg } from "node:os";
import process from "node:process";
import { parseArgs } from "node:util";
import { type ImageOptions, openPdf } from "../../mod.ts";
import { gridOf, tileOptions } from "../../edge/rendering/tile-grid.ts";
import { noisePdf } from "../../test/support/documents.ts";
import { startService } from "../../test/support/service.ts";
import { freePort, heaviest, heavyClients, slowClients, watchMemory } from "./memory.ts";

const CLIENTS = 32;
const MISS_SHARE = 0.2;
const THUMBNAILS = 100;
const MS_PER_TICK = 10;
const ISOLATE_BYTES = 128e6;
const SAMPLE = readFileSync("sample.pdf");

const { values, positionals: [folder] } = parseArgs({
  options: { seconds: { type: "string", default: "30" }, memory: { type: "boolean" }, garbage: { type: "boolean" } },
  allowPositionals: true,
});

const paths = folder ? globSync(`${folder}/**/*.pdf`).sort() : ["sample.pdf"];

interface Ask {
  /** Below a stored copy of the sample, or the whole path if the sample is posted. */
  path: string;
  posted?: boolean;
  digest: string;
}

const digestOf = async (response: Response): Promise<string> =>
  createHash("sha256").update(await response.bytes()).digest("hex");
const pick = <T>(items: T[]): T => items[Math.floor(Math.random() * items.length)];
const percentile = (sorted: number[], share: number): number => Math.round(sorted[Math.floor(sorted.length * share)]);

/** Thumbnails, tiles to level 2 and posted renders, each with the image that the library gives in this process. */
async function expectedImages(): Promise<Ask[]> {
  using doc = await openPdf(SAMPLE);
  const asks: Ask[] = [];
  for (const page of await doc.pages()) {
    const add = async (path: string, options: ImageOptions, posted?: boolean) =>
      asks.push({ path, posted, digest: await digestOf(new Response(page.toImage(options))) });
    await add(`pages/${page.number}/thumbnail`, { width: 256, height: 256 });
    await add(`v1/render?page=${page.number}&width=600`, { width: 600 }, true);
    for (const z of [0, 1, 2]) {
      const { columns, rows } = gridOf(page, z);
      for (let i = 0; i < columns * rows; i++) {
        const x = i % columns, y = Math.floor(i / columns);
        await add(`pages/${page.number}/tiles/${z}/${x}/${y}`, tileOptions(z, x, y));
      }
    }
  }
  return asks;
}

/** Milliseconds of CPU used by the workerd processes below one: the Worker, and local KV, R2 and Wrangler's proxy. */
function cpuMs(pid: number): number {
  const stat = readFileSync(`/proc/${pid}/stat`, "utf8"), fields = stat.split(" ");
  if (stat.includes("(workerd)")) return (Number(fields[13]) + Number(fields[14])) * MS_PER_TICK;
  const children = readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").split(" ").filter(Boolean);
  return children.reduce((sum, child) => sum + cpuMs(Number(child)), 0);
}

/** Every document is stored before the first is drawn, so that each has left the pool and is opened again. */
async function measureThumbnails(): Promise<void> {
  const urls: string[] = [];
  for (let i = 0; i < THUMBNAILS; i++) {
    const { id } = await service.store(readFileSync(paths[Math.floor(i * paths.length / THUMBNAILS)]));
    if (id) urls.push(`${service.url}/v1/documents/${id}/pages/1/thumbnail`);
  }
  for (const cache of ["miss", "hit"]) {
    const before = cpuMs(service.pid);
    let bytes = 0, drawn = 0;
    for (const url of urls) {
      const response = await fetch(url), { length } = await response.bytes();
      if (response.headers.get("X-Cache") === cache) [bytes, drawn] = [bytes + length, drawn + 1];
    }
    const mean = (cpuMs(service.pid) - before) / drawn;
    console.log(
      `Thumbnail, ${cache}: ${mean.toFixed(1)} ms of CPU, ${Math.round(bytes / drawn)} bytes (mean of ${drawn})`,
    );
  }
}

/** Gives whether every answer was right. */
async function measureLoad(asks: Ask[], seconds: number): Promise<boolean> {
  const times = new Map<string, number[]>(), asked: [Ask, string][] = [];
  let fresh: [Ask, string][] = [];

  /** A request made before, or the next of a newly stored copy. A comment makes a posted copy new too. */
  async function next(): Promise<[Ask, string]> {
    if (asked.length && Math.random() > MISS_SHARE) return pick(asked);
    if (!fresh.length) {
      const { id, code } = await service.store(SAMPLE);
      if (code === "busy") return next();
      fresh = [...asks.map((ask): [Ask, string] => [ask, id]), ...fresh];
    }
    asked.push(fresh.pop()!);
    return asked.at(-1)!;
  }

  async function client(): Promise<void> {
    while (performance.now() < start + seconds * 1000) {
      const [{ path, posted, digest }, id] = await next(), sent = performance.now();
      const response = await (posted
        ? fetch(`${service.url}/${path}`, { method: "POST", body: new Blob([SAMPLE, `%${id}\n`]) })
        : fetch(`${service.url}/v1/documents/${id}/${path}`));
      let outcome = response.headers.get("X-Cache")!;
      if (!response.ok) {
        outcome = (await response.text()).includes('"busy"') ? "busy" : `status ${response.status}`;
      } else if (await digestOf(response) !== digest) {
        outcome = "wrong image";
      }
      if (!times.has(outcome)) {
        times.set(outcome, []);
      }
      times.get(outcome)!.push(performance.now() - sent);
    }
  }

  const start = performance.now();
  await Promise.all(Array.from({ length: CLIENTS }, client));
  const total = [...times.values()].flat().length, rate = total * 1000 / (performance.now() - start);
  console.log(`${CLIENTS} clients for ${seconds} s: ${total} requests, ${rate.toFixed(0)} a second`);
  for (const [outcome, list] of times) {
    list.sort((a, b) => a - b);
    console.log(
      `  ${outcome}: ${list.length}, median ${percentile(list, 0.5)} ms, 99th percentile ${percentile(list, 0.99)} ms`,
    );
  }
  return [...times.keys()].every((outcome) => ["hit", "miss", "busy"].includes(outcome));
}

/** The same load, beside slow clients and heavy files. Gives whether every answer was right, and the isolate held. */
async function measureMemory(asks: Ask[], seconds: number): Promise<boolean> {
  const files = heaviest(paths),
    { id } = await service.store(noisePdf(1700)),
    stop = await watchMemory(inspectorPort, !values.garbage);
  const signal = AbortSignal.timeout(seconds * 1000);
  console.log(`With slow clients, and the ${files.length} heaviest files:`);
  const [isRight, statuses] = await Promise.all([
    measureLoad(asks, seconds),
    heavyClients(service.url, files, signal),
    slowClients(service.url, `/v1/documents/${id}/pages/1/image?width=1700`, signal),
  ]);
  const { peak, heap, samples } = stop(), inMb = (bytes: number) => (bytes / 1e6).toFixed(1);
  console.log(`  heavy files, by status: ${JSON.stringify(statuses)}`);
  console.log(`Peak memory: ${inMb(peak)} MB, ${inMb(heap)} of it on the heap (${samples} samples)`);
  return isRight && samples > 0 && (values.garbage || peak < ISOLATE_BYTES);
}

console.log(`${cpus().length} cores of ${cpus()[0].model}, load average ${loadavg()[0]}`);
const asks = await expectedImages(), seconds = Number(values.seconds), inspectorPort = await freePort();
let service: Awaited<ReturnType<typeof startService>>;

async function withService(measure: () => Promise<boolean>): Promise<void> {
  service = await startService("--inspector-port", String(inspectorPort));
  try {
    if (!await measure()) process.exitCode = 1;
  } finally {
    await service.stop();
  }
}

if (!values.memory) {
  await withService(async () => {
    const isRight = await measureLoad(asks, seconds);
    await measureThumbnails();
    return isRight;
  });
}
process.env.MINIFLARE_WORKERD_V8_FLAGS = "--expose-gc";
await withService(() => measureMemory(asks, seconds));
