// Documents in the bucket. Every later release must read this layout, which docs/deploying.md describes:
//   PREFIX ID/source.pdf    the file as uploaded, with the custom metadata { format: "1" }
//   PREFIX ID/renders/…     the progress of rendering ahead, which may be lost
import type { ByteSource, PdfDocument, PdfSource } from "../../mod.ts";
import { GrowingBuffer } from "../admission/growing-buffer.ts";
import { withRoom } from "../admission/large-reads.ts";
import type { Scope } from "../admission/request-scope.ts";
import type { Bucket, BucketObject, BucketUpload } from "../bindings.ts";
import { randomId } from "../bytes.ts";
import type { Upload } from "../http/inputs/body.ts";
import type { Input, Password } from "../http/inputs/input.ts";
import { calling, notFound, Problem } from "../http/problem.ts";
import { MIB } from "../options.ts";
import { ReadAhead } from "./read-ahead.ts";

const FORMAT = "1";
const METADATA = { customMetadata: { format: FORMAT } };
/** R2's least size for a part. All but the last must be equal. */
const PART_BYTES = 5 * MIB;
/** A file this small stays in memory for as long as it is open. */
const SMALL_FILE = MIB / 2;
const MOST_DELETIONS = 1000;

export const ID_PATTERN = /^[\da-f]{32}$/;

export interface StoredDocument extends Input {
  readonly id: string;
  readonly size: number;
  readonly uploaded: Date;
}

const gone = (): Problem => notFound("There is no such document");

export class Store {
  readonly #scope: Scope;
  readonly #bucket: Bucket;

  constructor(scope: Scope) {
    const { bucket } = scope.options;
    if (!bucket) throw new Problem("not-available", "Stored documents need a bucket, and the service has none");
    this.#scope = scope;
    this.#bucket = bucket;
  }

  /** Asks the bucket every time, which is what makes a deletion take effect at once in every isolate. */
  async find(id: string, password?: Password): Promise<StoredDocument> {
    const scope = this.#scope, key = this.#key(id, "source.pdf");
    const object = await scope.time("find", () => calling("bucket", () => this.#bucket.head(key)));
    if (!object) throw gone();
    if (object.customMetadata?.format !== FORMAT) {
      throw new Problem("unsupported", `The document is not stored in format ${FORMAT}, which this release reads`);
    }
    const identity = `${key} ${object.etag}`;
    const source = withRoom(rangedSource(this.#bucket, key, object, scope.shared.reads), scope.limits);
    const held = object.size <= SMALL_FILE ? object.size : 0;
    const load = () => scope.time<PdfSource>("read", () => held ? source.read(0, held) : readAhead(source, scope));
    async function open(): Promise<PdfDocument> {
      await scope.admit();
      if (password) return scope.openPrivately(await load(), password);
      return scope.shared.documents.get(identity, held, async () => scope.open(await load()));
    }
    return { id, size: object.size, uploaded: object.uploaded, identity, secret: !!password, open };
  }

  /** Stores a file, and keeps it only if `accept` resolves for it. */
  async add<T>(file: Upload, password: Password, accept: (stored: StoredDocument) => Promise<T>) {
    const id = randomId(), key = this.#key(id, "source.pdf"), scope = this.#scope;
    try {
      await scope.time("upload", () => this.#write(key, file));
      scope.body.release();
      return await accept(await this.find(id, password));
    } catch (error) {
      await this.#bucket.delete([key]).catch((cause) => scope.fault(cause));
      throw error;
    }
  }

  /** Removes the file, and then whatever else is in its folder. */
  async remove(id: string): Promise<void> {
    await calling("bucket", () => this.#bucket.delete([this.#key(id, "source.pdf")]));
    const keys = (await this.list(id, "")).map((name) => this.#key(id, name));
    while (keys.length) await calling("bucket", () => this.#bucket.delete(keys.splice(0, MOST_DELETIONS)));
  }

  /** Writes an empty object in a document's folder. If the document has been removed meanwhile, so is that. */
  async note(id: string, name: string): Promise<void> {
    await calling("bucket", () => this.#bucket.put(this.#key(id, name), new Uint8Array(0)));
    if (await this.has(id)) return;
    await this.remove(id);
    throw gone();
  }

  async has(id: string): Promise<boolean> {
    const key = this.#key(id, "source.pdf");
    return !!await calling("bucket", () => this.#bucket.head(key));
  }

  /** The names in a subfolder of a document's folder. */
  async list(id: string, folder: string): Promise<string[]> {
    const prefix = this.#key(id, folder), names: string[] = [];
    let cursor: string | undefined;
    for (;;) {
      const listing = await calling("bucket", () => this.#bucket.list({ prefix, cursor }));
      names.push(...listing.objects.map(({ key }) => key.slice(prefix.length)));
      if (!listing.truncated) return names;
      cursor = listing.cursor;
    }
  }

  #key(id: string, name: string): string {
    if (!ID_PATTERN.test(id)) throw gone();
    return `${this.#scope.options.prefix ?? "documents/"}${id}/${name}`;
  }

  /** R2 refuses a stream of unknown length, so the file goes through one buffer, a part at a time. */
  async #write(key: string, { pieces, expected }: Upload): Promise<void> {
    const buffer = new GrowingBuffer(this.#scope, PART_BYTES, expected),
      parts: { partNumber: number; etag: string }[] = [];
    let upload: BucketUpload | undefined;
    const flush = () =>
      calling("bucket", async () => {
        upload ??= await this.#bucket.createMultipartUpload(key, METADATA);
        parts.push(await upload.uploadPart(parts.length + 1, buffer.bytes));
        buffer.clear();
      });
    try {
      for await (let piece of pieces) {
        while (piece.length) {
          if (buffer.bytes.length === PART_BYTES) await flush();
          const taken = piece.subarray(0, PART_BYTES - buffer.bytes.length);
          await buffer.append(taken);
          piece = piece.subarray(taken.length);
        }
      }
      if (upload) await flush();
      await calling(
        "bucket",
        () => upload?.complete(parts) ?? this.#bucket.put(key, buffer.bytes.slice(), METADATA),
      );
    } catch (error) {
      await upload?.abort().catch((cause) => this.#scope.fault(cause));
      throw error;
    } finally {
      buffer.free();
    }
  }
}

function readAhead(source: ByteSource, scope: Scope): Promise<ByteSource> {
  const ahead = new ReadAhead(source);
  scope.work.add(ahead.heldBytes);
  scope.onClose(() => ahead.end());
  return ahead.start();
}

/** It outlives its request, so it holds nothing of that but the binding. */
function rangedSource(bucket: Bucket, key: string, object: BucketObject, reads: Scope["shared"]["reads"]): ByteSource {
  const { size, etag } = object;
  async function read(offset: number, length: number): Promise<Uint8Array> {
    const options = { range: { offset, length }, onlyIf: { etagMatches: etag } };
    const part = await calling("bucket", () => bucket.get(key, options));
    if (!part) throw gone();
    if (!part.arrayBuffer) throw new Problem("io", "The stored file changed while it was being read");
    return new Uint8Array(await calling("bucket", () => part.arrayBuffer!()));
  }
  return {
    size,
    read: (offset, length) => reads.share(`${key} ${etag} ${offset} ${length}`, () => read(offset, length)),
  };
}
