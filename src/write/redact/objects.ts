// Goes through every object that the catalog and the information dictionary reach, and clears it.
import { toLatin1 } from "../../base/bytes.ts";
import type { DocumentCore } from "../../document/core/document-core.ts";
import type { CallOptions } from "../../document/core/options.ts";
import { pathOfFile } from "../../inspect/attachments.ts";
import { Dict, dictOf, type PdfValue, Stream } from "../../syntax/objects.ts";
import { NO_DESCRIPTION } from "../content/marks.ts";
import type { Replacements } from "../file/flatten.ts";
import { copyStream, indirect } from "../file/objects.ts";
import type { RedactReport } from "../types.ts";
import type { Matcher } from "./matcher.ts";
import { changedDict, StringClearer } from "./strings.ts";

/** Other forms of the content, which cannot be searched: page thumbnails, XFA, and the data of editors and indexers. */
const SECOND_COPIES = ["Thumb", "PieceInfo", "XFA", "NeedsRendering", "Alternates", "SpiderInfo"];
const MEDIA = ["Sound", "Movie", "Screen", "RichMedia", "3D"];
const OBJECTS_AT_ONCE = 256;

/** An object, the key that it was reached by, and the key that its owner was reached by. */
type Visit = readonly [object: Dict | Stream, key: string, ownerKey: string];

export class ObjectSweep {
  /** How many entries were changed. */
  cleared = 0;
  readonly unsearched: RedactReport["unsearched"][number][] = [];
  /** Property lists and structure elements that describe content which has gone. */
  readonly outdated = new Set<Dict>();
  readonly #doc: DocumentCore;
  readonly #matcher: Matcher;
  readonly #strings: StringClearer;
  readonly #replacements: Replacements;
  readonly #editContent: (stream: Stream) => Stream | undefined;
  /** A replacement is found by identity, so each object has to stay the same instance until the file is written. */
  readonly #seen = new Set<PdfValue>();
  readonly #queue: Visit[] = [];

  constructor(
    doc: DocumentCore,
    matcher: Matcher,
    replacements: Replacements,
    editContent: (stream: Stream) => Stream | undefined,
  ) {
    this.#doc = doc;
    this.#matcher = matcher;
    this.#strings = new StringClearer(matcher);
    this.#replacements = replacements;
    this.#editContent = editContent;
  }

  /** An object after the changes so far. */
  current<T extends Dict | Stream>(object: T): T {
    const next = this.#replacements.get(object);
    return next ? this.current(next as T) : object;
  }

  async run(options: CallOptions): Promise<void> {
    const doc = this.#doc, queue = this.#queue;
    await doc.run(() => {
      this.#reach(doc.file.catalog, doc.file.trailer, "Root", "");
      this.#reach(doc.file.trailer.get("Info"), doc.file.trailer, "Info", "");
    }, options);
    for (let next = 0; next < queue.length;) {
      // A stream may be as much work as a page, so it ends its step.
      const end = next + OBJECTS_AT_ONCE;
      await doc.run(() => {
        do this.#visit(queue[next]); while (
          !(queue[next++][0] instanceof Stream) && next < Math.min(end, queue.length)
        );
      }, options);
    }
  }

  #reach(value: PdfValue, owner: Dict, key: string, ownerKey: string): void {
    if (!(value instanceof Dict || value instanceof Stream || Array.isArray(value)) || this.#seen.has(value)) return;
    if (!Array.isArray(value)) this.#queue.push([value, key, ownerKey]);
    this.#seen.add(value);
    if (Array.isArray(value)) { for (const item of value) this.#reach(owner.resolve(item), owner, key, ownerKey); }
  }

  #visit([original, key, ownerKey]: Visit): void {
    const before = this.current(original);
    if (before !== original && this.#seen.has(before)) return;
    const whole = this.#rewritten(before, key, ownerKey);
    if (whole === null) return void this.#replacements.set(before, null);
    const object = whole ?? before, dict = dictOf(object)!;
    const isRecord = key === "Info" && !ownerKey || key === "Dests" && ownerKey === "Root" ||
      ownerKey === "AP" && object instanceof Dict;
    const changes = this.#strings.changesTo(dict, isRecord);
    if (this.outdated.has(dictOf(original)!)) {
      for (const key of Object.keys(NO_DESCRIPTION)) if (dict.has(key)) changes.set(key, null);
    }
    this.cleared += changes.size;
    for (const key of SECOND_COPIES) if (dict.has(key)) changes.set(key, null);
    const changed = changes.size ? changedDict(dict, changes) : dict;
    const after = changed === dict
      ? object
      : object instanceof Stream
      ? copyStream(object, Object.fromEntries([...changes].map(([key, value]) => [key, value ?? undefined])))
      : dict.ref
      ? indirect(changed)
      : changed;
    if (after !== before) this.#replacements.set(before, after);
    this.#seen.add(before).add(after);
    this.#noteUnsearched(changed);
    for (const own of changed.entries.keys()) this.#reach(changed.get(own), changed, own, key);
  }

  /** What replaces an object whose text lies in more than its entries. Null removes it. */
  #rewritten(object: Dict | Stream, key: string, ownerKey: string): Dict | Stream | null | undefined {
    if (object instanceof Stream && key !== "Metadata") {
      const { dict } = object,
        isContent = !dict.has("ShadingType") &&
          (dict.has("BBox") || dict.name("Subtype") === "Form" || ownerKey === "AP");
      return isContent ? this.#editContent(object) : undefined;
    }
    // A signature names its signer in data that cannot be changed, and no longer holds anyway.
    const signature = object instanceof Dict && object.has("ByteRange") && object.bytes("Contents");
    const result = object instanceof Stream
      ? (this.#doc.context.attempt(
        "damaged-object",
        "Metadata is removed",
        () => [this.#strings.clearedPacket(object)],
      ) ?? [null])[0]
      : signature
      ? this.#matcher.test(toLatin1(signature)) ? null : undefined
      : key === "IDTree" || ownerKey === "Names" && (object.has("Names") || object.has("Kids"))
      ? this.#strings.renamedTree(object)
      : undefined;
    if (result !== undefined) this.cleared++;
    return result;
  }

  #noteUnsearched(dict: Dict): void {
    const subtype = dict.name("Subtype") ?? "";
    if (dict.has("EF")) {
      this.unsearched.push({
        kind: "attachment",
        message: `The attachment ${JSON.stringify(pathOfFile(dict) ?? "")} is not searched`,
      });
    } else if (dict.has("Rect") && MEDIA.includes(subtype)) {
      this.unsearched.push({ kind: "media", message: `The content of a ${subtype} annotation is not searched` });
    }
  }
}
