// The isolate's peak memory, read through workerd's inspector while slow clients and heavy files press on it.
import { Buffer } from "node:buffer";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect, createServer, type Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";

const MIB = 1 << 20;
const SAMPLE_MS = 10;
const HEAVY_FILES = 24;
const HEAVY_CLIENTS = 6;

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as { port: number };
  await once(server.close(), "close");
  return port;
}

interface Peak {
  /** Bytes of the heap and of array buffers together, and the heap's part of them. */
  peak: number;
  heap: number;
  samples: number;
}

/** Samples until it is stopped. `collects` leaves garbage out, and needs workerd to run with `--expose-gc`. */
export async function watchMemory(port: number, collects: boolean): Promise<() => Peak> {
  // Wrangler's proxy wants an origin, which only Node's own option can give.
  const socket = new WebSocket(`ws://127.0.0.1:${port}/ws`, { headers: { Origin: "http://localhost" } } as never);
  await once(socket, "open");
  const found = { peak: 0, heap: 0, samples: 0 };
  let id = 0, contextId: number | undefined;
  const send = (method: string, params?: object) => socket.send(JSON.stringify({ id: ++id, method, params }));
  function sample(): void {
    if (socket.readyState !== WebSocket.OPEN) return;
    // Twice, since the first collection leaves the freeing of array buffers to another thread.
    if (collects) send("Runtime.evaluate", { expression: "gc(), gc()", contextId });
    send("Runtime.getHeapUsage");
  }
  socket.onmessage = ({ data }) => {
    const { method, params, result, error } = JSON.parse(data);
    if (error || result?.exceptionDetails) throw new Error(`The inspector refused: ${data}`);
    if (method === "Runtime.executionContextCreated") {
      contextId = params.context.id;
      sample();
    }
    if (result?.usedSize === undefined) return;
    const bytes = result.usedSize + result.embedderHeapUsedSize + result.backingStorageSize;
    if (bytes > found.peak) Object.assign(found, { peak: bytes, heap: result.usedSize });
    found.samples++;
    setTimeout(sample, SAMPLE_MS);
  };
  send("Runtime.enable");
  return () => {
    socket.close();
    return found;
  };
}

/** The largest files, and those that name the largest images. */
export function heaviest(paths: string[]): Buffer<ArrayBuffer>[] {
  const files = paths.map((path) => {
    const text = readFileSync(path, "latin1");
    const longest = (key: RegExp) => text.match(key)?.reduce((most, side) => Math.max(most, Number(side)), 0) ?? 0;
    return { path, size: text.length, pixels: longest(/(?<=\/Width )\d+/g) * longest(/(?<=\/Height )\d+/g) };
  });
  const top = (key: "size" | "pixels") => files.toSorted((a, b) => b[key] - a[key]).slice(0, HEAVY_FILES / 2);
  return [...new Set([...top("size"), ...top("pixels")])].map(({ path }) => readFileSync(path));
}

/** Posts the files for large images and Markdown until `signal` aborts, and counts the statuses. */
export async function heavyClients(url: string, files: Buffer[], signal: AbortSignal): Promise<Record<string, number>> {
  const statuses: Record<string, number> = {};
  let turn = 0;
  await Promise.all(Array.from({ length: HEAVY_CLIENTS }, async () => {
    while (!signal.aborted) {
      const own = turn++, route = own % 3 ? `render?width=${1600 + own}` : "extract?format=markdown&pages=1";
      const response = await fetch(`${url}/v1/${route}`, {
        method: "POST",
        body: files[own % files.length] as BodyInit,
      });
      const status = await response.bytes().then(() => response.status, () => "broken off");
      statuses[status] = (statuses[status] ?? 0) + 1;
    }
  }));
  return statuses;
}

/**
 * Until `signal` aborts: six uploads that declare 24 MiB and stall after 20, two that stall after 49 KB, and three
 * downloads of `largeImage` that are never read. Each comes back a second after the service has answered or ended it.
 */
export async function slowClients(url: string, largeImage: string, signal: AbortSignal): Promise<void> {
  const { hostname, port } = new URL(url), filler = Buffer.alloc(20 * MIB);
  const upload = (sent: number) => (socket: Socket) => {
    socket.write(`POST /v1/render HTTP/1.1\r\nHost: ${hostname}\r\nContent-Length: ${24 * MIB}\r\n\r\n`);
    socket.write(filler.subarray(0, sent));
    socket.once("data", () => socket.destroy());
  };
  const download = (socket: Socket) => socket.write(`GET ${largeImage} HTTP/1.1\r\nHost: ${hostname}\r\n\r\n`);
  const clients = [...Array(6).fill(upload(20 * MIB)), ...Array(2).fill(upload(49_000)), ...Array(3).fill(download)];
  await Promise.all(clients.map(async (stall) => {
    for (; !signal.aborted; await sleep(1000)) {
      const socket = connect({ host: hostname, port: Number(port), signal }).on("error", () => {});
      stall(socket);
      await new Promise((resolve) => socket.on("close", resolve));
    }
  }));
}
