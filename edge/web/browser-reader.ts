// A document that never leaves this device.
import type { Engine } from "./engine.ts";
import { Failure, type Reader, type Secrets } from "./reader.ts";

export async function openInBrowser(file: File, { password }: Secrets): Promise<Reader> {
  const worker = new Worker("engine.js", { type: "module" });
  const calls = new Map<number, { resolve(value: never): void; reject(error: Error): void }>();
  let lastId = 0, stopped: Failure | undefined;

  function stop(message: string): void {
    stopped = new Failure("io", message);
    worker.terminate();
    for (const { reject } of calls.values()) reject(stopped);
  }
  worker.onerror = () => stop("The engine could not be loaded");
  worker.onmessage = ({ data: { id, value, failure } }) => {
    if (failure) calls.get(id)?.reject(new Failure(failure[0], failure[1]));
    else calls.get(id)?.resolve(value as never);
    calls.delete(id);
  };
  const remote = <K extends keyof Engine>(method: K) => (...args: Parameters<Engine[K]>) =>
    new Promise<Awaited<ReturnType<Engine[K]>>>((resolve, reject) => {
      if (stopped) return reject(stopped);
      calls.set(++lastId, { resolve, reject });
      worker.postMessage({ id: lastId, method, args });
    });
  const close = () => stop("The document is closed");

  try {
    return {
      pageCount: await remote("open")(file, password),
      size: remote("size"),
      thumbnail: remote("thumbnail"),
      tile: async (...at) => createImageBitmap(await remote("tile")(...at)),
      content: remote("content"),
      blocks: remote("blocks"),
      outline: remote("outline"),
      exported: remote("exported"),
      search: remote("search"),
      close,
    };
  } catch (error) {
    close();
    throw error;
  }
}
