// PDFium in a Worker. Its build has no encoder, so it gets the plainest one, on the runtime's native zlib.
import { crc32, deflateSync } from "node:zlib";
import { PDFiumLibrary } from "@hyzyla/pdfium";
// workerd compiles it with the Worker, since a request may not.
import wasm from "@hyzyla/pdfium/pdfium.wasm";
import type { Pixels } from "../speed/engine.ts";
import { documentOf } from "../speed/engines/pdfium-document.ts";
import { serve } from "./serve.ts";

/** zlib's fastest level, which favours PDFium's time over its size. */
const LEVEL = 1;
const SIGNATURE = Uint8Array.of(137, 80, 78, 71, 13, 10, 26, 10);

const words = (...values: number[]): Uint8Array =>
  Uint8Array.from(values.flatMap((value) => [value >> 24, value >> 16, value >> 8, value]));

function chunk(type: string, data: Uint8Array): Uint8Array[] {
  const name = new TextEncoder().encode(type);
  return [words(data.length), name, data, words(crc32(data, crc32(name)))];
}

function pngOf({ width, height, data }: Pixels): Promise<Uint8Array> {
  const rowBytes = 4 * width, rows = new Uint8Array((rowBytes + 1) * height);
  for (let y = 0; y < height; y++) rows.set(data.subarray(y * rowBytes, (y + 1) * rowBytes), y * (rowBytes + 1) + 1);
  const header = chunk("IHDR", Uint8Array.of(...words(width, height), 8, 6, 0, 0, 0));
  const body = chunk("IDAT", deflateSync(rows, { level: LEVEL }));
  return new Blob([SIGNATURE, ...header, ...body, ...chunk("IEND", new Uint8Array(0))] as BlobPart[]).bytes();
}

let library: PDFiumLibrary | undefined;

export default serve(async (bytes) => {
  library ??= await PDFiumLibrary.init({
    instantiateWasm(imports, receive) {
      const instance = new WebAssembly.Instance(wasm, imports);
      receive(instance, wasm);
      return instance.exports;
    },
  });
  const doc = documentOf(await library.loadDocument(bytes));
  return { ...doc, encode: async (size) => pngOf(await doc.render(size)) };
});
