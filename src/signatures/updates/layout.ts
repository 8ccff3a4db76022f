// Where objects lie in the file: whether one reaches into unsigned bytes, and whether an update can be read two ways.
import { lastIndexOfText } from "../../base/bytes.ts";
import type { Job } from "../../base/context.ts";
import { mapTogether } from "../../base/errors.ts";
import { Body } from "../../syntax/body.ts";
import { isWhiteSpace } from "../../syntax/characters.ts";
import type { PdfFile } from "../../syntax/file.ts";
import { dictOf, Ref, Stream } from "../../syntax/objects.ts";
import { Repair } from "../../syntax/repair.ts";
import type { ByteStore } from "../../syntax/store.ts";
import { TAIL_BYTES } from "../../syntax/xref.ts";

/** How many objects are looked at in one step, which bounds what is held of a ranged file. */
export const OBJECTS_PER_STEP = 128;
const END_MARK = "%%EOF";

/** The start and end of the data of the stream at an offset, if one is there. Its data is not read if its length holds. */
export function streamExtent(file: PdfFile, offset: number): [start: number, end: number] | undefined {
  const body = new Body(file.store, file), object = body.objectAt(offset);
  if (!(object?.value instanceof Stream)) return undefined;
  const start = object.end, length = object.value.dict.number("Length") ?? -1;
  const holds = Number.isInteger(length) && length >= 0 && body.endsStream(start + length);
  return [start, start + (holds ? length : object.value.encoded().length)];
}

/** Whether a stream spans the signature's Contents, to which anyone can add an unsigned attribute or a certificate. */
export async function readsGap(signed: PdfFile, [, gapStart]: readonly number[], job: Job): Promise<boolean> {
  const offsets = Object.values(signed.xref.locations).filter((at) => at > 0 && at < gapStart).sort((a, b) => a - b);
  const spans = (offset: number) =>
    signed.context.attempt("damaged-object", "An object", () => (streamExtent(signed, offset)?.[1] ?? 0) > gapStart);
  for (let i = 0; i < offsets.length; i += OBJECTS_PER_STEP) {
    const batch = offsets.slice(i, i + OBJECTS_PER_STEP);
    if (await signed.context.run(() => mapTogether(batch, spans).includes(true), job)) return true;
  }
  return false;
}

/**
 * How the bytes after `size` could give another reader another document. One that repairs a file takes the last
 * definition of each object, whatever the cross-reference says.
 */
export async function ambiguityAfter(file: PdfFile, size: number, job: Job): Promise<string | undefined> {
  const { store, context } = file, base = size - 1;
  const scanned = new Repair(new Body(storeFrom(store, base), file));
  return await context.run(() => {
    const tail = store.bytes(Math.max(size, store.size - TAIL_BYTES), store.size);
    if (store.size - size === tail.length && tail.every(isWhiteSpace)) return undefined;
    if (file.xref.start === undefined) return "The file is damaged, and has to be repaired to be read";
    const mark = lastIndexOfText(tail, END_MARK);
    if (
      mark < 0 || !tail.subarray(mark + END_MARK.length).every(isWhiteSpace) ||
      file.xref.start < size - file.header.offset
    ) {
      return "Bytes have been added that are not an update";
    }
    scanned.scan();
    const root = file.catalog.ref?.number, last = scanned.trailer.entries.get("Root");
    if (last instanceof Ref && last.number !== root) return "An update names two catalogs";
    const stray = mapTogether(
      Object.entries(scanned.locations),
      ([number, offset]) => isStray(file, Number(number), base + offset) ? number : undefined,
    ).find(Boolean);
    return stray && `An update holds an object ${stray} that its cross-reference leaves out`;
  }, job);
}

/** Whether a definition comes after the one that the cross-reference gives. */
function isStray(file: PdfFile, number: number, offset: number): boolean {
  const { locations } = file.xref, location = locations[number], body = new Body(file.store, file);
  if (location === offset) return false;
  // Cross-reference streams need not list themselves.
  if (dictOf(body.objectAt(offset)?.value)?.entries.get("Type") === "XRef" && !location) return false;
  if (!location) return location === undefined || dictOf(body.objectAt(offset)?.value)?.has("First") === true;
  return offset >= (body.objectAt(location > 0 ? location : locations[-location])?.end ?? 0);
}

function storeFrom(store: ByteStore, base: number): ByteStore {
  return {
    size: store.size - base,
    whole: store.whole?.subarray(base),
    bytes: (start, end) => store.bytes(base + Math.max(0, start), base + end),
    load: (start, end) => store.load(base + Math.max(0, start), base + end),
  };
}
