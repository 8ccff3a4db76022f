// Where results go: standard output, one file, or files in a folder.
import { type BigIntStats, fstatSync, statSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { extname, join, normalize } from "node:path";
import process from "node:process";
import { PdfError } from "../mod.ts";
import type { Input } from "./inputs.ts";
import { type Content, replaceFile } from "./replace-file.ts";

/** What some file system reads as more than a part of a name. */
const NOT_PLAIN = /[\p{Cc}\\:*?"<>|]/gu;

function statOf(path: string): BigIntStats | undefined {
  try {
    return path === "-" ? fstatSync(0, { bigint: true }) : statSync(path, { bigint: true });
  } catch {
    // Reading or writing the path will say why.
    return undefined;
  }
}

export function print(data: string | Uint8Array): Promise<void> {
  return new Promise((resolve, reject) => process.stdout.write(data, (error) => error ? reject(error) : resolve()));
}

export class Output {
  readonly kind: "stdout" | "file" | "folder";
  readonly #path: string;
  readonly #inputs: BigIntStats[];
  readonly #taken = new Set<string>();

  /** A path that does not exist yet is a file if it has an extension, or if `single` says that there is one result. */
  constructor(path: string, inputs: Input[], single: boolean) {
    const existing = statOf(path);
    const isFile = existing ? !existing.isDirectory() : !/[/\\]$/.test(path) && (single || !!extname(path));
    this.kind = path === "-" ? "stdout" : isFile ? "file" : "folder";
    // A path through a folder that is yet to be made would hide the file that it leads to.
    this.#path = normalize(path);
    this.#inputs = inputs.flatMap((input) => statOf(input.path) ?? []);
  }

  /** Writes one result, and gives its path. The name counts only in a folder, and may lead into a subfolder. */
  async write(stem: string, extension: string, content: Content): Promise<string> {
    if (this.kind === "stdout") {
      for await (const chunk of content instanceof Uint8Array ? [content] : content) await print(chunk);
      return "-";
    }
    const path = this.kind === "file" ? this.#path : join(this.#path, this.#freeName(stem, extension));
    const existing = statOf(path);
    // Comparing the files themselves sees through links and other spellings.
    if (existing && this.#inputs.some(({ dev, ino }) => dev === existing.dev && ino === existing.ino)) {
      throw new PdfError("invalid-argument", `${path} is an input, and is not overwritten`);
    }
    // A device or pipe has to stay what it is.
    if (this.kind === "file" && existing && !existing.isFile()) await writeFile(path, content);
    else await replaceFile(path, content);
    return path;
  }

  #freeName(stem: string, extension: string): string {
    const plain = stem.replace(NOT_PLAIN, "_");
    let name = `${plain}.${extension}`;
    for (let copy = 2; this.#taken.has(name.toLowerCase()); copy++) name = `${plain}~${copy}.${extension}`;
    this.#taken.add(name.toLowerCase());
    return name;
  }
}
