// What to tell someone who gives `openPdf` a thing that it cannot read.
import { describe } from "../base/arguments.ts";

const LONGEST_PATH = 200;

export function adviceOn(source: unknown): string {
  const refusal = (kind: string, advice?: string) =>
    `The source must be bytes, a Blob, Response, stream or ByteSource, not ${kind}${advice ? `: ${advice}` : ""}`;
  if (typeof source === "string" || source instanceof URL) {
    const text = String(source), isFileUrl = text.startsWith("file:");
    if (/^https?:\/\//i.test(text)) return refusal("a URL", "pass `await httpSource(url)` or `await fetch(url)`");
    if (/^(data|blob):/i.test(text)) return refusal("a URL", "pass `await fetch(url)`");
    if (text.includes("%PDF-")) return refusal("text", "read the file without an encoding, which damages its bytes");
    if (text.startsWith("JVBERi")) return refusal("Base64", "decode it first");
    const path = isFileUrl ? "url" : text.length > LONGEST_PATH ? "path" : describe(text);
    return refusal(
      "a path",
      `read the file first, with \`await readFile(${path})\` from node:fs/promises or \`await Deno.readFile(${path})\``,
    );
  }
  if (typeof source !== "object" || source === null) return refusal(source === null ? "null" : typeof source);
  if ("then" in source) return refusal("a promise", "await it first");
  if ("createReadStream" in source) return refusal("a file handle", "pass its `createReadStream()`");
  if ("readable" in source) return refusal("a file handle", "pass its `readable`");
  if ("body" in source) return refusal("an object with a body", "pass its `body`");
  if (!("read" in source)) return refusal("object");
  return `A ByteSource needs a size in bytes, not ${describe("size" in source ? source.size : undefined)}`;
}
