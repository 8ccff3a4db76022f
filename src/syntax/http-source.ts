import { checkOptions, describe } from "../base/arguments.ts";
import { concatBytes, lastIndexOfText, NO_BYTES } from "../base/bytes.ts";
import { invalidArgument, messageOf, PdfError } from "../base/errors.ts";
import { Budget, type Limits } from "../base/limits.ts";
import { logUnknownOptions, type OptionNames } from "../base/unknown-options.ts";
import { discard, HttpOrigin } from "./http-origin.ts";
import { type ByteSource, readWhole } from "./source.ts";

/** How `httpSource` makes its requests. */
export interface HttpSourceOptions {
  /** Sent with every request, such as Authorization. */
  headers?: Record<string, string>;
  /** Used in place of the global `fetch`. */
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
  /** Aborts the requests. */
  signal?: AbortSignal;
  /** `bufferedBytes` bounds the download from a server that ignores Range. */
  limits?: Partial<Limits>;
}

const KNOWN: OptionNames<HttpSourceOptions> = { headers: 1, fetch: 1, signal: 1, limits: 1 };
const FIRST_READ = 64 * 1024;
const PARTIAL_CONTENT = 206;
const RANGE_NOT_SATISFIABLE = 416;
/** How near its end a whole PDF has its last %%EOF. */
const END_MARK_BYTES = 1024;

/** Bytes from `start` of a file of `size`. */
interface Part {
  readonly start: number;
  readonly size: number;
  readonly bytes: Uint8Array;
  readonly version: string | null;
}

/**
 * A `ByteSource` that reads a URL with range requests. If the server ignores Range, the file is downloaded once.
 * A redirect is followed once, and a 429, 502, 503 or 504 is tried three more times. A file that changes between reads gives an `io` error.
 *
 * @example
 * ```ts ignore
 * import { httpSource, openPdf } from "@tessera/pdf";
 *
 * using doc = await openPdf(await httpSource("https://example.com/report.pdf"));
 * ```
 */
export async function httpSource(url: string | URL, options: HttpSourceOptions = {}): Promise<ByteSource> {
  checkOptions(options);
  logUnknownOptions(KNOWN, options);
  if (typeof url !== "string" && !(url instanceof URL)) throw invalidArgument(`${describe(url)} is not a URL`);
  const { signal } = options, given = headersOf(options);
  const budget = new Budget(options.limits);
  const origin = new HttpOrigin(String(url), options.fetch ?? fetch, signal);

  async function bodyOf(response: Response): Promise<Uint8Array> {
    if (!response.ok) {
      await discard(response);
      throw new PdfError("io", `The server answered with status ${response.status}`);
    }
    const check = (size: number) => budget.check("bufferedBytes", size, "The download");
    return response.body ? await readWhole(response.body, check, signal) : NO_BYTES;
  }

  async function download(): Promise<Part> {
    const response = await origin.get(new Headers(given)), bytes = await bodyOf(response);
    const size = isEncoded(response) ? bytes.length : contentRange(response)?.size ?? bytes.length;
    if (size !== bytes.length) throw new PdfError("io", `The server sent ${bytes.length} of the file's ${size} bytes`);
    return { start: 0, size, bytes, version: versionOf(response) };
  }

  /** A range or some of it, or else the whole file. The status cannot tell which: many servers send a part with 200. */
  async function request(offset: number, length: number, knownSize?: number): Promise<Part> {
    const headers = new Headers(given);
    headers.set("Range", `bytes=${offset}-${offset + length - 1}`);
    // Ranges count the encoded bytes. A browser asks for none by itself, and ignores this.
    headers.set("Accept-Encoding", "identity");
    const response = await origin.get(headers), range = contentRange(response), version = versionOf(response);
    const isPart = response.status === PARTIAL_CONTENT || response.ok && response.headers.has("Content-Range");
    // A part of a compressed file cannot be decompressed. Across origins a browser may hide Content-Range.
    const isUseless = isPart && (!range || isEncoded(response) || !offset && range.start > 0);
    // An empty file has no first byte to ask for.
    if (isUseless || response.status === RANGE_NOT_SATISFIABLE && !offset) return discard(response).then(download);
    const bytes = await bodyOf(response);
    if (range) return { start: bytes.length === range.size ? 0 : range.start, size: range.size, bytes, version };
    const isWhole = knownSize === undefined
      ? bytes.length > length || bytes.length < length && lastIndexOfText(bytes.subarray(-END_MARK_BYTES), "%%EOF") >= 0
      : bytes.length === knownSize;
    return isWhole ? { start: 0, size: bytes.length, bytes, version } : download();
  }

  const { size, version, bytes: first } = await request(0, FIRST_READ);
  let head = first;

  async function readSome(offset: number, length: number): Promise<{ part: Uint8Array; rest: number }> {
    if (offset + length <= head.length) return { part: head.subarray(offset, offset + length), rest: 0 };
    const sent = await request(offset, length, size), whole = sent.bytes.length === size;
    if (sent.size !== size || (version && sent.version && sent.version !== version)) {
      throw new PdfError("io", "The file changed on the server while it was being read");
    }
    if (whole) head = sent.bytes;
    if (sent.start > offset) {
      throw new PdfError("io", `The server sent bytes from ${sent.start}, not from ${offset}`);
    }
    const part = sent.bytes.subarray(offset - sent.start, offset - sent.start + length);
    // A server may send less of a range than was asked for, and leave the client to ask for the rest.
    return { part, rest: part.length && !whole ? length - part.length : 0 };
  }

  return {
    size,
    async read(offset, length) {
      const parts: Uint8Array[] = [];
      for (let rest = length; rest > 0;) {
        const next = await readSome(offset + length - rest, rest);
        parts.push(next.part);
        rest = next.rest;
      }
      return parts.length === 1 ? parts[0] : concatBytes(parts);
    },
  };
}

function headersOf({ headers }: HttpSourceOptions): Headers {
  try {
    return new Headers(headers);
  } catch (error) {
    throw invalidArgument(`\`headers\` are not valid: ${messageOf(error)}`);
  }
}

const isEncoded = ({ headers }: Response): boolean => !/^(identity)?$/i.test(headers.get("Content-Encoding") ?? "");

const versionOf = ({ headers }: Response): string | null =>
  headers.get("ETag")?.replace(/^W\//, "") ?? headers.get("Last-Modified");

function contentRange(response: Response): { start: number; size: number } | undefined {
  const match = /^bytes (\d+)-\d+\/(\d+)$/i.exec(response.headers.get("Content-Range") ?? "");
  return match ? { start: Number(match[1]), size: Number(match[2]) } : undefined;
}
