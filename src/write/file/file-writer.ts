// Writes what can be reached from the catalog, one object at a time. An object's children go before it, so that
// equal resources have equal text and are written once. Stream data is held only while it is written.
import { sha256 } from "@noble/hashes/sha2.js";
import { fromLatin1, NO_BYTES, toLatin1 } from "../../base/bytes.ts";
import type { Context } from "../../base/context.ts";
import type { PdfFile } from "../../syntax/file.ts";
import { Dict, PdfString, type PdfValue, type Ref, Stream } from "../../syntax/objects.ts";
import { Flattener, isTarget, type Part, type Replacements, type Target } from "./flatten.ts";
import { hexStringText, stringText } from "./notation.ts";
import { dataSources, NEW_OBJECTS, newDict } from "./objects.ts";
import { type Cipher, type Encryption, Output } from "./output.ts";
import { storedForm } from "./stream-data.ts";

/** Everything that goes into a file. */
export interface Plan {
  readonly catalog: Dict;
  readonly info: Dict | undefined;
  readonly replacements: Replacements;
  readonly version: string;
  /** Whether to use object streams and a cross-reference stream. */
  readonly packed: boolean;
  /** The file whose permanent identifier is kept. */
  readonly identity: PdfFile | undefined;
  readonly encryption: Encryption | undefined;
  /** Whether to append to `identity`. */
  readonly incremental: boolean;
  /** For PDF/A: sees every value, and refuses it or gives what to write in its place. */
  readonly inspect: ((value: PdfValue) => PdfValue) | undefined;
}

/** An object that has been read, and waits for its children. */
interface Frame {
  readonly value: Target["value"];
  readonly parts: readonly Part[];
  readonly shareable: boolean;
  readonly stream?: { readonly dict: Dict; readonly data: Uint8Array };
  next: number;
}

const CHUNK_BYTES = 256 * 1024;
const ORIGINAL_CHUNK_BYTES = 1024 * 1024;
/** From this size, the platform's hash is worth its call. */
const LARGE_BYTES = 8192;
const SHORT_KEY = 64;
const ID_BYTES = 16;
const IDENTITY_KEYS = ["Parent", "P", "Kids", "Rect", "Next", "First", "T", "FT", "Pages", "K"];

/** Whether an equal object may stand in for this one. Pages, annotations, layers and the nodes of trees are unique. */
function isShareable(value: Target["value"]): boolean {
  if (!(value instanceof Dict)) return true;
  const { entries } = value, type = entries.get("Type");
  if (type === "Font" || type === "FontDescriptor") return true;
  const unique = type === "OCG" || type === "StructTreeRoot" || type === "Outlines" || value.has("Name");
  return !unique && !IDENTITY_KEYS.some((key) => entries.has(key));
}

async function digest(bytes: Uint8Array): Promise<string> {
  // A page that is not a secure context has no `subtle`.
  if (bytes.length < LARGE_BYTES || !crypto.subtle || !(bytes.buffer instanceof ArrayBuffer)) {
    return toLatin1(sha256(bytes));
  }
  return toLatin1(new Uint8Array(await crypto.subtle.digest("SHA-256", bytes as Uint8Array<ArrayBuffer>)));
}

export class FileWriter {
  readonly #plan: Plan;
  readonly #context: Context;
  readonly #signal: AbortSignal | undefined;
  readonly #original: PdfFile | undefined;
  readonly #cipher: Cipher | undefined;
  readonly #output: Output;
  readonly #refs = new Map<PdfValue, Ref>();
  readonly #byContent = new Map<string, Ref>();
  readonly #queue: Target[] = [];
  readonly #hash = sha256.create();

  constructor(plan: Plan, context: Context, signal: AbortSignal | undefined) {
    this.#plan = plan;
    this.#context = context;
    this.#signal = signal;
    this.#cipher = plan.encryption?.cipher;
    const original = this.#original = plan.incremental ? plan.identity : undefined;
    const offset = original ? original.store.size - original.header.offset : 0;
    const size = original ? Math.max(original.xref.locations.length, statedSize(original)) : 1;
    this.#output = new Output(offset, size, this.#cipher);
  }

  async *chunks(): AsyncGenerator<Uint8Array, void> {
    const { catalog, info, version, packed } = this.#plan, output = this.#output, original = this.#original;
    if (original) yield* this.#startUpdate(original);
    else output.write(`%PDF-${version}\n%\xe2\xe3\xcf\xd3\n`);

    const roots = newDict({ Root: catalog, Info: info });
    const { parts } = await this.#run(this.#context, () => new Flattener(this.#plan).body(roots, NEW_OBJECTS, true));
    for (const target of parts.filter(isTarget)) if (!this.#refOf(target)) this.#enqueue(target, output.newRef());
    if (!this.#queue.length) return;
    for (const target of this.#queue) {
      const stack = [await this.#read(target)], open = new Set<PdfValue>([target.value]);
      while (stack.length) {
        const child = this.#nextChild(stack.at(-1)!, open);
        if (child) {
          open.add(child.value);
          stack.push(await this.#read(child));
          continue;
        }
        await this.#write(stack.pop()!);
        if (output.waiting < CHUNK_BYTES) continue;
        yield output.take();
        await this.#context.breathe({ spent: 0, signal: this.#signal });
      }
    }
    const trailer = this.#text(parts) + await this.#trailerEntries();
    if (packed) output.endWithStream(trailer);
    else output.endWithTable(trailer);
    yield output.take();
  }

  /** Gives the original bytes, and lets each replacement take the number of the object that it replaces. */
  async *#startUpdate(original: PdfFile): AsyncGenerator<Uint8Array, void> {
    const { store, context } = original;
    for (let at = 0; at < store.size; at += ORIGINAL_CHUNK_BYTES) {
      const bytes = await this.#run(context, () => store.bytes(at, at + ORIGINAL_CHUNK_BYTES).slice());
      this.#hash.update(fromLatin1(await digest(bytes)));
      yield bytes;
    }
    this.#output.write("\n");
    for (const [old, value] of this.#plan.replacements) {
      const dict = old instanceof Stream ? old.dict : old as Dict;
      if (!value || dict.file !== original || !dict.ref || this.#refs.has(value)) continue;
      this.#enqueue({ value, file: NEW_OBJECTS, ref: undefined }, dict.ref);
    }
  }

  #run<T>(context: Context, work: () => T): Promise<T> {
    return context.run(work, { spent: 0, signal: this.#signal });
  }

  #refOf({ value, file, ref }: Target): Ref | undefined {
    return file === this.#original && ref ? ref : this.#refs.get(value);
  }

  #enqueue(target: Target, ref: Ref): void {
    this.#refs.set(target.value, ref);
    this.#queue.push(target);
  }

  /** The next child that has to be written first. The others are given their numbers. */
  #nextChild(frame: Frame, open: Set<PdfValue>): Target | undefined {
    while (frame.next < frame.parts.length) {
      const part = frame.parts[frame.next++];
      if (!isTarget(part) || this.#refOf(part)) continue;
      if (open.has(part.value)) this.#refs.set(part.value, this.#output.newRef());
      else if (isShareable(part.value)) return part;
      else this.#enqueue(part, this.#output.newRef());
    }
  }

  #read({ value, file }: Target): Promise<Frame> {
    const source = value instanceof Stream && dataSources.get(value) || file;
    return this.#run(source === NEW_OBJECTS ? this.#context : source.context, () => {
      const { inspect } = this.#plan;
      const stream = value instanceof Stream ? storedForm(inspect?.(value) as Stream ?? value, !!inspect) : undefined;
      const { parts } = new Flattener(this.#plan).body(stream?.dict ?? value, file, !!stream);
      return { value, parts, stream, shareable: isShareable(value), next: 0 };
    });
  }

  async #write({ value, parts, stream, shareable }: Frame): Promise<void> {
    const text = this.#text(parts), output = this.#output, cipher = this.#cipher;
    const content = stream ? text + await digest(stream.data) : text;
    const key = shareable && content.length > SHORT_KEY ? await digest(fromLatin1(content)) : content;
    this.#hash.update(fromLatin1(key));
    let ref = this.#refs.get(value);
    if (!ref) {
      const equal = this.#byContent.get(key);
      this.#refs.set(value, ref = equal ?? output.newRef());
      if (equal) return;
      this.#byContent.set(key, ref);
    }
    if (!stream && this.#plan.packed && !this.#original) return output.pack(ref, text);
    const stored = cipher ? this.#text(parts, ref) : text;
    if (stream) output.stream(ref, stored, cipher?.encryptStream(stream.data, ref, stream.dict) ?? stream.data);
    else output.object(ref, stored);
  }

  /** Strings are encrypted if the `owner` of the text is given. */
  #text(parts: readonly Part[], owner?: Ref): string {
    let text = "";
    for (const part of parts) {
      if (typeof part === "string") text += part;
      else if (part instanceof PdfString) {
        text += stringText(owner ? this.#cipher!.encryptString(part.bytes, owner) : part.bytes);
      } else {
        const { number, generation } = this.#refOf(part)!;
        text += ` ${number} ${generation} R`;
      }
    }
    return text.trimStart();
  }

  async #trailerEntries(): Promise<string> {
    const { identity, encryption } = this.#plan, original = this.#original;
    const changing = encryption?.id ?? this.#hash.digest().subarray(0, ID_BYTES);
    const [stated, encrypt] = await this.#run(identity?.context ?? this.#context, () => {
      const parts = encryption && new Flattener({ inline: !original }).body([encryption.dict], NEW_OBJECTS).parts;
      return [identity?.trailer.array("ID")?.[0], parts && this.#text(parts).slice(1, -1)] as const;
    });
    // An old key depends on the permanent identifier, even on a missing one.
    const permanent = stated instanceof PdfString ? stated.bytes : encryption && !encryption.id ? NO_BYTES : changing;
    const id = `/ID[${hexStringText(permanent)}${hexStringText(changing)}]`;
    if (original) return `${id}/Prev ${original.xref.start}${encrypt ? `/Encrypt${encrypt}` : ""}`;
    if (!encrypt) return id;
    const ref = this.#output.newRef();
    this.#output.object(ref, encrypt);
    return `${id}/Encrypt ${ref.number} 0 R`;
  }
}

function statedSize({ trailer, context }: PdfFile): number {
  const size = trailer.entries.get("Size");
  return Number.isInteger(size) && (size as number) <= context.limits.objects ? size as number : 1;
}
