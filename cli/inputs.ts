// The files that the command line names.
import { type Dirent, existsSync } from "node:fs";
import { open, readdir, readFile, stat } from "node:fs/promises";
import { join, parse } from "node:path";
import process from "node:process";
import { buffer } from "node:stream/consumers";
import { PdfError, type PdfSource } from "../mod.ts";

/** A larger file is read by range. */
const WHOLE_FILE_BYTES = 16 << 20;

export interface Input {
  /** `-` is standard input. */
  path: string;
  /** What its results are named after. For a file found in a folder it starts with the subfolders, each with a `/`. */
  stem: string;
  pages: string | undefined;
  /** Whether a folder was named for it. */
  inFolder?: boolean;
  /** Why a folder gave no file. */
  fault?: unknown;
}

const byName = new Intl.Collator("en", { numeric: true });

/** A folder stands for the PDFs in it and below it. */
export async function inputsOf(files: readonly string[], defaultPages: string | undefined): Promise<Input[]> {
  const inputs: Input[][] = [];
  for (const file of files) {
    const input = parseInput(file, defaultPages), { path, pages } = input;
    const isFolder = path !== "-" && await stat(path).then((found) => found.isDirectory(), () => false);
    const found = isFolder ? await pdfsIn(path, "", pages) : [input];
    const fault = () => new PdfError("invalid-argument", "The folder holds no file whose name ends in .pdf");
    inputs.push(found.length ? found : [{ ...input, inFolder: true, fault: fault() }]);
  }
  return inputs.flat();
}

/** In the order of their names, 2 before 10. Hidden names are passed over, and so are links to folders, which can loop. */
async function pdfsIn(folder: string, prefix: string, pages: string | undefined): Promise<Input[]> {
  let entries: Dirent[];
  try {
    entries = await readdir(folder, { withFileTypes: true });
  } catch (fault) {
    return [{ path: folder, stem: prefix, pages, inFolder: true, fault }];
  }
  const found: Input[][] = [];
  for (const entry of entries.filter(({ name }) => name[0] !== ".").sort((a, b) => byName.compare(a.name, b.name))) {
    const { name } = entry, path = join(folder, name);
    if (entry.isDirectory()) found.push(await pdfsIn(path, `${prefix}${name}/`, pages));
    else if (/\.pdf$/i.test(name)) found.push([{ path, stem: prefix + parse(name).name, pages, inFolder: true }]);
  }
  return found.flat();
}

/** `file.pdf:1-3` selects pages, unless a file has that very name. */
function parseInput(argument: string, defaultPages: string | undefined): Input {
  const [, path = argument, pages = defaultPages] = !existsSync(argument) && /^(.+):([\d,-]+)$/.exec(argument) || [];
  return { path, stem: path === "-" ? "stdin" : parse(path).name, pages };
}

export async function sourceOf({ path, fault }: Input): Promise<PdfSource> {
  if (fault) throw fault;
  if (path === "-") return await buffer(process.stdin);
  const { size } = await stat(path);
  if (size <= WHOLE_FILE_BYTES) return await readFile(path);
  return {
    size,
    async read(offset, length) {
      const file = await open(path);
      try {
        const bytes = new Uint8Array(length), { bytesRead } = await file.read(bytes, 0, length, offset);
        return bytes.subarray(0, bytesRead);
      } finally {
        await file.close();
      }
    },
  };
}
