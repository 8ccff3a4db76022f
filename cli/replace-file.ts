// Writing a file so that a failure or an interruption midway leaves no part of it, and keeps the one that was there.
import { closeSync, openSync, rmSync } from "node:fs";
import { mkdir, rename, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import process from "node:process";

export type Content = Uint8Array | ReadableStream<Uint8Array>;

/** With each, the exit status by which shells know it. */
const SIGNALS = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 };
/**
 * So much is made before a file is. A signal that has a listener waits for the work in hand, and one that has none
 * ends the process at once.
 */
const MADE_AHEAD = 1 << 20;

const partials = new Set<string>();
const removePartials = () => partials.forEach((path) => rmSync(path, { force: true }));

const listeners = Object.entries(SIGNALS).map(([signal, status]) =>
  [signal, () => {
    // A program that calls `runCli` may have its own plans.
    if (process.listenerCount(signal) > 1) return;
    removePartials();
    listen("off");
    // Deno would ask for leave to send a signal.
    if ("Deno" in globalThis || process.platform === "win32") process.exit(status);
    process.kill(process.pid, signal);
  }] as const
);

function listen(change: "on" | "off"): void {
  for (const [signal, listener] of listeners) process[change](signal, listener);
  process[change]("exit", removePartials);
}

export async function replaceFile(path: string, content: Content): Promise<void> {
  const partial = join(dirname(path), `.tessera-${crypto.randomUUID()}`), pieces = await startedOn(content);
  try {
    await mkdir(dirname(path), { recursive: true });
    if (partials.add(partial).size === 1) listen("on");
    // Made and opened in two steps, so that no opening still under way can bring it back after a signal.
    closeSync(openSync(partial, "wx"));
    await writeFile(partial, pieces, { flag: "r+" });
    await rename(partial, path);
  } finally {
    if (partials.has(partial)) rmSync(partial, { force: true });
    if (partials.delete(partial) && !partials.size) listen("off");
  }
}

async function startedOn(content: Content): Promise<Uint8Array | AsyncIterable<Uint8Array>> {
  if (content instanceof Uint8Array) return content;
  const rest = content[Symbol.asyncIterator](), made: Uint8Array[] = [];
  for (let size = 0, next; size < MADE_AHEAD && !(next = await rest.next()).done; size += next.value.length) {
    made.push(next.value);
  }
  return async function* () {
    yield* made;
    yield* rest;
  }();
}
